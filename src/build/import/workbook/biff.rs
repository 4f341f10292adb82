//! What calamine does not tell of an xls file: how its cells look, and how much text they will
//! take once each has its own copy of a shared string. The records are those of [MS-XLS].

use super::{damaged, Look};
use crate::build::import::archive::Budget;
use crate::build::import::fault::Parsed;
use std::collections::HashMap;

const FORMULA: usize = 0x0006;
const EOF: usize = 0x000A;
const FONT: usize = 0x0031;
const CONTINUE: usize = 0x003C;
const SHEET: usize = 0x0085;
const NUMBERS: usize = 0x00BD;
const STYLE: usize = 0x00E0;
const STRINGS: usize = 0x00FC;
const STRING_CELL: usize = 0x00FD;
const NUMBER: usize = 0x0203;
const LABEL: usize = 0x0204;
const SHORT_NUMBER: usize = 0x027E;
const FORMAT: usize = 0x041E;
const BOF: usize = 0x0809;

const STRUCK_OUT: usize = 0x08;
/// No font has this number, so those after it are one place earlier in the file.
const SKIPPED_FONT: usize = 4;
/// The most bytes that a character of a string takes in UTF-8.
const BYTES_A_CHARACTER: u64 = 3;

/// What the sheets of a workbook share.
#[derive(Default)]
struct Globals {
    /// Where each sheet begins.
    sheets: Vec<usize>,
    looks: Vec<Look>,
    string_lengths: Vec<usize>,
}

/// The cells that are struck out or padded, by sheet, row and column. The budget is charged for
/// every sheet, as calamine reads even the hidden ones.
pub(super) fn looks(
    stream: &[u8],
    budget: &mut Budget,
) -> Parsed<HashMap<(usize, u32, u32), Look>> {
    let globals = Globals::read(stream);
    let mut looks = HashMap::new();
    for (sheet, &start) in globals.sheets.iter().enumerate() {
        let mut depth = 0;
        for (kind, data) in records(stream.get(start..).ok_or(()).map_err(damaged)?) {
            budget.spend(4 + data.len() as u64)?;
            let mut note = |column: usize, style: usize| {
                let look = globals.looks.get(style).copied().unwrap_or_default();
                if depth <= 1 && (look.is_struck || look.padding > 1) {
                    looks.insert((sheet, number(data, 0, 2) as u32, column as u32), look);
                }
            };
            match kind {
                FORMULA | STRING_CELL | NUMBER | LABEL | SHORT_NUMBER => {
                    note(number(data, 2, 2), number(data, 4, 2))
                }
                NUMBERS => (0..data.len().saturating_sub(6) / 6)
                    .for_each(|at| note(number(data, 2, 2) + at, number(data, 4 + 6 * at, 2))),
                BOF => depth += 1,
                EOF if depth <= 1 => break,
                EOF => depth -= 1,
                _ => {}
            }
            if kind == STRING_CELL {
                let length = globals.string_lengths.get(number(data, 6, 4));
                budget.spend(BYTES_A_CHARACTER * length.map_or(0, |&length| length as u64))?;
            }
        }
    }
    Ok(looks)
}

impl Globals {
    fn read(stream: &[u8]) -> Self {
        let mut globals = Self::default();
        let (mut struck_fonts, mut formats) = (Vec::new(), HashMap::new());
        let mut records = records(stream)
            .take_while(|record| record.0 != EOF)
            .peekable();
        while let Some((kind, data)) = records.next() {
            match kind {
                SHEET => globals.sheets.push(number(data, 0, 4)),
                FONT => struck_fonts.push(number(data, 2, 2) & STRUCK_OUT != 0),
                FORMAT => {
                    // Only a format of zeros matters, whether its characters take one byte or two.
                    let text = data.iter().skip(5).filter(|&&byte| byte != 0);
                    formats.insert(
                        number(data, 0, 2),
                        String::from_iter(text.map(|&b| b as char)),
                    );
                }
                STYLE => {
                    let font = number(data, 0, 2);
                    let is_struck = struck_fonts.get(font - usize::from(font > SKIPPED_FONT));
                    let format = formats.get(&number(data, 2, 2)).map_or("", |format| format);
                    globals
                        .looks
                        .push(Look::new(is_struck == Some(&true), format));
                }
                STRINGS => {
                    let rest = std::iter::from_fn(|| records.next_if(|next| next.0 == CONTINUE));
                    let first = data.get(8..).unwrap_or_default();
                    globals.string_lengths = string_lengths(first, rest.map(|record| record.1));
                }
                _ => {}
            }
        }
        globals
    }
}

/// The characters in each shared string. A string may go on in the next record, which then says
/// anew whether a character takes one byte or two.
fn string_lengths<'a>(mut data: &'a [u8], mut rest: impl Iterator<Item = &'a [u8]>) -> Vec<usize> {
    let mut next_length = || {
        while data.is_empty() {
            data = rest.next()?;
        }
        let (length, mut flags) = (number(data, 0, 2), number(data, 2, 1));
        let (runs_width, phonetic_width) = ((flags & 8) / 4, flags & 4);
        let runs = 4 * number(data, 3, runs_width);
        let mut trailer = runs.saturating_add(number(data, 3 + runs_width, phonetic_width));
        data = data.get(3 + runs_width + phonetic_width..)?;
        let mut left = length;
        while left > data.len() >> (flags & 1) {
            left -= data.len() >> (flags & 1);
            let next = rest.next()?;
            (flags, data) = (number(next, 0, 1), next.get(1..)?);
        }
        data = &data[left << (flags & 1)..];
        while trailer > data.len() {
            trailer -= data.len();
            data = rest.next()?;
        }
        data = &data[trailer..];
        Some(length)
    };
    std::iter::from_fn(&mut next_length).collect()
}

/// The kind and the content of each record, up to one that is cut off.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (number(stream, 0, 2), number(stream, 2, 2));
        let (data, rest) = stream.get(4..)?.split_at_checked(length)?;
        stream = rest;
        Some((kind, data))
    })
}

/// A little-endian number, of which any bytes past the end count as 0.
fn number(data: &[u8], at: usize, width: usize) -> usize {
    let bytes = data.iter().skip(at).take(width).rev();
    bytes.fold(0, |value, &byte| (value << 8) | usize::from(byte))
}
