//! What is proposed for one tick box or printed choice, and how a field of them is judged.

use crate::verdict::{decide, Veto};
use crate::Verdict;
use serde::Serialize;

/// What was done to a choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// A tick or a slash.
    Tick,
    /// A cross in a box. On a printed word, a cross cancels.
    Cross,
    /// Around the box, its words or both, or within the box.
    Circle,
    /// The box is blacked out.
    Fill,
    /// Struck out, with any mark that it had.
    Cancelled,
}

impl Mark {
    pub(super) fn chooses(mark: Option<Self>) -> bool {
        mark.is_some_and(|it| it != Self::Cancelled)
    }
}

/// Why a person should look at a choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Doubt {
    /// Ink on or near it is none of the marks that are read.
    StrayInk,
    /// The mark is faint or small, or may mean either yes or no.
    UnclearMark,
    /// The scan does not show the choice well enough.
    PoorScan,
    /// Choices that exclude each other are both made.
    Conflict,
}

#[derive(Debug, Clone, Copy)]
pub struct Marking {
    pub mark: Option<Mark>,
    /// That it is chosen, or not, as the mark says.
    pub confidence: f32,
    pub doubt: Option<Doubt>,
}

impl Marking {
    pub fn is_chosen(&self) -> bool {
        Mark::chooses(self.mark)
    }

    /// The verdict on a field with these markings and, unless that is `sure`, the reason.
    pub fn judged(all: &[Self]) -> (Verdict, Option<Doubt>) {
        let confidence = all.iter().map(|it| f64::from(it.confidence)).product();
        let doubt = all.iter().find_map(|it| it.doubt);
        let veto = doubt.map(|it| match it {
            Doubt::Conflict | Doubt::StrayInk => Veto::Context,
            Doubt::UnclearMark | Doubt::PoorScan => Veto::Ink,
        });
        let verdict = decide(confidence, &[], veto.as_slice());
        let reason = doubt.unwrap_or(Doubt::UnclearMark);
        (verdict, (verdict != Verdict::Sure).then_some(reason))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_sure_only_if_all_of_its_options_together_are() {
        let option = |confidence, doubt| Marking {
            mark: None,
            confidence,
            doubt,
        };
        let judged = Marking::judged;
        let unsure = |doubt| (Verdict::Unsure, Some(doubt));
        assert_eq!(judged(&[option(0.993, None)]), (Verdict::Sure, None));
        assert_eq!(
            judged(&[option(0.993, None); 2]),
            unsure(Doubt::UnclearMark)
        );
        let stray = option(1.0, Some(Doubt::StrayInk));
        assert_eq!(judged(&[option(1.0, None), stray]), unsure(Doubt::StrayInk));
    }
}
