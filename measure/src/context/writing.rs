//! Writes test words: composed from real characters, or by the Latin model's held-out fonts.

use crate::drawing::pen::Pen;
use crate::files::read_text;
use fastrand::Rng;
use karute_ink::paper::GrayImage;
use karute_ink::{Ink, Point};
use karute_ink_training::synth::letters::Letters;
use karute_ink_training::synth::random::Random;
use karute_ink_training::{latin, Outcome};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

type Strokes = Vec<Vec<[f64; 2]>>;

const SETS: [&str; 5] = ["latin", "katakana", "learner", "tomoe", "varied"];
/// The height of a small letter on paper, in pixels.
const UNIT: f64 = 16.0;
const PEN: Pen = Pen {
    width: 2.8,
    grey: 0,
};

pub struct Writer {
    /// The real samples of each character.
    letters: HashMap<char, Vec<Strokes>>,
    /// The cache that `npm run train -- --latin` fills.
    fonts: Option<PathBuf>,
    seed: u64,
}

/// Where a letter's top and bottom lie, in small letters below the baseline.
fn reach(letter: char) -> (f64, f64) {
    match letter {
        'b' | 'd' | 'f' | 'h' | 'k' | 'l' => (-1.65, 0.0),
        'i' | 't' => (-1.45, 0.0),
        'j' => (-1.45, 0.6),
        'g' | 'p' | 'q' | 'y' => (-1.0, 0.6),
        'ァ' | 'ィ' | 'ゥ' | 'ェ' | 'ォ' | 'ッ' | 'ャ' | 'ュ' | 'ョ' => (-0.6, 0.0),
        _ => (-1.0, 0.0),
    }
}

fn range(strokes: &Strokes, axis: usize) -> (f64, f64) {
    let values = strokes.iter().flatten().map(|point| point[axis]);
    values.fold((f64::MAX, f64::MIN), |(low, high), v| {
        (low.min(v), high.max(v))
    })
}

fn extent(strokes: &Strokes) -> f64 {
    let [across, down] = [0, 1].map(|axis| range(strokes, axis));
    (across.1 - across.0).max(down.1 - down.0)
}

/// Each stroke is displaced and bent by about `haste` characters, and may run on into the next.
fn hurried(character: &Strokes, haste: f64, random: &mut Rng) -> Strokes {
    let (size, mut strokes) = (extent(character), Strokes::new());
    for stroke in character {
        let mut offset = || size * haste * (2.0 * random.f64() - 1.0);
        let knots = [(); 5].map(|()| [offset(), offset()]);
        let whole = [offset(), offset()];
        let moved = stroke.iter().enumerate().map(|(at, point)| {
            let along = 3.999 * at as f64 / (stroke.len() - 1).max(1) as f64;
            let (from, to, part) = (
                knots[along as usize],
                knots[along as usize + 1],
                along.fract(),
            );
            [0, 1]
                .map(|axis| point[axis] + whole[axis] + from[axis] + part * (to[axis] - from[axis]))
        });
        match strokes.last_mut().filter(|_| random.f64() < 3.0 * haste) {
            Some(last) => last.extend(moved),
            None => strokes.push(moved.collect()),
        }
    }
    strokes
}

impl Writer {
    pub fn new(folder: &Path, fonts: Option<PathBuf>, seed: u64) -> Outcome<Self> {
        let mut writer = Self {
            letters: HashMap::new(),
            fonts,
            seed,
        };
        let sets = SETS.map(|set| read_text(&folder.join(format!("chars-{set}.jsonl"))));
        for line in sets
            .into_iter()
            .collect::<Outcome<Vec<_>>>()?
            .iter()
            .flat_map(|it| it.lines())
        {
            let mut record: serde_json::Value = serde_json::from_str(line)?;
            let label: String = serde_json::from_value(record["label"].take())?;
            let Ok(letter) = label.parse() else { continue };
            let strokes = serde_json::from_value(record["strokes"].take())?;
            writer.letters.entry(letter).or_default().push(strokes);
        }
        Ok(writer)
    }

    pub fn can_write(&self, word: &str) -> bool {
        word.chars().all(|it| self.letters.contains_key(&it))
    }

    /// In a row, each character a little off in size, place and lean.
    fn compose(&self, text: &str, haste: f64, random: &mut Rng) -> Strokes {
        let (mut strokes, mut edge) = (Strokes::new(), 0.0);
        for letter in text.chars() {
            let Some(samples) = self.letters.get(&letter) else {
                edge += 1.2;
                continue;
            };
            let sample = &hurried(&samples[random.usize(..samples.len())], haste, random);
            let mut jitter = |most: f64| most * (2.0 * random.f64() - 1.0);
            let ((top, bottom), (low, high)) = (reach(letter), range(sample, 1));
            // A Japanese character fills a square, so a flat one is sized by its width.
            let size = if letter.is_ascii() {
                high - low
            } else {
                extent(sample)
            };
            let scale = (bottom - top) / size.max(1.0) * (1.0 + jitter(0.12));
            let centring = (size - (high - low)) * scale / 2.0;
            let (base, lean) = (bottom - centring + jitter(0.1), jitter(0.15));
            let place = |&[x, y]: &[f64; 2]| [(x + lean * y) * scale, base + (y - high) * scale];
            let mut placed: Strokes = (sample.iter())
                .map(|stroke| stroke.iter().map(place).collect())
                .collect();
            let (left, right) = range(&placed, 0);
            placed
                .iter_mut()
                .flatten()
                .for_each(|it| it[0] += edge - left);
            edge += right - left + 0.2 + jitter(0.15);
            strokes.extend(placed);
        }
        strokes
    }

    pub fn inks(&self, texts: &[&str], haste: f64) -> Outcome<Vec<Ink>> {
        let mut random = Rng::with_seed(self.seed);
        let ink = |text: &&str| {
            let point = |[x, y]: [f64; 2]| Point { x, y };
            let strokes = self.compose(text, haste, &mut random).into_iter();
            let strokes = strokes.map(|stroke| stroke.into_iter().map(point).collect());
            Ok(Ink::new(strokes.collect())?)
        };
        texts.iter().map(ink).collect()
    }

    pub fn images(&self, texts: &[&str]) -> Outcome<Vec<GrayImage>> {
        let Some(cache) = &self.fonts else {
            let mut random = Rng::with_seed(self.seed);
            let image = |text: &&str| drawn(&self.compose(text, 0.0, &mut random));
            return Ok(texts.iter().map(image).collect());
        };
        let (letters, random) = (
            Letters::load(cache, "held-out")?,
            &mut Random::new(self.seed),
        );
        Ok(Vec::from_iter(
            texts
                .iter()
                .map(|text| latin::image(&letters, text, random)),
        ))
    }
}

fn drawn(strokes: &Strokes) -> GrayImage {
    let in_pixels = |stroke: &Vec<[f64; 2]>| {
        stroke
            .iter()
            .map(|it| it.map(|it| (it * UNIT) as f32))
            .collect()
    };
    PEN.image(&Vec::from_iter(strokes.iter().map(in_pixels)))
}
