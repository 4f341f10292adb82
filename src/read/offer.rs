//! Which proposals are offered as candidates, and what the ink has against the first.

use super::answer::{self, DOUBTFUL_DEPTH};
use super::proposal::Proposal;
use super::rank::{CLOSE_CALL, CONTENDING};
use super::{problems, quantities};
use crate::coding::neutral::may_move_the_code;
use crate::evidence::window::Window;
use crate::evidence::Witness;
use crate::grammar::dictated::align;
use crate::lexicon::Lexicon;
use crate::search::Reading;
use crate::verdict::{Finding, Veto};
use crate::{opposites, Flag, Match};

/// The ink must favour a character or a word over its opposite by this much, in log odds.
const OPPOSITE_MARGIN: f32 = 6.0;
/// A character that the classifier puts this far below a clear reading of its own was not written.
pub const CONTRADICTED: f32 = 12.0;

/// From proposals, best first, and their confidences.
pub fn entries(
    witness: &impl Witness,
    lexicon: &Lexicon,
    (proposals, confidences): (&[Proposal], &[f32]),
    top: usize,
) -> Finding {
    let Some(first) = proposals.first() else {
        return Finding::default();
    };
    let rivals = quantities::in_doubt(witness, proposals);
    let free = proposals.iter().position(|it| it.kind == Match::Free);
    let spell = |at: usize| {
        let proposal = &proposals[at];
        let as_written = (first.kind == Match::Free).then_some(first);
        let mut candidates =
            answer::candidates(proposal, confidences[at], as_written, witness, lexicon);
        let flags = [
            (proposal.unlisted_number, Flag::UnlistedNumber),
            (
                may_move_the_code(&proposal.entries, lexicon),
                Flag::HeadWordCode,
            ),
            (
                rivals.contains(&at) || (at == 0 && !rivals.is_empty()),
                Flag::NumberInDoubt,
            ),
        ];
        for candidate in &mut candidates {
            let own = flags.iter().filter(|it| it.0).map(|it| it.1);
            candidate.flags.splice(..0, own);
        }
        candidates
    };
    let mut finding = Finding::of(spell(0));
    // With an entry close behind it, what was written may be listed after all.
    let is_close = |it: &Proposal| it.kind == Match::Exact && it.score > first.score - CLOSE_CALL;
    let is_open = proposals.iter().any(is_close)
        || rivals.iter().any(|&at| proposals[at].kind != Match::Free);
    finding.is_foreign =
        first.kind == Match::Free && !is_open && !problems::has_names(&finding.candidates[0]);
    finding.veto_if(
        proposals
            .iter()
            .any(|it| problems::parts(witness, it, first)),
        Veto::NotAsListed,
    );
    // Several candidates of one proposal are a name with conflicting codes.
    let is_as_listed =
        first.kind == Match::Exact && !first.respelled && finding.candidates.len() == 1;
    finding.veto_if(!is_as_listed, Veto::NotAsListed);
    // One of two sides may have been struck out too faintly to be seen.
    let modifiers = String::from_iter(
        finding.candidates[0]
            .modifiers
            .iter()
            .map(|it| it.text.as_str()),
    );
    let name = finding.candidates[0]
        .name
        .iter()
        .flat_map(|it| it.chars().take(1));
    let sides = modifiers + &String::from_iter(name);
    finding.veto_if(
        "左右両".chars().filter(|&it| sides.contains(it)).count() > 1,
        Veto::Revised,
    );
    finding.veto_if(
        finding.is_sure() && !is_borne_out(witness, &first.readings),
        Veto::Ink,
    );
    let is_sure = finding.is_sure();
    // One literal reading is offered, and none beside a sure entry. The beam always holds some
    // entries, but one that the ink contradicts is no help to the writer.
    let is_offered = |&at: &usize| match &proposals[at] {
        _ if rivals.contains(&at) => false,
        Proposal {
            kind: Match::Free, ..
        } => Some(at) == free && !is_sure,
        entry => {
            entry.score > first.score - CONTENDING
                || witness.worst_doubt(&entry.readings) < CONTRADICTED
        }
    };
    let others = rivals
        .iter()
        .copied()
        .chain((1..proposals.len()).filter(is_offered));
    let room = top.saturating_sub(finding.candidates.len());
    finding.candidates.extend(others.flat_map(spell).take(room));
    finding
}

/// Whether the ink itself bears out every character, whatever else the lexicon holds.
pub fn is_borne_out(witness: &impl Witness, readings: &[Reading]) -> bool {
    let text = Vec::from_iter(readings.iter().map(|it| it.character));
    let beats_its_opposites = |(at, &reading): (usize, &Reading)| {
        let margin = |character| {
            witness.shape(reading)
                - witness.shape(Reading {
                    character,
                    ..reading
                })
        };
        // The capital of a word is no type letter.
        let is_initial =
            reading.character.is_ascii() && text.get(at + 1).is_some_and(char::is_ascii_lowercase);
        let beats_word = |(length, other)| {
            word_margin(witness, &readings[at..at + length], other) >= OPPOSITE_MARGIN
        };
        (is_initial
            || opposites::of_character(reading.character).all(|it| margin(it) >= OPPOSITE_MARGIN))
            && opposites::of_beginning(&text[at..]).all(beats_word)
    };
    witness.worst_doubt(readings) < DOUBTFUL_DEPTH
        && readings.iter().enumerate().all(beats_its_opposites)
}

/// How much better the ink of some readings fits them than another word.
fn word_margin(witness: &impl Witness, readings: &[Reading], other: &str) -> f32 {
    let edge = |reading: &Reading| witness.lattice().edges()[reading.edge];
    let window = Window::new(
        witness,
        edge(&readings[0]).from..edge(&readings[readings.len() - 1]).to,
    );
    let fit = |text: Vec<char>| align(&window, &text).map_or(f32::MIN, |path| path.score);
    fit(readings.iter().map(|it| it.character).collect()) - fit(other.chars().collect())
}
