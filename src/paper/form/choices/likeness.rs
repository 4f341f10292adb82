//! Works out how a photo would show the blank form, and so what else is in the photo.
//!
//! A lens blurs the print, a copier thickens it and poor light pales it. All three are fitted to
//! each small view, since they change across a page. Lengths are in the cut's pixels.

use super::sheet::Cell;
use crate::paper::form::unprint::PRINTED;
use crate::paper::raster::{blur, like, maximum, quantile, soften};
use image::GrayImage;

/// The most steps of thickening and of blur. A step is about half a pixel.
const MOST_STEPS: [usize; 2] = [8, 12];
const FIRST_GUESS: [usize; 2] = [1, 2];
/// Ink only ever adds darkness, so a pixel that is darker than the fit by more than this has no say.
const INKED: f32 = 60.0;
/// Print may be this much darker than the fit, and leave a halo this dark and wide.
const PRINT_SLACK: f32 = 1.3;
const HALO: f32 = 0.1;
const HALO_RADIUS: usize = 4;
/// Ink cannot be seen under print that has this share of its full darkness.
const HIDING: f32 = 0.5;
/// Ink stands above the fit by the most of these: out of 255, in deviations of the grain, and as a
/// share of the print's darkness.
const FAINTEST_INK: f32 = 20.0;
const INK_GRAINS: f32 = 5.0;
const INK_SHARE: f32 = 0.16;
/// A mark with this share of that is worth a person's look.
const FAINT_SHARE: f32 = 0.6;
/// A blurred stroke's true edge is at about half of its darkness.
const EDGE_SHARE: f32 = 0.45;
/// If the photo lacks more of the print than this, it is out of place, covered or lost in glare.
const MOST_MISSING: f32 = 0.22;

pub struct Comparison {
    /// Row by row.
    pub cells: Vec<Cell>,
    /// Whether the photo shows the print where the blank has it.
    pub agrees: bool,
    /// The darkness of the print as it should show, and of the photo.
    pub expected: GrayImage,
    pub seen: GrayImage,
}

/// The blank, thickened and blurred by some steps, and how well it then fits.
struct Fit {
    steps: [usize; 2],
    shown: GrayImage,
    gain: f32,
    loss: f32,
}

impl Fit {
    fn new(blank: &GrayImage, photo: &GrayImage, steps: [usize; 2]) -> Self {
        let [thinner, thicker] = [steps[0] / 2, steps[0].div_ceil(2)].map(|it| maximum(blank, it));
        let halves = thinner.iter().zip(thicker.iter());
        let thick = like(blank, halves.map(|(&a, &b)| a.midpoint(b)));
        let shown = blur(&blur(&thick, steps[1] / 2), steps[1].div_ceil(2));
        let shown = soften(&shown);
        let pairs = || {
            let all = shown.iter().zip(photo.iter());
            all.map(|(&shown, &seen)| (f32::from(shown), f32::from(seen)))
        };
        let mut gain = f32::INFINITY;
        for _ in 0..3 {
            let bare = pairs().filter(|&(shown, seen)| shown > 0.0 && seen < gain * shown + INKED);
            let (product, square) = bare.fold((0.0, 1.0), |sums, (shown, seen)| {
                (sums.0 + shown * seen, sums.1 + shown * shown)
            });
            gain = product / square;
        }
        let loss =
            pairs().map(|(shown, seen)| (seen - (gain * shown).min(255.0)).min(INKED).powi(2));
        Self {
            steps,
            gain,
            loss: loss.sum(),
            shown,
        }
    }

    /// Walks downhill. Thickening and blur partly stand for each other, so it also trades them.
    fn best(blank: &GrayImage, photo: &GrayImage, start: [usize; 2]) -> Self {
        let (mut best, mut tried) = (Self::new(blank, photo, start), vec![start]);
        loop {
            let from = best.steps;
            for step in [[0, 1], [1, 0], [0, -1], [-1, 0], [1, -1], [-1, 1]] {
                let steps = [0, 1]
                    .map(|at| (best.steps[at].saturating_add_signed(step[at])).min(MOST_STEPS[at]));
                if !tried.contains(&steps) {
                    tried.push(steps);
                    let fit = Self::new(blank, photo, steps);
                    if fit.loss < best.loss {
                        best = fit;
                    }
                }
            }
            if best.steps == from {
                return best;
            }
        }
    }
}

