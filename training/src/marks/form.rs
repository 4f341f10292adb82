//! Scraps of made-up forms: boxes with words, printed choices, and grids.

use super::plane::Plane;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use karute_ink::internals::paper::Place;
use std::f32::consts::TAU;
use std::path::Path;

pub const WIDTH: usize = 512;
pub const HEIGHT: usize = 352;
/// Choices keep this far from the scrap's edge.
const BORDER: f32 = 44.0;
const RIGHT: f32 = WIDTH as f32 - BORDER;
const FOOT: f32 = HEIGHT as f32 - BORDER;

/// A long line of text in one font, as high as its type.
pub struct Type {
    line: Plane,
    /// The columns at which a character begins.
    starts: Vec<usize>,
}

impl Type {
    pub fn load(cache: &Path) -> Outcome<Vec<Self>> {
        let mut files = Vec::new();
        for entry in cache.join("type").read_dir()? {
            files.push(entry?.path());
        }
        files.sort();
        let load = |file| {
            let line = Plane::of(&karute_ink::paper::decode_image(&std::fs::read(file)?)?);
            let is_inked = |x: usize| {
                line.values[x..]
                    .iter()
                    .step_by(line.width)
                    .any(|&it| it > 0.2)
            };
            let starts =
                Vec::from_iter((1..line.width).filter(|&x| is_inked(x) && !is_inked(x - 1)));
            Ok(Self { line, starts })
        };
        files.iter().map(load).collect()
    }
}

enum Shape<'a> {
    Line([Vec2; 2], f32),
    Tint(Bounds, f32),
    /// Where the text stands, and its first column in the line of type.
    Text(Bounds, &'a Type, f32),
}

pub struct Form<'a> {
    shapes: Vec<Shape<'a>>,
    font: &'a Type,
    /// Of the lines of boxes.
    weight: f32,
    pub places: Vec<Place>,
    /// The fields that are written in.
    pub written: Vec<Bounds>,
}

pub fn rectangle(x: f32, y: f32, width: f32, height: f32) -> Bounds {
    Bounds::of(&[vec2(x, y), vec2(x + width, y + height)])
}

/// Evenly on a scale of ratios.
pub fn ratio_between(random: &mut Random, low: f32, high: f32) -> f32 {
    random.between(low.ln(), high.ln()).exp()
}

#[derive(Clone, Copy, PartialEq)]
enum Frame {
    Square,
    Round,
    /// Round, with a printed character in it.
    Bubble,
    Brackets,
    Underline,
}

impl<'a> Form<'a> {
    pub fn random(fonts: &'a [Type], random: &mut Random) -> Self {
        let mut form = Self {
            shapes: Vec::new(),
            font: random.pick(fonts),
            weight: ratio_between(random, 1.0, 4.2),
            places: Vec::new(),
            written: Vec::new(),
        };
        match random.below(20) {
            0..=7 => form.rows(true, random),
            8..=11 => form.rows(false, random),
            _ => form.grid(random),
        }
        form.surround(random);
        form
    }

    /// How dark the print is, from 0 to 1, with its lines this many times as wide.
    pub fn print(&self, boldness: f32) -> Plane {
        let mut plane = Plane::new(WIDTH, HEIGHT);
        for shape in &self.shapes {
            match *shape {
                Shape::Line(ends, width) => plane.line(ends, width * boldness, 1.0),
                Shape::Tint(area, darkness) => plane.change_in(area, |_, it| it.max(darkness)),
                Shape::Text(area, font, start) => {
                    let zoom = font.line.height as f32 / area.height();
                    plane.change_in(area, |at, value| {
                        let from = (at - area.min) * zoom + vec2(start, 0.0);
                        value.max((font.line.at(from) * boldness).min(1.0))
                    });
                }
            }
        }
        plane
    }

    /// Sets whole characters from the middle of their left edge, for about this length.
    fn text(&mut self, at: Vec2, size: f32, length: f32, random: &mut Random) -> Bounds {
        let Type { line, starts } = self.font;
        let (zoom, first) = (size / line.height as f32, random.below(starts.len() - 100));
        let lengths = (starts[first + 1..].iter()).map(|it| (it - starts[first] - 1) as f32 * zoom);
        let fitting = lengths
            .take_while(|&it| it < length.max(1.15 * size))
            .last();
        let area = rectangle(at.x, at.y - size / 2.0, fitting.unwrap_or(size), size);
        let start = starts[first] as f32 - 1.0;
        self.shapes.push(Shape::Text(area, self.font, start));
        area
    }

