//! What the phrases of a line say together. Nothing is filled in that they do not imply.

use super::line::Said;
use crate::grammar::usage::Role;
use crate::{Flag, Order};
use karute_ink_meaning::order::{Part, Parts};

/// These are halved or quartered at most. Any other unit is measured.
const COUNTED: [&str; 8] = ["錠", "缶", "カプセル", "包", "枚", "個", "滴", "吸入"];
/// These cannot even be halved.
const WHOLE: [&str; 4] = ["カプセル", "枚", "滴", "吸入"];
/// What an applied drug is handed out in.
const PACKED: [&str; 5] = ["本", "g", "mL", "枚", "個"];
/// Larger numbers are misread or mistaken far oftener than meant.
const MOST_TIMES: u32 = 8;
const MOST_DAYS: u32 = 365;
const MOST_COUNTED: f64 = 12.0;

pub struct Dosage {
    /// Two where an amount may be that of a dose or of a day, the likelier first.
    pub orders: Vec<Order>,
    pub flags: Vec<Flag>,
    /// It has a number that is hardly ever written.
    pub is_odd: bool,
    /// Its amounts could not be placed, and stay in the remark.
    pub is_unplaced: bool,
    /// Weeks are how a weekly drug is ordered too, so nothing says that it is taken daily.
    pub is_in_weeks: bool,
}

type Amount = (f64, &'static str);

#[derive(Clone, Copy, PartialEq)]
enum Of {
    Dose,
    Day,
    All,
}

/// The amounts of a line: those that it places, in the order of [`Of`], and one that it does not.
#[derive(Default)]
struct Amounts {
    placed: [Option<Amount>; 3],
    bare: Option<Amount>,
    /// What the bare one may be the amount of.
    meanings: Vec<Of>,
}

struct Usage<'a>(&'a [Said]);

