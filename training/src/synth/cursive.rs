//! Running Latin writing. A [`Hand`] writes each letter as it does any character, and this adds
//! what only words of letters have: a baseline, ligatures, spaces and a common slant.
//!
//! Lengths are in heights of a small letter.

use super::hand::Hand;
use super::letters::{Font, Letter, Letters};
use super::library::Glyph;
use super::random::Random;
use super::spline::span;
use super::Stroke;
use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use std::f32::consts::TAU;
use std::ops::Range;

/// In a text, a lift of the pen that leaves a gap within a word.
pub const LIFT: char = '~';

/// A small letter's height in ems, the unit in which a hand works.
pub const SMALL_LETTER: f32 = 0.5;
/// Letters are spaced and joined by their ink between these heights, and not by their tails.
const BAND: Range<f32> = -1.2..0.3;
/// Words stand at least this far apart, or nobody could tell them from one.
const NARROWEST_SPACE: f32 = 0.6;
/// Hurried words dwindle toward their ends, but to no less than this.
const SMALLEST_SIZE: f32 = 0.7;
/// A small capital against a full one.
const SMALL_CAPITAL: f32 = 0.62;

pub struct Cursive<'a> {
    hand: Hand,
    letters: &'a Letters,
    font: &'a Font,
    /// The chances that a letter is a pen form, is from another font, and is joined to the last.
    pen_forms: f32,
    borrowing: f32,
    joining: f32,
    spacing: f32,
    pub word_spacing: f32,
    /// The deviation of the log of a gap between words.
    pub unevenness: f32,
    /// How long the tails above and below the small letters are, against the template's.
    ascent: f32,
    descent: f32,
    /// The chance that a word ends in a trailing stroke.
    trailing: f32,
    /// The size of a capital that begins a word, and of one within it.
    capitals: [f32; 2],
    pen: Option<PenHabits>,
}

/// What shows only in a pen's own strokes, or in rows of digits.
struct PenHabits {
    /// The chances that a small letter is begun from the baseline, and that a digit is joined to the last.
    leading: f32,
    joining_digits: f32,
    /// The deviations of the log of a digit's size, and of its place across the line.
    digit_sizes: f32,
    digit_places: f32,
    /// The size of a zero, and of a slash.
    zero: f32,
    slash: f32,
}

/// A stroke of a word.
pub struct Part {
    pub points: Stroke,
    /// Which of the text's characters it belongs to, not counting spaces.
    pub owner: usize,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Body,
    /// A dot or a bar, which may wait.
    Mark,
    /// A stroke of a sign, or a digit's bar, which joins nothing and does not wait.
    Sign,
    /// From the last letter into this one.
    Ligature,
    /// Into a letter from nowhere, and out of it.
    Lead,
    Trail,
}

/// Where a stroke ends, and a point that lies back along it.
#[derive(Clone, Copy)]
struct End {
    tip: Vec2,
    inward: Vec2,
}

/// The line so far.
#[derive(Default)]
struct Line {
    word: Vec<Part>,
    /// How many characters have been written.
    written: usize,
    ends_in_digit: bool,
    /// Where the pen left the last letter, if a ligature may start there.
    exit: Option<End>,
    x: f32,
}

impl<'a> Cursive<'a> {
    pub fn new(letters: &'a Letters, random: &mut Random) -> Self {
        let mixing = f32::from(!letters.pen_forms.is_empty());
        Self {
            hand: Hand::new(random.between(0.0, 1.0), random).on_paper(),
            letters,
            font: random.pick(&letters.fonts),
            pen_forms: mixing * random.pick(&[0.0, 0.0, 0.0, 0.4, 0.8, 1.0, 1.0]),
            borrowing: mixing * random.pick(&[0.0, 0.3, 1.0]),
            joining: *random.pick(&[0.0, 0.2, 0.5, 0.8, 1.0]),
            spacing: random.between(-0.14, 0.33) + if random.chance(0.15) { 0.25 } else { 0.0 },
            word_spacing: random.between(0.9, 2.0),
            unevenness: 0.2,
            ascent: random.factor(0.25),
            descent: random.factor(0.25),
            trailing: *random.pick(&[0.0, 0.0, 0.2, 0.7]),
            capitals: [
                random.between(0.85, 1.25),
                *random.pick(&[1.0, 0.85, SMALL_CAPITAL]),
            ],
            pen: None,
        }
    }