/// Compares the views of one page. Each fit starts from the last, which is mostly near.
pub struct Lens([usize; 2]);

impl Default for Lens {
    fn default() -> Self {
        Self(FIRST_GUESS)
    }
}

impl Lens {
    /// Both images are darkness, and lined up.
    pub fn compare(&mut self, blank: &GrayImage, photo: &GrayImage) -> Comparison {
        // A blank that is itself a scan has grain of its own.
        let blank = &like(blank, blank.iter().map(|&it| it * u8::from(it >= PRINTED)));
        let (photo, grain) = without_paper(&soften(photo), blank);
        let fit = Fit::best(blank, &photo, self.0);
        self.0 = fit.steps;
        let shown = like(
            blank,
            fit.shown.iter().map(|&it| (fit.gain * f32::from(it)) as u8),
        );
        let printed = shown.iter().zip(blank.iter()).filter(|it| *it.1 > 0);
        let full = f32::from(quantile(printed.map(|it| *it.0), 0.8));
        let least = FAINTEST_INK.max(INK_GRAINS * grain).max(INK_SHARE * full);

        let [near, wide, around] = [1, 2, HALO_RADIUS].map(|radius| maximum(&shown, radius));
        let hides = |at: usize| f32::from(near.as_raw()[at]) > (HIDING * full).max(least);
        let beyond = photo.iter().enumerate().map(|(at, &seen)| {
            let [near, wide, around] = [&near, &wide, &around].map(|it| f32::from(it.as_raw()[at]));
            let print = if hides(at) { wide } else { near };
            (f32::from(seen) - PRINT_SLACK * print - HALO * around) as u8
        });
        let beyond = like(blank, beyond);
        let peaks = maximum(&beyond, HALO_RADIUS);
        let cells = beyond.iter().zip(peaks.iter()).enumerate();
        let cells = cells.map(|(at, (&own, &peak))| {
            let [own, peak] = [own, peak].map(f32::from);
            let edge = (FAINT_SHARE * least).max(EDGE_SHARE * peak);
            // The slack around print must not part a stroke from the print that it runs under.
            let above_fit = photo.as_raw()[at].saturating_sub(shown.as_raw()[at]);
            let may_run_on = peak >= least && f32::from(above_fit) >= edge.max(least);
            match own >= edge {
                true if peak >= least => Cell::Ink,
                _ if hides(at) || may_run_on => Cell::Hidden,
                true => Cell::Faint,
                false => Cell::Bare,
            }
        });

        let seen = maximum(&photo, 1);
        let lost = shown
            .iter()
            .zip(seen.iter())
            .map(|(a, b)| a.saturating_sub(*b));
        let has_print = blank.iter().any(|&it| it > 0);
        Comparison {
            agrees: !has_print
                || (full > least && sum(lost) < MOST_MISSING * sum(shown.iter().copied())),
            cells: cells.collect(),
            expected: shown,
            seen: photo,
        }
    }
}

fn sum(values: impl Iterator<Item = u8>) -> f32 {
    values.map(u64::from).sum::<u64>() as f32
}

/// The photo less the usual darkness of its bare paper, and the deviation of that paper.
fn without_paper(photo: &GrayImage, blank: &GrayImage) -> (GrayImage, f32) {
    let near_print = maximum(blank, 2 * HALO_RADIUS);
    let at = |share| {
        let bare = photo.iter().zip(near_print.iter()).filter(|it| *it.1 == 0);
        quantile(bare.map(|it| *it.0), share)
    };
    // Only the lighter half is measured, since the other may hold writing.
    let (level, lighter) = (at(0.5), at(0.16));
    let above = like(photo, photo.iter().map(|it| it.saturating_sub(level)));
    (above, f32::from(level - lighter))
}
