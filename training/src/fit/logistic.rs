//! Logistic regression.

use super::adam::{add_scaled, Adam};
use karute_ink::internals::probability::{dot, log_sigmoid};

const STEPS: usize = 3_000;
const RATE: f32 = 0.03;

/// The weight of each signal in the log odds that a case is true.
pub fn fit<const N: usize>(cases: &[([f32; N], bool)]) -> [f32; N] {
    let (mut weights, mut adam) = ([0.0; N], Adam::new(N));
    for step in 0..STEPS {
        // A little decay, for signals that few cases vary.
        let mut gradient = weights;
        for (signals, is_true) in cases {
            let error = log_sigmoid(dot(signals, &weights)).exp() - f32::from(u8::from(*is_true));
            add_scaled(&mut gradient, signals, error);
        }
        adam.step(
            weights.iter_mut().zip(gradient),
            RATE * (1.0 - step as f32 / STEPS as f32),
        );
    }
    weights
}
