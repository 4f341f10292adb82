//! Samples for the line network, which `training/line/` trains.

mod labels;
mod texts;

use crate::corpus::{Corpus, STARTER_LIST};
use crate::synth::cursive::Cursive;
use crate::synth::hand::Hand;
use crate::synth::letters::Letters;
use crate::synth::lines::{self, Marked, Sample, Troubles};
use crate::synth::random::Random;
use crate::synth::{tablet, western, Stroke};
use crate::{fixtures, Outcome};
use karute_ink::internals::classify::frames::FEATURES;
use karute_ink::internals::geometry::{vec2, Bounds};
use karute_ink::internals::model::{Contents, Later};
use karute_ink::internals::segment::unit_square;
use karute_ink::InkReader;
use std::io::Write;
use std::path::Path;
use texts::{Part, Texts};

const BATCH_FRAMES: usize = 4_096;
/// The empty frames between two lines of a batch.
const LEAST_GAP: usize = 8;
/// The share of the lines that are written in a field for a number, and of those that are anything at all.
const NUMBER_FIELDS: f32 = 0.27;
const OTHER_THAN_A_NUMBER: f32 = 0.02;
/// In ems.
const SPACE: f32 = 0.6;
/// The line network sees no columns.
const TROUBLES: Troubles = Troubles {
    vertical: 0.0,
    wrapped: 0.0,
    tapped: 0.04,
    ..Troubles::MIXED
};

const USAGE: &str = "usage: karute-ink-training line batches SEED | rows SEED COUNT | attach MODEL";

pub fn run(step: &[String], cache: &Path) -> Outcome<()> {
    match step.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["batches", seed] => stream_batches(cache, seed.parse()?),
        ["rows", seed, count] => {
            let (writers, random) = (Writers::load(cache)?, &mut Random::new(seed.parse()?));
            for (text, sample) in (0..count.parse()?).map(|_| writers.draw(false, random)) {
                println!("{}", fixtures::record(&text, &sample.ink));
            }
            Ok(())
        }
        ["attach", file] => {
            let (model, network) = (
                std::fs::read(file)?,
                std::fs::read(cache.join("line/network.bin"))?,
            );
            let mut contents = Contents::read(&model)?;
            contents.later = Some(Later {
                identity: contents.identity(),
                line_network: &network,
            });
            Ok(std::fs::write(file, contents.to_bytes())?)
        }
        _ => Err(USAGE.into()),
    }
}

/// Japanese and Western hands, and what they write.
pub struct Writers {
    pub corpus: Corpus,
    letters: Letters,
    texts: Texts,
}

impl Writers {
    /// The cache must hold the templates of both the pen's model and the Latin one, and pendigits.jsonl.
    pub fn load(cache: &Path) -> Outcome<Self> {
        let mut corpus = Corpus::load(cache, STARTER_LIST)?;
        let digits = real_digits(&cache.join("pendigits.jsonl"))?;
        let letters = Letters::for_pen(&cache.join("latin"), &corpus.library, &digits)?;
        corpus.library.add_real(&digits);
        Ok(Self {
            texts: Texts::load(cache, &corpus)?,
            corpus,
            letters,
        })
    }

    /// A text without its spaces, and its ink as a tablet records it.
    pub fn draw(&self, asks_for_a_number: bool, random: &mut Random) -> (String, Sample) {
        let (text, strokes) = self.write(asks_for_a_number, random);
        (text, Sample::of(tablet::record(strokes, random)))
    }

    /// A text without its spaces, and its strokes.
    pub fn write(&self, asks_for_a_number: bool, random: &mut Random) -> (String, Vec<Marked>) {
        let parts = match asks_for_a_number && !random.chance(OTHER_THAN_A_NUMBER) {
            true => texts::in_a_number_field(random),
            false => self.texts.any(&self.corpus, random),
        };
        self.write_parts(&parts, 1.0, random)
    }

    /// The same as [`Self::draw`] for a given text. At a `strain` of one the hands and tablets are as
    /// bad as the network is taught, and at zero they are steady.
    pub fn draw_parts(&self, parts: &[Part], strain: f32, random: &mut Random) -> (String, Sample) {
        let (text, strokes) = self.write_parts(parts, strain, random);
        match random.chance(strain * strain) {
            true => (text, Sample::of(tablet::record(strokes, random))),
            false => (text, Sample::of(strokes)),
        }
    }

