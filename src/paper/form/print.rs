//! What the template's rules alone cannot tell: whether the page has rules that the form lacks,
//! and whether the printed words are the form's. The words also tell which way up a symmetric grid is.

use super::grid::Grid;
use super::page::Page;
use super::transform::{bounds, size_of, Point, Transform};
use crate::paper::raster::{like, maximum, sample};
use image::GrayImage;
use std::collections::BTreeMap;

/// Blurred darkness from which something is printed there.
const PRINTED: u8 = 10;
/// Words are darker than this, and tints and grain are not.
const WORDY: u8 = 3 * PRINTED;
const MAX_SAMPLES: usize = 12_000;
/// Paper is never flat, so each tile of this many blurred pixels a side may shift a little.
const TILE: usize = 80;
const TILE_SHIFTS: [f32; 3] = [-1.2, 0.0, 1.2];
/// About one short word.
const FEWEST_SAMPLES: usize = 200;
/// The blur spreads rules and words by this many of its pixels.
const BLUR_RADIUS: usize = 3;
/// In working pixels. A shorter rule may be a pen stroke, and counts less.
const LONGEST_PEN_STROKE: f32 = 150.0;
/// A rule is checked at every half of the shortest rule's length.
const RULE_STEP: f32 = 12.0;
/// The form's own frame must count as within it, though it lies a little off.
const FRAME_SLACK: f32 = 4.0;

/// What is printed on a blank form, in its grid's coordinates.
pub(super) struct Print {
    /// The darkest print near each place.
    nearby: GrayImage,
    to_pixels: Transform,
    /// What the rules enclose, as `[x, y, width, height]`.
    extent: [f32; 4],
    /// The darkness in and around the words, tile by tile.
    words: Vec<Vec<(Point, f32)>>,
}

impl Print {
    pub fn new(blank: &Page) -> Self {
        let (print, to_pixels) = blank.print();
        let rules = (blank.grid).drawn(print.dimensions(), |it| to_pixels.apply(it), BLUR_RADIUS);
        let unruled = like(
            print,
            print
                .iter()
                .zip(rules.iter())
                .map(|(value, rule)| value & !rule),
        );
        let near_words = maximum(&unruled, BLUR_RADIUS);
        let (width, from_pixels) = (size_of(print)[0] as usize, to_pixels.inverse());
        let is_wordy = |&at: &usize| near_words.as_raw()[at] >= WORDY && rules.as_raw()[at] == 0;
        let wordy: Vec<usize> = (0..print.len()).filter(is_wordy).collect();
        let mut tiles: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &at in wordy
            .iter()
            .step_by(wordy.len().div_ceil(MAX_SAMPLES).max(1))
        {
            let (x, y) = (at % width, at / width);
            let point = from_pixels.apply([x as f32 + 0.5, y as f32 + 0.5]);
            tiles
                .entry((x / TILE, y / TILE))
                .or_default()
                .push((point, f32::from(print.as_raw()[at])));
        }
        let ends = blank
            .grid
            .rules()
            .flat_map(|(axis, rule)| rule.span.map(|end| rule.point_at(axis, end)));
        Self {
            nearby: maximum(print, 1),
            to_pixels,
            extent: bounds(ends),
            words: tiles.into_values().collect(),
        }
    }

    /// The darkest print near a point.
    pub fn near(&self, point: Point) -> f32 {
        sample(&self.nearby, self.to_pixels.apply(point)).unwrap_or(0.0)
    }

    /// The share of the page's rules within the form that lie where the form has bare paper.
    pub fn stray_share(&self, page: &Grid, to_template: &Transform) -> f32 {
        let [left, top, width, height] = self.extent;
        let (mut stray, mut all) = (0.0, f32::MIN_POSITIVE);
        for (axis, rule) in page.rules() {
            let weight = rule.firmness * (rule.length() / LONGEST_PEN_STROKE).min(1.0);
            for point in rule
                .points(axis, RULE_STEP)
                .map(|point| to_template.apply(point))
            {
                if (left - FRAME_SLACK..left + width + FRAME_SLACK).contains(&point[0])
                    && (top - FRAME_SLACK..top + height + FRAME_SLACK).contains(&point[1])
                {
                    let darkness = sample(&self.nearby, self.to_pixels.apply(point));
                    all += weight;
                    if darkness.is_some_and(|darkness| darkness < f32::from(PRINTED)) {
                        stray += weight;
                    }
                }
            }
        }
        stray / all
    }

    /// The correlation of the printed words with the page. `None` if the form has next to none.
    pub fn likeness(&self, page: &Page, to_page: Transform) -> Option<f32> {
        let samples: usize = self.words.iter().map(Vec::len).sum();
        if samples < FEWEST_SAMPLES {
            return None;
        }
        let (print, to_pixels) = page.print();
        let map = to_page.then(to_pixels);
        let tiles = self.words.iter().map(|tile| {
            let shifts = TILE_SHIFTS
                .iter()
                .flat_map(|&x| TILE_SHIFTS.map(|y| map.then(Transform::shift([x, y]))));
            let fits = shifts.map(|map| {
                correlation(
                    tile.iter()
                        .map(|&(point, own)| (own, sample(print, map.apply(point)).unwrap_or(0.0))),
                )
            });
            fits.fold(0.0, f32::max) * tile.len() as f32
        });
        Some(tiles.sum::<f32>() / samples as f32)
    }
}

fn correlation(pairs: impl ExactSizeIterator<Item = (f32, f32)>) -> f32 {
    let count = pairs.len() as f32;
    let mut sums = [0.0f32; 5];
    for (x, y) in pairs {
        for (sum, term) in sums.iter_mut().zip([x, y, x * x, y * y, x * y]) {
            *sum += term;
        }
    }
    let [x, y, xx, yy, xy] = sums.map(|sum| sum / count);
    (xy - x * y) / ((xx - x * x) * (yy - y * y)).max(1.0).sqrt()
}
