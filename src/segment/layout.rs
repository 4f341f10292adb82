//! Finds the direction of writing, the lines, and each line's slope and character size.
//!
//! A line comes out level, running along x, centred on y = 0, with characters one unit high.
//! Lengths are in characters unless they say otherwise.

use super::trace::{bounds_of, Trace};
use crate::geometry::{vec2, Bounds, Vec2};
use std::ops::Range;

/// A stroke smaller than this, in characters, is a tap.
pub const TAP: f32 = 0.07;
/// A stroke under this share of the longest says nothing of the size.
const SPECK: f32 = 0.05;
/// A character's longer strokes span about this much of it.
const LONG_STROKE: f32 = 0.75;
/// Keeps ink that is a single point from dividing by zero.
const LEAST_SIZE: f32 = 1e-5;
/// A run of characters is higher than each of them, as they do not stand quite level.
const SIZE_PER_HEIGHT: f32 = 0.9;
/// Even the densest character is at most this many times its rough size.
const MOST_GROWTH: f32 = 2.2;
/// A run ends at this width, before a slope adds to its height, or where the pen jumps this far.
const WIDEST_RUN: f32 = 2.0;
const RUN_GAP: f32 = 0.6;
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
const TRUSTED_CHUNKS: f32 = 3.0;
/// The centre line is smoothed over this length, so that one small character does not bend it.
const CENTRE_LINE_REACH: f32 = 2.5;

pub struct Layout {
    pub vertical: bool,
    pub lines: Vec<Line>,
}

pub struct Line {
    /// In writing order.
    pub traces: Vec<Trace>,
    /// The turn that was taken out, in radians.
    pub slope: f32,
}

/// Taps far from all writing are left out, unless `wanted`. `traces` must not be empty.
pub fn find(mut traces: Vec<Trace>, wanted: impl Fn(usize) -> bool) -> Layout {
    let unit = rough_size(&traces);
    let is_tap = |trace: &Trace| trace.bounds.extent() < TAP * unit;
    let writing: Vec<Bounds> = traces
        .iter()
        .filter(|t| !is_tap(t))
        .map(|t| t.bounds)
        .collect();
    if writing.is_empty() {
        // Dots alone have no size to go by; they stay dots.
        traces
            .iter_mut()
            .for_each(|trace| trace.transform(|p| p * TAP));
        return Layout {
            vertical: false,
            lines: vec![Line { traces, slope: 0.0 }],
        };
    }
    let short_row = short_first_row(&writing, unit);
    let vertical = short_row.is_none() && runs_downward(&writing, unit);
    let (mut taps, mut strokes): (Vec<_>, Vec<_>) = traces.into_iter().partition(is_tap);
    // Columns follow each other leftward, as rows do downward.
    let along = |p: Vec2| if vertical { vec2(p.y, -p.x) } else { p } / unit;
    (taps.iter_mut().chain(&mut strokes)).for_each(|trace| trace.transform(along));
    let height = short_row.map_or_else(
        || local_height(&strokes),
        |row| SIZE_PER_HEIGHT * row.height() / unit,
    );
    let growth = height.clamp(1.0, MOST_GROWTH);
    (taps.iter_mut().chain(&mut strokes)).for_each(|trace| trace.transform(|p| p / growth));
    let mut lines = into_lines(strokes);
    for tap in taps {
        let distances = lines
            .iter()
            .map(|line| tap_distance(&tap, line))
            .enumerate();
        match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((nearest, distance)) if distance < 1.0 || wanted(tap.stroke) => {
                let at = lines[nearest].partition_point(|trace| trace.stroke < tap.stroke);
                lines[nearest].insert(at, tap);
            }
            _ => {}
        }
    }
    let sizes: Vec<f32> = lines
        .iter()
        .map(|line| character_size(&chunks(line), vertical))
        .collect();
    let main = (0..lines.len())
        .max_by_key(|&i| lines[i].len())
        .map_or(1.0, |i| sizes[i]);
    Layout {
        vertical,
        lines: lines
            .into_iter()
            .map(|line| level(line, main, vertical))
            .collect(),
    }
}

