//! A quick pen: a mass on a spring that chases a target along the template, in the air too.
//!
//! It lags, so it cuts corners, falls short on short strokes and leaves hooks where it turns
//! towards the next one. Its lifts have their own timing, and a short hop may get none.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{corners, path_length, resample, vec2, Vec2};
use std::ops::Range;

/// The time step. A straight stroke one em long takes about one unit of time.
const TICK: f32 = 0.025;
/// A bend sharper than this, in radians, ends one movement and begins the next.
const CORNER: f32 = 1.0;
/// The time that a curve takes for each radian that it turns.
const TIME_PER_RADIAN: f32 = 0.13;
/// How much quicker than the rest a component is dashed off when it is only a gesture.
const GESTURE_PACE: Range<f32> = 0.4..0.7;
/// A character of this many strokes can do without one that is shorter than `SLIGHT` of it.
const CROWDED: usize = 9;
const SLIGHT: f32 = 0.42;

pub struct Motor {
    /// The spring's time constant. The wrist and the fingers have one each.
    inertia: Vec2,
    /// The wrist's axis, in radians.
    axis: f32,
    /// Below one the pen overshoots, and turns corners into loops.
    damping: f32,
    /// A movement's time grows with this power of its length, so long strokes are the faster.
    isochrony: f32,
    /// The time of a move through the air, against the same move in ink.
    air_pace: f32,
    /// How late the pen usually lands and lifts, and how much that varies.
    landing: f32,
    lifting: f32,
    timing: f32,
    /// How often the pen stays down over a short hop.
    joining: f32,
    /// How often a component is only a gesture.
    pub gesturing: f32,
    /// How much of a stroke's bulge, and of its end, the pen may leave out.
    skimping: f32,
    /// How often a short stroke of a crowded character is left out.
    omitting: f32,
}

/// The target's place at each tick, and the ticks of each stroke.
#[derive(Default)]
struct Plan {
    targets: Vec<Vec2>,
    strokes: Vec<Range<f32>>,
}

impl Motor {
    pub fn new(haste: f32, random: &mut Random) -> Self {
        let inertia = 0.02 + random.between(0.1, 1.0) * (0.05 + 0.1 * haste);
        let uneven = random.factor(0.22);
        Self {
            inertia: vec2(inertia * uneven, inertia / uneven),
            axis: random.normal(0.4) - 0.3,
            damping: random.between(0.55, 1.0),
            isochrony: random.between(0.35, 0.65),
            air_pace: random.between(0.55, 1.1),
            landing: random.normal(0.035) + 0.005,
            lifting: random.normal(0.045) + 0.005,
            timing: random.between(0.015, 0.055),
            joining: random.between(0.0, 1.0).powi(2) * (0.35 + 0.7 * haste),
            gesturing: random.between(-0.2, 0.6) * haste,
            skimping: random.between(-0.3, 1.0).max(0.0) * haste,
            omitting: random.between(-0.12, 0.2) * haste,
        }
    }

    /// Writes strokes that are `size` ems large. `gestures` are runs of strokes to dash off, and
    /// `care` scales the time of everything else.
    pub fn write(
        &self,
        strokes: &[Stroke],
        gestures: &[Range<usize>],
        (size, care): (f32, f32),
        random: &mut Random,
    ) -> Vec<Stroke> {
        let gesture_pace = random.between(GESTURE_PACE.start, GESTURE_PACE.end);
        let gesture_of = |at: usize| gestures.iter().position(|run| run.contains(&at));
        let mut plan = Plan::default();
        for (at, stroke) in strokes.iter().enumerate() {
            let is_slight = strokes.len() >= CROWDED && path_length(stroke) < SLIGHT * size;
            if at > 0 && is_slight && random.chance(self.omitting) {
                continue;
            }
            let stroke = &self.skimp(stroke, care, random);
            let pace = care * gesture_of(at).map_or(1.0, |_| gesture_pace);
            let mut stays_down = false;
            if let Some(&from) = plan.targets.last() {
                let hop = (stroke[0] - from).length() / size;
                let in_gesture = gesture_of(at).is_some() && gesture_of(at) == gesture_of(at - 1);
                let joining = if in_gesture {
                    0.75
                } else {
                    self.joining / care
                };
                stays_down = random.chance(joining * (1.25 - 1.3 * hop));
                let pace = self.air_pace * if in_gesture { pace } else { care };
                self.plan_move(&[from, stroke[0]], size, pace, &mut plan, random);
            }
            let start = plan.now();
            for movement in movements(stroke, size) {
                self.plan_move(&stroke[movement], size, pace, &mut plan, random);
            }
            let end = plan.now();
            match plan.strokes.last_mut().filter(|_| stays_down) {
                Some(last) => last.end = end,
                None => plan.strokes.push(start..end),
            }
        }
        self.lift(&plan, &self.chase(&plan.targets, random), random)
    }

    /// Flattens a stroke towards the line between its ends, and may give it up early.
    fn skimp(&self, stroke: &[Vec2], care: f32, random: &mut Random) -> Stroke {
        let mut amount =
            |most: f32| (self.skimping / care * random.between(-most, most)).clamp(0.0, most);
        let (flattening, unwritten) = (amount(0.6), amount(0.28));
        let (first, last) = (stroke[0], stroke[stroke.len() - 1]);
        let chord = (last - first) / (last - first).length().max(1e-6);
        // A loop has no line to be flattened to.
        let openness =
            (2.0 * (last - first).length() / path_length(stroke).max(1e-6) - 0.5).clamp(0.0, 1.0);
        let flattened = |&p: &Vec2| {
            p.lerp(
                first + chord * (p - first).dot(chord),
                flattening * openness,
            )
        };
        let kept = stroke.len() - (unwritten * stroke.len() as f32) as usize;
        stroke[..kept].iter().map(flattened).collect()
    }

