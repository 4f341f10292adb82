//! Reads a row of a plain list, or of a table by what its header says. MANBYO is such a table.

use super::codes::{self, holds_icd10, is_placeholder, whole_number};
use super::fault::{quote, Fault, Parsed};
use super::header::{Column, Header, Role};
use super::layout::ADD_A_HEADER;
use super::masters::{is_deletion, part_of_modifier_code};
use super::record::Record;
use super::sink::Sink;
use crate::fold;
use crate::lexicon::row::{Row, ICD10, RECEIPT};
use crate::lexicon::Part;

pub(super) fn read_list_row(record: &Record, sink: &mut Sink) -> Parsed<()> {
    let name = record.filled().next().unwrap_or("");
    if is_remark(name, record) {
        sink.skip();
        return Ok(());
    }
    let tail = name
        .split_once([',', ';', '|', '，', '、'])
        .map(|(_, tail)| tail);
    if record.filled().count() > 1 || tail.is_some_and(holds_icd10) {
        let cause = format!("the row {} has more than one column; {ADD_A_HEADER} and a title above each other column", quote(name));
        return Err(Fault::ambiguous(cause));
    }
    sink.take(Row::new(Part::Name, name), None)
}

pub(super) fn read_table_row(header: &Header, record: &Record, sink: &mut Sink) -> Parsed<()> {
    let cell = |role| header.cell(role, record);
    if record.cells.iter().eq(&header.titles) {
        return Ok(());
    }
    if is_remark(record.filled().next().unwrap_or(""), record) {
        sink.skip();
        return Ok(());
    }
    if let Some(extra) = record
        .cells
        .iter()
        .skip(header.columns.len())
        .find(|cell| !cell.is_empty())
    {
        // Most likely a comma in a name has pushed every code into the wrong column.
        let cause = format!("{} is in a column without a header; add the header, or quote any cell that holds a comma", quote(extra));
        return Err(Fault::ambiguous(cause));
    }
    if is_deletion(cell(Role::Change)) || is_retired(cell(Role::Retired))? {
        sink.retire();
        return Ok(());
    }
    let standard = Some(cell(Role::Standard)).filter(|name| !is_placeholder(&fold(name)));
    let mut row = Row::new(part(header, record)?, cell(Role::Name));
    row.mined = header.is_manbyo;
    row.standard = standard
        .filter(|name| fold(name) != *row.key)
        .map(|name| without_gaps(name).into());
    row.needs_modifier = flag(cell(Role::NeedsModifier))?;
    sink.set_reading(&mut row, cell(Role::Parsed));
    read_codes(header, record, &mut row, sink);
    let frequency = match cell(Role::Frequency) {
        "" => frequency_level(cell(Role::FrequencyLevel)),
        number => frequency(number)?,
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

fn read_codes(header: &Header, record: &Record, row: &mut Row, sink: &mut Sink) {
    let icd10: Vec<&str> = header.cells(Role::Code(ICD10), record).collect();
    if header.is_manbyo {
        return sink.set_code(row, ICD10, &codes::well_formed_icd10(&icd10.join(",")));
    }
    let mut keep = |system: &str, cell: &str, sink: &mut Sink| {
        let (code, doubt) = codes::clean(system, row.part, cell);
        sink.set_code(row, system, &code);
        if let Some((kind, cause)) = doubt {
            sink.warn(kind, &cause);
        }
    };
    keep(ICD10, &icd10.join(","), sink);
    for (column, cell) in header.columns.iter().zip(&record.cells) {
        match column {
            Column::Known(Role::Code(system)) if *system != ICD10 => keep(system, cell, sink),
            Column::Own(system) => keep(system, cell, sink),
            _ => {}
        }
    }
}

/// A comment, a rule, or the total under a table. `#1` begins a problem in a chart, so it is no comment.
fn is_remark(first_cell: &str, record: &Record) -> bool {
    let is_comment = first_cell
        .strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    let is_total = ["合計", "総計", "以上", "total"]
        .iter()
        .any(|word| first_cell.eq_ignore_ascii_case(word));
    let is_rule = first_cell.starts_with("```") || first_cell.chars().all(|c| "-=_*─━".contains(c));
    let is_note = is_comment || is_rule || first_cell.starts_with('※');
    is_total || (is_note && record.filled().count() == 1)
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
            part_of_modifier_code(&receipt).ok_or_else(|| {
                Fault::ambiguous(
                    "a modifier needs \"prefix\" or \"suffix\" in a column headed \"position\"",
                )
            })
        }
        "" | "name" | "病名" => Ok(Part::Name),
        _ => Err(Fault::ambiguous(format!(
            "the position {} is not \"prefix\", \"suffix\" or blank",
            quote(position)
        ))),
    }
}

fn flag(cell: &str) -> Parsed<bool> {
    match fold(cell).to_ascii_lowercase().as_str() {
        "1" | "01" | "true" | "yes" | "y" | "○" | "〇" | "はい" | "あり" | "廃止" | "削除"
        | "禁止" => Ok(true),
        "0" | "00" | "false" | "no" | "n" | "いいえ" => Ok(false),
        other if is_placeholder(other) => Ok(false),
        _ => Err(Fault::ambiguous(format!(
            "{} is neither yes nor no; write 1, or leave it blank",
            quote(cell)
        ))),
    }
}

/// A flag, or a date of retirement other than the ones that stand for "never".
fn is_retired(cell: &str) -> Parsed<bool> {
    const LAST_EXCEL_DAY: &str = "2958465";
    let date = fold(cell);
    if date.bytes().filter(u8::is_ascii_digit).count() < 3 {
        return flag(cell);
    }
    Ok(!(date.contains("9999") || date.starts_with("0000") || date == LAST_EXCEL_DAY))
}

fn frequency(cell: &str) -> Parsed<Option<f64>> {
    let folded = fold(cell);
    if is_placeholder(&folded) {
        return Ok(None);
    }
    let number = folded.trim_end_matches(['%', '件', '回']);
    let number = whole_number(number).unwrap_or_else(|| match number.split_once('.') {
        Some((whole, fraction)) => format!(
            "{}.{fraction}",
            whole_number(whole).as_deref().unwrap_or(whole)
        ),
        None => number.replace(',', "."),
    });
    match number.parse::<f64>() {
        Ok(number) if (0.0..1e100).contains(&number) => Ok(Some(number)),
        _ => Err(Fault::invalid(format!(
            "the frequency {} is not a number of 0 or more",
            quote(cell)
        ))),
    }
}

/// MANBYO grades a wording by a band of percentiles, such as `95-100%`, or as 高, 中 or 低. By
/// Zipf's law a frequency is inverse to the rank.
fn frequency_level(cell: &str) -> Option<f64> {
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
        number => frequency(number).ok().flatten(),
    }
}
