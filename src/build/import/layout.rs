//! Tells from its first rows what kind of list a sheet is.

use super::codes::{holds_icd10, is_digits, is_icd10, is_placeholder};
use super::fault::{Fault, Parsed};
use super::header::{self, unknown_columns, Header};
use super::masters::Master;
use super::record::Record;
use super::roles::{kind_of, Named, Role};
use super::sheet::Sheet;
use crate::lexicon::limits::MAX_COLUMNS;
use crate::lexicon::row::ICD10;
use crate::message::message;
use crate::{fold, EntryKind, ErrorKind};
use std::cmp::Reverse;
use std::collections::BTreeSet;

const SAMPLE_ROWS: usize = 200;
/// The most title rows above a header or a master.
pub(super) const MAX_TITLES: usize = 30;
/// Fewer above the header of a single column, where a title cannot be told from an entry.
const MAX_LIST_TITLES: usize = 5;

#[derive(Debug, Clone)]
pub(super) enum Kind {
    Master(Master),
    Table(Header),
    /// One name to a row.
    List(EntryKind),
}

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub kind: Kind,
    pub delimiter: char,
    /// The rows above the header or the first entry.
    pub titles: usize,
    /// 0 for a list without a header.
    pub header_rows: usize,
}

impl Layout {
    /// Nothing says that it is a list: any text would be read so.
    pub fn is_bare(&self) -> bool {
        matches!(self.kind, Kind::List(_)) && self.header_rows == 0
    }

    pub fn format(&self) -> &'static str {
        match &self.kind {
            Kind::Master(master) => master.name(),
            Kind::Table(header) if header.is_manbyo => "manbyo",
            Kind::Table(_) => "table",
            Kind::List(_) => "list",
        }
    }
}

/// The first rows under one delimiter, up to any that it cannot split.
struct Sample<'a> {
    delimiter: char,
    records: Vec<Record<'a>>,
}

fn samples<'a>(sheet: &'a Sheet) -> Vec<Sample<'a>> {
    let sample = |&delimiter| {
        let records = sheet.records(delimiter).take(SAMPLE_ROWS);
        Sample {
            delimiter,
            records: records.map_while(Result::ok).collect(),
        }
    };
    sheet.delimiters().iter().map(sample).collect()
}

/// The sample that has columns in the most rows, if any has columns.
fn widest<'s, 'a>(samples: &'s [Sample<'a>]) -> Option<&'s Sample<'a>> {
    let tables = samples.iter().filter(|sample| sample.has_columns());
    tables.min_by_key(|sample| Reverse(sample.wide_rows()))
}

/// For a sheet whose layout is not known.
pub(super) fn likely_delimiter(sheet: &Sheet) -> char {
    let samples = samples(sheet);
    widest(&samples).unwrap_or(&samples[0]).delimiter
}

/// Gives nothing for a blank sheet. Columns that are named by a header which the sheet lacks are
/// taken to be those of another sheet.
pub(super) fn detect(sheet: &Sheet, named: &[Named]) -> Parsed<Option<Layout>> {
    let samples = samples(sheet);
    if samples.iter().all(|sample| sample.records.is_empty()) {
        let first = sheet.records(samples[0].delimiter).next().transpose();
        return first.map(|_| None);
    }
    // Too wide a table would otherwise pass for a list under a delimiter that it does not use.
    for sample in samples.iter().filter(|sample| sample.records.is_empty()) {
        if let Some(Err(fault)) = sheet.records(sample.delimiter).next() {
            if fault.kind == ErrorKind::SourceTooLarge {
                return Err(fault);
            }
        }
    }
    let header = best_header(&samples, named);
    if let Some(layout) = samples
        .iter()
        .find_map(|sample| sample.as_master(header.is_some()))
    {
        return Ok(Some(layout));
    }
    if let Some((sample, at)) = header {
        return sample.as_table(at, named).map(Some);
    }
    let numbered = Vec::from_iter(named.iter().filter(|it| it.number().is_some()).cloned());
    if let Some(sample) = widest(&samples).filter(|_| !numbered.is_empty()) {
        let header = Header::parse(vec![String::new(); MAX_COLUMNS], &numbered)?;
        let titles = sample.records.iter().position(is_wide).unwrap_or(0);
        return Ok(Some(sample.layout(Kind::Table(header), titles, 0)));
    }
    let single = samples
        .iter()
        .find(|sample| sample.is_one_padded_column())
        .unwrap_or(&samples[0]);
    let is_header = |record: &Record| record.filled().count() == 1 && merit(record, named) > (0, 0);
    if let Some(at) = single
        .records
        .iter()
        .take(MAX_LIST_TITLES)
        .position(is_header)
    {
        let table = single.as_table(at, named)?;
        let title = single.records[at].filled().next().unwrap_or("");
        return Ok(Some(match &table.kind {
            Kind::Table(header) if header.is_of_modifiers => table,
            _ => single.layout(Kind::List(kind_of(title)), at, 1),
        }));
    }
    match widest(&samples) {
        Some(sample) => sample.as_headerless_table().map(Some),
        None => single.as_list().map(Some),
    }
}

