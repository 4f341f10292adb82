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
    /// For each 32 firsts, a bit for each that was seen, and how many earlier ones were. Few are.
    seen: Vec<(u32, u32)>,
    /// For each of those and one more, where its seconds begin, and the share that it leaves to the
    /// coarser estimate.
    rows: Vec<(u32, f32)>,
    seconds: Vec<u32>,
    shares: Vec<f32>,
}

impl Bigram {
    /// `doubt` is as many more sightings of each first, all left to the coarser estimate.
    pub fn new(counts: &Counts, firsts: usize, doubt: f32) -> Self {
        let (mut seen, mut rows) = (vec![(0, 0); firsts.div_ceil(32)], Vec::new());
        let (mut seconds, mut shares) = (
            Vec::with_capacity(counts.len()),
            Vec::with_capacity(counts.len()),
        );
        let mut pairs = counts.iter().peekable();
        while let Some(&((first, _), _)) = pairs.peek() {
            let (start, (bits, earlier)) = (seconds.len(), &mut seen[first as usize / 32]);
            *earlier = if *bits == 0 {
                rows.len() as u32
            } else {
                *earlier
            };
            *bits |= 1 << (first % 32);
            while let Some(((_, second), count)) = pairs.next_if(|it| it.0 .0 == first) {
                seconds.push(second);
                shares.push(count as f32);
            }
            let total = doubt + shares[start..].iter().sum::<f32>();
            shares[start..]
                .iter_mut()
                .for_each(|count| *count = (*count - DISCOUNT) / total);
            rows.push((
                start as u32,
                (doubt + DISCOUNT * (seconds.len() - start) as f32) / total,
            ));
        }
        rows.push((seconds.len() as u32, 1.0));
        Self {
            seen,
            rows,
            seconds,
            shares,
        }
    }

    #[inline]
    pub fn has_seen(&self, first: u32) -> bool {
        self.seen[first as usize / 32].0 & 1 << (first % 32) != 0
    }

    #[inline]
    pub fn probability(&self, (first, second): Pair, coarser: f32) -> f32 {
        let ((bits, earlier), own): ((u32, u32), u32) =
            (self.seen[first as usize / 32], 1 << (first % 32));
        if bits & own == 0 {
            return coarser;
        }
        let row = (earlier + (bits & (own - 1)).count_ones()) as usize;
        let ((start, left), (end, _)) = (self.rows[row], self.rows[row + 1]);
        let found = self.seconds[start as usize..end as usize].binary_search(&second);
        found.map_or(0.0, |at| self.shares[start as usize + at]) + left * coarser
    }
}
