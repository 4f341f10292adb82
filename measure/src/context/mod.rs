//! Measures document types and lexicon reduction.
//!
//! | Setting | Meaning |
//! |---|---|
//! | `only=` | `all`, or some of `japaneseTypes`, `longTypes`, `longReduction`, `penReduction` and `paperReduction`, with commas. |
//! | `fonts=` | The Latin model's training cache. Paper is then written in its held-out fonts, and not composed. |
//! | `words=`, `complaints=`, `seed=` | How much to test, and which draw of the ink. |
//! | `japanese-haste=`, `latin-haste=` | How far composed strokes are displaced and bent. |
//! | `curve=true`, `misses=true` | Also try other coverages, and list the misread words. |

mod corpus;
mod reduction;
mod types;
mod writing;

use crate::scans::{english_words, LONG_LIST};
use karute_ink::paper::LatinModel;
use karute_ink::Model;
use karute_ink_training::Outcome;
use serde_json::{Map, Value};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use writing::Writer;

/// The parts that run unless others are named. They take about two minutes.
const HELD_IN_CI: &str = "japaneseTypes,paperReduction";

pub struct Bench {
    folder: PathBuf,
    model: Arc<Model>,
    latin: Arc<LatinModel>,
    writer: Writer,
    /// How far composed strokes stray, in characters.
    latin_haste: f64,
    japanese_haste: f64,
    /// Test words of all document types together.
    words: usize,
    complaints: usize,
    /// Whether to build with other coverages too.
    curve: bool,
    /// Whether to list the misread words on standard error.
    misses: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Pen,
    Paper,
    /// Against a lexicon with 11,000 more words.
    LongPaper,
}

impl Medium {
    /// The lexicon's words, given those of the texts.
    fn words<'a>(self, known: &BTreeSet<&'a str>) -> BTreeSet<&'a str> {
        let added = if self == Self::LongPaper {
            LONG_LIST
        } else {
            0
        };
        known
            .iter()
            .copied()
            .chain(english_words(added, 1..=99))
            .collect()
    }
}

/// `folder` is the evaluation data's `text/`, beside its `ink/`. A setting is `name=value`.
pub fn figures(folder: &Path, settings: &[&str]) -> Outcome<Value> {
    let (mut words, mut complaints, mut seed) = (12_000, 12, 1);
    let (mut latin_haste, mut japanese_haste) = (0.13, 0.11);
    let (mut fonts, mut only) = (None, String::from(HELD_IN_CI));
    let (mut curve, mut misses) = (false, false);
    for argument in settings {
        match argument.split_once('=') {
            Some(("words", count)) => words = count.parse()?,
            Some(("complaints", count)) => complaints = count.parse()?,
            Some(("seed", number)) => seed = number.parse()?,
            Some(("curve", value)) => curve = value.parse()?,
            Some(("misses", value)) => misses = value.parse()?,
            Some(("latin-haste", value)) => latin_haste = value.parse()?,
            Some(("japanese-haste", value)) => japanese_haste = value.parse()?,
            Some(("fonts", cache)) => fonts = Some(PathBuf::from(cache)),
            Some(("only", part)) => only = part.to_owned(),
            _ => return Err(format!("unknown setting {argument}").into()),
        }
    }
    let bench = Bench {
        model: Arc::new(Model::bundled()?),
        latin: Arc::new(LatinModel::bundled()?),
        writer: Writer::new(&folder.join("../ink"), fonts, seed)?,
        folder: folder.into(),
        latin_haste,
        japanese_haste,
        words,
        complaints,
        curve,
        misses,
    };
    type Measure = fn(&Bench, Medium) -> Outcome<Value>;
    let parts: [(&str, Measure, Medium); 5] = [
        ("japaneseTypes", types::japanese, Medium::Pen),
        ("longTypes", types::english, Medium::LongPaper),
        ("longReduction", reduction::measure, Medium::LongPaper),
        ("penReduction", reduction::measure, Medium::Pen),
        ("paperReduction", reduction::measure, Medium::Paper),
    ];
    let mut figures = Map::new();
    for (name, measure, medium) in parts {
        if only == "all" || only.split(',').any(|part| part == name) {
            figures.insert(name.into(), measure(&bench, medium)?);
        }
    }
    Ok(figures.into())
}

fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole as f64
}