    /// A writer on a tablet, whose templates must all be a pen's.
    pub fn with_pen(letters: &'a Letters, random: &mut Random) -> Self {
        let plain = Self::new(letters, random);
        let joining = *random.pick(&[0.0, 0.0, 0.2, 0.5, 0.8, 0.95, 1.0]);
        let widely = if joining < 0.3 { 1.3 } else { 0.6 };
        Self {
            hand: plain.hand.looser(random.between(0.5, 1.0)),
            pen_forms: *random.pick(&[0.0, 0.3, 0.6, 1.0, 1.0]),
            joining,
            ascent: plain.ascent * random.between(0.6, 1.9).max(1.0),
            descent: plain.descent * random.between(0.6, 1.7).max(1.0),
            spacing: random.between(-0.2, 0.3) + widely * random.between(0.0, 1.0).powi(3),
            pen: Some(PenHabits {
                leading: joining * random.between(-0.3, 1.0),
                joining_digits: random.between(-3.0, 0.6),
                digit_sizes: random.between(0.02, 0.16),
                digit_places: random.between(0.03, 0.2),
                zero: random.between(0.5, 1.7).min(1.0),
                slash: random.between(0.85, 1.4),
            }),
            ..plain
        }
    }

    /// The same writer, who strays only by this share of her habit.
    pub fn strained(mut self, share: f32) -> Self {
        self.hand = self.hand.looser(share);
        self.unevenness *= share;
        if let Some(pen) = &mut self.pen {
            pen.digit_sizes *= share;
            pen.digit_places *= share;
        }
        self
    }

    /// The same writer with a steady hand, who joins every small letter.
    pub fn steady(self) -> Self {
        Self {
            hand: Hand::neat(),
            joining: 1.0,
            spacing: 0.15,
            ..self
        }
    }

    /// The strokes of each word. A character that has no template is a space.
    pub fn write(&self, text: &str, random: &mut Random) -> Vec<Vec<Stroke>> {
        let strokes = |word: Vec<Part>| word.into_iter().map(|it| it.points).collect();
        self.parts(text, random).into_iter().map(strokes).collect()
    }

    /// The same, with what each stroke is.
    pub fn parts(&self, text: &str, random: &mut Random) -> Vec<Vec<Part>> {
        let (mut words, mut line) = (Vec::new(), Line::default());
        let unsteadiness = 0.3 + self.hand.haste;
        let (dwindle, mut size) = (1.0 - random.between(0.0, 0.05) * unsteadiness, 1.0);
        for character in text.chars() {
            if character == ' ' {
                self.trail(&mut line, 0.8, random);
            }
            if !character.is_ascii_alphanumeric() {
                line.exit = None;
            }
            if let Some(letter) = self.template(character, random) {
                let mut size = size * random.factor(0.12 * unsteadiness);
                if character.is_ascii_uppercase() {
                    size *= self.capitals[usize::from(!line.word.is_empty())];
                }
                if let Some(pen) = &self.pen {
                    size *= match character {
                        '0' => pen.zero * random.factor(pen.digit_sizes),
                        '1'..='9' => random.factor(pen.digit_sizes),
                        '/' => pen.slash,
                        _ => 1.0,
                    };
                }
                self.add(&mut line, letter, character, size, random);
                (line.written, line.ends_in_digit) = (line.written + 1, character.is_ascii_digit());
            } else if character == LIFT {
                line.x += random.between(0.05, 0.4);
            } else {
                let space = (self.word_spacing + self.spacing) * random.factor(self.unevenness);
                line.x += space.max(NARROWEST_SPACE);
                words.push(std::mem::take(&mut line.word));
                size = 1.0;
            }
            line.x += self.spacing + random.normal(0.09 * unsteadiness);
            size = f32::max(size * dwindle, SMALLEST_SIZE);
        }
        self.trail(&mut line, 2.6, random);
        words.push(line.word);
        lean(&mut words, line.x, unsteadiness, random);
        words
    }

    /// The pen runs on past the last letter, by at most `longest`.
    fn trail(&self, line: &mut Line, longest: f32, random: &mut Random) {
        let exit = line
            .exit
            .filter(|_| self.pen.is_none() || !line.ends_in_digit);
        if let Some(exit) = exit.filter(|_| random.chance(self.trailing)) {
            let along = vec2(random.between(0.3, longest), 0.0).rotated(random.normal(0.25));
            let tip = exit.tip + along;
            let inward = tip + along.rotated(random.normal(0.5));
            line.word.push(Part {
                points: ligature(exit, End { tip, inward }, random),
                owner: line.written - 1,
                role: Role::Trail,
            });
            line.x = line.x.max(tip.x);
        }
    }

