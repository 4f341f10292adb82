//! Reads the words in an image of handwriting: one word, a line, or several lines.

mod clean;
mod japanese;
pub(crate) mod latin;
mod lines;
pub(crate) mod mask;
mod rules;
mod strokes;

use crate::lexicon::context::pairs::Pairs;
use crate::read::focus::Focus;
use crate::{
    Candidate, Error, ErrorKind, Lexicon, Model, Narrowing, Recognition, Result, Verdict, MAX_TOP,
};
use clean::Writing;
pub use clean::MAX_MARKS;
use image::GrayImage;
use japanese::JapaneseWord;
pub use latin::LatinModel;
use latin::LatinWord;
use mask::{mean, Blob, Bounds};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// The most Latin words in one image. A closely written page has about 500.
pub const MAX_WORDS: usize = 1_500;

/// Writing that the Latin network reads more clearly than this is not tried as Japanese.
const CLEARLY_LATIN: f32 = 0.75;
const CLEARLY_JAPANESE: f32 = 0.45;
/// The script is judged on this many line heights of the longest line.
const SCRIPT_SAMPLE: i32 = 8;
/// The most parts, be they lines or spaced words, that are tried together as one Japanese name.
const MOST_JOINED: usize = 4;
/// A lexicon's script is judged by this many characters, so that a few foreign names do not decide
/// it.
const COMMONEST_CHARACTERS: usize = 20;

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
}

impl Default for ScanOptions {
    fn default() -> Self {
        Self {
            script: Script::Auto,
            top: 5,
            document_type: None,
            problem: None,
            neighbours: Vec::new(),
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
    fn new(r#box: [u32; 4], line: usize, recognition: Recognition) -> Self {
        Self {
            r#box,
            line,
            verdict: recognition.verdict,
            candidates: recognition.candidates,
            narrowing: recognition.narrowing,
        }
    }
}

/// A word that has been cut out, and can be read any number of times.
pub struct PreparedWord {
    r#box: [u32; 4],
    line: usize,
    ink: Prepared,
}

enum Prepared {
    Latin(LatinWord),
    Japanese(JapaneseWord, Arc<Model>),
}

impl PreparedWord {
    /// Against the lexicon, or literally if there is none.
    pub fn read(&self, lexicon: Option<&Arc<Lexicon>>, top: usize) -> Result<Word> {
        check_top(top)?;
        let focus = lexicon.map(|lexicon| Focus::new(lexicon, None, None));
        Ok(self.read_with(focus.transpose()?.as_ref(), top))
    }

    fn read_with(&self, focus: Option<&Focus>, top: usize) -> Word {
        let recognition = match &self.ink {
            Prepared::Latin(word) => word.read(focus, top),
            Prepared::Japanese(word, model) => word.read(model, focus, top),
        };
        Word::new(self.r#box, self.line, recognition)
    }

    fn add_pairs(&self, pairs: &mut Pairs) {
        match &self.ink {
            Prepared::Latin(word) => word.add_pairs(pairs),
            Prepared::Japanese(word, model) => word.add_pairs(pairs, model),
        }
    }
}

/// Reads images of dark writing on light paper. Cheap to make.
pub struct Scanner {
    model: Arc<Model>,
    latin: Arc<LatinModel>,
    lexicon: Option<Arc<Lexicon>>,
}

/// The ink of an image, line by line.
struct Layout {
    lines: Vec<Vec<Blob>>,
    is_latin: bool,
    scale: u32,
}

impl Layout {
    fn image_box(&self, bounds: Bounds) -> [u32; 4] {
        let [left, top] = [bounds.left, bounds.top].map(|edge| edge as u32 / self.scale);
        let [right, bottom] =
            [bounds.right, bounds.bottom].map(|edge| (edge as u32).div_ceil(self.scale));
        [left, top, right - left, bottom - top]
    }

    fn word(&self, line: usize, bounds: Bounds, recognition: Recognition) -> Word {
        Word::new(self.image_box(bounds), line, recognition)
    }
}

impl Scanner {
    /// Without a lexicon, words are read literally and are never `sure`.
    pub fn new(model: Arc<Model>, latin: Arc<LatinModel>, lexicon: Option<Arc<Lexicon>>) -> Self {
        Self {
            model,
            latin,
            lexicon,
        }
    }

    /// Fails on invalid options, and on an image past [`MAX_MARKS`], [`MAX_WORDS`] or the limits on ink.
    pub fn read(&mut self, image: &GrayImage, options: &ScanOptions) -> Result<Scan> {
        check_top(options.top)?;
        let mut focus = self.focus(options)?;
        let layout = self.layout(image, options.script)?;
        let mut words = Vec::new();
        match &mut focus {
            Some(focus) if layout.is_latin => {
                let lines = self.latin_words(&layout)?;
                infer(focus, options, lines.iter().flatten(), LatinWord::add_pairs);
                for (line, found) in lines.iter().enumerate() {
                    let read = latin::read_line(found, &self.latin, focus, options.top);
                    words.extend(
                        read.into_iter()
                            .map(|(bounds, found)| layout.word(line, bounds, found)),
                    );
                }
            }
            focus => {
                let prepared = self.cut(&layout)?;
                if let Some(focus) = focus {
                    infer(focus, options, prepared.iter(), PreparedWord::add_pairs);
                    words.extend(self.as_one_name(&layout, focus, options.top));
                }
                if words.is_empty() {
                    let read = |word: &PreparedWord| word.read_with(focus.as_ref(), options.top);
                    words = prepared.iter().map(read).collect();
                }
            }
        }
        // A mark in which nothing can be read is dirt.
        words.retain(|word| !word.candidates.is_empty());
        Ok(Scan { words })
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
                "a document type or a problem needs a lexicon",
            )),
        }
    }

