//! Sorting that is compiled once. The standard sort adds about 7 kB to the download for each closure
//! that it is given, so only the longest lists use it directly.

use std::cmp::Ordering;

/// Up to this length, sorting in place is quicker than sorting indices.
const SHORT: usize = 16;

/// Both are stable.
pub trait Sorted<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sorted<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let mut order = indices(self.len(), &|a, b| compare(&self[a], &self[b]));
            return permute(&mut order, &mut |a, b| self.swap(a, b));
        }
        by_insertion(self, compare);
    }
}

fn by_insertion<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for end in 1..items.len() {
        let mut at = end;
        while at > 0 && compare(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

/// Leaves the `count` best items, best first.
pub fn keep_best<T>(items: &mut Vec<T>, count: usize, score: impl Fn(&T) -> f32) {
    if items.len() > SHORT {
        let mut order = best_first(items.iter().map(score).zip(0..).collect(), count);
        permute(&mut order, &mut |a, b| items.swap(a, b));
    } else {
        by_insertion(items, |a, b| score(b).total_cmp(&score(a)));
    }
    items.truncate(count);
}

#[inline(never)]
fn indices(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..length);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Only the first `count` are in order.
#[inline(never)]
fn best_first(mut scored: Vec<(f32, usize)>, count: usize) -> Vec<usize> {
    let order = |a: &(f32, usize), b: &(f32, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
    let kept = count.min(scored.len());
    if kept < scored.len() {
        scored.select_nth_unstable_by(kept, order);
    }
    scored[..kept].sort_unstable_by(order);
    scored.into_iter().map(|it| it.1).collect()
}

/// Brings the item at `order[n]` to place n.
#[inline(never)]
fn permute(order: &mut [usize], swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut at = start;
        while order[at] != start && order[at] != at {
            let from = std::mem::replace(&mut order[at], at);
            swap(at, from);
            at = from;
        }
        order[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(6);
        for length in (0..60).chain([500]) {
            let items = Vec::from_iter((0..length).map(|at| (random.u8(..20), at)));
            let (mut ours, mut best, mut expected) = (items.clone(), items.clone(), items);
            ours.order_by_key(|it| it.0);
            expected.sort_by_key(|it| it.0);
            assert_eq!(ours, expected);
            keep_best(&mut best, 7, |it| -f32::from(it.0));
            assert_eq!(best, expected[..length.min(7)]);
        }
    }
}
