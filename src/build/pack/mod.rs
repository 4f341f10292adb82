//! Builds a language pack from IPADIC and text, or adapts one with more text.

mod ipadic;
mod tokenize;
mod vocabulary;

use super::import::{decode_text, read_frequencies};
use crate::build::invalid;
use crate::language::counts::{Counts, Pair};
use crate::language::dictionary::{Dictionary, Kind, WordId, BOUNDARY, LISTED, RESERVED};
use crate::language::format::{Contents, Cost};
use crate::language::spelling;
use crate::language::statistics::FREQUENCY_STEP;
use crate::language::trie::{unit, Unit};
use crate::lexicon::{EntryId, Part};
use crate::message::message;
use crate::{Lexicon, Result};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use tokenize::{unknown_length, Tokenizer};
pub use vocabulary::Role;
use vocabulary::{can_be_listed, can_be_word, cost, key, Key, Vocabulary};

/// A longer run without a space is cut, which bounds the memory that cutting it into words takes.
const LONGEST_RUN: usize = 10_000;
/// A word of clinical text says this many times more of how unknown words are spelled.
const CLINICAL_SPELLING: u32 = 8;
/// An added word costs about what IPADIC's nouns do: once for any kana or letters, for each kanji,
/// and at the least.
const OTHER_SCRIPT_COST: i32 = 5_000;
const KANJI_COST: i32 = 2_900;
const LEAST_COST: i32 = 5_800;

/// The runs between the spaces of one line.
type Line = Vec<Key>;

/// Gathers words and text, and counts them into a pack.
///
/// ```no_run
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut builder = karute_ink::PackBuilder::from_bundled()?;
/// builder.clinical_text("notes.txt", &std::fs::read("notes.txt")?)?;
/// std::fs::write("clinic.pack", builder.build()?.bytes)?;
/// # Ok(())
/// # }
/// ```
pub struct PackBuilder {
    contents: Contents,
    encoding: Option<String>,
    general: Vec<Line>,
    clinical: Vec<Line>,
    listed: BTreeSet<(Key, Role)>,
    /// In steps of [`FREQUENCY_STEP`].
    frequencies: BTreeMap<Key, u32>,
}

/// A language pack, ready for [`LanguagePack::from_bytes`](crate::LanguagePack::from_bytes).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuiltPack {
    /// The file to keep.
    pub bytes: Vec<u8>,
    /// What the pack holds.
    pub report: PackReport,
}

/// The size of a pack, and what its build added.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PackReport {
    /// With every conjugated form counted.
    pub words: usize,
    /// With a conjugating word counted once.
    pub stems: usize,
    /// The words that the texts and lists brought.
    pub added_words: usize,
    /// The lines of text that were counted.
    pub lines: usize,
    /// Different pairs of words from general text.
    pub general_pairs: usize,
    /// Different pairs of words from clinical text.
    pub clinical_pairs: usize,
}

impl PackBuilder {
    /// Starts from IPADIC's `matrix.def` and its CSV files, each with its name, in EUC-JP or UTF-8.
    pub fn from_ipadic(matrix: &[u8], files: &[(&str, &[u8])]) -> Result<Self> {
        ipadic::read(matrix, files).map(Self::new)
    }

    /// Starts from all that a pack holds.
    pub fn from_pack(bytes: &[u8]) -> Result<Self> {
        Contents::read(bytes).map(Self::new)
    }

    /// Starts from the pack that ships with the crate.
    pub fn from_bundled() -> Result<Self> {
        Self::from_pack(crate::language::BUNDLED)
    }

    fn new(contents: Contents) -> Self {
        Self {
            contents,
            encoding: None,
            general: Vec::new(),
            clinical: Vec::new(),
            listed: BTreeSet::new(),
            frequencies: BTreeMap::new(),
        }
    }

    /// The encoding of the files that follow, where they have no byte-order mark. It is otherwise detected.
    pub fn encoding(&mut self, label: &str) {
        self.encoding = Some(label.to_owned());
    }

