//! The writing band of a line: where its small letters run, how tall they are and how they lean.
//! The gap network is trained on what this computes, so a change here needs a new model.

use super::super::mask::{around, mean, quantile, Blob, Pixel};
use std::ops::RangeInclusive;

/// The middle of the band is averaged over this many band heights to each side.
const REACH: usize = 7;
/// A line is about three bands high, so the middle is kept about once a band height, or every few
/// pixels.
const STEPS_PER_HEIGHT: f32 = 3.0;
const SHORTEST_STEP: f32 = 4.0;
/// In band heights. The first round finds the line, and the others leave the tall letters out of it.
const TRUSTED: [f32; 3] = [f32::MAX, 1.0, 0.7];
/// An evenly filled band would be twice its middle half, but tall letters widen that half.
const HEIGHT_PER_SPREAD: f32 = 1.6;
/// In pixels. It keeps a lone dash from being magnified without end.
const LOWEST_BAND: f32 = 3.0;
/// A line's height is taken between these, so that a speck does not stretch it.
const TOP_QUANTILE: f32 = 0.98;
const BOTTOM_QUANTILE: f32 = 0.02;
/// A column is about as wide as a stroke.
const COLUMNS_PER_HEIGHT: f32 = 8.0;
/// The shears that are tried, in tenths. Far more writers lean forward than back.
const SLANTS: RangeInclusive<i32> = -4..=10;

pub struct Band {
    /// In pixels.
    pub height: f32,
    left: f32,
    /// The middle's row, every `step` pixels from `left`.
    middles: Vec<f32>,
    step: f32,
    slant: f32,
}

impl Band {
    pub fn of(blobs: &[Blob], pen: f32) -> Band {
        let starts: Vec<Pixel> = blobs.iter().flat_map(Blob::run_starts).collect();
        let bounds = around(blobs);
        let step = (bounds.height() / STEPS_PER_HEIGHT).max(SHORTEST_STEP);
        let middles = vec![0.0; (bounds.width() / step) as usize + 2];
        let mut band = Band {
            height: 1.0,
            left: bounds.min.x,
            middles,
            step,
            slant: 0.0,
        };
        for trusted in TRUSTED {
            band.follow(&starts, trusted);
            let offsets = || starts.iter().map(|&pixel| band.offset(pixel));
            let spread = quantile(offsets(), 0.75) - quantile(offsets(), 0.25);
            band.height = (HEIGHT_PER_SPREAD * spread).max(2.0 * pen).max(LOWEST_BAND);
        }
        band.slant = band.sharpest_slant(&starts);
        band
    }

    /// Upright and level, in band heights, with the middle of the band at y = 0.
    pub fn place(&self, pixel: Pixel) -> (f32, f32) {
        let offset = self.offset(pixel);
        (
            (pixel.0 as f32 - self.left + self.slant * offset) / self.height,
            offset / self.height,
        )
    }

    /// The band's share of the line's height: about 0.8 if all characters are equally tall.
    pub fn fill(&self, blobs: &[Blob]) -> f32 {
        let starts = || blobs.iter().flat_map(Blob::run_starts);
        let at = |share| quantile(starts().map(|pixel| self.offset(pixel)), share);
        self.height / (at(TOP_QUANTILE) - at(BOTTOM_QUANTILE)).max(1.0)
    }

    fn offset(&self, (x, y): Pixel) -> f32 {
        let along = (x as f32 - self.left) / self.step;
        let (before, after) = (
            self.middles[along as usize],
            self.middles[along as usize + 1],
        );
        y as f32 - before - (after - before) * along.fract()
    }

    /// Moves the middle to the mean of the pixels within `trusted` band heights of it.
    fn follow(&mut self, pixels: &[Pixel], trusted: f32) {
        let mut bins = vec![(0.0, 0.0); self.middles.len()];
        for &pixel in pixels {
            let offset = self.offset(pixel);
            if offset.abs() / self.height < trusted {
                let bin = &mut bins[((pixel.0 as f32 - self.left) / self.step).round() as usize];
                *bin = (bin.0 + offset, bin.1 + 1.0);
            }
        }
        for (at, middle) in self.middles.iter_mut().enumerate() {
            let near = bins.iter().enumerate().skip(at.saturating_sub(REACH));
            let near = near.take_while(|&(other, _)| other <= at + REACH);
            *middle += mean(
                near.filter(|(_, bin)| bin.1 > 0.0)
                    .map(|(other, &(sum, count))| {
                        (sum / count, count * (REACH + 1 - at.abs_diff(other)) as f32)
                    }),
            );
        }
    }

    /// The shear that best stacks the strokes into columns.
    fn sharpest_slant(&self, pixels: &[Pixel]) -> f32 {
        let cell = (self.height / COLUMNS_PER_HEIGHT).max(1.0);
        let sharpness = |slant: f32| {
            let mut columns =
                vec![0.0f32; (self.middles.len() as f32 * self.step / cell) as usize + 1];
            for &pixel in pixels {
                let along = (pixel.0 as f32 - self.left + slant * self.offset(pixel)) / cell;
                // Sharing between two columns keeps the upright case from winning by its whole numbers.
                for (column, share) in [(along, 1.0 - along.fract()), (along + 1.0, along.fract())]
                {
                    if let Some(count) = columns.get_mut(column as usize).filter(|_| along >= 0.0) {
                        *count += share;
                    }
                }
            }
            columns
                .windows(2)
                .map(|pair| (pair[0] + pair[1]).powi(2))
                .sum::<f32>()
        };
        let slants = SLANTS
            .map(|tenths| tenths as f32 / 10.0)
            .map(|s| (s, sharpness(s)));
        slants
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0.0, |best| best.0)
    }
}
