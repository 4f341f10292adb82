//! Reads the words in an image of handwriting: one word, a line, or several lines.

mod clean;
mod crosses;
mod japanese;
pub(crate) mod latin;
pub(crate) mod layout;
mod lines;
pub(crate) mod mask;
pub(super) mod mentions;
mod number;
mod rules;
mod strikes;
mod word;

use super::limits::too_large;
use crate::geometry::Bounds;
use crate::lexicon::context::pairs::Pairs;
use crate::message::message;
use crate::read::focus::Focus;
use crate::read::number::Expected;
use crate::{
    Error, ErrorKind, Flag, LanguagePack, Lexicon, Match, Model, Options, Result, MAX_TOP,
};
use clean::Writing;
pub use clean::MAX_MARKS;
use image::GrayImage;
use japanese::{JapaneseWord, Line, Reader};
pub use latin::LatinModel;
use latin::LatinWord;
use layout::{Layout, Lines};
use mask::{around, Blob};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;
pub(crate) use word::FoundWord;
use word::Place;
pub use word::Word;

/// The most Latin words in one image. A closely written page has about 500.
pub const MAX_WORDS: usize = 1_500;

/// The most parts, be they lines or spaced words, that are tried together as one Japanese name.
const MOST_JOINED: usize = 4;
/// Likewise of a list of names with their numbers.
const MOST_LISTED: usize = 12;
/// A cue such as なし is looked for among this many candidates, however few are asked for.
const WEIGHED: usize = 5;

/// The kind of writing in an image.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Script {
    /// That of the lexicon or, without one, the one that the image looks like.
    #[default]
    Auto,
    /// Latin letters and digits, joined or not.
    Latin,
    /// Kanji and kana.
    Japanese,
}

/// Start from `ScanOptions::default()` and set the fields that differ.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ScanOptions {
    /// The kind of writing to expect.
    pub script: Script,
    /// How many candidates to give for each word, from 1 to [`MAX_TOP`].
    pub top: usize,
    /// One of [`Lexicon::document_types`], whose frequencies apply.
    pub document_type: Option<String>,
    /// One of [`Lexicon::problems`]. Unless given, it is inferred from the image and the neighbours.
    pub problem: Option<String>,
    /// Texts that stand near the image.
    pub neighbours: Vec<String>,
    /// Reads each line as a number of this form, as [`Options::pattern`](crate::Options::pattern) gives it.
    pub pattern: Option<String>,
}

impl Default for ScanOptions {
    fn default() -> Self {
        Self {
            script: Script::Auto,
            top: 5,
            document_type: None,
            problem: None,
            neighbours: Vec::new(),
            pattern: None,
        }
    }
}

/// What an image says.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scan {
    /// In reading order; empty for blank paper.
    pub words: Vec<Word>,
}

impl Scan {
    pub(crate) fn judged(words: Vec<FoundWord>, top: usize) -> Self {
        Self {
            words: words.into_iter().map(|it| it.judged(top)).collect(),
        }
    }
}

/// A word that has been cut out, and can be read any number of times.
pub struct PreparedWord {
    place: Place,
    ink: Prepared,
}

enum Prepared {
    Latin(LatinWord, Arc<LatinModel>),
    Japanese(JapaneseWord, Reader),
}

impl PreparedWord {
    /// Against the lexicon, or literally if there is none. The words around it are not heeded.
    pub fn read(&self, lexicon: Option<&Arc<Lexicon>>, top: usize) -> Result<Word> {
        check_top(top)?;
        let focus = lexicon.map(|lexicon| Focus::new(lexicon, None, None));
        let mut word = self.read_with(focus.transpose()?.as_ref(), top.max(WEIGHED));
        if let Some(lexicon) = lexicon.filter(|_| !word.finding.candidates.is_empty()) {
            mentions::mark(std::slice::from_mut(&mut word), lexicon);
        }
        Ok(word.judged(top))
    }

    fn read_with(&self, focus: Option<&Focus>, top: usize) -> FoundWord {
        let finding = match &self.ink {
            Prepared::Latin(word, model) => word.read(model, focus, top),
            Prepared::Japanese(word, reader) => word.read(reader, focus, top),
        };
        FoundWord::new(self.place, finding)
    }

    fn add_pairs(&self, pairs: &mut Pairs) {
        match &self.ink {
            Prepared::Latin(word, _) => word.add_pairs(pairs),
            Prepared::Japanese(word, reader) => word.add_pairs(pairs, &reader.model),
        }
    }
}

