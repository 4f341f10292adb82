//! Japanese on paper: its ink is thinned to strokes, ordered by place, and read as a pen's would be.

mod lines;
mod strokes;

use super::clean::Writing;
use super::mask::{around, pen_width, shared, Blob};
use crate::classify::{Cache, Order};
use crate::coding::caveats;
use crate::evidence::pen::Pen;
use crate::evidence::Witness;
use crate::geometry::{Bounds, Vec2};
use crate::grammar::literal::Literal;
use crate::lexicon::context::pairs::Pairs;
use crate::read::focus::Focus;
use crate::read::number::{self, Expected};
use crate::read::rank;
use crate::read::{entry, near, neighbours, text};
use crate::recognition::rounded;
use crate::search::{search, Beam, Evidence, Reading};
use crate::segment::{Arrangement, KnownLine};
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Ink, LanguagePack, Match, Model, Point, Result};
pub use lines::Line;
use std::sync::Arc;
use strokes::strokes;

/// A piece of ink wider than this, in characters, has touching neighbours in it.
const WIDEST_PART: f32 = 1.1;
/// Beside the entries, this many readings as running text are offered.
const TEXT_READINGS: usize = 2;
/// In characters. Pieces of Latin letters pass for small kana, so only larger characters are
/// evidence.
const FULL_SIZE: f32 = 0.6;
/// The log probability, of the shape and of being whole, from which the classifier is fairly sure.
const CLEAR_SHAPE: f32 = -0.4;
/// Kana and kanji come from here on, and Latin and Greek letters before.
const FIRST_KANA: char = '\u{3040}';
/// Telling the script needs only a rough reading.
const GLANCE: Beam = Beam::new(3, 6.0, 1);

/// What Japanese is read with.
#[derive(Clone)]
pub struct Reader {
    pub model: Arc<Model>,
    pub pack: Option<Arc<LanguagePack>>,
}

pub struct JapaneseWord {
    ink: Ink,
    lines: Vec<KnownLine>,
    is_vertical: bool,
}

/// `found` gives the rows that hold writing, and leaves out what the image's edge has cut.
pub fn lines(writing: &Writing, found: &[Vec<Blob>]) -> Vec<Line> {
    let written = around(found.iter().flatten());
    let reach = (written.height().min(written.width()) / 2.0).floor();
    let is_near = |blob: &&Blob| shared(blob.bounds, written).y > -reach;
    lines::lines(writing.blobs.iter().filter(is_near).cloned().collect())
}

impl JapaneseWord {
    /// One word may run on over several lines.
    pub fn new(lines: &[Line]) -> Result<Self> {
        let point = |Vec2 { x, y }| Point {
            x: x.into(),
            y: y.into(),
        };
        let (mut strokes, mut known) = (Vec::new(), Vec::new());
        for line in lines {
            let (first, traced) = (strokes.len(), ordered_strokes(line).into_iter());
            strokes.extend(traced.map(|stroke| stroke.into_iter().map(point).collect()));
            known.push(KnownLine {
                strokes: first..strokes.len(),
                size: line.size,
            });
        }
        Ok(Self {
            ink: Ink::new(strokes)?,
            lines: known,
            is_vertical: lines.iter().any(|line| line.is_vertical),
        })
    }

    /// As an entry if there is a lexicon, and as running text if it is none.
    pub fn read(&self, reader: &Reader, focus: Option<&Focus>, top: usize) -> Finding {
        let model = &*reader.model;
        let as_text = |pen: &Pen, lexicon, top| {
            // The words around this one may say more of its names.
            let (pack, veto) = (reader.pack.as_deref(), Some(Veto::Context));
            text::read(
                pen,
                &mut Default::default(),
                text::Request {
                    pack,
                    lexicon,
                    top,
                    veto,
                },
            )
        };
        self.read_by(model, |pen| {
            let Some(focus) = focus else {
                return as_text(pen, None, top);
            };
            let mut found = entry::read(pen, &mut Default::default(), focus, top).finding;
            let first = found.candidates.first();
            if first.is_some_and(|it| it.flags.contains(&Flag::SeveralNames)) {
                return found;
            }
            if first.is_some_and(has_a_cue) {
                near::add(&mut found, focus.lexicon, top);
                // Read as running text it has its mentions too, unless that loses the cue.
                let text = as_text(pen, Some(focus.lexicon), 1).candidates.pop();
                if let (Some(text), Some(first)) = (text, found.candidates.first_mut()) {
                    if first.match_kind == Match::Free && first.text == text.text {
                        (first.words, first.diagnoses) = (text.words, text.diagnoses);
                    }
                }
                return found;
            }
            let is_listed = first.is_some_and(|it| it.match_kind == Match::Exact);
            let free = found
                .candidates
                .iter()
                .position(|it| it.match_kind == Match::Free);
            if let Some(free) = free.filter(|_| !is_listed) {
                let share = found.candidates[free].confidence;
                let mut texts = as_text(pen, Some(focus.lexicon), TEXT_READINGS).candidates;
                // A listed name with an unlisted number, or a name misread, stays as it was read.
                if found.candidates[free].flags.is_empty() && !texts.is_empty() {
                    texts
                        .iter_mut()
                        .for_each(|it| it.confidence = it.confidence.min(share));
                    let rivals = texts.split_off(1);
                    found.candidates[free] = texts.remove(0);
                    for mut rival in rivals {
                        let taken: f64 = found.candidates.iter().map(|it| it.confidence).sum();
                        rival.confidence =
                            rival.confidence.min(rounded((1.0 - taken).max(0.0) as f32));
                        found.candidates.push(rival);
                    }
                }
            }
            found
        })
    }

