//! The workbooks of Excel 97 to 2003.

use super::{biff, damaged, visible_sheets, worksheet};
use crate::build::import::archive::Budget;
use crate::build::import::fault::{Fault, Parsed};
use crate::build::import::worksheet::{Cell, Worksheet};
use crate::lexicon::MAX_UNZIPPED_BYTES;
use crate::message::message;
use calamine::{Data, Reader, Xls, XlsError, XlsOptions};
use std::io::{Cursor, Read};

/// Calamine lays every sheet out as a full grid, blank cells included.
const MAX_CELLS: usize = MAX_UNZIPPED_BYTES / size_of::<Data>();

pub(super) fn worksheets(bytes: &[u8], budget: &mut Budget) -> Parsed<Vec<(String, Worksheet)>> {
    let looks = biff::looks(&workbook_stream(bytes).ok_or_else(unreadable)?, budget)?;
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    let opened = Xls::new_with_options(Cursor::new(bytes), options);
    let mut book = opened.map_err(|error| match error {
        XlsError::Password => unreadable(),
        XlsError::CellLimitExceeded { .. } => {
            Fault::too_large(message!("workbook.too-many-cells", max_cells = MAX_CELLS))
        }
        other => damaged(other),
    })?;
    let mut sheets = Vec::new();
    for (index, name) in visible_sheets(book.sheets_metadata())? {
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let cells = range.used_cells().map(|(row, column, value)| {
            let (row, column) = (top + row as u32, left + column as u32);
            let look = looks.get(&(index, row, column));
            let look = look.copied().unwrap_or_default();
            Cell {
                row,
                column,
                text: look.show(value).into(),
                is_struck: look.is_struck,
            }
        });
        let merged = book.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        sheets.push((name, worksheet(cells.collect(), &merged)));
    }
    Ok(sheets)
}

fn workbook_stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let stream = (file.open_stream("Workbook")).or_else(|_| file.open_stream("Book"));
    let mut content = Vec::new();
    // A stream longer than its file has sectors that run in a circle.
    let mut bounded = stream.ok()?.take(bytes.len() as u64);
    bounded.read_to_end(&mut content).ok()?;
    (content.len() < bytes.len()).then_some(content)
}

fn unreadable() -> Fault {
    Fault::invalid(message!("workbook.unreadable"))
}
