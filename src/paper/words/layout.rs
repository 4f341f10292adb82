//! The ink of an image, line by line, and the script that it is in.

use super::clean::Writing;
use super::japanese::{self, JapaneseWord, Line};
use super::latin::{self, LatinModel, LatinWord};
use super::lines;
use super::mask::{around, cut_out, mean, Blob, Pixel};
use super::strikes::Strike;
use crate::geometry::Bounds;
use crate::probability::dot;
use crate::{Lexicon, Model};

/// The script is judged on this many of the longest lines, and this many line heights of each.
const SAMPLE_LINES: usize = 3;
const SAMPLE_LENGTH: f32 = 10.0;
pub const SCRIPT_CUES: usize = 9;
/// The weight of each of the [`cues`] in the log odds that writing is Latin. They are fitted on
/// synthetic lines, and `karute-ink-training script` prints them.
const LATIN_WEIGHTS: [f32; SCRIPT_CUES] =
    [1.97, 6.96, -3.12, -1.29, -1.82, 3.25, -2.77, -1.38, -1.56];
/// In fewer line heights than this, one letter that passes for a kana says little.
const SHORT_WRITING: f32 = 8.0;
/// In line heights. A narrower gap is the ragged edge of one stroke, and does not part two.
const LAYER_GAP: f32 = 0.04;
/// A lexicon's script is judged by this many characters, so that a few foreign names do not decide
/// it.
const COMMONEST_CHARACTERS: usize = 20;

pub enum Lines {
    Latin(Vec<Vec<Blob>>),
    Japanese(Vec<Line>),
}

pub struct Layout {
    pub lines: Lines,
    strikes: Vec<Strike>,
    scale: f32,
    size: [u32; 2],
}

impl Layout {
    /// Unless `is_latin` is given, the look of the writing decides.
    pub fn new(writing: Writing, is_latin: Option<bool>, models: (&Model, &LatinModel)) -> Self {
        let as_latin = lines::lines(&writing);
        let as_japanese = || japanese::lines(&writing, &as_latin);
        let lines = match is_latin {
            Some(true) => None,
            Some(false) => Some(as_japanese()),
            None => Some(as_japanese())
                .filter(|it| dot(&cues(&as_latin, it, models), &LATIN_WEIGHTS) < 0.0),
        };
        let mut strikes = writing.strikes;
        for strike in strikes.iter_mut().filter(|_| lines.is_some()) {
            strike.area = strike.japanese_area.unwrap_or(strike.area);
        }
        Self {
            lines: lines.map_or(Lines::Latin(as_latin), Lines::Japanese),
            strikes,
            scale: writing.scale,
            size: writing.image_size,
        }
    }

    /// None if the writing is Latin.
    pub fn japanese(&self) -> &[Line] {
        match &self.lines {
            Lines::Japanese(lines) => lines,
            Lines::Latin(_) => &[],
        }
    }

    pub fn image_box(&self, bounds: Bounds) -> [u32; 4] {
        let (min, max) = (bounds.min / self.scale, bounds.max / self.scale);
        let (left, top) = (
            (min.x as u32).min(self.size[0] - 1),
            (min.y as u32).min(self.size[1] - 1),
        );
        let width = (max.x.ceil() as u32).min(self.size[0]) - left;
        let height = (max.y.ceil() as u32).min(self.size[1]) - top;
        [left, top, width, height]
    }

    pub fn is_struck(&self, bounds: Bounds) -> bool {
        self.strikes.iter().any(|it| it.covers(bounds))
    }

    /// A correction may follow its struck-out word with no gap, and is a word of its own.
    pub fn words_of(&self, line: &Line) -> Vec<Line> {
        // A part of a character may lie well above or below the strike.
        let row = line.bounds();
        line.words(|blob| {
            let mut own = blob.bounds;
            if !line.is_vertical {
                (own.min.y, own.max.y) = (row.min.y, row.max.y);
            }
            self.is_struck(own)
        })
    }
}

