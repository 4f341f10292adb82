//! The optimizer behind every fit.

pub struct Adam {
    moments: Vec<(f32, f32)>,
    steps: i32,
}

impl Adam {
    pub fn new(parameters: usize) -> Self {
        Self {
            moments: vec![(0.0, 0.0); parameters],
            steps: 0,
        }
    }

    /// Moves each parameter against its gradient.
    pub fn step<'a>(&mut self, pairs: impl Iterator<Item = (&'a mut f32, f32)>, rate: f32) {
        self.steps += 1;
        let rate = rate * (1.0 - 0.99f32.powi(self.steps)).sqrt() / (1.0 - 0.9f32.powi(self.steps));
        for ((parameter, gradient), (mean, square)) in pairs.zip(&mut self.moments) {
            // The small constants keep idle moments out of the slow subnormal range.
            *mean += 0.1 * (gradient + 1e-20 - *mean);
            *square += 0.01 * (gradient * gradient + 1e-20 - *square);
            *parameter -= rate * *mean / (square.sqrt() + 1e-7);
        }
    }
}

pub fn add_scaled(sums: &mut [f32], values: &[f32], factor: f32) {
    sums.iter_mut()
        .zip(values)
        .for_each(|(sum, value)| *sum += value * factor);
}
