//! Pen ink as evidence: the path score of Zhu and Nakagawa's equation 1.

use super::fit::{self, turns_in_columns, Fit};
use crate::classify::{Cache, Scores};
use crate::model::{Measures, Model, Profile, RARITY_STEP};
use crate::probability::dot;
use crate::script::Script;
use crate::search::{Evidence, Reading};
use crate::segment::{detours, fingerprint, Arrangement, Edge, Lattice, Span, TAP};
use crate::Ink;
use std::sync::Arc;

/// The score of leaving a small mark unread.
pub const STRAY: f32 = -5.0;
/// The network's log probabilities are flattened from about here down, where it has seen too
/// little to be trusted.
const TRUSTED_DEPTH: f32 = 40.0;
/// The log probability of a character that the network lacks.
const UNKNOWN_SHAPE: f32 = -9.0;
/// A character whose shape lies further below the best is not listed as likely.
const LIKELY_DEPTH: f32 = 9.0;
/// Of the candidates that end at one cut, in ink that is read as an entry.
const MOST_AT_A_CUT: usize = 5;

/// Marks that are known by their size and place more than by their shape.
const STOPS: [char; 5] = ['・', '.', '、', '。', ','];
/// In characters.
const LARGEST_STOP: f32 = 0.4;
const LARGEST_DOT: f32 = 2.0 * TAP;
/// The least log probability of a dot for a tap, and of any stop for a small mark.
const TAPPED_DOT: f32 = -0.5;
const SMALL_STOP: f32 = -3.0;

pub struct Pen<'a> {
    model: &'a Model,
    arrangement: Arrangement,
    lattice: Lattice,
    candidates: Vec<Candidate>,
    detours: Vec<f32>,
}

struct Candidate {
    span: Span,
    scores: Arc<Scores>,
    measures: Measures,
    /// The weighted terms that do not depend on the character.
    base: f32,
    /// The weight of the shape, for this many segments.
    shape_weight: f32,
    /// Likewise of size, inner gap, place and the pair.
    geometry_weights: [f32; 4],
    likely: Vec<(char, f32)>,
}

impl<'a> Pen<'a> {
    pub fn new(ink: &Ink, arrangement: Arrangement, model: &'a Model, cache: &mut Cache) -> Self {
        Self::with_most(usize::MAX, ink, arrangement, model, cache)
    }

    /// With about a quarter fewer candidates. A lexicon makes up for a badly cut character, and prose may not.
    pub fn for_entry(
        ink: &Ink,
        arrangement: Arrangement,
        model: &'a Model,
        cache: &mut Cache,
    ) -> Self {
        Self::with_most(MOST_AT_A_CUT, ink, arrangement, model, cache)
    }

    fn with_most(
        at_a_cut: usize,
        ink: &Ink,
        arrangement: Arrangement,
        model: &'a Model,
        cache: &mut Cache,
    ) -> Self {
        let strokes: Vec<_> = ink
            .strokes()
            .iter()
            .map(|stroke| fingerprint(stroke))
            .collect();
        let weights = &model.parameters.weights;
        let (lattice, spans) = arrangement.lattice(&model.parameters.cuts, STRAY, at_a_cut);
        let candidate = |span: Span| {
            let key = arrangement.fingerprint(&span, &strokes);
            let scores = cache.scores(key, &*model.classifier, arrangement.order, || {
                arrangement.upright(&span, ink)
            });
            let by_segments = |own: f32, more: f32| own + more * (span.segments - 1) as f32;
            Candidate {
                measures: fit::measure(arrangement.pieces(&span), span.bounds),
                base: span.cut * weights.cut
                    + span.uncut * weights.uncut
                    + scores.whole * weights.whole
                    + weights.character,
                shape_weight: by_segments(weights.shape, weights.shape_by_segment),
                geometry_weights: [
                    by_segments(weights.size, weights.size_by_segment),
                    by_segments(weights.gap, weights.gap_by_segment),
                    by_segments(weights.place, weights.place_by_segment),
                    by_segments(weights.pair, weights.pair_by_segment),
                ],
                likely: Vec::new(),
                scores,
                span,
            }
        };
        let candidates: Vec<Candidate> = spans.into_iter().map(candidate).collect();
        let as_a_character = |(edge, candidate): (&Edge, &Candidate)| {
            (
                *edge,
                (candidate.base - weights.character).max(edge.skip.unwrap_or(f32::MIN)),
            )
        };
        let scored: Vec<_> = lattice
            .edges()
            .iter()
            .zip(&candidates)
            .map(as_a_character)
            .collect();
        let mut pen = Self {
            detours: detours(lattice.nodes(), &scored),
            model,
            arrangement,
            lattice,
            candidates,
        };
        for edge in 0..pen.candidates.len() {
            pen.candidates[edge].likely = pen.list_likely(edge);
        }
        pen
    }

    #[cfg(feature = "training")]
    pub fn pieces(&self, edge: usize) -> &[crate::segment::Trace] {
        self.arrangement.pieces(self.span(edge))
    }

    pub fn span(&self, edge: usize) -> &Span {
        &self.candidates[edge].span
    }

    /// The network's log probability of a reading.
    #[inline]
    pub fn shape(&self, reading: Reading) -> f32 {
        self.shape_and_profile(reading).0
    }

    /// The log probability of the shape that the edge looks most like.
    pub fn best_shape(&self, edge: usize) -> f32 {
        let Candidate { scores, span, .. } = &self.candidates[edge];
        span.pinned
            .map_or(scores.log_probability(scores.likely[0]), |_| 0.0)
    }