    /// Everyday text, which is trusted less than clinical text.
    pub fn general_text(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.general.extend(self.lines(name, bytes)?);
        Ok(())
    }

    /// Text like what will be written.
    pub fn clinical_text(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.clinical.extend(self.lines(name, bytes)?);
        Ok(())
    }

    /// One word a line, and after a tab perhaps its part of speech, which is otherwise `noun`.
    pub fn word_list(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let text = self.decode(name, bytes)?;
        let mut listed = Vec::new();
        for (number, line) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
            let (word, part) = word_and_part(line);
            let Some(role) = Role::ALL
                .iter()
                .find(|role| role.1.eq_ignore_ascii_case(part))
            else {
                let known = Role::ALL.map(|role| role.1).join(", ");
                return Err(invalid(message!(
                    "pack.part-of-speech",
                    name,
                    number,
                    known
                )));
            };
            listed.push((key(word), role.0));
        }
        self.listed.extend(listed);
        Ok(())
    }

    /// A table of words, and how often each occurs in a million words of any text. It tells
    /// common words from rare ones where the texts have neither, and adds only words in Latin letters.
    pub fn word_frequencies(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let read = read_frequencies(name, bytes, self.encoding.as_deref())?.into_iter();
        let steps = read.map(|(word, count)| (key(&word), (count / FREQUENCY_STEP).round() as u32));
        self.frequencies.extend(steps.filter(|it| it.1 > 0));
        Ok(())
    }

    /// Every name and modifier of a lexicon.
    pub fn lexicon(&mut self, lexicon: &Lexicon) {
        for part in [Part::Prefix, Part::Name, Part::Suffix] {
            let automaton = lexicon.automaton(part);
            for id in 0..automaton.len() as EntryId {
                let key = automaton
                    .key(id)
                    .map(|symbol| unit(lexicon.alphabet()[symbol as usize]));
                self.listed.insert((key.collect(), Role::Noun));
            }
        }
    }

    fn decode(&self, name: &str, bytes: &[u8]) -> Result<String> {
        let text = decode_text(name, bytes, self.encoding.as_deref())?;
        if text.trim().is_empty() {
            return Err(invalid(message!("pack.no-text", name)));
        }
        Ok(text)
    }

    fn lines(&self, name: &str, bytes: &[u8]) -> Result<Vec<Line>> {
        let runs = |line: &str| -> Line {
            let runs = line.split_whitespace().map(key);
            runs.flat_map(|run| {
                run.chunks(LONGEST_RUN)
                    .map(<[Unit]>::to_vec)
                    .collect::<Line>()
            })
            .collect()
        };
        let text = self.decode(name, bytes)?;
        Ok(text
            .split(['\n', '\r'])
            .map(runs)
            .filter(|line| !line.is_empty())
            .collect())
    }

    /// The same sources always give the same bytes.
    pub fn build(mut self) -> Result<BuiltPack> {
        self.listed.retain(|(key, _)| can_be_listed(key));
        let known = Dictionary::new(&self.contents)?;
        self.add_words(&known)?;
        let dictionary = Dictionary::new(&self.contents)?;
        let tokenizer = Tokenizer::new(&self.contents, &dictionary);
        let sentences =
            |lines: &[Line]| Vec::from_iter(lines.iter().map(|it| sentence(it, &tokenizer)));
        let neighbours = |sentences: &[Vec<WordId>]| {
            Vec::from_iter(sentences.iter().flat_map(|it| pairs(BOUNDARY, it)))
        };
        let mut general = counted(
            &self.contents.general,
            neighbours(&sentences(&self.general)),
        );
        for (key, &count) in self.frequencies.iter().filter(|it| can_be_word(it.0)) {
            let (forms, alone) = (dictionary.find(key), tokenizer.words(key));
            let likeliest = alone
                .first()
                .filter(|it| forms.contains(it))
                .or(forms.first());
            general.extend(likeliest.map(|&word| ((LISTED, word), count)));
        }
        let notes = sentences(&self.clinical);
        let mut clinical = counted(&self.contents.clinical, neighbours(&notes));
        let across = counted(
            &self.contents.chart.across,
            notes.iter().flat_map(|it| across_numbers(it)),
        );
        // A list says that a word and the pairs inside it occur, but not how often.
        for (key, role) in &self.listed {
            let whole = self
                .listed_word(&dictionary, key, *role)
                .into_iter()
                .collect();
            for words in [whole, tokenizer.words(key)] {
                for pair in pairs(LISTED, &words) {
                    clinical.entry(pair).or_insert(1);
                }
            }
        }
        let mut contents = self.contents;
        (contents.general, contents.clinical) = (Counts::of(general), Counts::of(clinical));
        contents.chart.across = Counts::of(across);
        contents.spelling = spelling_counts(&contents, &dictionary)?;
        let report = PackReport {
            words: dictionary.words() - RESERVED,
            stems: contents.stem_costs.len().saturating_sub(RESERVED),
            added_words: dictionary.words().saturating_sub(known.words()),
            lines: self.general.len() + self.clinical.len(),
            general_pairs: contents.general.len(),
            clinical_pairs: contents.clinical.len(),
        };
        Ok(BuiltPack {
            bytes: contents.to_bytes()?,
            report,
        })
    }

    /// The dictionary's word for a listed one. A list that names no part of speech accepts any noun's.
    fn listed_word(&self, dictionary: &Dictionary, key: &[Unit], role: Role) -> Option<WordId> {
        let words = dictionary.find(key);
        let having = |role: Role| {
            let class = usize::from(self.contents.roles[role as usize]);
            words
                .iter()
                .copied()
                .find(|&word| dictionary.class(word) == class)
        };
        match role {
            Role::Noun => [Role::Verbal, Role::Adjectival, Role::Noun]
                .into_iter()
                .find_map(having),
            _ => having(role),
        }
    }

    /// Adds the listed words, the katakana and Latin words of the texts, and the Latin words that have a frequency.
    fn add_words(&mut self, known: &Dictionary) -> Result<()> {
        let mut vocabulary = Vocabulary::of(&self.contents)?;
        let mut add = |key: &[Unit], role: Role| {
            vocabulary.add_word(
                key.to_vec(),
                self.contents.roles[role as usize],
                added_cost(key),
            );
        };
        for (key, role) in &self.listed {
            if self.listed_word(known, key, *role).is_none() {
                add(key, *role);
            }
        }
        let listed: BTreeSet<&[Unit]> = self.listed.iter().map(|word| word.0.as_slice()).collect();
        for (lines, least) in [(&self.general, 2), (&self.clinical, 1)] {
            for (key, count) in foreign_words(lines) {
                if count >= least && !listed.contains(key) && known.find(key).is_empty() {
                    add(key, Role::Noun);
                }
            }
        }
        for key in self.frequencies.keys().filter(|it| can_be_word(it)) {
            let is_latin = key.iter().all(|&unit| Kind::of(unit) == Kind::Latin);
            if is_latin && !listed.contains(&key[..]) && known.find(key).is_empty() {
                add(key, Role::Noun);
            }
        }
        vocabulary.store(&mut self.contents)
    }
}

