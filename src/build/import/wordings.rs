//! Reads a table of which one column is to be coded.

use super::fault::{quote, Fault, Parsed};
use super::header::{self, listed};
use super::layout;
use super::record::Record;
use super::roles::{role_of, Named, Role};
use super::{check_size, container, encoding};
use crate::build::report::too_many_entries;
use crate::lexicon::MAX_ENTRIES;
use crate::message::message;
use crate::{ErrorKind, Result};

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
    /// Reads the first list of a file. `column` is a header, or a number counted from 1. Without
    /// it, the column is the one with a header such as 病名, or the only one.
    pub fn read(
        file: &str,
        bytes: &[u8],
        column: Option<&str>,
        encoding: Option<&str>,
    ) -> Result<Self> {
        check_size(file, bytes)?;
        let named = column
            .map(|column| Named::new("name", column))
            .transpose()?;
        let sheets = container::open(file, bytes, encoding.map(encoding::from_label).transpose()?)?;
        for sheet in &sheets {
            let in_file = |fault: Fault| fault.in_file(&sheet.name);
            let layout = layout::detect(sheet, named.as_slice()).ok().flatten();
            let delimiter =
                layout.map_or_else(|| layout::likely_delimiter(sheet), |it| it.delimiter);
            let records = sheet.records(delimiter).take(MAX_ENTRIES + 1);
            let records: Vec<Record> = records.collect::<Parsed<_>>().map_err(in_file)?;
            if records.len() > MAX_ENTRIES {
                return Err(in_file(Fault::new(
                    ErrorKind::TooManyEntries,
                    too_many_entries(),
                )));
            }
            if !records.is_empty() {
                return Self::of(&records, named.as_ref()).map_err(in_file);
            }
        }
        Err(Fault::invalid(message!("it has no rows", "行がありません")).in_file(file))
    }

    fn of(records: &[Record], named: Option<&Named>) -> Parsed<Self> {
        let width = records.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let top = &records[..records.len().min(layout::MAX_TITLES + 1)];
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
        let (at, column) = found.ok_or_else(|| {
            let widest = top.iter().rev().max_by_key(|row| row.filled().count());
            let seen = listed(widest.into_iter().flat_map(Record::filled));
            match named.map(|named| quote(&named.column)) {
                Some(column) => Fault::new(
                    ErrorKind::InvalidOptions,
                    message!(
                        "it has no column {column}; the headers seen are [{seen}]",
                        "列 {column} がありません。見つかった見出しは [{seen}] です"
                    ),
                ),
                None => Fault::ambiguous(message!(
                    "cannot tell which of the columns {seen} holds the diagnoses; name the column",
                    "列 {seen} のどれが病名か判別できません。列を指定してください"
                )),
            }
        })?;
        let padded = |row: &Record| (0..width).map(|at| row.cell(at).to_owned()).collect();
        let rows = &records[at.map_or(0, |at| at + 1)..];
        Ok(Self {
            header: at.map(|at| padded(&records[at])).unwrap_or_default(),
            rows: rows
                .iter()
                .map(|row| (row.line as usize, padded(row)))
                .collect(),
            column,
        })
    }
}
