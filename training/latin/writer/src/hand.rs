//! One synthetic writer: which letter shapes they use, how they join them, and how carelessly.

use crate::letters::{Font, Glyph, Letters, PenStroke, Point};
use crate::random::Random;

pub type Stroke = Vec<Point>;

/// In a text, a lift of the pen that leaves a gap within a word.
pub const LIFT: char = '~';

pub struct Hand<'a> {
    letters: &'a Letters,
    font: &'a Font,
    /// The chances that a letter is a pen form, is from another font, and is joined to the last.
    pen_forms: f32,
    borrowing: f32,
    joining: f32,
    /// Scales every deviation.
    haste: f32,
    spacing: f32,
    pub word_spacing: f32,
    /// The deviation of the log of a gap between words.
    pub unevenness: f32,
    ascent: f32,
    descent: f32,
}

/// The word so far.
#[derive(Default)]
struct Word {
    strokes: Vec<Stroke>,
    /// Splines, which a ligature continues.
    splines: Vec<Stroke>,
    /// The spline on which the pen left the last letter.
    exit: Option<usize>,
    x: f32,
}

impl<'a> Hand<'a> {
    pub fn new(letters: &'a Letters, random: &mut Random) -> Hand<'a> {
        let mixing = if letters.held_out { 0.0 } else { 1.0 };
        Hand {
            letters,
            font: random.pick(&letters.fonts),
            pen_forms: mixing * random.pick(&[0.0, 0.0, 0.0, 0.4, 0.8, 1.0, 1.0]),
            borrowing: mixing * random.pick(&[0.0, 0.3, 1.0]),
            joining: *random.pick(&[0.0, 0.2, 0.5, 0.8, 1.0]),
            haste: random.between(0.3, 1.35),
            spacing: random.between(-0.03, 0.33) + if random.chance(0.15) { 0.25 } else { 0.0 },
            word_spacing: random.between(0.9, 2.0),
            unevenness: 0.2,
            ascent: random.factor(0.25),
            descent: random.factor(0.25),
        }
    }

    /// The strokes of each word.
    pub fn write(&self, text: &str, random: &mut Random) -> Vec<Vec<Stroke>> {
        let (mut words, mut word) = (Vec::new(), Word::default());
        // Hurried words dwindle toward their ends.
        let dwindle = 1.0 - random.between(0.0, 0.05) * self.haste;
        let mut size = 1.0f32;
        for character in text.chars() {
            if !character.is_ascii_alphanumeric() {
                word.exit = None;
            }
            let font = if random.chance(self.borrowing) {
                random.pick(&self.letters.fonts)
            } else {
                self.font
            };
            let glyph = font
                .get(&character)
                .filter(|_| !random.chance(self.pen_forms));
            match (glyph, self.letters.pen_forms.get(&character)) {
                (Some(glyph), _) => self.add_glyph(&mut word, glyph, character, size, random),
                (None, Some(forms)) => {
                    let form = random.pick(forms);
                    self.add_pen_form(&mut word, form, character, size, random)
                }
                (None, None) if character == LIFT => word.x += random.between(0.05, 0.4),
                (None, None) => {
                    let x = word.x
                        + ((self.word_spacing + self.spacing) * random.factor(self.unevenness))
                            .max(0.6);
                    words.push(std::mem::replace(
                        &mut word,
                        Word {
                            x,
                            ..Word::default()
                        },
                    ));
                    size = 1.0;
                }
            }
            word.x += self.spacing + random.normal(0.09 * self.haste);
            size = (size * dwindle).max(0.7);
        }
        let rounding = (random.between(0.0, 4.0) * self.haste) as usize;
        let strokes = |Word {
                           mut strokes,
                           splines,
                           ..
                       }| {
            strokes.extend(splines.iter().map(|knots| rounded(spline(knots), rounding)));
            strokes
        };
        let mut words: Vec<_> = words.into_iter().chain([word]).map(strokes).collect();
        self.warp(&mut words, random);
        words
    }

    /// One letter's own size, lean, height and bend, and the factor on its width.
    fn shaping(&self, size: f32, random: &mut Random) -> (impl Fn(Point) -> Point, f32) {
        let size = size * random.factor(0.09 * self.haste);
        let wide = size * random.factor(0.16 * self.haste);
        let tall = size * random.factor(0.08 * self.haste);
        let (ascent, descent) = (
            self.ascent * random.factor(0.15),
            self.descent * random.factor(0.15),
        );
        let [lean, tilt, lift, bend] =
            [0.11, 0.1, 0.07, 0.05].map(|d| random.normal(d * self.haste));
        let shape = move |(x, y): Point| {
            let y = y.clamp(-1.0, 0.0) + (y + 1.0).min(0.0) * ascent + y.max(0.0) * descent;
            let across = x * wide + lean * (y + 0.5) + bend * (2.0 * y).cos();
            (across, y * tall + tilt * (x - 0.4) + lift)
        };
        (shape, wide)
    }

    fn joins(&self, character: char, random: &mut Random) -> bool {
        character.is_ascii_lowercase() && random.chance(self.joining)
    }

    fn add_glyph(
        &self,
        word: &mut Word,
        glyph: &Glyph,
        character: char,
        size: f32,
        random: &mut Random,
    ) {
        let (shape, wide) = self.shaping(size, random);
        let first = word.strokes.len();
        for stroke in &glyph.strokes {
            let [dx, dy] = [0.025; 2].map(|d| random.normal(d * self.haste));
            let placed = stroke
                .iter()
                .map(|&p| shape(p))
                .map(|(x, y)| (word.x + x + dx, y + dy));
            word.strokes.push(placed.collect());
        }
        // A skeleton has no writing order, so ligatures use its outermost ends near the small letters.
        let ends = (word.strokes[first..].iter())
            .flat_map(|stroke| [stroke[0], stroke[stroke.len() - 1]])
            .filter(|end| (-1.2..0.3).contains(&end.1));
        let entry = ends
            .clone()
            .min_by(|a, b| (a.0 + 0.3 * a.1).total_cmp(&(b.0 + 0.3 * b.1)));
        let exit = ends.max_by(|a, b| (a.0 + 0.3 * a.1).total_cmp(&(b.0 + 0.3 * b.1)));
        if let (Some(last), Some(entry)) = (word.exit, entry) {
            if self.joins(character, random) && random.chance(0.6) {
                let knots = &mut word.splines[last];
                let from = knots[knots.len() - 1];
                knots.extend([
                    (0.4 * from.0 + 0.6 * entry.0, 0.6 * from.1 + 0.4 * entry.1),
                    entry,
                ]);
            }
        }
        word.exit = exit
            .filter(|_| character.is_ascii_alphabetic())
            .map(|exit| {
                word.splines.push(vec![exit]);
                word.splines.len() - 1
            });
        word.x += glyph.advance * wide - 0.05;
    }

    fn add_pen_form(
        &self,
        word: &mut Word,
        form: &[PenStroke],
        character: char,
        size: f32,
        random: &mut Random,
    ) {
        let (shape, wide) = self.shaping(size, random);
        let mut joined = word.exit.take().filter(|_| self.joins(character, random));
        let mut right = 0.15f32;
        for stroke in form {
            let dot = stroke.mark && "ij".contains(character);
            if dot && random.chance(0.15) {
                continue;
            }
            let stray = if dot { 0.16 } else { 0.04 } * self.haste;
            let (dx, dy) = (word.x + 0.1 + random.normal(stray), random.normal(stray));
            let mut knots: Stroke = Vec::new();
            for (index, &knot) in stroke.knots.iter().enumerate() {
                let (x, y) = shape(knot);
                let [jx, jy] = [0.06, 0.075].map(|d| random.normal(d * self.haste));
                // A corner's second knot stays close, and now and then opens it into a small loop.
                knots.push(match knots.last() {
                    Some(last) if stroke.knots[index - 1] == knot => {
                        (last.0 + 0.6 * jx, last.1 + 0.3 * jy)
                    }
                    _ => (x + dx + jx, y + dy + jy),
                });
                // Tall letters and bars may overhang the next letter.
                let overhang = if knot.1 < -1.05 && character.is_ascii_lowercase() {
                    0.3
                } else {
                    0.0
                };
                right = right.max(knot.0 - overhang);
            }
            if stroke.mark {
                word.splines.push(knots);
            } else {
                let index = joined.unwrap_or_else(|| {
                    word.splines.push(Vec::new());
                    word.splines.len() - 1
                });
                if joined.is_some() && random.chance(0.6) {
                    knots.insert(0, knots[0]);
                }
                word.splines[index].extend(knots);
                word.exit = Some(index).filter(|_| character.is_ascii_alphabetic());
                joined = Some(index).filter(|_| random.chance(0.15 * self.joining));
            }
        }
        if character.is_ascii_uppercase() && random.chance(0.6) {
            word.exit = None;
        }
        word.x += right * wide + 0.17;
    }

    /// Waves through the whole line, then its width, slant and slope.
    fn warp(&self, words: &mut [Vec<Stroke>], random: &mut Random) {
        let waves =
            [(0.9, 0.11), (2.5, 0.045), (2.5, 0.045), (5.0, 0.022)].map(|(frequency, depth)| {
                let [fx, fy] = [frequency; 2].map(|f| random.normal(f));
                let [dx, dy] = [depth * self.haste; 2].map(|d| random.normal(d));
                (fx, fy, random.between(0.0, 7.0), dx, dy)
            });
        let width = words
            .iter()
            .flatten()
            .flatten()
            .map(|point| point.0)
            .fold(1.0, f32::max);
        let wide = 1.08 * random.factor(0.2);
        let slant = 0.12 + random.normal(0.25);
        let slope = random.normal((0.6 / width).min(0.06));
        for point in words.iter_mut().flatten().flatten() {
            let (mut x, mut y) = *point;
            for (fx, fy, phase, dx, dy) in waves {
                let wave = (fx * point.0 + fy * point.1 + phase).sin();
                (x, y) = (x + dx * wave, y + dy * wave);
            }
            let x = x * wide - slant * y;
            *point = (x - slope * y, y + slope * x);
        }
    }
}

/// A Catmull-Rom spline whose tangents are no longer than the span that they steer.
fn spline(knots: &[Point]) -> Stroke {
    let knot = |index: usize| knots[index.min(knots.len() - 1)];
    let mut points = vec![knots[0]];
    for index in 0..knots.len() - 1 {
        let (a, b) = (knot(index), knot(index + 1));
        let span = (b.0 - a.0).hypot(b.1 - a.1);
        let tangent = |from: Point, to: Point| {
            let (dx, dy) = (to.0 - from.0, to.1 - from.1);
            let scale = (1.2 * span / dx.hypot(dy).max(1e-6)).min(0.6);
            (dx * scale, dy * scale)
        };
        let (leaving, arriving) = (
            tangent(knot(index.saturating_sub(1)), b),
            tangent(a, knot(index + 2)),
        );
        for t in [0.25f32, 0.5, 0.75, 1.0] {
            let (blend, rest) = (t * t * (3.0 - 2.0 * t), 1.0 - t);
            let along = |a: f32, b: f32, leaving: f32, arriving: f32| {
                a + (b - a) * blend + t * rest * (leaving * rest - arriving * t)
            };
            points.push((
                along(a.0, b.0, leaving.0, arriving.0),
                along(a.1, b.1, leaving.1, arriving.1),
            ));
        }
    }
    points
}

/// A fast pen cuts corners and shrinks loops.
fn rounded(mut points: Stroke, passes: usize) -> Stroke {
    for _ in 0..passes {
        let before = points.clone();
        for (point, near) in points[1..].iter_mut().zip(before.windows(3)) {
            *point = (
                (near[0].0 + near[1].0 + near[2].0) / 3.0,
                (near[0].1 + near[1].1 + near[2].1) / 3.0,
            );
        }
    }
    points
}
