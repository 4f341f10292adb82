//! A grey image to the ink of its writing, without the lines of ruled or squared paper.

use super::mask::{pen_width, quantile, Blob, Mask};
use crate::paper::binarize;
use crate::paper::raster::{column_maximum, darkness, invert, like, transpose};
use crate::{Error, ErrorKind, Result};
use image::imageops::{resize, FilterType};
use image::GrayImage;

/// Separate marks in one image. A closely written page has about 5,000.
pub const MAX_MARKS: usize = 20_000;
/// Small writing is enlarged until its strokes stand this many pixels apart.
const LEAST_PITCH: f32 = 10.0;
/// Nothing is enlarged beyond this.
const MOST_ENLARGED_PIXELS: f32 = 4e6;
/// In pitches. No letter has a straight stroke as long.
const RULE_LENGTH: f32 = 14.0;
/// A rule this much lighter than the writing is told by that alone, however short the image cuts it.
const FAINT_RULE: f32 = 0.7;

pub struct Writing {
    pub blobs: Vec<Blob>,
    /// The blobs' pixels for each pixel of the image.
    pub scale: u32,
    pub height: i32,
    /// The usual distance from one stroke to the next along a row, in the blobs' pixels.
    pub pitch: f32,
}

impl Writing {
    pub fn of(image: &GrayImage) -> Result<Writing> {
        let mut ink = binarize(image);
        let mut pitch = pitch(&ink);
        let room = (MOST_ENLARGED_PIXELS / image.len().max(1) as f32).sqrt();
        let scale = (LEAST_PITCH / pitch)
            .min(3.0)
            .ceil()
            .min(room.floor())
            .max(1.0);
        let enlarged = (scale > 1.0).then(|| {
            let [width, height] = [image.width(), image.height()].map(|side| side * scale as u32);
            resize(image, width, height, FilterType::CatmullRom)
        });
        if let Some(enlarged) = &enlarged {
            (ink, pitch) = (binarize(enlarged), pitch * scale);
        }
        let image = enlarged.as_ref().unwrap_or(image);
        if let Some(unruled) = without_rules(image, &ink, pitch) {
            ink = binarize(&unruled);
        }

        let mut mask = Mask::blank(ink.width() as i32, ink.height() as i32);
        for (x, y, _) in ink.enumerate_pixels().filter(|(_, _, pixel)| pixel[0] == 0) {
            mask.set(x as i32, y as i32, true);
        }
        let mut blobs: Vec<Blob> = mask.blobs().take(MAX_MARKS + 1).collect();
        if blobs.len() > MAX_MARKS {
            let message =
                format!("the image has more than the limit of {MAX_MARKS} separate marks");
            return Err(Error::new(ErrorKind::ImageTooLarge, message));
        }
        let pen = pen_width(&blobs);
        blobs.retain(|blob| blob.pixels.len() as f32 >= 0.3 * pen * pen);
        Ok(Writing {
            blobs,
            scale: scale as u32,
            height: mask.height,
            pitch,
        })
    }
}

/// A measure of the writing's size that neither the number of lines nor rules much disturb.
fn pitch(ink: &GrayImage) -> f32 {
    let mut distances = Vec::new();
    for row in ink
        .chunks(ink.width().max(1) as usize)
        .step_by(ink.len() / 2_000_000 + 1)
    {
        let starts: Vec<usize> = (1..row.len()).filter(|&x| row[x] < row[x - 1]).collect();
        distances.extend(starts.windows(2).map(|pair| (pair[1] - pair[0]) as f32));
    }
    if distances.len() < 8 {
        return (ink.height() as f32 / 3.0).max(LEAST_PITCH);
    }
    quantile(distances.into_iter(), 0.5)
}

/// Nothing if no rule was taken for ink.
fn without_rules(image: &GrayImage, ink: &GrayImage, pitch: f32) -> Option<GrayImage> {
    let dark = darkness(image, (pitch as usize).clamp(8, 24));
    let inked = dark.iter().zip(ink.iter()).filter(|pair| *pair.1 == 0);
    let firm = quantile(inked.map(|pair| f32::from(*pair.0)), 0.85);
    let upright = upright_rules(&dark, pitch, firm);
    let level = transpose(&upright_rules(&transpose(&dark), pitch, firm));
    let rules: Vec<u8> = upright
        .iter()
        .zip(level.iter())
        .map(|(a, b)| *a.max(b))
        .collect();
    let pixels = || dark.iter().zip(&rules);
    let ruled = pixels()
        .zip(ink.iter())
        .filter(|&((dark, rule), ink)| *ink == 0 && *rule > dark / 2);
    (ruled.count() as f32 > 2.0 * pitch).then(|| {
        like(
            image,
            pixels().map(|(dark, rule)| 255 - dark.saturating_sub(*rule)),
        )
    })
}

/// The darkness that is owed to nearly vertical rules.
fn upright_rules(dark: &GrayImage, pitch: f32, firm: f32) -> GrayImage {
    let (width, height) = (dark.width() as usize, dark.height() as usize);
    let is_cut = (height as f32) < RULE_LENGTH * pitch;
    let radius = ((RULE_LENGTH * pitch).min(0.85 * height as f32) / 2.0) as usize;
    // Widening lets a rule lean by a degree or two, and lengthening bridges its breaks.
    let sway = (radius / 40 + 1).min(pitch as usize / 4 + 1);
    let wide = transpose(&column_maximum(&transpose(&column_maximum(dark, 1)), sway));
    let mut lasting = invert(&column_maximum(&invert(&wide), radius));
    for (y, row) in lasting.chunks_mut(width.max(1)).enumerate() {
        if y < radius || y + radius >= height {
            row.fill(0);
        }
    }
    let rules = column_maximum(&lasting, radius + radius / 4);
    let reach = sway + 1;
    let owed = rules
        .iter()
        .zip(dark.iter())
        .enumerate()
        .map(|(at, (&rule, &own))| {
            let (rule, own) = (f32::from(rule), f32::from(own));
            if rule < FAINT_RULE * firm {
                // A rule is darker in some places than along its whole length.
                return if own < (1.7 * rule).min(0.8 * firm) {
                    own
                } else {
                    0.0
                } as u8;
            }
            // A stroke that crosses a dark rule goes on to both sides of it.
            let is_stroke = |x: usize| {
                let at = at - at % width + x;
                x < width
                    && f32::from(dark.as_raw()[at]) > firm / 2.0
                    && f32::from(rules.as_raw()[at]) < firm / 2.0
            };
            let x = at % width;
            let crossed = (1..=3 * reach).any(|step| step <= x && is_stroke(x - step))
                && (1..=3 * reach).any(|step| is_stroke(x + step));
            (if is_cut || crossed { 0.0 } else { own }) as u8
        });
    like(dark, owed)
}
