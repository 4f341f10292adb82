//! The transducer from keys to entries, laid out with one transition for each character.

use super::{EntryId, Symbol};
use crate::sorted::Sorted;
use std::collections::BinaryHeap;

/// Entries for each stored minimum, which lets `completions` pass over a whole block at once.
const BLOCK: usize = 64;

/// A prefix that has been read. States are shared between keys with the same ending, so the
/// output so far is needed to tell prefixes apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cursor {
    state: u32,
    /// The first entry that begins with the prefix.
    output: EntryId,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct State {
    /// Bit n is set when a key ends n characters further on.
    pub remaining: u64,
    pub first_edge: u32,
    pub edge_count: u32,
    /// How many keys end here or further on.
    pub keys: u32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub symbol: Symbol,
    pub target: u32,
    /// How many of its state's keys sort before this edge's.
    pub output: u32,
}

/// How likely an entry is, then its length in the low byte: smaller is offered first.
pub(super) type Standing = u32;

pub(crate) struct Automaton {
    /// Never empty; the root is last.
    states: Vec<State>,
    edges: Vec<Edge>,
    standings: Vec<Standing>,
    block_minima: Vec<Standing>,
    /// Every prefix of two characters, sorted by the second. The root has too many edges to try each.
    by_second: Vec<(Symbol, Cursor)>,
}

impl Automaton {
    /// `rarity` orders the entries, the likeliest smallest, and must fit in 24 bits.
    pub(super) fn new(
        states: Vec<State>,
        edges: Vec<Edge>,
        rarity: impl Fn(EntryId) -> u32,
    ) -> Self {
        let mut automaton = Self {
            states,
            edges,
            standings: Vec::new(),
            block_minima: Vec::new(),
            by_second: Vec::new(),
        };
        let mut by_second = Vec::new();
        automaton.for_each_next(automaton.root(), |_, first| {
            automaton.for_each_next(first, |symbol, second| by_second.push((symbol, second)));
        });
        by_second.order_by_key(|prefix| prefix.0);
        automaton.by_second = by_second;
        let mut standings = Vec::with_capacity(automaton.len());
        automaton.for_each_key(|id, key| standings.push((rarity(id) << 8) | key.len() as u32));
        automaton.block_minima = standings
            .chunks(BLOCK)
            .filter_map(|block| block.iter().copied().min())
            .collect();
        automaton.standings = standings;
        automaton
    }

