//! The network's input: maps of where the ink lies, and of which way the pen went.
//!
//! Four maps hold the ink by orientation. They depend on where it lies and on nothing else: not on
//! stroke order, direction or count. Four more hold the pen's direction along each orientation, on
//! the page and through the air, which a quick hand keeps when it has lost the shape. None depends
//! on scale, offset or sampling rate. Training calls this same code.

use super::Order;
use crate::geometry::{resample, smooth, vec2, Bounds, Vec2};

pub const GRID: usize = 32;
/// Horizontal, vertical, falling and rising.
pub const ORIENTATIONS: usize = 4;
/// The ink of each orientation, then the direction along each.
pub const CHANNELS: usize = 2 * ORIENTATIONS;
pub const FEATURE_COUNT: usize = GRID * GRID * CHANNELS;

/// Rows, then columns, then channels.
pub type Features = [i16; FEATURE_COUNT];

/// Sample spacing as a share of the character's size: about half a cell.
const STEP: f32 = 1.0 / 56.0;
/// A move through the air is straight, so fewer samples do.
const AIR_STEP: f32 = 2.0 * STEP;
/// What a move through the air counts against the same move in ink.
const AIR_WEIGHT: f32 = 0.5;
/// Bounds the work on an endless scribble.
const MOST_STEPS: usize = 1_500;
/// A shorter stroke is made up to this much ink, so that a tapped dot counts.
const DOT_INK: f32 = 0.05;
/// The worth of a dot's ink in each orientation.
const DOT_SHARE: f32 = 0.75;
/// From the root of a cell's ink to about a byte.
const GAIN: f32 = 360.0;
const BRIGHTEST: f32 = 255.0;
/// Keeps the size of a lone dot above zero.
const LEAST_VARIANCE: f32 = 1e-4;
/// The narrow axis counts as having at least this share of the wide one's variance.
const THINNEST: f32 = 0.03;
/// The share of the narrow axis's scale that is its own. The rest is halfway to the wide one's.
const OWN_SCALE: f32 = 0.3;
const CELLS_PER_DEVIATION: f32 = 7.4;
/// No ink lands further out than the root of this many deviations.
const FARTHEST_SQUARED: f32 = 11.0;

/// A short run of ink. A dot has no `run`.
struct Dab {
    at: Vec2,
    run: Vec2,
    ink: f32,
}

type Amounts = [f32; ORIENTATIONS];
/// The ink, and the pen's travel with and against each orientation.
type Cell = [Amounts; 3];

pub fn extract(strokes: &[Vec<Vec2>], order: Order) -> Features {
    let (dabs, moves) = dabs(strokes);
    let (centre, spread) = moments(&dabs);
    let scaled = |it: Vec2| vec2(it.x / spread.x, it.y / spread.y);
    let mut cells = [Cell::default(); GRID * GRID];
    let mut put = |at: Vec2, amounts: Cell| {
        let at = scaled(at - centre);
        deposit(&mut cells, vec2(to_grid(at.x), to_grid(at.y)), amounts);
    };
    for dab in &dabs {
        if dab.run == Vec2::default() {
            let ink = [dab.ink * DOT_SHARE; ORIENTATIONS];
            put(dab.at, [ink, Amounts::default(), Amounts::default()]);
        } else {
            put(dab.at, orientations(scaled(dab.run)));
        }
    }
    let directed = match order {
        Order::Written => 1,
        Order::Unknown => 0,
    };
    for &(from, to) in &moves {
        let steps = ((to - from).length() / AIR_STEP).ceil().max(1.0);
        let [_, with, against] = orientations(scaled(to - from) * (AIR_WEIGHT / steps));
        for step in 0..directed * steps as usize {
            let at = from.lerp(to, (step as f32 + 0.5) / steps);
            put(at, [Amounts::default(), with, against]);
        }
    }
    let mut features = [0; FEATURE_COUNT];
    // In one flat loop, which compilers turn into vector instructions.
    let mut bright = [[[0; ORIENTATIONS]; 3]; GRID * GRID];
    let amounts = cells.as_flattened().as_flattened();
    for (out, &amount) in (bright.as_flattened_mut().as_flattened_mut().iter_mut()).zip(amounts) {
        *out = brightness(amount);
    }
    for (out, [ink, with, against]) in features.chunks_exact_mut(CHANNELS).zip(&bright) {
        out[..ORIENTATIONS].copy_from_slice(ink);
        for (at, out) in out[ORIENTATIONS..].iter_mut().enumerate() {
            *out = (with[at] - against[at]) * directed as i16;
        }
    }
    features
}

