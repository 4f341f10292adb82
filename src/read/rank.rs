//! The one ranker. A proposal's score is that of its path, plus the fitted weight of each of its
//! named features. A second fitted sum turns the first one's lead into its confidence. Each reader
//! has weights of its own for both.

use super::features::Features;
use super::proposal::Proposal;
use crate::evidence::Witness;
use crate::model::Signals;
use crate::probability::{dot, log_sigmoid, log_sum};
use crate::search::Reading;
use crate::verdict::Finding;
use crate::Match;
use std::sync::LazyLock;

/// No answer is certain.
const SUREST: f32 = 0.9999;
/// A smaller margin is a close call.
pub const CLOSE_CALL: f32 = 4.0;
/// A rival this close to the first is worth offering.
pub const CONTENDING: f32 = 8.0;
/// Margins and doubts count up to here.
pub const WIDEST_MARGIN: f32 = 16.0;

/// What the ink is read as.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "paper"), allow(dead_code))]
pub enum Reader {
    /// The weights of its confidence are the model's, and not the table's.
    Entry,
    Number,
    Character,
    Order,
    /// Of a text that is read with a language pack.
    Word,
    /// A text that is read without one.
    Plain,
    LatinEntry,
    LatinNumber,
    LatinPlain,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Weights {
    pub order: Features,
    pub confidence: Signals,
}

impl Reader {
    /// As the table has them, in the order above.
    pub const NAMES: [&str; 9] = [
        "entry",
        "number",
        "character",
        "order",
        "word",
        "plain",
        "latin-entry",
        "latin-number",
        "latin-plain",
    ];

    pub fn weights(self) -> &'static Weights {
        static ALL: LazyLock<Vec<Weights>> = LazyLock::new(|| {
            let of = |reader| Weights::of(reader, include_str!("rank.tsv"));
            Reader::NAMES.into_iter().map(of).collect()
        });
        &ALL[self as usize]
    }

    pub fn confidence(self, signals: Signals) -> Confidence {
        Confidence::new(signals, self.weights().confidence)
    }

    /// For each of some readings that are no entries, best first.
    pub fn confidences(self, witness: &impl Witness, proposals: &[Proposal]) -> Vec<f32> {
        match proposals {
            [] => Vec::new(),
            _ => Confidence {
                lead: lead_of(proposals).over_all,
                ..self.confidence(signals(witness, proposals))
            }
            .of_all(proposals),
        }
    }
}

impl Weights {
    /// A row of the table has a reader, a sum, a name and its weight. `karute-ink-training rank`
    /// writes it, and leaves out the weights that are zero.
    pub fn of(reader: &str, table: &str) -> Self {
        let (mut order, mut confidence) = ([0.0; Features::COUNT], [0.0; Signals::COUNT]);
        let mut set = |row: &str| {
            let (sum, row) = row.split_once('\t')?;
            let (name, weight) = row.split_once('\t')?;
            let (names, weights) = match sum {
                "order" => (&Features::NAMES[..], &mut order[..]),
                _ => (&Signals::NAMES[..], &mut confidence[..]),
            };
            weights[names.iter().position(|&it| it == name)?] = weight.parse().ok()?;
            Some(())
        };
        for (_, row) in
            (table.lines().filter_map(|it| it.split_once('\t'))).filter(|it| it.0 == reader)
        {
            set(row).expect("a row of the table has a known name and a number");
        }
        Self {
            order: Features::from_array(order),
            confidence: Signals::from_array(confidence),
        }
    }

    /// A proposal's score with its features.
    pub fn weighed(&self, proposal: &Proposal) -> f32 {
        proposal.score + dot(&proposal.features.to_array(), &self.order.to_array())
    }

    /// Weighs them all, and puts the best first.
    pub fn rank(&self, proposals: &mut [Proposal]) {
        proposals
            .iter_mut()
            .for_each(|it| it.score = self.weighed(it));
        Proposal::sort(proposals);
    }
}

/// How likely the first answer is right, and so how likely any other is.
#[derive(Clone, Copy)]
pub struct Confidence {
    pub first: f32,
    lead: f32,
}

impl Confidence {
    pub fn new(signals: Signals, weights: Signals) -> Self {
        let log_odds = dot(&signals.to_array(), &weights.to_array());
        Self {
            first: log_sigmoid(log_odds).exp().min(SUREST),
            lead: signals.over_all,
        }
    }

    /// The rivals share what the first leaves, by their odds against it.
    pub fn rival(self, odds: f32) -> f32 {
        ((1.0 - self.first) * odds * self.lead.exp()).min(self.first * odds.sqrt())
    }

    /// For each proposal.
    pub fn of_all(self, proposals: &[Proposal]) -> Vec<f32> {
        let of = |(at, it): (usize, &Proposal)| match at {
            0 => self.first,
            _ => self.rival((it.score - proposals[0].score).exp()),
        };
        proposals.iter().enumerate().map(of).collect()
    }
}

