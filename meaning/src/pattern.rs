//! The one parser of a field's numbers and dates, and the limits that they are held to.

use crate::calendar::{is_day, Era, ERAS};
use crate::fold::numbers_apart;
use crate::lab::{self, Remark};

/// Units as they are once folded. Where one begins another, the longer is taken.
pub const UNITS: [&str; 31] = [
    "mg",
    "g",
    "μg",
    "mcg",
    "ng",
    "kg",
    "mL",
    "ml",
    "L",
    "dL",
    "cc",
    "%",
    "°C",
    "cm",
    "mm",
    "mmHg",
    "mEq",
    "IU",
    "U",
    "単位",
    "万単位",
    "万",
    "錠",
    "包",
    "回",
    "日",
    "日分",
    "度",
    "/分",
    "mg/dL",
    "mg/mL",
];
/// What may stand between two digits of one number.
pub const SEPARATORS: [char; 6] = ['.', '/', ',', ':', '-', '~'];

const MOST_PATTERN_CHARS: usize = 200;
const MOST_ALTERNATIVES: usize = 63;
const DATE_FORMS: [&str; 6] = ["#/#", "#/#/#", "#.#.#", "#-#-#", "#月#日", "#年#月#日"];
/// Each follows any name of an era.
const ERA_FORMS: [&str; 4] = ["#.#.#", "#/#/#", "#年#月#日", "元年#月#日"];
/// A day without its century is checked as one of this, whose first year was a leap year.
const CENTURY: u32 = 2000;
/// A later year is a slip, such as a doubled digit.
const LAST_YEAR: u32 = 2199;
/// The share of a step that is put down to binary fractions.
const STEP_TOLERANCE: f64 = 1e-6;

/// Where a text comes from. In ink, an unknown unit or a letter of the other case is a misreading.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Ink,
    Typed,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Limits {
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub step: Option<f64>,
}

/// The numbers of a text, and what is wrong with it.
#[derive(Debug, Clone, PartialEq)]
pub struct Checked {
    /// None if it has a comparator or a grade, so that no caller takes <0.1 for 0.1.
    pub values: Vec<f64>,
    pub remark: Option<Remark>,
    pub is_off_pattern: bool,
    pub is_below_min: bool,
    pub is_above_max: bool,
    pub is_off_step: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token {
    /// Digits alone.
    Whole,
    /// Perhaps with a sign, a point or commas.
    Decimal,
    /// With any separators.
    Compound,
    /// Any one unit, or none.
    Unit,
    Character(char),
}

impl Token {
    pub fn takes(self, character: char) -> bool {
        character.is_ascii_digit()
            || match self {
                Self::Decimal => matches!(character, '.' | ','),
                Self::Compound => SEPARATORS.contains(&character),
                _ => false,
            }
    }
}

#[derive(Clone)]
pub struct Form {
    pub tokens: Vec<Token>,
    is_date: bool,
    era: Option<&'static Era>,
}

/// The forms that a field's text may take.
#[derive(Clone)]
pub struct Pattern {
    /// The first is that of any number, and the others are the field's own.
    pub forms: Vec<Form>,
}

impl Default for Pattern {
    /// Any number of a chart.
    fn default() -> Self {
        let any = Form {
            tokens: vec![Token::Compound, Token::Unit],
            is_date: false,
            era: None,
        };
        Self { forms: vec![any] }
    }
}

impl Pattern {
    /// The error says what is wrong with the pattern.
    pub fn parse(pattern: Option<&str>) -> Result<Self, &'static str> {
        let mut forms = Self::default().forms;
        let Some(pattern) = pattern else {
            return Ok(Self { forms });
        };
        if pattern.chars().nth(MOST_PATTERN_CHARS).is_some() {
            return Err("it has more than 200 characters");
        }
        if pattern.split('|').nth(MOST_ALTERNATIVES).is_some() {
            return Err("it has more than 63 alternatives");
        }
        for form in numbers_apart(pattern.chars()).split('|') {
            let has_digit = form.contains(|it: char| it.is_ascii_digit());
            match form {
                "date" if forms.iter().any(|it| it.is_date) => {}
                "date" => forms.extend(Form::dates()),
                _ if form.contains('#') && !form.contains("##") && !has_digit => forms.push(Form::new(form, false, None)),
                _ => return Err("each alternative is the word date, or has one # for each whole number and no digit"),
            }
        }
        Ok(Self { forms })
    }

