//! Splits a stroke where it may run from one character into the next.

use super::trace::Trace;
use crate::geometry::{corners, spaced, Bounds, Vec2};

/// How far, in characters, the ink on the two sides of a link may overlap.
const OVERLAP: f32 = 0.22;
const SHORTEST_LINK: f32 = 0.1;
const MOST_SPLITS: usize = 3;
/// A longer stroke is a scribble, and not worth searching.
const MOST_SAMPLES: usize = 600;
/// Points nearer than this are thinned, so that the pen's sampling rate does not matter.
const SAMPLE_STEP: f32 = 0.02;
/// A shallower bend is tremor, not a corner.
const CORNER_DEPTH: f32 = 0.06;
/// A smaller piece is the hook where the pen landed or lifted.
const SMALLEST_PIECE: f32 = 0.1;
/// Characters end low and begin high, so a link's climb counts too, at this share of its gap.
const CLIMB_MERIT: f32 = 0.5;

/// The first and last point of a run that leads from one character into the next.
pub type Link = (usize, usize);

/// The linking run is in neither piece. A candidate that takes both pieces gets it back. `revise`
/// may change the links that are found in each stroke, which comes with its place in the line.
pub fn split(
    line: Vec<Trace>,
    mut revise: impl FnMut(usize, &Trace, &mut Vec<Link>),
) -> Vec<Trace> {
    let mut later_start = vec![f32::MAX; line.len() + 1];
    for (index, trace) in line.iter().enumerate().rev() {
        later_start[index] = later_start[index + 1].min(trace.bounds.min.x);
    }
    let mut pieces = Vec::with_capacity(line.len());
    let mut earlier_end = f32::MIN;
    for (index, trace) in line.into_iter().enumerate() {
        let (before, after) = (earlier_end, later_start[index + 1]);
        earlier_end = earlier_end.max(trace.bounds.max.x);
        let has_room = before < after + OVERLAP && trace.bounds.width() > 2.0 * SHORTEST_LINK;
        let mut links = if has_room {
            links(&trace.points, before, after)
        } else {
            Vec::new()
        };
        revise(index, &trace, &mut links);
        let mut start = 0;
        for (end, next) in links {
            pieces.push(Trace::new(
                trace.stroke,
                start,
                trace.points[start..=end].to_vec(),
            ));
            start = next;
        }
        pieces.push(if start == 0 {
            trace
        } else {
            Trace::new(trace.stroke, start, trace.points[start..].to_vec())
        });
    }
    pieces
}

/// Inner runs that move forward and leave all ink so far behind them.
fn links(points: &[Vec2], before: f32, after: f32) -> Vec<Link> {
    let samples = spaced(points, SAMPLE_STEP);
    if samples.len() > MOST_SAMPLES {
        return Vec::new();
    }
    let path: Vec<Vec2> = samples.iter().map(|&index| points[index]).collect();
    let mut found: Vec<(f32, usize, usize)> = Vec::new();
    for run in corners(&path, CORNER_DEPTH).windows(4) {
        let (from, to) = (run[1], run[2]);
        let (head, tail, link) = (
            Bounds::of(&path[..=from]),
            Bounds::of(&path[to..]),
            path[to] - path[from],
        );
        let gap = tail.min.x.min(after) - head.max.x.max(before);
        if link.x > SHORTEST_LINK
            && gap > -OVERLAP
            && head.extent().min(tail.extent()) > SMALLEST_PIECE
        {
            // Of two neighbouring runs, the one that climbs and clears more is the link.
            let merit = gap - CLIMB_MERIT * link.y;
            match found.last_mut() {
                Some(last) if last.2 == from && last.0 < merit => *last = (merit, from, to),
                Some(last) if last.2 == from => {}
                _ => found.push((merit, from, to)),
            }
        }
    }
    found
        .iter()
        .take(MOST_SPLITS)
        .map(|&(_, from, to)| (samples[from], samples[to]))
        .collect()
}
