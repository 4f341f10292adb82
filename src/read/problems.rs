//! Where the ink of a problem list is parted. Coding then finds the name of each part.

use super::proposal::Proposal;
use super::setting::{lower_median, Setting};
use crate::coding::problem_list;
use crate::evidence::Witness;
use crate::grammar::{diagnoses::State, several::SEPARATORS};
use crate::search::{space_odds, Evidence, Path, Reading};
use crate::sorted::Sorted;
use crate::{Candidate, Lexicon, Match};

/// A gap is clearly a space if it is this many times the widest within a name.
const STANDS_OUT: f32 = 1.5;

/// Gives a proposal the breaks of its path, and the features of a list.
pub fn part(witness: &impl Witness, path: &Path<State>, proposal: &mut Proposal, is_listed: bool) {
    let count = |at: usize| match path.steps[at].1 {
        State::Several(it) => it.count(),
        _ => 0,
    };
    proposal.breaks =
        Vec::from_iter((1..path.steps.len()).filter(|&at| count(at) != count(at - 1)));
    let is_comma =
        |step: &&(Reading, State)| matches!(step.1, State::Several(it) if it.is_parted());
    proposal.features.several = 1.0;
    proposal.features.commas = path.steps.iter().filter(is_comma).count() as f32;
    proposal.features.clearly_parted = f32::from(is_listed && is_clear(witness, proposal));
}

fn gap_before(evidence: &impl Evidence, readings: &[Reading], at: usize) -> f32 {
    evidence.gap(readings[at - 1].edge, readings[at].edge)
}

fn is_clear(
    evidence: &impl Evidence,
    Proposal {
        readings, breaks, ..
    }: &Proposal,
) -> bool {
    let gap = |at: usize| gap_before(evidence, readings, at);
    let inner = (1..readings.len())
        .filter(|at| !breaks.contains(at))
        .map(gap);
    let widest = inner.filter(|it| it.is_finite()).fold(0.0, f32::max);
    let is_space = |&at: &usize| space_odds(gap(at)) > 0.0 && gap(at) > STANDS_OUT * widest;
    !breaks.is_empty() && breaks.iter().all(is_space)
}

/// Whether a list of entries is clearly parted within what another proposal reads as one, as in 糖尿病 白内障.
pub fn parts(evidence: &impl Evidence, list: &Proposal, whole: &Proposal) -> bool {
    whole.kind == Match::Exact
        && list.features.term == 0.0
        && list.written().eq(whole.written())
        && is_clear(evidence, list)
}

pub fn has_names(candidate: &Candidate) -> bool {
    candidate.name.is_some() || !candidate.diagnoses.is_empty()
}

/// What a reading that is no entry says as a problem list, if it is one.
pub fn candidate(
    witness: &impl Witness,
    Proposal {
        readings, breaks, ..
    }: &Proposal,
    written: &Candidate,
    lexicon: &Lexicon,
) -> Option<Candidate> {
    let gap = |at: usize| gap_before(witness, readings, at);
    let mut gaps = Vec::from_iter((1..readings.len()).map(gap));
    gaps.order_by(f32::total_cmp);
    let usual = lower_median(&gaps)?;
    let is_wide = |&at: &usize| {
        let stands_out =
            breaks.is_empty() && space_odds(gap(at)) > 0.0 && gap(at) > STANDS_OUT * usual;
        breaks.contains(&at) || stands_out || gap(at) == f32::INFINITY
    };
    let wide = (1..readings.len()).filter(is_wide);
    let cuts = Vec::from_iter([0].into_iter().chain(wide).chain([readings.len()]));
    let (setting, mut text) = (Setting::new(witness, readings), String::new());
    let is_parting = |it| SEPARATORS.contains(&it) || matches!(it, '①'..='⑳');
    for cut in cuts.windows(2) {
        if cut[0] > 0 && !text.ends_with(is_parting) {
            text.push(' ');
        }
        text += &setting.entry(&readings[cut[0]..cut[1]]).0;
    }
    let mut list = problem_list(&text, lexicon)?;
    list.confidence = list.confidence.min(written.confidence);
    for mention in &mut list.diagnoses {
        mention.confidence = mention.confidence.min(written.confidence);
    }
    list.characters.clone_from(&written.characters);
    Some(list)
}
