//! How far to trust the first proposal.

use super::proposal::Proposal;
use crate::evidence::pen::Pen;
use crate::model::Signals;
use crate::probability::{log_sigmoid, log_sum};
use crate::search::Reading;
use crate::Match;

/// The least confidence of a `sure` answer.
pub const SURE: f32 = 0.99;
/// No answer is certain.
pub const SUREST: f32 = 0.9999;
/// A smaller margin is a close call.
const CLOSE_CALL: f32 = 4.0;
/// Margins count up to here.
const WIDEST_MARGIN: f32 = 16.0;
/// The network must favour a character over its opposite by this much, in log odds.
const OPPOSITE_MARGIN: f32 = 6.0;
/// A character this far below the network's own reading rests on the lexicon more than on the ink.
const DOUBTFUL_DEPTH: f32 = 3.5;

/// Characters whose exchange turns a diagnosis into another patient's.
const OPPOSITES: [&str; 22] = [
    "左右両",
    "急慢",
    "良悪",
    "高低",
    "頻徐",
    "上下",
    "内外",
    "前後",
    "陽陰",
    "大小",
    "増減",
    "遠近",
    "動静",
    "軽中重",
    "多少乏無",
    "亢低",
    "早晩遅",
    "男女",
    "有無",
    "0123456789",
    "ABCDE",
    "IⅡⅢV",
];

/// How far below the network's own reading of its ink each character lies.
pub fn doubts<'a>(pen: &'a Pen, proposal: &'a Proposal) -> impl Iterator<Item = f32> + 'a {
    proposal
        .readings
        .iter()
        .map(|&reading| (pen.best_shape(reading.edge) - pen.shape(reading)).max(0.0))
}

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
        doubt: doubts(pen, first).fold(0.0, f32::max).min(WIDEST_MARGIN) * is(Match::Exact),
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

/// Whether the ink itself bears out every character, whatever else the lexicon holds.
pub fn is_borne_out(pen: &Pen, proposal: &Proposal) -> bool {
    let is_clear_of_opposites = |&reading: &Reading| {
        let groups = OPPOSITES
            .iter()
            .filter(|group| group.contains(reading.character));
        let mut others = groups
            .flat_map(|group| group.chars())
            .filter(|&other| other != reading.character);
        others.all(|character| {
            pen.shape(reading)
                - pen.shape(Reading {
                    character,
                    ..reading
                })
                >= OPPOSITE_MARGIN
        })
    };
    doubts(pen, proposal).all(|doubt| doubt < DOUBTFUL_DEPTH)
        && proposal.readings.iter().all(is_clear_of_opposites)
}