    /// A line whose digits and Latin letters are, more often than not, in a Western hand.
    pub fn draw_mixed(&self, line: &str, strain: f32, random: &mut Random) -> Sample {
        let (line, has_two_hands) = (Vec::from_iter(line.chars()), random.chance(0.6));
        let is_western = |it: char| has_two_hands && it.is_ascii_graphic();
        let runs = line.chunk_by(|&a, &b| b != ' ' && (a == ' ' || is_western(a) == is_western(b)));
        let part = |run: &[char]| (String::from_iter(run), is_western(run[run.len() - 1]));
        self.draw_parts(&Vec::from_iter(runs.map(part)), strain, random)
            .1
    }

    /// A part that begins with a space stands further off.
    fn write_parts(
        &self,
        parts: &[Part],
        strain: f32,
        random: &mut Random,
    ) -> (String, Vec<Marked>) {
        let (mut text, mut strokes) = (String::new(), Vec::<Marked>::new());
        let size = random.between(0.7, 1.2);
        for (part, is_western) in parts {
            let (part, space) = part
                .strip_prefix(' ')
                .map_or((&part[..], 0.0), |it| (it, SPACE));
            let mut own = match is_western {
                true => western::write(
                    part,
                    &Cursive::with_pen(&self.letters, random).strained(strain),
                    random,
                ),
                false => self.japanese(part, strain, random),
            };
            let end = Bounds::of(strokes.iter().flat_map(|it| &it.points))
                .max
                .x
                .max(0.0);
            let start = Bounds::of(own.iter().flat_map(|it| &it.points)).min.x;
            let (size, baseline) = if *is_western {
                (size, 0.35)
            } else {
                (1.0, 0.0)
            };
            let shift = vec2(
                end + space + random.between(0.03, 0.6),
                baseline + random.normal(0.06),
            );
            let before = text.chars().count();
            for stroke in &mut own {
                (stroke.points.iter_mut())
                    .for_each(|it| *it = (*it - vec2(start, 0.0)) * size + shift);
                stroke
                    .owners
                    .iter_mut()
                    .flatten()
                    .for_each(|it| *it += before);
            }
            strokes.append(&mut own);
            text.extend(part.chars().filter(|&it| it != ' '));
        }
        (text, strokes)
    }

    fn japanese(&self, text: &str, strain: f32, random: &mut Random) -> Vec<Marked> {
        let hand = Hand::new(strain * random.between(0.0, 1.0).powf(0.8), random);
        let hand = hand.looser((strain * random.between(0.6, 1.7)).max(1.0));
        lines::marked(text, &hand, TROUBLES, &self.corpus.library, random)
    }
}

/// Each digit with its strokes, in a box one unit high around the origin.
fn real_digits(file: &Path) -> Outcome<Vec<(char, Vec<Stroke>)>> {
    let bytes = std::fs::read(file).map_err(|cause| format!("{}: {cause}", file.display()))?;
    let mut digits = Vec::new();
    for record in InkReader::new(&bytes[..])? {
        let record = record?;
        let (ink, label) = (record.ink?, record.label.unwrap_or_default());
        let mut strokes = unit_square(ink.strokes());
        strokes.retain(|it| !it.is_empty());
        let bounds = Bounds::of(strokes.iter().flatten());
        (strokes.iter_mut().flatten())
            .for_each(|it| *it = (*it - bounds.centre()) / bounds.height());
        digits.push((label.parse()?, strokes));
    }
    Ok(digits)
}

/// Batches of labelled frames, until the reader leaves. `training/line/rebuild.py` has their layout.
fn stream_batches(cache: &Path, seed: u64) -> Outcome<()> {
    let (writers, random) = (Writers::load(cache)?, &mut Random::new(seed));
    let alphabet = std::fs::read_to_string(cache.join("line/alphabet.txt"))?;
    let (mut batch, mut output) = (Vec::new(), std::io::stdout().lock());
    loop {
        let asks_for_a_number = random.chance(NUMBER_FIELDS);
        let (text, sample) = writers.draw(asks_for_a_number, random);
        let Some(frames) = labels::of(&text, &sample, asks_for_a_number, &alphabet) else {
            continue;
        };
        let gap = LEAST_GAP + random.below(LEAST_GAP);
        if batch.len() + gap + frames.len() + LEAST_GAP > BATCH_FRAMES {
            batch.resize(BATCH_FRAMES, [0; FEATURES + 2]);
            let bytes = Vec::from_iter(batch.drain(..).flatten().flat_map(i16::to_le_bytes));
            if output.write_all(&bytes).is_err() {
                return Ok(());
            }
        }
        batch.resize(batch.len() + gap, [0; FEATURES + 2]);
        batch.extend(frames);
    }
}
