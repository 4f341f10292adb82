//! Makes one entry of the rows that are written the same, without guessing between codes.

use super::combine::{codes_agree, combine, describe, tier};
use super::synonyms;
use crate::build::invalid;
use crate::build::report::Log;
use crate::lexicon::row::{head, Merged, Row};
use crate::lexicon::Part;
use crate::message::message;
use crate::Result;
use std::cmp::Reverse;

pub(super) fn merge(
    mut rows: Vec<Row>,
    index_terms: Vec<Row>,
    log: &mut Log,
) -> Result<Vec<Merged>> {
    synonyms::add_index_terms(&mut rows, index_terms, log)?;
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

pub(super) fn check_has_names(entries: &[Merged], log: &Log) -> Result<()> {
    if entries.iter().all(|it| it.row.part != Part::Name) {
        let files: Vec<&str> = log.report.sources.iter().map(|s| s.file.as_str()).collect();
        let files = files.join(", ");
        let has_updates = log
            .report
            .warnings
            .iter()
            .any(|it| it.kind == "missing-master");
        let cause = match entries.is_empty() {
            true if !has_updates => message!("lexicon.no-current-entry", files),
            true => message!("lexicon.lone-update", files),
            false => message!("lexicon.only-modifiers", files),
        };
        return Err(invalid(cause));
    }
    Ok(())
}

/// Puts the row to believe first. Nothing depends on the order of sources.
fn sort_by_merit(rows: &mut [Row]) {
    rows.sort_unstable_by(|a, b| {
        let merit = |row: &Row| (tier(row), Reverse(row.codes.len()));
        (merit(a).cmp(&merit(b)))
            .then_with(|| (&a.codes, &a.standard).cmp(&(&b.codes, &b.standard)))
            .then_with(|| (a.order, &a.text, &a.reading).cmp(&(b.order, &b.text, &b.reading)))
            .then_with(|| (a.last_day(), &a.successor).cmp(&(b.last_day(), &b.successor)))
    });
}

fn warn_of_disagreement(merged: &Merged, group: &[Row], log: &mut Log) {
    let text = &merged.row.text;
    if let [first, second, ..] = &merged.senses[..] {
        log.report.conflicts += 1;
        let (first, second) = (describe(first, log), describe(second, log));
        log.warn(
            "conflicting-codes",
            message!("entry.conflict", text, first, second),
        );
    } else if let Some(loser) = group.iter().find(|row| !codes_agree(&merged.row, row)) {
        let (kept, lost) = (describe(&merged.row, log), describe(loser, log));
        log.warn(
            "overruled-codes",
            message!("entry.overruled", text, kept, lost),
        );
    }
}
