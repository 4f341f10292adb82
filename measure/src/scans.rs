//! Measures the reading of scanned words and lines. Misses go to standard error.

use crate::files::read_text;
use image::imageops::{crop_imm, overlay, resize, FilterType};
use image::Luma;
use karute_ink::paper::{
    binarize, decode_image, GrayImage, LatinModel, ScanOptions, Scanner, Word,
};
use karute_ink::{Lexicon, LexiconBuilder, Match, Model, Verdict};
use karute_ink_training::Outcome;
use serde_json::{json, Value};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// The size of the lexicon in Govindaraju's paper.
const PADDED: usize = 383;
/// Words in composed lines are scaled to this height.
const HEIGHT: u32 = 56;

struct Sample {
    file: String,
    label: String,
    image: GrayImage,
}

fn samples(folder: &Path) -> Outcome<Vec<Sample>> {
    let labels = read_text(&folder.join("labels.tsv"))?;
    let sample = |(file, label): (&str, &str)| {
        let image = decode_image(&std::fs::read(folder.join(file))?)?;
        Ok(Sample {
            file: file.into(),
            label: label.into(),
            image,
        })
    };
    labels
        .lines()
        .skip(1)
        .filter_map(|row| row.split_once('\t'))
        .map(sample)
        .collect()
}

fn scanner(names: &[&str]) -> Outcome<impl FnMut(&GrayImage) -> Outcome<Vec<Word>>> {
    let list = format!("name\n{}", names.join("\n"));
    let lexicon = match names {
        [] => None,
        _ => Some(Arc::new(Lexicon::from_bytes(
            LexiconBuilder::new()
                .source("names.tsv", list.as_bytes())
                .build()?
                .bytes,
        )?)),
    };
    let mut scanner = Scanner::new(
        Arc::new(Model::bundled()?),
        Arc::new(LatinModel::bundled()?),
        lexicon,
    );
    Ok(move |image: &GrayImage| Ok(scanner.read(image, &ScanOptions::default())?.words))
}

fn text_of(words: &[Word]) -> String {
    Vec::from_iter(words.iter().map(|word| word.candidates[0].text.as_str())).join(" ")
}

