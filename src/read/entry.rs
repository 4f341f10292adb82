//! Reads ink as one entry of a lexicon, against the chance that it is none.

use super::features::Features;
use super::focus::{Focus, Matches, Outcome};
use super::offer::{self, CONTRADICTED};
use super::proposal::{propose, Proposal, COMPLETIONS};
use super::rank::{Confidence, Reader, Weights};
use super::{problems, quantities, rank};
use crate::evidence::pen::Pen;
use crate::evidence::Witness;
use crate::grammar::diagnoses::{Diagnoses, State};
use crate::grammar::remarked::Said;
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::search::{Columns, Evidence, Grammar, Path, Reading};
use crate::verdict::Finding;
use crate::{opposites, Match, Slip};

/// An entry is as written if its ink scores within this of the literal reading's. Then no slip, cue
/// or unfinished name is its rival.
const AS_WRITTEN: f32 = 1.5;
/// Only so many paths through the lexicon are proposed, unless more are asked for.
const MOST_PATHS: usize = 32;
/// Only paths this close to the best have their completions listed.
const COMPLETED_DEPTH: f32 = 6.0;
/// The listed spelling is taken over another that scores less than this above it.
const SAME_SPELLING: f32 = 2.5;
/// The log probability from which the classifier's choice is clearly what was written.
const CLEAR_SHAPE: f32 = -0.1;

/// One field's search, which goes on where the ink has changed.
pub type Search = Columns<State>;

struct Seen<'a> {
    pen: &'a Pen<'a>,
    /// How well the best literal reading fits the ink.
    best_fit: f32,
}

impl Matches for Seen<'_> {
    fn fits(&self, proposal: &Proposal) -> bool {
        proposal.kind == Match::Exact
            && self.best_fit - self.pen.fit(&proposal.readings) <= AS_WRITTEN
    }

    fn finding(&self, lexicon: &Lexicon, proposals: &[Proposal], top: usize) -> Finding {
        if proposals.is_empty() {
            return Finding::default();
        }
        let signals = rank::signals_of_entries(self.pen, proposals);
        let weights = self.pen.eye.model.parameters.calibration;
        let confidences = Confidence::new(signals, weights).of_all(proposals);
        offer::entries(self.pen, lexicon, (proposals, &confidences), top)
    }
}

pub fn read(pen: &Pen, search: &mut Search, focus: &Focus, top: usize) -> Outcome {
    let (found, best_fit) = gather(pen, search, (focus.lexicon, focus.shortlist()), top);
    focus.weigh(
        &Seen { pen, best_fit },
        ranked(found, Reader::Entry.weights(), pen, focus.lexicon),
        top,
    )
}

/// All that the one search finds, each with its features but only its path's score; and how well
/// the best literal reading fits the ink.
pub fn gather(
    pen: &Pen,
    search: &mut Search,
    (lexicon, shortlist): (&Lexicon, &[EntryId]),
    top: usize,
) -> (Vec<Proposal>, f32) {
    let grammar = Diagnoses::new(lexicon, shortlist, pen.eye.model);
    grammar.update(search, pen);
    let mut paths = Vec::from_iter(search.paths());

    let is_listed = |path: &Path<State>| matches!(path.last_state(), State::Listed(it) if grammar.entries().finish(it.entry).is_some());
    let is_literal = |path: &Path<State>| matches!(path.last_state(), State::Literal(_));
    let fit = |path: &Path<State>| pen.fit(&Vec::from_iter(path.readings()));
    let best_fit = paths.iter().find(|it| is_literal(it)).map_or(f32::MIN, fit);
    if paths
        .iter()
        .find(|it| is_listed(it))
        .is_some_and(|it| best_fit - fit(it) <= AS_WRITTEN)
    {
        let is_entry = |step: &(Reading, State)| !matches!(step.1.said(), Some(Said::Term(_)));
        paths.retain(|it| match it.last_state() {
            State::Several(_) => it.steps.iter().all(is_entry),
            last => is_listed(it) || is_literal(it) || matches!(last, State::Term(_)),
        });
    }

    let mut found = Vec::new();
    let entries = paths.iter().filter_map(|path| path.within(State::entry));
    let entries =
        Vec::from_iter(entries.take(MOST_PATHS.max(2 * top) + shortlist.len().min(MOST_PATHS)));
    for path in &entries {
        let is_near = path.score > entries[0].score - COMPLETED_DEPTH;
        propose(
            path,
            grammar.entries(),
            if is_near { top.max(COMPLETIONS) } else { 0 },
            &mut found,
        );
    }
    for proposal in &mut found {
        mark_contradiction(pen, lexicon, proposal);
        proposal.features.doubt = pen.worst_doubt(&proposal.readings).min(rank::WIDEST_MARGIN);
        let is_guessed = |it: &&Reading| {
            pen.likely(it.edge)
                .iter()
                .all(|likely| likely.0 != it.character)
        };
        let guessed = proposal
            .readings
            .iter()
            .filter(|_| proposal.kind == Match::Completion)
            .filter(is_guessed);
        proposal.features.guessed = guessed.count() as f32;
    }
    let best = found
        .iter()
        .filter(|it| it.kind == Match::Exact)
        .max_by(|a, b| a.score.total_cmp(&b.score));
    found.extend(best.and_then(|it| opposite(pen, it)));
    found.extend(paths.iter().filter_map(|path| unlisted(pen, lexicon, path)));
    (found, best_fit)
}

