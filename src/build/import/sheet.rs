//! One list's rows of cells, whether they come from text or from a worksheet.

use super::delimited::Delimited;
use super::fault::Parsed;
use super::record::Record;
use super::worksheet::Worksheet;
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
    pub fn records(&self, delimiter: char) -> Box<dyn Iterator<Item = Parsed<Record<'_>>> + '_> {
        match &self.content {
            Content::Text { text, .. } => Box::new(Delimited::new(text, delimiter)),
            Content::Cells(worksheet) => Box::new(worksheet.records()),
        }
    }
}
