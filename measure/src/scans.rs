//! Measures the reading of scanned words and lines. Misses go to standard error.

use crate::drawing::pen::{Hand, Pen};
use crate::files::read_text;
use image::imageops::{crop_imm, overlay, resize, FilterType};
use image::Luma;
use karute_ink::paper::{
    binarize, decode_image, GrayImage, LatinModel, ScanOptions, Scanner, Script, Word,
};
use karute_ink::{ContextBuilder, Lexicon, LexiconBuilder, Match, Model, Verdict};
use karute_ink_training::Outcome;
use serde_json::{json, Value};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// The size of the lexicon in Govindaraju's paper.
const PADDED: usize = 383;
/// The general words that are added to make a long list.
pub const LONG_LIST: usize = 11_000;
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

/// Words of these lengths, at even steps through the bundled English list.
pub fn english_words(count: usize, lengths: RangeInclusive<usize>) -> Vec<&'static str> {
    let words = include_str!("../../lexicons/english-words.tsv")
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next());
    let words = Vec::from_iter(words.filter(|word| lengths.contains(&word.len())));
    Vec::from_iter((0..count).map(|at| words[at * words.len() / count]))
}

/// The names and more words, which have a capital as the names do.
fn padded(names: &[&str], words: &[&str]) -> Vec<String> {
    let words = words
        .iter()
        .map(|word| word[..1].to_uppercase() + &word[1..]);
    let words = words.filter(|word| !names.contains(&word.as_str()));
    names.iter().map(|it| it.to_string()).chain(words).collect()
}

/// The long list alone, and narrowed to the names by a presenting problem. Each image is read both
/// ways in turn, and the time to cut it and run the network on its first view is left out.
fn narrowing(words: &[Sample], names: &[&str], long: &[&str]) -> Outcome<Value> {
    let (list, text) = (format!("name\n{}", long.join("\n")), names.join("\n"));
    let builder = ContextBuilder::new()
        .lexicon("long.tsv", list.as_bytes())
        .coverage(1.0);
    let built = builder
        .problem(Some("drugs"), "drugs.txt", text.as_bytes())
        .build()?;
    let lexicon = Arc::new(Lexicon::from_bytes(built.bytes)?);
    let (model, latin) = (Model::bundled()?, LatinModel::bundled()?);
    let mut narrowed = Scanner::new(model.into(), latin.into(), Some(lexicon));
    let (mut whole, mut options) = (scanner(long)?, ScanOptions::default());
    options.problem = Some("drugs".into());
    let (mut seconds, mut right, mut wrong_and_sure) = ([0.0; 2], 0, 0);
    for Sample { label, image, .. } in words {
        let start = Instant::now();
        narrowed.prepare(image, Script::Latin)?;
        let preparing = start.elapsed();
        whole(image)?;
        let middle = start.elapsed();
        let found = narrowed.read(image, &options)?.words;
        seconds[0] += middle.as_secs_f64() - 2.0 * preparing.as_secs_f64();
        seconds[1] += (start.elapsed() - middle).as_secs_f64() - preparing.as_secs_f64();
        right += usize::from(text_of(&found) == *label);
        let is_wrong = |it: &Word| it.verdict == Verdict::Sure && it.candidates[0].text != *label;
        wrong_and_sure += usize::from(found.iter().any(is_wrong));
    }
    Ok(json!({
        "accuracy": right as f64 / words.len() as f64,
        "wrongAndSure": wrong_and_sure as f64 / words.len() as f64,
        "searchTime": seconds[1] / seconds[0],
    }))
}

/// How often writing is taken to be struck out, as it is and with two lines drawn through it.
fn striking(words: &[Sample], lines: &[Sample], names: &[&str]) -> Outcome<Value> {
    let (mut read, mut hand) = (scanner(names)?, Hand(fastrand::Rng::with_seed(1)));
    let (mut taken, mut reported, mut sure) = (0, 0, 0);
    for sample in words.iter().chain(lines) {
        let is_taken = read(&sample.image)?.iter().any(Word::is_struck_out);
        if is_taken {
            eprintln!("{}: taken to be struck out", sample.file);
        }
        taken += usize::from(is_taken);
    }
    for word in words.iter().filter_map(|it| trimmed(&it.image)) {
        let mut image = GrayImage::from_pixel(word.width() + 2 * HEIGHT, 2 * HEIGHT, Luma([255]));
        overlay(&mut image, &word, HEIGHT.into(), (HEIGHT / 2).into());
        let area = [HEIGHT, HEIGHT / 2, word.width(), HEIGHT].map(|it| it as f32);
        Pen {
            width: 3.0,
            grey: 30,
        }
        .draw(&mut image, &hand.double_line(area));
        let found = read(&image)?;
        reported += usize::from(found.iter().any(Word::is_struck_out));
        sure += usize::from(found.iter().any(|it| it.verdict == Verdict::Sure));
    }
    Ok(json!({
        "takenForStruck": taken as f64 / (words.len() + lines.len()) as f64,
        "reported": reported as f64 / words.len() as f64,
        "sure": sure as f64 / words.len() as f64,
    }))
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
    let short = english_words(PADDED.saturating_sub(names.len()), 4..=10);
    let [padded, long] = [short, english_words(LONG_LIST, 1..=99)].map(|it| padded(&names, &it));
    let [padded, long] = [&padded, &long].map(|it| Vec::from_iter(it.iter().map(String::as_str)));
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
        "long": reading(&all, &long)?,
        "narrowed": narrowing(&words, &names, &long)?,
        "struck": striking(&words, &lines, &names)?,
        "unlisted": reading(&unlisted, &half)?,
        "literal": literal_reading(&words)?,
        "lines": counting(&lines)?,
        "composed": cutting(&words)?,
    }))
}
