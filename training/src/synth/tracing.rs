//! Gives a font's letter a pen's stroke order, by pulling a pen form onto its skeleton.

use super::Stroke;
use karute_ink::internals::geometry::{resample, vec2, Bounds, Vec2};

// In heights of a small letter.
const STEP: f32 = 0.12;
/// The form must come this near the skeleton, and the skeleton this near the form: in the mean, and
/// everywhere.
const MEAN_MISS: f32 = 0.075;
const WORST_MISS: f32 = 0.42;
/// In each round, a point moves as its neighbours within so many steps do.
const STIFFNESS: [usize; 7] = [12, 8, 6, 4, 3, 2, 2];

fn even(strokes: &[Stroke]) -> Vec<Stroke> {
    strokes.iter().map(|it| resample(it, STEP, 200)).collect()
}

fn nearest(to: Vec2, points: &[Vec2]) -> usize {
    let away = |at: &usize| (points[*at] - to).dot(points[*at] - to).to_bits();
    (0..points.len()).min_by_key(away).unwrap_or(0)
}

/// The form's strokes on the skeleton, and how far the two stay apart. Nothing if it does not fit.
pub fn pulled(form: &[Stroke], skeleton: &[Stroke]) -> Option<(Vec<Stroke>, f32)> {
    let (mut strokes, skeleton) = (even(form), &even(skeleton).concat()[..]);
    let (from, to) = (Bounds::of(strokes.iter().flatten()), Bounds::of(skeleton));
    let ratio = |to: f32, from: f32| (to + STEP) / (from + STEP);
    let scale = vec2(
        ratio(to.width(), from.width()),
        ratio(to.height(), from.height()),
    );
    // A form with other tails is another letter.
    if (from.min.y - to.min.y)
        .abs()
        .max((from.max.y - to.max.y).abs())
        > 0.7
    {
        return None;
    }
    for point in strokes.iter_mut().flatten() {
        let away = *point - from.centre();
        *point = to.centre() + vec2(away.x * scale.x, away.y * scale.y);
    }
    for reach in STIFFNESS {
        let points = strokes.concat();
        let onto = |&it: &Vec2| (skeleton[nearest(it, skeleton)] - it, 1.0);
        let mut pulls = Vec::from_iter(points.iter().map(onto));
        for &bone in skeleton {
            let at = nearest(bone, &points);
            pulls[at] = (pulls[at].0 + (bone - points[at]), pulls[at].1 + 1.0);
        }
        let mut rest = &pulls[..];
        for stroke in &mut strokes {
            let own;
            (own, rest) = rest.split_at(stroke.len());
            for (at, point) in stroke.iter_mut().enumerate() {
                let near = &own[at.saturating_sub(reach)..own.len().min(at + reach + 1)];
                let add = |sum: (Vec2, f32), it: &(Vec2, f32)| (sum.0 + it.0, sum.1 + it.1);
                let (pull, weight) = near.iter().fold(Default::default(), add);
                *point = *point + pull / weight;
            }
        }
    }
    let points = strokes.concat();
    let misses = [(&points[..], skeleton), (skeleton, &points[..])].map(|(these, those)| {
        Vec::from_iter(
            these
                .iter()
                .map(|&it| (those[nearest(it, those)] - it).length()),
        )
    });
    let mean = |misses: &Vec<f32>| misses.iter().sum::<f32>() / misses.len() as f32;
    let miss = misses.iter().map(mean).fold(0.0, f32::max);
    (miss < MEAN_MISS && misses.iter().flatten().all(|&it| it < WORST_MISS))
        .then_some((strokes, miss))
}
