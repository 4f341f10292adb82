//! The marks that people make, and the pens that they make them with.

use super::form::ratio_between;
use super::plane::Plane;
use crate::synth::random::Random;
use crate::synth::Stroke;
use karute_ink::internals::geometry::{resample, smooth, vec2, Bounds, Vec2};
use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy)]
pub struct Pen {
    pub width: f32,
    darkness: f32,
    /// How much the pressure varies along a stroke.
    unevenness: f32,
}

impl Pen {
    /// A marker, a pencil, or most often a ballpoint.
    pub fn random(random: &mut Random) -> Self {
        let (width, darkness) = match random.below(14) {
            0 => (random.between(5.0, 13.0), random.between(0.55, 0.95)),
            1 | 2 => (random.between(2.2, 5.0), random.between(0.25, 0.55)),
            _ => (ratio_between(random, 1.6, 5.0), random.between(0.5, 0.97)),
        };
        Self {
            width,
            darkness,
            unevenness: random.between(0.0, 0.35),
        }
    }

    pub fn draw(self, ink: &mut Plane, strokes: &[Stroke], random: &mut Random) {
        for stroke in strokes {
            let points = resample(stroke, 2.5, 600);
            let (phase, pace) = (random.between(0.0, TAU), random.between(0.1, 0.7));
            // A pen that is lifted as it moves leaves a fading tail.
            let lift = random.between(-0.3, 0.6).max(0.0);
            for (at, ends) in points.windows(2).enumerate() {
                let tail = (at as f32 / points.len() as f32).powi(4);
                let wave = 0.5 + 0.5 * (phase + pace * at as f32).sin();
                let pressure = (1.0 - self.unevenness * wave) * (1.0 - lift * tail);
                let width = self.width * pressure.sqrt();
                ink.line([ends[0], ends[1]], width, self.darkness * pressure);
            }
        }
    }
}

/// From a square of side 1 about the origin to an area.
pub fn fitted(strokes: Vec<Stroke>, area: Bounds) -> Vec<Stroke> {
    let place = |it: Vec2| area.centre() + vec2(it.x * area.width(), it.y * area.height());
    let each = |stroke: Stroke| stroke.into_iter().map(place).collect();
    strokes.into_iter().map(each).collect()
}

fn bowed(from: Vec2, to: Vec2, bow: f32, random: &mut Random) -> Stroke {
    let aside = (to - from).rotated(PI / 2.0) * random.normal(bow);
    let point = |along: f32| from.lerp(to, along) + aside * (4.0 * along * (1.0 - along));
    (0..=8).map(|it| point(it as f32 / 8.0)).collect()
}

fn softened(mut stroke: Stroke, random: &mut Random) -> Stroke {
    (0..random.below(4)).for_each(|_| smooth(&mut stroke));
    stroke
}

/// Its foot lies in the box, and its tail may run far out. A left hand mirrors it.
pub fn tick(random: &mut Random) -> Vec<Stroke> {
    let foot = vec2(-0.08, 0.27) + random.offset(0.08);
    let start = foot + vec2(0.0, -random.between(0.22, 0.7)).rotated(-random.between(0.2, 1.0));
    let tail = ratio_between(random, 0.55, 2.1);
    let end = foot + vec2(0.0, -tail).rotated(random.between(0.35, 1.05));
    let arms = [
        bowed(start, foot, 0.05, random),
        bowed(foot, end, 0.06, random),
    ];
    let way = if random.chance(0.06) { -1.0 } else { 1.0 };
    let stroke = softened(arms.concat(), random).into_iter();
    vec![stroke.map(|it| vec2(way * it.x, it.y)).collect()]
}

/// Through the middle, at this angle clockwise from level.
pub fn dash(angle: f32, lengths: [f32; 2], random: &mut Random) -> Stroke {
    let (middle, way) = (random.offset(0.08), vec2(0.5, 0.0).rotated(angle));
    let length = random.between(lengths[0], lengths[1]);
    let [from, to] = [-length, length].map(|it| middle + way * (it * random.factor(0.19)));
    bowed(from, to, 0.035, random)
}

