//! One run of pen ink that may be a character, with all that is known of it by itself.

use super::eye::Eye;
use super::fit::{self, Fit};
use super::marks::{self, Slant};
use super::pool::Pool;
use crate::classify::{Order, Scores};
use crate::fingerprint::Fingerprint;
use crate::geometry::Bounds;
use crate::model::{Measures, Model, Profile, RARITY_STEP};
use crate::probability::{dot, log_sum};
use crate::script::FIRST_KANJI;
use crate::segment::{Line, Span};
use crate::sorted::Sorted;
use crate::writer::Leaning;
use std::sync::Arc;

/// The network's log probabilities are flattened from about here down, where it has seen too
/// little to be trusted.
const TRUSTED_DEPTH: f32 = 40.0;
/// The log probability of a character that the network lacks.
const UNKNOWN_SHAPE: f32 = -9.0;
/// A character whose shape lies further below the best is not listed as likely.
const LIKELY_DEPTH: f32 = 9.0;
/// The characters that a bare stem can be. No ink tells the first three apart.
const STEMS: [char; 4] = ['1', 'l', 'I', '/'];
/// Beside the line network, a stem's slant alone tells a 1 from a slash by no more than this.
const SLANT_AT_MOST: f32 = -0.5;
/// Short forms, each with the kanji that it is read as.
pub const SHORT_FORMS: [(char, char); 2] = [('㐧', '第'), ('门', '門')];
/// No Latin letter or digit has so many strokes, nor have two that touch.
const MANY_STROKES: usize = 5;

#[derive(Clone)]
pub struct Candidate {
    /// Names its ink and, once it is [sealed](Self::sealed), all else that its scores depend on.
    pub fingerprint: Fingerprint,
    pub line: usize,
    /// Ascending.
    pub strokes: Vec<usize>,
    /// How far the best path through it lies below the best of all, by cuts and wholeness.
    pub detour: f32,
    /// It bears on which reading wins, and never on whether the ink bears that reading out.
    leaning: Leaning,
    pub span: Span,
    pub scores: Arc<Scores>,
    /// The characters that it most looks like, best first, each with its ceiling.
    pub likely: Vec<(char, f32)>,
    /// The log probability that it is one whole character.
    pub whole: f32,
    measures: Measures,
    vertical: bool,
    /// Whether it has neither a pin nor a leaning.
    is_plain: bool,
    /// Log probabilities that stand in place of the network's.
    by_rule: Vec<(char, f32)>,
    /// Where the line network has seen it too.
    pool: Option<Pool>,
    /// The log probability of the character that it looks most like.
    best: f32,
    /// The cost of reading it as a digit, a letter or a slash.
    swallowing: f32,
    /// The weighted terms that do not depend on the character.
    base: f32,
    /// The weight of the shape, for this many segments.
    shape_weight: f32,
    /// Likewise of size, inner gap, place and the pair.
    geometry_weights: [f32; 4],
}

