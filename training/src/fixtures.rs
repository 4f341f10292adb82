//! The synthetic ink that the tests and the page's demonstration use.

use crate::characters::Sampler;
use crate::corpus::Corpus;
use crate::synth::cursive::Cursive;
use crate::synth::hand::Hand;
use crate::synth::letters::Letters;
use crate::synth::lines::{self, Sample, Troubles};
use crate::synth::random::Random;
use crate::synth::western;
use crate::Outcome;
use karute_ink::{Ink, Point};
use serde_json::{json, Value};
use std::path::Path;

/// The first few are also the page's samples.
const LABELS: [&str; 25] = [
    "うっ血性心不全",
    "急性胃炎",
    "右急性中耳炎の疑い",
    "とう尿病",
    "高血圧症",
    "洞頻脈",
    "洞徐脈",
    "2型糖尿病",
    "B型肝炎",
    "S状結腸癌",
    "うっ血肝",
    "18常染色体異常",
    "インフルエンザ",
    "気管支喘息",
    "アレルギー性鼻炎",
    "筋力低下",
    "一過性脳虚血発作",
    "頚椎症",
    "胃がん",
    "左右",
    "新幹線",
    "ありがとう",
    "つっ",
    "カルシウム",
    "糖尿病",
];
/// Numbers, names that a list may lack, and names that are not the patient's.
const CHART: [&str; 22] = [
    "レボレード錠2.5mg",
    "レボレード錠25mg",
    "体温39.2",
    "ワーファリン1.5mg",
    "血圧106/79",
    "9/6再診",
    "急性滲出性中耳炎",
    "網膜動脈閉塞症",
    "食道悪性腫瘍",
    "皮質下出血",
    "悪性神経鞘腫",
    "36.8",
    "128/76",
    "12/24",
    "糖尿病なし",
    "父胃癌",
    "圧痛(-)",
    "気管支喘息?",
    "家族歴陰性",
    "既往予防",
    "分3",
    "大正14年3月9日",
];
/// Signs, short forms and the kanji of family names.
const SIGNS: [&str; 11] = [
    "ⅡⅣⅥⅦⅨⅫ",
    "△※〒≧≦⇒♂♀",
    "髙﨑濵栁",
    "㐧门",
    "母も女子",
    "#、HTDMOA膝",
    "Rp×毎食後朝カロナ",
    "<>+±↑",
    "#1",
    "#2",
    "高血圧症、",
];
/// In a Western hand: words whose letters are joined, and rows of digits.
const WESTERN: [&str; 7] = [
    "pneumonia",
    "fever",
    "asthma",
    "headache",
    "1234",
    "100",
    "170",
];
const SAMPLES: usize = 6;

pub fn record(label: &str, ink: &Ink) -> Value {
    let points = ink.strokes().iter().flatten();
    let (left, top) = points.fold((f64::MAX, f64::MAX), |(x, y), p| (x.min(p.x), y.min(p.y)));
    let pixel = |p: &Point| [p.x - left, p.y - top].map(|at| (at * 120.0).round() as i32 + 20);
    let strokes: Vec<Vec<_>> = ink
        .strokes()
        .iter()
        .map(|stroke| stroke.iter().map(pixel).collect())
        .collect();
    json!({ "label": label, "strokes": strokes })
}

pub fn write(corpus: &Corpus, cache: &Path) -> Outcome<()> {
    let neat = |label: &str| {
        let random = &mut Random::new(label.chars().map(u64::from).sum());
        let sample = lines::write(
            label,
            &Hand::neat(),
            Troubles::default(),
            &corpus.library,
            random,
        );
        let mut record = record(label, &sample.ink);
        record["counts"] = json!(sample.stroke_counts());
        record
    };
    let records = LABELS.map(neat);
    let lines = |records: &[Value]| String::from_iter(records.iter().map(|it| format!("{it}\n")));
    std::fs::write("tests/fixtures/ink.jsonl", lines(&records))?;
    std::fs::write("tests/fixtures/chart.jsonl", lines(&CHART.map(neat)))?;
    std::fs::write("tests/fixtures/signs.jsonl", lines(&SIGNS.map(neat)))?;
    let letters = Letters::for_pen(&cache.join("latin"), &corpus.library, &[])?;
    let joined = |label: &str| {
        let random = &mut Random::new(label.chars().map(u64::from).sum());
        let writer = Cursive::with_pen(&letters, random).steady();
        record(
            label,
            &Sample::of(western::write(label, &writer, random)).ink,
        )
    };
    std::fs::write("tests/fixtures/western.jsonl", lines(&WESTERN.map(joined)))?;
    std::fs::write(
        "www/page/samples.json",
        format!("{}\n", json!(records[..SAMPLES])),
    )?;
    Ok(())
}

/// Labelled names with one trouble, or `mixed`, or `none`, as JSON Lines on standard output.
pub fn print_lines(corpus: &Corpus, trouble: &str, count: usize) -> Outcome<()> {
    let none = Troubles::default();
    let troubles = match trouble {
        "none" => none,
        "mixed" => Troubles::MIXED,
        "vertical" => Troubles {
            vertical: 1.0,
            ..none
        },
        "wrapped" => Troubles {
            wrapped: 1.0,
            ..none
        },
        "squeezed" => Troubles {
            squeezed: 1.0,
            ..none
        },
        "sloping" => Troubles {
            sloping: 1.0,
            ..none
        },
        "late" => Troubles { late: 1.0, ..none },
        "linked" => Troubles {
            linked: 1.0,
            ..none
        },
        "tapped" => Troubles {
            tapped: 1.0,
            ..none
        },
        _ => return Err(format!("no trouble is called {trouble}").into()),
    };
    let random = &mut Random::new(6);
    for _ in 0..count {
        let (name, hand) = (
            random.pick(&corpus.names),
            Hand::new(random.between(0.0, 0.8), random),
        );
        println!(
            "{}",
            record(
                name,
                &lines::write(name, &hand, troubles, &corpus.library, random).ink
            )
        );
    }
    Ok(())
}

/// Characters and wrongly cut fragments as the network is shown them, as JSON Lines.
pub fn print_characters(corpus: &Corpus, count: usize) -> Outcome<()> {
    let (sampler, random) = (Sampler::new(corpus), &mut Random::new(8));
    for _ in 0..count {
        let (strokes, _, shape) = sampler.draw(random);
        let label = shape.map(|shape| corpus.library.shapes[shape][0].to_string());
        let ink = lines::to_ink(&strokes);
        println!("{}", record(&label.unwrap_or_default(), &ink));
    }
    Ok(())
}

/// Labelled clauses in one quick writer's hand, as JSON Lines on standard output.
pub fn print_writer(corpus: &Corpus, identity: u64, count: usize) -> Outcome<()> {
    /// One person's notes keep to a few subjects.
    const NEIGHBOURING_CLAUSES: usize = 300;
    let random = &mut Random::new(identity);
    let hand = Hand::new(random.between(0.7, 1.0), random)
        .looser(1.1)
        .personal(identity);
    let first = random.below(corpus.clauses.len() - NEIGHBOURING_CLAUSES);
    let mut clauses = corpus.clauses[first..][..NEIGHBOURING_CLAUSES].to_vec();
    for _ in 0..count.min(NEIGHBOURING_CLAUSES) {
        let clause = clauses.swap_remove(random.below(clauses.len()));
        let ink = lines::write(&clause, &hand, Troubles::default(), &corpus.library, random).ink;
        println!("{}", record(&clause, &ink));
    }
    Ok(())
}
