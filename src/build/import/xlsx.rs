//! Reads the cells of an Excel workbook.

use super::archive::{Archive, Budget};
use super::fault::{Fault, Parsed};
use super::record::Record;
use super::xml::{damaged, Element, Xml};
use crate::lexicon::limits::MAX_LISTS;
use std::borrow::Cow;
use std::rc::Rc;

const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONSHIPS: &str = "xl/_rels/workbook.xml.rels";
/// No code is longer.
const MAX_PADDING: usize = 20;

pub(super) fn is_workbook(archive: &Archive) -> bool {
    archive.member(WORKBOOK).is_some()
}

/// What the sheets of a workbook have in common.
#[derive(Default)]
struct Shared {
    /// The shared strings end to end, and where each ends.
    strings: String,
    ends: Vec<u32>,
    /// For each cell style, the digits that it pads a number to with zeros.
    paddings: Vec<u8>,
}

pub(super) struct Worksheet {
    xml: String,
    shared: Rc<Shared>,
}

/// The visible sheets, with their names.
pub(super) fn worksheets(
    archive: &Archive,
    budget: &mut Budget,
) -> Parsed<Vec<(String, Worksheet)>> {
    let mut part = |path: &str| {
        let bytes = archive.unpack(archive.member(path).ok_or_else(damaged)?, budget)?;
        String::from_utf8(bytes).map_err(|_| damaged())
    };
    let mut shared = Shared::default();
    let mut sheet_paths = Vec::new();
    let relationships = part(RELATIONSHIPS)?;
    let mut xml = Xml::new(&relationships);
    while let Some(element) = xml.next_inside(0)? {
        let [Some(id), Some(kind), Some(target)] =
            ["Id", "Type", "Target"].map(|name| element.attribute(name))
        else {
            continue;
        };
        let path = target
            .strip_prefix('/')
            .map_or_else(|| format!("xl/{target}"), str::to_owned);
        match kind.rsplit('/').next() {
            Some("sharedStrings") if archive.member(&path).is_some() => {
                shared.read_strings(&part(&path)?)?
            }
            Some("styles") if archive.member(&path).is_some() => {
                shared.read_styles(&part(&path)?)?
            }
            Some("worksheet") => sheet_paths.push((id, path)),
            _ => {}
        }
        if sheet_paths.len() > MAX_LISTS {
            return Err(Fault::too_large(format!(
                "more than the limit of {MAX_LISTS} sheets"
            )));
        }
    }
    let shared = Rc::new(shared);
    let mut sheets = Vec::new();
    let workbook = part(WORKBOOK)?;
    let mut xml = Xml::new(&workbook);
    while let Some(element) = xml.next_inside(0)? {
        let is_visible = element
            .attribute("state")
            .is_none_or(|state| state == "visible");
        let id = element
            .attribute("id")
            .filter(|_| element.is("sheet") && is_visible);
        if let Some(at) = sheet_paths
            .iter()
            .position(|sheet| Some(&sheet.0) == id.as_ref())
        {
            let (xml, shared) = (part(&sheet_paths.remove(at).1)?, shared.clone());
            sheets.push((
                element.attribute("name").unwrap_or_default(),
                Worksheet { xml, shared },
            ));
        }
    }
    Ok(sheets)
}

impl Shared {
    fn read_strings(&mut self, text: &str) -> Parsed<()> {
        let mut xml = Xml::new(text);
        while let Some(element) = xml.next_inside(0)? {
            if element.is("si") {
                self.strings.push_str(&content(&mut xml)?);
                self.ends.push(self.strings.len() as u32);
            }
        }
        Ok(())
    }

