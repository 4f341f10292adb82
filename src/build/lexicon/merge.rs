//! Makes one entry of the rows that are written the same, without guessing between codes.

use super::synonyms;
use crate::build::report::Log;
use crate::lexicon::row::{head, Code, Merged, Row, ICD10};
use crate::lexicon::Part;
use crate::{Error, ErrorKind, Result};
use std::cmp::Reverse;

/// Rows are compared in pairs only up to this many for one key, to keep a build linear.
const MAX_COMPARED_ROWS: usize = 64;

pub(super) fn merge(
    mut rows: Vec<Row>,
    index_terms: Vec<Row>,
    log: &mut Log,
) -> Result<Vec<Merged>> {
    synonyms::add_index_terms(&mut rows, index_terms, log)?;
    if rows.iter().all(|row| row.part != Part::Name) {
        let files: Vec<&str> = log.report.sources.iter().map(|s| s.file.as_str()).collect();
        let cause = match rows.is_empty() {
            true => "no row is a current entry",
            false => "there are only modifiers; add a list of names, such as the disease master",
        };
        let message = format!("{}: {cause}", files.join(", "));
        return Err(Error::new(ErrorKind::InvalidSource, message));
    }
    rows.sort_by_cached_key(|row| (row.part, head(row.key.as_bytes()), row.key.clone()));
    rows.chunk_by_mut(Row::has_key_of).for_each(sort_by_merit);
    synonyms::inherit_codes(&mut rows, log);
    rows.chunk_by_mut(Row::has_key_of).for_each(sort_by_merit);

    let mut entries = Vec::with_capacity(rows.len());
    for group in rows.chunk_by(Row::has_key_of) {
        let merged = combine(group);
        log.report.duplicates += group.len() - 1;
        warn_of_disagreement(&merged, group, log);
        entries.push(merged);
    }
    Ok(entries)
}

/// Puts the row to believe first. Nothing depends on the order of sources.
fn sort_by_merit(rows: &mut [Row]) {
    rows.sort_unstable_by(|a, b| {
        let merit = |row: &Row| (tier(row), Reverse(row.codes.len()));
        (merit(a).cmp(&merit(b)))
            .then_with(|| (&a.codes, &a.standard).cmp(&(&b.codes, &b.standard)))
            .then_with(|| (a.order, &a.text, &a.reading).cmp(&(b.order, &b.text, &b.reading)))
    });
}

/// A lower tier overrules a higher: a bare name claims nothing, a mined row yields to a kept
/// list, and a synonym yields to a name in its own right.
fn tier(row: &Row) -> (bool, bool, bool) {
    let is_bare = row.codes.is_empty() && row.standard.is_none();
    (is_bare, row.mined, row.standard.is_some())
}

/// The rows must share their key and be sorted.
pub(super) fn combine(group: &[Row]) -> Merged {
    let (leading, overruled) =
        group.split_at(group.partition_point(|r| tier(r) == tier(&group[0])));
    let mut senses: Vec<Row> = Vec::with_capacity(1);
    for row in leading {
        let nearby = senses.len().saturating_sub(MAX_COMPARED_ROWS);
        if !absorb_into_any(&mut senses[nearby..], row) {
            senses.push(row.clone());
        }
    }
    for row in overruled {
        let nearby = senses.len().min(MAX_COMPARED_ROWS);
        absorb_into_any(&mut senses[..nearby], row);
    }
    let order = group.iter().map(|row| row.order).min();
    let prior = group.iter().filter_map(|row| row.prior).max();
    for sense in &mut senses {
        sense.order = order.unwrap_or(sense.order);
        sense.prior = prior;
    }
    if senses.len() == 1 {
        return Merged {
            row: senses.remove(0),
            senses: Vec::new(),
        };
    }
    let mut row = senses[0].clone();
    for sense in &senses[1..] {
        (row.codes).retain(|code| sense.code(&code.system).is_some_and(|v| is_same(code, v)));
        row.standard = row.standard.filter(|s| sense.standard.as_ref() == Some(s));
        row.needs_modifier |= sense.needs_modifier;
    }
    Merged { row, senses }
}

fn absorb_into_any(senses: &mut [Row], row: &Row) -> bool {
    let mut absorbed = false;
    for sense in senses.iter_mut().filter(|sense| agrees(sense, row)) {
        for code in &row.codes {
            let held = sense.code(&code.system);
            let adds_more =
                |held: &str| !row.mined && held.split(',').count() < code.value.split(',').count();
            if held.is_none_or(|held| adds_more(held)) {
                sense.set_code(code.clone());
            }
        }
        sense.reading = sense.reading.take().or_else(|| row.reading.clone());
        sense.needs_modifier |= row.needs_modifier;
        absorbed = true;
    }
    absorbed
}

fn agrees(sense: &Row, row: &Row) -> bool {
    let is_bare = tier(row).0;
    is_bare || (sense.standard == row.standard && codes_agree(sense, row))
}

fn codes_agree(a: &Row, b: &Row) -> bool {
    a.codes.iter().all(|code| allows(b, code))
}

/// Whether a row has the same code, or none in that system.
pub(super) fn allows(row: &Row, code: &Code) -> bool {
    row.code(&code.system)
        .is_none_or(|value| is_compatible(code, value))
}

/// An ICD-10 code is the same with or without its dot.
fn is_same(code: &Code, value: &str) -> bool {
    *code.value == *value || (*code.system == *ICD10 && undotted(&code.value).eq(undotted(value)))
}

/// Some lists give only the first of an entry's ICD-10 codes.
fn is_compatible(code: &Code, value: &str) -> bool {
    let mut pairs = code.value.split(',').zip(value.split(','));
    *code.value == *value
        || (*code.system == *ICD10 && pairs.all(|(a, b)| undotted(a).eq(undotted(b))))
}

fn undotted(code: &str) -> impl Iterator<Item = char> + '_ {
    code.chars().filter(|&c| c != '.')
}

fn warn_of_disagreement(merged: &Merged, group: &[Row], log: &mut Log) {
    let text = &merged.row.text;
    if let [first, second, ..] = &merged.senses[..] {
        log.report.conflicts += 1;
        log.warn("conflicting-codes", |log| {
            let (first, second) = (describe(first, log), describe(second, log));
            format!("{text} is {first} but also {second}; it keeps only the codes that all its rows share")
        });
    } else if let Some(loser) = group.iter().find(|row| !codes_agree(&merged.row, row)) {
        log.warn("overruled-codes", |log| {
            let (kept, lost) = (describe(&merged.row, log), describe(loser, log));
            format!("{text} is taken as {kept}, not as {lost}")
        });
    }
}

pub(super) fn describe(row: &Row, log: &Log) -> String {
    let standard = row
        .standard
        .iter()
        .map(|name| format!("a synonym of {name}"));
    let codes = row
        .codes
        .iter()
        .map(|code| format!("{} {}", code.system, code.value));
    let facts: Vec<String> = standard.chain(codes).collect();
    format!("{} ({})", facts.join(", "), log.place(row.origin))
}
