//! What a consultation holds beside single names: prescriptions, problem lists and lab results.
#![cfg(not(target_arch = "wasm32"))]

mod lab;
mod orders;
mod problems;
#[path = "../writing/mod.rs"]
mod writing;

use karute_ink::{Lexicon, LexiconBuilder};
use writing::{character, compose, line_of, map, Strokes};

fn lexicon(lists: &[&str]) -> Lexicon {
    let builder = (lists.iter()).fold(LexiconBuilder::new(), |it, list| {
        it.source("list.csv", list.as_bytes())
    });
    Lexicon::from_bytes(builder.build().unwrap().bytes).unwrap()
}

/// A line with a space where the text has one, and a second row after a line break.
fn written(text: &str) -> Strokes {
    let mut strokes = Vec::new();
    for (row, line) in text.lines().enumerate() {
        let mut edge = 0.0;
        for word in line.split(' ') {
            let word = map(&compose(word), |x, y| (x + edge, y + 170.0 * row as f64));
            edge = word.iter().flatten().map(|it| it.0).fold(edge, f64::max) + 80.0;
            strokes.extend(word);
        }
    }
    strokes
}

/// A digit in a ring.
fn circled(digit: char) -> Strokes {
    let inner = line_of(&[character(digit)]);
    let middle = inner.iter().flatten().map(|it| it.0).fold(0.0, f64::max) / 2.0;
    let turn = |step| 1.04 * std::f64::consts::TAU * f64::from(step) / 40.0;
    let ring = (0..=40)
        .map(turn)
        .map(|it| (58.0 + 58.0 * it.sin(), 65.0 - 58.0 * it.cos()));
    let small = map(&inner, |x, y| {
        (58.0 + 0.65 * (x - middle), 65.0 + 0.65 * (y - 65.0))
    });
    [small, vec![ring.collect()]].concat()
}
