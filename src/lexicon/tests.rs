//! The automata against a plain sorted set of the same keys.

use super::{Cursor, Lexicon, Part};
use crate::LexiconBuilder;
use fastrand::Rng;
use std::collections::{BTreeSet, HashSet};

fn compile(list: &str) -> Lexicon {
    let built = LexiconBuilder::new()
        .source("list", list.as_bytes())
        .build();
    Lexicon::from_bytes(built.unwrap().bytes).unwrap()
}

fn cursor_at(lexicon: &Lexicon, part: Part, text: &str) -> Option<Cursor> {
    let automaton = lexicon.automaton(part);
    text.chars().try_fold(automaton.root(), |cursor, c| {
        automaton.step(cursor, lexicon.symbol(c)?)
    })
}

fn id_of(lexicon: &Lexicon, name: &str) -> u32 {
    let cursor = cursor_at(lexicon, Part::Name, name).unwrap();
    lexicon.automaton(Part::Name).entry_at(cursor).unwrap()
}

fn completions(lexicon: &Lexicon, prefix: &str, limit: usize) -> Vec<(String, usize)> {
    let cursor = cursor_at(lexicon, Part::Name, prefix).unwrap();
    let found = lexicon
        .automaton(Part::Name)
        .completions(cursor, limit)
        .into_iter();
    found
        .map(|(id, left)| (lexicon.entry(Part::Name, id).text, left))
        .collect()
}

/// A small alphabet shares many states; a large one needs two-byte symbols and indexed nodes.
fn random_keys(rng: &mut Rng, alphabet: u32) -> BTreeSet<String> {
    let count = rng.usize(1..400);
    let mut key = || {
        let longest = if rng.u8(..) < 4 { 63 } else { 6 };
        let length = rng.usize(1..=longest);
        (0..length)
            .map(|_| char::from_u32(0x6000 + rng.u32(..alphabet)).unwrap())
            .collect()
    };
    (0..count).map(|_| key()).collect()
}

#[test]
fn every_prefix_has_its_own_cursor_and_the_right_lengths_followers_and_completions() {
    let mut rng = Rng::with_seed(1);
    for alphabet in [1, 2, 3, 40, 250, 3000] {
        let keys = random_keys(&mut rng, alphabet);
        let mut rows: Vec<&str> = keys.iter().map(String::as_str).collect();
        rng.shuffle(&mut rows);
        let lexicon = compile(&rows.join("\n"));
        let names = lexicon.automaton(Part::Name);
        assert_eq!(lexicon.len(), keys.len());

        let prefixes: BTreeSet<&str> = (keys.iter())
            .flat_map(|key| (0..=key.len()).step_by(3).map(|end| &key[..end]))
            .collect();
        let mut cursors = HashSet::new();
        for prefix in prefixes {
            let cursor = cursor_at(&lexicon, Part::Name, prefix).unwrap();
            assert!(cursors.insert(cursor));
            let rests: Vec<&str> = keys
                .iter()
                .filter_map(|key| key.strip_prefix(prefix))
                .collect();
            let lengths = rests
                .iter()
                .fold(0, |bits, rest| bits | 1 << rest.chars().count());
            assert_eq!(names.remaining(cursor), lengths);
            let entry = names
                .entry_at(cursor)
                .map(|id| lexicon.entry(Part::Name, id).text);
            assert_eq!(entry.as_ref(), keys.get(prefix));

            let mut followers = BTreeSet::new();
            names.for_each_next(cursor, |symbol, next| {
                assert_eq!(names.step(cursor, symbol), Some(next));
                followers.insert(lexicon.alphabet()[symbol as usize]);
            });
            assert_eq!(
                followers,
                rests
                    .iter()
                    .filter_map(|rest| rest.chars().next())
                    .collect()
            );

            let all = completions(&lexicon, prefix, usize::MAX);
            let longer = rests.iter().filter(|rest| !rest.is_empty());
            let expected: BTreeSet<_> = longer
                .map(|rest| (format!("{prefix}{rest}"), rest.chars().count()))
                .collect();
            assert_eq!(BTreeSet::from_iter(all.clone()), expected);
            assert_eq!(completions(&lexicon, prefix, 3), all[..all.len().min(3)]);
        }
    }
}

