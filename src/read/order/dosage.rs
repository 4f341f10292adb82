//! What the phrases of a line say together. Nothing is filled in that they do not imply.

use super::line::Said;
use crate::grammar::usage::Role;
use crate::{Flag, Order};

/// These are halved or quartered at most. Any other unit is measured.
const COUNTED: [&str; 7] = ["錠", "カプセル", "包", "枚", "個", "滴", "吸入"];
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
}

type Amount = (f64, &'static str);

#[derive(Clone, Copy, PartialEq)]
enum Of {
    Dose,
    Day,
    All,
}

/// `is_applied` says that the drug is for external use.
pub fn of(usage: &[Said], is_applied: bool) -> Dosage {
    let first = |role| usage.iter().find(|it| it.phrase.role == role && !it.is_odd);
    let amount = |role| first(role).and_then(|it| it.number.zip(it.phrase.unit));
    let count = |role| first(role).and_then(whole);
    let words = |roles: &[Role]| {
        let said = usage.iter().filter(|it| roles.contains(&it.phrase.role));
        let words = Vec::from_iter(said.map(|it| it.phrase.meaning.unwrap_or(&it.text)));
        Some(words.join(" ")).filter(|it| !it.is_empty())
    };
    let as_needed = [Role::AsNeeded, Role::Occasion, Role::Count]
        .into_iter()
        .any(|it| first(it).is_some());
    let occasions = count(Role::Occasions);
    let said_times = [Role::Divided, Role::Repeated, Role::Times]
        .into_iter()
        .find_map(count);
    // After 頓用, ×10 is the count.
    let repeats = count(Role::Repeated).filter(|_| as_needed && first(Role::Count).is_none());
    let said_times = said_times
        .filter(|_| repeats.is_none())
        .or(occasions.filter(|_| !as_needed));
    let implied_times = words(&[Role::Timing])
        .and_then(|it| times_of(&it))
        .filter(|_| !as_needed);
    let mut order = Order {
        times: said_times.or(implied_times),
        timing: words(&[Role::Schedule, Role::Timing, Role::Occasion]),
        days: count(Role::Days).or(count(Role::Weeks).map(|it| it.saturating_mul(7))),
        as_needed,
        count: count(Role::Count)
            .or(repeats)
            .or(occasions.filter(|_| as_needed)),
        method: words(&[Role::Method]),
        site: words(&[Role::Site]),
        as_before: first(Role::AsBefore).is_some(),
        ..Order::default()
    };
    let is_applied = is_applied || order.site.is_some();

    let has_amount = |it: &&Said| it.phrase.unit.is_some();
    let is_counting =
        |it: &Said| (Role::Divided as u8..=Role::Weeks as u8).contains(&(it.phrase.role as u8));
    let is_unusable = |it: &Said| it.is_odd || (is_counting(it) && whole(it).is_none());
    // A number in unknown words may be a second amount, as in 朝2T 夕1T, so no amount can be placed.
    let is_unknown_number = |it: &Said| {
        it.phrase.role == Role::Remark
            && it.phrase.rarity == 0.0
            && it.text.contains(|c: char| c.is_numeric())
    };
    let mut amounts = [Role::Dose, Role::Daily, Role::Total].map(amount);
    let mut meanings = amount(Role::Amount).map_or(vec![], |bare| {
        meanings(
            bare,
            (&order, &amounts),
            first(Role::Divided).is_some(),
            is_applied,
        )
    });
    let mut units = (amounts[..2].iter().flatten())
        .chain(
            amount(Role::Amount)
                .iter()
                .filter(|_| meanings != [Of::All]),
        )
        .map(|it| it.1)
        .collect::<Vec<_>>();
    units.dedup();
    let is_taken = meanings.iter().any(|&it| amounts[it as usize].is_some());
    let is_unplaced = units.len() > 1 || is_taken || usage.iter().any(is_unknown_number);
    if is_unplaced {
        (amounts, meanings) = Default::default();
        // They stay beside their amounts.
        order.timing = words(&[Role::Schedule, Role::Occasion]);
    }
    let is_remark = |it: &&Said| {
        matches!(it.phrase.role, Role::Remark | Role::Uneven)
            || is_unusable(it)
            || (is_unplaced && (has_amount(it) || it.phrase.role == Role::Timing))
    };
    let remarks = Vec::from_iter(usage.iter().filter(is_remark).map(|it| it.text.as_str()));
    order.remark = Some(remarks.join(" ")).filter(|it| !it.is_empty());

    let mut is_inconsistent = said_times.zip(implied_times).is_some_and(|(a, b)| a != b)
        || (occasions.is_some() && !as_needed && said_times != occasions);
    let ways = meanings
        .iter()
        .map(Some)
        .chain(meanings.is_empty().then_some(None));
    let mut orders = Vec::from_iter(ways.map(|meaning| {
        let mut amounts = amounts;
        if let Some(&meaning) = meaning {
            amounts[meaning as usize] = amount(Role::Amount);
        }
        let (order, agrees) = filled(order.clone(), amounts, first(Role::Uneven).is_some());
        is_inconsistent |= !agrees;
        order
    }));
    // A reading that needs a third of a tablet is the less likely.
    orders.sort_by_key(|it| it.dose.is_none() && it.total.is_none());
    if first(Role::Schedule).is_some() {
        orders.iter_mut().for_each(leave_the_day_open);
    }

    let likeliest = &orders[0];
    let is_many = likeliest.dose.is_some_and(|it| it > MOST_COUNTED)
        && likeliest.unit.is_some_and(|it| COUNTED.contains(&it));
    let is_indivisible = likeliest.times.is_some()
        && likeliest.daily.is_some()
        && likeliest.dose.is_none()
        && first(Role::Uneven).is_none();
    let flags = [
        (orders.len() > 1, Flag::DoseOrDaily),
        (
            is_inconsistent || usage.iter().any(is_unusable),
            Flag::InconsistentOrder,
        ),
    ];
    Dosage {
        is_odd: is_many
            || is_indivisible
            || usage.iter().any(is_unusable)
            || likeliest.times > Some(MOST_TIMES)
            || likeliest.days > Some(MOST_DAYS),
        flags: flags.iter().filter(|it| it.0).map(|it| it.1).collect(),
        orders,
    }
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
    let is_packed = !has_total && (unit == "本" || (is_applied && PACKED.contains(&unit)));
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
    order.dose =
        dose.or(shared.filter(|it| is_measured || times == Some(1.0) || (4.0 * it).fract() == 0.0));
    order.daily = daily.or(summed);
    let agrees = dose.is_none() || shared.is_none() || dose == shared || daily == summed;
    (order, agrees)
}

/// Of a drug that is not taken every day. A program that read `times` would give it daily.
fn leave_the_day_open(order: &mut Order) {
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
    let is_regular = order.dose.is_some()
        && order.times.is_some()
        && order.daily.is_some()
        && order.days.is_some();
    match order.as_needed {
        true => {
            order.dose.is_some()
                && order.timing.is_some()
                && (order.count.is_some() || order.total.is_some())
        }
        false => {
            is_regular
                || (order.total.is_some() && (order.times.is_some() || order.daily.is_some()))
                || (order.unit == Some("枚") && order.daily.is_some() && order.days.is_some())
        }
    }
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
