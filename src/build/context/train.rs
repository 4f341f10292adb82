//! Trains the classifier of problems, on stretches of the texts misread as handwriting would be.

use super::texts::Texts;
use crate::fold;
use crate::lexicon::context::pairs::Pairs;
use crate::lexicon::context::problems::{input_level, softmax, Problems};
use fastrand::Rng;
use std::collections::BTreeMap;

const MOST_PAIRS: usize = 8192;
/// The pairs are chosen from this many characters of each problem.
const SURVEYED: usize = 200_000;
/// A stretch has from about three words, as in the paper, to a paragraph.
const STRETCH_CHARS: (f32, f32) = (16.0, 400.0);
/// In a stretch, up to this share of the characters are doubtful, and a third as many misread.
const WORST_DOUBT: f32 = 0.35;
const STRETCHES_PER_TEXT: usize = 40;
const FEWEST_STRETCHES: usize = 2_000;
const MOST_STRETCHES: usize = 200_000;
const FIRST_RATE: f32 = 1.5;

/// Folded, with one space between words.
fn characters(text: &str) -> Vec<char> {
    let words = Vec::from_iter(text.split_whitespace().map(fold));
    words.join(" ").chars().collect()
}

pub fn train(texts: &Texts) -> Problems {
    let problems: Vec<Vec<Vec<char>>> = (texts.values())
        .map(|texts| texts.iter().map(|text| characters(text)).collect())
        .collect();
    let mut classifier = Problems {
        pairs: commonest_pairs(&problems),
        ..Problems::default()
    };
    if classifier.pairs.is_empty() {
        return classifier;
    }
    let outputs = problems.len();
    let mut weights = vec![0f32; classifier.pairs.len() * outputs];
    let mut random = Rng::with_seed(1);
    let wanted = STRETCHES_PER_TEXT * problems.iter().map(Vec::len).sum::<usize>();
    let steps = wanted.clamp(FEWEST_STRETCHES, MOST_STRETCHES);
    for step in 0..steps {
        // The problems take turns, so that one with many texts is not favoured.
        let (truth, texts) = (step % outputs, &problems[step % outputs]);
        let text = &texts[random.u32(..texts.len() as u32) as usize];
        let rows = classifier.rows(misread_stretch(text, &mut random));
        let level = input_level(rows.len().max(1));
        let mut errors = vec![0.0; outputs];
        for row in &rows {
            let row = &weights[row * outputs..];
            errors.iter_mut().zip(row).for_each(|(sum, it)| *sum += it);
        }
        softmax(&mut errors, level);
        errors[truth] -= 1.0;
        let rate = FIRST_RATE * level * (1.0 - step as f32 / steps as f32);
        for row in &rows {
            for (weight, error) in weights[row * outputs..].iter_mut().zip(&errors) {
                *weight -= rate * error;
            }
        }
    }
    let largest = weights.iter().fold(1e-6, |most, it| it.abs().max(most));
    classifier.step = largest / f32::from(i8::MAX);
    let quantized = |weight: f32| (weight / classifier.step).round() as i8;
    classifier.weights = weights.into_iter().map(quantized).collect();
    classifier
}

/// Ascending. Each problem has the same say, however many texts it has.
fn commonest_pairs(problems: &[Vec<Vec<char>>]) -> Vec<u64> {
    let mut shares: BTreeMap<u64, f32> = BTreeMap::new();
    for texts in problems {
        let spaced = texts.iter().flat_map(|text| text.iter().chain(&[' ']));
        let surveyed = Vec::from_iter(spaced.take(SURVEYED).map(|&c| (c, 1.0)));
        for stretch in surveyed.chunks(STRETCH_CHARS.1 as usize) {
            let mut pairs = Pairs::default();
            pairs.add(stretch.iter().copied());
            for pair in pairs.distinct() {
                *shares.entry(pair).or_default() += 1.0 / surveyed.len() as f32;
            }
        }
    }
    let mut ranked = Vec::from_iter(shares);
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut pairs = Vec::from_iter(ranked.iter().take(MOST_PAIRS).map(|it| it.0));
    pairs.sort_unstable();
    pairs
}

fn misread_stretch(text: &[char], random: &mut Rng) -> Pairs {
    let (shortest, longest) = STRETCH_CHARS;
    let length = (shortest * (longest / shortest).powf(random.f32())) as usize;
    let start = random.u32(..=text.len().saturating_sub(length) as u32) as usize;
    let stretch = &text[start..text.len().min(start + length)];
    let doubt = WORST_DOUBT * random.f32();
    let (misread_share, spoilt_share) = (doubt / 3.0, doubt * 4.0 / 3.0);
    let misread = |&character: &char| match random.f32() {
        _ if character == ' ' => (character, 1.0),
        draw if draw < misread_share => (stretch[random.u32(..stretch.len() as u32) as usize], 1.0),
        draw => (character, f32::from(u8::from(draw >= spoilt_share))),
    };
    let mut pairs = Pairs::default();
    pairs.add(stretch.iter().map(misread));
    pairs
}
