//! Decides which rows are in use, once the official masters have been brought up to date.

use super::changes;
use super::ledger::{differs, Ledger};
use super::successors::Successors;
use crate::build::edition::Edition;
use crate::build::report::Log;
use crate::date::Date;
use crate::fold;
use crate::lexicon::row::{earlier, Row, PUBLISHED, RECEIPT};
use crate::lexicon::{Official, Release};
use crate::message::message;
use std::collections::HashMap;

pub(super) struct Current {
    pub rows: Vec<Row>,
    /// In the order that the compiled file needs.
    pub withdrawn: Vec<Row>,
    pub releases: Vec<Release>,
}

/// `rows` are those of all other lists, in use or not.
pub(super) fn settle(
    mut rows: Vec<Row>,
    mut editions: Vec<Edition>,
    today: Date,
    log: &mut Log,
) -> Current {
    let mut ledgers = Vec::new();
    for master in Official::ALL {
        let own = Vec::from_iter(editions.extract_if(.., |it| it.master == master));
        if !own.is_empty() {
            let mut ledger = Ledger::of(own, today, log);
            rows.append(&mut ledger.others);
            ledgers.push(ledger);
        }
    }
    for ledger in &ledgers {
        rows.iter_mut()
            .for_each(|row| follow(row, ledger, today, log));
        rows.extend(former_names(ledger));
    }
    let official = ledgers
        .iter()
        .flat_map(|it| it.after.values())
        .map(|row| (row, true));
    let successors = Successors::new(official.chain(rows.iter().map(|row| (row, false))), today);
    let reports = ledgers
        .iter()
        .map(|it| changes::report(it, &successors, today));
    log.report.masters = reports.collect();

    let releases = ledgers.iter().map(|ledger| ledger.release).collect();
    let official = ledgers.into_iter().flat_map(|it| it.after.into_values());
    rows.extend(official.map(|row| Row {
        official: true,
        ..row
    }));
    follow_standards(&mut rows, today);
    for row in &mut rows {
        row.successor = successors.of(row);
    }
    let has_ended = |row: &mut Row| row.has_ended(today) || row.key.is_empty();
    let mut withdrawn = Vec::from_iter(rows.extract_if(.., has_ended));
    let facts = |row: &Row| {
        (
            row.part,
            row.key.clone(),
            row.last_day(),
            row.successor.clone(),
            row.codes.clone(),
            !row.official,
        )
    };
    withdrawn.sort_by_cached_key(|row| (facts(row), row.text.clone(), row.reading.clone()));
    withdrawn.dedup_by(|a, b| facts(a) == facts(b));
    Current {
        rows,
        withdrawn,
        releases,
    }
}

/// Makes a row that has an official code, such as a clinic's synonym, follow that code's fate.
fn follow(row: &mut Row, ledger: &Ledger, today: Date, log: &mut Log) {
    let Some((code, new)) = row
        .code(RECEIPT)
        .and_then(|it| ledger.after.get_key_value(it))
    else {
        return;
    };
    if new.part != row.part {
        return;
    }
    let old = ledger.before.get(code);
    // A row that ended with its code comes back with it.
    if old
        .is_some_and(|old| old.until.is_some() && old.until == row.until && old.until != new.until)
    {
        (row.until, row.successor) = (new.until, new.successor.clone());
    }
    let had_ended = row.has_ended(today);
    row.transition = new.transition;
    row.unclaimable = new.unclaimable || (row.unclaimable && !old.is_some_and(|it| it.unclaimable));
    if had_ended && row.has_ended(today) {
        return;
    }
    if new.has_ended(today) && new.key != row.key && row.standard.is_none() {
        let name = &row.text;
        log.warn_at(
            row.origin,
            "withdrawn-code",
            message!("entry.code-withdrawn", name, code),
        );
    }
    if new.until.is_some() && row.until.is_none_or(|own| Some(own) > new.until) {
        (row.until, row.successor) = (new.until, new.successor.clone());
    }
    let Some(old) = old.filter(|old| differs(old, new)) else {
        return;
    };
    let is_inherited =
        |system: &str, value| PUBLISHED.contains(&system) && old.code(system) == Some(value);
    let inherited = row
        .codes
        .iter()
        .filter(|it| is_inherited(&it.system, &it.value));
    let systems = Vec::from_iter(inherited.map(|code| code.system.clone()));
    row.codes.retain(|code| !systems.contains(&code.system));
    for code in new
        .codes
        .iter()
        .filter(|code| systems.contains(&code.system))
    {
        row.set_code(code.clone());
    }
    let named = row
        .standard
        .as_deref()
        .map_or_else(|| row.key.to_string(), fold);
    if new.key != old.key && named == *old.key {
        row.standard = Some(new.text.clone()).filter(|_| row.key != new.key);
    }
}

/// Makes a synonym with no code of its own follow a standard name that has ended: to the new name of
/// its code, or else out of use.
fn follow_standards(rows: &mut [Row], today: Date) {
    let names = rows.iter().filter(|row| row.standard.is_none());
    let name_of = |row: &Row| (row.part, row.key.clone());
    let mut ended = Vec::from_iter(
        names
            .clone()
            .filter(|row| row.has_ended(today) && row.code(RECEIPT).is_some()),
    );
    ended.sort_by_key(|row| (row.last_day(), row.receipt()));
    let mut ended: HashMap<_, Row> = ended
        .into_iter()
        .map(|row| (name_of(row), row.clone()))
        .collect();
    if ended.is_empty() {
        return;
    }
    let mut current = HashMap::new();
    for row in rows.iter().filter(|row| !row.has_ended(today)) {
        ended.remove(&name_of(row));
        if row.official {
            current.insert(
                (row.part, row.receipt()),
                (row.key.clone(), row.text.clone()),
            );
        }
    }
    let is_uncoded = |row: &&mut Row| PUBLISHED.iter().all(|system| row.code(system).is_none());
    for row in rows.iter_mut().filter(is_uncoded) {
        let named = row
            .standard
            .as_deref()
            .map(|name| (row.part, fold(name).into()));
        let Some(old) = named.and_then(|name| ended.get(&name)) else {
            continue;
        };
        match current.get(&(old.part, old.receipt())) {
            Some((key, text)) => row.standard = Some(text.clone()).filter(|_| *key != row.key),
            None => {
                (row.until, row.transition) = (earlier(row.until, old.until), old.transition);
                (row.successor, row.kind) = (old.successor.clone(), old.kind);
                old.codes.iter().for_each(|code| row.set_code(code.clone()));
            }
        }
    }
}

/// When a code gets another name, its old name is withdrawn, and the new one succeeds it.
fn former_names(ledger: &Ledger) -> impl Iterator<Item = Row> + '_ {
    ledger.before.iter().filter_map(|(code, old)| {
        let new = ledger.after.get(code)?;
        (new.key != old.key && !old.key.is_empty()).then(|| Row {
            until: Some(Date::LONG_AGO),
            successor: Some(new.text.clone()),
            changed: None,
            ..old.clone()
        })
    })
}
