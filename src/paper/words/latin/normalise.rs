//! A word's ink to the network's input. The network is trained on it, so any change
//! here needs a new model.
//!
//! The ink is thinned, levelled, set upright, and scaled so that a letter takes about three frames
//! however widely it was written.

use super::super::mask::{mean, Mask};

pub const ROWS: usize = 32;
/// Three orientations of the thinned line, and the ink's own area, which keeps dots and filled loops.
pub const CHANNELS: usize = 4;
/// Widths are multiples of this, so that training can batch them.
const WIDTH_STEP: usize = 16;
const MARGIN: f32 = 4.0;
const MOST_COLUMNS: f32 = 1000.0;
/// Rows for one mean deviation from the word's middle.
const ROWS_PER_SPREAD: f32 = 4.4;
/// Columns for each mean deviation that the pen travels up or down.
const COLUMNS_PER_TRAVEL: f32 = 2.0;
/// Ink that spreads over more pixels than this is reduced to the sizes seen in training.
const LARGEST_SPREAD: f32 = 12.0;
/// The area stands in for the line where there is next to none, as in a dot or a dash.
const AREA_WEIGHT: f32 = 0.01;
/// Widths are evened out only in part and within limits, since m is truly wider than i.
const EVENING: f32 = 0.7;
const MOST_NARROWING: f32 = 0.4;
const MOST_WIDENING: f32 = 2.2;
/// Squeezing never reaches the outer rows, so the word is stretched by this to use them.
const OVERFILL: f32 = 1.1;
/// Brings the area's channel to about the level of the other three.
const AREA_GAIN: f32 = 0.7;
/// One stroke through a cell fills most of a byte, and leaves room for a crossing.
const BYTE_GAIN: f32 = 160.0;
/// A smaller change of size is not worth the pixels that it would lose.
const LEAST_REDUCTION: f32 = 0.8;
/// A word must be this much wider than high, in variance, before half of its slope is believed.
const SLOPE_DAMPING: f32 = 8.0;
/// Anything steeper or more slanted is the shape of the letters, not of the hand.
const STEEPEST_SLOPE: f32 = 0.3;
const STEEPEST_SLANT: f32 = 1.2;
/// The slant settles within this many rounds.
const SLANT_ROUNDS: usize = 4;
/// In pixels. A flatter step has no lean to speak of.
const LEAST_RISE: f32 = 0.1;

type Point = (f32, f32);

pub struct Normalised {
    pub columns: usize,
    /// Row by row, with the channels innermost.
    pub values: Vec<u8>,
}

/// One step of the thinned line.
struct Step {
    at: Point,
    along: Point,
}

pub fn normalise(mask: &Mask) -> Normalised {
    distorted(mask, |point| point)
}

/// The same, but bent once it is at its size. The warp moves a point, in columns from the word's
/// left end and rows below its middle.
pub fn distorted(mask: &Mask, warp: impl Fn(Point) -> Point) -> Normalised {
    let reduced = reduced(mask);
    let mask = reduced.as_ref().unwrap_or(mask);
    let mut steps = steps(&mask.thinned());
    let mut area: Vec<Point> = mask
        .pixels()
        .iter()
        .map(|&(x, y)| (x as f32, y as f32))
        .collect();

    let slope = slope(&steps);
    transform(&mut steps, &mut area, |(x, y)| {
        (x + slope * y, y - slope * x)
    });
    let slant = slant(&steps);
    transform(&mut steps, &mut area, |(x, y)| (x - slant * y, y));

    let travel: f32 = steps.iter().map(|step| step.along.1.abs()).sum();
    let pen = area.len() as f32 / (steps.len() + 2) as f32;
    let heights = (steps.iter().map(|step| (step.at.1, step.along.1.abs())))
        .chain(area.iter().map(|point| (point.1, AREA_WEIGHT)));
    let middle = mean(heights.clone());
    let spread = mean(heights.map(|(y, weight)| ((y - middle).abs(), weight)))
        .max(pen)
        .max(1.0);
    let (left, width) = extent(&area);

    let down = ROWS_PER_SPREAD / spread;
    let even = COLUMNS_PER_TRAVEL * travel / spread / width;
    let evening = (even / down).powf(EVENING);
    let across = (down * evening.clamp(MOST_NARROWING, MOST_WIDENING)).min(MOST_COLUMNS / width);
    transform(&mut steps, &mut area, |(x, y)| {
        warp(((x - left) * across, (y - middle) * down))
    });
    drawn(&steps, &area, across * down)
}

/// The left end and the width.
fn extent(area: &[Point]) -> (f32, f32) {
    let left = area.iter().map(|point| point.0).fold(f32::MAX, f32::min);
    let width = area.iter().map(|point| point.0 - left).fold(1.0, f32::max);
    (left, width)
}

