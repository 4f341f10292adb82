//! `--lexicon` and `karute-ink lexicon build`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::{self, read_bounded};
use crate::output::Output;
use crate::Settings;
use karute_ink::{BuildReport, Lexicon, LexiconBuilder};
use serde::Serialize;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

type Source = (String, Vec<u8>);

pub fn read_sources(paths: &[PathBuf]) -> Outcome<Vec<Source>> {
    let read = |path: &PathBuf| Ok((path.display().to_string(), read_bounded(path)?));
    paths.iter().map(read).collect()
}

fn builder_of<'a>(sources: &'a [Source], settings: &'a Settings) -> LexiconBuilder<'a> {
    let mut builder = LexiconBuilder::new();
    for (name, bytes) in sources {
        builder = builder.source(name, bytes);
    }
    match &settings.encoding {
        Some(encoding) => builder.encoding(encoding),
        None => builder,
    }
}

pub fn load(paths: &[PathBuf], settings: &Settings) -> Outcome<Lexicon> {
    match &mut read_sources(paths)?[..] {
        [] => Ok(Lexicon::bundled()?),
        [(name, bytes)] if Lexicon::is_compiled(bytes) => {
            Lexicon::from_bytes(std::mem::take(bytes)).within(name)
        }
        sources => Ok(Lexicon::from_bytes(
            builder_of(sources, settings).build()?.bytes,
        )?),
    }
}

#[derive(Serialize)]
struct Built<'a> {
    file: &'a str,
    bytes: usize,
    #[serde(flatten)]
    report: &'a BuildReport,
}

pub fn build(paths: &[PathBuf], file: &Path, settings: &Settings, output: &Output) -> Outcome<()> {
    let sources = read_sources(paths)?;
    // Through a link, the file that it leads to is the one to replace.
    let target = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    for (path, (name, bytes)) in paths.iter().zip(&sources) {
        if !Lexicon::is_compiled(bytes) && fs::canonicalize(path).is_ok_and(|it| it == target) {
            let message = "the output would overwrite this source list";
            return Err(Failure::new("invalid-options", message).within(name));
        }
    }
    let model = input::model(settings.model.as_deref())?;
    let builder = builder_of(&sources, settings);
    let built = builder
        .known_characters(|character| model.knows(character))
        .build()?;
    replace_file(&target, &built.bytes).within(file.display())?;

    let built = Built {
        file: &file.to_string_lossy(),
        bytes: built.bytes.len(),
        report: &built.report,
    };
    output.print(&built, || describe(&built))
}

/// A reader sees the old file or the whole new one, and a failure leaves the old one.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        // A device or a pipe must not be replaced by a file.
        return fs::write(path, bytes);
    }
    let partial = path.with_file_name(format!(".karute-ink-{}.partial", std::process::id()));
    let mut file = File::create_new(&partial)?;
    let written = existing
        .map_or(Ok(()), |it| file.set_permissions(it.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&partial, path));
    if written.is_err() {
        // The first error is the one to tell.
        let _ = fs::remove_file(&partial);
    }
    written
}

fn describe(
    Built {
        file,
        bytes,
        report,
    }: &Built<'_>,
) -> Vec<String> {
    let mut lines = Vec::new();
    for source in &report.sources {
        let encoding = source
            .encoding
            .map(|name| format!(", {name}"))
            .unwrap_or_default();
        lines.push(format!(
            "{} ({}{encoding}): {} rows taken, {} retired, {} skipped",
            source.file, source.format, source.rows, source.retired, source.skipped
        ));
    }
    lines.extend(
        report
            .warnings
            .iter()
            .map(|it| format!("warning: {}", it.message)),
    );
    if report.warnings_omitted > 0 {
        lines.push(format!("and {} more warnings", report.warnings_omitted));
    }
    if !report.missing_characters.is_empty() {
        lines.push(format!(
            "characters that the model lacks, matched only from their neighbours ({}): {}",
            report.missing_characters.len(),
            String::from_iter(&report.missing_characters)
        ));
    }
    lines.push(format!(
        "{file}: {} names ({} synonyms), {} modifiers, {} duplicates merged, {} conflicts, {bytes} bytes",
        report.names, report.synonyms, report.modifiers, report.duplicates, report.conflicts
    ));
    lines
}
