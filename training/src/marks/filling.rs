//! Fills in a scrap of a form, and notes what the reader should say of each choice.

use super::form::{rectangle, Form, HEIGHT, WIDTH};
use super::gestures::{cross, dash, fitted, ring, squiggle, strikes, tick, writing, zigzag, Pen};
use super::plane::Plane;
use crate::synth::random::{running_totals, Random};
use crate::synth::Stroke;
use karute_ink::internals::geometry::{path_length, resample, vec2, Bounds};
use karute_ink::internals::paper::Target;
use karute_ink::paper::{Doubt, Mark};
use std::f32::consts::PI;

/// Ink that means nothing puts a choice in doubt from this near, in its sizes.
const NEAR: f32 = 0.55;
/// A mark that would cover its box this many times over blacks it out.
const FILLED: f32 = 1.0;

#[derive(Clone, Default)]
pub struct Truth {
    pub mark: Option<Mark>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Copy, PartialEq)]
enum Deed {
    Tick,
    Cross,
    Slash,
    Upright,
    Bar,
    Zigzag,
    Letter,
    Tiny,
    Dot,
    Fill,
    RingWithin,
    RingAround,
    RingOnWords,
    Struck,
    StruckOnce,
    StruckAslant,
    ScribbledOut,
}

/// How often each is done to a box alone, to a box with words, and to printed words.
const DEEDS: [(Deed, [f32; 3]); 17] = [
    (Deed::Tick, [22.0, 22.0, 5.0]),
    (Deed::Cross, [17.0, 11.0, 5.0]),
    (Deed::Slash, [9.0, 5.0, 0.0]),
    (Deed::Upright, [6.0, 2.0, 0.0]),
    (Deed::Bar, [6.0, 2.0, 0.0]),
    (Deed::Zigzag, [8.0, 3.0, 0.0]),
    (Deed::Letter, [2.0, 1.0, 0.0]),
    (Deed::Tiny, [1.5, 1.5, 0.0]),
    (Deed::Dot, [1.5, 1.5, 0.0]),
    (Deed::Fill, [10.0, 6.0, 0.0]),
    (Deed::RingWithin, [9.0, 4.0, 0.0]),
    (Deed::RingAround, [4.0, 8.0, 0.0]),
    (Deed::RingOnWords, [0.0, 24.0, 55.0]),
    (Deed::Struck, [5.0, 20.0, 25.0]),
    (Deed::StruckOnce, [0.0, 3.0, 4.0]),
    (Deed::StruckAslant, [1.0, 2.0, 3.0]),
    (Deed::ScribbledOut, [1.5, 2.0, 3.0]),
];