/// `pixel` is the size of each point of the area, in cells.
fn drawn(steps: &[Step], area: &[Point], pixel: f32) -> Normalised {
    let (left, width) = extent(area);
    let columns = ((width + 2.0 * MARGIN) as usize).next_multiple_of(WIDTH_STEP);
    let margin = (columns as f32 - width) / 2.0;
    // Tall letters are squeezed into the outer rows. Also gives the vertical scale at the point.
    let place = |(x, y): Point| {
        let half = (ROWS - 1) as f32 / 2.0;
        let offset = y / half;
        let squeeze = 1.0 / (1.0 + offset * offset).sqrt();
        let row = half + (half * OVERFILL * offset * squeeze).clamp(0.01 - half, half - 0.01);
        ((margin + x - left, row), OVERFILL * squeeze.powi(3))
    };

    let mut sums = vec![0.0; ROWS * columns * CHANNELS];
    for step in steps {
        let (at, down) = place(step.at);
        let (dx, dy) = (step.along.0, step.along.1 * down);
        let length = (dx * dx + dy * dy).sqrt().max(1e-6);
        let (cos, sin) = ((dx * dx - dy * dy) / length, 2.0 * dx * dy / length);
        // Doubled angles make opposite directions equal; the axes are upright and 30° off level.
        let share = |c: f32, s: f32| (c * cos + s * sin + 0.5 * length).max(0.0) / 1.5;
        let amounts = [share(-1.0, 0.0), share(0.5, 0.866), share(0.5, -0.866), 0.0];
        add(&mut sums, columns, at, amounts);
    }
    for &point in area {
        let (at, down) = place(point);
        let amount = AREA_GAIN * pixel * down;
        add(&mut sums, columns, at, [0.0, 0.0, 0.0, amount]);
    }
    Normalised {
        columns,
        values: sums.iter().map(|sum| (sum * BYTE_GAIN) as u8).collect(),
    }
}

fn add(sums: &mut [f32], columns: usize, (x, y): Point, amounts: [f32; CHANNELS]) {
    let (column, row) = ((x as usize).min(columns - 2), (y as usize).min(ROWS - 2));
    let (right, lower) = (x - column as f32, y - row as f32);
    for (row, vertical) in [(row, 1.0 - lower), (row + 1, lower)] {
        for (column, horizontal) in [(column, 1.0 - right), (column + 1, right)] {
            let cell = &mut sums[(row * columns + column) * CHANNELS..][..CHANNELS];
            for (sum, amount) in cell.iter_mut().zip(amounts) {
                *sum += amount * vertical * horizontal;
            }
        }
    }
}

fn reduced(mask: &Mask) -> Option<Mask> {
    let pixels = mask.pixels();
    let middle = mean(pixels.iter().map(|&(_, y)| (y as f32, 1.0)));
    let scale = LARGEST_SPREAD
        / mean(
            pixels
                .iter()
                .map(|&(_, y)| ((y as f32 - middle).abs(), 1.0)),
        );
    (scale < LEAST_REDUCTION).then(|| {
        let scaled = |value: i32| (value as f32 * scale) as i32;
        let mut small = Mask::blank(scaled(mask.width) + 1, scaled(mask.height) + 1);
        for &(x, y) in &pixels {
            small.set(scaled(x), scaled(y), true);
        }
        small
    })
}

/// The links between thinned pixels, with the staircase smoothed out.
fn steps(thin: &Mask) -> Vec<Step> {
    let pixels = thin.pixels();
    let mut links = Vec::new();
    for (from, &(x, y)) in pixels.iter().enumerate() {
        for (x, y) in thin.linked(x, y).filter(|&(i, j)| (j, i) > (y, x)) {
            let to = pixels.binary_search_by_key(&(y, x), |&(x, y)| (y, x));
            links.extend(to.map(|to| (from, to)));
        }
    }
    let mut points: Vec<Point> = pixels.iter().map(|&(x, y)| (x as f32, y as f32)).collect();
    for _ in 0..2 {
        let mut sums: Vec<_> = points.iter().map(|&(x, y)| (x, y, 1.0)).collect();
        for (a, b) in links.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            sums[a] = (
                sums[a].0 + points[b].0,
                sums[a].1 + points[b].1,
                sums[a].2 + 1.0,
            );
        }
        for (point, (x, y, count)) in points.iter_mut().zip(sums) {
            if count > 2.0 {
                *point = (x / count, y / count);
            }
        }
    }
    let step = |&(from, to): &(usize, usize)| {
        let (a, b) = (points[from], points[to]);
        Step {
            at: ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0),
            along: (b.0 - a.0, b.1 - a.1),
        }
    };
    links.iter().map(step).collect()
}

fn transform(steps: &mut [Step], area: &mut [Point], moved: impl Fn(Point) -> Point) {
    for Step { at, along } in steps {
        let ahead = moved((at.0 + along.0, at.1 + along.1));
        *at = moved(*at);
        *along = (ahead.0 - at.0, ahead.1 - at.1);
    }
    for point in area {
        *point = moved(*point);
    }
}

/// How the word climbs or falls. Damped for short words, where one tall letter looks like a slope.
fn slope(steps: &[Step]) -> f32 {
    let average = |of: &dyn Fn(Point) -> f32| mean(steps.iter().map(|step| (of(step.at), 1.0)));
    let (x, y) = (average(&|at| at.0), average(&|at| at.1));
    let variance = average(&|at| (at.0 - x).powi(2) + SLOPE_DAMPING * (at.1 - y).powi(2));
    (average(&|at| (at.0 - x) * (at.1 - y)) / (variance + 1.0))
        .clamp(-STEEPEST_SLOPE, STEEPEST_SLOPE)
}

/// The commonest lean of the steep steps, as a shear.
fn slant(steps: &[Step]) -> f32 {
    (0..SLANT_ROUNDS).fold(0.0, |slant, _| {
        let leans = steps
            .iter()
            .filter(|step| step.along.1.abs() > LEAST_RISE)
            .map(|step| {
                let lean = step.along.0 / step.along.1;
                (
                    lean,
                    step.along.1.abs() * (1.0 - (lean - slant).powi(2)).max(0.0),
                )
            });
        mean(leans).clamp(-STEEPEST_SLANT, STEEPEST_SLANT)
    })
}