/// Reads images of dark writing on light paper. Cheap to make.
pub struct Scanner {
    japanese: Reader,
    latin: Arc<LatinModel>,
    lexicon: Option<Arc<Lexicon>>,
}

fn place(layout: &Layout, line: usize, bounds: Bounds) -> Place {
    Place {
        r#box: layout.image_box(bounds),
        line,
        is_struck: layout.is_struck(bounds),
    }
}

impl Scanner {
    /// Without a lexicon, words are read literally and are never `sure`.
    pub fn new(model: Arc<Model>, latin: Arc<LatinModel>, lexicon: Option<Arc<Lexicon>>) -> Self {
        Self {
            japanese: Reader { model, pack: None },
            latin,
            lexicon,
        }
    }

    /// Reads Japanese that is no entry as running text, which is far more often right.
    pub fn with_pack(mut self, pack: Arc<LanguagePack>) -> Self {
        self.japanese.pack = Some(pack);
        self
    }

    /// Fails on invalid options, on an image past [`MAX_MARKS`], [`MAX_WORDS`] or the limits on ink,
    /// and on one that is too large for the memory at hand.
    pub fn read(&mut self, image: &GrayImage, options: &ScanOptions) -> Result<Scan> {
        Ok(Scan::judged(self.find(image, options)?, options.top))
    }

    pub(crate) fn find(&self, image: &GrayImage, options: &ScanOptions) -> Result<Vec<FoundWord>> {
        check_top(options.top)?;
        if options.pattern.is_some() {
            let expected = Expected::of(&Options {
                pattern: options.pattern.clone(),
                ..Options::default()
            })?;
            return self.find_numbers(image, &expected, options.top);
        }
        let mut focus = self.focus(options)?;
        let (layout, top) = (
            self.layout(image, options.script)?,
            options.top.max(WEIGHED),
        );
        let mut words = Vec::new();
        match (&mut focus, &layout.lines) {
            (Some(focus), Lines::Latin(lines)) => {
                let lines = self.latin_words(lines)?;
                infer(focus, options, lines.iter().flatten(), LatinWord::add_pairs);
                for (line, found) in lines.iter().enumerate() {
                    let is_alike = |a: &LatinWord, b: &LatinWord| {
                        layout.is_struck(a.bounds()) == layout.is_struck(b.bounds())
                    };
                    let runs = found.chunk_by(is_alike);
                    let read = runs.flat_map(|run| latin::read_line(run, &self.latin, focus, top));
                    words.extend(read.map(|it| FoundWord::new(place(&layout, line, it.0), it.1)));
                }
            }
            (focus, _) => {
                let prepared = self.cut(&layout)?;
                if let Some(focus) = focus {
                    infer(focus, options, prepared.iter(), PreparedWord::add_pairs);
                    words.extend(self.as_one_name(&layout, &prepared, focus, top));
                }
                if words.is_empty() {
                    words.extend(prepared.iter().map(|it| it.read_with(focus.as_ref(), top)));
                }
            }
        }
        // A mark in which nothing can be read is dirt.
        words.retain(|word| !word.finding.candidates.is_empty());
        if let Some(focus) = &focus {
            mentions::mark(&mut words, focus.lexicon);
        }
        Ok(words)
    }

    /// Each line is one number, beside any that are struck out.
    pub(crate) fn find_numbers(
        &self,
        image: &GrayImage,
        expected: &Expected,
        top: usize,
    ) -> Result<Vec<FoundWord>> {
        let layout = self.layout(image, Script::Japanese)?;
        let (model, latin) = (&*self.japanese.model, &*self.latin);
        let (reader, mut words) = (number::Reader { model, latin, top }, Vec::new());
        for (index, line) in layout.japanese().iter().enumerate() {
            for part in line.parts(f32::INFINITY, |blob| layout.is_struck(blob.bounds)) {
                let found = reader.read(&part, expected)?;
                words.push(FoundWord::new(place(&layout, index, part.bounds()), found));
            }
        }
        words.retain(|word| !word.finding.candidates.is_empty());
        Ok(words)
    }

    /// The words as the spacing alone parts them, in reading order.
    pub fn prepare(&self, image: &GrayImage, script: Script) -> Result<Vec<PreparedWord>> {
        self.cut(&self.layout(image, script)?)
    }

