//! A synthetic writer: habits, and what they do to a template.

use super::digitizer::Digitizer;
use super::fluency::Fluency;
use super::library::{is_kanji, Glyph, Library};
use super::radicals::quick_form;
use super::random::Random;
use super::{voicing, Stroke};
use karute_ink::internals::geometry::{corners, path_length, resample, smooth, vec2, Bounds, Vec2};
use std::f32::consts::{PI, TAU};

const STEP: f32 = 0.035;

pub struct Hand {
    /// From 0, careful, to 1, a scrawl.
    pub haste: f32,
    /// Keeps to standard forms and even spacing.
    pub copybook: bool,
    /// How far strokes and components stray; one is an ordinary hand.
    looseness: f32,
    /// How often the pen stays down between strokes.
    joining: f32,
    /// The longest gap that it does so over, in ems.
    reach: f32,
    /// Passes of corner rounding.
    rounding: usize,
    /// Curves shallower than this become straight lines.
    angularity: f32,
    abbreviating: f32,
    slant: f32,
    /// Horizontal strokes climb to the right.
    rise: f32,
    aspect: f32,
    tremor: f32,
    /// How often a stroke begins or ends with a flick.
    flicking: f32,
    fluency: Option<Fluency>,
    digitizer: Option<Digitizer>,
}

impl Hand {
    pub fn new(haste: f32, random: &mut Random) -> Self {
        let joins = random.chance(haste * 1.6);
        let sometimes = |random: &mut Random, chance: f32, low: f32, high: f32| {
            if random.chance(chance) {
                random.between(low, high)
            } else {
                0.0
            }
        };
        Self {
            haste,
            copybook: false,
            looseness: random.between(0.5, 1.2) + haste * random.between(0.0, 0.7),
            joining: if joins {
                (haste * random.between(0.5, 1.3)).min(0.95)
            } else {
                0.0
            },
            reach: random.between(0.3, 0.6 + 0.4 * haste),
            rounding: (random.between(0.0, 1.0).powf(1.3) * (2.0 + 18.0 * haste * haste)) as usize,
            angularity: sometimes(random, 0.35, 0.02, 0.07),
            abbreviating: sometimes(random, haste, 0.2, 0.9),
            slant: random.normal(0.11) + 0.02,
            rise: random.normal(0.075) + 0.025,
            aspect: random.factor(0.18),
            tremor: sometimes(random, 0.25, 0.0, 0.008),
            flicking: sometimes(random, 0.25, 0.1, 0.6),
            fluency: random
                .chance(0.2 + 0.5 * haste)
                .then(|| Fluency::new(random)),
            digitizer: random.chance(0.33).then(|| Digitizer::new(random)),
        }
    }

    /// A steady hand, for ink that people look at.
    pub fn neat() -> Self {
        let (joining, angularity, abbreviating, tremor, flicking) = Default::default();
        Self {
            haste: 0.0,
            copybook: true,
            looseness: 0.4,
            reach: 0.3,
            rounding: 1,
            slant: 0.02,
            rise: 0.03,
            aspect: 1.0,
            joining,
            angularity,
            abbreviating,
            tremor,
            flicking,
            fluency: None,
            digitizer: None,
        }
    }

    pub fn looser(self, factor: f32) -> Self {
        Self {
            looseness: self.looseness * factor,
            ..self
        }
    }

