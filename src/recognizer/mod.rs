//! The entry point: ink in, a recognition out.

#[cfg(all(test, not(target_arch = "wasm32")))]
mod fake;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use crate::classify::Cache;
use crate::evidence::eye::Eye;
use crate::evidence::pen::{Pen, GLANCES};
use crate::read::text::{self, plain};
use crate::read::{character, entry, lesson, near, neighbours, number, signs};
use crate::segment::{Arrangement, Pinned};
use crate::{
    fold, Candidate, Error, ErrorKind, Ink, LanguagePack, Lesson, Lexicon, Mode, Model, Options,
    Pin, Recognition, Result, Writer, MAX_TOP,
};
use std::fmt;
use std::sync::Arc;

/// In characters.
const LONGEST_LESSON: usize = 1_000;

/// Reads the ink of one field.
///
/// It remembers the candidates that it has scored, so recognizing again after a stroke is added
/// or removed is quick. The answer never depends on what was recognized before.
pub struct Recognizer {
    model: Arc<Model>,
    lexicon: Arc<Lexicon>,
    pack: Option<Arc<LanguagePack>>,
    writer: Option<Arc<Writer>>,
    cache: Cache,
}

impl Recognizer {
    /// A recognizer for one field. The model and the lexicon can be shared by many.
    pub fn new(model: Arc<Model>, lexicon: Arc<Lexicon>) -> Self {
        Self {
            model,
            lexicon,
            pack: None,
            writer: None,
            cache: Cache::default(),
        }
    }

    /// Makes [`Mode::Text`] read by words. Until then it reads character by character.
    pub fn set_pack(&mut self, pack: Arc<LanguagePack>) {
        self.pack = Some(pack);
    }

    /// Reads with a writer's profile from now on, or without one. Fails, and changes nothing, if the
    /// profile was made with another model; see [`Writer::migrated`].
    pub fn set_writer(&mut self, writer: Option<Arc<Writer>>) -> Result<()> {
        writer
            .iter()
            .try_for_each(|it| it.check(self.model.identity))?;
        self.writer = writer;
        Ok(())
    }

    /// What ink teaches of its writer, given the `text` that a person has confirmed it to be.
    /// `entry` is the name that they picked for it, if any. Ink that aligns badly with the text
    /// teaches no character. Fails on a text of more than 1,000 characters.
    pub fn lesson(&mut self, ink: &Ink, text: &str, entry: Option<&str>) -> Result<Lesson> {
        if text.chars().nth(LONGEST_LESSON).is_some() {
            return Err(invalid(format!(
                "the text has more than {LONGEST_LESSON} characters"
            )));
        }
        let (model, text) = (&*self.model, Vec::from_iter(fold(text).chars()));
        let aligned = Arrangement::of(ink, &[]).and_then(|arrangement| {
            let glance =
                Pen::at_a_glance(GLANCES[1], ink, arrangement, model.into(), &mut self.cache);
            let whole =
                lesson::of_text(&glance, &text, model).filter(|it| it.characters() == text.len());
            whole.or_else(|| {
                lesson::of_text(
                    &Pen::new(ink, glance.into_arrangement(), model, &mut self.cache),
                    &text,
                    model,
                )
            })
        });
        self.cache.end_round();
        Ok(Lesson {
            model: model.identity,
            pick: entry
                .map(fold)
                .filter(|it| self.lexicon.find_name(it.chars()).is_some()),
            ..aligned.unwrap_or_default()
        })
    }

    /// The lesson that all of this ink is the writer's own sign or abbreviation for an entry.
    /// Fails if the ink is empty, or if the lexicon has no such name.
    pub fn sign(&mut self, ink: &Ink, entry: &str) -> Result<Lesson> {
        let entry = fold(entry);
        if self.lexicon.find_name(entry.chars()).is_none() {
            return Err(invalid(
                "a sign must stand for a name of the lexicon".into(),
            ));
        }
        if ink.strokes().iter().all(Vec::is_empty) {
            return Err(Error::new(ErrorKind::InvalidInk, "a sign needs ink"));
        }
        let sign = lesson::sign(ink, entry, &self.model, &mut self.cache);
        self.cache.end_round();
        Ok(Lesson {
            model: self.model.identity,
            sign: Some(sign),
            ..Lesson::default()
        })
    }

