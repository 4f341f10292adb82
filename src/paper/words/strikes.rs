//! Finds the lines that strike words out, and takes them from the ink so that the words can be read.

use super::crosses::{self, Cross};
use super::mask::{pen_width, quantile, shared, Blob, Mask, Pixel};
use crate::geometry::{vec2, Bounds};
use image::GrayImage;

// Lengths are in heights of the writing, unless they say otherwise.
/// No stroke of one character is as long.
const SHORTEST: f32 = 1.55;
/// Where ink runs on higher than this, lines of writing touch.
const TALLEST_CHARACTER: f32 = 2.3;
/// A line is no steeper than this, and strays from straight by less than this share of its length.
const STEEPEST: f32 = 0.25;
const WOBBLE: f32 = 0.03;
/// The search starts from level runs of this many pen widths.
const SEED_PENS: f32 = 3.0;
/// From column to column a line keeps this share of its slope, and is pulled at most this many pixels.
const MOMENTUM: f32 = 0.7;
const MOST_PULL: f32 = 0.15;
/// Ink this many pen widths thick is the line alone.
const THIN_PENS: f32 = 1.7;
/// At least this share of the line stands clear of the writing.
const LEAST_CLEAR: f32 = 0.2;
/// The same for a line without a second, and how near its middle then keeps to its course.
const CLEAR_ALONE: f32 = 0.35;
const TRUE_PIXELS: f32 = 0.8;
/// A lone line crosses this many strokes, and spans this share of the ink that it touches. The
/// long bar of a t does neither.
const FEWEST_CROSSINGS: usize = 3;
const LEAST_SPAN: f32 = 0.9;
/// Two lines are one cancellation up to this far apart, if this share of the row between is writing.
const WIDEST_PAIR: f32 = 0.6;
const LEAST_BETWEEN: f32 = 0.07;
/// At least this share of the writing lies on each side. An underline has all on one.
const LEAST_BESIDE: f32 = 0.16;
/// A line that is paler than this share of the writing is ruled on the paper, if it runs to both
/// edges or the paper has other rules.
const PALE: f32 = 0.8;
/// Bounds the time on a page of hatching.
const MOST_TRIES: usize = 4_000;

/// The middle of a line in one column, and the rows of the ink there.
#[derive(Clone, Copy)]
struct Step {
    x: i32,
    y: f32,
    rows: (i32, i32),
}

/// A line through some writing.
#[derive(Clone)]
pub struct Strike {
    steps: Vec<Step>,
    pen: f32,
    /// The amount of writing above it, and below.
    sides: [f32; 2],
    /// What it strikes out lies within this.
    pub area: Bounds,
    /// Takes the place of that if the writing proves to be Japanese.
    pub japanese_area: Option<Bounds>,
}

struct Finder<'a> {
    ink: &'a Mask,
    pen: f32,
    height: f32,
}

