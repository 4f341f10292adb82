//! The ruled lines of a deskewed page.
//!
//! Axis 0 is x and axis 1 is y. The rules "of" an axis lie across it, so their place is a value
//! on it: the vertical rules are those of axis 0.

use super::transform::{size_of, Point};
use crate::paper::raster::{
    column_blur, column_maximum, column_opening, maximum, regions, transpose,
};
use image::GrayImage;

/// Lengths are in working pixels, about 0.23 mm on A4.
const SHORTEST_RULE: f32 = 24.0;
/// Marks that do not run unbroken for twice this are letters or dirt.
const UNBROKEN_RADIUS: usize = 7;
/// A mark thicker than twice this is a band.
const THICKNESS_RADIUS: usize = 5;
const FAINTEST_RULE: u8 = 18;
const LONGEST_BREAK: f32 = 10.0;
/// Graph paper has about 300. The limit bounds the time that a page of noise can take.
const MAX_RULES: usize = 400;
/// A rule this dark, out of 255, survives any copier.
const FIRM_RULE: f32 = 80.0;
/// Two pieces of one rule meet within this, sideways. The lines of a double rule are further apart.
const WIDEST_JOG: f32 = 1.8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Rule {
    /// Where it starts and ends along the other axis.
    pub span: [f32; 2],
    /// Its place at its middle.
    pub place: f32,
    pub slope: f32,
    /// From 0 to 1: a pale rule may well be missing from a copy.
    pub firmness: f32,
}

impl Rule {
    pub fn length(&self) -> f32 {
        self.span[1] - self.span[0]
    }

    pub fn middle(&self) -> f32 {
        (self.span[0] + self.span[1]) / 2.0
    }

    pub fn place_at(&self, along: f32) -> f32 {
        self.place + self.slope * (along - self.middle())
    }

    pub fn point_at(&self, axis: usize, along: f32) -> Point {
        let mut point = [along; 2];
        point[axis] = self.place_at(along);
        point
    }

    /// Points spread evenly over the rule, about `step` apart.
    pub fn points(&self, axis: usize, step: f32) -> impl ExactSizeIterator<Item = Point> + '_ {
        let count = (self.length() / step).ceil() as usize;
        let step = self.length() / count as f32;
        (0..count).map(move |index| self.point_at(axis, self.span[0] + (index as f32 + 0.5) * step))
    }
}

/// Rules by axis, longest first, measured from the middle of the page.
#[derive(Debug, Clone)]
pub(super) struct Grid(pub [Vec<Rule>; 2]);

impl Grid {
    pub fn trace(darkness: &GrayImage) -> Self {
        Self([
            vertical_rules(darkness),
            vertical_rules(&transpose(darkness)),
        ])
    }

    /// The grid after a clockwise quarter turn, which takes `[x, y]` to `[-y, x]`.
    pub fn turned(&self) -> Self {
        let [vertical, horizontal] = &self.0;
        let now_vertical = horizontal.iter().map(|rule| Rule {
            place: -rule.place,
            slope: -rule.slope,
            ..*rule
        });
        let now_horizontal = vertical.iter().map(|rule| Rule {
            span: [-rule.span[1], -rule.span[0]],
            slope: -rule.slope,
            ..*rule
        });
        Self([now_vertical.collect(), now_horizontal.collect()])
    }

    /// An image that is white within `spread` pixels of a rule.
    pub fn drawn(
        &self,
        size: (u32, u32),
        to_pixels: impl Fn(Point) -> Point,
        spread: usize,
    ) -> GrayImage {
        let mut image = GrayImage::new(size.0, size.1);
        let points = self.rules().flat_map(|(axis, it)| it.points(axis, 1.0));
        for [x, y] in points.map(to_pixels) {
            if let Some(pixel) = image.get_pixel_mut_checked(x as u32, y as u32) {
                pixel[0] = 255;
            }
        }
        maximum(&image, spread)
    }

    /// Each rule with its axis.
    pub fn rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        (0..2).flat_map(|axis| self.0[axis].iter().map(move |rule| (axis, rule)))
    }
}

