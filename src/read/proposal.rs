//! From a path through the lexicon's grammar to the entries that it may mean.

use crate::grammar::entries::{Cause, Departure, Entries, State, SLIP, UNFINISHED};
use crate::grammar::spellings::hiragana;
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::search::{Path, Reading};
use crate::{Match, Slip};

/// How many endings of an unfinished name are weighed, unless more are asked for.
pub const COMPLETIONS: usize = 8;
/// The score of each further completion, against the one before.
pub const NEXT_COMPLETION: f32 = -0.3;
/// The score of going on from a name that is already whole.
const PAST_THE_END: f32 = -10.0;
/// The most that a frequency may add or take, so that it settles doubts and never overrides clear ink.
const PRIOR_LIMIT: f32 = 2.0;
/// Among equal scores, an entry from nearer the top of its list goes first.
const TIE_BREAK: f32 = 0.02;

/// One possible answer, before it is spelled out.
#[derive(Debug, Clone)]
pub struct Proposal {
    /// In order; empty for a literal reading.
    pub(crate) entries: Vec<(Part, EntryId)>,
    pub readings: Vec<Reading>,
    pub score: f32,
    pub kind: Match,
    /// What went wrong, at which depth of the name, and what the ink has there.
    pub slip: Option<(Slip, usize, Option<char>)>,
    pub respelled: bool,
    /// It is no entry, but the list has the same name with other numbers.
    pub unlisted_number: bool,
}

impl Proposal {
    pub fn literal<S: Copy>(path: &Path<S>, prior: f32) -> Self {
        Self::free(path.readings().collect(), path.score + prior)
    }

    pub fn free(readings: Vec<Reading>, score: f32) -> Self {
        Self {
            entries: Vec::new(),
            readings,
            score,
            kind: Match::Free,
            slip: None,
            respelled: false,
            unlisted_number: false,
        }
    }

    /// Best first.
    pub fn sort(proposals: &mut [Self]) {
        proposals.sort_by(|a, b| b.score.total_cmp(&a.score));
    }

    /// Whether both offer the same ink as written in full, be it an entry or not.
    pub fn spells_the_same(&self, other: &Self) -> bool {
        let is_whole = |it: &Self| matches!(it.kind, Match::Exact | Match::Free);
        is_whole(self) && is_whole(other) && self.written().eq(other.written())
    }

    /// The folded text of its entries.
    pub(crate) fn listed<'a>(&'a self, lexicon: &'a Lexicon) -> impl Iterator<Item = char> + 'a {
        (self.entries.iter()).flat_map(|&(part, id)| lexicon.characters(part, id))
    }

    pub fn name(&self) -> Option<EntryId> {
        self.entries
            .iter()
            .find(|entry| entry.0 == Part::Name)
            .map(|entry| entry.1)
    }

    pub fn written(&self) -> impl Iterator<Item = char> + '_ {
        self.readings.iter().map(|reading| reading.character)
    }
}

/// Adds the entry that a path spells and, up to `completions`, those that it begins.
pub fn propose(
    path: &Path<State>,
    grammar: &Entries,
    lexicon: &Lexicon,
    completions: usize,
    proposals: &mut Vec<Proposal>,
) {
    let last = path.last_state();
    let ends = path
        .steps
        .windows(2)
        .filter(|pair| pair[0].1.unit != pair[1].1.unit)
        .map(|pair| pair[0].1);
    let earlier: Vec<_> = ends
        .filter_map(|s| Some((s.part, lexicon.automaton(s.part).entry_at(s.cursor)?)))
        .collect();
    let departure = match last.departure {
        Departure::None => None,
        Departure::Open(cause) => Some((cause, last.depth)),
        Departure::Closed(cause, depth) => Some((cause, depth)),
    };
    let departed = path
        .steps
        .iter()
        .find(|step| step.1.departure != Departure::None)
        .map(|step| step.0.character);
    let slip = match departure {
        Some((Cause::Slip(slip), depth)) => Some((
            slip,
            usize::from(depth),
            departed.filter(|_| slip != Slip::Omitted),
        )),
        _ => None,
    };
    let by_ear = matches!(departure, Some((Cause::Sound, _)));
    let whole = if slip.is_some() {
        Match::Corrected
    } else {
        Match::Exact
    };

    let mut add = |id: EntryId, kind: Match, score: f32| {
        let entries = earlier.iter().copied().chain([(last.part, id)]).collect();
        let slip = slip.filter(|_| kind == Match::Corrected);
        let mut proposal = Proposal {
            entries,
            readings: path.readings().collect(),
            score,
            kind,
            slip,
            respelled: last.respelled || by_ear,
            unlisted_number: false,
        };
        if let Some(name) = proposal
            .name()
            .filter(|&name| !by_ear || sounds_right(path, lexicon, name))
        {
            proposal.score += prior(lexicon, name);
            proposals.push(proposal);
        }
    };

    let automaton = lexicon.automaton(last.part);
    let is_complete = grammar.is_complete(last);
    if let Some(id) = automaton.entry_at(last.cursor).filter(|_| is_complete) {
        add(id, whole, path.score);
    }
    if matches!(last.departure, Departure::Open(_)) {
        let mut ids = Vec::new();
        automaton.for_each_next(last.cursor, |_, cursor| {
            ids.extend(automaton.entry_at(cursor))
        });
        crate::probability::keep_best(&mut ids, 2 * COMPLETIONS, |&id| prior(lexicon, id));
        ids.into_iter().for_each(|id| add(id, whole, path.score));
    } else if completions > 0 && grammar.is_beginning(last) {
        let opening = path.score + if is_complete { PAST_THE_END } else { 0.0 };
        for (rank, (id, _)) in automaton
            .completions(last.cursor, completions)
            .into_iter()
            .enumerate()
        {
            add(
                id,
                Match::Completion,
                opening + NEXT_COMPLETION * rank as f32,
            );
        }
        // A name that lacks only its last character may also be a slip.
        if last.departure == Departure::None {
            let slipped = opening + if is_complete { 0.0 } else { SLIP - UNFINISHED };
            automaton.for_each_next(last.cursor, |_, cursor| {
                automaton
                    .entry_at(cursor)
                    .into_iter()
                    .for_each(|id| add(id, Match::Completion, slipped));
            });
        }
    }
}

/// A name's log prior, squeezed into the limit.
pub(crate) fn prior(lexicon: &Lexicon, name: EntryId) -> f32 {
    let order = -TIE_BREAK * lexicon.rank_bits(name);
    PRIOR_LIMIT * (lexicon.log_prior(name) / PRIOR_LIMIT).tanh() + order
}

/// Whether the kana that stand for a kanji are in the entry's own reading.
fn sounds_right(path: &Path<State>, lexicon: &Lexicon, name: EntryId) -> bool {
    let open = path
        .steps
        .iter()
        .filter(|step| step.1.departure == Departure::Open(Cause::Sound));
    let kana: String = open.clone().map(|step| step.0.character).collect();
    let entry = lexicon.entry(Part::Name, name);
    let depth = open
        .map(|step| usize::from(step.1.depth))
        .next()
        .unwrap_or(0);
    let replaces_kanji = crate::fold(&entry.text)
        .chars()
        .nth(depth)
        .is_some_and(|c| c >= '\u{3400}');
    let reading: String = entry
        .reading
        .unwrap_or_default()
        .chars()
        .map(hiragana)
        .collect();
    replaces_kanji
        && if depth == 0 {
            reading.starts_with(&kana)
        } else {
            reading.contains(&kana)
        }
}