/// Whether over four fifths of the lexicon's commonest characters are ASCII.
pub fn is_latin(lexicon: &Lexicon) -> bool {
    let commonest = &lexicon.alphabet()[..lexicon.alphabet().len().min(COMMONEST_CHARACTERS)];
    5 * commonest.iter().filter(|it| it.is_ascii()).count() > 4 * commonest.len()
}

/// What tells an image's script, for the optimizer.
#[cfg(feature = "training")]
pub fn script_cues(
    image: &image::GrayImage,
    models: (&Model, &LatinModel),
) -> crate::Result<[f32; SCRIPT_CUES]> {
    let writing = Writing::of(image)?;
    let as_latin = lines::lines(&writing);
    Ok(cues(
        &as_latin,
        &japanese::lines(&writing, &as_latin),
        models,
    ))
}

/// In line heights.
fn length(line: &Line) -> f32 {
    let [start, end] = line.along(line.bounds());
    (end - start) / line.size
}

/// How many strokes lie above one another in a line, on average. A kanji has more than any letter.
fn layers(line: &Line) -> f32 {
    let mask = cut_out(&line.blobs);
    let (dx, dy) = if line.is_vertical { (1, 0) } else { (0, 1) };
    let mut counts = vec![0.0; mask.width.max(mask.height) as usize];
    let gap = (LAYER_GAP * line.size).ceil() as i32;
    let is_top = |&(x, y): &Pixel| (1..=gap).all(|by| !mask.get(x - by * dx, y - by * dy));
    for (x, y) in mask.pixels().into_iter().filter(is_top) {
        counts[if line.is_vertical { y } else { x } as usize] += 1.0;
    }
    mean(counts.into_iter().map(|it| (it, it)))
}

/// A constant, how clearly a sample reads as Latin and as Japanese, how evenly it fills its line,
/// its layers, how long it is, and the three before that in so far as it is long.
fn cues(
    as_latin: &[Vec<Blob>],
    as_japanese: &[Line],
    models: (&Model, &LatinModel),
) -> [f32; SCRIPT_CUES] {
    let mut longest = Vec::from_iter(as_japanese);
    longest.sort_by_key(|line| std::cmp::Reverse(line.blobs.len()));
    let samples = longest.into_iter().take(SAMPLE_LINES).map(|line| {
        let mut sample = line.clone();
        let end = line.along(line.bounds())[0] + SAMPLE_LENGTH * line.size.floor();
        sample
            .blobs
            .retain(|blob| line.along(blob.bounds)[0] <= end);
        sample
    });
    let samples = Vec::from_iter(samples);
    let average =
        |of: &dyn Fn(&Line) -> f32| mean(samples.iter().map(|it| (of(it), it.blobs.len() as f32)));
    let traced = |line: &Line| JapaneseWord::new(std::slice::from_ref(line));
    let japanese = average(&|line| traced(line).map_or(0.0, |it| it.clarity(models.0)));

    let mut longest = Vec::from_iter(as_latin);
    longest.sort_by_key(|line| std::cmp::Reverse(line.len()));
    let fill = longest.first().map_or(0.0, |it| latin::fill(it));
    let words = Vec::from_iter(longest.into_iter().take(SAMPLE_LINES).flat_map(|line| {
        let bounds = around(line);
        let mut sample = line.clone();
        sample.retain(|blob| blob.bounds.min.x <= bounds.min.x + SAMPLE_LENGTH * bounds.height());
        latin::words(&sample, models.1)
    }));
    let latin = mean(
        words
            .iter()
            .flat_map(LatinWord::clarities)
            .map(|it| (it, 1.0)),
    );
    let layers = average(&layers);
    let long = (samples.iter().map(length).sum::<f32>() / SHORT_WRITING).min(1.0);
    [
        1.0,
        latin,
        japanese,
        fill,
        layers,
        long,
        long * japanese,
        long * fill,
        long * layers,
    ]
}
