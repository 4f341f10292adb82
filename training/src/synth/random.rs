//! Seeded randomness in the shapes that the synthetic writers use.

use karute_ink::internals::geometry::{vec2, Vec2};

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.0.f32()
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.0.f32() < probability
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.usize(..count)
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// An index drawn by weight, given the weights' running totals.
    pub fn weighted(&mut self, totals: &[f32]) -> usize {
        let drawn = self.between(0.0, totals[totals.len() - 1]);
        totals
            .partition_point(|&total| total <= drawn)
            .min(totals.len() - 1)
    }

    /// Bell-shaped, and never past three deviations, where a character would stop being itself.
    pub fn normal(&mut self, deviation: f32) -> f32 {
        (self.0.f32() + self.0.f32() + self.0.f32() - 1.5) * 2.0 * deviation
    }

    pub fn offset(&mut self, deviation: f32) -> Vec2 {
        vec2(self.normal(deviation), self.normal(deviation))
    }

    /// A factor about one.
    pub fn factor(&mut self, deviation: f32) -> f32 {
        self.normal(deviation).exp()
    }
}

pub fn running_totals(weights: impl IntoIterator<Item = f32>) -> Vec<f32> {
    let add = |total: &mut f32, weight| {
        *total += weight;
        Some(*total)
    };
    weights.into_iter().scan(0.0, add).collect()
}
