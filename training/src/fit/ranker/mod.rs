//! Fits the ranker, in the same way for each reader: the weights that order its proposals, and then
//! the confidence of the first.

pub mod entries;
mod latin;
mod pen;

use super::adam::{add_scaled, Adam};
use super::logistic;
use crate::line::Writers;
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::model::Signals;
use karute_ink::internals::probability::{dot, log_sum};
use karute_ink::internals::read::features::Features;
use karute_ink::internals::read::number::Expected;
use karute_ink::internals::read::proposal::Proposal;
use karute_ink::internals::read::rank::{Reader, Weights};
use karute_ink::{Model, Options};
use std::path::Path;

/// The table that the crate is compiled with.
const TABLE: &str = "src/read/rank.tsv";
const STEPS: usize = 500;
/// Pulls a weight that few cases bear on towards zero.
const DECAY: f32 = 0.05;
/// Set by hand, and added to the fitted log odds of a number, so that 55% of real ones are `sure`.
const NUMBER_BOLDNESS: f32 = 0.3;

/// What a reader made of one ink.
struct Contest {
    /// Best first, each with whether it is what the writer meant.
    proposals: Vec<(Proposal, bool)>,
    signals: Signals,
}

impl Contest {
    fn new(
        proposals: Vec<Proposal>,
        signals: Signals,
        is_right: impl Fn(&Proposal) -> bool,
    ) -> Self {
        let marks = Vec::from_iter(proposals.iter().map(is_right));
        Self {
            proposals: proposals.into_iter().zip(marks).collect(),
            signals,
        }
    }

    /// Where the answer is the text that was written.
    fn of_text(text: &str, (proposals, signals): (Vec<Proposal>, Signals)) -> Self {
        let text = karute_ink::fold(text).replace(' ', "");
        Self::new(proposals, signals, |it| {
            karute_ink::fold(&String::from_iter(it.written())) == text
        })
    }

    /// The same, but that 5ml is 5mL.
    fn of_number(text: &str, (proposals, signals): (Vec<Proposal>, Signals)) -> Self {
        let plain = |text: &str| karute_ink::fold(text).replace(' ', "").to_lowercase();
        Self::new(proposals, signals, |it| {
            plain(&String::from_iter(it.written())) == plain(text)
        })
    }
}

/// Most fields have a pattern if one suits the number. Some have one whatever is written: more than in
/// life, so that the fit does not learn to bend a number to its field.
fn field_for(number: &str, random: &mut Random) -> Expected {
    const PATTERNS: [&str; 3] = ["#", "#/#", "date"];
    let field = |pattern: Option<&str>| {
        let mut options = Options::default();
        options.pattern = pattern.map(String::from);
        Expected::of(&options).expect("the patterns are valid")
    };
    field(match random.below(100) {
        0..=7 => Some(*random.pick(&PATTERNS)),
        8..=71 => PATTERNS
            .into_iter()
            .find(|&it| field(Some(it)).takes(number)),
        _ => None,
    })
}

/// Fits one reader but `entry` and `word`, whose inks are set up elsewhere, and writes its rows.
pub fn run(name: &str, model: &Model, cache: &Path) -> Outcome<()> {
    let writers = || Writers::load(cache);
    let scribes = || latin::Scribes::load(cache);
    match name {
        "number" => fit(Reader::Number, writers()?, |it, weights, random| {
            pen::numbers(it, model, weights, random)
        }),
        "character" => fit(Reader::Character, writers()?, |it, weights, random| {
            pen::characters(it, model, weights, random)
        }),
        "order" => fit(
            Reader::Order,
            (writers()?, pen::Drugs::load()?),
            |it, weights, random| it.1.orders(&it.0, model, weights, random),
        ),
        "plain" => fit(Reader::Plain, writers()?, |it, _, random| {
            pen::texts(it, model, random)
        }),
        "latin-entry" => fit(Reader::LatinEntry, scribes()?, |it, _, random| {
            it.entries(random)
        }),
        "latin-number" => fit(Reader::LatinNumber, scribes()?, |it, weights, random| {
            it.numbers(model, weights, random)
        }),
        "latin-plain" => fit(Reader::LatinPlain, scribes()?, |it, _, random| {
            it.spellings(random)
        }),
        _ => Err(format!("`rank` fits no reader that is called {name}").into()),
    }
}

/// The confidence is fitted on new ink, which is read with the fitted order.
fn fit<T>(
    reader: Reader,
    writers: T,
    read: impl Fn(&T, &Weights, &mut Random) -> Vec<Contest>,
) -> Outcome<()> {
    let (mut weights, random) = (Weights::default(), &mut Random::new(6));
    let mut contests = read(&writers, &weights, random);
    weights.order = order(contests.iter().map(|it| &it.proposals[..]));
    if weights.order != Features::default() {
        contests = read(&writers, &weights, random);
    }
    let firsts = contests.iter().map(|it| (it.signals, it.proposals[0].1));
    weights.confidence = confidence(reader, firsts);
    if reader == Reader::Number {
        weights.confidence.bias = rounded(weights.confidence.bias + NUMBER_BOLDNESS);
    }
    write(reader, weights)
}

/// The readers that [`run`] fits.
pub fn readers() -> impl Iterator<Item = &'static str> {
    (Reader::NAMES.into_iter()).filter(|it| !["entry", "word"].contains(it))
}

