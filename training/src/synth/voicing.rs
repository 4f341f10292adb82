//! Voiced kana made from a plain one. Fonts tuck the mark in; writers put it anywhere up and right.

use super::library::Glyph;
use super::random::Random;
use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use std::f32::consts::TAU;

const TICKED: &str =
    "がぎぐげござじずぜぞだぢづでどばびぶべぼガギグゲゴザジズゼゾダヂヅデドバビブベボ";
const RINGED: &str = "ぱぴぷぺぽパピプペポ";

/// The kana without its mark, if it has one.
pub fn plain(character: char) -> Option<char> {
    let (steps, _) = (1..)
        .zip([TICKED, RINGED])
        .find(|(_, kana)| kana.contains(character))?;
    char::from_u32(u32::from(character) - steps)
}

pub fn marked(plain: &Glyph, voiced: char, random: &mut Random) -> Glyph {
    let mut glyph = plain.clone();
    let body = Bounds::of(glyph.strokes.iter().flatten());
    let mut at = vec2(
        body.max.x + random.between(-0.14, 0.26),
        body.min.y + random.between(-0.24, 0.3),
    );
    let is_crowded = |at| {
        let mut strokes = glyph.strokes.iter().flat_map(|stroke| stroke.windows(2));
        strokes.any(|run| Vec2::distance_to(at, run[0], run[1]) < 0.16)
    };
    while is_crowded(at) {
        at = at + vec2(0.03, -0.03);
    }
    if RINGED.contains(voiced) {
        let (radius, start) = (random.between(0.05, 0.12), random.between(0.0, TAU));
        let around =
            |step: u8| at + vec2(radius, 0.0).rotated(start + f32::from(step) * TAU / 10.0);
        glyph.strokes.push((0..=10).map(around).collect());
    } else if random.chance(0.15) {
        // Both ticks in one dash or wave.
        let (width, depth) = (random.between(0.06, 0.13), random.between(0.0, 0.09));
        let wave = [(-1.0, -0.5), (-0.4, 1.0), (0.5, -0.8), (1.0, 0.7)];
        let points = wave.iter().take(3 + random.below(2));
        glyph.strokes.push(
            points
                .map(|&(x, y)| at + vec2(x * width, y * depth))
                .collect(),
        );
    } else {
        let half = vec2(random.between(0.025, 0.12), 0.0).rotated(random.between(0.6, 1.7));
        let apart = vec2(random.between(0.05, 0.09), random.between(-0.05, 0.01));
        for centre in [at - apart, at + apart] {
            glyph.strokes.push(vec![centre - half, centre + half]);
        }
    }
    glyph
}
