//! `--lexicon` and `karute-ink lexicon build`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::{self, read_bounded};
use crate::output::{prefers_japanese, save, spare, Output};
use crate::Settings;
use karute_ink::{
    BuildReport, Change, Comparison, ErrorKind, Lexicon, LexiconBuilder, MasterReport,
};
use serde::Serialize;

use std::path::{Path, PathBuf};

/// Of each sort; `--json` lists more.
const SHOWN_CHANGES: usize = 20;

type Source = (String, Vec<u8>);

pub fn read_sources(paths: &[PathBuf]) -> Outcome<Vec<Source>> {
    let read = |path: &PathBuf| Ok((path.display().to_string(), read_bounded(path)?));
    paths.iter().map(read).collect()
}

fn builder_of<'a>(sources: &'a [Source], settings: &'a Settings) -> LexiconBuilder<'a> {
    let mut builder = LexiconBuilder::new().force(settings.force);
    for (name, bytes) in sources {
        builder = builder.source(name, bytes);
    }
    for (role, column) in &settings.columns {
        builder = builder.column(role, column);
    }
    if let Some(today) = &settings.today {
        builder = builder.today(today);
    }
    match &settings.encoding {
        Some(encoding) => builder.encoding(encoding),
        None => builder,
    }
}

pub fn role_and_column(argument: &str) -> Result<(String, String), &'static str> {
    let (role, column) = argument
        .split_once('=')
        .ok_or("write it as ROLE=COLUMN, such as name=品名")?;
    Ok((role.into(), column.into()))
}

/// Adds the way to do on the command line what the library's message asks for.
fn with_flag(error: karute_ink::Error) -> Failure {
    const FLAG: &str = "--columns name=HEADER --columns icd10=HEADER";
    let is_objection = matches!(
        error.kind(),
        ErrorKind::PartialMaster | ErrorKind::NotAMaster
    );
    let mut failure = Failure::from(error);
    if is_objection {
        failure.message += ", or insist with --force";
        failure.japanese = failure
            .japanese
            .map(|it| it + "。このまま使うには --force を付けてください");
    }
    if failure.message.ends_with("name the columns") {
        failure.message += &format!(" ({FLAG})");
        failure.japanese = failure
            .japanese
            .map(|message| format!("{message}（{FLAG}）"));
    }
    failure
}

fn open(bytes: Vec<u8>, settings: &Settings) -> karute_ink::Result<Lexicon> {
    match &settings.today {
        Some(today) => Lexicon::from_bytes_on(bytes, today),
        None => Lexicon::from_bytes(bytes),
    }
}

pub fn load(paths: &[PathBuf], settings: &Settings) -> Outcome<Lexicon> {
    match &mut read_sources(paths)?[..] {
        [] => Ok(Lexicon::bundled()?),
        [(name, bytes)] if Lexicon::is_compiled(bytes) => {
            open(std::mem::take(bytes), settings).within(name)
        }
        sources => {
            let built = builder_of(sources, settings).build().map_err(with_flag)?;
            Ok(open(built.bytes, settings)?)
        }
    }
}

#[derive(Serialize)]
struct Built<'a> {
    file: &'a str,
    bytes: usize,
    #[serde(flatten)]
    report: &'a BuildReport,
    /// Of a dry run.
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Comparison>,
}

pub fn build(
    paths: &[PathBuf],
    file: &Path,
    is_dry: bool,
    settings: &Settings,
    output: &Output,
) -> Outcome<()> {
    let sources = read_sources(paths)?;
    // A compiled lexicon may be updated in place.
    let lists = paths
        .iter()
        .zip(&sources)
        .filter(|(_, it)| !Lexicon::is_compiled(&it.1));
    spare(lists.map(|it| it.0), file)?;
    let model = input::model(settings.model.as_deref())?;
    let old = file.is_file().then(|| read_bounded(file));
    let replaced = old.as_ref().and_then(|it| it.as_deref().ok());
    let built = builder_of(&sources, settings)
        .replacing(replaced.unwrap_or_default())
        .known_characters(|character| model.knows(character))
        .build()
        .map_err(with_flag)?;
    let changes = if is_dry {
        let old = old.transpose()?;
        let old = old
            .map(|bytes| open(bytes, settings))
            .transpose()
            .within(file.display())?;
        Some(Comparison::between(
            old.as_ref(),
            Some(&open(built.bytes.clone(), settings)?),
        ))
    } else {
        save(file, &built.bytes)?;
        None
    };

    let built = Built {
        file: &file.to_string_lossy(),
        bytes: built.bytes.len(),
        report: &built.report,
        changes,
    };
    output.print(&built, || describe(&built))
}

fn describe_master(master: &MasterReport) -> String {
    let date = master.date.as_deref().unwrap_or("an unknown date");
    let [added, changed, withdrawn] =
        [&master.added, &master.changed, &master.withdrawn].map(|it| it.count);
    match added + changed + withdrawn {
        0 => format!("{} of {date}", master.format),
        _ => format!(
            "{} of {date}: {added} added, {changed} changed, {withdrawn} withdrawn",
            master.format
        ),
    }
}

fn describe_change(change: &Change) -> String {
    let altered = change.alterations.iter().map(|it| {
        let [old, new] = [&it.old, &it.new].map(|value| value.as_deref().unwrap_or("none"));
        format!("; {} {old} -> {new}", it.field)
    });
    let entry = format!("  {} {}", change.name, change.code);
    entry.trim_end().to_owned() + &String::from_iter(altered)
}

fn describe(built: &Built<'_>) -> Vec<String> {
    let (file, bytes, report) = (built.file, built.bytes, built.report);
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
    lines.extend(report.masters.iter().map(describe_master));
    let is_japanese = prefers_japanese();
    for group in &report.warning_groups {
        lines.extend(group.examples.iter().map(|it| match is_japanese {
            true => format!("警告: {}", it.japanese),
            false => format!("warning: {}", it.message),
        }));
        match group.count - group.examples.len() {
            0 => {}
            more if is_japanese => lines.push(format!("  同様の警告がほかに {more} 件")),
            more => lines.push(format!("  and {more} more like it")),
        }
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
    if let Some(it) = &built.changes {
        for (verb, changes) in [
            ("add", &it.added),
            ("change", &it.changed),
            ("withdraw", &it.withdrawn),
        ] {
            lines.push(format!("would {verb} {}", changes.count));
            lines.extend(
                changes
                    .entries
                    .iter()
                    .take(SHOWN_CHANGES)
                    .map(describe_change),
            );
        }
        lines.push(format!("{file} was not written"));
    }
    lines
}
