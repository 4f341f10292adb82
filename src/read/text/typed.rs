//! Cuts a known text into words and says how likely it is, by the search that reads ink.

use super::rivals::ended_word;
use crate::grammar::words::{Balance, Words};
use crate::search::{Beam, Columns, Evidence, Reading};
use crate::segment::{Edge, Lattice};
use crate::LanguagePack;
use std::ops::Range;

const BEAM: Beam = Beam::new(10, 20.0, 1);

/// Evidence that leaves no doubt.
struct Typed(Lattice, Vec<(char, f32)>);

impl Evidence for Typed {
    fn lattice(&self) -> &Lattice {
        &self.0
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        &self.1[edge..=edge]
    }

    fn ceiling(&self, reading: Reading) -> f32 {
        if self.1[reading.edge].0 == reading.character {
            0.0
        } else {
            f32::NEG_INFINITY
        }
    }

    fn score(&self, _: Option<Reading>, reading: Reading) -> f32 {
        self.ceiling(reading)
    }
}

/// Each word with its log probability. The last one's has that of the ending in it.
pub fn words(text: &[char], pack: &LanguagePack) -> Vec<(Range<usize>, f32)> {
    let edge = |from| Edge {
        from,
        to: from + 1,
        skip: None,
    };
    let lattice = Lattice::new(text.len() + 1, (0..text.len()).map(edge).collect());
    let evidence = Typed(lattice, text.iter().map(|&it| (it, 0.0)).collect());
    let grammar = Words {
        balance: Balance {
            weight: 1.0,
            bonus: 0.0,
        },
        ..Words::new(pack)
    };
    let columns = Columns::of(&evidence, &grammar, &[BEAM]);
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
