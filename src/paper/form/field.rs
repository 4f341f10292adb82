//! A template's fields, and the JSON file that names them.

use crate::message::{message, Message};
use crate::read::number::Expected;
use crate::{Error, ErrorKind, Flag, Options, Result};
use encoding_rs::{Encoding, UTF_8};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The most fields on a form, where each option of a choice counts as one.
pub const MAX_FIELDS: usize = 500;
/// The largest file of fields.
pub const MAX_FIELD_FILE_BYTES: usize = 1 << 20;
const VERSION: u64 = 1;
/// Fields may overlap, but each is read on its own, so their area in pages is bounded.
const MAX_COVER: f32 = 4.0;
/// With a number, these are the names of fields that were found and that nobody has named.
const FOUND: [&str; 3] = ["cell-", "line-", "box-"];
/// The same for writing outside every field.
pub(super) const OUTSIDE: &str = "outside-";

fn is_numbered(name: &str, start: &str) -> bool {
    (name.strip_prefix(start)).is_some_and(|it| it.parse::<u32>().is_ok())
}

/// Whether each field conflicts with itself or another, given how many of its choices are made.
pub(super) fn conflicts(fields: &[Field], chosen: &[usize]) -> Vec<bool> {
    let made = || fields.iter().zip(chosen).filter(|it| *it.1 > 0);
    let conflicts = |(field, &count): (&Field, &usize)| {
        let excludes = |(other, _): (&Field, _)| {
            field.excludes.contains(&other.name) || other.excludes.contains(&field.name)
        };
        (count > 1 && !field.multiple) || (count > 0 && made().any(excludes))
    };
    fields.iter().zip(chosen).map(conflicts).collect()
}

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
    /// What the field's heading says of every name that is written here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mentions: Option<Mentions>,
    /// The printed choices of a [`Content::Choice`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<FieldOption>,
    /// Whether several of those may be chosen.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub multiple: bool,
    /// The names of the tick boxes that cannot be ticked together with this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub excludes: Vec<String>,
    /// For a number, as [`Options::pattern`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<String>,
    /// For a number, as [`Options::min`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// For a number, as [`Options::max`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// For a number, as [`Options::step`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
}

/// One printed choice: a word that is circled, or a box that is ticked.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FieldOption {
    /// What results call it; no other option of the field has it.
    pub value: String,
    /// Around the word or the box, as [`Field::bounds`].
    #[serde(rename = "box")]
    pub bounds: [f32; 4],
}

/// Whose diagnoses a field lists, if they are not the patient's present ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mentions {
    /// Each gets [`Flag::Past`].
    Past,
    /// Each gets [`Flag::Family`].
    Family,
}

impl Mentions {
    pub(super) fn flag(self) -> Flag {
        match self {
            Self::Past => Flag::Past,
            Self::Family => Flag::Family,
        }
    }
}

impl Field {
    /// Whether it still has the name that it was found with, such as `cell-3`, and no label. Nobody
    /// has then said what its heading means, so it is never read as `sure`.
    pub fn is_unnamed(&self) -> bool {
        self.label.as_deref().is_none_or(|it| it.trim().is_empty())
            && FOUND.iter().any(|it| is_numbered(&self.name, it))
    }

    /// The field that stands for writing outside every other, if this is the name of one.
    pub(super) fn outside(name: &str) -> Option<Self> {
        is_numbered(name, OUTSIDE).then(|| Self {
            content: Content::Text,
            ..Self::unnamed(name.into(), [0.0; 4])
        })
    }

    /// A place of which nothing more is known.
    pub(super) fn unnamed(name: String, bounds: [f32; 4]) -> Self {
        Self {
            name,
            label: None,
            bounds,
            content: Content::Entries,
            language: None,
            document_type: None,
            mentions: None,
            options: Vec::new(),
            multiple: false,
            excludes: Vec::new(),
            pattern: None,
            min: None,
            max: None,
            step: None,
        }
    }

    /// What may be marked: its tick box, or each of its options. Any other field has none.
    pub(super) fn targets(&self) -> Vec<[f32; 4]> {
        match self.content {
            Content::Mark => vec![self.bounds],
            _ => self.options.iter().map(|it| it.bounds).collect(),
        }
    }

    /// What is asked of its number or date.
    pub(super) fn expected(&self) -> Result<Expected> {
        let date = (self.content == Content::Date).then(|| "date".into());
        Expected::of(&Options {
            pattern: date.or_else(|| self.pattern.clone()),
            min: self.min,
            max: self.max,
            step: self.step,
            ..Options::default()
        })
    }

