//! Reads source lists into rows.

use super::build::{Log, SourceReport};
use super::limits::MAX_ENTRY_CHARS;
use super::row::{order_of, Code, Origin, Row};
use super::Part;
use crate::{Error, ErrorKind, Result};

pub(super) struct Importer {
    pub rows: Vec<Row>,
    pub index_terms: Vec<Row>,
    pub log: Log,
}

impl Importer {
    pub fn new(_encoding: Option<&str>) -> Result<Self> {
        Ok(Self {
            rows: Vec::new(),
            index_terms: Vec::new(),
            log: Log::default(),
        })
    }

    /// Reads UTF-8: a plain list, or tab-separated columns under a header that begins with `name`.
    pub fn read(&mut self, file: &str, bytes: &[u8], _tell: &mut dyn FnMut(f64)) -> Result<()> {
        let text = std::str::from_utf8(bytes)
            .map_err(|_| Error::new(ErrorKind::InvalidSource, format!("{file}: not UTF-8")))?;
        let mut lines = text.lines().zip(1..).peekable();
        let header = lines.next_if(|line| line.0.split('\t').next() == Some("name"));
        let columns: Vec<&str> = header.map_or("name", |line| line.0).split('\t').collect();
        let (source, before) = (self.log.report.sources.len() as u32, self.rows.len());
        for (text, line) in lines {
            let mut cells = text.split('\t').map(str::trim);
            let mut row = Row::new(Part::Name, cells.next().unwrap_or(""));
            row.origin = Origin { source, line };
            row.order = order_of(self.rows.len() - before);
            for (&column, cell) in columns[1..].iter().zip(cells) {
                match (column, cell) {
                    (_, "" | "-1") => {}
                    ("position", "suffix") => row.part = Part::Suffix,
                    ("position", _) => row.part = Part::Prefix,
                    ("standard", _) => row.standard = Some(cell.into()),
                    ("reading", _) => row.reading = Some(cell.into()),
                    _ => row.set_code(Code {
                        system: column.into(),
                        value: cell.into(),
                    }),
                }
            }
            if row.key.chars().count() > MAX_ENTRY_CHARS {
                let message = format!("{file}, row {line}: more than {MAX_ENTRY_CHARS} characters");
                return Err(Error::new(ErrorKind::EntryTooLong, message));
            }
            if !row.key.is_empty() {
                self.rows.push(row);
            }
        }
        self.log.report.sources.push(SourceReport {
            file: file.into(),
            format: if header.is_some() { "table" } else { "list" },
            encoding: Some("UTF-8"),
            rows: self.rows.len() - before,
            retired: 0,
            skipped: 0,
        });
        Ok(())
    }
}
