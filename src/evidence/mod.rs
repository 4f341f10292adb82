//! How well a run of ink fits a character. The search asks through [`Evidence`].

pub mod candidate;
pub mod eye;
pub mod fit;
mod line;
mod marks;
pub mod pen;
mod pool;
pub mod prose;
pub mod typed;
pub mod window;

use crate::geometry::Bounds;
use crate::search::{Evidence, Reading};

/// Evidence that can also say what the ink looks like by itself, which is what a verdict rests on.
pub trait Witness: Evidence {
    /// What the evidence counts for against a lexicon.
    const TRUST: f32 = 1.0;

    /// The classifier's log probability of a reading.
    fn shape(&self, reading: Reading) -> f32;

    /// The log probability of the shape that the edge looks most like.
    fn best_shape(&self, edge: usize) -> f32;

    /// The line that an edge is on and its bounds there, in characters, where those are known.
    fn place(&self, _edge: usize) -> Option<(usize, Bounds)> {
        None
    }

    /// Whether its strokes are a pen's own, in the order of writing.
    fn knows_order(&self) -> bool {
        false
    }

    /// The stroke that circles an edge's ink.
    fn ring(&self, _edge: usize) -> Option<usize> {
        None
    }

    /// What a path gains for each character, to make up for a grammar's cost of choosing it.
    fn allowance(&self) -> f32 {
        0.0
    }

    /// How far a reading lies below the classifier's own choice.
    fn doubt(&self, reading: Reading) -> f32 {
        (self.best_shape(reading.edge) - self.shape(reading)).max(0.0)
    }

    fn worst_doubt(&self, readings: &[Reading]) -> f32 {
        readings
            .iter()
            .map(|&it| self.doubt(it))
            .fold(0.0, f32::max)
    }

    /// The mean log probability of the classifier's own choices.
    fn clarity(&self, readings: &[Reading]) -> f32 {
        readings
            .iter()
            .map(|it| self.best_shape(it.edge))
            .sum::<f32>()
            / readings.len() as f32
    }

    /// The score of these readings alone, with the ink between them passed over.
    fn fit(&self, readings: &[Reading]) -> f32 {
        let lattice = self.lattice();
        let (mut sum, mut node, mut previous) = (0.0, 0, None);
        for &reading in readings {
            let edge = lattice.edges()[reading.edge];
            sum +=
                lattice.skipping(node..edge.from) + self.score(previous.replace(reading), reading);
            node = edge.to;
        }
        sum + lattice.skipping(node..lattice.nodes() - 1)
    }

    /// The same without the allowance, so that readings of any length can be set side by side.
    fn plain_fit(&self, readings: &[Reading]) -> f32 {
        self.fit(readings) - self.allowance() * readings.len() as f32
    }
}
