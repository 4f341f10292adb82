//! The word dictionary: a trie of stems, each of which leads on into endings that it shares.

use super::format::{damaged, Class, Contents, MOST_WORDS};
use super::trie::{character, Node, Trie, Unit, ROOT};
use crate::script::Script;
use crate::Result;
use std::ops::Range;

/// One stem with one of its endings. Words are numbered in the order of their stems.
pub type WordId = u32;

/// The first words are never written. This one is the start and the end of a text.
pub const BOUNDARY: WordId = 0;
/// What an entry of a word list is counted as following.
pub const LISTED: WordId = 1;
/// Then comes one for each [`Kind`].
pub const RESERVED: usize = 2 + Kind::ALL.len();

/// What a word outside the dictionary is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Latin,
    Katakana,
    Kanji,
    Hiragana,
    Sign,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Number,
        Self::Latin,
        Self::Katakana,
        Self::Kanji,
        Self::Hiragana,
        Self::Sign,
    ];

    #[inline]
    pub fn of(unit: Unit) -> Self {
        match Script::of(character(unit)) {
            Script::Digit => Self::Number,
            Script::Capital | Script::Lowercase => Self::Latin,
            Script::Katakana | Script::SmallKatakana | Script::LongVowel => Self::Katakana,
            Script::Kanji => Self::Kanji,
            Script::Hiragana | Script::SmallHiragana => Self::Hiragana,
            Script::Sign => Self::Sign,
        }
    }

    /// The word that stands for every unknown word of this kind.
    pub fn word(self) -> WordId {
        LISTED + 1 + self as WordId
    }
}

/// The beginning of a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cursor {
    Stem(Node),
    Ending { stem: u32, node: Node },
}

pub struct Dictionary {
    stems: Trie,
    endings: Trie,
    paradigms: Vec<u16>,
    /// For each paradigm and one more, its first ending.
    first_endings: Vec<u32>,
    /// For each stem and one more, its first word.
    first_words: Vec<WordId>,
    classes: Vec<Class>,
    /// The classes of a surname and of a given name.
    names: [Option<Class>; 2],
}

impl Dictionary {
    pub const START: Cursor = Cursor::Stem(ROOT);

    pub(crate) fn new(contents: &Contents) -> Result<Self> {
        let mut store = Vec::new();
        let keys = contents.endings.spelled(&mut store)?;
        let mut first_endings = vec![0];
        for (paradigm, run) in keys.chunk_by(|a, b| a[0] == b[0]).enumerate() {
            if usize::from(run[0][0]) != paradigm {
                return Err(damaged());
            }
            first_endings.push(first_endings[paradigm] + run.len() as u32);
        }
        if keys.len() != contents.ending_classes.len() {
            return Err(damaged());
        }
        let endings = Trie::new(&keys);

        let (mut first_words, mut classes) = (vec![0], Vec::new());
        for &paradigm in &contents.stem_paradigms {
            match first_endings.get(usize::from(paradigm)..) {
                Some(&[start, end, ..]) if classes.len() <= MOST_WORDS => {
                    classes.extend(&contents.ending_classes[start as usize..end as usize]);
                }
                _ => return Err(damaged()),
            }
            first_words.push(classes.len() as WordId);
        }
        let keys = contents.stems.spelled(&mut store)?;
        let is_sound = keys.len() == contents.stem_paradigms.len()
            && classes.len() >= RESERVED
            && contents.general.fits(classes.len())
            && contents.clinical.fits(classes.len())
            && contents.chart.across.fits(classes.len());
        if !is_sound {
            return Err(damaged());
        }
        Ok(Self {
            stems: Trie::new(&keys),
            endings,
            paradigms: contents.stem_paradigms.clone(),
            first_endings,
            first_words,
            classes,
            names: contents.chart.names,
        })
    }

    pub fn words(&self) -> usize {
        self.classes.len()
    }

    #[inline]
    pub fn class(&self, word: WordId) -> usize {
        usize::from(self.classes[word as usize])
    }

