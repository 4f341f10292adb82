//! Tells from the words around a name what is said of it, when it is known where it stands.
//!
//! The text is walked outward from the name on both sides, over links such as particles and over
//! the other items of a list. It stops at any other word, so that 糖尿病の悪化なし denies nothing.
//! A cue further off in the sentence says nothing, but it does put the name in doubt.

use crate::cues::{is_hiragana, is_kanji, plain, Remark, Remarks, Role, Side, Word, WORDS};
use std::ops::Range;

/// In characters. No walk goes further, which bounds the time for a long note.
const REACH: usize = 80;
/// English puts words such as "severe chest" between a cue and its name, up to this many.
const MOST_OTHER_WORDS: usize = 2;

fn makes_terms(character: char) -> bool {
    character.is_alphanumeric() && !is_hiragana(character)
}

/// One side of a name, from the name outward.
struct Walk<'a> {
    side: Side,
    rest: &'a [char],
    remarks: Remarks,
}

impl<'a> Walk<'a> {
    fn new(side: Side, rest: &'a [char]) -> Self {
        let remarks = Remarks::default();
        Self {
            side,
            rest,
            remarks,
        }
    }

    /// The words of the table that come after so many characters and may stand on this side.
    fn words_at(&self, skipped: usize) -> impl Iterator<Item = (usize, Role)> + '_ {
        let fits = move |entry: &&Word| {
            let (word, role) = (&entry.plain, &entry.role);
            let Some((next, beyond)) = self.rest[skipped..].split_at_checked(word.len()) else {
                return false;
            };
            let is_next = match self.side {
                Side::After => next == word,
                Side::Before => next.iter().eq(word.iter().rev()),
            };
            let is_letter = |it: Option<&char>| it.is_some_and(char::is_ascii_alphabetic);
            is_next
                && entry.may_precede(beyond.first())
                && !(is_letter(next.last()) && is_letter(beyond.first()))
                && !matches!(role, Role::Cue(_, side) if *side != self.side)
        };
        WORDS
            .iter()
            .filter(fits)
            .map(|it| (it.plain.len(), it.role))
    }

    /// The longest word that comes next.
    fn next_word(&self) -> Option<(usize, Role)> {
        // 母 is no relative in 酵母, nor 無 a denial in 無症候性.
        let is_part = |&(length, role): &(usize, Role)| {
            length == 1
                && role != Role::Link
                && (self.rest.get(..2)).is_some_and(|two| two.iter().all(|&it| is_kanji(it)))
                && self.words_at(1).all(|it| it.0 == 1)
        };
        let longest = (self.words_at(0).filter(|it| !is_part(it))).max_by_key(|it| it.0);
        longest.filter(|it| !matches!(it.1, Role::Plain | Role::Inner))
    }

    fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    /// Goes on until something stops it, and says whether that was the end of the line.
    fn run(&mut self) -> bool {
        let (mut is_in_list, mut other_words) = (false, 0);
        while let Some(&next) = self.rest.first().filter(|&&it| it != '\n') {
            let word = self.next_word();
            match word {
                Some((_, Role::Open | Role::Plain | Role::Inner)) => return false,
                // The suspicion of a later item says nothing of the name, nor does what follows it.
                Some((_, Role::Cue(Remark::Suspected, _))) if is_in_list => return false,
                Some((_, Role::Cue(remark, _))) => {
                    self.remarks = self.remarks.with(remark);
                    is_in_list = false;
                }
                // After a name, a relative may as well begin the next statement.
                Some((length, Role::Relative)) => match (self.side, self.rest.get(length)) {
                    (Side::Before, _) | (_, None | Some(')' | '\n' | '。')) => {
                        self.remarks = self.remarks.with(Remark::Family);
                    }
                    _ => return false,
                },
                // What follows a cue, or its bracket, is a statement of its own.
                Some((_, Role::List)) if !self.remarks.is_empty() => return false,
                Some((_, Role::List)) => is_in_list = true,
                Some((_, Role::Link)) if next == ')' && self.side == Side::Before && is_in_list => {
                    return false
                }
                Some((_, Role::Link)) => {}
                None if next == ' ' || next.is_ascii_digit() => {}
                None if next.is_ascii_alphabetic() && self.side == Side::Before => {
                    let length = self
                        .rest
                        .iter()
                        .take_while(|it| it.is_ascii_alphabetic())
                        .count();
                    other_words += usize::from(!is_in_list);
                    if other_words > MOST_OTHER_WORDS || self.rest[..length] == ['t', 'u', 'b'] {
                        return false;
                    }
                    self.skip(length - 1);
                }
                None if is_in_list && makes_terms(next) => {}
                None => return false,
            }
            self.skip(word.map_or(1, |it| it.0));
        }
        true
    }

    /// Whether a cue comes before the sentence ends, whatever stands between. A heading or a
    /// relative also speaks of the lines below it.
    fn meets_a_cue(&mut self) -> bool {
        let (is_before, mut is_own_line) = (self.side == Side::Before, true);
        while let Some(next) = self.rest.first() {
            let word = self.next_word();
            match (word.map(|it| it.1), self.rest) {
                (Some(Role::Cue(Remark::Suspected, _)), _) if is_before => {}
                (Some(Role::Cue(Remark::Suspected, _)), _) => return false,
                (Some(Role::Cue(Remark::Denied | Remark::RuledOut, _)), _) if !is_own_line => {}
                (Some(Role::Cue(..)), _) => return true,
                (Some(Role::Relative), _) if is_before => return true,
                (Some(Role::Open), _) | (_, ['\n', ..]) if !is_before => return false,
                (_, ['.', '0'..='9', ..]) => {}
                (_, ['。' | '.', ..]) => return false,
                _ => is_own_line &= *next != '\n',
            }
            let letters = self.rest.iter().take_while(|it| it.is_ascii_alphabetic());
            self.skip(word.map_or(letters.count().max(1), |it| it.0));
        }
        false
    }
}

