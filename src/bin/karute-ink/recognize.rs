//! `karute-ink recognize`.

use crate::failure::{Failure, Outcome};
use crate::input::recognize_file;
use crate::output::{name_of, percent, Output};
use crate::ReadArguments;
use karute_ink::{Candidate, Codes, Match, Recognition, Slip};
use serde::Serialize;

#[derive(Serialize)]
struct Answer<'a> {
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(flatten)]
    recognition: Option<&'a Recognition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    milliseconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Failure>,
}

pub fn run(arguments: &ReadArguments, timed: bool, output: &mut Output) -> Outcome<()> {
    let (mut recognizer, options) = arguments.open()?;
    for path in &arguments.files {
        recognize_file(path, &mut recognizer, &options, |attempt| {
            let answer = Answer {
                file: &path.to_string_lossy(),
                line: attempt.line,
                label: attempt.label.as_deref(),
                recognition: attempt.recognition.as_ref().ok(),
                milliseconds: (timed && attempt.recognition.is_ok())
                    .then_some(attempt.milliseconds),
                error: attempt.recognition.as_ref().err(),
            };
            if let Some(failure) = answer.error {
                output.warn(failure);
            }
            output.print(&answer, || describe(&answer))
        })?;
    }
    Ok(())
}

fn describe(answer: &Answer<'_>) -> Vec<String> {
    let (Some(recognition), Some(line)) = (answer.recognition, answer.line) else {
        return Vec::new();
    };
    let mut heading = format!("{}:{line}  {}", answer.file, name_of(recognition.verdict));
    heading.extend(answer.label.map(|label| format!("  label {label}")));
    heading.extend(answer.milliseconds.map(|time| format!("  {time:.2} ms")));
    let candidates = recognition.candidates.iter().map(describe_candidate);
    std::iter::once(heading).chain(candidates).collect()
}

pub fn describe_candidate(candidate: &Candidate) -> String {
    let mut parts = vec![
        format!("{:>9}", percent(candidate.confidence)),
        candidate.text.replace('\n', "↵"),
        describe_codes(&candidate.codes),
    ];
    for modifier in &candidate.modifiers {
        let described = format!("+{} {}", modifier.text, describe_codes(&modifier.codes));
        parts.push(described.trim_end().to_owned());
    }
    parts.extend(
        candidate
            .standard
            .iter()
            .map(|name| format!("standard {name}")),
    );
    for mention in &candidate.diagnoses {
        let modifiers =
            String::from_iter(mention.modifiers.iter().map(|it| format!(" +{}", it.text)));
        let described = format!(
            "{}{modifiers} {}",
            mention.name,
            describe_codes(&mention.codes)
        );
        let flags = String::from_iter(
            mention
                .flags
                .iter()
                .map(|&it| format!(" [{}]", name_of(it))),
        );
        parts.push(format!("<{}{flags}>", described.trim_end()));
    }
    let vitals = candidate.vitals.iter();
    parts.extend(vitals.map(|it| format!("<{} {}>", name_of(it.sign), it.text)));
    if candidate.match_kind != Match::Exact {
        parts.push(format!("[{}]", candidate.match_name()));
    }
    parts.extend(candidate.differences.iter().map(|it| match it.kind {
        Slip::Omitted => format!("{} is omitted", it.expected),
        Slip::Wrong => format!("{} is written for {}", it.written, it.expected),
        Slip::Extra => format!("{} is extra", it.written),
    }));
    parts.extend(
        candidate
            .flags
            .iter()
            .map(|&it| format!("[{}]", name_of(it))),
    );
    parts.extend(candidate.withdrawn.iter().map(|it| match &it.successor {
        Some(successor) => format!("[withdrawn; now {successor}]"),
        None => "[withdrawn]".into(),
    }));
    if candidate.needs_modifier {
        parts.push("[needs a modifier]".into());
    }
    parts.retain(|part| !part.is_empty());
    parts.join("  ")
}

fn describe_codes(codes: &Codes) -> String {
    let pairs: Vec<_> = codes
        .iter()
        .map(|(system, code)| format!("{system}={code}"))
        .collect();
    pairs.join(" ")
}
