//! Finds the strokes that would mislead the layout: rings, sketches and long lines.

use super::mark::{bounds_of, local_height, rough_size, Mark, SIZE_PER_HEIGHT};
use super::trace::{Role, TAP};
use crate::geometry::{path_length, spaced, vec2, Bounds, Vec2};
use crate::sorted::Sorted;

/// Gives each of those strokes its role. `points` has a stroke in the marks' coordinates, and
/// `rough` is about one character there.
pub fn find(marks: &[Mark], rough: f32, points: &impl Fn(usize) -> Vec<Vec2>, roles: &mut [Role]) {
    let mut by_place = marks.to_vec();
    by_place.order_by(|a, b| a.bounds.centre().x.total_cmp(&b.bounds.centre().x));
    // The other strokes whose middles lie in a box.
    let within = |own: &Mark, area: Bounds| {
        let first = by_place.partition_point(|it| it.bounds.centre().x < area.min.x);
        let across = by_place[first..].iter();
        let across = across.take_while(|it| it.bounds.centre().x <= area.max.x);
        Vec::from_iter(
            across
                .filter(|it| it.stroke != own.stroke && area.contains(it.bounds.centre()))
                .copied(),
        )
    };
    let mut rings = Vec::new();
    for mark in marks.iter().filter(|it| roles[it.stroke] == Role::Plain) {
        if mark.gap < mark.bounds.extent() / 1.5 && mark.bounds.extent() > rough / 2.0 {
            let inner = within(mark, mark.bounds);
            rings.extend(ringed(mark, inner, points).map(|inner| (*mark, inner)));
        }
    }
    let holds_writing = |mark: &Mark| {
        /// A sketch's outline seldom holds so many strokes.
        const MANY: usize = 12;
        let own = rings.iter().find(|it| it.0.stroke == mark.stroke);
        own.is_some_and(|(ring, inner)| inner.len() >= MANY || !is_round(ring.bounds))
    };
    for mark in sketch(marks, holds_writing) {
        roles[mark.stroke].adopt(Role::Aside);
    }
    for (ring, inner) in &rings {
        if roles[ring.stroke] == Role::Plain {
            roles[ring.stroke] = Role::Aside;
            for mark in inner
                .iter()
                .filter(|_| inner.len() <= MOST_CIRCLED && is_round(ring.bounds))
            {
                roles[mark.stroke].adopt(Role::Circled(ring.stroke));
            }
        }
    }
    let written = marks.iter().filter(|it| {
        roles[it.stroke].is_writing() && it.bounds.width() < FLAT * it.bounds.height()
    });
    let mut heights = Vec::from_iter(written.map(|it| it.bounds.height()));
    heights.order_by(f32::total_cmp);
    // Dense characters have few long strokes, so they are larger than they roughly seem.
    let tallest = heights.get(heights.len() * 29 / 30).copied().unwrap_or(0.0);
    let rough = rough.max(tallest.min(2.0 * rough));
    for mark in marks.iter().filter(|it| it.share == 1.0) {
        let (width, height) = (mark.bounds.width(), mark.bounds.height());
        let is_long = if width > FLAT * height
            && (width > LONG * rough || (marks.len() <= FEW && width > UNDERLINE * tallest))
        {
            let reach = vec2(0.0, width);
            let area = Bounds {
                min: mark.bounds.min - reach,
                max: mark.bounds.max + reach,
            };
            let beside = within(mark, area);
            let writing = bounds_of(&beside);
            let is_upright = |it: &Mark| it.bounds.height() > writing.height() / 3.0;
            // No character's own last stroke stands clear of so wide a rest.
            let is_clear = writing.max.y < mark.bounds.centre().y
                && writing.width() > 0.85 * width
                && beside.len() > 3;
            let least = if is_clear { UNDERLINE } else { LONG } * writing.height();
            width > LONG * rough || (beside.iter().any(is_upright) && width > least)
        } else {
            height > FLAT * width && height > (LONG + 1.0) * rough
        };
        if is_long {
            roles[mark.stroke].adopt(Role::Long);
        }
    }
    // These are marks only beside some writing.
    if marks
        .iter()
        .all(|it| !roles[it.stroke].is_writing() || it.bounds.extent() < TAP * rough)
    {
        let found = roles.iter_mut().filter(|it| **it != Role::Pinned);
        found.for_each(|it| *it = Role::Plain);
    }
}

/// A line is so many times as long as it is thick, and as the writing is high.
const FLAT: f32 = 3.0;
const LONG: f32 = 1.6;
const UNDERLINE: f32 = 1.15;
/// Among so few strokes, a long line is itself taken for the size of a character.
const FEW: usize = 30;
/// As many strokes as 両 has. A ring around more is no part of a sign.
const MOST_CIRCLED: usize = 6;

fn is_round(bounds: Bounds) -> bool {
    bounds.extent() < 1.5 * bounds.width().min(bounds.height())
}

