//! Numbers, texts, single characters and orders, as synthetic writers put them on a tablet.

use super::Contest;
use crate::characters::Sampler;
use crate::corpus::compile;
use crate::line::Writers;
use crate::synth::lines::to_ink;
use crate::synth::numbers;
use crate::synth::prescriptions::{self, Product};
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::{Effort, Pen};
use karute_ink::internals::evidence::typed::Typed;
use karute_ink::internals::read::rank::{self, Reader, Weights};
use karute_ink::internals::read::{character, number, order, text::plain};
use karute_ink::internals::search::Evidence;
use karute_ink::internals::segment::Arrangement;
use karute_ink::{Ink, Lexicon, Model};

/// The strain of an ordinary writer, and of one who puts a number in its field.
const ORDINARY: f32 = 0.6;
const CAREFUL: f32 = 0.2;

const NUMBERS: usize = 12_000;
const TEXTS: usize = 3_000;
const CHARACTERS: usize = 20_000;
const ORDERS: usize = 2_500;

/// Nothing if no ink is left to read.
fn pen<'a>(ink: &Ink, model: &'a Model, asks_for_a_number: bool) -> Option<Pen<'a>> {
    let effort = Effort {
        asks_for_a_number,
        ..Effort::FULL
    };
    let (lines, cache) = (&mut Default::default(), &mut Cache::default());
    let arrangement = Arrangement::of(ink, &[])?;
    Some(Pen::extending(
        lines,
        (ink, arrangement),
        (model.into(), effort),
        cache,
    ))
}

pub fn numbers(
    writers: &Writers,
    model: &Model,
    weights: &Weights,
    random: &mut Random,
) -> Vec<Contest> {
    let contest = |_| {
        let most = *random.pick(&[9, 99, 199, 999]);
        let text = match random.below(10) {
            0 => numbers::result(random),
            1..=4 => (1 + random.below(most)).to_string(),
            _ => numbers::number(random),
        };
        // A usage such as 1日3回 is no number.
        let text = Some(text).filter(|it| !it.contains('回'))?;
        let is_western = text.chars().all(|it| it < '\u{3000}') && random.chance(0.8);
        let (text, sample) = writers.draw_parts(&[(text, is_western)], CAREFUL, random);
        let pen = pen(&sample.ink, model, true)?;
        let field = &super::field_for(&text, random);
        let found = number::find(&pen, model, field, weights)?;
        // The recognizer vetoes a number with a stroke that is left unread, whatever its confidence.
        let read = found.proposals[0]
            .readings
            .iter()
            .map(|it| pen.strokes(it.edge).len());
        (read.sum::<usize>() == sample.ink.strokes().len()).then_some(())?;
        let signals = found.signals(&pen, field);
        Some(Contest::of_number(&text, (found.proposals, signals)))
    };
    (0..NUMBERS).filter_map(contest).collect()
}

pub fn texts(writers: &Writers, model: &Model, random: &mut Random) -> Vec<Contest> {
    let contest = |_| {
        let (text, sample) = match random.chance(0.7) {
            true => writers.draw_parts(
                &[(writers.corpus.any_text(random), false)],
                ORDINARY,
                random,
            ),
            false => writers.draw(false, random),
        };
        let pen = pen(&sample.ink, model, false)?;
        let proposals = plain::proposals(&pen, 5);
        let signals = proposals.first().map(|_| rank::signals(&pen, &proposals))?;
        Some(Contest::of_text(&text, (proposals, signals)))
    };
    (0..TEXTS).filter_map(contest).collect()
}

/// Half are any character that the network knows. The rest are those of a chart, and letters and
/// digits. Some ink is no one character.
pub fn characters(
    writers: &Writers,
    model: &Model,
    weights: &Weights,
    random: &mut Random,
) -> Vec<Contest> {
    let (corpus, sampler) = (&writers.corpus, Sampler::new(&writers.corpus));
    let letters = Vec::from_iter(('0'..='z').filter(char::is_ascii_alphanumeric));
    let contest = |_| {
        let any_text = Vec::from_iter(corpus.any_text(random).chars());
        let character = match random.below(100) {
            0..=32 => *random.pick(&any_text),
            33..=49 => *random.pick(&letters),
            _ => sampler.character(random).0,
        };
        let is_western = character.is_ascii_alphanumeric() && random.chance(0.7);
        let (text, ink) = match random.chance(0.03) {
            true => (
                String::new(),
                to_ink(&sampler.fragment(&corpus.hand(random), random)),
            ),
            false => {
                let (text, sample) =
                    writers.draw_parts(&[(character.into(), is_western)], ORDINARY, random);
                (text, sample.ink)
            }
        };
        let found = character::proposals(&ink, (model.into(), weights), &mut Cache::default(), 1);
        Contest::of_text(&text, found)
    };
    (0..CHARACTERS).map(contest).collect()
}

pub struct Drugs {
    products: Vec<Product>,
    lexicon: Lexicon,
}

impl Drugs {
    pub fn load() -> Outcome<Self> {
        let products = prescriptions::products()?;
        let rows = products
            .iter()
            .zip(620_000_001..)
            .map(|(it, code)| format!("{}\t{code}\n", it.name()));
        let lexicon = compile(&format!("name\treceipt\n{}", String::from_iter(rows)))?;
        Ok(Self { products, lexicon })
    }

    /// A reading is right if it means what the same line does when it is typed.
    pub fn orders(
        &self,
        writers: &Writers,
        model: &Model,
        weights: &Weights,
        random: &mut Random,
    ) -> Vec<Contest> {
        let (with_ink, as_typed) = ((&self.lexicon, Some(model)), (&self.lexicon, None));
        let contest = |_| {
            let line = prescriptions::line(random.pick(&self.products), random);
            let typed = order::meanings(&Typed::new(&line), as_typed, Reader::Order.weights());
            let ink = writers.draw_mixed(&line, ORDINARY, random).ink;
            let (meant, pen) = (typed.first()?, pen(&ink, model, false)?);
            let meanings = order::meanings(&pen, with_ink, weights);
            meanings.first()?;
            let (proposals, signals) = order::signals(&pen, &meanings, &self.lexicon);
            let marks = meanings.iter().map(|it| it.is_the_same(meant));
            Some(Contest {
                proposals: proposals.into_iter().zip(marks).collect(),
                signals,
            })
        };
        (0..ORDERS).filter_map(contest).collect()
    }
}
