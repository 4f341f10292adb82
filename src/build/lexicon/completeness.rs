//! Tells a full master that is cut off, or is an excerpt, from a new release.

use crate::build::edition::Edition;
use crate::build::report::Log;
use crate::lexicon::row::Row;
use crate::lexicon::Official;
use crate::message::message;
use crate::{ErrorKind, Result};
use std::collections::HashSet;

/// No release drops more than one name in this many without notice.
const SHARE: usize = 10;
/// So few names say nothing of a file, however small the master is.
const LEAST_LACKING: usize = 5;

/// Holds each release of a master to the one before it. A file is also held to a compiled lexicon of
/// its own date. The `replaced` editions are only held against the others: where they fall short
/// themselves, the build is their repair.
pub(super) fn check(editions: &[Edition], replaced: &[Edition], log: &mut Log) -> Result<()> {
    for master in Official::ALL {
        let [own, old] = [editions, replaced]
            .map(|all| Vec::from_iter(all.iter().filter(|it| it.master == master)));
        check_master(&own, &[], log)?;
        if !old.is_empty() {
            // Its warnings would be the same again, or of a file that is no source.
            check_master(&[&own[..], &old].concat(), &old, &mut log.clone())?;
        }
    }
    Ok(())
}

fn check_master(editions: &[&Edition], excused: &[&Edition], log: &mut Log) -> Result<()> {
    let mut fulls = Vec::from_iter(editions.iter().copied().filter(|it| it.is_full));
    // A cut file may have lost its newest rows, so its name is the better witness of its date.
    let are_dated = fulls.iter().all(|it| it.age().1.is_some());
    let place = |it: &&Edition| {
        let (by_rows, by_name) = it.age();
        (
            by_rows.filter(|_| !are_dated),
            by_name,
            it.compiled.is_none(),
        )
    };
    fulls.sort_by_cached_key(place);
    let releases = Vec::from_iter(fulls.chunk_by(|a, b| place(a) == place(b)));
    let ending = rows_of(editions.iter().copied()).filter(|row| row.last_day().is_some());
    let announced: HashSet<_> = ending.map(|row| row.receipt()).collect();
    for pair in releases.windows(2) {
        let (older, newer) = (pair[0], pair[1]);
        if excused.iter().any(|it| std::ptr::eq(*it, newer[0])) {
            continue;
        }
        if older[0].compiled.is_none() && newer[0].compiled.is_some() {
            log.warn_at(
                older[0].origin,
                "outdated-release",
                message!("master.older-than-lexicon"),
            );
        }
        let listed: HashSet<_> = rows_of(newer.iter().copied())
            .map(|row| row.receipt())
            .collect();
        let full_date = newer[0].age().0.max(older[0].age().0);
        let in_use = rows_of(older.iter().copied()).filter(|row| row.until.is_none());
        // An update may have added a code since the newer release.
        let due = in_use.filter(|row| full_date.is_none() || row.changed <= full_date);
        let due: HashSet<_> = due.map(|row| row.receipt()).collect();
        let lacking = due
            .difference(&listed)
            .filter(|&code| !announced.contains(code));
        let (lacking, all) = (lacking.count(), due.len());
        if lacking >= LEAST_LACKING && lacking * SHARE > all {
            let cause = message!("master.partial", lacking, all);
            let (cause, is_forced) = (
                cause.at(&log.place(newer[0].origin)),
                newer.iter().all(|it| it.is_forced),
            );
            log.object(ErrorKind::PartialMaster, cause, is_forced)?;
        }
    }
    Ok(())
}

fn rows_of<'a>(editions: impl IntoIterator<Item = &'a Edition>) -> impl Iterator<Item = &'a Row> {
    editions
        .into_iter()
        .flat_map(|it| &it.rows)
        .map(|it| &it.row)
}
