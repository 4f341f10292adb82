//! Latin handwriting: a line is cut at its gaps, and each word is read by a convolutional network.

mod band;
mod letters;
mod model;
mod network;
mod normalise;
mod read;
mod spacing;

use super::mask::{cut_out, pen_width, Blob, Bounds};
use crate::probability::log_sigmoid;
use crate::{Lexicon, Recognition, Verdict};
use band::Band;
use letters::Frame;
pub use model::LatinModel;
use read::Matches;
use spacing::Spacing;

/// The most words that are read together as one entry.
const LONGEST_PHRASE: usize = 6;
/// Below these log odds of a break, the two sides are also shown to the network as one word.
const CLEAR_BREAK: f32 = 3.0;
/// An entry may have several words, so even the widest gap costs no more than this to bridge.
const WIDEST_BRIDGE: f32 = -2.0;
/// Japanese fills more of its line's height than this.
const LATIN_FILL: f32 = 0.54;

pub struct LatinWord {
    blobs: Vec<Blob>,
    /// The log odds of the break before it.
    odds: f32,
    frames: Vec<Frame>,
}

fn frames_of<'a>(blobs: impl Iterator<Item = &'a Blob> + Clone, model: &LatinModel) -> Vec<Frame> {
    let classes = model.frames(&normalise::normalise(&cut_out(blobs)));
    classes
        .iter()
        .map(|classes| letters::frame(model.alphabet(), classes))
        .collect()
}

pub fn has_tall_and_small_letters(line: &[Blob]) -> bool {
    Band::of(line, pen_width(line)).fill(line) < LATIN_FILL
}

/// The words of a line, from the left.
pub fn words(line: &[Blob], model: &LatinModel) -> Vec<LatinWord> {
    let Spacing { pieces, cues } = Spacing::of(line);
    let odds = [f32::INFINITY]
        .into_iter()
        .chain(cues.iter().map(|cues| model.break_odds(cues)));
    let mut words: Vec<LatinWord> = Vec::new();
    for (piece, odds) in pieces.iter().zip(odds) {
        let blobs = piece.iter().map(|&index| line[index].clone());
        match words.last_mut().filter(|_| odds < 0.0) {
            Some(word) => word.blobs.extend(blobs),
            None => words.push(LatinWord {
                blobs: blobs.collect(),
                odds,
                frames: Vec::new(),
            }),
        }
    }
    for word in &mut words {
        word.frames = frames_of(word.blobs.iter(), model);
    }
    words
}

impl LatinWord {
    pub fn bounds(&self) -> Bounds {
        Bounds::around(&self.blobs)
    }

    /// The network's probability of its choice in each frame that it does not take for blank.
    pub fn clarities(&self) -> impl Iterator<Item = f32> + '_ {
        let written = self
            .frames
            .iter()
            .filter(|frame| frame[0] < 0.5)
            .map(letters::forgiving);
        written.map(|frame| frame.into_iter().skip(1).fold(0.0, f32::max))
    }

    pub fn read(&self, lexicon: Option<&Lexicon>, top: usize) -> Recognition {
        match lexicon {
            Some(lexicon) => Matches::find(&self.frames, lexicon, top).recognition(lexicon, top),
            None => read::literally(&self.frames, top),
        }
    }
}

/// Reads a line against a lexicon. Neighbours become one word where they read better as one entry,
/// be it a phrase or a word that the spacing cut wrongly.
pub fn read_line(
    words: &[LatinWord],
    model: &LatinModel,
    lexicon: &Lexicon,
    top: usize,
) -> Vec<(Bounds, Recognition)> {
    // For each number of words, the best score of reading them, and its last run's start and matches.
    let mut best: Vec<(f32, usize, Matches)> = Vec::new();
    for end in 1..=words.len() {
        let runs = (end.saturating_sub(LONGEST_PHRASE)..end).filter_map(|start| {
            let run = &words[start..end];
            let matches = Matches::find(&joined(run, model), lexicon, top);
            let (score, is_entry) = matches.best().unwrap_or_default();
            let before = start
                .checked_sub(1)
                .map_or(0.0, |last| best[last].0 + log_sigmoid(run[0].odds));
            let bridges: f32 = run[1..]
                .iter()
                .map(|word| log_sigmoid(-word.odds).max(WIDEST_BRIDGE))
                .sum();
            (is_entry || run.len() == 1).then_some((before + bridges + score, start, matches))
        });
        let winner = runs.max_by(|a, b| a.0.total_cmp(&b.0));
        best.extend(winner);
    }
    let (mut found, mut end) = (Vec::new(), words.len());
    while let Some((_, start, matches)) = best[..end].last() {
        let bounds = Bounds::around(words[*start..end].iter().flat_map(|word| &word.blobs));
        let mut recognition = matches.recognition(lexicon, top);
        // Beside a doubtful gap it may be only part of a longer, unlisted word.
        let is_doubtful = |at: usize| words.get(at).is_some_and(|word| word.odds < CLEAR_BREAK);
        if recognition.verdict == Verdict::Sure && (is_doubtful(*start) || is_doubtful(end)) {
            recognition.verdict = Verdict::Unsure;
        }
        found.push((bounds, recognition));
        end = *start;
    }
    found.reverse();
    found
}

fn joined(run: &[LatinWord], model: &LatinModel) -> Vec<Frame> {
    let parts = run
        .chunk_by(|_, next| next.odds < CLEAR_BREAK)
        .map(|part| match part {
            [word] => word.frames.clone(),
            _ => frames_of(part.iter().flat_map(|word| &word.blobs), model),
        });
    parts.flatten().collect()
}
