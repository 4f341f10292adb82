//! Brings one official master up to date, by code and in date order, from files in any order.

use crate::build::edition::{Amendment, Edition};
use crate::build::report::Log;
use crate::date::Date;
use crate::lexicon::row::{Row, PUBLISHED, RECEIPT, UNORDERED};
use crate::lexicon::Release;
use crate::message::message;
use std::cmp::Reverse;
use std::collections::btree_map::{BTreeMap, Entry};
use std::rc::Rc;

/// The row of each `receipt` code, in use or not. One with no name only records a withdrawal.
pub(super) type Codes = BTreeMap<Rc<str>, Row>;

pub(super) struct Ledger {
    pub release: Release,
    /// The master as it was: in the oldest compiled lexicon, or else in the oldest full master.
    pub before: Codes,
    pub after: Codes,
    /// Rows that share their code with another, and what a clinic's lists had added to a compiled
    /// master's rows. They are merged as any list's are.
    pub others: Vec<Row>,
}

/// How a full master stands to the newest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Newest,
    Older,
    /// The newest release as a compiled lexicon has kept it.
    Kept,
    /// The same, when its file is given again.
    KeptBesideFile,
    KeptOlder,
}

impl Ledger {
    /// The editions are of one master, and there is at least one.
    pub fn of(mut editions: Vec<Edition>, today: Date, log: &mut Log) -> Self {
        // What the dates leave open is settled by content, never by the order of the files.
        editions.sort_by_cached_key(|it| {
            let release = it.release();
            let content = it
                .rows
                .iter()
                .map(|it| (it.row.codes.clone(), it.row.text.clone(), it.row.until));
            (
                release.age(),
                it.compiled.is_none(),
                release.latest,
                // Of two copies of a release, the one that lacks more is the one to repair.
                Reverse(it.rows.iter().filter(|it| it.row.until.is_some()).count()),
                Vec::from_iter(content),
            )
        });
        let master = editions[0].master;
        let latest = editions.iter().filter_map(|it| it.release().latest).max();
        let (mut fulls, updates): (Vec<_>, Vec<_>) =
            editions.into_iter().partition(|it| it.is_full);
        if fulls.is_empty() {
            log.warn_at(
                updates[0].origin,
                "missing-master",
                message!("master.lone-update"),
            );
        }
        let none = Release {
            master,
            full_rows: None,
            full_file: None,
            latest,
        };
        let mut ledger = Self {
            release: fulls.last().map_or(none, |newest| Release {
                latest,
                ..newest.release()
            }),
            before: Codes::new(),
            after: Codes::new(),
            others: Vec::new(),
        };
        let baseline = fulls
            .iter()
            .position(|it| it.compiled.is_some())
            .unwrap_or(0);
        let is_given_again = fulls.last().is_some_and(|it| it.compiled.is_none());
        while let Some(edition) = fulls.pop() {
            let is_newest = edition.age() == ledger.release.age();
            let standing = match (edition.compiled.is_some(), is_newest) {
                (false, true) => Standing::Newest,
                (false, false) => Standing::Older,
                (true, true) if is_given_again => Standing::KeptBesideFile,
                (true, true) => Standing::Kept,
                (true, false) => Standing::KeptOlder,
            };
            let codes = ledger.codes_of(edition, is_newest);
            if fulls.len() == baseline {
                ledger.before.clone_from(&codes);
            }
            ledger.take_full(codes, standing, today);
        }
        ledger.take_updates(updates, log);
        ledger
    }

    fn codes_of(&mut self, mut edition: Edition, is_newest: bool) -> Codes {
        let mut codes = Codes::new();
        let keeps_others = is_newest || edition.compiled.is_some();
        // Of the rows with one code, the master's own is in use and has no place in a clinic's list.
        edition
            .rows
            .sort_by_key(|it| (it.row.until.is_some(), Reverse(it.row.order)));
        for Amendment { mut row, .. } in edition.rows {
            match codes.entry(row.receipt()) {
                Entry::Occupied(_) => self.others.extend(keeps_others.then_some(row)),
                Entry::Vacant(place) => {
                    self.others.extend(split_off_own(&mut row));
                    place.insert(row);
                }
            }
        }
        codes
    }

    /// The newest come first, and a file before a compiled lexicon. Files of one date are parts of one.
    fn take_full(&mut self, codes: Codes, standing: Standing, today: Date) {
        let (full_date, eve) = (self.release.age().0, self.release.eve());
        let is_kept = matches!(standing, Standing::Kept | Standing::KeptBesideFile);
        let is_newest = is_kept || standing == Standing::Newest;
        let is_after_full = |row: &Row| row.changed > full_date && full_date.is_some();
        let was_lacking = |row: &Row| row.until == Some(eve) && !row.amended && !is_after_full(row);
        // Before version 4, only its dates tell that an update has changed a row.
        let is_amended = |row: &Row| {
            row.amended || is_after_full(row) || (row.until.is_some() && !was_lacking(row))
        };
        for (code, mut row) in codes {
            // A compiled lexicon may have taken updates that are newer than the new full master.
            let is_later = (is_kept || standing == Standing::KeptOlder) && is_after_full(&row);
            let Some(held) = self.after.get_mut(&code) else {
                if !is_newest && !is_later && !row.has_ended(today) {
                    (row.until, row.amended) = (Some(eve), false);
                }
                self.after.insert(code, row);
                continue;
            };
            let is_repair = is_kept && was_lacking(held) && row.until.is_none();
            let keeps_update = is_kept && is_amended(&row) && !is_amended(held);
            if (is_later && row.changed > held.changed) || is_repair || keeps_update {
                std::mem::swap(held, &mut row);
            } else if matches!(standing, Standing::Newest | Standing::Kept) {
                let state = |it: &Row| (it.changed, it.until, it.amended);
                let is_rival = state(held) == state(&row) && (!is_kept || differs(held, &row));
                self.others.extend(is_rival.then(|| row.clone()));
            }
            if is_kept && !held.amended {
                // A lexicon from before version 4 lacks these marks.
                held.unclaimable |= row.unclaimable;
                held.transition = held.transition.or(row.transition);
            }
        }
    }

