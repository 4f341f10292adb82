//! The stretches of a note that are not about the patient as of today, such as all below 家族歴.

use super::vitals::{begins, count, headings};
use crate::coding::{caveats::statement, problem_number_length};
use karute_ink_meaning::cues::{self, Remark, Role};

/// A heading says so only of a name that follows, for which 某 stands.
fn is_of_others_or_the_past(words: &[char]) -> bool {
    let mut text = String::from_iter(words);
    let says = |text: &str| {
        let remarks = statement(text).remarks;
        remarks.has(Remark::Family) || remarks.has(Remark::Past)
    };
    says(&text) || {
        text.push_str(" 某");
        says(&text)
    }
}

/// For each character, whether it stands in a line that speaks of a relative or the past, or below such
/// a heading. A blank line or a SOAP heading ends that. What a numbered item says is of that item alone,
/// and any cue before the first, as in r/o #1 肺炎, sets the items of its line aside.
pub fn aside(text: &[char]) -> Vec<bool> {
    let (mut marks, mut is_below) = (Vec::new(), false);
    for line in text.split(|&it| it == '\n') {
        is_below &= line.iter().any(|&it| it != ' ');
        let (mut from, mut is_headed) = (0, false);
        for to in headings(line).iter().map(|it| it.0).chain([line.len()]) {
            let words = &line[to.min(from + 2 * usize::from(is_headed))..to];
            let item = (0..words.len()).find(|&at| problem_number_length(&words[at..], false) > 0);
            let (lead, items) = words.split_at(item.unwrap_or(words.len()));
            is_below &= !is_headed;
            let is_aside = is_below || is_of_others_or_the_past(lead);
            is_below |= is_aside && works_as_heading(words);
            let is_cued =
                !items.is_empty() && !statement(&String::from_iter(lead)).mentioned.is_empty();
            marks.resize(marks.len() + to - from - items.len(), is_aside);
            marks.resize(marks.len() + items.len(), is_aside || is_cued);
            (from, is_headed) = (to, true);
        }
        marks.push(is_below);
    }
    marks
}

/// The length of the longest of some words with tabs between, or of the wanted cues, that begins a text.
#[inline(never)]
pub fn known_word(
    text: &[char],
    words: &str,
    is_wanted: &dyn Fn(&cues::Word) -> bool,
) -> Option<usize> {
    let cues = cues::WORDS.iter().filter(|it| is_wanted(it));
    let words = cues.map(|it| it.text).chain(words.split_terminator('\t'));
    words.filter_map(|it| begins(text, it)).max()
}

/// Whether a text has nothing but signs and such words.
#[inline(never)]
fn is_made_of(mut text: &[char], words: &str, is_wanted: &dyn Fn(Role) -> bool) -> bool {
    while let Some(first) = text.first() {
        match known_word(text, words, &|it| is_wanted(it.role)) {
            None if first.is_alphanumeric() => return false,
            length => text = &text[length.unwrap_or(1)..],
        }
    }
    true
}

/// Whether a line is one that the lines below belong to, as 家族歴 is and 母と来院 or 既往歴なし is not.
fn works_as_heading(line: &[char]) -> bool {
    let [openers, endings, fillers] = ["note-opener", "note-ending", "note-filler"].map(cues::row);
    let line = &line[count(line, |it| !it.is_alphanumeric())..];
    let term = String::from_iter(&line[..count(line, |it| it.is_alphanumeric())]);
    let is_label = endings.split('\t').any(|it| term.ends_with(it))
        || (cues::WORDS.iter())
            .any(|it| it.role == Role::Relative && it.text.eq_ignore_ascii_case(&term));
    let label = known_word(line, openers, &|_| false).or(is_label.then(|| term.chars().count()));
    let is_denial = |role| matches!(role, Role::Cue(Remark::Denied, _));
    let says_none =
        |rest| is_made_of(rest, fillers, &is_denial) && !is_made_of(rest, fillers, &|_| false);
    match label {
        Some(length) => !says_none(&line[length..]),
        None => {
            is_made_of(line, "", &|role| !is_denial(role) && role != Role::Open)
                || matches!(
                    line.iter().rfind(|it| **it != ' '),
                    Some(':' | '】' | ']' | '>')
                )
                || (0..line.len()).any(|at| problem_number_length(&line[at..], false) > 0)
        }
    }
}
