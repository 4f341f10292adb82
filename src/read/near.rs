//! Adds to a reading of the ink the entries that its words mean, and says when it is a withdrawn name.

use super::answer::rounded;
use crate::coding::{self, caveats, RESTATEMENTS};
use crate::lexicon::row::ICD10;
use crate::lexicon::terms::{advanced, EDGE, START};
use crate::sorted::Sorted;
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Lexicon, Match};

/// This many entries that are one character from the ink keep their places, as it may hold a slip.
const KEPT_FOR_SLIPS: usize = 2;

/// What was written stays first. A name that was read as listed is left alone, and costs no time.
/// With a `top` of zero, no entries are looked for by their likeness.
pub fn add(finding: &mut Finding, lexicon: &Lexicon, top: usize) {
    put_withdrawn_first(finding, lexicon);
    let Some(written) = wording(&finding.candidates, lexicon) else {
        return;
    };
    let first = &finding.candidates[0];
    if top == 0 && !is_remarked(first) {
        return;
    }
    let answers = coding::answers(&written.text, lexicon, top.max(RESTATEMENTS));
    let restatement = restatement(first, &answers).cloned();
    if top > 0 {
        add_nearest(&mut finding.candidates, &written, answers, top);
    }
    if let Some(entry) = restatement {
        put_first(entry, finding);
    }
}

/// An entry near a wording, and whether it restates that.
type Answer = (Candidate, bool);

fn add_nearest(
    candidates: &mut Vec<Candidate>,
    written: &Candidate,
    answers: Vec<Answer>,
    top: usize,
) {
    let first = candidates[0].clone();
    let mut others = candidates.split_off(1);
    let is_rival_number = |it: &Candidate| it.flags.contains(&Flag::NumberInDoubt);
    candidates.extend(others.extract_if(.., |it| {
        is_rival_number(it) || (it.text == first.text && it.name == first.name)
    }));
    let is_same = |a: &Candidate, b: &Candidate| a.name == b.name && a.codes == b.codes;
    // What was written keeps a place too, unless the first candidate spells it.
    let is_slip = |it: &&Candidate| {
        it.differences.len() == 1
            || (it.match_kind == Match::Free && first.match_kind != Match::Exact)
    };
    let kept = Vec::from_iter(
        others
            .iter()
            .filter(is_slip)
            .take(KEPT_FOR_SLIPS)
            .map(|it| it.text.clone()),
    );
    // Only one takes the place of a completion.
    let wanted = match first.match_kind {
        Match::Completion => top.saturating_sub(candidates.len() + others.len()).max(1),
        _ => top,
    };
    for (mut near, _) in answers.into_iter().take(wanted) {
        near.confidence = rounded((near.confidence * written.confidence) as f32);
        near.characters.clone_from(&written.characters);
        let successor = first
            .withdrawn
            .as_ref()
            .and_then(|it| it.successor.as_ref());
        if successor.is_some() && successor == near.name.as_ref() {
            others.retain(|other| !is_same(other, &near));
            candidates.push(near);
            continue;
        }
        match others.iter_mut().find(|other| is_same(other, &near)) {
            // A slip or a completion already names it, unless that has lost a modifier.
            Some(same) if same.text == near.text => {
                let confidence = same.confidence.max(near.confidence);
                // More than one difference is no slip, but another wording.
                if same.differences.len() > 1 {
                    *same = near;
                }
                same.confidence = confidence;
            }
            _ if candidates.iter().any(|it| is_same(it, &near)) => {}
            _ => others.push(near),
        }
    }
    others.order_by(|a, b| b.confidence.total_cmp(&a.confidence));
    let room = top.saturating_sub(candidates.len());
    while others.len() > room {
        let may_go = |it: &Candidate| room <= kept.len() || !kept.contains(&it.text);
        others.remove(others.iter().rposition(may_go).unwrap_or(others.len() - 1));
    }
    candidates.extend(others);
}

fn is_remarked(written: &Candidate) -> bool {
    written.match_kind == Match::Free
        && (written.flags.iter()).all(|it| matches!(it, Flag::Past | Flag::Prevention))
        && !caveats::statement(&written.text).remarks.is_empty()
}

