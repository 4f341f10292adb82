//! Keeps a list from changing a number. The ink decides what the number is, and the list only
//! what the rest of the name is.

use super::proposal::{prior, Proposal};
use crate::evidence::Witness;
use crate::grammar::dictated::align;
use crate::lexicon::{Lexicon, Part};
use crate::numbers::{quantities, Quantified, NUMERALS};
use crate::probability::keep_best;
use crate::search::Reading;
use crate::Match;

/// The log odds that a listed name is written with any one number that the list lacks. Ink that
/// does not overcome them leaves a doubt, so the list alone never settles a number.
const UNLISTED_NUMBER: f32 = -NUMBER_MARGIN;
/// What is added for a number of a form that people do not write.
const ODD_NUMBER: f32 = -6.0;
/// How far below what was written an entry with another number is put, and each further one.
const OTHER_NUMBER: f32 = -6.0;
const NEXT_NUMBER: f32 = -0.1;
const MOST_SIBLINGS: usize = 12;
/// The ink alone must favour one number over another by this much, in log odds: twenty to one.
pub const NUMBER_MARGIN: f32 = 3.0;
/// A digit whose shape lies further below the one that was read is no rival.
const RIVAL_DEPTH: f32 = 7.0;

pub fn written(proposal: &Proposal) -> Quantified {
    Quantified::of(proposal.written())
}

/// Adds the numbers that the ink shows, and puts them before those that only the list has.
/// `proposals` is best first, before and after.
pub fn restore<W: Witness>(witness: &W, lexicon: &Lexicon, proposals: &mut Vec<Proposal>) {
    let has_digit = |it: &Proposal| {
        it.written()
            .chain(it.listed(lexicon))
            .any(|c| c.is_ascii_digit())
    };
    if !proposals.iter().any(has_digit) {
        return;
    }
    let changed = proposals.iter().find(|it| changes_a_number(it, lexicon));
    let as_written = changed.map(|it| Proposal::free(it.readings.clone(), it.score));
    let hybrid = with_the_inks_numbers(witness, proposals);
    for found in as_written.into_iter().chain(hybrid) {
        offer(found, lexicon, proposals);
    }
    weigh_unlisted(witness, lexicon, proposals);
    level_lengths(witness, proposals);
    for mut rival in rivals(witness, &proposals[0]) {
        rival.unlisted_number = !lexicon.siblings(&written(&rival)).is_empty();
        offer(rival, lexicon, proposals);
    }
    add_siblings(lexicon, proposals);

    let is_faithful = |it: &&Proposal| !changes_a_number(it, lexicon);
    let best = proposals
        .iter()
        .find(is_faithful)
        .map_or(f32::MAX, |it| it.score);
    for changed in proposals
        .iter_mut()
        .filter(|it| changes_a_number(it, lexicon))
    {
        changed.score = changed.score.min(best + OTHER_NUMBER);
    }
    Proposal::sort(proposals);
}

/// Whether an entry has other numbers than its own ink. One that only goes on from it has not.
fn changes_a_number(proposal: &Proposal, lexicon: &Lexicon) -> bool {
    if matches!(proposal.kind, Match::Free | Match::Exact) {
        return false;
    }
    let own = written(proposal).quantities;
    let listed = Quantified::of(proposal.listed(lexicon)).quantities;
    match proposal.kind {
        Match::Completion => !listed.join(" ").starts_with(&own.join(" ")),
        _ => own != listed,
    }
}

/// Adds a reading, as the entry that it spells if there is one, unless it is already there.
fn offer(mut found: Proposal, lexicon: &Lexicon, proposals: &mut Vec<Proposal>) {
    if !proposals.iter().any(|it| it.spells_the_same(&found)) {
        if let Some(id) = lexicon.find_name(found.written()) {
            (found.entries, found.kind) = (vec![(Part::Name, id)], Match::Exact);
            found.unlisted_number = false;
        }
        proposals.push(found);
    }
}

/// The best entry, with the numbers of the best literal reading in place of its own.
fn with_the_inks_numbers<W: Witness>(witness: &W, proposals: &[Proposal]) -> Option<Proposal> {
    let entry = proposals.iter().find(|it| it.kind == Match::Exact)?;
    let literal = proposals.iter().find(|it| it.kind == Match::Free)?;
    let [mut text, seen] = [entry, literal].map(|it| Vec::from_iter(it.written()));
    let [own, others] = [&text, &seen].map(|it| quantities(it));
    if own.len() != others.len() || written(entry).quantities == written(literal).quantities {
        return None;
    }
    for (own, other) in own.into_iter().zip(others).rev() {
        text.splice(own, seen[other].iter().copied());
    }
    let readings = Vec::from_iter(align(witness, &text)?.readings());
    let gain = W::TRUST * (witness.fit(&readings) - witness.fit(&entry.readings));
    let hybrid = Proposal::free(readings, entry.score + gain + UNLISTED_NUMBER);
    written(&hybrid)
        .differs_in_number_alone(&written(entry))
        .then_some(hybrid)
}

