//! Cuts a known text into words and says how likely it is, by the search that reads ink.

use super::rivals::ended_word;
use crate::evidence::typed::Typed;
use crate::grammar::words::{Balance, Words};
use crate::search::{Beam, Columns};
use crate::LanguagePack;
use std::ops::Range;

const BEAM: Beam = Beam::new(10, 20.0, 1);

/// Each word with its log probability. The last one's has that of the ending in it.
pub fn words(text: &[char], pack: &LanguagePack) -> Vec<(Range<usize>, f32)> {
    let grammar = Words {
        balance: Balance {
            weight: 1.0,
            bonus: 0.0,
        },
        ..Words::new(pack)
    };
    let columns = Columns::of(&Typed::exactly(text), &grammar, &[BEAM]);
    let Some(best) = columns.arrivals(text.len()).next() else {
        return vec![(0..text.len(), f32::MIN)];
    };
    let (mut words, mut from) = (Vec::new(), (0, 0.0));
    for (trail, step) in Vec::from_iter(columns.back_from(best)).into_iter().rev() {
        let to = (step.0.edge + 1, columns.score(trail));
        if ended_word(&step).is_some() || to.0 == text.len() {
            words.push((from.0..to.0, to.1 - from.1));
            from = to;
        }
    }
    words
}