impl Finder<'_> {
    fn is_thin(&self, (top, bottom): (i32, i32)) -> bool {
        (bottom - top) as f32 <= THIN_PENS * self.pen + 1.0
    }

    /// The rows of the ink at or just beside a place, up to `reach` each way.
    fn rows_at(&self, x: i32, y: f32, reach: i32) -> Option<(i32, i32)> {
        let near = [0, -1, 1, -2, 2].map(|dy| y.round() as i32 + dy);
        let row = near.into_iter().find(|&row| self.ink.get(x, row))?;
        let run = |way: i32| (1..reach).take_while(move |it| self.ink.get(x, row + way * it));
        Some((
            row - run(-1).count() as i32,
            row + run(1).count() as i32 + 1,
        ))
    }

    /// Follows a line one way, and goes straight on wherever writing covers it.
    fn follow(&self, (mut x, y): Pixel, way: i32) -> Vec<Step> {
        let (mut y, mut steps) = (y as f32, Vec::<Step>::new());
        let reach = (self.height * 0.7) as i32;
        while let Some(rows) = self.rows_at(x, y, reach) {
            // Writing that leaves the line at a slight angle must not lead it astray.
            let back = steps
                .len()
                .checked_sub(self.height as usize / 2 + 8)
                .map(|at| &steps[at..]);
            y += back.map_or(0.0, |it| (it[it.len() - 1].y - it[0].y) / it.len() as f32) * MOMENTUM;
            if self.is_thin(rows) || !(rows.0..rows.1).contains(&(y.round() as i32)) {
                y += (((rows.0 + rows.1 - 1) as f32 / 2.0 - y) / 2.0).clamp(-MOST_PULL, MOST_PULL);
            }
            steps.push(Step { x, y, rows });
            x += way;
        }
        steps
    }

    /// The share of the steps at which the line stands alone and runs true. Joined letters are as
    /// thin in places, but rise and fall.
    fn clear_share(&self, steps: &[Step]) -> f32 {
        let is_true =
            |it: &&Step| ((it.rows.0 + it.rows.1 - 1) as f32 / 2.0 - it.y).abs() <= TRUE_PIXELS;
        steps
            .iter()
            .filter(|it| self.is_thin(it.rows))
            .filter(is_true)
            .count() as f32
            / steps.len() as f32
    }

    /// The steps as a line, if they are long and straight.
    fn line(&self, steps: Vec<Step>) -> Option<Strike> {
        let (first, last) = (*steps.first()?, *steps.last()?);
        let length = steps.len() as f32;
        let slope = (last.y - first.y) / length;
        let off = |it: &Step| (it.y - first.y - slope * (it.x - first.x) as f32).abs();
        let clear = self.clear_share(&steps);
        let is_line = length >= SHORTEST * self.height
            && slope.abs() <= STEEPEST
            && steps
                .iter()
                .all(|it| off(it) <= WOBBLE * length + self.pen / 2.0)
            && clear >= LEAST_CLEAR;
        let is_line = is_line && length > self.written_height(&steps);
        let [above, below] = is_line.then(|| [-1, 1].map(|way| self.beside(&steps, way)))?;
        let top = (first.y.min(last.y) - 0.6 * above.1).trunc();
        let bottom = (first.y.max(last.y) + 0.6 * below.1).trunc() + 1.0;
        (length > 1.25 * (above.1 + below.1).min(1.5 * self.height)).then(|| Strike {
            steps,
            pen: self.pen,
            sides: [above.0, below.0],
            japanese_area: None,
            area: Bounds::of(&[vec2(first.x as f32, top), vec2(last.x as f32 + 1.0, bottom)]),
        })
    }

    /// The height of the writing around a line, over the narrow gaps within a character. The bars of
    /// 胃 are long beside its parts, but not beside the whole.
    fn written_height(&self, steps: &[Step]) -> f32 {
        let reach = |way: i32| {
            let is_inked = |away: &i32| {
                steps
                    .iter()
                    .any(|it| self.ink.get(it.x, it.y as i32 + way * away))
            };
            let rows = (1..2 * self.height as i32).filter(is_inked);
            rows.fold(0, |last, away| {
                if (away - last) as f32 <= 2.0 * self.pen + 1.0 {
                    away
                } else {
                    last
                }
            })
        };
        ((reach(-1) + reach(1)) as f32).min(TALLEST_CHARACTER * self.height)
    }

    fn strokes_of(&self, cross: &Cross) -> [Strike; 2] {
        cross.strokes.each_ref().map(|points| {
            let mut steps = Vec::from_iter(points.iter().filter_map(|point| {
                let (x, y) = (point.x.round() as i32, point.y);
                let rows = self.rows_at(x, y, self.ink.height)?;
                Some(Step { x, y, rows })
            }));
            steps.dedup_by_key(|it| it.x);
            Strike {
                steps,
                pen: self.pen,
                sides: [0.0; 2],
                area: cross.area,
                japanese_area: Some(cross.japanese_area),
            }
        })
    }

    /// Whether a line runs through the middle of the writing, which is this wide.
    fn strikes_alone(&self, line: &Strike, width: f32) -> bool {
        let stands_out = |side: f32| side > self.pen;
        let crosses =
            |it: &Step| stands_out(it.y - it.rows.0 as f32) && stands_out(it.rows.1 as f32 - it.y);
        let crossings = line
            .steps
            .windows(2)
            .filter(|it| crosses(&it[1]) && !crosses(&it[0]));
        let [above, below] = line.sides;
        above.min(below) > LEAST_BESIDE * (above + below)
            && self.clear_share(&line.steps) >= CLEAR_ALONE
            && crossings.count() >= FEWEST_CROSSINGS
            && line.area.width() >= LEAST_SPAN * width
    }

    /// Whether two lines run side by side with writing between them, as a double underline has not.
    fn strike_together(&self, own: &Strike, other: &Strike) -> bool {
        let beside = own
            .steps
            .iter()
            .filter_map(|it| Some((it, other.at(it.x)?)));
        let apart = |(a, b): &(&Step, &Step)| {
            (self.pen..WIDEST_PAIR * self.height).contains(&(a.y - b.y).abs())
        };
        let middles = Vec::from_iter(
            beside
                .filter(apart)
                .map(|(a, b)| (a.x, a.y.midpoint(b.y).round() as i32)),
        );
        let written = middles.iter().filter(|it| self.ink.get(it.0, it.1)).count() as f32;
        2 * middles.len() > own.steps.len().max(other.steps.len())
            && (LEAST_BETWEEN..0.9).contains(&(written / middles.len() as f32))
    }

    /// The amount of writing on one side of a line, and how far it reaches before a blank row.
    fn beside(&self, steps: &[Step], way: i32) -> (f32, f32) {
        let (mut amount, mut reach) = (0, 0);
        for away in self.pen as i32 + 1..self.height as i32 {
            let inked = steps
                .iter()
                .filter(|it| self.ink.get(it.x, it.y as i32 + way * away));
            match inked.count() {
                0 => break,
                // A second line is no writing.
                count if 3 * count > 2 * steps.len() => reach = away,
                count => (amount, reach) = (amount + count, away),
            }
        }
        (amount as f32, reach as f32)
    }
}