    fn plan_move(&self, path: &[Vec2], size: f32, pace: f32, plan: &mut Plan, random: &mut Random) {
        let length = path_length(path);
        let bends = corners(path, 0.02 * size);
        let turning: f32 = bends.windows(3).map(|it| bend(path, it)).sum();
        let time = (length / size).powf(self.isochrony) + TIME_PER_RADIAN * turning;
        let ticks = (time * pace * random.factor(0.2) / TICK).max(2.0);
        plan.targets
            .extend(resample(path, length.max(1e-6) / ticks, 400));
    }

    /// Where the pen is when the target is at each tick, the pen's usual delay taken out.
    fn chase(&self, targets: &[Vec2], random: &mut Random) -> Vec<Vec2> {
        let delay = (self.damping * (self.inertia.x + self.inertia.y) / TICK) as usize;
        // The pen comes from the character before, and goes on to the next.
        let (first, last) = (targets[0], targets[targets.len() - 1]);
        let before = first + vec2(-0.25, 0.1) + random.offset(0.15);
        let after = last + vec2(0.2, -0.15) + random.offset(0.15);
        let flight = |from: Vec2, to: Vec2| {
            (0..=MARGIN).map(move |at| from.lerp(to, at as f32 / MARGIN as f32))
        };
        let whole = flight(before, first)
            .take(MARGIN)
            .chain(targets.iter().copied());
        let whole = whole
            .chain(flight(last, after))
            .chain(std::iter::repeat_n(after, delay));
        let (sin, cos) = self.axis.sin_cos();
        let turned = |p: Vec2, sin: f32| vec2(p.x * cos - p.y * sin, p.x * sin + p.y * cos);
        let (mut at, mut speed) = (turned(before, -sin), Vec2::default());
        let follow = |target: Vec2| {
            let pull = turned(target, -sin) - at;
            // Implicit steps stay stable however light the pen is.
            let next = |speed: f32, pull: f32, inertia: f32| {
                let rate = TICK / inertia;
                (speed + rate * rate * pull) / (1.0 + 2.0 * self.damping * rate + rate * rate)
            };
            speed = vec2(
                next(speed.x, pull.x, self.inertia.x),
                next(speed.y, pull.y, self.inertia.y),
            );
            at = at + speed;
            turned(at, sin)
        };
        whole.map(follow).skip(delay).collect()
    }

    /// The parts of the path that leave ink.
    fn lift(&self, plan: &Plan, path: &[Vec2], random: &mut Random) -> Vec<Stroke> {
        let ink = |stroke: &Range<f32>| {
            // However the timing slips, the middle of a stroke is written.
            let most = 0.3 * (stroke.end - stroke.start);
            let start = stroke.start + (self.landing + random.normal(self.timing)).min(most);
            let end = stroke.end + (self.lifting + random.normal(self.timing)).max(-most);
            let tick =
                |time: f32| ((time / TICK + MARGIN as f32).round() as usize).min(path.len() - 1);
            path[tick(start)..=tick(end).max(tick(start))].to_vec()
        };
        plan.strokes.iter().map(ink).collect()
    }
}

/// The ticks of flight before the first stroke and after the last.
const MARGIN: usize = 24;

impl Plan {
    fn now(&self) -> f32 {
        self.targets.len() as f32 * TICK
    }
}

/// The angle at the middle one of three points.
fn bend(path: &[Vec2], three: &[usize]) -> f32 {
    let (into, out) = (
        path[three[1]] - path[three[0]],
        path[three[2]] - path[three[1]],
    );
    (into.x * out.y - into.y * out.x).atan2(into.dot(out)).abs()
}

/// A stroke's points from each corner to the next.
fn movements(stroke: &[Vec2], size: f32) -> Vec<Range<usize>> {
    let bends = corners(stroke, 0.02 * size);
    let sharp = bends.windows(3).filter(|it| bend(stroke, it) > CORNER);
    let ends = sharp.map(|it| it[1]).chain([stroke.len() - 1]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end + 1))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn motor(inertia: f32, joining: f32) -> Motor {
        Motor {
            inertia: vec2(inertia, inertia),
            damping: 1.0,
            landing: 0.0,
            lifting: 0.0,
            timing: 0.0,
            joining,
            ..Motor::new(0.0, &mut Random::new(1))
        }
    }

    #[test]
    fn a_heavier_pen_cuts_a_corner_further() {
        let corner = vec2(1.0, 0.0);
        let miss = |inertia: f32| {
            let template = [resample(
                &[vec2(0.0, 0.0), corner, vec2(1.0, 1.0)],
                0.04,
                99,
            )];
            let ink = motor(inertia, 0.0).write(&template, &[], (1.0, 1.0), &mut Random::new(2));
            ink[0]
                .iter()
                .map(|&p| (p - corner).length())
                .fold(1.0, f32::min)
        };
        assert!(
            miss(0.01) < 0.03 && miss(0.15) > 0.08,
            "{} {}",
            miss(0.01),
            miss(0.15)
        );
    }

    #[test]
    fn the_pen_stays_down_over_a_short_hop_and_not_over_a_long_one() {
        let strokes = |gap: f32| {
            let bar = |x: f32| vec![vec2(x, 0.0), vec2(x + 0.3, 0.0)];
            let template = [bar(0.0), bar(0.3 + gap)];
            motor(0.05, 1.0)
                .write(&template, &[], (1.0, 1.0), &mut Random::new(3))
                .len()
        };
        assert_eq!([0.1, 1.1].map(strokes), [1, 2]);
    }
}