impl Candidate {
    /// `line` comes with its number.
    pub fn new(
        mut span: Span,
        (fingerprint, scores): (Fingerprint, Arc<Scores>),
        (number, line, slant): (usize, &Line, &Slant),
        eye: Eye,
    ) -> Self {
        let model = eye.model;
        let leaning = if span.pinned.is_some() {
            Leaning::default()
        } else {
            eye.leaning_in_line(&scores, || line.embedding(&span))
        };
        let (weights, pieces) = (&model.parameters.weights, line.pieces(&span));
        let further = (span.segments - 1) as f32;
        let by_segments = |own: f32, more: f32| own + more * further;
        let seen = |character| network_shape(&scores, model.characters.get(character));
        let numeral = slant
            .numeral(span.pieces.start, pieces)
            .filter(|_| !line.vertical && span.pinned.is_none());
        // Neither network has seen a Roman numeral without its bars.
        let glimpse = line
            .glimpse(&span)
            .filter(|_| numeral.is_none())
            .zip(model.line_network.as_ref());
        let mut strokes = Vec::from_iter(line.strokes(&span).map(|it| it.0));
        strokes.sort_unstable();
        let mut by_rule = Vec::new();
        if let Some(numeral) = numeral {
            // Text and numbers have 11 far oftener, and no list to tell the two apart.
            let doubt = if line.glimpse(&span).is_some() {
                UNKNOWN_SHAPE
            } else {
                0.0
            };
            by_rule.push((numeral.0, numeral.1 + doubt));
            // Its gaps are all alike, and so tell no more than one of them does.
            span.uncut /= (pieces.len() - 1) as f32;
            by_rule.extend(STEMS.map(|it| (it, UNKNOWN_SHAPE + seen(it))));
        }
        if !line.vertical && line.order == Order::Written && marks::is_after_a_one(pieces) {
            by_rule.extend(('0'..='9').map(|it| (it, UNKNOWN_SHAPE + seen(it))));
        }
        let is_likely = |short| {
            model
                .characters
                .get(short)
                .is_some_and(|it| scores.likely.contains(&it.shape))
        };
        for (short, full) in SHORT_FORMS.into_iter().filter(|it| is_likely(it.0)) {
            by_rule.extend([
                (full, log_sum([seen(short), seen(full)].into_iter())),
                (short, 4.0 * UNKNOWN_SHAPE),
            ]);
        }
        let stops = marks::stops(pieces, span.bounds).into_iter().flatten();
        by_rule.extend(stops.map(|(stop, least)| (stop, seen(stop).max(least))));
        if line.vertical {
            let turned = |character| {
                resembled(character)
                    .chars()
                    .map(seen)
                    .fold(seen(character), f32::max)
            };
            by_rule.extend(fit::TURNED.map(|character| (character, turned(character))));
        } else if let [piece] = pieces {
            if let Some((upright, slash)) = slant.of_stem(span.pieces.start, piece) {
                // The line network sees the slant too, and the heights with it.
                let least = glimpse.as_ref().map_or(f32::MIN, |_| SLANT_AT_MOST);
                let (upright, slash) = (upright.max(least), slash.max(least));
                let stem = log_sum(STEMS.map(seen).into_iter());
                by_rule
                    .extend(STEMS.map(|it| (it, stem + if it == '/' { slash } else { upright })));
            }
        }
        let mut candidate = Self {
            fingerprint,
            line: number,
            strokes,
            detour: 0.0,
            measures: fit::measure(pieces, span.bounds),
            vertical: line.vertical,
            swallowing: marks::swallowing(pieces, line.order == Order::Written),
            whole: numeral.map_or(scores.whole, |it| scores.whole.max(it.1)),
            pool: None,
            best: 0.0,
            is_plain: span.pinned.is_none()
                && leaning.shapes().next().is_none()
                && by_rule.iter().all(|it| it.0 < FIRST_KANJI),
            by_rule,
            leaning,
            base: 0.0,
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
        };
        let whole = candidate.scores.whole * weights.whole / weights.shape;
        let ink = (whole, candidate.has_many_strokes());
        candidate.pool = glimpse.map(|(glimpse, network)| Pool::new(&glimpse, ink, network));
        candidate.settle(model);
        candidate
    }

    /// Takes a small mark for a character in its own right, because a digit stands beside it.
    pub fn stand_beside_digit(&mut self, model: &Model) {
        self.whole = self.whole.max(marks::PLAIN);
        for (_, shape) in self.by_rule.iter_mut().filter(|it| it.0 == '.') {
            *shape = shape.max(marks::PLAIN);
        }
        self.settle(model);
    }

