//! Strokes to what a scanner and a threshold make of them.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{path_length, resample, vec2, Bounds, Vec2};
use karute_ink::internals::paper::Mask;
use karute_ink::paper::GrayImage;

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
    let bounds = Bounds::of(words.iter().flatten().flatten());
    // Nobody writes so closely with a thick pen that only a blot is left.
    let length: f32 = words.iter().flatten().map(|it| path_length(it)).sum();
    let thickest = (0.5 * (bounds.width() + 1.0) / length.max(1.0)).min(0.19);
    let radius = (unit * (0.092 * random.factor(0.4)).min(thickest)).max(0.75);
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

    if radius > 1.0 && random.chance(0.5) {
        let reach = if radius > 1.7 && unit > 14.0 { 2 } else { 1 };
        bleed(&mut mask, reach, random.between(0.36, 0.55));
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

/// A soft lens or a coarse scan, which fills narrow gaps and small loops. A pixel becomes ink if
/// more than `level` of those within `reach` are.
fn bleed(mask: &mut Mask, reach: i32, level: f32) {
    let width = mask.width;
    let mut counts = vec![0u8; (width * mask.height) as usize];
    for (x, y) in mask.pixels() {
        for y in (y - reach).max(0)..=(y + reach).min(mask.height - 1) {
            for x in (x - reach).max(0)..=(x + reach).min(width - 1) {
                counts[(y * width + x) as usize] += 1;
            }
        }
    }
    let needed = level * (2 * reach + 1).pow(2) as f32;
    for (at, count) in (0..).zip(counts).filter(|it| it.1 > 0) {
        mask.set(at % width, at / width, f32::from(count) > needed);
    }
}

/// Black on white.
pub fn image(mask: &Mask) -> GrayImage {
    GrayImage::from_fn(mask.width as u32, mask.height as u32, |x, y| {
        [if mask.get(x as i32, y as i32) { 0 } else { 255 }].into()
    })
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
