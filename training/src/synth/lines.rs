//! Whole names as a synthetic writer sets them down, with the truth about every point.

use super::hand::Hand;
use super::library::Library;
use super::random::Random;
use super::Stroke;
use karute_ink::internals::evidence::fit::turns_in_columns;
use karute_ink::internals::geometry::{path_length, resample, smooth, vec2, Bounds, Vec2};
use karute_ink::internals::script::Script;
use karute_ink::internals::segment::Trace;
use karute_ink::{Ink, Point};
use std::f32::consts::FRAC_PI_2;

const PARTICLES: &str = "のとにてでをはがつっるしこ";

/// How often each trouble occurs in a line.
#[derive(Clone, Copy, Default)]
pub struct Troubles {
    pub vertical: f32,
    pub wrapped: f32,
    pub squeezed: f32,
    pub sloping: f32,
    pub late: f32,
    pub linked: f32,
    pub tapped: f32,
}

impl Troubles {
    pub const MIXED: Self = Self {
        vertical: 0.12,
        wrapped: 0.08,
        squeezed: 0.08,
        sloping: 0.15,
        late: 0.15,
        linked: 0.1,
        tapped: 0.1,
    };
}

/// A stroke, and for each point the index of its character. A stray tap has none.
pub struct Marked {
    pub points: Stroke,
    pub owners: Vec<Option<usize>>,
}

impl Marked {
    pub fn of(owner: Option<usize>, points: Stroke) -> Self {
        Self {
            owners: vec![owner; points.len()],
            points,
        }
    }

    /// Goes on to a point, within the same character.
    pub fn push(&mut self, point: Vec2) {
        self.points.push(point);
        self.owners.push(self.owners[self.owners.len() - 1]);
    }
}

pub struct Sample {
    pub ink: Ink,
    owners: Vec<Vec<Option<usize>>>,
}

impl Sample {
    pub fn of(strokes: Vec<Marked>) -> Self {
        let (points, owners): (Vec<_>, _) =
            strokes.into_iter().map(|s| (s.points, s.owners)).unzip();
        Self {
            ink: to_ink(&points),
            owners,
        }
    }

    pub fn owner_at(&self, stroke: usize, point: usize) -> Option<usize> {
        self.owners[stroke][point]
    }

    /// How many strokes each character has, in a line without troubles.
    pub fn stroke_counts(&self) -> Vec<usize> {
        self.owners
            .chunk_by(|a, b| a[0] == b[0])
            .map(<[_]>::len)
            .collect()
    }

    pub fn owner(&self, piece: &Trace) -> Option<usize> {
        self.owners[piece.stroke][(piece.range.start + piece.range.end) / 2]
    }
}

pub fn write(
    text: &str,
    hand: &Hand,
    troubles: Troubles,
    library: &Library,
    random: &mut Random,
) -> Sample {
    Sample::of(marked(text, hand, troubles, library, random))
}

/// The strokes of a line, in ems, around y = 0.
pub fn marked(
    text: &str,
    hand: &Hand,
    troubles: Troubles,
    library: &Library,
    random: &mut Random,
) -> Vec<Marked> {
    let vertical = random.chance(troubles.vertical);
    let characters = set(text, hand, vertical, troubles, library, random);
    let boxes: Vec<Bounds> = characters
        .iter()
        .map(|c| Bounds::of(c.iter().flatten()))
        .collect();
    let mut strokes: Vec<Marked> = (characters.into_iter().enumerate())
        .flat_map(|(index, strokes)| {
            strokes
                .into_iter()
                .map(move |points| Marked::of(Some(index), points))
        })
        .collect();
    if random.chance(troubles.late) {
        (0..1 + random.below(2)).for_each(|_| postpone(&mut strokes, random));
    }
    if random.chance(troubles.linked) {
        strokes = link(strokes, random);
    }
    if random.chance(troubles.tapped) {
        for _ in 0..1 + random.below(2) {
            let at = random.pick(&boxes).centre() + random.offset(0.55);
            let owner = boxes
                .iter()
                .position(|bounds| bounds.gap(Bounds::of([&at])) == 0.0);
            strokes.insert(
                random.below(strokes.len() + 1),
                Marked::of(owner, vec![at, at + random.offset(0.008)]),
            );
        }
    }
    if vertical {
        let points = strokes.iter_mut().flat_map(|it| &mut it.points);
        points.for_each(|p| *p = vec2(-p.y, p.x));
    }
    strokes
}