    fn take_updates(&mut self, updates: Vec<Edition>, log: &mut Log) {
        let mut amendments = Vec::new();
        for update in updates {
            let release = update.release();
            let is_outdated = match (release.full_file, self.release.full_file) {
                (Some(issued), Some(full)) => issued < full,
                _ => release
                    .age()
                    .0
                    .is_some_and(|date| Some(date) < self.release.age().0),
            };
            if is_outdated {
                log.warn_at(
                    update.origin,
                    "outdated-update",
                    message!("master.old-update"),
                );
            }
            for amendment in update.rows {
                // A row that only withdraws a code may have no date but its last day, which can be far off.
                let date = (amendment.row.changed).or(release.full_rows.max(release.full_file));
                amendments.push((date, release.full_file, is_outdated, amendment));
            }
        }
        // An update without any date is taken to be the newest.
        amendments.sort_by_key(|(date, issued, _, it)| {
            (
                date.unwrap_or(Date::NEVER),
                *issued,
                !it.is_whole,
                it.row.until.is_some(),
            )
        });
        for (date, _, is_outdated, amendment) in amendments {
            match is_outdated {
                true => self.learn_from_outdated(amendment),
                false => self.amend(amendment, date, log),
            }
        }
    }

    /// An update from before the full master can still tell why a code is gone.
    fn learn_from_outdated(&mut self, Amendment { row, .. }: Amendment) {
        let held = self.after.get_mut(&row.receipt());
        if let (Some(held), Some(_)) = (held.filter(|held| held.until.is_some()), row.until) {
            held.until = row.until;
            held.successor = row.successor.or(held.successor.take());
        }
    }

    fn amend(&mut self, amendment: Amendment, date: Option<Date>, log: &mut Log) {
        let code = amendment.row.receipt();
        let Some(held) = self.after.get_mut(&code) else {
            let row = amendment.row;
            if row.key.is_empty() {
                log.warn_at(
                    row.origin,
                    "unknown-code",
                    message!("master.unknown-code", code),
                );
            }
            // A withdrawal is remembered, in case the update that added the code comes later.
            if !row.key.is_empty() || row.until.is_some() {
                self.after.insert(
                    code,
                    Row {
                        changed: date,
                        amended: true,
                        ..row
                    },
                );
            }
            return;
        };
        let is_late = date.is_some() && date < held.changed;
        let until = amendment.row.until;
        if is_late && held.key.is_empty() && amendment.is_whole {
            *held = Row {
                until: held.until,
                changed: held.changed,
                amended: true,
                ..amendment.row
            };
        } else if is_late && !amendment.is_whole && until.is_some() && held.until.is_none() {
            // A change that is announced for next month does not undo a withdrawal this month.
            held.until = until;
            held.successor = amendment.row.successor;
            held.amended = true;
        } else if is_late {
            held.transition = held.transition.or(amendment.row.transition);
        } else {
            let row = amendment.applied_to(held);
            // A new price is no change here, so it must not bar an earlier update that comes late.
            let is_changed = differs(held, &row);
            let changed = if is_changed {
                date.max(held.changed)
            } else {
                held.changed
            };
            let amended = is_changed || held.amended;
            *held = Row {
                changed,
                amended,
                ..row
            };
        }
    }
}

/// Takes from a compiled master's row what a clinic's list had added, so that it outlives the row.
fn split_off_own(row: &mut Row) -> Option<Row> {
    let is_published = |system: &str| PUBLISHED.contains(&system);
    let has_own = row.codes.iter().any(|code| !is_published(&code.system));
    if !has_own && row.order == UNORDERED && row.prior.is_none() {
        return None;
    }
    let mut own = Row {
        changed: None,
        until: None,
        transition: None,
        successor: None,
        amended: false,
        needs_modifier: false,
        unclaimable: false,
        ..row.clone()
    };
    own.codes
        .retain(|code| *code.system == *RECEIPT || !is_published(&code.system));
    row.leave_out_own();
    Some(own)
}

/// Whether two rows of one code differ in anything that a lexicon keeps.
pub(super) fn differs(a: &Row, b: &Row) -> bool {
    let marks = |it: &Row| (it.needs_modifier, it.unclaimable, it.until, it.transition);
    (&a.text, &a.reading, &a.codes, marks(a)) != (&b.text, &b.reading, &b.codes, marks(b))
}
