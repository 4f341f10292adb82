//! Reads all of the ink as one character.

use super::answer;
use super::verdict::SURE;
use crate::classify::{Cache, Order, Scores, Shape};
use crate::fingerprint::Fingerprint;
use crate::model::RARITY_STEP;
use crate::probability::{keep_best, log_sum};
use crate::script::Script;
use crate::segment::{fingerprint, unit_square};
use crate::{Character, Ink, Model, Recognition, Verdict};
use std::sync::Arc;

/// Ink whose best shape has a lower log probability is looked at again, at other slants.
const DOUBTFUL: f32 = -0.25;
const SLANTS: [f32; 2] = [0.13, -0.13];
/// Training shows rare kanji far more often than people write them. A kanji past this rarity
/// loses this share of the excess.
const COMMON_RARITY: f32 = 8.0;
const RARITY_WEIGHT: f32 = 0.7;
/// A sign is seldom written by itself, however common it is in text.
const LONE_SIGN: f32 = -5.0;
/// Ink that is less likely to be one whole character is never `sure`.
const WHOLE: f32 = -0.5;

/// Look-alikes follow each other, and share their shape's probability by how common they are.
pub fn read(ink: &Ink, model: &Model, cache: &mut Cache, top: usize) -> Option<Recognition> {
    let strokes: Vec<usize> = (0..ink.strokes().len())
        .filter(|&i| !ink.strokes()[i].is_empty())
        .collect();
    strokes.first()?;
    let views = views(ink, model, cache);
    let mut candidates = Vec::new();
    let mut ceiling = 1f32;
    for (shape, probability) in ranked(&views, model, top) {
        let commonness = |character| {
            let alone = if Script::of(character) == Script::Sign {
                LONE_SIGN
            } else {
                0.0
            };
            (character, alone + model.log_probability(None, character))
        };
        let mut members: Vec<_> = model
            .characters
            .of_shape(shape)
            .map(|p| commonness(p.character))
            .collect();
        members.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total = log_sum(members.iter().map(|member| member.1));
        for (character, share) in members.into_iter().take(top - candidates.len()) {
            ceiling = ceiling.min((probability + share - total).exp());
            let character = Character {
                text: character.into(),
                strokes: strokes.clone(),
            };
            candidates.push(answer::free(vec![character], ceiling));
        }
    }
    let is_sure = candidates[0].confidence >= f64::from(SURE) && views[0].whole > WHOLE;
    Some(Recognition {
        verdict: if is_sure {
            Verdict::Sure
        } else {
            Verdict::Unsure
        },
        candidates,
        narrowing: None,
    })
}

fn views(ink: &Ink, model: &Model, cache: &mut Cache) -> Vec<Arc<Scores>> {
    let key = ink
        .strokes()
        .iter()
        .fold(Fingerprint::default(), |key, stroke| {
            key.with(fingerprint(stroke).value())
        });
    let mut view = |slant: f32| {
        cache.scores(
            key.with(slant.to_bits().into()),
            &*model.classifier,
            Order::Written,
            || {
                let mut strokes = unit_square(ink.strokes());
                strokes
                    .iter_mut()
                    .flatten()
                    .for_each(|point| point.x += slant * point.y);
                strokes
            },
        )
    };
    let mut views = vec![view(0.0)];
    if views[0].log_probability(views[0].likely[0]) < DOUBTFUL {
        views.extend(SLANTS.map(view));
    }
    views
}

/// At least `top` shapes with their log probabilities, best first.
fn ranked(views: &[Arc<Scores>], model: &Model, top: usize) -> Vec<(Shape, f32)> {
    let scored =
        |shape: Shape| {
            let seen = views
                .iter()
                .map(|view| view.log_probability(shape))
                .sum::<f32>()
                / views.len() as f32;
            let excess = model.characters.of_shape(shape).map(|profile| {
                match Script::of(profile.character) {
                    Script::Kanji => {
                        (f32::from(profile.rarity) * RARITY_STEP - COMMON_RARITY).max(0.0)
                    }
                    _ => 0.0,
                }
            });
            (
                shape,
                seen - RARITY_WEIGHT * excess.fold(f32::MAX, f32::min),
            )
        };
    let mut shapes: Vec<Shape> = views
        .iter()
        .flat_map(|view| view.likely.iter().copied())
        .collect();
    shapes.sort_unstable();
    shapes.dedup();
    let mut ranked: Vec<_> = shapes.iter().copied().map(scored).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let total = log_sum(ranked.iter().map(|entry| entry.1));
    if ranked.len() < top {
        let all = 0..model.classifier.shapes() as Shape;
        let mut others: Vec<Shape> = all
            .filter(|shape| shapes.binary_search(shape).is_err())
            .collect();
        keep_best(&mut others, top - ranked.len(), |&shape| {
            views[0].log_probability(shape)
        });
        ranked.extend(others.into_iter().map(scored));
    }
    ranked
        .into_iter()
        .map(|(shape, score)| (shape, score - total))
        .collect()
}
