//! Fits the probability that the first candidate is right, by logistic regression.

use super::logistic;
use crate::corpus::{compile, Corpus};
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::Pen;
use karute_ink::internals::model::Signals;
use karute_ink::internals::read::confidence::signals;
use karute_ink::internals::read::{answer, entry};
use karute_ink::internals::segment::Arrangement;
use karute_ink::Model;

const LINES: usize = 3_500;

pub fn fit(model: &Model, corpus: &Corpus, random: &mut Random) -> Outcome<Signals> {
    // Names kept out of the list are the near misses that a real list has.
    let (listed, unlisted): (Vec<_>, Vec<_>) = corpus
        .names
        .iter()
        .cloned()
        .partition(|_| random.chance(0.85));
    let lexicon = compile(&format!("name\n{}", listed.join("\n")))?;
    let mut cache = Cache::default();
    let mut cases: Vec<([f32; Signals::COUNT], bool)> = Vec::new();
    for _ in 0..LINES {
        let name = random.pick(&listed);
        let as_meant = |text: &String| (text.clone(), text.clone());
        let (meant, written) = match random.below(100) {
            0..=59 => as_meant(name),
            60..=67 => (name.clone(), miswritten(name, corpus, random)),
            68..=73 => (
                name.clone(),
                name.chars().take(2 + random.below(4)).collect(),
            ),
            74..=93 => as_meant(random.pick(&unlisted)),
            _ => as_meant(random.pick(&corpus.words)),
        };
        let ink = corpus.write(&written, Troubles::MIXED, random).ink;
        let Some(arrangement) = Arrangement::of(&ink, &[]) else {
            continue;
        };
        let pen = Pen::new(&ink, arrangement, model, &mut cache);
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
                answer::candidates(first, 1.0, None, &pen, &lexicon)[0].text == *meant,
            ));
        }
        cache.end_round();
    }
    let weights = Signals::from_array(logistic::fit(&cases));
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