    fn rule(&mut self, from: Vec2, to: Vec2, width: f32) {
        self.shapes.push(Shape::Line([from, to], width));
    }

    fn outline(&mut self, Bounds { min, max }: Bounds, width: f32) {
        let corners = [min, vec2(max.x, min.y), max, vec2(min.x, max.y), min];
        (corners.windows(2)).for_each(|it| self.rule(it[0], it[1], width));
    }

    fn frame(&mut self, area: Bounds, frame: Frame, random: &mut Random) {
        let (Bounds { min, max }, weight) = (area, self.weight);
        match frame {
            Frame::Square => self.outline(area, weight),
            Frame::Underline => self.rule(vec2(min.x, max.y), max, weight),
            Frame::Round | Frame::Bubble | Frame::Brackets => {
                let point = |step: u8| {
                    let (sin, cos) = (TAU * f32::from(step) / 24.0).sin_cos();
                    area.centre() + vec2(cos * area.width(), sin * area.height()) / 2.0
                };
                let is_drawn = |it: &u8| frame != Frame::Brackets || !(3..9).contains(&(it % 12));
                ((0..24).filter(is_drawn))
                    .for_each(|it| self.rule(point(it), point(it + 1), weight));
            }
        }
        if frame == Frame::Bubble {
            let size = 0.6 * area.height().min(area.width());
            self.text(area.centre() - vec2(0.4 * size, 0.0), size, 0.0, random);
        }
    }

    /// People draw a field's box a little inside or outside what is printed, and never exactly.
    fn place(&mut self, area: Bounds, is_box: bool, slack: f32, random: &mut Random) {
        let area = area.grown(slack * area.height().min(area.width()));
        let area = Bounds::of(&[area.min, area.max].map(|it| it + random.offset(0.8)));
        self.places.push(Place { area, is_box });
    }

    /// Lines of boxes with their words, or of words alone.
    fn rows(&mut self, has_boxes: bool, random: &mut Random) {
        let type_size = ratio_between(random, 18.0, 46.0);
        let size = type_size * random.between(0.7, 1.5);
        let (frame, slack) = (any_frame(random), any_slack(random));
        let aspect = if frame == Frame::Square && random.chance(0.85) {
            1.0
        } else {
            random.between(1.0, 1.8)
        };
        let pitch = type_size.max(size * f32::from(has_boxes)) * ratio_between(random, 1.2, 3.2);
        let (gap, space) = (random.between(0.1, 0.8), ratio_between(random, 0.6, 2.5));
        let (words_first, is_ruled, has_dots) =
            (random.chance(0.2), random.chance(0.35), random.chance(0.6));
        let (mut y, left) = (
            BORDER + random.between(10.0, 40.0),
            random.between(BORDER, 110.0),
        );
        while y < FOOT {
            let mut x = left;
            if random.chance(0.2) {
                x = self.text(vec2(5.0, y), type_size, 130.0, random).max.x + space * type_size;
            }
            loop {
                let shortest = if has_boxes && random.chance(0.4) {
                    4.0
                } else {
                    1.0
                };
                let length = type_size * ratio_between(random, shortest, 10.0);
                let box_width = (size * aspect + gap * type_size) * f32::from(has_boxes);
                if x + length + box_width > RIGHT + 20.0 {
                    break;
                }
                let start = x + box_width * f32::from(!words_first);
                let words = self.text(
                    vec2(start, y + random.normal(1.0)),
                    type_size,
                    length,
                    random,
                );
                if has_boxes {
                    let start = if words_first {
                        words.max.x + gap * type_size
                    } else {
                        x
                    };
                    let area = rectangle(start, y - size / 2.0, size * aspect, size);
                    self.frame(area, frame, random);
                    self.place(area, true, slack, random);
                } else {
                    self.place(words, false, slack.max(0.0) + 0.04, random);
                }
                x += words.width() + box_width;
                if random.chance(0.1) {
                    let field = rectangle(x + 6.0, y - 0.7 * type_size, 130.0, 1.4 * type_size);
                    self.frame(
                        field,
                        *random.pick(&[Frame::Underline, Frame::Square]),
                        random,
                    );
                    self.written.push(field);
                    x = field.max.x;
                } else if has_dots && !has_boxes {
                    let dot = vec2(x + space * type_size / 2.0, y);
                    self.rule(dot, dot, 0.18 * type_size);
                }
                x += space * type_size;
            }
            if is_ruled {
                self.rule(
                    vec2(20.0, y + pitch / 2.0),
                    vec2(500.0, y + pitch / 2.0),
                    self.weight,
                );
            }
            y += pitch;
        }
    }

