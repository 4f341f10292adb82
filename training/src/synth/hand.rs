//! A synthetic writer: habits, and what they do to a template.

use super::digitizer::Digitizer;
use super::fluency::Fluency;
use super::library::{is_kanji, Glyph, Library};
use super::motor::Motor;
use super::radicals::quick_form;
use super::random::Random;
use super::{voicing, Stroke};
use karute_ink::internals::geometry::{corners, path_length, resample, smooth, vec2, Bounds, Vec2};
use std::borrow::Cow;
use std::f32::consts::{PI, TAU};
use std::ops::Range;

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
    /// A hand that has one joins strokes and rounds corners by it alone.
    motor: Option<Motor>,
    /// How much further apart than in print the parts of a character stand, across and down.
    sprawl: Vec2,
    digitizer: Option<Digitizer>,
    /// Seeds a form of its own for each character, to which the hand keeps.
    identity: Option<u64>,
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
        let motor = random
            .chance(0.3 + 0.6 * haste)
            .then(|| Motor::new(haste, random));
        let is_quick = motor.is_some();
        Self {
            haste,
            copybook: false,
            identity: None,
            motor,
            sprawl: vec2(
                sometimes(random, 0.5, -0.15, 0.6),
                sometimes(random, 0.35, -0.1, 0.35),
            ),
            looseness: random.between(0.5, 1.2) + haste * random.between(0.0, 0.7),
            joining: if joins {
                (haste * random.between(0.5, 1.3)).min(0.95)
            } else {
                0.0
            },
            reach: random.between(0.3, 0.6 + 0.4 * haste),
            rounding: (random.between(0.0, 1.0).powf(1.3) * (2.0 + 18.0 * haste * haste)) as usize,
            angularity: sometimes(random, 0.35, 0.02, 0.07),
            abbreviating: sometimes(random, haste + 0.15, 0.15, 0.8),
            slant: random.normal(0.11) + 0.02,
            rise: random.normal(0.075) + 0.025,
            aspect: random.factor(0.25),
            tremor: sometimes(random, 0.25, 0.0, 0.008),
            flicking: sometimes(random, 0.25, 0.1, 0.6),
            fluency: random
                .chance(if is_quick { 0.7 } else { 0.2 + 0.5 * haste })
                .then(|| Fluency::new(random)),
            digitizer: random
                .chance(if is_quick { 0.12 } else { 0.33 })
                .then(|| Digitizer::new(random)),
        }
    }

    /// A steady hand, for ink that people look at.
    pub fn neat() -> Self {
        let (joining, angularity, abbreviating, tremor, flicking) = Default::default();
        Self {
            haste: 0.0,
            copybook: true,
            identity: None,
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
            motor: None,
            sprawl: Vec2::default(),
            digitizer: None,
        }
    }

    /// One person, who writes a character much the same way each time.
    pub fn personal(self, identity: u64) -> Self {
        Self {
            identity: Some(identity),
            ..self
        }
    }

    pub fn looser(self, factor: f32) -> Self {
        Self {
            looseness: self.looseness * factor,
            ..self
        }
    }

    /// The same hand with a real pen, which no digitizer records.
    pub fn on_paper(self) -> Self {
        Self {
            digitizer: None,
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
        if let Some(identity) = self.identity {
            let own = &mut Random::new(identity << 32 | u64::from(character));
            let mut glyph = self.template(character, library, in_line, own).into_owned();
            (glyph.strokes, glyph.parts) = (self.trace(&glyph, character, own), Vec::new());
            let again = Self {
                looseness: 1.0,
                copybook: false,
                fluency: Some(Fluency::new(random)),
                ..Self::neat()
            };
            return again.trace(&glyph, character, random);
        }
        self.trace(
            &self.template(character, library, in_line, random),
            character,
            random,
        )
    }

    pub fn template<'a>(
        &self,
        character: char,
        library: &'a Library,
        in_line: bool,
        random: &mut Random,
    ) -> Cow<'a, Glyph> {
        let is_fluent = in_line || self.joining > 0.3 || self.fluency.is_some();
        let pen_weight: f32 = match self.motor {
            Some(_) => 12.0,
            None if is_fluent => 4.0,
            None => 1.0,
        };
        if self.copybook {
            Cow::Borrowed(library.standard(character))
        } else if let Some(plain) = voicing::plain(character).filter(|_| random.chance(0.7)) {
            let plain = library.pick(plain, pen_weight.max(4.0), random);
            Cow::Owned(voicing::marked(plain, character, random))
        } else {
            Cow::Borrowed(library.pick(character, pen_weight, random))
        }
    }

    pub fn trace(&self, glyph: &Glyph, character: char, random: &mut Random) -> Vec<Stroke> {
        let motor = self.motor.as_ref().filter(|_| glyph.penned);
        let size = Bounds::of(glyph.strokes.iter().flatten())
            .extent()
            .clamp(0.02, 0.8)
            / 0.8;
        let (mut strokes, gestures) = self.compose(glyph, is_kanji(character), random);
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
            if motor.is_none() {
                fluency.trail(&mut strokes, size, character.is_ascii(), random);
            }
        }
        if !self.copybook {
            slip(&mut strokes, random);
        }
        let mut strokes = match motor {
            Some(motor) => {
                motor.write(&strokes, &gestures, (size, care(character, random)), random)
            }
            None => self.hurry(strokes, glyph, character, size, random),
        };
        if self.tremor > 0.0 {
            let points = strokes.iter_mut().flatten();
            points.for_each(|p| *p = *p + random.offset(self.tremor * size));
        }
        self.warp(&mut strokes, size, random);
        if let Some(digitizer) = &self.digitizer {
            digitizer.record(&mut strokes, character, random);
        }
        strokes
    }

    /// Joins strokes with straight lines, and rounds their corners.
    fn hurry(
        &self,
        strokes: Vec<Stroke>,
        glyph: &Glyph,
        character: char,
        size: f32,
        random: &mut Random,
    ) -> Vec<Stroke> {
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
        }
        strokes
    }

    /// Moves whole components, and swaps some for their quick forms. Also gives the strokes of
    /// those that are only a gesture.
    fn compose(
        &self,
        glyph: &Glyph,
        kanji: bool,
        random: &mut Random,
    ) -> (Vec<Stroke>, Vec<Range<usize>>) {
        let mut strokes = glyph.strokes.clone();
        if !self.copybook {
            self.spread(&mut strokes, glyph, random);
        }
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
        let (mut untouched, mut gestures) = (strokes.len(), Vec::<Range<usize>>::new());
        let gesturing = self.motor.as_ref().map_or(0.0, |motor| motor.gesturing);
        for (name, first, end) in glyph.parts.iter().rev() {
            if *end <= untouched && random.chance(self.abbreviating) {
                let bounds = Bounds::of(strokes[*first..*end].iter().flatten());
                if let Some(form) = quick_form(name, bounds, random) {
                    for run in &mut gestures {
                        let moved = |at: usize| at + form.len() - (end - first);
                        *run = moved(run.start)..moved(run.end);
                    }
                    strokes.splice(*first..*end, form);
                    untouched = *first;
                }
            }
            if *end <= untouched && (3..=8).contains(&(end - first)) && random.chance(gesturing) {
                gestures.push(*first..*end);
                untouched = *first;
            }
        }
        (strokes, gestures)
    }

    /// Sets the largest parts apart, or into each other. In a kana each stroke is such a part.
    fn spread(&self, strokes: &mut [Stroke], glyph: &Glyph, random: &mut Random) {
        let centre = Bounds::of(strokes.iter().flatten()).centre();
        let mut runs: Vec<Range<usize>> = Vec::new();
        for &(_, first, end) in glyph.parts.iter().rev() {
            if runs.last().is_none_or(|last| end <= last.start) {
                runs.push(first..end);
            }
        }
        let boxes = Vec::from_iter(strokes.iter().map(Bounds::of));
        if runs.is_empty() && strokes.len() <= 5 && glyph.penned {
            let is_loose =
                |&at: &usize| boxes.iter().filter(|it| it.gap(boxes[at]) == 0.0).count() == 1;
            runs.extend((0..strokes.len()).filter(is_loose).map(|at| at..at + 1));
        }
        let amount = random.between(0.0, 1.3);
        for run in runs {
            let away = Bounds::around(boxes[run.clone()].iter().copied()).centre() - centre;
            let shift = vec2(away.x * self.sprawl.x, away.y * self.sprawl.y) * amount
                + random.offset(0.03 * self.haste * self.looseness.min(1.5));
            strokes[run]
                .iter_mut()
                .flatten()
                .for_each(|point| *point = *point + shift);
        }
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

/// How much time a hand gives a character's strokes, against those of a kanji.
fn care(character: char, random: &mut Random) -> f32 {
    match character {
        // Hiragana come from cursive forms, and fall back into them first.
        'ぁ'..='ん' => random.between(0.45, 1.1),
        // A corner is all that tells 5 from S, and a join can make another letter.
        _ if character.is_ascii() => 1.9,
        _ if is_kanji(character) => 1.0,
        _ => 1.35,
    }
}

/// Now and then two strokes change places, one is retraced, or a crowded character loses a short one.
fn slip(strokes: &mut Vec<Stroke>, random: &mut Random) {
    let at = random.below(strokes.len());
    for next in 1..strokes.len() {
        // Which of two crossing strokes comes first is what writers most disagree on.
        let crosses = Bounds::of(&strokes[next - 1]).gap(Bounds::of(&strokes[next])) == 0.0;
        if random.chance(if crosses { 0.06 } else { 0.015 }) {
            strokes.swap(next, next - 1);
        }
    }
    if random.chance(0.05) {
        let moved = strokes.remove(at);
        strokes.insert(random.below(strokes.len() + 1), moved);
    }
    if strokes.len() > 9 && path_length(&strokes[at]) < 0.3 && random.chance(0.12) {
        strokes.remove(at);
    } else if random.chance(0.025) {
        let shift = random.offset(0.012);
        strokes.insert(at, strokes[at].iter().map(|&p| p + shift).collect());
    }
}
