//! What is learned of one writer from ink whose text a person has confirmed.

mod file;
mod leaning;
mod mean;
mod picks;
mod runs;
mod signs;

use crate::classify::{Embedding, Shape};
use crate::message::message;
use crate::model::{Measures, Profile};
use crate::script::{Script, SCRIPTS};
use crate::{Error, ErrorKind, Model, Result};
pub use file::MAX_WRITER_BYTES;
pub use leaning::Leaning;
use mean::{Change, Mean};
pub use picks::Picks;
use runs::Runs;
use serde::{Deserialize, Serialize};
pub use signs::Sign;
use std::fmt;

/// With more, a profile would pass its limit on size. The least written makes way.
const MOST_SHAPES: usize = 1_400;
/// The widest hidden layer whose profile keeps within that limit.
const MOST_DIMENSIONS: usize = 128;
/// A mean is of about this many of the latest samples, so that it follows a hand that changes.
const SHAPE_MEMORY: u16 = 24;
const HABIT_MEMORY: u16 = 400;
/// How many samples it takes to half believe a size or a spacing.
const SHAPE_DOUBT: f32 = 3.0;
const HABIT_DOUBT: f32 = 12.0;

/// A writer's profile: how one person writes, and what they tend to pick.
///
/// It holds no ink, no text that was written, and no order or time. It holds:
///
/// - for each character that was taught, how often (up to 24), the mean of its samples in the last
///   hidden layer of each network, how the character network errs on them, and their mean size and place;
/// - the mean size and place of each script, and the mean space between characters;
/// - how often entries were picked, in 4,096 counters that names share by a hash;
/// - each sign that the writer taught on purpose, as one such mean and the name of its entry.
///
/// So it shows which characters its owner has written, and someone with the list can guess which
/// entries are picked often. Keep it as private as the tablet.
///
/// ```
/// use karute_ink::{InkReader, Lexicon, Model, Recognizer, Writer};
/// use std::sync::Arc;
///
/// let model = Arc::new(Model::bundled()?);
/// let mut recognizer = Recognizer::new(model.clone(), Arc::new(Lexicon::bundled()?));
/// let mut writer = Writer::new(&model);
/// for record in InkReader::new(&std::fs::read("tests/fixtures/ink.jsonl")?[..])?.take(3) {
///     let record = record?;
///     let text = record.label.expect("each record has a label");
///     writer.learn(&recognizer.lesson(&record.ink?, &text, Some(&text))?)?;
/// }
/// assert!(writer.summary(&model).characters.contains('胃'));
/// let kept = writer.to_bytes();
/// recognizer.set_writer(Some(Arc::new(Writer::from_bytes(&kept)?)))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Writer {
    /// The identity of the model whose embeddings these are.
    model: u32,
    /// Ascending by shape.
    shapes: Vec<Prototype>,
    scripts: [Mean<5>; SCRIPTS],
    space: Mean<1>,
    picks: Picks,
    /// Ascending by entry.
    signs: Vec<Sign>,
    /// Version 1 of the file ends before them.
    #[serde(default)]
    runs: Runs,
}

/// The mean of a writer's samples of one shape.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Prototype {
    shape: Shape,
    embedding: Embedding,
    /// The length of `embedding`, which is short where the samples disagree.
    length: f32,
    pull: Embedding,
    form: Mean<5>,
}

/// What one confirmed text teaches. Keep it for as long as the choice can be undone, and no longer:
/// unlike a [`Writer`], it has the characters in order.
#[derive(Clone, Default)]
pub struct Lesson {
    pub(crate) model: u32,
    pub(crate) line_network: u32,
    pub(crate) samples: Vec<Sample>,
    /// How much wider than usual each space between two characters was.
    pub(crate) spaces: Vec<f32>,
    pub(crate) pick: Option<String>,
    pub(crate) sign: Option<Sign>,
}

/// One character as it was written.
#[derive(Clone)]
pub(crate) struct Sample {
    pub character: char,
    pub shape: Shape,
    pub embedding: Embedding,
    /// The line network's view of it. It is empty where that network did not read the line.
    pub run: Embedding,
    /// From the shapes that the network took it for towards its own.
    pub pull: Embedding,
    /// How far its size and place were from the usual.
    pub form: Measures,
}

impl Lesson {
    /// How many characters it teaches. That is none if the ink did not align with the text.
    pub fn characters(&self) -> usize {
        self.samples.len()
    }
}

/// All that a profile holds, for its owner to see.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WriterSummary {
    /// The characters that were taught, in the model's order; empty if the profile is outdated.
    pub characters: String,
    /// How many samples count towards them.
    pub samples: usize,
    /// How many picks of entries are counted.
    pub picks: usize,
    /// The entries that have a sign.
    pub signs: Vec<String>,
    /// It was made with another model.
    pub outdated: bool,
}

