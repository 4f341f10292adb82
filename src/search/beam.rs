//! Which paths survive at a node.

use super::Reading;
use crate::fingerprint::Fingerprint;
use crate::sorted::keep_best;

#[derive(Debug, Clone, Copy)]
pub struct Beam {
    pub width: usize,
    /// How many more are kept after ink that the classifier can make nothing of.
    pub spare: usize,
    /// How far below the track's best a path may lie.
    pub margin: f32,
    /// How many may share a grammar state. They have the same future, so only rival texts need more than one.
    pub per_state: usize,
    /// How far below the best of the tracks before it a path may lie.
    pub lag: f32,
}

impl Beam {
    pub const fn new(width: usize, margin: f32, per_state: usize) -> Self {
        Self {
            width,
            spare: 0,
            margin,
            per_state,
            lag: f32::INFINITY,
        }
    }

    /// The same, for a track that matters only while those before it do not do much better.
    pub const fn lagging(self, lag: f32) -> Self {
        Self { lag, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hypothesis<State> {
    pub score: f32,
    pub state: State,
    pub track: u8,
    pub text: Fingerprint,
    pub last: Option<Reading>,
    /// Index among the survivors of the hypothesis before `last`.
    pub parent: usize,
}

/// The hypotheses of one track that have reached one node.
pub(super) struct Bucket<'a, State> {
    pub waiting: &'a mut Vec<Hypothesis<State>>,
    pub beam: Beam,
    /// Nothing below this can survive.
    pub floor: f32,
}

impl<State: Copy + PartialEq> Bucket<'_, State> {
    #[inline]
    pub fn offer(&mut self, hypothesis: Hypothesis<State>) {
        if hypothesis.score > self.floor {
            if hypothesis.score - self.beam.margin > self.floor {
                self.floor = hypothesis.score - self.beam.margin;
            }
            self.waiting.push(hypothesis);
            if self.waiting.len() >= self.beam.width.saturating_mul(3) {
                self.prune();
            }
        }
    }

    /// Leaves the survivors, best first.
    pub fn prune(&mut self) {
        let (floor, beam) = (self.floor, self.beam);
        self.waiting.retain(|hypothesis| hypothesis.score >= floor);
        keep_best(self.waiting, usize::MAX, |it| it.score);
        let mut kept = 0;
        for index in 0..self.waiting.len() {
            let next = self.waiting[index];
            let peers = self.waiting[..kept]
                .iter()
                .filter(|it| it.state == next.state);
            let outdone = peers.enumerate().any(|(rank, other)| {
                rank + 1 >= beam.per_state || (other.text, other.last) == (next.text, next.last)
            });
            if !outdone {
                self.waiting[kept] = next;
                kept += 1;
                if kept == beam.width {
                    self.floor = next.score;
                    break;
                }
            }
        }
        self.waiting.truncate(kept);
    }
}