/// The set phrases of a text file, one on each line, for [`Options::phrases`](crate::Options::phrases).
/// Without a label, the encoding is detected.
pub fn read_phrases(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Vec<String>> {
    let text = decode_text(name, bytes, encoding)?;
    let lines = text.split(['\n', '\r']).map(str::trim);
    Ok(lines
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect())
}

/// A spreadsheet may also part them by a comma or a semicolon, quote them, and add columns.
fn word_and_part(line: &str) -> (&str, &str) {
    fn bare(cell: &str) -> &str {
        cell.trim().trim_matches('"')
    }
    let is_part = |cell| {
        Role::ALL
            .iter()
            .any(|role| role.1.eq_ignore_ascii_case(bare(cell)))
    };
    let by_comma = || {
        line.rsplit_once([',', ';'])
            .filter(|cells| is_part(cells.1) || bare(cells.1).is_empty())
    };
    let (word, rest) = line
        .split_once('\t')
        .or_else(by_comma)
        .unwrap_or((line, ""));
    let part = rest
        .split('\t')
        .next()
        .map(bare)
        .filter(|part| !part.is_empty());
    (bare(word), part.unwrap_or("noun"))
}

/// It grows with each kanji, so that a long term is still cut into good parts,
/// whose pairs then serve other terms too.
fn added_cost(key: &[Unit]) -> Cost {
    let kanji = key
        .iter()
        .filter(|&&unit| Kind::of(unit) == Kind::Kanji)
        .count() as i32;
    let others = if kanji == key.len() as i32 {
        0
    } else {
        OTHER_SCRIPT_COST
    };
    cost((KANJI_COST * kanji + others).max(LEAST_COST))
}

fn foreign_words(lines: &[Line]) -> BTreeMap<&[Unit], usize> {
    let mut counts = BTreeMap::new();
    for run in lines.iter().flatten() {
        let mut rest = &run[..];
        while !rest.is_empty() {
            let word;
            (word, rest) = rest.split_at(unknown_length(rest));
            if word.len() > 1 && matches!(Kind::of(word[0]), Kind::Katakana | Kind::Latin) {
                *counts.entry(word).or_default() += 1;
            }
        }
    }
    counts
}

fn pairs(before: WordId, words: &[WordId]) -> impl Iterator<Item = Pair> + '_ {
    [before]
        .into_iter()
        .chain(words.iter().copied())
        .zip(words.iter().copied())
}

