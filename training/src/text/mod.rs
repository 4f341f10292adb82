//! Free text: fitting the language's weight, and sample notes.
//! `pack.py` leaves what these need in the cache.

mod fit;
pub mod scoring;

use crate::corpus::Corpus;
use crate::synth::hand::Hand;
use crate::synth::lines::{self, Troubles};
use crate::synth::random::Random;
use crate::{fixtures, Outcome};
use karute_ink::{fold, Ink, Model, Point};
use std::path::Path;

/// IPADIC and the general corpus alone.
pub const GENERAL_PACK: &str = ".cache/language/general.pack";
pub const GENERAL_TEXT: &str = ".cache/language/tanaka.txt";

/// None of these is a line of the clinical text.
const NOTES: [&str; 10] = [
    "昨夜から腹痛と下痢が続いている",
    "体温38.5℃",
    "BP 120/80",
    "アムロジピン5mgを開始",
    "HbA1cは7.2%",
    "高血圧症と糖尿病で通院中\n胸部に異常を認めない",
    "2025年3月14日に再診",
    "4型糖尿病",
    "肺炎球菌ワクチンを接種",
    "ゾルバキセンを中止した",
];

pub fn run(step: &[String], cache: &Path) -> Outcome<()> {
    match step.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["fit"] => fit::run(&Corpus::load(cache, crate::corpus::STARTER_LIST)?),
        ["fixtures"] => write_notes(&Corpus::load(cache, crate::corpus::STARTER_LIST)?),
        _ => Err("usage: karute-ink-training text fit | fixtures".into()),
    }
}

/// As it is now, which after `fit` is not the one that this tool was compiled with.
pub fn model() -> Outcome<Model> {
    Ok(Model::from_bytes(&std::fs::read("models/ink.model")?)?)
}

fn write_notes(corpus: &Corpus) -> Outcome<()> {
    let mut records = String::new();
    for label in NOTES {
        let mut strokes = Vec::new();
        for (row, line) in (0..).zip(label.lines()) {
            let mut left = 0.0;
            for run in line.split(' ') {
                let random = &mut Random::new(run.chars().map(u64::from).sum());
                let ink = lines::write(
                    &fold(run),
                    &Hand::neat(),
                    Troubles::default(),
                    &corpus.library,
                    random,
                )
                .ink;
                let moved = |p: &Point| Point {
                    x: p.x + left,
                    y: p.y + 1.7 * f64::from(row),
                };
                let run: Vec<Vec<Point>> = ink
                    .strokes()
                    .iter()
                    .map(|it| it.iter().map(moved).collect())
                    .collect();
                left = run.iter().flatten().fold(left, |right, p| p.x.max(right)) + 0.9;
                strokes.extend(run);
            }
        }
        records += &format!("{}\n", fixtures::record(label, &Ink::new(strokes)?));
    }
    Ok(std::fs::write("tests/fixtures/notes.jsonl", records)?)
}
