//! Names and their slips, read against lists of three sizes.

use crate::corpus::Corpus;
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::{Effort, Pen};
use karute_ink::internals::model::Signals;
use karute_ink::internals::opposites;
use karute_ink::internals::read::proposal::Proposal;
use karute_ink::internals::read::rank::{Reader, Weights};
use karute_ink::internals::read::{entry, glance, rank};
use karute_ink::internals::segment::Arrangement;
use karute_ink::{Lexicon, LexiconBuilder, Match, Model};

const LINES: usize = 24_000;
/// The share of the names that a list has, and of the lines that are read against it.
const LISTS: [(f32, f32); 3] = [(0.85, 0.85), (0.05, 0.1), (0.003, 0.05)];
const REMARKS: [(&str, &str); 8] = [
    ("父", ""),
    ("母が", ""),
    ("", "なし"),
    ("", "(-)"),
    ("", "?"),
    ("", "疑"),
    ("", "既往"),
    ("", "は否定"),
];

/// What parts two names. Each has a space, by which a case is known for a list.
const JOINTS: [&str; 6] = [" ", " ", " ", "、 ", ", ", " / "];

/// Ink that has been searched, and what its writer meant.
struct Case<'a> {
    pen: Pen<'a>,
    lexicon: &'a Lexicon,
    found: Vec<Proposal>,
    meant: String,
    is_list: bool,
}

impl Case<'_> {
    fn contest(&self) -> Vec<(Proposal, bool)> {
        // A reading that spells an entry becomes that entry.
        let is_twin = |it: &Proposal| {
            let is_its_entry =
                |entry: &Proposal| entry.kind == Match::Exact && entry.spells_the_same(it);
            it.kind == Match::Free && self.found.iter().any(is_its_entry)
        };
        let proposals = self.found.iter().filter(|it| !is_twin(it));
        proposals
            .map(|it| (it.clone(), self.is_right(it)))
            .collect()
    }

    fn is_right(&self, proposal: &Proposal) -> bool {
        if proposal.breaks.is_empty() == self.is_list {
            return false;
        }
        // A dot or a の more or less is the same answer.
        let is_meant = |text: String| {
            text.replace(['・', 'の'], "") == self.meant.replace(['・', 'の', ' '], "")
        };
        let is_whole = matches!(proposal.kind, Match::Exact | Match::Free);
        (is_whole && is_meant(proposal.written().collect()))
            || is_meant(proposal.listed(self.lexicon).collect())
    }
}

/// The names that are kept out of a list are the near misses that a real one has.
struct List {
    lexicon: Lexicon,
    listed: Vec<String>,
    unlisted: Vec<String>,
}

impl List {
    fn new(corpus: &Corpus, share: f32, random: &mut Random) -> Outcome<Self> {
        let (listed, unlisted): (Vec<_>, _) = corpus
            .names
            .iter()
            .cloned()
            .partition(|_| random.chance(share));
        let (names, modifiers) = (
            format!("name\n{}", listed.join("\n")),
            std::fs::read("lexicons/modifiers.tsv")?,
        );
        let builder = LexiconBuilder::new().source("names.tsv", names.as_bytes());
        let lexicon =
            Lexicon::from_bytes(builder.source("modifiers.tsv", &modifiers).build()?.bytes)?;
        Ok(Self {
            lexicon,
            listed,
            unlisted,
        })
    }