pub fn to_ink(strokes: &[Stroke]) -> Ink {
    let point = |p: &Vec2| Point {
        x: f64::from(p.x),
        y: f64::from(p.y),
    };
    let strokes = strokes
        .iter()
        .map(|stroke| stroke.iter().map(point).collect());
    Ink::new(strokes.collect()).expect("a line is within the limits")
}

/// Each character's strokes, along x. A column is turned into place afterwards.
fn set(
    text: &str,
    hand: &Hand,
    vertical: bool,
    troubles: Troubles,
    library: &Library,
    random: &mut Random,
) -> Vec<Vec<Stroke>> {
    // Each character, with whether a space stands before it.
    let words = text.split(' ').enumerate();
    let characters = Vec::from_iter(words.flat_map(|(word, it)| {
        it.char_indices()
            .map(move |(at, it)| (it, word > 0 && at == 0))
    }));
    let count = characters.len();
    let space = random.between(0.02, 0.4) - hand.haste * random.between(0.0, 0.22)
        + random.between(0.0, 1.0).powi(12);
    let pitch = if random.chance(0.2) {
        random.between(0.6, 1.0)
    } else {
        0.0
    };
    let (kana, letters) = (random.between(0.45, 1.15), random.between(0.7, 1.35));
    let (small, unevenness) = (
        random.between(0.58, 0.95),
        random.between(0.03, 0.1) + 0.08 * hand.haste,
    );
    let slope = if random.chance(troubles.sloping) {
        random.between(-0.35, 0.3)
    } else {
        random.normal(0.03)
    };
    let (space, kana, letters, small, unevenness, slope) = if hand.copybook {
        (0.2, 0.92, 1.0, 0.75, 0.03, 0.0)
    } else {
        (space, kana, letters, small, unevenness, slope)
    };
    // A quick hand makes least of the kana that it writes most, sets small characters low or
    // high, spaces unevenly, and tucks a point in under its digit.
    let quickness = if hand.copybook {
        0.0
    } else {
        hand.haste * random.between(0.0, 1.3)
    };
    let sinking = if hand.copybook {
        0.0
    } else {
        random.between(-0.15, 0.45)
    };
    let is_tucked = !hand.copybook && random.chance(0.4);
    let lean = if random.chance(0.6) {
        slope
    } else {
        0.3 * slope
    };
    let wrap_at = if count > 3 && random.chance(troubles.wrapped) {
        count / 2 + random.below(count - count / 2)
    } else {
        count
    };
    let squeeze_from = if random.chance(troubles.squeezed) {
        count.saturating_sub(1 + random.below(3)).max(2)
    } else {
        count
    };
    let squeeze = vec2(random.between(0.5, 0.8), random.between(0.75, 1.0));
    let (mut edge, mut middle) = (0.0, 0.0);
    let place = |(index, (character, is_spaced)): (usize, (char, bool))| {
        if is_spaced {
            edge += random.between(0.3, 1.2);
        }
        if index == wrap_at {
            edge = if random.chance(0.75) {
                random.normal(0.3)
            } else {
                edge * random.between(0.0, 0.55)
            };
            middle += random.between(1.05, 1.7);
        }
        let mut strokes = hand.write(character, library, true, random);
        let script = Script::of(character);
        let size = random.factor(unevenness)
            * match script {
                Script::Kanji | Script::Sign => 1.0,
                Script::Hiragana if quickness > 0.0 && PARTICLES.contains(character) => {
                    kana * (1.0 - random.between(0.0, 0.4 * quickness))
                }
                Script::Hiragana | Script::Katakana | Script::LongVowel => kana,
                Script::SmallHiragana | Script::SmallKatakana => kana * small,
                _ => letters,
            };
        let scale = if index >= squeeze_from {
            squeeze * size
        } else {
            vec2(size, size)
        };
        let centre = Bounds::of(strokes.iter().flatten()).centre();
        let is_small = matches!(script, Script::SmallHiragana | Script::SmallKatakana);
        let drop = centre.y - 0.5
            + sinking * (1.0 - size).max(0.0)
            + if is_small {
                random.between(-0.08, 0.12)
            } else {
                0.0
            };
        let turned = vertical && !turns_in_columns(character);
        for point in strokes.iter_mut().flatten() {
            let from = (*point - centre).rotated(if turned { -FRAC_PI_2 } else { 0.0 });
            *point = vec2(from.x * scale.x, from.y * scale.y);
        }
        let width = Bounds::of(strokes.iter().flatten()).width();
        let room = match character {
            '.' | ',' if is_tucked => width - 0.6 * space.max(0.0),
            _ => (width + if width < 0.25 { 0.15 } else { 0.0 }).max(pitch * scale.x),
        };
        middle += random.normal(0.02);
        let across =
            middle + drop * if turned { -0.6 } else { 1.0 } + random.normal(0.45 * unevenness);
        let at = vec2(edge + room / 2.0, across).rotated(slope);
        strokes
            .iter_mut()
            .flatten()
            .for_each(|point| *point = point.rotated(lean) + at);
        edge += room
            + (space + random.normal(0.06 + 0.07 * quickness)).max(-0.18 * room.min(1.0))
                * if index + 1 >= squeeze_from { 0.3 } else { 1.0 };
        strokes
    };
    characters.into_iter().enumerate().map(place).collect()
}

