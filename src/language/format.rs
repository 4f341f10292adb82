//! The pack file: signature, version, checksum of the rest, then the deflated contents in postcard's
//! encoding.
//!
//! It holds counts and not probabilities, so that any pack can be adapted with more text.

use super::counts::Counts;
use super::trie::Unit;
use crate::envelope::Envelope;
#[cfg(not(target_arch = "wasm32"))]
use crate::message::message;
use crate::{Error, ErrorKind, Result};
use serde::{Deserialize, Serialize};

const ENVELOPE: Envelope = Envelope {
    signature: b"KINKLANG",
    version: 2,
    noun: "noun.pack",
    invalid: ErrorKind::InvalidPack,
};

/// The most that the contents may inflate to.
const MOST_BYTES: usize = 64 << 20;
pub const MOST_CLASSES: usize = 2_048;
/// With every conjugated form counted.
pub const MOST_WORDS: usize = 2_000_000;
pub const LONGEST_KEY: usize = 64;
/// In all the keys together.
const MOST_UNITS: usize = 16_000_000;
/// Deflate's usual level. Higher ones take much longer and gain little.
#[cfg(not(target_arch = "wasm32"))]
const COMPRESSION_LEVEL: u8 = 6;

/// A part of speech in one conjugated form: one of IPADIC's context ids.
pub type Class = u16;
/// One of IPADIC's costs, in steps of [`COST_STEP`].
pub type Cost = i8;
pub const COST_STEP: i32 = 128;

#[derive(Clone, Serialize, Deserialize)]
pub struct Contents {
    pub classes: Class,
    /// The cost of each class after each class.
    pub connections: Vec<Cost>,
    /// The class of each role that an added word can have.
    pub roles: [Class; 8],
    /// The number of a paradigm, then one of its endings. A word that does not conjugate has a
    /// paradigm of one empty ending.
    pub endings: Keys,
    pub ending_classes: Vec<Class>,
    pub stems: Keys,
    pub stem_paradigms: Vec<u16>,
    pub stem_costs: Vec<Cost>,
    /// Pairs of words in general text.
    pub general: Counts,
    /// Pairs of words in clinical text.
    pub clinical: Counts,
    /// Pairs of units inside words.
    pub spelling: Counts,
    /// It follows the rest, from version 2 on.
    #[serde(skip)]
    pub chart: ChartForms,
}

/// What the short forms of a chart need.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ChartForms {
    /// Pairs of words that have a number between them in clinical text, as CTRX and g do.
    pub across: Counts,
    /// The classes of a surname and of a given name.
    pub names: [Option<Class>; 2],
}

/// Sorted keys, each without the beginning that it shares with the last.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Keys {
    shared: Vec<u8>,
    added: Vec<u8>,
    units: Vec<Unit>,
}

impl Keys {
    /// None may be longer than [`LONGEST_KEY`].
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of<'a>(sorted: impl Iterator<Item = &'a [Unit]>) -> Self {
        let (mut keys, mut last) = (Self::default(), &[][..]);
        for key in sorted {
            let shared = key.iter().zip(last).take_while(|(a, b)| a == b).count();
            keys.shared.push(shared as u8);
            keys.added.push((key.len() - shared) as u8);
            keys.units.extend(&key[shared..]);
            last = key;
        }
        keys
    }

    /// The keys in full, kept in `store`. Fails unless they are sorted and none is empty.
    pub fn spelled<'a>(&self, store: &'a mut Vec<Unit>) -> Result<Vec<&'a [Unit]>> {
        let lengths = self.shared.iter().zip(&self.added);
        let lengths = lengths.map(|(&shared, &added)| (usize::from(shared), usize::from(added)));
        let (mut rest, mut last) = (&self.units[..], 0);
        store.clear();
        for (shared, added) in lengths.clone() {
            if shared > last
                || !(1..=LONGEST_KEY).contains(&(shared + added))
                || store.len() > MOST_UNITS
            {
                return Err(damaged());
            }
            let start = store.len() - last;
            store.extend_from_within(start..start + shared);
            store.extend(rest.split_off(..added).ok_or_else(damaged)?);
            last = shared + added;
        }
        let mut rest = &store[..];
        let keys: Vec<_> = lengths
            .filter_map(|(shared, added)| rest.split_off(..shared + added))
            .collect();
        keys.is_sorted().then_some(keys).ok_or_else(damaged)
    }
}

pub fn damaged() -> Error {
    ENVELOPE.damaged()
}

impl Contents {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (version, body) = ENVELOPE.open_with_version(bytes)?;
        let plain = miniz_oxide::inflate::decompress_to_vec_with_limit(body, MOST_BYTES);
        let plain = plain.map_err(|_| damaged())?;
        let (mut contents, rest): (Self, _) =
            postcard::take_from_bytes(&plain).map_err(|_| damaged())?;
        if version > 1 {
            contents.chart = postcard::from_bytes(rest).map_err(|_| damaged())?;
        }
        contents.is_sound().then_some(contents).ok_or_else(damaged)
    }

    /// What depends on the words is checked as the dictionary is made.
    fn is_sound(&self) -> bool {
        let classes = usize::from(self.classes);
        classes <= MOST_CLASSES
            && self.connections.len() == classes * classes
            && self
                .roles
                .iter()
                .chain(&self.ending_classes)
                .all(|&class| class < self.classes)
            && self.stem_paradigms.len() == self.stem_costs.len()
            && self.spelling.fits(1 << Unit::BITS)
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let plain = postcard::to_allocvec(&(self, &self.chart)).expect("plain data always encodes");
        if plain.len() > MOST_BYTES {
            let message = message!("pack.too-large", limit = MOST_BYTES >> 20);
            return Err(Error::new(ErrorKind::SourceTooLarge, message));
        }
        Ok(ENVELOPE.seal(&miniz_oxide::deflate::compress_to_vec(
            &plain,
            COMPRESSION_LEVEL,
        )))
    }
}
