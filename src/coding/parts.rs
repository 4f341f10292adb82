//! The parts that a name is compared by: its characters, their pairs, and its last character.

use super::spelling::{is_kana, is_kanji, BREAK};

/// A kanji or a kana, or else a whole Latin word or number.
type Unit = u32;

/// Stands beside a unit that is a part by itself.
const ALONE: Unit = 0;
/// Stands after the last unit, which is the head of a Japanese compound.
const END: Unit = 1;

/// A pair or a head repeats what its characters have said. Kana count only in pairs, so that a long foreign
/// word weighs about as much as a short one in kanji.
const PAIR_WEIGHT: f32 = 0.5;

/// One or two units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Piece(Unit, Unit);

impl Piece {
    /// What it counts for, before its rarity is known.
    pub fn weight(self) -> f32 {
        match self {
            Self(_, ALONE) => 1.0,
            _ => PAIR_WEIGHT,
        }
    }

    pub fn is_kana(self) -> bool {
        [self.0, self.1]
            .into_iter()
            .all(|unit| char::from_u32(unit).is_some_and(is_kana))
    }

    pub fn is_alone(self) -> bool {
        self.1 == ALONE
    }
}

/// The distinct parts of a plain text.
pub(super) fn of(text: &[char]) -> Vec<Piece> {
    let is_word = |c: &char| !is_kana(*c) && !is_kanji(*c) && *c != BREAK;
    let joins =
        |a: &char, b: &char| is_word(a) && is_word(b) && a.is_alphabetic() == b.is_alphabetic();
    let mut parts = Vec::with_capacity(2 * text.len());
    let (mut before, mut last) = (None, None);
    for run in text.chunk_by(joins) {
        let unit = match run {
            [character] => *character as Unit,
            // Past the last code point, so that a word is never taken for a character.
            word => crc32fast::hash(String::from_iter(word).as_bytes()) | 1 << 31,
        };
        if run != [BREAK] {
            parts.extend((!is_kana(run[0])).then_some(Piece(unit, ALONE)));
            parts.extend(before.map(|before| Piece(before, unit)));
            last = is_kanji(run[0]).then_some(unit);
        }
        before = (run != [BREAK]).then_some(unit);
    }
    parts.extend(last.map(|unit| Piece(unit, END)));
    parts.sort_unstable();
    parts.dedup();
    parts
}