    /// A code such as 0010001 is often the number 10001 under the format `0000000`.
    fn read_styles(&mut self, text: &str) -> Parsed<()> {
        let mut formats = std::collections::BTreeMap::new();
        let mut xml = Xml::new(text);
        while let Some(element) = xml.next_inside(0)? {
            if element.is("numFmt") {
                let format = element.attribute("formatCode").unwrap_or_default();
                if format.len() <= MAX_PADDING && format.bytes().all(|byte| byte == b'0') {
                    formats.insert(element.number("numFmtId"), format.len() as u8);
                }
            } else if element.is("cellXfs") {
                let depth = xml.depth();
                while let Some(style) = xml.next_inside(depth)? {
                    if style.is("xf") {
                        let padding = formats.get(&style.number("numFmtId"));
                        self.paddings.push(padding.copied().unwrap_or(0));
                    }
                }
            }
        }
        Ok(())
    }

    fn string(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)? as usize;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize);
        Some(&self.strings[start..end])
    }
}

impl Worksheet {
    pub fn records(&self) -> impl Iterator<Item = Parsed<Record<'_>>> {
        let (mut xml, mut line) = (Xml::new(&self.xml), 0);
        std::iter::from_fn(move || self.next_record(&mut xml, &mut line).transpose())
    }

    fn next_record(&self, xml: &mut Xml, line: &mut u32) -> Parsed<Option<Record<'_>>> {
        while let Some(element) = xml.next_inside(0)? {
            if element.is("row") {
                *line = element.number("r").unwrap_or(line.saturating_add(1));
                let record = self.record(xml, *line).map_err(|fault| fault.at(*line))?;
                if !record.cells.is_empty() {
                    return Ok(Some(record));
                }
            }
        }
        Ok(None)
    }

    fn record(&self, xml: &mut Xml, line: u32) -> Parsed<Record<'_>> {
        let mut record = Record {
            line,
            ..Record::default()
        };
        let (depth, mut next_column) = (xml.depth(), 0);
        while let Some(cell) = xml.next_inside(depth)? {
            if cell.is("c") {
                let column = cell
                    .attribute("r")
                    .and_then(|r| column_of(&r))
                    .unwrap_or(next_column);
                record.set(column, self.value(&cell, content(xml)?)?)?;
                next_column = column + 1;
            }
        }
        record.progress = xml.progress();
        Ok(record)
    }

    fn value(&self, cell: &Element, stored: String) -> Parsed<Cow<'_, str>> {
        Ok(match cell.attribute("t").as_deref() {
            _ if stored.is_empty() => "".into(),
            Some("s") => {
                let index = stored.trim().parse().ok();
                index
                    .and_then(|index| self.shared.string(index))
                    .ok_or_else(damaged)?
                    .into()
            }
            // A formula's error, such as #N/A.
            Some("e") => "".into(),
            None | Some("n") => {
                let style = cell.number("s").unwrap_or(0) as usize;
                let padding = self.shared.paddings.get(style).copied().unwrap_or(0);
                shown_number(stored, padding.into()).into()
            }
            Some(_) => stored.into(),
        })
    }
}

/// The text of a string or a cell, without its formula and without the furigana that Japanese
/// Excel stores with whatever was typed through an IME.
fn content(xml: &mut Xml) -> Parsed<String> {
    let (depth, mut text) = (xml.depth(), String::new());
    while let Some(element) = xml.next_inside(depth)? {
        if element.is("t") || element.is("v") {
            text.push_str(&xml.text()?);
        } else if element.is("rPh") {
            xml.text()?;
        }
    }
    // Excel's escape for a carriage return.
    Ok(if text.contains("_x000D_") {
        text.replace("_x000D_", "\r")
    } else {
        text
    })
}

/// Excel stores 250.1 as 250.09999999999999, and a long code with an exponent.
fn shown_number(stored: String, padding: usize) -> String {
    let is_whole = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let number = match is_whole(&stored) {
        true => stored,
        false => stored
            .parse::<f64>()
            .map_or(stored, |number| number.to_string()),
    };
    match is_whole(&number) {
        true => format!("{number:0>padding$}"),
        false => number,
    }
}

/// 0 for A7, 26 for AA7.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters
        .fold(0, |column, letter| {
            column * 26 + usize::from(letter - b'A') + 1
        })
        .checked_sub(1)
}
