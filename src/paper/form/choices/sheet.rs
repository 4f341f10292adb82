//! What the network sees of a choice: the scan beside the blank, and where the choices lie.
//!
//! A view has a fixed size. The box and the words each have their own part of it, whatever their
//! shape, and the surroundings are the smaller the further away they are. Training makes its views
//! with this code, so any change here needs a new model.

use super::drift::{Drift, Shift};
use super::target::{Place, Target};
use crate::geometry::{Bounds, Vec2};
use crate::paper::form::unprint::MARK_RADIUS;
use crate::paper::raster::{blur, darkness, darkness_beside, quantile};
use image::GrayImage;

pub const ROWS: usize = 40;
pub const COLUMNS: usize = 64;
/// The scan, the blank, the choice itself, and the other fields.
pub const CHANNELS: usize = 4;

/// The view's pixels for each part of a margin, from the inside out, and for a box.
const NEAR_PIXELS: usize = 6;
const FAR_PIXELS: usize = 5;
const BOX_PIXELS: usize = 18;
/// How far those two parts reach, in the target's sizes.
const NEAR: f32 = 0.5;
const FAR: f32 = 1.4;
/// Paper is estimated over more than a box, or a filled one would pass for paper.
const PAPER_RADIUS: usize = 44;
/// A camera's sharpening leaves a bright rim beside print, which a blur of this radius takes away.
const RIM_RADIUS: usize = 4;
/// Of a view, at least this share is bare paper.
const PAPER_QUANTILE: f32 = 0.3;
/// Print is brought to this darkness, unless it is fainter than the least.
const USUAL_PRINT: f32 = 100.0;
const LEAST_PRINT: f32 = 40.0;
/// How the last two channels show a box, words, and a field that is written in.
const SHADES: [u8; 3] = [160, 80, 40];

/// A part of a blank form with its choices, in the cut's pixels.
pub struct Sheet {
    pub targets: Vec<Target>,
    written: Vec<Bounds>,
    /// Its darkness without tints, and with them.
    print: GrayImage,
    blank: GrayImage,
}

pub struct View {
    /// Row by row, with the channels innermost.
    pub values: Vec<u8>,
    pub shift: Shift,
}

impl Sheet {
    /// `written` are the fields that are no choices.
    pub fn new(blank: &GrayImage, places: &[Place], written: &[Bounds]) -> Self {
        let print = darkness(blank, MARK_RADIUS);
        Self {
            targets: Target::all(&print, places, written),
            written: written.to_vec(),
            blank: below_paper(blank),
            print,
        }
    }

    /// Gives the view of the target at an index, in a scan of the same part that is roughly lined up.
    pub fn beside(&self, scan: &GrayImage) -> impl Fn(usize) -> View + '_ {
        let scan = below_paper(scan);
        let drift = Drift::new(&self.print, &scan);
        move |at| self.view(at, &scan, drift.at(self.targets[at].core()))
    }

    fn view(&self, at: usize, scan: &GrayImage, shift: Shift) -> View {
        let target = &self.targets[at];
        let (columns, rows) = edges(target);
        let blank = resampled(&self.blank, &columns, &rows, Vec2::default());
        let scan = resampled(scan, &columns, &rows, shift.by);
        let strong = quantile(blank.iter().copied(), 0.98);
        let printed = Vec::from_iter(blank.iter().map(|&it| it > strong / 2));
        let [scan, blank] = [scan, blank].map(|it| levelled(it, &printed));

        let mut values = vec![0; ROWS * COLUMNS * CHANNELS];
        for (at, pixel) in values.chunks_exact_mut(CHANNELS).enumerate() {
            (pixel[0], pixel[1]) = (scan[at], blank[at]);
        }
        let mut paint = |area: Bounds, channel: usize, shade: u8| {
            for y in covered(&rows, area.min.y, area.max.y) {
                for x in covered(&columns, area.min.x, area.max.x) {
                    values[(y * COLUMNS + x) * CHANNELS + channel] = shade;
                }
            }
        };
        let is_beside = |it: &&Bounds| !it.contains(target.core().centre());
        (self.written.iter().filter(is_beside)).for_each(|&it| paint(it, 3, SHADES[2]));
        for (index, other) in self.targets.iter().enumerate() {
            for (part, shade) in [other.tick_box, other.words].into_iter().zip(SHADES) {
                part.inspect(|&it| paint(it, if index == at { 2 } else { 3 }, shade));
            }
        }
        View { values, shift }
    }
}

