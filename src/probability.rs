//! Arithmetic on log probabilities and scores.

pub fn log_sigmoid(logit: f32) -> f32 {
    logit.min(0.0) - (-logit.abs()).exp().ln_1p()
}

/// The log of the sum of the exponentials.
pub fn log_sum(scores: impl Iterator<Item = f32> + Clone) -> f32 {
    let top = scores.clone().fold(f32::MIN, f32::max);
    top + scores.map(|score| (score - top).exp()).sum::<f32>().ln()
}

pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// As `max`, which in wasm is a call because of what it promises for NaN.
#[inline]
pub fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b {
        a
    } else {
        b
    }
}

#[inline]
pub fn positive(value: f32) -> f32 {
    larger(value, 0.0)
}

/// Lane by lane, so that it compiles to vector instructions.
pub fn largest(values: &[f32]) -> f32 {
    let chunks = values.chunks_exact(8);
    let rest = chunks.remainder();
    let lanes = chunks.fold([f32::MIN; 8], |lanes, chunk| {
        std::array::from_fn(|i| larger(lanes[i], chunk[i]))
    });
    lanes.iter().chain(rest).copied().fold(f32::MIN, larger)
}
