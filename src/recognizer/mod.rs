//! The entry point: ink in, a recognition out.

#[cfg(all(test, not(target_arch = "wasm32")))]
mod fake;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod kept_tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use crate::classify::Cache;
use crate::evidence::eye::Eye;
use crate::evidence::pen::{Effort, KeptLines, Pen, FULL_MARGIN};
use crate::message::{message, Message};
use crate::read::rank::Reader;
use crate::read::{character, entry, glance, lesson, near, neighbours, number, order, signs, text};
use crate::search::Evidence;
use crate::segment::{Arrangement, Pinned, Steadier};
use crate::verdict::Veto;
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
/// It keeps its lattice and its search, and reads again only what a stroke that is added or removed
/// has changed. The answer never depends on what was recognized before.
pub struct Recognizer {
    model: Arc<Model>,
    lexicon: Arc<Lexicon>,
    pack: Option<Arc<LanguagePack>>,
    writer: Option<Arc<Writer>>,
    cache: Cache,
    kept: Kept,
}

/// What is left of the last reading. It holds for one pack and one writer.
#[derive(Default)]
struct Kept {
    strokes: Steadier,
    lines: KeptLines,
    entry: entry::Search,
    text: text::Search,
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
            kept: Kept::default(),
        }
    }

    /// Makes [`Mode::Text`] read by words. Until then it reads character by character.
    pub fn set_pack(&mut self, pack: Arc<LanguagePack>) {
        if !self.pack.as_ref().is_some_and(|it| Arc::ptr_eq(it, &pack)) {
            (self.pack, self.kept) = (Some(pack), Kept::default());
        }
    }

    /// Reads with a writer's profile from now on, or without one. Fails, and changes nothing, if the
    /// profile was made with another model; see [`Writer::migrated`].
    pub fn set_writer(&mut self, writer: Option<Arc<Writer>>) -> Result<()> {
        writer
            .iter()
            .try_for_each(|it| it.check(self.model.identity))?;
        if self.writer.as_ref().map(Arc::as_ptr) != writer.as_ref().map(Arc::as_ptr) {
            (self.writer, self.kept) = (writer, Kept::default());
        }
        Ok(())
    }

    /// What ink teaches of its writer, given the `text` that a person has confirmed it to be.
    /// `entry` is the name that they picked for it, if any. Ink that aligns badly with the text
    /// teaches no character. Fails on a text of more than 1,000 characters.
    pub fn lesson(&mut self, ink: &Ink, text: &str, entry: Option<&str>) -> Result<Lesson> {
        if text.chars().nth(LONGEST_LESSON).is_some() {
            return Err(invalid(message!(
                "writer.long-lesson",
                longest_lesson = LONGEST_LESSON
            )));
        }
        let (model, text) = (&*self.model, Vec::from_iter(fold(text).chars()));
        let ink = &self.kept.strokes.steadied(ink);
        let aligned = Arrangement::of(ink, &[]).and_then(|arrangement| {
            lesson::of_text(
                &Pen::new(ink, arrangement, model, &mut self.cache),
                &text,
                model,
            )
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
            return Err(invalid(message!("writer.unknown-sign")));
        }
        if ink.strokes().iter().all(Vec::is_empty) {
            return Err(Error::new(
                ErrorKind::InvalidInk,
                message!("writer.empty-sign"),
            ));
        }
        let sign = lesson::sign(
            &self.kept.strokes.steadied(ink),
            entry,
            &self.model,
            &mut self.cache,
        );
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
            return Err(invalid(message!(
                "option.top",
                max_top = MAX_TOP,
                top = options.top
            )));
        }
        let (pinned, ink) = (
            checked_pins(&options.pins, ink)?,
            &self.kept.strokes.steadied(ink),
        );
        let (model, lexicon, top) = (&*self.model, &*self.lexicon, options.top);
        let eye = Eye {
            model,
            writer: self.writer.as_deref(),
        };
        let mut focus = neighbours::focus(lexicon, options, model, &mut self.cache)?;
        focus.picks = eye.writer.map(Writer::picks).filter(|it| it.total() > 0);
        let expected = number::Expected::of(options)?;
        text::check_phrases(options.phrases.iter().map(|it| it.chars().count()))?;
        let (cache, kept) = (&mut self.cache, &mut self.kept);
        let margin = if options.mode == Mode::Lexicon {
            glance::GLANCE
        } else {
            FULL_MARGIN
        };
        let effort = Effort {
            margin,
            is_partial: options.partial,
            asks_for_a_number: options.mode == Mode::Number,
        };
        // Of a single character, only a ring around it needs the layout.
        let arrangement = Arrangement::of(ink, &pinned);
        let arrangement = arrangement.filter(|it| options.mode != Mode::Char || it.is_circled());
        let pen =
            arrangement.map(|it| Pen::extending(&mut kept.lines, (ink, it), (eye, effort), cache));
        let struck = pen.as_ref().map_or(Vec::new(), Pen::struck);
        let veto = match &pen {
            _ if options.partial => Some(Veto::Unfinished),
            Some(pen) if pen.is_revised() => Some(Veto::Revised),
            _ => None,
        };
        // Nothing is left of ink that is all struck out.
        let pen = pen.filter(|it| !it.lattice().edges().is_empty());
        let finding = match options.mode {
            Mode::Char => pen
                .and_then(|pen| character::circled(&pen, top))
                .or_else(|| character::read(ink, eye, cache, top)),
            Mode::Lexicon => pen.map(|mut pen| {
                glance::look_closer(&mut pen, (ink, options.partial), lexicon, cache);
                let mut finding = entry::read(&pen, &mut kept.entry, &focus, top).finding;
                near::add(&mut finding, lexicon, if options.partial { 0 } else { top });
                if let Some(writer) = eye.writer.filter(|_| pinned.is_empty()) {
                    signs::offer(&mut finding, ink, (model, writer), lexicon, cache);
                }
                finding
            }),
            Mode::Number => {
                pen.map(|pen| number::read((&pen, Reader::Number), model, &expected, top))
            }
            Mode::Order => pen.map(|pen| order::read(&pen, lexicon, Some(model), top)),
            Mode::Text => pen.map(|pen| {
                let (pack, lexicon) = (self.pack.as_deref(), Some(lexicon));
                let request = text::Request {
                    pack,
                    lexicon,
                    top,
                    veto,
                };
                let mut finding = text::read(&pen, &mut kept.text, request);
                text::offer(&mut finding, &mut kept.text, request, &options.phrases);
                finding
            }),
        };
        cache.end_round();
        let mut finding = finding.unwrap_or_default();
        finding.vetoes.extend(veto);
        // What was taken for a stray tap may be a decimal point.
        let has_unread = finding
            .candidates
            .first()
            .is_some_and(|it| !unread(it, ink).is_empty());
        let has_numbers = matches!(options.mode, Mode::Number | Mode::Order);
        finding.veto_if(has_numbers && has_unread, Veto::Revised);
        let mut recognition = finding.judged(top);
        for candidate in &mut recognition.candidates {
            candidate.unread = unread(candidate, ink);
            candidate.struck.clone_from(&struck);
        }
        Ok(recognition)
    }

    /// Forgets all that it has kept of earlier ink.
    pub fn clear_cache(&mut self) {
        self.kept = Kept::default();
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

fn invalid(message: Message) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}

fn checked_pins<'a>(pins: &'a [Pin], ink: &Ink) -> Result<Vec<Pinned<'a>>> {
    let mut taken = vec![false; ink.strokes().len()];
    let mut check = |(index, Pin { text, strokes }): (usize, &'a Pin)| {
        let only = |text: &str| text.chars().next().filter(|_| text.chars().count() == 1);
        let character = only(&fold(text)).or_else(|| only(text.trim()));
        let character = character.ok_or_else(|| invalid(message!("pin.text", index)))?;
        if strokes.is_empty() {
            return Err(invalid(message!("pin.empty", index)));
        }
        for &stroke in strokes {
            match taken
                .get_mut(stroke)
                .map(|taken| std::mem::replace(taken, true))
            {
                Some(false) => {}
                Some(true) => return Err(invalid(message!("pin.taken", index, stroke))),
                None => return Err(invalid(message!("pin.no-such-stroke", index, stroke))),
            }
        }
        Ok(Pinned { character, strokes })
    };
    pins.iter().enumerate().map(&mut check).collect()
}
