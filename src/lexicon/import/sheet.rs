//! One list's rows of cells, whether they come from text or from a worksheet.

use super::delimited::Delimited;
use super::fault::{quote, Fault, Reading};
use super::xlsx::Worksheet;
use crate::lexicon::limits::{MAX_CELL_CHARS, MAX_COLUMNS};
use crate::ErrorKind;
use std::borrow::Cow;

pub(super) struct Sheet<'a> {
    /// The file, and within a zip or a workbook the member or the sheet.
    pub name: String,
    pub content: Content<'a>,
}

pub(super) enum Content<'a> {
    Text {
        text: Cow<'a, str>,
        encoding: &'static str,
    },
    Cells(Worksheet),
}

impl Sheet<'_> {
    /// The delimiters to try, the likeliest first. A worksheet needs none.
    pub fn delimiters(&self) -> &'static [char] {
        match self.content {
            Content::Text { .. } => &['\t', ',', ';', '|', '，'],
            Content::Cells(_) => &['\t'],
        }
    }

    pub fn encoding(&self) -> Option<&'static str> {
        match self.content {
            Content::Text { encoding, .. } => Some(encoding),
            Content::Cells(_) => None,
        }
    }

    /// The rows that are not blank. Do not read on after an error.
    pub fn records(&self, delimiter: char) -> Box<dyn Iterator<Item = Reading<Record<'_>>> + '_> {
        match &self.content {
            Content::Text { text, .. } => Box::new(Delimited::new(text, delimiter)),
            Content::Cells(worksheet) => Box::new(worksheet.records()),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Record<'a> {
    /// Counted from 1, as an editor or a spreadsheet shows it.
    pub line: u32,
    /// Trimmed, up to the last that is not blank.
    pub cells: Vec<Cow<'a, str>>,
    /// The number of cells, blank ones at the end included.
    pub written_width: usize,
    /// How much of the sheet has been read, from 0 to 1.
    pub progress: f64,
}

impl<'a> Record<'a> {
    /// Counts columns from 0, and finds the columns past the end blank.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(|cell| &**cell)
            .filter(|cell| !cell.is_empty())
    }

    pub fn set(&mut self, column: usize, text: Cow<'a, str>) -> Reading<()> {
        let text = match text {
            Cow::Borrowed(text) => Cow::Borrowed(clean(text)),
            Cow::Owned(text) => Cow::Owned(clean(&text).to_owned()),
        };
        self.written_width = self.written_width.max(column + 1);
        if text.is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS {
            let cause = format!("more than the limit of {MAX_COLUMNS} columns");
            return Err(Fault::too_large(cause).at(self.line));
        }
        if text.len() > MAX_CELL_CHARS && text.chars().nth(MAX_CELL_CHARS).is_some() {
            let cause = format!(
                "the cell {} passes the limit of {MAX_CELL_CHARS} characters",
                quote(&text)
            );
            return Err(Fault::new(ErrorKind::EntryTooLong, cause).at(self.line));
        }
        self.cells
            .resize(self.cells.len().max(column + 1), Cow::Borrowed(""));
        self.cells[column] = text;
        Ok(())
    }
}

/// Trims a cell, and unwraps the `="0012"` by which exports protect leading zeros.
fn clean(text: &str) -> &str {
    let text = text
        .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}' | '\x1A'));
    let protected = text
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'));
    protected.unwrap_or(text)
}
