//! Synthetic Latin handwriting.
//!
//!     writer CACHE batches SEED                            endless training batches
//!     writer CACHE gaps SEED training|held-out LINES       each gap's cues and answer, as f32
//!     writer CACHE images SEED training|held-out FOLDER    each line of the input as N.pgm
//!
//! CACHE holds glyphs.tsv and words.txt, which sources.py writes.

mod gaps;
mod hand;
mod letters;
mod paper;
mod random;
mod text;

/// The product's own normalisation and spacing cues.
#[allow(dead_code)]
#[path = "../../../../src/paper/words"]
mod product {
    pub mod mask;
    pub mod latin {
        pub mod band;
        pub mod normalise;
        pub mod spacing;
    }
}

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;
use std::{env, fs};

use hand::Hand;
use letters::Letters;
use product::latin::normalise::normalise;
use random::Random;

/// Words in a batch times their width.
const BATCH_COLUMNS: usize = 6144;
const WIDEST: usize = 208;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [cache, "batches", seed] => match batches(Path::new(cache), Random::new(seed.parse()?)) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            other => other?,
        },
        [cache, "gaps", seed, fonts @ ("training" | "held-out"), lines] => {
            let letters = Letters::read(Path::new(cache), fonts)?;
            let words = fs::read_to_string(Path::new(cache).join("words.txt"))?;
            let (words, mut random) = (Vec::from_iter(words.lines()), Random::new(seed.parse()?));
            for _ in 0..lines.parse()? {
                let values = gaps::of_a_line(&letters, &words, &mut random);
                io::stdout().write_all(&Vec::from_iter(
                    values.into_iter().flat_map(f32::to_le_bytes),
                ))?;
            }
        }
        [cache, "images", seed, fonts @ ("training" | "held-out"), folder] => {
            let letters = Letters::read(Path::new(cache), fonts)?;
            images(&letters, Random::new(seed.parse()?), Path::new(folder))?
        }
        _ => return Err("the commands are listed at the top of main.rs".into()),
    }
    Ok(())
}

fn batches(cache: &Path, mut random: Random) -> io::Result<()> {
    let letters = Letters::read(cache, "training")?;
    let words = fs::read_to_string(cache.join("words.txt"))?;
    let words: Vec<&str> = words.lines().collect();
    let mut waiting: HashMap<usize, (Vec<u8>, Vec<String>)> = HashMap::new();
    let mut output = io::stdout().lock();
    loop {
        let text = text::sample(&words, &mut random);
        let mut strokes = Hand::new(&letters, &mut random).write(&text, &mut random);
        let word = normalise(&paper::scan(&mut strokes, &mut random));
        if word.columns > WIDEST {
            continue;
        }
        let (values, texts) = waiting.entry(word.columns).or_default();
        values.extend(word.values);
        texts.push(text + "\n");
        if texts.len() * word.columns >= BATCH_COLUMNS {
            output.write_all(&(texts.len() as u32).to_le_bytes())?;
            output.write_all(&(word.columns as u32).to_le_bytes())?;
            output.write_all(values)?;
            output.write_all(texts.concat().as_bytes())?;
            waiting.remove(&word.columns);
        }
    }
}

fn images(letters: &Letters, mut random: Random, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for (index, text) in io::stdin().lines().enumerate() {
        let mut strokes = Hand::new(letters, &mut random).write(&text?, &mut random);
        let mask = paper::scan(&mut strokes, &mut random);
        let mut file = format!("P5 {} {} 255\n", mask.width, mask.height).into_bytes();
        for y in 0..mask.height {
            file.extend((0..mask.width).map(|x| if mask.get(x, y) { 0 } else { 255 }));
        }
        fs::write(folder.join(format!("{index}.pgm")), file)?;
    }
    Ok(())
}
