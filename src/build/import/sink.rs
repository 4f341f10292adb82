//! Takes the rows of one list: holds them to the limits, counts them and ranks them.

use super::codes::is_placeholder;
use super::fault::{quote, Fault, Parsed};
use super::Importer;
use crate::build::report::SourceReport;
use crate::lexicon::limits::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_ROW_BYTES};
use crate::lexicon::row::{order_of, Code, Origin, Prior, Row};
use crate::{fold, ErrorKind};

pub(super) struct Sink<'a> {
    importer: &'a mut Importer,
    origin: Origin,
    /// One for each row taken.
    frequencies: Vec<Option<f64>>,
}

impl<'a> Sink<'a> {
    pub fn new(
        importer: &'a mut Importer,
        file: &str,
        format: &'static str,
        encoding: Option<&'static str>,
    ) -> Self {
        let sources = &mut importer.log.report.sources;
        let origin = Origin {
            source: sources.len() as u32,
            line: 0,
        };
        sources.push(SourceReport {
            file: file.into(),
            format,
            encoding,
            rows: 0,
            retired: 0,
            skipped: 0,
        });
        Self {
            importer,
            origin,
            frequencies: Vec::new(),
        }
    }

    pub fn begin_row(&mut self, line: u32) {
        self.origin.line = line;
    }

    /// A blank value is no code.
    pub fn set_code(&mut self, row: &mut Row, system: &str, value: &str) {
        if value.is_empty() {
            return;
        }
        let systems = &mut self.importer.systems;
        let system = systems.get(system).cloned().unwrap_or_else(|| {
            let system: std::rc::Rc<str> = system.into();
            systems.insert(system.clone());
            system
        });
        row.set_code(Code {
            system,
            value: value.into(),
        });
    }

    pub fn set_reading(&self, row: &mut Row, reading: &str) {
        row.reading = Some(fold(reading))
            .filter(|reading| !is_placeholder(reading))
            .map(Into::into);
    }

    pub fn take(&mut self, row: Row, frequency: Option<f64>) -> Parsed<()> {
        let is_taken = self.take_synonym(row, frequency)?;
        self.count(is_taken);
        Ok(())
    }

    /// Takes an entry that is not a row of its own, and tells whether it was fit to take.
    pub fn take_synonym(&mut self, row: Row, frequency: Option<f64>) -> Parsed<bool> {
        let may_skip = row.mined;
        let Some(row) = self.admit(row, may_skip)? else {
            return Ok(false);
        };
        self.importer.rows.push(row);
        self.frequencies.push(frequency);
        Ok(true)
    }

    pub fn take_index_term(&mut self, term: Row) -> Parsed<()> {
        let term = self.admit(term, true)?;
        self.count(term.is_some());
        self.importer.index_terms.extend(term);
        Ok(())
    }

    pub fn retire(&mut self) {
        self.report().retired += 1;
    }

    pub fn skip(&mut self) {
        self.report().skipped += 1;
    }

    pub fn warn(&mut self, kind: &'static str, cause: &str) {
        let origin = self.origin;
        self.importer
            .log
            .warn(kind, |log| format!("{}: {cause}", log.place(origin)));
    }

    /// Ranks the rows by frequency, or in a list without any by their order.
    pub fn rank(self) {
        let first = self.importer.rows.len() - self.frequencies.len();
        let rows = &mut self.importer.rows[first..];
        let mut descending: Vec<f64> = self.frequencies.iter().map(|f| f.unwrap_or(0.0)).collect();
        descending.sort_unstable_by(|a, b| b.total_cmp(a));
        let mean = descending.iter().sum::<f64>() / descending.len() as f64;
        for (place, (row, frequency)) in rows.iter_mut().zip(self.frequencies).enumerate() {
            if mean > 0.0 {
                let frequency = frequency.unwrap_or(0.0);
                row.prior = Some(Prior::from_ratio(frequency / mean));
                row.order = order_of(descending.partition_point(|&other| other > frequency));
            } else {
                row.order = order_of(place);
            }
        }
    }

    /// A published list's few overlong wordings are skipped, since its users cannot mend them.
    fn admit(&mut self, mut row: Row, may_skip: bool) -> Parsed<Option<Row>> {
        let length = row.key.chars().count();
        let unfit = if length == 0 {
            Some("it has no name".to_owned())
        } else if row.key.contains('\u{FFFD}') {
            Some(format!(
                "{} was garbled before it was saved",
                quote(&row.text)
            ))
        } else if length > MAX_ENTRY_CHARS {
            let cause = format!(
                "{} has {length} characters; the limit is {MAX_ENTRY_CHARS}",
                quote(&row.text)
            );
            if !may_skip {
                return Err(Fault::new(ErrorKind::EntryTooLong, cause));
            }
            Some(cause)
        } else if row.text.contains(['\n', '\r']) {
            let cause = format!(
                "the name {} runs over several lines; give each name one row and one line",
                quote(&row.text)
            );
            if !may_skip {
                return Err(Fault::ambiguous(cause));
            }
            Some(cause)
        } else {
            None
        };
        if let Some(cause) = unfit {
            self.warn("skipped-row", &format!("left out, as {cause}"));
            return Ok(None);
        }
        let importer = &mut *self.importer;
        if importer.rows.len() + importer.index_terms.len() == MAX_ENTRIES {
            let cause = format!("more than the limit of {MAX_ENTRIES} entries");
            return Err(Fault::new(ErrorKind::TooManyEntries, cause));
        }
        let texts = [Some(&row.text), row.standard.as_ref(), row.reading.as_ref()];
        let values = texts
            .into_iter()
            .flatten()
            .chain(row.codes.iter().map(|code| &code.value));
        importer.row_bytes += values
            .map(|text| text.len() + size_of::<Code>())
            .sum::<usize>();
        if importer.row_bytes > MAX_ROW_BYTES {
            let cause = format!(
                "the entries and their codes pass the limit of {} MiB",
                MAX_ROW_BYTES >> 20
            );
            return Err(Fault::too_large(cause));
        }
        row.origin = self.origin;
        Ok(Some(row))
    }

    fn count(&mut self, is_taken: bool) {
        match is_taken {
            true => self.report().rows += 1,
            false => self.skip(),
        }
    }

    fn report(&mut self) -> &mut SourceReport {
        &mut self.importer.log.report.sources[self.origin.source as usize]
    }
}
