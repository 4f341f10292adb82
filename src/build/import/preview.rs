//! Shows the top of each list, so that a person can say what its columns hold.

use super::fault::Parsed;
use super::header::Column;
use super::layout::{self, Kind};
use super::{container, Importer};
use crate::lexicon::format;
use crate::Result;
use serde::Serialize;

/// Enough for a few titles, the header and some entries.
const PREVIEW_ROWS: usize = 12;

/// The first rows of one of a clinic's own lists, and how its columns would be read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ListPreview {
    /// The file, and within a zip or a workbook the member or the sheet.
    pub file: String,
    /// The cells of the first rows that are not blank. A header of several rows is one row here.
    pub rows: Vec<Vec<String>>,
    /// Which of the rows is the header, counted from 0, if one was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<usize>,
    /// The role of each column that has one, as [`LexiconBuilder::column`](crate::LexiconBuilder::column) names it.
    pub roles: Vec<Option<&'static str>>,
}

impl Importer {
    /// Leaves out masters and compiled lexicons, whose columns are fixed.
    pub(in crate::build) fn preview(&self, file: &str, bytes: &[u8]) -> Result<Vec<ListPreview>> {
        let mut previews = Vec::new();
        if format::has_signature(bytes) {
            return Ok(previews);
        }
        for sheet in container::open(file, bytes, self.encoding)? {
            let layout = layout::detect(&sheet, &self.named).ok().flatten();
            let delimiter = layout.as_ref().map(|layout| layout.delimiter);
            let above = layout.as_ref().map_or(0, |layout| layout.titles);
            let records =
                sheet.records(delimiter.unwrap_or_else(|| layout::likely_delimiter(&sheet)));
            let rows = records.map_while(Parsed::ok).take(PREVIEW_ROWS + above);
            let mut preview = ListPreview {
                file: sheet.name.clone(),
                rows: rows
                    .map(|row| row.cells.into_iter().map(String::from).collect())
                    .collect(),
                header: layout
                    .as_ref()
                    .filter(|it| it.header_rows > 0)
                    .map(|it| it.titles),
                roles: Vec::new(),
            };
            match layout.map(|layout| (layout.kind, layout.header_rows)) {
                Some((Kind::Master(_), _)) => continue,
                Some((Kind::Table(header), header_rows)) => {
                    let role = |column: &Column| match column {
                        Column::Known(role) => role.name(),
                        _ => None,
                    };
                    preview.roles = header.columns.iter().map(role).collect();
                    if header_rows > 0 {
                        let end = preview.rows.len().min(above + header_rows);
                        preview.rows.splice(above..end, [header.titles]);
                    }
                }
                _ => {}
            }
            previews.extend(Some(preview).filter(|preview| !preview.rows.is_empty()));
        }
        Ok(previews)
    }
}
