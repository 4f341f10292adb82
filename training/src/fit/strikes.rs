//! Fits the weights that tell a strike through one character from that character's own strokes.

use super::logistic;
use crate::line::Writers;
use crate::synth::hand::Hand;
use crate::synth::lines::{self, Sample, Troubles};
use crate::synth::random::Random;
use crate::synth::revisions;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::probability::dot;
use karute_ink::internals::segment::strike::{suspects, SIGNALS};
use karute_ink::internals::segment::{as_one_character, Arrangement};
use karute_ink::Model;

const LINES: usize = 30_000;
/// The share of the lines that have a character struck out.
const STRUCK: f32 = 0.04;

pub fn fit(writers: &Writers, model: &Model) -> [f32; SIGNALS] {
    let (random, mut cases) = (&mut Random::new(11), Vec::new());
    for _ in 0..LINES {
        let (text, mut strokes) = match random.chance(0.5) {
            true => writers.write(false, random),
            false => {
                let (name, hand) = (
                    random.pick(&writers.corpus.names),
                    Hand::new(random.between(0.0, 1.0), random),
                );
                let hand = if random.chance(0.3) {
                    Hand::neat()
                } else {
                    hand
                };
                (
                    name.clone(),
                    lines::marked(
                        name,
                        &hand,
                        Troubles::default(),
                        &writers.corpus.library,
                        random,
                    ),
                )
            }
        };
        if random.chance(STRUCK) {
            let at = random.below(text.chars().count());
            revisions::strike(&mut strokes, at..at + 1, random);
        }
        let sample = Sample::of(strokes);
        let Some(arrangement) = Arrangement::of(&sample.ink, &[]) else {
            continue;
        };
        let (line, cache) = (
            arrangement.levelled(0, &sample.ink).0,
            &mut Cache::default(),
        );
        let classify = &mut |strokes: &[usize]| {
            as_one_character(strokes, &sample.ink, model.classifier(), cache)
        };
        for suspect in suspects(&line)
            .iter()
            .filter(|it| !it.is_through_a_word(&line))
        {
            let is_strike = sample.owner(&line[suspect.lines.end - 1]).is_none();
            cases.push((
                suspect.signals(&line, &mut (model.classifier(), classify)),
                is_strike,
            ));
        }
    }
    let weights = logistic::fit(&cases);
    let count = |truth: bool, found: bool| {
        let is_found = |signals: &[f32]| dot(signals, &weights) > 0.0;
        cases
            .iter()
            .filter(|it| (it.1, is_found(&it.0)) == (truth, found))
            .count()
    };
    eprintln!(
        "strikes: {} found and {} missed; {} of {} other suspects taken for one",
        count(true, true),
        count(true, false),
        count(false, true),
        count(false, true) + count(false, false)
    );
    weights
}
