//! Reads the tables of a file, of which one column is to be coded.

use super::codes::is_ditto;
use super::fault::{quote, Fault, Parsed};
use super::header::{self, listed};
use super::layout;
use super::record::Record;
use super::roles::{role_of, Named, Role};
use super::sheet::Sheet;
use super::{check_size, container, encoding};
use crate::build::report::too_many_entries;
use crate::lexicon::MAX_ENTRIES;
use crate::message::message;
use crate::{fold, ErrorKind, Result, MAX_WORDING_CHARS};

/// The marks that may have more after them, as in 同上の疑い.
const LEADING_DITTOS: [&str; 6] = ["同上", "仝上", "〃", "上に同じ", "上と同じ", "上記に同じ"];
/// Beside those of a word list. Each is a mark only when it is all of a cell.
const LONE_DITTOS: [&str; 8] = [
    "同",
    "同じ",
    "同前",
    "上記と同じ",
    "''",
    "ditto",
    "do",
    "do.",
];

/// A table of diagnoses in a doctor's own words, from any file that a word list can be in.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wordings {
    /// Empty for a file without a header.
    pub header: Vec<String>,
    /// The rows under it that are not blank, each with its line and as wide as the widest.
    pub rows: Vec<(usize, Vec<String>)>,
    /// The column of the wordings, counted from 0.
    pub column: usize,
}

impl Wordings {
    /// Holds the whole first table of a file in memory. [`WordingTable::all`] gives every table,
    /// and explains `column`.
    pub fn read(
        file: &str,
        bytes: &[u8],
        column: Option<&str>,
        encoding: Option<&str>,
    ) -> Result<Self> {
        let mut tables = WordingTable::all(file, bytes, column, encoding)?.into_iter();
        let table = tables.find_map(Result::ok).ok_or_else(|| no_rows(file))?;
        if table.rows().nth(MAX_ENTRIES).is_some() {
            let fault = Fault::new(ErrorKind::TooManyEntries, too_many_entries());
            return Err(fault.in_file(table.name()));
        }
        Ok(Self {
            rows: table.rows().map(|row| (row.line, row.cells)).collect(),
            column: table.column,
            header: table.header,
        })
    }
}

/// A text file, a sheet or a member of a zip, whose rows are made one at a time.
pub struct WordingTable<'a> {
    sheet: Sheet<'a>,
    delimiter: char,
    /// The titles and the header.
    rows_above: usize,
    header: Vec<String>,
    width: usize,
    column: usize,
}

/// One row of a [`WordingTable`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordingRow {
    /// Counted from 1, as an editor or a spreadsheet shows it.
    pub line: usize,
    /// As many as the widest row has.
    pub cells: Vec<String>,
    /// What is to be coded. It is empty for a ditto mark with no wording above it.
    pub wording: String,
    /// The cell has a mark such as 同上, which the wording above has replaced.
    pub is_ditto: bool,
    /// The wording is struck out in its workbook.
    pub is_struck: bool,
}

impl<'a> WordingTable<'a> {
    /// Every list of a file that has rows: a table, or why it has no column to code. At least one is
    /// a table, and all of its rows are known to be readable.
    ///
    /// `column` is a header, or a number counted from 1. Without it, the column is the one with a
    /// header such as 病名, or the only one.
    pub fn all(
        file: &str,
        bytes: &'a [u8],
        column: Option<&str>,
        encoding: Option<&str>,
    ) -> Result<Vec<Result<Self>>> {
        check_size(file, bytes)?;
        let named = column
            .map(|column| Named::new("name", column))
            .transpose()?;
        let mut tables = Vec::new();
        for sheet in container::open(file, bytes, encoding::from_label(encoding)?)? {
            tables.extend(Self::of(sheet, named.as_ref())?);
        }
        // Beside a table with a header, a lone column without one is likely a page of notes.
        if named.is_none() && tables.iter().flatten().any(|it| !it.header.is_empty()) {
            for table in &mut tables {
                if let Some(bare) = table.as_ref().ok().filter(|it| it.header.is_empty()) {
                    let cause = message!("wordings.no-header");
                    *table = Err(Fault::ambiguous(cause).in_file(bare.name()));
                }
            }
        }
        match tables.iter().any(Result::is_ok) {
            true => Ok(tables),
            false => {
                Err((tables.into_iter().find_map(Result::err)).unwrap_or_else(|| no_rows(file)))
            }
        }
    }

