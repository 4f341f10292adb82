//! How often one thing follows another, as stored and as smoothed probabilities.

use serde::{Deserialize, Serialize};

/// What came first, and what followed it.
pub type Pair = (u32, u32);

/// Pairs in ascending order, as differences, which compress well.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Counts {
    first_steps: Vec<u32>,
    /// From the last pair's second within a run of one first, and otherwise from zero.
    second_steps: Vec<u32>,
    counts: Vec<u32>,
}

impl Counts {
    /// Each pair must come once.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of(pairs: impl IntoIterator<Item = (Pair, u32)>) -> Self {
        let mut pairs: Vec<_> = pairs.into_iter().collect();
        pairs.sort_unstable();
        let (mut counts, mut last) = (Self::default(), (0, 0));
        for ((first, second), count) in pairs {
            counts.first_steps.push(first - last.0);
            let from = if first == last.0 { last.1 } else { 0 };
            counts.second_steps.push(second - from);
            counts.counts.push(count);
            last = (first, second);
        }
        counts
    }

    pub(crate) fn len(&self) -> usize {
        self.counts.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Pair, u32)> + Clone + '_ {
        let steps = self.first_steps.iter().zip(&self.second_steps);
        let pairs = steps.scan((0u32, 0u32), |last, (&first, &second)| {
            let from = if first == 0 { last.1 } else { 0 };
            *last = (last.0.saturating_add(first), from.saturating_add(second));
            Some(*last)
        });
        pairs.zip(self.counts.iter().copied())
    }

    /// Whether every pair was seen, and is of things below `limit`.
    pub(crate) fn fits(&self, limit: usize) -> bool {
        let fits = |((first, second), count): (Pair, u32)| {
            count > 0 && (first.max(second) as usize) < limit
        };
        [self.first_steps.len(), self.second_steps.len()] == [self.len(); 2]
            && self.iter().all(fits)
    }
}

/// Taken from every count, for the pairs that were not seen.
const DISCOUNT: f32 = 0.75;

/// A bigram with absolute discounting, over a coarser estimate that the caller gives.
pub struct Bigram {
    /// For each first and one more, where its seconds begin, and the share that it leaves to the
    /// coarser estimate.
    rows: Vec<(u32, f32)>,
    seconds: Vec<u32>,
    shares: Vec<f32>,
}

impl Bigram {
    /// `doubt` is as many more sightings of each first, all left to the coarser estimate.
    pub fn new(counts: &Counts, firsts: usize, doubt: f32) -> Self {
        let mut totals = vec![(0u32, doubt); firsts + 1];
        for ((first, _), count) in counts.iter() {
            let total = &mut totals[first as usize];
            *total = (total.0 + 1, total.1 + count as f32);
        }
        let share =
            |((first, _), count): (Pair, u32)| (count as f32 - DISCOUNT) / totals[first as usize].1;
        let shares = counts.iter().map(share).collect();
        let mut start = 0;
        for row in &mut totals {
            let (kinds, total) = *row;
            *row = (start, (doubt + DISCOUNT * kinds as f32) / total);
            start += kinds;
        }
        Self {
            rows: totals,
            seconds: counts.iter().map(|(pair, _)| pair.1).collect(),
            shares,
        }
    }

    #[inline]
    pub fn probability(&self, (first, second): Pair, coarser: f32) -> f32 {
        let ((start, left), (end, _)) = (self.rows[first as usize], self.rows[first as usize + 1]);
        let found = self.seconds[start as usize..end as usize].binary_search(&second);
        found.map_or(0.0, |at| self.shares[start as usize + at]) + left * coarser
    }
}
