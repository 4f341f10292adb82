//! Japanese on paper: its ink is thinned to strokes, ordered by place, and read as a pen's would be.

use super::clean::Writing;
use super::mask::{pen_width, quantile, Blob, Bounds};
use super::strokes::strokes;
use crate::classify::{Cache, Order};
use crate::evidence::pen::Pen;
use crate::evidence::Witness;
use crate::grammar::literal::Literal;
use crate::lexicon::context::pairs::Pairs;
use crate::read::focus::Focus;
use crate::read::text::plain;
use crate::read::{entry, neighbours};
use crate::search::{search, Beam, Evidence, Reading};
use crate::segment::Arrangement;
use crate::{Ink, Model, Point, Recognition, Result};

/// In characters. Japanese has no spaces, so only a gap of about a character parts two words.
const WORD_GAP: f32 = 0.9;
/// A piece of ink wider than this, in characters, has touching neighbours in it.
const WIDEST_PART: f32 = 1.1;
/// Most pieces of ink are parts of characters. Those this high among them are about a whole one.
const CHARACTER_QUANTILE: f32 = 0.9;
/// In characters. Ink that starts within this of a line's top is a lower layer of its characters.
const LINE_HEIGHT: f32 = 1.1;
/// In characters. A lower line is a row of specks or an underline.
const LOWEST_LINE: f32 = 0.4;
/// In characters. Pieces of Latin letters pass for small kana, so only larger characters are
/// evidence.
const FULL_SIZE: f32 = 0.6;
/// The log probability, of the shape and of being whole, from which the classifier is fairly sure.
const CLEAR_SHAPE: f32 = -0.4;
/// Kana and kanji come from here on, and Latin and Greek letters before.
const FIRST_KANA: char = '\u{3040}';
/// Telling the script needs only a rough reading.
const GLANCE: Beam = Beam {
    width: 3,
    margin: 6.0,
    per_state: 1,
};

pub struct JapaneseWord {
    pub bounds: Bounds,
    ink: Ink,
}

/// Whether the writing is one column.
fn is_vertical(blobs: &[Blob]) -> bool {
    let bounds = Bounds::around(blobs);
    let largest = blobs
        .iter()
        .map(|blob| blob.bounds.width().max(blob.bounds.height()))
        .max();
    let is_taller_than_a_character = bounds.height() > 3 * bounds.width() / 2;
    // A character's largest piece spans at least two fifths of it.
    let is_one_character_wide = bounds.width() < 5 * largest.unwrap_or(0) / 2;
    is_taller_than_a_character && is_one_character_wide
}

/// The lines, parted only by blank rows: the layers of a kanji would each pass for a Latin line.
/// `found` gives the rows that hold writing.
pub fn lines(writing: &Writing, found: &[Vec<Blob>]) -> Vec<Vec<Blob>> {
    let written = Bounds::around(found.iter().flatten());
    let reach = written.height().min(written.width()) / 2;
    let is_near = |blob: &&Blob| {
        blob.bounds.bottom > written.top - reach && blob.bounds.top < written.bottom + reach
    };
    let mut blobs: Vec<Blob> = writing.blobs.iter().filter(is_near).cloned().collect();
    if found.is_empty() || is_vertical(&blobs) {
        return Vec::from_iter((!found.is_empty()).then_some(blobs));
    }
    let extents = blobs.iter().map(|blob| {
        blob.bounds
            .height()
            .max(blob.bounds.width().min(2 * blob.bounds.height()))
    });
    let size = quantile(extents.map(|extent| extent as f32), CHARACTER_QUANTILE);
    blobs.sort_by_key(|blob| blob.bounds.top);
    let (mut lines, mut top, mut bottom): (Vec<Vec<Blob>>, _, _) = (Vec::new(), 0, 0);
    for blob in blobs {
        let bounds = blob.bounds;
        let is_within = bounds.top < bottom || ((bounds.top - top) as f32) < LINE_HEIGHT * size;
        match lines.last_mut().filter(|_| is_within) {
            Some(line) => line.push(blob),
            None => {
                lines.push(vec![blob]);
                top = bounds.top;
            }
        }
        bottom = bottom.max(bounds.bottom);
    }
    lines.retain(|line| Bounds::around(line).height() as f32 > LOWEST_LINE * size);
    lines
}

