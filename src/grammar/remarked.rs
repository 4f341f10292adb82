//! A name, listed or not, with any cue before or after it.

use super::cues::Cue;
use super::entries::{self, Entries};
use super::terms::{self, Plausible};
use crate::search::Grammar;
use karute_ink_meaning::cues::Side;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Said {
    /// A cue before a name, as in 父胃癌.
    Before(Cue),
    Entry(entries::State),
    Term(terms::State),
    /// A cue after a name, as in 肺炎? or 圧痛(-).
    After(Cue),
}

pub struct Remarked<'a> {
    pub entries: &'a Entries<'a>,
    pub terms: &'a Plausible<'a>,
}

pub type Likely<'a> = &'a [(char, f32)];

impl Remarked<'_> {
    /// Any name may follow a cue, which is much work, so the cue must at least begin legibly.
    pub fn cue_before(likely: Likely, visit: &mut impl FnMut(char, Said, f32)) {
        Cue::BEGUN.follow(Side::Before, |it, cue, own| {
            if likely.iter().any(|likely| likely.0 == it) {
                visit(it, Said::Before(cue), own);
            }
        });
    }

    /// Begins a cue, if a name ends here.
    pub fn cue_after(&self, name: Said, visit: &mut impl FnMut(char, Said, f32)) {
        if let Some(end) = self.finish(name) {
            Cue::BEGUN.follow(Side::After, |it, cue, own| {
                visit(it, Said::After(cue), end + own)
            });
        }
    }

    pub fn begin_name(&self, likely: Likely, visit: &mut impl FnMut(char, Said, f32)) {
        for start in [
            Said::Entry(self.entries.start()),
            Said::Term(self.terms.start()),
        ] {
            self.spell(start, likely, visit);
        }
    }

    fn spell(&self, name: Said, likely: Likely, visit: &mut impl FnMut(char, Said, f32)) {
        match name {
            Said::Entry(at) => self
                .entries
                .follow_in_any_spelling(at, likely, |it, next, own| {
                    visit(it, Said::Entry(next), own)
                }),
            Said::Term(at) => self.terms.follow(at, 0, likely, |it, next, own| {
                visit(it, Said::Term(next), own)
            }),
            _ => {}
        }
    }

    pub fn follow(&self, state: Said, likely: Likely, visit: &mut impl FnMut(char, Said, f32)) {
        match state {
            Said::Before(cue) => {
                cue.follow(Side::Before, |it, cue, own| {
                    visit(it, Said::Before(cue), own)
                });
                if cue.is_whole(Side::Before) {
                    self.begin_name(likely, visit);
                }
            }
            Said::After(cue) => {
                cue.follow(Side::After, |it, cue, own| visit(it, Said::After(cue), own));
            }
            name => {
                self.cue_after(name, visit);
                self.spell(name, likely, visit);
            }
        }
    }

    /// The score of a name that ends here, written in full.
    pub fn finish(&self, state: Said) -> Option<f32> {
        match state {
            Said::Before(_) => None,
            Said::Entry(it) => self.entries.finish(it),
            Said::Term(it) => self.terms.finish(it),
            Said::After(cue) => cue.is_whole(Side::After).then_some(0.0),
        }
    }
}
