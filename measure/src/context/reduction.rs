//! What narrowing removes and keeps, and what it does to accuracy and time.

use super::corpus::{self, Text};
use super::{share, Bench, Medium};
use karute_ink::paper::{GrayImage, ScanOptions, Scanner, Script};
use karute_ink::{
    Candidate, ContextBuilder, Ink, Lexicon, Narrowing, Neighbour, Options, Recognizer, Verdict,
};
use karute_ink_training::Outcome;
use serde_json::{json, Map, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Instant;

const FOLD: usize = 0;
const COVERAGES: [f32; 6] = [0.5, 0.7, 0.8, 0.9, 0.95, 0.98];
/// A pen word's neighbours are up to this many words on each side.
const REACH: usize = 4;

struct Read {
    text: String,
    verdict: Verdict,
    narrowing: Option<Narrowing>,
}

impl Read {
    fn new(candidates: &[Candidate], verdict: Verdict, narrowing: Option<Narrowing>) -> Self {
        let text = candidates.first().map(|it| it.text.to_lowercase());
        Self {
            text: text.unwrap_or_default(),
            verdict,
            narrowing,
        }
    }
}

enum Written {
    /// Word by word.
    Ink(Vec<Ink>),
    /// As one line.
    Image(GrayImage),
}

#[derive(Clone, Copy, PartialEq)]
enum Problem {
    Ignored,
    Inferred,
    Given,
}

fn read(
    bench: &Bench,
    lexicon: &Arc<Lexicon>,
    (text, written): (&Text, &Written),
    problem: Problem,
) -> Outcome<Vec<Read>> {
    let given = (problem == Problem::Given).then(|| text.label.clone());
    match written {
        Written::Image(image) => {
            let mut options = ScanOptions::default();
            options.problem = given;
            let lexicon = Some(lexicon.clone());
            let mut scanner = Scanner::new(bench.model.clone(), bench.latin.clone(), lexicon);
            let words = scanner.read(image, &options)?.words.into_iter();
            Ok(words
                .map(|it| Read::new(&it.candidates, it.verdict, it.narrowing))
                .collect())
        }
        Written::Ink(inks) => {
            let mut recognizer = Recognizer::new(bench.model.clone(), lexicon.clone());
            let word = |at: usize| {
                let mut options = Options::default();
                options.problem.clone_from(&given);
                if problem == Problem::Inferred {
                    let near = (0..inks.len()).filter(|it| (1..=REACH).contains(&it.abs_diff(at)));
                    options.neighbours = near.map(|it| Neighbour::Ink(inks[it].clone())).collect();
                }
                let found = recognizer.recognize(&inks[at], &options)?;
                Ok(Read::new(&found.candidates, found.verdict, found.narrowing))
            };
            (0..inks.len()).map(word).collect()
        }
    }
}

/// The words that the longest common subsequence with the truth leaves over.
fn misread<'a>(read: &'a [Read], truth: &[String]) -> Vec<&'a Read> {
    let mut longest = vec![vec![0; truth.len() + 1]; read.len() + 1];
    for (i, j) in (0..read.len())
        .rev()
        .flat_map(|i| (0..truth.len()).rev().map(move |j| (i, j)))
    {
        longest[i][j] = match read[i].text == truth[j] {
            true => longest[i + 1][j + 1] + 1,
            false => usize::max(longest[i + 1][j], longest[i][j + 1]),
        };
    }
    let (mut wrong, mut j) = (Vec::new(), 0);
    for (i, word) in read.iter().enumerate() {
        while j < truth.len() && word.text != truth[j] && longest[i][j + 1] > longest[i + 1][j] {
            j += 1;
        }
        match truth.get(j) == Some(&word.text) {
            true => j += 1,
            false => wrong.push(word),
        }
    }
    wrong
}

fn figures(tests: &[&Text], readings: &[Vec<Read>], whole: &[Vec<Read>], seconds: f64) -> Value {
    let words: usize = tests.iter().map(|text| text.words.len()).sum();
    let is_sure = |word: &&Read| word.verdict == Verdict::Sure;
    let (mut right, mut wrong_and_sure, mut made_sure, mut right_problem) = (0, 0, 0, 0);
    for ((text, read), whole) in tests.iter().zip(readings).zip(whole) {
        let wrong = misread(read, &text.words);
        right += read.len() - wrong.len();
        for word in wrong.into_iter().filter(is_sure) {
            wrong_and_sure += 1;
            made_sure += usize::from(!whole.iter().filter(is_sure).any(|it| it.text == word.text));
        }
        let narrowings = read.iter().filter_map(|word| word.narrowing.as_ref());
        right_problem += narrowings.filter(|it| it.problems[0] == text.label).count();
    }
    let all = || readings.iter().flatten();
    let narrowed = || all().filter_map(|word| word.narrowing.as_ref());
    json!({
        "accuracy": share(right, words),
        "sure": share(all().filter(is_sure).count(), words),
        "wrongAndSure": wrong_and_sure,
        "wrongMadeSure": made_sure,
        "narrowed": share(narrowed().count(), all().count()),
        "rightProblem": share(right_problem, narrowed().count()),
        "fellBack": share(narrowed().filter(|it| it.fell_back).count(), narrowed().count()),
        "milliseconds": 1e3 * seconds / words as f64,
    })
}

