//! A template's fields, and the JSON file that names them.

use crate::{Error, ErrorKind, Result};
use encoding_rs::{Encoding, UTF_8};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The most fields on a form.
pub const MAX_FIELDS: usize = 500;
/// The largest file of fields.
pub const MAX_FIELD_FILE_BYTES: usize = 1 << 20;
const VERSION: u64 = 1;
/// Fields may overlap, but each is read on its own, so their area in pages is bounded.
const MAX_COVER: f32 = 4.0;

/// A place on a form where something is written.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Field {
    /// The key of its value in results; no other field of the form has it.
    pub name: String,
    /// What people call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// `[x, y, width, height]` in the pixels of the blank image.
    #[serde(rename = "box")]
    pub bounds: [f32; 4],
    /// What is written there, which decides how it is read.
    #[serde(default)]
    pub content: Content,
    /// Absent: the writing decides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<Language>,
    /// The kind of text that is written here, which chooses the lexicon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub document_type: Option<String>,
}

/// What a field holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Content {
    /// Entries of a lexicon, such as diagnoses.
    #[default]
    Entries,
    /// Anything, such as a name or a number, read without a lexicon.
    Text,
    /// A box that is ticked or not.
    Mark,
}

/// The language in which a field is filled in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Language {
    /// `ja` in a file of fields.
    #[serde(rename = "ja")]
    Japanese,
    /// `en` in a file of fields.
    #[serde(rename = "en")]
    English,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FieldFile {
    #[serde(rename = "version")]
    _version: u64,
    pub title: Option<String>,
    pub fields: Vec<Field>,
}

pub(super) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidTemplate, message)
}

impl FieldFile {
    /// Reads the file of a blank image of this size.
    pub fn parse(bytes: &[u8], size: [f32; 2]) -> Result<Self> {
        if bytes.len() > MAX_FIELD_FILE_BYTES {
            return Err(invalid("the file of fields is larger than 1 MiB"));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let text = text.ok_or_else(|| invalid("the file of fields must be saved as UTF-8"))?;
        let malformed = |cause| invalid(format!("the file of fields is malformed: {cause}"));

        // The version is read alone, since a later one may have any shape.
        let loose: serde_json::Value = serde_json::from_str(&text).map_err(malformed)?;
        match loose.get("version") {
            Some(version) if *version == VERSION => {}
            Some(version) if version.is_u64() => {
                let message = format!("the file of fields has version {version}; this release reads version {VERSION}");
                return Err(Error::new(ErrorKind::UnsupportedVersion, message));
            }
            _ => {
                return Err(invalid(format!(
                    "the file of fields needs \"version\": {VERSION}"
                )))
            }
        }
        let file: Self = serde_json::from_str(&text).map_err(malformed)?;
        file.check(size)?;
        Ok(file)
    }

    fn check(&self, [page_width, page_height]: [f32; 2]) -> Result<()> {
        if self.fields.len() > MAX_FIELDS {
            return Err(invalid(format!(
                "the form has more than {MAX_FIELDS} fields"
            )));
        }
        let mut names = HashSet::new();
        let mut cover = 0.0;
        for Field { name, bounds, .. } in &self.fields {
            if name.trim().is_empty() {
                return Err(invalid("a field has an empty name"));
            }
            if !names.insert(name) {
                return Err(invalid(format!("two fields are named {name:?}")));
            }
            let [x, y, width, height] = *bounds;
            let fits = |start: f32, length: f32, limit: f32| {
                start >= 0.0 && length >= 2.0 && start + length <= limit
            };
            if !fits(x, width, page_width) || !fits(y, height, page_height) {
                return Err(invalid(format!(
                    "field {name:?}: the box {bounds:?} must be [x, y, width, height] in pixels, at least 2 x 2 and within the image's {page_width} x {page_height}"
                )));
            }
            cover += width * height / (page_width * page_height);
        }
        if cover > MAX_COVER {
            return Err(invalid(format!(
                "the fields cover the page more than {MAX_COVER} times over"
            )));
        }
        Ok(())
    }
}
