//! Finds the lexicon's names in a text that was read.

use crate::lexicon::{EntryId, Part};
use crate::numbers::quantities;
use crate::read::answer::rounded;
use crate::read::verdict::{may_move_the_code, SURE};
use crate::script::Script;
use crate::{fold, Candidate, Flag, Lexicon, Mention, Verdict, Word};
use std::ops::Range;

/// In words.
const LONGEST_PREFIX: usize = 4;

/// Before a name these make it another thing, as in 非小細胞肺癌.
const NEGATING: [char; 5] = ['非', '抗', '偽', '無', '不'];
/// Words that are joined to a name, and leave it the name of that disease.
const BEFORE: [&str; 12] = [
    "既往",
    "既往歴",
    "歴",
    "診断",
    "主訴",
    "所見",
    "現在",
    "今回",
    "本日",
    "再度",
    "以前",
    "頃",
];
const AFTER: [&str; 20] = [
    "疑", "合併", "併発", "発症", "再発", "再燃", "増悪", "悪化", "改善", "軽快", "治療", "加療",
    "患者", "既往", "出現", "持続", "消失", "有", "無", "等",
];

/// The longest names, from the left. Part of a longer term is none: 肺炎球菌 is not 肺炎, nor is
/// 肺高血圧症 高血圧症, nor is 5mg part of 2.5mg. `is_clear` says whether the ink bears out all of the text.
pub fn find(candidate: &Candidate, lexicon: &Lexicon, is_clear: impl Fn() -> bool) -> Vec<Mention> {
    let Candidate { text, words, .. } = candidate;
    let numbers = quantities(&Vec::from_iter(text.chars()));
    let parts_a_number = |at: usize| numbers.iter().any(|it| it.start < at && at < it.end);
    let mut mentions = Vec::new();
    let mut start = 0;
    while start < words.len() {
        let stands_alone = |&(count, _): &(usize, EntryId)| {
            may_precede(words, start, lexicon)
                && may_follow(words, start + count, lexicon)
                && !parts_a_number(words[start].index)
                && !parts_a_number(end(&words[start + count - 1]))
        };
        let Some((count, id)) = entries(&words[start..], Part::Name, lexicon)
            .pop()
            .filter(stands_alone)
        else {
            start += 1;
            continue;
        };
        let named = &words[start..start + count];
        let (entry, index) = (lexicon.entry(Part::Name, id), named[0].index);
        let (around, covered) = modifiers(words, start..start + count, lexicon);
        let moves = may_move_the_code(&[&around[..], &[(Part::Name, id)]].concat(), lexicon);
        let is_sure = covered == (0..words.len())
            && words.iter().map(|it| it.confidence).product::<f64>() >= rounded(SURE)
            && lexicon.senses(Part::Name, id).is_empty()
            && !moves
            && (!entry.needs_modifier || !around.is_empty())
            && is_clear();
        mentions.push(Mention {
            verdict: if is_sure {
                Verdict::Sure
            } else {
                Verdict::Unsure
            },
            flags: Vec::from_iter(moves.then_some(Flag::HeadWordCode)),
            text: text
                .chars()
                .take(end(&named[count - 1]))
                .skip(index)
                .collect(),
            index,
            confidence: rounded(named.iter().map(|word| word.confidence as f32).product()),
            name: entry.text,
            codes: entry.codes,
            standard: entry.standard,
        });
        start += count;
    }
    mentions
}

/// The modifiers that are joined to a name, and the words that they and the name take up.
fn modifiers(
    words: &[Word],
    mut covered: Range<usize>,
    lexicon: &Lexicon,
) -> (Vec<(Part, EntryId)>, Range<usize>) {
    let mut found = Vec::new();
    while let Some((from, id)) = prefix_before(words, covered.start, lexicon) {
        found.push((Part::Prefix, id));
        covered.start = from;
    }
    while let Some((count, id)) = entries(&words[covered.end..], Part::Suffix, lexicon).pop() {
        found.push((Part::Suffix, id));
        covered.end += count;
    }
    (found, covered)
}

/// The longest prefix that ends where a word begins, and its first word.
fn prefix_before(words: &[Word], start: usize, lexicon: &Lexicon) -> Option<(usize, EntryId)> {
    (start.saturating_sub(LONGEST_PREFIX)..start).find_map(|from| {
        let (count, id) = entries(&words[from..start], Part::Prefix, lexicon).pop()?;
        (from + count == start && end(&words[start - 1]) == words[start].index)
            .then_some((from, id))
    })
}

fn end(word: &Word) -> usize {
    word.index + word.text.chars().count()
}

/// The entries that the first few words spell, shortest first, each with how many words it takes.
fn entries(words: &[Word], part: Part, lexicon: &Lexicon) -> Vec<(usize, EntryId)> {
    let automaton = lexicon.automaton(part);
    let cursors = words.iter().scan(automaton.root(), |cursor, word| {
        for character in fold(&word.text).chars() {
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
fn is_joined(words: &[Word], at: usize) -> bool {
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

fn may_precede(words: &[Word], start: usize, lexicon: &Lexicon) -> bool {
    if !is_joined(words, start) {
        return true;
    }
    let before = words[start - 1].text.as_str();
    !before.ends_with(NEGATING)
        && (BEFORE.contains(&before) || prefix_before(words, start, lexicon).is_some())
}

fn may_follow(words: &[Word], end: usize, lexicon: &Lexicon) -> bool {
    !is_joined(words, end)
        || AFTER.contains(
            &words[end]
                .text
                .trim_end_matches(|c| Script::of(c) == Script::Hiragana),
        )
        || !entries(&words[end..], Part::Suffix, lexicon).is_empty()
}
