//! Files and standard input.

use crate::failure::{Failure, Outcome, Within};
use karute_ink::{InkReader, Model, Options, Recognition, Recognizer, MAX_SOURCE_BYTES};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Instant;

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

pub fn read_bounded(path: &Path) -> Outcome<Vec<u8>> {
    read_at_most(path, MAX_SOURCE_BYTES)
}

/// Stops one byte past the limit, which is enough for the file to be refused.
pub fn read_at_most(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .within(path.display())?;
    Ok(bytes)
}

pub fn model(path: Option<&Path>) -> Outcome<Model> {
    match path {
        Some(path) => Model::from_bytes(&read_bounded(path)?).within(path.display()),
        None => Ok(Model::bundled()?),
    }
}

pub fn records(path: &Path) -> Outcome<InkReader<'static>> {
    open(path).and_then(InkReader::new).within(path.display())
}

/// One record and what became of it. A failure of the whole file has no line.
pub struct Attempt {
    pub line: Option<usize>,
    pub label: Option<String>,
    pub group: Option<String>,
    pub icd10: Option<String>,
    pub milliseconds: f64,
    pub recognition: Outcome<Recognition>,
}

/// Recognizes each record of a file as it arrives. Only an error from `visit` stops it.
pub fn recognize_file(
    path: &Path,
    recognizer: &mut Recognizer,
    options: &Options,
    mut visit: impl FnMut(Attempt) -> Outcome<()>,
) -> Outcome<()> {
    let file_failure = |failure: Failure| Attempt {
        line: None,
        label: None,
        group: None,
        icd10: None,
        milliseconds: 0.0,
        recognition: Err(failure.within(path.display())),
    };
    let mut records = match open(path).and_then(InkReader::new) {
        Ok(records) => records.peekable(),
        Err(error) => return visit(file_failure(error.into())),
    };
    if records.peek().is_none() {
        return visit(file_failure(Failure::new(
            "invalid-ink",
            "the file holds no ink",
        )));
    }
    for record in records {
        let record = match record {
            Ok(record) => record,
            Err(error) => return visit(file_failure(error.into())),
        };
        // Each record is timed as new writing, even where a file repeats one.
        recognizer.clear_cache();
        let start = Instant::now();
        let recognition = record.ink.map_err(Failure::from).and_then(|ink| {
            let recognition = recognizer.recognize(&ink, options);
            recognition.within(format_args!("line {}", record.line))
        });
        visit(Attempt {
            line: Some(record.line),
            label: record.label,
            group: record.group,
            icd10: record.icd10,
            milliseconds: start.elapsed().as_nanos() as f64 / 1e6,
            recognition: recognition.within(path.display()),
        })?;
    }
    Ok(())
}