/// 肺炎? and 胃癌既往 are a listed name with a modifier, and nothing is lost by spelling them so. An entry
/// cannot spell a denial or a relative, so those stay as they were written. Nor is anything lost by
/// 紫斑病腎炎 for 紫斑病性腎炎, whose code would otherwise be in the category of 腎炎.
fn restatement<'a>(first: &Candidate, answers: &'a [Answer]) -> Option<&'a Candidate> {
    let moves_the_code = |(it, restates): &&Answer| {
        *restates && it.flags.is_empty() && category(it) != category(first)
    };
    let found = match first.match_kind {
        _ if first.withdrawn.is_some() => None,
        Match::Exact if first.flags == [Flag::HeadWordCode] => {
            answers.iter().take(RESTATEMENTS).find(moves_the_code)
        }
        _ => (answers.first())
            .filter(|it| is_remarked(first) && coding::have_one_name(&first.text, &it.0.text)),
    };
    found.map(|it| &it.0)
}

fn put_first(mut entry: Candidate, finding: &mut Finding) {
    let first = &finding.candidates[0];
    entry.confidence = entry.confidence.min(first.confidence);
    entry.characters.clone_from(&first.characters);
    let candidates = &mut finding.candidates;
    candidates
        .retain(|it| it.name.is_none() || (&it.text, &it.codes) != (&entry.text, &entry.codes));
    candidates.insert(0, entry);
    finding.is_foreign = false;
    finding.vetoes.push(Veto::NotAsListed);
}

fn category(candidate: &Candidate) -> Option<&str> {
    candidate.codes.get(ICD10)?.get(..3)
}

/// The candidate that holds the writer's own words, if those may be no listed name.
fn wording(candidates: &[Candidate], lexicon: &Lexicon) -> Option<Candidate> {
    let first = candidates.first()?;
    let has = |flag| first.flags.contains(&flag);
    let holder = match first.match_kind {
        // A dose that the list lacks is followed by the listed doses, and by nothing less like it.
        _ if has(Flag::UnlistedNumber) => None,
        _ if has(Flag::SeveralNames) && first.diagnoses.iter().all(|it| !it.codes.is_empty()) => {
            None
        }
        Match::Corrected => candidates.iter().find(|it| it.match_kind == Match::Free),
        Match::Free => Some(first),
        // What begins a name may also be all that was meant, if it ends as names do.
        Match::Completion => {
            let text = String::from_iter(first.characters.iter().map(|it| it.text.as_str()));
            let may_end = lexicon
                .terms()
                .has_seen(text.chars().fold(START, advanced), EDGE);
            let begin_so = candidates
                .iter()
                .filter(|it| it.characters == first.characters);
            let confidence = begin_so.map(|it| it.confidence).sum();
            return may_end.then(|| Candidate {
                text,
                confidence,
                ..first.clone()
            });
        }
        _ => (first.withdrawn.is_some() || has(Flag::HeadWordCode)).then_some(first),
    };
    holder.cloned()
}

/// Ink that spells a withdrawn name is no slip for another, nor a head word with modifiers.
fn put_withdrawn_first(finding: &mut Finding, lexicon: &Lexicon) {
    let candidates = &mut finding.candidates;
    let is_listed = |it: &Candidate| it.match_kind == Match::Exact && it.modifiers.is_empty();
    if candidates.first().is_none_or(is_listed) {
        return;
    }
    let as_written = candidates
        .iter()
        .enumerate()
        .filter(|(_, it)| matches!(it.match_kind, Match::Free | Match::Exact));
    let found = as_written
        .take(1)
        .find_map(|(at, it)| Some((at, coding::withdrawn(&it.text, lexicon)?)));
    let Some((at, mut withdrawn)) = found else {
        return;
    };
    withdrawn.confidence = candidates[0].confidence;
    withdrawn.characters = candidates.remove(at).characters;
    candidates.insert(0, withdrawn);
    finding.is_foreign = true;
}
