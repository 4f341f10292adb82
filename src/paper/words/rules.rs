//! Finds the lines of ruled or squared paper, and underlines, by their length.

use super::mask::{quantile, Blob};
use crate::paper::raster::{
    column_maximum, darkness, invert, like, transpose, NARROWEST_WINDOW, WIDEST_WINDOW,
};
use image::GrayImage;

/// In pitches. No word has a straight run of ink as long.
const RULE_LENGTH: f32 = 22.0;
/// A rule this much lighter than the writing is told by that alone, however short the image cuts it.
const FAINT_RULE: f32 = 0.7;
/// A rule is up to this much darker in places than along its whole length.
const UNEVENNESS: f32 = 2.3;
/// Most inked pixels are pale edges, so the darkness of a firm stroke is high among them.
const FIRM_QUANTILE: f32 = 0.9;
/// In pitches. Fewer pixels of rule do not disturb the reading, and erasing could.
const LEAST_RULED: f32 = 4.0;
/// A rule that gives this fraction of a pixel's darkness may be all of it, as rules are uneven.
const SUSPECT_FRACTION: u8 = 3;
/// In a narrow image, a rule need only cross this share of it.
const ACROSS_THE_IMAGE: f32 = 0.85;
/// In pitches. Across a narrower image, as of a word that is cropped tight, an i would pass for a rule.
const SHORTEST_RULE: f32 = 4.0;
/// A rule may lean by about a degree, but never by so much of a pitch that letters would join into
/// one.
const RUN_PER_RISE: usize = 60;
const PITCH_PER_SWAY: usize = 8;
/// A stroke's thickness is measured out to this fraction of its darkness.
const FIRM_PER_EDGE: f32 = 3.0;
/// Writing only thickens a rule, so its own thickness is a little below the median.
const BARE_RULE_QUANTILE: f32 = 0.4;
/// As a share of a firm stroke. A darker pixel is writing, even on a rule.
const DARKEST_FAINT_RULE: f32 = 0.8;

pub struct Rules {
    /// The image without them.
    pub erased: GrayImage,
    /// For each pixel, whether a rule that runs there could account for most of its darkness.
    suspect: Vec<bool>,
}

impl Rules {
    /// Nothing if no rule was taken for `ink`.
    pub fn find(image: &GrayImage, ink: &GrayImage, pitch: f32) -> Option<Rules> {
        let dark = darkness(
            image,
            (pitch as usize).clamp(NARROWEST_WINDOW, WIDEST_WINDOW),
        );
        let inked = || (0..dark.len()).filter(|&at| ink.as_raw()[at] == 0);
        let firm = quantile(
            inked().map(|at| f32::from(dark.as_raw()[at])),
            FIRM_QUANTILE,
        );
        let level = level_rules(&dark, pitch, firm);
        let upright = level_rules(&transpose(&dark), pitch, firm).map(|image| transpose(&image));
        let either =
            |part: usize, at: usize| level[part].as_raw()[at].max(upright[part].as_raw()[at]);
        if inked().filter(|&at| either(1, at) > 0).count() as f32 <= LEAST_RULED * pitch {
            return None;
        }
        let pixels = || dark.iter().enumerate();
        Some(Rules {
            erased: like(
                image,
                pixels().map(|(at, own)| if either(1, at) > 0 { 255 } else { 255 - own }),
            ),
            suspect: pixels()
                .map(|(at, own)| either(0, at) > own / SUSPECT_FRACTION)
                .collect(),
        })
    }

    /// Whether a blob is a piece of a rule that was too dark to be erased.
    pub fn is_remnant(&self, blob: &Blob) -> bool {
        let width = self.erased.width() as usize;
        let suspect = blob
            .pixels
            .iter()
            .filter(|&&(x, y)| self.suspect[y as usize * width + x as usize]);
        // Four fifths, as a piece of a rule ends in a pale fringe.
        5 * suspect.count() >= 4 * blob.pixels.len()
    }
}

/// The darkness of the nearly level rules that pass each pixel, and 1 where it is theirs alone.
fn level_rules(dark: &GrayImage, pitch: f32, firm: f32) -> [GrayImage; 2] {
    let length = dark.width() as f32;
    if length < SHORTEST_RULE * pitch {
        return [(); 2].map(|()| GrayImage::new(dark.width(), dark.height()));
    }
    let radius = ((RULE_LENGTH * pitch).min(ACROSS_THE_IMAGE * length) / 2.0) as usize;
    // Widening lets a rule lean, and lengthening bridges its breaks.
    let sway = (radius / RUN_PER_RISE + 1).min(pitch as usize / PITCH_PER_SWAY + 1);
    let wide = column_maximum(&transpose(&column_maximum(dark, sway)), 2);
    let mut lasting = invert(&column_maximum(&invert(&wide), radius));
    for (x, column) in lasting
        .chunks_mut(dark.height().max(1) as usize)
        .enumerate()
    {
        if x < radius || x + radius >= dark.width() as usize {
            column.fill(0);
        }
    }
    let (mut rules, own) = (
        column_maximum(&lasting, radius + radius / 4),
        transpose(dark),
    );

    // A dark rule is erased where the ink is no thicker than it usually is, so crossing strokes stay.
    let is_dark = |rule: &u8| f32::from(*rule) >= FAINT_RULE * firm;
    let is_firm = |value: &u8| f32::from(*value) > firm / FIRM_PER_EDGE;
    let runs = own.chunk_by(|a, b| is_firm(a) == is_firm(b));
    let thickness: Vec<u8> = runs
        .flat_map(|run| {
            std::iter::repeat_n(
                if is_firm(&run[0]) {
                    run.len().min(255) as u8
                } else {
                    0
                },
                run.len(),
            )
        })
        .collect();
    let on_dark_rules = rules
        .iter()
        .zip(&thickness)
        .filter(|(rule, &thick)| is_dark(rule) && thick > 0);
    let usual = quantile(
        on_dark_rules.map(|pair| f32::from(*pair.1)),
        BARE_RULE_QUANTILE,
    );
    let is_long = length >= RULE_LENGTH * pitch && usual < pitch / 2.0;
    let alone = rules
        .iter()
        .zip(own.iter())
        .zip(&thickness)
        .map(|((rule, &own), &thick)| {
            u8::from(match is_dark(rule) {
                true => is_long && f32::from(thick) <= usual + 1.0,
                false => {
                    f32::from(own) < (UNEVENNESS * f32::from(*rule)).min(DARKEST_FAINT_RULE * firm)
                }
            })
        });
    let alone = like(&own, alone);
    // Writing that rests on a dark rule must not pass for its remnant.
    rules
        .iter_mut()
        .filter(|rule| is_dark(rule))
        .for_each(|rule| *rule = 0);
    [transpose(&rules), transpose(&alone)]
}
