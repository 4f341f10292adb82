//! Takes a problem list apart, be it written, typed or scanned: #1 高血圧症 #2 2型糖尿病.

use super::answers::{listed, named};
use super::caveats::{self, add_flags, flags_of};
use super::{is_too_long, suspicion};
use crate::fold::normalized;
use crate::lexicon::Part;
use crate::recognition::NEAR;
use crate::script::Script;
use crate::verdict::{decide, Veto};
use crate::{fold, Candidate, Flag, Lexicon, Mention};
use karute_ink_meaning::around;
use karute_ink_meaning::cues::Remark;
use std::ops::Range;

/// A name with its cues and modifiers has at most so many pieces, as s/o 右 肺炎 does.
const MOST_PIECES: usize = 5;
/// Longer than any problem list, so that a sentence is not tried.
const MOST_IN_ALL: usize = 40;

/// What parts a piece of the text from the one before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Joint {
    /// It may also stand within a name.
    Space,
    Comma,
    Number,
}

struct Piece {
    joint: Joint,
    /// In characters.
    place: Range<usize>,
}

/// Some pieces that are one item of the list, and its entry if it has one.
type Item = (Range<usize>, Option<Candidate>);

/// The whole text with a mention for each of its names or, if it is one numbered name, that entry.
pub(crate) fn problem_list(text: &str, lexicon: &Lexicon) -> Option<Candidate> {
    let text = text.trim();
    let characters = Vec::from_iter(text.chars().filter(|_| !is_too_long(text)));
    let pieces = pieces(&characters);
    let is_numbered = pieces.first()?.joint == Joint::Number;
    if pieces.len() > MOST_IN_ALL || (pieces.len() == 1 && !is_numbered) {
        return None;
    }
    let place = |run: &Range<usize>| pieces[run.start].place.start..pieces[run.end - 1].place.end;
    let spelled = |run: &Range<usize>| String::from_iter(&characters[place(run)]);
    let mut items = items(&pieces, spelled, lexicon)?;
    if items.len() == 1 || items.iter().all(|it| it.1.is_none()) {
        // What denies a name keeps it from being the answer, as in any other text.
        let is_own = |it: &Candidate| {
            !it.flags
                .iter()
                .any(|it| matches!(it, Flag::Denied | Flag::Family))
        };
        return items.pop()?.1.filter(|it| is_numbered && is_own(it));
    }
    let mut list = Candidate::free(text.into(), 1.0);
    list.flags.push(Flag::SeveralNames);
    for (run, entry) in items {
        let mut mention = mention(spelled(&run), entry, lexicon);
        (mention.index, mention.numbered) =
            (place(&run).start, pieces[run.start].joint == Joint::Number);
        // A denial or a relative may be said of a whole list. Anything else is said of one item.
        let around = around::remarks(text, place(&run))
            .without(Remark::Past)
            .without(Remark::Prevention);
        add_flags(&mut mention.flags, flags_of(around));
        let is_said = |it: &Flag| matches!(it, Flag::Denied | Flag::Past | Flag::Family);
        add_flags(
            &mut list.flags,
            mention.flags.iter().copied().filter(is_said),
        );
        list.diagnoses.push(mention);
    }
    Some(list)
}

/// An item that names no entry is kept as it was written, without codes.
fn mention(text: String, entry: Option<Candidate>, lexicon: &Lexicon) -> Mention {
    let mut entry = entry.unwrap_or_else(|| super::answers::as_written(&text));
    let listed = (entry.name.as_ref()).and_then(|it| lexicon.find(Part::Name, &fold(it)));
    let suspected = suspicion(caveats::statement(&entry.text).remarks, lexicon);
    let is_unlisted = |it: &_| listed.is_some() && !entry.modifiers.contains(it);
    entry.modifiers.extend(suspected.filter(is_unlisted));
    let is_respelled = fold(&entry.text) != fold(&text);
    Mention {
        index: 0,
        confidence: entry.confidence,
        // Where the list gives the name conflicting codes, these are the ones that they share.
        codes: listed.map_or(entry.codes, |id| lexicon.entry(Part::Name, id).codes),
        name: entry.name.unwrap_or(entry.text),
        standard: entry.standard,
        match_name: is_respelled.then_some(NEAR),
        differences: if is_respelled {
            entry.differences
        } else {
            Vec::new()
        },
        modifiers: entry.modifiers,
        numbered: false,
        needs_modifier: entry.needs_modifier,
        unclaimable: entry.unclaimable,
        verdict: decide(entry.confidence, &entry.flags, &[Veto::Unchecked]),
        flags: entry.flags,
        text,
    }
}