    /// Whether a spelling may be a surname, and whether a given name.
    pub fn as_name(&self, key: &[Unit]) -> [bool; 2] {
        let words = self.find(key);
        let is_of = |class| words.iter().any(|&it| self.classes[it as usize] == class);
        self.names.map(|class| class.is_some_and(is_of))
    }

    /// The words of a stem.
    pub fn forms(&self, stem: usize) -> Range<usize> {
        self.first_words[stem] as usize..self.first_words[stem + 1] as usize
    }

    pub(crate) fn stems(&self) -> &Trie {
        &self.stems
    }

    /// Visits each way in which the unit goes on a word.
    #[inline]
    pub fn step(&self, cursor: Cursor, unit: Unit, mut visit: impl FnMut(Cursor)) {
        if let Cursor::Stem(node) = cursor {
            if let Some(child) = self.stems.child(node, unit) {
                visit(Cursor::Stem(child));
            }
        }
        for (stem, node) in self.in_endings(cursor) {
            if let Some(node) = self.endings.child(node, unit) {
                visit(Cursor::Ending { stem, node });
            }
        }
    }

    /// The units that go on a stem, or on the ending that was begun.
    #[inline]
    pub fn next_units(&self, cursor: Cursor) -> &[Unit] {
        match cursor {
            Cursor::Stem(node) => self.stems.labels(node),
            Cursor::Ending { node, .. } => self.endings.labels(node),
        }
    }

    /// Each unit that goes on a stem, with where it leads.
    pub fn longer_stems(&self, cursor: Cursor) -> impl Iterator<Item = (Unit, Cursor)> + '_ {
        let children = match cursor {
            Cursor::Stem(node) => self.stems.children(node),
            Cursor::Ending { .. } => 0..0,
        };
        children.map(|node| (self.stems.label(node), Cursor::Stem(node)))
    }

    /// The unit that a word has come to.
    #[inline]
    pub fn last_unit(&self, cursor: Cursor) -> Unit {
        match cursor {
            Cursor::Stem(node) => self.stems.label(node),
            Cursor::Ending { node, .. } => self.endings.label(node),
        }
    }

    #[inline]
    pub fn goes_on(&self, cursor: Cursor) -> bool {
        !self.next_units(cursor).is_empty()
            || self
                .in_endings(cursor)
                .any(|(_, node)| !self.endings.children(node).is_empty())
    }

    /// The words that end here.
    #[inline]
    pub fn ended(&self, cursor: Cursor) -> impl Iterator<Item = WordId> + '_ {
        self.in_endings(cursor).flat_map(move |(stem, node)| {
            let first_ending = self.first_endings[usize::from(self.paradigms[stem as usize])];
            let first_word = self.first_words[stem as usize];
            self.endings
                .keys(node)
                .map(move |ending| first_word + (ending - first_ending))
        })
    }

    /// The words that are spelled so.
    pub fn find(&self, key: &[Unit]) -> Vec<WordId> {
        let cursors = key.iter().fold(vec![Self::START], |cursors, &unit| {
            self.step_all(&cursors, unit)
        });
        cursors
            .into_iter()
            .flat_map(|cursor| self.ended(cursor))
            .collect()
    }

    pub fn step_all(&self, cursors: &[Cursor], unit: Unit) -> Vec<Cursor> {
        let mut next = Vec::new();
        for &cursor in cursors {
            self.step(cursor, unit, |cursor| next.push(cursor));
        }
        next
    }

    /// Each stem that is complete, with its place among the endings.
    #[inline]
    fn in_endings(&self, cursor: Cursor) -> impl Iterator<Item = (u32, Node)> + '_ {
        let (stems, begun) = match cursor {
            Cursor::Stem(node) => (self.stems.keys(node), None),
            Cursor::Ending { stem, node } => (stem..stem + 1, Some(node)),
        };
        // The paradigms are the root's children, in order.
        let start = |stem: u32| ROOT + 1 + Node::from(self.paradigms[stem as usize]);
        stems.map(move |stem| (stem, begun.unwrap_or_else(|| start(stem))))
    }
}