fn vertical_rules(darkness: &GrayImage) -> Vec<Rule> {
    // From here on a rule is a row.
    let long = transpose(&column_opening(&column_blur(darkness), UNBROKEN_RADIUS));
    let mut thin = long.clone();
    for (value, band) in thin
        .iter_mut()
        .zip(column_opening(&long, THICKNESS_RADIUS).iter())
    {
        *value -= band;
    }
    let [length, breadth] = size_of(&thin);
    let width = thin.width() as usize;
    let point = |at: usize| {
        let along = (at % width) as f32 + 0.5 - length / 2.0;
        let place = (at / width) as f32 + 0.5 - breadth / 2.0;
        Piece::point(along, place, thin.as_raw()[at])
    };
    let long = regions(centre_lines(&thin), width).filter(|it| it.len() >= 2 * UNBROKEN_RADIUS);
    let pieces = long.filter_map(|it| it.into_iter().map(point).reduce(Piece::joined));
    let mut rules = join(pieces.collect());
    rules.retain(|rule| rule.length() >= SHORTEST_RULE);
    rules.sort_by(|a, b| b.length().total_cmp(&a.length()));
    rules.truncate(MAX_RULES);
    rules
}

/// The middle pixel of each vertical run that is at least half as dark as its darkest.
fn centre_lines(thin: &GrayImage) -> Vec<bool> {
    let width = thin.width() as usize;
    let peaks = column_maximum(thin, 2);
    let mut centres = vec![false; thin.len()];
    let mut runs = vec![0usize; width];
    for (y, (row, peaks)) in thin
        .chunks_exact(width)
        .zip(peaks.chunks_exact(width))
        .enumerate()
    {
        for (x, ((&value, &peak), run)) in row.iter().zip(peaks).zip(&mut runs).enumerate() {
            if peak >= FAINTEST_RULE && value > peak / 2 {
                *run += 1;
            } else if *run > 0 {
                centres[(y - run.div_ceil(2)) * width + x] = true;
                *run = 0;
            }
        }
    }
    centres
}

/// Sums from which a straight line is fitted.
#[derive(Clone, Copy)]
struct Piece {
    span: [f32; 2],
    /// Of 1, along, place, along squared, along times place, and darkness.
    sums: [f64; 6],
}

impl Piece {
    fn point(along: f32, place: f32, darkness: u8) -> Self {
        let (x, y) = (f64::from(along), f64::from(place));
        Self {
            span: [along - 0.5, along + 0.5],
            sums: [1.0, x, y, x * x, x * y, f64::from(darkness)],
        }
    }

    fn joined(self, Self { span, sums }: Self) -> Self {
        Self {
            span: [self.span[0].min(span[0]), self.span[1].max(span[1])],
            sums: std::array::from_fn(|at| self.sums[at] + sums[at]),
        }
    }

    fn rule(&self) -> Rule {
        let [_, x, y, xx, xy, darkness] = self.sums.map(|sum| sum / self.sums[0]);
        let slope = (xy - x * y) / (xx - x * x).max(1.0);
        let middle = f64::from(self.span[0] + self.span[1]) / 2.0;
        Rule {
            span: self.span,
            place: (y + slope * (middle - x)) as f32,
            slope: slope as f32,
            firmness: (darkness as f32 / FIRM_RULE).min(1.0),
        }
    }
}

/// Joins the pieces that continue one another over a short break.
fn join(mut pieces: Vec<Piece>) -> Vec<Rule> {
    pieces.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let mut finished = Vec::new();
    let mut open: Vec<(Piece, Rule)> = Vec::new();
    for piece in pieces {
        let next = piece.rule();
        let start = next.span[0];
        finished.extend(
            open.extract_if(.., |(_, rule)| rule.span[1] + LONGEST_BREAK < start)
                .map(|(_, rule)| rule),
        );
        let continued = open.iter_mut().find(|(_, rule)| {
            rule.span[1] < start + LONGEST_BREAK
                && (rule.place_at(rule.span[1]) - next.place_at(start)).abs() < WIDEST_JOG
        });
        match continued {
            Some((whole, rule)) => {
                *whole = whole.joined(piece);
                *rule = whole.rule();
            }
            None => open.push((piece, next)),
        }
    }
    finished.extend(open.into_iter().map(|(_, rule)| rule));
    finished
}
