//! Word errors with each type's own frequencies, against those of all the texts together.

use super::corpus::{self, Text, FOLDS};
use super::{share, Bench, Medium};
use karute_ink::paper::{ScanOptions, Scanner};
use karute_ink::{Candidate, ContextBuilder, Lexicon, Options, Recognizer, Verdict};
use karute_ink_training::Outcome;
use serde_json::{json, Map, Value};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Types with fewer texts are built, but not tested.
const FEWEST_TEXTS: usize = 50;

struct Sample<'a> {
    text: &'a Text,
    word: &'a str,
}

/// Counts of words; the errors are with the global lexicon and with the type's.
#[derive(Default)]
struct Tally {
    words: usize,
    errors: [usize; 2],
}

impl Tally {
    fn add(&mut self, is_wrong: [bool; 2]) {
        self.words += 1;
        self.errors = [0, 1].map(|at| self.errors[at] + usize::from(is_wrong[at]));
    }

    fn figures(&self) -> Value {
        json!({
            "words": self.words,
            "globalErrors": share(self.errors[0], self.words),
            "typeErrors": share(self.errors[1], self.words),
            "cut": 1.0 - share(self.errors[1], self.errors[0]),
        })
    }
}

/// As many running words of each type, as in the paper.
fn samples<'a>(texts: &'a [Text], bench: &Bench) -> Vec<Sample<'a>> {
    let mut by_type: BTreeMap<&str, Vec<&Text>> = BTreeMap::new();
    texts
        .iter()
        .for_each(|it| by_type.entry(&it.label).or_default().push(it));
    by_type.retain(|_, texts| texts.len() >= FEWEST_TEXTS);
    let (mut samples, count) = (Vec::new(), bench.words / by_type.len());
    for texts in by_type.into_values() {
        let words = (texts.into_iter())
            .flat_map(|text| text.words.iter().map(move |word| Sample { text, word }));
        let words = Vec::from_iter(words.filter(|it| bench.writer.can_write(it.word)));
        let at = |step: usize| &words[step * words.len() / count];
        samples.extend((0..count).map(|step| Sample { ..*at(step) }));
    }
    samples
}

/// The text that was read, and whether any of it is sure.
fn answer<'a>(words: impl Iterator<Item = (&'a [Candidate], Verdict)>) -> (String, bool) {
    let (mut texts, mut is_sure) = (Vec::new(), false);
    for (candidates, verdict) in words {
        texts.extend(candidates.first().map(|it| it.text.to_lowercase()));
        is_sure |= verdict == Verdict::Sure;
    }
    (texts.join(" "), is_sure)
}

pub fn english(bench: &Bench, medium: Medium) -> Outcome<Value> {
    let texts = corpus::english(&bench.folder.join("en-note-sections.tsv"))?;
    measure(bench, medium, &texts, bench.latin_haste)
}

pub fn japanese(bench: &Bench, medium: Medium) -> Outcome<Value> {
    measure(
        bench,
        medium,
        &corpus::japanese(&bench.folder)?,
        bench.japanese_haste,
    )
}

fn measure(bench: &Bench, medium: Medium, texts: &[Text], haste: f64) -> Outcome<Value> {
    let samples = samples(texts, bench);
    let words = Vec::from_iter(samples.iter().map(|sample| sample.word));
    let (inks, images) = match medium {
        Medium::Pen => (bench.writer.inks(&words, haste)?, Vec::new()),
        _ => (Vec::new(), bench.writer.images(&words)?),
    };
    let (mut all, mut listed, mut made_sure) = (Tally::default(), Tally::default(), 0);
    let mut by_type: BTreeMap<&str, Tally> = BTreeMap::new();
    for fold in 0..FOLDS {
        let table = corpus::table(corpus::outside(texts, fold));
        let known = medium.words(&corpus::vocabulary(corpus::outside(texts, fold)));
        let list = corpus::list(&known);
        let builder = ContextBuilder::new().lexicon("words.tsv", list.as_bytes());
        let built = builder
            .document_type(None, "sections", table.as_bytes())
            .build()?;
        let lexicon = Arc::new(Lexicon::from_bytes(built.bytes)?);
        let mut recognizer = Recognizer::new(bench.model.clone(), lexicon.clone());
        let mut scanner = Scanner::new(bench.model.clone(), bench.latin.clone(), Some(lexicon));
        for (at, sample) in samples
            .iter()
            .enumerate()
            .filter(|it| it.1.text.fold == fold)
        {
            let mut read = |document_type: Option<String>| -> Outcome<_> {
                if medium == Medium::Pen {
                    let mut options = Options::default();
                    options.document_type = document_type;
                    let found = recognizer.recognize(&inks[at], &options)?;
                    return Ok(answer([(&found.candidates[..], found.verdict)].into_iter()));
                }
                let mut options = ScanOptions::default();
                options.document_type = document_type;
                let words = scanner.read(&images[at], &options)?.words;
                Ok(answer(
                    words.iter().map(|it| (&it.candidates[..], it.verdict)),
                ))
            };
            let (global, own) = (read(None)?, read(Some(sample.text.label.clone()))?);
            let is_wrong = [&global, &own].map(|answer| answer.0 != sample.word);
            if bench.misses && is_wrong != [false; 2] {
                eprintln!(
                    "{} {}: {:?}, then {:?}",
                    sample.text.label, sample.word, global.0, own.0
                );
            }
            made_sure += usize::from(is_wrong[1] && own.1 && !global.1);
            all.add(is_wrong);
            if known.contains(sample.word) {
                listed.add(is_wrong);
                by_type.entry(&sample.text.label).or_default().add(is_wrong);
            }
        }
    }
    let by_type = by_type.iter().map(|it| (it.0.to_string(), it.1.figures()));
    Ok(json!({
        "all": all.figures(),
        "listed": listed.figures(),
        "listedByType": Map::from_iter(by_type),
        "wrongMadeSure": made_sure,
    }))
}