/// The signals of a first answer whose rivals together have these odds against it.
pub fn lead(odds: f32) -> Signals {
    Signals {
        // Some of the doubt belongs to answers that were not found at all.
        over_all: -(odds + (-WIDEST_MARGIN).exp()).ln(),
        bias: 1.0,
        ..Signals::default()
    }
}

/// Those of the first of some proposals.
pub fn lead_of(proposals: &[Proposal]) -> Signals {
    let odds = |it: &Proposal| (it.score - proposals[0].score).exp();
    lead(proposals.iter().skip(1).map(odds).sum())
}

/// Adds what its ink says of an answer.
pub fn with_ink(witness: &impl Witness, readings: &[Reading], signals: Signals) -> Signals {
    let least = |of: &dyn Fn(Reading) -> f32| {
        let least = readings.iter().map(|&it| of(it)).fold(0.0, f32::min);
        least.max(-WIDEST_MARGIN)
    };
    Signals {
        least_shape: least(&|it| witness.shape(it)),
        least_clarity: least(&|it| witness.best_shape(it.edge)),
        ..signals
    }
}

/// `proposals` is best first and not empty.
pub fn signals(witness: &impl Witness, proposals: &[Proposal]) -> Signals {
    /// Further ones are found only when more are asked for, which must not move the first's confidence.
    const COUNTED: usize = 5;
    let counted = &proposals[..proposals.len().min(COUNTED)];
    with_ink(witness, &proposals[0].readings, lead_of(counted))
}

/// The same for a reader whose flags and vetoes tell much of whether it is right. `finding` gives its
/// answer for some confidences.
pub fn signals_of_finding(
    proposals: &[Proposal],
    finding: impl FnOnce(&[f32]) -> Finding,
) -> Signals {
    let lead = lead_of(proposals);
    let unchallenged = f32::from(finding(&vec![1.0; proposals.len()]).is_sure());
    Signals {
        unchallenged,
        unchallenged_lead: unchallenged * lead.over_all,
        ..lead
    }
}

/// The same where some of them may be entries.
pub fn signals_of_entries(witness: &impl Witness, proposals: &[Proposal]) -> Signals {
    let (first, rivals) = (&proposals[0], &proposals[1..]);
    let margin = |free: bool| {
        let rivals = rivals
            .iter()
            .filter(move |it| (it.kind == Match::Free) == free);
        (first.score - log_sum(rivals.map(|it| it.score))).min(WIDEST_MARGIN)
    };
    let (over_entries, over_literal) = (margin(false), margin(true));
    let over_all = -log_sum([-over_entries, -over_literal].into_iter());
    let length = first.readings.len() as f32;
    let is = |kind: Match| f32::from(first.kind == kind);
    let signals = Signals {
        over_all,
        close_call: over_all.min(CLOSE_CALL),
        over_entries,
        over_literal,
        doubt: is(Match::Exact) * witness.worst_doubt(&first.readings).min(WIDEST_MARGIN),
        clarity: witness.clarity(&first.readings),
        brevity: 1.0 / length,
        corrected: is(Match::Corrected),
        completion: is(Match::Completion),
        free: is(Match::Free),
        free_length: is(Match::Free) * length.ln(),
        bias: 1.0,
        ..Signals::default()
    };
    with_ink(witness, &first.readings, signals)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_but_entries() -> impl Iterator<Item = (&'static str, Signals)> {
        let of = |name| (name, Weights::of(name, include_str!("rank.tsv")).confidence);
        Reader::NAMES.into_iter().skip(1).map(of)
    }

    #[test]
    fn every_reader_is_surer_of_a_clear_lead_than_of_a_tie() {
        for (name, weights) in all_but_entries() {
            let [tie, clear] = [0.0, WIDEST_MARGIN].map(|margin| {
                let signals = Signals {
                    close_call: margin.min(CLOSE_CALL),
                    over_entries: margin,
                    ..lead((-margin).exp())
                };
                Confidence::new(signals, weights).first
            });
            assert!(
                clear > tie && tie < crate::verdict::SURE,
                "{name}: {tie} {clear}"
            );
        }
    }

    #[test]
    fn confidences_fall_with_the_scores_and_add_up_to_at_most_one() {
        let mut random = fastrand::Rng::with_seed(3);
        for (name, weights) in all_but_entries() {
            for _ in 0..200 {
                let (count, spread) = (
                    random.usize(1..9),
                    *random.choice(&[0.0, 2.0, 30.0, 900.0]).unwrap(),
                );
                let any = |_| Proposal::free(Vec::new(), -spread * random.f32());
                let mut proposals = Vec::from_iter((0..count).map(any));
                Proposal::sort(&mut proposals);
                let all = Confidence::new(lead_of(&proposals), weights).of_all(&proposals);
                assert!(
                    all.is_sorted_by(|a, b| a >= b && *b >= 0.0),
                    "{name}: {all:?}"
                );
                assert!(all.iter().sum::<f32>() <= 1.0001, "{name}: {all:?}");
            }
        }
    }
}
