//! The keys of one part, stored as an `fst` set over recoded characters.
//!
//! The set holds no outputs: an entry's number is the rank of its key, and loading derives the
//! outputs from the number of keys under each state.

use super::columns::little_endian;
use crate::lexicon::automaton::{Edge, State};
use crate::lexicon::{Symbol, MAX_ENTRY_CHARS};
use fst::raw::{Builder, Fst, Node};

/// Symbols below this take one byte, and the rest two.
const SHORT_SYMBOLS: Symbol = 192;
pub(super) const MAX_SYMBOLS: usize = (SHORT_SYMBOLS + (256 - SHORT_SYMBOLS) * 256) as usize;

const FST_VERSION: u64 = 3;
const FST_HEADER: usize = 16;
const FST_FOOTER: usize = 20;
/// A node with more transitions than this carries a 256-byte index of them.
const FST_INDEX_THRESHOLD: usize = 32;

/// The bytes sort as the symbols do.
pub(super) fn encode(symbols: impl Iterator<Item = Symbol>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for symbol in symbols {
        match symbol.checked_sub(SHORT_SYMBOLS) {
            None => bytes.push(symbol as u8),
            Some(long) => bytes.extend([(SHORT_SYMBOLS + (long >> 8)) as u8, long as u8]),
        }
    }
    bytes
}

/// The keys must be sorted. No keys give no bytes.
pub(super) fn pack<'a>(keys: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut keys = keys.peekable();
    if keys.peek().is_none() {
        return Vec::new();
    }
    let mut builder = Builder::memory();
    let added = keys.try_for_each(|key| builder.add(key));
    let bytes = added.and_then(|()| builder.into_inner()).ok();
    bytes.expect("the keys are sorted, and writing to memory cannot fail")
}

/// Gives the states, the root last, and their edges; or nothing if the set is malformed or does
/// not hold `key_count` keys.
pub(super) fn unpack(
    bytes: &[u8],
    key_count: usize,
    symbol_count: usize,
) -> Option<(Vec<State>, Vec<Edge>)> {
    if key_count == 0 {
        return bytes
            .is_empty()
            .then(|| (vec![State::default()], Vec::new()));
    }
    let root = root_address(bytes, key_count)?;
    let fst = Fst::new(bytes).ok()?;
    let mut unpacker = Unpacker {
        fst: &fst,
        key_count,
        symbol_count,
        state_at: vec![None; bytes.len()],
        states: Vec::new(),
        edges: Vec::new(),
        pending: Vec::new(),
    };
    unpacker.visit(root, 0)?;
    let (mut states, mut edges) = (unpacker.states, unpacker.edges);
    states.shrink_to_fit();
    edges.shrink_to_fit();
    let root = *states.last()?;
    (root.keys as usize == key_count && root.remaining & 1 == 0).then_some((states, edges))
}

/// `Fst::new` trusts the footer, and panics on a 32-bit target if its numbers are large.
fn root_address(bytes: &[u8], key_count: usize) -> Option<usize> {
    let root = bytes.len().checked_sub(FST_FOOTER + 1)?;
    let number = |at: usize| little_endian(&bytes[at..at + 8]);
    let is_sound = root >= FST_HEADER
        && number(0) == FST_VERSION
        && number(root + 1) == key_count as u64
        && number(root + 9) == root as u64;
    is_sound.then_some(root)
}

/// `fst` trusts its bytes, so this checks that a node lies within them and points only backward.
fn check_node(bytes: &[u8], address: usize) -> Option<()> {
    // Address 0 stands for the final state that has no transitions.
    if address == 0 {
        return Some(());
    }
    // A node is written back to front and addressed by its last byte.
    let mut rest = bytes.get(FST_HEADER..=address)?;
    let mut take = |length: usize| {
        let (before, taken) = rest.split_at(rest.len().checked_sub(length)?);
        rest = before;
        Some(taken)
    };
    let head = take(1)?[0];
    // The low bits are a common input, or else the number of transitions; 0 moves that to a byte.
    let inline = usize::from(head & 0x3F);
    let moved = take(usize::from(inline == 0))?;
    let (transitions, inputs) = match (head >> 6, moved) {
        (0b11, _) => return Some(()),
        (0b10, _) => (1, 0),
        (_, [1]) => (256, 256),
        (_, &[count]) => (usize::from(count), usize::from(count)),
        _ => (inline, inline),
    };
    // The low half is the width of outputs, which a set does not have.
    let sizes = take(1)?[0];
    let width = usize::from(sizes >> 4);
    if sizes & 0x0F != 0 || !(1..=4).contains(&width) || transitions == 0 {
        return None;
    }
    take(inputs + if inputs > FST_INDEX_THRESHOLD { 256 } else { 0 })?;
    let mut distances = take(transitions * width)?.chunks(width).map(little_endian);
    distances
        .all(|back| back <= rest.len() as u64)
        .then_some(())
}

struct Unpacker<'a> {
    fst: &'a Fst<&'a [u8]>,
    key_count: usize,
    symbol_count: usize,
    /// For each address that has been unpacked, its state counted from 1.
    state_at: Vec<Option<std::num::NonZeroU32>>,
    states: Vec<State>,
    edges: Vec<Edge>,
    /// The edges of the states that are being visited.
    pending: Vec<Edge>,
}

impl<'a> Unpacker<'a> {
    fn node(&self, address: usize) -> Option<Node<'a>> {
        check_node(self.fst.as_bytes(), address)?;
        Some(self.fst.node(address))
    }

    fn visit(&mut self, address: usize, depth: usize) -> Option<u32> {
        if let Some(known) = *self.state_at.get(address)? {
            return Some(known.get() - 1);
        }
        if depth > MAX_ENTRY_CHARS {
            return None;
        }
        let node = self.node(address)?;
        let mut state = State {
            remaining: u64::from(node.is_final()),
            keys: u32::from(node.is_final()),
            ..State::default()
        };
        for first in node.transitions() {
            let Some(page) = Symbol::from(first.inp).checked_sub(SHORT_SYMBOLS) else {
                self.add_edge(&mut state, first.inp.into(), first.addr, depth)?;
                continue;
            };
            let middle = self.node(first.addr).filter(|node| !node.is_final())?;
            for second in middle.transitions() {
                let symbol = SHORT_SYMBOLS + (page << 8) + Symbol::from(second.inp);
                self.add_edge(&mut state, symbol, second.addr, depth)?;
            }
        }
        state.first_edge = self.edges.len() as u32;
        let own = self.pending.len() - state.edge_count as usize;
        self.edges.extend(self.pending.drain(own..));
        self.states.push(state);
        self.state_at[address] = std::num::NonZeroU32::new(self.states.len() as u32);
        Some(self.states.len() as u32 - 1)
    }

    fn add_edge(
        &mut self,
        state: &mut State,
        symbol: Symbol,
        address: usize,
        depth: usize,
    ) -> Option<()> {
        let ascends = state.edge_count == 0 || self.pending.last()?.symbol < symbol;
        let target = self.visit(address, depth + 1)?;
        let next = self.states[target as usize];
        self.pending.push(Edge {
            symbol,
            target,
            output: state.keys,
        });
        state.edge_count += 1;
        state.keys += next.keys;
        state.remaining |= next.remaining << 1;
        let is_sound = ascends
            && (symbol as usize) < self.symbol_count
            && next.remaining >> MAX_ENTRY_CHARS == 0
            && state.keys as usize <= self.key_count
            // Each edge leads to a new state or adds a key, which bounds the work.
            && self.edges.len() <= self.states.len() + self.key_count;
        is_sound.then_some(())
    }
}
