//! Latin words and numbers on paper, in the fonts that the network has never seen.

use super::Contest;
use crate::corpus::compile;
use crate::latin::{scanned, text};
use crate::synth::letters::Letters;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::paper::Trial;
use karute_ink::internals::read::focus::Focus;
use karute_ink::internals::read::rank::Weights;
use karute_ink::paper::LatinModel;
use karute_ink::{Lexicon, Model};
use std::path::Path;

const WORDS: usize = 6_000;
/// How many words each list has. All are read against equally often.
const LISTS: [usize; 3] = [100, 1_000, 9_000];
/// The share of the words that are in the list which they are read against.
const LISTED: f32 = 0.95;

pub struct Scribes {
    letters: Letters,
    model: LatinModel,
    /// In a random order. A list has the first so many.
    words: Vec<String>,
    lists: Vec<Lexicon>,
}

impl Scribes {
    pub fn load(cache: &Path) -> Outcome<Self> {
        let table = std::fs::read_to_string("lexicons/english-words.tsv")?;
        let words = table.lines().skip(1).filter_map(|it| it.split('\t').next());
        let words = words.filter(|it| it.bytes().all(|it| it.is_ascii_alphabetic()));
        let (mut words, random) = (Vec::from_iter(words.map(String::from)), &mut Random::new(1));
        words.sort_by_cached_key(|_| random.below(usize::MAX));
        let list = |size| compile(&format!("name\n{}", words[..size].join("\n")));
        Ok(Self {
            letters: Letters::load(&cache.join("latin"), "held-out")?,
            model: LatinModel::from_bytes(&std::fs::read("models/latin.model")?)?,
            lists: LISTS.into_iter().map(list).collect::<Outcome<_>>()?,
            words,
        })
    }

    fn write(&self, text: &str, random: &mut Random) -> Trial<'_> {
        Trial::new(&scanned(&self.letters, text, random), &self.model)
    }

    pub fn entries(&self, random: &mut Random) -> Vec<Contest> {
        let contest = |case: usize| {
            let list = case % LISTS.len();
            let (listed, unlisted) = self.words.split_at(LISTS[list]);
            let words = if random.chance(LISTED) {
                listed
            } else {
                unlisted
            };
            let word = random.pick(words);
            let focus = Focus::new(&self.lists[list], None, None).ok()?;
            let (proposals, signals) = self.write(word, random).as_entry(&focus)?;
            Some(Contest::new(proposals, signals, |it| {
                String::from_iter(it.written()).eq_ignore_ascii_case(word)
            }))
        };
        (0..WORDS).filter_map(contest).collect()
    }

    pub fn numbers(&self, model: &Model, weights: &Weights, random: &mut Random) -> Vec<Contest> {
        let contest = |_| {
            let number =
                Some(text::number(random)).filter(|it| !it.contains(char::is_alphabetic))?;
            let field = &super::field_for(&number, random);
            Some(Contest::of_number(
                &number,
                self.write(&number, random)
                    .as_number(model, field, weights)?,
            ))
        };
        (0..WORDS).filter_map(contest).collect()
    }

    pub fn spellings(&self, random: &mut Random) -> Vec<Contest> {
        let words = Vec::from_iter(self.words.iter().map(String::as_str));
        let contest = |_| {
            let text = text::sample(&words, random);
            Some(Contest::of_text(
                &text,
                self.write(&text, random).as_written()?,
            ))
        };
        (0..WORDS).filter_map(contest).collect()
    }
}