    /// Boxes in rows and columns, which may share their walls or be the cells of a table.
    fn grid(&mut self, random: &mut Random) {
        let size = if random.chance(0.12) {
            random.between(45.0, 85.0)
        } else {
            ratio_between(random, 17.0, 50.0)
        };
        let cell = match random.below(10) {
            0..=2 => vec2(size, size),
            3..=7 => vec2(size * random.between(1.2, 2.6), size),
            _ => vec2(size, size * random.between(1.2, 2.0)),
        };
        let is_joined = random.chance(0.4);
        let mut gap = |chance| {
            let is_shut = is_joined && random.chance(chance);
            size * ratio_between(random, 0.2, 5.0) * f32::from(!is_shut)
        };
        let pitch = cell + vec2(gap(0.7), gap(0.8));
        let frame = if is_joined {
            Frame::Square
        } else {
            any_frame(random)
        };
        let (has_labels, is_ruled) = (random.chance(0.35), random.chance(0.5));
        let left = random.between(BORDER, 100.0) + 90.0 * f32::from(has_labels);
        let corner = vec2(left, random.between(BORDER, 90.0));
        let fitting = |room: f32, cell: f32, pitch: f32| ((room - cell) / pitch) as usize + 1;
        let columns = fitting(RIGHT - corner.x, cell.x, pitch.x).min(2 + random.below(7));
        let rows = fitting(FOOT - corner.y, cell.y, pitch.y).min(3 + random.below(10));
        let (slack, type_size) = (
            any_slack(random),
            random.between(16.0, 30.0).min(0.9 * pitch.y),
        );
        let end = corner + cell + vec2((columns - 1) as f32 * pitch.x, (rows - 1) as f32 * pitch.y);
        for row in 0..rows {
            let y = corner.y + row as f32 * pitch.y;
            for column in 0..columns {
                let area = rectangle(corner.x + column as f32 * pitch.x, y, cell.x, cell.y);
                self.frame(area, frame, random);
                self.place(area, true, slack, random);
            }
            if has_labels {
                let length = (left - 22.0) * random.between(0.6, 1.15).min(1.0);
                self.text(vec2(18.0, y + cell.y / 2.0), type_size, length, random);
            }
            if has_labels && is_ruled {
                let y = y + cell.y.midpoint(pitch.y);
                self.rule(vec2(12.0, y), vec2(end.x + 30.0, y), self.weight);
            }
        }
        if random.chance(0.35) {
            let y = corner.y - type_size * random.between(0.6, 1.2);
            self.text(
                vec2(corner.x - 10.0, y),
                type_size,
                end.x - corner.x,
                random,
            );
        }
    }

    /// A frame, a tint, and a field for writing.
    fn surround(&mut self, random: &mut Random) {
        let all = Bounds::around(self.places.iter().map(|it| it.area));
        if self.places.is_empty() {
            return;
        }
        let framed = all.grown(random.between(6.0, 42.0));
        if random.chance(0.5) {
            self.outline(framed, self.weight * random.between(1.0, 3.0));
        }
        if random.chance(0.15) {
            let top = random.between(0.0, 200.0);
            let band = rectangle(10.0, top, 490.0, random.between(30.0, 300.0));
            self.shapes
                .push(Shape::Tint(band, random.between(0.04, 0.25)));
        }
        if random.chance(0.15) {
            self.written
                .push(rectangle(30.0, framed.max.y, 440.0, 70.0));
        }
    }
}

fn any_frame(random: &mut Random) -> Frame {
    match random.below(25) {
        0..=2 => Frame::Round,
        3 => Frame::Bubble,
        4 => Frame::Brackets,
        5 => Frame::Underline,
        _ => Frame::Square,
    }
}

fn any_slack(random: &mut Random) -> f32 {
    let deviation = if random.chance(0.75) { 0.03 } else { 0.08 };
    0.01 + random.normal(deviation)
}
