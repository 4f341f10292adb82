//! A point in the network's last hidden layer, where like shapes lie near each other.

use crate::nn::nearest;
use serde::{Deserialize, Serialize};

/// The integer that stands for one. It keeps a product of two within 32 bits, and a stored number
/// within two bytes.
const ONE: f32 = 4_000.0;
/// A mean or a difference of unit vectors has no larger part.
const LARGEST: f32 = 2.0 * ONE;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Embedding(Vec<i16>);

impl Embedding {
    /// The unit vector in this direction.
    pub fn toward(parts: impl Iterator<Item = f32> + Clone) -> Self {
        let length = parts.clone().map(|it| it * it).sum::<f32>().sqrt();
        Self(
            parts
                .map(|it| rounded(it * ONE / length.max(f32::MIN_POSITIVE)))
                .collect(),
        )
    }

    pub fn dimensions(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn dot(&self, other: &Self) -> f32 {
        let products = self
            .0
            .iter()
            .zip(&other.0)
            .map(|(&a, &b)| i32::from(a) * i32::from(b));
        products.fold(0, i32::wrapping_add) as f32 / (ONE * ONE)
    }

    pub fn length(&self) -> f32 {
        self.dot(self).max(0.0).sqrt()
    }

    /// Becomes `own` times itself and `share` times the other. An empty one counts as zero.
    pub fn blend(&mut self, own: f32, other: &Self, share: f32) {
        self.0.resize(other.0.len().max(self.0.len()), 0);
        for (part, &other) in self.0.iter_mut().zip(&other.0) {
            *part = rounded(f32::from(*part) * own + f32::from(other) * share);
        }
    }
}

fn rounded(part: f32) -> i16 {
    nearest(part, -LARGEST, LARGEST)
}
