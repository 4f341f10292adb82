//! What the synthetic writers write: the project's own names and prose, and everyday words.

use crate::synth::hand::Hand;
use crate::synth::library::Library;
use crate::synth::lines::{self, Sample, Troubles};
use crate::synth::numbers;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::{fold, Lexicon, LexiconBuilder};
use std::path::Path;

pub struct Corpus {
    pub library: Library,
    /// Folded, the commonest first.
    pub names: Vec<String>,
    pub words: Vec<String>,
    pub clauses: Vec<String>,
}

pub const STARTER_LIST: &str = "lexicons/diseases.tsv";
const LONGEST_CLAUSE: usize = 18;

impl Corpus {
    pub fn load(cache: &Path, names: &str) -> Outcome<Self> {
        let library = Library::load(cache)?;
        let first_column = |file: &Path| -> Outcome<Vec<String>> {
            let text = std::fs::read_to_string(file)?;
            let texts = text
                .lines()
                .skip(1)
                .filter_map(|line| line.split('\t').next())
                // The writers leave no spaces, so such a label would not be what they wrote.
                .filter(|text| !text.contains(char::is_whitespace))
                .map(fold);
            Ok(texts
                .filter(|text| !text.is_empty() && text.chars().all(|c| library.has(c)))
                .collect())
        };
        let names = first_column(Path::new(names))?;
        let words = first_column(&cache.join("words.tsv"))?;
        let prose = clinical_lines()?;
        let clauses = prose.iter().flat_map(|line| line.split_inclusive('、'));
        let is_writable = |text: &String| {
            (2..=LONGEST_CLAUSE).contains(&text.chars().count())
                && text.chars().all(|c| library.has(c))
        };
        Ok(Self {
            clauses: clauses.map(fold).filter(is_writable).collect(),
            library,
            names,
            words,
        })
    }

    /// A name, a word, a clause, a number of a chart, or a few words with signs and numbers between.
    pub fn any_text(&self, random: &mut Random) -> String {
        match random.below(16) {
            0..=4 => random.pick(&self.names).clone(),
            5 | 6 => random.pick(&self.words).clone(),
            7..=11 => random.pick(&self.clauses).clone(),
            12..=14 => numbers::entry(random),
            _ => (0..2 + random.below(3))
                .map(|_| self.phrase_part(random))
                .collect(),
        }
    }

    fn phrase_part(&self, random: &mut Random) -> String {
        let word = random.pick(&self.words);
        match random.below(12) {
            0 => format!("{word}{}", random.pick(&['、', '、', ','])),
            1 => format!("{word}{}", random.pick(&['。', '。', '.'])),
            2 => format!("({word})"),
            3 | 5 => numbers::number(random),
            4 => format!("{}・{}", random.pick(&self.names), word),
            _ => format!(
                "{word}{}",
                random.pick(&["の", "を", "に", "が", "は", "で", "と", ""])
            ),
        }
    }

    /// A hand of any haste. Some stray further than any that the network has seen, as real ones do.
    pub fn hand(&self, random: &mut Random) -> Hand {
        let hand = Hand::new(random.between(0.0, 1.0), random);
        if random.chance(0.5) {
            hand.looser(random.between(1.0, 1.9))
        } else {
            hand
        }
    }

    pub fn write(&self, text: &str, troubles: Troubles, random: &mut Random) -> Sample {
        lines::write(text, &self.hand(random), troubles, &self.library, random)
    }
}

/// The lines of the project's own clinical text.
pub fn clinical_lines() -> Outcome<Vec<String>> {
    let files = std::fs::read_dir("training/clinical")?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|it| it == "txt"));
    files.sort();
    let mut lines = Vec::new();
    for file in files {
        lines.extend(std::fs::read_to_string(file)?.lines().map(String::from));
    }
    Ok(lines)
}

pub fn compile(list: &str) -> Outcome<Lexicon> {
    let built = LexiconBuilder::new()
        .source("list.tsv", list.as_bytes())
        .build()?;
    Ok(Lexicon::from_bytes(built.bytes)?)
}