impl Usage<'_> {
    fn all(&self, role: Role) -> impl Iterator<Item = &Said> {
        self.0
            .iter()
            .filter(move |it| it.phrase.role == role && !is_unusable(it))
    }

    fn has(&self, role: Role) -> bool {
        self.all(role).next().is_some()
    }

    fn amounts(&self, role: Role) -> impl Iterator<Item = Amount> + '_ {
        self.all(role)
            .filter_map(|it| it.number.zip(it.phrase.unit))
    }

    fn count(&self, role: Role) -> Option<u32> {
        self.all(role).find_map(whole)
    }

    fn words(&self, is_wanted: impl Fn(&Said) -> bool) -> Option<String> {
        let said = self.0.iter().filter(|it| is_wanted(it));
        let words = Vec::from_iter(said.map(|it| it.phrase.meaning.unwrap_or(&it.text)));
        Some(words.join(" ")).filter(|it| !it.is_empty())
    }

    fn words_of(&self, roles: &[Role]) -> Option<String> {
        self.words(|it| roles.contains(&it.phrase.role))
    }

    /// The doses of an uneven split, as 2 and 1 are of (2-0-1).
    fn uneven_doses(&self) -> Vec<f64> {
        let texts = self
            .all(Role::Uneven)
            .map(|it| it.text.split(|it| !matches!(it, '0'..='9' | '.')));
        texts
            .flatten()
            .filter_map(|it| it.parse().ok())
            .filter(|&it| it > 0.0)
            .collect()
    }

    /// All but the amounts, and whether the line agrees with itself on the times a day.
    fn frame(&self) -> (Order, bool) {
        let as_needed = [Role::AsNeeded, Role::Occasion, Role::Count]
            .into_iter()
            .any(|it| self.has(it));
        // After 頓用, ×10 and 10回 are the count.
        let loose = [Role::Repeated, Role::Occasions].map(|it| self.count(it));
        let counts = as_needed && !self.has(Role::Count);
        let said = [Role::Divided, Role::Times].map(|it| self.count(it));
        let implied = [
            self.words_of(&[Role::Timing])
                .and_then(|it| times_of(&it))
                .filter(|_| !as_needed),
            Some(self.uneven_doses().len() as u32).filter(|&it| it > 0),
        ];
        let mut times = Vec::from_iter(
            [said, if counts { [None; 2] } else { loose }, implied]
                .into_iter()
                .flatten()
                .flatten(),
        );
        times.dedup();
        let order = Order {
            times: times.first().copied(),
            timing: self.words_of(&[Role::Schedule, Role::Timing, Role::Occasion]),
            days: self
                .count(Role::Days)
                .or(self.count(Role::Weeks).map(|it| 7 * it)),
            as_needed,
            count: self
                .count(Role::Count)
                .or(loose[0].or(loose[1]).filter(|_| counts)),
            method: self.words_of(&[Role::Method]),
            site: self.words_of(&[Role::Site]),
            as_before: self.has(Role::AsBefore),
            ..Order::default()
        };
        (order, times.len() <= 1)
    }

    /// Nothing, where the line has amounts that cannot all be placed.
    fn place(&self, order: &Order, is_applied: bool) -> Option<Amounts> {
        let mut placed = [Role::Dose, Role::Daily, Role::Total].map(|it| self.amounts(it).next());
        let mut bare = Vec::from_iter(self.amounts(Role::Amount));
        // Of two amounts, as in 1本 1日1回 1滴, the packs are what is handed out.
        let is_packed = |it: &Amount| is_packed(it.1, is_applied);
        let handed_out = match self.count(Role::Packs) {
            Some(packs) => Some((0, f64::from(packs))),
            None => bare
                .iter()
                .position(is_packed)
                .filter(|_| bare.len() > 1)
                // Of two in one unit, as in 1枚 週1回 4枚, that is the larger.
                .map(|at| {
                    let is_more = |it: &Amount| it.1 == bare[at].1 && it.0 > bare[at].0;
                    (bare.iter().position(is_more).unwrap_or(at), 1.0)
                }),
        };
        if let Some((at, packs)) = handed_out {
            let (amount, unit) =
                (at < bare.len() && placed[2].is_none()).then(|| bare.remove(at))?;
            placed[2] = Some((amount * packs, unit));
        }
        if let Some(unit) = self
            .all(Role::Uneven)
            .find_map(|it| it.phrase.unit)
            .filter(|_| bare.is_empty())
        {
            bare.push((self.uneven_doses().iter().sum(), unit));
        }
        let is_divided = self.has(Role::Divided) || self.has(Role::Uneven);
        let mut meanings = (bare.first()).map_or(vec![], |&it| {
            meanings(it, (order, &placed), is_divided, is_applied)
        });
        // 1T 週1回 is taken at once.
        if self.has(Role::Schedule) && order.times.is_none() && meanings == [Of::Day, Of::Dose] {
            meanings.reverse();
        }
        let taken =
            (placed[..2].iter().flatten()).chain(bare.iter().filter(|_| meanings != [Of::All]));
        let mut units = Vec::from_iter(taken.map(|it| it.1));
        units.dedup();
        // A number in unknown words may be a further amount, and 7枚×3 may be three packs.
        let is_open = bare.len() > 1
            || units.len() > 1
            || meanings.iter().any(|&it| placed[it as usize].is_some())
            || (meanings.contains(&Of::All) && self.has(Role::Repeated))
            || self.has(Role::ByWeight)
            || self
                .0
                .iter()
                .any(|it| it.is_unknown && it.text.contains(char::is_numeric));
        (!is_open).then(|| Amounts {
            placed,
            bare: bare.pop(),
            meanings,
        })
    }
}

