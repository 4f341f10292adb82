//! The network's frames as evidence for the search.
//!
//! A node lies between each two frames. An edge of a few frames is read as a character by summing
//! its CTC alignments, and an edge of one frame can be passed over as blank.

use crate::evidence::Witness;
use crate::search::{Evidence, Reading};
use crate::segment::{Edge, Lattice};
use crate::sorted::keep_best;
use unicode_normalization::UnicodeNormalization;

const LONGEST_EDGE: usize = 3;
/// The network has seen no real writing, so nothing is ruled out by more than this.
const LEAST_PROBABILITY: f32 = 1e-5;
/// CTC parts a doubled letter with a blank; this is the score of one without.
const UNPARTED: f32 = -9.0;
const MOST_LIKELY: usize = 4;
const LIKELY_DEPTH: f32 = 7.0;
// Against a lexicon, the weights of a letter in the other case, of punctuation that the entry
// lacks, and of punctuation that the writer left out.
const OTHER_CASE: f32 = 0.7;
const EXTRA_PUNCTUATION: f32 = 0.3;
const OMITTED_PUNCTUATION: f32 = 0.1;
// The same for a misspelt letter. An omitted one also gains the letter's allowance, and an extra one loses it.
const EXTRA_LETTER: f32 = 0.01;
const OMITTED_LETTER: f32 = 1e-4;

/// A probability for each ASCII character, and at 0 for the blank.
pub type Frame = [f32; 128];

/// From log probabilities by class. Spaces are blanks, since entries are matched without them.
pub fn frame(alphabet: &[u8], classes: &[f32]) -> Frame {
    let mut frame = [LEAST_PROBABILITY; 128];
    for (&character, score) in [0].iter().chain(alphabet).zip(classes) {
        frame[if character == b' ' {
            0
        } else {
            usize::from(character)
        }] += score.exp();
    }
    frame
}

/// Forgives the case and the punctuation, in which writers do not follow a list.
pub fn forgiving(frame: &Frame) -> Frame {
    std::array::from_fn(|at| {
        let more = match at as u8 {
            0 => {
                let marks = b".,:()'-".iter().map(|&c| frame[usize::from(c)]);
                EXTRA_PUNCTUATION * marks.sum::<f32>() + EXTRA_LETTER * (1.0 - frame[0]).max(0.0)
            }
            c if c.is_ascii_alphabetic() => {
                OTHER_CASE * frame[at ^ 0x20] + OMITTED_LETTER * frame[0]
            }
            c if c.is_ascii_punctuation() && !b"+/%&<>=".contains(&c) => {
                OMITTED_PUNCTUATION * frame[0]
            }
            _ => 0.0,
        };
        frame[at] + more
    })
}

pub struct Letters {
    lattice: Lattice,
    scores: Vec<[f32; 128]>,
    likely: Vec<Vec<(char, f32)>>,
    allowance: f32,
}

impl Letters {
    pub fn new(frames: &[Frame]) -> Self {
        let (mut edges, mut scores, mut likely) = (Vec::new(), Vec::new(), Vec::new());
        for to in 1..=frames.len() {
            // Going backward, the alignments so far that are before, within and past the character.
            let (mut before, mut within, mut past) = (1.0, [0.0f32; 128], [0.0f32; 128]);
            for (from, frame) in frames[..to].iter().enumerate().rev().take(LONGEST_EDGE) {
                past = std::array::from_fn(|c| (past[c] + within[c]) * frame[0]);
                within = std::array::from_fn(|c| (within[c] + before) * frame[c]);
                before *= frame[0];
                let edge: [f32; 128] = std::array::from_fn(|c| (within[c] + past[c]).ln());
                let mut best: Vec<_> = ('!'..='~').map(|c| (c, edge[c as usize])).collect();
                best.retain(|pair| pair.1 > -LIKELY_DEPTH);
                keep_best(&mut best, MOST_LIKELY, |pair| pair.1);
                edges.push(Edge {
                    from,
                    to,
                    skip: (to == from + 1).then(|| frame[0].ln()),
                });
                scores.push(edge);
                likely.push(best);
            }
        }
        Self {
            lattice: Lattice::new(frames.len() + 1, edges),
            scores,
            likely,
            allowance: 0.0,
        }
    }

    /// Gives each character this much, for a grammar that charges for it. The frames would rather
    /// pass over a character than pay.
    pub fn allowing(mut self, allowance: f32) -> Self {
        let likely = self.likely.iter_mut().flatten().map(|it| &mut it.1);
        likely
            .chain(self.scores.iter_mut().flatten())
            .for_each(|it| *it += allowance);
        Self { allowance, ..self }
    }
}

impl Witness for Letters {
    /// The network overrates itself on hands that it has not seen.
    const TRUST: f32 = 0.7;

    fn shape(&self, reading: Reading) -> f32 {
        self.ceiling(reading) - self.allowance
    }

    fn best_shape(&self, edge: usize) -> f32 {
        (self.likely[edge].first()).map_or(-LIKELY_DEPTH, |it| it.1 - self.allowance)
    }

    fn allowance(&self) -> f32 {
        self.allowance
    }
}

impl Evidence for Letters {
    fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        &self.likely[edge]
    }

    #[inline]
    fn ceiling(&self, Reading { edge, character }: Reading) -> f32 {
        let scores = &self.scores[edge];
        // An accent is ignored. Any other foreign character scores as DEL, which is never read.
        let plain = || {
            character
                .nfd()
                .next()
                .and_then(|base| scores.get(base as usize))
        };
        *scores
            .get(character as usize)
            .or_else(plain)
            .unwrap_or(&scores[127])
    }

    #[inline]
    fn score(&self, previous: Option<Reading>, reading: Reading) -> f32 {
        let edges = self.lattice.edges();
        let is_unparted = previous.is_some_and(|previous| {
            previous.character.eq_ignore_ascii_case(&reading.character)
                && edges[previous.edge].to == edges[reading.edge].from
        });
        self.ceiling(reading) + if is_unparted { UNPARTED } else { 0.0 }
    }
}
