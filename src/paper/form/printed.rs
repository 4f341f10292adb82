//! What stands on a blank form besides its solid rules: phrases, tick boxes and dotted lines.
//!
//! Lengths are in the cut's pixels, about 0.12 mm on A4.

use super::page::Page;
use super::transform::{size_of, Point};
use super::view::{seen, to_cut, ZOOM};
use crate::geometry::{vec2, Bounds, Vec2};

use crate::paper::words::mask::{cut_out, pen_width, point_of, quantile, shared, Blob, Mask};
use crate::paper::{binarize, MAX_MARKS};

/// A longer mark is no character, and has rules in it.
const LONGEST_CHARACTER: f32 = 100.0;
const RULE_HALF_WIDTH: usize = 4;
const DUST: usize = 5;
/// What is left of a bent rule is no thicker than this, and nor is a dot or a dash of a dotted one.
const THIN: f32 = 6.0;
const BOX_SIDES: std::ops::RangeInclusive<i32> = 18..=72;
/// Characters that stand further apart are two phrases.
const WIDEST_SPACE: f32 = 18.0;
const FEWEST_DOTS: usize = 10;
/// Print in a form's cells is at most about 11 points, and most of its phrases are of one size.
const TALLEST_USUAL: f32 = 30.0;
/// Writing by hand is at least this many times as high as the usual print, and this high.
const BY_HAND: (f32, f32) = (1.5, 32.0);
/// A title stands in this top share of the page, with no heading before it.
pub(super) const TITLE_SHARE: f32 = 0.13;
/// In heights. Thicker strokes are bold type.
const THICKEST_PEN: f32 = 0.1;
/// A smaller ring is a letter.
const SMALLEST_RING: i32 = 32;
/// Writing stands this near above its underline.
const ON_THE_LINE: f32 = 24.0;

#[derive(Clone)]
pub(super) struct Phrase {
    pub bounds: Bounds,
    /// Of its separate marks.
    pub parts: Vec<Bounds>,
}

pub(super) struct Printed {
    pub phrases: Vec<Phrase>,
    /// Phrases that are too large to be the form's own, where a person would write.
    pub handwriting: Vec<Bounds>,
    pub tick_boxes: Vec<Bounds>,
    pub dotted_lines: Vec<Bounds>,
    /// Marks that stand alone and are too small to be a phrase.
    pub dots: Vec<Bounds>,
}

/// All of a blank's image.
pub(super) fn sheet_of(blank: &Page) -> Bounds {
    let [width, height] = size_of(&blank.image);
    to_cut(blank, [0.0, 0.0, width, height]).whole()
}

/// A piece of the ink of an image whose corner is at `origin`.
pub(super) fn bounds_of(blob: &Blob, origin: Vec2) -> Bounds {
    let Bounds { min, max } = blob.bounds;
    Bounds::of(&[origin + min, origin + max])
}

/// The rules that lie across an axis, as boxes of next to no thickness.
pub(super) fn rules_of(blank: &Page, axis: usize) -> Vec<Bounds> {
    let rules = blank.grid.0[axis].iter().map(|rule| {
        let ends = rule.span.map(|end| rule.point_at(axis, end));
        Bounds::of(&ends.map(|[x, y]| vec2(x, y) * ZOOM))
    });
    rules.collect()
}

/// Joins boxes into groups until no two groups belong together.
pub(super) fn grouped(
    mut parts: Vec<Bounds>,
    joins: impl Fn(Bounds, Bounds) -> bool,
) -> Vec<Phrase> {
    parts.sort_by(|a, b| a.min.x.total_cmp(&b.min.x));
    let mut groups: Vec<Phrase> = Vec::new();
    for bounds in parts {
        let parts = vec![bounds];
        let mut own = Phrase { bounds, parts };
        while let Some(at) = groups.iter().rposition(|it| joins(it.bounds, own.bounds)) {
            let mut other = groups.remove(at);
            other.bounds = other.bounds.union(own.bounds);
            other.parts.append(&mut own.parts);
            own = other;
        }
        groups.push(own);
    }
    groups
}

