//! The flags that say what a candidate's text leaves unsaid. Every candidate gets them here, be it
//! written, typed or scanned.

use super::spelling::{is_kana, is_kanji, loosened, KANJI_NUMERALS};
use super::wording::Wording;
use crate::fold::{normalized, numbers_apart};
use crate::numbers::quantities;
use crate::{fold, Candidate, EntryKind, Flag, Match};
use karute_ink_meaning::cues::{Remark, Remarks};
use karute_ink_meaning::statement::Statement;

const FLAGS: [(Remark, Flag); 5] = [
    (Remark::Denied, Flag::Denied),
    (Remark::RuledOut, Flag::Denied),
    (Remark::Past, Flag::Past),
    (Remark::Family, Flag::Family),
    (Remark::Prevention, Flag::Prevention),
];
/// A side, with its abbreviation and its other names in their loose spelling.
pub struct Side {
    pub kanji: &'static str,
    pub short: &'static str,
    names: [&'static str; 2],
}

impl Side {
    /// Whether a word is this side and no more.
    pub fn is(&self, word: &str) -> bool {
        let word = word.trim_end_matches(['.', '側']);
        let mut forms = self.names.iter().chain([&self.kanji, &self.short]);
        forms.any(|it| it.eq_ignore_ascii_case(word))
    }
}

pub const SIDES: [Side; 3] = [
    Side {
        kanji: "両",
        short: "Bil",
        names: ["左右", "bilateral"],
    },
    Side {
        kanji: "左",
        short: "Lt",
        names: ["ヒダリ", "left"],
    },
    Side {
        kanji: "右",
        short: "Rt",
        names: ["ミギ", "right"],
    },
];
/// Stands for a listed name, within which a cue says nothing.
const NAME: &str = "某";
/// In characters. A shorter run of kana is a particle or an ending.
const SHORTEST_BRAND: usize = 3;

pub fn statement(text: &str) -> Statement {
    Statement::of(&String::from_iter(normalized(text)))
}

/// Adds the flags that are not there yet.
pub fn add_flags(flags: &mut Vec<Flag>, more: impl IntoIterator<Item = Flag>) {
    for flag in more {
        if !flags.contains(&flag) {
            flags.push(flag);
        }
    }
}

pub fn flags_of(remarks: Remarks) -> impl Iterator<Item = Flag> {
    let said = FLAGS.into_iter().filter(move |it| remarks.has(it.0));
    said.map(|it| it.1)
}

/// Flags what a candidate's own text says of its name, and what `written` says that it lacks.
pub fn flag(candidate: &mut Candidate, written: &str) {
    let (text, mut remarks, mut changes) = (&candidate.text, Remarks::default(), false);
    match &candidate.name {
        None => remarks = statement(text).remarks,
        Some(name) => {
            if name != text {
                remarks = statement(&text.replacen(name, NAME, 1)).remarks;
            }
            if !is_as_written(candidate, written) {
                let said = statement(written);
                remarks = remarks.and(beyond(name, said.remarks));
                let dropped = said.mentioned.less(said.remarks.without(Remark::Suspected));
                let dropped = dropped.less(statement(text).mentioned);
                changes =
                    !dropped.is_empty() || changes_a_mark(candidate, &Wording::of(written).core);
            }
        }
    }
    let changes = changes.then_some(Flag::ChangesMeaning);
    add_flags(&mut candidate.flags, flags_of(remarks).chain(changes));
}

/// The remarks that a listed name does not make itself, as B型肝炎ウイルス感染の既往 does. A name's
/// own denial is of a complication, and never of the disease.
pub fn beyond(name: &str, remarks: Remarks) -> Remarks {
    if remarks.is_empty() {
        return remarks;
    }
    let own = statement(name)
        .remarks
        .without(Remark::Denied)
        .without(Remark::Family);
    remarks.less(own)
}

fn is_as_written(candidate: &Candidate, written: &str) -> bool {
    let (text, own) = (fold(&candidate.text), fold(written));
    let is_begun = candidate.match_kind == Match::Completion && text.starts_with(&own);
    (text == own || is_begun) && !joins_numbers(written, &candidate.text)
}

/// Whether a text has as one number what was written as two, as 25mg is of 2 5mg.
pub(super) fn joins_numbers(written: &str, text: &str) -> bool {
    let written = numbers_apart(written);
    written.match_indices(' ').any(|(at, _)| {
        let is_other = |it: char| !it.is_ascii_digit();
        let before = written[..at].rsplit(is_other).next().unwrap_or_default();
        let after = written[at + 1..].split(is_other).next().unwrap_or_default();
        let text = numbers_apart(text);
        text.contains(&[before, after].concat()) && !text.contains(&[before, after].join(" "))
    })
}

/// Whether a candidate lacks a side, a numeral or a drug's brand that was written.
fn changes_a_mark(candidate: &Candidate, written: &str) -> bool {
    let (own, listed) = (loosened(written), loosened(&candidate.text));
    let kept = marks(&listed);
    marks(&own).iter().any(|it| !kept.contains(it))
        || (candidate.kind == Some(EntryKind::Drug) && brand_kept(&own, &listed) < 1.0)
}

/// The sides and numerals of a loose text.
fn marks(loose: &[char]) -> Vec<String> {
    let digits = |number: &[char]| {
        number
            .iter()
            .filter(|it| matches!(it, '0'..='9' | '.' | '/'))
            .collect()
    };
    let mut marks = Vec::from_iter(quantities(loose).into_iter().map(|it| digits(&loose[it])));
    marks.extend(
        loose
            .iter()
            .filter(|&&it| KANJI_NUMERALS.contains(it))
            .map(char::to_string),
    );
    let mut text = String::from_iter(loose);
    for Side {
        kanji,
        short,
        names,
    } in SIDES
    {
        let mut words = text.split(|it: char| !it.is_ascii_alphabetic());
        let is_written = words.any(|word| word.eq_ignore_ascii_case(short))
            || names.iter().chain([&kanji]).any(|it| text.contains(it));
        marks.extend(is_written.then(|| kanji.into()));
        text = text.replace("左右", "");
    }
    marks
}

/// The share that a drug's name has of the brand in a loose text, by its pairs of characters.
/// That is its first word in kana, or the kanji or letters that the text begins with.
pub(super) fn brand_kept(written: &[char], name: &[char]) -> f32 {
    let kind = |it: &char| (is_kana(*it), is_kanji(*it), it.is_ascii_alphabetic());
    let is_brand = |&(at, word): &(usize, &[char])| {
        word.len() >= SHORTEST_BRAND && (is_kana(word[0]) || (at == 0 && word[0].is_alphabetic()))
    };
    let share = |(_, word): (usize, &[char])| {
        let kept = word
            .windows(2)
            .filter(|&pair| name.windows(2).any(|it| it == pair));
        kept.count() as f32 / (word.len() - 1) as f32
    };
    let mut words = written.chunk_by(|a, b| kind(a) == kind(b)).enumerate();
    words.find(is_brand).map_or(1.0, share)
}