/// `blobs` are those of `ink`, which was made from `image`.
pub fn find(image: &GrayImage, ink: &Mask, blobs: &[Blob], is_ruled: bool) -> Vec<Strike> {
    let heights = blobs
        .iter()
        .flat_map(|blob| std::iter::repeat_n(blob.bounds.height(), blob.pixels.len().isqrt()));
    let finder = Finder {
        ink,
        pen: pen_width(blobs),
        height: quantile(heights, 0.75),
    };
    let grey = |(x, y): Pixel| {
        image
            .get_pixel_checked(x as u32, y as u32)
            .map_or(255.0, |it| f32::from(it[0]))
    };
    let wide = blobs
        .iter()
        .filter(|it| it.bounds.width() >= SHORTEST * finder.height);
    let runs = wide.flat_map(|blob| {
        let runs = blob.pixels.chunk_by(|a, b| (a.0 + 1, a.1) == *b);
        runs.map(|run| (run, blob.bounds.width()))
    });
    let mut seeds = Vec::from_iter(runs.filter(|it| it.0.len() as f32 >= SEED_PENS * finder.pen));
    seeds.sort_by_key(|it| std::cmp::Reverse(it.0.len()));

    // Each line, and whether it strikes alone.
    let mut lines: Vec<(Strike, bool)> = Vec::new();
    for (run, width) in seeds.into_iter().take(MOST_TRIES) {
        let seed = run[run.len() / 2];
        if !lines.iter().any(|it| it.0.passes(seed)) {
            let mut steps = finder.follow(seed, -1);
            steps.reverse();
            steps.extend(finder.follow(seed, 1).into_iter().skip(1));
            lines.extend(finder.line(steps).map(|line| {
                let is_alone = finder.strikes_alone(&line, width);
                (line, is_alone)
            }));
        }
    }
    let kept = lines.iter().filter(|(line, is_alone)| {
        *is_alone
            || lines
                .iter()
                .any(|other| finder.strike_together(line, &other.0))
    });
    let mut strikes = Vec::from_iter(kept.map(|it| it.0.clone()));
    if !strikes.is_empty() {
        let paper = quantile(image.iter().step_by(7).map(|&it| f32::from(it)), 0.7);
        let firm = quantile(
            blobs.iter().flat_map(|it| &it.pixels).map(|&it| grey(it)),
            0.05,
        );
        strikes.retain(|strike| {
            let own = quantile(
                strike
                    .steps
                    .iter()
                    .map(|it| grey((it.x, it.y.round() as i32))),
                0.5,
            );
            let is_across = strike.area.width() > 0.9 * ink.width as f32;
            !((is_across || is_ruled) && paper - own < PALE * (paper - firm))
        });
    }
    for cross in crosses::find(ink, blobs, finder.pen) {
        strikes.extend(finder.strokes_of(&cross));
    }
    strikes
}

impl Strike {
    fn at(&self, x: i32) -> Option<&Step> {
        self.steps.get((x - self.steps.first()?.x) as usize)
    }

    fn passes(&self, (x, y): Pixel) -> bool {
        self.at(x)
            .is_some_and(|it| (it.y - y as f32).abs() <= self.pen)
    }

    /// Strokes that cross the line stay whole.
    pub fn erase(&self, ink: &mut Mask) {
        let thickness = |it: &Step| (it.rows.1 - it.rows.0) as f32;
        let own = quantile(self.steps.iter().map(thickness), LEAST_CLEAR / 2.0);
        for step in self
            .steps
            .iter()
            .filter(|it| thickness(it) <= 1.3 * own + 1.0)
        {
            (step.rows.0..step.rows.1).for_each(|y| ink.set(step.x, y, false));
        }
    }

    /// Whether it runs through a piece of ink or a word, and does not just touch its end.
    pub fn covers(&self, bounds: Bounds) -> bool {
        let is_level = |a: Bounds, b: Bounds| (a.min.y..a.max.y).contains(&b.centre().y);
        (is_level(self.area, bounds) || is_level(bounds, self.area))
            && 2.0 * shared(self.area, bounds).x > bounds.width().min(self.area.width())
    }
}
