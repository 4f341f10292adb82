//! The grammar of one known text, which aligns that text with its ink.

use crate::search::{Beam, Grammar};
use crate::segment::{Lengths, LONGEST_COUNTED};

/// With one text to follow, a narrow beam can afford a wide margin.
pub const ALIGNMENT: Beam = Beam {
    width: 8,
    margin: 40.0,
    per_state: 1,
};

pub struct Dictated<'a>(pub &'a [char]);

impl Grammar for Dictated<'_> {
    /// How many characters have been written.
    type State = usize;
    const NEVER_GAINS: bool = true;

    fn start(&self) -> usize {
        0
    }

    fn lengths(&self, written: usize) -> Lengths {
        1 << (self.0.len() - written).min(LONGEST_COUNTED)
    }

    fn follow(&self, written: usize, _: &[(char, f32)], mut visit: impl FnMut(char, usize, f32)) {
        if let Some(&next) = self.0.get(written) {
            visit(next, written + 1, 0.0);
        }
    }

    fn finish(&self, written: usize) -> Option<f32> {
        (written == self.0.len()).then_some(0.0)
    }
}
