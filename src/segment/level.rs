//! Finds a line's slope and character size.
//!
//! A line comes out level, running along x, centred on y = 0, with characters one unit high.
//! Lengths are in characters.

use super::trace::{bounds_of, Trace, TAP};
use crate::geometry::{vec2, Bounds, Vec2};
use crate::sorted::Sorted;

/// A high chunk may be as long as it is high, up to this.
const LONGEST_CHUNK: f32 = 1.5;
/// 一 has no height, and in a column 1 has no width, so a line's size has these floors.
const LOWEST_LINE: f32 = 0.7;
const NARROWEST_COLUMN: f32 = 0.85;
/// Chunks count by their height. A flatter one counts as this high, so that weights never sum to zero.
const FLATTEST_CHUNK: f32 = 0.1;
/// About the spread of two characters, whose slope is therefore believed by less than half.
const PULL_TO_LEVEL: f32 = 0.7;
/// A line of this many chunks is sized by itself alone.
pub const TRUSTED_CHUNKS: f32 = 3.0;
/// A line of this many chunks can do without its last.
pub const SETTLED_CHUNKS: usize = 6;
/// The centre line is smoothed over this length, so that one small character does not bend it.
const CENTRE_LINE_REACH: f32 = 2.5;

/// The line cut by place into boxes about a character long.
pub fn chunks(strokes: impl Iterator<Item = Bounds>) -> Vec<Bounds> {
    let mut boxes = Vec::from_iter(strokes);
    if boxes.iter().any(|bounds| bounds.extent() >= TAP) {
        boxes.retain(|bounds| bounds.extent() >= TAP);
    }
    boxes.order_by(|a, b| a.centre().x.total_cmp(&b.centre().x));
    let mut chunks: Vec<Bounds> = Vec::new();
    for next in boxes {
        match chunks.last_mut() {
            Some(chunk)
                if next.centre().x < chunk.min.x + chunk.height().clamp(1.0, LONGEST_CHUNK) =>
            {
                *chunk = chunk.union(next)
            }
            _ => chunks.push(next),
        }
    }
    chunks
}

/// The height of the taller chunks.
pub fn character_size(chunks: &[Bounds], vertical: bool) -> f32 {
    let mut heights: Vec<f32> = chunks.iter().map(|chunk| chunk.height()).collect();
    heights.order_by(f32::total_cmp);
    heights[heights.len() * 2 / 3].max(if vertical {
        NARROWEST_COLUMN
    } else {
        LOWEST_LINE
    })
}

/// A least-squares line through the chunks, drawn towards level while they are few.
fn slope(chunks: &[Bounds]) -> f32 {
    let weight = |chunk: &Bounds| chunk.height().clamp(FLATTEST_CHUNK, 1.0).powi(2);
    let total: f32 = chunks.iter().map(weight).sum();
    let mean = chunks
        .iter()
        .fold(Vec2::default(), |sum, c| sum + c.centre() * weight(c))
        / total;
    let moments = chunks.iter().fold(Vec2::default(), |sum, chunk| {
        let offset = chunk.centre() - mean;
        sum + offset * (offset.x * weight(chunk))
    });
    (moments.y / (moments.x + PULL_TO_LEVEL)).atan()
}

/// Gives the turn that it took out, in radians. `usual` is the size of other lines' characters.
///
/// In a line that `may_go_on`, the last chunk may be half a character, and does not count. So a
/// stroke that is added to it moves nothing before it, and what was read there still holds.
/// Only the strokes that `count` have a say, and there must be one.
pub fn level(
    traces: &mut [Trace],
    counts: impl Fn(&Trace) -> bool,
    usual: Option<f32>,
    (vertical, may_go_on): (bool, bool),
) -> f32 {
    let chunks_of = |traces: &[Trace]| {
        let chunks = chunks(traces.iter().filter(|it| counts(it)).map(|it| it.bounds));
        let settled = chunks.len() - usize::from(may_go_on && chunks.len() >= SETTLED_CHUNKS);
        (chunks, settled)
    };
    let (chunks, settled) = chunks_of(traces);
    let usual = usual.unwrap_or_else(|| character_size(&chunks, vertical));
    let slope = slope(&chunks[..settled]);
    let (sin, cos) = (-slope).sin_cos();
    for trace in traces.iter_mut() {
        trace.transform(|p| vec2(p.x * cos - p.y * sin, p.x * sin + p.y * cos));
    }
    let (chunks, settled) = chunks_of(traces);
    // A short line says little of its own size.
    let trust = (chunks.len() as f32 / TRUSTED_CHUNKS).min(1.0);
    let size = trust * character_size(&chunks[..settled], vertical) + (1.0 - trust) * usual;
    for trace in traces {
        let x = trace.centre().x;
        let is_settled = x <= chunks[settled - 1].max.x;
        let middle = centre_line(
            if is_settled {
                &chunks[..settled]
            } else {
                &chunks
            },
            x,
            size,
        );
        trace.transform(|p| vec2(p.x, p.y - middle) / size);
    }
    slope
}

/// Follows a line that sags or wanders.
fn centre_line(chunks: &[Bounds], x: f32, size: f32) -> f32 {
    let (sum, total) = chunks
        .iter()
        .fold((0.0, f32::MIN_POSITIVE), |(sum, total), chunk| {
            let away = (chunk.centre().x - x) / (CENTRE_LINE_REACH * size);
            let weight = (chunk.height() / size).clamp(FLATTEST_CHUNK, 1.0).powi(2)
                / (1.0 + away * away).powi(2);
            (sum + weight * chunk.centre().y, total + weight)
        });
    sum / total
}

/// Brings writing that was made small to fit a ring to the size of its level line.
pub fn enlarge(traces: &mut [Trace]) {
    /// The usual size of a character, and the most that the ring leaves room for.
    const SIZE: f32 = 0.9;
    const MOST: f32 = 1.45;
    let bounds = bounds_of(&*traces);
    let scale = (SIZE / bounds.extent()).clamp(1.0, MOST);
    for trace in traces {
        trace.transform(|it| bounds.centre().lerp(it, scale));
    }
}
