//! How a writer's samples change the classifier's view of one candidate.
//!
//! A shape gains where the ink is near the writer's own samples of it, as both networks see them.
//! And the error that the character network makes on near samples is taken to be its error here too,
//! whatever their characters: that is how one 疒 teaches the others.

use super::Writer;
use crate::classify::{Embedding, Scores, Shape};
use crate::model::{Model, Profile};
use crate::numbers::NUMERALS;
use crate::probability::{keep_best, log_sum};

// The synthetic writers of `karute-ink-training writer` repeat themselves more exactly than people
// do, so these settings are more cautious than those that suit them best.

/// A sample with a lower cosine says nothing of its own shape.
const NEAR: f32 = 0.5;
/// What a shape gains, in log odds, for ink that is just like many samples of it.
const GAIN: f32 = 14.0;
/// How many samples it takes to half believe them, so that one wrong label counts for less.
const DOUBT: f32 = 0.5;
/// The same as [`NEAR`] for other shapes, and the weight of the error that near samples show.
const RELATED: f32 = 0.3;
const TRANSFER: f32 = 4.0;
/// Related samples must weigh this much together to be half believed.
const TRANSFER_DOUBT: f32 = 0.15;
const MOST_RELATED: usize = 8;
/// Ink that the network takes for a digit with this log probability is left as it is.
const CLEAR_DIGIT: f32 = -0.05;

/// What is added to the log probability of each character. All digits and signs of a number get
/// the same, so no profile can change one number into another.
#[derive(Clone, Default)]
pub struct Leaning {
    shapes: Vec<(Shape, f32)>,
    numerals: f32,
    rest: f32,
    /// How like one of the writer's own characters the ink is, from 0 to 1. Such ink is one whole
    /// character, however its parts stand and whatever the line network makes of them.
    pub familiarity: f32,
}

impl Leaning {
    #[inline]
    pub fn toward(&self, character: char, profile: Option<&Profile>) -> f32 {
        if self.shapes.is_empty() {
            return 0.0;
        }
        if character.is_ascii() && NUMERALS.contains(character) {
            return self.numerals;
        }
        profile.map_or(self.rest, |it| self.toward_shape(it.shape))
    }

    fn toward_shape(&self, shape: Shape) -> f32 {
        let own = self.shapes.iter().find(|it| it.0 == shape);
        own.map_or(self.rest, |it| it.1)
    }

    /// All that [`Self::toward`] depends on.
    pub fn numbers(&self) -> impl Iterator<Item = f32> + '_ {
        let shapes = self.shapes.iter().flat_map(|it| [it.0.into(), it.1]);
        shapes.chain([self.numerals, self.rest])
    }

    /// The shapes that it has a view of.
    pub fn shapes(&self) -> impl Iterator<Item = Shape> + '_ {
        self.shapes.iter().map(|it| it.0)
    }
}

impl Writer {
    /// `run` is the line network's view of the same ink, or empty.
    pub(crate) fn leaning(&self, scores: &Scores, run: &Embedding, model: &Model) -> Leaning {
        let is_digit = |shape: Shape| {
            model
                .characters
                .of_shape(shape)
                .any(|it| it.character.is_ascii_digit())
        };
        let best = scores.likely[0];
        if is_digit(best) && scores.log_probability(best) > CLEAR_DIGIT {
            return Leaning::default();
        }
        let known = self
            .shapes
            .iter()
            .take_while(|it| usize::from(it.shape) < model.classifier.shapes());
        let network = model.line_network.as_ref().filter(|_| run.dimensions() > 0);
        let cosines = known.map(|it| {
            let own = it.embedding.dot(&scores.embedding) / it.length.max(f32::EPSILON);
            let in_line = network.and_then(|line| self.runs.likeness(line.identity, it.shape, run));
            (it, in_line.map_or(own, |in_line| (own + in_line) / 2.0))
        });
        let mut related = Vec::from_iter(cosines.filter(|it| it.1 > RELATED));
        keep_best(&mut related, MOST_RELATED, |it| it.1);
        if related.is_empty() {
            return Leaning::default();
        }

        let mut shapes = Vec::from_iter(scores.likely.iter().map(|&shape| (shape, 0.0)));
        let (mut pull, mut weights) = (Embedding::default(), TRANSFER_DOUBT);
        let mut familiarity = 0f32;
        for &(prototype, cosine) in &related {
            let count = f32::from(prototype.form.count);
            let above = |least: f32| ((cosine - least) / (1.0 - least)).clamp(0.0, 1.0);
            let trust = count / (count + DOUBT);
            let (nearness, weight) = (trust * above(NEAR), trust * above(RELATED).powi(2));
            weights += weight;
            familiarity = familiarity.max(nearness);
            pull.blend(1.0 - weight / weights, &prototype.pull, weight / weights);
            match shapes.iter_mut().find(|it| it.0 == prototype.shape) {
                Some(listed) => listed.1 = GAIN * nearness,
                None if nearness > 0.0 => shapes.push((prototype.shape, GAIN * nearness)),
                None => {}
            }
        }
        for (shape, gain) in &mut shapes {
            *gain += TRANSFER * model.classifier.direction(*shape).dot(&pull);
        }

        let digits = shapes.iter().filter(|it| is_digit(it.0));
        let numerals = digits.map(|it| it.1).reduce(f32::max).unwrap_or(0.0);
        let listed = shapes.iter().map(|it| scores.log_probability(it.0).exp());
        let others = (1.0 - listed.sum::<f32>()).max(f32::EPSILON).ln();
        let adjusted = shapes.iter().map(|it| scores.log_probability(it.0) + it.1);
        let rest = -log_sum(adjusted.chain([others]));
        shapes.iter_mut().for_each(|it| it.1 += rest);
        Leaning {
            shapes,
            numerals: numerals + rest,
            rest,
            familiarity,
        }
    }
}
