//! A small dense layer in floating point.

/// `rows` holds a row of weights for each input, and then the biases.
pub fn rectified<const OUTPUTS: usize>(inputs: &[f32], rows: &[[f32; OUTPUTS]]) -> [f32; OUTPUTS] {
    let mut sums = rows[inputs.len()];
    for (input, row) in inputs.iter().zip(rows) {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, weight)| *sum += input * weight);
    }
    sums.map(|sum| if sum > 0.0 { sum } else { 0.0 })
}