/// The root evens out single and retraced lines.
#[inline]
fn brightness(ink: f32) -> i16 {
    // Less a half, so that it rounds down.
    crate::nn::nearest(ink.sqrt() * GAIN - 0.5, 0.0, BRIGHTEST)
}

/// The ink in small even steps, and the moves between strokes, scaled so that the longer side is one.
fn dabs(strokes: &[Vec<Vec2>]) -> (Vec<Dab>, Vec<(Vec2, Vec2)>) {
    let bounds = Bounds::of(strokes.iter().flatten());
    let size = bounds.extent().max(f32::MIN_POSITIVE);
    let (mut dabs, mut moves, mut lifted) = (Vec::with_capacity(512), Vec::new(), None);
    for stroke in strokes.iter().filter(|stroke| !stroke.is_empty()) {
        let scaled: Vec<Vec2> = stroke.iter().map(|&p| (p - bounds.min) / size).collect();
        moves.extend(
            lifted
                .replace(scaled[scaled.len() - 1])
                .zip(Some(scaled[0])),
        );
        let mut points = resample(&scaled, STEP, MOST_STEPS);
        // Whole-pixel coordinates make a staircase of a slanting line.
        smooth(&mut points);
        smooth(&mut points);
        let mut length = 0.0;
        for pair in points.windows(2) {
            let run = pair[1] - pair[0];
            length += run.length();
            dabs.push(Dab {
                at: pair[0].lerp(pair[1], 0.5),
                run,
                ink: run.length(),
            });
        }
        if length < DOT_INK {
            let at = Bounds::of(&points).centre();
            dabs.push(Dab {
                at,
                run: Vec2::default(),
                ink: DOT_INK - length,
            });
        }
    }
    (dabs, moves)
}

/// The centre of the ink and the length on each axis that becomes one unit.
fn moments(dabs: &[Dab]) -> (Vec2, Vec2) {
    let total = dabs
        .iter()
        .map(|dab| dab.ink)
        .sum::<f32>()
        .max(f32::MIN_POSITIVE);
    let centre = dabs
        .iter()
        .fold(Vec2::default(), |sum, dab| sum + dab.at * dab.ink)
        / total;
    let variance = dabs.iter().fold(Vec2::default(), |sum, dab| {
        let offset = dab.at - centre;
        sum + vec2(offset.x * offset.x, offset.y * offset.y) * dab.ink
    }) / total;
    // The narrow axis is stretched only part of the way, so that 一 and 1 stay thin.
    let widest = variance.x.max(variance.y).max(LEAST_VARIANCE);
    let spread = |own: f32| {
        let ratio = ((own / widest + THINNEST) / (1.0 + THINNEST)).sqrt();
        widest.sqrt() * (OWN_SCALE * ratio + (1.0 - OWN_SCALE) * ratio.sqrt())
    };
    (centre, vec2(spread(variance.x), spread(variance.y)))
}

/// Far ink, such as a voicing mark, is pulled in and not cut off.
fn to_grid(deviations: f32) -> f32 {
    /// Keeps the cell after the last one out of reach.
    const INSIDE: f32 = 0.001;
    let pulled = deviations / (1.0 + deviations * deviations / FARTHEST_SQUARED).sqrt();
    let last = (GRID - 1) as f32;
    (last / 2.0 + pulled * CELLS_PER_DEVIATION).clamp(0.0, last - INSIDE)
}

