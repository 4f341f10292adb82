//! Takes the rows of one list: holds them to the limits, counts them and ranks them.

use super::codes::is_placeholder;
use super::fault::{quote, Fault, Parsed};
use super::Importer;
use crate::build::edition::Edition;
use crate::build::report::{too_many_entries, SourceReport};
use crate::lexicon::limits::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_ROW_BYTES};
use crate::lexicon::row::{order_of, Code, Origin, Prior, Row};
use crate::message::{message, Message};
use crate::{fold, ErrorKind};

pub(super) struct Sink<'a> {
    importer: &'a mut Importer,
    origin: Origin,
    /// One for each row taken.
    frequencies: Vec<Option<f64>>,
    /// Rows that held something, but no name that could be used.
    pub unfit: usize,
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
            unfit: 0,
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
        if row.has_ended(self.importer.today) {
            self.report().retired += 1;
            return self.keep_withdrawn(row);
        }
        let is_taken = self.take_synonym(row, frequency)?;
        self.count(is_taken);
        Ok(())
    }

    /// Takes an entry that is not a row of its own, and tells whether it was fit to take.
    pub fn take_synonym(&mut self, row: Row, frequency: Option<f64>) -> Parsed<bool> {
        if row.has_ended(self.importer.today) {
            return self.keep_withdrawn(row).map(|()| false);
        }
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

    /// Keeps a row that is no longer in use, only to be able to say so. Its list cannot be blamed
    /// for a name that is unfit.
    pub fn keep_withdrawn(&mut self, mut row: Row) -> Parsed<()> {
        if (1..=MAX_ENTRY_CHARS).contains(&row.key.chars().count()) {
            self.charge(&mut row)?;
            self.importer.withdrawn.push(row);
        }
        Ok(())
    }

    /// Holds a row of an official master to the limits. One that only changes or withdraws a code
    /// needs no name.
    pub fn admit_official(&mut self, mut row: Row, needs_name: bool) -> Parsed<Option<Row>> {
        let has_ended = row.has_ended(self.importer.today);
        let row = if row.key.is_empty() && (has_ended || !needs_name) {
            self.charge(&mut row)?;
            Some(row)
        } else {
            self.admit(row, has_ended)?
        };
        match has_ended {
            true => self.report().retired += 1,
            false => self.count(row.is_some()),
        }
        Ok(row)
    }

    pub fn take_edition(&mut self, mut edition: Edition) {
        edition.is_forced = self.importer.is_forced;
        self.importer.editions.push(edition);
    }

    /// The list as a whole.
    pub fn origin(&self) -> Origin {
        Origin {
            line: 0,
            ..self.origin
        }
    }

    pub fn skip(&mut self) {
        self.report().skipped += 1;
    }

    pub fn warn(&mut self, kind: &'static str, cause: Message) {
        self.importer.log.warn_at(self.origin, kind, cause);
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
        let name = || quote(&row.text);
        // Each cause, with the kind of error that it is in a clinic's own list.
        let (cause, refusal) = if length == 0 {
            (message!("row.no-name"), None)
        } else if row.key.contains('\u{FFFD}') {
            (message!("row.garbled", name = name()), None)
        } else if length > MAX_ENTRY_CHARS {
            let max_entry_chars = MAX_ENTRY_CHARS;
            let cause = message!("row.long-name", name = name(), length, max_entry_chars);
            (cause, Some(ErrorKind::EntryTooLong))
        } else if row.text.contains(['\n', '\r']) {
            let cause = message!("row.several-lines", name = name());
            (cause, Some(ErrorKind::AmbiguousSource))
        } else {
            self.charge(&mut row)?;
            return Ok(Some(row));
        };
        if let Some(kind) = refusal.filter(|_| !may_skip) {
            return Err(Fault::new(kind, cause));
        }
        self.unfit += 1;
        self.warn("skipped-row", cause);
        Ok(None)
    }

    /// Counts a row against the limits of the whole build, and notes where it was read.
    fn charge(&mut self, row: &mut Row) -> Parsed<()> {
        let importer = &mut *self.importer;
        if importer.row_count == MAX_ENTRIES {
            return Err(Fault::new(ErrorKind::TooManyEntries, too_many_entries()));
        }
        importer.row_count += 1;
        let texts = [
            Some(&row.text),
            row.standard.as_ref(),
            row.reading.as_ref(),
            row.successor.as_ref(),
        ];
        let values = texts
            .into_iter()
            .flatten()
            .chain(row.codes.iter().map(|code| &code.value));
        importer.row_bytes += values
            .map(|text| text.len() + size_of::<Code>())
            .sum::<usize>();
        if importer.row_bytes > MAX_ROW_BYTES {
            let limit = MAX_ROW_BYTES >> 20;
            return Err(Fault::too_large(message!("list.too-many-bytes", limit)));
        }
        row.origin = self.origin;
        Ok(())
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
