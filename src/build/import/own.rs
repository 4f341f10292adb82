//! Reads a row of a plain list, or of a table by what its header says. MANBYO is such a table.

use super::codes::{
    self, holds_icd10, is_digits, is_ditto, is_placeholder, plain_number, whole_number,
};
use super::fault::{quote, Fault, Parsed};
use super::header::{Column, Header};
use super::masters::{last_day, part_of_modifier_code};
use super::record::Record;
use super::remarks::{is_heading, is_remark, is_sentence};
use super::roles::Role;
use super::sink::Sink;
use crate::date::Date;
use crate::lexicon::row::{system_name, Row, ICD10, RECEIPT};
use crate::lexicon::Part;
use crate::message::message;
use crate::{fold, EntryKind};

/// A number of up to this many digits, alone in a row, only counts the rows of a blank form.
const ROW_NUMBER_DIGITS: usize = 4;

pub(super) fn read_list_row(kind: EntryKind, record: &Record, sink: &mut Sink) -> Parsed<()> {
    let name = record.filled().next().unwrap_or("");
    if is_no_entry(name, record, sink) {
        return Ok(());
    }
    let tail = name
        .split_once([',', ';', '|', '，', '、'])
        .map(|(_, tail)| tail);
    if record.filled().count() > 1 || tail.is_some_and(holds_icd10) {
        let row = quote(name);
        return Err(Fault::ambiguous(message!("row.several-columns", row)));
    }
    if is_sentence(name) {
        sink.warn(
            "doubtful-name",
            message!("row.sentence", name = quote(name)),
        );
    }
    let until = struck_out(!record.struck.is_empty(), name, sink);
    sink.take(
        Row {
            kind,
            until,
            ..Row::new(Part::Name, name)
        },
        None,
    )
}

/// Reads the rows of a table, some of which lean on the row above.
pub(super) struct TableReader<'a> {
    header: &'a Header,
    /// Semicolons part the cells in the countries where a comma is the decimal mark.
    may_swap: bool,
    above: Record<'a>,
    marks: Marks,
}

/// What the column of retired rows has held.
#[derive(Default)]
struct Marks {
    has_cross: bool,
    has_yes: bool,
}

impl<'a> TableReader<'a> {
    pub fn new(header: &'a Header, delimiter: char) -> Self {
        Self {
            header,
            may_swap: delimiter == ';',
            above: Record::default(),
            marks: Marks::default(),
        }
    }

    pub fn read(&mut self, mut record: Record<'a>, sink: &mut Sink) -> Parsed<()> {
        let header = self.header;
        let name = header.cell(Role::Name, &record);
        let repeats_header = |column| header.titles[column] == name;
        if !name.is_empty()
            && !header.titles.is_empty()
            && header.column(Role::Name).is_some_and(repeats_header)
        {
            return Ok(());
        }
        if is_no_entry(name, &record, sink) {
            return Ok(());
        }
        for (column, cell) in record.cells.iter_mut().enumerate() {
            if is_ditto(cell) {
                *cell = self.above.cell(column).to_owned().into();
            }
        }
        let mark = header.cell(Role::Retired, &record);
        self.marks.has_cross |= is_cross(mark);
        self.marks.has_yes |= flag(mark).unwrap_or(true);
        read_table_row(header, &record, self.may_swap, sink)?;
        self.above = record;
        Ok(())
    }

    /// Beside ○, a cross means no. With no ○ in the column, it may have been meant as a mark.
    pub fn finish(self, sink: &mut Sink) {
        if self.marks.has_cross && !self.marks.has_yes {
            sink.begin_row(0);
            sink.warn("doubtful-mark", message!("row.cross"));
        }
    }
}

/// Skips a row that is a remark, a heading, a total or a blank line of a form.
fn is_no_entry(name: &str, record: &Record, sink: &mut Sink) -> bool {
    let is_row_number = |cell: &str| is_digits(cell) && cell.len() <= ROW_NUMBER_DIGITS;
    let mut said = record.written().filter(|cell| !is_row_number(cell));
    let (first, is_alone) = (said.next().unwrap_or(""), said.next().is_none());
    let is_blank = first.is_empty() && name.is_empty();
    if is_alone && is_heading(first) {
        let heading = quote(first);
        sink.warn("skipped-row", message!("row.heading", heading));
    } else if !is_blank && !is_remark(first, is_alone) && !is_remark(name, is_alone) {
        return false;
    }
    sink.skip();
    true
}

