//! Labelled texts, as words.

use crate::files::read_text;
use karute_ink::{fold, Lexicon, LexiconBuilder};
use karute_ink_training::Outcome;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

pub const FOLDS: usize = 5;

pub struct Text {
    pub label: String,
    pub words: Vec<String>,
    /// The texts of one fold are tested with what was built from the others.
    pub fold: usize,
}

/// Its words have only the letters a to z, which are all that the composed ink has.
pub fn english(path: &Path) -> Outcome<Vec<Text>> {
    let content = read_text(path)?;
    let rows = content.lines().skip(1).filter_map(|it| it.split_once('\t'));
    let text = |(index, (label, text)): (usize, (&str, &str))| {
        let text = text.to_lowercase().replace(['\'', '’'], "");
        let words = text.split(|c: char| !c.is_ascii_lowercase());
        Text {
            label: label.into(),
            words: words.filter(|it| !it.is_empty()).map(Into::into).collect(),
            fold: index % FOLDS,
        }
    };
    Ok(rows.enumerate().map(text).collect())
}

/// The three kinds of text, line by line. Their words are the runs of two or more kanji, or katakana.
pub fn japanese(folder: &Path) -> Outcome<Vec<Text>> {
    let script = |c: &char| match c {
        '一'..='鿿' => Some("kanji"),
        'ァ'..='ヺ' | 'ー' => Some("katakana"),
        _ => None,
    };
    let mut texts = Vec::new();
    for kind in ["case-reports", "medweb", "radiology"] {
        let content = read_text(&folder.join(format!("ja-{kind}.txt")))?;
        for (index, line) in content.lines().filter(|it| !it.is_empty()).enumerate() {
            let line = Vec::from_iter(fold(line).chars());
            let runs = line.chunk_by(|a, b| script(a) == script(b));
            let words = runs.filter(|run| run.len() >= 2 && script(&run[0]).is_some());
            texts.push(Text {
                label: kind.into(),
                words: words.map(String::from_iter).collect(),
                // Neighbouring lines are of one report, and stay together.
                fold: index / 40 % FOLDS,
            });
        }
    }
    Ok(texts)
}

pub fn outside(texts: &[Text], fold: usize) -> impl Iterator<Item = &Text> {
    texts.iter().filter(move |text| text.fold != fold)
}

pub fn table<'a>(texts: impl Iterator<Item = &'a Text>) -> String {
    let row = |text: &Text| format!("{}\t{}\n", text.label, text.words.join(" "));
    texts.map(row).collect()
}

pub fn vocabulary<'a>(texts: impl Iterator<Item = &'a Text>) -> BTreeSet<&'a str> {
    let words = texts.flat_map(|text| &text.words);
    words.map(String::as_str).collect()
}

pub fn list(words: &BTreeSet<&str>) -> String {
    format!("name\n{}", Vec::from_iter(words.iter().copied()).join("\n"))
}

/// A lexicon that has these words and knows nothing of them.
pub fn plain(words: &BTreeSet<&str>) -> Outcome<Arc<Lexicon>> {
    let list = list(words);
    let built = LexiconBuilder::new().source("words.tsv", list.as_bytes());
    Ok(Arc::new(Lexicon::from_bytes(built.build()?.bytes)?))
}

/// At most `count` items, at even steps through all of them.
pub fn spread<T>(items: Vec<T>, count: usize) -> Vec<T> {
    let length = items.len();
    let is_step = |at: usize| at * count / length != (at + 1) * count / length;
    let kept = items.into_iter().enumerate().filter(|it| is_step(it.0));
    kept.map(|it| it.1).collect()
}