/// Over the words that the whole lexicon has; one that was not narrowed counts with all of it.
fn removal(
    lexicon: &Lexicon,
    tests: &[&Text],
    readings: &[Vec<Read>],
    known: &BTreeSet<&str>,
) -> Outcome<Value> {
    let mut shortlists = BTreeMap::new();
    for problem in lexicon.problems() {
        shortlists.insert(problem, lexicon.shortlist(problem)?);
    }
    let (mut words, mut kept, mut stayed) = (0, 0, 0);
    for (text, read) in tests.iter().zip(readings) {
        for (at, word) in text
            .words
            .iter()
            .enumerate()
            .filter(|it| known.contains(it.1.as_str()))
        {
            // A line has one narrowing, so it does not matter that its words may be cut otherwise.
            let narrowing = read
                .get(at)
                .or(read.last())
                .and_then(|it| it.narrowing.as_ref());
            let list: Option<BTreeSet<&String>> = narrowing.map(|it| {
                it.problems
                    .iter()
                    .flat_map(|it| &shortlists[it.as_str()])
                    .collect()
            });
            words += 1;
            kept += list.as_ref().map_or(lexicon.len(), BTreeSet::len);
            stayed += usize::from(list.is_none_or(|list| list.contains(word)));
        }
    }
    Ok(json!({
        "removed": 1.0 - share(kept, words * lexicon.len()),
        "stays": share(stayed, words),
    }))
}

pub fn measure(bench: &Bench, medium: Medium) -> Outcome<Value> {
    let texts = corpus::english(&bench.folder.join("en-complaints.tsv"))?;
    let training = || corpus::outside(&texts, FOLD);
    // The corpus repeats some complaints word for word.
    let unseen = texts
        .iter()
        .filter(|text| training().all(|it| it.words != text.words));
    let tests = corpus::spread(unseen.collect(), bench.complaints);
    let lines = Vec::from_iter(tests.iter().map(|text| text.words.join(" ")));
    let written: Vec<Written> = match medium {
        Medium::Pen => {
            let words = Vec::from_iter(lines.iter().flat_map(|line| line.split(' ')));
            let mut inks = bench.writer.inks(&words, bench.latin_haste)?.into_iter();
            let take = |text: &&Text| Written::Ink(inks.by_ref().take(text.words.len()).collect());
            tests.iter().map(take).collect()
        }
        _ => {
            let images = bench
                .writer
                .images(&Vec::from_iter(lines.iter().map(String::as_str)))?;
            images.into_iter().map(Written::Image).collect()
        }
    };

    let (table, known) = (corpus::table(training()), corpus::vocabulary(training()));
    let known = medium.words(&known);
    let list = corpus::list(&known);
    let compile = |builder: ContextBuilder| -> Outcome<_> {
        Ok(Arc::new(Lexicon::from_bytes(
            builder.words(1).build()?.bytes,
        )?))
    };
    let listing = || match medium {
        Medium::LongPaper => ContextBuilder::new().lexicon("words.tsv", list.as_bytes()),
        _ => ContextBuilder::new(),
    };
    let by_problem = || listing().problem(None, "complaints", table.as_bytes());
    // As document types, the same texts give the same frequencies and no narrowing.
    let counted = compile(listing().document_type(None, "complaints", table.as_bytes()))?;
    let lexicon = compile(by_problem())?;
    let settings = [
        ("plain", &corpus::plain(&known)?, Problem::Ignored),
        ("frequencies", &counted, Problem::Ignored),
        ("inferred", &lexicon, Problem::Inferred),
        ("given", &lexicon, Problem::Given),
    ];
    // They take turns on each complaint, so that a busy spell of the machine slows all alike.
    let (mut readings, mut seconds) = ([(); 4].map(|()| Vec::new()), [0.0; 4]);
    for sample in tests.iter().copied().zip(&written) {
        // Cutting the words and running the network on their first view are no part of the search.
        let start = Instant::now();
        if let Written::Image(image) = sample.1 {
            Scanner::new(bench.model.clone(), bench.latin.clone(), None)
                .prepare(image, Script::Latin)?;
        }
        let preparing = start.elapsed().as_secs_f64();
        for (at, &(_, lexicon, problem)) in settings.iter().enumerate() {
            let start = Instant::now();
            readings[at].push(read(bench, lexicon, sample, problem)?);
            seconds[at] += start.elapsed().as_secs_f64() - preparing;
        }
    }

    let words = || tests.iter().flat_map(|text| &text.words);
    let listed = words().filter(|it| known.contains(it.as_str())).count();
    let mut all = Map::new();
    all.insert("complaints".into(), tests.len().into());
    all.insert("words".into(), words().count().into());
    all.insert("listed".into(), share(listed, words().count()).into());
    all.insert("lexicon".into(), lexicon.len().into());
    for (at, (name, _, problem)) in settings.into_iter().enumerate() {
        let mut found = figures(&tests, &readings[at], &readings[1], seconds[at]);
        if problem != Problem::Ignored {
            found["time"] = (seconds[at] / seconds[1]).into();
            found["list"] = removal(&lexicon, &tests, &readings[at], &known)?;
        }
        all.insert(name.into(), found);
    }
    let errors = |name: &str| 1.0 - all[name]["accuracy"].as_f64().unwrap_or_default();
    let cuts = ["inferred", "given"].map(|name| (name, 1.0 - errors(name) / errors("frequencies")));
    cuts.into_iter()
        .for_each(|(name, cut)| all[name]["cut"] = cut.into());
    if bench.curve {
        let mut curve = Map::new();
        for coverage in COVERAGES {
            let lexicon = compile(by_problem().coverage(coverage))?;
            let [inferred, given] =
                [2, 3].map(|at| removal(&lexicon, &tests, &readings[at], &known));
            curve.insert(
                coverage.to_string(),
                json!({ "inferred": inferred?, "given": given? }),
            );
        }
        all.insert("coverage".into(), curve.into());
    }
    Ok(all.into())
}
