//! The rows of CSV and its kin.
//!
//! `csv_core` splits the cells, and refuses nothing. So each cell that begins with a quote is looked
//! at again here: one that is never closed would swallow the entries after it.

use super::fault::{Fault, Parsed};
use super::record::Record;
use crate::message::message;
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use std::borrow::Cow;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// The reader's delimiter is one byte, and ， is three. No UTF-8 has this one, which stands for any.
const DELIMITER: u8 = 0xFF;
/// In bytes.
const STEP: usize = 64;

pub(super) struct Delimited<'a> {
    reader: Reader,
    rest: &'a str,
    length: usize,
    delimiter: char,
    line: u32,
}

impl<'a> Delimited<'a> {
    pub fn new(text: &'a str, delimiter: char) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(DELIMITER).build(),
            rest: text,
            length: text.len(),
            delimiter,
            line: 1,
        }
    }

    fn record(&mut self) -> Parsed<Record<'a>> {
        let mut record = Record {
            line: self.line,
            ..Record::default()
        };
        for column in 0.. {
            let (cell, is_last) = self.cell()?;
            record.set(column, cell)?;
            if is_last {
                break;
            }
        }
        record.progress = 1.0 - self.rest.len() as f64 / self.length as f64;
        Ok(record)
    }

    /// The next cell, and whether it ends its row. One that is not all in quotes, such as `"A" type`,
    /// stays as it is written.
    fn cell(&mut self) -> Parsed<(Cow<'a, str>, bool)> {
        let line = self.line;
        let unclosed = || Fault::invalid(message!("list.unclosed-quote")).at(line);
        // After a stray space, the reader would take a quote for text.
        let text = self.rest.trim_start_matches(|it| self.is_space(it));
        let (mut written, mut kept_quotes) = (0, 0);
        let (ending, is_last) = loop {
            let rest = text.as_bytes().get(written..).ok_or_else(unclosed)?;
            let (input, width) = self.next_input(rest);
            let mut output = [0; STEP];
            let (result, read, kept) = self.reader.read_field(input, &mut output);
            kept_quotes += quotes(&output[..kept]);
            written += read * width;
            if let ReadFieldResult::Field { record_end } = result {
                break (width, record_end);
            }
        };
        self.rest = text;
        self.pass(written.min(text.len()));
        let cell = text[..written - ending].trim_end_matches(|it| self.is_space(it));
        let inside = cell.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let cell = match inside.filter(|it| quotes(it.as_bytes()) == 2 * kept_quotes) {
            Some(inside) if kept_quotes == 0 => inside.into(),
            Some(inside) => inside.replace("\"\"", "\"").into(),
            None if cell.contains(LINE_ENDS) => return Err(unclosed()),
            None => cell.into(),
        };
        Ok((cell, is_last))
    }

    /// What the reader is given next, and how many bytes of the text each of its bytes stands for.
    fn next_input(&self, rest: &'a [u8]) -> (&'a [u8], usize) {
        let mut buffer = [0; 4];
        let delimiter = self.delimiter.encode_utf8(&mut buffer).as_bytes();
        let most = rest.len().min(STEP);
        match (0..most).find(|&at| rest[at] == delimiter[0] && rest[at..].starts_with(delimiter)) {
            Some(0) => (&[DELIMITER], delimiter.len()),
            // A last line may lack its end.
            None if most == 0 => (b"\n", 1),
            next => (&rest[..next.unwrap_or(most)], 1),
        }
    }

    /// Moves on by so many bytes, and counts their lines.
    fn pass(&mut self, length: usize) {
        let bytes = self.rest.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        self.line += (0..length).filter(ends_line).count() as u32;
        self.rest = &self.rest[length..];
    }

    /// Joined files carry a byte-order mark in the middle, and DOS ends a file with 0x1A.
    fn is_space(&self, character: char) -> bool {
        (character.is_whitespace() || matches!(character, '\u{FEFF}' | '\x1A'))
            && character != self.delimiter
            && !LINE_ENDS.contains(&character)
    }
}

fn quotes(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&it| it == b'"').count()
}

impl<'a> Iterator for Delimited<'a> {
    type Item = Parsed<Record<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let is_blank = |it| LINE_ENDS.contains(&it) || self.is_space(it);
            self.pass(self.rest.find(|it| !is_blank(it))?);
            match self.record() {
                Ok(record) if record.cells.is_empty() => {}
                result => return Some(result),
            }
        }
    }
}