/// An image is right when its first candidates, joined, are its label and nothing more.
fn reading(samples: &[&Sample], names: &[&str]) -> Outcome<Value> {
    let mut read = scanner(names)?;
    let (mut right, mut first_entry, mut sure, mut wrong_and_sure, mut unknown) = (0, 0, 0, 0, 0);
    let start = Instant::now();
    for Sample { file, label, image } in samples {
        let words = read(image)?;
        let sure_words = || words.iter().filter(|word| word.verdict == Verdict::Sure);
        right += usize::from(text_of(&words) == *label);
        let widest = words.iter().max_by_key(|word| word.r#box[2]);
        let entry = widest.and_then(|word| {
            word.candidates
                .iter()
                .find(|it| it.match_kind != Match::Free)
        });
        first_entry += usize::from(entry.is_some_and(|entry| entry.text == *label));
        sure += usize::from(sure_words().next().is_some());
        unknown += usize::from(words.iter().all(|word| word.verdict == Verdict::Unknown));
        if sure_words().any(|word| word.candidates[0].text != *label) {
            eprintln!(
                "words/{file}: {label} is read as {}, and sure",
                text_of(&words)
            );
            wrong_and_sure += 1;
        }
    }
    let share = |count: usize| count as f64 / samples.len() as f64;
    Ok(json!({
        "images": samples.len(),
        "names": names.len(),
        "accuracy": share(right),
        "firstEntryRight": share(first_entry),
        "sure": share(sure),
        "unknown": share(unknown),
        "wrongAndSure": share(wrong_and_sure),
        "milliseconds": 1e3 * start.elapsed().as_secs_f64() / samples.len() as f64,
    }))
}

/// Without a lexicon, and ignoring case.
fn literal_reading(samples: &[Sample]) -> Outcome<Value> {
    let mut read = scanner(&[])?;
    let (mut right, mut japanese) = (0, 0);
    for sample in samples {
        let text = text_of(&read(&sample.image)?);
        right += usize::from(text.eq_ignore_ascii_case(&sample.label));
        japanese += usize::from(!text.is_ascii());
    }
    Ok(json!({ "accuracy": right as f64 / samples.len() as f64, "takenForJapanese": japanese }))
}

/// Punctuation that stands alone in a label is no word.
fn counting(lines: &[Sample]) -> Outcome<Value> {
    let mut read = scanner(&[])?;
    let (mut right, mut near) = (0, 0);
    for Sample { file, label, image } in lines {
        let wanted = label
            .split_whitespace()
            .filter(|word| word.chars().any(char::is_alphanumeric))
            .count();
        let words = read(image)?;
        right += usize::from(words.len() == wanted);
        near += usize::from(words.len().abs_diff(wanted) <= 1);
        if words.len() != wanted {
            eprintln!(
                "lines/{file}: {} words for {wanted}: {}",
                words.len(),
                text_of(&words)
            );
        }
    }
    let share = |count: usize| count as f64 / lines.len() as f64;
    Ok(json!({ "lines": lines.len(), "rightCount": share(right), "withinOne": share(near) }))
}

/// The ink alone, at the common height.
fn trimmed(image: &GrayImage) -> Option<GrayImage> {
    let ink = binarize(image);
    let inked = || ink.enumerate_pixels().filter(|pixel| pixel.2[0] == 0);
    let (left, right) = (
        inked().map(|it| it.0).min()?,
        inked().map(|it| it.0).max()? + 1,
    );
    let (top, bottom) = (
        inked().map(|it| it.1).min()?,
        inked().map(|it| it.1).max()? + 1,
    );
    let word = crop_imm(image, left, top, right - left, bottom - top).to_image();
    Some(resize(
        &word,
        word.width() * HEIGHT / word.height(),
        HEIGHT,
        FilterType::CatmullRom,
    ))
}

/// Lines of four to nine words by different writers, with gaps of 0.45 to 1 word heights and up to
/// a tenth of that height off the line. A word is cut perfectly when one box alone meets it, meets
/// no other word, and reaches within a tenth of a word height of both its ends.
fn cutting(samples: &[Sample]) -> Outcome<Value> {
    let mut random = fastrand::Rng::with_seed(1);
    let single = samples.iter().filter(|sample| !sample.label.contains(' '));
    let mut left: Vec<GrayImage> = single.filter_map(|sample| trimmed(&sample.image)).collect();
    random.shuffle(&mut left);
    let (mut read, total, mut perfect, slack) = (scanner(&[])?, left.len(), 0, HEIGHT / 10);
    while !left.is_empty() {
        let words = left.split_off(left.len().saturating_sub(random.usize(4..=9)));
        let width = words.iter().map(|word| word.width() + HEIGHT).sum::<u32>() + HEIGHT;
        let mut line = GrayImage::from_pixel(width, 2 * HEIGHT, Luma([255]));
        let (mut spans, mut x) = (Vec::new(), HEIGHT / 2);
        for word in &words {
            overlay(
                &mut line,
                word,
                x.into(),
                (HEIGHT / 2 - slack + random.u32(..=2 * slack)).into(),
            );
            spans.push((x, x + word.width()));
            x += word.width() + random.u32(HEIGHT * 45 / 100..=HEIGHT);
        }
        let boxes: Vec<_> = read(&line)?
            .iter()
            .map(|word| (word.r#box[0], word.r#box[0] + word.r#box[2]))
            .collect();
        for (from, to) in spans {
            let meeting = Vec::from_iter(boxes.iter().filter(|it| it.0 < to && it.1 > from));
            perfect += usize::from(
                matches!(meeting[..], [it] if it.0.abs_diff(from).max(it.1.abs_diff(to)) <= slack),
            );
        }
    }
    Ok(json!({ "words": total, "cutPerfectly": perfect as f64 / total as f64 }))
}

/// Medical words of a drug name's length, at even steps through the bundled English list.
fn padding(count: usize) -> Vec<String> {
    let words = include_str!("../../lexicons/english-words.tsv")
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next());
    let words: Vec<&str> = words
        .filter(|word| (4..=10).contains(&word.len()))
        .collect();
    let picked = (0..count).map(|at| words[at * words.len() / count]);
    picked
        .map(|word| word[..1].to_uppercase() + &word[1..])
        .collect()
}

/// `folder` has `words/` and `lines/`, each with images and a `labels.tsv`.
pub fn figures(folder: &Path) -> Outcome<Value> {
    let (words, lines) = (
        samples(&folder.join("words"))?,
        samples(&folder.join("lines"))?,
    );
    let names = Vec::from_iter(BTreeSet::from_iter(
        words.iter().map(|word| word.label.as_str()),
    ));
    let padding = padding(PADDED.saturating_sub(names.len()));
    let padded = Vec::from_iter(
        names
            .iter()
            .copied()
            .chain(padding.iter().map(String::as_str)),
    );
    // Every other name in alphabetical order, which leaves each its nearest neighbours.
    let half = Vec::from_iter(names.iter().copied().step_by(2));
    let unlisted = Vec::from_iter(
        words
            .iter()
            .filter(|word| !half.contains(&word.label.as_str())),
    );
    let all = Vec::from_iter(&words);
    Ok(json!({
        "words": reading(&all, &names)?,
        "padded": reading(&all, &padded)?,
        "unlisted": reading(&unlisted, &half)?,
        "literal": literal_reading(&words)?,
        "lines": counting(&lines)?,
        "composed": cutting(&words)?,
    }))
}
