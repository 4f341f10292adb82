//! How likely it is that a word of a text was read rightly.

use crate::evidence::Witness;
use crate::probability::log_sigmoid;
use crate::read::confidence::SUREST;
use crate::search::Reading;

/// Log odds and log probabilities count up to here.
const FARTHEST: f32 = 9.0;

/// What tells whether a word is right, or the weight of each in its log odds.
#[derive(Debug, Clone, Copy)]
pub struct WordSignals {
    /// Its log odds against the other readings of its ink.
    pub lead: f32,
    /// The classifier's log probability of its least likely character.
    pub shape: f32,
    /// The same for the classifier's own choice, which is low for a scrawl.
    pub clarity: f32,
    pub bias: f32,
}

impl WordSignals {
    /// By `karute-ink-training text fit`.
    pub const FITTED: Self = Self {
        lead: 0.7,
        shape: 0.13,
        clarity: 0.71,
        bias: 1.12,
    };

    /// `rivals` is the sum of the odds of the other readings.
    pub fn of(witness: &impl Witness, readings: &[Reading], rivals: f32) -> Self {
        let least = |of: &dyn Fn(Reading) -> f32| {
            readings
                .iter()
                .map(|&it| of(it))
                .fold(0.0, f32::min)
                .max(-FARTHEST)
        };
        Self {
            lead: (-rivals.ln()).clamp(-FARTHEST, FARTHEST),
            shape: least(&|it| witness.shape(it)),
            clarity: least(&|it| witness.best_shape(it.edge)),
            bias: 1.0,
        }
    }

    pub fn to_array(self) -> [f32; 4] {
        [self.lead, self.shape, self.clarity, self.bias]
    }

    pub fn confidence(self) -> f32 {
        let odds = crate::probability::dot(&self.to_array(), &Self::FITTED.to_array());
        log_sigmoid(odds).exp().min(SUREST)
    }
}
