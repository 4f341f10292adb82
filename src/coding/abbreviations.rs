//! Spells out the Latin words of a text: abbreviations, eponyms and everyday English.

use super::tables;
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// As in Charcot-Marie-Tooth.
const MOST_WORDS: usize = 3;
/// Each abbreviation with two meanings doubles the texts.
const MOST_TEXTS: usize = 4;

/// From a word in lower case, without hyphens, to its meanings.
static MEANINGS: LazyLock<HashMap<String, Vec<&str>>> = LazyLock::new(|| {
    let rows = tables::rows(tables::ABBREVIATIONS);
    rows.map(|(word, meanings)| (word.to_lowercase().replace('-', ""), meanings))
        .collect()
});

fn is_latin(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, 'À'..='ÿ')
}

/// The text with its Latin words in Japanese, the commonest meanings first; none if it has no
/// word that the table knows.
pub(super) fn spelled_out(text: &str) -> Vec<String> {
    let text = String::from_iter(text.nfkc())
        .replace("'s", "")
        .replace("’s", "");
    // With its site, an abbreviation may have a name of its own, as 膝OA has.
    let sited = MEANINGS.iter().filter(|it| !it.0.starts_with(is_latin));
    let whole = sited.fold(text.clone(), |text, (word, meanings)| {
        text.replace(&word.to_uppercase(), meanings[0])
    });
    let characters = Vec::from_iter(whole.chars());
    let runs = characters.chunk_by(|&a, &b| is_latin(a) == is_latin(b));
    let runs = Vec::from_iter(runs.map(String::from_iter));
    let (mut texts, mut at, mut is_changed) = (vec![String::new()], 0, whole != text);
    while at < runs.len() {
        let known = (0..MOST_WORDS).rev().find_map(|more| {
            let taken = runs.get(at..=at + 2 * more)?;
            let is_one_name = taken
                .iter()
                .skip(1)
                .step_by(2)
                .all(|gap| gap.chars().all(|c| " -‐−・".contains(c)));
            let word = String::from_iter(taken.iter().step_by(2).map(|word| word.to_lowercase()));
            Some((
                taken.len(),
                MEANINGS.get(&word).filter(|_| is_one_name)?.clone(),
            ))
        });
        is_changed |= known.is_some();
        let (length, meanings) = known.unwrap_or((1, vec![&runs[at]]));
        let longer = meanings
            .iter()
            .flat_map(|meaning| texts.iter().map(move |text| format!("{text}{meaning}")));
        texts = longer.take(MOST_TEXTS).collect();
        at += length;
    }
    if is_changed {
        texts
    } else {
        Vec::new()
    }
}