/// A name that is struck out is withdrawn.
fn struck_out(is_struck: bool, name: &str, sink: &mut Sink) -> Option<Date> {
    is_struck.then(|| {
        let name = quote(name);
        sink.warn("struck-out", message!("row.struck", name));
        Date::LONG_AGO
    })
}

fn read_table_row(header: &Header, record: &Record, may_swap: bool, sink: &mut Sink) -> Parsed<()> {
    let cell = |role| header.cell(role, record);
    if let Some(extra) = record
        .cells
        .iter()
        .skip(header.columns.len())
        .find(|cell| !cell.is_empty())
    {
        // Most likely a comma in a name has pushed every code into the wrong column.
        let extra = quote(extra);
        return Err(Fault::ambiguous(message!("row.extra-cell", extra)));
    }

    let until = last_day(cell(Role::Change), retirement(cell(Role::Retired), sink)?);
    let standard = Some(cell(Role::Standard)).filter(|name| !is_placeholder(&fold(name)));
    let mut row = Row::new(part(header, record)?, cell(Role::Name));
    row.until = struck_out(header.is_name_struck(record), cell(Role::Name), sink).or(until);
    row.successor = Some(cell(Role::Successor))
        .filter(|it| !is_placeholder(&fold(it)))
        .map(Into::into);
    row.mined = header.is_manbyo;
    row.standard = standard
        .filter(|name| fold(name) != *row.key)
        .map(|name| without_gaps(name).into());
    row.needs_modifier = flag(cell(Role::NeedsModifier))?;
    sink.set_reading(&mut row, cell(Role::Reading));
    read_codes(header, record, &mut row, sink);
    if row.part == Part::Name {
        row.kind = kind(header, &row);
    }
    let frequency = match cell(Role::Frequency) {
        "" => frequency_level(cell(Role::FrequencyLevel), may_swap, sink),
        number => frequency(number, may_swap, sink)?,
    };

    let lists = header.cells(Role::Synonyms, record);
    for synonym in lists.flat_map(|list| list.split([';', '；', '|', '、', '\n'])) {
        let Row { key, text, .. } = Row::new(row.part, synonym.trim());
        if !is_placeholder(&key) && key != row.key && !row.key.is_empty() {
            let standard = row.standard.clone().or_else(|| Some(row.text.clone()));
            sink.take_synonym(
                Row {
                    key,
                    text,
                    standard,
                    reading: None,
                    ..row.clone()
                },
                frequency,
            )?;
        }
    }
    sink.take(row, frequency)
}

fn kind(header: &Header, row: &Row) -> EntryKind {
    let by_codes = EntryKind::of_codes(row.codes.iter().map(|code| (&*code.system, &*code.value)));
    match header.kind_by_name.max(by_codes) {
        EntryKind::Other => header.kind_by_others,
        kind => kind,
    }
}

fn read_codes(header: &Header, record: &Record, row: &mut Row, sink: &mut Sink) {
    let mut icd10: Vec<&str> = Vec::new();
    let mut keep = |system: &str, cell: &str, sink: &mut Sink| {
        let (code, doubt) = match header.is_manbyo && system == ICD10 {
            true => (codes::well_formed_icd10(cell), None),
            false => codes::clean(system, row.part, cell),
        };
        sink.set_code(row, system, &code);
        if let Some((kind, cause)) = doubt {
            sink.warn(kind, cause);
        }
    };

    for (at, (column, cell)) in header.columns.iter().zip(&record.cells).enumerate() {
        let system = match column {
            Column::Known(Role::Code(system)) => *system,
            Column::Known(Role::AnyCode) => system_by_form(cell).unwrap_or(&header.titles[at]),
            Column::Own(system) => system,
            _ => continue,
        };
        if record.struck.contains(&at) && !header.is_name_struck(record) {
            let (code, system) = (quote(cell), system_name(system));
            sink.warn("struck-out", message!("code.struck", system, code));
        } else if system == ICD10 {
            icd10.push(cell);
        } else {
            keep(system, cell, sink);
        }
    }
    keep(ICD10, &icd10.join(","), sink);
}

/// Only a code of full length is taken as official: a shorter one may be the clinic's own number.
fn system_by_form(cell: &str) -> Option<&'static str> {
    match whole_number(&fold(cell)).map(|code| code.len()) {
        Some(7 | 9) => Some(RECEIPT),
        Some(_) => None,
        None => holds_icd10(cell).then_some(ICD10),
    }
}

