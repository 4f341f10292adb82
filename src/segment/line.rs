//! One line in reading order, and the runs of its ink that may be characters.

use super::cuts::{gap_features, CutModel, GapFeatures};
use super::framed::{Framed, Glimpse};
use super::lattice::{detours, Edge};
use super::strike::Struck;
use super::trace::{bounds_of, unit_square, Trace};
use crate::classify::{Embedding, Order};
use crate::fingerprint::Fingerprint;
use crate::geometry::{Bounds, Vec2};
use crate::probability::{keep_best, log_sigmoid};
use crate::{Ink, Point};
use std::ops::Range;

/// A gap with lower log odds of a cut lies inside a primitive segment.
const LEAST_CUT: f32 = -7.0;
/// The cut model is not trusted beyond these log odds.
const SUREST_CUT: f32 = 7.0;
/// A run of segments is a candidate only if, by cuts alone, its best path is this near the best of all.
const LONGEST_DETOUR: f32 = 10.0;
/// In characters.
const WIDEST_CANDIDATE: f32 = 2.3;
const MOST_SEGMENTS: usize = 12;
/// Tracing breaks strokes wherever they meet.
const MOST_TRACED_SEGMENTS: usize = 40;
/// These bound time and memory on a large scribble.
const CANDIDATES_PER_STROKE: usize = 1;
const SPARE_CANDIDATES: usize = 300;
/// A mark that may be a decimal point is smaller than this and lies this far below the middle of
/// the line, in characters.
const LARGEST_POINT: f32 = 0.22;
const HIGHEST_POINT: f32 = 0.12;
/// The least log odds of a cut on either side of such a mark.
const CUT_AT_A_POINT: f32 = -3.0;
/// A mark up to this size, in characters, may be stray.
const LARGEST_STRAY: f32 = 0.2;
/// Characters are turned upright in steps, so that a slightly changed slope keeps their scores.
const TURN_STEP: f32 = 0.12;

/// The pin that holds a stroke: its number and its character.
pub type Held = Option<(usize, char)>;

pub struct Line {
    /// The pieces of ink in reading order: level, centred on y = 0, with characters one unit high.
    pub traces: Vec<Trace>,
    pub(super) framed: Option<Framed>,
    pub struck: Struck,
    /// For each piece.
    pub(super) pins: Vec<Held>,
    /// For each piece, the stroke that circles it.
    pub(super) rings: Vec<Option<usize>>,
    /// The turn that was taken out, in radians.
    pub(super) slope: f32,
    pub vertical: bool,
    pub order: Order,
}

/// A run of pieces that may be one character.
#[derive(Debug, Clone)]
pub struct Span {
    pub pieces: Range<usize>,
    /// How many primitive segments it has.
    pub segments: usize,
    /// The log probability of the cut after it.
    pub cut: f32,
    /// The log probability that none of its inner gaps is a cut.
    pub uncut: f32,
    pub bounds: Bounds,
    pub pinned: Option<char>,
    /// The stroke that circles it.
    pub ring: Option<usize>,
}

impl Line {
    /// The number of nodes, and the candidates between them, sorted by the node that they reach.
    /// Passing over a stray mark scores `stray`. At most `most_last` of them end the line.
    pub fn candidates(
        &self,
        model: &CutModel,
        stray: f32,
        most_last: usize,
    ) -> (usize, Vec<(Edge, Span)>) {
        if self.traces.is_empty() {
            return (1, Vec::new());
        }
        let most_segments = match self.order {
            Order::Written => MOST_SEGMENTS,
            Order::Unknown => MOST_TRACED_SEGMENTS,
        };
        let (cuts, mut found) = (self.cuts(model), Vec::new());
        for (from, &(first, _)) in cuts.iter().enumerate() {
            let (mut uncut, mut bounds) = (0.0, Bounds::EMPTY);
            for (segments, pair) in (1..=most_segments).zip(cuts[from..].windows(2)) {
                let (end, [odds, against_joining]) = pair[1];
                bounds = bounds.union(bounds_of(&self.traces[pair[0].0..end]));
                let is_far = uncut < -LONGEST_DETOUR;
                if segments > 1 && (is_far || bounds.width() > WIDEST_CANDIDATE) {
                    break;
                }
                let (pinned, cut) = (self.pins[first].map(|pin| pin.1), log_sigmoid(odds));
                let is_mark = bounds.extent() < LARGEST_STRAY && pinned.is_none();
                let (to, skip) = (from + segments, is_mark.then_some(stray + cut + uncut));
                let span = Span {
                    pieces: first..end,
                    segments,
                    cut,
                    uncut,
                    bounds,
                    pinned,
                    ring: self.rings[first],
                };
                found.push((Edge { from, to, skip }, span));
                uncut += log_sigmoid(-against_joining);
            }
        }
        found.sort_by_key(|it| it.0.to);
        let strokes = self.traces.chunk_by(|a, b| a.stroke == b.stroke).count();
        let most = SPARE_CANDIDATES + CANDIDATES_PER_STROKE * strokes;
        (cuts.len(), likely(found, cuts.len(), most, most_last))
    }