/// The darkness of the ink, and the truth of each target.
pub fn fill(form: &Form, targets: &[Target], random: &mut Random) -> (Plane, Vec<Truth>) {
    let (mut ink, usual_pen) = (Plane::new(WIDTH, HEIGHT), Pen::random(random));
    let mut truths = vec![Truth::default(); targets.len()];
    let (busyness, habit) = (random.between(0.15, 0.75), random.between(0.0, 1.0));
    let has_habit = random.chance(0.3);
    for (at, target) in targets.iter().enumerate() {
        if !random.chance(busyness) {
            continue;
        }
        let pen = if random.chance(0.7) {
            usual_pen
        } else {
            Pen::random(random)
        };
        let kind = usize::from(target.words.is_some()) + usize::from(target.tick_box.is_none());
        let totals = running_totals(DEEDS.map(|it| it.1[kind]));
        let drawn = if has_habit {
            habit
        } else {
            random.between(0.0, 1.0)
        };
        let deed = DEEDS[totals.partition_point(|&it| it <= drawn * totals[DEEDS.len() - 1])].0;
        // People mind the choices around, so most marks that would be ambiguous are not made.
        let mut tries = std::iter::repeat_with(|| mark(deed, target, pen, random)).take(4);
        if let Some((strokes, truth)) = tries.find(|it| is_plainly_of(at, targets, &it.0)) {
            pen.draw(&mut ink, &strokes, random);
            // Some go over a mark again.
            if truth.mark.is_some_and(|it| it != Mark::Cancelled) && random.chance(0.06) {
                let beside = random.offset(1.5);
                let again = strokes
                    .iter()
                    .map(|it| it.iter().map(|&it| it + beside).collect());
                pen.draw(&mut ink, &Vec::from_iter(again), random);
            }
            truths[at] = truth;
        }
    }
    if random.chance(0.05) {
        ring_two(targets, &mut truths, random).inspect(|it| usual_pen.draw(&mut ink, it, random));
    }
    for field in &form.written {
        let line = rectangle(
            field.min.x,
            field.min.y,
            field.width(),
            field.height().min(45.0),
        );
        usual_pen.draw(&mut ink, &writing(line.grown(-4.0), random), random);
    }
    while !targets.is_empty() && random.chance(0.55) {
        let (target, is_sweeping) = (random.pick(targets), random.chance(0.04));
        let strokes = match is_sweeping {
            true => sweep(target, random),
            false => stray(target, random),
        };
        let points = Vec::from_iter(strokes.iter().flat_map(|it| resample(it, 3.0, 200)));
        let reaches = |area: Bounds| points.iter().any(|&it| area.contains(it));
        if is_sweeping || !targets.iter().any(|it| reaches(it.core().scaled(0.8))) {
            usual_pen.draw(&mut ink, &strokes, random);
            for (target, truth) in targets.iter().zip(&mut truths) {
                let is_near = reaches(target.whole().grown(NEAR * target.size()));
                truth.doubts.extend(is_near.then_some(Doubt::StrayInk));
            }
        }
    }
    (ink, truths)
}

/// A tail may run through the next box, but no other box has more of the mark than its own.
fn is_plainly_of(own: usize, targets: &[Target], strokes: &[Stroke]) -> bool {
    let points = Vec::from_iter(strokes.iter().flat_map(|it| resample(it, 2.0, 400)));
    let within = |area: Bounds| points.iter().filter(|&&it| area.contains(it)).count();
    let (bounds, whole) = (Bounds::of(&points), within(targets[own].whole()));
    let mut others = targets.iter().enumerate().filter(|it| it.0 != own);
    others.all(|(_, other)| {
        let core = other.core();
        let is_around = bounds.contains(core.min) && bounds.contains(core.max);
        // A ring has none of its ink in what it chooses.
        let most = (0.75 * whole as f32).max(0.12 * points.len() as f32);
        !is_around && within(core.scaled(0.85)) as f32 <= most
    })
}

/// Where a mark goes in a box. One in a long box is seldom as long.
fn room(area: Bounds, random: &mut Random) -> Bounds {
    let (least, keeping) = (area.width().min(area.height()), random.between(-0.2, 1.3));
    // A hand has its own size, which a small box does not hold and a large one does not fill.
    let usual = (32.0 / least).powf(random.between(0.0, 0.7));
    let scale = usual * random.between(0.65, 1.25);
    let half = [area.width(), area.height()].map(|side| {
        let length = side + (least - side) * keeping.clamp(0.0, 1.0);
        (
            scale * length / 2.0,
            random.normal(0.05 * side + 0.14 * (side - scale * length).abs()),
        )
    });
    let (middle, half) = (
        area.centre() + vec2(half[0].1, half[1].1),
        vec2(half[0].0, half[1].0),
    );
    Bounds::of(&[middle - half, middle + half])
}

fn ring_around(area: Bounds, random: &mut Random) -> Vec<Stroke> {
    let (height, room) = (area.height().min(45.0), random.between(0.1, 0.65));
    let half = vec2(
        area.width() / 2.0 + height * (room + random.normal(0.12)),
        area.height() / 2.0 + height * (room + random.normal(0.06)),
    );
    let middle = area.centre() + random.offset(0.08 * height);
    ring(Bounds::of(&[middle - half, middle + half]), random)
}