fn pieces(text: &[char]) -> Vec<Piece> {
    let plain = |&it: &char| match it {
        '①'..='⑳' => it,
        _ => normalized(&it.to_string()).next().unwrap_or(it),
    };
    let text = Vec::from_iter(text.iter().map(plain));
    let (mut pieces, mut at, mut joint) = (Vec::<Piece>::new(), 0, Some(Joint::Comma));
    while at < text.len() {
        let is_digit = |at: Option<usize>| {
            at.and_then(|it| text.get(it))
                .is_some_and(char::is_ascii_digit)
        };
        // Within kana, と is part of a word, and within brackets + is a result.
        let is_term = |at: Option<usize>| {
            at.and_then(|it| text.get(it)).is_some_and(|&it| {
                it == ' ' || (it.is_alphanumeric() && Script::of(it) != Script::Hiragana)
            })
        };
        let (length, found) = match (number_length(&text[at..], joint.is_some()), text[at]) {
            (length @ 1.., _) if joint != Some(Joint::Number) => (length, Some(Joint::Number)),
            (_, ',') if is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)) => (1, None),
            (_, '+' | '&' | 'と') if is_term(at.checked_sub(1)) && is_term(Some(at + 1)) => {
                (1, Some(Joint::Space))
            }
            (_, '、' | ',' | ';' | '。') => (1, Some(Joint::Comma)),
            (_, it) => (
                1,
                (it.is_whitespace() || matches!(it, '・' | '/')).then_some(Joint::Space),
            ),
        };
        match (found, joint.take(), pieces.last_mut()) {
            (Some(_), before, _) => joint = if before > found { before } else { found },
            (None, None, Some(last)) => last.place.end += 1,
            (None, joint, _) => pieces.push(Piece {
                joint: joint.unwrap_or(Joint::Comma),
                place: at..at + 1,
            }),
        }
        at += length;
    }
    pieces
}

/// The ways to number a problem besides ①, with _ for the digits. Each stands before its beginnings.
pub(crate) const NUMBER_FORMS: [&str; 9] = ["#_.", "#_)", "#_", "#.", "#)", "#", "(_)", "_.", "_)"];

/// How many characters at the start of a text number a problem. Only # and ① do so within a word.
pub(crate) fn number_length(text: &[char], begins_a_word: bool) -> usize {
    let has_sign = match text.first() {
        Some('①'..='⑳') => return 1,
        Some('#' | '♯') => true,
        _ if begins_a_word => false,
        _ => return 0,
    };
    let step = |at: usize, wanted: char| {
        let rest = &text[at..];
        let digits = rest.iter().take_while(|it| it.is_ascii_digit()).count();
        let length = match (wanted, &rest[digits..]) {
            // In #2型糖尿病 the digit is the name's, and in #22型糖尿病 the last one is.
            ('_', ['型' | '度' | '期' | '次', ..]) => digits.saturating_sub(1),
            ('_', _) if has_sign || digits <= 2 => digits,
            ('#', _) => has_sign.into(),
            ('.', _) => matches!(rest, ['.', next, ..] if !next.is_ascii_digit()).into(),
            _ => (wanted != '_' && rest.first() == Some(&wanted)).into(),
        };
        (length > 0).then_some(at + length)
    };
    let length = |form: &&str| form.chars().try_fold(0, step);
    NUMBER_FORMS.iter().find_map(length).unwrap_or(0)
}

/// The way to group the pieces that finds the most names. Pieces that name nothing are an item only
/// between commas or numbers, because after a space they may be part of any wording.
fn items(
    pieces: &[Piece],
    spelled: impl Fn(&Range<usize>) -> String,
    lexicon: &Lexicon,
) -> Option<Vec<Item>> {
    let mut best: Vec<Option<(f32, Vec<Item>)>> = vec![Some((0.0, Vec::new()))];
    let is_cut = |at: usize| pieces.get(at).is_none_or(|it| it.joint > Joint::Space);
    for end in 1..=pieces.len() {
        let mut found: Option<(f32, Vec<Item>)> = None;
        for start in (0..end).rev() {
            let (run, length) = (start..end, (end - start) as f32);
            if let Some((before, items)) = &best[start] {
                let (text, has_comma) = (spelled(&run), (start + 1..end).any(is_cut));
                // A name that is spaced out is one name, but the caller has tried that for the whole text.
                let is_whole = run.len() < pieces.len() && !listed(&text, lexicon).is_empty();
                let may_be_named = is_whole || (!has_comma && run.len() <= MOST_PIECES);
                let entry = may_be_named
                    .then(|| named(text.trim_end_matches("あり"), lexicon))
                    .flatten();
                let merit = match entry {
                    Some(_) if is_whole => Some(1.1 * length),
                    // Cues are shared out evenly.
                    Some(_) => Some(1.0 - 0.01 * length * length),
                    None => (is_cut(start) && is_cut(end) && !has_comma).then_some(0.0),
                };
                if let Some(merit) =
                    merit.filter(|it| found.as_ref().is_none_or(|found| before + it > found.0))
                {
                    found = Some((before + merit, [&items[..], &[(run, entry)]].concat()));
                }
            }
            if pieces[start].joint == Joint::Number {
                break;
            }
        }
        best.push(found);
    }
    Some(best.pop()??.1)
}
