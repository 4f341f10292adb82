//! Bends a word after it has been normalised. Size, slant and middle are estimated less well for a
//! real hand than for a synthetic one, and the network must not count on them.

use crate::synth::random::Random;
use std::f32::consts::TAU;

/// A slow change along the word.
struct Wave {
    depth: f32,
    pace: f32,
    phase: f32,
}

impl Wave {
    /// A letter is about 12 columns wide, so a wave spans two to eight of them.
    fn new(deviation: f32, random: &mut Random) -> Self {
        Self {
            depth: random.normal(deviation),
            pace: TAU / random.between(24.0, 100.0),
            phase: random.between(0.0, TAU),
        }
    }

    fn at(&self, x: f32) -> f32 {
        self.depth * (self.pace * x + self.phase).sin()
    }
}

/// Moves a point, given in columns from the word's left end and rows below its middle.
pub fn new(random: &mut Random) -> impl Fn((f32, f32)) -> (f32, f32) {
    let amount = *random.pick(&[0.0, 0.7, 1.0, 1.3]);
    let [wide, tall] = [0.15, 0.13].map(|it| random.factor(it * amount));
    let [lean, lift] = [0.12, 1.0].map(|it| random.normal(it * amount));
    let [crowding, swelling, swaying, rising] =
        [0.2, 0.14, 0.12, 1.1].map(|it| Wave::new(it * amount, random));
    move |(x, y)| {
        let along = x + crowding.at(x).clamp(-0.6, 0.6) / crowding.pace;
        (
            wide * (along - (lean + swaying.at(x)) * y),
            tall * swelling.at(x).exp() * y + lift + rising.at(x),
        )
    }
}
