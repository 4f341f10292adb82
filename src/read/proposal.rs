//! From a path through the lexicon's grammar to the entries that it may mean.

use super::features::Features;
use crate::coding::sides::SIDES;
use crate::grammar::entries::{Cause, Departure, Entries, State};
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::script::hiragana;
use crate::search::{Path, Reading};
use crate::sorted::Sorted;
use crate::{Match, Slip};

/// How many endings of an unfinished name are weighed, unless more are asked for.
pub const COMPLETIONS: usize = 8;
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
    pub features: Features,
    pub kind: Match,
    /// What went wrong, at which depth of the name, and what the ink has there.
    pub slip: Option<(Slip, usize, Option<char>)>,
    pub respelled: bool,
    /// It is no entry, but the list has the same name with other numbers.
    pub unlisted_number: bool,
    /// In a problem list, the readings that begin a name or its number.
    pub breaks: Vec<usize>,
}

impl Proposal {
    /// The best path for each text, from paths that are best first.
    pub fn distinct<S: Copy>(paths: &[Path<S>]) -> Vec<Self> {
        let mut proposals: Vec<Self> = Vec::new();
        for path in paths {
            let found = Self::free(path.readings().collect(), path.score);
            if !proposals.iter().any(|it| it.spells_the_same(&found)) {
                proposals.push(found);
            }
        }
        proposals
    }

    pub fn free(readings: Vec<Reading>, score: f32) -> Self {
        Self {
            entries: Vec::new(),
            readings,
            score,
            features: Features::default(),
            kind: Match::Free,
            slip: None,
            respelled: false,
            unlisted_number: false,
            breaks: Vec::new(),
        }
    }

    /// Best first.
    pub fn sort(proposals: &mut [Self]) {
        proposals.order_by(|a, b| b.score.total_cmp(&a.score));
    }

    /// Whether both offer the same ink as written in full, be it an entry or not.
    pub fn spells_the_same(&self, other: &Self) -> bool {
        let is_whole = |it: &Self| matches!(it.kind, Match::Exact | Match::Free);
        is_whole(self)
            && is_whole(other)
            && self.breaks == other.breaks
            && self.written().eq(other.written())
    }

    /// The folded text of its entries.
    pub fn listed<'a>(&'a self, lexicon: &'a Lexicon) -> impl Iterator<Item = char> + 'a {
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
    completions: usize,
    proposals: &mut Vec<Proposal>,
) {
    let (last, lexicon) = (path.last_state(), grammar.lexicon);
    let ends = path
        .steps
        .windows(2)
        .filter(|pair| pair[0].1.unit != pair[1].1.unit)
        .map(|pair| pair[0].1);
    let earlier: Vec<_> = ends
        .filter_map(|s| Some((s.part, lexicon.automaton(s.part).entry_at(s.cursor)?)))
        .collect();
    let sided = earlier
        .first()
        .map_or(0.0, |&first| side_prior(lexicon, first));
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

    let has = |kind| f32::from(slip.is_some_and(|it| it.0 == kind));
    let slipped = Features {
        omitted: has(Slip::Omitted),
        wrong: has(Slip::Wrong),
        extra: has(Slip::Extra),
        ..Features::default()
    };

    let mut add = |id: EntryId, kind: Match, features: Features| {
        let entries = earlier.iter().copied().chain([(last.part, id)]).collect();
        let slip = slip.filter(|_| kind == Match::Corrected);
        let mut proposal = Proposal {
            entries,
            readings: path.readings().collect(),
            score: path.score,
            features,
            kind,
            slip,
            respelled: last.respelled || by_ear,
            unlisted_number: false,
            breaks: Vec::new(),
        };
        if let Some(name) = proposal
            .name()
            .filter(|&name| !by_ear || sounds_right(path, lexicon, name))
        {
            proposal.score += prior(lexicon, name) + sided;
            proposals.push(proposal);
        }
    };

    let automaton = lexicon.automaton(last.part);
    let is_complete = grammar.is_complete(last);
    if let Some(id) = automaton.entry_at(last.cursor).filter(|_| is_complete) {
        add(id, whole, slipped);
    }
    if matches!(last.departure, Departure::Open(_)) {
        let mut ids = Vec::new();
        automaton.for_each_next(last.cursor, |_, cursor| {
            ids.extend(automaton.entry_at(cursor))
        });
        crate::sorted::keep_best(&mut ids, 2 * COMPLETIONS, |&id| prior(lexicon, id));
        ids.into_iter().for_each(|id| add(id, whole, slipped));
    } else if completions > 0 && grammar.is_beginning(last) {
        let begun = Features {
            completion: 1.0,
            past_the_end: is_complete.into(),
            ..Features::default()
        };
        for (rank, (id, _)) in automaton
            .completions(last.cursor, completions)
            .into_iter()
            .enumerate()
        {
            add(
                id,
                Match::Completion,
                Features {
                    further: rank as f32,
                    ..begun
                },
            );
        }
        // A name that lacks only its last character may also be a slip.
        if last.departure == Departure::None {
            automaton.for_each_next(last.cursor, |_, cursor| {
                let short = Features {
                    one_short: 1.0,
                    ..begun
                };
                (automaton.entry_at(cursor).into_iter())
                    .for_each(|id| add(id, Match::Completion, short));
            });
        }
    }
}

/// A name's log prior, squeezed into the limit.
pub(crate) fn prior(lexicon: &Lexicon, name: EntryId) -> f32 {
    let order = -TIE_BREAK * lexicon.rank_bits(name);
    PRIOR_LIMIT * (lexicon.log_prior(name) / PRIOR_LIMIT).tanh() + order
}

/// The grammar takes all prefixes to be equally likely, but a longer list of them makes no side rarer.
fn side_prior(lexicon: &Lexicon, (part, id): (Part, EntryId)) -> f32 {
    /// About as many as the lists have that the ranker is fitted on.
    const PREFIXES: f32 = 150.0;
    let is_side = || SIDES.iter().any(|it| it.is(&lexicon.key(part, id)));
    match part == Part::Prefix && is_side() {
        true => (lexicon.automaton(part).len() as f32 / PREFIXES)
            .max(1.0)
            .ln(),
        false => 0.0,
    }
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
