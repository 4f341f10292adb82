//! One candidate character to a score for every shape.

mod cache;
mod embedding;
pub mod features;
pub mod frames;
pub mod line;
mod network;

use crate::geometry::Vec2;
use crate::nn::{nearest, Buffers};
use crate::probability::{largest, log_sigmoid};
pub use cache::Cache;
pub use embedding::Embedding;
pub use network::Network;

/// Names the shape of one candidate character.
pub trait Classifier: Send + Sync {
    /// How many shapes it tells apart.
    fn shapes(&self) -> usize;

    /// The strokes may have any scale and place.
    fn classify(&self, strokes: &[Vec<Vec2>], order: Order, scratch: &mut Scratch) -> Scores;

    /// The direction, among those of [`Scores::embedding`], that most speaks for a shape.
    fn direction(&self, _shape: Shape) -> Embedding {
        Embedding::default()
    }
}

/// Whether the order and direction of strokes say anything.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// As a pen wrote them.
    Written,
    /// As they were traced from paper.
    Unknown,
}

/// Buffers that one run of a classifier leaves for the next.
#[derive(Default)]
pub struct Scratch {
    activations: Vec<i16>,
    buffers: Buffers,
    values: Vec<f32>,
}

/// An output of the network: characters that look alike share one.
pub type Shape = u16;

const STEPS_PER_NAT: f32 = 5.0;
/// How many of the likeliest shapes are listed.
const LISTED: usize = 8;
/// Shapes this far below the best add nothing that shows to the total probability.
const NEGLIGIBLE: f32 = 12.0;
/// Few shapes are near the best, so this many are passed over with one vector instruction.
const SCANNED: usize = 32;

/// What a classifier makes of one candidate.
pub struct Scores {
    /// For each shape, how far it lies below the best, in steps.
    steps: Vec<u8>,
    best: f32,
    /// The likeliest first.
    pub likely: Vec<Shape>,
    /// The log probability that the ink is one whole character, not a part or a pair.
    pub whole: f32,
    /// Where the ink lies among all shapes. It is empty if the classifier has no such notion.
    pub embedding: Embedding,
}

impl Scores {
    /// From a logit for each shape, and the log odds of being a whole character.
    pub fn new(logits: &[f32], whole: f32) -> Self {
        let top = largest(logits);
        let step = |&logit: &f32| nearest((top - logit) * STEPS_PER_NAT, 0.0, 255.0) as u8;
        let steps: Vec<u8> = logits.iter().map(step).collect();
        let is_near = |step: u8| step <= (NEGLIGIBLE * STEPS_PER_NAT) as u8;
        let mut likely: Vec<Shape> = Vec::new();
        for (first, run) in (0..).step_by(SCANNED).zip(steps.chunks(SCANNED)) {
            if is_near(run.iter().copied().fold(u8::MAX, u8::min)) {
                let near = (first..).zip(run).filter(|it| is_near(*it.1));
                likely.extend(near.map(|it: (usize, _)| it.0 as Shape));
            }
        }
        let logit = |shape: &Shape| logits[usize::from(*shape)];
        let total: f32 = likely.iter().map(|shape| (logit(shape) - top).exp()).sum();
        crate::sorted::keep_best(&mut likely, LISTED, logit);
        likely.shrink_to_fit();
        Self {
            steps,
            best: -total.ln(),
            likely,
            whole: log_sigmoid(whole),
            embedding: Embedding::default(),
        }
    }

    #[inline]
    pub fn log_probability(&self, shape: Shape) -> f32 {
        self.best - f32::from(self.steps[usize::from(shape)]) * (1.0 / STEPS_PER_NAT)
    }
}
