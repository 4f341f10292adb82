//! Sets the fixtures' synthetic characters into new lines.
#![allow(dead_code)]

use karute_ink::{
    Ink, Lexicon, LexiconBuilder, Mode, Model, Options, Point, Recognition, Recognizer,
};
use std::sync::{Arc, LazyLock};

pub type Strokes = Vec<Vec<(f64, f64)>>;

#[derive(serde::Deserialize)]
struct Fixture {
    label: String,
    strokes: Strokes,
    /// How many strokes each character has, unless they are joined.
    #[serde(default)]
    counts: Vec<usize>,
}

static FIXTURES: LazyLock<Vec<Fixture>> = LazyLock::new(|| {
    (include_str!("../fixtures/ink.jsonl").lines())
        .chain(include_str!("../fixtures/chart.jsonl").lines())
        .chain(include_str!("../fixtures/signs.jsonl").lines())
        .chain(include_str!("../fixtures/western.jsonl").lines())
        .map(|l| serde_json::from_str(l).unwrap())
        .collect()
});
static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| Arc::new(Model::bundled().unwrap()));
static LEXICON: LazyLock<Arc<Lexicon>> = LazyLock::new(|| Arc::new(Lexicon::bundled().unwrap()));

pub fn model() -> Arc<Model> {
    MODEL.clone()
}

pub fn bundled() -> Recognizer {
    Recognizer::new(model(), LEXICON.clone())
}

pub fn listing(list: &str) -> Recognizer {
    merging(&[list])
}

pub fn merging(lists: &[&str]) -> Recognizer {
    let builder = lists.iter().fold(LexiconBuilder::new(), |b, list| {
        b.source("list.tsv", list.as_bytes())
    });
    Recognizer::new(
        model(),
        Arc::new(Lexicon::from_bytes(builder.build().unwrap().bytes).unwrap()),
    )
}

fn fixture(label: &str) -> &'static Fixture {
    FIXTURES
        .iter()
        .find(|fixture| fixture.label == label)
        .unwrap()
}

/// Characters are about 100 units high.
pub fn sample(label: &str) -> Strokes {
    fixture(label).strokes.clone()
}

/// Each character of a sample, moved to start at x = 0, with the line's middle at about y = 65.
pub fn characters(label: &str) -> Vec<Strokes> {
    let Fixture {
        strokes, counts, ..
    } = fixture(label);
    let (top, bottom) = range(strokes, |p| p.1);
    let mut rest = strokes.iter().cloned();
    let take = |&count: &usize| {
        let character: Strokes = rest.by_ref().take(count).collect();
        let left = range(&character, |p| p.0).0;
        map(&character, |x, y| {
            (x - left, y - (top + bottom) / 2.0 + 65.0)
        })
    };
    counts.iter().map(take).collect()
}

pub fn character(wanted: char) -> Strokes {
    let label = &FIXTURES
        .iter()
        .find(|fixture| fixture.label.contains(wanted))
        .unwrap()
        .label;
    characters(label).swap_remove(label.chars().position(|c| c == wanted).unwrap())
}

fn range(strokes: &Strokes, axis: fn(&(f64, f64)) -> f64) -> (f64, f64) {
    strokes
        .iter()
        .flatten()
        .map(axis)
        .fold((f64::MAX, f64::MIN), |(low, high), v| {
            (low.min(v), high.max(v))
        })
}

pub fn placed(characters: &[Strokes], space: f64) -> Vec<Strokes> {
    let mut edge = 0.0;
    let place = |character: &Strokes| {
        let moved = map(character, |x, y| (x + edge, y));
        edge = range(&moved, |p| p.0).1 + space;
        moved
    };
    characters.iter().map(place).collect()
}

pub fn line_of(characters: &[Strokes]) -> Strokes {
    placed(characters, 20.0).concat()
}

pub fn compose(text: &str) -> Strokes {
    line_of(&text.chars().map(character).collect::<Vec<_>>())
}

pub fn map(strokes: &Strokes, change: impl Fn(f64, f64) -> (f64, f64)) -> Strokes {
    strokes
        .iter()
        .map(|stroke| stroke.iter().map(|&(x, y)| change(x, y)).collect())
        .collect()
}

pub fn ink(strokes: &Strokes) -> Ink {
    Ink::new(
        strokes
            .iter()
            .map(|stroke| stroke.iter().map(|&(x, y)| Point { x, y }).collect())
            .collect(),
    )
    .unwrap()
}

pub fn options(mode: Mode) -> Options {
    let mut options = Options::default();
    options.mode = mode;
    options
}

pub fn read(recognizer: &mut Recognizer, strokes: &Strokes) -> Recognition {
    recognizer
        .recognize(&ink(strokes), &Options::default())
        .unwrap()
}

pub fn best(recognizer: &mut Recognizer, strokes: &Strokes) -> String {
    read(recognizer, strokes).candidates.remove(0).text
}
