//! The stems and paradigms of a pack, in a form that words can be added to.

use crate::language::counts::{Counts, Pair};
use crate::language::dictionary::{Dictionary, Kind, WordId};
use crate::language::format::{Class, Contents, Cost, Keys, COST_STEP, LONGEST_KEY, MOST_WORDS};
use crate::language::trie::{unit, Unit};
use crate::message::message;
use crate::{fold, Error, ErrorKind, Result};
use std::collections::BTreeMap;

pub type Key = Vec<Unit>;
/// Endings with their classes, sorted.
pub type Paradigm = Vec<(Key, Class)>;

/// The parts of speech that an added or unknown word can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Noun,
    Verbal,
    Adjectival,
    Unit,
    Prefix,
    Suffix,
    Number,
    Sign,
}

impl Role {
    /// In order, each with its name in a word list and the beginning of its part of speech in IPADIC.
    pub const ALL: [(Self, &'static str, &'static str); 8] = [
        (Self::Noun, "noun", "名詞,一般,"),
        (Self::Verbal, "verbal", "名詞,サ変接続,"),
        (Self::Adjectival, "adjectival", "名詞,形容動詞語幹,"),
        (Self::Unit, "unit", "名詞,接尾,助数詞,"),
        (Self::Prefix, "prefix", "接頭詞,名詞接続,"),
        (Self::Suffix, "suffix", "名詞,接尾,一般,"),
        (Self::Number, "number", "名詞,数,"),
        (Self::Sign, "sign", "記号,一般,"),
    ];

    pub fn of_unknown(kind: Kind) -> Self {
        match kind {
            Kind::Number => Self::Number,
            Kind::Sign => Self::Sign,
            _ => Self::Noun,
        }
    }
}

pub fn key(text: &str) -> Key {
    fold(text).chars().map(unit).collect()
}

/// Numbers are left to the rules for unknown words.
pub fn can_be_listed(key: &[Unit]) -> bool {
    key.len() < LONGEST_KEY && !key.iter().all(|&unit| Kind::of(unit) == Kind::Number)
}

/// So is a single letter, unless a list names it, as it may g and L.
pub fn can_be_word(key: &[Unit]) -> bool {
    can_be_listed(key) && !matches!(key, &[unit] if Kind::of(unit) == Kind::Latin)
}

pub fn cost(ipadic: i32) -> Cost {
    (ipadic as f32 / COST_STEP as f32).round() as Cost
}

#[derive(Default)]
pub struct Vocabulary {
    paradigms: Vec<Paradigm>,
    numbers: BTreeMap<Paradigm, usize>,
    /// By key and paradigm, with the cost and the first word's number in the pack that it came from.
    stems: BTreeMap<(Key, usize), (Cost, Option<WordId>)>,
}

impl Vocabulary {
    pub fn of(contents: &Contents) -> Result<Self> {
        let (mut vocabulary, mut store) = (Self::default(), Vec::new());
        let dictionary = Dictionary::new(contents)?;
        let endings: Vec<_> = contents
            .endings
            .spelled(&mut store)?
            .into_iter()
            .zip(&contents.ending_classes)
            .collect();
        for run in endings.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let paradigm: Paradigm = run
                .iter()
                .map(|&(key, &class)| (key[1..].to_vec(), class))
                .collect();
            vocabulary
                .numbers
                .insert(paradigm.clone(), vocabulary.paradigms.len());
            vocabulary.paradigms.push(paradigm);
        }
        let stem = |(stem, key): (usize, &[Unit])| {
            let first_word = dictionary.forms(stem).start as WordId;
            (
                (key.to_vec(), contents.stem_paradigms[stem].into()),
                (contents.stem_costs[stem], Some(first_word)),
            )
        };
        vocabulary.stems = contents
            .stems
            .spelled(&mut store)?
            .into_iter()
            .enumerate()
            .map(stem)
            .collect();
        Ok(vocabulary)
    }

    /// Of two equal stems the lower cost is kept.
    pub fn add_stem(&mut self, key: Key, paradigm: Paradigm, cost: Cost) {
        let number = *self.numbers.entry(paradigm).or_insert_with_key(|paradigm| {
            self.paradigms.push(paradigm.clone());
            self.paradigms.len() - 1
        });
        let stem = self.stems.entry((key, number)).or_insert((cost, None));
        stem.0 = stem.0.min(cost);
    }

    pub fn add_word(&mut self, key: Key, class: Class, cost: Cost) {
        self.add_stem(key, vec![(Key::new(), class)], cost);
    }

    /// Replaces the words of `contents`, and renumbers its counts to match.
    pub fn store(&self, contents: &mut Contents) -> Result<()> {
        let (mut renumbered, mut words) = (BTreeMap::new(), 0);
        for ((_, paradigm), (_, old)) in &self.stems {
            renumbered.extend(old.map(|old| (old, words)));
            words += self.paradigms[*paradigm].len() as WordId;
        }
        if words as usize > MOST_WORDS || self.paradigms.len() > usize::from(u16::MAX) {
            let message = message!(
                "pack.too-many-words",
                most_words = MOST_WORDS,
                limit = u16::MAX
            );
            return Err(Error::new(ErrorKind::TooManyEntries, message));
        }
        let renumber = |word: WordId| {
            let stem = renumbered.range(..=word).next_back();
            stem.map_or(word, |(old, new)| new + (word - old))
        };
        for counts in [
            &mut contents.general,
            &mut contents.clinical,
            &mut contents.chart.across,
        ] {
            let pair = |((first, second), count): (Pair, u32)| {
                ((renumber(first), renumber(second)), count)
            };
            *counts = Counts::of(counts.iter().map(pair).collect::<BTreeMap<_, _>>());
        }
        let numbered = (0..=Unit::MAX).zip(&self.paradigms);
        let endings = numbered.flat_map(|(number, paradigm)| {
            paradigm
                .iter()
                .map(move |(ending, class)| ([&[number], &ending[..]].concat(), *class))
        });
        let (keys, classes): (Vec<Key>, _) = endings.unzip();
        contents.endings = Keys::of(keys.iter().map(Vec::as_slice));
        contents.ending_classes = classes;
        contents.stems = Keys::of(self.stems.keys().map(|stem| stem.0.as_slice()));
        contents.stem_paradigms = self.stems.keys().map(|stem| stem.1 as u16).collect();
        contents.stem_costs = self.stems.values().map(|stem| stem.0).collect();
        Ok(())
    }
}
