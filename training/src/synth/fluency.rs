//! What a practised hand does, which moves by rhythm and no longer aims each stroke.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{path_length, vec2, Bounds, Vec2};

/// The furthest that ink trails into the air path between two strokes, in ems.
const LONGEST_TRAIL: f32 = 0.16;

pub struct Fluency {
    /// How often the pen lifts late or lands early.
    trailing: f32,
    /// How far each stroke's place strays from the last one's, in ems.
    drift: f32,
    /// How much long strokes grow and short ones shrink.
    contrast: f32,
    /// How much the pace varies along a stroke, which swells one bend and flattens the next.
    swing: f32,
    /// Of horizontal strokes alone, in radians.
    climb: f32,
}

/// Crowded characters leave less room to stray, and a letter's proportions are all that name it.
fn room(strokes: &[Stroke], is_letter: bool) -> f32 {
    (1.25 - 0.05 * strokes.len() as f32).max(0.6) * if is_letter { 0.5 } else { 1.0 }
}

impl Fluency {
    pub fn new(random: &mut Random) -> Self {
        Self {
            trailing: random.between(0.0, 0.8),
            drift: random.between(0.005, 0.035),
            contrast: random.between(0.0, 0.5),
            swing: random.between(0.1, 0.4),
            climb: random.between(0.0, 0.3),
        }
    }

    /// `strokes` are evenly sampled and in writing order; `size` is the character's, in ems.
    pub fn apply(&self, strokes: &mut [Stroke], size: f32, is_letter: bool, random: &mut Random) {
        let room = room(strokes, is_letter);
        let mut drift = Vec2::default();
        for stroke in strokes.iter_mut() {
            drift = drift * 0.8 + random.offset(self.drift * size * room);
            self.pace(stroke, room, random);
            self.exaggerate(stroke, size, room, random);
            stroke.iter_mut().for_each(|point| *point = *point + drift);
        }
    }

    /// Lets ink run on into the way to the next stroke.
    pub fn trail(&self, strokes: &mut [Stroke], size: f32, is_letter: bool, random: &mut Random) {
        let room = room(strokes, is_letter);
        for next in 1..strokes.len() {
            let last = strokes[next - 1][strokes[next - 1].len() - 1];
            let (first, air) = (strokes[next][0], strokes[next][0] - last);
            let most = (LONGEST_TRAIL * size * room / air.length().max(1e-3)).min(0.45);
            if random.chance(self.trailing) {
                strokes[next - 1].push(last + air * random.between(0.0, most));
            }
            if random.chance(0.6 * self.trailing) {
                strokes[next].insert(0, first - air * random.between(0.0, 0.7 * most));
            }
        }
    }

    /// Scales and turns the pen's velocity by slow waves, and keeps the stroke's centre.
    fn pace(&self, stroke: &mut Stroke, room: f32, random: &mut Random) {
        let knots = 2 + (path_length(stroke) / 0.35) as usize;
        let amount = self.swing * room;
        let changes: Vec<(f32, f32)> = (0..=knots)
            .map(|_| (random.normal(amount), random.normal(0.35 * amount)))
            .collect();
        let centre = Bounds::of(stroke.iter()).centre();
        let mut before = stroke[0];
        for index in 1..stroke.len() {
            let along = index as f32 / stroke.len() as f32 * (knots - 1) as f32;
            let (from, to) = (changes[along as usize], changes[along as usize + 1]);
            let between = |a: f32, b: f32| a + (b - a) * along.fract();
            let run = (stroke[index] - before).rotated(between(from.1, to.1));
            before = stroke[index];
            stroke[index] = stroke[index - 1] + run * between(from.0, to.0).exp();
        }
        let shift = centre - Bounds::of(stroke.iter()).centre();
        stroke.iter_mut().for_each(|point| *point = *point + shift);
    }

    fn exaggerate(&self, stroke: &mut Stroke, size: f32, room: f32, random: &mut Random) {
        let bounds = Bounds::of(stroke.iter());
        let amount = self.contrast * room * random.between(0.0, 2.0);
        let scale = (bounds.extent() / (0.5 * size))
            .clamp(0.5, 1.5)
            .powf(amount);
        let (anchor, turn) = if bounds.width() > 2.5 * bounds.height() {
            (bounds.centre(), -self.climb * random.between(0.3, 1.2))
        } else {
            // A downstroke starts in its place and runs on.
            let top = vec2(bounds.centre().x, bounds.min.y);
            (top.lerp(bounds.centre(), 0.5), 0.0)
        };
        for point in stroke {
            *point = anchor + (*point - anchor).rotated(turn) * scale;
        }
    }
}
