//! Reads IPADIC in MeCab's source form: `matrix.def` and the CSV files of words.

use super::vocabulary::{can_be_word, cost, key, Key, Paradigm, Role, Vocabulary};
use crate::build::import::decode_text;
use crate::language::dictionary::{Kind, BOUNDARY, LISTED};
use crate::language::format::{ChartForms, Class, Contents, Cost, MOST_CLASSES};
use crate::language::trie::Unit;
use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};
use std::collections::BTreeMap;

/// What an unknown word of each [`Kind`] costs when a text is cut into words, as in IPADIC's `unk.def`.
const UNKNOWN_COSTS: [i32; 6] = [2_000, 13_398, 9_461, 11_426, 16_000, 4_769];
/// The parts of speech of a surname and of a given name.
const NAMES: [&str; 2] = ["名詞,固有名詞,人名,姓,", "名詞,固有名詞,人名,名,"];

type Form = (Key, Class, Cost);

fn invalid(file: &str, line: usize, cause: Message) -> Error {
    Error::new(ErrorKind::InvalidSource, cause).at(&message!("place.file-line", file, line))
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines())
        .filter(|line| !line.1.trim().is_empty())
}

fn connections(bytes: &[u8]) -> Result<(Class, Vec<Cost>)> {
    const FILE: &str = "matrix.def";
    fn numbers<const N: usize>(line: &str) -> Option<[i32; N]> {
        let mut fields = line.split_ascii_whitespace();
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = fields.next()?.parse().ok()?;
        }
        fields.next().is_none().then_some(numbers)
    }
    let text = decode_text(FILE, bytes, None)?;
    let mut lines = lines(&text);
    let classes = match lines.next().and_then(|line| numbers(line.1)) {
        Some([rows, columns]) if rows == columns && (1..=MOST_CLASSES as i32).contains(&rows) => {
            rows
        }
        _ => {
            return Err(invalid(
                FILE,
                1,
                message!("ipadic.sizes", most_classes = MOST_CLASSES),
            ))
        }
    };
    let mut costs = vec![None; (classes * classes) as usize];
    let mut last = 1;
    for (number, line) in lines {
        match numbers(line) {
            Some([first, second, value])
                if (0..classes).contains(&first) && (0..classes).contains(&second) =>
            {
                costs[(first * classes + second) as usize] = Some(cost(value));
            }
            _ => return Err(invalid(FILE, number, message!("ipadic.cost"))),
        }
        last = number;
    }
    let costs: Option<_> = costs.into_iter().collect();
    Ok((
        classes as Class,
        costs.ok_or_else(|| invalid(FILE, last, message!("ipadic.cut")))?,
    ))
}

/// A pack of IPADIC's words, without counts.
pub fn read(matrix: &[u8], files: &[(&str, &[u8])]) -> Result<Contents> {
    let (classes, connections) = connections(matrix)?;
    let mut vocabulary = Vocabulary::default();
    let mut roles = [None; Role::ALL.len()];
    let mut chart = ChartForms::default();
    let mut conjugating: BTreeMap<String, Vec<Form>> = BTreeMap::new();
    for &(file, bytes) in files {
        for (number, line) in lines(&decode_text(file, bytes, None)?) {
            let malformed = || invalid(file, number, message!("ipadic.word"));
            let [surface, left, right, value, features] =
                line.splitn(5, ',').collect::<Vec<_>>()[..]
            else {
                return Err(malformed());
            };
            let class = left
                .parse()
                .ok()
                .filter(|&class: &Class| class < classes && left == right);
            let lemma: Vec<&str> = features.split(',').collect();
            let (Some(class), Ok(value), [_, _, _, _, conjugation, _, base, ..]) =
                (class, value.parse(), &lemma[..])
            else {
                return Err(malformed());
            };
            for (role, _, part_of_speech) in Role::ALL {
                if features.starts_with(part_of_speech) {
                    roles[role as usize].get_or_insert(class);
                }
            }
            if let Some(at) = NAMES.iter().position(|it| features.starts_with(it)) {
                chart.names[at] = Some(class);
            }
            let key = key(surface);
            if !can_be_word(&key) {
                continue;
            }
            // Auxiliaries stay whole words: their forms differ too much in cost to share one.
            if lemma[1] == "自立" && *conjugation != "*" {
                conjugating
                    .entry(format!("{base},{conjugation}"))
                    .or_default()
                    .push((key, class, cost(value)));
            } else {
                vocabulary.add_word(key, class, cost(value));
            }
        }
    }
    conjugating
        .into_values()
        .for_each(|forms| add_conjugating(forms, &mut vocabulary));

    let no_noun = || Error::new(ErrorKind::InvalidSource, message!("ipadic.no-noun"));
    let noun = roles[Role::Noun as usize].ok_or_else(no_noun)?;
    let roles = roles.map(|class| class.unwrap_or(noun));
    // Their keys are control characters, which sort first and which no text holds.
    for word in [BOUNDARY, LISTED] {
        vocabulary.add_word(vec![word as Unit], 0, 0);
    }
    for (kind, value) in Kind::ALL.into_iter().zip(UNKNOWN_COSTS) {
        vocabulary.add_word(
            vec![kind.word() as Unit],
            roles[Role::of_unknown(kind) as usize],
            cost(value),
        );
    }
    let mut contents = Contents {
        classes,
        connections,
        roles,
        endings: Default::default(),
        ending_classes: Vec::new(),
        stems: Default::default(),
        stem_paradigms: Vec::new(),
        stem_costs: Vec::new(),
        general: Default::default(),
        clinical: Default::default(),
        spelling: Default::default(),
        chart,
    };
    vocabulary.store(&mut contents)?;
    Ok(contents)
}

/// The stem is what all the forms begin with. Those of する and くる have none, and stay whole.
fn add_conjugating(mut forms: Vec<Form>, vocabulary: &mut Vocabulary) {
    forms.sort();
    forms.dedup_by(|later, first| (&later.0, later.1) == (&first.0, first.1));
    let (first, last) = (&forms[0].0, &forms[forms.len() - 1].0);
    let stem: Key = first
        .iter()
        .zip(last)
        .take_while(|(a, b)| a == b)
        .map(|pair| *pair.0)
        .collect();
    if stem.is_empty() {
        return forms
            .into_iter()
            .for_each(|(key, class, cost)| vocabulary.add_word(key, class, cost));
    }
    let paradigm: Paradigm = forms
        .iter()
        .map(|(key, class, _)| (key[stem.len()..].to_vec(), *class))
        .collect();
    forms.sort_by_key(|form| form.2);
    vocabulary.add_stem(stem, paradigm, forms[forms.len() / 2].2);
}
