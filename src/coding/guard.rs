//! What no likeness may bridge: an opposite, a negation or another number.

use super::index::Category;
use super::spelling::{loosened, with_usual_parts, BREAK, KANJI_NUMERALS};
use crate::numbers::Quantified;
use crate::opposites;
use std::ops::RangeInclusive;

/// Before a word, these make it its opposite, as in 非小細胞癌, 不完全 and 無尿. Each comes with the
/// characters that it takes to tell the word: 不全 is no opposite of 全身.
const NEGATIONS: [(char, usize); 4] = [('非', 2), ('不', 2), ('未', 2), ('無', 1)];
/// In their plain spelling, where 性 is a break.
const MALIGNANT: [&[char]; 3] = [&['癌'], &['悪', BREAK], &['肉', '腫']];
const BENIGN: &[char] = &['良', BREAK];
/// A name need not say what its ICD-10 block does: 神経鞘腫 is benign.
const MALIGNANT_TUMOURS: RangeInclusive<&Category> = b"C00"..=b"C97";
const BENIGN_TUMOURS: RangeInclusive<&Category> = b"D10"..=b"D36";

/// A text, made ready to be held against others.
pub(super) struct Sense {
    pub loose: Vec<char>,
    plain: String,
    is_malignant: bool,
    is_benign: bool,
    quantities: Vec<String>,
}

impl Sense {
    pub fn of(text: &str) -> Self {
        let loose = loosened(text);
        let quantities = Quantified::of(loose.iter().copied()).quantities;
        let plain = with_usual_parts(&loose);
        let has = |word: &[char]| plain.windows(word.len()).any(|it| it == word);
        let (malignant, benign) = (MALIGNANT.into_iter().any(has), has(BENIGN));
        Self {
            loose,
            plain: String::from_iter(plain),
            is_malignant: malignant && !benign,
            is_benign: benign && !malignant,
            quantities,
        }
    }

    /// Whether a name says the opposite of this text, or has another number. A dose or a factor
    /// must have all its numbers, while a disease may be coded by a name that has none.
    pub fn is_crossed_by(&self, name: &Self, is_drug: bool, category: Option<Category>) -> bool {
        let lacks_a_number = |a: &Self, b: &Self| a.quantities.iter().any(|it| !b.has_quantity(it));
        let needs_all = is_drug || self.names_a_factor();
        let crosses_number = !self.quantities.is_empty()
            && (lacks_a_number(name, self) || (needs_all && lacks_a_number(self, name)));
        let is_coded =
            |range: RangeInclusive<&Category>| category.is_some_and(|it| range.contains(&&it));
        crosses_number
            || (self.names_a_factor() && !name.names_a_factor())
            || (self.is_malignant && is_coded(BENIGN_TUMOURS))
            || (self.is_benign && is_coded(MALIGNANT_TUMOURS))
            || self.has_opposite_in(name)
            || self.has_other_mark(name)
            || [(self, name), (name, self)]
                .iter()
                .any(|(a, b)| a.negates(b) || (a.is_malignant && b.is_benign))
    }

    /// A number without a unit is the same as that number with any.
    fn has_quantity(&self, other: &str) -> bool {
        let bare = |quantity: &str| {
            quantity
                .trim_end_matches(|c: char| !c.is_ascii_digit())
                .replace(',', "")
        };
        let is_bare = |quantity: &str| quantity.ends_with(|c: char| c.is_ascii_digit());
        let unit = |quantity: &str| {
            quantity
                .trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c))
                .to_owned()
        };
        (self.quantities.iter()).any(|own| {
            bare(own) == bare(other) && (is_bare(own) || is_bare(other) || unit(own) == unit(other))
        })
    }

    /// Each has a character that the other lacks and that is the opposite of the other's; or both
    /// have both, each before the other's word, as in 上下 of 上肢下部 and 下肢上部.
    fn has_opposite_in(&self, name: &Self) -> bool {
        let count =
            |text: &Self, character| text.loose.iter().filter(|&&it| it == character).count();
        let has = |text: &Self, pair: [char; 2]| text.loose.windows(2).any(|it| it == pair);
        let in_characters = self.loose.iter().enumerate().any(|(at, &own)| {
            opposites::of_character(own).any(|other| {
                let is_exchanged =
                    count(self, own) > count(name, own) && count(name, other) > count(self, other);
                let next = self.loose.get(at + 1).copied().filter(|&it| it != BREAK);
                is_exchanged
                    || next.is_some_and(|next| {
                        has(name, [other, next])
                            && !has(name, [own, next])
                            && !has(self, [other, next])
                    })
            })
        });
        let in_words = (0..self.loose.len())
            .filter(|&at| self.loose[at].is_ascii())
            .any(|at| {
                opposites::of_beginning(&self.loose[at..])
                    .any(|(_, other)| name.plain.contains(other) && !self.plain.contains(other))
            });
        in_characters || in_words
    }

    /// Another letter, as in B型肝炎 and C型肝炎, or another numeral within a word, as in 一酸化炭素.
    fn has_other_mark(&self, name: &Self) -> bool {
        let letters = |text: &Self| {
            let is_letter = |c: &char| c.is_ascii_lowercase() || matches!(c, 'α'..='ω');
            let words = text.loose.split(move |c| !is_letter(c));
            Vec::from_iter(words.filter(|word| word.len() == 1).map(|word| word[0]))
        };
        let numerals = |text: &Self| {
            Vec::from_iter(KANJI_NUMERALS.chars().filter(|it| text.loose.contains(it)))
        };
        let marks = [
            (letters(self), letters(name)),
            (numerals(self), numerals(name)),
        ];
        marks.iter().any(|(own, other)| {
            own.iter().any(|it| !other.contains(it)) && other.iter().any(|it| !own.contains(it))
        })
    }

    /// Whether it negates a word that the other has without a negation.
    fn negates(&self, other: &Self) -> bool {
        let has = |part: &[char]| other.loose.windows(part.len()).any(|it| it == part);
        (0..self.loose.len()).any(|at| {
            let negation = NEGATIONS.iter().find(|it| it.0 == self.loose[at]);
            let word = negation.and_then(|it| self.loose.get(at + 1..=at + it.1));
            word.is_some_and(|word| {
                has(word) && !NEGATIONS.iter().any(|it| has(&[&[it.0], word].concat()))
            })
        })
    }

    fn names_a_factor(&self) -> bool {
        (self.loose.windows(2)).any(|it| it[0].is_ascii_digit() && it[1] == '因')
    }
}
