//! Parts Japanese writing into rows or columns. The layers of a kanji would each pass for a Latin
//! line, so here the size of a character says where one can end.

use crate::geometry::Bounds;
use crate::paper::words::mask::{around, quantile, Blob, Pixel};

// Lengths are in characters.
/// Most pieces of ink are parts of characters. Those this large among them are about a whole one.
const CHARACTER_QUANTILE: f32 = 0.8;
/// Ink that is lower than this is one line.
const LOWEST_PAIR: f32 = 1.55;
/// A line is at least this high. Less is a row of specks, an underline or ruby.
const LOWEST_LINE: f32 = 0.5;
/// The density of ink is averaged over this height.
const BLUR: f32 = 0.15;
/// Between two lines the density falls below this share of the thinner one's.
const VALLEY: f32 = 0.45;
/// A piece that reaches this far into two lines is two characters that touch.
const DEEP: f32 = 0.45;
/// The steepest slope that is tried, in hundredths.
const STEEPEST: i32 = 14;
/// The slope is sought on about this many pixels.
const SLOPE_PIXELS: usize = 20_000;
/// A line must be this long before its slope shows.
const SHORTEST_SLOPING: f32 = 3.0;
/// Japanese has no spaces, so only a gap of about a character parts two words.
const WORD_GAP: f32 = 0.9;
/// Rows are far more common, and spaced characters line up by chance. So columns must be this long,
/// and this many times as distinct.
const TALL_BLOCK: (f32, f32) = (3.0, 1.4);
const WIDE_BLOCK: (f32, f32) = (5.0, 2.0);

/// A row or a column, or a part of one.
#[derive(Clone)]
pub struct Line {
    pub blobs: Vec<Blob>,
    pub is_vertical: bool,
    /// The height of a row's characters or the width of a column's, in pixels.
    pub size: f32,
}

/// From where a box starts along a row or a column to where it ends.
fn along(is_vertical: bool, Bounds { min, max }: Bounds) -> [f32; 2] {
    [min, max].map(|it| if is_vertical { it.y } else { it.x })
}

/// Sees columns as rows, so that the first is the topmost.
#[derive(Clone, Copy)]
struct Frame {
    is_vertical: bool,
    slope: f32,
}

impl Frame {
    /// Along the line, and across it.
    fn place(self, (x, y): Pixel) -> (f32, f32) {
        let (along, across) = if self.is_vertical { (y, -x) } else { (x, y) };
        (along as f32, across as f32 - self.slope * along as f32)
    }

    fn acrosses(self, blobs: &[Blob]) -> impl Iterator<Item = f32> + Clone + '_ {
        let pixels = blobs.iter().flat_map(|blob| &blob.pixels);
        pixels.map(move |&it| self.place(it).1)
    }

    /// From the first of the ink to the last, leaving out this share at each end.
    fn reach(self, blobs: &[Blob], spared: f32) -> [f32; 2] {
        [spared, 1.0 - spared].map(|share| quantile(self.acrosses(blobs), share))
    }

    /// With the slope at which the lines are most distinct, and how distinct they then are: 0 if
    /// the ink changes no faster across them than over a whole character.
    fn fitted(is_vertical: bool, blobs: &[Blob], size: f32) -> (Self, f32) {
        let count: usize = blobs.iter().map(|blob| blob.pixels.len()).sum();
        let pixels = blobs.iter().flat_map(|blob| &blob.pixels);
        let pixels = Vec::from_iter(pixels.step_by(count / SLOPE_PIXELS + 1).copied());
        let [start, end] = along(is_vertical, around(blobs));
        let steepest = STEEPEST * i32::from(end - start > SHORTEST_SLOPING * size);
        let profile = |frame: Self, blur: f32| {
            Profile::of(pixels.iter().map(move |&it| frame.place(it).1), blur * size).rows
        };
        let frames = (-steepest..=steepest).map(|slope| {
            let slope = slope as f32 / 100.0;
            let frame = Self { is_vertical, slope };
            (
                frame,
                profile(frame, 2.0 * BLUR)
                    .iter()
                    .map(|it| it * it)
                    .sum::<f32>(),
            )
        });
        let (frame, _) = frames
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .expect("there is a slope");
        let (fine, coarse) = (profile(frame, 2.0 * BLUR), profile(frame, LOWEST_PAIR));
        let dips = fine
            .iter()
            .zip(&coarse)
            .map(|(fine, coarse)| (coarse - fine).max(0.0));
        (
            frame,
            dips.sum::<f32>() / coarse.iter().sum::<f32>().max(1e-6),
        )
    }
}

/// The amount of ink in each row.
struct Profile {
    top: f32,
    rows: Vec<f32>,
}

impl Profile {
    fn of(places: impl Iterator<Item = f32> + Clone, blur: f32) -> Self {
        let top = places.clone().fold(f32::MAX, f32::min);
        let mut sums = vec![0.0; (places.clone().fold(top, f32::max) - top) as usize + 2];
        places.for_each(|it| sums[(it - top) as usize + 1] += 1.0);
        (1..sums.len()).for_each(|at| sums[at] += sums[at - 1]);
        let (reach, last) = ((blur / 2.0) as usize, sums.len() - 1);
        let row = |at: usize| sums[(at + reach + 1).min(last)] - sums[at.saturating_sub(reach)];
        let row = |at| row(at) / (2 * reach + 1) as f32;
        Self {
            top,
            rows: (0..last).map(row).collect(),
        }
    }