    /// What [`Evidence::score`] weighs, for the optimizer.
    #[cfg(feature = "training")]
    pub fn terms(&self, previous: Option<Reading>, reading: Reading) -> crate::model::Terms {
        let Candidate { span, scores, .. } = &self.candidates[reading.edge];
        let (shape, profile) = self.shape_and_profile(reading);
        let [size, gap, place, pair] = self.geometry(previous, reading);
        let (shape, further) = (flattened(shape), (span.segments - 1) as f32);
        crate::model::Terms {
            shape,
            size,
            gap,
            place,
            pair,
            shape_by_segment: shape * further,
            size_by_segment: size * further,
            gap_by_segment: gap * further,
            place_by_segment: place * further,
            pair_by_segment: pair * further,
            cut: span.cut,
            uncut: span.uncut,
            whole: scores.whole,
            exposure: -exposure(profile),
            character: 1.0,
        }
    }

    #[inline(always)]
    fn shape_and_profile(&self, Reading { edge, character }: Reading) -> (f32, Option<&Profile>) {
        let Candidate { span, scores, .. } = &self.candidates[edge];
        let profile = self.model.characters.get(character);
        let seen = profile.map_or(UNKNOWN_SHAPE, |profile| {
            scores.log_probability(profile.shape)
        });
        let shape = match span.pinned {
            // Most of what a lexicon asks for.
            None if Script::of(character) == Script::Kanji => seen,
            Some(pinned) if pinned == character => 0.0,
            Some(_) => f32::MIN,
            // The network sees a tap enlarged, and so sees only its tremor.
            None if matches!(character, '・' | '.') && span.bounds.extent() < LARGEST_DOT => {
                seen.max(TAPPED_DOT)
            }
            None if STOPS.contains(&character) && span.bounds.extent() < LARGEST_STOP => {
                seen.max(SMALL_STOP)
            }
            None if self.arrangement.vertical && turns_in_columns(character) => {
                seen.max(self.turned(scores, character))
            }
            None => seen,
        };
        (shape, profile)
    }

    /// A turned character is scored as the upright ones that it then resembles.
    fn turned(&self, scores: &Scores, character: char) -> f32 {
        let resembles = match character {
            'ー' | '-' | '~' => "1l",
            '=' => "リ",
            '(' | '[' | '「' => "へフ",
            _ => "UL",
        };
        let profiles = resembles
            .chars()
            .filter_map(|c| self.model.characters.get(c));
        profiles
            .map(|profile| scores.log_probability(profile.shape))
            .fold(f32::MIN, f32::max)
    }

    fn list_likely(&self, edge: usize) -> Vec<(char, f32)> {
        let Candidate { span, scores, .. } = &self.candidates[edge];
        let listed = scores
            .likely
            .iter()
            .flat_map(|&shape| self.model.characters.of_shape(shape));
        let mut characters: Vec<char> = listed.map(|profile| profile.character).collect();
        for special in span.pinned.into_iter().chain(STOPS).chain(['ー']) {
            if !characters.contains(&special) {
                characters.push(special);
            }
        }
        let least = self.best_shape(edge) - LIKELY_DEPTH;
        let readings = characters
            .into_iter()
            .map(|character| Reading { edge, character });
        let mut likely: Vec<_> = readings
            .filter(|&r| self.shape(r) > least)
            .map(|r| (r.character, self.ceiling(r)))
            .collect();
        likely.sort_by(|a, b| b.1.total_cmp(&a.1));
        likely
    }

    fn fit(&self, Reading { edge, character }: Reading) -> Fit {
        let Candidate { span, measures, .. } = &self.candidates[edge];
        Fit::new(
            measures,
            span.bounds,
            character,
            self.model.characters.get(character),
            self.arrangement.vertical,
        )
    }

    fn geometry(&self, previous: Option<Reading>, reading: Reading) -> [f32; 4] {
        let (fit, spreads) = (self.fit(reading), &self.model.parameters.spreads);
        let [size, gap, single] = fit.single(spreads);
        let neighbour = previous.filter(|p| self.span(p.edge).line == self.span(reading.edge).line);
        [
            size,
            gap,
            single,
            neighbour.map_or(0.0, |p| fit.pair(&self.fit(p), spreads)),
        ]
    }
}

#[inline]
fn flattened(log_probability: f32) -> f32 {
    /// This much of the slope stays, so that the worse of two bad readings still loses.
    const KEPT: f32 = 0.25;
    log_probability * (KEPT + (1.0 - KEPT) * TRUSTED_DEPTH / (TRUSTED_DEPTH - log_probability))
}

#[inline]
pub fn exposure(profile: Option<&Profile>) -> f32 {
    profile.map_or(0.0, |profile| f32::from(profile.exposure) * RARITY_STEP)
}

impl Evidence for Pen<'_> {
    fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        &self.candidates[edge].likely
    }

    #[inline]
    fn ceiling(&self, reading: Reading) -> f32 {
        let candidate = &self.candidates[reading.edge];
        let (shape, profile) = self.shape_and_profile(reading);
        if shape == f32::MIN {
            return f32::NEG_INFINITY;
        }
        candidate.base + candidate.shape_weight * flattened(shape)
            - self.model.parameters.weights.exposure * exposure(profile)
    }

    fn score(&self, previous: Option<Reading>, reading: Reading) -> f32 {
        self.ceiling(reading)
            + dot(
                &self.geometry(previous, reading),
                &self.candidates[reading.edge].geometry_weights,
            )
    }

    fn detour(&self, edge: usize) -> f32 {
        self.detours[edge]
    }

    fn strokes(&self, edge: usize) -> Vec<usize> {
        let mut strokes: Vec<usize> = self
            .arrangement
            .strokes(self.span(edge))
            .map(|s| s.0)
            .collect();
        strokes.sort_unstable();
        strokes
    }
}
