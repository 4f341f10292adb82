//! Tells what a small mark is, by the straight strokes that it can be made of.

use crate::geometry::{vec2, Bounds, Vec2};
use std::f32::consts::PI;

const ANGLES: usize = 36;
const MOST_POINTS: usize = 600;
const MOST_STROKES: usize = 4;
/// A stroke may bend by this share of the mark's size.
const BEND: f32 = 0.07;
/// Less of the ink than this is a hook or a blot at a stroke's end.
const NEGLIGIBLE: f32 = 0.1;
/// Two strokes are parallel if the sine between them is under this, and both are at least this
/// share of the mark's size.
const PARALLEL: f32 = 0.27;
const LONG: f32 = 0.5;
/// Strokes cross if each goes on past the other for this share of its length.
const CROSSING: f32 = 0.22;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    /// One stroke, or two that meet.
    Tick,
    Cross,
    /// Two strokes side by side, whatever else there is.
    DoubleLine,
    Other,
}

struct Stroke {
    from: Vec2,
    way: Vec2,
    length: f32,
}

fn sine(a: Vec2, b: Vec2) -> f32 {
    a.x * b.y - a.y * b.x
}

/// At each angle, the line with the most ink within a pen's width: that amount, its way, and how far
/// aside of the origin it runs.
fn lines(ink: &[Vec2], pen: f32) -> Vec<(usize, Vec2, f32)> {
    let lines = (0..ANGLES).filter_map(|angle| {
        let way = vec2(1.0, 0.0).rotated(PI * angle as f32 / ANGLES as f32);
        let mut aside = Vec::from_iter(ink.iter().map(|&it| sine(way, it)));
        aside.sort_unstable_by(f32::total_cmp);
        let within = |first: usize| aside[first..].partition_point(|it| it - aside[first] <= pen);
        let (count, first) = (0..aside.len())
            .step_by(2)
            .map(|it| (within(it), it))
            .max()?;
        Some((count, way, aside[first + count / 2]))
    });
    lines.collect()
}

impl Stroke {
    /// Takes the ink within `reach` of a line.
    fn take(ink: &mut Vec<Vec2>, (_, way, aside): (usize, Vec2, f32), reach: f32) -> Self {
        let (mut start, mut end) = (f32::MAX, f32::MIN);
        ink.retain(|&it| {
            let is_on = (sine(way, it) - aside).abs() <= reach;
            if is_on {
                (start, end) = (start.min(way.dot(it)), end.max(way.dot(it)));
            }
            !is_on
        });
        Self {
            from: way * start + vec2(-way.y, way.x) * aside,
            way,
            length: end - start,
        }
    }

    fn is_crossed_by(&self, other: &Self) -> bool {
        let along = sine(other.from - self.from, other.way) / sine(self.way, other.way);
        (CROSSING..1.0 - CROSSING).contains(&(along / self.length))
    }
}

/// `pen` is the width of its strokes.
pub fn of(mark: &[Vec2], pen: f32) -> Figure {
    // A blot has thousands of points, and a few hundred tell as much.
    let mark = &Vec::from_iter(mark.iter().step_by(mark.len() / MOST_POINTS + 1).copied());
    let size = Bounds::of(mark).extent();
    let (width, reach) = (pen + 1.0, pen / 2.0 + 1.0 + BEND * size);
    let is_explained = |left: &[Vec2]| left.len() as f32 <= NEGLIGIBLE * mark.len() as f32;
    let (mut left, mut strokes) = (mark.to_vec(), Vec::new());
    while strokes.len() < MOST_STROKES && !is_explained(&left) {
        let fullest = lines(&left, width).into_iter().max_by_key(|it| it.0);
        strokes.extend(fullest.map(|line| Stroke::take(&mut left, line, reach)));
    }
    // In a flat box the fullest line is a level one between a cross's arms, so pairs are tried too.
    let is_pair = matches!(&strokes[..], [a, b] if sine(a.way, b.way).abs() >= PARALLEL);
    if strokes.len() > 1 && !is_pair {
        let lines = lines(mark, width);
        let pairs = (lines.iter().enumerate())
            .flat_map(|(at, &a)| lines[..at].iter().map(move |&b| [a, b]))
            .filter(|[a, b]| sine(a.1, b.1).abs() > 2.0 * PARALLEL);
        let covered = |pair: &[(usize, Vec2, f32); 2]| {
            let is_on = |at: &&Vec2| {
                pair.iter()
                    .any(|it| (sine(it.1, **at) - it.2).abs() <= width / 2.0)
            };
            mark.iter().filter(is_on).count()
        };
        let mut left = mark.to_vec();
        let pair = pairs.max_by_key(covered).into_iter().flatten();
        let pair = Vec::from_iter(pair.map(|line| Stroke::take(&mut left, line, reach)));
        if is_explained(&left) {
            strokes = pair;
        }
    }
    let long = Vec::from_iter(strokes.iter().filter(|it| it.length > LONG * size));
    let has_twin = |(at, stroke): (usize, &&Stroke)| {
        (long[..at].iter()).any(|other| sine(stroke.way, other.way).abs() < PARALLEL)
    };
    match &strokes[..] {
        _ if long.iter().enumerate().any(has_twin) => Figure::DoubleLine,
        [a, b] if a.is_crossed_by(b) && b.is_crossed_by(a) => Figure::Cross,
        [_] | [_, _] => Figure::Tick,
        _ => Figure::Other,
    }
}

#[cfg(test)]
mod tests {
    use super::super::sheet::points;
    use super::*;

    fn figure(strokes: &[[f32; 4]]) -> Figure {
        let is_inked = |at: &Vec2| {
            (strokes.iter()).any(|it| at.distance_to(vec2(it[0], it[1]), vec2(it[2], it[3])) < 2.0)
        };
        let area = Bounds::of(&[vec2(-9.0, -9.0), vec2(70.0, 70.0)]);
        of(&Vec::from_iter(points(area).filter(is_inked)), 4.0)
    }

    #[test]
    fn tells_a_tick_from_a_cross_and_from_one_that_is_struck_out() {
        let tick = [[0.0, 25.0, 14.0, 45.0], [14.0, 45.0, 48.0, 0.0]];
        let cross = [[0.0, 0.0, 45.0, 45.0], [45.0, 0.0, 0.0, 45.0]];
        let lines = [[0.0, 5.0, 50.0, 30.0], [-3.0, 20.0, 48.0, 46.0]];
        assert_eq!(figure(&tick), Figure::Tick);
        assert_eq!(figure(&cross), Figure::Cross);
        assert_eq!(figure(&[tick, lines].concat()), Figure::DoubleLine);
        let star = [&cross[..], &[[22.0, -5.0, 22.0, 50.0]]].concat();
        assert_eq!(figure(&star), Figure::Other);
    }
}
