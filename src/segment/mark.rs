//! Strokes by their boxes, and the size of the writing that they show.

use super::trace::TAP;
use crate::geometry::Bounds;
use std::ops::Range;

/// A stroke under this share of the longest says nothing of the size.
const SPECK: f32 = 0.05;
/// No stroke of writing is this many times as long as its longer ones.
const FAR_LONGER: f32 = 4.0;
/// A character's longer strokes span about this much of it.
const LONG_STROKE: f32 = 0.75;
/// Keeps ink that is a single point from dividing by zero.
const LEAST_SIZE: f32 = 1e-5;
/// A run of characters is higher than each of them, as they do not stand quite level.
pub const SIZE_PER_HEIGHT: f32 = 0.9;
/// Even the densest character is at most this many times its rough size.
const MOST_GROWTH: f32 = 2.2;
/// A run ends at this width, before a slope adds to its height, or where the pen jumps this far.
const WIDEST_RUN: f32 = 2.0;
const RUN_GAP: f32 = 0.6;

/// A stroke's index in the ink, and its box.
#[derive(Clone, Copy)]
pub struct Mark {
    pub stroke: usize,
    pub bounds: Bounds,
    /// The share of its extent that one character takes, which is less than one for a joined word.
    pub share: f32,
    /// Between its two ends, until the marks are scaled.
    pub gap: f32,
}

/// A [`Mark`]'s share, from its width, its height and how far the pen went up and down.
pub fn share_of_a_character(width: f64, height: f64, travel: f64) -> f32 {
    /// A joined word is so many times as wide as high, and goes up and down this often.
    const SHAPE: Range<f64> = 1.5..16.0;
    const LEAST_TRAVEL: f64 = 4.0;
    let is_word = SHAPE.contains(&(width / height)) && travel > LEAST_TRAVEL * height;
    if is_word {
        (height / width) as f32
    } else {
        1.0
    }
}

pub fn boxes(marks: &[Mark]) -> impl Iterator<Item = Bounds> + Clone + '_ {
    marks.iter().map(|mark| mark.bounds)
}

pub fn bounds_of(marks: &[Mark]) -> Bounds {
    Bounds::around(boxes(marks))
}

/// About one character of marks that run along x. `height` is that of a row of them, if it is known.
pub fn unit_of(marks: &[Mark], height: Option<f32>) -> f32 {
    let rough = rough_size(marks);
    let strokes = Vec::from_iter(boxes(marks).filter(|it| it.extent() >= TAP * rough));
    let height = height.or_else(|| local_height(&strokes, rough));
    height.map_or(rough, |it| {
        (SIZE_PER_HEIGHT * it).clamp(rough, MOST_GROWTH * rough)
    })
}

/// About one character, from the longer strokes.
pub fn rough_size(marks: &[Mark]) -> f32 {
    let mut extents = Vec::from_iter(marks.iter().map(|it| it.share * it.bounds.extent()));
    let longest = extents.iter().fold(0.0, |most: f32, &it| most.max(it));
    // A ring or an underline may be far longer than any stroke of the writing.
    let usual = *extents
        .select_nth_unstable_by(marks.len() * 6 / 7, f32::total_cmp)
        .1;
    let longest = if usual * FAR_LONGER * marks.len() as f32 > longest * 2.0 {
        longest.min(FAR_LONGER * usual)
    } else {
        longest
    };
    extents.retain(|&extent| extent >= SPECK * longest);
    let long = extents.len() * 6 / 7;
    (*extents.select_nth_unstable_by(long, f32::total_cmp).1 / LONG_STROKE).max(LEAST_SIZE)
}

/// The usual height of the runs that the pen writes without moving on or jumping. Dense
/// characters have only short strokes, so they are larger than [`rough_size`] thinks.
pub fn local_height(strokes: &[Bounds], rough: f32) -> Option<f32> {
    let mut heights = Vec::with_capacity(strokes.len());
    let mut run = *strokes.first()?;
    for (index, &bounds) in strokes.iter().enumerate() {
        if run.union(bounds).width() > WIDEST_RUN * rough || run.gap(bounds) > RUN_GAP * rough {
            heights.resize(index, run.height());
            run = Bounds::EMPTY;
        }
        run = run.union(bounds);
    }
    heights.resize(strokes.len(), run.height());
    Some(
        *heights
            .select_nth_unstable_by(strokes.len() / 2, f32::total_cmp)
            .1,
    )
}
