//! All that may be written in a field for one entry: the union that its one search runs over.

use super::cues::CUE;
use super::entries::{self, Entries};
use super::listed::{self, Listed};
use super::literal::{Literal, LITERAL_BEAM};
use super::remarked::{Remarked, Said};
use super::several::{self, Several, SEPARATOR};
use super::terms::{self, Plausible};
use crate::fingerprint::Fingerprint;
use crate::lexicon::{EntryId, Lexicon};
use crate::script::Script;
use crate::search::{Beam, Columns, Grammar, Growing};
use crate::Model;

const LITERAL: usize = 0;
const TERM: usize = 1;
/// Those of [`Listed`].
const LISTED: usize = 2;
const DEPARTED: usize = 4;
const REMARKED: usize = 5;
const SEVERAL: usize = 6;

/// For each track. Slips, cues and further names are followed only where nothing plainer does much better.
fn beams() -> [Beam; 7] {
    let listed = Beam::new(48, 20.0, 3).lagging(30.0);
    [
        LITERAL_BEAM,
        Beam::new(8, 14.0, 3),
        Beam {
            width: 16,
            ..listed
        },
        Beam {
            spare: 200,
            ..listed
        },
        Beam::new(160, 14.0, 3).lagging(22.0),
        Beam::new(24, 14.0, 2).lagging(20.0),
        Beam::new(64, 14.0, 2).lagging(22.0),
    ]
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Start,
    /// Any characters.
    Literal(Option<Script>),
    /// A term that is spelled like the lexicon's names, listed or not.
    Term(terms::State),
    /// An entry as listed, or its beginning.
    Listed(listed::State),
    /// An entry with another spelling or a slip.
    Departed(entries::State),
    /// A name with a cue.
    Remarked(Said),
    /// A list of names.
    Several(several::State),
}

impl State {
    /// Where it stands in the lexicon, if it is in an entry.
    pub fn entry(self) -> Option<entries::State> {
        match self {
            Self::Listed(it) => Some(it.entry),
            Self::Departed(it) | Self::Remarked(Said::Entry(it)) => Some(it),
            _ => None,
        }
    }

    /// Where it stands in a name or its cues, on whichever track.
    pub fn said(self) -> Option<Said> {
        match self {
            Self::Term(it) => Some(Said::Term(it)),
            Self::Remarked(it) => Some(it),
            Self::Several(it) => it.said(),
            _ => self.entry().map(Said::Entry),
        }
    }

    /// The same, as part of a list of names.
    fn in_a_list(self) -> Option<several::State> {
        match self {
            Self::Start => Some(several::State::Start),
            Self::Several(it) => Some(it),
            _ => self.said().map(several::State::First),
        }
    }
}

pub struct Diagnoses<'a> {
    literal: Literal<'a>,
    terms: Plausible<'a>,
    listed: Listed<'a>,
}

type Likely<'a> = &'a [(char, f32)];

impl<'a> Diagnoses<'a> {
    pub fn new(lexicon: &'a Lexicon, shortlist: &'a [EntryId], model: &'a Model) -> Self {
        Self {
            literal: Literal(model),
            terms: Plausible {
                terms: lexicon.terms(),
                model,
            },
            listed: Listed::new(lexicon, shortlist),
        }
    }

    /// Brings a search up to date with the evidence.
    pub fn update(&self, search: &mut Columns<State>, evidence: &impl Growing) {
        let setting = Fingerprint::of(self.listed.shortlist.iter().map(|&id| id.into()));
        search.update(evidence, self, &beams(), setting);
    }

    pub fn entries(&self) -> &Entries<'a> {
        &self.listed.entries
    }

    fn remarked(&self) -> Remarked<'_> {
        Remarked {
            entries: self.entries(),
            terms: &self.terms,
        }
    }

    /// The start, as the first state of a track's own grammar.
    fn entering(&self, state: State, track: usize) -> State {
        match (state, track) {
            (State::Start, LITERAL) => State::Literal(self.literal.start()),
            (State::Start, TERM) => State::Term(self.terms.start()),
            (State::Start, LISTED..=DEPARTED) => State::Listed(self.listed.start()),
            _ => state,
        }
    }
}

impl Grammar for Diagnoses<'_> {
    type State = State;

    fn start(&self) -> State {
        State::Start
    }

    fn follow(
        &self,
        state: State,
        track: usize,
        likely: Likely,
        mut visit: impl FnMut(char, State, f32),
    ) {
        match (self.entering(state, track), track) {
            (_, SEVERAL) => {
                if let Some(at) = state.in_a_list() {
                    let visit = |it, next, own| visit(it, State::Several(next), own);
                    Several(self.remarked()).follow(at, likely, visit);
                }
            }
            (_, REMARKED) => {
                let mut visit = |it, next, own| visit(it, State::Remarked(next), own);
                match (state, state.said()) {
                    (State::Remarked(at), _) => self.remarked().follow(at, likely, &mut visit),
                    (_, Some(name)) => self.remarked().cue_after(name, &mut visit),
                    _ => Remarked::cue_before(likely, &mut visit),
                }
            }
            (State::Literal(at), LITERAL) => self.literal.follow(at, 0, likely, |it, next, own| {
                visit(it, State::Literal(next), own)
            }),
            (State::Term(at), TERM) => self.terms.follow(at, 0, likely, |it, next, own| {
                visit(it, State::Term(next), own)
            }),
            (State::Listed(listed::State { entry, .. }) | State::Departed(entry), DEPARTED) => {
                let (has_departed, visit) =
                    (matches!(state, State::Departed(_)), |it, next, own| {
                        visit(it, State::Departed(next), own)
                    });
                self.entries()
                    .follow_loosely((entry, has_departed), likely, self.literal, visit);
            }
            (State::Listed(at), LISTED..DEPARTED) => {
                self.listed
                    .follow(at, track - LISTED, likely, |it, next, own| {
                        visit(it, State::Listed(next), own)
                    });
            }
            _ => {}
        }
    }

    #[inline]
    fn past_gap(
        &self,
        state: State,
        track: usize,
        gap: impl Fn() -> f32,
        mut visit: impl FnMut(State, f32),
    ) {
        if let Some(at) = state.in_a_list().filter(|_| track == SEVERAL) {
            let visit = |next, own| visit(State::Several(next), own);
            Several(self.remarked()).past_gap(at, gap, visit);
        } else {
            visit(state, 0.0);
        }
    }

    fn finish(&self, state: State) -> Option<f32> {
        match state {
            State::Literal(it) => self.literal.finish(it),
            State::Listed(listed::State { entry, .. }) | State::Departed(entry) => {
                self.entries().finish_loosely(entry)
            }
            _ => self.remarked().finish(state.said()?),
        }
    }

    #[inline]
    fn most_gain(&self, state: State, track: usize) -> f32 {
        match (self.entering(state, track), track) {
            (State::Listed(at), LISTED..DEPARTED) => self.listed.most_gain(at, track - LISTED),
            (State::Listed(at), DEPARTED) => {
                self.entries().most_gain(at.entry, 0) + entries::VARIANT
            }
            (State::Start | State::Listed(_) | State::Departed(_) | State::Term(_), REMARKED) => {
                CUE
            }
            (State::Literal(_), LITERAL)
            | (State::Term(_), TERM)
            | (State::Departed(_), DEPARTED) => 0.0,
            (State::Several(several::State::First(_)), SEVERAL) => SEPARATOR,
            (State::Remarked(_), REMARKED) | (State::Several(_), SEVERAL) => 0.0,
            _ => f32::NEG_INFINITY,
        }
    }
}
