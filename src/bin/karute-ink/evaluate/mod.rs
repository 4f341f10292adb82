//! `karute-ink evaluate`.

mod compare;
mod summary;
mod text;

use crate::failure::{Failure, Outcome};
use crate::input::{recognize_file, Attempt};
use crate::output::Output;
use crate::ReadArguments;
use compare::{comparable, edit_distance};
use karute_ink::{Mode, Verdict};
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
    length: usize,
    #[serde(skip)]
    group: Option<String>,
    #[serde(skip)]
    milliseconds: f64,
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
        Ok(Self {
            line,
            label,
            text: first.map(|it| it.text.clone()).unwrap_or_default(),
            verdict: recognition.verdict,
            confidence: first.map_or(0.0, |it| it.confidence),
            distance: edit_distance(&wanted, &texts.clone().next().unwrap_or_default()),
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
