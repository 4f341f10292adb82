//! Latin handwriting: a line is cut at its gaps, and each word is read by a convolutional network.

mod band;
mod letters;
mod literal;
mod model;
pub(crate) mod network;
pub(crate) mod normalise;
mod rarity;
mod read;
pub(crate) mod spacing;
#[cfg(feature = "training")]
pub(crate) mod trial;

use super::mask::{around, cut_out, pen_width, Blob};
use crate::geometry::Bounds;
use crate::lexicon::context::pairs::Pairs;
use crate::probability::log_sigmoid;
use crate::read::focus::{Focus, Outcome};
use crate::read::number::{self, Expected};
use crate::read::rank::Reader;
use crate::verdict::{Finding, Veto};
use crate::{Model, Verdict};
use band::Band;
use letters::Frame;
pub use model::LatinModel;
use normalise::{distorted, normalise, Normalised};
use read::against;
use spacing::Spacing;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

/// The most words that are read together as one entry.
const LONGEST_PHRASE: usize = 6;
/// Below these log odds of a break, the two sides are also shown to the network as one word.
const CLEAR_BREAK: f32 = 3.0;
/// An entry may have several words, so even the widest gap costs no more than this to bridge.
const WIDEST_BRIDGE: f32 = -2.0;
/// About what the grammar of numbers charges for a digit.
const DIGIT_ALLOWANCE: f32 = 6.0;
/// A word that several entries fit is shown to the network again: so much wider, leaning by so
/// much, and so much taller.
const OTHER_VIEWS: [[f32; 3]; 4] = [
    [1.2, 0.15, 1.15],
    [1.2, -0.15, 0.85],
    [0.83, -0.15, 1.15],
    [0.83, 0.15, 0.85],
];
/// A frame is blank when that is likelier than all characters together.
const BLANK: f32 = 0.5;

pub struct LatinWord {
    blobs: Vec<Blob>,
    /// The log odds of the break before it.
    odds: f32,
    frames: Vec<Frame>,
    /// Those of the other views, once they have been needed.
    others: OnceLock<Vec<Vec<Frame>>>,
}

fn frames_of<'a>(blobs: impl Iterator<Item = &'a Blob> + Clone, model: &LatinModel) -> Vec<Frame> {
    frames(&normalise(&cut_out(blobs)), model)
}

fn frames(word: &Normalised, model: &LatinModel) -> Vec<Frame> {
    let classes = model.frames(word);
    classes
        .iter()
        .map(|classes| letters::frame(model.alphabet(), classes))
        .collect()
}

/// How much of its line's height the writing fills. Latin has tall and small letters, and fills little.
pub fn fill(line: &[Blob]) -> f32 {
    Band::of(line, pen_width(line)).fill(line)
}

