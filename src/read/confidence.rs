//! How far to trust the first proposal.

use super::proposal::Proposal;
use crate::evidence::pen::Pen;
use crate::evidence::Witness;
use crate::model::Signals;
use crate::probability::{log_sigmoid, log_sum};
use crate::Match;

/// No answer is certain.
pub const SUREST: f32 = 0.9999;
/// A smaller margin is a close call.
const CLOSE_CALL: f32 = 4.0;
/// Margins count up to here.
const WIDEST_MARGIN: f32 = 16.0;

/// `proposals` is best first and not empty.
pub fn signals(pen: &Pen, proposals: &[Proposal]) -> Signals {
    let (first, rivals) = (&proposals[0], &proposals[1..]);
    let margin = |free: bool| {
        let scores = rivals
            .iter()
            .filter(move |rival| (rival.kind == Match::Free) == free)
            .map(|rival| rival.score);
        (first.score - log_sum(scores)).min(WIDEST_MARGIN)
    };
    let (over_entries, over_literal) = (margin(false), margin(true));
    let over_all = -log_sum([-over_entries, -over_literal].into_iter());
    let length = first.readings.len() as f32;
    let clarity = first
        .readings
        .iter()
        .map(|reading| pen.best_shape(reading.edge))
        .sum::<f32>()
        / length;
    let is = |kind: Match| f32::from(u8::from(first.kind == kind));
    Signals {
        over_all,
        close_call: over_all.min(CLOSE_CALL),
        over_entries,
        over_literal,
        doubt: first
            .readings
            .iter()
            .map(|&it| pen.doubt(it))
            .fold(0.0, f32::max)
            .min(WIDEST_MARGIN)
            * is(Match::Exact),
        clarity,
        brevity: 1.0 / length,
        corrected: is(Match::Corrected),
        completion: is(Match::Completion),
        free: is(Match::Free),
        free_length: is(Match::Free) * length.ln(),
        bias: 1.0,
    }
}

/// A confidence for each proposal. The rivals share what the first leaves, by their scores.
pub fn confidences(signals: &Signals, calibration: &Signals, proposals: &[Proposal]) -> Vec<f32> {
    let first = log_sigmoid(signals.log_odds(*calibration))
        .exp()
        .min(SUREST);
    let scores = proposals[1..].iter().map(|rival| rival.score);
    // Some of the doubt belongs to answers that are not listed at all.
    let total = log_sum(scores.clone().chain([proposals[0].score - WIDEST_MARGIN]));
    let rival = |score: f32| {
        ((1.0 - first) * (score - total).exp())
            .min(first * (score - proposals[0].score).exp().sqrt())
    };
    [first].into_iter().chain(scores.map(rival)).collect()
}
