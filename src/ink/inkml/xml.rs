//! As much of an XML tree as InkML needs. Names lose their namespace prefix.

use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// How deep elements, and references among them, may nest.
pub(super) const MAX_DEPTH: usize = 64;
pub(super) const MAX_ELEMENTS: usize = 100_000;

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub line: usize,
    /// Its number in document order, which identifies it.
    pub number: usize,
    pub text: String,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.trim())
    }

    pub fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn invalid(&self, message: Message) -> Error {
        invalid(self.line, message)
    }
}

fn malformed(line: usize, cause: impl std::fmt::Display) -> Error {
    invalid(line, message!("inkml.malformed", cause))
}

fn invalid(line: usize, message: Message) -> Error {
    Error::new(ErrorKind::InvalidInk, message).on_line(line)
}

/// The root element. A document type's entities are never expanded.
pub(super) fn parse(text: &str) -> Result<Element> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Element::default();
    let mut open: Vec<Element> = Vec::new();
    let (mut line, mut counted, mut elements) = (1, 0, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        let passed = &text.as_bytes()[counted..position];
        line += passed.iter().filter(|&&byte| byte == b'\n').count();
        counted = position;

        let event = reader.read_event();
        let current = open.last_mut().unwrap_or(&mut document);
        match event.map_err(|error| malformed(line, error))? {
            Event::Start(tag) => {
                elements += 1;
                check_shape(open.len() + 1, elements).map_err(|error| error.on_line(line))?;
                open.push(element_of(&tag, line, elements)?);
            }
            Event::End(_) => {
                let closed = open.pop();
                let parent = open.last_mut().unwrap_or(&mut document);
                parent.children.extend(closed);
            }
            Event::Text(part) => current.text.push_str(&part),
            Event::CData(part) => current.text.push_str(&part),
            Event::GeneralRef(entity) => current.text.push_str(&resolve(&entity, line)?),
            Event::Eof => break,
            _ => {}
        }
    }
    if let Some(unclosed) = open.last() {
        let message = message!("inkml.unclosed", name = unclosed.name);
        return Err(unclosed.invalid(message));
    }
    let mut roots = document.children.into_iter();
    match (roots.next(), roots.next()) {
        (Some(root), None) => Ok(root),
        (_, Some(second)) => Err(second.invalid(message!("inkml.several"))),
        (None, _) => Err(invalid(1, message!("inkml.no-root"))),
    }
}

pub(super) fn check_shape(depth: usize, elements: usize) -> Result<()> {
    let message = if depth > MAX_DEPTH {
        message!("inkml.too-deep", max_depth = MAX_DEPTH)
    } else if elements > MAX_ELEMENTS {
        message!("inkml.too-many", max_elements = MAX_ELEMENTS)
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::InkTooLarge, message))
}

fn element_of(tag: &BytesStart<'_>, line: usize, number: usize) -> Result<Element> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| malformed(line, error))?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| malformed(line, error))?;
        let key = attribute.key.local_name().into_inner();
        attributes.push((key.to_owned(), value.into_owned()));
    }
    Ok(Element {
        name: tag.local_name().into_inner().to_owned(),
        line,
        number,
        attributes,
        ..Element::default()
    })
}

fn resolve(entity: &BytesRef<'_>, line: usize) -> Result<String> {
    let character = entity.resolve_char_ref().ok().flatten().map(String::from);
    character
        .or_else(|| resolve_xml_entity(entity).map(String::from))
        .ok_or_else(|| invalid(line, message!("inkml.entity", name = &**entity)))
}
