//! Parts the ink of an image into lines of writing.

use super::clean::Writing;
use super::mask::{around, covering, pen_width, quantile, shared, Blob, Pixel};
use crate::geometry::Bounds;

/// Between two lines the density of strokes falls below this share of the thinner one's.
const VALLEY: f32 = 0.4;
/// The steepest slope tried, in hundredths.
const STEEPEST: i32 = 8;
/// The profile is blurred by this part of a pitch, which merges the rows of a line but not two lines.
const PITCH_PER_BLUR: f32 = 2.5;
/// In pitches. Less ink in another line is the tail of a letter.
const SMALLEST_WORD: f32 = 2.5;
/// A line with less than this share of its neighbour's density is only that one's tails.
const THINNEST_LINE: f32 = 0.2;
/// The quantiles of a line's rows that every letter of its own reaches into.
const MIDDLE_FROM: f32 = 0.3;
const MIDDLE_TO: f32 = 0.7;
/// So few marks on the image's edge are more likely the line's own dots and bars, closely cropped.
const MOST_OWN_FRINGES: usize = 2;
/// A row was cut by the image's edge if this share of its ink touches it, and it has under this share
/// of its neighbour's.
const MOSTLY: f32 = 0.5;
/// A row lower than this share of its neighbour is no line. A cut one is unreadable at a greater
/// height.
const TALLEST_CUT_SCRAP: f32 = 0.7;
const TALLEST_SCRAP: f32 = 0.35;
/// Accents and bars stand within this share of their line's height.
const ACCENT_REACH: f32 = 0.4;
/// No letter can be written in less height than either of these.
const LOWEST_LINE_PENS: f32 = 2.5;
const LOWEST_LINE_PIXELS: f32 = 6.0;

/// The density of strokes in each row, along the slope at which it is sharpest.
struct Profile {
    slope: f32,
    top: f32,
    rows: Vec<f32>,
}

impl Profile {
    fn new(starts: &[Pixel], bounds: Bounds, slope: f32, blur: usize) -> Profile {
        let drift = slope.abs() * bounds.max.x;
        let rows = vec![0.0; bounds.height() as usize + 2 * drift as usize + 3];
        let mut profile = Profile {
            slope,
            top: bounds.min.y - drift,
            rows,
        };
        for &pixel in starts {
            let row = profile.row(pixel);
            profile.rows[row] += 1.0;
        }
        for _ in 0..2 {
            let mut sums = vec![0.0];
            profile
                .rows
                .iter()
                .for_each(|row| sums.push(sums[sums.len() - 1] + f64::from(*row)));
            for (at, row) in profile.rows.iter_mut().enumerate() {
                *row = (sums[(at + blur + 1).min(sums.len() - 1)] - sums[at.saturating_sub(blur)])
                    as f32;
            }
        }
        profile
    }

    fn row(&self, (x, y): Pixel) -> usize {
        (y as f32 - self.slope * x as f32 - self.top) as usize
    }

    /// The densest row of each line, and the thinnest between each two.
    fn peaks_and_valleys(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut peaks, mut valleys, mut valley) = (vec![0], Vec::new(), 0);
        for (at, &density) in self.rows.iter().enumerate() {
            let last = peaks.len() - 1;
            let peak = self.rows[peaks[last]];
            if self.rows[valley] < VALLEY * peak.min(density) {
                peaks.push(at);
                valleys.push(valley);
                valley = at;
            } else if density > peak {
                (peaks[last], valley) = (at, at);
            } else if density < self.rows[valley] {
                valley = at;
            }
        }
        (peaks, valleys)
    }
}

