//! The names of a lexicon by their parts, each part weighted by how much it tells.

use super::parts::{self, Piece};
use super::sounds::Sounds;
use super::spelling::plain;
use crate::lexicon::row::ICD10;
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::sorted::Sorted;
use std::sync::OnceLock;

/// A short list tells little of what is rare, so it counts as part of one this long.
const SHORTEST_LIST: usize = 1000;

/// The first three characters of an ICD-10 code.
pub(super) type Category = [u8; 3];

pub(super) struct Index {
    /// Sorted, each with its weight and the end of its names in `names`.
    pieces: Vec<(Piece, f32, u32)>,
    names: Vec<EntryId>,
    /// For each name, the weight of all its parts.
    weights: Vec<f32>,
    /// Of a part that no name has.
    unknown_rarity: f32,
    pub sounds: OnceLock<Sounds>,
}

pub(super) fn category(lexicon: &Lexicon, id: EntryId) -> Option<Category> {
    let mut codes = lexicon.table.codes_of(lexicon.row(Part::Name, id));
    codes
        .find(|code| code.0 == ICD10)?
        .1
        .as_bytes()
        .first_chunk()
        .copied()
}

/// A name's key or, where that may have joined two numbers, the list's own spelling.
pub(super) fn spelled(lexicon: &Lexicon, id: EntryId) -> String {
    let key = lexicon.key(Part::Name, id);
    match (key.as_bytes().windows(2)).any(|it| it.iter().all(u8::is_ascii_digit)) {
        true => lexicon.entry(Part::Name, id).text,
        false => key,
    }
}

impl Index {
    /// Built when it is first needed, and kept with the lexicon.
    pub fn of(lexicon: &Lexicon) -> &Self {
        let built = lexicon
            .coding_index
            .get_or_init(|| Box::new(Self::new(lexicon)));
        built.downcast_ref().expect("nothing else is kept there")
    }

    fn new(lexicon: &Lexicon) -> Self {
        let mut pairs = Vec::new();
        let in_use = |&id: &EntryId| !lexicon.table.has_ended(lexicon.row(Part::Name, id));
        for id in (0..lexicon.len() as EntryId).filter(in_use) {
            let parts = parts::of(&plain(&spelled(lexicon, id)));
            pairs.extend(parts.into_iter().map(|part| (part, id)));
        }
        pairs.sort_unstable();
        let categories =
            Vec::from_iter((0..lexicon.len() as EntryId).map(|id| category(lexicon, id)));
        let total = lexicon.len().max(SHORTEST_LIST) as f32;
        let mut index = Self {
            pieces: Vec::new(),
            names: pairs.iter().map(|pair| pair.1).collect(),
            weights: vec![0.0; lexicon.len()],
            unknown_rarity: total.ln(),
            sounds: OnceLock::new(),
        };
        let mut end = 0;
        for group in pairs.chunk_by(|a, b| a.0 == b.0) {
            let spread = spread(
                group
                    .iter()
                    .map(|pair| categories[pair.1 as usize])
                    .collect(),
            );
            // A part tells more the fewer names have it, and the fewer categories those are in.
            let rarity = total.ln() - ((group.len() as f32).ln() + spread) / 2.0;
            let weight = group[0].0.weight() * rarity.max(1.0);
            group
                .iter()
                .for_each(|pair| index.weights[pair.1 as usize] += weight);
            end += group.len() as u32;
            index.pieces.push((group[0].0, weight, end));
        }
        index
    }

    /// A part's weight, and the names that have it. A pair that no name has is only where two
    /// words happen to meet.
    pub fn look_up(&self, piece: Piece) -> (f32, &[EntryId]) {
        let Ok(at) = self.pieces.binary_search_by_key(&piece, |it| it.0) else {
            let counts = piece.is_alone() || piece.is_kana();
            return (
                if counts {
                    piece.weight() * self.unknown_rarity
                } else {
                    0.0
                },
                &[],
            );
        };
        let start = at.checked_sub(1).map_or(0, |before| self.pieces[before].2);
        (
            self.pieces[at].1,
            &self.names[start as usize..self.pieces[at].2 as usize],
        )
    }

    pub fn weight_of(&self, id: EntryId) -> f32 {
        self.weights[id as usize]
    }
}

/// The entropy of the categories of some names, in nats. A name without one is its own.
fn spread(mut categories: Vec<Option<Category>>) -> f32 {
    categories.order_by(Ord::cmp);
    let total = categories.len() as f32;
    let shares = categories
        .chunk_by(|a, b| a.is_some() && a == b)
        .map(|it| it.len() as f32 / total);
    shares.map(|share| -share * share.ln()).sum()
}