    fn layout(&self, image: &GrayImage, script: Script) -> Result<Layout> {
        let writing = Writing::of(image)?;
        let lines = lines::lines(&writing);
        let is_latin = match (script, &self.lexicon) {
            (Script::Auto, Some(lexicon)) => is_latin(lexicon),
            (Script::Auto, None) => self.looks_latin(&lines, &japanese::lines(&writing, &lines)),
            (script, _) => script == Script::Latin,
        };
        let lines = if is_latin {
            lines
        } else {
            japanese::lines(&writing, &lines)
        };
        Ok(Layout {
            lines,
            is_latin,
            scale: writing.scale,
        })
    }

    fn looks_latin(&self, as_latin: &[Vec<Blob>], as_japanese: &[Vec<Blob>]) -> bool {
        let sample = |lines: &[Vec<Blob>]| {
            let mut line = lines.iter().max_by_key(|line| line.len())?.clone();
            let bounds = Bounds::around(&line);
            line.retain(|blob| blob.bounds.left <= bounds.left + SCRIPT_SAMPLE * bounds.height());
            Some(line)
        };
        let (Some(as_latin), Some(as_japanese)) = (sample(as_latin), sample(as_japanese)) else {
            return true;
        };
        if latin::has_tall_and_small_letters(&as_latin) {
            return true;
        }
        let words = latin::words(&as_latin, &self.latin);
        mean(
            words
                .iter()
                .flat_map(LatinWord::clarities)
                .map(|clarity| (clarity, 1.0)),
        ) > CLEARLY_LATIN
            || JapaneseWord::new(&[as_japanese])
                .is_ok_and(|word| word.clarity(&self.model) < CLEARLY_JAPANESE)
    }

    fn latin_words(&self, layout: &Layout) -> Result<Vec<Vec<LatinWord>>> {
        let mut count = 0;
        let lines = layout.lines.iter().map(|line| {
            let words = latin::words(line, &self.latin);
            count += words.len();
            if count > MAX_WORDS {
                let message = format!("the image has more than the limit of {MAX_WORDS} words");
                return Err(Error::new(ErrorKind::ImageTooLarge, message));
            }
            Ok(words)
        });
        lines.collect()
    }

    fn cut(&self, layout: &Layout) -> Result<Vec<PreparedWord>> {
        let mut words = Vec::new();
        let mut add = |line, bounds, ink| {
            words.push(PreparedWord {
                r#box: layout.image_box(bounds),
                line,
                ink,
            })
        };
        if layout.is_latin {
            for (line, cut) in self.latin_words(layout)?.into_iter().enumerate() {
                cut.into_iter()
                    .for_each(|word| add(line, word.bounds(), Prepared::Latin(word)));
            }
        } else {
            for (line, blobs) in layout.lines.iter().enumerate() {
                for blobs in japanese::words(blobs) {
                    let word = JapaneseWord::new(&[blobs])?;
                    add(
                        line,
                        word.bounds,
                        Prepared::Japanese(word, self.model.clone()),
                    );
                }
            }
        }
        Ok(words)
    }

    /// A Japanese name that was spaced out or ran on to another line. Its parts could each be sure
    /// names of their own, such as 糖尿病 before 性腎症.
    fn as_one_name(&self, layout: &Layout, focus: &Focus, top: usize) -> Option<Word> {
        let parts: usize = layout
            .lines
            .iter()
            .map(|line| japanese::words(line).len())
            .sum();
        let word = (2..=MOST_JOINED)
            .contains(&parts)
            .then(|| JapaneseWord::new(&layout.lines))?
            .ok()?;
        let found = word.read(&self.model, Some(focus), top);
        let is_whole = found.candidates.first()?.match_kind == crate::Match::Exact;
        is_whole.then(|| layout.word(0, word.bounds, found))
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

/// Whether over four fifths of the lexicon's commonest characters are ASCII.
fn is_latin(lexicon: &Lexicon) -> bool {
    let commonest = &lexicon.alphabet()[..lexicon.alphabet().len().min(COMMONEST_CHARACTERS)];
    5 * commonest
        .iter()
        .filter(|character| character.is_ascii())
        .count()
        > 4 * commonest.len()
}

fn check_top(top: usize) -> Result<()> {
    let message = || format!("top must be from 1 to {MAX_TOP}, not {top}");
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
            .field("box", &self.r#box)
            .finish_non_exhaustive()
    }
}