/// Raises the share that the right proposals have of all. The path's score has a weight of its own
/// meanwhile, which is then divided out, so that scores stay in nats.
fn order<'a>(contests: impl Iterator<Item = &'a [(Proposal, bool)]>) -> Features {
    let rows = |proposals: &[(Proposal, bool)]| {
        let best = proposals
            .iter()
            .map(|it| it.0.score)
            .fold(f32::MIN, f32::max);
        let row = |(it, is_right): &(Proposal, bool)| {
            let score = (it.score - best) / 10.0;
            ([&it.features.to_array()[..], &[score]].concat(), *is_right)
        };
        Vec::from_iter(proposals.iter().map(row))
    };
    let contests = Vec::from_iter(contests.filter(|it| it.iter().any(|it| it.1)).map(rows));
    let mut weights = [vec![0.0; Features::COUNT], vec![10.0]].concat();
    let mut adam = Adam::new(weights.len());
    for step in 0..STEPS {
        let mut gradient = Vec::from_iter(weights.iter().map(|it| DECAY * it));
        for rows in &contests {
            let scores = Vec::from_iter(rows.iter().map(|row| (dot(&row.0, &weights), row.1)));
            let all = log_sum(scores.iter().map(|it| it.0));
            let right = log_sum(scores.iter().filter(|it| it.1).map(|it| it.0));
            for (row, &(score, is_right)) in rows.iter().zip(&scores) {
                let wanted = if is_right { (score - right).exp() } else { 0.0 };
                add_scaled(&mut gradient, &row.0, (score - all).exp() - wanted);
            }
        }
        adam.step(
            weights.iter_mut().zip(gradient),
            0.2 * (1.0 - step as f32 / STEPS as f32),
        );
    }
    let own = weights[Features::COUNT] / 10.0;
    Features::from_array(std::array::from_fn(|at| rounded(weights[at] / own)))
}

/// From the signals of each first answer, and whether it is right.
pub fn confidence(reader: Reader, firsts: impl Iterator<Item = (Signals, bool)>) -> Signals {
    let firsts = Vec::from_iter(firsts.map(|it| (it.0.to_array(), it.1)));
    let right = firsts.iter().filter(|it| it.1).count();
    eprintln!("{reader:?}: {right} of {} right", firsts.len());
    Signals::from_array(logistic::fit(&firsts).map(rounded))
}

/// As the table will have it.
fn rounded(weight: f32) -> f32 {
    (100.0 * weight).round() / 100.0
}

/// Replaces one reader's rows of the table.
pub fn write(reader: Reader, weights: Weights) -> Outcome<()> {
    let before = std::fs::read_to_string(TABLE)?;
    Ok(std::fs::write(TABLE, replaced(&before, reader, weights))?)
}

fn replaced(before: &str, reader: Reader, weights: Weights) -> String {
    let mut table = String::new();
    for (at, name) in Reader::NAMES.into_iter().enumerate() {
        let Weights { order, confidence } = match at == reader as usize {
            true => weights,
            false => Weights::of(name, before),
        };
        let order = Features::NAMES
            .into_iter()
            .zip(order.to_array())
            .map(|it| ("order", it));
        let confidence = Signals::NAMES
            .into_iter()
            .zip(confidence.to_array())
            .map(|it| ("confidence", it));
        for (sum, (feature, weight)) in order.chain(confidence).filter(|it| it.1 .1 != 0.0) {
            table += &format!("{name}\t{sum}\t{feature}\t{weight}\n");
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMMITTED: &str = include_str!("../../../../src/read/rank.tsv");

    #[test]
    fn the_committed_table_is_as_the_fit_writes_it() {
        let same = replaced(COMMITTED, Reader::Order, *Reader::Order.weights());
        assert_eq!(same, COMMITTED);
    }

    #[test]
    fn any_weights_are_read_as_they_were_written_and_leave_other_readers_alone() {
        let random = &mut Random::new(1);
        for _ in 0..50 {
            let mut any = |_| rounded(random.normal(5.0)) * f32::from(random.chance(0.7));
            let weights = Weights {
                order: Features::from_array(std::array::from_fn(&mut any)),
                confidence: Signals::from_array(std::array::from_fn(&mut any)),
            };
            let table = replaced(COMMITTED, Reader::Number, weights);
            assert_eq!(Weights::of("number", &table), weights);
            assert_eq!(
                Weights::of("latin-number", &table),
                *Reader::LatinNumber.weights()
            );
        }
    }

    #[test]
    fn the_fit_finds_the_weight_that_chose_the_right_proposals() {
        let random = &mut Random::new(2);
        let contest = |_| {
            let mut pair = [0, 1].map(|_| Proposal::free(Vec::new(), random.normal(3.0)));
            pair[0].features.odd = 1.0;
            // The scores are twice as sharp as they should be, which must not reach the weight.
            let log_odds = (pair[0].score - 3.0 - pair[1].score) / 2.0;
            let is_first = random.chance(1.0 / (1.0 + (-log_odds).exp()));
            Vec::from_iter(pair.into_iter().zip([is_first, !is_first]))
        };
        let contests = Vec::from_iter((0..1_500).map(contest));
        let fitted = order(contests.iter().map(Vec::as_slice));
        assert!((fitted.odd + 3.0).abs() < 0.4, "{fitted:?}");
        assert_eq!(fitted.incomplete, 0.0);
    }
}