    fn focus(&self, options: &ScanOptions) -> Result<Option<Focus<'_>>> {
        Focus::check_neighbours(options.neighbours.iter().map(|text| text.chars().count()))?;
        match (
            &self.lexicon,
            options.document_type.as_deref(),
            options.problem.as_deref(),
        ) {
            (Some(lexicon), document_type, problem) => {
                Focus::new(lexicon, document_type, problem).map(Some)
            }
            (None, None, None) => Ok(None),
            _ => Err(Error::new(
                ErrorKind::InvalidOptions,
                message!("context.needs-lexicon"),
            )),
        }
    }

    fn layout(&self, image: &GrayImage, script: Script) -> Result<Layout> {
        let is_latin = match script {
            Script::Auto => self.lexicon.as_deref().map(layout::is_latin),
            script => Some(script == Script::Latin),
        };
        let models = (&*self.japanese.model, &*self.latin);
        Ok(Layout::new(Writing::of(image)?, is_latin, models))
    }

    fn latin_words(&self, lines: &[Vec<Blob>]) -> Result<Vec<Vec<LatinWord>>> {
        let mut count = 0;
        let lines = lines.iter().map(|line| {
            let words = latin::words(line, &self.latin);
            count += words.len();
            if count > MAX_WORDS {
                return Err(too_large(message!(
                    "image.too-many-words",
                    max_words = MAX_WORDS
                )));
            }
            Ok(words)
        });
        lines.collect()
    }

    fn cut(&self, layout: &Layout) -> Result<Vec<PreparedWord>> {
        let mut words = Vec::new();
        let mut add = |line, bounds, ink| {
            let place = place(layout, line, bounds);
            words.push(PreparedWord { place, ink })
        };
        if let Lines::Latin(lines) = &layout.lines {
            for (line, cut) in self.latin_words(lines)?.into_iter().enumerate() {
                for word in cut {
                    add(
                        line,
                        word.bounds(),
                        Prepared::Latin(word, self.latin.clone()),
                    );
                }
            }
        }
        for (index, line) in layout.japanese().iter().enumerate() {
            for part in layout.words_of(line) {
                let word = JapaneseWord::new(std::slice::from_ref(&part))?;
                add(
                    index,
                    part.bounds(),
                    Prepared::Japanese(word, self.japanese.clone()),
                );
            }
        }
        Ok(words)
    }

    /// A Japanese name that was spaced out or ran on to another line. Its parts could each be sure
    /// names of their own, such as 糖尿病 before 性腎症. Or a list of names with commas or numbers,
    /// which are no words themselves.
    fn as_one_name(
        &self,
        layout: &Layout,
        parts: &[PreparedWord],
        focus: &Focus,
        top: usize,
    ) -> Option<FoundWord> {
        if !(2..=MOST_LISTED).contains(&parts.len()) || parts.iter().any(|it| it.place.is_struck) {
            return None;
        }
        let lines: &[Line] = layout.japanese();
        let found = JapaneseWord::new(lines)
            .ok()?
            .read_entry(&self.japanese.model, focus, top);
        let bounds = around(lines.iter().flat_map(|line| &line.blobs));
        let first = found.candidates.first()?;
        let has_marks =
            first.text.contains(['、', ',']) || first.diagnoses.iter().any(|it| it.numbered);
        let is_whole = match first.flags.contains(&Flag::SeveralNames) {
            true => has_marks && first.diagnoses.iter().all(|it| !it.codes.is_empty()),
            false => first.match_kind == Match::Exact && parts.len() <= MOST_JOINED,
        };
        is_whole.then(|| FoundWord::new(place(layout, 0, bounds), found))
    }
}

/// A lone word is no evidence of a problem: it would only bear out its own misreading.
fn infer<'a, W: 'a>(
    focus: &mut Focus,
    options: &ScanOptions,
    words: impl Iterator<Item = &'a W> + Clone,
    add_pairs: impl Fn(&W, &mut Pairs),
) {
    focus.infer(|pairs| {
        options
            .neighbours
            .iter()
            .for_each(|text| pairs.add_text(text));
        if words.clone().count() > 1 {
            words.for_each(|word| add_pairs(word, pairs));
        }
    });
}

fn check_top(top: usize) -> Result<()> {
    let message = || message!("option.top", max_top = MAX_TOP, top);
    (1..=MAX_TOP)
        .contains(&top)
        .then_some(())
        .ok_or_else(|| Error::new(ErrorKind::InvalidOptions, message()))
}

impl fmt::Debug for Scanner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Scanner")
            .field("lexicon", &self.lexicon)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for PreparedWord {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("PreparedWord")
            .field("box", &self.place.r#box)
            .finish_non_exhaustive()
    }
}