    /// The character in about a unit em.
    pub fn write(
        &self,
        character: char,
        library: &Library,
        in_line: bool,
        random: &mut Random,
    ) -> Vec<Stroke> {
        let revoiced;
        let glyph = if self.copybook {
            library.standard(character)
        } else if let Some(plain) = voicing::plain(character).filter(|_| random.chance(0.55)) {
            revoiced = voicing::marked(library.pick(plain, true, random), character, random);
            &revoiced
        } else {
            library.pick(
                character,
                in_line || self.joining > 0.3 || self.fluency.is_some(),
                random,
            )
        };
        let size = Bounds::of(glyph.strokes.iter().flatten())
            .extent()
            .clamp(0.02, 0.8)
            / 0.8;
        let mut strokes = self.compose(glyph, is_kanji(character), random);
        // Few strokes leave more room to stray before they run into each other.
        let room = size * (1.45 - 0.045 * strokes.len() as f32).clamp(0.7, 1.3);
        let room = if glyph.penned { room } else { room * 0.55 };
        let straightens =
            glyph.penned && (is_kanji(character) || ('ァ'..='ヶ').contains(&character));
        for stroke in &mut strokes {
            if straightens {
                self.straighten(stroke, random);
            }
            *stroke = resample(stroke, STEP * size, 200);
            self.misjudge_ends(stroke, room, random);
            self.misplace(stroke, room, random);
            self.flick(stroke, size, random);
        }
        if let Some(fluency) = self.fluency.as_ref().filter(|_| glyph.penned) {
            fluency.apply(&mut strokes, size, character.is_ascii(), random);
        }
        if !self.copybook {
            slip(&mut strokes, random);
        }
        let joining = match character {
            // Hiragana come from cursive forms, and fall back into them first.
            'ぁ'..='ん' if !self.copybook && random.chance(0.35) => self.joining.max(0.55),
            'ぁ'..='ん' => self.joining,
            _ if is_kanji(character) => self.joining,
            _ => self.joining * 0.45,
        };
        let mut strokes = self.join(
            strokes,
            if glyph.penned { joining } else { joining * 0.3 },
            random,
        );
        // A corner is all that tells 5 from S.
        let rounding = if character.is_ascii() {
            self.rounding.min(3)
        } else {
            self.rounding
        };
        for stroke in &mut strokes {
            *stroke = resample(stroke, STEP * size, 600);
            (0..rounding).for_each(|_| smooth(stroke));
            if self.tremor > 0.0 {
                stroke
                    .iter_mut()
                    .for_each(|p| *p = *p + random.offset(self.tremor * size));
            }
        }
        self.warp(&mut strokes, size, random);
        if let Some(digitizer) = &self.digitizer {
            digitizer.record(&mut strokes, character, random);
        }
        strokes
    }

    /// Moves whole components, and swaps some for their quick forms.
    fn compose(&self, glyph: &Glyph, kanji: bool, random: &mut Random) -> Vec<Stroke> {
        let mut strokes = glyph.strokes.clone();
        let mut runs: Vec<_> = glyph.parts.iter().map(|part| part.1..part.2).collect();
        if runs.is_empty() && strokes.len() > 3 && (glyph.penned || !kanji) {
            let cut = if kanji {
                2 + random.below(strokes.len() - 2)
            } else {
                strokes.len() - 2
            };
            runs = vec![0..cut, cut..strokes.len()];
        }
        for run in runs {
            let part = &mut strokes[run];
            let bounds = Bounds::of(part.iter().flatten());
            let amount = self.looseness * (0.5 + 0.6 * bounds.extent());
            let scale = vec2(random.factor(0.115 * amount), random.factor(0.115 * amount));
            let (turn, shift) = (random.normal(0.035 * amount), random.offset(0.018 * amount));
            for point in part.iter_mut().flatten() {
                let from = *point - bounds.centre();
                *point = bounds.centre()
                    + vec2(from.x * scale.x, from.y * scale.y).rotated(turn)
                    + shift;
            }
        }
        let mut untouched = strokes.len();
        for (name, first, end) in glyph.parts.iter().rev() {
            if *end <= untouched && random.chance(self.abbreviating) {
                let bounds = Bounds::of(strokes[*first..*end].iter().flatten());
                if let Some(form) = quick_form(name, bounds, random) {
                    strokes.splice(*first..*end, form);
                    untouched = *first;
                }
            }
        }
        strokes
    }

    /// Drops hooks and entry ticks, and flattens shallow curves.
    fn straighten(&self, stroke: &mut Stroke, random: &mut Random) {
        let bends = corners(stroke, 0.025);
        if let [.., before, hook, end] = bends[..] {
            let (stem, tip) = (stroke[hook] - stroke[before], stroke[end] - stroke[hook]);
            let is_hook = tip.length() < 0.17 && tip.y < 0.03 && stem.length() > 2.0 * tip.length();
            if is_hook && random.chance(0.35) {
                stroke.truncate(hook + 1);
            }
        }
        if self.angularity > 0.0 {
            *stroke = corners(stroke, self.angularity)
                .into_iter()
                .map(|i| stroke[i])
                .collect();
        }
    }

    /// Overshoots or stops short at either end.
    fn misjudge_ends(&self, stroke: &mut Stroke, room: f32, random: &mut Random) {
        let reach = self.looseness * room * 0.04 * path_length(stroke).min(0.6) / 0.6;
        for _ in 0..2 {
            stroke.reverse();
            let change = if random.chance(0.5) {
                random.normal(reach)
            } else {
                0.0
            };
            if let [_, _, .., before, end] = stroke[..] {
                let step = (end - before).length().max(1e-3);
                if change > 0.0 {
                    stroke.push(end + (end - before) * (change / step));
                } else {
                    stroke
                        .truncate(stroke.len() - ((-change / step) as usize).min(stroke.len() / 4));
                }
            }
        }
    }

