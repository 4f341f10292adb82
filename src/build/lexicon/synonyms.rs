//! Leads synonyms to their standard names, whichever source those are in.

use super::combine::{allows, combine, describe};
use crate::build::invalid;
use crate::build::report::{too_many_entries, Log};
use crate::lexicon::limits::MAX_ENTRIES;
use crate::lexicon::row::{Row, EXCHANGE, PUBLISHED};
use crate::lexicon::Part;
use crate::message::message;
use crate::{fold, Error, ErrorKind, Result};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

/// A longer chain of synonyms is taken for a circle.
const MAX_CHAIN: usize = 8;

/// Turns each MEDIS index term into a synonym of every entry that has its exchange code.
pub(super) fn add_index_terms(rows: &mut Vec<Row>, terms: Vec<Row>, log: &mut Log) -> Result<()> {
    if terms.is_empty() {
        return Ok(());
    }
    let mut targets: Vec<(Rc<str>, Part, Rc<str>)> = (rows.iter())
        .filter(|row| row.standard.is_none())
        .filter_map(|row| Some((row.code(EXCHANGE)?.clone(), row.part, row.key.clone())))
        .collect();
    if targets.is_empty() {
        let file = &log.report.sources[terms[0].origin.source as usize].file;
        return Err(invalid(message!("master.lone-index", file)));
    }
    targets.sort_unstable();
    targets.dedup();
    for term in terms {
        let code = term.code(EXCHANGE).map_or("", |code| code);
        let first = targets.partition_point(|target| *target.0 < *code);
        let is_known = targets.get(first).is_some_and(|it| *it.0 == *code);
        for (_, part, key) in targets[first..]
            .iter()
            .take_while(|target| *target.0 == *code)
        {
            let standard = Some(key.clone()).filter(|key| *key != term.key);
            let related = term.related && standard.is_some();
            // A modifier cannot be offered as near, so one that is only related is not offered.
            if related && *part != Part::Name {
                continue;
            }
            rows.push(Row {
                part: *part,
                related,
                standard,
                ..term.clone()
            });
        }
        if rows.len() > MAX_ENTRIES {
            let cause = too_many_entries().at(&log.place(term.origin));
            return Err(Error::new(ErrorKind::TooManyEntries, cause));
        }
        if !is_known {
            let source = &mut log.report.sources[term.origin.source as usize];
            source.rows -= 1;
            source.skipped += 1;
            let name = &term.text;
            log.warn_at(
                term.origin,
                "unknown-standard",
                message!("entry.unknown-exchange-code", name, code),
            );
        }
    }
    Ok(())
}

/// Gives each synonym the spelling and the codes of its standard name. The rows must be sorted.
pub(super) fn inherit_codes(rows: &mut [Row], log: &mut Log) {
    let standards = standards_of(rows);
    for (row, standard) in rows.iter_mut().zip(standards) {
        match (standard, &row.standard) {
            (Some((standard, is_related)), _) => {
                row.related |= is_related;
                inherit(row, &standard, log);
            }
            (None, Some(name)) if row.codes.is_empty() && !row.mined => {
                let synonym = &row.text;
                log.warn_at(
                    row.origin,
                    "unknown-standard",
                    message!("entry.unknown-standard", synonym, name),
                );
            }
            _ => {}
        }
    }
}

/// For each row, the entry at the end of its chain of standard names, and whether a related term is on the way.
fn standards_of(rows: &[Row]) -> Vec<Option<(Rc<Row>, bool)>> {
    let groups: HashMap<_, _> = (rows.chunk_by(Row::has_key_of))
        .map(|group| ((group[0].part, &*group[0].key), (group, OnceCell::new())))
        .collect();
    let standard_of = |row: &Row| {
        let (mut name, mut is_related) = (row.standard.clone()?, false);
        for _ in 0..MAX_CHAIN {
            let key = fold(&name);
            let (group, entry) = groups.get(&(row.part, key.as_str()))?;
            let entry = entry.get_or_init(|| Rc::new(combine(group).row));
            is_related |= entry.related;
            match &entry.standard {
                Some(next) => name = next.clone(),
                None => return (entry.key != row.key).then(|| (entry.clone(), is_related)),
            }
        }
        None
    };
    rows.iter().map(standard_of).collect()
}

fn inherit(row: &mut Row, standard: &Row, log: &mut Log) {
    row.standard = Some(standard.text.clone());
    let yields = row.mined && !standard.mined;
    // A list's own columns, such as a row number, differ between any two rows.
    let mut published = row
        .codes
        .iter()
        .filter(|code| PUBLISHED.contains(&&*code.system));
    if !yields && !published.all(|code| allows(standard, code)) {
        // Its own codes say that it is something else, so the standard's would be wrong for it.
        let (name, own, other) = (&row.text, describe(row, log), describe(standard, log));
        log.warn(
            "synonym-codes-differ",
            message!("entry.other-codes", name, own, other),
        );
        return;
    }
    for code in &standard.codes {
        if yields || row.code(&code.system).is_none() {
            row.set_code(code.clone());
        }
    }
    row.needs_modifier |= standard.needs_modifier;
    row.unclaimable |= standard.unclaimable;
    row.transition = standard.transition;
    row.kind = row.kind.max(standard.kind);
    if standard.until.is_some() {
        (row.until, row.successor) = (standard.until, standard.successor.clone());
    }
}
