//! How well a candidate's size, gaps and place suit a character.

use crate::geometry::Bounds;
use crate::model::{Measures, Profile, Spreads, FORM_STEP};
use crate::script::Script;
use crate::segment::Trace;
use crate::sorted::Sorted;

/// Degrees of freedom of the t distributions. Few give heavy tails, for hands unlike the synthetic ones.
const FREEDOM: f32 = 4.0;
/// Added to a side before its log is taken, so that the thickness of 一 does not matter.
const SIDE_FLOOR: f32 = 0.15;

/// What sits low in a row sits to the right in a column, though less far.
const COLUMN_OFFSET: f32 = -0.6;

pub fn measure(pieces: &[Trace], bounds: Bounds) -> Measures {
    let side = |length: f32| (length + SIDE_FLOOR).ln();
    let along = widest_gap(
        pieces
            .iter()
            .map(|piece| (piece.bounds.min.x, piece.bounds.max.x)),
    );
    let across = widest_gap(
        pieces
            .iter()
            .map(|piece| (piece.bounds.min.y, piece.bounds.max.y)),
    );
    [
        side(bounds.width()),
        side(bounds.height()),
        along,
        across,
        bounds.centre().y,
    ]
}

fn widest_gap(ranges: impl Iterator<Item = (f32, f32)>) -> f32 {
    let mut ranges: Vec<_> = ranges.collect();
    ranges.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut widest, mut covered) = (0f32, f32::MAX);
    for (index, (start, end)) in ranges.into_iter().enumerate() {
        widest = widest.max(start - covered);
        covered = if index == 0 { end } else { covered.max(end) };
    }
    widest
}

/// The characters that a column shows turned a quarter, as it does the long-vowel mark.
pub const TURNED: [char; 10] = ['ー', '-', '~', '=', '(', ')', '[', ']', '「', '」'];

pub fn turns_in_columns(character: char) -> bool {
    TURNED.contains(&character)
}

/// How far a candidate is from a character's usual form.
#[derive(Clone, Copy)]
pub struct Fit {
    pub residuals: Measures,
    script: Script,
    bounds: Bounds,
}

impl Fit {
    pub fn new(
        measures: &Measures,
        bounds: Bounds,
        character: char,
        profile: Option<&Profile>,
        vertical: bool,
    ) -> Self {
        let mut form = profile.map_or(Measures::default(), |p| {
            p.form.map(|step| f32::from(step) * FORM_STEP)
        });
        if vertical && !turns_in_columns(character) {
            form = [form[1], form[0], form[3], form[2], COLUMN_OFFSET * form[4]];
        }
        Self {
            residuals: std::array::from_fn(|i| measures[i] - form[i]),
            script: Script::of(character),
            bounds,
        }
    }

    /// The log likelihoods of size, inner gap and position, each zero at best.
    pub fn single(&self, spreads: &Spreads) -> [f32; 3] {
        let scales = &spreads.single[self.script as usize];
        [0..2, 2..4, 4..5].map(|part| log_likelihood(&self.residuals[part.clone()], &scales[part]))
    }

    /// The space after the previous character, and the unexplained steps in position and size.
    pub fn against(&self, previous: &Self) -> [f32; 3] {
        let step = |i: usize| self.residuals[i] - previous.residuals[i];
        [
            self.bounds.min.x - previous.bounds.max.x,
            step(4),
            (step(0) + step(1)) / 2.0,
        ]
    }

    pub fn pair(&self, previous: &Self, spreads: &Spreads) -> f32 {
        let [space, position, size] = self.against(previous);
        // Wide spacing is no sign of a wrong cut.
        log_likelihood(
            &[(space - spreads.space).min(0.0), position, size],
            &spreads.pair,
        )
    }
}

fn log_likelihood(residuals: &[f32], scales: &[f32]) -> f32 {
    let distance: f32 = residuals
        .iter()
        .zip(scales)
        .map(|(r, s)| (r * s).powi(2))
        .sum();
    -0.5 * (FREEDOM + residuals.len() as f32) * (1.0 + distance / FREEDOM).ln()
}
