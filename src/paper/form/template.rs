//! A blank form and its fields.

use super::align::{probes, Probe};
use super::field::{invalid, Field, FieldFile};
use super::page::Page;
use super::places::places;
use super::print::Print;
use super::printed::Printed;
use super::search::lines;
use super::transform::size_of;
use super::view::from_cut;
use crate::message::message;
use crate::Result;
use image::GrayImage;
use std::sync::OnceLock;

/// Fewer lines fit almost any page.
const FEWEST_LINES: usize = 3;

/// A blank form, by which copies of it are known and read.
pub struct Template {
    name: String,
    title: Option<String>,
    fields: Vec<Field>,
    pub(super) blank: Page,
    pub(super) probes: Vec<Probe>,
    pub(super) print: Print,
    /// It takes a while to find, and most templates never meet a copy.
    printed: OnceLock<Printed>,
}

impl Template {
    /// Without a JSON file of fields, the form's cells, underlines and tick boxes are its fields.
    /// Nobody has named those, so they are never read as `sure`.
    pub fn new(name: &str, blank: GrayImage, field_file: Option<&[u8]>) -> Result<Self> {
        let file = field_file
            .map(|bytes| FieldFile::parse(bytes, size_of(&blank)))
            .transpose()?;
        let mut template = Self::bare(Page::new(blank)?)?;
        template.name = name.to_owned();
        (template.title, template.fields) = match file {
            Some(file) => (file.title, file.fields),
            None => {
                let places = places(&template.blank, template.printed());
                (None, places.into_iter().map(|it| it.field).collect())
            }
        };
        Ok(template)
    }

    /// Without a name or fields.
    pub(super) fn bare(blank: Page) -> Result<Self> {
        let found: usize = blank.grid.0.iter().map(|rules| lines(rules).len()).sum();
        if found < FEWEST_LINES {
            return Err(invalid(message!(
                "form.too-few-lines",
                found,
                fewest_lines = FEWEST_LINES
            )));
        }
        Ok(Self {
            name: String::new(),
            title: None,
            fields: Vec::new(),
            printed: OnceLock::new(),
            probes: probes(&blank.grid),
            print: Print::new(&blank),
            blank,
        })
    }

    /// The name that it was made with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What people call the form, if its file of fields says.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// In the order of its file of fields or, without one, from the top down.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Boxes around what seems to be handwriting. It would be erased from every copy, with whatever
    /// is written in the same place.
    pub fn filled_in(&self) -> Vec<[f32; 4]> {
        let handwriting = self.printed().handwriting.iter();
        handwriting.map(|&it| from_cut(&self.blank, it)).collect()
    }

    pub(super) fn printed(&self) -> &Printed {
        self.printed.get_or_init(|| Printed::of(&self.blank))
    }
}
