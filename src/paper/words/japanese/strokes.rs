//! Recovers pen strokes from ink on paper: thin it, follow the lines, and join them at crossings.

use crate::geometry::Vec2;
use crate::paper::words::mask::{cut_out, pen_width, point_of, Blob, Mask, Pixel};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Add;

/// Two branches at a junction are one stroke when they leave it at a cosine below this.
const STRAIGHT: f32 = -0.7;
/// A thin mark is judged by its own width, times this, and not by the line's pen.
const PEN_SLACK: f32 = 1.5;
/// In pen widths. Thinning leaves a spur up to this long at each corner of a thick stroke.
const LONGEST_SPUR: f32 = 0.8;
/// Thinning bends a branch near a junction, so its direction is taken over the sum of these.
const DIRECTION_PENS: f32 = 2.5;
const DIRECTION_PIXELS: usize = 3;
/// Enough to even out the staircase, and too few to round a corner.
const SMOOTHED_PIXELS: usize = 5;

/// Each runs rightward or downward, as a pen mostly does. They are in no particular order.
pub fn strokes(blob: &Blob, pen: f32) -> Vec<Vec<Vec2>> {
    let thin = cut_out([blob]).thinned();
    let is_junction = |&(x, y): &Pixel| thin.linked(x, y).count() > 2;
    let mut branches = branches(&thin);
    let pen = pen.min(PEN_SLACK * pen_width(std::slice::from_ref(blob)));
    let is_spur = |branch: &Vec<Pixel>| {
        branch.len() as f32 <= LONGEST_SPUR * pen + 1.0
            && is_junction(&branch[0]) != is_junction(&branch[branch.len() - 1])
    };
    if !branches.iter().all(is_spur) {
        branches.retain(|branch| !is_spur(branch));
    }
    let mut strokes = joined(branches, (DIRECTION_PENS * pen) as usize + DIRECTION_PIXELS);
    for stroke in &mut strokes {
        let (first, last) = (stroke[0], stroke[stroke.len() - 1]);
        if (last.0 - first.0) + 2 * (last.1 - first.1) < 0 {
            stroke.reverse();
        }
    }
    let origin = blob.bounds.min;
    strokes
        .iter()
        .map(|stroke| smoothed(stroke, origin))
        .collect()
}

/// Runs between ends and junctions, then closed loops.
fn branches(thin: &Mask) -> Vec<Vec<Pixel>> {
    let is_stop = |&(x, y): &Pixel| thin.linked(x, y).count() != 2;
    let mut starts = thin.pixels();
    if starts.len() == 1 {
        return vec![starts];
    }
    starts.sort_by_key(|pixel| !is_stop(pixel));
    let mut walked = BTreeSet::new();
    let mut step = |from: Pixel| {
        thin.linked(from.0, from.1)
            .find(|&to| walked.insert((from.min(to), from.max(to))))
    };
    let mut branches = Vec::new();
    for start in starts {
        while let Some(mut at) = step(start) {
            let mut branch = vec![start, at];
            while let Some(next) = if is_stop(&at) { None } else { step(at) } {
                branch.push(next);
                at = next;
            }
            branches.push(branch);
        }
    }
    branches
}

/// An end of a branch: twice its index, plus one for its last pixel.
type End = usize;

/// `reach` is how many pixels of a branch give its direction.
fn joined(branches: Vec<Vec<Pixel>>, reach: usize) -> Vec<Vec<Pixel>> {
    let inward = |end: End, steps: usize| {
        let branch = &branches[end / 2];
        let steps = steps.min(branch.len() - 1);
        branch[if end.is_multiple_of(2) {
            steps
        } else {
            branch.len() - 1 - steps
        }]
    };
    let cosine = |a: End, b: End| {
        let [a, b] = [a, b].map(|end| point_of(&inward(end, reach)) - point_of(&inward(end, 0)));
        a.dot(b) / (a.length() * b.length() + 1e-6)
    };
    let mut meetings: BTreeMap<Pixel, Vec<End>> = BTreeMap::new();
    for end in 0..2 * branches.len() {
        meetings.entry(inward(end, 0)).or_default().push(end);
    }
    let mut partners: Vec<Option<End>> = vec![None; 2 * branches.len()];
    for ends in meetings.values() {
        let pairs = ends
            .iter()
            .flat_map(|&a| ends.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
        let mut pairs: Vec<_> = pairs.map(|(a, b)| (cosine(a, b), a, b)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (bend, a, b) in pairs {
            if (bend < STRAIGHT || ends.len() == 2) && partners[a].or(partners[b]).is_none() {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
    }
    // Chains are entered at a free end, and what is then left is a ring.
    let mut entries: Vec<End> = (0..partners.len()).collect();
    entries.sort_by_key(|&end| partners[end].is_some());
    let mut used = vec![false; branches.len()];
    let strokes = entries.into_iter().map(|entry| {
        let chain = std::iter::successors(Some(entry), |end| partners[end ^ 1]);
        let fresh = chain.take_while(|end| !std::mem::replace(&mut used[end / 2], true));
        let pixels = |end: End| (0..branches[end / 2].len()).map(move |steps| inward(end, steps));
        fresh.flat_map(pixels).collect::<Vec<_>>()
    });
    strokes.filter(|stroke| !stroke.is_empty()).collect()
}

/// Evens out the staircase and keeps every other point.
fn smoothed(stroke: &[Pixel], origin: Vec2) -> Vec<Vec2> {
    let middle = |pixels: &[Pixel]| {
        let sum = pixels.iter().map(point_of).fold(Vec2::default(), Vec2::add);
        origin + sum / pixels.len() as f32
    };
    let inner = stroke.windows(SMOOTHED_PIXELS).step_by(2);
    [&stroke[..1]]
        .into_iter()
        .chain(inner)
        .chain([&stroke[stroke.len() - 1..]])
        .map(middle)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(is_ink: impl Fn(i32, i32) -> bool) -> Blob {
        let all = (0..60).flat_map(|y| (0..60).map(move |x| (x, y)));
        Blob::new(all.filter(|&(x, y)| is_ink(x, y)).collect())
    }

    #[test]
    fn a_cross_is_two_strokes_that_run_right_and_down() {
        let mut found = strokes(&drawn(|x, y| (x - 30).abs() < 3 || (y - 20).abs() < 3), 5.0);
        found.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
        assert_eq!(found.len(), 2);
        assert!(found[0][0].x < 5.0 && found[0].last().unwrap().x > 54.0);
        assert!(found[1][0].y < 5.0 && found[1].last().unwrap().y > 54.0);
    }

    #[test]
    fn a_ring_and_a_dot_are_one_stroke_each() {
        let ring = strokes(
            &drawn(|x, y| (400..600).contains(&((x - 30).pow(2) + (y - 30).pow(2)))),
            4.0,
        );
        assert_eq!(ring.len(), 1);
        assert_eq!(ring[0].first(), ring[0].last());
        assert_eq!(strokes(&drawn(|x, y| x < 4 && y < 4), 4.0).len(), 1);
    }
}