fn is_wide(record: &Record) -> bool {
    record.filled().count() > 1
}

/// How many of a row's cells are headers that the caller named, and how many are known.
fn merit(record: &Record, named: &[Named]) -> (usize, usize) {
    let titled = named.iter().filter(|named| named.number().is_none());
    let found = titled.filter(|named| record.filled().any(|cell| named.is(0, cell)));
    (found.count(), header::score(record))
}

/// The row of several cells that has the most merit as a header; the first of equals.
fn best_header<'s, 'a>(
    samples: &'s [Sample<'a>],
    named: &[Named],
) -> Option<(&'s Sample<'a>, usize)> {
    let (mut best, mut best_merit) = (None, (0, 0));
    for sample in samples {
        for (at, record) in sample.records.iter().take(MAX_TITLES + 1).enumerate() {
            let merit = merit(record, named);
            if is_wide(record) && merit > best_merit {
                (best, best_merit) = (Some((sample, at)), merit);
            }
        }
    }
    best
}

impl Sample<'_> {
    fn layout(&self, kind: Kind, titles: usize, header_rows: usize) -> Layout {
        Layout {
            kind,
            delimiter: self.delimiter,
            titles,
            header_rows,
        }
    }

    fn as_table(&self, at: usize, named: &[Named]) -> Parsed<Layout> {
        let rows = header::rows_of(&self.records, at);
        let mut titles = header::titles(&self.records[rows.clone()]);
        let numbers = named.iter().filter_map(Named::number);
        let width = numbers.fold(titles.len(), usize::max).min(MAX_COLUMNS);
        titles.resize(width, String::new());
        let named = Vec::from_iter(named.iter().filter(|it| it.is_among(&titles)).cloned());
        let header = Header::parse(titles, &named).map_err(|it| it.at(self.records[at].line))?;
        Ok(self.layout(Kind::Table(header), rows.start, rows.len()))
    }

    fn as_master(&self, has_header: bool) -> Option<Layout> {
        let mut top = self.records.iter().take(MAX_TITLES + 1).enumerate();
        let (at, master) = top.find_map(|(at, record)| Some((at, Master::of(record)?)))?;
        // A damaged first row must be refused like any other, and not pass for a title.
        let is_data = |record: &Record| {
            record.filled().filter(|cell| is_digits(cell)).count() > 2
                && record.written_width >= self.records[at].cells.len()
        };
        let at = self.records[..at].iter().position(is_data).unwrap_or(at);
        // A clinic's table can have the shape of MEDIS rows, so any header must be MEDIS's own.
        let above = at.checked_sub(1).map(|above| self.records[above].cell(0));
        let is_its_header = matches!(above, Some("変更区分" | "索引用語"));
        (!master.is_medis() || !has_header || is_its_header).then(|| {
            self.layout(
                Kind::Master(master),
                at - usize::from(is_its_header),
                is_its_header.into(),
            )
        })
    }

    /// A spreadsheet pads a single column with the delimiters of empty ones.
    fn is_one_padded_column(&self) -> bool {
        self.records.iter().any(|record| record.written_width > 1)
            && self
                .records
                .iter()
                .all(|record| record.filled().count() == 1)
    }

    fn wide_rows(&self) -> usize {
        self.records.iter().filter(|it| is_wide(it)).count()
    }

    /// A comma in a few rows is part of their names.
    fn has_columns(&self) -> bool {
        let wide = self.wide_rows();
        let delimited = self
            .records
            .iter()
            .filter(|record| record.written_width > 1);
        match self.delimiter {
            '\t' => wide > 0,
            '，' => false,
            _ => wide > 0 && 2 * delimited.count() > self.records.len(),
        }
    }

    /// Without a header only ICD-10 codes can be told by their form.
    fn as_headerless_table(&self) -> Parsed<Layout> {
        let has_code = |record: &Record| holds_icd10(record.cell(0)) || holds_icd10(record.cell(1));
        let titles = self.records.iter().take(MAX_TITLES).position(has_code);
        let wide = self.records.iter().find(|it| is_wide(it));
        let wide = wide.unwrap_or(&self.records[0]);
        let unknown = || unknown_columns(wide.filled()).at(wide.line);
        let rows = &self.records[titles.ok_or_else(unknown)?..];
        let is_codes = |column| {
            let mut cells = rows.iter().map(|row| row.cell(column));
            cells.all(|cell| holds_icd10(cell) || is_placeholder(&fold(cell)))
        };
        let icd10 = Role::Code(ICD10);
        let roles: &[Role] = match rows.iter().map(|row| row.cells.len()).max() {
            Some(2) if is_codes(1) && !is_codes(0) => &[Role::Name, icd10],
            Some(2) if is_codes(0) && !is_codes(1) => &[icd10, Role::Name],
            Some(3) if is_codes(1) && has_standard_names(rows) => {
                &[Role::Name, icd10, Role::Standard]
            }
            _ => return Err(unknown()),
        };
        // Above the first code, only a row that says it has none is surely an entry and no title.
        let above = &self.records[..self.records.len() - rows.len()];
        let is_entry = |record: &&Record| {
            let code = record.cell(usize::from(roles[0] == Role::Name));
            !code.is_empty() && is_placeholder(&fold(code))
        };
        let titles = above.len() - above.iter().rev().take_while(is_entry).count();
        Ok(self.layout(Kind::Table(Header::implied(roles)), titles, 0))
    }

    fn as_list(&self) -> Parsed<Layout> {
        // The line of the first such row, if most rows are so.
        let mostly = |is_such: fn(&str) -> bool| {
            let such = Vec::from_iter(self.records.iter().filter(|it| is_such(it.cell(0))));
            (such.len() > 1 && 2 * such.len() > self.records.len()).then(|| such[0].line)
        };
        let ends_in_a_code = |cell: &str| {
            let words = cell.rsplit_once(char::is_whitespace);
            words.is_some_and(|(_, last)| is_icd10(&fold(last)))
        };
        if let Some(line) = mostly(ends_in_a_code) {
            return Err(Fault::ambiguous(message!("list.spaces")).at(line));
        }
        if let Some(line) = mostly(|cell| is_icd10(&fold(cell)) || is_digits(cell)) {
            return Err(Fault::ambiguous(message!("list.only-codes")).at(line));
        }
        let has_title = self
            .records
            .first()
            .is_some_and(|first| first.filled().all(is_title));
        Ok(self.layout(Kind::List(EntryKind::Other), usize::from(has_title), 0))
    }
}

/// Whether the third column gives standard names, as MANBYO's does: they are among the names of
/// the first, they are no more varied, and they are not readings.
fn has_standard_names(rows: &[Record]) -> bool {
    let distinct = |column| BTreeSet::from_iter(rows.iter().map(|row| row.cell(column)));
    let (names, standards) = (distinct(0), distinct(2));
    let is_kana =
        |cell: &&&str| !cell.is_empty() && fold(cell).chars().all(|c| matches!(c, 'ぁ'..='ー'));
    (standards.contains("-1") || !names.is_disjoint(&standards))
        && standards.len() <= names.len()
        && 2 * standards.iter().filter(is_kana).count() <= standards.len()
}

fn is_title(text: &str) -> bool {
    let text = fold(text).to_ascii_lowercase();
    let name = text.trim_end_matches(['】', ']', ':']);
    text.contains("一覧")
        || ["リスト", "マスター", "マスタ", "辞書", "list"]
            .iter()
            .any(|word| name.ends_with(word) || name.contains(&format!("{word}(")))
}