    /// Whether the field has forms of its own.
    pub fn has_forms(&self) -> bool {
        self.forms.len() > 1
    }

    /// The numbers of a folded text, if it has one of the field's forms.
    pub fn values(&self, text: &str, source: Source) -> Option<Vec<f64>> {
        match &self.forms[1..] {
            [] => chart_values(text, source),
            own => own.iter().find_map(|form| form.values(text, source)),
        }
    }

    /// A text of another form still gives the numbers that it has.
    pub fn check(&self, text: &str, source: Source, Limits { min, max, step }: Limits) -> Checked {
        let is_hyphen = |it| source == Source::Typed && it == 'ー';
        let text = numbers_apart(text.chars().map(|it| if is_hyphen(it) { '-' } else { it }));
        // A field's own form may have such a sign, and then asks for the number beside it.
        let own = self.values(&text, source).filter(|_| self.has_forms());
        let number = |text: &str| chart_values(text, source);
        let found = own.is_none().then(|| lab::read(&text, number)).flatten();
        let (remark, text) = found.map_or((None, text.as_str()), |it| (Some(it.0), it.1));
        let (matched, is_off_pattern) = match remark {
            Some(Remark::Bound(..) | Remark::Grade(_)) => (Some(Vec::new()), self.has_forms()),
            _ => {
                let matched = own.or_else(|| self.values(text, source));
                (matched.clone(), matched.is_none())
            }
        };
        let apart = || {
            let each = text.split(' ').map(|it| chart_values(it, source));
            each.collect::<Option<Vec<_>>>()
                .unwrap_or_default()
                .concat()
        };
        let values = matched.unwrap_or_else(apart);
        let any = |limit: Option<f64>, breaks: &dyn Fn(f64, f64) -> bool| {
            limit.is_some_and(|limit| values.iter().any(|&value| breaks(value, limit)))
        };
        let is_off_step = |value: f64, step: f64| {
            let steps = (value - min.unwrap_or(0.0)) / step;
            (steps - steps.round()).abs() > STEP_TOLERANCE
        };
        Checked {
            is_off_pattern,
            is_below_min: any(min, &|value, min| value < min),
            is_above_max: any(max, &|value, max| value > max),
            is_off_step: any(step, &is_off_step),
            values,
            remark,
        }
    }
}

/// The numbers of a text that is any number of a chart, with any unit.
fn chart_values(mut text: &str, source: Source) -> Option<Vec<f64>> {
    let is_digit = |it: char| it.is_ascii_digit();
    let mut values = vec![take_number(&mut text, Token::Decimal)?];
    while let Some(next) =
        (text.strip_prefix(['/', ':', '-', '~'])).filter(|it| it.starts_with(is_digit))
    {
        text = next;
        values.push(take_number(&mut text, Token::Decimal)?);
    }
    let named = text.strip_prefix('/').unwrap_or(text);
    let is_any_unit =
        named.starts_with(|it| it != '+' && !SEPARATORS.contains(&it)) && !named.contains(is_digit);
    let is_unit = UNITS.contains(&text) || (source == Source::Typed && is_any_unit);
    (text.is_empty() || is_unit).then_some(values)
}

fn take_number(text: &mut &str, token: Token) -> Option<f64> {
    let sign = usize::from(token == Token::Decimal && text.starts_with(['-', '+']));
    let end = text[sign..]
        .find(|it| !token.takes(it))
        .map_or(text.len(), |it| sign + it);
    let (number, rest) = text.split_at(end);
    *text = rest;
    let (whole, fraction) = number[sign..]
        .split_once('.')
        .unwrap_or((&number[sign..], "0"));
    let mut groups = whole.split(',');
    let is_sound = groups.next().is_some_and(|first| !first.is_empty())
        && groups.all(|group| group.len() == 3)
        && !fraction.is_empty()
        && fraction.bytes().all(|it| it.is_ascii_digit());
    number
        .replace(',', "")
        .parse()
        .ok()
        .filter(|it: &f64| is_sound && it.is_finite())
}

