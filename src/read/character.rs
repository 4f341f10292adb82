//! Reads all of the ink as one character.

use super::answer;
use super::named::Named;
use super::text::plain;
use crate::classify::{Cache, Order, Scores, Shape};
use crate::evidence::candidate::SHORT_FORMS;
use crate::evidence::eye::Eye;
use crate::evidence::pen::Pen;
use crate::fingerprint::Fingerprint;
use crate::geometry::Bounds;
use crate::model::RARITY_STEP;
use crate::probability::log_sum;
use crate::script::Script;
use crate::segment::{fingerprint, unit_square};
use crate::sorted::{keep_best, Sorted};
use crate::verdict::{Finding, Veto, SURE};
use crate::writer::Leaning;
use crate::{Candidate, Character, Ink, Model};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Ink whose best shape has a lower log probability is looked at again, at other slants and without
/// its stroke order, which may be an unusual one.
const DOUBTFUL: f32 = -0.25;
const OTHER_VIEWS: [(f32, Order); 2] = [(0.13, Order::Unknown), (-0.13, Order::Unknown)];
/// A line counts as this thick, against its length.
const THINNEST: f32 = 0.1;
/// Training shows rare kanji far more often than people write them. A kanji past this rarity
/// loses this share of the excess.
const COMMON_RARITY: f32 = 8.0;
const RARITY_WEIGHT: f32 = 0.7;
/// Some readings of what a ring holds are of several characters.
const SPARE_READINGS: usize = 12;
/// Ink that is less likely to be one whole character is never `sure`.
const WHOLE: f32 = -0.5;

/// Look-alikes follow each other, and share their shape's probability by how common they are.
pub fn read(ink: &Ink, eye: Eye, cache: &mut Cache, top: usize) -> Option<Finding> {
    let model = eye.model;
    let strokes: Vec<usize> = (0..ink.strokes().len())
        .filter(|&i| !ink.strokes()[i].is_empty())
        .collect();
    strokes.first()?;
    let (views, named) = (views(ink, model, cache), Named::of(ink, model, cache));
    let mut candidates = Vec::new();
    let mut ceiling = 1f32;
    for (shape, probability) in ranked((&views, &named), &eye.leaning(&views[0]), model, top) {
        let mut members = named.members(shape, model);
        members.order_by(|a, b| b.1.total_cmp(&a.1));
        let total = log_sum(members.iter().map(|member| member.1));
        for (character, share) in members.into_iter().take(top - candidates.len()) {
            ceiling = ceiling.min((probability + share - total).exp());
            let full = SHORT_FORMS
                .iter()
                .find(|it| it.0 == character)
                .map_or(character, |it| it.1);
            let character = Character {
                text: full.into(),
                strokes: strokes.clone(),
            };
            candidates.push(answer::free(vec![character], ceiling));
        }
    }
    let mut seen = BTreeSet::new();
    candidates.retain(|it: &Candidate| seen.insert(it.text.clone()));
    // A profile may change the order, but only the ink itself makes a character sure.
    let is_plain = eye.writer.is_none() || {
        let plain = read(ink, model.into(), cache, 1)?;
        plain.is_sure() && plain.candidates[0].text == candidates[0].text
    };
    let mut finding = Finding::of(candidates);
    // The product of two networks is sharper than either, so the first must be sure by itself too.
    let shape = finding.candidates[0]
        .text
        .chars()
        .next()
        .and_then(|it| model.characters.get(it));
    let is_seen =
        named.is_empty() || shape.is_some_and(|it| views[0].log_probability(it.shape) > SURE.ln());
    finding.veto_if(views[0].whole <= WHOLE || !is_plain || !is_seen, Veto::Ink);
    Some(finding)
}

/// Reads ink that is a ring around a character, or around a number.
pub fn circled(pen: &Pen, top: usize) -> Option<Finding> {
    let mut finding = plain::read(pen, top + SPARE_READINGS);
    let mut seen = BTreeSet::new();
    finding
        .candidates
        .retain(|it| it.characters.len() == 1 && seen.insert(it.text.clone()));
    Some(finding).filter(|it| !it.candidates.is_empty())
}

fn views(ink: &Ink, model: &Model, cache: &mut Cache) -> Vec<Arc<Scores>> {
    let mut views = vec![as_one(ink, (0.0, Order::Written), model, cache)];
    if views[0].log_probability(views[0].likely[0]) < DOUBTFUL {
        views.extend(OTHER_VIEWS.map(|view| as_one(ink, view, model, cache)));
    }
    views
}

/// Classifies all of the ink, at a slant, as one character.
pub fn as_one(
    ink: &Ink,
    (slant, order): (f32, Order),
    model: &Model,
    cache: &mut Cache,
) -> Arc<Scores> {
    let strokes = ink
        .strokes()
        .iter()
        .map(|stroke| fingerprint(stroke).value());
    let key = strokes.fold(Fingerprint::default(), Fingerprint::with);
    cache.scores(
        key.with(slant.to_bits().into()),
        &*model.classifier,
        order,
        || {
            let mut strokes = unit_square(ink.strokes());
            strokes
                .iter_mut()
                .flatten()
                .for_each(|point| point.x += slant * point.y);
            strokes
        },
    )
}

/// The log of the ink's width over its height.
pub fn proportion(ink: &Ink) -> f32 {
    let bounds = Bounds::of(unit_square(ink.strokes()).iter().flatten());
    (bounds.width().max(THINNEST) / bounds.height().max(THINNEST)).ln()
}

/// At least `top` shapes with their log probabilities, best first.
fn ranked(
    (views, named): (&[Arc<Scores>], &Named),
    leaning: &Leaning,
    model: &Model,
    top: usize,
) -> Vec<(Shape, f32)> {
    let scored =
        |shape: Shape| {
            let seen = views
                .iter()
                .map(|view| view.log_probability(shape))
                .sum::<f32>()
                / views.len() as f32;
            let first = model.characters.of_shape(shape).next();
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
                seen + log_sum(named.members(shape, model).iter().map(|it| it.1))
                    + leaning.toward(first.map_or(' ', |it| it.character), first)
                    - RARITY_WEIGHT * excess.fold(f32::MAX, f32::min),
            )
        };
    let mut shapes: Vec<Shape> = views
        .iter()
        .flat_map(|view| view.likely.iter().copied())
        .chain(leaning.shapes())
        .chain(
            named
                .characters()
                .filter_map(|it| Some(model.characters.get(it)?.shape)),
        )
        .collect();
    shapes.order_by(Ord::cmp);
    shapes.dedup();
    let mut ranked: Vec<_> = shapes.iter().copied().map(scored).collect();
    ranked.order_by(|a, b| b.1.total_cmp(&a.1));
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
