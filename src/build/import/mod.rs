//! Reads source files into rows: container, then encoding, then layout, then row by row.

mod archive;
mod codes;
mod compiled;
mod container;
mod delimited;
mod encoding;
mod fault;
#[cfg(not(target_arch = "wasm32"))]
mod frequencies;
mod header;
mod layout;
mod masters;
mod own;
mod preview;
mod reading;
mod record;
mod remarks;
mod roles;
mod sheet;
mod sink;
mod wordings;
#[cfg(any(feature = "import", not(target_arch = "wasm32")))]
mod workbook;
mod worksheet;

use super::edition::Edition;
use super::report::Log;
use crate::date::Date;
use crate::lexicon::format;
use crate::lexicon::row::Row;
use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};
use encoding_rs::Encoding;
use fault::{Fault, Parsed};
use layout::{Kind, Layout};
use masters::Master;
use own::TableReader;
use roles::{Named, Role};
use sheet::{Content, Sheet};
use sink::Sink;
use std::collections::BTreeSet;
use std::rc::Rc;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use frequencies::read_frequencies;
pub use preview::ListPreview;
pub(crate) use reading::Reading;
pub use wordings::{WordingRow, WordingTable, Wordings};

/// Rows between two reports of progress.
const PROGRESS_ROWS: usize = 4096;

/// A text file that is no list, in an encoding that is named or detected as a list's is.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn decode_text(file: &str, bytes: &[u8], label: Option<&str>) -> Result<String> {
    check_size(file, bytes)?;
    let decoded = encoding::decode(bytes, encoding::from_label(label)?);
    Ok(decoded.map_err(|fault| fault.in_file(file))?.0.into_owned())
}

pub(super) fn check_size(file: &str, bytes: &[u8]) -> Result<()> {
    use crate::lexicon::MAX_SOURCE_BYTES;
    let limit = MAX_SOURCE_BYTES >> 20;
    match bytes.len() > MAX_SOURCE_BYTES {
        true => Err(Fault::too_large(message!("list.too-large", limit)).in_file(file)),
        false => Ok(()),
    }
}

#[derive(Default)]
pub(super) struct Importer {
    /// The rows in use, except those of the official masters.
    pub rows: Vec<Row>,
    /// The rest of the rows of the same lists.
    pub withdrawn: Vec<Row>,
    /// The files of the official masters.
    pub editions: Vec<Edition>,
    /// Synonyms that name their entry only by its exchange code.
    pub index_terms: Vec<Row>,
    pub log: Log,
    /// How many lists the report had after each file.
    pub lists_read: Vec<usize>,
    pub today: Date,
    encoding: Option<&'static Encoding>,
    named: Vec<Named>,
    is_forced: bool,
    /// The header of every table that was read.
    titles_seen: Vec<String>,
    /// The names of the code systems, which all rows share.
    systems: BTreeSet<Rc<str>>,
    row_count: usize,
    row_bytes: usize,
}

type List<'s, 'a> = (&'s Sheet<'a>, Layout);

/// A sheet that could not be read as a list.
struct Unread<'s> {
    name: &'s str,
    fault: Fault,
    rows: usize,
}

impl Importer {
    pub fn new(today: Date) -> Self {
        Self {
            today,
            ..Self::default()
        }
    }

    /// Holds for the files that follow.
    pub fn set_reading(&mut self, reading: &Reading) -> Result<()> {
        let named = (reading.columns.iter()).map(|(role, column)| Named::new(role, column));
        self.named = named.collect::<Result<_>>()?;
        self.encoding = encoding::from_label(reading.encoding)?;
        self.is_forced = reading.is_forced;
        Ok(())
    }