    /// What a writer means, and what she writes.
    fn pick(&self, corpus: &Corpus, random: &mut Random) -> (String, String) {
        let name = random.pick(&self.listed).clone();
        let as_meant = |text: String| (text.clone(), text);
        match random.below(100) {
            0..=45 => as_meant(name),
            46..=49 => {
                let names = if random.chance(0.8) {
                    &self.listed
                } else {
                    &self.unlisted
                };
                as_meant(format!(
                    "{name}{}{}",
                    random.pick(&JOINTS),
                    random.pick(names)
                ))
            }
            50..=53 => as_meant(format!("{}{name}", random.pick(&["右", "左", "両側"]))),
            54..=56 => as_meant(name + "の疑い"),
            57..=66 => (name.clone(), miswritten(&name, corpus, random)),
            67..=74 => (
                name.clone(),
                name.chars().take(2 + random.below(5)).collect(),
            ),
            75..=78 => {
                let (before, after) = random.pick(&REMARKS);
                as_meant(format!("{before}{name}{after}"))
            }
            79..=80 => as_meant(opposed(&name)),
            81..=94 => as_meant(random.pick(&self.unlisted).clone()),
            _ => as_meant(random.pick(&corpus.words).clone()),
        }
    }
}

/// Writes the rows of the order, and gives the weights of the confidence, which belong in the model.
pub fn fit(model: &Model, corpus: &Corpus, random: &mut Random) -> Outcome<Signals> {
    let lists = LISTS.iter().map(|it| List::new(corpus, it.0, random));
    let (lists, mut cases) = (lists.collect::<Outcome<Vec<_>>>()?, Vec::new());
    for (list, (_, share)) in lists.iter().zip(LISTS) {
        for _ in 0..(share * LINES as f32) as usize {
            let ((meant, written), lexicon) = (list.pick(corpus, random), &list.lexicon);
            let ink = corpus.write(&written, Troubles::MIXED, random).ink;
            let arrangement = Arrangement::of(&ink, &[]).ok_or("a line has no ink")?;
            let (effort, cache) = (
                Effort {
                    margin: glance::GLANCE,
                    ..Effort::FULL
                },
                &mut Cache::default(),
            );
            let mut pen = Pen::extending(
                &mut Default::default(),
                (&ink, arrangement),
                (model.into(), effort),
                cache,
            );
            let search = &mut Default::default();
            glance::look_closer(&mut pen, (&ink, false), lexicon, cache);
            let found = entry::gather(&pen, search, (lexicon, &[]), 5).0;
            // A slip or a beginning that spells an entry, with its modifiers, cannot be known for one.
            let is_entry = found
                .iter()
                .any(|it| it.kind == Match::Exact && it.listed(lexicon).eq(written.chars()));
            let meant = if is_entry || list.listed.contains(&written) {
                written
            } else {
                meant
            };
            cases.push(Case {
                pen,
                lexicon,
                found,
                is_list: meant.contains(' '),
                meant,
            });
        }
    }
    let contests = Vec::from_iter(cases.iter().map(Case::contest));
    let weights = Weights {
        order: super::order(contests.iter().map(Vec::as_slice)),
        ..Weights::default()
    };
    super::write(Reader::Entry, weights)?;
    let firsts = cases.iter().filter_map(|case| {
        let ranked = entry::ranked(case.found.clone(), &weights, &case.pen, case.lexicon);
        let is_right = case.is_right(ranked.first()?);
        let signals = rank::signals_of_entries(&case.pen, &ranked);
        Some((signals, is_right))
    });
    Ok(super::confidence(Reader::Entry, firsts))
}

/// The name with each character that has an opposite turned into one.
fn opposed(name: &str) -> String {
    let japanese = |it: char| {
        opposites::of_character(it)
            .next()
            .filter(|_| !it.is_ascii())
    };
    name.chars().map(|it| japanese(it).unwrap_or(it)).collect()
}

/// The name with one character omitted, wrong or extra.
pub fn miswritten(name: &str, corpus: &Corpus, random: &mut Random) -> String {
    let mut characters: Vec<char> = name.chars().collect();
    let other: Vec<char> = random.pick(&corpus.names).chars().collect();
    let (at, other) = (random.below(characters.len()), *random.pick(&other));
    match random.below(3) {
        0 if characters.len() > 2 => drop(characters.remove(at)),
        1 => characters[at] = other,
        _ => characters.insert(at, other),
    }
    characters.into_iter().collect()
}
