//! The bindings that only the paper module has.

use super::{to_js, Lexicon, Model, Thrown};
use crate::message::message;
use crate::paper::{
    self, Blank, Correction, FieldReading, GrayImage, Identity, LatinModel, Page, Template,
};
use crate::{Error, ErrorKind, LanguagePack};
use image::imageops::rotate90;
use js_sys::{Function, Reflect, Uint8Array};
use serde::Serialize;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// The longer side of the picture that comes with a reading.
const PREVIEW_SIDE: u32 = 1800;

/// One page, in grey.
#[wasm_bindgen]
pub struct Picture(GrayImage);

#[wasm_bindgen]
impl Picture {
    /// A page of an image file, counted from 1.
    pub fn decode(file: &[u8], page: usize) -> Thrown<Picture> {
        let (pages, decode) = paper::open(file)?;
        if !(1..=pages).contains(&page) {
            let message = message!("image.no-such-page", page, pages);
            return Err(Error::new(ErrorKind::InvalidOptions, message).into());
        }
        Ok(Self(decode(page - 1)?))
    }

    /// From a byte for each pixel, row by row.
    #[wasm_bindgen(js_name = fromGrey)]
    pub fn from_grey(width: u32, pixels: Vec<u8>) -> Picture {
        let image = GrayImage::from_raw(width, pixels.len() as u32 / width.max(1), pixels);
        Self(image.unwrap_or_default())
    }

    /// After so many clockwise quarter turns.
    pub fn turned(self, quarters: u8) -> Picture {
        Self((0..quarters).fold(self.0, |image, _| rotate90(&image)))
    }
}

/// Templates, and all that is needed to read copies of them.
#[wasm_bindgen]
pub struct FormReader {
    reader: paper::FormReader,
    templates: Vec<Template>,
}

#[derive(Serialize)]
struct Reading {
    #[serde(flatten)]
    identity: Identity,
    width: u32,
    height: u32,
    fields: Vec<FieldReading>,
    preview: Size,
}

#[derive(Serialize)]
struct Proposed<'a> {
    #[serde(flatten)]
    blank: &'a Blank,
    width: u32,
    height: u32,
}

#[derive(Serialize)]
struct Size {
    width: u32,
    height: u32,
}

#[wasm_bindgen]
impl FormReader {
    #[wasm_bindgen(constructor)]
    pub fn new(
        model: &Model,
        latin: &[u8],
        japanese: &Lexicon,
        english: &Lexicon,
        pack: Option<Vec<u8>>,
    ) -> Thrown<FormReader> {
        let latin = Arc::new(LatinModel::from_bytes(latin)?);
        let mut reader = paper::FormReader::new(
            model.0.clone(),
            latin,
            japanese.0.clone(),
            english.0.clone(),
        );
        if let Some(pack) = pack {
            reader = reader.with_pack(Arc::new(LanguagePack::from_bytes(&pack)?));
        }
        Ok(Self {
            reader,
            templates: Vec::new(),
        })
    }

    /// Takes the place of a template of the same name, and answers with the number of fields.
    #[wasm_bindgen(js_name = addTemplate)]
    pub fn add_template(
        &mut self,
        name: &str,
        blank: Picture,
        fields: Option<Vec<u8>>,
    ) -> Thrown<usize> {
        let template = Template::new(name, blank.0, fields.as_deref())?;
        let count = template.fields().len();
        self.remove_template(name);
        self.templates.push(template);
        Ok(count)
    }

    #[wasm_bindgen(js_name = removeTemplate)]
    pub fn remove_template(&mut self, name: &str) {
        self.templates.retain(|template| template.name() != name);
    }

    fn template(&self, name: &str) -> crate::Result<&Template> {
        let found = self.templates.iter().find(|it| it.name() == name);
        found.ok_or_else(|| {
            Error::new(
                ErrorKind::InvalidOptions,
                message!("form.no-such-form", name),
            )
        })
    }

    /// The answer has the straightened blank as a PNG file, under `image`.
    pub fn propose(&self, blank: Picture) -> Thrown<JsValue> {
        let blank = &self.reader.propose(blank.0, &self.templates)?;
        let (width, height) = blank.image.dimensions();
        let answer = to_js(&Proposed {
            blank,
            width,
            height,
        })?;
        Reflect::set(
            &answer,
            &"image".into(),
            &Uint8Array::from(&blank.png()[..]),
        )?;
        Ok(answer)
    }

    /// `corrections` is JSON.
    pub fn check(&self, form: &str, corrections: &str) -> Thrown<JsValue> {
        let corrections = Correction::from_json(corrections.as_bytes())?;
        to_js(&self.reader.check(self.template(form)?, &corrections)?)
    }

    /// `on_progress` gets the fields done and their total. `forms` are the templates to be tried.
    pub fn read(
        &self,
        picture: Picture,
        on_progress: &Function,
        forms: Option<Vec<String>>,
    ) -> Thrown<JsValue> {
        let templates: Vec<&Template> = match forms {
            Some(names) => {
                (names.iter().map(|it| self.template(it))).collect::<crate::Result<_>>()?
            }
            None => self.templates.iter().collect(),
        };
        let page = Page::new(picture.0)?;
        let placement = page.identify(templates);
        let mut fields = Vec::new();
        if let Some(mut readings) = placement.map(|placement| self.reader.read(placement)) {
            let total = readings.len();
            loop {
                on_progress.call2(&JsValue::UNDEFINED, &fields.len().into(), &total.into())?;
                let Some(field) = readings.next() else { break };
                fields.push(field);
            }
        }
        let preview: GrayImage = page.preview(PREVIEW_SIDE);
        let reading = to_js(&Reading {
            identity: placement.map(Identity::from).unwrap_or_default(),
            width: page.image().width(),
            height: page.image().height(),
            fields,
            preview: Size {
                width: preview.width(),
                height: preview.height(),
            },
        })?;
        let pixels = Uint8Array::from(preview.as_raw().as_slice());
        Reflect::set(
            &Reflect::get(&reading, &"preview".into())?,
            &"pixels".into(),
            &pixels,
        )?;
        Ok(reading)
    }
}

/// The number of pages in an image file, found without decoding any.
#[wasm_bindgen(js_name = countPages)]
pub fn count_pages(file: &[u8]) -> Thrown<usize> {
    Ok(paper::open(file)?.0)
}

#[wasm_bindgen(js_name = isPdf)]
pub fn is_pdf(file: &[u8]) -> bool {
    paper::is_pdf(file)
}