/// Moves one stroke, more often a short one, to a later time.
fn postpone(strokes: &mut Vec<Marked>, random: &mut Random) {
    let (a, b) = (random.below(strokes.len()), random.below(strokes.len()));
    let from = if path_length(&strokes[a].points) < path_length(&strokes[b].points) {
        a
    } else {
        b
    };
    let stroke = strokes.remove(from);
    let between_characters = |&at: &usize| {
        at == strokes.len() || (at > 0 && strokes[at - 1].owners[0] != strokes[at].owners[0])
    };
    let places: Vec<usize> = (from..=strokes.len()).filter(between_characters).collect();
    let to = if random.chance(0.7) {
        strokes.len()
    } else {
        *random.pick(&places)
    };
    strokes.insert(to, stroke);
}

/// Leaves the pen down between some neighbouring characters.
fn link(strokes: Vec<Marked>, random: &mut Random) -> Vec<Marked> {
    let (share, rounding) = (random.between(0.2, 0.7), random.below(4));
    let mut linked: Vec<Marked> = Vec::new();
    for next in strokes {
        if let Some(last) = linked.last_mut() {
            let (end, owner) = (
                last.points[last.points.len() - 1],
                last.owners[last.owners.len() - 1],
            );
            let follows = owner.map(|owner| owner + 1) == next.owners[0];
            if follows && (next.points[0] - end).length() < 1.6 && random.chance(share) {
                let run = resample(&[end, next.points[0]], 0.035, 99);
                last.owners.extend((0..run.len()).map(|i| {
                    if 2 * i < run.len() {
                        owner
                    } else {
                        next.owners[0]
                    }
                }));
                last.owners.extend(next.owners);
                last.points.extend(run.into_iter().chain(next.points));
                (0..rounding).for_each(|_| smooth(&mut last.points));
                continue;
            }
        }
        linked.push(next);
    }
    linked
}