pub fn cross(random: &mut Random) -> Vec<Stroke> {
    let (length, lean) = (random.between(0.75, 2.2), random.normal(0.12));
    let arm = |angle: f32| dash(angle + lean + random.normal(0.1), [length; 2], random);
    let arms = [PI / 4.0, 3.0 * PI / 4.0].map(arm);
    // A quick hand does not lift the pen.
    match random.chance(0.1) {
        true => vec![softened(arms.concat(), random)],
        false => arms.into(),
    }
}

/// Along the ellipse in an area. It may stay open, or run on past its start.
pub fn ring(area: Bounds, random: &mut Random) -> Vec<Stroke> {
    let size = area.width().min(area.height());
    let turns = match random.below(12) {
        0 => random.between(1.3, 2.1),
        1 => random.between(0.8, 0.95),
        _ => random.between(0.92, 1.2),
    };
    let [start, dent] = [(); 2].map(|()| random.between(0.0, TAU));
    let (spiral, depth) = (random.normal(0.07), random.between(0.0, 0.04));
    let (lean, squareness) = (random.normal(0.12), random.between(0.7, 1.15).min(1.0));
    let point = |step: u8| {
        let along = f32::from(step) / 48.0;
        let angle = start + TAU * turns * along;
        let more = size * (spiral * (along - 0.5) + depth * (3.0 * angle + dent).sin());
        let [x, y] = [angle.cos(), angle.sin()].map(|it| it.abs().powf(squareness).copysign(it));
        let radii = vec2(area.width(), area.height()) / 2.0 + vec2(more, more);
        area.centre() + vec2(x * radii.x, y * radii.y + lean * x * size / 2.0)
    };
    vec![(0..=48).map(point).collect()]
}

/// Back and forth so many times, over the square of side 1.
pub fn zigzag(passes: usize, random: &mut Random) -> Vec<Stroke> {
    let (slant, is_level) = (random.between(-0.15, 0.45), random.chance(0.25));
    let corner = |at: usize| {
        let y = ((at % 2) as f32 - 0.5) * random.between(0.65, 1.1);
        let x = (at as f32 + random.normal(0.3)) / passes as f32 - 0.5;
        let x = (x - slant * y).clamp(-0.55, 0.55);
        if is_level {
            vec2(y, x)
        } else {
            vec2(x, y)
        }
    };
    let corners = Vec::from_iter((0..=passes).map(corner));
    let arcs = corners
        .windows(2)
        .flat_map(|it| bowed(it[0], it[1], 0.05, random));
    vec![softened(arcs.collect(), random)]
}

/// Something like a letter or a digit, in the square of side 1.
pub fn squiggle(random: &mut Random) -> Vec<Stroke> {
    let strokes = (0..1 + random.below(2)).map(|_| {
        let knots = (0..4 + random.below(3)).map(|_| [(); 2].map(|()| random.between(-0.6, 0.6)));
        let mut stroke = resample(&Vec::from_iter(knots.map(|[x, y]| vec2(x, y))), 0.15, 60);
        (0..3).for_each(|_| smooth(&mut stroke));
        stroke
    });
    strokes.collect()
}

/// Made-up handwriting along an area.
pub fn writing(area: Bounds, random: &mut Random) -> Vec<Stroke> {
    let step = area.height() * random.between(0.5, 1.0);
    let letters = (0..(area.width() / step).max(1.0) as usize).flat_map(|at| {
        let corner = area.min + vec2(at as f32 * step, 0.0);
        let letter = Bounds::of(&[corner, corner + vec2(step, area.height())]);
        fitted(squiggle(random), letter)
    });
    letters.collect()
}

/// Lines through an area that stand out on both sides, and rise by this many of its heights.
pub fn strikes(area: Bounds, count: usize, rise: f32, random: &mut Random) -> Vec<Stroke> {
    let height = area.height();
    let (middle, apart) = (random.normal(0.05), random.between(0.18, 0.42));
    let line = |at: usize| {
        let level = middle + apart * (at as f32 - (count - 1) as f32 / 2.0);
        let [from, to] = [(area.min.x, -1.0), (area.max.x, 1.0)].map(|(x, way)| {
            let y = level - way * rise / 2.0 + random.normal(0.03);
            vec2(
                x + way * random.between(0.12, 0.65) * height,
                area.centre().y + y * height,
            )
        });
        bowed(from, to, (0.03 * height / area.width()).min(0.015), random)
    };
    (0..count).map(line).collect()
}