    /// Each possible cut, both ends included: the piece after it, and its log odds for a path that
    /// takes it and for one that does not.
    fn cuts(&self, model: &CutModel) -> Vec<(usize, [f32; 2])> {
        let odds = |(at, features): (usize, &GapFeatures)| {
            let is_at_point = !self.vertical && self.traces[at - 1..=at].iter().any(may_be_a_point);
            let free = || {
                let own = model.run(features).1;
                (self.framed.as_ref()).map_or([own; 2], |it| it.cut_before(at, own))
            };
            let odds = match (self.pins[at - 1], self.pins[at]) {
                (None, None) if self.rings[at - 1] != self.rings[at] => [f32::INFINITY; 2],
                (None, None) if is_at_point => {
                    free().map(|it| it.clamp(CUT_AT_A_POINT, SUREST_CUT))
                }
                (None, None) => free().map(|it| it.min(SUREST_CUT)),
                (before, after) if before == after => [f32::NEG_INFINITY; 2],
                _ => [f32::INFINITY; 2],
            };
            (at, odds)
        };
        let features = gap_features(&self.traces, self.vertical);
        let inner = (1..)
            .zip(&features)
            .map(odds)
            .filter(|cut| cut.1[0] > LEAST_CUT);
        let [first, last] = [0, self.traces.len()].map(|at| [(at, [f32::INFINITY; 2])]);
        first.into_iter().chain(inner).chain(last).collect()
    }

    /// What the line network takes a span for.
    pub fn glimpse(&self, span: &Span) -> Option<Glimpse> {
        let framed = self.framed.as_ref().filter(|_| span.pinned.is_none());
        framed.map(|it| it.glimpse(&span.pieces))
    }

    /// Where a span lies in the line network's last hidden layer. It is empty if that did not read the line.
    pub fn embedding(&self, span: &Span) -> Embedding {
        let framed = self.framed.as_ref();
        framed.map_or_else(Embedding::default, |it| it.embedding(&span.pieces))
    }

    pub fn pieces(&self, span: &Span) -> &[Trace] {
        &self.traces[span.pieces.clone()]
    }

    /// The strokes of a span, each with the points that belong to it.
    pub fn strokes<'a>(&'a self, span: &Span) -> impl Iterator<Item = (usize, Range<usize>)> + 'a {
        let runs = self.pieces(span).chunk_by(|a, b| a.stroke == b.stroke);
        runs.map(|run| {
            (
                run[0].stroke,
                run[0].range.start..run[run.len() - 1].range.end,
            )
        })
    }

    /// Names the ink that [`Self::upright`] gives, from each stroke's own fingerprint.
    pub fn fingerprint(&self, span: &Span, strokes: &[Fingerprint]) -> Fingerprint {
        let turn = Fingerprint::default().with(u64::from(self.turn().to_bits()));
        self.strokes(span).fold(turn, |hash, (stroke, range)| {
            hash.with(strokes[stroke].value())
                .with((range.start as u64) << 32 | range.end as u64)
        })
    }

    /// A span's ink for the classifier. It comes from the original points, so that other strokes
    /// cannot change it even by a rounding error.
    pub fn upright(&self, span: &Span, ink: &Ink) -> Vec<Vec<Vec2>> {
        let original: Vec<&[Point]> = self
            .strokes(span)
            .map(|(stroke, range)| &ink.strokes()[stroke][range])
            .collect();
        let mut strokes = unit_square(&original);
        let turn = self.turn();
        if turn != 0.0 {
            strokes
                .iter_mut()
                .flatten()
                .for_each(|point| *point = point.rotated(-turn));
        }
        strokes
    }

    fn turn(&self) -> f32 {
        (self.slope / TURN_STEP) as i32 as f32 * TURN_STEP
    }
}

fn may_be_a_point(piece: &Trace) -> bool {
    piece.bounds.extent() < LARGEST_POINT && piece.centre().y > HIGHEST_POINT
}

/// Keeps the candidates that the cuts alone make likely enough.
fn likely(
    found: Vec<(Edge, Span)>,
    nodes: usize,
    most: usize,
    most_last: usize,
) -> Vec<(Edge, Span)> {
    let detours = detours(
        nodes,
        found
            .iter()
            .map(|(edge, span)| (*edge, span.cut + span.uncut)),
    );
    let longest_of = |mut detours: Vec<f32>, count| {
        keep_best(&mut detours, count, |detour| -detour);
        detours.last().map_or(0.0, |it| it.min(LONGEST_DETOUR))
    };
    let is_last = |edge: &Edge| edge.to + 1 == nodes;
    let last = found.iter().zip(&detours).filter(|it| is_last(&it.0 .0));
    let longest_last = longest_of(last.map(|it| *it.1).collect(), most_last);
    let longest = longest_of(detours.clone(), most);
    let kept = found
        .into_iter()
        .zip(detours)
        .filter(|((edge, _), detour)| {
            *detour <= longest && (!is_last(edge) || *detour <= longest_last)
        });
    kept.map(|pair| pair.0).collect()
}
