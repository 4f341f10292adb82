//! Tries weights of the language against the ink, on synthetic ink of sentences that the pack lacks.

use super::scoring::Classified;
use super::{model, GENERAL_PACK};
use crate::corpus::{clinical_lines, Corpus};
use crate::synth::hand::Hand;
use crate::synth::lines::{self, Troubles};
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::grammar::words::{Balance, Words};
use karute_ink::{fold, Ink, LanguagePack, Lexicon, PackBuilder};

/// One line in this many is held out.
const HELD_OUT: usize = 9;
const LONGEST_PHRASE: usize = 20;
/// How much further than the network's training hands the writers stray. Real writers do.
const LOOSENESS: f32 = 1.7;

pub fn run(corpus: &Corpus) -> Outcome<()> {
    let (held, kept): (Vec<_>, Vec<_>) = clinical_lines()?
        .into_iter()
        .enumerate()
        .partition(|it| it.0 % HELD_OUT == 0);
    let kept: Vec<String> = kept.into_iter().map(|line| line.1).collect();
    let general = std::fs::read(GENERAL_PACK)?;
    let mut builder = PackBuilder::from_pack(&general)?;
    builder.clinical_text("kept", kept.join("\n").as_bytes())?;
    builder.word_list("terms.tsv", &std::fs::read("training/clinical/terms.tsv")?)?;
    builder.lexicon(&Lexicon::bundled()?);
    // The general pack stands for notes on a subject that the clinical text lacks.
    let packs = [("clinical", builder.build()?.bytes), ("general", general)];

    let phrases = held
        .iter()
        .flat_map(|line| line.1.split_inclusive('、'))
        .map(fold);
    let phrases: Vec<_> = phrases
        .filter(|it| {
            it.chars().count() <= LONGEST_PHRASE && it.chars().all(|c| corpus.library.has(c))
        })
        .collect();
    let (model, random) = (model()?, &mut Random::new(7));
    let write = |phrase: &String| {
        let hand = Hand::new(random.between(0.3, 1.0), random).looser(LOOSENESS);
        let sample = lines::write(phrase, &hand, Troubles::default(), &corpus.library, random);
        (phrase.clone(), sample.ink)
    };
    let lines: Vec<(String, Ink)> = phrases.iter().chain(&phrases).map(write).collect();
    for (name, bytes) in packs {
        let pack = LanguagePack::from_bytes(&bytes)?;
        let classified = Classified::new(&lines, &model, &pack);
        println!(
            "{} phrases, {name} pack\nweight bonus  characters, whole",
            lines.len()
        );
        for weight in [0.6, 0.8, 1.0, 1.2] {
            for bonus in [-4.5, -3.0, -1.5, 0.0] {
                let words = Words {
                    balance: Balance { weight, bonus },
                    ..Words::new(&pack)
                };
                println!("{weight:6} {bonus:5}  {}", classified.read(&words));
            }
        }
    }
    Ok(())
}