    /// The same, once nothing more will change.
    pub fn sealed(mut self) -> Self {
        let Span {
            bounds: Bounds { min, max },
            segments,
            pinned,
            ..
        } = self.span;
        let numbers = [
            min.x,
            min.y,
            max.x,
            max.y,
            self.base,
            self.swallowing,
            self.detour,
        ];
        let numbers = numbers
            .into_iter()
            .chain(self.measures)
            .chain(self.pool.iter().flat_map(Pool::numbers))
            .chain(self.leaning.numbers())
            .chain(self.by_rule.iter().map(|it| it.1));
        let counts = [
            self.line,
            segments,
            self.vertical.into(),
            pinned.map_or(0, |it| it as usize),
            self.span.ring.map_or(0, |it| it + 1),
        ];
        let all = numbers
            .map(|it| it.to_bits().into())
            .chain(counts.map(|it| it as u64));
        self.fingerprint = all.fold(self.fingerprint, Fingerprint::with);
        self
    }

    fn settle(&mut self, model: &Model) {
        let shapes = self.scores.likely.iter().copied().chain(
            self.leaning
                .shapes()
                .filter(|it| !self.scores.likely.contains(it)),
        );
        let profiles = shapes.flat_map(|shape| model.characters.of_shape(shape));
        let mut characters: Vec<char> = profiles.map(|profile| profile.character).collect();
        for special in (self.by_rule.iter().map(|it| it.0))
            .chain(self.span.pinned)
            .chain(self.pool.iter().flat_map(Pool::characters))
        {
            if !characters.contains(&special) {
                characters.push(special);
            }
        }
        self.best = self
            .span
            .pinned
            .map_or(self.scores.log_probability(self.scores.likely[0]), |_| 0.0);
        if let Some(mut pool) = self.pool.take() {
            let alone = |&it: &char| (it, self.alone(it, model.characters.get(it)));
            let shapes = Vec::from_iter(characters.iter().map(alone));
            pool.normalise(&shapes);
            self.best = shapes
                .iter()
                .map(|it| pool.pooled(it.0, it.1))
                .fold(f32::MIN, f32::max);
            self.pool = Some(pool);
        }
        let weights = &model.parameters.weights;
        let doubts = self.span.uncut * weights.uncut
            + self.whole * weights.whole
            + self.agreement() * weights.shape;
        let strangeness = 1.0 - self.leaning.familiarity;
        self.base = self.span.cut * weights.cut + strangeness * doubts + weights.character;
        let least = self.best_shape() - LIKELY_DEPTH;
        characters.retain(|&it| {
            let profile = model.characters.get(it);
            self.unswallowed(it, profile) + self.leaning.toward(it, profile) > least
        });
        self.likely = Vec::from_iter(
            characters
                .into_iter()
                .map(|it| (it, self.ceiling(it, model))),
        );
        self.likely.order_by(|a, b| b.1.total_cmp(&a.1));
    }

    /// The score of reading it as what it is most like, whatever the language says.
    pub fn merit(&self, eye: Eye) -> f32 {
        /// The likeliest few are enough to find one of the right size.
        const TRIED: usize = 4;
        let model = eye.model;
        let own = |&(character, _): &(char, f32)| {
            let profile = model.characters.get(character);
            let shape = self.leaning_shape(character, profile);
            let geometry = self.fit(character, eye).single(&model.parameters.spreads);
            self.shape_weight * flattened(shape) + self.weigh(&geometry, character)
        };
        let best = self
            .likely
            .iter()
            .take(TRIED)
            .map(own)
            .fold(-TRUSTED_DEPTH, f32::max);
        self.frame_score(model) + best
    }

    /// Whether the line network has seen it too.
    pub fn is_pooled(&self) -> bool {
        self.pool.is_some()
    }

    pub fn has_many_strokes(&self) -> bool {
        self.strokes.len() >= MANY_STROKES
    }

    /// How far the two networks agree on it: zero at best.
    fn agreement(&self) -> f32 {
        self.pool.as_ref().map_or(0.0, |it| it.agreement)
    }

    /// The weighted sum of how well its size, gaps and place suit a character.
    pub fn weigh(&self, geometry: &[f32], character: char) -> f32 {
        let trust = self.pool.as_ref().map_or(1.0, |it| it.trust(character));
        trust * dot(geometry, &self.geometry_weights)
    }

