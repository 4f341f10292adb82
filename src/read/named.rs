//! What the line network takes a single character for. It knows the running forms of letters and
//! digits, and tells some look-alikes apart, such as + and 十.

use crate::classify::frames::Frames;
use crate::classify::line::Naming;
use crate::classify::Cache;
use crate::geometry::{vec2, Bounds};
use crate::segment::unit_square;
use crate::{Ink, Model};

/// Ink with more strokes is a kanji, of which it knows nothing.
const MOST_STROKES: usize = 5;
const FIRST_JAPANESE: char = '々';
/// A flat character is written this high, against its width.
const FLATTEST: f32 = 0.8;
/// It rules no character out by more than this.
const LEAST_PROBABILITY: f32 = 0.02;

/// The probability of each character that it may be, where nothing stands for any kanji.
pub struct Named(Vec<(Option<char>, f32)>);

impl Named {
    pub fn of(ink: &Ink, model: &Model, cache: &mut Cache) -> Self {
        let mut strokes = unit_square(ink.strokes());
        strokes.retain(|it| !it.is_empty());
        let bounds = Bounds::of(strokes.iter().flatten());
        let size = bounds
            .height()
            .max(FLATTEST * bounds.width())
            .max(f32::MIN_POSITIVE);
        (strokes.iter_mut().flatten())
            .for_each(|it| *it = (*it - vec2(0.0, bounds.centre().y)) / size);
        let network = model
            .line_network
            .as_ref()
            .filter(|_| strokes.len() <= MOST_STROKES);
        let classes = network.and_then(|network| {
            let frames = Frames::of(&Vec::from_iter(strokes.iter().map(Vec::as_slice)), false)?;
            let naming = Naming::of(cache.frame_scores(network, &frames.features));
            let total = naming.once() + LEAST_PROBABILITY;
            Some(
                naming
                    .classes
                    .iter()
                    .map(|it| (network.character_of(it.0), it.1 / total))
                    .collect(),
            )
        });
        Self(classes.unwrap_or_default())
    }

    pub fn characters(&self) -> impl Iterator<Item = char> + '_ {
        self.0.iter().filter_map(|it| it.0)
    }

    /// It only says that the ink is Japanese, and not which: the character network knows that better.
    pub fn log_probability(&self, character: char) -> f32 {
        let is_japanese = |it: char| it >= FIRST_JAPANESE;
        let counts = |named: Option<char>| match is_japanese(character) {
            true => named.is_none_or(is_japanese),
            false => named == Some(character),
        };
        let own: f32 = self.0.iter().filter(|it| counts(it.0)).map(|it| it.1).sum();
        (own + LEAST_PROBABILITY).ln()
    }
}
