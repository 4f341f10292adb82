//! Latin handwriting: a line is cut at its gaps, and each word is read by a convolutional network.

mod band;
mod letters;
mod model;
mod network;
pub(crate) mod normalise;
mod read;
pub(crate) mod spacing;

use super::mask::{cut_out, pen_width, Blob, Bounds};
use crate::lexicon::context::pairs::Pairs;
use crate::probability::log_sigmoid;
use crate::read::focus::{unproven, Focus, Outcome};
use crate::{Recognition, Verdict};
use band::Band;
use letters::Frame;
pub use model::LatinModel;
use read::Matches;
use spacing::Spacing;
use std::ops::Range;

/// The most words that are read together as one entry.
const LONGEST_PHRASE: usize = 6;
/// Below these log odds of a break, the two sides are also shown to the network as one word.
const CLEAR_BREAK: f32 = 3.0;
/// An entry may have several words, so even the widest gap costs no more than this to bridge.
const WIDEST_BRIDGE: f32 = -2.0;
/// Japanese fills more of its line's height than this.
const LATIN_FILL: f32 = 0.54;
/// A frame is blank when that is likelier than all characters together.
const BLANK: f32 = 0.5;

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
            .filter(|frame| frame[0] < BLANK)
            .map(letters::forgiving);
        written.map(|frame| frame.into_iter().skip(1).fold(0.0, f32::max))
    }

    pub fn read(&self, focus: Option<&Focus>, top: usize) -> Recognition {
        match focus {
            Some(focus) => against(&self.frames, focus, top).recognition,
            None => read::literally(&self.frames, top),
        }
    }

    pub fn add_pairs(&self, pairs: &mut Pairs) {
        read::add_pairs(pairs, &self.frames);
    }
}

fn against(frames: &[Frame], focus: &Focus, top: usize) -> Outcome {
    focus.read(top, |shortlist| {
        Matches::find(frames, focus.lexicon, shortlist, top)
    })
}

/// Neighbouring words, read as one.
struct Run {
    words: Range<usize>,
    /// The log probability of a break before it and of none within.
    spacing: f32,
    outcome: Outcome,
}

/// Reads a line against a lexicon. Neighbours become one word where they read better as one entry,
/// be it a phrase or a word that the spacing cut wrongly.
pub fn read_line(
    words: &[LatinWord],
    model: &LatinModel,
    focus: &Focus,
    top: usize,
) -> Vec<(Bounds, Recognition)> {
    // Most phrases are tried in vain, and would only fall back.
    let unnarrowed = focus.fallen_back();
    let run = |range: Range<usize>| {
        let run = &words[range.clone()];
        let bridges = run[1..]
            .iter()
            .map(|word| log_sigmoid(-word.odds).max(WIDEST_BRIDGE));
        Run {
            words: range,
            spacing: log_sigmoid(run[0].odds) + bridges.sum::<f32>(),
            outcome: against(
                &joined(run, model),
                if run.len() == 1 { focus } else { &unnarrowed },
                top,
            ),
        }
    };
    let mut runs: Vec<Run> = (0..words.len()).map(|at| run(at..at + 1)).collect();
    for end in 2..=words.len() {
        for start in end.saturating_sub(LONGEST_PHRASE)..end - 1 {
            if !stand_apart(&words[start..end], &runs[start..end], focus) {
                let phrase = run(start..end);
                let verdict = phrase.outcome.recognition.verdict;
                runs.extend((verdict != Verdict::Unknown).then_some(phrase));
            }
        }
    }
    runs.sort_by_key(|run| (run.words.end, run.words.start));

    // Where only the context parts the line so, the words are not sure.
    let plain = best_runs(&runs, |outcome| outcome.plain_score);
    let answer = |at: usize| {
        let Run {
            words: run,
            outcome,
            ..
        } = &runs[at];
        let bounds = Bounds::around(words[run.clone()].iter().flat_map(|word| &word.blobs));
        let found = outcome.recognition.clone();
        // Beside a doubtful gap it may be only part of a longer, unlisted word.
        let is_doubtful = |at: usize| words.get(at).is_some_and(|word| word.odds < CLEAR_BREAK);
        let is_proven = plain.contains(&at) && !is_doubtful(run.start) && !is_doubtful(run.end);
        (bounds, if is_proven { found } else { unproven(found) })
    };
    let chosen = best_runs(&runs, |outcome| outcome.score);
    chosen.into_iter().map(answer).collect()
}

/// Whether words are clearly spaced, fit an entry each, and together spell none.
fn stand_apart(words: &[LatinWord], alone: &[Run], focus: &Focus) -> bool {
    let firsts = alone
        .iter()
        .filter_map(|run| run.outcome.recognition.candidates.first());
    focus.lexicon.context().is_some()
        && words[1..].iter().all(|word| word.odds >= CLEAR_BREAK)
        && alone.iter().all(|run| run.outcome.fits)
        && !focus.is_listed(&firsts.map(|first| first.text.as_str()).collect::<String>())
}

/// The runs that cover the line best, from the left. `runs` is sorted by end, and has each word alone.
fn best_runs(runs: &[Run], score: impl Fn(&Outcome) -> f32) -> Vec<usize> {
    // For each number of words, the best score of reading them, and its last run.
    let mut best = vec![(0.0, 0)];
    for (at, run) in runs.iter().enumerate() {
        let total = best[run.words.start].0 + run.spacing + score(&run.outcome);
        match best.get_mut(run.words.end) {
            Some(kept) if total < kept.0 => {}
            Some(kept) => *kept = (total, at),
            None => best.push((total, at)),
        }
    }
    let (mut chosen, mut end) = (Vec::new(), best.len() - 1);
    while end > 0 {
        chosen.push(best[end].1);
        end = runs[best[end].1].words.start;
    }
    chosen.reverse();
    chosen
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