/// The words of a line, and its end.
fn sentence(line: &Line, tokenizer: &Tokenizer) -> Vec<WordId> {
    let words = line.iter().flat_map(|run| tokenizer.words(run));
    words.chain([BOUNDARY]).collect()
}

/// The words on the two sides of each number.
fn across_numbers(words: &[WordId]) -> impl Iterator<Item = Pair> + '_ {
    let number = Kind::Number.word();
    let around = words
        .windows(3)
        .filter(move |it| it[0] != number && it[1] == number);
    around.map(|it| (it[0], it[2]))
}

fn counted(earlier: &Counts, pairs: impl IntoIterator<Item = Pair>) -> HashMap<Pair, u32> {
    let mut counts: HashMap<Pair, u32> = earlier.iter().collect();
    for pair in pairs {
        let count = counts.entry(pair).or_default();
        *count = count.saturating_add(1);
    }
    counts
}

/// Unknown words are taken to be spelled as the known ones are.
fn spelling_counts(contents: &Contents, dictionary: &Dictionary) -> Result<Counts> {
    let mut is_clinical = vec![false; dictionary.words()];
    contents
        .clinical
        .iter()
        .for_each(|(pair, _)| is_clinical[pair.1 as usize] = true);
    let (mut counts, mut store) = (HashMap::new(), Vec::new());
    for (stem, key) in contents
        .stems
        .spelled(&mut store)?
        .into_iter()
        .enumerate()
        .skip(RESERVED)
    {
        let weight = if is_clinical[dictionary.forms(stem)].contains(&true) {
            CLINICAL_SPELLING
        } else {
            1
        };
        for run in key.chunk_by(|&a, &b| Kind::of(a) == Kind::of(b)) {
            let units: Vec<u32> = run
                .iter()
                .chain(&[spelling::END])
                .map(|&unit| unit.into())
                .collect();
            for pair in pairs(spelling::start(Kind::of(run[0])).into(), &units) {
                *counts.entry(pair).or_default() += weight;
            }
        }
    }
    // Most pairs that stand in only one word are of place names.
    Ok(Counts::of(counts.into_iter().filter(|entry| entry.1 > 1)))
}