/// A line whose strokes are known, and about one unit high.
#[cfg(feature = "paper")]
pub fn given(mut traces: Vec<Trace>, vertical: bool) -> Line {
    if vertical {
        (traces.iter_mut()).for_each(|trace| trace.transform(|p| vec2(p.y, -p.x)));
    }
    level(traces, SIZE_PER_HEIGHT, vertical)
}

/// About one character, from the longer strokes.
fn rough_size(traces: &[Trace]) -> f32 {
    let mut extents: Vec<f32> = traces.iter().map(|trace| trace.bounds.extent()).collect();
    extents.sort_by(f32::total_cmp);
    let longest = extents[extents.len() - 1];
    let strokes = &extents[extents.partition_point(|&extent| extent < SPECK * longest)..];
    (strokes[strokes.len() * 6 / 7] / LONG_STROKE).max(LEAST_SIZE)
}

/// The usual height of the runs that the pen writes without moving on or jumping. Dense
/// characters have only short strokes, so they are larger than [`rough_size`] thinks.
fn local_height(strokes: &[Trace]) -> f32 {
    let mut heights = Vec::with_capacity(strokes.len());
    let mut run = strokes[0].bounds;
    for (index, trace) in strokes.iter().enumerate() {
        if run.union(trace.bounds).width() > WIDEST_RUN || run.gap(trace.bounds) > RUN_GAP {
            heights.resize(index, run.height());
            run = Bounds::EMPTY;
        }
        run = run.union(trace.bounds);
    }
    heights.resize(strokes.len(), run.height());
    heights.sort_by(f32::total_cmp);
    SIZE_PER_HEIGHT * heights[heights.len() / 2]
}

/// A first row of two or three characters that has another under it. Such ink would otherwise pass for a
/// column, or for one large character.
fn short_first_row(strokes: &[Bounds], unit: f32) -> Option<Bounds> {
    /// The next row may reach up into this share of the first.
    const OVERLAP: f32 = 0.1;
    /// In characters. Anything narrower may be the top of one character.
    const NARROWEST: f32 = 1.6;
    /// The pen returns to this leading share of the row.
    const RETURN: f32 = 0.4;
    /// The width over the height of two or three characters side by side.
    const SHAPE: Range<f32> = 1.4..3.2;
    /// A stroke across this share of all the ink is longer than one of two characters.
    const CROSSING: f32 = 0.55;
    /// The ink below is a row if it adds this share of the first row's height.
    const LOWEST_ROW: f32 = 0.7;

    let mut row = Bounds::EMPTY;
    let last = strokes.windows(2).position(|pair| {
        row = row.union(pair[0]);
        let goes_below = pair[1].min.y > row.max.y - OVERLAP * row.height();
        row.width() > NARROWEST * unit
            && goes_below
            && pair[1].min.x < row.min.x + RETURN * row.width()
    })?;
    let later = &strokes[last + 1..];
    let rest = Bounds::around(later.iter().copied());
    let widest = strokes.iter().map(|it| it.width()).fold(0.0, f32::max);
    let is_pair = SHAPE.contains(&(row.width() / row.height()));
    // The halves of a character's top are crossed by a stroke beneath them, and two characters are not.
    let is_crossed = widest > CROSSING * row.union(rest).width();
    let has_row_below = rest.max.y > row.max.y + LOWEST_ROW * row.height();
    let goes_on = |it: &Bounds| it.min.x > row.max.x && it.centre().y < row.max.y;
    (is_pair && has_row_below && !is_crossed && !later.iter().any(goes_on)).then_some(row)
}

