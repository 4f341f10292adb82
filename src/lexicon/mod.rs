//! Compiled word lists: the automata that the search walks, and the entries that they lead to.

mod automaton;
mod candidates;
pub(crate) mod context;
pub(crate) mod format;
mod kind;
pub(crate) mod limits;
pub(crate) mod products;
mod release;
pub(crate) mod row;
mod search;
mod siblings;
pub(crate) mod terms;
#[cfg(test)]
mod tests;
mod withdrawals;

use crate::date::Date;
use crate::{Codes, Difference, EntryKind, Flag, Modifier, Result, Withdrawal};
use context::Context;
use format::{Table, Withdrawn};
use products::Products;
use serde::Serialize;
use std::any::Any;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;
use terms::Terms;

pub(crate) use automaton::{Automaton, Cursor};
pub use limits::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES, MAX_UNZIPPED_BYTES};
pub(crate) use release::{Age, Official, Release};

/// An index into [`Lexicon::alphabet`], shared by the three automata.
pub(crate) type Symbol = u32;

/// The rank of a key within its own [`Part`].
pub(crate) type EntryId = u32;

/// Where in a diagnosis an entry stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    Prefix,
    Name,
    Suffix,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Prefix, Self::Name, Self::Suffix];
}

/// A name or modifier with what its list says of it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Entry {
    /// The list's own spelling.
    pub text: String,
    /// Several ICD-10 codes are joined with commas.
    pub codes: Codes,
    /// Whether it is a disease, a drug or neither.
    pub kind: EntryKind,
    /// The standard name, when the entry is a synonym.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
    /// In the list's own kana, at full width.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// The list forbids this entry without a modifier.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub needs_modifier: bool,
    /// The list says that this name alone cannot be claimed from insurance.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unclaimable: bool,
    /// The last day on which it may be used, as YYYY-MM-DD, when its list has set one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<String>,
    /// That day has passed since the lexicon was compiled. The entry then has no codes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub withdrawn: Option<Withdrawal>,
    /// Present when a search found it by what the query means. `text` then includes the modifiers.
    /// Also present for a term that its list marks as only related to its standard name.
    #[serde(flatten)]
    pub near: Option<Nearness>,
}

/// How an entry that [coding](Lexicon::code) found stands to the query.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "match", rename = "near")]
#[non_exhaustive]
pub struct Nearness {
    /// The entry without its modifiers.
    pub name: String,
    /// In the order in which they stand in the text.
    pub modifiers: Vec<Modifier>,
    /// Every place where the text differs from the query.
    pub differences: Vec<Difference>,
    /// What a person should know before taking it.
    pub flags: Vec<Flag>,
}

/// An immutable list of names and modifiers, loaded from what [`LexiconBuilder`](crate::LexiconBuilder) compiles.
pub struct Lexicon {
    alphabet: Vec<char>,
    /// By code point.
    symbols: Vec<Option<Symbol>>,
    automata: [Automaton; 3],
    pub(crate) table: Table,
    pub(crate) releases: Vec<Release>,
    pub(crate) withdrawn: Option<Withdrawn>,
    context: Option<Context>,
    terms: OnceLock<Terms>,
    products: OnceLock<Products>,
    /// Where coding, of which a lexicon knows nothing, keeps what it derives from the names.
    pub(crate) coding_index: AssertUnwindSafe<OnceLock<Box<dyn Any + Send + Sync>>>,
}

impl Lexicon {
    /// Opens a compiled lexicon. All of it is checked here, so no later call can fail.
    ///
    /// An entry whose last day has passed, by the clock, is withdrawn.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        format::read(&bytes, Date::given_or_today(None)?)
    }

    /// Opens a compiled lexicon as it stands on a day, such as `2025-03-31`.
    pub fn from_bytes_on(bytes: Vec<u8>, day: &str) -> Result<Self> {
        format::read(&bytes, Date::given_or_today(Some(day))?)
    }

    /// Whether the bytes begin as a compiled lexicon does, of any version and whole or not.
    pub fn is_compiled(bytes: &[u8]) -> bool {
        format::has_signature(bytes)
    }

    /// The number of names, synonyms included and modifiers not.
    pub fn len(&self) -> usize {
        self.automaton(Part::Name).len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every character of the folded entries, the commonest first.
    pub fn alphabet(&self) -> &[char] {
        &self.alphabet
    }

    pub(crate) fn automaton(&self, part: Part) -> &Automaton {
        &self.automata[part as usize]
    }

    #[inline]
    pub(crate) fn symbol(&self, character: char) -> Option<Symbol> {
        *self.symbols.get(character as usize)?
    }

    /// The entry whose key is this folded text.
    pub(crate) fn find(&self, part: Part, key: &str) -> Option<EntryId> {
        let automaton = self.automaton(part);
        let step = |cursor, character| automaton.step(cursor, self.symbol(character)?);
        automaton.entry_at(key.chars().try_fold(automaton.root(), step)?)
    }

    /// The entry of a key. Where the key has several [senses](Self::senses), it holds only the
    /// codes that they all share.
    pub(crate) fn entry(&self, part: Part, id: EntryId) -> Entry {
        self.table.entry(self.row(part, id), &self.key(part, id))
    }

    /// What a key may stand for, when its lists give it conflicting codes: the entries in use
    /// that only a person can choose between. Empty for every other key.
    pub(crate) fn senses(&self, part: Part, id: EntryId) -> Vec<Entry> {
        self.table
            .sense_rows(self.row(part, id))
            .filter(|&row| !self.table.has_ended(row))
            .map(|row| self.table.entry(row, &self.key(part, id)))
            .collect()
    }

    /// Whether a name only leads to its standard name, without meaning the same. It is at most `near`.
    pub(crate) fn is_related(&self, id: EntryId) -> bool {
        self.table.is_related(self.row(Part::Name, id))
    }

    /// ln(smoothed probability / uniform probability) of a name; 0 without frequencies.
    pub(crate) fn log_prior(&self, id: EntryId) -> f32 {
        let prior = self.table.prior(self.row(Part::Name, id));
        prior.map_or(0.0, row::Prior::log_ratio)
    }

    /// About log2 of a name's rank in a list that puts common names first.
    pub(crate) fn rank_bits(&self, id: EntryId) -> f32 {
        f32::from(self.table.order(self.row(Part::Name, id)).min(160)) / 8.0
    }

    pub(crate) fn context(&self) -> Option<&Context> {
        self.context.as_ref()
    }

    /// Counted when it is first asked for.
    pub(crate) fn terms(&self) -> &Terms {
        (self.terms).get_or_init(|| Terms::new(self.automaton(Part::Name), &self.alphabet))
    }

    /// Gathered when they are first asked for.
    pub(crate) fn products(&self) -> &Products {
        self.products.get_or_init(|| Products::new(self))
    }

    pub(crate) fn has_readings(&self) -> bool {
        !self.table.readings.is_empty()
    }

    pub(crate) fn key(&self, part: Part, id: EntryId) -> String {
        self.characters(part, id).collect()
    }

    /// The table holds the prefixes, then the names, then the suffixes.
    pub(crate) fn row(&self, part: Part, id: EntryId) -> usize {
        let before = &self.automata[..part as usize];
        before.iter().map(Automaton::len).sum::<usize>() + id as usize
    }
}

impl fmt::Debug for Lexicon {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lexicon")
            .field("names", &self.len())
            .finish_non_exhaustive()
    }
}
