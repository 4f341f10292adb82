//! A character's size and place in its line, and how far writers stray from them.

use crate::script::SCRIPTS;
use serde::{Deserialize, Serialize};

/// Log width, log height, widest inner gap along and across the line, and the centre's distance
/// below the line's, all in characters.
pub type Measures = [f32; 5];

/// How widely each measure scatters about its mean.
#[derive(Clone, Serialize, Deserialize)]
pub struct Spreads {
    /// Reciprocal deviations, by script.
    pub single: [Measures; SCRIPTS],
    /// Reciprocal deviations of the space between two characters, and of the steps in place and size.
    pub pair: [f32; 3],
    /// The usual space between characters.
    pub space: f32,
}

impl Spreads {
    pub fn numbers(&self) -> impl Iterator<Item = &f32> {
        self.single
            .as_flattened()
            .iter()
            .chain(&self.pair)
            .chain([&self.space])
    }
}
