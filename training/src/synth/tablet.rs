//! What a tablet and its pen do to a whole line: hooks, trembling, skips and coarse pixels.

use super::lines::Marked;
use super::random::Random;
use karute_ink::internals::geometry::{path_length, spaced, vec2, Vec2};

/// Lengths are in ems.
pub fn record(strokes: Vec<Marked>, random: &mut Random) -> Vec<Marked> {
    let mut sometimes = |chance: f32, low: f32, high: f32| {
        f32::from(random.chance(chance)) * random.between(low, high)
    };
    let (hooking, hook) = (sometimes(0.4, 0.1, 0.9), sometimes(1.0, 0.04, 0.22));
    let (tremble, skipping) = (sometimes(0.15, 0.003, 0.02), sometimes(0.1, 0.0, 0.2));
    let (stride, pixel) = (sometimes(0.2, 0.05, 0.16), sometimes(0.2, 0.015, 0.07));
    let mut recorded = Vec::new();
    for mut stroke in strokes {
        for _ in 0..2 {
            stroke.points.reverse();
            stroke.owners.reverse();
            let (end, length) = (
                stroke.points[stroke.points.len() - 1],
                path_length(&stroke.points),
            );
            if length > 0.3 && random.chance(hooking) {
                // Mostly the pen turns back, beside the way that it came.
                let back = stroke.points[stroke.points.len().saturating_sub(4)] - end;
                let turn = random.normal(1.0) * if random.chance(0.6) { 0.4 } else { 1.3 };
                let reach = hook.min(0.25 * length) * random.between(0.3, 1.0);
                stroke.push(end + back.rotated(turn) * (reach / back.length().max(1e-6)));
            }
            let end = stroke.points[stroke.points.len() - 1];
            for _ in 0..random.below(12) * usize::from(tremble > 0.0) {
                stroke.push(end + random.offset(tremble));
            }
        }
        let kept = spaced(&stroke.points, stride);
        let on_grid = |it: Vec2| match pixel > 0.0 {
            true => vec2((it.x / pixel).round(), (it.y / pixel).round()) * pixel,
            false => it,
        };
        let part = |kept: &[usize]| Marked {
            points: kept.iter().map(|&at| on_grid(stroke.points[at])).collect(),
            owners: kept.iter().map(|&at| stroke.owners[at]).collect(),
        };
        if kept.len() > 8 && random.chance(skipping) {
            let (before, after) = kept.split_at(2 + random.below(kept.len() - 4));
            recorded.extend([part(before), part(after)]);
        } else {
            recorded.push(part(&kept));
        }
    }
    recorded
}