/// The text on each side of a name, from the name outward.
fn sides(text: &str, name: Range<usize>) -> [(Side, Vec<char>); 2] {
    let from = name.start.saturating_sub(REACH);
    let mut before = Vec::from_iter(text.chars().take(name.start).skip(from).map(plain));
    before.reverse();
    let after = Vec::from_iter(text.chars().skip(name.end).take(REACH).map(plain));
    [(Side::Before, before), (Side::After, after)]
}

/// What one side says. A line that holds nothing but cues speaks of the line beside it.
fn remarks_of(side: Side, outward: &[char]) -> Remarks {
    let mut walk = Walk::new(side, outward);
    if walk.run() && !walk.rest.is_empty() {
        let own = walk.remarks;
        walk.skip(1);
        let is_relative =
            side == Side::After && walk.next_word().is_some_and(|it| it.1 == Role::Relative);
        if is_relative || !walk.run() {
            return own;
        }
    }
    walk.remarks
}

/// What a text says of the name at this place, counted in code points.
pub fn remarks(text: &str, name: Range<usize>) -> Remarks {
    let mut own = Vec::from_iter(text.chars().take(name.end).skip(name.start).map(plain));
    own.reverse();
    let last_word = Walk::new(Side::Before, &own).next_word();
    // An item that ends in あり is affirmed, whatever is said of the rest of its list.
    let is_settled = |rest: &[char]| {
        let next_word = Walk::new(Side::After, rest).next_word();
        matches!(
            (last_word, next_word),
            (Some((_, Role::Open)), Some((_, Role::List)))
        )
    };
    let [before, after] = sides(text, name).map(|(side, rest)| match side {
        Side::After if is_settled(&rest) => Remarks::default(),
        _ => remarks_of(side, &rest),
    });
    before.and(after).settled()
}

/// Whether a cue may speak of the name, be it near enough for a remark or not.
pub fn is_in_doubt(text: &str, name: Range<usize>) -> bool {
    (sides(text, name).iter()).any(|(side, rest)| Walk::new(*side, rest).meets_a_cue())
}

#[cfg(test)]
mod tests {
    use super::*;
    use Remark::{Denied, Family, Past, Prevention, Suspected};

    fn flags(text: &str, name: Range<usize>) -> Vec<Remark> {
        let found = remarks(text, name);
        let all = [Denied, Past, Family, Prevention].into_iter();
        all.filter(|&it| found.has(it)).collect()
    }

    /// The name stands in square brackets.
    fn asked<T>(note: &str, ask: fn(&str, Range<usize>) -> T) -> T {
        let [start, end] = ['[', ']'].map(|it| note.chars().position(|c| c == it).unwrap());
        ask(&note.replace(['[', ']'], ""), start..end - 1)
    }