/// From the top down. Scraps of lines that the image's edge has cut through are left out.
pub fn lines(writing: &Writing) -> Vec<Vec<Blob>> {
    let (blobs, pitch, height) = (&writing.blobs, writing.pitch, writing.height);
    let starts: Vec<Pixel> = blobs.iter().flat_map(Blob::run_starts).collect();
    let bounds = around(blobs);
    let sharpness = |profile: &Profile| profile.rows.iter().map(|row| row * row).sum::<f32>();
    let blur = (pitch / PITCH_PER_BLUR) as usize;
    let profiles =
        (-STEEPEST..=STEEPEST).map(|it| Profile::new(&starts, bounds, it as f32 / 100.0, blur));
    let profile = profiles
        .max_by(|a, b| sharpness(a).total_cmp(&sharpness(b)))
        .expect("there are slopes");
    let (peaks, valleys) = profile.peaks_and_valleys();

    let mut lines: Vec<Vec<Blob>> = vec![Vec::new(); peaks.len()];
    let line_of = |pixel: Pixel| valleys.partition_point(|&valley| valley < profile.row(pixel));
    for blob in blobs {
        let mut parts: Vec<(usize, Pixel)> = blob.pixels.iter().map(|&p| (line_of(p), p)).collect();
        parts.sort_unstable();
        let parts: Vec<_> = parts.chunk_by(|a, b| a.0 == b.0).collect();
        // A descender may reach into the next line; only words that touch have much ink in both.
        let is_writing = |part: &&&[(usize, Pixel)]| {
            let bounds = covering(part.iter().map(|pair| pair.1));
            bounds.width().min(2.0 * bounds.height()) > SMALLEST_WORD * pitch
                && part.iter().any(|pair| profile.row(pair.1) == peaks[pair.0])
                && profile.rows[peaks[part[0].0]]
                    > THINNEST_LINE
                        * profile.rows[peaks[line_of(blob.pixels[blob.pixels.len() / 2])]]
        };
        if parts.iter().filter(is_writing).count() > 1 {
            for part in parts {
                lines[part[0].0].push(Blob::new(part.iter().map(|pair| pair.1).collect()));
            }
        } else if let Some(largest) = parts.iter().max_by_key(|part| part.len()) {
            lines[largest[0].0].push(blob.clone());
        }
    }
    lines.retain(|line| !line.is_empty());
    let mut lines = without_scraps(lines, height, pen_width(blobs));
    lines
        .iter_mut()
        .for_each(|line| drop_fringes(line, &profile, height));
    lines
}

/// Whether it touches the top or the bottom of an image of this height.
fn is_cut(blob: &Blob, height: f32) -> bool {
    blob.bounds.min.y <= 0.0 || blob.bounds.max.y >= height
}

/// Drops the tails and tops of neighbouring lines: blobs on the image's edge that stay clear of
/// this line's middle.
fn drop_fringes(line: &mut Vec<Blob>, profile: &Profile, height: f32) {
    let rows = || {
        line.iter()
            .flat_map(Blob::run_starts)
            .map(|pixel| profile.row(pixel) as f32)
    };
    let middle = quantile(rows(), MIDDLE_FROM) as usize..=quantile(rows(), MIDDLE_TO) as usize;
    let is_fringe = |blob: &Blob| {
        is_cut(blob, height)
            && !blob
                .pixels
                .iter()
                .any(|&pixel| middle.contains(&profile.row(pixel)))
    };
    if line.iter().filter(|blob| is_fringe(blob)).count() > MOST_OWN_FRINGES {
        line.retain(|blob| !is_fringe(blob));
    }
}

/// A row of accents or bars joins the line next to it; other low rows are dropped.
fn without_scraps(mut lines: Vec<Vec<Blob>>, height: f32, pen: f32) -> Vec<Vec<Blob>> {
    let tallest = |line: &[Blob]| quantile(line.iter().map(|it| it.bounds.height()), 1.0);
    let ink = |line: &[Blob]| line.iter().map(|blob| blob.pixels.len()).sum::<usize>() as f32;

    for at in 0..lines.len() {
        let distance = |other: usize| -shared(around(&lines[at]), around(&lines[other])).y;
        let neighbours = [at.wrapping_sub(1), at + 1].into_iter();
        let is_fuller = |line: &Vec<Blob>| ink(line) > ink(&lines[at]);
        let neighbours = neighbours.filter(|&other| lines.get(other).is_some_and(is_fuller));
        let Some(host) = neighbours.min_by_key(|&other| distance(other) as i32) else {
            continue;
        };
        let cut = Vec::from_iter(lines[at].iter().filter(|it| is_cut(it, height)).cloned());
        let is_mostly_cut =
            ink(&cut) > MOSTLY * ink(&lines[at]) && ink(&lines[at]) < MOSTLY * ink(&lines[host]);
        let share = if is_mostly_cut {
            TALLEST_CUT_SCRAP
        } else {
            TALLEST_SCRAP
        };
        if tallest(&lines[at]) < share * tallest(&lines[host]) {
            let is_near = distance(host) < ACCENT_REACH * tallest(&lines[host]);
            let scraps = std::mem::take(&mut lines[at]);
            lines[host].extend(
                scraps
                    .into_iter()
                    .filter(|it| is_near && !is_cut(it, height)),
            );
        }
    }
    lines.retain(|line| tallest(line) >= (LOWEST_LINE_PENS * pen).max(LOWEST_LINE_PIXELS));
    lines
}
