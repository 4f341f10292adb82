//! The figures of one file. A share of nothing is NaN, which JSON gives as null.

use super::Case;
use crate::failure::Failure;
use karute_ink::{Mode, Options, Verdict};
use serde::Serialize;
use std::collections::BTreeMap;

/// The bands are narrow near 1, where it matters most whether the confidence is true.
const BAND_EDGES: [f64; 7] = [0.0, 0.5, 0.8, 0.9, 0.99, 0.999, 1.0];
/// A hurried person takes an answer of this confidence without reading it.
const CONFIDENT: f64 = 0.8;

#[derive(Serialize)]
pub(super) struct Summary<'a> {
    pub file: &'a str,
    pub mode: Mode,
    pub top: usize,
    #[serde(flatten)]
    pub figures: Figures,
    pub groups: BTreeMap<&'a str, Figures>,
    pub calibration: Vec<Band>,
    pub milliseconds: Times,
    pub worst: Vec<&'a Case>,
    /// The records that could not be measured, which are in no figure.
    pub errors: &'a [Failure],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Figures {
    pub count: usize,
    pub correct: usize,
    pub accuracy: f64,
    pub top_accuracy: f64,
    pub characters: usize,
    pub character_errors: usize,
    pub character_accuracy: f64,
    pub sure: f64,
    pub unsure: f64,
    pub unknown: f64,
    pub wrong_and_sure: usize,
    /// The mean square of the first confidence's distance from 1 where it is right, and from 0 elsewhere.
    pub brier: f64,
    pub number_changed: f64,
    pub number_changed_and_sure: f64,
    pub other_entry_confident: f64,
    pub sure_in_other_category: f64,
    pub category_accuracy: f64,
    pub top_category_accuracy: f64,
}

/// The first candidates whose confidence is at least `from` and below `to`; the last band holds 1.
#[derive(Serialize)]
pub(super) struct Band {
    pub from: f64,
    pub to: f64,
    pub count: usize,
    pub confidence: f64,
    pub accuracy: f64,
}

#[derive(Serialize)]
pub(super) struct Times {
    pub mean: f64,
    pub p50: f64,
    pub p95: f64,
    pub max: f64,
}

impl<'a> Summary<'a> {
    pub fn of(
        file: &'a str,
        options: &Options,
        cases: &'a [Case],
        errors: &'a [Failure],
        worst: usize,
    ) -> Self {
        let cases: Vec<&Case> = cases.iter().collect();
        let mut groups: BTreeMap<&str, Vec<&Case>> = BTreeMap::new();
        for &case in &cases {
            if let Some(group) = &case.group {
                groups.entry(group).or_default().push(case);
            }
        }
        Self {
            file,
            mode: options.mode,
            top: options.top,
            figures: Figures::of(&cases),
            groups: groups
                .into_iter()
                .map(|(name, cases)| (name, Figures::of(&cases)))
                .collect(),
            calibration: BAND_EDGES
                .windows(2)
                .map(|edges| Band::of(&cases, edges[0], edges[1]))
                .collect(),
            milliseconds: Times::of(&cases),
            worst: worst_of(&cases, worst),
            errors,
        }
    }
}

fn share(cases: &[&Case], holds: impl Fn(&Case) -> bool) -> f64 {
    count(cases, holds) as f64 / cases.len() as f64
}

fn count(cases: &[&Case], holds: impl Fn(&Case) -> bool) -> usize {
    cases.iter().filter(|case| holds(case)).count()
}

impl Figures {
    fn of(cases: &[&Case]) -> Self {
        let characters = cases.iter().map(|case| case.length).sum();
        let character_errors = cases.iter().map(|case| case.distance).sum();
        let miss = |case: &&Case| (case.confidence - f64::from(u8::from(case.is_right()))).powi(2);
        Self {
            count: cases.len(),
            correct: count(cases, Case::is_right),
            accuracy: share(cases, Case::is_right),
            top_accuracy: share(cases, |case| case.rank.is_some()),
            characters,
            character_errors,
            character_accuracy: 1.0 - character_errors as f64 / characters as f64,
            sure: share(cases, |case| case.verdict == Verdict::Sure),
            unsure: share(cases, |case| case.verdict == Verdict::Unsure),
            unknown: share(cases, |case| case.verdict == Verdict::Unknown),
            wrong_and_sure: count(cases, Case::is_wrong_and_sure),
            brier: cases.iter().map(miss).sum::<f64>() / cases.len() as f64,
            number_changed: share(cases, |case| case.faults.number),
            number_changed_and_sure: share(cases, |case| {
                case.faults.number && case.verdict == Verdict::Sure
            }),
            other_entry_confident: share(cases, |case| {
                case.faults.entry && case.confidence >= CONFIDENT
            }),
            category_accuracy: share(cases, |case| case.category_rank == Some(1)),
            top_category_accuracy: share(cases, |case| case.category_rank.is_some()),
            sure_in_other_category: share(cases, |case| {
                case.faults.category && case.verdict == Verdict::Sure
            }),
        }
    }
}