/// Reads all of the ink as one number.
pub fn read_number(
    blobs: &[Blob],
    (model, latin): (&Model, &LatinModel),
    expected: &Expected,
    top: usize,
) -> Finding {
    let letters = letters::Letters::new(&frames_of(blobs.iter(), latin));
    number::read(
        (&letters.allowing(DIGIT_ALLOWANCE), Reader::LatinNumber),
        model,
        expected,
        top,
    )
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
                others: OnceLock::new(),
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
        around(&self.blobs)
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

    fn other_views(&self, model: &LatinModel) -> &[Vec<Frame>] {
        self.others.get_or_init(|| {
            let mask = cut_out(&self.blobs);
            let view = |&[wide, lean, tall]: &[f32; 3]| {
                let warp = |(x, y): (f32, f32)| (wide * (x - lean * y), tall * y);
                frames(&distorted(&mask, warp), model)
            };
            OTHER_VIEWS.iter().map(view).collect()
        })
    }

    fn against(&self, model: &LatinModel, focus: &Focus, top: usize) -> Outcome {
        against(&self.frames, &|| self.other_views(model), focus, top)
    }

    pub fn read(&self, model: &LatinModel, focus: Option<&Focus>, top: usize) -> Finding {
        match focus {
            Some(focus) => self.against(model, focus, top).finding,
            None => literal::read(&self.frames, top),
        }
    }

    pub fn add_pairs(&self, pairs: &mut Pairs) {
        literal::add_pairs(pairs, &self.frames);
    }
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
) -> Vec<(Bounds, Finding)> {
    let confined = focus.confined();
    let mut joiner = Joiner {
        words,
        model,
        seen: HashMap::new(),
    };
    let mut run = |range: Range<usize>, focus: &Focus| {
        let run = &words[range.clone()];
        let bridges = run[1..]
            .iter()
            .map(|word| log_sigmoid(-word.odds).max(WIDEST_BRIDGE));
        Run {
            words: range.clone(),
            spacing: log_sigmoid(run[0].odds) + bridges.sum::<f32>(),
            outcome: match run {
                [word] => word.against(model, focus, top),
                _ => against(&joiner.frames(range), &|| &[], focus, top),
            },
        }
    };
    let mut runs: Vec<Run> = (0..words.len()).map(|at| run(at..at + 1, focus)).collect();
    for end in 2..=words.len() {
        for start in end.saturating_sub(LONGEST_PHRASE)..end - 1 {
            let (parts, alone) = (&words[start..end], &runs[start..end]);
            let is_listed = focus.lexicon.context().is_some() && spell_an_entry(alone, focus);
            if is_listed || !stand_apart(parts, alone, focus) {
                // Most phrases are tried in vain, and each would fall back on the whole lexicon.
                let is_likely =
                    is_listed || matches!(parts, [_, second] if second.odds < CLEAR_BREAK);
                let phrase = run(start..end, if is_likely { focus } else { &confined });
                let verdict = phrase.outcome.finding.verdict();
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
        let bounds = around(words[run.clone()].iter().flat_map(|word| &word.blobs));
        let mut found = outcome.finding.clone();
        // Beside a doubtful gap it may be only part of a longer, unlisted word.
        let is_doubtful = |at: usize| words.get(at).is_some_and(|word| word.odds < CLEAR_BREAK);
        let is_proven = plain.contains(&at) && !is_doubtful(run.start) && !is_doubtful(run.end);
        found.veto_if(!is_proven, Veto::Context);
        (bounds, found)
    };
    let chosen = best_runs(&runs, |outcome| outcome.score);
    chosen.into_iter().map(answer).collect()
}

/// Whether words are clearly spaced, and fit an entry each.
fn stand_apart(words: &[LatinWord], alone: &[Run], focus: &Focus) -> bool {
    focus.lexicon.context().is_some()
        && words[1..].iter().all(|word| word.odds >= CLEAR_BREAK)
        && alone.iter().all(|run| run.outcome.fits)
}

fn spell_an_entry(alone: &[Run], focus: &Focus) -> bool {
    let firsts = alone
        .iter()
        .filter_map(|run| run.outcome.finding.candidates.first());
    focus.is_listed(&firsts.map(|first| first.text.as_str()).collect::<String>())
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

/// Gives the frames of neighbouring words. Those with no clear break between them are shown to the
/// network together, and only once however many phrases hold them.
struct Joiner<'a> {
    words: &'a [LatinWord],
    model: &'a LatinModel,
    seen: HashMap<Range<usize>, Vec<Frame>>,
}

impl Joiner<'_> {
    fn frames(&mut self, run: Range<usize>) -> Vec<Frame> {
        let (mut frames, mut start) = (Vec::new(), run.start);
        for part in self.words[run].chunk_by(|_, next| next.odds < CLEAR_BREAK) {
            let together = || frames_of(part.iter().flat_map(|word| &word.blobs), self.model);
            frames.extend_from_slice(match part {
                [word] => &word.frames,
                _ => self
                    .seen
                    .entry(start..start + part.len())
                    .or_insert_with(together),
            });
            start += part.len();
        }
        frames
    }
}
