//! Finds the level lines that strike a choice out.

use super::sheet::{Cell, Sheet};
use crate::geometry::{vec2, Bounds, Vec2};

/// A line through a choice is no steeper than this, and the arms of a cross are.
const STEEPEST: f32 = 0.22;
/// A hand's line strays this far from straight, in pixels.
const WOBBLE: [f32; 3] = [0.0, -2.0, 2.0];
/// Of a line's length, at least this share shows ink, and at most this share bare paper.
const LEAST_INKED: f32 = 0.28;
const MOST_BARE: f32 = 0.08;
/// Dense print can hide all of a line but its ends. Each shows within this many pixels of the span,
/// and is thinner than this share of the span's height, as the side of a circle is not.
const FURTHEST_END: usize = 14;
const THICKEST_END: f32 = 0.85;
/// No pen is thicker than twice this, in pixels.
const PEN_RADIUS: f32 = 5.0;
/// A line is followed beyond its span across a gap of this many pixels, and for this many at most.
const LONGEST_GAP: usize = 4;
const LONGEST_OVERRUN: usize = 120;

pub type Line = [Vec2; 2];

/// The ink that lies on a line at this place, if any.
fn ink_near(sheet: &Sheet, at: Vec2) -> Option<Vec2> {
    let near = WOBBLE.map(|dy| at + vec2(0.0, dy));
    near.into_iter().find(|&it| sheet.is_ink(it))
}

/// Whether the first thing beyond the print, going this way, is the end of a level line.
fn shows_an_end(sheet: &Sheet, from: Vec2, way: Vec2, thickest: f32) -> bool {
    let mut beyond = (0..FURTHEST_END).map(|it| from + way * it as f32);
    let end = beyond.find(|&it| !sheet.is_covered(it));
    end.filter(|&it| sheet.is_ink(it) && sheet.is_ink(it + way))
        .is_some_and(|it| (sheet.thickness(it + way, vec2(0.0, 1.0)) as f32) < thickest)
}

/// The best line from the left side of `span` to its right. Where `overhang` is not zero, it must
/// also show that far beyond both sides.
pub fn through(sheet: &Sheet, span: Bounds, overhang: f32) -> Option<Line> {
    let (left, right) = (span.min.x - overhang, span.max.x + overhang);
    let samples = ((right - left) / 2.0).clamp(8.0, 64.0) as usize;
    let heights = || (0..=span.height() as i32 / 2).map(|it| span.min.y + 2.0 * it as f32);
    let lines = heights().flat_map(|a| heights().map(move |b| [vec2(left, a), vec2(right, b)]));
    let level = lines.filter(|[a, b]| (b.y - a.y).abs() <= STEEPEST * (right - left));
    let scored = level.filter_map(|line @ [from, to]| {
        let way = (to - from) / (right - left);
        let ends = [(from, way * -1.0), (to, way)];
        let shows = |&(end, way): &_| shows_an_end(sheet, end, way, THICKEST_END * span.height());
        let stands_out = |it: &(Vec2, Vec2)| ink_near(sheet, it.0).is_some() || shows(it);
        if overhang > 0.0 && !ends.iter().all(stands_out) {
            return None;
        }
        let (mut inked, mut exact, mut bare) = (0.0, 0, 0.0);
        for at in (0..=samples).map(|it| from.lerp(to, it as f32 / samples as f32)) {
            exact += usize::from(sheet.is_ink(at));
            if ink_near(sheet, at).is_some() {
                inked += 1.0;
            } else if sheet.get(at) == Cell::Bare {
                bare += 1.0;
                (bare <= MOST_BARE * samples as f32).then_some(())?;
            }
        }
        let has_ends = overhang == 0.0 && ends.iter().all(shows);
        (has_ends || inked >= LEAST_INKED * samples as f32)
            .then_some((exact + inked as usize, line))
    });
    scored.max_by_key(|it| it.0).map(|it| it.1)
}

/// The ink of a line, as far as it runs on to either side.
pub fn ink_of(sheet: &Sheet, [from, to]: Line) -> Vec<Vec2> {
    let step = (to - from) / (to.x - from.x);
    let length = (to.x - from.x) as usize;
    let mut ink = Vec::new();
    for (start, step, length) in [(from, step, length), (from, step * -1.0, 0)] {
        let mut gap = 0;
        for along in 0..length + LONGEST_OVERRUN {
            let at = start + step * along as f32;
            let middle = ink_near(sheet, at);
            gap = if middle.is_some() || sheet.is_covered(at) {
                0
            } else {
                gap + 1
            };
            if along > length && gap > LONGEST_GAP {
                break;
            }
            for (middle, way) in middle.iter().flat_map(|it| [(it, -1.0), (it, 1.0)]) {
                let run = (0..PEN_RADIUS as usize).map(|it| *middle + vec2(0.0, way * it as f32));
                ink.extend(run.take_while(|&it| sheet.is_ink(it)));
            }
        }
    }
    ink
}
