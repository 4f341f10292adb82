//! Fits the probability that the first candidate is right, by logistic regression.

use super::adam::{add_scaled, Adam};
use crate::corpus::{compile, Corpus};
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::Pen;
use karute_ink::internals::model::Signals;
use karute_ink::internals::probability::{dot, log_sigmoid};
use karute_ink::internals::read::confidence::signals;
use karute_ink::internals::read::{answer, entry};
use karute_ink::internals::segment::Arrangement;
use karute_ink::Model;

const LINES: usize = 4_000;
const STEPS: usize = 3_000;

pub fn fit(model: &Model, corpus: &Corpus, random: &mut Random) -> Outcome<Signals> {
    // Names kept out of the list are the near misses that a real list has.
    let (listed, unlisted): (Vec<_>, Vec<_>) = corpus
        .names
        .iter()
        .cloned()
        .partition(|_| random.chance(0.88));
    let lexicon = compile(&format!("name\n{}", listed.join("\n")))?;
    let mut cache = Cache::default();
    let mut cases: Vec<([f32; Signals::COUNT], bool)> = Vec::new();
    for _ in 0..LINES {
        let name = random.pick(&listed);
        let as_meant = |text: &String| (text.clone(), text.clone());
        let (meant, written) = match random.below(100) {
            0..=71 => as_meant(name),
            72..=79 => (name.clone(), miswritten(name, corpus, random)),
            80..=85 => (
                name.clone(),
                name.chars().take(2 + random.below(4)).collect(),
            ),
            86..=93 => as_meant(random.pick(&unlisted)),
            _ => as_meant(random.pick(&corpus.words)),
        };
        let ink = corpus.write(&written, Troubles::MIXED, random).ink;
        let Some(arrangement) = Arrangement::of(&ink, &[]) else {
            continue;
        };
        let pen = Pen::for_entry(&ink, arrangement, model, &mut cache);
        let proposals = entry::proposals(&pen, model, &lexicon, 5);
        if let Some(first) = proposals.first() {
            // A slip or a beginning that is itself a name cannot be known for one.
            let meant = if listed.contains(&written) {
                &written
            } else {
                &meant
            };
            cases.push((
                signals(&pen, &proposals).to_array(),
                answer::candidates(first, 1.0, &pen, &lexicon)[0].text == *meant,
            ));
        }
        cache.end_round();
    }
    let mut weights = [0.0; Signals::COUNT];
    let mut adam = Adam::new(weights.len());
    for step in 0..STEPS {
        // A little decay, for signals that few cases vary.
        let mut gradient = weights;
        for (signals, right) in &cases {
            add_scaled(
                &mut gradient,
                signals,
                log_sigmoid(dot(signals, &weights)).exp() - f32::from(u8::from(*right)),
            );
        }
        adam.step(
            weights.iter_mut().zip(gradient),
            0.03 * (1.0 - step as f32 / STEPS as f32),
        );
    }
    let weights = Signals::from_array(weights);
    eprintln!(
        "calibration: {} of {} right, {weights:.2?}",
        cases.iter().filter(|case| case.1).count(),
        cases.len()
    );
    Ok(weights)
}

/// The name with one character omitted, wrong or extra.
pub fn miswritten(name: &str, corpus: &Corpus, random: &mut Random) -> String {
    let mut characters: Vec<char> = name.chars().collect();
    let other: Vec<char> = random.pick(&corpus.names).chars().collect();
    let (at, other) = (random.below(characters.len()), *random.pick(&other));
    match random.below(3) {
        0 if characters.len() > 2 => drop(characters.remove(at)),
        1 => characters[at] = other,
        _ => characters.insert(at, other),
    }
    characters.into_iter().collect()
}