/// The writing that a stroke runs round, if it does. `inner` are the strokes within its box.
fn ringed(
    ring: &Mark,
    mut inner: Vec<Mark>,
    points: &impl Fn(usize) -> Vec<Vec2>,
) -> Option<Vec<Mark>> {
    /// The share of its box that a ring encloses. Around one character, a square would be the 囗 of 国.
    const AREAS: [f32; 2] = [0.6, 0.87];
    /// A stroke is inside if this share of its points is.
    const INSIDE: f32 = 0.8;
    /// What a ring holds fills at least this share of its height or its width.
    const FILLED: f32 = 0.35;

    let size = vec2(ring.bounds.width(), ring.bounds.height());
    inner.retain(|it| it.bounds.width() < size.x && it.bounds.height() < size.y);
    inner.first()?;
    // In the ring's own box, from -1 to 1 each way.
    let scaled = |stroke: usize| {
        let away = points(stroke)
            .into_iter()
            .map(|it| it - ring.bounds.centre());
        let all = Vec::from_iter(away.map(|it| vec2(2.0 * it.x / size.x, 2.0 * it.y / size.y)));
        Vec::from_iter(spaced(&all, 0.1).into_iter().map(|at| all[at]))
    };
    let path = scaled(ring.stroke);
    let swept = |it: &[Vec2]| it[0].x * it[1].y - it[0].y * it[1].x;
    let turned: f32 = path
        .windows(2)
        .map(|it| swept(it).atan2(it[0].dot(it[1])))
        .sum();
    let laps = turned.abs() / std::f32::consts::TAU;
    let area = path.windows(2).map(swept).sum::<f32>().abs() / 8.0 / laps;
    let is_small = is_round(ring.bounds);
    let is_ring = (0.85..2.3).contains(&laps)
        && path_length(&path) < 8.5 * laps
        && area > AREAS[0]
        && (area < AREAS[1] || !is_small);
    let reach = if !is_small {
        1.1
    } else if inner.len() > 1 {
        0.98
    } else {
        0.85
    };
    let is_inside = |mark: &Mark| {
        let own = scaled(mark.stroke);
        own.iter().filter(|it| it.length() < reach).count() as f32 >= INSIDE * own.len() as f32
    };
    let count = inner.len();
    inner.retain(|it| is_ring && is_inside(it));
    let held = bounds_of(&inner);
    // A zero may have a slash in it, and a θ has a bar.
    let is_crossed = matches!(inner[..], [only] if only.gap > 0.9 * only.bounds.diagonal() && (only.bounds.width() > 0.4 * only.bounds.height() || size.y > 1.25 * size.x));
    let fills = held.height() > FILLED * size.y || held.width() > 2.0 * FILLED * size.x;
    (fills && !is_crossed && 3 * inner.len() >= 2 * count).then_some(inner)
}

/// The strokes that are far taller and wider than the writing beside them, with all that they cover.
fn sketch(marks: &[Mark], holds_writing: impl Fn(&Mark) -> bool) -> Vec<Mark> {
    /// In characters.
    const LEAST_HEIGHT: f32 = 2.2;
    const LEAST_WIDTH: f32 = 1.5;
    /// Fewer strokes beside it say too little of the writing's size. So does under two fifths of the ink.
    const LEAST_WRITING: usize = 4;

    let mut heights = Vec::from_iter(marks.iter().map(|it| it.bounds.extent()));
    let usual = *heights
        .select_nth_unstable_by(marks.len() / 2, f32::total_cmp)
        .1;
    let is_large = |mark: &Mark, unit: f32| {
        mark.bounds.height() > LEAST_HEIGHT * unit && mark.share == 1.0 && !holds_writing(mark)
    };
    let parted = |large: &[Mark]| -> (Vec<Mark>, Vec<Mark>) {
        let area = bounds_of(large).grown(usual / 2.0);
        marks
            .iter()
            .partition(|it| area.contains(it.bounds.centre()))
    };
    // A character is about two of the usual strokes high. That is enough to set its true size apart.
    let tallest = marks
        .iter()
        .map(|it| it.bounds.height())
        .fold(0.0, f32::max);
    let mut large = Vec::from_iter(
        marks
            .iter()
            .filter(|it| is_large(it, (1.3 * usual).max(tallest / 4.0)))
            .copied(),
    );
    if large.is_empty() {
        return large;
    }
    let writing = parted(&large).1;
    let count = writing
        .iter()
        .filter(|it| it.bounds.extent() > TAP * usual)
        .count();
    if count < LEAST_WRITING.max(2 * marks.len() / 5) {
        return Vec::new();
    }
    // What is left may be a few short strokes of one dense character, so its height counts in full.
    let (boxes, rough) = (
        Vec::from_iter(writing.iter().map(|it| it.bounds)),
        rough_size(&writing),
    );
    let run = local_height(&boxes, rough.max(tallest / 4.0)).unwrap_or(0.0);
    let unit = boxes
        .iter()
        .map(|it| it.height())
        .fold(rough.max(SIZE_PER_HEIGHT * run), f32::max);
    large.retain(|it| is_large(it, unit));
    // The sketch's smaller strokes may reach out of its large ones.
    let area = bounds_of(&large);
    // A line of writing is flatter than a sketch, and what stands beside one is longer than a character.
    let is_sketch = (LEAST_WIDTH * unit..FLAT * area.height()).contains(&area.width())
        && bounds_of(&writing).extent() > LEAST_WIDTH * unit;
    let is_part =
        |it: &&Mark| is_sketch && it.bounds.gap(area) == 0.0 && it.bounds.extent() > 1.5 * unit;
    let more = Vec::from_iter(marks.iter().filter(is_part).copied());
    parted(&more).0
}
