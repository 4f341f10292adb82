//! The items of a problem list within a note. Only # and ① number them, as (1) and 1. number anything.

use crate::coding::problem_number_length;
use crate::script::Script;

/// Whether the number of a problem ends at a place.
fn number_ends(text: &[char], at: usize) -> bool {
    /// In characters, as in #12.
    const LONGEST: usize = 4;
    (at.saturating_sub(LONGEST)..at)
        .any(|from| from + problem_number_length(&text[from..], false) == at)
}

/// Whether nothing but padding stands between the number of a problem and a place.
pub fn follows_number(text: &[char], at: usize) -> bool {
    let padding = text[..at]
        .iter()
        .rev()
        .take_while(|it| " .):、".contains(**it));
    (0..=padding.count()).any(|back| number_ends(text, at - back))
}

/// Whether a name that begins at a place heads an item. A term such as s/o may stand before it, but
/// no sentence.
pub fn heads_an_item(text: &[char], start: usize) -> bool {
    /// In characters.
    const REACH: usize = 12;
    let is_of_a_term = |it: &&char| {
        !"\n。、,#".contains(**it) && !it.is_numeric() && Script::of(**it) != Script::Hiragana
    };
    let between = text[..start]
        .iter()
        .rev()
        .take(REACH)
        .take_while(is_of_a_term);
    (0..=between.count()).any(|back| follows_number(text, start - back))
}

/// Whether the digit at a place is a name's, though it follows a problem's number: #2 2型糖尿病.
pub fn begins_a_name(text: &[char], at: usize) -> bool {
    at > 0 && text[at - 1..=at].iter().all(char::is_ascii_digit) && number_ends(text, at)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn characters(text: &str) -> Vec<char> {
        text.chars().collect()
    }

    #[test]
    fn a_name_after_a_number_heads_an_item() {
        for (before, expected) in [
            ("#", true),
            ("#1", true),
            ("A) #12. ", true),
            ("発熱\n②", true),
            ("#1 s/o ", true),
            ("", false),
            ("1 ", false),
            ("#1\n", false),
            ("(1) ", false),
            ("①明日から", false),
            ("#1 経過良好。", false),
        ] {
            let text = characters(&format!("{before}肺炎"));
            assert_eq!(heads_an_item(&text, text.len() - 2), expected, "{before}");
        }
    }

    #[test]
    fn only_a_number_sign_parts_a_digit_from_its_neighbour() {
        let parts = |text: &str| {
            let text = characters(text);
            Vec::from_iter((0..text.len()).filter(|&at| begins_a_name(&text, at)))
        };
        assert_eq!(parts("#22型糖尿病"), [2]);
        assert_eq!(parts("#101型糖尿病"), [3]);
        assert_eq!(
            [parts("#2型糖尿病"), parts("16型"), parts("#12肺炎")].concat(),
            [0; 0]
        );
        let (mut random, alphabet) = (fastrand::Rng::with_seed(4), characters("12型 .癌\n"));
        for _ in 0..2_000 {
            let text = Vec::from_iter((0..8).map(|_| alphabet[random.usize(..alphabet.len())]));
            assert!((0..8).all(|at| !begins_a_name(&text, at) && !heads_an_item(&text, at)));
        }
    }
}
