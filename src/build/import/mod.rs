//! Reads source files into rows: container, then encoding, then layout, then row by row.

mod archive;
mod charset;
mod codes;
mod compiled;
mod container;
mod delimited;
mod encoding;
mod fault;
mod header;
mod layout;
mod masters;
mod own;
mod record;
mod sheet;
mod sink;
mod xlsx;
mod xml;

use super::report::Log;
use crate::lexicon::format;
use crate::lexicon::row::Row;
use crate::{Error, ErrorKind, Result};
use charset::Charset;
use fault::{Fault, Parsed};
use layout::{Kind, Layout, ADD_A_HEADER};
use sheet::{Content, Sheet};
use sink::Sink;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Rows between two reports of progress.
const PROGRESS_ROWS: usize = 4096;

/// A text file that is no list, in an encoding that is named or detected as a list's is.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn decode_text(file: &str, bytes: &[u8], label: Option<&str>) -> Result<String> {
    use crate::lexicon::MAX_SOURCE_BYTES;
    if bytes.len() > MAX_SOURCE_BYTES {
        let cause = format!("it is larger than {} MB", MAX_SOURCE_BYTES >> 20);
        return Err(Fault::too_large(cause).in_file(file));
    }
    let decoded = encoding::decode(bytes, label.map(encoding::from_label).transpose()?);
    Ok(decoded.map_err(|fault| fault.in_file(file))?.0.into_owned())
}

#[derive(Default)]
pub(super) struct Importer {
    pub rows: Vec<Row>,
    /// Synonyms that name their entry only by its exchange code.
    pub index_terms: Vec<Row>,
    pub log: Log,
    encoding: Option<Charset>,
    /// The names of the code systems, which all rows share.
    systems: BTreeSet<Rc<str>>,
    row_bytes: usize,
}

impl Importer {
    pub fn new(encoding: Option<&str>) -> Result<Self> {
        let encoding = encoding.map(encoding::from_label).transpose()?;
        Ok(Self {
            encoding,
            ..Self::default()
        })
    }

    /// `tell` hears how much of the file has been read, from 0 to 1.
    pub fn read(&mut self, file: &str, bytes: &[u8], tell: &mut dyn FnMut(f64)) -> Result<()> {
        if format::has_signature(bytes) {
            let lexicon = format::read(bytes)
                .map_err(|error| Error::new(error.kind(), format!("{file}: {error}")))?;
            let mut sink = Sink::new(self, file, "compiled", None);
            return compiled::read(&lexicon, &mut sink).map_err(|fault| fault.in_file(file));
        }
        let sheets = container::open(file, bytes, self.encoding)?;
        let lists = self.choose(file, &sheets)?;
        let reported = self.log.report.sources.len();
        for (index, (sheet, layout)) in lists.iter().enumerate() {
            let mut tell = |share: f64| tell((index as f64 + share) / lists.len() as f64);
            self.read_sheet(sheet, layout, &mut tell)
                .map_err(|fault| fault.in_file(&sheet.name))?;
        }
        if self.log.report.sources[reported..]
            .iter()
            .all(|list| list.rows + list.retired == 0)
        {
            return Err(Fault::invalid("it has no entries").in_file(file));
        }
        Ok(())
    }

    /// Picks the lists out of the notes and covers that may come with them.
    fn choose<'s, 'a>(
        &mut self,
        file: &str,
        sheets: &'s [Sheet<'a>],
    ) -> Result<Vec<(&'s Sheet<'a>, Layout)>> {
        let (mut lists, mut unreadable) = (Vec::new(), Vec::new());
        for sheet in sheets {
            match layout::detect(sheet) {
                Ok(layout) => lists.extend(layout.map(|layout| (sheet, layout))),
                Err(fault) if fault.kind == ErrorKind::AmbiguousSource => {
                    unreadable.push(fault.in_file(&sheet.name))
                }
                Err(fault) => return Err(fault.in_file(&sheet.name)),
            }
        }
        let is_bare = |layout: &Layout| matches!(layout.kind, Kind::List) && !layout.has_header;
        let has_medis = (lists.iter())
            .any(|(_, layout)| matches!(layout.kind, Kind::Master(master) if master.is_medis()));
        let has_layouts = lists.iter().any(|(_, layout)| !is_bare(layout));
        if !has_layouts {
            if !unreadable.is_empty() {
                return Err(unreadable.remove(0));
            }
            if lists
                .iter()
                .filter(|(sheet, _)| matches!(sheet.content, Content::Cells(_)))
                .count()
                > 1
            {
                let cause =
                    format!("cannot tell which sheets are lists; on each that is, {ADD_A_HEADER}");
                return Err(Fault::ambiguous(cause).in_file(file));
            }
        }
        for error in unreadable {
            self.log
                .warn("ignored-list", |_| format!("{error}; it is left out"));
        }
        lists.retain(|(sheet, layout)| {
            let cause = match layout.kind {
                Kind::Master(_) => return true,
                // A MEDIS release comes with tables of column titles and of changes.
                _ if has_medis => "it is not one of the MEDIS tables that it comes with",
                _ if has_layouts && is_bare(layout) => {
                    "it has no header, unlike the lists that it comes with"
                }
                _ => return true,
            };
            self.log.warn("ignored-list", |_| {
                format!("{}: left out, as {cause}", sheet.name)
            });
            false
        });
        Ok(lists)
    }

    fn read_sheet(
        &mut self,
        sheet: &Sheet,
        layout: &Layout,
        tell: &mut dyn FnMut(f64),
    ) -> Parsed<()> {
        let mut sink = Sink::new(self, &sheet.name, layout.format(), sheet.encoding());
        for (index, record) in sheet.records(layout.delimiter).enumerate() {
            let record = record?;
            sink.begin_row(record.line);
            if index < layout.titles {
                sink.skip();
                // Without a header under it, a title might be an entry after all.
                if !layout.has_header {
                    let title = fault::quote(record.filled().next().unwrap_or(""));
                    sink.warn(
                        "skipped-row",
                        &format!("left out, as {title} seems to be a title"),
                    );
                }
            } else if index > layout.titles || !layout.has_header {
                let read = match &layout.kind {
                    Kind::Master(master) => master.read(&record, &mut sink),
                    Kind::Table(header) => own::read_table_row(header, &record, &mut sink),
                    Kind::List => own::read_list_row(&record, &mut sink),
                };
                read.map_err(|fault| fault.at(record.line))?;
            }
            if index % PROGRESS_ROWS == 0 {
                tell(record.progress);
            }
        }
        // A master is sorted by code, which says nothing of how common its entries are.
        if !matches!(layout.kind, Kind::Master(_)) {
            sink.rank();
        }
        Ok(())
    }
}
