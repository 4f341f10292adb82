//! `karute-ink evaluate`.

mod compare;
mod summary;
mod text;

use crate::failure::{Failure, Outcome};
use crate::input::{recognize_file, Attempt};
use crate::output::Output;
use crate::ReadArguments;
use compare::{comparable, edit_distance, is_other_category, numbers};
use karute_ink::{Match, Mode, Verdict};
use serde::Serialize;
use summary::Summary;

/// One labelled ink and how it was read.
#[derive(Clone, Serialize)]
struct Case {
    line: usize,
    label: String,
    /// The first candidate; empty if there is none.
    text: String,
    verdict: Verdict,
    confidence: f64,
    /// The label's place among the candidates, from 1.
    rank: Option<usize>,
    /// Edits from the first candidate to the label.
    distance: usize,
    #[serde(skip)]
    faults: Faults,
    /// The place of the record's ICD-10 category among the candidates that have one, from 1.
    #[serde(skip)]
    category_rank: Option<usize>,
    #[serde(skip)]
    length: usize,
    #[serde(skip)]
    group: Option<String>,
    #[serde(skip)]
    milliseconds: f64,
}

/// The ways in which a first candidate can change the meaning.
#[derive(Clone, Copy, Default)]
struct Faults {
    number: bool,
    /// It is an entry of the list, and not the label.
    entry: bool,
    /// Its ICD-10 category is not the record's.
    category: bool,
}

impl Case {
    fn of(attempt: Attempt, file: &str, mode: Mode) -> Outcome<Self> {
        let recognition = attempt.recognition?;
        let line = attempt.line.unwrap_or_default();
        let label = attempt
            .label
            .filter(|label| !label.is_empty())
            .ok_or_else(|| {
                Failure::new(
                    "missing-label",
                    format!("{file}: line {line}: the record has no label"),
                )
            })?;
        let wanted = comparable(&label, mode);
        let mut texts = recognition
            .candidates
            .iter()
            .map(|it| comparable(&it.text, mode));
        let first = recognition.candidates.first();
        let read = texts.clone().next().unwrap_or_default();
        let coded = recognition.candidates.iter();
        let mut coded = coded.filter_map(|it| it.codes.get("icd10"));
        let category_rank = (attempt.icd10.as_ref())
            .and_then(|wanted| coded.position(|it| !is_other_category(it, wanted)));
        let codes = first
            .and_then(|it| it.codes.get("icd10"))
            .zip(attempt.icd10);
        let faults = Faults {
            number: numbers(&read) != numbers(&wanted),
            entry: read != wanted && first.is_some_and(|it| it.match_kind != Match::Free),
            category: codes.is_some_and(|(read, wanted)| is_other_category(read, &wanted)),
        };
        Ok(Self {
            faults,
            category_rank: category_rank.map(|index| index + 1),
            line,
            label,
            text: first.map(|it| it.text.clone()).unwrap_or_default(),
            verdict: recognition.verdict,
            confidence: first.map_or(0.0, |it| it.confidence),
            distance: edit_distance(&wanted, &read),
            rank: texts.position(|text| text == wanted).map(|index| index + 1),
            length: wanted.len(),
            group: attempt.group,
            milliseconds: attempt.milliseconds,
        })
    }

    fn is_right(&self) -> bool {
        self.rank == Some(1)
    }

    fn is_wrong_and_sure(&self) -> bool {
        self.verdict == Verdict::Sure && !self.is_right()
    }
}

pub fn run(arguments: &ReadArguments, worst: usize, output: &mut Output) -> Outcome<()> {
    let (mut recognizer, options) = arguments.open()?;
    let (mut all_cases, mut all_errors) = (Vec::new(), Vec::new());
    for path in &arguments.files {
        let file = path.to_string_lossy();
        let (mut cases, mut errors) = (Vec::new(), Vec::new());
        recognize_file(path, &mut recognizer, &options, |attempt| {
            match Case::of(attempt, &file, options.mode) {
                Ok(case) => cases.push(case),
                Err(failure) => {
                    output.warn(&failure);
                    errors.push(failure);
                }
            }
            Ok(())
        })?;
        let summary = Summary::of(&file, &options, &cases, &errors, worst);
        output.print(&summary, || text::describe(&summary))?;
        all_cases.extend(cases);
        all_errors.extend(errors);
    }
    if arguments.files.len() > 1 && !output.is_json() {
        let summary = Summary::of("all files", &options, &all_cases, &all_errors, 0);
        output.print(&summary, || text::describe(&summary))?;
    }
    Ok(())
}