    fn template(&self, character: char, random: &mut Random) -> Option<&'a Letter> {
        let font = match random.chance(self.borrowing) {
            true => random.pick(&self.letters.fonts),
            false => self.font,
        };
        let printed = font.get(&character);
        match self.letters.pen_forms.get(&character) {
            Some(forms) if printed.is_none() || random.chance(self.pen_forms) => {
                Some(random.pick(forms))
            }
            _ => printed,
        }
    }

    fn add(
        &self,
        line: &mut Line,
        letter: &Letter,
        character: char,
        size: f32,
        random: &mut Random,
    ) {
        let [ascent, descent] = [self.ascent, self.descent].map(|it| it * random.factor(0.15));
        let stretched = |p: &Vec2| {
            let tails = (p.y + 1.0).min(0.0) * ascent + p.y.max(0.0) * descent;
            vec2(p.x, p.y.clamp(-1.0, 0.0) + tails) * size
        };
        let in_this_hand = |template: &[Stroke], random: &mut Random| {
            let in_ems = |it: &Stroke| it.iter().map(|p| stretched(p) * SMALL_LETTER).collect();
            let glyph = Glyph::new(template.iter().map(in_ems).collect(), letter.penned);
            let mut strokes = self.hand.trace(&glyph, character, random);
            (strokes.iter_mut().flatten()).for_each(|p| *p = *p / SMALL_LETTER);
            strokes
        };
        let mut strokes = match letter.strokes.is_empty() {
            true => Vec::new(),
            false => in_this_hand(&letter.strokes, random),
        };
        let body = strokes.len();
        let is_dot_forgotten = "ij".contains(character) && random.chance(0.15);
        if !letter.marks.is_empty() && !is_dot_forgotten {
            strokes.extend(in_this_hand(&letter.marks, random));
        }

        // The letter keeps its template's room on each side, however wide the hand has made it.
        let (planned, written) = (breadth(&letter.strokes), breadth(&strokes[..body]));
        let mut lift = random.normal(0.03 + 0.08 * self.hand.haste);
        if let Some(pen) = self.pen.as_ref().filter(|_| matches!(character, '/'..='9')) {
            // A digit of another size keeps to the middle or the top as often as to the baseline.
            lift += random.normal(pen.digit_places) + (size - 1.0) * random.between(0.0, 1.6);
        }
        let shift = vec2(line.x + planned.start * size - written.start, lift);
        strokes.iter_mut().flatten().for_each(|p| *p = *p + shift);
        line.x = shift.x + written.end + (letter.advance - planned.end) * size;

        let ends = ends(&strokes[..body], letter.penned);
        let joining = self.joining * if letter.penned { 1.0 } else { 0.6 };
        let owner = line.written;
        let mut add = |points, role| {
            line.word.push(Part {
                points,
                owner,
                role,
            })
        };
        if let Some([entry, _]) = ends {
            let joining = match (&self.pen, character) {
                (_, 'a'..='z') => Some(joining),
                (Some(pen), '0') => Some(pen.joining_digits),
                (Some(pen), '1'..='9') => Some(0.3 * pen.joining_digits),
                _ => None,
            };
            if let Some(exit) = line
                .exit
                .filter(|_| joining.is_some_and(|it| random.chance(it)))
            {
                add(self.way_in(exit, entry, random), Role::Ligature);
            } else if (self.pen.as_ref())
                .is_some_and(|it| character.is_ascii_lowercase() && random.chance(it.leading))
            {
                let tip = vec2(
                    shift.x + written.start - random.between(0.1, 0.8),
                    random.between(-0.5, 0.15),
                );
                let inward = tip + vec2(-1.0, random.between(0.0, 1.0));
                add(self.way_in(End { tip, inward }, entry, random), Role::Lead);
            }
        }
        for (at, stroke) in strokes.into_iter().enumerate() {
            let role = match at < body {
                true => Role::Body,
                false if character.is_ascii_lowercase() => Role::Mark,
                false => Role::Sign,
            };
            add(stroke, role);
        }
        let is_last_stroke = self.pen.is_none() || letter.marks.is_empty();
        let leads_on = character.is_ascii_lowercase()
            || (character.is_ascii_uppercase() && random.chance(0.4) && is_last_stroke)
            || (character.is_ascii_digit() && self.pen.is_some() && is_last_stroke);
        line.exit = ends.filter(|_| leads_on).map(|[_, exit]| exit);
    }

    /// A pen often comes up along a letter's first stroke, and goes back over its own ink.
    fn way_in(&self, exit: End, entry: End, random: &mut Random) -> Stroke {
        let retraces =
            self.pen.is_some() && entry.inward.y > entry.tip.y - 0.1 && random.chance(0.5);
        if !retraces {
            return ligature(exit, entry, random);
        }
        let length = (entry.tip - exit.tip).length();
        let toward = |from: Vec2, to: Vec2| (to - from) * (length / (to - from).length().max(1e-6));
        let before = exit.tip + toward(exit.tip, exit.inward);
        let after = exit.tip + toward(entry.inward, entry.tip) * random.between(1.0, 2.0);
        let curve = span([before, exit.tip, entry.tip, after]);
        [exit.tip].into_iter().chain(curve).collect()
    }
}

