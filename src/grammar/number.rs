//! The grammar of a field for a number: any number of a chart, and the field's own pattern.

use crate::date::Date;
use crate::numbers::{Digits, SEPARATORS, UNITS};
use crate::search::Grammar;
use crate::{fold, Error, ErrorKind, Result};

const MOST_PATTERN_CHARS: usize = 200;
const MOST_FORMS: usize = 64;
const DATE_FORMS: &str = "#/#|#/#/#|#.#.#|#-#-#|#月#日|#年#月#日\
    |R#.#.#|R#/#/#|R#年#月#日|令#.#.#|令和#年#月#日|令和元年#月#日\
    |H#.#.#|H#/#/#|H#年#月#日|平#.#.#|平成#年#月#日|平成元年#月#日\
    |S#.#.#|S#/#/#|S#年#月#日|昭#.#.#|昭和#年#月#日";
/// The log odds that a writer ignores the field's pattern.
const OFF_PATTERN: f32 = -5.0;
/// The ink's weights were fitted beside characters that are less likely than a digit is here, so
/// without this a 4 would gain by being read as 11.
pub const EACH_CHARACTER: f32 = -3.0;
/// The log probability of a sign, and of any one unit.
const SIGN: f32 = -5.0;
const UNIT: f32 = -5.0;
/// A day without its century is checked as one of this, whose first year was a leap year.
const CENTURY: f64 = 2000.0;
/// A later year is a slip, such as a doubled digit.
const LAST_YEAR: f64 = 2199.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token {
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
    fn takes(self, character: char) -> bool {
        character.is_ascii_digit()
            || match self {
                Self::Decimal => matches!(character, '.' | ','),
                Self::Compound => SEPARATORS.contains(&character),
                _ => false,
            }
    }
}

#[derive(Debug, Clone)]
struct Form {
    tokens: Vec<Token>,
    is_date: bool,
}

/// The forms that a field's text may take.
#[derive(Debug, Clone)]
pub struct Pattern {
    /// The first is that of any number, and the others are the field's own.
    forms: Vec<Form>,
}

impl Pattern {
    pub fn parse(pattern: Option<&str>) -> Result<Self> {
        let invalid = |cause: &str| {
            Err(Error::new(
                ErrorKind::InvalidOptions,
                format!("option pattern: {cause}"),
            ))
        };
        let mut forms = vec![Form {
            tokens: vec![Token::Compound, Token::Unit],
            is_date: false,
        }];
        if pattern.is_some_and(|it| it.chars().nth(MOST_PATTERN_CHARS).is_some()) {
            return invalid(&format!("it has more than {MOST_PATTERN_CHARS} characters"));
        }
        for alternative in pattern.map(fold).iter().flat_map(|it| it.split('|')) {
            let is_date = alternative == "date";
            for form in if is_date { DATE_FORMS } else { alternative }.split('|') {
                if !form.contains('#')
                    || form.contains("##")
                    || form.contains(|c: char| c.is_ascii_digit())
                {
                    return invalid("each alternative is the word date, or has one # for each whole number and no digit");
                }
                let token = |character| match character {
                    '#' if is_date || form.contains(['.', ',']) => Token::Whole,
                    '#' => Token::Decimal,
                    other => Token::Character(other),
                };
                let tokens = form.chars().map(token).collect();
                forms.push(Form { tokens, is_date });
            }
        }
        match forms.len() > MOST_FORMS {
            true => invalid(&format!("it has more than {MOST_FORMS} forms")),
            false => Ok(Self { forms }),
        }
    }

    /// Whether the field has forms of its own.
    pub fn has_forms(&self) -> bool {
        self.forms.len() > 1
    }

    /// The numbers of a folded text, if it has one of the field's forms.
    pub fn values(&self, text: &str) -> Option<Vec<f64>> {
        match &self.forms[1..] {
            [] => chart_values(text),
            own => own.iter().find_map(|form| form.values(text)),
        }
    }
}

