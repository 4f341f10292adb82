//! Spells the nearest names out as candidates, with their modifiers and what differs.

use super::neutral::may_move_the_code;
use super::rank::{self, Near};
use super::sides;
use super::spelling::{plain, BREAK};
use super::wording::Wording;
use super::{caveats, is_too_long, modifiers};
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::{
    differences, fold, Candidate, Codes, Difference, Flag, Modifier, Position, Slip, Withdrawal,
};
use karute_ink_meaning::cues::{Remark, Remarks};
use std::collections::BTreeSet;

/// The most confidence of a near answer or a taught sign, which is well short of `sure`.
pub(crate) const SUREST: f32 = 0.9;
/// A name whose merit is this much below another's is e times less likely to be meant.
const MERIT_SCALE: f32 = 0.08;
/// A restatement is among the first few, if there is one.
pub(crate) const RESTATEMENTS: usize = 3;
/// The remarks that a modifier can make, in the order in which they follow a name.
const SUFFIXES: [(Remark, &str); 3] = [
    (Remark::Past, "の既往"),
    (Remark::Prevention, "の予防"),
    (Remark::Suspected, SUSPECTED),
];
const SUSPECTED: &str = "の疑い";

/// The entry that is spelled just as the text is, once for each of its senses.
pub(super) fn listed(text: &str, lexicon: &Lexicon) -> Vec<Candidate> {
    let in_use = |&id: &EntryId| !lexicon.table.has_ended(lexicon.row(Part::Name, id));
    let id = lexicon.find(Part::Name, &fold(text)).filter(in_use);
    let mut found = id.map_or_else(Vec::new, |id| lexicon.candidates(id, &[], 1.0));
    found.retain(|it| !caveats::joins_numbers(text, &it.text));
    found
}

/// The text itself as a candidate without codes, with the flags of what it says.
pub(super) fn as_written(text: &str) -> Candidate {
    let mut candidate = Candidate::free(text.trim().into(), 1.0);
    caveats::flag(&mut candidate, text);
    candidate
}

/// The text as a candidate without codes, if it names what the list has withdrawn.
pub(crate) fn withdrawn(text: &str, lexicon: &Lexicon) -> Option<Candidate> {
    let withdrawn = Some(withdrawal(text, lexicon)?);
    Some(Candidate {
        withdrawn,
        ..as_written(text)
    })
}

/// A side or a cue around a name leaves it that name.
fn withdrawal(text: &str, lexicon: &Lexicon) -> Option<Withdrawal> {
    lexicon.withdrawn.as_ref()?;
    let core = Wording::of(text).core;
    let names = [text, &core, core.trim_start_matches(sides::KANJI)];
    let is_listed = |name: &str| lexicon.find(Part::Name, &fold(name)).is_some();
    let name = names
        .into_iter()
        .find(|name| is_listed(name) || lexicon.withdrawal(name).is_some())?;
    lexicon.withdrawal(name)
}

/// The entries nearest to a text that is not listed, the best first.
pub(crate) fn near(text: &str, lexicon: &Lexicon, top: usize) -> Vec<Candidate> {
    answers(text, lexicon, top)
        .into_iter()
        .map(|answer| answer.0)
        .collect()
}

/// Those of the nearest entries that say all that the text does and no more, only in other words.
pub(crate) fn restatements(text: &str, lexicon: &Lexicon) -> Vec<Candidate> {
    let answers = answers(text, lexicon, RESTATEMENTS).into_iter();
    answers
        .filter(|answer| answer.1 && !answer.0.flags.contains(&Flag::HeadWordCode))
        .map(|answer| answer.0)
        .collect()
}

/// The entry that a text names: as it is listed, or with modifiers, cues and other words for the same.
pub(crate) fn named(text: &str, lexicon: &Lexicon) -> Option<Candidate> {
    let restated = || {
        answers(text, lexicon, RESTATEMENTS)
            .into_iter()
            .find(|it| it.1)
    };
    (listed(text, lexicon).into_iter().next()).or_else(|| Some(restated()?.0))
}

/// Whether two texts differ only by their cues.
pub(crate) fn have_one_name(a: &str, b: &str) -> bool {
    fold(&Wording::of(a).core) == fold(&Wording::of(b).core)
}

