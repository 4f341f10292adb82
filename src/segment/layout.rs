//! Finds the direction of writing and the lines, by the strokes' boxes alone.
//!
//! Lengths are in characters unless they say otherwise.

use super::level::{character_size, chunks, TRUSTED_CHUNKS};
use super::mark::{bounds_of, boxes, rough_size, unit_of, Mark};
use super::trace::{Role, TAP};
use super::{aside, insertion};
use crate::geometry::{vec2, Bounds, Vec2};
use crate::sorted::Sorted;
use std::ops::Range;

pub struct Layout {
    pub vertical: bool,
    pub rows: Vec<Row>,
}

/// One line, be it a row or a column.
pub struct Row {
    /// In writing order.
    pub strokes: Vec<usize>,
    /// About one character, in the unit of the marks.
    pub unit: f32,
    /// The size of the longest line's characters in that unit, if this one is too short to have its own.
    pub usual: Option<f32>,
}

/// Columns follow each other leftward, as rows do downward.
pub fn along(point: Vec2, vertical: bool) -> Vec2 {
    if vertical {
        vec2(point.y, -point.x)
    } else {
        point
    }
}

fn transform(marks: &mut [Mark], map: impl Fn(Vec2) -> Vec2) {
    for Mark { bounds, .. } in marks {
        *bounds = Bounds::of(&[map(bounds.min), map(bounds.max)]);
    }
}

/// Also gives each stroke its role. Sketches, rings, and taps and long lines far from all writing are
/// in no row, unless they are pinned. `marks` must not be empty, and `points` has a stroke in their coordinates.
pub fn find(
    mut marks: Vec<Mark>,
    points: impl Fn(usize) -> Vec<Vec2>,
    roles: &mut [Role],
) -> Layout {
    let strokes_of = |marks: &[Mark]| marks.iter().map(|mark| mark.stroke).collect();
    aside::find(&marks, rough_size(&marks), &points, roles);
    let mut long = Vec::from_iter(
        marks
            .iter()
            .copied()
            .filter(|it| roles[it.stroke] == Role::Long),
    );
    marks.retain(|it| roles[it.stroke].is_writing());
    let rough = rough_size(&marks);
    let is_tap = |bounds: &Bounds| bounds.extent() < TAP * rough;
    let writing = Vec::from_iter(boxes(&marks).filter(|it| !is_tap(it)));
    if writing.is_empty() {
        // Dots alone have no size to go by; they stay dots.
        let (strokes, unit, usual) = (strokes_of(&marks), 1.0 / TAP, Some(1.0));
        return Layout {
            vertical: false,
            rows: vec![Row {
                strokes,
                unit,
                usual,
            }],
        };
    }
    let short_row = short_first_row(&writing, rough);
    let vertical = short_row.is_none() && runs_downward(&writing, rough);
    transform(&mut marks, |point| along(point, vertical));
    let unit = unit_of(&marks, short_row.map(Bounds::height));
    let (mut taps, mut strokes): (Vec<_>, Vec<_>) = marks.iter().partition(|it| is_tap(&it.bounds));
    transform(&mut taps, |point| point / unit);
    transform(&mut strokes, |point| point / unit);

    transform(&mut long, |point| along(point, vertical) / unit);

    let turned = |stroke| Vec::from_iter(points(stroke).into_iter().map(|it| along(it, vertical)));
    let inserted = insertion::find(&strokes, &turned, roles);
    strokes.retain(|it| roles[it.stroke].is_writing());
    let mut lines = into_lines(strokes);
    for tap in taps {
        let distances = lines
            .iter()
            .map(|line| tap_distance(tap.bounds.centre(), line));
        match distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((nearest, distance)) if distance < 1.0 || roles[tap.stroke] == Role::Pinned => {
                let at = lines[nearest].partition_point(|mark| mark.stroke < tap.stroke);
                lines[nearest].insert(at, tap);
            }
            _ => {}
        }
    }
    let longest = lines.iter().max_by_key(|line| line.len());
    let usual = longest.map(|line| character_size(&chunks(boxes(line)), vertical));
    // A long line goes by its own size, so that writing further lines leaves it as it is.
    let row = |line: &Vec<Mark>| {
        let (own, usual) = match lines.len() {
            1 => (1.0, None),
            _ if bounds_of(line).width() < TRUSTED_CHUNKS => (1.0, usual),
            _ => (unit_of(line, None), None),
        };
        Row {
            strokes: strokes_of(line),
            unit: unit * own,
            usual,
        }
    };
    let mut rows = Vec::from_iter(lines.iter().map(row));
    let mut join = |line: Option<usize>, marks: &[Mark]| {
        if let Some(Row { strokes, .. }) = line.map(|it| &mut rows[it]) {
            strokes.extend(marks.iter().map(|it| it.stroke));
            strokes.sort_unstable();
        }
    };
    for (under, added) in &inserted {
        join(
            lines
                .iter()
                .position(|line| line.iter().any(|it| it.stroke == *under)),
            added,
        );
    }
    for mark in long {
        join(line_under(mark.bounds, &lines), &[mark]);
    }
    Layout { vertical, rows }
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

