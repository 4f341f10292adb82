//! Samples for the Latin model, which `training/latin/` trains.

mod gaps;
pub mod text;
mod warp;

use crate::synth::cursive::Cursive;
use crate::synth::letters::Letters;
use crate::synth::paper;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::paper::{distorted, Mask};
use karute_ink::paper::GrayImage;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

const USAGE: &str = "usage: karute-ink-training latin batches SEED \
    | gaps SEED training|held-out LINES | images SEED training|held-out FOLDER";

/// Words in a batch times their width.
const BATCH_COLUMNS: usize = 6144;
/// Wider words are so rare that their batches would never fill.
const WIDEST: usize = 208;

/// `cache` holds glyphs.tsv and words.txt, which `sources.py` writes.
pub fn run(step: &[String], cache: &Path) -> Outcome<()> {
    let words = || std::fs::read_to_string(cache.join("words.txt"));
    match step.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["batches", seed] => {
            let letters = Letters::load(cache, "training")?;
            stream_batches(&letters, &words()?, &mut Random::new(seed.parse()?));
        }
        ["gaps", seed, fonts, lines] => {
            let (letters, words) = (Letters::load(cache, fonts)?, words()?);
            let (words, random) = (
                Vec::from_iter(words.lines()),
                &mut Random::new(seed.parse()?),
            );
            for _ in 0..lines.parse()? {
                let values = gaps::of_a_line(&letters, &words, random).into_iter();
                io::stdout().write_all(&Vec::from_iter(values.flat_map(f32::to_le_bytes)))?;
            }
        }
        ["images", seed, fonts, folder] => {
            let (letters, random) = (
                Letters::load(cache, fonts)?,
                &mut Random::new(seed.parse()?),
            );
            std::fs::create_dir_all(folder)?;
            for (index, text) in io::stdin().lines().enumerate() {
                image(&letters, &text?, random).save(format!("{folder}/{index}.png"))?;
            }
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

pub fn scanned(letters: &Letters, text: &str, random: &mut Random) -> Mask {
    let mut words = Cursive::new(letters, random).write(text, random);
    paper::scan(&mut words, random)
}

/// The text in a new writer's hand, black on white.
pub fn image(letters: &Letters, text: &str, random: &mut Random) -> GrayImage {
    paper::image(&scanned(letters, text, random))
}

/// Until the reader leaves: how many words a batch has and how wide they all are (u32), their
/// normalised images, and their texts as lines.
fn stream_batches(letters: &Letters, words: &str, random: &mut Random) {
    let words: Vec<&str> = words.lines().collect();
    let mut waiting: HashMap<usize, (Vec<u8>, Vec<String>)> = HashMap::new();
    let mut output = io::stdout().lock();
    loop {
        let text = text::sample(&words, random);
        let word = distorted(&scanned(letters, &text, random), warp::new(random));
        if word.columns > WIDEST {
            continue;
        }
        let (values, texts) = waiting.entry(word.columns).or_default();
        values.extend(word.values);
        texts.push(text + "\n");
        if texts.len() * word.columns >= BATCH_COLUMNS {
            let sizes = [texts.len(), word.columns].map(|size| (size as u32).to_le_bytes());
            let batch = [sizes.as_flattened(), values, texts.concat().as_bytes()].concat();
            if output.write_all(&batch).is_err() {
                return;
            }
            waiting.remove(&word.columns);
        }
    }
}
