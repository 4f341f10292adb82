//! The stretches of a note that are not about the patient as of today, such as all below 家族歴.

use super::vitals::headings;
use crate::coding::{caveats::statement, problem_number_length};
use karute_ink_meaning::cues::Remark;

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

/// For each character, whether it stands in or below a line that speaks of a relative or the past. A
/// blank line or a SOAP heading ends that. What a numbered item says is of that item alone, and any
/// cue before the first, as in r/o #1 肺炎, sets the items of its line aside.
pub fn aside(text: &[char]) -> Vec<bool> {
    let (mut marks, mut is_aside) = (Vec::new(), false);
    for line in text.split(|&it| it == '\n') {
        is_aside &= line.iter().any(|&it| it != ' ');
        let (mut from, mut is_headed) = (0, false);
        for to in headings(line).iter().map(|it| it.0).chain([line.len()]) {
            let words = &line[to.min(from + 2 * usize::from(is_headed))..to];
            let item = (0..words.len()).find(|&at| problem_number_length(&words[at..], false) > 0);
            let (lead, items) = words.split_at(item.unwrap_or(words.len()));
            is_aside = (is_aside && !is_headed) || is_of_others_or_the_past(lead);
            let is_cued =
                !items.is_empty() && !statement(&String::from_iter(lead)).mentioned.is_empty();
            marks.resize(marks.len() + to - from - items.len(), is_aside);
            marks.resize(marks.len() + items.len(), is_aside || is_cued);
            (from, is_headed) = (to, true);
        }
        marks.push(is_aside);
    }
    marks
}
