//! Takes the form's print out of a view of a page, given the same view of the blank.

use super::transform::Point;
use crate::paper::raster::{
    column_opening, darkness, invert, like, maximum, quantile, soften, transpose,
};
use image::GrayImage;

/// Lengths are in the cut's pixels, about 0.12 mm on A4.
pub(super) const MARK_RADIUS: usize = 12;
pub(super) const PRINTED: u8 = 28;
/// Print spreads by this much in a copy.
const SPREAD: usize = 2;
/// JPEG and blur leave a halo this wide around print, up to this fraction as dark.
const HALO_RADIUS: usize = 10;
const HALO_FRACTION: u8 = 9;
/// A straight mark of twice this length near a printed rule is that rule.
const RULE_RADIUS: usize = 36;
const RULE_DRIFT: usize = 7;
/// The longest stretch of print that a stroke is carried across.
const LONGEST_BRIDGE: isize = 16;
/// No more printed pixels than about this are compared, since every shift goes over them all.
const OFFSET_SAMPLES: usize = 4_000;
/// The share of its score that a shift loses for each pixel. Along a lone rule every shift fits, and
/// the least is right.
const SHIFT_COST: f32 = 0.008;
/// Just above the median, as writing darkens some of what is not print.
const PAPER_QUANTILE: f32 = 0.6;
/// A rule's darkest pixel lies within this distance of its edge.
const RULE_HALF_WIDTH: usize = 3;
/// A rule reaches out to this fraction of its darkness, so that no pale outline stays behind.
const RULE_EDGE_FRACTION: u8 = 3;

/// The shift of `copy` at which it best shows the print of `form`, up to `reach` each way.
pub(super) fn offset(form: &GrayImage, copy: &GrayImage, reach: isize) -> Point {
    let (form, seen) = (
        darkness(form, MARK_RADIUS),
        soften(&darkness(copy, MARK_RADIUS)),
    );
    let width = form.width() as isize;
    let printed: Vec<usize> = (0..form.len())
        .filter(|&at| form.as_raw()[at] >= PRINTED)
        .collect();
    let printed: Vec<usize> = printed
        .iter()
        .step_by(printed.len() / OFFSET_SAMPLES * 2 + 1)
        .copied()
        .collect();
    let mut best = (0.0, [0.0; 2]);
    for y in -reach..=reach {
        for x in -reach..=reach {
            let overlap = printed.iter().map(|&at| {
                let there = seen.as_raw().get(at.wrapping_add_signed(y * width + x));
                u32::from(form.as_raw()[at]) * u32::from(there.copied().unwrap_or(0))
            });
            let score =
                overlap.sum::<u32>() as f32 * (1.0 - SHIFT_COST * (x.abs() + y.abs()) as f32);
            if score > best.0 {
                best = (score, [x as f32, y as f32]);
            }
        }
    }
    best.1
}

/// `copy` with paper in place of the print. Strokes that cross a rule stay whole.
pub(super) fn unprint(copy: &GrayImage, form: &GrayImage) -> GrayImage {
    let mask = print_mask(copy, form);
    // Tints are flattened first, or two tinted cells would be bridged as if by a stroke.
    let mut dark = darkness(copy, MARK_RADIUS);
    let nearby = maximum(&darkness(form, MARK_RADIUS), HALO_RADIUS);
    let usual = quantile(dark.iter().copied(), 0.5);
    for (value, print) in dark.iter_mut().zip(nearby.iter()) {
        if value.saturating_sub(usual) < print / HALO_FRACTION {
            *value = usual.min(*value);
        }
    }
    let copy = &invert(&dark);
    let (width, height) = (copy.width() as isize, copy.height() as isize);
    let bare = copy.iter().zip(&mask).filter(|(_, &printed)| !printed);
    let paper = quantile(bare.map(|(&value, _)| value), PAPER_QUANTILE);
    // The first pixel beyond the print in a direction: how far it is, and its value.
    let beyond = |at: isize, [dx, dy]: [isize; 2]| {
        (1..LONGEST_BRIDGE).find_map(|steps| {
            let (x, y) = (at % width + steps * dx, at / width + steps * dy);
            let there = (y * width + x) as usize;
            let is_bare = (0..width).contains(&x) && (0..height).contains(&y) && !mask[there];
            is_bare.then(|| (steps, copy.as_raw()[there]))
        })
    };
    let pixels = copy
        .iter()
        .zip(&mask)
        .zip(0..)
        .map(|((&own, &printed), at)| {
            if !printed {
                return own;
            }
            // A pixel is as dark as the lighter end of its darkest crossing, and no darker than it was.
            let crossings = [[0, 1], [1, 0], [1, 1], [1, -1]]
                .into_iter()
                .filter_map(|[dx, dy]| {
                    let (ahead, behind) = (beyond(at, [dx, dy])?, beyond(at, [-dx, -dy])?);
                    (ahead.0 + behind.0 <= LONGEST_BRIDGE).then_some(ahead.1.max(behind.1))
                });
            crossings.min().unwrap_or(paper).max(own)
        });
    like(copy, pixels)
}

/// Where the blank has print, and where the copy shows one of its rules a little out of place.
fn print_mask(copy: &GrayImage, form: &GrayImage) -> Vec<bool> {
    let (form, copy) = (
        darkness(form, MARK_RADIUS),
        soften(&darkness(copy, MARK_RADIUS)),
    );
    let long = |image: &GrayImage| column_opening(image, RULE_RADIUS);
    let drifted = |copy: &GrayImage, form: &GrayImage| {
        let (seen, expected) = (long(copy), maximum(&long(form), RULE_DRIFT));
        let peaks = maximum(&seen, RULE_HALF_WIDTH);
        let rules = seen.iter().zip(peaks.iter()).zip(expected.iter());
        like(
            copy,
            rules.map(|((&seen, &peak), &expected)| {
                u8::from(
                    expected >= PRINTED && peak >= PRINTED && seen >= peak / RULE_EDGE_FRACTION,
                )
            }),
        )
    };
    let upright = maximum(&drifted(&copy, &form), 1);
    let level = maximum(
        &transpose(&drifted(&transpose(&copy), &transpose(&form))),
        1,
    );
    let print = maximum(&form, SPREAD);
    let all = print.iter().zip(upright.iter()).zip(level.iter());
    all.map(|((&print, &upright), &level)| print >= PRINTED || upright + level > 0)
        .collect()
}
