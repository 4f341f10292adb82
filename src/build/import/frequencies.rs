//! Reads a table of words, each with how often it occurs in a million.

use super::codes::{is_grouped, plain_number};
use super::fault::{quote, Fault, Parsed};
use super::layout::{self, MAX_TITLES};
use super::record::Record;
use super::roles::{role_of, Role};
use super::sheet::Sheet;
use super::{check_size, container, encoding};
use crate::message::message;
use crate::{fold, Result};

const MOST: f32 = 1e6;

/// What a sheet's commas and points may mean.
#[derive(Clone, Copy)]
struct Marks {
    cells_by_comma: bool,
    /// A comma may be the decimal point, and a point may part thousands.
    may_swap: bool,
}

/// Reads every list of the file. A row that is not a word and its count is an error.
pub(crate) fn read_frequencies(
    file: &str,
    bytes: &[u8],
    label: Option<&str>,
) -> Result<Vec<(String, f32)>> {
    check_size(file, bytes)?;
    let mut read = Vec::new();
    for sheet in container::open(file, bytes, encoding::from_label(label)?)? {
        read_sheet(&sheet, &mut read).map_err(|fault| fault.in_file(&sheet.name))?;
    }
    match read.is_empty() {
        true => Err(Fault::invalid(message!("list.no-rows")).in_file(file)),
        false => Ok(read),
    }
}

fn read_sheet(sheet: &Sheet, read: &mut Vec<(String, f32)>) -> Parsed<()> {
    let delimiter = delimiter_of(sheet);
    let top = sheet.records(delimiter).take(MAX_TITLES + 1);
    let header = (top.map_while(Parsed::ok).enumerate())
        .find_map(|(at, record)| Some((at + 1, headed_columns(&record)?)));
    let (rows_above, columns) = header.unwrap_or((0, (0, 1)));
    let rows = || sheet.records(delimiter).skip(rows_above);
    let has_decimal_comma = |record: Record| {
        let written = fold(record.cell(columns.1));
        written.contains(',') && !is_grouped(whole_part(&written))
    };
    let marks = Marks {
        cells_by_comma: delimiter == ',',
        // Semicolons part the cells in the countries where a comma is the decimal point.
        may_swap: delimiter == ';' || rows().map_while(Parsed::ok).any(has_decimal_comma),
    };
    for record in rows() {
        let record = record?;
        if headed_columns(&record) != Some(columns) {
            read.push(word_and_count(&record, columns, marks).map_err(|it| it.at(record.line))?);
        }
    }
    Ok(())
}

/// A count may have a comma in it, so commas part the cells only where nothing else does.
fn delimiter_of(sheet: &Sheet) -> char {
    let parts_most_rows = |&delimiter: &char| {
        let rows = sheet.records(delimiter).take(4 * MAX_TITLES).flatten();
        let (parted, whole): (Vec<_>, Vec<_>) = rows.partition(|row| row.cells.len() > 1);
        parted.len() > whole.len()
    };
    let found = ['\t', ';'].into_iter().find(parts_most_rows);
    found.unwrap_or_else(|| layout::likely_delimiter(sheet))
}

/// The columns of the words and of the counts, if this row is a header that names the latter.
fn headed_columns(record: &Record) -> Option<(usize, usize)> {
    let find = |roles: &[Role]| {
        let has_role = |cell: &str| role_of(cell).is_some_and(|role| roles.contains(&role));
        record.cells.iter().position(|cell| has_role(cell))
    };
    // 頻度 and 回数 are words too, but then a number follows.
    let has_number = record
        .filled()
        .any(|cell| cell.starts_with(char::is_numeric));
    let counts = find(&[Role::Frequency]).filter(|_| !has_number && record.cells.len() > 1)?;
    let words = find(&[Role::Name, Role::Wording, Role::Label]);
    Some((words.unwrap_or(usize::from(counts == 0)), counts))
}

fn word_and_count(
    record: &Record,
    (words, counts): (usize, usize),
    marks: Marks,
) -> Parsed<(String, f32)> {
    let (word, written) = (record.cell(words), fold(record.cell(counts)));
    let next = record.cell(counts + 1);
    let joined = format!("{written},{next}");
    if marks.cells_by_comma && is_grouped(whole_part(&joined)) {
        let count = quote(&joined);
        return Err(Fault::ambiguous(message!("count.comma", count)));
    }
    let (plain, is_ambiguous) = plain_number(&written, marks.may_swap);
    if is_ambiguous {
        let count = quote(&written);
        return Err(Fault::ambiguous(message!("count.separator", count)));
    }
    match plain.parse() {
        Ok(count) if !word.is_empty() && (0.0..=MOST).contains(&count) => Ok((word.into(), count)),
        _ => {
            let row = quote(&Vec::from_iter(record.filled()).join(" "));
            Err(Fault::invalid(message!("count.malformed", row)))
        }
    }
}

fn whole_part(number: &str) -> &str {
    number.split('.').next().unwrap_or_default()
}