/// The nearest entries, each with whether it is a restatement.
pub(crate) fn answers(text: &str, lexicon: &Lexicon, top: usize) -> Vec<(Candidate, bool)> {
    let wording = Wording::of(text);
    if is_too_long(text) || fold(&wording.core).is_empty() {
        return Vec::new();
    }
    let spellings = wording.spellings(lexicon);
    let mut nearest = rank::nearest(&spellings, lexicon);
    let successor =
        withdrawal(text, lexicon).and_then(|it| lexicon.find(Part::Name, &fold(&it.successor?)));
    if let Some(id) = successor {
        put_first(id, &mut nearest);
    }
    // A list may have the whole as one name, as it does some histories.
    let whole = (wording.whole != wording.core).then(|| named_whole(&wording, lexicon));
    if let Some(id) = whole.flatten() {
        put_first(id, &mut nearest);
    }
    let odds = |near: &Near| (near.merit / MERIT_SCALE).exp();
    let all_odds: f32 = nearest.iter().map(odds).sum();
    let (mut answers, mut ceiling) = (Vec::new(), SUREST);
    for near in nearest.iter().take(top) {
        let spelling = Vec::from_iter(spellings[near.spelling].chars());
        let name = lexicon.key(Part::Name, near.id);
        let unsaid = modifiers::unsaid(&spelling, &name, lexicon);
        let said =
            String::from_iter(unsaid.iter().map(|&(part, id)| lexicon.key(part, id))) + &name;
        let restates = characters(&said) == characters(&spellings[near.spelling]);
        ceiling = ceiling.min(near.likeness * odds(near) / all_odds);
        let mut modifiers =
            Vec::from_iter(unsaid.iter().map(|&(part, id)| lexicon.modifier(part, id)));
        let moves = may_move_the_code(&[&unsaid[..], &[(Part::Name, near.id)]].concat(), lexicon);
        let unlisted = add_remarks(&wording, &name, &mut modifiers, lexicon);
        for mut candidate in lexicon.candidates(near.id, &modifiers, ceiling) {
            candidate.text += &unlisted;
            candidate.make_near(joined(differences::between(text, &candidate.text)));
            candidate.flags.extend(moves.then_some(Flag::HeadWordCode));
            caveats::flag(&mut candidate, text);
            answers.push((candidate, restates));
        }
    }
    answers.truncate(top);
    answers
}

fn put_first(id: EntryId, nearest: &mut Vec<Near>) {
    nearest.retain(|near| near.id != id);
    let merit = nearest.first().map_or(0.0, |near| near.merit).max(1.0) + MERIT_SCALE;
    nearest.insert(
        0,
        Near {
            id,
            likeness: 1.0,
            spelling: 0,
            merit,
        },
    );
}

/// The listed name that is a wording's own with the suffix for its remark.
fn named_whole(wording: &Wording, lexicon: &Lexicon) -> Option<EntryId> {
    let said = SUFFIXES.iter().filter(|it| wording.remarks.has(it.0));
    let name = fold(&wording.core) + &String::from_iter(said.map(|it| it.1));
    let id = lexicon.find(Part::Name, &name)?;
    (!lexicon.table.has_ended(lexicon.row(Part::Name, id))).then_some(id)
}

/// Adds the suffixes for what a wording says of a name, and gives the text of those that the list
/// lacks: even a list without modifiers must not turn a suspicion into a diagnosis.
fn add_remarks(
    wording: &Wording,
    name: &str,
    modifiers: &mut Vec<Modifier>,
    lexicon: &Lexicon,
) -> String {
    let (remarks, mut unlisted) = (caveats::beyond(name, wording.remarks), String::new());
    let written = Vec::from_iter(fold(&wording.whole).chars());
    for (remark, usual) in SUFFIXES.into_iter().filter(|it| remarks.has(it.0)) {
        // の治療後 is as past as の既往, and has a code of its own.
        let says_it = |id: &EntryId| {
            caveats::statement(&[name, &lexicon.key(Part::Suffix, *id)].concat())
                .remarks
                .has(remark)
        };
        let around = modifiers::around(&written, lexicon).into_iter();
        let own = around
            .filter(|it| it.part == Part::Suffix && remark == Remark::Past)
            .map(|it| it.id)
            .find(says_it);
        match own.or_else(|| lexicon.find(Part::Suffix, usual)) {
            Some(id) => modifiers.push(lexicon.modifier(Part::Suffix, id)),
            None => unlisted += usual,
        }
    }
    unlisted
}

/// The modifier for a suspicion among some remarks. It has no codes if the list lacks it.
pub(crate) fn suspicion(remarks: Remarks, lexicon: &Lexicon) -> Option<Modifier> {
    let unlisted = || Modifier {
        text: SUSPECTED.into(),
        position: Position::Suffix,
        codes: Codes::new(),
    };
    let listed = |id| lexicon.modifier(Part::Suffix, id);
    (remarks.has(Remark::Suspected)).then(|| {
        lexicon
            .find(Part::Suffix, SUSPECTED)
            .map_or_else(unlisted, listed)
    })
}

fn characters(text: &str) -> BTreeSet<char> {
    plain(text).into_iter().filter(|&it| it != BREAK).collect()
}

/// Whole words differ here, not single characters, so differences that touch are one.
pub(super) fn joined(mut differences: Vec<Difference>) -> Vec<Difference> {
    differences.dedup_by(|next, run| {
        let touches = run.index + run.expected.chars().count() == next.index;
        if touches {
            run.kind = if run.kind == next.kind {
                run.kind
            } else {
                Slip::Wrong
            };
            run.written += &next.written;
            run.expected += &next.expected;
        }
        touches
    });
    differences
}
