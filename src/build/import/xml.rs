//! The little of XML that a workbook needs.

use super::fault::{Fault, Parsed};
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};
use quick_xml::Reader;

pub(super) fn damaged() -> Fault {
    Fault::invalid("the workbook is damaged")
}

pub(super) struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    /// Namespace prefixes differ between writers, so all names are matched without them.
    pub fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
        Some(unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.attribute(name)?.parse().ok()
    }
}

pub(super) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    length: usize,
    depth: usize,
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self {
            reader,
            length: text.len(),
            depth: 0,
        }
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// How much has been read, from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.reader.buffer_position() as f64 / self.length as f64).min(1.0)
    }

    /// The next element to open, at any level inside the one that is open at `depth`.
    pub fn next_inside(&mut self, depth: usize) -> Parsed<Option<Element<'a>>> {
        while self.depth >= depth {
            match self.event()? {
                Event::Start(start) => return Ok(Some(Element(start))),
                Event::Eof => break,
                _ => {}
            }
        }
        Ok(None)
    }

    /// Reads to the end of the element that has just opened, and gives its text.
    pub fn text(&mut self) -> Parsed<String> {
        let (depth, mut text) = (self.depth, String::new());
        while self.depth >= depth {
            match self.event()? {
                Event::Text(piece) => text.push_str(&piece),
                Event::CData(piece) => text.push_str(&piece),
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(|_| damaged())? {
                    Some(character) => text.push(character),
                    None => text.push_str(resolve_xml_entity(&name).ok_or_else(damaged)?),
                },
                Event::Eof => break,
                _ => {}
            }
        }
        Ok(text)
    }

    fn event(&mut self) -> Parsed<Event<'a>> {
        let event = self.reader.read_event().map_err(|_| damaged())?;
        match event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.checked_sub(1).ok_or_else(damaged)?,
            Event::Eof if self.depth > 0 => return Err(damaged()),
            _ => {}
        }
        Ok(event)
    }
}
