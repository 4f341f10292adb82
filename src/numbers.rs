//! The numbers within a text: how they are written, and where they stand.

pub use karute_ink_meaning::pattern::{SEPARATORS, UNITS};
use std::ops::Range;

/// The characters of a number that may be mistaken for each other.
pub const NUMERALS: &str = "0123456789/.,";

/// The chance that a run of one, two, three or more digits goes on.
const ANOTHER_DIGIT: [f32; 4] = [0.5, 0.38, 0.25, 0.25];
/// The chance of each separator after a run, in the order of [`SEPARATORS`].
const SEPARATOR_CHANCES: [f32; 6] = [0.12, 0.08, 0.015, 0.01, 0.015, 0.01];
/// A second point is met only in a date.
const SECOND_POINT: f32 = 0.01;
/// The chance that a run after a comma has any length but three.
const ODD_THOUSANDS: f32 = 0.05;
const EACH_DIGIT: f32 = 0.1;

/// How far a number has got. It knows how numbers are built, and prefers no digit to another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Digits {
    /// The digits since the last separator, counted up to four.
    run: u8,
    separator: Option<char>,
}

impl Digits {
    /// The number with one more character, and that character's probability.
    pub fn then(self, character: char) -> Option<(Self, f32)> {
        if character.is_ascii_digit() {
            let run = (self.run + 1).min(ANOTHER_DIGIT.len() as u8);
            return Some((Self { run, ..self }, self.goes_on() * EACH_DIGIT));
        }
        let kind = SEPARATORS.iter().position(|&it| it == character)?;
        let chance = match (self.separator, character) {
            (Some('.'), '.') => SECOND_POINT,
            _ => SEPARATOR_CHANCES[kind],
        };
        let separator = Some(character);
        let closed = self.end()? / (1.0 - ANOTHER_DIGIT[usize::from(self.run) - 1]);
        Some((Self { run: 0, separator }, chance * closed.min(1.0)))
    }

    /// The probability that the number ends here, if it can.
    pub fn end(self) -> Option<f32> {
        (self.run > 0).then(|| 1.0 - self.goes_on())
    }

    /// The probability of a whole text, if it is a number.
    pub fn chance(text: &str) -> Option<f32> {
        let step = |(digits, so_far): (Self, f32), character| {
            let (digits, chance) = digits.then(character)?;
            Some((digits, so_far * chance))
        };
        let (digits, chance) = text.chars().try_fold((Self::default(), 1.0), step)?;
        Some(chance * digits.end()?)
    }

    fn goes_on(self) -> f32 {
        match (self.separator, self.run) {
            (_, 0) => 1.0,
            (Some(','), 1 | 2) => 1.0 - ODD_THOUSANDS,
            (Some(','), _) => ODD_THOUSANDS,
            (_, run) => ANOTHER_DIGIT[usize::from(run) - 1],
        }
    }
}

/// How many characters at the start of a text are one number, without its unit.
pub fn number_length(text: &[char]) -> usize {
    let is_digit = |at: usize| text.get(at).is_some_and(char::is_ascii_digit);
    let is_inner = |at: usize| at > 0 && SEPARATORS.contains(&text[at]) && is_digit(at + 1);
    (0..text.len())
        .take_while(|&at| is_digit(at) || is_inner(at))
        .count()
}

fn unit_length(text: &[char]) -> usize {
    let begins = |unit: &&&str| {
        unit.chars()
            .eq(text.iter().copied().take(unit.chars().count()))
    };
    // A counter such as 錠 is also the form of a drug, and so part of its name.
    let measures = UNITS
        .iter()
        .filter(|unit| !unit.starts_with(|c| c > '\u{3000}'));
    let lengths = measures.filter(begins).map(|unit| unit.chars().count());
    lengths.max().unwrap_or(0)
}

/// Where a folded text has numbers, each with its unit.
pub fn quantities(text: &[char]) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let end = at + number_length(&text[at..]);
        if end > at {
            found.push(at..end + unit_length(&text[end..]));
        }
        at = found.last().map_or(0, |last| last.end).max(at + 1);
    }
    found
}

/// A text taken apart into its quantities and the rest.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Quantified {
    /// The text around the quantities: one part more than there are of those.
    pub frame: Vec<Vec<char>>,
    /// In lower case, as mL is ml.
    pub quantities: Vec<String>,
}

impl Quantified {
    pub fn of(text: impl IntoIterator<Item = char>) -> Self {
        let text = Vec::from_iter(text);
        let (mut frame, mut found, mut from) = (Vec::new(), Vec::new(), 0);
        for range in quantities(&text) {
            frame.push(text[from..range.start].to_vec());
            from = range.end;
            found.push(text[range].iter().map(char::to_ascii_lowercase).collect());
        }
        frame.push(text[from..].to_vec());
        Self {
            frame,
            quantities: found,
        }
    }

    /// Whether the two are the same text but for a number or a unit.
    pub fn differs_in_number_alone(&self, other: &Self) -> bool {
        self.frame == other.frame && self.quantities != other.quantities
    }

    /// Whether a number is one that people do not write: 2,5 or 05 or 0mg.
    pub fn is_odd(&self) -> bool {
        self.quantities.iter().any(|quantity| {
            let digits = |text: &str| text.chars().take_while(char::is_ascii_digit).count();
            let after_zero = quantity.strip_prefix('0').filter(|rest| !rest.is_empty());
            after_zero.is_some_and(|rest| !rest.contains(['.', '/', ':', '-', '~']))
                || quantity.split(',').skip(1).any(|group| digits(group) != 3)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str) -> Vec<String> {
        Quantified::of(text.chars()).quantities
    }

    #[test]
    fn finds_numbers_with_their_separators_and_units() {
        assert_eq!(found("レボレード錠2.5mg"), ["2.5mg"]);
        assert_eq!(found("血圧106/79mmHg、9/6再診."), ["106/79mmhg", "9/6"]);
        assert_eq!(
            found("1日3回2.-5mL1,000単位"),
            ["1", "3", "2", "5ml", "1,000"]
        );
        assert_eq!(found("急性胃炎"), [""; 0]);
    }

    #[test]
    fn frame_and_quantities_make_up_any_text() {
        let mut random = fastrand::Rng::with_seed(1);
        let alphabet = Vec::from_iter("012./,-mg%錠".chars());
        for _ in 0..2_000 {
            let pick = |_| alphabet[random.usize(..alphabet.len())];
            let text: String = (0..9).map(pick).collect();
            let Quantified { frame, quantities } = Quantified::of(text.chars());
            let mut joined = String::from_iter(&frame[0]);
            for (quantity, after) in quantities.iter().zip(&frame[1..]) {
                joined.extend(quantity.chars().chain(after.iter().copied()));
            }
            assert_eq!(joined, text);
            assert!(!frame.concat().iter().any(char::is_ascii_digit), "{text}");
        }
    }

    #[test]
    fn the_syntax_prefers_a_pair_to_six_digits_and_no_digit_to_another() {
        let chance = Digits::chance;
        assert!(chance("106/79") > chance("106179"));
        assert_eq!(chance("2.5"), chance("7.1"));
        assert_eq!([".5", "2.", "2..5", "2x"].map(chance), [None; 4]);
    }
}
