//! Strokes to what a scanner and a threshold make of them.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{resample, vec2, Bounds, Vec2};
use karute_ink::internals::paper::Mask;

/// In pixels.
const MARGIN: f32 = 8.0;
/// In small letters. The ink's width varies, and a dry pen skips, over pieces of this length.
const PIECE: f32 = 0.17;
const MOST_PIECES: usize = 400;
/// The stroke of a dot has at most this many points, and must not be skipped whole.
const DOT_POINTS: usize = 5;

/// Takes strokes in heights of a small letter, and leaves them in the mask's pixels.
pub fn scan(words: &mut [Vec<Stroke>], random: &mut Random) -> Mask {
    let unit = random.between(11.0, 21.0);
    let radius = (unit * 0.085 * random.factor(0.35)).clamp(0.75, 0.17 * unit);
    let bounds = Bounds::of(words.iter().flatten().flatten());
    let side = |length: f32| (length.max(0.0) * unit + 2.0 * MARGIN) as i32;
    let mut mask = Mask::blank(side(bounds.width()), side(bounds.height()));
    for stroke in words.iter_mut().flatten() {
        let pieces = resample(stroke, PIECE, MOST_PIECES).into_iter();
        *stroke = Vec::from_iter(pieces.map(|p| (p - bounds.min) * unit + vec2(MARGIN, MARGIN)));
    }

    // A pen presses harder going down, and a dry or carbon-copied one skips.
    let shading = random.between(0.0, 0.35);
    let skipping = if random.chance(0.2) {
        random.between(0.0, 0.12)
    } else {
        0.0
    };
    let roughness = random.between(0.0, 0.3);
    for stroke in words.iter().flatten() {
        for (&from, &to) in stroke.iter().zip(stroke.iter().skip(1)) {
            let steep = (to.y - from.y).abs() / ((to - from).length() + 1e-3);
            if !random.chance(skipping * (1.2 - steep)) {
                let radius = radius * (1.0 + shading * (steep - 0.6)) + random.normal(roughness);
                draw(&mut mask, from, to, radius.max(0.6));
            }
        }
        if stroke.len() <= DOT_POINTS {
            draw(&mut mask, stroke[0], stroke[0], radius);
        }
    }

    // Specks, and stubs of neighbouring lines and of printed rules.
    while random.chance(0.2) {
        let at = anywhere(&mask, random);
        let is_at_edge = (at.y / mask.height as f32 - 0.5).abs() > 0.3;
        let to = at + random.offset(if is_at_edge { 0.3 * unit } else { 1.0 });
        draw(&mut mask, at, to, random.between(0.6, radius.max(0.7)));
    }
    mask
}

/// Grainy paper: specks all over.
pub fn soil(mask: &mut Mask, random: &mut Random) {
    let area = (mask.width * mask.height) as f32;
    for _ in 0..(area * random.between(0.0, 0.05).powi(2)) as usize {
        let at = anywhere(mask, random);
        draw(mask, at, at + random.offset(1.0), random.between(0.7, 1.4));
    }
}

fn anywhere(mask: &Mask, random: &mut Random) -> Vec2 {
    let [x, y] = [mask.width, mask.height].map(|side| random.between(0.0, side as f32));
    vec2(x, y)
}

fn draw(mask: &mut Mask, from: Vec2, to: Vec2, radius: f32) {
    let range = |a: f32, b: f32| (a.min(b) - radius + 1.0) as i32..=(a.max(b) + radius) as i32;
    for y in range(from.y, to.y) {
        for x in range(from.x, to.x) {
            if vec2(x as f32, y as f32).distance_to(from, to) <= radius {
                mask.set(x, y, true);
            }
        }
    }
}