/// From left to right within the band or, for ink that stays outside it, of the whole.
fn breadth(strokes: &[Stroke]) -> Range<f32> {
    let points = || strokes.iter().flatten();
    let boxes = [
        Bounds::of(points().filter(|p| BAND.contains(&p.y))),
        Bounds::of(points()),
    ];
    let inked = boxes.into_iter().find(|&it| it != Bounds::EMPTY);
    inked.map_or(0.0..0.0, |it| it.min.x..it.max.x)
}

/// Where the pen enters a letter, and where it leaves.
fn ends(strokes: &[Stroke], penned: bool) -> Option<[End; 2]> {
    let both = |stroke: &Stroke| {
        let (last, step) = (stroke.len() - 1, (stroke.len() - 1).min(3));
        [(0, step), (last, last - step)].map(|(tip, inward)| End {
            tip: stroke[tip],
            inward: stroke[inward],
        })
    };
    if penned {
        return Some([both(strokes.first()?)[0], both(strokes.last()?)[1]]);
    }
    // A skeleton has no writing order, so it is entered at its upper left and left at its lower right.
    let ends = || {
        strokes
            .iter()
            .flat_map(both)
            .filter(|end| BAND.contains(&end.tip.y))
    };
    let onward = vec2(1.0, 0.3);
    let by_place = |a: &End, b: &End| a.tip.dot(onward).total_cmp(&b.tip.dot(onward));
    Some([ends().min_by(by_place)?, ends().max_by(by_place)?])
}

/// It leaves as the pen was going, and either swings into the next letter or turns sharply there.
fn ligature(exit: End, entry: End, random: &mut Random) -> Stroke {
    let length = (entry.tip - exit.tip).length();
    let guide =
        |End { tip, inward }| tip + (inward - tip) * (length / (inward - tip).length().max(1e-6));
    let after = if random.chance(0.6) {
        entry.tip
    } else {
        guide(entry)
    };
    let curve = span([guide(exit), exit.tip, entry.tip, after]);
    [exit.tip].into_iter().chain(curve).collect()
}

/// Lets the baseline and the slant wander, then slants and slopes the whole line.
fn lean(words: &mut [Vec<Part>], width: f32, unsteadiness: f32, random: &mut Random) {
    let (frequency, phase) = (random.normal(0.9), random.between(0.0, TAU));
    let depth = random.normal(0.11 * unsteadiness);
    let slant = 0.1 + random.normal(0.22);
    let (pace, turn) = (random.normal(1.5), random.between(0.0, TAU));
    let sway = random.normal(0.13 * unsteadiness);
    // A long line that sloped as much as one word may would leave its row.
    let slope = random.normal((0.6 / width.max(1.0)).min(0.06));
    for point in words.iter_mut().flatten().flat_map(|it| &mut it.points) {
        let y = point.y + depth * (frequency * point.x + phase).sin();
        let slant = slant + sway * (pace * point.x + turn).sin();
        *point = vec2(point.x - slant * y, y).rotated(slope);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FONTS: &str = "a\ttraining\tl\t0.5\t0.2,-2 0.2,0\nb\theld-out\tl\t0.5\t0.2,-2 0.2,0";

    #[test]
    fn writes_every_pen_form_near_its_line_with_the_words_in_order() {
        let letters = Letters::parse(FONTS, "training").unwrap();
        let random = &mut Random::new(1);
        for &character in letters.pen_forms.keys().cycle().take(1_000) {
            let words = Cursive::new(&letters, random).write(&format!("m{character}m mmm"), random);
            let [first, second] = [0, 1].map(|at| Bounds::of(words[at].iter().flatten()));
            assert_eq!(words.len(), 2);
            assert!(first.centre().x < second.min.x, "{character}");
            assert!(first.height() < 8.0, "{character}: {first:?}");
        }
    }

    #[test]
    fn a_joining_writer_adds_a_ligature_unless_the_pen_is_lifted() {
        let letters = Letters::parse(FONTS, "training").unwrap();
        let strokes = |text: &str| {
            let random = &mut Random::new(2);
            let writer = Cursive {
                hand: Hand::neat(),
                joining: 1.0,
                trailing: 0.0,
                ..Cursive::new(&letters, random)
            };
            writer.write(text, random)[0].len()
        };
        assert_eq!(["cc", "c~c"].map(strokes), [3, 2]);
    }

    #[test]
    fn held_out_writers_have_nothing_that_training_used() {
        let letters = Letters::parse(FONTS, "held-out").unwrap();
        assert_eq!((letters.fonts.len(), letters.pen_forms.len()), (1, 0));
    }
}