fn into_lines(strokes: Vec<Mark>) -> Vec<Vec<Mark>> {
    /// Until a line is wider than one character, ink below it belongs to that character.
    const SHORTEST_LINE: f32 = 1.4;
    /// That is unless the line is this high, and the ink lies this far below all of it, as under a lone P).
    const CLEARLY_BELOW: (f32, f32) = (0.7, 0.5);
    /// Neighbouring characters are nearer than this.
    const JUMP: f32 = 1.1;
    /// A stroke is below a line even if it reaches this far into it.
    const OVERLAP: f32 = 0.05;
    /// Less ink than this is an accent or a dot, not a character.
    const LARGEST_MARK: f32 = 0.4;

    let boxes = Vec::from_iter(boxes(&strokes));
    let has_room = bounds_of(&strokes).width() > 2.0 * SHORTEST_LINE;
    let mut lines: Vec<Vec<Mark>> = vec![Vec::new()];
    let (mut current, mut reach) = (0, Bounds::EMPTY);
    for (index, mark) in strokes.into_iter().enumerate() {
        let is_clear = has_room
            && reach.height() > CLEARLY_BELOW.0
            && mark.bounds.min.y - reach.max.y > CLEARLY_BELOW.1;
        if index > 0 && (reach.width() > SHORTEST_LINE || is_clear) {
            let here = mark.bounds;
            let jumped = here.gap(boxes[index - 1]) > JUMP;
            // One stroke beside it shows that it is not below, which spares a look at the whole line.
            let is_beside = |it: &Mark| {
                (it.bounds.centre().x - here.centre().x).abs() < 1.0
                    && here.min.y <= it.bounds.max.y - OVERLAP
            };
            let is_below = || {
                !lines[current].iter().rev().any(is_beside)
                    && here.min.y > band(&lines[current], here.centre().x).max.y - OVERLAP
            };
            if jumped || is_below() {
                current = line_for(opening(&boxes[index..]), &lines, current, reach.max.x);
                lines.resize_with(lines.len().max(current + 1), Vec::new);
                reach = bounds_of(&lines[current]);
            }
        }
        reach = reach.union(mark.bounds);
        lines[current].push(mark);
    }
    // A mark above or below a line is no line of its own.
    while let Some(mark) = lines
        .iter()
        .position(|line| bounds_of(line).extent() < LARGEST_MARK)
        .filter(|_| lines.len() > 1)
    {
        let marks = lines.remove(mark);
        let away = |line: &Vec<Mark>| {
            line.iter()
                .map(|t| t.bounds.gap(marks[0].bounds))
                .fold(f32::MAX, f32::min)
        };
        if let Some(line) = lines
            .iter_mut()
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .filter(|line| away(line) < 1.0)
        {
            line.extend(marks);
            line.order_by_key(|mark| mark.stroke);
        }
    }
    let mut placed = Vec::from_iter(
        lines
            .into_iter()
            .map(|line| (bounds_of(&line).centre().y, line)),
    );
    placed.order_by(|a, b| a.0.total_cmp(&b.0));
    placed.into_iter().map(|it| it.1).collect()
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
fn line_for(opening: Bounds, lines: &[Vec<Mark>], current: usize, front: f32) -> usize {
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
fn band(line: &[Mark], x: f32) -> Bounds {
    let away = |bounds: Bounds| (bounds.centre().x - x).abs();
    let nearest = boxes(line)
        .map(away)
        .fold(f32::MAX, |least, it| if it < least { it } else { least });
    Bounds::around(boxes(line).filter(|&it| away(it) < nearest + 1.0))
}

/// The line that a long stroke runs through or under.
fn line_under(stroke: Bounds, lines: &[Vec<Mark>]) -> Option<usize> {
    /// An underline lies below its line's middle, so it is nearest to a place this far down.
    const BIAS: f32 = 0.3;
    let away = |line: &Vec<Mark>| {
        (stroke.centre().y - band(line, stroke.centre().x).centre().y - BIAS).abs()
    };
    let nearest = lines
        .iter()
        .map(away)
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1));
    nearest
        .filter(|it| it.1 < 1.0 && stroke.width() > stroke.height())
        .map(|it| it.0)
}

/// One where a tap is too far from a line to be a dot or a stop in it.
fn tap_distance(at: Vec2, line: &[Mark]) -> f32 {
    /// A stop may follow almost a character later, but a dot stays close above its letter.
    const REACH_ALONG: f32 = 0.9;
    const REACH_ACROSS: f32 = 0.4;

    let band = band(line, at.x);
    let along = (band.min.x - at.x).max(at.x - band.max.x);
    let across = (band.min.y - at.y).max(at.y - band.max.y);
    (along / REACH_ALONG).max(across / REACH_ACROSS)
}
