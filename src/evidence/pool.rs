//! The line network's say in what a candidate is, beside the character network's.
//!
//! The two err in different places, so their probabilities are multiplied. Each counts for more where
//! it has seen more: the character network in Japanese, and the line network in Western writing.

use crate::classify::line::{LineNetwork, OTHER};
use crate::probability::log_sum;
use crate::script::Script;
use crate::segment::Glimpse;

/// The line network has seen little real writing, so it rules nothing out by more than this.
const LEAST_PROBABILITY: f32 = 1e-3;
/// The weight of its log probability, and what is added to that within Western writing: against
/// a Japanese character, such as 例 that it takes for 534, and for or against ASCII.
const WEIGHT: f32 = 0.5;
const WESTERN_WEIGHTS: [f32; 2] = [0.68, 0.9];
/// The share of its say that the character network loses for a letter within a word. It has never seen one joined.
const JOINED: f32 = 0.9;
/// It takes the parts of a quick kanji for letters or digits, above all beside real ones. So outside
/// a Latin word, ink of many strokes pays no more than this for being a kanji.
const AGAINST_A_KANJI: f32 = -4.0;

#[derive(Clone)]
pub struct Pool {
    /// What the candidate's own ink counts for if it is a letter, from 0 to 1.
    trust: f32,
    /// What a letter gets back of the cost of not looking whole.
    refund: f32,
    /// What is added for each character that the line network may see.
    named: Vec<(char, f32)>,
    /// The same for a kanji, for any other ASCII character, and for the rest.
    others: [f32; 3],
    /// The log of the sum of the products. It is about zero where both networks see the same one character.
    pub agreement: f32,
}

/// The line network's weighted log probability of something that it gives this probability.
fn weighted(
    probability: f32,
    is_ascii: bool,
    Glimpse {
        naming, western, ..
    }: &Glimpse,
) -> f32 {
    // A wrong count of characters is two errors, and a wrong name only one.
    let near = naming.once() + naming.nothing + LEAST_PROBABILITY;
    let weight = WEIGHT + WESTERN_WEIGHTS[usize::from(is_ascii)] * western;
    weight * (probability + LEAST_PROBABILITY * near).ln()
}

/// The most that a run of ink can score with the line network as a character.
pub fn at_best(glimpse: &Glimpse) -> f32 {
    weighted(glimpse.naming.once(), false, glimpse)
}

/// What it scores as no character at all.
pub fn as_nothing(glimpse: &Glimpse) -> f32 {
    weighted(glimpse.naming.nothing, true, glimpse)
}

impl Pool {
    /// `whole` is what the candidate pays for not looking whole, in the unit of a shape's log probability.
    pub fn new(
        glimpse: &Glimpse,
        (whole, has_many_strokes): (f32, bool),
        network: &LineNetwork,
    ) -> Self {
        let classes = &glimpse.naming.classes;
        let least = LEAST_PROBABILITY * glimpse.naming.once();
        let named = classes
            .iter()
            .filter(|it| it.1 > least)
            .filter_map(|&(class, probability)| {
                let character = network.character_of(class)?;
                Some((
                    character,
                    weighted(probability, character.is_ascii(), glimpse),
                ))
            });
        let kanji = classes
            .iter()
            .find(|it| it.0 == OTHER)
            .map_or(0.0, |it| it.1);
        let distrust = JOINED * glimpse.latin;
        let [mut as_kanji, ascii, rest] =
            [(kanji, false), (0.0, true), (0.0, false)].map(|it| weighted(it.0, it.1, glimpse));
        if has_many_strokes && glimpse.latin < 0.5 {
            as_kanji = as_kanji.max(AGAINST_A_KANJI);
        }
        Self {
            trust: 1.0 - distrust,
            refund: -distrust * whole,
            named: named.collect(),
            others: [as_kanji, ascii, rest],
            agreement: 0.0,
        }
    }

    /// Makes the pooled probabilities add up to one. `shapes` has the character network's log
    /// probability of each character that either network may see.
    pub fn normalise(&mut self, shapes: &[(char, f32)]) {
        self.agreement += log_sum(shapes.iter().map(|it| self.pooled(it.0, it.1)));
    }

    pub fn characters(&self) -> impl Iterator<Item = char> + '_ {
        self.named.iter().map(|it| it.0)
    }

    /// What the candidate's own ink counts for if it is this character.
    pub fn trust(&self, character: char) -> f32 {
        if character.is_ascii_alphabetic() {
            self.trust
        } else {
            1.0
        }
    }

    #[inline(always)]
    pub fn of_kanji(&self, shape: f32) -> f32 {
        shape + self.others[0] - self.agreement
    }

    /// A character's log probability, from the character network's own.
    pub fn pooled(&self, character: char, shape: f32) -> f32 {
        if Script::of(character) == Script::Kanji {
            return self.of_kanji(shape);
        }
        let named = self.named.iter().find(|it| it.0 == character);
        let added = named.map_or(
            self.others[if character.is_ascii() { 1 } else { 2 }],
            |it| it.1,
        );
        let refund = f32::from(character.is_ascii_alphabetic()) * self.refund;
        self.trust(character) * shape + refund + added - self.agreement
    }

    /// All that its scores depend on.
    pub fn numbers(&self) -> impl Iterator<Item = f32> + '_ {
        let named = self
            .named
            .iter()
            .flat_map(|it| [u32::from(it.0) as f32, it.1]);
        [self.trust, self.agreement]
            .into_iter()
            .chain(self.others)
            .chain(named)
    }
}