/// Splits a run between the axis and the diagonal on either side of it.
fn orientations(run: Vec2) -> Cell {
    let (across, down) = (run.x.abs(), run.y.abs());
    let mut cell = Cell::default();
    let axis = (
        usize::from(down > across),
        if down > across { run.y } else { run.x },
    );
    let diagonal = (2 + usize::from(run.x * run.y < 0.0), run.x);
    for ((orientation, heading), amount) in [
        (axis, (across - down).abs()),
        (diagonal, across.min(down) * std::f32::consts::SQRT_2),
    ] {
        cell[0][orientation] = amount;
        cell[1 + usize::from(heading < 0.0)][orientation] = amount;
    }
    cell
}

#[inline]
fn deposit(cells: &mut [Cell; GRID * GRID], at: Vec2, amounts: Cell) {
    let (column, row) = (at.x as usize, at.y as usize);
    let (right, below) = (at.x - column as f32, at.y - row as f32);
    for (row, row_share) in [(row, 1.0 - below), (row + 1, below)] {
        for (column, share) in [(column, 1.0 - right), (column + 1, right)] {
            let cell = cells[row * GRID + column].as_flattened_mut();
            for (ink, amount) in cell.iter_mut().zip(amounts.as_flattened()) {
                *ink += amount * (share * row_share);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figure() -> Vec<Vec<Vec2>> {
        vec![
            vec![vec2(0.0, 1.0), vec2(9.0, 0.5), vec2(7.0, 9.0)],
            vec![vec2(4.0, -2.0), vec2(1.0, 8.0)],
        ]
    }

    /// The share of the ink that differs from the plain figure's.
    fn change(strokes: &[Vec<Vec2>]) -> f32 {
        let (plain, other) = (
            extract(&figure(), Order::Unknown),
            extract(strokes, Order::Unknown),
        );
        let moved: u32 = plain
            .iter()
            .zip(other)
            .map(|(a, b)| u32::from(a.abs_diff(b)))
            .sum();
        moved as f32 / plain.iter().map(|&a| f32::from(a)).sum::<f32>()
    }

    #[test]
    fn the_ink_maps_ignore_order_direction_scale_and_sampling() {
        let each = |f: &dyn Fn(&[Vec2]) -> Vec<Vec2>| -> Vec<Vec<Vec2>> {
            figure().iter().rev().map(|stroke| f(stroke)).collect()
        };
        assert!(change(&each(&|s| s.iter().rev().copied().collect())) < 0.01);
        assert!(
            change(&each(&|s| s
                .iter()
                .map(|&p| p * 300.0 + vec2(50.0, -9.0))
                .collect()))
                < 0.01
        );
        assert!(change(&each(&|s| resample(s, 0.01, 9_999))) < 0.02);
        assert!(change(&each(&|s| s.iter().map(|p| vec2(p.y, p.x)).collect())) > 0.5);
    }

    #[test]
    fn the_direction_maps_follow_the_pen_on_the_page_and_in_the_air() {
        let travel = |strokes: &[Vec<Vec2>], order| -> [i32; ORIENTATIONS] {
            let features = extract(strokes, order);
            std::array::from_fn(|at| {
                let map = features[ORIENTATIONS + at..].iter().step_by(CHANNELS);
                map.map(|&it| i32::from(it)).sum::<i32>().signum()
            })
        };
        let bar = |y: f32| vec![vec2(0.0, y), vec2(9.0, y)];
        let back = vec![vec2(9.0, 9.0), vec2(0.0, 9.0)];
        assert_eq!(travel(&[bar(0.0)], Order::Written), [1, 0, 0, 0]);
        assert_eq!(travel(&[back], Order::Written), [-1, 0, 0, 0]);
        // Between the bars of 二 the pen flies down to the left, or else up to the left.
        assert_eq!(travel(&[bar(0.0), bar(9.0)], Order::Written)[2..], [0, -1]);
        assert_eq!(travel(&[bar(9.0), bar(0.0)], Order::Written)[2..], [-1, 0]);
        assert_eq!(travel(&[bar(9.0), bar(0.0)], Order::Unknown), [0; 4]);
    }

    #[test]
    fn a_dot_leaves_ink_and_no_ink_leaves_none() {
        assert!(extract(&[vec![vec2(3.0, 3.0)]], Order::Written)
            .iter()
            .any(|&ink| ink > 0));
        assert!(extract(&[vec![]], Order::Written)
            .iter()
            .all(|&ink| ink == 0));
    }
}