impl Printed {
    pub fn of(blank: &Page) -> Self {
        let sheet = sheet_of(blank);
        let ink = Mask::of(&binarize(&seen(blank, None, sheet)));
        let to_sheet = |[x, y]: Point| [x * ZOOM - sheet.min.x, y * ZOOM - sheet.min.y];
        let size = (ink.width as u32, ink.height as u32);
        let ruled = blank.grid.drawn(size, to_sheet, RULE_HALF_WIDTH);
        let (mut marks, mut tick_boxes, mut rings) = (Vec::new(), Vec::new(), Vec::new());
        let blobs = ink.blobs().filter(|it| it.pixels.len() >= DUST);
        for mut blob in blobs.take(MAX_MARKS) {
            if is_ring(&blob) {
                rings.push(bounds_of(&blob, sheet.min));
            } else if is_tick_box(&blob) {
                tick_boxes.push(bounds_of(&blob, sheet.min));
            } else if blob.bounds.extent() <= LONGEST_CHARACTER {
                marks.push(bounds_of(&blob, sheet.min));
            } else {
                (blob.pixels).retain(|&(x, y)| ruled[(x as u32, y as u32)][0] == 0);
                let pieces = blob.pieces().into_iter();
                let pieces = pieces.map(|it| bounds_of(&it, sheet.min));
                marks.extend(pieces.filter(|it| it.width().min(it.height()) > THIN));
            }
        }
        marks.truncate(MAX_MARKS);
        for ring in rings {
            let is_letter = marks.iter().any(|it| it.gap(ring) < ring.width() / 4.0);
            if is_letter {
                &mut marks
            } else {
                &mut tick_boxes
            }
            .push(ring);
        }
        // The 口 of a kanji has the rest of it close above, below or around.
        let is_in_character = |own: &mut Bounds| {
            let is_close = |it: &Bounds| {
                let common = shared(*it, *own);
                own.contains(it.centre())
                    || (common.x > own.width() / 2.0
                        && common.y > -4.0
                        && it.extent() < 3.0 * own.width())
            };
            marks.iter().any(is_close)
        };
        let parts = Vec::from_iter(tick_boxes.extract_if(.., is_in_character));
        marks.extend(parts);

        let dots = Vec::from_iter(marks.iter().copied().filter(|it| it.height() <= THIN));
        let mut dotted = grouped(dots, |a, b| {
            shared(a, b).y > 0.0 && a.gap(b) <= WIDEST_SPACE && a.union(b).height() <= 2.0 * THIN
        });
        dotted.retain(|it| it.parts.len() >= FEWEST_DOTS);
        let is_clear = |line: &Phrase| {
            let crosses = |it: &&Bounds| it.height() > THIN && it.gap(line.bounds) == 0.0;
            marks.iter().filter(crosses).count() < line.parts.len() / 4
        };
        dotted.retain(is_clear);
        marks.retain(|it| !dotted.iter().any(|line| line.parts.contains(it)));

        let mut phrases = grouped(marks, |a, b| {
            let common = shared(a, b);
            let is_stroke = a.height().min(b.height()) <= THIN && common.x > 0.0;
            (common.y > 0.0 && common.x >= -WIDEST_SPACE) || (is_stroke && common.y >= -THIN)
        });
        let is_small =
            |it: &mut Phrase| it.bounds.extent() <= 2.0 * THIN || it.bounds.height() <= THIN;
        let dots = Vec::from_iter(phrases.extract_if(.., is_small).map(|it| it.bounds));
        let heights = phrases.iter().map(|it| it.bounds.height());
        let usual = quantile(heights.filter(|&it| it > 2.0 * THIN), 0.4).min(TALLEST_USUAL);
        let rules = [0, 1].map(|axis| rules_of(blank, axis));
        let all = Vec::from_iter(phrases.iter().map(|it| it.bounds));
        let is_by_hand = |it: &mut Phrase| {
            let (own, least) = (it.bounds, (BY_HAND.0 * usual).max(BY_HAND.1));
            let heads = |it: &Bounds| shared(*it, own).y > 0.0 && it.max.x < own.min.x;
            let is_title =
                || own.max.y < sheet.min.y + TITLE_SHARE * sheet.height() && !all.iter().any(heads);
            let pen = || {
                let strokes = Mask::of(&binarize(&seen(blank, None, own.grown(THIN))));
                pen_width(&Vec::from_iter(strokes.blobs()))
            };
            let large = it.parts.iter().filter(|it| it.extent() > 0.6 * least);
            own.height() >= least
                && own.width() >= own.height()
                && large.count() >= 2
                && it.parts.iter().any(|it| it.height() > 0.8 * least)
                && !is_title()
                && is_in_a_field(own, &rules)
                && pen() < THICKEST_PEN * own.height()
        };
        let handwriting = phrases.extract_if(.., is_by_hand).map(|it| it.bounds);
        Self {
            handwriting: handwriting.collect(),
            phrases,
            tick_boxes,
            dots,
            dotted_lines: dotted.into_iter().map(|it| it.bounds).collect(),
        }
    }

