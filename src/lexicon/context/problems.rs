//! From character pairs to the presenting problem: one layer of 8-bit weights, and a softmax.

use super::pairs::{Pair, Pairs};
use crate::probability::log_sum;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct Problems {
    /// Ascending.
    pub pairs: Vec<Pair>,
    /// For each pair, one for each problem.
    pub weights: Vec<i8>,
    /// The worth of one step of a weight.
    pub step: f32,
}

impl Problems {
    pub fn is_valid(&self, problems: usize) -> bool {
        self.pairs.len().checked_mul(problems) == Some(self.weights.len())
            && self.pairs.is_sorted_by(|a, b| a < b)
            && (0.0..1e3).contains(&self.step)
    }

    /// The rows of the pairs that it knows.
    pub fn rows(&self, pairs: Pairs) -> Vec<usize> {
        let row = |pair| self.pairs.binary_search(&pair).ok();
        pairs.distinct().into_iter().filter_map(row).collect()
    }

    /// The probability of each problem; none if it knows none of the pairs.
    pub fn probabilities(&self, pairs: Pairs) -> Vec<f32> {
        let rows = self.rows(pairs);
        if rows.is_empty() {
            return Vec::new();
        }
        let problems = self.weights.len() / self.pairs.len();
        let mut scores = vec![0.0; problems];
        for row in &rows {
            for (score, &weight) in scores.iter_mut().zip(&self.weights[row * problems..]) {
                *score += f32::from(weight);
            }
        }
        softmax(&mut scores, self.step * input_level(rows.len()));
        scores
    }
}

/// The value of each input when this many are on, so that short and long texts score alike.
pub fn input_level(inputs: usize) -> f32 {
    (inputs as f32).sqrt().recip()
}

pub fn softmax(scores: &mut [f32], scale: f32) {
    let total = log_sum(scores.iter().map(|score| score * scale));
    for score in scores {
        *score = (*score * scale - total).exp();
    }
}