/// One proposal for each answer, best first.
pub fn ranked(
    mut found: Vec<Proposal>,
    weights: &Weights,
    pen: &Pen,
    lexicon: &Lexicon,
) -> Vec<Proposal> {
    weights.rank(&mut found);
    let (unlisted, entries): (Vec<_>, _) = found.into_iter().partition(|it| it.kind == Match::Free);
    let mut proposals = merged(entries, lexicon);
    for found in unlisted {
        match proposals.iter_mut().find(|it| it.spells_the_same(&found)) {
            // An entry that was also read as a term is at least as likely as that term.
            Some(same) => same.score = same.score.max(found.score),
            None => proposals.push(found),
        }
    }
    Proposal::sort(&mut proposals);
    quantities::restore(pen, lexicon, &mut proposals);
    proposals
}

/// A path that is offered as what was written, unless it is an entry's.
fn unlisted(pen: &Pen, lexicon: &Lexicon, path: &Path<State>) -> Option<Proposal> {
    let passes = |is: fn(State) -> bool| f32::from(path.steps.iter().any(|step| is(step.1)));
    let term = passes(|it| matches!(it.said(), Some(Said::Term(_))));
    let literal = passes(|it| matches!(it, State::Literal(_)));
    let remarked = passes(|it| matches!(it.said(), Some(Said::Before(_) | Said::After(_))));
    let is_list = matches!(path.last_state(), State::Several(_));
    // The list may not have put a character in it where the ink clearly has another.
    let is_overruled = |step: &(Reading, State)| {
        matches!(step.1.said(), Some(Said::Entry(_))) && is_contradicted(pen, step.0)
    };
    if (term + literal + remarked == 0.0 && !is_list) || path.steps.iter().any(is_overruled) {
        return None;
    }
    let mut proposal = Proposal::free(path.readings().collect(), path.score);
    // The features of unlisted writing say nothing of a list of entries.
    if !is_list || term > 0.0 {
        proposal.features = Features {
            term,
            sparse_term: term / (lexicon.len().max(1) as f32).sqrt(),
            literal,
            remarked,
            free_length: (path.steps.len() as f32).ln(),
            free_clarity: pen.clarity(&proposal.readings),
            ..Features::default()
        };
    }
    if is_list {
        problems::part(pen, path, &mut proposal, term == 0.0);
    }
    Some(proposal)
}

/// An entry with each character turned into an opposite that its ink is more like. Any list is apt
/// to lack one of such a pair, however well it knows the other.
fn opposite(pen: &Pen, entry: &Proposal) -> Option<Proposal> {
    let likest = |&own: &Reading| {
        let others =
            opposites::of_character(own.character).map(|character| Reading { character, ..own });
        others.fold(own, |best, it| {
            if pen.shape(it) > pen.shape(best) {
                it
            } else {
                best
            }
        })
    };
    let readings = Some(Vec::from_iter(entry.readings.iter().map(likest)))
        .filter(|it| *it != entry.readings)?;
    let score = entry.score + pen.fit(&readings) - pen.fit(&entry.readings);
    let mut proposal = Proposal::free(readings, score);
    proposal.features.opposite = 1.0;
    Some(proposal)
}

fn is_contradicted(pen: &Pen, reading: Reading) -> bool {
    pen.doubt(reading) > CONTRADICTED && pen.best_shape(reading.edge) > CLEAR_SHAPE
}

/// An entry that fits but for one character, clearly written as another, is a correction.
fn mark_contradiction(pen: &Pen, lexicon: &Lexicon, proposal: &mut Proposal) -> Option<()> {
    let readings = proposal.readings.iter().copied().enumerate();
    let (at, worst) = readings.max_by(|a, b| pen.doubt(a.1).total_cmp(&pen.doubt(b.1)))?;
    if proposal.kind != Match::Exact || !is_contradicted(pen, worst) {
        return None;
    }
    let length = |&(part, id): &(Part, _)| lexicon.automaton(part).key(id).count();
    let prefixes = proposal
        .entries
        .iter()
        .take_while(|entry| entry.0 == Part::Prefix);
    let depth = at.checked_sub(prefixes.map(length).sum())?;
    let is_as_listed =
        proposal.entries.iter().map(length).sum::<usize>() == proposal.readings.len();
    let written = pen.likely(worst.edge).first()?.0;
    (is_as_listed && depth < length(&(Part::Name, proposal.name()?))).then(|| {
        proposal.readings[at].character = written;
        proposal.kind = Match::Corrected;
        proposal.slip = Some((Slip::Wrong, depth, Some(written)));
        proposal.features.contradicted = 1.0;
    })
}

/// One proposal for each text, from those of entries, best first. A whole entry beats the same text built from parts.
fn merged(found: Vec<Proposal>, lexicon: &Lexicon) -> Vec<Proposal> {
    let mut merged: Vec<(Vec<u32>, Proposal)> = Vec::new();
    for proposal in found {
        let same_entries = merged
            .iter()
            .position(|other| other.1.entries == proposal.entries);
        if let Some(at) = same_entries {
            let kept = &mut merged[at].1;
            // A largish っ is still the listed spelling, not the variant with つ.
            let is_as_listed = proposal.kind == Match::Exact && !proposal.respelled;
            if kept.respelled && is_as_listed && proposal.score > kept.score - SAME_SPELLING {
                *kept = Proposal {
                    score: kept.score,
                    ..proposal
                };
            }
            continue;
        }
        let text: Vec<u32> = proposal
            .entries
            .iter()
            .flat_map(|&(part, id)| lexicon.automaton(part).key(id))
            .collect();
        match merged.iter_mut().find(|other| other.0 == text) {
            Some((_, kept)) if proposal.entries.len() < kept.entries.len() => {
                *kept = Proposal {
                    score: kept.score,
                    ..proposal
                }
            }
            Some(_) => {}
            None => merged.push((text, proposal)),
        }
    }
    merged.into_iter().map(|entry| entry.1).collect()
}