impl Form {
    fn new(form: &str, is_date: bool, era: Option<&'static Era>) -> Self {
        let token = |character| match character {
            '#' if is_date || form.contains(['.', ',']) => Token::Whole,
            '#' => Token::Decimal,
            other => Token::Character(other),
        };
        let tokens = form.chars().map(token).collect();
        Self {
            tokens,
            is_date,
            era,
        }
    }

    fn dates() -> Vec<Self> {
        let mut dates = Vec::from(DATE_FORMS.map(|form| Self::new(form, true, None)));
        for era in &ERAS {
            for name in era.names {
                dates.extend(
                    ERA_FORMS.map(|form| Self::new(&[name, form].concat(), true, Some(era))),
                );
            }
        }
        dates
    }

    /// An onset is often known only to its year or month, so a date may end after 年 or 月.
    pub fn may_end_before(&self, token: usize) -> bool {
        let written = &self.tokens[..token];
        self.is_date
            && written.contains(&Token::Character('年'))
            && matches!(written.last(), Some(Token::Character('年' | '月')))
    }

    fn values(&self, mut text: &str, source: Source) -> Option<Vec<f64>> {
        let (mut values, mut left_out) = (Vec::new(), 0);
        for (at, &token) in self.tokens.iter().enumerate() {
            if text.is_empty() && self.may_end_before(at) {
                left_out = 3 - values.len();
                break;
            }
            match token {
                Token::Character(own) => {
                    let is_own = |it: char| {
                        it == own || (source == Source::Typed && it.eq_ignore_ascii_case(&own))
                    };
                    text = text.strip_prefix(is_own)?;
                    values.extend((self.is_date && own == '元').then_some(1.0));
                }
                number => values.push(take_number(&mut text, number)?),
            }
        }
        // A date is checked by its first day, and what it leaves out is 0.
        let filled = |with: f64| [&values[..], &[with; 3][..left_out]].concat();
        (text.is_empty() && (!self.is_date || self.is_a_day(&filled(1.0)))).then(|| filled(0.0))
    }

