//! What is stored for each entry, column by column.

use super::columns::{Packed, Reader, Texts, Writer};
use super::damaged;
use crate::lexicon::limits::{MAX_CODE_SYSTEMS, MAX_ENTRIES};
use crate::lexicon::row::{Merged, Prior, Row};
use crate::lexicon::Entry;
use crate::{Error, ErrorKind, Result};
use std::collections::BTreeSet;
use std::ops::Range;

const NEEDS_MODIFIER: usize = 1;
const MINED: usize = 2;

/// Masters spell everything at full width with one of these hyphens. Such a spelling is stored as
/// the hyphen's place here, counted from 1, in place of its text.
const WIDE_HYPHENS: [char; 2] = ['\u{FF0D}', '\u{2212}'];

/// One row for each key, then one for each sense of a key that has several.
pub(crate) struct Table {
    key_count: usize,
    /// For each sense, the row of its key; ascending.
    owners: Vec<usize>,
    flags: Packed,
    orders: Packed,
    priors: Packed,
    widenings: Packed,
    spellings: Texts,
    pub readings: Texts,
    pub standards: Texts,
    pub codes: Vec<(String, Texts)>,
}

impl Table {
    pub(crate) fn write(writer: &mut Writer, entries: &[&Merged]) -> Result<()> {
        let senses = entries.iter().flat_map(|entry| &entry.senses);
        let rows: Vec<&Row> = entries.iter().map(|e| &e.row).chain(senses).collect();
        let owners: Vec<u32> = (entries.iter().zip(0..))
            .flat_map(|(entry, owner)| entry.senses.iter().map(move |_| owner))
            .collect();
        writer.number(owners.len());
        writer.packed(&owners);

        let numbers =
            |of: fn(&Row) -> usize| -> Vec<u32> { rows.iter().map(|row| of(row) as u32).collect() };
        writer.packed(&numbers(|row| {
            usize::from(row.needs_modifier) * NEEDS_MODIFIER + usize::from(row.mined) * MINED
        }));
        writer.packed(&numbers(|row| row.order.into()));
        writer.packed(&numbers(|row| row.prior.map_or(0, |prior| prior.0.into())));
        writer.packed(&numbers(|row| widening(row).unwrap_or(0)));

        let texts = |of: &dyn Fn(&Row) -> Option<&str>| -> Vec<Option<&str>> {
            rows.iter().map(|row| of(row)).collect()
        };
        writer.texts(&texts(&|row| widening(row).is_none().then_some(&*row.text)));
        writer.texts(&texts(&|row| row.reading.as_deref()));
        writer.texts(&texts(&|row| row.standard.as_deref()));

        let mut systems = BTreeSet::new();
        for code in rows.iter().flat_map(|row| &row.codes) {
            systems.insert(&*code.system);
        }
        if systems.len() > MAX_CODE_SYSTEMS {
            let count = systems.len();
            let message =
                format!("the lists have {count} code columns; the limit is {MAX_CODE_SYSTEMS}");
            return Err(Error::new(ErrorKind::SourceTooLarge, message));
        }
        writer.number(systems.len());
        for system in systems {
            writer.bytes(system.as_bytes());
            writer.texts(&texts(&|row| row.code(system).map(|value| &**value)));
        }
        Ok(())
    }

    pub(crate) fn read(reader: &mut Reader, key_count: usize) -> Result<Self> {
        let sense_count = reader.count(MAX_ENTRIES)?;
        let owners = reader.packed(sense_count, key_count)?;
        let owners: Vec<usize> = (0..sense_count).map(|sense| owners.get(sense)).collect();
        if owners.windows(2).any(|w| w[0] > w[1]) || owners.last() == Some(&key_count) {
            return Err(damaged("a sense is out of place"));
        }
        let rows = key_count + sense_count;
        Ok(Self {
            key_count,
            owners,
            flags: reader.packed(rows, NEEDS_MODIFIER | MINED)?,
            orders: reader.packed(rows, u8::MAX.into())?,
            priors: reader.packed(rows, Prior::MAX.0.into())?,
            widenings: reader.packed(rows, WIDE_HYPHENS.len())?,
            spellings: reader.texts(rows)?,
            readings: reader.texts(rows)?,
            standards: reader.texts(rows)?,
            codes: (0..reader.count(MAX_CODE_SYSTEMS)?)
                .map(|_| Ok((reader.text()?.to_owned(), reader.texts(rows)?)))
                .collect::<Result<_>>()?,
        })
    }

    pub fn entry(&self, row: usize, key: &str) -> Entry {
        let text = match (self.spellings.get(row), self.widenings.get(row)) {
            (Some(spelling), _) => spelling.to_owned(),
            (None, 0) => key.to_owned(),
            (None, widening) => widen(key, WIDE_HYPHENS[widening - 1]).collect(),
        };
        let mut codes = crate::Codes::new();
        for (system, column) in &self.codes {
            if let Some(code) = column.get(row) {
                codes.insert(system.clone(), code.to_owned());
            }
        }
        Entry {
            text,
            codes,
            standard: self.standards.get(row).map(str::to_owned),
            reading: self.readings.get(row).map(str::to_owned),
            needs_modifier: self.flags.get(row) & NEEDS_MODIFIER != 0,
        }
    }

    pub fn sense_rows(&self, row: usize) -> Range<usize> {
        let first_of = |row| self.key_count + self.owners.partition_point(|&owner| owner < row);
        first_of(row)..first_of(row + 1)
    }

    /// The rows of a key's senses, or else its own row.
    pub fn meanings(&self, row: usize) -> Range<usize> {
        Some(self.sense_rows(row))
            .filter(|senses| !senses.is_empty())
            .unwrap_or(row..row + 1)
    }

    pub fn is_mined(&self, row: usize) -> bool {
        self.flags.get(row) & MINED != 0
    }

    pub fn order(&self, row: usize) -> u8 {
        self.orders.get(row) as u8
    }

    pub fn prior(&self, row: usize) -> Option<Prior> {
        Some(Prior(self.priors.get(row) as u16)).filter(|prior| prior.0 != 0)
    }

    /// Smaller for a likelier entry: by frequency, then by place in the list.
    pub(crate) fn rarity(&self, row: usize) -> u32 {
        let prior = self.prior(row).unwrap_or(Prior::UNIFORM);
        (u32::from(Prior::MAX.0 - prior.0) << 8) | u32::from(self.order(row))
    }
}

/// How the text follows from the key, if it does: 0 when they are the same.
fn widening(row: &Row) -> Option<usize> {
    if row.text == row.key {
        return Some(0);
    }
    let spells_it = |&hyphen: &char| widen(&row.key, hyphen).eq(row.text.chars());
    WIDE_HYPHENS.iter().position(spells_it).map(|at| at + 1)
}

fn widen(key: &str, hyphen: char) -> impl Iterator<Item = char> + '_ {
    key.chars().map(move |c| match c {
        '-' => hyphen,
        '!'..='~' => char::from_u32(c as u32 + 0xFEE0).unwrap_or(c),
        _ => c,
    })
}
