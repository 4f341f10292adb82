//! One word of an image, as it is answered.

use crate::coding::caveats::add_flags;
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Narrowing, Verdict};
use serde::Serialize;

/// The printer's sign for a character that is not at hand.
const UNREAD: &str = "〓";

/// Where a word stands, and whether a line runs through it.
#[derive(Clone, Copy)]
pub struct Place {
    pub r#box: [u32; 4],
    pub line: usize,
    pub is_struck: bool,
}

/// A word or, where the lexicon has them as one entry, several.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Word {
    /// Left, top, width and height, in the image's pixels.
    pub r#box: [u32; 4],
    /// Counted from 0.
    pub line: usize,
    /// Whether the first candidate may be taken without asking.
    pub verdict: Verdict,
    /// Best first. Their characters have no strokes.
    pub candidates: Vec<Candidate>,
    /// Present when a problem was given or inferred.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub narrowing: Option<Narrowing>,
}

impl Word {
    /// Whether a line runs through it. Its candidates then have [`Flag::StruckOut`].
    pub fn is_struck_out(&self) -> bool {
        (self.candidates.iter()).any(|it| it.flags.contains(&Flag::StruckOut))
    }
}

/// A word before it is judged.
pub struct FoundWord {
    pub place: Place,
    pub finding: Finding,
}

impl FoundWord {
    pub(super) fn new(place: Place, finding: Finding) -> Self {
        let mut word = Self { place, finding };
        if place.is_struck {
            if word.finding.candidates.is_empty() {
                word.finding
                    .candidates
                    .push(Candidate::free(UNREAD.into(), 0.0));
                word.finding.is_foreign = true;
            }
            word.flag(Flag::StruckOut);
        }
        word
    }

    /// A word that a person gave, and that so has no box.
    pub fn typed(line: usize, is_struck: bool, finding: Finding) -> Self {
        let place = Place {
            r#box: [0; 4],
            line,
            is_struck,
        };
        Self { place, finding }
    }

    /// Says this of whatever the word may be.
    pub fn flag(&mut self, flag: Flag) {
        for candidate in &mut self.finding.candidates {
            let mentions = candidate.diagnoses.iter_mut().map(|it| &mut it.flags);
            mentions
                .chain([&mut candidate.flags])
                .for_each(|it| add_flags(it, [flag]));
        }
        self.finding.vetoes.push(Veto::Context);
    }

    pub fn judged(self, top: usize) -> Word {
        let (Place { r#box, line, .. }, it) = (self.place, self.finding.judged(top));
        Word {
            r#box,
            line,
            verdict: it.verdict,
            candidates: it.candidates,
            narrowing: it.narrowing,
        }
    }
}
