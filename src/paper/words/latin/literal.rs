//! Reads the frames of a word letter by letter, with no lexicon.

use super::letters::{Frame, Letters};
use crate::lexicon::context::pairs::Pairs;
use crate::read::answer;
use crate::read::proposal::Proposal;
use crate::read::rank::Reader;
use crate::read::setting;
use crate::search::{search, Beam, Evidence, Grammar};
use crate::verdict::{Finding, Veto};

const LITERAL_WIDTH: usize = 24;

/// Any characters. Within a word, a change between cases or to digits is rare.
struct Spelling;

#[derive(Clone, Copy, PartialEq)]
enum Last {
    Other,
    Small,
    Initial,
    Capital,
    Digit,
}

impl Grammar for Spelling {
    type State = Last;

    fn start(&self) -> Last {
        Last::Other
    }

    fn follow(
        &self,
        last: Last,
        _: usize,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, Last, f32),
    ) {
        for &(character, _) in likely {
            let (next, score) = match (last, character) {
                (Last::Capital | Last::Digit, 'a'..='z') => (Last::Small, -1.0),
                (_, 'a'..='z') => (Last::Small, 0.0),
                (Last::Other, 'A'..='Z') => (Last::Initial, 0.0),
                (Last::Initial | Last::Capital, 'A'..='Z') => (Last::Capital, 0.0),
                (_, 'A'..='Z') => (Last::Initial, -1.5),
                (Last::Small | Last::Capital, '0'..='9') => (Last::Digit, -1.5),
                (_, '0'..='9') => (Last::Digit, 0.0),
                _ => (Last::Other, 0.0),
            };
            visit(character, next, score);
        }
    }

    fn finish(&self, _: Last) -> Option<f32> {
        Some(0.0)
    }
}

/// Different literal readings, best first.
pub fn spellings(letters: &Letters, top: usize) -> Vec<Proposal> {
    let width = LITERAL_WIDTH.max(4 * top);
    Proposal::distinct(&search(
        letters,
        &Spelling,
        &[Beam::new(width, 12.0, width)],
    ))
}

pub fn read(frames: &[Frame], top: usize) -> Finding {
    let letters = Letters::new(frames);
    let proposals = spellings(&letters, top);
    let confident = proposals
        .iter()
        .zip(Reader::LatinPlain.confidences(&letters, &proposals));
    let candidate = |(it, confidence): (&Proposal, f32)| {
        answer::free(setting::characters(&letters, &it.readings), confidence)
    };
    Finding::of(confident.take(top).map(candidate).collect()).vetoed(Veto::Unchecked)
}

/// Adds the pairs of the best literal reading.
pub fn add_pairs(pairs: &mut Pairs, frames: &[Frame]) {
    let letters = Letters::new(frames);
    if let Some(best) = spellings(&letters, 1).first() {
        let rated = best
            .readings
            .iter()
            .map(|&it| (it.character, letters.ceiling(it).exp()));
        pairs.add(rated);
    }
}