    /// The place between two lines that has least ink against theirs.
    fn valley(&self, [from, to]: [f32; 2], size: f32) -> Option<f32> {
        let (rows, reach) = (&self.rows, size as usize + 1);
        let depth = |at: usize| {
            let peak = |rows: &[f32]| rows.iter().copied().fold(0.0, f32::max);
            let near = [
                &rows[at.saturating_sub(reach)..at],
                &rows[at..(at + reach).min(rows.len())],
            ];
            // The smaller term prefers the middle of a blank run to its edges.
            let around: f32 = near.concat().iter().sum::<f32>() / reach as f32;
            (rows[at] + 1e-3 * around) / peak(near[0]).min(peak(near[1])).max(1e-3)
        };
        let places = (from - self.top) as usize..((to - self.top) as usize).min(rows.len());
        let deepest = places
            .map(|at| (depth(at), at))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        (deepest.0 < VALLEY).then_some(self.top + deepest.1 as f32)
    }
}

/// About one character, in pixels. Each piece counts by its ink, so that specks do not.
fn character_size(blobs: &[Blob]) -> f32 {
    let extents = blobs.iter().flat_map(|blob| {
        let long = blob.bounds.extent();
        let short = blob.bounds.width().min(blob.bounds.height());
        // Characters that touch are long one way only, and so is a lone stroke.
        let extent = long.min(1.5 * short).max(long / 3.0).floor();
        std::iter::repeat_n(extent, blob.pixels.len().isqrt())
    });
    quantile(extents, CHARACTER_QUANTILE).max(1.0)
}

fn is_vertical(blobs: &[Blob], size: f32) -> bool {
    let bounds = around(blobs);
    let (width, height) = (bounds.width(), bounds.height());
    // A character's largest piece spans at least two fifths of it, and mostly two thirds.
    if height < 1.5 * width.min(1.4 * size) {
        return false;
    }
    if width < LOWEST_PAIR * size {
        return height > 1.5 * width;
    }
    let [rows, columns] = [false, true].map(|it| Frame::fitted(it, blobs, size).1);
    let (shortest, margin) = if height > width {
        TALL_BLOCK
    } else {
        WIDE_BLOCK
    };
    height > shortest * size && columns > margin * rows
}

/// In reading order.
pub fn lines(blobs: Vec<Blob>) -> Vec<Line> {
    let size = character_size(&blobs);
    let is_vertical = !blobs.is_empty() && is_vertical(&blobs, size);
    let (mut lines, mut open) = (Vec::new(), vec![blobs]);
    while let Some(blobs) = open.pop() {
        if blobs.is_empty() {
            continue;
        }
        // Lines by hand are not parallel, so each part finds its own slope.
        let frame = Frame::fitted(is_vertical, &blobs, size).0;
        let [top, bottom] = frame.reach(&blobs, 0.002);
        let within = [top + LOWEST_LINE * size, bottom - LOWEST_LINE * size];
        let cut = (bottom - top > LOWEST_PAIR * size)
            .then(|| Profile::of(frame.acrosses(&blobs), BLUR * size).valley(within, size));
        let halves = cut.flatten().map(|cut| parted(&blobs, frame, cut, size));
        match halves.filter(|halves| halves.iter().all(|it| !it.is_empty())) {
            Some([upper, lower]) => open.extend([lower, upper]),
            None => {
                let [top, bottom] = frame.reach(&blobs, 0.01);
                lines.push(Line {
                    blobs,
                    is_vertical,
                    size: bottom - top + 1.0,
                });
            }
        }
    }
    let has_others = lines.len() > 1;
    lines.retain(|line| line.size > LOWEST_LINE * size || !has_others);
    lines
}

fn parted(blobs: &[Blob], frame: Frame, cut: f32, size: f32) -> [Vec<Blob>; 2] {
    let mut halves = [Vec::new(), Vec::new()];
    for blob in blobs {
        let [top, bottom] = frame.reach(std::slice::from_ref(blob), 0.0);
        let (upper, lower): (Vec<_>, Vec<_>) =
            blob.pixels.iter().partition(|&&it| frame.place(it).1 < cut);
        if (cut - top).min(bottom - cut) > DEEP * size {
            for (half, pixels) in halves.iter_mut().zip([upper, lower]) {
                half.extend(Blob::new(pixels).pieces());
            }
        } else {
            halves[usize::from(lower.len() > upper.len())].push(blob.clone());
        }
    }
    halves
}

impl Line {
    pub fn bounds(&self) -> Bounds {
        around(&self.blobs)
    }

    /// From where a box starts along the line to where it ends.
    pub fn along(&self, bounds: Bounds) -> [f32; 2] {
        along(self.is_vertical, bounds)
    }

    /// In reading order. What is struck out is parted from the rest, and not by its own gaps.
    pub fn words(&self, is_struck: impl Fn(&Blob) -> bool) -> Vec<Line> {
        self.parts(WORD_GAP, is_struck)
    }

    /// The same at gaps of another width, in characters.
    pub fn parts(&self, gap: f32, is_struck: impl Fn(&Blob) -> bool) -> Vec<Line> {
        let mut blobs = self.blobs.clone();
        blobs.sort_by_key(|blob| self.along(blob.bounds).map(|it| it as i32));
        let (mut words, mut reached): (Vec<Line>, f32) = (Vec::new(), 0.0);
        for blob in blobs {
            let [start, end] = self.along(blob.bounds);
            let is_same = |word: &&mut Line| match (is_struck(&word.blobs[0]), is_struck(&blob)) {
                (true, true) => true,
                (false, false) => start - reached < gap * self.size,
                _ => start < reached,
            };
            match words.last_mut().filter(is_same) {
                Some(word) => word.blobs.push(blob),
                None => words.push(Line {
                    blobs: vec![blob],
                    ..*self
                }),
            }
            reached = reached.max(end);
        }
        words
    }
}