    #[test]
    fn a_cue_reaches_its_name_over_links_and_lists() {
        for (note, expected) in [
            ("[糖尿病]　なし", &[Denied][..]),
            ("[糖尿病]\nなし", &[Denied]),
            ("[糖尿病]（－）", &[Denied]),
            ("[発熱]-、咳+", &[Denied]),
            ("[糖尿病]-網膜症", &[]),
            ("[HBs抗原陽性]なし", &[Denied]),
            ("[胸水]や気胸は認めません。", &[Denied]),
            ("[肺炎]を疑う所見はない", &[Denied]),
            ("[喘息]の既往なし", &[Denied, Past]),
            ("[胃癌]の既往あり", &[Past]),
            ("既往歴：高血圧、[糖尿病]", &[Past]),
            ("5年前に[脳梗塞]", &[Past]),
            ("父　[胃癌]", &[Family]),
            ("父[胃癌]", &[Family]),
            ("[胃癌]（祖母）", &[Family]),
            ("家族歴\n[胃癌]", &[Family]),
            ("母が60歳で[乳癌]", &[Family]),
            ("[血栓症]予防", &[Prevention]),
            ("No [fever]", &[Denied]),
            ("denies severe chest pain, cough or [fever]", &[Denied]),
            ("h/o [asthma]", &[Past]),
            ("family history of [stroke]", &[Family]),
        ] {
            assert_eq!(asked(note, flags), expected, "{note}");
        }
    }

    #[test]
    fn a_cue_for_something_else_says_nothing_of_the_name() {
        for note in [
            "[糖尿病]",
            "[糖尿病]あり、高血圧なし",
            "[糖尿病あり]、高血圧なし",
            "[糖尿病] 高血圧なし",
            "[糖尿病]の悪化なし",
            "[糖尿病]。発熱なし",
            "[糖尿病]\n高血圧なし",
            "[糖尿病] 父 胃癌",
            "[糖尿病]\n父\n胃癌",
            "発熱なし、[肺炎]",
            "胃癌（父）、[肺炎]",
            "[肺炎]は否定できない",
            "[胆石]、無症候性",
            "3年前から[糖尿病]",
            "母と来院し[肺炎]と診断",
            "酵母[感染症]",
            "no cough but [fever]",
            "no cough. [Fever]",
            "piano [fever]",
        ] {
            assert_eq!(asked(note, flags), [], "{note}");
        }
    }

    #[test]
    fn a_suspicion_is_of_its_own_item() {
        assert!(asked("[肺炎]は否定できない", remarks).has(Suspected));
        assert!(asked("[胃炎]、肺炎の疑い", remarks).is_empty());
    }

    #[test]
    fn a_cue_further_off_in_the_sentence_is_a_doubt() {
        for (note, expected) in [
            ("父　胃癌　[糖尿病]", true),
            ("母は若い頃から[喘息]", true),
            ("家族歴\n胃癌\n[糖尿病]", true),
            ("[糖尿病]　高血圧　なし", true),
            ("[糖尿病]と言われたことはない", true),
            ("[発熱]は37.5度以上のものはなし", true),
            ("no sign on the chest film of any [pneumonia]", true),
            ("[糖尿病]あり、高血圧なし", false),
            ("[糖尿病](+) 高血圧(-)", false),
            ("[糖尿病]。発熱なし", false),
            ("[糖尿病]\n高血圧なし", false),
            ("[糖尿病] 父 胃癌", false),
            ("発熱なし、[肺炎]", false),
            ("父は胃癌。本人は[肺炎]", false),
            ("no cough\n[fever]", false),
            ("nose and piano [fever]", false),
        ] {
            assert_eq!(asked(note, is_in_doubt), expected, "{note}");
        }
    }

    #[test]
    fn a_long_run_of_kanji_is_walked_to_its_end() {
        for run in ["癌", "無", "父母"].map(|it| it.repeat(REACH / 4)) {
            let note = format!("{run}[糖尿病]、{run}癌なし");
            assert_eq!(asked(&note, flags), [Denied], "{note}");
            assert!(asked(&note, is_in_doubt), "{note}");
        }
    }

    #[test]
    fn any_text_and_place_give_a_remark_only_by_a_cue() {
        let mut random = fastrand::Rng::with_seed(1);
        let parts = [
            "父", "なし", "既往", "(", ")", "、", "\n", " ", "no", "癌", "の", "3",
        ];
        let mut flagged = 0;
        for _ in 0..1_000 {
            let text = String::from_iter((0..8).map(|_| parts[random.usize(..parts.len())]));
            let start = random.usize(..14);
            let name = start..start + random.usize(..4);
            let found = flags(&text, name.clone());
            let has_cue = parts[..3].iter().any(|it| text.contains(it)) || text.contains("no");
            assert!(has_cue || !is_in_doubt(&text, name), "{text}");
            assert!(has_cue || found.is_empty(), "{text}");
            flagged += found.len();
        }
        assert!(flagged > 100);
    }
}
