//! Prepares a blank form for a person to name its fields.

use super::field::{Content, Field, Language, Mentions};
use super::page::Page;
use super::places::{places, Place};
use super::read::FormReader;
use super::reading::{Caution, FieldReading, FieldVerdict};
use super::template::Template;
use super::transform::bounds;
use super::view::seen;
use crate::geometry::Bounds;
use crate::paper::{ScanOptions, Script};
use crate::Result;
use image::{GrayImage, ImageFormat};
use karute_ink_meaning::{around, cues::Remark};
use serde::Serialize;
use std::io::Cursor;

/// Bounds the time that a dense form takes.
const MOST_READ: usize = 150;
/// In heights. Longer print is a sentence, and makes no name.
const LONGEST_HEADING: f32 = 30.0;
/// What a field holds, by how its heading ends.
const ENDINGS: [(Content, &[&str]); 3] = [
    (Content::Date, &["日", "日付", "date"]),
    (
        Content::Number,
        &[
            "体温", "体重", "身長", "血圧", "脈拍", "年齢", "spo2", "pulse",
        ],
    ),
    (
        Content::Text,
        &[
            "氏名", "名前", "住所", "番号", "電話", "署名", "備考", "医", "name",
        ],
    ),
];

/// A blank form, and what it seems to have on it.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Blank {
    /// Straightened. It is the template's image from now on, as all boxes are in its pixels.
    #[serde(skip)]
    pub image: GrayImage,
    /// Its cells, underlines, tick boxes and printed choices, from the top down.
    pub fields: Vec<Proposal>,
    /// Boxes around what seems to have been filled in. A true blank has none.
    pub filled_in: Vec<[f32; 4]>,
    /// The known template that it is a copy of, print and all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resembles: Option<String>,
}

/// A field that nobody has named yet.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Proposal {
    /// As it may stand in a file of fields.
    pub field: Field,
    /// The print beside it, as it was read. A person may take it for the label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heading: Option<String>,
}

impl Blank {
    /// The image as a PNG file.
    pub fn png(&self) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        (self.image.write_to(&mut file, ImageFormat::Png)).expect("a page fits in a PNG");
        file.into_inner()
    }
}

impl FormReader {
    /// Finds the fields of a blank form and reads their headings. The blank must be the right way up.
    /// Fails as [`Template::new`] does.
    pub fn propose(&self, blank: GrayImage, known: &[Template]) -> Result<Blank> {
        let template = Template::bare(Page::new(blank)?.straightened()?)?;
        let (page, printed) = (&template.blank, template.printed());
        let (mut filled_in, mut resembles) = (template.filled_in(), None);
        if let Some(placement) = page
            .identify(known)
            .filter(|it| it.other_print().is_empty())
        {
            resembles = Some(placement.template().name().to_owned());
            // Against its true blank, even a tick shows.
            let is_filled = |it: &FieldReading| match it.checked {
                Some(is_checked) => is_checked,
                None => it.verdict != FieldVerdict::Empty && !it.text.is_empty(),
            };
            let filled = self.read(placement).filter(is_filled);
            let filled = filled.filter(|it| !it.cautions.contains(&Caution::OutsideFields));
            let filled = filled.map(|it| bounds(it.outline.map(|it| it.map(|it| it as f32))));
            let filled = Vec::from_iter(filled);
            if !filled.is_empty() {
                filled_in = filled;
            }
        }

        let places = places(page, printed);
        let headings = places.iter().filter_map(|it| it.heading);
        let widest = headings
            .filter(|it| it.width() < LONGEST_HEADING * it.height())
            .max_by(|a, b| a.width().total_cmp(&b.width()));
        let sample = widest.and_then(|it| self.read_print(page, it, Script::Auto));
        let (script, language) = match sample.is_some_and(|it| it.is_ascii()) {
            true => (Script::Latin, Language::English),
            false => (Script::Japanese, Language::Japanese),
        };
        let mut texts: Vec<(Bounds, Option<String>)> = Vec::new();
        let mut text_of = |area: Bounds| {
            if texts.len() < MOST_READ && texts.iter().all(|it| it.0 != area) {
                texts.push((area, self.read_print(page, area, script)));
            }
            texts.iter().find(|it| it.0 == area)?.1.clone()
        };
        let fields = Vec::from_iter(
            places
                .into_iter()
                .map(|it| proposal(it, language, &mut text_of)),
        );
        Ok(Blank {
            image: template.blank.image,
            fields,
            filled_in,
            resembles,
        })
    }

    fn read_print(&self, page: &Page, area: Bounds, script: Script) -> Option<String> {
        let options = ScanOptions {
            script,
            ..ScanOptions::default()
        };
        let area = Some(area).filter(|it| it.width() < LONGEST_HEADING * it.height())?;
        let image = seen(page, None, area.grown(4.0));
        let words = self.scanner(None).read(&image, &options).ok()?.words;
        let texts = Vec::from_iter(words.iter().map(|it| it.candidates[0].text.as_str()));
        let text = texts.join(if script == Script::Latin { " " } else { "" });
        let text = text.trim_end_matches([':', '：', ' ']);
        (!text.is_empty()).then(|| text.to_owned())
    }
}

fn proposal(
    place: Place,
    language: Language,
    mut text_of: impl FnMut(Bounds) -> Option<String>,
) -> Proposal {
    let (mut field, heading) = (place.field, place.heading.and_then(&mut text_of));
    for (at, area) in place.options.into_iter().enumerate() {
        let is_new = |text: &String| field.options.iter().all(|it| it.value != *text);
        if let Some(text) = text_of(area).filter(is_new) {
            field.options[at].value = text;
        }
    }
    if field.content == Content::Entries {
        let words = heading.as_deref().unwrap_or_default().to_lowercase();
        let says = |it: &&(Content, &[&str])| it.1.iter().any(|it| words.ends_with(it));
        field.content = ENDINGS.iter().find(says).map_or(field.content, |it| it.0);
        field.language = Some(language);
        // The heading is taken as the words before a name.
        let start = words.chars().count() + 1;
        let remarks = around::remarks(&format!("{words} 某"), start..start + 1);
        let is_family = field.content == Content::Entries && remarks.has(Remark::Family);
        field.mentions = is_family.then_some(Mentions::Family);
    }
    Proposal { field, heading }
}
