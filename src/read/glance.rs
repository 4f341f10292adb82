//! Lets the search say where the lattice of a name needs more cuts.
//!
//! Most names are settled by their likeliest cuts alone, which spares the classifier most of its
//! work. Rival cuts are added only where the best path does not read as a stretch of some name, and
//! the search goes on from the first of them. Ink that still reads as no name may be a number or
//! a Latin word, and the last look at it is with the line network.

use super::entry::Search;
use crate::classify::Cache;
use crate::evidence::pen::{Pen, FULL_MARGIN};
use crate::evidence::Witness;
use crate::grammar::diagnoses::{Diagnoses, State};
use crate::lexicon::terms::{advanced, Terms, EDGE, START};
use crate::lexicon::{EntryId, Lexicon};
use crate::search::{Evidence, Path, Reading};
use crate::Ink;

/// The margin of the first look: the likeliest cuts alone.
pub const GLANCE: f32 = 0.0;
/// The closer looks, each with its margin and with the log probability below which a character is
/// in doubt, for its shape and its being whole together. A writer who is still writing gets only the first.
const CLOSER: [(f32, f32); 2] = [(3.0, -3.0), (FULL_MARGIN, -6.0)];
/// A Latin word may pass for so few characters, even for clear ones.
const SHORT: usize = 3;
/// A character this far below the classifier's choice is only the list's.
const FORCED: f32 = 8.0;
/// So many characters are not one name, and the last look at all that lies between names is spared.
const LONG: usize = 30;

pub fn look_closer(
    (pen, search): (&mut Pen, &mut Search),
    (ink, is_partial): (&Ink, bool),
    (lexicon, shortlist): (&Lexicon, &[EntryId]),
    cache: &mut Cache,
) {
    let grammar = Diagnoses::new(lexicon, shortlist, pen.eye.model);
    for &(margin, doubtful) in &CLOSER[..if is_partial { 1 } else { CLOSER.len() }] {
        grammar.update(search, pen);
        let (mut is_open, mut is_strange) = (vec![true; pen.lattice().nodes() - 1], true);
        if let Some(best) = search.paths().next() {
            if best.steps.len() > LONG && margin == FULL_MARGIN {
                return;
            }
            let follows = as_expected(&best, pen, lexicon.terms(), doubtful);
            for (at, reading) in best.readings().enumerate() {
                let edge = pen.lattice().edges()[reading.edge];
                is_open[edge.from..edge.to]
                    .fill(follows[at.saturating_sub(1)..at + 2].contains(&false));
            }
            is_strange = may_be_western(&best, &follows, pen);
        }
        if !is_open.contains(&true) {
            return;
        } else if margin == FULL_MARGIN && is_strange && pen.may_frame() {
            pen.again(ink, cache);
        } else {
            pen.widen((&is_open, margin), ink, cache);
        }
    }
}

/// Whether a path leaves room for a Latin word or a number. A Japanese name of some length does not.
fn may_be_western(path: &Path<State>, follows: &[bool], pen: &Pen) -> bool {
    let has_small_letter = path.readings().any(|it| it.character.is_ascii_lowercase());
    let has_numeral = path
        .readings()
        .any(|it| ('Ⅰ'..='Ⅻ').contains(&it.character));
    let is_entry = path.last_state().entry().is_some();
    let is_name = (matches!(path.last_state(), State::Listed(_)) || (is_entry && has_numeral))
        && path.readings().all(|it| pen.doubt(it) < FORCED);
    // The last character may be half written.
    has_small_letter
        || path.steps.len() <= SHORT
        || (!is_name && follows[..path.steps.len() - 1].contains(&false))
}

/// For each character of a path, and then for its end, whether it follows as in some name.
fn as_expected(path: &Path<State>, pen: &Pen, terms: &Terms, doubtful: f32) -> Vec<bool> {
    let is_clear = |it: Reading| {
        pen.shape(it) + pen.candidate(it.edge).whole + pen.agreement(it.edge) > doubtful
    };
    let (mut history, mut follows) = (START, Vec::new());
    for (reading, state) in &path.steps {
        let is_known = matches!(state, State::Listed(_))
            && matches!(path.last_state(), State::Listed(_))
            || terms.has_seen(history, reading.character);
        // Another cut may give another number, and letters may be joined.
        follows.push(
            is_known
                && is_clear(*reading)
                && !reading.character.is_numeric()
                && !reading.character.is_ascii_lowercase(),
        );
        history = advanced(history, reading.character);
    }
    follows.push(terms.has_seen(history, EDGE));
    follows
}
