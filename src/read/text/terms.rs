//! How the words of a note run together as terms, and which entries they spell.

use crate::lexicon::{EntryId, Part};
use crate::script::Script;
use crate::{fold, Lexicon, Word};
use std::ops::Range;

/// In words.
const LONGEST_PREFIX: usize = 4;

/// The modifiers that are joined to a name, and the words that they and the name take up.
pub fn modifiers(
    words: &[Word],
    mut covered: Range<usize>,
    lexicon: &Lexicon,
) -> (Vec<(Part, EntryId)>, Range<usize>) {
    let mut found = Vec::new();
    while let Some((from, id)) = prefix_before(words, covered.start, lexicon) {
        found.insert(0, (Part::Prefix, id));
        covered.start = from;
    }
    while let Some((count, id)) = entries(&words[covered.end..], Part::Suffix, lexicon).pop() {
        if end(&words[covered.end - 1]) != words[covered.end].index {
            break;
        }
        found.push((Part::Suffix, id));
        covered.end += count;
    }
    (found, covered)
}

/// The longest prefix that ends where a word begins, and its first word.
pub fn prefix_before(words: &[Word], start: usize, lexicon: &Lexicon) -> Option<(usize, EntryId)> {
    let touches = |word: &Word| end(&words[start - 1]) == word.index;
    (start.saturating_sub(LONGEST_PREFIX)..start).find_map(|from| {
        let (count, id) = entries(&words[from..start], Part::Prefix, lexicon).pop()?;
        (from + count == start && words.get(start).is_none_or(touches)).then_some((from, id))
    })
}

pub fn end(word: &Word) -> usize {
    word.index + word.text.chars().count()
}

/// The entries that the first few words spell, shortest first, each with how many words it takes.
pub fn entries(words: &[Word], part: Part, lexicon: &Lexicon) -> Vec<(usize, EntryId)> {
    let automaton = lexicon.automaton(part);
    let cursors = words.iter().scan(automaton.root(), |cursor, word| {
        // Nearly every word is kanji and kana, which folding would leave as they are.
        let is_plain = word
            .text
            .chars()
            .all(|it| matches!(it, 'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='鿿'));
        let folded = (!is_plain).then(|| fold(&word.text));
        for character in folded.as_ref().unwrap_or(&word.text).chars() {
            *cursor = automaton.step(*cursor, lexicon.symbol(character)?)?;
        }
        Some(*cursor)
    });
    (1..)
        .zip(cursors)
        .filter_map(|(count, cursor)| Some((count, automaton.entry_at(cursor)?)))
        .collect()
}

/// Whether the word at `at` and the one before it run together as one term.
pub fn is_joined(words: &[Word], at: usize) -> bool {
    let (Some(before), Some(after)) = (words[..at].last(), words.get(at)) else {
        return false;
    };
    let makes_terms = |character| {
        !matches!(
            Script::of(character),
            Script::Hiragana | Script::SmallHiragana | Script::Sign | Script::Digit
        )
    };
    // Between two names a line break parts them, though it may also fall inside one.
    end(before) == after.index
        && before.text.ends_with(makes_terms)
        && after.text.starts_with(makes_terms)
}
