//! The Rust half of training. `rebuild.py` runs its steps in order, from the project's root.

use karute_ink::internals::classify::features;
use karute_ink_training::characters::Sampler;
use karute_ink_training::corpus::{self, Corpus};
use karute_ink_training::synth::letters::Letters;
use karute_ink_training::synth::random::Random;
use karute_ink_training::{fit, fixtures, latin, line, marks, text, Outcome, CACHE, MODEL};
use std::io::Write;
use std::path::Path;

const USAGE: &str = "usage: karute-ink-training samples SEED CHARACTERS | characters COUNT | writer SEED COUNT \
    | fit | extend | rank [READER...] | strikes | script | fixtures | lines TROUBLE... COUNT | names LIST COUNT \
    | text STEP | line STEP | latin STEP | marks STEP";

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let cache = Path::new(CACHE);
    match arguments.split_first().map(|it| (it.0.as_str(), it.1)) {
        Some(("text", step)) => return text::run(step, cache),
        Some(("latin", step)) => return latin::run(step, &cache.join("latin")),
        Some(("marks", step)) => return marks::run(step, &cache.join("marks")),
        Some(("line", step)) => return line::run(step, cache),
        Some(("strikes", [])) => {
            let model = karute_ink::Model::from_bytes(&std::fs::read(MODEL)?)?;
            println!(
                "{:.2?}",
                fit::strikes::fit(&line::Writers::load(cache)?, &model)
            );
            return Ok(());
        }
        _ => {}
    }
    if let [command, list, count] = &arguments[..] {
        if command == "names" {
            return fixtures::print_lines(&Corpus::load(cache, list)?, "mixed", count.parse()?);
        }
    }
    let corpus = Corpus::load(cache, corpus::STARTER_LIST)?;
    let rank = |reader: &str| match reader {
        "entry" => fit::rank(&std::fs::read(MODEL)?, &corpus),
        _ => fit::ranker::run(reader, &text::model()?, cache),
    };
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["samples", seed, only] => stream_samples(&corpus, seed.parse()?, only),
        ["extend"] => {
            let network = std::fs::read(cache.join("network.bin"))?;
            Ok(std::fs::write(
                MODEL,
                fit::extended(&std::fs::read(MODEL)?, &network, &corpus)?,
            )?)
        }
        ["characters", count] => fixtures::print_characters(&corpus, count.parse()?),
        ["writer", seed, count] => fixtures::print_writer(&corpus, seed.parse()?, count.parse()?),
        ["fit"] => {
            let network = std::fs::read(cache.join("network.bin"))?;
            fit::rank(
                &fit::model(&network, &std::fs::read(MODEL)?, &corpus)?,
                &corpus,
            )
        }
        ["rank"] => (["entry"].into_iter().chain(fit::ranker::readers())).try_for_each(rank),
        ["rank", ref readers @ ..] => readers.iter().copied().try_for_each(rank),
        ["script"] => {
            let letters = Letters::load(&cache.join("latin"), "training")?;
            let words = std::fs::read_to_string(cache.join("latin/words.txt"))?;
            println!(
                "{:.2?}",
                fit::script::fit(&corpus, &letters, &Vec::from_iter(words.lines()))?
            );
            Ok(())
        }
        ["fixtures"] => fixtures::write(&corpus, cache),
        ["lines", ref troubles @ .., count] => troubles
            .iter()
            .try_for_each(|trouble| fixtures::print_lines(&corpus, trouble, count.parse()?)),
        _ => Err(USAGE.into()),
    }
}

/// Features, then the shape or -1 for a fragment, until the reader leaves.
fn stream_samples(corpus: &Corpus, seed: u64, only: &str) -> Outcome<()> {
    let (sampler, mut random) = (Sampler::new(corpus), Random::new(seed));
    let sampler = if only.is_empty() {
        sampler
    } else {
        sampler.only(only)
    };
    let mut output = std::io::BufWriter::with_capacity(1 << 20, std::io::stdout().lock());
    loop {
        let (strokes, order, shape) = sampler.draw(&mut random);
        let features = features::extract(&strokes, order).map(i16::to_le_bytes);
        let label = shape.map_or(-1, |shape| shape as i32).to_le_bytes();
        if output
            .write_all(&[features.as_flattened(), &label].concat())
            .is_err()
        {
            return Ok(());
        }
    }
}
