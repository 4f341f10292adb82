//! Adds to a reading of the ink the entries that its words mean, and says when it is a withdrawn name.

use super::answer::rounded;
use crate::coding::{self, caveats};
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Lexicon, Match};

/// This many entries that are one character from the ink keep their places, as it may hold a slip.
const KEPT_FOR_SLIPS: usize = 2;

/// What was written stays first. A name that was read as listed is left alone, and costs no time.
/// With a `top` of zero, no entries are looked for by their likeness.
pub fn add(finding: &mut Finding, lexicon: &Lexicon, top: usize) {
    put_withdrawn_first(finding, lexicon);
    add_nearest(&mut finding.candidates, lexicon, top);
    put_restatement_first(finding, lexicon);
}

fn add_nearest(candidates: &mut Vec<Candidate>, lexicon: &Lexicon, top: usize) {
    let Some(written) = wording(candidates).filter(|_| top > 0).cloned() else {
        return;
    };
    let first = candidates[0].clone();
    let mut others = candidates.split_off(1);
    let is_rival_number = |it: &Candidate| it.flags.contains(&Flag::NumberInDoubt);
    candidates.extend(others.extract_if(.., |it| {
        is_rival_number(it) || (it.text == first.text && it.name == first.name)
    }));
    let is_same = |a: &Candidate, b: &Candidate| a.name == b.name && a.codes == b.codes;
    let is_slip = |it: &&Candidate| it.differences.len() == 1 || it.match_kind == Match::Free;
    let kept = Vec::from_iter(
        others
            .iter()
            .filter(is_slip)
            .take(KEPT_FOR_SLIPS)
            .map(|it| it.text.clone()),
    );
    for mut near in coding::near(&written.text, lexicon, top) {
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
    others.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
    let room = top.saturating_sub(candidates.len());
    while others.len() > room {
        let may_go = |it: &Candidate| room <= kept.len() || !kept.contains(&it.text);
        others.remove(others.iter().rposition(may_go).unwrap_or(others.len() - 1));
    }
    candidates.extend(others);
}

/// 肺炎? and 胃癌既往 are a listed name with a modifier, and nothing is lost by spelling them so. An entry
/// cannot spell a denial or a relative, so those stay as they were written.
fn put_restatement_first(finding: &mut Finding, lexicon: &Lexicon) {
    let Some(first) = finding
        .candidates
        .first()
        .filter(|it| it.match_kind == Match::Free && it.withdrawn.is_none())
    else {
        return;
    };
    let said = caveats::statement(&first.text).remarks;
    if said.is_empty()
        || first
            .flags
            .iter()
            .any(|it| !matches!(it, Flag::Past | Flag::Prevention))
    {
        return;
    }
    let Some(mut entry) = coding::remarked(&first.text, lexicon) else {
        return;
    };
    entry.confidence = entry.confidence.min(first.confidence);
    entry.characters.clone_from(&first.characters);
    let candidates = &mut finding.candidates;
    candidates
        .retain(|it| it.name.is_none() || (&it.text, &it.codes) != (&entry.text, &entry.codes));
    candidates.insert(0, entry);
    finding.is_foreign = false;
    finding.vetoes.push(Veto::NotAsListed);
}

/// The candidate that holds the writer's own words, if those may be no listed name.
fn wording(candidates: &[Candidate]) -> Option<&Candidate> {
    let first = candidates.first()?;
    let has = |flag| first.flags.contains(&flag);
    match first.match_kind {
        // A dose that the list lacks is followed by the listed doses, and by nothing less like it.
        _ if has(Flag::UnlistedNumber) => None,
        _ if has(Flag::SeveralNames) && first.diagnoses.iter().all(|it| !it.codes.is_empty()) => {
            None
        }
        Match::Corrected => candidates.iter().find(|it| it.match_kind == Match::Free),
        Match::Free => Some(first),
        _ => (first.withdrawn.is_some() || has(Flag::HeadWordCode)).then_some(first),
    }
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
