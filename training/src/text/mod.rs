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

const SHORT_FORMS: [&str; 11] = [
    "CEZ 2g",
    "O2 3L/分",
    "P) 経過か",
    "山本 花子",
    "#22型糖尿病",
    "#1 右肺炎 #2 脱水症",
    "BP 134/82 P 68",
    "じょくそう",
    "誤えん性肺炎",
    "転倒に",
    "P)\n内服を継続する",
];

/// One consultation, field by field.
const CONSULTATION: [&str; 14] = [
    "#1 高血圧症 #2 急性胃炎",
    "36.8",
    "142/88",
    "72",
    "16",
    "98",
    "64.5",
    "Rp) アムロジピン(5) 1T 1x 朝食後 28TD",
    "ムコスタ100 3T 分3 毎食後 7日分",
    "S) 昨夜から胃の痛みがある\n嘔吐や下痢はない\nO) 心窩部に軽い圧痛あり\nA) 急性胃炎と考える\nP) 内服で経過をみる\n1週間後に再診",
    "BT 37.2 BP 128/76\n#1 気管支喘息\n#2 肺炎の疑い",
    "<0.1",
    "2+",
    "7.2↑",
];

pub fn run(step: &[String], cache: &Path) -> Outcome<()> {
    match step.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["fit"] => fit::run(&Corpus::load(cache, crate::corpus::STARTER_LIST)?),
        ["fixtures"] => {
            let corpus = Corpus::load(cache, crate::corpus::STARTER_LIST)?;
            write_notes(&NOTES, "notes", &corpus)?;
            write_notes(&SHORT_FORMS, "short-forms", &corpus)?;
            write_notes(&CONSULTATION, "consultation", &corpus)
        }
        _ => Err("usage: karute-ink-training text fit | fixtures".into()),
    }
}

/// As it is now, which after `fit` is not the one that this tool was compiled with.
pub fn model() -> Outcome<Model> {
    Ok(Model::from_bytes(&std::fs::read("models/ink.model")?)?)
}

fn write_notes(labels: &[&str], name: &str, corpus: &Corpus) -> Outcome<()> {
    let mut records = String::new();
    for label in labels {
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
    Ok(std::fs::write(
        format!("tests/fixtures/{name}.jsonl"),
        records,
    )?)
}