/// The numbers of a text that is any number of a chart, with any unit.
pub fn chart_values(text: &str) -> Option<Vec<f64>> {
    let units = UNITS.iter().filter_map(|unit| text.strip_suffix(unit));
    let bare = units.min_by_key(|it| it.len()).unwrap_or(text);
    let (mut values, mut rest) = (Vec::new(), bare);
    loop {
        values.push(take_number(&mut rest, Token::Decimal)?);
        match rest.strip_prefix(['/', ':', '-', '~']) {
            Some(after) if after.starts_with(|c: char| c.is_ascii_digit()) => rest = after,
            _ => return rest.is_empty().then_some(values),
        }
    }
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
    /// An onset is often known only to its year or month, so a date may end after 年 or 月.
    fn may_end_before(&self, token: usize) -> bool {
        let written = &self.tokens[..token];
        self.is_date
            && written.contains(&Token::Character('年'))
            && matches!(written.last(), Some(Token::Character('年' | '月')))
    }

    fn values(&self, whole: &str) -> Option<Vec<f64>> {
        let (mut text, mut values) = (whole, Vec::new());
        for (at, &token) in self.tokens.iter().enumerate() {
            if text.is_empty() && self.may_end_before(at) {
                // It is checked by its first day, and what it leaves out is 0.
                let rest = if whole.ends_with('年') {
                    "1月1日"
                } else {
                    "1日"
                };
                let mut values = self.values(&format!("{whole}{rest}"))?;
                values[3 - rest.matches('1').count()..].fill(0.0);
                return Some(values);
            }
            match token {
                Token::Character(character) => text = text.strip_prefix(character)?,
                number => values.push(take_number(&mut text, number)?),
            }
        }
        if self.is_date && whole.contains('元') {
            values.insert(0, 1.0);
        }
        (text.is_empty() && (!self.is_date || self.is_a_day(whole, &values))).then_some(values)
    }

    fn is_a_day(&self, text: &str, values: &[f64]) -> bool {
        let day = match *values {
            _ if self.tokens[0] != Token::Whole => return Date::parse_written(text).is_some(),
            [month, day] => [CENTURY, month, day],
            [year, month, day] if year < 100.0 => [CENTURY + year, month, day],
            [year, month, day] if year <= LAST_YEAR => [year, month, day],
            _ => return false,
        };
        let [year, month, day] = day.map(|it| it as u32);
        Date::new(year, month, day).is_some()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Start,
    /// Before a token of a form, or past the last.
    Before(Place),
    Number(Place, Digits),
    /// In a unit of this index, after this many characters.
    Unit(u8, u8),
}

/// A form and a token of it.
type Place = (u8, u8);

impl Pattern {
    fn token(&self, (form, token): Place) -> Option<Token> {
        self.forms[usize::from(form)]
            .tokens
            .get(usize::from(token))
            .copied()
    }

    fn begin(&self, place: Place, score: f32, visit: &mut impl FnMut(char, State, f32)) {
        match self.token(place) {
            None => {}
            Some(Token::Character(it)) => visit(it, State::Before((place.0, place.1 + 1)), score),
            Some(Token::Unit) => {
                for (index, first) in (0..).zip(UNITS.iter().flat_map(|it| it.chars().next())) {
                    visit(first, State::Unit(index, 1), score + UNIT);
                }
            }
            Some(number) => {
                if number != Token::Whole && place.1 == 0 {
                    for sign in ['-', '+'] {
                        visit(sign, State::Number(place, Digits::default()), score + SIGN);
                    }
                }
                self.go_on(place, Digits::default(), score, visit);
            }
        }
    }

    fn go_on(
        &self,
        place: Place,
        digits: Digits,
        score: f32,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let takes = |&it: &char| self.token(place).is_some_and(|token| token.takes(it));
        for character in ('0'..='9').chain(SEPARATORS).filter(takes) {
            if let Some((digits, chance)) = digits.then(character) {
                visit(character, State::Number(place, digits), score + chance.ln());
            }
        }
    }
}

impl Grammar for Pattern {
    type State = State;
    const NEVER_GAINS: bool = true;

    fn start(&self) -> State {
        State::Start
    }

    fn follow(&self, state: State, _: &[(char, f32)], mut visit: impl FnMut(char, State, f32)) {
        let mut visit =
            |character, state, score: f32| visit(character, state, score + EACH_CHARACTER);
        match state {
            State::Start => {
                let other = if self.has_forms() { OFF_PATTERN } else { 0.0 };
                for form in 0..self.forms.len() as u8 {
                    self.begin((form, 0), if form == 0 { other } else { 0.0 }, &mut visit);
                }
            }
            State::Before(place) => self.begin(place, 0.0, &mut visit),
            State::Number(place, digits) => {
                self.go_on(place, digits, 0.0, &mut visit);
                if let Some(end) = digits.end() {
                    self.begin((place.0, place.1 + 1), end.ln(), &mut visit);
                }
            }
            State::Unit(unit, written) => {
                if let Some(next) = UNITS[usize::from(unit)].chars().nth(written.into()) {
                    visit(next, State::Unit(unit, written + 1), 0.0);
                }
            }
        }
    }

    fn finish(&self, state: State) -> Option<f32> {
        let is_last = |place| matches!(self.token(place), None | Some(Token::Unit));
        match state {
            State::Start => None,
            State::Before(place @ (form, token)) => {
                let ends_early = self.forms[usize::from(form)].may_end_before(token.into());
                (ends_early || is_last(place)).then_some(0.0)
            }
            State::Number(place, digits) => digits
                .end()
                .filter(|_| is_last((place.0, place.1 + 1)))
                .map(f32::ln),
            State::Unit(unit, written) => {
                (UNITS[usize::from(unit)].chars().count() == usize::from(written)).then_some(0.0)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(pattern: Option<&str>, text: &str) -> Option<Vec<f64>> {
        Pattern::parse(pattern).unwrap().values(text)
    }

    #[test]
    fn gives_the_values_of_a_text_that_has_the_form() {
        assert_eq!(values(None, "-1,000.5mg"), Some(vec![-1000.5]));
        assert_eq!(values(None, "3-5mg/dL"), Some(vec![3.0, 5.0]));
        assert_eq!(values(Some("#/#"), "106/79"), Some(vec![106.0, 79.0]));
        assert_eq!(values(Some("#|#℃"), "36.5°C"), Some(vec![36.5]));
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
                Ok(parsed) => matched += parsed.values(&text).map_or(0, |it| it.len()),
                Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidOptions),
            }
        }
        assert!(matched > 100);
        assert!(Pattern::parse(Some(&"#/".repeat(200))).is_err());
    }
}
