//! How often a writer picks each entry. Names share counters by a hash, so that none is stored.

use super::mean::Change;
use crate::fingerprint::Fingerprint;
use serde::{Deserialize, Serialize};

const COUNTERS: usize = 4_096;
/// When there are this many picks, all counts are halved, so that old habits fade.
const MEMORY: usize = 4_000;
/// The most that picks may add to a name's log prior. One clear character is worth many times that.
const MOST_FAVOUR: f32 = 2.0;
const FAVOUR_PER_NAT: f32 = 0.8;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Picks(Vec<u8>);

impl Default for Picks {
    fn default() -> Self {
        Self(vec![0; COUNTERS])
    }
}

fn counter(name: impl Iterator<Item = char>) -> usize {
    let hash = name.fold(Fingerprint::default(), |hash, it| hash.with(it.into()));
    (hash.value() % COUNTERS as u64) as usize
}

impl Picks {
    pub(super) fn apply(&mut self, name: impl Iterator<Item = char>, change: Change) {
        let count = &mut self.0[counter(name)];
        *count = match change {
            Change::Add => count.saturating_add(1),
            Change::Remove => count.saturating_sub(1),
        };
        if self.total() > MEMORY {
            self.0.iter_mut().for_each(|count| *count /= 2);
        }
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|&count| usize::from(count)).sum()
    }

    /// What a folded name's log prior gains. One pick may be a mistake, and gains nothing.
    pub fn favour(&self, name: impl Iterator<Item = char>) -> f32 {
        (FAVOUR_PER_NAT * f32::from(self.0[counter(name)].max(1)).ln()).min(MOST_FAVOUR)
    }

    pub(super) fn is_sound(&self) -> bool {
        self.0.len() == COUNTERS
    }
}
