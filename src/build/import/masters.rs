//! The published masters, which have no header and are known by the shape of their rows.
//!
//! Columns count from 1 here, as they do in the publishers' specifications.

use super::codes::{is_digits, is_icd10, well_formed_icd10, zero_padded};
use super::fault::{Fault, Parsed};
use super::record::Record;
use super::sink::Sink;
use crate::lexicon::row::{Row, EXCHANGE, ICD10, KEY_NUMBER, RECEIPT, YAKKA};
use crate::lexicon::Part;

/// The first row of the disease master, which stands for any name that has no code.
const UNCODED_DISEASE: &str = "0000999";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Master {
    Diseases,
    Modifiers,
    Drugs,
    MedisNames,
    MedisModifiers,
    MedisIndex,
}

impl Master {
    pub fn of(record: &Record) -> Option<Self> {
        let cell = |column: usize| record.cell(column - 1);
        let width = record.cells.len();
        let is_flag = |column| cell(column).len() <= 1;
        let is_code = |column, lengths: std::ops::RangeInclusive<usize>| {
            let code: &str = cell(column);
            lengths.contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        if !is_flag(1) || !is_digits(cell(1)) {
            let is_index =
                (2..=9).contains(&width) && record.written_width >= 7 && is_code(2, 1..=9);
            let has_flags = (3..=9).all(|column| {
                is_flag(column) && (cell(column).is_empty() || is_digits(cell(column)))
            });
            // Without its flags, a row could as well be a name and an ICD-10 code.
            let is_marked = width > 2 || (record.written_width == 9 && !is_icd10(cell(2)));
            return (is_index && has_flags && is_marked).then_some(Self::MedisIndex);
        }
        let is_medis = cell(2).len() == 8 && is_digits(cell(2)) && !is_digits(cell(3));
        match cell(2) {
            "B" if is_digits(cell(3)) && record.written_width >= 24 => Some(Self::Diseases),
            "Z" if is_digits(cell(3)) && record.written_width >= 16 => Some(Self::Modifiers),
            "Y" if is_digits(cell(3)) && record.written_width >= 32 => Some(Self::Drugs),
            _ if is_medis && record.written_width >= 11 && is_code(6, 4..=4) => {
                Some(Self::MedisNames)
            }
            _ if is_medis && record.written_width >= 7 && width <= 10 && is_code(6, 0..=2) => {
                Some(Self::MedisModifiers)
            }
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Diseases => "disease-master",
            Self::Modifiers => "modifier-master",
            Self::Drugs => "drug-master",
            Self::MedisNames => "medis-names",
            Self::MedisModifiers => "medis-modifiers",
            Self::MedisIndex => "medis-index",
        }
    }

    pub fn is_medis(self) -> bool {
        matches!(
            self,
            Self::MedisNames | Self::MedisModifiers | Self::MedisIndex
        )
    }

    pub fn read(self, record: &Record, sink: &mut Sink) -> Parsed<()> {
        let cell = |column: usize| record.cell(column - 1);
        if self == Self::MedisIndex && record.cells.len() >= 2 {
            let mut term = Row::new(Part::Name, cell(1));
            sink.set_code(&mut term, EXCHANGE, &zero_padded(cell(2), 4));
            return sink.take_index_term(term);
        }
        if Self::of(record) != Some(self) {
            let cause = format!(
                "the row is cut off, or is not in the {} layout of the rows before it",
                self.name()
            );
            return Err(Fault::invalid(cause));
        }
        let end_date = match self {
            Self::Diseases => cell(24),
            Self::Modifiers => cell(16),
            Self::Drugs => cell(31),
            _ => "",
        };
        if is_deletion(cell(1)) || is_end_date(end_date) {
            sink.retire();
            return Ok(());
        }
        if self == Self::Diseases && zero_padded(cell(3), 7) == UNCODED_DISEASE {
            sink.skip();
            return Ok(());
        }
        let (name, reading, codes) = self.columns();
        let mut row = Row::new(self.part(record)?, cell(name));
        sink.set_reading(&mut row, cell(reading));
        for &(system, column, digits) in codes {
            sink.set_code(&mut row, system, &zero_padded(cell(column), digits));
        }
        if let Some((icd10, needs_modifier)) = self.disease_columns() {
            let both = format!("{},{}", cell(icd10), cell(icd10 + 1));
            sink.set_code(&mut row, ICD10, &well_formed_icd10(&both));
            row.needs_modifier = matches!(cell(needs_modifier), "01" | "1");
        }
        sink.take(row, None)
    }

    /// The columns of the name and the reading; then each code's system, column and digits, which
    /// restore the zeros that a spreadsheet drops.
    fn columns(self) -> (usize, usize, &'static [(&'static str, usize, usize)]) {
        match self {
            Self::Diseases => (
                6,
                10,
                &[(RECEIPT, 3, 7), (KEY_NUMBER, 11, 8), (EXCHANGE, 13, 4)],
            ),
            Self::Modifiers => (
                7,
                10,
                &[(RECEIPT, 3, 4), (KEY_NUMBER, 17, 8), (EXCHANGE, 18, 4)],
            ),
            Self::Drugs => (5, 7, &[(RECEIPT, 3, 9), (YAKKA, 32, 12)]),
            Self::MedisNames => (
                3,
                4,
                &[(RECEIPT, 11, 7), (KEY_NUMBER, 2, 8), (EXCHANGE, 6, 4)],
            ),
            Self::MedisModifiers => (
                3,
                4,
                &[(RECEIPT, 9, 4), (KEY_NUMBER, 2, 8), (EXCHANGE, 5, 4)],
            ),
            Self::MedisIndex => (1, 1, &[]),
        }
    }

    /// The first of the two ICD-10 columns, and the column of 単独使用禁止区分.
    fn disease_columns(self) -> Option<(usize, usize)> {
        match self {
            Self::Diseases => Some((16, 19)),
            Self::MedisNames => Some((7, 17)),
            _ => None,
        }
    }

    fn part(self, record: &Record) -> Parsed<Part> {
        let cell = |column: usize| record.cell(column - 1);
        let part = match self {
            Self::Modifiers => part_of_modifier_code(&zero_padded(cell(3), 4)),
            Self::MedisModifiers => part_of_modifier_code(cell(9)).or_else(|| {
                // 接続位置区分 is 10 or more before a name.
                let place: u8 = cell(6).parse().ok()?;
                Some(if place >= 10 {
                    Part::Prefix
                } else {
                    Part::Suffix
                })
            }),
            _ => Some(Part::Name),
        };
        part.ok_or_else(|| {
            Fault::ambiguous("nothing says whether this modifier is a prefix or a suffix")
        })
    }
}

pub(super) fn part_of_modifier_code(receipt: &str) -> Option<Part> {
    let part = if receipt.starts_with('8') {
        Part::Suffix
    } else {
        Part::Prefix
    };
    (receipt.len() == 4 && is_digits(receipt)).then_some(part)
}

/// 変更区分 1 strikes a row out, and 9 abolishes it.
pub(super) fn is_deletion(change: &str) -> bool {
    matches!(change, "1" | "9")
}

/// Current rows have 99999999.
fn is_end_date(date: &str) -> bool {
    let digits: String = date.chars().filter(char::is_ascii_digit).collect();
    digits.len() >= 6 && !digits.starts_with("9999") && !digits.starts_with("0000")
}
