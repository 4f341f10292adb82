//! Characters that were added above a line, with or without a caret. Lengths are in characters.

use super::mark::{bounds_of, Mark};
use super::trace::{self, Role, Trace};
use crate::geometry::{corners, vec2, Bounds, Vec2};
use crate::sorted::Sorted;

/// They may reach this far into the line, and stand this far above it.
const OVERLAP: f32 = 0.2;
const FARTHEST: f32 = 0.9;
/// Anything smaller is a dot, a bar or a voicing mark, and anything wider a line of its own.
const SMALLEST: f32 = 0.33;
const WIDEST: f32 = 4.0;
/// Their strokes are no further apart than this.
const WIDEST_GAP: f32 = 0.7;
const LARGEST_CARET: f32 = 0.8;

/// Gives them their roles, and each with the stroke of the line that lies under it. `marks` are in
/// writing order.
pub fn find(
    marks: &[Mark],
    points: &impl Fn(usize) -> Vec<Vec2>,
    roles: &mut [Role],
) -> Vec<(usize, Vec<Mark>)> {
    let (mut found, mut at) = (Vec::new(), 2);
    while at < marks.len() {
        let Some((mut run, under)) = run_above(marks, at) else {
            at += 1;
            continue;
        };
        let is_caret = |own: usize, others: Bounds| {
            let bounds = marks[own].bounds;
            bounds.extent() < LARGEST_CARET
                && bounds.centre().y > others.max.y - OVERLAP / 2.0
                && (others.min.x - OVERLAP..others.max.x + OVERLAP).contains(&bounds.centre().x)
                && is_wedge(&points(marks[own].stroke))
        };
        let whole = bounds_of(&marks[run.clone()]);
        let ends = [run.start, run.end - 1]
            .into_iter()
            .filter(|_| run.len() > 1);
        let mut own = ends.filter(|&it| {
            let others = run.clone().filter(|&other| other != it);
            is_caret(it, Bounds::around(others.map(|it| marks[it].bounds)))
        });
        // One that stands before them must not be the last stroke of the line's own writing.
        let is_late =
            |own: usize| own > at || marks[own].bounds.gap(marks[own - 1].bounds) > OVERLAP;
        let mut beside = [run.start - 1, run.end].into_iter();
        let caret = (own.next())
            .or_else(|| beside.find(|&it| it < marks.len() && is_late(it) && is_caret(it, whole)));
        if let Some(caret) = caret {
            run = run.start.min(caret)..run.end.max(caret + 1);
        }
        if marks[run.clone()]
            .iter()
            .all(|it| roles[it.stroke] == Role::Plain)
        {
            let first = marks[run.start].stroke;
            for own in run.clone() {
                let role = if Some(own) == caret {
                    Role::Caret
                } else {
                    Role::Inserted
                };
                roles[marks[own].stroke] = role(first);
            }
            found.push((under, marks[run.clone()].to_vec()));
        }
        at = run.end;
    }
    found
}

/// The strokes from `start` on that stand above earlier writing and beside none, and a stroke under them.
fn run_above(marks: &[Mark], start: usize) -> Option<(std::ops::Range<usize>, usize)> {
    let (here, earlier) = (marks[start].bounds, &marks[..start]);
    // The pen has gone up from all that it has just written, or far back.
    let recent = bounds_of(&earlier[start.saturating_sub(4)..]);
    if here.centre().y > recent.min.y && here.gap(earlier[start - 1].bounds) < 1.0 {
        return None;
    }
    let is_near = |it: &&Mark| (it.bounds.centre().x - here.centre().x).abs() < 1.5;
    let is_below =
        |it: &&Mark| (0.0..2.0 + FARTHEST).contains(&(it.bounds.centre().y - here.centre().y));
    let below = Vec::from_iter(earlier.iter().filter(is_near).filter(is_below).copied());
    let line = bounds_of(&below);
    // A caret may lie between, so the line's top is that of its second highest stroke.
    let mut tops = Vec::from_iter(below.iter().map(|it| it.bounds.min.y));
    tops.order_by(f32::total_cmp);
    let top = *tops.get(1)?;
    let (mut run, mut end) = (Bounds::EMPTY, start);
    while let Some(next) = marks.get(end).map(|it| it.bounds) {
        if next.max.y > top + 2.0 * OVERLAP
            || next.centre().y > top
            || (end > start && run.gap(next) > WIDEST_GAP)
        {
            break;
        }
        (run, end) = (run.union(next), end + 1);
    }
    let is_beside = |it: &Mark| {
        let middle = it.bounds.centre();
        (run.min.y..run.max.y - OVERLAP).contains(&middle.y)
            && it.bounds.gap(run) < 1.5
            && middle.y < top
    };
    let is_inserted = end > start
        && run.height() > SMALLEST
        && (SMALLEST / 2.0..WIDEST).contains(&run.width())
        && run.max.y > top - FARTHEST
        && run.centre().y < top - OVERLAP
        && line.max.y > top + 0.5
        && line.max.x > run.centre().x + OVERLAP
        && !earlier[..start - 1].iter().any(is_beside);
    let away = |it: &&Mark| (it.bounds.centre() - vec2(run.centre().x, top + 0.5)).length();
    let under = below.iter().min_by(|a, b| away(a).total_cmp(&away(b)))?;
    is_inserted.then_some((start..end, under.stroke))
}

/// Whether a stroke is a ∧ or a ∨.
fn is_wedge(points: &[Vec2]) -> bool {
    let bends = corners(points, Bounds::of(points).extent() / 6.0);
    let [from, tip, to] = bends[..] else {
        return false;
    };
    let [first, second] = [points[from], points[to]].map(|it| it - points[tip]);
    let arms = [first.length(), second.length()];
    first.x * second.x < 0.0
        && first.y * second.y > 0.0
        && arms[0].max(arms[1]) < 2.0 * arms[0].min(arms[1])
}

/// Puts added strokes into a level line whose strokes are in reading order, and opens room for them.
pub fn place(line: &mut Vec<Trace>, mut added: Vec<Trace>, caret: Option<&Trace>) {
    /// The space on each side of them.
    const SPACE: f32 = 0.15;
    /// What a gap's width counts for, against its distance from where they point.
    const WIDTH_MERIT: f32 = 1.5;

    let own = trace::bounds_of(&added);
    let x = caret.map_or(own.centre().x, |it| it.centre().x);
    let mut starts = vec![f32::MAX; line.len() + 1];
    for (at, trace) in line.iter().enumerate().rev() {
        starts[at] = starts[at + 1].min(trace.bounds.min.x);
    }
    let (mut end, mut best) = (f32::MIN, (f32::MIN, 0, x));
    for (at, &start) in starts.iter().enumerate() {
        let gap = (start - end).min(2.0 * SPACE);
        let merit = WIDTH_MERIT * gap - (end.min(start) - x).max(x - start.max(end)).max(0.0);
        if merit > best.0 {
            best = (merit, at, if at == 0 { start - SPACE } else { end });
        }
        end = line.get(at).map_or(end, |it| end.max(it.bounds.max.x));
    }
    let (_, at, edge) = best;
    let scale = (0.9 / own.height().max(own.width().min(1.0))).clamp(1.0, 2.0);
    let origin = vec2(own.min.x, own.centre().y);
    for trace in &mut added {
        trace.transform(|it| (it - origin) * scale + vec2(edge + SPACE, 0.0));
    }
    let room = edge + 2.0 * SPACE + own.width() * scale - starts[at];
    line[at..]
        .iter_mut()
        .for_each(|trace| trace.transform(|it| it + vec2(room, 0.0)));
    line.splice(at..at, added);
}