/// The same reading with one digit or sign exchanged for another that its ink may be.
pub fn rivals<W: Witness>(witness: &W, first: &Proposal) -> Vec<Proposal> {
    let (own, mut found) = (written(first), Vec::new());
    let numerals = first
        .readings
        .iter()
        .enumerate()
        .filter(|it| NUMERALS.contains(it.1.character));
    for (at, &reading) in numerals {
        for character in NUMERALS.chars().filter(|&it| it != reading.character) {
            let other = Reading {
                character,
                ..reading
            };
            if witness.shape(other) < witness.shape(reading) - RIVAL_DEPTH {
                continue;
            }
            let mut readings = first.readings.clone();
            readings[at] = other;
            let gain = W::TRUST * (witness.fit(&readings) - witness.fit(&first.readings));
            let rival = Proposal::free(readings, first.score + gain.min(0.0) + UNLISTED_NUMBER);
            let text = written(&rival);
            found.extend((text.differs_in_number_alone(&own) && !text.is_odd()).then_some(rival));
        }
    }
    found
}

/// Whether the shape of each digit leaves no room for another, whatever stands around it.
pub fn is_plainly_written(witness: &impl Witness, readings: &[Reading]) -> bool {
    let mut digits = readings.iter().filter(|it| it.character.is_ascii_digit());
    digits.all(|&own| {
        let mut others = ('0'..='9').filter(|&it| it != own.character);
        others.all(|character| {
            witness.shape(Reading { character, ..own }) < witness.shape(own) - 2.0 * NUMBER_MARGIN
        })
    })
}

/// A listed name with an unlisted number is nearly as likely to be written as the name itself.
fn weigh_unlisted<W: Witness>(witness: &W, lexicon: &Lexicon, proposals: &mut [Proposal]) {
    // The stems of a Ⅲ are no unlisted number.
    let is_roman =
        |it: &Proposal| it.kind == Match::Exact && it.written().any(|it| ('Ⅰ'..='Ⅻ').contains(&it));
    if proposals.first().is_some_and(is_roman) {
        return;
    }
    let any_name = -(lexicon.len().max(1) as f32).ln();
    for free in proposals.iter_mut().filter(|it| it.kind == Match::Free) {
        let text = written(free);
        if text.quantities.is_empty() {
            continue;
        }
        let number = UNLISTED_NUMBER + if text.is_odd() { ODD_NUMBER } else { 0.0 };
        let priors = lexicon
            .siblings(&text)
            .into_iter()
            .map(|id| prior(lexicon, id));
        if let Some(prior) = priors.reduce(f32::min) {
            let ink = W::TRUST * witness.fit(&free.readings);
            free.score = free.score.max(ink + any_name + prior + number);
            free.unlisted_number = true;
        }
    }
    Proposal::sort(proposals);
}

/// A list makes every character after the first few cost nothing, so that 111g would beat mg. Among
/// readings that differ only in their numbers, none gains by its length.
fn level_lengths<W: Witness>(witness: &W, proposals: &mut [Proposal]) {
    let own = written(&proposals[0]);
    let is_alike =
        |it: &&mut Proposal| !own.quantities.is_empty() && written(it).frame == own.frame;
    let alike = Vec::from_iter(proposals.iter_mut().filter(is_alike));
    let fits = alike
        .iter()
        .map(|it| (witness.plain_fit(&it.readings), it.readings.len()));
    if let Some((_, length)) = fits.max_by(|a, b| a.0.total_cmp(&b.0)) {
        for proposal in alike {
            let longer = proposal.readings.len() as f32 - length as f32;
            proposal.score -= W::TRUST * witness.allowance() * longer;
        }
    }
    Proposal::sort(proposals);
}

/// Puts the listed strengths after an unlisted one.
fn add_siblings(lexicon: &Lexicon, proposals: &mut Vec<Proposal>) {
    let Some(first) = proposals.first().filter(|it| it.unlisted_number).cloned() else {
        return;
    };
    let mut siblings = lexicon.siblings(&written(&first));
    keep_best(&mut siblings, MOST_SIBLINGS, |&id| prior(lexicon, id));
    for (rank, id) in siblings.into_iter().enumerate() {
        let sibling = Proposal {
            entries: vec![(Part::Name, id)],
            kind: Match::Corrected,
            ..Proposal::free(
                first.readings.clone(),
                first.score + OTHER_NUMBER + NEXT_NUMBER * rank as f32,
            )
        };
        match proposals
            .iter_mut()
            .find(|it| it.entries == sibling.entries)
        {
            Some(found) if found.score < sibling.score => *found = sibling,
            Some(_) => {}
            None => proposals.push(sibling),
        }
    }
}

/// The proposals that read another number in the first one's ink, and fit that ink nearly as well.
pub fn in_doubt(witness: &impl Witness, proposals: &[Proposal]) -> Vec<usize> {
    let own = written(&proposals[0]);
    if own.quantities.is_empty() {
        return Vec::new();
    }
    let least = witness.plain_fit(&proposals[0].readings) - NUMBER_MARGIN;
    let is_rival = |&at: &usize| {
        let other = written(&proposals[at]);
        other.differs_in_number_alone(&own)
            && !other.is_odd()
            && witness.plain_fit(&proposals[at].readings) > least
    };
    (1..proposals.len()).filter(is_rival).collect()
}
