//! The list's modifiers around a wording, and which of them a name leaves unsaid.

use super::sides;
use super::spelling::{plain, BREAK};
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::sorted::Sorted;
use std::ops::Range;

pub(super) struct Found {
    pub part: Part,
    pub id: EntryId,
    /// In characters of the text.
    pub place: Range<usize>,
}

/// The longest modifiers from the start of a text and from its end, in the order of the text.
/// Something is always left between them.
pub(super) fn around(text: &[char], lexicon: &Lexicon) -> Vec<Found> {
    let find = |part, place: Range<usize>| {
        let key = String::from_iter(&text[place.clone()]);
        // Any other modifier of one character, such as 上 or 偽, is more often the start of a word.
        let is_word = place.len() > 1 || sides::KANJI.contains(&text[place.start]);
        // The master has の術後, and a doctor writes 術後.
        let id = (lexicon.find(part, &key)).or_else(|| {
            lexicon
                .find(part, &format!("の{key}"))
                .filter(|_| part == Part::Suffix)
        })?;
        (is_word && !lexicon.table.has_ended(lexicon.row(part, id))).then_some(Found {
            part,
            id,
            place,
        })
    };
    let (mut found, mut left) = (Vec::new(), 0..text.len());
    while let Some(suffix) =
        (left.start + 1..left.end).find_map(|at| find(Part::Suffix, at..left.end))
    {
        left.end = suffix.place.start;
        found.push(suffix);
    }
    while let Some(prefix) = (left.start + 1..left.end)
        .rev()
        .find_map(|at| find(Part::Prefix, left.start..at))
    {
        left.start = prefix.place.end;
        found.push(prefix);
    }
    found.order_by_key(|it| it.place.start);
    found
}

/// Those of a text's modifiers that a name says nothing of.
pub(super) fn unsaid(text: &[char], name: &str, lexicon: &Lexicon) -> Vec<(Part, EntryId)> {
    let whole = String::from_iter(text);
    // Where the name stands whole in the text, no modifier may reach into it.
    let masked = Vec::from_iter(whole.replacen(name, "\0", 1).chars());
    let (is_whole, name) = (masked != text, plain(name));
    let is_unsaid = |found: &Found| {
        let own = plain(&String::from_iter(&masked[found.place.clone()]));
        let own = Vec::from_iter(own.into_iter().filter(|&it| it != BREAK));
        let said = own.iter().filter(|it| name.contains(it)).count();
        is_whole || 2 * said < own.len()
    };
    let found = around(&masked, lexicon).into_iter().filter(is_unsaid);
    found.map(|it| (it.part, it.id)).collect()
}

/// Whether a prefix tells a side, a degree or a manner, and so neither a site nor what a tumour is.
pub(super) fn qualifies(prefix: &str) -> bool {
    !matches!(prefix, "悪性" | "良性" | "転移性")
        && prefix.ends_with(['性', '型', '度', '症', '期', '発', '的', '側'])
        || prefix.chars().all(|it| sides::KANJI.contains(&it))
}
