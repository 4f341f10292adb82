//! The one verdict. Readers of pen, paper, signs and typed text give a [`Finding`], with whatever
//! speaks against it. Only [`decide`] says `sure`, and nothing changes its word afterwards.

use crate::recognition::rounded;
use crate::{Candidate, Flag, Match, Narrowing, Recognition, Verdict};

/// The least confidence of a `sure` answer.
pub const SURE: f32 = 0.99;
/// The highest confidence of an answer with [`Veto::Context`].
const UNPROVEN: f64 = 0.98;

/// A reason, beside its flags, why an answer is not `sure` however likely it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Veto {
    /// No list or form could bear it out, as with free text.
    Unchecked,
    /// It is not one usable entry, written as the list spells it.
    NotAsListed,
    /// The ink alone leaves a character, or its opposite, open.
    Ink,
    /// Ink was struck out, added or set aside, so what was read may not be all that was meant.
    Revised,
    /// It rests on a context, or the writing around it may say more.
    Context,
    /// The writer is still writing.
    Unfinished,
}

/// Of a candidate, a mention or a field of choices.
pub fn decide(confidence: f64, flags: &[Flag], vetoes: &[Veto]) -> Verdict {
    if confidence >= rounded(SURE) && flags.is_empty() && vetoes.is_empty() {
        Verdict::Sure
    } else {
        Verdict::Unsure
    }
}

/// What a reader has found, before it is judged.
#[derive(Debug, Clone, Default)]
pub struct Finding {
    /// Best first.
    pub candidates: Vec<Candidate>,
    /// Against the first candidate.
    pub vetoes: Vec<Veto>,
    /// The writing is not what the field asks for: no entry, or no number.
    pub is_foreign: bool,
    pub narrowing: Option<Narrowing>,
}

impl Finding {
    pub fn of(candidates: Vec<Candidate>) -> Self {
        Self {
            candidates,
            ..Self::default()
        }
    }

    pub fn vetoed(mut self, veto: Veto) -> Self {
        self.veto_if(true, veto);
        self
    }

    pub fn veto_if(&mut self, holds: bool, veto: Veto) {
        self.vetoes.extend(holds.then_some(veto));
    }

    /// What it would be judged as it stands.
    pub fn verdict(&self) -> Verdict {
        let Some(first) = self.candidates.first().filter(|_| !self.is_foreign) else {
            return Verdict::Unknown;
        };
        let is_plain = matches!(first.match_kind, Match::Exact | Match::Free)
            && !first.needs_modifier
            && first.withdrawn.is_none();
        let vetoes = if is_plain {
            &self.vetoes[..]
        } else {
            &[Veto::NotAsListed]
        };
        decide(first.confidence, &first.flags, vetoes)
    }

    pub fn is_sure(&self) -> bool {
        self.verdict() == Verdict::Sure
    }

    /// The answer, with at most `top` candidates, none more confident than the one before it.
    pub fn judged(mut self, top: usize) -> Recognition {
        let verdict = self.verdict();
        self.candidates.truncate(top);
        let mut ceiling = if self.vetoes.contains(&Veto::Context) {
            UNPROVEN
        } else {
            1.0
        };
        for candidate in &mut self.candidates {
            ceiling = candidate.confidence.min(ceiling);
            candidate.confidence = ceiling;
        }
        Recognition {
            verdict,
            candidates: self.candidates,
            narrowing: self.narrowing,
        }
    }
}
