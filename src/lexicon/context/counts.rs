//! How often each name occurs in some texts, and the probabilities that follow.

use crate::lexicon::EntryId;
use serde::{Deserialize, Serialize};

/// Taken from each count and shared among all names, so that none is ruled out.
const DISCOUNT: f32 = 0.8;

#[derive(Default, Serialize, Deserialize)]
pub struct Counts {
    /// Ascending by entry.
    pub seen: Vec<(EntryId, u32)>,
    pub total: u64,
}

impl Counts {
    pub fn is_valid(&self, names: usize) -> bool {
        let counts = || self.seen.iter().map(|seen| u64::from(seen.1));
        super::are_names(self.seen.iter().map(|seen| seen.0), names)
            && counts().min() > Some(0)
            && counts().sum::<u64>() == self.total
    }

    /// By absolute discounting. `otherwise` is the name's probability in wider texts.
    pub fn probability(&self, id: EntryId, otherwise: f32) -> f32 {
        let found = self.seen.binary_search_by_key(&id, |seen| seen.0);
        let own = found.map_or(0.0, |at| self.seen[at].1 as f32 - DISCOUNT);
        (own + DISCOUNT * self.seen.len() as f32 * otherwise) / self.total as f32
    }
}