    pub(crate) fn len(&self) -> usize {
        self.state(self.root()).keys as usize
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn root(&self) -> Cursor {
        Cursor {
            state: self.states.len() as u32 - 1,
            output: 0,
        }
    }

    #[inline]
    pub(crate) fn step(&self, cursor: Cursor, symbol: Symbol) -> Option<Cursor> {
        let edges = self.edges(cursor);
        let at = edges.binary_search_by_key(&symbol, |edge| edge.symbol);
        at.ok().map(|at| follow(cursor, &edges[at]))
    }

    /// Visits every character that may follow, by ascending symbol.
    #[inline]
    pub(crate) fn for_each_next(&self, cursor: Cursor, mut visit: impl FnMut(Symbol, Cursor)) {
        for edge in self.edges(cursor) {
            visit(edge.symbol, follow(cursor, edge));
        }
    }

    /// Visits every way to pass any one character and then `symbol`.
    #[inline]
    pub(crate) fn for_each_second(
        &self,
        cursor: Cursor,
        symbol: Symbol,
        mut visit: impl FnMut(Cursor),
    ) {
        if cursor == self.root() {
            let first = self.by_second.partition_point(|prefix| prefix.0 < symbol);
            let prefixes = self.by_second[first..].iter();
            (prefixes.take_while(|prefix| prefix.0 == symbol)).for_each(|prefix| visit(prefix.1));
        } else {
            self.for_each_next(cursor, |_, passed| {
                self.step(passed, symbol).into_iter().for_each(&mut visit)
            });
        }
    }

    /// Bit n is set exactly when some key ends n characters further on.
    #[inline]
    pub(crate) fn remaining(&self, cursor: Cursor) -> u64 {
        self.state(cursor).remaining
    }

    #[inline]
    pub(crate) fn entry_at(&self, cursor: Cursor) -> Option<EntryId> {
        (self.remaining(cursor) & 1 == 1).then_some(cursor.output)
    }

    /// The entries that begin with the prefix.
    #[inline]
    pub(crate) fn entries_under(&self, cursor: Cursor) -> std::ops::Range<EntryId> {
        cursor.output..cursor.output + self.state(cursor).keys
    }

    /// The likeliest longer entries that begin with the prefix, each with the characters it has left.
    pub(crate) fn completions(&self, cursor: Cursor, limit: usize) -> Vec<(EntryId, usize)> {
        let mut id = cursor.output as usize + usize::from(self.entry_at(cursor).is_some());
        let end = (cursor.output + self.state(cursor).keys) as usize;
        if limit == 0 || id == end {
            return Vec::new();
        }
        let mut best = BinaryHeap::new();
        let mut bar = Standing::MAX;
        while id < end {
            if self.block_minima[id / BLOCK] >= bar {
                id = (id / BLOCK + 1) * BLOCK;
                continue;
            }
            if self.standings[id] < bar {
                if best.len() == limit {
                    best.pop();
                }
                best.push((self.standings[id], id as EntryId));
                if best.len() == limit {
                    bar = best.peek().map_or(bar, |worst| worst.0);
                }
            }
            id += 1;
        }
        let read = self.key_length(cursor.output) - self.descend(cursor, cursor.output).count();
        let best = best.into_sorted_vec().into_iter();
        best.map(|(_, id)| (id, self.key_length(id) - read))
            .collect()
    }

    pub(super) fn standing(&self, id: EntryId) -> Standing {
        self.standings[id as usize]
    }

    pub(crate) fn key(&self, id: EntryId) -> impl Iterator<Item = Symbol> + '_ {
        self.descend(self.root(), id)
    }

    /// Visits the keys in the order of their entries.
    pub(super) fn for_each_key(&self, mut visit: impl FnMut(EntryId, &[Symbol])) {
        self.walk(self.root(), &mut Vec::new(), &mut visit);
    }

    fn walk(
        &self,
        cursor: Cursor,
        key: &mut Vec<Symbol>,
        visit: &mut impl FnMut(EntryId, &[Symbol]),
    ) {
        if let Some(id) = self.entry_at(cursor) {
            visit(id, key);
        }
        for edge in self.edges(cursor) {
            key.push(edge.symbol);
            self.walk(follow(cursor, edge), key, visit);
            key.pop();
        }
    }

    /// The symbols that lead from a cursor to one of the entries under it.
    fn descend(&self, mut cursor: Cursor, id: EntryId) -> impl Iterator<Item = Symbol> + '_ {
        std::iter::from_fn(move || {
            let edges = self.edges(cursor);
            let after = edges.partition_point(|edge| cursor.output + edge.output <= id);
            let edge = edges[..after].last()?;
            cursor = follow(cursor, edge);
            Some(edge.symbol)
        })
    }

    fn key_length(&self, id: EntryId) -> usize {
        (self.standing(id) & 0xFF) as usize
    }

    #[inline]
    fn state(&self, cursor: Cursor) -> &State {
        &self.states[cursor.state as usize]
    }

    #[inline]
    fn edges(&self, cursor: Cursor) -> &[Edge] {
        let state = self.state(cursor);
        &self.edges[state.first_edge as usize..][..state.edge_count as usize]
    }
}

#[inline]
fn follow(cursor: Cursor, edge: &Edge) -> Cursor {
    Cursor {
        state: edge.target,
        output: cursor.output + edge.output,
    }
}