    /// The words that belong to a tick box: those that follow it or, failing that, precede it.
    pub fn label_of(&self, tick_box: Bounds) -> Option<Bounds> {
        let reach = 1.6 * tick_box.height().max(TALLEST_USUAL);
        let beside = self.phrases.iter().map(|it| it.bounds).filter(|it| {
            let common = shared(*it, tick_box);
            common.y > 0.4 * it.height().min(tick_box.height())
                && (-reach..THIN).contains(&common.x)
        });
        beside.max_by(|a, b| a.min.x.total_cmp(&b.min.x))
    }
}

/// A square frame with nothing in it. The kanji 口 is none, as its sides run on below it.
fn is_tick_box(blob: &Blob) -> bool {
    let (width, height) = (blob.bounds.width() as i32, blob.bounds.height() as i32);
    let (short, long) = (width.min(height), width.max(height));
    if !BOX_SIDES.contains(&short) || 6 * long > 7 * short {
        return false;
    }
    let (mask, rim) = (cut_out([blob]), short / 4);
    let is_edge = |length: i32, at: &dyn Fn(i32, i32) -> bool| {
        let drawn = (0..length).filter(|&along| (0..2 + short / 40).any(|depth| at(along, depth)));
        100 * drawn.count() as i32 >= 85 * length
    };
    let is_inner = |&(x, y): &(i32, i32)| x.min(y).min(width - 1 - x).min(height - 1 - y) >= rim;
    is_edge(width, &|x, depth| mask.get(x, depth))
        && is_edge(width, &|x, depth| mask.get(x, height - 1 - depth))
        && is_edge(height, &|y, depth| mask.get(depth, y))
        && is_edge(height, &|y, depth| mask.get(width - 1 - depth, y))
        && !mask.pixels().iter().any(is_inner)
}

fn is_ring(blob: &Blob) -> bool {
    let (own, side) = (blob.bounds, blob.bounds.width() as i32);
    let is_on_rim = |pixel| {
        let radius = (point_of(pixel) + vec2(0.5, 0.5) - own.centre()).length();
        (0.36..0.54).contains(&(radius / own.width()))
    };
    (SMALLEST_RING..=*BOX_SIDES.end()).contains(&side)
        && (own.width() - own.height()).abs() <= 2.0
        && blob.pixels.len() > 4 * side as usize
        && blob.pixels.iter().all(is_on_rim)
}

/// Whether it stands on an underline, or has rules on all four sides.
fn is_in_a_field(own: Bounds, [upright, level]: &[Vec<Bounds>; 2]) -> bool {
    let middle = own.centre();
    let spanning = || (level.iter()).filter(|it| shared(**it, own).x > 0.8 * own.width());
    let beside = || (upright.iter()).filter(|it| shared(**it, own).y > 0.8 * own.height());
    spanning().any(|it| (middle.y..own.max.y + ON_THE_LINE).contains(&it.min.y))
        || (spanning().any(|it| it.min.y < middle.y)
            && spanning().any(|it| it.min.y > middle.y)
            && beside().any(|it| it.min.x < own.min.x)
            && beside().any(|it| it.min.x > own.max.x))
}