/// `is_applied` says that the drug is for external use.
pub fn of(said: &[Said], is_applied: bool) -> Dosage {
    let usage = Usage(said);
    let (mut order, mut agrees) = usage.frame();
    let amounts = usage.place(&order, is_applied || order.site.is_some());
    let is_unplaced = amounts.is_none();
    let stays_with_amounts = |it: &Said| {
        it.phrase.unit.is_some()
            || matches!(it.phrase.role, Role::Timing | Role::Packs | Role::Repeated)
    };
    order.remark = usage.words(|it| {
        matches!(it.phrase.role, Role::Remark | Role::Uneven | Role::Stopped)
            || is_unusable(it)
            || (is_unplaced && stays_with_amounts(it))
    });
    if is_unplaced {
        order.timing = usage.words_of(&[Role::Schedule, Role::Occasion]);
        order.times = order.times.filter(|_| !usage.has(Role::Repeated));
    }
    let Amounts {
        placed,
        bare,
        meanings,
    } = amounts.unwrap_or_default();
    let (is_uneven, split) = (usage.has(Role::Uneven), usage.uneven_doses());
    let ways = meanings
        .iter()
        .map(Some)
        .chain(meanings.is_empty().then_some(None));
    let mut orders = Vec::from_iter(ways.map(|meaning| {
        let mut placed = placed;
        meaning.inspect(|&&it| placed[it as usize] = bare);
        let (order, adds_up) = filled(order.clone(), placed, is_uneven);
        agrees &= adds_up
            && order
                .daily
                .is_none_or(|it| split.is_empty() || it == split.iter().sum::<f64>());
        order
    }));
    let is_indivisible = |it: &Order| {
        let is_round = |dose: f64| (dose * 1e3).round() / 1e3 == dose;
        !is_uneven && it.daily.is_some() && it.times > Some(1) && !it.dose.is_some_and(is_round)
    };
    // A reading that needs a third of a tablet is the less likely.
    if orders.len() > 1 && is_indivisible(&orders[0]) {
        orders.reverse();
    }
    let likeliest = &orders[0];
    let is_many = likeliest.dose > Some(MOST_COUNTED)
        && likeliest.unit.is_some_and(|it| COUNTED.contains(&it));
    let is_cut = is_whole(likeliest) && likeliest.dose.is_some_and(|it| it.fract() != 0.0);
    let is_odd = is_many
        || is_cut
        || is_indivisible(likeliest)
        || likeliest.times > Some(MOST_TIMES)
        || likeliest.days > Some(MOST_DAYS);
    if usage.has(Role::Schedule) {
        orders.iter_mut().for_each(leave_the_day_open);
    }
    let flags = [
        (orders.len() > 1, Flag::DoseOrDaily),
        (
            !agrees || said.iter().any(is_unusable),
            Flag::InconsistentOrder,
        ),
        (usage.has(Role::Stopped), Flag::Denied),
    ];
    Dosage {
        is_odd,
        is_unplaced,
        is_in_weeks: usage.has(Role::Weeks),
        flags: flags.iter().filter(|it| it.0).map(|it| it.1).collect(),
        orders,
    }
}

/// Whether its number is one that the phrase cannot have, as in 分0 or 1.5日分.
fn is_unusable(said: &Said) -> bool {
    use Role::*;
    let counts = matches!(
        said.phrase.role,
        Packs | Divided | Repeated | Times | Occasions | Count | Days | Weeks
    );
    said.is_odd || (counts && whole(said).is_none())
}

fn is_whole(order: &Order) -> bool {
    order.unit.is_some_and(|it| WHOLE.contains(&it))
}

fn is_packed(unit: &str, is_applied: bool) -> bool {
    unit == "本" || (is_applied && PACKED.contains(&unit))
}

fn whole(said: &Said) -> Option<u32> {
    said.number
        .filter(|it| it.fract() == 0.0 && *it <= f64::from(u16::MAX))
        .map(|it| it as u32)
}

/// What an amount without a word such as 1回 may be the amount of.
fn meanings(
    (_, unit): Amount,
    (order, amounts): (&Order, &[Option<Amount>; 3]),
    is_divided: bool,
    is_applied: bool,
) -> Vec<Of> {
    let [has_dose, has_daily, has_total] = amounts.map(|it| it.is_some());
    let is_packed = !has_total && is_packed(unit, is_applied);
    match order.times {
        _ if is_divided && !has_daily => vec![Of::Day],
        // 7枚 1日1回 7日分 is all that is handed out, and 1枚 there is a dose.
        _ if is_packed
            && unit == "枚"
            && !has_dose
            && !has_daily
            && (order.days.is_some() || order.count.is_some()) =>
        {
            vec![Of::All, Of::Dose]
        }
        _ if is_packed || (order.as_needed && has_dose) => vec![Of::All],
        _ if has_dose => vec![Of::Day],
        _ if has_daily || order.as_needed => vec![Of::Dose],
        Some(1) => vec![Of::Day],
        _ if is_applied => vec![Of::Dose, Of::Day],
        _ => vec![Of::Day, Of::Dose],
    }
}

