//! How words outside the dictionary are spelled: by a character bigram.

use super::counts::{Bigram, Counts};
use super::dictionary::Kind;
use super::trie::Unit;

/// Follows the last unit of a word. The first follows [`start`].
pub const END: Unit = 0;
/// About how many characters of each [`Kind`] there are.
const REPERTOIRES: [f32; 6] = [10.0, 60.0, 90.0, 6_500.0, 85.0, 40.0];
/// The share of a kind that is spread evenly over its characters.
const EVEN_SHARE: f32 = 0.2;
/// The chance that a word ends, where nothing is known of its last character.
const USUAL_END: f32 = 0.3;
/// A character seen fewer times than this says little of the next, and its kind's shares are used
/// more.
const BIGRAM_DOUBT: f32 = 30.0;

pub fn start(kind: Kind) -> Unit {
    kind.word() as Unit
}

pub struct Spelling {
    bigram: Bigram,
    /// Each unit's probability within its kind.
    shares: Vec<f32>,
}

impl Spelling {
    pub fn new(counts: &Counts) -> Self {
        let mut shares = vec![0.0; 1 << Unit::BITS];
        let mut totals = [1.0; Kind::ALL.len()];
        for ((_, second), count) in counts.iter().filter(|(pair, _)| pair.1 != u32::from(END)) {
            shares[second as usize] += count as f32;
            totals[Kind::of(second as Unit) as usize] += count as f32;
        }
        for (unit, share) in (0..=Unit::MAX).zip(&mut shares) {
            let kind = Kind::of(unit) as usize;
            *share = (1.0 - EVEN_SHARE) * *share / totals[kind] + EVEN_SHARE / REPERTOIRES[kind];
        }
        Self {
            bigram: Bigram::new(counts, shares.len(), BIGRAM_DOUBT),
            shares,
        }
    }

    /// The probability that an unknown word of the unit's kind begins with it.
    #[inline]
    pub fn first(&self, unit: Unit) -> f32 {
        match Kind::of(unit) {
            // A number has its own syntax, which also prices its first digit.
            Kind::Number => 1.0,
            Kind::Sign => self.shares[usize::from(unit)],
            kind => self.bigram.probability(
                (start(kind).into(), unit.into()),
                self.shares[usize::from(unit)],
            ),
        }
    }

    /// The probability that the word goes on with a unit, if it can.
    #[inline]
    pub fn next(&self, last: Unit, unit: Unit) -> Option<f32> {
        let alone = (1.0 - USUAL_END) * self.shares[usize::from(unit)];
        let goes_on = Kind::of(last) == Kind::of(unit) && Kind::of(unit) != Kind::Sign;
        goes_on.then(|| self.bigram.probability((last.into(), unit.into()), alone))
    }

    /// The probability that a word of this kind ends after a unit.
    #[inline]
    pub fn end(&self, kind: Kind, last: Unit) -> f32 {
        match kind {
            Kind::Sign => 1.0,
            _ => self
                .bigram
                .probability((last.into(), END.into()), USUAL_END),
        }
    }
}
