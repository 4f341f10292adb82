//! Tries weights of the language against the ink, and fits the confidence of a word, on synthetic ink
//! of sentences that the pack lacks.

use super::scoring::Classified;
use super::{model, GENERAL_PACK};
use crate::corpus::{clinical_lines, Corpus};
use crate::fit::ranker;
use crate::synth::hand::Hand;
use crate::synth::lines::{self, Troubles};
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::Pen;
use karute_ink::internals::grammar::words::{Balance, Words};
use karute_ink::internals::model::Signals;
use karute_ink::internals::read::rank::{Reader, Weights};
use karute_ink::internals::segment::Arrangement;
use karute_ink::internals::{differences, read::text};
use karute_ink::{fold, Ink, LanguagePack, Lexicon, Model, PackBuilder};

/// One line in this many is held out.
const HELD_OUT: usize = 9;
const LONGEST_PHRASE: usize = 20;
/// How much further than the network's training hands the writers stray. Real writers do.
const LOOSENESS: f32 = 1.4;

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
    let lines: Vec<(String, Ink)> = phrases.iter().map(write).collect();
    let mut cases = Vec::new();
    for (name, bytes) in packs {
        let pack = LanguagePack::from_bytes(&bytes)?;
        let classified = Classified::new(&lines, &model, &pack);
        println!(
            "{} phrases, {name} pack\nweight bonus  characters, whole",
            lines.len()
        );
        for weight in [0.65, 0.85, 1.05] {
            for bonus in [-4.0, -2.5, -1.0] {
                let words = Words {
                    balance: Balance { weight, bonus },
                    ..Words::new(&pack)
                };
                println!("{weight:6} {bonus:5}  {}", classified.read(&words));
            }
        }
        cases.extend(
            lines
                .iter()
                .flat_map(|(label, ink)| words(label, ink, &model, &pack)),
        );
    }
    let weights = Weights {
        confidence: ranker::confidence(Reader::Word, cases.into_iter()),
        ..Weights::default()
    };
    ranker::write(Reader::Word, weights)
}

/// The signals of each word that is read in the ink, and whether it is right.
fn words(label: &str, ink: &Ink, model: &Model, pack: &LanguagePack) -> Vec<(Signals, bool)> {
    let Some(arrangement) = Arrangement::of(ink, &[]) else {
        return Vec::new();
    };
    let words = text::signals(
        &Pen::new(ink, arrangement, model, &mut Cache::default()),
        pack,
    );
    let read: String = words.iter().map(|word| word.0.as_str()).collect();
    let (slips, mut end) = (differences::between(label, &read), 0);
    let case = |(text, signals): (String, Signals)| {
        let start = end;
        end += text.chars().count();
        (
            signals,
            !slips.iter().any(|slip| (start..end).contains(&slip.index)),
        )
    };
    words.into_iter().map(case).collect()
}