/// An order with its amounts and what they imply, and whether they agree with each other.
fn filled(
    mut order: Order,
    [dose, daily, total]: [Option<Amount>; 3],
    is_uneven: bool,
) -> (Order, bool) {
    let rounded = |amount: f64| (amount * 1e4).round() / 1e4;
    order.unit = dose.or(daily).map(|it| it.1);
    (order.total, order.total_unit) = total.unzip();
    let (dose, daily) = (dose.map(|it| it.0), daily.map(|it| it.0));
    let times = order
        .times
        .filter(|_| !order.as_needed && !is_uneven)
        .map(f64::from);
    let is_measured = order.unit.is_some_and(|it| !COUNTED.contains(&it));
    let shared = daily
        .zip(times)
        .map(|(daily, times)| rounded(daily / times));
    let summed = dose.zip(times).map(|(dose, times)| rounded(dose * times));
    let pieces = if is_whole(&order) { 1.0 } else { 4.0 };
    order.dose = dose
        .or(shared.filter(|it| is_measured || times == Some(1.0) || (pieces * it).fract() == 0.0));
    order.daily = daily.or(summed);
    let agrees = dose.is_none() || shared.is_none() || dose == shared || daily == summed;
    let passes_the_total = order.total.is_some()
        && order.unit == order.total_unit
        && (dose > order.total || daily > order.total);
    (order, agrees && !passes_the_total)
}

/// Of a drug that is not taken every day. A program that read `times` would give it daily.
fn leave_the_day_open(order: &mut Order) {
    order.intermittent = true;
    let unit = order.unit.unwrap_or("");
    let daily = order
        .daily
        .take()
        .filter(|&it| order.dose != Some(it))
        .map(|it| format!("1日{it}{unit}"));
    let times = order
        .times
        .take()
        .filter(|&it| it > 1)
        .map(|it| format!("1日{it}回"));
    let remarks = Vec::from_iter([times, daily, order.remark.take()].into_iter().flatten());
    order.remark = Some(remarks.join(" ")).filter(|it| !it.is_empty());
}

pub fn is_complete(order: &Order) -> bool {
    let given = Parts::of(&[
        (Part::Dose, order.dose.is_some()),
        (Part::Daily, order.daily.is_some()),
        (Part::Times, order.times.is_some()),
        (Part::Timing, order.timing.is_some()),
        (Part::Days, order.days.is_some()),
        (Part::Count, order.count.is_some()),
        (Part::Total, order.total.is_some()),
        (Part::Unit, order.unit.is_some()),
        (Part::TotalUnit, order.total_unit.is_some()),
        (Part::Method, order.method.is_some()),
        (Part::Site, order.site.is_some()),
        (Part::AsNeeded, order.as_needed),
        (Part::Intermittent, order.intermittent),
        (Part::InSheets, order.unit == Some("枚")),
    ]);
    given.open().is_empty()
}

/// How many times a day a timing says, if it does.
fn times_of(timing: &str) -> Option<u32> {
    const MOMENTS: [(&str, u32); 9] = [
        ("毎食", 3),
        ("朝", 1),
        ("昼", 1),
        ("夕", 1),
        ("晩", 1),
        ("夜", 1),
        ("眠", 1),
        ("寝", 1),
        ("起床", 1),
    ];
    if let Some((hours, _)) = timing.split_once("時間") {
        let hours: u32 = hours
            .rsplit(' ')
            .next()?
            .parse()
            .ok()
            .filter(|&it| it > 0)?;
        return (24 % hours == 0).then_some(24 / hours);
    }
    let each = |word: &str| {
        Some(
            MOMENTS
                .iter()
                .filter(|it| word.contains(it.0))
                .map(|it| it.1)
                .sum::<u32>(),
        )
        .filter(|&it| it > 0)
    };
    // 食後 alone leaves the number of meals open, but 朝 起床時 is one moment.
    let mut words = Vec::from_iter(timing.split(' '));
    words.dedup_by(|next, before| {
        (each(next).is_none() || (*before, *next) == ("朝", "起床時"))
            && !before.contains('食')
            && before.starts_with(['朝', '昼', '夕'])
    });
    words.into_iter().map(each).sum()
}