fn mark(deed: Deed, target: &Target, pen: Pen, random: &mut Random) -> (Vec<Stroke>, Truth) {
    let (core, is_box) = (target.core(), target.tick_box.is_some());
    let (words, room) = (target.words.unwrap_or(core), room(core, random));
    let worded = *random.pick(&[target.whole(), target.whole(), words]);
    let earlier = |random: &mut Random| {
        let deeds: &[Deed] = match (is_box, target.words) {
            (false, _) => &[Deed::RingOnWords],
            (true, None) => &[Deed::Tick, Deed::Tick, Deed::Cross, Deed::RingWithin],
            _ => &[
                Deed::Tick,
                Deed::Tick,
                Deed::Tick,
                Deed::Cross,
                Deed::RingOnWords,
            ],
        };
        let strokes = mark(*random.pick(deeds), target, pen, random).0;
        // Two lines in an empty box would be a mark of their own.
        if target.words.is_none() || random.chance(0.8) {
            strokes
        } else {
            Vec::new()
        }
    };
    let (strokes, mark, is_clear) = match deed {
        Deed::Tick => (fitted(tick(random), room), Mark::Tick, is_box),
        Deed::Cross if is_box => (fitted(cross(random), room), Mark::Cross, true),
        Deed::Cross => {
            let under = if random.chance(0.5) {
                earlier(random)
            } else {
                Vec::new()
            };
            let over = fitted(cross(random), room.scaled(1.3));
            ([under, over].concat(), Mark::Cancelled, false)
        }
        Deed::Slash => {
            let angle = random.between(0.6, 1.1) * if random.chance(0.7) { -1.0 } else { 1.0 };
            (
                fitted(vec![dash(angle, [0.9, 2.0], random)], room),
                Mark::Tick,
                true,
            )
        }
        Deed::Upright => {
            let stroke = dash(PI / 2.0 + random.normal(0.13), [0.8, 1.5], random);
            (fitted(vec![stroke], room), Mark::Tick, true)
        }
        // A level stroke is as likely to mean "does not apply".
        Deed::Bar => {
            let stroke = dash(random.normal(0.12), [0.5, 1.35], random);
            (fitted(vec![stroke], core), Mark::Tick, false)
        }
        Deed::Zigzag => {
            let half = vec2(core.width(), core.height() * random.between(0.6, 1.1)) / 2.0;
            let area = Bounds::of(&[core.centre() - half, core.centre() + half]);
            let area = area.scaled(random.between(0.7, 1.0));
            (
                fitted(zigzag(3 + random.below(7), random), area),
                Mark::Tick,
                true,
            )
        }
        Deed::Letter => (fitted(squiggle(random), room), Mark::Tick, false),
        Deed::Tiny => {
            let area = room.scaled(random.between(0.25, 0.35));
            (fitted(cross(random), area), Mark::Tick, false)
        }
        // The pen only rested there.
        Deed::Dot => {
            let at = core.centre() + random.offset(0.17 * target.size());
            let truth = Truth {
                mark: None,
                doubts: Vec::from_iter((pen.width > 4.0).then_some(Doubt::UnclearMark)),
            };
            return (vec![vec![at, at + random.offset(1.0)]], truth);
        }
        Deed::Fill => {
            let shrunk = random.between(0.7, 1.25);
            let passes = core.extent() / pen.width * random.between(0.7, 3.5);
            let corners = [core.min, core.max].map(|it| it + random.offset(0.07 * target.size()));
            let area = Bounds::of(&corners).scaled(shrunk);
            (
                fitted(zigzag(passes.max(6.0) as usize, random), area),
                Mark::Fill,
                false,
            )
        }
        Deed::RingWithin => (
            ring(room.scaled(random.between(0.65, 0.95)), random),
            Mark::Circle,
            true,
        ),
        Deed::RingAround => (ring_around(core, random), Mark::Circle, true),
        Deed::RingOnWords if random.chance(0.2) => {
            let width = (words.height() * random.between(1.0, 2.5)).min(words.width());
            let x = words.min.x + random.between(0.0, words.width() - width);
            let part = rectangle(x, words.min.y, width, words.height());
            (ring_around(part, random), Mark::Circle, true)
        }
        Deed::RingOnWords => (ring_around(worded, random), Mark::Circle, true),
        Deed::Struck => {
            let area = *random.pick(&[core, worded, target.whole()]);
            let lines = strikes(
                area,
                2 + usize::from(random.chance(0.06)),
                random.normal(0.08),
                random,
            );
            ([earlier(random), lines].concat(), Mark::Cancelled, true)
        }
        Deed::StruckOnce => {
            let line = strikes(worded, 1, random.normal(0.1), random);
            ([earlier(random), line].concat(), Mark::Cancelled, false)
        }
        Deed::StruckAslant => {
            let lines = strikes(core, 2, random.between(0.7, 1.4), random);
            ([earlier(random), lines].concat(), Mark::Cancelled, false)
        }
        Deed::ScribbledOut => {
            let passes = core.width() / pen.width * random.between(0.3, 1.0);
            let over = fitted(zigzag(passes.max(6.0) as usize, random), core.scaled(1.35));
            let mark = if is_box { Mark::Fill } else { Mark::Cancelled };
            ([earlier(random), over].concat(), mark, false)
        }
    };
    let length: f32 = strokes.iter().map(|it| path_length(it)).sum();
    let covers = length * pen.width / (core.width() * core.height());
    let is_filled = is_box && matches!(mark, Mark::Tick | Mark::Cross) && covers > FILLED;
    let truth = Truth {
        mark: Some(if is_filled { Mark::Fill } else { mark }),
        doubts: Vec::from_iter((is_filled || !is_clear).then_some(Doubt::UnclearMark)),
    };
    (strokes, truth)
}

