//! Typed text as evidence, so that a grammar for ink parses it too.

use super::Witness;
use crate::fold::normalized;
use crate::script::hiragana;
use crate::search::{Evidence, Reading};
use crate::segment::{Edge, Lattice};
use karute_ink_meaning::fold::usual;

/// The log probability of a letter in the other case, or of the other kind of kana.
const OTHER_FORM: f32 = -1.0;

pub struct Typed {
    lattice: Lattice,
    /// Each with whether a space stands before it.
    characters: Vec<([(char, f32); 1], bool)>,
}

impl Typed {
    pub fn new(text: &str) -> Self {
        let (mut characters, mut is_spaced) = (Vec::new(), false);
        for character in normalized(text) {
            if !character.is_whitespace() {
                characters.push(([(usual(character), 0.0)], is_spaced));
            }
            is_spaced = character.is_whitespace();
        }
        Self::of(characters)
    }

    /// With an edge for each character, just as it is.
    pub fn exactly(text: &[char]) -> Self {
        Self::of(text.iter().map(|&it| ([(it, 0.0)], false)).collect())
    }

    fn of(characters: Vec<([(char, f32); 1], bool)>) -> Self {
        let edge = |from| Edge {
            from,
            to: from + 1,
            skip: None,
        };
        Self {
            lattice: Lattice::new(
                characters.len() + 1,
                (0..characters.len()).map(edge).collect(),
            ),
            characters,
        }
    }
}

impl Evidence for Typed {
    fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        &self.characters[edge].0
    }

    fn ceiling(&self, Reading { edge, character }: Reading) -> f32 {
        match self.likely(edge)[0].0 {
            own if own == character => 0.0,
            own if hiragana(own).eq_ignore_ascii_case(&hiragana(character)) => OTHER_FORM,
            _ => f32::NEG_INFINITY,
        }
    }

    fn score(&self, _: Option<Reading>, reading: Reading) -> f32 {
        self.ceiling(reading)
    }

    fn gap(&self, _: usize, after: usize) -> f32 {
        match self.characters[after].1 {
            true => f32::INFINITY,
            false => f32::NEG_INFINITY,
        }
    }
}

impl Witness for Typed {
    fn shape(&self, reading: Reading) -> f32 {
        self.ceiling(reading)
    }

    fn best_shape(&self, _: usize) -> f32 {
        0.0
    }
}
