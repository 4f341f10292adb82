//! The bindings that read ink and search a lexicon.

use super::answer::answer;
use super::{input, to_js, Model, Thrown};
use crate::{ErrorKind, Options};
use js_sys::{Array, JsString, Uint8Array};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// More than the signature of a compiled lexicon takes.
const HEAD_BYTES: u32 = 64;

/// A compiled word list.
#[wasm_bindgen]
pub struct Lexicon(pub(super) Arc<crate::Lexicon>);

#[wasm_bindgen]
impl Lexicon {
    #[wasm_bindgen(constructor)]
    pub fn new(compiled: &Uint8Array) -> Thrown<Lexicon> {
        let bytes = input::bytes(compiled, "the lexicon", ErrorKind::InvalidLexicon)?;
        Ok(Self(Arc::new(crate::Lexicon::from_bytes(bytes)?)))
    }

    /// The number of names.
    #[wasm_bindgen(getter)]
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The entries nearest to any text.
    pub fn code(&self, text: &str, top: usize) -> Thrown<JsValue> {
        answer(self.0.code(text, top)?)
    }

    /// Typed text as one line of a prescription.
    #[wasm_bindgen(js_name = codeOrder)]
    pub fn code_order(&self, text: &str, top: usize) -> Thrown<JsValue> {
        answer(self.0.code_order(text, top)?)
    }

    /// Typed text as a note.
    #[wasm_bindgen(js_name = codeNote)]
    pub fn code_note(&self, text: &str, pack: &LanguagePack) -> Thrown<JsValue> {
        answer(self.0.code_note(text, &pack.0)?)
    }

    /// The entries that match typed text.
    pub fn search(&self, query: &str, limit: usize) -> Thrown<JsValue> {
        to_js(&self.0.search(query, limit))
    }
}

/// The words and statistics of text mode.
#[wasm_bindgen]
pub struct LanguagePack(Arc<crate::LanguagePack>);

#[wasm_bindgen]
impl LanguagePack {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &Uint8Array) -> Thrown<LanguagePack> {
        let bytes = input::bytes(bytes, "the language pack", ErrorKind::InvalidPack)?;
        Ok(Self(Arc::new(crate::LanguagePack::open(bytes)?)))
    }
}

/// Reads the ink of one field, and remembers what it has scored.
#[wasm_bindgen]
pub struct Recognizer(pub(super) crate::Recognizer);

#[wasm_bindgen]
impl Recognizer {
    #[wasm_bindgen(constructor)]
    pub fn new(model: &Model, lexicon: &Lexicon) -> Recognizer {
        Self(crate::Recognizer::new(model.0.clone(), lexicon.0.clone()))
    }

    pub fn recognize(
        &mut self,
        ink: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "unknown")] options: JsValue,
    ) -> Thrown<JsValue> {
        let neighbours = input::neighbours(&options)?;
        input::check_phrases(&options)?;
        let options = Options {
            neighbours,
            ..input::options(&options)?
        };
        answer(self.0.recognize(&input::ink(ink)?, &options)?)
    }

    #[wasm_bindgen(js_name = setPack)]
    pub fn set_pack(&mut self, pack: &LanguagePack) {
        self.0.set_pack(pack.0.clone());
    }

    #[wasm_bindgen(js_name = clearCache)]
    pub fn clear_cache(&mut self) {
        self.0.clear_cache();
    }
}

/// Whether the bytes begin as a compiled lexicon does, whole or not.
#[wasm_bindgen(js_name = isCompiledLexicon)]
pub fn is_compiled_lexicon(bytes: &Uint8Array) -> bool {
    input::is_bytes(bytes) && crate::Lexicon::is_compiled(&bytes.subarray(0, HEAD_BYTES).to_vec())
}

/// The pen-down traces of a W3C InkML document, as strokes of `[x, y]`.
#[wasm_bindgen(js_name = readInkML)]
pub fn read_inkml(text: &JsString) -> Thrown<JsValue> {
    let ink = crate::Ink::from_inkml(&input::document(text)?)?;
    let pair = |point: &crate::Point| Array::of2(&point.x.into(), &point.y.into());
    let strokes = ink.strokes().iter();
    let strokes = strokes.map(|stroke| stroke.iter().map(pair).collect::<Array>());
    Ok(strokes.collect::<Array>().into())
}