    /// `tell` hears how much of the file has been read, from 0 to 1.
    pub fn read(
        &mut self,
        file: &str,
        bytes: &[u8],
        reading: &Reading,
        tell: &mut dyn FnMut(f64),
    ) -> Result<()> {
        self.set_reading(reading)?;
        if format::has_signature(bytes) {
            let lexicon = format::read(bytes, self.today).map_err(|error| error.at(&file))?;
            let mut sink = Sink::new(self, file, "compiled", None);
            return compiled::read(&lexicon, reading, &mut sink)
                .map_err(|fault| fault.in_file(file));
        }
        let sheets = container::open(file, bytes, self.encoding)?;
        let (mut lists, mut unread) = self.choose(file, &sheets)?;
        self.check_is_as_named(file, &lists)?;
        lists.retain(|(_, layout)| reading.takes(layout.format()));
        let reported = self.log.report.sources.len();
        for (index, (sheet, layout)) in lists.iter().enumerate() {
            let mut tell = |share: f64| tell((index as f64 + share) / lists.len() as f64);
            let misread = self.read_or_leave(sheet, layout, &mut tell);
            unread.extend(misread.map_err(|fault| fault.in_file(&sheet.name))?);
        }
        let read = self.log.report.sources[reported..].iter();
        let taken: usize = read.map(|list| list.rows + list.retired).sum();
        // A master stands by itself, and whoever names the columns has chosen the list.
        let is_chosen = |(_, layout): &(_, Layout)| match &layout.kind {
            Kind::Master(_) => true,
            Kind::Table(header) => self.named.iter().any(|it| it.is_among(&header.titles)),
            Kind::List(_) => false,
        };
        let left_out: usize = unread.iter().map(|sheet| sheet.rows).sum();
        let is_chosen = reading.formats.is_some() || lists.iter().any(is_chosen);
        if taken == 0 || (left_out > taken && !is_chosen) {
            return Err(match unread.iter().max_by_key(|sheet| sheet.rows) {
                Some(sheet) => sheet.fault.in_file(sheet.name),
                None => Fault::invalid(message!("list.no-entries")).in_file(file),
            });
        }
        for sheet in unread {
            let cause = sheet.fault.message(sheet.name);
            self.log
                .warn("ignored-list", message!("list.left-out", cause));
        }
        Ok(())
    }

    /// A server's "Access denied", saved under a master's name, would pass as a plain list.
    fn check_is_as_named(&mut self, file: &str, lists: &[List]) -> Result<()> {
        for (sheet, _) in lists.iter().filter(|list| list.1.is_bare()) {
            let Some(master) = Master::by_name(&sheet.name).or(Master::by_name(file)) else {
                continue;
            };
            let format = master.title();
            let first = sheet
                .records('\t')
                .next()
                .and_then(Parsed::ok)
                .unwrap_or_default();
            let text = fault::quote(first.filled().next().unwrap_or(""));
            let cause = message!("master.not-a-master", format, text);
            let cause = cause.at(&Message::place(&sheet.name, 0));
            self.log
                .object(ErrorKind::NotAMaster, cause, self.is_forced)?;
        }
        Ok(())
    }

    /// A column that was named and is in no list is most likely misspelled.
    pub fn check_named_columns(&self) -> Result<()> {
        let is_missing =
            |named: &&Named| named.number().is_none() && !named.is_among(&self.titles_seen);
        let Some(missing) = self.named.iter().find(is_missing) else {
            return Ok(());
        };
        let column = fault::quote(&missing.column);
        let seen = header::listed(self.titles_seen.iter().map(String::as_str));
        Err(Error::new(
            ErrorKind::InvalidOptions,
            message!("list.no-such-column", column, seen),
        ))
    }