    /// Shifts, turns, stretches and bows one stroke.
    fn misplace(&self, stroke: &mut Stroke, room: f32, random: &mut Random) {
        let amount = self.looseness * room;
        let bounds = Bounds::of(stroke.iter());
        let short = (1.0 - bounds.extent() / 0.3).max(0.0);
        let turn = random.normal(amount * 0.045 + amount.min(1.1) * 0.25 * short);
        let stretch = amount * (0.09 + 0.2 * short);
        let scale = vec2(random.factor(stretch), random.factor(stretch));
        let shift = random.offset(amount * (0.015 + 0.008 * short));
        let length = path_length(stroke).min(1.2);
        let (bow, wave) = (
            random.offset(0.028 * amount * length),
            random.offset(0.011 * amount * length),
        );
        let last = (stroke.len() - 1) as f32;
        let (sin, cos) = turn.sin_cos();
        for (index, point) in stroke.iter_mut().enumerate() {
            let from = *point - bounds.centre();
            let (x, y) = (from.x * scale.x, from.y * scale.y);
            let (arch, swing) = (index as f32 / last * PI).sin_cos();
            let bend = bow * (arch - 0.5) + wave * (2.0 * arch * swing);
            *point = bounds.centre() + vec2(x * cos - y * sin, x * sin + y * cos) + shift + bend;
        }
    }

    fn flick(&self, stroke: &mut Stroke, size: f32, random: &mut Random) {
        if random.chance(self.flicking) {
            stroke.insert(0, stroke[0] + random.offset(0.022 * size));
        }
        if random.chance(self.flicking) {
            stroke.push(stroke[stroke.len() - 1] + random.offset(0.028 * size));
        }
    }

    fn join(&self, strokes: Vec<Stroke>, joining: f32, random: &mut Random) -> Vec<Stroke> {
        let mut joined: Vec<Stroke> = Vec::with_capacity(strokes.len());
        for stroke in strokes {
            if let Some(previous) = joined.last_mut() {
                let gap = (stroke[0] - previous[previous.len() - 1]).length();
                if gap < self.reach && random.chance(joining * (1.15 - 0.4 * gap / self.reach)) {
                    previous.extend(stroke);
                    continue;
                }
            }
            joined.push(stroke);
        }
        joined
    }

    /// Bends the whole character with slow waves, then slants it.
    fn warp(&self, strokes: &mut [Stroke], size: f32, random: &mut Random) {
        let centre = Bounds::of(strokes.iter().flatten()).centre();
        let amount = self.looseness.min(1.7) * size * if strokes.len() < 5 { 0.026 } else { 0.019 };
        let waves: [(Vec2, f32, Vec2); 3] = std::array::from_fn(|_| {
            let across =
                vec2(random.between(2.5, 7.0) / size, 0.0).rotated(random.between(0.0, TAU));
            (across, random.between(0.0, TAU), random.offset(amount))
        });
        let taper = random.offset(0.16 * self.looseness.min(1.3)) / size;
        let (slant, rise) = (
            self.slant + random.normal(0.05),
            self.rise + random.normal(0.04),
        );
        let aspect = (self.aspect * random.factor(0.1)).sqrt();
        for point in strokes.iter_mut().flatten() {
            let from = *point - centre;
            let tapered = vec2(
                from.x * (1.0 + taper.x * from.y),
                from.y * (1.0 + taper.y * from.x),
            );
            let wave = |sum, (across, phase, push): &(Vec2, f32, Vec2)| {
                sum + *push * (from.dot(*across) + phase).sin()
            };
            let bent = waves.iter().fold(tapered, wave);
            *point = centre
                + vec2(
                    (bent.x - slant * bent.y) * aspect,
                    (bent.y - rise * bent.x) / aspect,
                );
        }
    }
}

/// Now and then two strokes change places, one is retraced, or a crowded character loses a short one.
fn slip(strokes: &mut Vec<Stroke>, random: &mut Random) {
    let at = random.below(strokes.len());
    if at > 0 && random.chance(0.2) {
        strokes.swap(at, at - 1);
    }
    if strokes.len() > 9 && path_length(&strokes[at]) < 0.3 && random.chance(0.12) {
        strokes.remove(at);
    } else if random.chance(0.025) {
        let shift = random.offset(0.012);
        strokes.insert(at, strokes[at].iter().map(|&p| p + shift).collect());
    }
}
