//! A coarse device: small writing in whole pixels, sampled sparsely, and perhaps smoothed after.

use super::library::is_kanji;
use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{resample, smooth, vec2};

pub struct Digitizer {
    /// A pixel's side, in ems.
    pixel: f32,
    /// The pen's travel between samples, in pixels.
    stride: f32,
    /// Passes of smoothing.
    smoothing: usize,
}

impl Digitizer {
    pub fn new(random: &mut Random) -> Self {
        Self {
            pixel: random.between(0.025, 0.075),
            stride: random.between(0.8, 2.2),
            smoothing: 1 + random.below(6),
        }
    }

    pub fn record(&self, strokes: &mut [Stroke], character: char, random: &mut Random) {
        // All but kanji are written smaller, so they get fewer pixels.
        let is_small = !is_kanji(character);
        let pixel = self.pixel * random.between(1.0, if is_small { 1.8 } else { 1.1 });
        let origin = vec2(random.between(0.0, pixel), random.between(0.0, pixel));
        for stroke in strokes {
            let mut samples = resample(stroke, pixel * self.stride.min(0.13 / pixel), 600);
            for point in &mut samples {
                let at = (*point - origin) / pixel;
                *point = origin + vec2(at.x.round(), at.y.round()) * pixel;
            }
            *stroke = resample(&samples, 0.4 * pixel, 600);
            (0..self.smoothing).for_each(|_| smooth(stroke));
        }
    }
}
