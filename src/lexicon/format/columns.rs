//! The file's building blocks: numbers, byte strings, bit-packed columns and text columns.

use super::damaged;
use crate::date::Date;
use crate::Result;
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    pub fn number(&mut self, number: usize) {
        self.0.extend((number as u32).to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend(bytes);
    }

    /// Stores each value in as many bits as the largest needs.
    pub fn packed(&mut self, values: &[u32]) {
        let width = u32::BITS - values.iter().fold(0, |all, v| all | v).leading_zeros();
        self.0.push(width as u8);
        let (mut pending, mut bits) = (0u64, 0);
        for &value in values {
            pending |= u64::from(value) << bits;
            bits += width;
            while bits >= 8 {
                self.0.push(pending as u8);
                pending >>= 8;
                bits -= 8;
            }
        }
        if bits > 0 {
            self.0.push(pending as u8);
        }
    }

    /// Stores each distinct day once, and for each row which of them it has.
    pub fn days(&mut self, rows: &[Option<Date>]) {
        let days = Vec::from_iter(BTreeSet::from_iter(rows.iter().flatten().map(|day| day.0)));
        let choice = |day: Date| days.partition_point(|&other| other <= day.0) as u32;
        self.number(days.len());
        self.packed(&days);
        self.packed(&Vec::from_iter(
            rows.iter().map(|day| day.map_or(0, choice)),
        ));
    }

    /// Stores each distinct text once, and for each row which of them it has.
    pub fn texts(&mut self, rows: &[Option<&str>]) {
        let (mut pool, mut lengths) = (String::new(), Vec::new());
        let mut known = HashMap::new();
        let mut choose = |text| {
            *known.entry(text).or_insert_with(|| {
                pool.push_str(text);
                lengths.push(text.len() as u32);
                lengths.len() as u32
            })
        };
        let choices: Vec<u32> = (rows.iter())
            .map(|text| text.filter(|text| !text.is_empty()).map_or(0, &mut choose))
            .collect();
        self.bytes(pool.as_bytes());
        self.number(lengths.len());
        self.packed(&lengths);
        self.packed(&choices);
    }
}

pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let split = self.0.split_at_checked(length);
        let (taken, rest) = split.ok_or_else(|| damaged("a section runs past its end"))?;
        self.0 = rest;
        Ok(taken)
    }

    pub fn number(&mut self) -> Result<usize> {
        Ok(little_endian(self.take(4)?) as usize)
    }

    pub fn count(&mut self, most: usize) -> Result<usize> {
        let count = Some(self.number()?).filter(|&count| count <= most);
        count.ok_or_else(|| damaged("a count is out of range"))
    }

    pub fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.number()?;
        self.take(length)
    }

    pub fn text(&mut self) -> Result<&'a str> {
        std::str::from_utf8(self.bytes()?).map_err(|_| damaged("a text is not UTF-8"))
    }

    /// Reads `rows` values, none above `most`. The limit on entries keeps `32 * rows` in 32 bits.
    pub fn packed(&mut self, rows: usize, most: usize) -> Result<Packed> {
        let width = usize::from(self.take(1)?[0]);
        if width > 32 {
            return Err(damaged("a column is too wide"));
        }
        let bytes = self.take((rows * width).div_ceil(8))?.to_vec();
        let packed = Packed { bytes, width };
        if width > 0 && (0..rows).any(|row| packed.get(row) > most) {
            return Err(damaged("a value is out of range"));
        }
        Ok(packed)
    }

    pub fn days(&mut self, rows: usize) -> Result<Days> {
        let count = self.count(rows)?;
        Ok(Days {
            pool: self.packed(count, Date::NEVER.0 as usize)?,
            choices: self.packed(rows, count)?,
        })
    }

    pub fn texts(&mut self, rows: usize) -> Result<Texts> {
        let pool = self.text()?;
        let count = self.count(rows.min(pool.len()))?;
        let lengths = self.packed(count, pool.len())?;
        let mut bounds = Vec::with_capacity(count + 1);
        let mut end = 0;
        bounds.push(0);
        for index in 0..count {
            end += lengths.get(index);
            if !pool.is_char_boundary(end) {
                return Err(damaged("a text is out of place"));
            }
            bounds.push(end as u32);
        }
        Ok(Texts {
            pool: pool.to_owned(),
            bounds,
            choices: self.packed(rows, count)?,
        })
    }

    pub fn finish(self) -> Result<()> {
        match self.0 {
            [] => Ok(()),
            _ => Err(damaged("bytes follow its last section")),
        }
    }
}

/// The value of at most eight bytes.
pub(crate) fn little_endian(bytes: &[u8]) -> u64 {
    (bytes.iter().rev()).fold(0, |value, &byte| (value << 8) | u64::from(byte))
}

/// One small number for each row; by default, 0.
#[derive(Default)]
pub(crate) struct Packed {
    bytes: Vec<u8>,
    width: usize,
}

impl Packed {
    pub fn get(&self, row: usize) -> usize {
        let first = row * self.width;
        let bytes = &self.bytes[first / 8..(first + self.width).div_ceil(8)];
        ((little_endian(bytes) >> (first % 8)) & ((1 << self.width) - 1)) as usize
    }
}

/// One optional day for each row; by default, none.
#[derive(Default)]
pub(crate) struct Days {
    pool: Packed,
    /// 0 for none, or else a day's place in the pool counted from 1.
    choices: Packed,
}

impl Days {
    pub fn get(&self, row: usize) -> Option<Date> {
        let place = self.choices.get(row).checked_sub(1)?;
        Some(Date(self.pool.get(place) as u32))
    }
}

/// One optional text for each row; by default, none.
#[derive(Default)]
pub(crate) struct Texts {
    pool: String,
    bounds: Vec<u32>,
    /// 0 for none, or else a text's place in the pool counted from 1.
    choices: Packed,
}

impl Texts {
    pub fn is_empty(&self) -> bool {
        self.pool.is_empty()
    }

    pub fn get(&self, row: usize) -> Option<&str> {
        Some(self.value(self.choices.get(row).checked_sub(1)?))
    }

    /// Applies `judge` once to each distinct text, and gives a look-up of the results by row.
    pub fn map_values<T: Copy + 'static>(
        &self,
        mut judge: impl FnMut(&str) -> Option<T>,
    ) -> Box<dyn Fn(usize) -> Option<T> + '_> {
        let judged = (0..self.bounds.len().saturating_sub(1)).map(|index| judge(self.value(index)));
        let results: Vec<_> = std::iter::once(None).chain(judged).collect();
        Box::new(move |row| results[self.choices.get(row)])
    }

    fn value(&self, index: usize) -> &str {
        &self.pool[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }
}