#[test]
fn completions_follow_frequency_or_else_row_order() {
    let texts = |lexicon| -> Vec<String> {
        completions(lexicon, "急性", 9)
            .into_iter()
            .map(|c| c.0)
            .collect()
    };
    let ordered = compile("急性心筋梗塞\n急性\n急性胃炎\n慢性胃炎\n急性中耳炎");
    assert_eq!(texts(&ordered), ["急性心筋梗塞", "急性胃炎", "急性中耳炎"]);
    let counted =
        compile("name,frequency\n急性心筋梗塞,3\n急性胃炎,3\n急性中耳炎,\"1,200\"\n急性膵炎,");
    assert_eq!(
        texts(&counted),
        ["急性中耳炎", "急性胃炎", "急性心筋梗塞", "急性膵炎"]
    );
    assert!(completions(&counted, "急性", 0).is_empty());
}

#[test]
fn priors_are_smoothed_ratios_to_uniform_on_any_scale() {
    for list in [
        "name,頻度\n胃炎,90\n肺炎,10\n腸炎,0",
        "name;freq\n胃炎;0,9\n肺炎;0.1\n腸炎;",
    ] {
        let lexicon = compile(list);
        for (name, ratio) in [("胃炎", 2.53f32), ("肺炎", 0.37), ("腸炎", 0.1)] {
            assert!(
                (lexicon.log_prior(id_of(&lexicon, name)) - ratio.ln()).abs() < 0.04,
                "{name}"
            );
        }
    }
    let plain = compile("胃炎\n肺炎");
    assert_eq!([plain.log_prior(0), plain.log_prior(1)], [0.0; 2]);
}

#[test]
fn modifiers_have_automata_of_their_own() {
    let lexicon =
        compile("name,position,receipt\n右,prefix,2056\n後,prefix,1\n後,suffix,8048\n胃炎,,");
    let receipt = |part, text| {
        let id = lexicon
            .automaton(part)
            .entry_at(cursor_at(&lexicon, part, text)?)?;
        lexicon.entry(part, id).codes.remove("receipt")
    };
    assert_eq!(receipt(Part::Prefix, "右").as_deref(), Some("2056"));
    assert_eq!(receipt(Part::Suffix, "後").as_deref(), Some("8048"));
    assert_eq!(receipt(Part::Suffix, "右"), None);
    assert_eq!(lexicon.len(), 1);

    let plain = compile("胃炎");
    let prefixes = plain.automaton(Part::Prefix);
    assert!(prefixes.is_empty() && plain.automaton(Part::Suffix).is_empty());
    assert_eq!(prefixes.remaining(prefixes.root()), 0);
    assert!(prefixes.completions(prefixes.root(), 5).is_empty());
}

#[test]
fn a_key_with_conflicting_codes_keeps_only_those_that_its_senses_share() {
    let lexicon = compile(
        "name,icd10,receipt,科\nⅠ型糖尿病,E14,1111111,内科\nI型糖尿病,E10,,内科\n胃炎,K297,,",
    );
    let id = id_of(&lexicon, "I型糖尿病");
    let codes = lexicon.entry(Part::Name, id).codes;
    assert_eq!(
        Vec::from_iter(codes),
        [("科".to_owned(), "内科".to_owned())]
    );
    let senses = lexicon.senses(Part::Name, id);
    let senses: Vec<_> = senses
        .iter()
        .map(|s| (&*s.text, &*s.codes["icd10"]))
        .collect();
    assert_eq!(senses, [("Ⅰ型糖尿病", "E14"), ("I型糖尿病", "E10")]);
    assert!(lexicon
        .senses(Part::Name, id_of(&lexicon, "胃炎"))
        .is_empty());
}