    /// Fails only on invalid options. Ink without a point is `unknown`, with no candidates.
    pub fn recognize(&mut self, ink: &Ink, options: &Options) -> Result<Recognition> {
        if !(1..=MAX_TOP).contains(&options.top) {
            return Err(invalid(format!(
                "top must be from 1 to {MAX_TOP}, not {}",
                options.top
            )));
        }
        let pinned = checked_pins(&options.pins, ink)?;
        let (model, lexicon, top) = (&*self.model, &*self.lexicon, options.top);
        let eye = Eye {
            model,
            writer: self.writer.as_deref(),
        };
        let mut focus = neighbours::focus(lexicon, options, model, &mut self.cache)?;
        focus.picks = eye.writer.map(Writer::picks).filter(|it| it.total() > 0);
        let expected = number::Expected::of(options)?;
        let arrangement = || Arrangement::of(ink, &pinned);
        let recognition = match options.mode {
            Mode::Char => character::read(ink, eye, &mut self.cache, top),
            Mode::Lexicon => arrangement().map(|arrangement| {
                let mut found =
                    entry::read_ink(ink, arrangement, eye, &mut self.cache, (&focus, top));
                near::add(&mut found, lexicon, top);
                if let Some(writer) = eye.writer.filter(|_| pinned.is_empty()) {
                    signs::offer(&mut found, ink, (model, writer), lexicon, &mut self.cache);
                    found.candidates.truncate(top);
                }
                found
            }),
            Mode::Number => arrangement().map(|arrangement| {
                let pen = Pen::new(ink, arrangement, eye, &mut self.cache);
                number::read(&pen, model, &expected, top)
            }),
            Mode::Text => arrangement().map(|arrangement| {
                let pen = Pen::new(ink, arrangement, eye, &mut self.cache);
                match &self.pack {
                    Some(pack) => text::read(&pen, model, Some(lexicon), pack, top),
                    None => plain::read(&pen, model, top),
                }
            }),
        };
        self.cache.end_round();
        let mut recognition = recognition.unwrap_or_else(Recognition::nothing);
        for candidate in &mut recognition.candidates {
            candidate.unread = unread(candidate, ink);
        }
        Ok(recognition)
    }

    /// Forgets every scored candidate.
    pub fn clear_cache(&mut self) {
        self.cache.clear();
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Recognizer")
            .field("lexicon", &self.lexicon)
            .finish_non_exhaustive()
    }
}

fn unread(candidate: &Candidate, ink: &Ink) -> Vec<usize> {
    let mut is_unread = Vec::from_iter(ink.strokes().iter().map(|it| !it.is_empty()));
    for &stroke in candidate.characters.iter().flat_map(|it| &it.strokes) {
        is_unread[stroke] = false;
    }
    (0..is_unread.len()).filter(|&at| is_unread[at]).collect()
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}

fn checked_pins<'a>(pins: &'a [Pin], ink: &Ink) -> Result<Vec<Pinned<'a>>> {
    let mut taken = vec![false; ink.strokes().len()];
    let mut check = |(index, Pin { text, strokes }): (usize, &'a Pin)| {
        let only = |text: &str| text.chars().next().filter(|_| text.chars().count() == 1);
        let character = only(&fold(text)).or_else(|| only(text.trim()));
        let character = character
            .ok_or_else(|| invalid(format!("pin {index}: the text must be one character")))?;
        if strokes.is_empty() {
            return Err(invalid(format!("pin {index}: it names no stroke")));
        }
        for &stroke in strokes {
            match taken
                .get_mut(stroke)
                .map(|taken| std::mem::replace(taken, true))
            {
                Some(false) => {}
                Some(true) => {
                    return Err(invalid(format!(
                        "pin {index}: stroke {stroke} is already pinned"
                    )))
                }
                None => {
                    return Err(invalid(format!(
                        "pin {index}: the ink has no stroke {stroke}"
                    )))
                }
            }
        }
        Ok(Pinned { character, strokes })
    };
    pins.iter().enumerate().map(&mut check).collect()
}
