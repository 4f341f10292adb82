//! Reads all of the ink as one character.

use super::answer;
use super::features::Features;
use super::named::Named;
use super::proposal::Proposal;
use super::rank::{self, Reader, Weights, WIDEST_MARGIN};
use super::text::plain;
use crate::classify::{Cache, Order, Scores, Shape};
use crate::evidence::candidate::SHORT_FORMS;
use crate::evidence::eye::Eye;
use crate::evidence::pen::Pen;
use crate::fingerprint::Fingerprint;
use crate::geometry::Bounds;
use crate::model::{Profile, Signals, RARITY_STEP};
use crate::probability::log_sum;
use crate::script::Script;
use crate::search::Reading;
use crate::segment::{fingerprint, unit_square};
use crate::sorted::{keep_best, Sorted};
use crate::verdict::{Finding, Veto, SURE};
use crate::{Candidate, Character, Ink, Model};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Ink whose best shape has a lower log probability is looked at again, at other slants and without
/// its stroke order, which may be an unusual one.
const DOUBTFUL: f32 = -0.25;
const OTHER_VIEWS: [(f32, Order); 2] = [(0.13, Order::Unknown), (-0.13, Order::Unknown)];
/// A line counts as this thick, against its length.
const THINNEST: f32 = 0.1;
/// A kanji is common if its log probability among kanji is above minus this.
const COMMON_RARITY: f32 = 8.0;
/// Some readings of what a ring holds are of several characters.
const SPARE_READINGS: usize = 12;

pub fn read(ink: &Ink, eye: Eye, cache: &mut Cache, top: usize) -> Option<Finding> {
    let strokes: Vec<usize> = (0..ink.strokes().len())
        .filter(|&i| !ink.strokes()[i].is_empty())
        .collect();
    strokes.first()?;
    let (proposals, signals) = proposals(ink, (eye, Reader::Character.weights()), cache, top);
    let confidences = Reader::Character.confidence(signals).of_all(&proposals);
    let candidate = |(proposal, confidence): (&Proposal, f32)| {
        let written = proposal.readings[0].character;
        let full = SHORT_FORMS.iter().find(|it| it.0 == written);
        let character = Character {
            text: full.map_or(written, |it| it.1).into(),
            strokes: strokes.clone(),
        };
        answer::free(vec![character], confidence)
    };
    let mut candidates = Vec::from_iter(proposals.iter().zip(confidences).take(top).map(candidate));
    let mut seen = BTreeSet::new();
    candidates.retain(|it: &Candidate| seen.insert(it.text.clone()));
    // A profile may change the order, but only the ink itself makes a character sure.
    let is_plain = eye.writer.is_none() || {
        let plain = read(ink, eye.model.into(), cache, 1)?;
        plain.is_sure() && plain.candidates[0].text == candidates[0].text
    };
    let mut finding = Finding::of(candidates);
    // The product of two networks is sharper than either, so the first must be sure by itself too.
    let profile = eye.model.characters.get(proposals[0].readings[0].character);
    let alone = as_one(ink, (0.0, Order::Written), eye.model, cache);
    let is_seen = profile.is_some_and(|it| alone.log_probability(it.shape) > SURE.ln());
    finding.veto_if(!is_plain || !is_seen, Veto::Ink);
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

/// At least `top` characters, and the signals of the first. The likeliest shape comes first, and
/// its look-alikes follow each other.
pub fn proposals(
    ink: &Ink,
    (eye, weights): (Eye, &Weights),
    cache: &mut Cache,
    top: usize,
) -> (Vec<Proposal>, Signals) {
    let model = eye.model;
    let (views, named) = (views(ink, model, cache), Named::of(ink, model, cache));
    let leaning = eye.leaning(&views[0]);
    let look_alikes = |shape: Shape| {
        let seen = views.iter().map(|view| view.log_probability(shape));
        let first = model.characters.of_shape(shape).next();
        let score = seen.sum::<f32>() / views.len() as f32
            + leaning.toward(first.map_or(' ', |it| it.character), first);
        let mut members = members(shape, score, &named, model);
        weights.rank(&mut members);
        (log_sum(members.iter().map(|it| it.score)), members)
    };
    let named_shapes = (named.characters()).filter_map(|it| Some(model.characters.get(it)?.shape));
    let likely = views.iter().flat_map(|view| view.likely.iter().copied());
    let mut shapes = Vec::from_iter(likely.chain(leaning.shapes()).chain(named_shapes));
    shapes.order_by(Ord::cmp);
    shapes.dedup();
    let mut ranked = Vec::from_iter(shapes.iter().copied().map(look_alikes));
    ranked.order_by(|a, b| b.0.total_cmp(&a.0));
    let mut proposals = Vec::from_iter(ranked.into_iter().flat_map(|it| it.1));
    let signals = Signals {
        least_clarity: views[0].log_probability(views[0].likely[0]),
        whole: views[0].whole.max(-WIDEST_MARGIN),
        ..rank::lead_of(&proposals)
    };
    if shapes.len() < top {
        let all = 0..model.classifier.shapes() as Shape;
        let mut others = Vec::from_iter(all.filter(|shape| shapes.binary_search(shape).is_err()));
        keep_best(&mut others, top - shapes.len(), |&shape| {
            views[0].log_probability(shape)
        });
        proposals.extend(others.into_iter().flat_map(|shape| look_alikes(shape).1));
    }
    (proposals, signals)
}

/// The characters of a shape that has this score.
fn members(shape: Shape, score: f32, named: &Named, model: &Model) -> Vec<Proposal> {
    let in_text = |it: &Profile| model.log_probability(None, it.character);
    let all = log_sum(Vec::from_iter(model.characters.of_shape(shape).map(in_text)).into_iter());
    let member = |profile: &Profile| {
        let character = profile.character;
        let is = |script| f32::from(Script::of(character) == script);
        let mut proposal = Proposal::free(vec![Reading { edge: 0, character }], score);
        proposal.features = Features {
            named: named.log_probability(character),
            commonness: in_text(profile) - all,
            sign: is(Script::Sign),
            rarity: is(Script::Kanji)
                * (f32::from(profile.rarity) * RARITY_STEP - COMMON_RARITY).max(0.0),
            ..Features::default()
        };
        proposal
    };
    model.characters.of_shape(shape).map(member).collect()
}
