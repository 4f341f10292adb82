//! Strokes to what a scanner and a threshold make of them.

use crate::hand::Stroke;
use crate::letters::Point;
use crate::product::mask::Mask;
use crate::random::Random;

const MARGIN: f32 = 8.0;

/// Leaves the strokes in the mask's pixels.
pub fn scan(words: &mut [Vec<Stroke>], random: &mut Random) -> Mask {
    let unit = random.between(11.0, 21.0);
    let radius = (unit * 0.085 * random.factor(0.35)).clamp(0.75, 0.17 * unit);
    let extent = |of: fn(&Point) -> f32| {
        let values = words.iter().flatten().flatten().map(of);
        (
            values.clone().fold(f32::MAX, f32::min),
            values.fold(f32::MIN, f32::max),
        )
    };
    let ((left, right), (top, bottom)) = (extent(|p| p.0), extent(|p| p.1));
    let side = |length: f32| (length * unit + 2.0 * MARGIN) as i32;
    let mut mask = Mask::blank(side(right - left), side(bottom - top));
    for (x, y) in words.iter_mut().flatten().flatten() {
        (*x, *y) = ((*x - left) * unit + MARGIN, (*y - top) * unit + MARGIN);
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
            let steep = (to.1 - from.1).abs() / ((to.0 - from.0).hypot(to.1 - from.1) + 1e-3);
            if !random.chance(skipping * (1.2 - steep)) {
                let radius = radius * (1.0 + shading * (steep - 0.6)) + random.normal(roughness);
                draw(&mut mask, from, to, radius.max(0.6));
            }
        }
        if stroke.len() < 6 {
            draw(&mut mask, stroke[0], stroke[0], radius);
        }
    }

    let (width, height) = (mask.width as f32, mask.height as f32);
    // Specks, and stubs of neighbouring lines and of printed rules.
    while random.chance(0.2) {
        let at = (random.between(0.0, width), random.between(0.0, height));
        let reach = if (at.1 / height - 0.5).abs() > 0.3 {
            0.3 * unit
        } else {
            1.0
        };
        let to = (at.0 + random.normal(reach), at.1 + random.normal(reach));
        draw(&mut mask, at, to, random.between(0.6, radius.max(0.7)));
    }
    mask
}

/// Grainy paper: specks all over.
pub fn soil(mask: &mut Mask, random: &mut Random) {
    let (width, height) = (mask.width as f32, mask.height as f32);
    for _ in 0..(width * height * random.between(0.0, 0.05).powi(2)) as usize {
        let at = (random.between(0.0, width), random.between(0.0, height));
        let to = (at.0 + random.normal(1.0), at.1 + random.normal(1.0));
        draw(mask, at, to, random.between(0.7, 1.4));
    }
}

fn draw(mask: &mut Mask, from: Point, to: Point, radius: f32) {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let inverse = 1.0 / (dx * dx + dy * dy + 1e-6);
    let range = |a: f32, b: f32| (a.min(b) - radius + 1.0) as i32..=(a.max(b) + radius) as i32;
    for y in range(from.1, to.1) {
        for x in range(from.0, to.0) {
            let (px, py) = (x as f32 - from.0, y as f32 - from.1);
            let t = ((px * dx + py * dy) * inverse).clamp(0.0, 1.0);
            if (px - t * dx).powi(2) + (py - t * dy).powi(2) <= radius * radius {
                mask.set(x, y, true);
            }
        }
    }
}
