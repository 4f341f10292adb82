//! Ink to a lattice of candidate characters.

mod choice;
pub mod cuts;
mod lattice;
mod layout;
mod ligature;
mod order;
mod trace;

use crate::classify::Order;
use crate::fingerprint::Fingerprint;
use crate::geometry::{Bounds, Vec2};
use crate::probability::{keep_best, log_sigmoid};
use crate::{Ink, Point};
pub use choice::explore;
use cuts::CutModel;
use lattice::ON_BEST_PATH;
pub use lattice::{detours, Edge, Lattice, Lengths, LONGEST_COUNTED};
pub use layout::{Line, TAP};
use std::ops::Range;
pub use trace::{bounds_of, fingerprint, unit_square, Trace};

/// A gap with lower log odds of a cut lies inside a primitive segment.
const LEAST_CUT: f32 = -7.0;
/// The cut model is not trusted beyond these log odds.
const SUREST_CUT: f32 = 7.0;
/// A run of segments is a candidate only if, by cuts alone, its best path is this near the best of all.
const LONGEST_DETOUR: f32 = 10.0;
/// The best path has costs of its own, so a candidate is grown this far past the longest detour.
const DETOUR_SLACK: f32 = 2.0;
/// In characters.
const WIDEST_CANDIDATE: f32 = 2.3;
const MOST_SEGMENTS: usize = 12;
/// Tracing breaks strokes wherever they meet.
const MOST_TRACED_SEGMENTS: usize = 40;
/// Bounds time and memory on a large scribble.
const MOST_CANDIDATES: usize = 3_000;
/// Those that end the ink are new with every stroke, so they are most of an update's cost.
const MOST_LAST_CANDIDATES: usize = 5;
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
/// Characters on a slope lean with it only in part.
const LEAN_PER_SLOPE: f32 = 0.85;

/// Strokes that the writer has said are one character.
pub struct Pinned<'a> {
    pub character: char,
    pub strokes: &'a [usize],
}

/// The pieces of ink in reading order, line by line.
pub struct Arrangement {
    pub vertical: bool,
    pub order: Order,
    pub lines: Vec<Line>,
    /// For each stroke, the pin that holds it.
    pins: Vec<Option<(usize, char)>>,
}

/// A line that was found in an image.
#[cfg(feature = "paper")]
pub struct KnownLine {
    pub strokes: Range<usize>,
    /// The height of its characters, in the ink's unit.
    pub size: f32,
}

/// A run of pieces that may be one character.
#[derive(Debug, Clone)]
pub struct Span {
    pub line: usize,
    pub pieces: Range<usize>,
    /// How many primitive segments it has.
    pub segments: usize,
    /// The log probability of the cut after it.
    pub cut: f32,
    /// The log probability that none of its inner gaps is a cut.
    pub uncut: f32,
    pub bounds: Bounds,
    pub pinned: Option<char>,
}

impl Arrangement {
    /// Nothing for ink without a point.
    pub fn of(ink: &Ink, pinned: &[Pinned]) -> Option<Self> {
        let mut pins = vec![None; ink.strokes().len()];
        for (index, pin) in pinned.iter().enumerate() {
            pin.strokes
                .iter()
                .for_each(|&stroke| pins[stroke] = Some((index, pin.character)));
        }
        let strokes = unit_square(ink.strokes()).into_iter().enumerate();
        let traces: Vec<Trace> = strokes
            .filter(|s| !s.1.is_empty())
            .map(|(index, points)| Trace::new(index, 0, points))
            .collect();
        if traces.is_empty() {
            return None;
        }
        let layout = layout::find(traces, |stroke| pins[stroke].is_some());
        Some(Self::new(layout, Order::Written, pins))
    }

    /// For strokes that were traced from an image. Their order could not tell lines apart, so the
    /// lines are given.
    #[cfg(feature = "paper")]
    pub fn traced(ink: &Ink, known: &[KnownLine], vertical: bool) -> Option<Self> {
        let line = |known: &KnownLine| {
            let trace = |stroke: usize| {
                let points = ink.strokes()[stroke].iter();
                let scaled =
                    points.map(|it| crate::geometry::vec2(it.x as f32, it.y as f32) / known.size);
                Trace::new(stroke, 0, scaled.collect())
            };
            layout::given(known.strokes.clone().map(trace).collect(), vertical)
        };
        let lines = Vec::from_iter(known.iter().filter(|it| !it.strokes.is_empty()).map(line));
        let pins = vec![None; ink.strokes().len()];
        (!lines.is_empty())
            .then(|| Self::new(layout::Layout { vertical, lines }, Order::Unknown, pins))
    }

    fn new(layout: layout::Layout, order: Order, pins: Vec<Option<(usize, char)>>) -> Self {
        let layout::Layout {
            vertical,
            mut lines,
        } = layout;
        for line in &mut lines {
            let mut ordered = order::by_place(std::mem::take(&mut line.traces));
            if pins.iter().any(Option::is_some) {
                ordered = gather_pinned(ordered, &pins);
            }
            line.traces = ligature::split(ordered, |stroke| pins[stroke].is_none());
        }
        Self {
            vertical,
            order,
            lines,
            pins,
        }
    }

