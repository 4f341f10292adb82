//! A running mean from which a sample can be taken out again.

use serde::{Deserialize, Serialize};

/// No size, place or space strays further, in characters.
const FARTHEST: f32 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Add,
    Remove,
}

impl Change {
    /// Counts a sample in or out, and gives the weights of the old mean and of the sample. At
    /// `memory` the count stops growing, and old samples fade.
    pub fn weights(self, count: &mut u16, memory: u16) -> (f32, f32) {
        let before = f32::from(*count);
        *count = match self {
            Self::Add => count.saturating_add(1).min(memory),
            Self::Remove => count.saturating_sub(1),
        };
        match (self, f32::from(*count)) {
            (_, 0.0) => (0.0, 0.0),
            (Self::Add, after) => (1.0 - 1.0 / after, 1.0 / after),
            (Self::Remove, after) => (before / after, -1.0 / after),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(bound = "[f32; N]: Serialize + serde::de::DeserializeOwned")]
pub struct Mean<const N: usize> {
    pub count: u16,
    values: [f32; N],
}

impl<const N: usize> Default for Mean<N> {
    fn default() -> Self {
        Self {
            count: 0,
            values: [0.0; N],
        }
    }
}

impl<const N: usize> Mean<N> {
    /// Gives the [weights](Change::weights) that it used.
    pub fn apply(&mut self, sample: [f32; N], change: Change, memory: u16) -> (f32, f32) {
        let (own, share) = change.weights(&mut self.count, memory);
        for (value, sample) in self.values.iter_mut().zip(sample) {
            let blended = *value * own + sample.clamp(-FARTHEST, FARTHEST) * share;
            *value = blended.clamp(-FARTHEST, FARTHEST);
        }
        (own, share)
    }

    /// The mean, drawn towards `otherwise` as if that had been seen `doubt` times.
    pub fn believed(&self, otherwise: [f32; N], doubt: f32) -> [f32; N] {
        let share = f32::from(self.count) / (f32::from(self.count) + doubt);
        std::array::from_fn(|at| otherwise[at] + share * (self.values[at] - otherwise[at]))
    }

    pub fn is_sound(&self) -> bool {
        self.values.iter().all(|value| value.abs() <= FARTHEST)
    }
}
