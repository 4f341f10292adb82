//! Free text, and the language packs that it is read with.
#![cfg(not(target_arch = "wasm32"))]

mod chart;
#[cfg(feature = "cli")]
mod command;
mod packs;
mod reading;
mod typed;

use karute_ink::{
    Candidate, Ink, InkReader, LanguagePack, Lexicon, Mode, Model, Options, PackBuilder, Recognizer,
};
use std::sync::{Arc, LazyLock};

const NOTES: &[u8] = include_bytes!("../fixtures/notes.jsonl");
const SHORT_FORMS: &[u8] = include_bytes!("../fixtures/short-forms.jsonl");
const MATRIX: &[u8] = include_bytes!("../fixtures/ipadic/matrix.def");
const WORDS: &str = include_str!("../fixtures/ipadic/words.csv");
const SENTENCE: &str = "昨夜から腹痛と下痢が続いている";

static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| Arc::new(Model::bundled().unwrap()));
static LEXICON: LazyLock<Arc<Lexicon>> = LazyLock::new(|| Arc::new(Lexicon::bundled().unwrap()));
static PACK: LazyLock<Arc<LanguagePack>> =
    LazyLock::new(|| Arc::new(LanguagePack::bundled().unwrap()));

fn note(label: &str) -> Ink {
    let records = [NOTES, SHORT_FORMS]
        .into_iter()
        .flat_map(|it| InkReader::new(it).unwrap());
    records
        .map(Result::unwrap)
        .find(|it| it.label.as_deref() == Some(label))
        .unwrap()
        .ink
        .unwrap()
}

fn recognizer(pack: Arc<LanguagePack>) -> Recognizer {
    let mut recognizer = Recognizer::new(MODEL.clone(), LEXICON.clone());
    recognizer.set_pack(pack);
    recognizer
}

fn text_mode() -> Options {
    let mut options = Options::default();
    options.mode = Mode::Text;
    options
}

fn read_with(pack: &[u8], label: &str) -> Candidate {
    let mut recognizer = recognizer(Arc::new(LanguagePack::from_bytes(pack).unwrap()));
    recognizer
        .recognize(&note(label), &text_mode())
        .unwrap()
        .candidates
        .remove(0)
}

fn words(candidate: &Candidate) -> Vec<&str> {
    candidate
        .words
        .iter()
        .map(|word| word.text.as_str())
        .collect()
}

/// From a dictionary of eighteen words in IPADIC's format.
fn miniature() -> PackBuilder {
    PackBuilder::from_ipadic(MATRIX, &[("words.csv", WORDS.as_bytes())]).unwrap()
}