    fn is_a_day(&self, values: &[f64]) -> bool {
        let [year, month, day] = match *values {
            [month, day] => [0.0, month, day],
            [year, month, day] => [year, month, day],
            _ => return false,
        }
        .map(|it| it as u32);
        let year = match self.era {
            Some(era) => era.western(year),
            None if year < 100 => Some(CENTURY + year),
            None => Some(year),
        };
        year.is_some_and(|year| year <= LAST_YEAR && is_day(year, month, day))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(pattern: Option<&str>, text: &str) -> Option<Vec<f64>> {
        Pattern::parse(pattern).unwrap().values(text, Source::Ink)
    }

    #[test]
    fn gives_the_values_of_a_text_that_has_the_form() {
        assert_eq!(values(None, "-1,000.5mg"), Some(vec![-1000.5]));
        assert_eq!(values(None, "3-5mg/dL"), Some(vec![3.0, 5.0]));
        assert_eq!(values(Some("#/#"), "106/79"), Some(vec![106.0, 79.0]));
        assert_eq!(values(Some("#|#°C"), "36.5°C"), Some(vec![36.5]));
        assert_eq!(values(Some("date"), "R6.2.29"), Some(vec![6.0, 2.0, 29.0]));
        assert_eq!(
            values(Some("date"), "令和元年5月1日"),
            Some(vec![1.0, 5.0, 1.0])
        );
        assert_eq!(
            values(Some("date"), "S35.2.29"),
            Some(vec![35.0, 2.0, 29.0])
        );
        for (text, expected) in [
            ("令和7年", [7.0, 0.0, 0.0]),
            ("平成元年3月", [1.0, 3.0, 0.0]),
            ("2025年10月", [2025.0, 10.0, 0.0]),
            ("昭35.2.29", [35.0, 2.0, 29.0]),
            ("大正14年3月9日", [14.0, 3.0, 9.0]),
            ("T14.3.9", [14.0, 3.0, 9.0]),
            ("昭和元年12月25日", [1.0, 12.0, 25.0]),
            ("明治45年", [45.0, 0.0, 0.0]),
        ] {
            assert_eq!(values(Some("date"), text), Some(expected.into()), "{text}");
        }
        for (pattern, text) in [
            (Some("date"), "平成32年"),
            (Some("date"), "令和7年13月"),
            (Some("date"), "10月"),
            (Some("#年#月"), "3年"),
            (Some("date"), "H32.1.1"),
            (Some("date"), "R0.1.1"),
            (Some("date"), "大正16年1月1日"),
            (Some("#"), "120 80"),
            (Some("date"), "20251/1/7"),
            (Some("date"), "202/1/7"),
            (None, "36,5"),
            (None, "1.2.3"),
            (None, "5."),
            (None, "mg"),
            (Some("#/#"), "106179"),
            (Some("#"), "5mg"),
            (Some("date"), "13/1"),
            (Some("date"), "0/1"),
            (Some("date"), "4月31日"),
            (Some("date"), "2025/2/29"),
        ] {
            assert_eq!(values(pattern, text), None, "{text}");
        }
    }

    #[test]
    fn typed_text_may_have_any_case_spaces_and_unit_but_two_numbers_stay_two() {
        let check = |pattern, text| {
            let Checked {
                values,
                is_off_pattern,
                ..
            } = Pattern::parse(pattern)
                .unwrap()
                .check(text, Source::Typed, Limits::default());
            (values, is_off_pattern)
        };
        assert_eq!(
            check(Some("#/#mmHg"), " 120 / 80 mmhg"),
            (vec![120.0, 80.0], false)
        );
        assert_eq!(check(Some("date"), "r7.1.2"), (vec![7.0, 1.0, 2.0], false));
        assert_eq!(check(None, "3ー5個"), (vec![3.0, 5.0], false));
        assert_eq!(check(None, "20 0.5"), (vec![20.0, 0.5], true));
        assert_eq!(check(None, "高熱"), (vec![], true));
        assert_eq!(values(None, "5個"), None);
    }

    #[test]
    fn a_comparator_or_a_grade_gives_no_value() {
        let check = |pattern, text| {
            let limits = Limits {
                max: Some(5.0),
                ..Limits::default()
            };
            let found = (Pattern::parse(pattern).unwrap()).check(text, Source::Typed, limits);
            let faults = (found.is_off_pattern, found.is_above_max);
            (found.values, found.remark, faults)
        };
        let (plain, off) = ((false, false), (true, false));
        let bound = Some(Remark::Bound(0, 0.1));
        assert_eq!(check(None, "< 0.1"), (vec![], bound, plain));
        assert_eq!(check(None, "0.1未満"), (vec![], bound, plain));
        assert_eq!(check(Some("#"), "<0.1"), (vec![], bound, off));
        assert_eq!(check(Some("<#"), "<0.1"), (vec![0.1], None, plain));
        assert_eq!(check(None, "2+"), (vec![], Some(Remark::Grade(4)), plain));
        assert_eq!(check(None, "-2"), (vec![-2.0], None, plain));
        let high = (vec![7.2], Some(Remark::Arrow('↑')), (false, true));
        assert_eq!(check(None, "7.2↑"), high);
        assert_eq!(check(Some("#"), "7.2↑"), high);
    }

    #[test]
    fn any_pattern_is_refused_or_takes_any_text() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut text = |alphabet: &str| -> String {
            let alphabet = Vec::from_iter(alphabet.chars());
            (0..random.usize(..7))
                .map(|_| alphabet[random.usize(..alphabet.len())])
                .collect()
        };
        let mut matched = 0;
        for _ in 0..20_000 {
            let (pattern, text) = (text("###/.|日"), text("0129/.,-日"));
            match Pattern::parse(Some(&pattern)) {
                Ok(parsed) => {
                    matched += parsed.values(&text, Source::Typed).map_or(0, |it| it.len())
                }
                Err(cause) => assert!(cause.starts_with("each alternative")),
            }
        }
        assert!(matched > 100);
        assert!(Pattern::parse(Some(&"#/".repeat(200))).is_err());
    }
}
