//! The cells of one sheet of a workbook, as a person sees them.

use super::fault::Parsed;
use super::record::Record;
use crate::lexicon::limits::MAX_COLUMNS;
use std::rc::Rc;

/// A cell that is not blank. Rows and columns count from 0.
pub(super) struct Cell {
    pub row: u32,
    pub column: u32,
    pub text: Rc<str>,
    pub is_struck: bool,
}

/// Cells that are merged downward, by the one at their top left, which holds their text.
pub(super) struct Merge {
    pub row: u32,
    pub column: u32,
    pub last_row: u32,
}

/// Both lists are sorted by row and column.
pub(super) struct Worksheet {
    pub cells: Vec<Cell>,
    pub merges: Vec<Merge>,
}

impl Worksheet {
    /// A cell that is merged downward is repeated in each row that has something of its own.
    pub fn records(&self) -> impl Iterator<Item = Parsed<Record<'_>>> {
        let widths = self.cells.iter().map(|cell| cell.column as usize + 1);
        let written_width = widths.max().unwrap_or(0).min(MAX_COLUMNS);
        let mut reaching_down: Vec<(&Cell, u32)> = Vec::new();
        let mut read = 0;
        let rows = self.cells.chunk_by(|a, b| a.row == b.row);
        let records = rows.map(move |cells| {
            read += cells.len();
            let mut record = Record {
                line: cells[0].row.saturating_add(1),
                written_width,
                progress: read as f64 / self.cells.len() as f64,
                ..Record::default()
            };
            reaching_down.retain(|merged| merged.1 >= cells[0].row);
            record.continued = Vec::from_iter(reaching_down.iter().map(|it| it.0.column as usize));
            // What a merged cell covers is hidden from the person who keeps the sheet.
            let shown = |cell: &&Cell| !record.continued.contains(&(cell.column as usize));
            let own: Vec<&Cell> = cells.iter().filter(shown).collect();
            for cell in reaching_down
                .iter()
                .map(|it| it.0)
                .chain(own.iter().copied())
            {
                record.set(cell.column as usize, (*cell.text).into())?;
                record
                    .struck
                    .extend(cell.is_struck.then_some(cell.column as usize));
            }
            reaching_down.extend(
                own.iter()
                    .filter_map(|&it| Some((it, self.last_row_of(it)?))),
            );
            Ok(record)
        });
        records.filter(|record| {
            !record
                .as_ref()
                .is_ok_and(|it| it.written().next().is_none())
        })
    }

    fn last_row_of(&self, cell: &Cell) -> Option<u32> {
        let place = |merge: &Merge| (merge.row, merge.column);
        let found = self
            .merges
            .binary_search_by_key(&(cell.row, cell.column), place);
        found.ok().map(|at| self.merges[at].last_row)
    }
}
