//! Scores kept between recognitions, so that a new stroke costs only the candidates it touches.

use super::{Network, Scores, Scratch};
use crate::geometry::Vec2;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Besides the candidates of the present ink, this many earlier ones stay, for undo and erase.
const SPARE: usize = 256;

/// A hash of everything that a candidate's scores depend on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    #[inline]
    pub fn with(self, value: u64) -> Self {
        let mixed = (self.0 ^ value)
            .wrapping_add(1)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        Self(mixed ^ (mixed >> 29))
    }

    pub fn value(self) -> u64 {
        self.0
    }
}

#[derive(Default)]
pub struct Cache {
    /// With the round in which each was last used.
    scores: BTreeMap<Fingerprint, (Arc<Scores>, u64)>,
    round: u64,
    scratch: Scratch,
    /// How often the network has run.
    pub classified: usize,
}

impl Cache {
    pub fn scores(
        &mut self,
        key: Fingerprint,
        network: &Network,
        strokes: impl FnOnce() -> Vec<Vec<Vec2>>,
    ) -> Arc<Scores> {
        let (scores, used) = self.scores.entry(key).or_insert_with(|| {
            self.classified += 1;
            (
                Arc::new(Scores::of(&strokes(), network, &mut self.scratch)),
                0,
            )
        });
        *used = self.round;
        Arc::clone(scores)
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
    }
}
