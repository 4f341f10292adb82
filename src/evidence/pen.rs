//! Pen ink as evidence: the path score of Zhu and Nakagawa's equation 1.

use super::candidate::{exposure, Candidate};
use super::eye::Eye;
use super::line::SeenLine;
use super::Witness;
use crate::classify::{Cache, Embedding, Order};
use crate::fingerprint::Fingerprint;
use crate::geometry::Bounds;
use crate::model::Spreads;
use crate::search::{Evidence, Growing, Reading};
use crate::segment::{fingerprint, Arrangement, Edge, Lattice, Networks, Span};
use crate::Ink;
use std::ops::Range;
use std::sync::Arc;

/// How far below the best path a candidate may lie and still be classified.
pub const FULL_MARGIN: f32 = 8.0;
/// How many candidates may end the ink, and how many while the writer is still writing. They are new
/// with every stroke.
const MOST_LAST: [usize; 2] = [5, 2];
/// About what a well written digit scores for its cuts, shape and place.
const USUAL_FIT: f32 = -1.0;

/// Which candidates are classified, which is most of a reading's work.
#[derive(Clone, Copy)]
pub struct Effort {
    /// At most [`FULL_MARGIN`]. At zero, the line network is not run either.
    pub margin: f32,
    /// Whether the writer is still writing.
    pub is_partial: bool,
    pub asks_for_a_number: bool,
}

impl Effort {
    /// For finished writing of any kind.
    pub const FULL: Self = Self {
        margin: FULL_MARGIN,
        is_partial: false,
        asks_for_a_number: false,
    };
}

/// The lines of one field's last lattice.
#[derive(Default)]
pub struct KeptLines(Vec<(Fingerprint, Arc<SeenLine>)>);

pub struct Pen<'a> {
    pub eye: Eye<'a>,
    /// With the writer's own spacing.
    spreads: Spreads,
    strokes: Vec<Fingerprint>,
    arrangement: Arc<Arrangement>,
    lines: Vec<Arc<SeenLine>>,
    lattice: Lattice,
    candidates: Vec<Arc<Candidate>>,
}

impl<'a> Pen<'a> {
    /// For ink that is read once.
    pub fn new(
        ink: &Ink,
        arrangement: Arrangement,
        eye: impl Into<Eye<'a>>,
        cache: &mut Cache,
    ) -> Self {
        Self::extending(
            &mut KeptLines::default(),
            (ink, arrangement),
            (eye.into(), Effort::FULL),
            cache,
        )
    }

    /// Takes from `kept` each line whose ink is the same, and leaves its own lines there. They must
    /// have been seen by the same eye.
    pub fn extending(
        kept: &mut KeptLines,
        (ink, arrangement): (&Ink, impl Into<Arc<Arrangement>>),
        (eye, effort): (Eye<'a>, Effort),
        cache: &mut Cache,
    ) -> Self {
        let arrangement = arrangement.into();
        let strokes = Vec::from_iter(ink.strokes().iter().map(|stroke| fingerprint(stroke)));
        let line = |at: usize| {
            let most_last = arrangement
                .is_last(at)
                .then_some(MOST_LAST[usize::from(effort.is_partial)]);
            let most_last = most_last.unwrap_or(usize::MAX);
            let key = arrangement.fingerprint(at, &strokes);
            let key = key
                .with(most_last as u64)
                .with(effort.asks_for_a_number.into())
                .with(effort.margin.to_bits().into());
            kept.0
                .get(at)
                .filter(|it| it.0 == key)
                .cloned()
                .unwrap_or_else(|| {
                    let networks = Networks {
                        classifier: &*eye.model.classifier,
                        line: eye
                            .model
                            .line_network
                            .as_ref()
                            .filter(|_| effort.margin > 0.0),
                        asks_for_a_number: effort.asks_for_a_number,
                        cache,
                    };
                    let line = (at, arrangement.line(at, ink, Some(networks)));
                    let mut line = SeenLine::new(key, line, most_last, eye.model);
                    line.explore(|_| effort.margin, (ink, &strokes), eye, cache);
                    (key, Arc::new(line))
                })
        };
        kept.0 = (0..arrangement.lines()).map(line).collect();
        let lines = Vec::from_iter(kept.0.iter().map(|it| Arc::clone(&it.1)));
        let (lattice, candidates) = joined(&lines);
        Self {
            eye,
            spreads: eye.spreads(),
            strokes,
            arrangement,
            lines,
            lattice,
            candidates,
        }
    }

    /// Whether the line network can read this ink.
    pub fn may_frame(&self) -> bool {
        self.eye.model.line_network.is_some() && self.arrangement.may_be_framed()
    }

    /// Looks at the same ink with full effort.
    pub fn again(&mut self, ink: &Ink, cache: &mut Cache) {
        let (kept, ink) = (
            &mut KeptLines::default(),
            (ink, Arc::clone(&self.arrangement)),
        );
        *self = Self::extending(kept, ink, (self.eye, Effort::FULL), cache);
    }

    /// Adds the rival cuts within a margin, where any of the segments between two nodes `is_open`.
    pub fn widen(&mut self, (is_open, margin): (&[bool], f32), ink: &Ink, cache: &mut Cache) {
        let mut rest = is_open;
        for line in &mut self.lines {
            let own;
            (own, rest) = rest.split_at(line.nodes - 1);
            let margin = |edge: &Edge| {
                if own[edge.from..edge.to].contains(&true) {
                    margin
                } else {
                    0.0
                }
            };
            Arc::make_mut(line).explore(margin, (ink, &self.strokes), self.eye, cache);
        }
        (self.lattice, self.candidates) = joined(&self.lines);
    }

    /// The strokes that are struck out, and the lines that strike them, ascending.
    pub fn struck(&self) -> Vec<usize> {
        let each = self.lines.iter().flat_map(|it| &it.line().struck.strokes);
        let mut strokes = Vec::from_iter(each.copied());
        strokes.sort_unstable();
        strokes
    }

    /// Whether ink was set aside or moved, or may be meant to be. What is left may then not be all
    /// that the writer meant.
    pub fn is_revised(&self) -> bool {
        self.arrangement.has_marks() || self.lines.iter().any(|it| it.line().struck.leaves_doubt)
    }

    /// The edges of each line, and a name for all that they depend on.
    pub fn lines(&self) -> impl Iterator<Item = (Fingerprint, Range<usize>)> + '_ {
        self.lines.iter().scan(0, |end, line| {
            *end += line.edges.len();
            Some((line.key, *end - line.edges.len()..*end))
        })
    }