    /// The number of nodes, and the candidates between them, sorted by the node that they leave.
    /// Passing over a stray mark scores `stray`.
    pub fn candidates(&self, model: &CutModel, stray: f32) -> (usize, Vec<(Edge, Span)>) {
        let mut found: Vec<(Edge, Span)> = Vec::new();
        let mut first_node = 0;
        let most_segments = match self.order {
            Order::Written => MOST_SEGMENTS,
            Order::Unknown => MOST_TRACED_SEGMENTS,
        };
        for (line, Line { traces, .. }) in self.lines.iter().enumerate() {
            let cuts = self.cuts(traces, model);
            for (from, &(first, _)) in cuts.iter().enumerate() {
                let (mut uncut, mut bounds) = (0.0, Bounds::EMPTY);
                for (segments, pair) in (1..=most_segments).zip(cuts[from..].windows(2)) {
                    let (end, odds) = pair[1];
                    bounds = bounds.union(bounds_of(&traces[pair[0].0..end]));
                    if segments > 1
                        && (uncut < -LONGEST_DETOUR - DETOUR_SLACK
                            || bounds.width() > WIDEST_CANDIDATE)
                    {
                        break;
                    }
                    let pinned = self.pins[traces[first].stroke].map(|pin| pin.1);
                    let is_mark = bounds.extent() < LARGEST_STRAY && pinned.is_none();
                    let (from, cut) = (first_node + from, log_sigmoid(odds));
                    let edge = Edge {
                        from,
                        to: from + segments,
                        skip: is_mark.then_some(stray + cut + uncut),
                    };
                    let span = Span {
                        line,
                        pieces: first..end,
                        segments,
                        cut,
                        uncut,
                        bounds,
                        pinned,
                    };
                    found.push((edge, span));
                    uncut += log_sigmoid(-odds);
                }
            }
            first_node += cuts.len() - 1;
        }
        (first_node + 1, likely(found, first_node + 1))
    }

    /// Each possible cut of a line, both ends included: the piece after it and its log odds.
    fn cuts(&self, traces: &[Trace], model: &CutModel) -> Vec<(usize, f32)> {
        let odds = |(features, pair): (&cuts::GapFeatures, &[Trace])| match (
            self.pins[pair[0].stroke],
            self.pins[pair[1].stroke],
        ) {
            (None, None) if pair.iter().any(may_be_a_point) && !self.vertical => {
                model.run(features).1.clamp(CUT_AT_A_POINT, SUREST_CUT)
            }
            (None, None) => model.run(features).1.min(SUREST_CUT),
            (before, after) if before == after => f32::NEG_INFINITY,
            _ => f32::INFINITY,
        };
        let features = cuts::gap_features(traces, self.vertical);
        let inner = (1..).zip(features.iter().zip(traces.windows(2)).map(odds));
        let ends = [0, traces.len()].map(|at| (at, f32::INFINITY));
        [ends[0]]
            .into_iter()
            .chain(inner.filter(|cut| cut.1 > LEAST_CUT))
            .chain([ends[1]])
            .collect()
    }

    pub fn pieces(&self, span: &Span) -> &[Trace] {
        &self.lines[span.line].traces[span.pieces.clone()]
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
        let turn = Fingerprint::default().with(u64::from(self.turn(span).to_bits()));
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
        let turn = self.turn(span);
        if turn != 0.0 {
            strokes
                .iter_mut()
                .flatten()
                .for_each(|point| *point = point.rotated(-turn));
        }
        strokes
    }

    fn turn(&self, span: &Span) -> f32 {
        (LEAN_PER_SLOPE * self.lines[span.line].slope / TURN_STEP) as i32 as f32 * TURN_STEP
    }
}

fn may_be_a_point(piece: &Trace) -> bool {
    piece.bounds.extent() < LARGEST_POINT && piece.centre().y > HIGHEST_POINT
}

/// Moves the strokes of each pin next to its first.
fn gather_pinned(traces: Vec<Trace>, pins: &[Option<(usize, char)>]) -> Vec<Trace> {
    let held: Vec<_> = traces.iter().map(|trace| pins[trace.stroke]).collect();
    let place = |at: usize| {
        held[at]
            .and_then(|pin| held.iter().position(|&p| p == Some(pin)))
            .unwrap_or(at)
    };
    let mut placed: Vec<(usize, Trace)> = traces
        .into_iter()
        .enumerate()
        .map(|(at, trace)| (place(at), trace))
        .collect();
    placed.sort_by_key(|entry| entry.0);
    placed.into_iter().map(|entry| entry.1).collect()
}

/// Keeps the candidates that the cuts alone make likely enough.
fn likely(found: Vec<(Edge, Span)>, nodes: usize) -> Vec<(Edge, Span)> {
    let scored = found
        .iter()
        .map(|(edge, span)| (*edge, span.cut + span.uncut));
    let detours = detours(nodes, &Vec::from_iter(scored));
    let longest_of = |mut detours: Vec<f32>, count| {
        keep_best(&mut detours, count, |detour| -detour);
        detours
            .last()
            .map_or(0.0, |it| it.clamp(ON_BEST_PATH, LONGEST_DETOUR))
    };
    let is_last = |edge: &Edge| edge.to + 1 == nodes;
    let last = found.iter().zip(&detours).filter(|it| is_last(&it.0 .0));
    let longest_last = longest_of(last.map(|it| *it.1).collect(), MOST_LAST_CANDIDATES);
    let longest = longest_of(detours.clone(), MOST_CANDIDATES);
    let kept = found.into_iter().zip(detours);
    let kept = kept.filter(|((edge, _), detour)| {
        *detour <= longest && (!is_last(edge) || *detour <= longest_last)
    });
    kept.map(|pair| pair.0).collect()
}
