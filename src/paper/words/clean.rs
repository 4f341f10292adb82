//! A grey image to the ink of its writing, without the lines of ruled or squared paper.

use super::mask::{pen_width, quantile, Blob, Mask};
use super::rules::Rules;
use super::strikes::{self, Strike};
use crate::message::message;
use crate::paper::binarize;
use crate::paper::limits::{check_memory, too_large};
use crate::paper::raster::{self, shrink, WIDEST_WINDOW};
use crate::Result;
use image::imageops::{resize, FilterType};
use image::GrayImage;

/// Separate marks in one image. A closely written page has about 5,000.
pub const MAX_MARKS: usize = 20_000;
/// Small writing is enlarged until its strokes stand this many pixels apart.
const LEAST_PITCH: f32 = 10.0;
/// Nothing is enlarged beyond this.
const MOST_ENLARGED_PIXELS: f32 = 4e6;
/// Writing that would need more has too few pixels to gain by it.
const MOST_ENLARGEMENT: f32 = 3.0;
/// In pen widths squared. The pen cannot make a smaller dot, so it is dirt.
const SMALLEST_DOT: f32 = 0.3;

/// The pitch is measured on rows of about this many pixels in all, which bounds its time.
const PITCH_PIXELS: usize = 2_000_000;
/// Fewer say nothing of the pitch, which is then guessed from the image's height.
const FEWEST_DISTANCES: usize = 8;
/// The image of one word is about this many pitches high.
const PITCHES_PER_HEIGHT: f32 = 3.0;

/// The memory for each pixel that is worked on, in bytes, and for the reading beside it.
const PEAK_BYTES: u64 = 24;
const READING_BYTES: u64 = 32 << 20;
/// Ink differs from paper by at least this, or what looks like a broad stroke is a shadow.
const PLAIN_CONTRAST: u8 = 100;
/// Writing has at least this many strokes across its middle row, and a blot or a margin has fewer.
const FEWEST_STROKES: usize = 3;

pub struct Writing {
    pub blobs: Vec<Blob>,
    /// The blobs' pixels for each pixel of the image.
    pub scale: f32,
    pub image_size: [u32; 2],
    pub strikes: Vec<Strike>,
    pub height: f32,
    /// The usual distance from one stroke to the next along a row, in the blobs' pixels.
    pub pitch: f32,
}

impl Writing {
    pub fn of(image: &GrayImage) -> Result<Writing> {
        check_memory(PEAK_BYTES * image.len() as u64 + READING_BYTES)?;
        let (image_size, reduction) = ([image.width(), image.height()], reduction(image));
        let reduced = image_size.map(|side| side.div_ceil(reduction));
        let reduced = (reduction > 1).then(|| shrink(image, reduced[0], reduced[1]));
        let image = reduced.as_ref().unwrap_or(image);
        let mut ink = binarize(image);
        let mut pitch = pitch(&ink);
        let room = (MOST_ENLARGED_PIXELS / image.len().max(1) as f32).sqrt();
        let scale = (LEAST_PITCH / pitch)
            .min(MOST_ENLARGEMENT)
            .ceil()
            .min(room.floor())
            .max(1.0);
        check_memory(PEAK_BYTES * image.len() as u64 * (scale * scale) as u64)?;
        let enlarged = (scale > 1.0).then(|| {
            let [width, height] = [image.width(), image.height()].map(|side| side * scale as u32);
            resize(image, width, height, FilterType::CatmullRom)
        });
        if let Some(enlarged) = &enlarged {
            (ink, pitch) = (binarize(enlarged), pitch * scale);
        }
        let image = enlarged.as_ref().unwrap_or(image);
        // Strikes are sought before the rules go, since a long one would pass for a rule.
        let (mut mask, mut blobs) = marks(&ink)?;
        let rules = Rules::find(image, &ink, pitch);
        let strikes = strikes::find(image, &mask, &blobs, rules.is_some());
        if let Some(rules) = &rules {
            (mask, blobs) = marks(&binarize(&rules.erased))?;
        }
        if !strikes.is_empty() {
            strikes.iter().for_each(|strike| strike.erase(&mut mask));
            blobs = mask.blobs().collect();
        }
        blobs.retain(|blob| !rules.as_ref().is_some_and(|rules| rules.is_remnant(blob)));

        let pen = pen_width(&blobs);
        blobs.retain(|blob| blob.pixels.len() as f32 >= SMALLEST_DOT * pen * pen);
        Ok(Writing {
            blobs,
            scale: scale / reduction as f32,
            image_size,
            strikes,
            height: mask.height as f32,
            pitch,
        })
    }
}

fn marks(ink: &GrayImage) -> Result<(Mask, Vec<Blob>)> {
    let mask = Mask::of(ink);
    let blobs: Vec<Blob> = mask.blobs().take(MAX_MARKS + 1).collect();
    if blobs.len() > MAX_MARKS {
        return Err(too_large(message!(
            "image.too-many-marks",
            max_marks = MAX_MARKS
        )));
    }
    Ok((mask, blobs))
}

/// How many times smaller the image must be made, lest its strokes be taken for shading.
fn reduction(image: &GrayImage) -> u32 {
    let [dark, light] = [0.02, 0.9].map(|it| raster::quantile(image.iter().copied(), it));
    let is_dark = |it: &u8| *it < dark.midpoint(light);
    let rows = image.chunks(image.width().max(1) as usize);
    let strokes = |row: &[u8]| {
        let runs = row.chunk_by(|a, b| is_dark(a) == is_dark(b));
        Vec::from_iter(runs.filter(|it| is_dark(&it[0])).map(|it| it.len() as f32))
    };
    let rows = rows.step_by(image.height() as usize / 32 + 1).map(strokes);
    let widths = rows.filter(|it| it.len() >= FEWEST_STROKES).flatten();
    match light - dark >= PLAIN_CONTRAST {
        true => (quantile(widths, 0.5) as u32)
            .div_ceil(WIDEST_WINDOW as u32)
            .max(1),
        false => 1,
    }
}

/// A measure of the writing's size that neither the number of lines nor rules much disturb.
fn pitch(ink: &GrayImage) -> f32 {
    let mut distances = Vec::new();
    for row in ink
        .chunks(ink.width().max(1) as usize)
        .step_by(ink.len() / PITCH_PIXELS + 1)
    {
        let starts: Vec<usize> = (1..row.len()).filter(|&x| row[x] < row[x - 1]).collect();
        distances.extend(starts.windows(2).map(|pair| (pair[1] - pair[0]) as f32));
    }
    if distances.len() < FEWEST_DISTANCES {
        return (ink.height() as f32 / PITCHES_PER_HEIGHT).max(LEAST_PITCH);
    }
    quantile(distances.into_iter(), 0.5)
}
