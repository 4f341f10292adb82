//! A lexicon's grammar, confined to some of its names.

use super::entries::{Entries, State};
use crate::lexicon::{Automaton, EntryId, Lexicon, Part};
use crate::search::{search, Beam, Evidence, Grammar, Path};
use crate::segment::Lengths;

/// A short list has few beginnings that look alike.
const WIDEST_BEAM: usize = 24;

struct Narrowed<'a> {
    entries: &'a Entries<'a>,
    names: &'a Automaton,
    /// Ascending.
    shortlist: &'a [EntryId],
}

impl Narrowed<'_> {
    /// Entries are numbered in order, so those that share a beginning are a range.
    fn leads_to_a_name(&self, state: State) -> bool {
        let under = self.names.entries_under(state.cursor);
        let first = self.shortlist.partition_point(|&id| id < under.start);
        self.shortlist.get(first).is_some_and(|&id| id < under.end)
    }

    fn may_leave(&self, state: State) -> bool {
        state.part != Part::Name
            || (self.names.entry_at(state.cursor))
                .is_some_and(|id| self.shortlist.binary_search(&id).is_ok())
    }
}

impl Grammar for Narrowed<'_> {
    type State = State;

    fn start(&self) -> State {
        self.entries.start()
    }

    fn lengths(&self, state: State) -> Lengths {
        self.entries.lengths(state)
    }

    fn follow(
        &self,
        state: State,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, State, f32),
    ) {
        self.entries
            .follow(state, likely, |character, next, score| {
                let is_kept = match next.part {
                    Part::Prefix => true,
                    Part::Name => self.leads_to_a_name(next),
                    Part::Suffix => self.may_leave(state),
                };
                if is_kept {
                    visit(character, next, score);
                }
            });
    }

    fn finish(&self, state: State) -> Option<f32> {
        self.entries.finish(state).filter(|_| self.may_leave(state))
    }
}

/// Searches a strict grammar for the names of a shortlist or, without one, for all.
pub fn search_among(
    evidence: &impl Evidence,
    entries: &Entries,
    lexicon: &Lexicon,
    shortlist: Option<&[EntryId]>,
    beam: Beam,
) -> Vec<Path<State>> {
    let Some(shortlist) = shortlist else {
        return search(evidence, entries, beam);
    };
    let narrowed = Narrowed {
        entries,
        names: lexicon.automaton(Part::Name),
        shortlist,
    };
    let width = beam.width.min(WIDEST_BEAM);
    search(evidence, &narrowed, Beam { width, ..beam })
}