fn below_paper(image: &GrayImage) -> GrayImage {
    darkness_beside(image, &blur(image, RIM_RADIUS), PAPER_RADIUS)
}

/// Where each column and each row of the view begins in the sheet, and where the last ends.
/// Words that stand before their box are mirrored, so that they follow it.
fn edges(target: &Target) -> (Vec<f32>, Vec<f32>) {
    let (core, whole, size) = (target.core(), target.whole(), target.size());
    let framed = |start: f32, parts: &[(f32, usize)], way: f32| {
        let end = parts[parts.len() - 1].0;
        let [near, far] = [NEAR, FAR].map(|it| way * it * size);
        let before = [(start - near, FAR_PIXELS), (start, NEAR_PIXELS)];
        let after = [(end + near, NEAR_PIXELS), (end + far, FAR_PIXELS)];
        let mut edges = vec![start - far];
        for (to, pixels) in [&before, parts, &after].concat() {
            let from = edges[edges.len() - 1];
            edges.extend((1..=pixels).map(|it| from + (to - from) * it as f32 / pixels as f32));
        }
        edges
    };
    let middle = COLUMNS - 2 * (NEAR_PIXELS + FAR_PIXELS);
    let columns = if target.tick_box.is_some() {
        let (start, end, last, way) = if whole.min.x < core.min.x {
            (core.max.x, core.min.x, whole.min.x, -1.0)
        } else {
            (core.min.x, core.max.x, whole.max.x, 1.0)
        };
        let length = (last - end).abs().max(FAR * size);
        let parts = [
            (end, BOX_PIXELS),
            (end + way * NEAR * size, NEAR_PIXELS),
            (end + way * length, middle - BOX_PIXELS - NEAR_PIXELS),
        ];
        framed(start, &parts, way)
    } else {
        framed(core.min.x, &[(core.max.x, middle)], 1.0)
    };
    let rows = framed(core.min.y, &[(core.max.y, BOX_PIXELS)], 1.0);
    (columns, rows)
}

/// The pixels between these edges whose middles lie in a span.
fn covered(edges: &[f32], from: f32, to: f32) -> impl Iterator<Item = usize> + '_ {
    (0..edges.len() - 1).filter(move |&at| (from..to).contains(&edges[at].midpoint(edges[at + 1])))
}

/// Each pixel is the mean of what it covers. Beyond the image there is bare paper.
fn resampled(image: &GrayImage, columns: &[f32], rows: &[f32], shift: Vec2) -> Vec<u8> {
    let shares = |edges: &[f32], shift: f32, length: u32| {
        let of_pixel = |ends: &[f32]| {
            let width = (ends[1] - ends[0]).abs().max(1.0);
            let from = ends[0].midpoint(ends[1]) + shift - width / 2.0;
            let share = |at: f32| ((at + 1.0).min(from + width) - at.max(from)) / width;
            let sources = from as usize..((from + width).ceil() as usize).min(length as usize);
            Vec::from_iter(sources.map(|at| (at, share(at as f32))))
        };
        Vec::from_iter(edges.windows(2).map(of_pixel))
    };
    let Vec2 { x, y } = shift;
    let (columns, rows) = (
        shares(columns, x, image.width()),
        shares(rows, y, image.height()),
    );
    let pixel = |row: &[(usize, f32)], column: &[(usize, f32)]| {
        let lines = row.iter().map(|&(y, down)| {
            let line = &image.as_raw()[y * image.width() as usize..];
            let across = column.iter().map(|it| it.1 * f32::from(line[it.0]));
            down * across.sum::<f32>()
        });
        (lines.sum::<f32>() + 0.5) as u8
    };
    (rows.iter())
        .flat_map(|row| columns.iter().map(|column| pixel(row, column)))
        .collect()
}

/// With the paper at zero and the print at its usual darkness.
fn levelled(mut view: Vec<u8>, printed: &[bool]) -> Vec<u8> {
    let paper = quantile(view.iter().copied(), PAPER_QUANTILE);
    let print = view.iter().zip(printed).filter(|it| *it.1).map(|it| *it.0);
    let gain = USUAL_PRINT / f32::from(quantile(print, 0.5).saturating_sub(paper)).max(LEAST_PRINT);
    (view.iter_mut()).for_each(|it| *it = (gain * f32::from(it.saturating_sub(paper))) as u8);
    view
}