/// MANBYO joins the standard names of a compound wording, with -1 for any that has none.
fn without_gaps(standard: &str) -> String {
    let names: Vec<&str> = standard
        .split('，')
        .filter(|name| fold(name) != "-1")
        .collect();
    names.join("，")
}

fn part(header: &Header, record: &Record) -> Parsed<Part> {
    let position = header.cell(Role::Position, record);
    match fold(position).to_ascii_lowercase().as_str() {
        "prefix" | "接頭語" | "接頭辞" | "接頭" | "前" | "前置" => Ok(Part::Prefix),
        "suffix" | "postfix" | "接尾語" | "接尾辞" | "接尾" | "後" | "後置" => {
            Ok(Part::Suffix)
        }
        "" if header.is_of_modifiers => {
            let receipt = fold(header.cell(Role::Code(RECEIPT), record));
            part_of_modifier_code(&receipt)
                .ok_or_else(|| Fault::ambiguous(message!("row.no-position")))
        }
        "" | "name" | "病名" => Ok(Part::Name),
        _ => {
            let position = quote(position);
            Err(Fault::ambiguous(message!("row.bad-position", position)))
        }
    }
}

fn is_cross(cell: &str) -> bool {
    matches!(
        fold(cell).as_str(),
        "×" | "✕" | "✖" | "✗" | "❌" | "x" | "X"
    )
}

fn flag(cell: &str) -> Parsed<bool> {
    const YES: &str = "1 01 true yes y ○ 〇 ◯ ● ◎ ⭕ ✓ ✔ ☑ レ はい あり 有 有り 済 済み 廃止 廃止済 廃止済み 削除 禁止 中止";
    const NO: &str = "0 00 false no n □ ☐ いいえ 無 有効 使用中 現行";
    let mark = fold(cell).to_ascii_lowercase();
    let is_among = |marks: &str| marks.split(' ').any(|it| it == mark);
    if is_among(YES) || is_among(NO) || is_cross(cell) || is_placeholder(&mark) {
        return Ok(is_among(YES));
    }
    let cell = quote(cell);
    Err(Fault::ambiguous(message!("row.bad-mark", cell)))
}

/// The last day that a flag or a date gives. Some dates stand for "never".
fn retirement(cell: &str, sink: &mut Sink) -> Parsed<Option<Date>> {
    const LAST_EXCEL_DAY: &str = "2958465";
    let date = fold(cell).replace(',', "");
    if date.bytes().filter(u8::is_ascii_digit).count() < 3 {
        return Ok(flag(cell)?.then_some(Date::LONG_AGO));
    }
    let is_never = date.contains("9999") || date.starts_with("0000") || date == LAST_EXCEL_DAY;
    let unreadable = || {
        let cell = quote(cell);
        let cause = message!("row.bad-day", cell);
        sink.warn("doubtful-mark", cause);
        Date::LONG_AGO
    };
    Ok((!is_never).then(|| Date::parse(cell).unwrap_or_else(unreadable)))
}

fn frequency(cell: &str, may_swap: bool, sink: &mut Sink) -> Parsed<Option<f64>> {
    let folded = fold(cell);
    if is_placeholder(&folded) {
        return Ok(None);
    }
    let number = folded.trim_end_matches(['%', '件', '回']);
    let (number, is_ambiguous) = plain_number(number.trim_start_matches('\''), may_swap);
    if is_ambiguous {
        let count = quote(cell);
        sink.warn("doubtful-mark", message!("count.separator", count));
    }
    match number.parse::<f64>() {
        Ok(number) if (0.0..1e100).contains(&number) => Ok(Some(number)),
        _ => {
            let cell = quote(cell);
            Err(Fault::invalid(message!("row.bad-frequency", cell)))
        }
    }
}

/// MANBYO grades a wording by a band of percentiles, such as `95-100%`, or as 高, 中 or 低. By
/// Zipf's law a frequency is inverse to the rank.
fn frequency_level(cell: &str, may_swap: bool, sink: &mut Sink) -> Option<f64> {
    let level = fold(cell);
    match level.as_str() {
        "高" => Some(100.0),
        "中" => Some(10.0),
        "低" => Some(1.0),
        band if band.contains('%') => {
            let lowest: u8 = band
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse()
                .ok()?;
            Some(100.0 / f64::from(100 - lowest.min(99)))
        }
        number => frequency(number, may_swap, sink).ok().flatten(),
    }
}