    /// The score of its cuts and of being whole.
    pub fn frame_score(&self, model: &Model) -> f32 {
        self.base - model.parameters.weights.character
    }

    /// The log probability of the shape that it looks most like.
    pub fn best_shape(&self) -> f32 {
        self.best
    }

    /// The log probability that the ink has the shape of a character.
    #[inline(always)]
    pub fn shape(&self, character: char, profile: Option<&Profile>) -> f32 {
        let swallows = character.is_ascii_alphanumeric() || character == '/';
        let cost = if swallows && self.span.pinned.is_none() {
            self.swallowing
        } else {
            0.0
        };
        self.unswallowed(character, profile) + cost
    }

    #[inline(always)]
    fn unswallowed(&self, character: char, profile: Option<&Profile>) -> f32 {
        match self.span.pinned {
            Some(pinned) if pinned == character => 0.0,
            Some(_) => f32::MIN,
            None => {
                let alone = self.alone(character, profile);
                self.pool
                    .as_ref()
                    .map_or(alone, |it| it.pooled(character, alone))
            }
        }
    }

    /// What its own ink says, without the line network.
    #[inline(always)]
    fn alone(&self, character: char, profile: Option<&Profile>) -> f32 {
        match self.by_rule.iter().find(|it| it.0 == character) {
            Some(&(_, shape)) => shape,
            None => network_shape(&self.scores, profile),
        }
    }

    #[inline(never)]
    fn leaning_shape(&self, character: char, profile: Option<&Profile>) -> f32 {
        self.shape(character, profile) + self.leaning.toward(character, profile)
    }

    /// All of a character's score but its geometry, which can only lower it.
    #[inline(always)]
    pub fn ceiling(&self, character: char, model: &Model) -> f32 {
        let profile = model.characters.get(character);
        // Most of what a search asks for is a kanji, to which no rule applies.
        let shape = match self.is_plain && character >= FIRST_KANJI {
            true => {
                network_shape(&self.scores, profile)
                    + self.pool.as_ref().map_or(0.0, |it| it.of_kanji(0.0))
            }
            false => self.leaning_shape(character, profile),
        };
        if shape == f32::MIN {
            return f32::NEG_INFINITY;
        }
        self.base + self.shape_weight * flattened(shape)
            - model.parameters.weights.exposure * exposure(profile)
    }

    pub fn fit(&self, character: char, eye: Eye) -> Fit {
        let profile = eye.model.characters.get(character);
        let mut fit = Fit::new(
            &self.measures,
            self.span.bounds,
            character,
            profile,
            self.vertical,
        );
        if let Some(writer) = eye.writer.filter(|_| !self.vertical) {
            let habit = writer.habit(character, profile);
            fit.residuals = std::array::from_fn(|at| fit.residuals[at] - habit[at]);
        }
        fit
    }
}

/// The weighted log probability that the cuts are right.
pub fn cut_score(span: &Span, model: &Model) -> f32 {
    let weights = &model.parameters.weights;
    span.cut * weights.cut + span.uncut * weights.uncut
}

#[inline(always)]
fn network_shape(scores: &Scores, profile: Option<&Profile>) -> f32 {
    profile.map_or(UNKNOWN_SHAPE, |profile| {
        scores.log_probability(profile.shape)
    })
}

/// The upright characters that one resembles once a column has turned it.
fn resembled(character: char) -> &'static str {
    match character {
        'ー' | '-' | '~' => "1l",
        '=' => "リ",
        '(' | '[' | '「' => "へフ",
        _ => "UL",
    }
}

#[inline]
pub fn flattened(log_probability: f32) -> f32 {
    /// This much of the slope stays, so that the worse of two bad readings still loses.
    const KEPT: f32 = 0.25;
    log_probability * (KEPT + (1.0 - KEPT) * TRUSTED_DEPTH / (TRUSTED_DEPTH - log_probability))
}

#[inline]
pub fn exposure(profile: Option<&Profile>) -> f32 {
    profile.map_or(0.0, |profile| f32::from(profile.exposure) * RARITY_STEP)
}