/// One ring around two neighbours, which may mean both or neither.
fn ring_two(targets: &[Target], truths: &mut [Truth], random: &mut Random) -> Option<Vec<Stroke>> {
    let at = random.below(targets.len().checked_sub(1).filter(|&it| it > 0)?);
    let (both, size) = (
        targets[at].core().union(targets[at + 1].core()),
        targets[at].size(),
    );
    let is_free = truths[at..at + 2].iter().all(|it| it.mark.is_none());
    (is_free && both.height() < 1.5 * size && both.width() < 7.0 * size).then(|| {
        truths[at..at + 2].fill(Truth {
            mark: Some(Mark::Circle),
            doubts: vec![Doubt::UnclearMark],
        });
        ring_around(both, random)
    })
}

/// One long line through a whole part of the form, which may mean "all" or "none".
fn sweep(target: &Target, random: &mut Random) -> Vec<Stroke> {
    let angle = random.pick(&[PI / 2.0, -PI / 5.0, PI / 5.0]) + random.normal(0.1);
    let line = dash(angle, [7.0, 14.0], random).into_iter();
    vec![line
        .map(|it| target.core().centre() + it * target.size())
        .collect()]
}

/// An underline, a mark that misses its box, or a note.
fn stray(target: &Target, random: &mut Random) -> Vec<Stroke> {
    let (whole, size) = (target.whole(), target.size());
    let gap = size * random.between(0.05, 0.6);
    let beside = |width: f32, random: &mut Random| {
        let (along, level) = (
            whole.min.x + random.between(0.0, whole.width()),
            whole.centre().y,
        );
        let (x, y) = match random.below(6) {
            0..=2 => (whole.min.x - gap - width, level - size / 2.0),
            3 => (whole.max.x + gap, level - size / 2.0),
            4 => (along - width / 2.0, whole.min.y - gap - size),
            _ => (along - width / 2.0, whole.max.y + gap),
        };
        rectangle(x, y, width, size)
    };
    match random.below(9) {
        0..=2 => {
            let words = target.words.unwrap_or(whole);
            let line = rectangle(words.min.x, words.max.y + gap - 6.0, words.width(), 12.0);
            strikes(line, 1, random.normal(0.2), random)
        }
        3 | 4 => fitted(tick(random), beside(size, random)),
        5 => fitted(cross(random), beside(size, random)),
        6 => ring(beside(size, random), random),
        _ => writing(beside(size * random.between(1.0, 4.0), random), random),
    }
}