impl Band {
    fn of(cases: &[&Case], from: f64, to: f64) -> Self {
        let is_within =
            |case: &&Case| from <= case.confidence && (case.confidence < to || to == 1.0);
        let within: Vec<&Case> = cases.iter().copied().filter(is_within).collect();
        Self {
            from,
            to,
            count: within.len(),
            confidence: within.iter().map(|case| case.confidence).sum::<f64>()
                / within.len() as f64,
            accuracy: share(&within, Case::is_right),
        }
    }
}

impl Times {
    fn of(cases: &[&Case]) -> Self {
        let mut times: Vec<f64> = cases.iter().map(|case| case.milliseconds).collect();
        times.sort_by(f64::total_cmp);
        let percentile = |percent: usize| {
            let rank = (times.len() * percent).div_ceil(100);
            rank.checked_sub(1).map_or(f64::NAN, |index| times[index])
        };
        Self {
            mean: times.iter().sum::<f64>() / times.len() as f64,
            p50: percentile(50),
            p95: percentile(95),
            max: percentile(100),
        }
    }
}

/// The wrong answers, those that were offered most firmly first.
fn worst_of<'a>(cases: &[&'a Case], limit: usize) -> Vec<&'a Case> {
    let mut wrong: Vec<&Case> = cases
        .iter()
        .copied()
        .filter(|case| !case.is_right())
        .collect();
    wrong.sort_by(|a, b| {
        let by_verdict = b.is_wrong_and_sure().cmp(&a.is_wrong_and_sure());
        by_verdict.then(b.confidence.total_cmp(&a.confidence))
    });
    wrong.truncate(limit);
    wrong
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    fn case(
        line: usize,
        verdict: Verdict,
        confidence: f64,
        rank: Option<usize>,
        distance: usize,
    ) -> Case {
        Case {
            category_rank: None,
            line,
            label: String::new(),
            text: String::new(),
            verdict,
            confidence,
            rank,
            distance,
            faults: Default::default(),
            length: line,
            group: (line > 2).then(|| "late".into()),
            milliseconds: line as f64,
        }
    }

    #[test]
    fn sums_up_known_cases() {
        let cases = [
            case(1, Verdict::Sure, 1.0, Some(1), 0),
            case(2, Verdict::Unsure, 0.999, Some(2), 1),
            case(3, Verdict::Sure, 0.95, None, 3),
            case(4, Verdict::Unknown, 0.5, Some(1), 0),
        ];
        let summary = json!(Summary::of("f", &Options::default(), &cases, &[], 5));
        for (pointer, expected) in [
            ("/accuracy", 0.5),
            ("/topAccuracy", 0.75),
            ("/characterAccuracy", 0.6),
            ("/sure", 0.5),
            ("/unsure", 0.25),
            ("/wrongAndSure", 1.0),
            ("/groups/late/unknown", 0.5),
            ("/calibration/0/count", 0.0),
            ("/calibration/1/accuracy", 1.0),
            ("/calibration/5/count", 2.0),
            ("/calibration/5/accuracy", 0.5),
            ("/milliseconds/p50", 2.0),
            ("/milliseconds/p95", 4.0),
            ("/worst/0/line", 3.0),
            ("/worst/1/line", 2.0),
        ] {
            assert_eq!(
                summary.pointer(pointer).unwrap().as_f64(),
                Some(expected),
                "{pointer}"
            );
        }
    }

    #[test]
    fn nothing_measured_is_null_and_not_perfect() {
        let summary = json!(Summary::of("f", &Options::default(), &[], &[], 5));
        assert!(summary["accuracy"].is_null() && summary["characterAccuracy"].is_null());
        assert!(summary["milliseconds"]["p50"].is_null());
    }
}