/// The words of a line or column, in reading order.
pub fn words(line: &[Blob]) -> Vec<Vec<Blob>> {
    let (vertical, bounds) = (is_vertical(line), Bounds::around(line));
    let along = |Bounds {
                     left,
                     top,
                     right,
                     bottom,
                 }| {
        if vertical {
            (top, bottom)
        } else {
            (left, right)
        }
    };
    let size = if vertical {
        bounds.width()
    } else {
        bounds.height()
    } as f32;
    let mut blobs = line.to_vec();
    blobs.sort_by_key(|blob| along(blob.bounds));
    let (mut words, mut reached): (Vec<Vec<Blob>>, _) = (Vec::new(), 0);
    for blob in blobs {
        let (start, end) = along(blob.bounds);
        match words
            .last_mut()
            .filter(|_| ((start - reached) as f32) < WORD_GAP * size)
        {
            Some(word) => word.push(blob),
            None => words.push(vec![blob]),
        }
        reached = reached.max(end);
    }
    words
}

impl JapaneseWord {
    /// One word may run on over several lines.
    pub fn new(lines: &[Vec<Blob>]) -> Result<Self> {
        let strokes = lines.iter().flat_map(|line| ordered_strokes(line));
        let point = |(x, y): (f32, f32)| Point {
            x: x.into(),
            y: y.into(),
        };
        let ink = Ink::new(
            strokes
                .map(|stroke| stroke.into_iter().map(point).collect())
                .collect(),
        )?;
        Ok(Self {
            bounds: Bounds::around(lines.iter().flatten()),
            ink,
        })
    }

    pub fn read(&self, model: &Model, focus: Option<&Focus>, top: usize) -> Recognition {
        let found = self.pen(model).map(|pen| match focus {
            Some(focus) => entry::read(&pen, model, focus, top).recognition,
            None => plain::read(&pen, model, top),
        });
        let mut recognition = found.unwrap_or_else(Recognition::nothing);
        // The caller never sees the strokes that these would count.
        for candidate in &mut recognition.candidates {
            candidate
                .characters
                .iter_mut()
                .for_each(|character| character.strokes.clear());
        }
        recognition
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
        let mut arrangement = Arrangement::of(&self.ink, &[])?;
        arrangement.order = Order::Unknown;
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
        let paths = search(&pen, &Literal(model), GLANCE);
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

/// Strokes that touch stay together, from the top down, unless they are too wide for one character.
fn ordered_strokes(line: &[Blob]) -> Vec<Vec<(f32, f32)>> {
    let (vertical, bounds, pen) = (is_vertical(line), Bounds::around(line), pen_width(line));
    let size = if vertical {
        bounds.width()
    } else {
        bounds.height()
    } as f32;
    let extent = |points: &mut dyn Iterator<Item = &(f32, f32)>| {
        let along = points.map(|point| if vertical { point.1 } else { point.0 });
        along.fold((f32::MAX, f32::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        })
    };
    let mut placed = Vec::new();
    for blob in line {
        let strokes = strokes(blob, pen);
        let whole = extent(&mut strokes.iter().flatten());
        for stroke in strokes {
            let (low, high) = if whole.1 - whole.0 > WIDEST_PART * size {
                extent(&mut stroke.iter())
            } else {
                whole
            };
            placed.push(((low + high, stroke[0].0 + stroke[0].1), stroke));
        }
    }
    placed.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    placed.into_iter().map(|(_, stroke)| stroke).collect()
}