    /// Gives nothing for a blank sheet.
    fn of(sheet: Sheet<'a>, named: Option<&Named>) -> Result<Option<Result<Self>>> {
        let layout = layout::detect(&sheet, named.cloned().as_slice());
        let delimiter = (layout.ok().flatten())
            .map_or_else(|| layout::likely_delimiter(&sheet), |it| it.delimiter);
        let (mut top, mut width) = (Vec::new(), 0);
        for record in sheet.records(delimiter) {
            let record = record.map_err(|fault| fault.in_file(&sheet.name))?;
            width = width.max(record.cells.len());
            if top.len() <= layout::MAX_TITLES {
                top.push(record);
            }
        }
        if top.is_empty() {
            return Ok(None);
        }
        let (at, column) = match find_column(&top, width, named) {
            Ok(found) => found,
            Err(fault) => return Ok(Some(Err(fault.in_file(&sheet.name)))),
        };
        let header = at.map(|at| padded(&top[at], width)).unwrap_or_default();
        Ok(Some(Ok(Self {
            sheet,
            delimiter,
            rows_above: at.map_or(0, |at| at + 1),
            header,
            width,
            column,
        })))
    }

    /// The file, and within a zip or a workbook the member or the sheet.
    pub fn name(&self) -> &str {
        &self.sheet.name
    }

    /// Empty for a table without a header.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The number of cells in each row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The column of the wordings, counted from 0.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The rows under the header, but for blank ones and repeats of the header.
    pub fn rows(&self) -> impl Iterator<Item = WordingRow> + '_ {
        let (mut above, mut is_above_struck) = (String::new(), false);
        let records = self.sheet.records(self.delimiter).map_while(Parsed::ok);
        records.skip(self.rows_above).filter_map(move |record| {
            let cells = padded(&record, self.width);
            if cells == self.header {
                return None;
            }
            let cell = &cells[self.column];
            let rest = after_ditto(cell);
            above = match &rest {
                // Nothing so long is coded, and a chain of marks would lengthen it without end.
                Some(_) if above.is_empty() || above.chars().count() > MAX_WORDING_CHARS => {
                    String::new()
                }
                Some(rest) => format!("{above}{rest}"),
                None => cell.clone(),
            };
            is_above_struck =
                record.struck.contains(&self.column) || (rest.is_some() && is_above_struck);
            Some(WordingRow {
                line: record.line as usize,
                cells,
                wording: above.clone(),
                is_ditto: rest.is_some(),
                is_struck: is_above_struck,
            })
        })
    }
}

fn no_rows(file: &str) -> crate::Error {
    Fault::invalid(message!("list.no-rows")).in_file(file)
}

fn padded(record: &Record, width: usize) -> Vec<String> {
    (0..width).map(|at| record.cell(at).to_owned()).collect()
}

/// What a cell adds to the wording above, if it begins with a ditto mark.
fn after_ditto(cell: &str) -> Option<String> {
    let folded = fold(cell);
    let bare =
        (folded.trim_start_matches(['(', '[', '【'])).trim_end_matches([')', ']', '】', '。']);
    let is_all_marks =
        !bare.is_empty() && bare.chars().all(|it| is_ditto(it.encode_utf8(&mut [0; 4])));
    let mut marks = LONE_DITTOS.iter().chain(&LEADING_DITTOS);
    if is_ditto(cell) || is_all_marks || marks.any(|mark| bare.eq_ignore_ascii_case(mark)) {
        return Some(String::new());
    }
    let rest = LEADING_DITTOS.iter().find_map(|it| folded.strip_prefix(it));
    rest.map(str::to_owned)
}

/// The place of the header among the first rows, if there is one, and the column.
fn find_column(
    top: &[Record],
    width: usize,
    named: Option<&Named>,
) -> Parsed<(Option<usize>, usize)> {
    let known = top.iter().position(|row| header::score(row) > 0);
    let find = |is_it: &dyn Fn(&str) -> bool| {
        let column = |row: &Record| row.cells.iter().position(|cell| is_it(cell));
        (top.iter().enumerate()).find_map(|(at, row)| Some((Some(at), column(row)?)))
    };
    let by_role = |role| find(&|cell| role_of(cell) == Some(role)).filter(|it| it.0 == known);
    let found = match named.map(|named| (named, named.number())) {
        Some((_, Some(number))) => (1..=width).contains(&number).then(|| (known, number - 1)),
        Some((named, None)) => find(&|cell| named.is(0, cell)),
        None => ([Role::Wording, Role::Name, Role::Label]
            .into_iter()
            .find_map(by_role))
        .or((width == 1).then_some((None, 0))),
    };
    found.ok_or_else(|| {
        let widest = top.iter().rev().max_by_key(|row| row.filled().count());
        let seen = listed(widest.into_iter().flat_map(Record::filled));
        match named.map(|named| quote(&named.column)) {
            Some(column) => Fault::new(
                ErrorKind::InvalidOptions,
                message!("wordings.no-such-column", column, seen),
            ),
            None => Fault::ambiguous(message!("wordings.unknown-column", seen)),
        }
    })
}