    /// What is wrong with it, apart from its boxes.
    fn fault(&self, fields: &[Field]) -> Option<Message> {
        let is_for_numbers =
            self.pattern.is_some() || self.min.or(self.max).or(self.step).is_some();
        let is_for_choices = !self.options.is_empty() || self.multiple;
        if is_for_choices && self.content != Content::Choice {
            return Some(message!("form.only-choice"));
        } else if !self.excludes.is_empty() && self.content != Content::Mark {
            return Some(message!("form.only-mark"));
        } else if is_for_numbers && self.content != Content::Number {
            return Some(message!("form.only-number"));
        } else if self.mentions.is_some() && self.content != Content::Entries {
            return Some(message!("form.only-entries"));
        }
        let values: HashSet<&str> = self.options.iter().map(|it| it.value.trim()).collect();
        if self.content == Content::Choice && (values.is_empty() || values.contains("")) {
            return Some(message!("form.no-options"));
        }
        if values.len() < self.options.len() {
            return Some(message!("form.twin-options"));
        }
        let is_other_box = |name: &&String| {
            **name != self.name
                && fields
                    .iter()
                    .any(|it| it.name == **name && it.content == Content::Mark)
        };
        if let Some(name) = self.excludes.iter().find(|it| !is_other_box(it)) {
            return Some(message!("form.bad-exclusion", name = format!("{name:?}")));
        }
        self.expected().err().map(Error::into_message)
    }
}

/// What a field holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Content {
    /// Entries of a lexicon, such as diagnoses.
    #[default]
    Entries,
    /// Anything, such as a name, read without a lexicon.
    Text,
    /// A box that is ticked or not.
    Mark,
    /// Printed choices, such as はい・いいえ. The field's box holds all of its options.
    Choice,
    /// A number, perhaps with a unit.
    Number,
    /// A day, by the Western calendar or by an era.
    Date,
}

impl Content {
    pub(super) fn is_marked(self) -> bool {
        matches!(self, Self::Mark | Self::Choice)
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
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

pub(super) fn invalid(message: Message) -> Error {
    Error::new(ErrorKind::InvalidTemplate, message)
}

impl FieldFile {
    /// Reads the file of a blank image of this size.
    pub fn parse(bytes: &[u8], size: [f32; 2]) -> Result<Self> {
        if bytes.len() > MAX_FIELD_FILE_BYTES {
            return Err(invalid(message!("form.too-many-bytes")));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let text = text.ok_or_else(|| invalid(message!("form.encoding")))?;
        let malformed = |cause| invalid(message!("form.malformed", cause));

        // The version is read alone, since a later one may have any shape.
        let loose: serde_json::Value = serde_json::from_str(&text).map_err(malformed)?;
        match loose.get("version") {
            Some(version) if *version == VERSION => {}
            Some(version) if version.is_u64() => {
                let message = message!("form.version", version, own = VERSION);
                return Err(Error::new(ErrorKind::UnsupportedVersion, message));
            }
            _ => return Err(invalid(message!("form.no-version", own = VERSION))),
        }
        let file: Self = serde_json::from_str(&text).map_err(malformed)?;
        file.check(size)?;
        Ok(file)
    }

    fn check(&self, [page_width, page_height]: [f32; 2]) -> Result<()> {
        let counts = self.fields.iter().map(|it| it.options.len().max(1));
        if counts.sum::<usize>() > MAX_FIELDS {
            return Err(invalid(message!(
                "form.too-many-fields",
                max_fields = MAX_FIELDS
            )));
        }
        let mut names = HashSet::new();
        let mut cover = 0.0;
        for field @ Field { name, .. } in &self.fields {
            if name.trim().is_empty() {
                return Err(invalid(message!("form.no-name")));
            }
            let name = format!("{name:?}");
            if !names.insert(&field.name) {
                return Err(invalid(message!("form.twin-fields", name)));
            }
            if let Some(fault) = field.fault(&self.fields) {
                return Err(invalid(message!("form.in-field", name, fault)));
            }
            for bounds in field
                .options
                .iter()
                .map(|it| it.bounds)
                .chain([field.bounds])
            {
                let [x, y, width, height] = bounds;
                let fits = |start: f32, length: f32, limit: f32| {
                    start >= 0.0 && length >= 2.0 && start + length <= limit
                };
                if !fits(x, width, page_width) || !fits(y, height, page_height) {
                    return Err(invalid(message!(
                        "form.bad-box",
                        name,
                        bounds = format!("{bounds:?}"),
                        page_width,
                        page_height
                    )));
                }
                cover += width * height / (page_width * page_height);
            }
        }
        if cover > MAX_COVER {
            return Err(invalid(message!("form.overlap", max_cover = MAX_COVER)));
        }
        Ok(())
    }
}
