//! Scores kept between recognitions, so that a new stroke costs only the candidates it touches.

use super::frames::Frame;
use super::line::{FrameScores, LastLine, LineNetwork};
use super::{Classifier, Order, Scores, Scratch};
use crate::fingerprint::Fingerprint;
use crate::geometry::Vec2;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Besides the candidates of the present ink, this many earlier ones stay, for undo and erase.
const SPARE: usize = 256;

#[derive(Default)]
pub struct Cache {
    /// With the round in which each was last used.
    scores: BTreeMap<Fingerprint, (Arc<Scores>, u64)>,
    round: u64,
    scratch: Scratch,
    last_line: LastLine,
    /// How often the classifier has run.
    pub classified: usize,
}

impl Cache {
    pub fn scores(
        &mut self,
        key: Fingerprint,
        classifier: &dyn Classifier,
        order: Order,
        strokes: impl FnOnce() -> Vec<Vec<Vec2>>,
    ) -> Arc<Scores> {
        let (scores, used) = self
            .scores
            .entry(key.with(order as u64))
            .or_insert_with(|| {
                self.classified += 1;
                (
                    Arc::new(classifier.classify(&strokes(), order, &mut self.scratch)),
                    0,
                )
            });
        *used = self.round;
        Arc::clone(scores)
    }

    pub fn frame_scores(&mut self, network: &LineNetwork, frames: &[Frame]) -> &[Arc<FrameScores>] {
        network.read(frames, &mut self.last_line, &mut self.scratch)
    }

    /// Ends a recognition, and forgets the oldest of what it did not use.
    pub fn end_round(&mut self) {
        let rounds = self.scores.values().map(|entry| entry.1);
        let mut unused: Vec<u64> = rounds.filter(|&round| round < self.round).collect();
        if unused.len() > SPARE {
            let (_, &mut newest_dropped, _) = unused.select_nth_unstable_by(SPARE, |a, b| b.cmp(a));
            self.scores.retain(|_, entry| entry.1 > newest_dropped);
        }
        self.round += 1;
    }

    pub fn clear(&mut self) {
        self.scores.clear();
        self.last_line = LastLine::default();
    }
}