    #[cfg(feature = "training")]
    pub fn pieces(&self, edge: usize) -> &[crate::segment::Trace] {
        self.lines[self.candidates[edge].line]
            .line()
            .pieces(self.span(edge))
    }

    /// The line network's view of an edge, or an empty one.
    pub fn run(&self, edge: usize) -> Embedding {
        let Candidate { line, span, .. } = self.candidate(edge);
        self.lines[*line].line().embedding(span)
    }

    pub fn span(&self, edge: usize) -> &Span {
        &self.candidates[edge].span
    }

    pub fn candidate(&self, edge: usize) -> &Candidate {
        &self.candidates[edge]
    }

    /// What [`Evidence::score`] weighs, for the optimizer.
    #[cfg(feature = "training")]
    pub fn terms(&self, previous: Option<Reading>, reading: Reading) -> crate::model::Terms {
        use super::candidate::flattened;
        let Candidate { span, whole, .. } = self.candidate(reading.edge);
        let [size, gap, place, pair] = self.geometry(previous, reading);
        let (shape, further) = (flattened(self.shape(reading)), (span.segments - 1) as f32);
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
            whole: *whole,
            exposure: -exposure(self.eye.model.characters.get(reading.character)),
            character: 1.0,
        }
    }

    fn geometry(&self, previous: Option<Reading>, reading: Reading) -> [f32; 4] {
        let fit_of = |it: Reading| self.candidates[it.edge].fit(it.character, self.eye);
        let (fit, spreads) = (fit_of(reading), &self.spreads);
        let [size, gap, single] = fit.single(spreads);
        let neighbour = previous
            .filter(|it| self.candidates[it.edge].line == self.candidates[reading.edge].line);
        [
            size,
            gap,
            single,
            neighbour.map_or(0.0, |p| fit.pair(&fit_of(p), spreads)),
        ]
    }
}

fn joined(lines: &[Arc<SeenLine>]) -> (Lattice, Vec<Arc<Candidate>>) {
    let (mut first, mut edges, mut candidates) = (0, Vec::new(), Vec::new());
    for line in lines {
        for (edge, candidate) in &line.edges {
            edges.push(Edge {
                from: first + edge.from,
                to: first + edge.to,
                ..*edge
            });
            candidates.push(Arc::clone(candidate));
        }
        first += line.nodes - 1;
    }
    (Lattice::new(first + 1, edges), candidates)
}

impl Witness for Pen<'_> {
    #[inline]
    fn shape(&self, Reading { edge, character }: Reading) -> f32 {
        self.candidates[edge].shape(character, self.eye.model.characters.get(character))
    }

    fn best_shape(&self, edge: usize) -> f32 {
        self.candidates[edge].best_shape()
    }

    fn place(&self, edge: usize) -> Option<(usize, Bounds)> {
        Some((self.candidates[edge].line, self.span(edge).bounds))
    }

    fn knows_order(&self) -> bool {
        self.arrangement.order == Order::Written
    }

    fn ring(&self, edge: usize) -> Option<usize> {
        self.span(edge).ring
    }

    fn allowance(&self) -> f32 {
        let weights = &self.eye.model.parameters.weights;
        weights.character - weights.exposure * exposure(self.eye.model.characters.get('0'))
            + USUAL_FIT
    }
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
        self.candidates[reading.edge].ceiling(reading.character, self.eye.model)
    }

    fn score(&self, previous: Option<Reading>, reading: Reading) -> f32 {
        let geometry = self.geometry(previous, reading);
        self.ceiling(reading) + self.candidates[reading.edge].weigh(&geometry, reading.character)
    }

    fn detour(&self, edge: usize) -> f32 {
        self.candidates[edge].detour
    }

    fn gap(&self, before: usize, after: usize) -> f32 {
        let (left, right) = (&self.candidates[before], &self.candidates[after]);
        match (left.line, left.span.ring) == (right.line, right.span.ring) {
            true => right.span.bounds.min.x - left.span.bounds.max.x,
            false => f32::INFINITY,
        }
    }

    fn blur(&self, edge: usize) -> f32 {
        1.0 - self.best_shape(edge).exp()
    }

    fn strokes(&self, edge: usize) -> &[usize] {
        &self.candidates[edge].strokes
    }
}

impl Growing for Pen<'_> {
    fn fingerprint(&self, edge: usize) -> Fingerprint {
        self.candidates[edge].fingerprint
    }
}
