//! One line's part of the lattice. It depends on no other line, so it is kept while its ink stays.

use super::candidate::{cut_score, Candidate};
use super::eye::Eye;
use super::marks::{is_point_sized, Slant};
use super::pool;
use crate::classify::Cache;
use crate::fingerprint::Fingerprint;
use crate::segment::{detours, Choice, Edge, Line, Span};
use crate::{Ink, Model};
use std::sync::Arc;

/// The score of leaving a small mark unread.
const STRAY: f32 = -5.0;
/// What a candidate that has not been classified is hoped to score for its shape and place.
const HOPE: f32 = -1.5;

/// The ink of all lines, with a fingerprint of each stroke.
pub type Strokes<'a> = (&'a Ink, &'a [Fingerprint]);

/// All that may be a character in a line, by its cuts alone.
struct Possible {
    number: usize,
    line: Line,
    slant: Slant,
    spans: Vec<(Edge, Span)>,
}

#[derive(Clone)]
pub struct SeenLine {
    /// Names all that it depends on.
    pub key: Fingerprint,
    pub nodes: usize,
    /// The candidates that have been classified. Those that reach one node stand together, the
    /// likeliest first.
    pub edges: Vec<(Edge, Arc<Candidate>)>,
    possible: Arc<Possible>,
    choice: Choice,
    /// For each that is possible, as it is by itself.
    seen: Vec<Option<Arc<Candidate>>>,
}

impl SeenLine {
    /// With nothing classified yet. `line` comes with its number, and at most `most_last` candidates end it.
    pub fn new(
        key: Fingerprint,
        (number, line): (usize, Line),
        most_last: usize,
        model: &Model,
    ) -> Self {
        let (nodes, mut spans) = line.candidates(&model.parameters.cuts, STRAY, most_last);
        let hope = |(edge, span): &mut (Edge, Span)| {
            let mut hope = cut_score(span, model) + HOPE;
            if let Some(naming) = line.glimpse(span) {
                let weight = model.parameters.weights.shape;
                hope += weight * pool::at_best(&naming);
                edge.skip = edge.skip.map(|it| it + weight * pool::as_nothing(&naming));
            }
            (*edge, hope)
        };
        Self {
            key,
            nodes,
            edges: Vec::new(),
            choice: Choice::new(nodes, spans.iter_mut().map(hope).collect()),
            seen: vec![None; spans.len()],
            possible: Arc::new(Possible {
                number,
                slant: Slant::of(&line),
                line,
                spans,
            }),
        }
    }

    pub fn line(&self) -> &Line {
        &self.possible.line
    }

    /// Classifies each candidate that a path within its margin of the best may take.
    pub fn explore(
        &mut self,
        margin: impl Fn(&Edge) -> f32,
        (ink, strokes): Strokes,
        eye: Eye,
        cache: &mut Cache,
    ) {
        let Possible {
            number,
            line,
            slant,
            spans,
        } = &*self.possible;
        let (model, key) = (eye.model, self.key);
        self.choice.explore(margin, |at| {
            let (edge, span) = &spans[at];
            let (name, upright) = (line.fingerprint(span, strokes), || line.upright(span, ink));
            let scores = cache.scores(name, &*model.classifier, line.order, upright);
            let candidate =
                Candidate::new(span.clone(), (name, scores), (*number, line, slant), eye);
            self.key = self.key.with(at as u64);
            or_skip(edge, self.seen[at].insert(Arc::new(candidate)).merit(eye))
        });
        if self.key == key {
            return;
        }
        let chosen = spans.iter().zip(&self.seen);
        let mut edges =
            Vec::from_iter(chosen.filter_map(|(it, seen)| Some((it.0, seen.as_deref()?.clone()))));
        keep_marks_beside_digits(self.nodes, &mut edges, model);
        measure_detours(self.nodes, &mut edges, model);
        edges.sort_by(|a, b| (a.0.to.cmp(&b.0.to)).then(a.1.detour.total_cmp(&b.1.detour)));
        self.edges = edges
            .into_iter()
            .map(|(edge, it)| (edge, Arc::new(it.sealed())))
            .collect();
    }
}

/// The better of an edge's score as a character and as a stray mark.
fn or_skip(edge: &Edge, score: f32) -> f32 {
    edge.skip.map_or(score, |skip| skip.max(score))
}

fn measure_detours(nodes: usize, edges: &mut [(Edge, Candidate)], model: &Model) {
    let scored = edges
        .iter()
        .map(|(edge, it)| (*edge, or_skip(edge, it.frame_score(model))));
    let detours = detours(nodes, scored);
    edges
        .iter_mut()
        .zip(detours)
        .for_each(|(it, detour)| it.1.detour = detour);
}

/// A small mark beside a digit is a point, a comma or a sign, and never a stray tap.
fn keep_marks_beside_digits(nodes: usize, edges: &mut [(Edge, Candidate)], model: &Model) {
    /// The log probability from which a candidate may well be a digit.
    const LIKELY: f32 = -1.5;

    let (mut ends_digit, mut begins_digit) = (vec![false; nodes], vec![false; nodes]);
    for (edge, candidate) in edges.iter() {
        let is_digit = |&(it, _): &(char, f32)| {
            it.is_ascii_digit() && candidate.shape(it, model.characters.get(it)) > LIKELY
        };
        if !is_point_sized(candidate.span.bounds) && candidate.likely.iter().any(is_digit) {
            (begins_digit[edge.from], ends_digit[edge.to]) = (true, true);
        }
    }
    for (edge, candidate) in edges.iter_mut() {
        if is_point_sized(candidate.span.bounds) && (ends_digit[edge.from] || begins_digit[edge.to])
        {
            edge.skip = None;
            candidate.stand_beside_digit(model);
        }
    }
}
