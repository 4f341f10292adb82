//! The entry point: ink in, a recognition out.

use crate::classify::Cache;
use crate::evidence::pen::Pen;
use crate::read::text::{self, plain};
use crate::read::{character, entry, neighbours};
use crate::segment::{Arrangement, Pinned};
use crate::{
    fold, Error, ErrorKind, Ink, LanguagePack, Lexicon, Mode, Model, Options, Pin, Recognition,
    Result, MAX_TOP,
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
    pack: Option<Arc<LanguagePack>>,
    cache: Cache,
}

impl Recognizer {
    /// A recognizer for one field. The model and the lexicon can be shared by many.
    pub fn new(model: Arc<Model>, lexicon: Arc<Lexicon>) -> Self {
        Self {
            model,
            lexicon,
            pack: None,
            cache: Cache::default(),
        }
    }

    /// Makes [`Mode::Text`] read by words. Until then it reads character by character.
    pub fn set_pack(&mut self, pack: Arc<LanguagePack>) {
        self.pack = Some(pack);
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
        let focus = neighbours::focus(lexicon, options, model, &mut self.cache)?;
        let arrangement = || Arrangement::of(ink, &pinned);
        let recognition = match options.mode {
            Mode::Char => character::read(ink, model, &mut self.cache, top),
            Mode::Lexicon => arrangement().map(|arrangement| {
                let pen = Pen::for_entry(ink, arrangement, model, &mut self.cache);
                entry::read(&pen, model, &focus, top).recognition
            }),
            Mode::Text => arrangement().map(|arrangement| {
                let pen = Pen::new(ink, arrangement, model, &mut self.cache);
                match &self.pack {
                    Some(pack) => text::read(&pen, model, lexicon, pack, top),
                    None => plain::read(&pen, model, top),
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

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::Point;

    #[test]
    fn a_new_stroke_scores_only_what_it_touches_and_undo_scores_nothing() {
        let fixture = include_str!("../tests/fixtures/ink.jsonl")
            .lines()
            .next()
            .unwrap();
        let strokes = serde_json::from_str::<serde_json::Value>(fixture).unwrap()["strokes"].take();
        let strokes: Vec<Vec<[f64; 2]>> = serde_json::from_value(strokes).unwrap();
        let strokes: Vec<Vec<Point>> = strokes
            .iter()
            .map(|s| s.iter().map(|&[x, y]| Point { x, y }).collect())
            .collect();
        let mut recognizer = Recognizer::new(
            Model::bundled().unwrap().into(),
            Lexicon::bundled().unwrap().into(),
        );
        let mut newly_scored = |count: usize| {
            let ink = Ink::new(strokes[..count].to_vec()).unwrap();
            recognizer.recognize(&ink, &Options::default()).unwrap();
            std::mem::take(&mut recognizer.cache.classified)
        };
        let (most, last_stroke) = (newly_scored(strokes.len() - 1), newly_scored(strokes.len()));
        assert!(
            last_stroke > 0 && 3 * last_stroke <= most,
            "{last_stroke} after {most}"
        );
        assert_eq!(newly_scored(strokes.len() - 1), 0);
    }
}