    /// Picks the lists out of the notes and covers that may come with them.
    fn choose<'s, 'a>(
        &mut self,
        file: &str,
        sheets: &'s [Sheet<'a>],
    ) -> Result<(Vec<List<'s, 'a>>, Vec<Unread<'s>>)> {
        let (mut lists, mut unread) = (Vec::new(), Vec::new());
        for sheet in sheets {
            match layout::detect(sheet, &self.named) {
                Ok(layout) => lists.extend(layout.map(|layout| (sheet, layout))),
                Err(fault) if fault.kind == ErrorKind::AmbiguousSource => {
                    let records = sheet.records(layout::likely_delimiter(sheet));
                    let rows = records.map_while(Parsed::ok).count();
                    unread.push(Unread {
                        name: &sheet.name,
                        fault,
                        rows,
                    });
                }
                Err(fault) => return Err(fault.in_file(&sheet.name)),
            }
        }
        let has_medis = (lists.iter())
            .any(|(_, layout)| matches!(layout.kind, Kind::Master(master) if master.is_medis()));
        let has_layouts = lists.iter().any(|(_, layout)| !layout.is_bare());
        if !has_layouts {
            if let Some(sheet) = unread.first() {
                return Err(sheet.fault.in_file(sheet.name));
            }
            let is_of_cells = |list: &&(&Sheet, _)| matches!(list.0.content, Content::Cells(_));
            if lists.iter().filter(is_of_cells).count() > 1 {
                return Err(Fault::ambiguous(message!("workbook.unknown-sheets")).in_file(file));
            }
        }
        lists.retain(|(sheet, layout)| {
            let name = &sheet.name;
            let cause = match layout.kind {
                Kind::Master(_) => return true,
                // A MEDIS release comes with tables of column titles and of changes.
                _ if has_medis => message!("list.not-medis", name),
                _ if has_layouts && layout.is_bare() => message!("list.no-header", name),
                _ => return true,
            };
            self.log.warn("ignored-list", cause);
            false
        });
        Ok((lists, unread))
    }

    /// When most rows of a table have no name, its columns were misjudged and the few names are
    /// not to be trusted either, so none of it is kept.
    fn read_or_leave<'s>(
        &mut self,
        sheet: &'s Sheet,
        layout: &Layout,
        tell: &mut dyn FnMut(f64),
    ) -> Parsed<Option<Unread<'s>>> {
        let before = (self.rows.len(), self.withdrawn.len(), self.log.clone());
        let unfit = self.read_sheet(sheet, layout, tell)?;
        let report = self.log.report.sources.last();
        let rows = unfit + report.map_or(0, |list| list.rows + list.retired);
        let Kind::Table(header) = &layout.kind else {
            return Ok(None);
        };
        let name = header.column(Role::Name).unwrap_or(0);
        let was_named = |it: &Named| it.role == Role::Name && it.is_among(&header.titles);
        if 2 * unfit <= rows || (unfit < rows && self.named.iter().any(was_named)) {
            return Ok(None);
        }
        self.rows.truncate(before.0);
        self.withdrawn.truncate(before.1);
        self.log = before.2;
        let (column, seen) = (
            name + 1,
            header::listed(header.titles.iter().map(String::as_str)),
        );
        let fault = Fault::ambiguous(message!("list.mostly-unnamed", unfit, rows, column, seen));
        Ok(Some(Unread {
            name: &sheet.name,
            fault,
            rows,
        }))
    }

    /// Gives the number of rows that had no usable name.
    fn read_sheet(
        &mut self,
        sheet: &Sheet,
        layout: &Layout,
        tell: &mut dyn FnMut(f64),
    ) -> Parsed<usize> {
        let mut records = sheet.records(layout.delimiter);
        let mut sink = Sink::new(self, &sheet.name, layout.format(), sheet.encoding());
        let mut titles = Vec::new();
        for (index, record) in records
            .by_ref()
            .take(layout.titles + layout.header_rows)
            .enumerate()
        {
            let record = record?;
            if index >= layout.titles {
                titles.extend(record.filled().map(str::to_owned));
                continue;
            }
            sink.begin_row(record.line);
            sink.skip();
            // Without a header under it, a title might be an entry after all.
            if layout.header_rows == 0 {
                let title = fault::quote(record.filled().next().unwrap_or(""));
                sink.warn("skipped-row", message!("row.title", title));
            }
        }
        let mut reader = match &layout.kind {
            Kind::Master(master) => RowReader::Master(*master, master.edition(&sheet.name, &sink)),
            Kind::Table(header) => RowReader::Table(TableReader::new(header, layout.delimiter)),
            Kind::List(kind) => RowReader::List(*kind),
        };
        for (index, record) in records.enumerate() {
            let record = record?;
            let (line, progress) = (record.line, record.progress);
            sink.begin_row(line);
            let read = match &mut reader {
                RowReader::Master(master, edition) => {
                    master.read(&record, edition.as_mut(), &mut sink)
                }
                RowReader::Table(table) => table.read(record, &mut sink),
                RowReader::List(kind) => own::read_list_row(*kind, &record, &mut sink),
            };
            read.map_err(|fault| fault.at(line))?;
            if index % PROGRESS_ROWS == 0 {
                tell(progress);
            }
        }
        let unfit = sink.unfit;
        match reader {
            // A master is sorted by code, which says nothing of how common its entries are.
            RowReader::Master(_, edition) => {
                edition.into_iter().for_each(|it| sink.take_edition(it))
            }
            RowReader::Table(table) => {
                table.finish(&mut sink);
                sink.rank();
            }
            RowReader::List(_) => sink.rank(),
        }
        if let Kind::Table(header) = &layout.kind {
            titles.clone_from(&header.titles);
        }
        self.titles_seen.extend(titles);
        Ok(unfit)
    }
}

/// What reads the rows of each kind of list.
enum RowReader<'a> {
    Master(Master, Option<Edition>),
    Table(TableReader<'a>),
    List(crate::EntryKind),
}
