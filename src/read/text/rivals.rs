//! The other readings of each stretch of a text. They are the paths that the one search saw end a
//! word where the best path does, so no ink is searched again.

use crate::grammar::words::{State, Words};
use crate::language::dictionary::WordId;
use crate::search::{Columns, Reading, Trail};
use crate::sorted::Sorted;
use std::ops::Range;

/// Scores are divided by this before they are taken as log odds, as the search is too sure of itself.
const TEMPERATURE: f32 = 1.3;

pub type Step = (Reading, State);

/// Another reading of a stretch of ink.
#[derive(Clone)]
pub struct Rival {
    /// What a text has there, and what this has in its place. Neither is empty.
    pub own: Vec<Reading>,
    pub other: Vec<Reading>,
    /// Against the text.
    pub odds: f32,
}

/// A rival of the best text, and how to put it in.
pub struct Exchange {
    pub rival: Rival,
    /// The steps that leave the text, and those that come in. They hold the rival's stretch.
    pub leaving: Range<usize>,
    pub coming: Vec<Step>,
}

pub fn readings(steps: &[Step]) -> Vec<Reading> {
    steps.iter().map(|step| step.0).collect()
}

pub fn letters(readings: &[Reading]) -> impl Iterator<Item = char> + '_ {
    readings.iter().map(|it| it.character)
}

pub fn ended_word(step: &Step) -> Option<WordId> {
    match step.1 {
        State::After(word) => Some(word),
        _ => None,
    }
}

/// The best text, and its rivals with the likeliest first. `nodes` gives the node that an edge leaves,
/// and the last of all.
pub fn best_and_rivals(
    columns: &Columns<State>,
    grammar: &Words,
    (start_of, end): (impl Fn(Reading) -> usize, usize),
) -> Option<(Vec<Step>, Vec<Exchange>)> {
    let chain = Vec::from_iter(columns.back_from(columns.arrivals(end).next()?));
    let (trails, best): (Vec<Trail>, Vec<Step>) = chain.into_iter().rev().unzip();
    let mut found: Vec<Exchange> = Vec::new();
    for (at, &own) in trails.iter().enumerate() {
        let rest = &best[at + 1..];
        // The score of a path with what it would pay for the text's next word.
        let onward = |trail: Trail| match rest {
            [] => Some(columns.score(trail)),
            _ => {
                let word = ended_word(&columns.back_from(trail).next()?.1)?;
                let next = rest.iter().find_map(ended_word);
                Some(columns.score(trail) + next.map_or(0.0, |it| grammar.link(word, it)))
            }
        };
        let Some(reference) = onward(own) else {
            continue;
        };
        for trail in columns.arrivals(rest.first().map_or(end, |next| start_of(next.0))) {
            let Some(score) = onward(trail) else { continue };
            let mut start = 0;
            let apart = columns.back_from(trail).map_while(|(trail, step)| {
                let shared = trails[..=at].binary_search(&trail);
                start = shared.map_or(0, |at| at + 1);
                shared.is_err().then_some(step)
            });
            let mut coming = Vec::from_iter(apart);
            coming.reverse();
            let odds = ((score - reference) / TEMPERATURE).exp().min(1.0);
            found.extend(exchange(&best, start..at + 1, coming, odds));
        }
    }
    // One rival may have come by several cuts, or as several words.
    let key = |it: &Exchange| (it.rival.own[0].edge, it.rival.own.len());
    found.order_by(|a, b| {
        let by_text = || letters(&a.rival.other).cmp(letters(&b.rival.other));
        (key(a).cmp(&key(b)).then_with(by_text)).then(b.rival.odds.total_cmp(&a.rival.odds))
    });
    found.dedup_by(|a, b| key(a) == key(b) && letters(&a.rival.other).eq(letters(&b.rival.other)));
    found.order_by(|a, b| b.rival.odds.total_cmp(&a.rival.odds));
    (!best.is_empty()).then_some((best, found))
}

/// Nothing if the text stays the same.
fn exchange(
    best: &[Step],
    leaving: Range<usize>,
    coming: Vec<Step>,
    odds: f32,
) -> Option<Exchange> {
    let (mut own, mut other) = (&best[leaving.clone()], &coming[..]);
    if own
        .iter()
        .map(|it| it.0.character)
        .eq(other.iter().map(|it| it.0.character))
    {
        return None;
    }
    let may_trim = |own: &[Step], other: &[Step]| own.len().min(other.len()) > 1;
    while may_trim(own, other) && own[0].0 == other[0].0 {
        (own, other) = (&own[1..], &other[1..]);
    }
    while may_trim(own, other) && own[own.len() - 1].0 == other[other.len() - 1].0 {
        (own, other) = (&own[..own.len() - 1], &other[..other.len() - 1]);
    }
    let rival = Rival {
        own: readings(own),
        other: readings(other),
        odds,
    };
    (!own.is_empty() && !other.is_empty()).then_some(Exchange {
        rival,
        leaving,
        coming,
    })
}

impl Rival {
    /// Whether it changes any of some readings of a text. Edges are numbered along a text.
    pub fn touches(&self, readings: &[Reading]) -> bool {
        self.own[0].edge <= readings[readings.len() - 1].edge
            && readings[0].edge <= self.own[self.own.len() - 1].edge
    }

    /// Some readings with the rival in its place, if all that it changes is among them.
    pub fn put_in(&self, readings: &[Reading]) -> Option<Vec<Reading>> {
        let at = readings
            .windows(self.own.len())
            .position(|it| it == self.own)?;
        Some(
            [
                &readings[..at],
                &self.other,
                &readings[at + self.own.len()..],
            ]
            .concat(),
        )
    }

    /// The same, as a rival of the text that has `taken` in it.
    pub fn after(&self, taken: &Self) -> Self {
        let (own, is_taken) = (taken.other.clone(), self.other == taken.other);
        match self.own == taken.own {
            true if is_taken => Self {
                own,
                other: self.own.clone(),
                odds: 1.0 / self.odds,
            },
            true => Self {
                own,
                other: self.other.clone(),
                odds: self.odds / taken.odds,
            },
            false => self.clone(),
        }
    }
}