impl Writer {
    /// A profile that knows nothing yet.
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.identity,
            shapes: Vec::new(),
            scripts: Default::default(),
            space: Mean::default(),
            picks: Picks::default(),
            signs: Vec::new(),
            runs: Runs::default(),
        }
    }

    /// The same profile for another model. The picks, sizes and spacing carry over. The shapes and
    /// signs mean nothing to another network, and must be taught again.
    pub fn migrated(&self, model: &Model) -> Self {
        if self.model == model.identity {
            return self.clone();
        }
        Self {
            scripts: self.scripts,
            space: self.space,
            picks: self.picks.clone(),
            ..Self::new(model)
        }
    }

    /// Fails, and changes nothing, if the lesson was made with another model or has a sign for
    /// which there is no room.
    pub fn learn(&mut self, lesson: &Lesson) -> Result<()> {
        self.apply(lesson, Change::Add)
    }

    /// Takes back a lesson that was learned.
    pub fn unlearn(&mut self, lesson: &Lesson) -> Result<()> {
        self.apply(lesson, Change::Remove)
    }

    /// Forgets the sign of an entry, and says whether it had one.
    pub fn forget_sign(&mut self, entry: &str) -> bool {
        let before = self.signs.len();
        self.signs.retain(|sign| sign.entry != crate::fold(entry));
        self.signs.len() < before
    }

    /// What the profile holds.
    pub fn summary(&self, model: &Model) -> WriterSummary {
        let outdated = self.model != model.identity;
        let first = |it: &Prototype| Some(model.characters.of_shape(it.shape).next()?.character);
        WriterSummary {
            characters: self
                .shapes
                .iter()
                .filter(|_| !outdated)
                .filter_map(first)
                .collect(),
            samples: self
                .shapes
                .iter()
                .map(|it| usize::from(it.form.count))
                .sum(),
            picks: self.picks.total(),
            signs: self.signs.iter().map(|sign| sign.entry.clone()).collect(),
            outdated,
        }
    }

    pub(crate) fn check(&self, model: u32) -> Result<()> {
        let message = message!("writer.outdated");
        match self.model == model {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::OutdatedWriter, message)),
        }
    }

    fn apply(&mut self, lesson: &Lesson, change: Change) -> Result<()> {
        self.check(lesson.model)?;
        if let Some(sign) = &lesson.sign {
            signs::apply(&mut self.signs, sign, change)?;
        }
        for sample in &lesson.samples {
            self.apply_sample(sample, change);
        }
        self.runs.apply(lesson, change);
        for &space in &lesson.spaces {
            self.space.apply([space], change, HABIT_MEMORY);
        }
        if let Some(entry) = &lesson.pick {
            self.picks.apply(entry.chars(), change);
        }
        Ok(())
    }

    fn apply_sample(&mut self, sample: &Sample, change: Change) {
        self.scripts[Script::of(sample.character) as usize].apply(
            sample.form,
            change,
            HABIT_MEMORY,
        );
        if self.place(sample.shape).is_err() && change == Change::Add {
            let least = (0..self.shapes.len()).min_by_key(|&at| self.shapes[at].form.count);
            if let Some(least) = least.filter(|_| self.shapes.len() == MOST_SHAPES) {
                self.shapes.remove(least);
            }
            let at = self.shapes.partition_point(|it| it.shape < sample.shape);
            self.shapes.insert(
                at,
                Prototype {
                    shape: sample.shape,
                    ..Prototype::default()
                },
            );
        }
        if let Ok(at) = self.place(sample.shape) {
            let prototype = &mut self.shapes[at];
            let (own, share) = prototype.form.apply(sample.form, change, SHAPE_MEMORY);
            prototype.embedding.blend(own, &sample.embedding, share);
            prototype.pull.blend(own, &sample.pull, share);
            prototype.length = prototype.embedding.length();
            if prototype.form.count == 0 {
                self.shapes.remove(at);
            }
        }
    }

    fn place(&self, shape: Shape) -> std::result::Result<usize, usize> {
        self.shapes.binary_search_by_key(&shape, |it| it.shape)
    }

    /// How far from the usual size and place this writer sets a character.
    pub(crate) fn habit(&self, character: char, profile: Option<&Profile>) -> Measures {
        let of_script =
            self.scripts[Script::of(character) as usize].believed([0.0; 5], HABIT_DOUBT);
        let own = profile.and_then(|it| self.place(it.shape).ok());
        own.map_or(of_script, |at| {
            self.shapes[at].form.believed(of_script, SHAPE_DOUBT)
        })
    }

    /// How much wider than usual this writer spaces characters.
    pub(crate) fn extra_space(&self) -> f32 {
        self.space.believed([0.0], HABIT_DOUBT)[0]
    }

    pub(crate) fn picks(&self) -> &Picks {
        &self.picks
    }

    pub(crate) fn signs(&self) -> &[Sign] {
        &self.signs
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Writer")
            .field("shapes", &self.shapes.len())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Lesson {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lesson")
            .field("characters", &self.characters())
            .finish_non_exhaustive()
    }
}