    pub fn read_entry(&self, model: &Model, focus: &Focus, top: usize) -> Finding {
        self.read_by(model, |pen| {
            entry::read(pen, &mut Default::default(), focus, top).finding
        })
    }

    pub fn read_number(&self, model: &Model, expected: &Expected, top: usize) -> Finding {
        self.read_by(model, |pen| {
            number::read((pen, rank::Reader::Number), model, expected, top)
        })
    }

    fn read_by(&self, model: &Model, read: impl FnOnce(&Pen) -> Finding) -> Finding {
        let found = self.pen(model).map(|pen| read(&pen));
        let mut finding = found.unwrap_or_default();
        // The caller never sees the strokes that these would count.
        for candidate in &mut finding.candidates {
            let words = candidate.words.iter_mut().flat_map(|word| {
                let others = word
                    .alternatives
                    .iter_mut()
                    .flat_map(|it| &mut it.characters);
                others.chain(&mut word.characters)
            });
            words
                .chain(&mut candidate.characters)
                .for_each(|it| it.strokes.clear());
        }
        finding
    }

    pub fn add_pairs(&self, pairs: &mut Pairs, model: &Model) {
        neighbours::add_pairs(
            pairs,
            &self.ink,
            Order::Unknown,
            model,
            &mut Cache::default(),
        );
    }

    fn pen<'a>(&self, model: &'a Model) -> Option<Pen<'a>> {
        let arrangement = Arrangement::traced(&self.ink, &self.lines, self.is_vertical)?;
        Some(Pen::new(
            &self.ink,
            arrangement,
            model,
            &mut Cache::default(),
        ))
    }

    /// The share of the strokes that the literal reading puts in full-sized kana or kanji of which
    /// the classifier is fairly sure.
    pub fn clarity(&self, model: &Model) -> f32 {
        let Some(pen) = self.pen(model) else {
            return 0.0;
        };
        let paths = search(&pen, &Literal(model), &[GLANCE]);
        let is_clear = |reading: &Reading| {
            reading.character.is_alphabetic()
                && reading.character >= FIRST_KANA
                && pen.span(reading.edge).bounds.extent() > FULL_SIZE
                && pen.best_shape(reading.edge) + pen.candidate(reading.edge).whole > CLEAR_SHAPE
        };
        let clear = paths
            .iter()
            .take(1)
            .flat_map(|path| path.readings())
            .filter(is_clear);
        clear
            .map(|reading| pen.strokes(reading.edge).len())
            .sum::<usize>() as f32
            / self.ink.strokes().len() as f32
    }
}

fn has_a_cue(candidate: &Candidate) -> bool {
    candidate.match_kind == Match::Free && !caveats::statement(&candidate.text).remarks.is_empty()
}

/// Strokes that touch stay together, from the top down, unless they are too wide for one character.
fn ordered_strokes(line: &Line) -> Vec<Vec<Vec2>> {
    let pen = pen_width(&line.blobs);
    let mut placed = Vec::new();
    for blob in &line.blobs {
        let strokes = strokes(blob, pen);
        let whole = line.along(Bounds::of(strokes.iter().flatten()));
        for stroke in strokes {
            let [low, high] = match whole[1] - whole[0] > WIDEST_PART * line.size {
                true => line.along(Bounds::of(&stroke)),
                false => whole,
            };
            placed.push(((low + high, stroke[0].x + stroke[0].y), stroke));
        }
    }
    placed.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    placed.into_iter().map(|(_, stroke)| stroke).collect()
}
