//! What a writer does to a line afterwards: striking out.

use super::lines::Marked;
use super::random::Random;
use karute_ink::internals::geometry::{vec2, Bounds};
use std::ops::Range;

/// Draws one or two lines through some characters, at once or when the line is finished. The lines
/// have no owner.
pub fn strike(strokes: &mut Vec<Marked>, characters: Range<usize>, random: &mut Random) {
    let is_struck = |it: &Marked| it.owners[0].is_some_and(|owner| characters.contains(&owner));
    let over = Bounds::of(
        strokes
            .iter()
            .filter(|it| is_struck(it))
            .flat_map(|it| &it.points),
    );
    if over == Bounds::EMPTY {
        return;
    }
    let at = match strokes.iter().rposition(is_struck) {
        Some(last) if random.chance(0.6) => last + 1,
        _ => strokes.len(),
    };
    let (count, apart) = (
        1 + usize::from(random.chance(0.65)),
        random.between(0.1, 0.3),
    );
    let (middle, slope) = (
        over.centre().y + random.normal(0.06),
        random.normal(0.07) - 0.03,
    );
    let line = |index: usize| {
        let y = middle + apart * (index as f32 - (count - 1) as f32 / 2.0);
        let ends = [
            over.min.x - random.between(-0.05, 0.22),
            over.max.x + random.between(-0.05, 0.22),
        ];
        let (rise, bow) = (
            (slope + random.normal(0.03)) * over.width().min(1.5),
            random.normal(0.025),
        );
        let point = |step: u8| {
            let along = f32::from(step) / 20.0;
            let off = rise * (along - 0.5) + bow * 4.0 * along * (1.0 - along);
            vec2(ends[0] + (ends[1] - ends[0]) * along, y + off)
        };
        Marked::of(None, (0..=20).map(point).collect())
    };
    let lines = Vec::from_iter((0..count).map(line));
    strokes.splice(at..at, lines);
}
