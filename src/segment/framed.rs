//! What the line network says of a line's pieces: where else they part, and what a run of them is.

use super::ligature::Link;
use super::trace::Trace;
use crate::classify::frames::{Frames, Place};
use crate::classify::line::{embedding, FrameScores, LineNetwork, Naming};
use crate::classify::{Cache, Embedding};
use std::ops::Range;
use std::sync::Arc;

/// A stroke is split where the log odds of a cut peak above this.
const LEAST_PEAK: f32 = -3.5;

pub struct Framed {
    scores: Vec<Arc<FrameScores>>,
    places: Vec<Place>,
    /// For each piece so far, its first frame, and whether only the network would cut before it.
    starts: Vec<(usize, bool)>,
    /// For each frame, the probability that it names a Latin letter, any ASCII character, and anything.
    named: Vec<[f32; 3]>,
}

/// What the line network makes of a run of pieces.
pub struct Glimpse {
    pub naming: Naming,
    /// How surely it stands in a Latin word, and in any Western writing, numbers included.
    pub latin: f32,
    pub western: f32,
}

impl Framed {
    /// Reads whole strokes in reading order. A scribble is not read.
    pub fn of(
        strokes: &[Trace],
        (network, asks_for_a_number): (&LineNetwork, bool),
        cache: &mut Cache,
    ) -> Option<Self> {
        let Frames { features, places } = Frames::of(
            &Vec::from_iter(strokes.iter().map(|it| &it.points[..])),
            asks_for_a_number,
        )?;
        let scores = cache.frame_scores(network, &features).to_vec();
        let named = |frame: &Arc<FrameScores>| {
            let sum = |kind: usize| {
                frame
                    .classes
                    .iter()
                    .filter(|it| network.is_western(it.0)[kind])
                    .map(|it| it.1)
                    .sum()
            };
            [sum(0), sum(1), 1.0 - frame.blank]
        };
        Some(Self {
            named: scores.iter().map(named).collect(),
            scores,
            places,
            starts: Vec::new(),
        })
    }

    /// Takes the links that geometry has found in the next stroke, and adds the network's own if it
    /// `may_split` the stroke.
    pub fn complete(&mut self, stroke: usize, links: &mut Vec<Link>, may_split: bool) {
        let frames =
            [stroke, stroke + 1].map(|it| self.places.partition_point(|place| place.stroke < it));
        // No cut lies between the pen's landing and the first frame on paper.
        let inner = frames[0] + 2..frames[1];
        let odds = |at: usize| self.scores[at].cut;
        let mut found: Vec<(Link, usize, bool)> = Vec::new();
        for &link in links.iter() {
            let past = |point: usize| {
                inner.start + self.places[inner.clone()].partition_point(|it| it.point <= point)
            };
            let near = inner.start.max(past(link.0) - 1)..inner.end.min(past(link.1) + 1);
            let best = near.max_by(|&a, &b| odds(a).total_cmp(&odds(b)));
            found.push((link, best.unwrap_or(frames[1]), false));
        }
        for at in inner.clone().filter(|_| may_split) {
            let is_peak = odds(at) > LEAST_PEAK
                && (at == inner.start || odds(at) > odds(at - 1))
                && (at + 1 == inner.end || odds(at) >= odds(at + 1));
            let point = self.places[at].point;
            let is_new =
                |it: &(Link, usize, bool)| it.1 != at && !(it.0 .0..=it.0 .1).contains(&point);
            if is_peak && point > 0 && found.iter().all(is_new) {
                found.push(((point, point), at, true));
            }
        }
        found.sort_unstable();
        self.starts.push((frames[0], false));
        for &(_, frame, is_own) in &found {
            self.starts
                .push((frame.max(self.starts[self.starts.len() - 1].0), is_own));
        }
        *links = found.iter().map(|it| it.0).collect();
    }

    fn frames(&self, pieces: &Range<usize>) -> Range<usize> {
        let start = |piece: usize| self.starts.get(piece).map_or(self.scores.len(), |it| it.0);
        start(pieces.start)..start(pieces.end)
    }

    /// The log odds of a cut before a piece for a path that cuts there, and for one that does not,
    /// given those that the gap's geometry alone has. The network may add a cut, and rules out no join.
    pub fn cut_before(&self, piece: usize, by_geometry: f32) -> [f32; 2] {
        /// What a join pays at most where only the network would cut.
        const OWN_CUT: f32 = 1.0;
        /// How much of that it may take off within Western writing, where geometry knows less.
        const DEEPEST_DOUBT: f32 = 7.0;
        let (frame, is_own) = self.starts[piece];
        let own = self.scores.get(frame).map_or(f32::MIN, |it| it.cut);
        if is_own {
            return [own, own.min(OWN_CUT)];
        }
        let spared = DEEPEST_DOUBT * self.scripts_around(frame..frame)[1];
        [
            by_geometry.max(own),
            by_geometry.min(own.max(by_geometry - spared)),
        ]
    }

    /// How surely these frames and their neighbours are Latin letters, and any Western writing.
    fn scripts_around(&self, frames: Range<usize>) -> [f32; 2] {
        /// About one letter.
        const REACH: usize = 9;
        /// One letter alone is no word.
        const DOUBT: f32 = 0.6;
        let near = frames.start.saturating_sub(REACH)..self.named.len().min(frames.end + REACH);
        let [latin, western, all] = [0, 1, 2].map(|at| {
            self.named[near.clone()]
                .iter()
                .map(|it| it[at])
                .sum::<f32>()
        });
        [latin, western].map(|it| it / (all + DOUBT))
    }

    pub fn embedding(&self, pieces: &Range<usize>) -> Embedding {
        embedding(&self.scores[self.frames(pieces)])
    }

    pub fn glimpse(&self, pieces: &Range<usize>) -> Glimpse {
        let frames = self.frames(pieces);
        let [latin, western] = self.scripts_around(frames.clone());
        Glimpse {
            naming: Naming::of(&self.scores[frames]),
            latin,
            western,
        }
    }
}