/// Compares how far the pen gets each way, leaving out its returns to a new line or an old character.
fn runs_downward(strokes: &[Bounds], unit: f32) -> bool {
    /// A step back of this many characters is a return, since it cannot stay within one.
    const RETURN: f32 = 1.5;
    /// One character may be this many times as high as wide, and this many rough sizes high.
    const TALLEST_SHAPE: f32 = 1.75;
    const TALLEST_CHARACTER: f32 = 2.2;
    /// A column gets most of a character past its first.
    const LEAST_DESCENT: f32 = 0.6;
    /// Rows are far more common, so the way down must be this many times the way across.
    const MARGIN: f32 = 1.4;

    let (mut progress, mut run) = (Vec2::default(), strokes[0]);
    let mut add = |run: Bounds| {
        let past_one = |side: f32| (side / unit - 1.0).max(0.0);
        progress = progress + vec2(past_one(run.width()), past_one(run.height()));
    };
    for pair in strokes.windows(2) {
        let step = (pair[1].centre() - pair[0].centre()) / unit;
        if step.x.min(step.y) < -RETURN {
            add(run);
            run = Bounds::EMPTY;
        }
        run = run.union(pair[1]);
    }
    add(run);
    let all = Bounds::around(strokes.iter().copied());
    let one_tall_character =
        all.height() < TALLEST_SHAPE * all.width() && all.height() < TALLEST_CHARACTER * unit;
    progress.y > LEAST_DESCENT && progress.y > MARGIN * progress.x && !one_tall_character
}

fn into_lines(strokes: Vec<Trace>) -> Vec<Vec<Trace>> {
    /// Until a line is wider than one character, ink below it belongs to that character.
    const SHORTEST_LINE: f32 = 1.4;
    /// Neighbouring characters are nearer than this.
    const JUMP: f32 = 1.1;
    /// A stroke is below a line even if it reaches this far into it.
    const OVERLAP: f32 = 0.05;
    /// Less ink than this is an accent or a dot, not a character.
    const LARGEST_MARK: f32 = 0.4;

    let boxes: Vec<Bounds> = strokes.iter().map(|trace| trace.bounds).collect();
    let mut lines: Vec<Vec<Trace>> = vec![Vec::new()];
    let (mut current, mut reach) = (0, Bounds::EMPTY);
    for (index, trace) in strokes.into_iter().enumerate() {
        if index > 0 && reach.width() > SHORTEST_LINE {
            let here = trace.bounds;
            let jumped = here.gap(boxes[index - 1]) > JUMP;
            if jumped || here.min.y > band(&lines[current], here.centre().x).max.y - OVERLAP {
                current = line_for(opening(&boxes[index..]), &lines, current, reach.max.x);
                lines.resize_with(lines.len().max(current + 1), Vec::new);
                reach = bounds_of(&lines[current]);
            }
        }
        reach = reach.union(trace.bounds);
        lines[current].push(trace);
    }
    // A mark above or below a line is no line of its own.
    while let Some(mark) = lines
        .iter()
        .position(|line| bounds_of(line).extent() < LARGEST_MARK)
        .filter(|_| lines.len() > 1)
    {
        let traces = lines.remove(mark);
        let away = |line: &Vec<Trace>| {
            line.iter()
                .map(|t| t.bounds.gap(traces[0].bounds))
                .fold(f32::MAX, f32::min)
        };
        if let Some(line) = lines
            .iter_mut()
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .filter(|line| away(line) < 1.0)
        {
            line.extend(traces);
            line.sort_by_key(|trace| trace.stroke);
        }
    }
    lines.sort_by(|a, b| bounds_of(a).centre().y.total_cmp(&bounds_of(b).centre().y));
    lines
}

/// About the first character of these strokes.
fn opening(strokes: &[Bounds]) -> Bounds {
    /// The strokes of one character are no further apart than this, and together no wider.
    const WIDEST_GAP: f32 = 0.7;
    const WIDEST: f32 = 1.5;

    let mut opening = strokes[0];
    for &next in &strokes[1..] {
        if opening.gap(next) > WIDEST_GAP || opening.union(next).width() > WIDEST {
            break;
        }
        opening = opening.union(next);
    }
    opening
}

