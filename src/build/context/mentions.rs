//! Finds a lexicon's names in running text.

use crate::lexicon::{Cursor, EntryId, Part, MAX_ENTRY_CHARS};
use crate::{fold, Lexicon};
use std::collections::BTreeMap;

/// Japanese signs, kana and kanji come from here on, and the scripts that use spaces before.
const FIRST_JAPANESE: char = '\u{3000}';

/// A folded character, and whether a space stood before it.
type Letter = (char, bool);

fn letters(text: &str) -> Vec<Letter> {
    let mut letters = Vec::new();
    for word in text.split_whitespace() {
        letters.extend((fold(word).chars().enumerate()).map(|(at, c)| (c, at == 0)));
    }
    letters
}

/// Whether it is a letter or digit of a script that parts its words with spaces.
fn is_spaced(character: char) -> bool {
    character.is_alphanumeric() && character < FIRST_JAPANESE
}

/// Whether a name may begin or end before this letter: not inside a Latin or katakana word.
fn is_boundary(letters: &[Letter], at: usize) -> bool {
    let joins = |at: usize, is: fn(char) -> bool| {
        at > 0 && at < letters.len() && !letters[at].1 && is(letters[at - 1].0) && is(letters[at].0)
    };
    let is_of_word = |c| is_spaced(c) || c == '\'';
    let is_apostrophe_within =
        |at: usize| joins(at, is_of_word) && joins(at + 1, is_of_word) && letters[at].0 == '\'';
    let is_katakana = |c| matches!(c, 'ァ'..='ヺ' | 'ー');
    !(joins(at, is_spaced)
        || joins(at, is_katakana)
        || is_apostrophe_within(at)
        || (at > 0 && is_apostrophe_within(at - 1)))
}

/// The names that begin here, each with its end, the shortest first.
fn names_from(letters: &[Letter], start: usize, lexicon: &Lexicon) -> Vec<(EntryId, usize)> {
    let names = lexicon.automaton(Part::Name);
    let (mut found, mut has_space) = (Vec::new(), false);
    // The spelling closest to the text's stays first.
    let mut cursors = vec![names.root()];
    for (end, &(character, is_after_space)) in (start + 1..).zip(&letters[start..]) {
        // Only an initial may be a capital in the list alone, or "as" would count for "AS".
        let is_initial = is_boundary(letters, end - 1);
        let other_case = match character {
            'A'..='Z' => Some(character.to_ascii_lowercase()),
            'a'..='z' if is_initial => Some(character.to_ascii_uppercase()),
            _ => None,
        };
        let step = |cursor: Cursor| {
            let cases = [character].into_iter().chain(other_case);
            let symbols = cases.filter_map(|case| lexicon.symbol(case));
            symbols.filter_map(move |symbol| names.step(cursor, symbol))
        };
        cursors = cursors.into_iter().flat_map(step).collect();
        if cursors.is_empty() {
            break;
        }
        has_space |= is_after_space && end > start + 1;
        // Keys have no spaces, but "a part" is not "apart".
        let is_spaced_alike = |&id: &EntryId| {
            !has_space || (lexicon.entry(Part::Name, id).text).contains(char::is_whitespace)
        };
        if is_boundary(letters, end) {
            let mut ids = cursors.iter().filter_map(|&cursor| names.entry_at(cursor));
            found.extend(ids.find(is_spaced_alike).map(|id| (id, end)));
        }
    }
    found
}

/// Each mention of a name. In Japanese only the longest counts, as 糖尿病性腎症 is no mention of
/// 糖尿病; the words of a Latin phrase count too, since they may be read one by one.
pub fn names_in(text: &str, lexicon: &Lexicon) -> Vec<EntryId> {
    let letters = letters(text);
    let (mut ids, mut at) = (Vec::new(), 0);
    while at < letters.len() {
        let found = is_boundary(&letters, at).then(|| names_from(&letters, at, lexicon));
        match found.as_deref().unwrap_or_default() {
            &[.., (id, end)] if letters[at..end].iter().any(|it| it.0 >= FIRST_JAPANESE) => {
                ids.push(id);
                at = end;
            }
            found => {
                ids.extend(found.iter().map(|name| name.0));
                at += 1;
            }
        }
    }
    ids
}

/// The Latin words that occur this often and are not listed, the commonest first. A word is in
/// small letters unless it only ever stands in capitals.
pub fn unlisted_words<'a>(
    texts: impl Iterator<Item = &'a String>,
    listed: Option<&Lexicon>,
    least_count: u32,
) -> Vec<String> {
    let mut counts: BTreeMap<String, (u32, bool)> = BTreeMap::new();
    for letters in texts.map(|text| letters(text)) {
        let cuts = Vec::from_iter((0..=letters.len()).filter(|&at| is_boundary(&letters, at)));
        for word in cuts.windows(2).map(|cut| &letters[cut[0]..cut[1]]) {
            // Numbers are mostly dates, doses and identifiers.
            let is_word = is_spaced(word[0].0) && word[0].0.is_alphabetic();
            let is_listed = |lexicon| {
                let longest = names_from(word, 0, lexicon).pop();
                longest.is_some_and(|name| name.1 == word.len())
            };
            if is_word && word.len() <= MAX_ENTRY_CHARS && !listed.is_some_and(is_listed) {
                let text = String::from_iter(word.iter().map(|letter| letter.0));
                let (count, has_small) = counts.entry(text.to_ascii_lowercase()).or_default();
                *count = count.saturating_add(1);
                *has_small |= text.contains(char::is_lowercase);
            }
        }
    }
    let mut words = Vec::from_iter(counts.into_iter().filter(|it| it.1 .0 >= least_count));
    words.sort_by_key(|it| std::cmp::Reverse(it.1 .0));
    let spelled = |(word, (_, has_small)): (String, _)| match has_small {
        true => word,
        false => word.to_ascii_uppercase(),
    };
    words.into_iter().map(spelled).collect()
}
