//! The writer's characters as the line network sees them.
//!
//! That network follows the pen's way, where the character network sees the shape that it leaves. A
//! quick hand repeats the first more closely, so the two together know its characters better.

use super::mean::Change;
use super::{Lesson, MOST_DIMENSIONS, SHAPE_MEMORY};
use crate::classify::{Embedding, Shape};
use serde::{Deserialize, Serialize};

/// With more, a profile would pass its limit on size. The least written makes way.
const MOST_RUNS: usize = 480;
/// No activation is negative, so any two runs are somewhat alike. Their distance is stretched by
/// this, to spread as that of two shapes does.
const STRETCH: f32 = 3.0;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Runs {
    /// The identity of the line network, which can be trained again by itself.
    network: u32,
    /// Ascending by shape.
    means: Vec<Run>,
}

/// The mean of a writer's samples of one shape.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Run {
    shape: Shape,
    count: u16,
    embedding: Embedding,
    length: f32,
}

impl Runs {
    /// A lesson of another line network starts them anew.
    pub fn apply(&mut self, lesson: &Lesson, change: Change) {
        let has_run = |dimensions| (1..=MOST_DIMENSIONS).contains(&dimensions);
        for sample in (lesson.samples.iter()).filter(|it| has_run(it.run.dimensions())) {
            if change == Change::Add {
                self.make_room(lesson.line_network, sample.shape);
            }
            if let Some(at) = self.place(lesson.line_network, sample.shape) {
                let mean = &mut self.means[at];
                let (own, share) = change.weights(&mut mean.count, SHAPE_MEMORY);
                mean.embedding.blend(own, &sample.run, share);
                mean.length = mean.embedding.length();
                if mean.count == 0 {
                    self.means.remove(at);
                }
            }
        }
    }

    fn make_room(&mut self, network: u32, shape: Shape) {
        if std::mem::replace(&mut self.network, network) != network {
            self.means.clear();
        }
        if self.place(network, shape).is_none() {
            let least = (0..self.means.len()).min_by_key(|&at| self.means[at].count);
            if let Some(least) = least.filter(|_| self.means.len() == MOST_RUNS) {
                self.means.remove(least);
            }
            let run = Run {
                shape,
                ..Run::default()
            };
            let at = self.means.partition_point(|it| it.shape < shape);
            self.means.insert(at, run);
        }
    }

    fn place(&self, network: u32, shape: Shape) -> Option<usize> {
        let place = self.means.binary_search_by_key(&shape, |it| it.shape);
        place.ok().filter(|_| self.network == network)
    }

    /// How like the writer's samples of a shape a run is, 1 at best. Nothing if there are none.
    pub fn likeness(&self, network: u32, shape: Shape, run: &Embedding) -> Option<f32> {
        let mean = &self.means[self.place(network, shape)?];
        let cosine = mean.embedding.dot(run) / mean.length.max(f32::EPSILON);
        Some(1.0 - STRETCH * (1.0 - cosine))
    }

    pub fn is_sound(&self) -> bool {
        let is_sound = |it: &Run| {
            it.count > 0 && it.length.is_finite() && it.embedding.dimensions() <= MOST_DIMENSIONS
        };
        self.means.len() <= MOST_RUNS
            && self.means.is_sorted_by(|a, b| a.shape < b.shape)
            && self.means.iter().all(is_sound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::writer::Sample;

    fn run(parts: [f32; 2]) -> Embedding {
        Embedding::toward(parts.into_iter())
    }

    fn lesson(line_network: u32, shape: Shape, parts: [f32; 2]) -> Lesson {
        let sample = Sample {
            character: '胃',
            shape,
            embedding: Embedding::default(),
            run: run(parts),
            pull: Embedding::default(),
            form: [0.0; 5],
        };
        Lesson {
            line_network,
            samples: vec![sample],
            ..Lesson::default()
        }
    }

    #[test]
    fn a_run_is_like_the_samples_of_its_own_shape_and_network_alone() {
        let mut runs = Runs::default();
        runs.apply(&lesson(7, 3, [1.0, 0.0]), Change::Add);
        assert_eq!(runs.likeness(7, 3, &run([2.0, 0.0])), Some(1.0));
        assert!(runs.likeness(7, 3, &run([1.0, 1.0])).unwrap() < 0.2);
        assert_eq!(runs.likeness(7, 4, &run([1.0, 0.0])), None);
        assert_eq!(runs.likeness(8, 3, &run([1.0, 0.0])), None);

        runs.apply(&lesson(8, 3, [0.0, 1.0]), Change::Remove);
        assert_eq!(runs.means.len(), 1);
        runs.apply(&lesson(8, 4, [0.0, 1.0]), Change::Add);
        assert_eq!(runs.likeness(8, 3, &run([1.0, 0.0])), None);
        assert_eq!(runs.likeness(8, 4, &run([0.0, 1.0])), Some(1.0));
    }
}
