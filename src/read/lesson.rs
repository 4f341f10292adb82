//! Aligns ink with its confirmed text, to see how the writer makes each character.

use super::character::{as_one, proportion};
use crate::classify::{Cache, Embedding, Order, Scores, Shape};
use crate::evidence::pen::Pen;
use crate::evidence::Witness;
use crate::grammar::dictated::align;
use crate::search::Reading;
use crate::writer::{Lesson, Sample, Sign};
use crate::{Ink, Model};

/// A character this far below the classifier's choice was not written, or is wrongly cut.
const UNLIKE: f32 = 10.0;
/// If a larger share of the characters is so, the text is not this ink's.
const MOST_UNLIKE: f32 = 0.34;
/// In characters. A smaller mark has no shape to learn.
const SMALLEST: f32 = 0.2;

/// Nothing if the two align badly.
pub fn of_text(pen: &Pen, text: &[char], model: &Model) -> Option<Lesson> {
    let readings = Vec::from_iter(align(pen, text)?.readings());
    let is_like = |it: &Reading| pen.doubt(*it) < UNLIKE;
    if readings.iter().filter(|it| !is_like(it)).count() as f32
        > MOST_UNLIKE * readings.len() as f32
    {
        return None;
    }
    let fit = |it: &Reading| pen.candidate(it.edge).fit(it.character, model.into());
    let sample = |reading: &Reading| {
        let (candidate, shape) = (
            pen.candidate(reading.edge),
            model.characters.get(reading.character)?.shape,
        );
        (candidate.span.bounds.extent() > SMALLEST).then(|| Sample {
            character: reading.character,
            shape,
            embedding: candidate.scores.embedding.clone(),
            run: pen.run(reading.edge),
            pull: pull(&candidate.scores, shape, model),
            form: fit(reading).residuals,
        })
    };
    let are_neighbours = |pair: &&[Reading]| {
        pair.iter().all(is_like)
            && pen.candidate(pair[0].edge).line == pen.candidate(pair[1].edge).line
    };
    let space = |pair: &[Reading]| {
        fit(&pair[1]).against(&fit(&pair[0]))[0] - model.parameters.spreads.space
    };
    Some(Lesson {
        line_network: model.line_network.as_ref().map_or(0, |it| it.identity),
        samples: readings
            .iter()
            .filter(|it| is_like(it))
            .filter_map(sample)
            .collect(),
        spaces: readings
            .windows(2)
            .filter(are_neighbours)
            .map(space)
            .collect(),
        ..Lesson::default()
    })
}

/// Which way the embedding would have to move for the classifier to name the right shape.
fn pull(scores: &Scores, shape: Shape, model: &Model) -> Embedding {
    let mut pull = model.classifier.direction(shape);
    for &taken in &scores.likely {
        pull.blend(
            1.0,
            &model.classifier.direction(taken),
            -scores.log_probability(taken).exp(),
        );
    }
    pull
}

/// All of the ink as a sign for a folded entry.
pub fn sign(ink: &Ink, entry: String, model: &Model, cache: &mut Cache) -> Sign {
    Sign {
        entry,
        embedding: as_one(ink, (0.0, Order::Written), model, cache)
            .embedding
            .clone(),
        proportion: proportion(ink),
        count: 1,
    }
}