/// The line that writing at `opening` goes on, or one past the last for a new line.
fn line_for(opening: Bounds, lines: &[Vec<Trace>], current: usize, front: f32) -> usize {
    /// A line's height counts only within these limits, as it may be flat or ragged at one place.
    const LOWEST_BAND: f32 = 0.8;
    const HIGHEST_BAND: f32 = 1.4;
    /// Writing no further than this behind the front moves on, and may stray this many times as far.
    const MOVES_ON: f32 = 0.2;
    const ONWARD_SLACK: f32 = 2.0;
    /// The same for writing that is still within the last character.
    const LAST_CHARACTER: f32 = 0.7;
    const LAST_CHARACTER_SLACK: f32 = 1.2;
    /// In line heights. Lines that touch are one apart, so this is a little less.
    const NEW_LINE: f32 = 0.85;

    let centre = opening.centre();
    let offset = |line: usize| {
        let band = band(&lines[line], centre.x);
        let away =
            (centre.y - band.centre().y).abs() / band.height().clamp(LOWEST_BAND, HIGHEST_BAND);
        // Writing that moves on may sink or climb; writing that goes back has changed line.
        if line == current && centre.x > front - MOVES_ON {
            away / ONWARD_SLACK
        } else if line == current && opening.max.x > front - LAST_CHARACTER {
            // The lower half of a character is written back under its upper half.
            away / LAST_CHARACTER_SLACK * opening.height().min(1.0)
        } else {
            away
        }
    };
    let nearest = (0..lines.len())
        .map(|line| (line, offset(line)))
        .min_by(|a, b| a.1.total_cmp(&b.1));
    nearest
        .filter(|nearest| nearest.1 < NEW_LINE)
        .map_or(lines.len(), |nearest| nearest.0)
}

/// The box of a line's ink around, or nearest to, a place along it.
fn band(line: &[Trace], x: f32) -> Bounds {
    let away = |trace: &Trace| (trace.centre().x - x).abs();
    let nearest = line.iter().map(away).fold(f32::MAX, f32::min);
    bounds_of(line.iter().filter(|trace| away(trace) < nearest + 1.0))
}

/// One where a tap is too far from a line to be a dot or a stop in it.
fn tap_distance(tap: &Trace, line: &[Trace]) -> f32 {
    /// A stop may follow almost a character later, but a dot stays close above its letter.
    const REACH_ALONG: f32 = 0.9;
    const REACH_ACROSS: f32 = 0.4;

    let (at, band) = (tap.centre(), band(line, tap.centre().x));
    let along = (band.min.x - at.x).max(at.x - band.max.x);
    let across = (band.min.y - at.y).max(at.y - band.max.y);
    (along / REACH_ALONG).max(across / REACH_ACROSS)
}

/// The line cut by place into boxes about a character long.
fn chunks(line: &[Trace]) -> Vec<Bounds> {
    let mut boxes: Vec<Bounds> = line.iter().map(|trace| trace.bounds).collect();
    if boxes.iter().any(|bounds| bounds.extent() >= TAP) {
        boxes.retain(|bounds| bounds.extent() >= TAP);
    }
    boxes.sort_by(|a, b| a.centre().x.total_cmp(&b.centre().x));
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
fn character_size(chunks: &[Bounds], vertical: bool) -> f32 {
    let mut heights: Vec<f32> = chunks.iter().map(|chunk| chunk.height()).collect();
    heights.sort_by(f32::total_cmp);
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

fn level(mut traces: Vec<Trace>, main_size: f32, vertical: bool) -> Line {
    let slope = slope(&chunks(&traces));
    let (sin, cos) = (-slope).sin_cos();
    for trace in &mut traces {
        trace.transform(|p| vec2(p.x * cos - p.y * sin, p.x * sin + p.y * cos));
    }
    let chunks = chunks(&traces);
    // A short line says little of its own size.
    let trust = (chunks.len() as f32 / TRUSTED_CHUNKS).min(1.0);
    let size = trust * character_size(&chunks, vertical) + (1.0 - trust) * main_size;
    for trace in &mut traces {
        let middle = centre_line(&chunks, trace.centre().x, size);
        trace.transform(|p| vec2(p.x, p.y - middle) / size);
    }
    Line { traces, slope }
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
