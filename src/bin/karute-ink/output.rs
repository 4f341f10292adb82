//! Files, standard output as text or as JSON Lines, and the record of failures for the exit status.

use crate::failure::{Failure, Outcome, Within};
use serde::Serialize;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub struct Output {
    json: bool,
    failed: bool,
}

impl Output {
    pub fn new(json: bool) -> Self {
        Self {
            json,
            failed: false,
        }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// Prints the value, or without `--json` the lines that describe it.
    pub fn print(
        &self,
        value: &impl Serialize,
        lines: impl FnOnce() -> Vec<String>,
    ) -> Outcome<()> {
        let text = if self.json {
            serde_json::to_string(value).map_err(io::Error::from)? + "\n"
        } else {
            lines().iter().map(|line| printable(line) + "\n").collect()
        };
        io::stdout()
            .write_all(text.as_bytes())
            .within("standard output")
    }

    /// Tells of a failure on standard error, and makes the command fail in the end.
    pub fn warn(&mut self, failure: &Failure) {
        self.failed = true;
        remark(failure);
    }

    /// Tells of a failure that ends the command.
    pub fn fail(&mut self, failure: &Failure) {
        self.warn(failure);
        let _ = self.print(&serde_json::json!({ "error": failure }), Vec::new);
    }
}

/// Tells of something on standard error, and leaves the exit status as it is.
pub fn remark(failure: &Failure) {
    let japanese = failure.japanese.as_ref().filter(|_| prefers_japanese());
    let message = japanese.unwrap_or(&failure.message);
    // With standard error gone too, the exit status is all that is left.
    let _ = writeln!(io::stderr(), "karute-ink: {}", printable(message));
}

/// Through a link, the file that it leads to is the one to replace.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Refuses to write over a file that is to be read.
pub fn spare<'a>(sources: impl IntoIterator<Item = &'a PathBuf>, output: &Path) -> Outcome<()> {
    let is_output = |path: &&PathBuf| fs::canonicalize(path).is_ok_and(|it| it == resolved(output));
    let Some(source) = sources.into_iter().find(is_output) else {
        return Ok(());
    };
    Err(Failure::invalid_options("the output would overwrite this source").within(source.display()))
}

pub fn save(path: &Path, bytes: &[u8]) -> Outcome<()> {
    write_whole(&resolved(path), |out| out.write_all(bytes)).within(path.display())
}

/// The file appears whole or not at all, so a failure leaves the old one.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        // A device or a pipe must not be replaced by a file.
        return fill(&File::create(path)?);
    }
    let partial = path.with_file_name(format!(".karute-ink-{}.partial", std::process::id()));
    let file = File::create_new(&partial)?;
    let written = existing
        .map_or(Ok(()), |it| file.set_permissions(it.permissions()))
        .and_then(|()| fill(&file))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&partial, path));
    if written.is_err() {
        // The first error is the one to tell.
        let _ = fs::remove_file(&partial);
    }
    written
}

/// Whether the locale asks for messages in Japanese.
pub fn prefers_japanese() -> bool {
    let names = ["LC_ALL", "LC_MESSAGES", "LANG"];
    let locale = names
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|it| !it.is_empty()));
    locale.is_some_and(|locale| locale.starts_with("ja"))
}

/// Labels and entries come from files, and must not drive the terminal.
pub fn printable(line: &str) -> String {
    line.replace(char::is_control, "\u{FFFD}")
}

pub fn percent(share: f64) -> String {
    if share.is_nan() {
        "-".into()
    } else {
        format!("{:.2}%", share * 100.0)
    }
}

/// Each with two spaces before it, in square brackets.
pub fn tags(names: impl IntoIterator<Item = impl Display>) -> String {
    names.into_iter().map(|it| format!("  [{it}]")).collect()
}

/// The name that JSON gives a verdict or a kind of match.
pub fn name_of(value: impl Serialize) -> String {
    let name = serde_json::to_value(value).unwrap_or_default();
    name.as_str().unwrap_or_default().to_owned()
}
