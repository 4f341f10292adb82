//! The entry point: ink in, a recognition out.

use crate::classify::{Cache, Fingerprint};
use crate::decode::pen::Pen;
use crate::decode::{diagnosis, unlisted};
use crate::segment::{fingerprint, unit_square, Arrangement, Pinned};
use crate::{
    fold, Error, ErrorKind, Ink, Lexicon, Mode, Model, Options, Pin, Recognition, Result, MAX_TOP,
};
use std::fmt;
use std::sync::Arc;

/// Reads the ink of one field.
///
/// It remembers the candidates that it has scored, so recognizing again after a stroke is added
/// or removed is quick. The answer never depends on what was recognized before.
pub struct Recognizer {
    model: Arc<Model>,
    lexicon: Arc<Lexicon>,
    cache: Cache,
}

impl Recognizer {
    pub fn new(model: Arc<Model>, lexicon: Arc<Lexicon>) -> Self {
        Self {
            model,
            lexicon,
            cache: Cache::default(),
        }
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
        let recognition = match options.mode {
            Mode::Char => self.character(ink, options.top),
            mode => Arrangement::of(ink, &pinned).map(|arrangement| {
                let pen = Pen::new(ink, arrangement, &self.model, &mut self.cache);
                match mode {
                    Mode::Text => unlisted::text(&pen, &self.model, options.top),
                    _ => diagnosis::recognize(&pen, &self.model, &self.lexicon, options.top),
                }
            }),
        };
        self.cache.end_round();
        Ok(recognition.unwrap_or_else(Recognition::nothing))
    }

    /// Forgets every scored candidate.
    pub fn clear_cache(&mut self) {
        self.cache.clear();
    }

    fn character(&mut self, ink: &Ink, top: usize) -> Option<Recognition> {
        let strokes: Vec<usize> = (0..ink.strokes().len())
            .filter(|&i| !ink.strokes()[i].is_empty())
            .collect();
        strokes.first()?;
        let key = strokes.iter().fold(Fingerprint::default(), |key, &i| {
            key.with(fingerprint(&ink.strokes()[i]).value())
        });
        let scores = self
            .cache
            .scores(key, &self.model.network, || unit_square(ink.strokes()));
        Some(unlisted::character(&scores, &strokes, &self.model, top))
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
