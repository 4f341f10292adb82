//! The JavaScript bindings. Every failure is thrown as an `Error` with a `kind`.

pub mod browser;
mod input;
#[cfg(feature = "paper")]
mod paper;

use crate::{Error, ErrorKind, LexiconBuilder, Options};
use js_sys::{Array, Function, JsString, Object, Reflect, Uint8Array};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

type Thrown<T> = Result<T, JsValue>;

/// More than the signature of a compiled lexicon takes.
const HEAD_BYTES: u32 = 64;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        // Setting a property of a new object cannot fail.
        let _ = Reflect::set(&thrown, &"kind".into(), &error.kind().as_str().into());
        thrown.into()
    }
}

// The test harness brings a start function and a panic hook of its own.
#[cfg(not(test))]
#[wasm_bindgen(start, private)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

/// The character classifier and the weights of the search.
#[wasm_bindgen]
pub struct Model(Arc<crate::Model>);

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &Uint8Array) -> Thrown<Model> {
        let bytes = input::bytes(bytes, "the model", ErrorKind::InvalidModel)?;
        Ok(Self(Arc::new(crate::Model::from_bytes(&bytes)?)))
    }
}

/// A compiled word list.
#[wasm_bindgen]
pub struct Lexicon(Arc<crate::Lexicon>);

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
        Ok(Self(Arc::new(crate::LanguagePack::from_bytes(&bytes)?)))
    }
}

/// Reads the ink of one field, and remembers what it has scored.
#[wasm_bindgen]
pub struct Recognizer(crate::Recognizer);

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
        let options = Options {
            neighbours,
            ..input::options(&options)?
        };
        to_js(&self.0.recognize(&input::ink(ink)?, &options)?)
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

// wasm-bindgen cannot lend an optional struct, and passing it by value would free the caller's.
#[wasm_bindgen]
impl Model {
    /// Whether the model can read this folded character.
    pub fn knows(&self, character: char) -> bool {
        self.0.knows(character)
    }
}

#[wasm_bindgen]
extern "C" {
    /// A [`Model`] as JavaScript holds it, or `undefined`.
    #[wasm_bindgen(typescript_type = "Model | undefined")]
    pub type OptionalModel;

    #[wasm_bindgen(method, catch)]
    fn knows(this: &OptionalModel, character: char) -> Thrown<bool>;
}

#[derive(Default, Deserialize)]
struct CompileOptions {
    encoding: Option<String>,
}

/// Compiles `{ name, bytes }` sources into `{ bytes, report }`.
#[wasm_bindgen(js_name = compileLexicon)]
pub fn compile_lexicon(
    sources: &JsValue,
    model: &OptionalModel,
    options: &JsValue,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<Function>,
) -> Thrown<JsValue> {
    let CompileOptions { encoding } = input::options(options)?;
    let sources = input::sources(sources)?;
    let mut builder = LexiconBuilder::new();
    for (name, bytes) in &sources {
        builder = builder.source(name, bytes);
    }
    if let Some(encoding) = &encoding {
        builder = builder.encoding(encoding);
    }
    if model.is_object() {
        // A model that was freed throws here, and not unseen within the build.
        model.knows('一')?;
        builder = builder.known_characters(|character| model.knows(character).unwrap_or(false));
    }
    let mut told = Ok(JsValue::UNDEFINED);
    let built = builder
        .on_progress(|progress| {
            if let (Some(listener), Ok(_)) = (&on_progress, &told) {
                told = to_js(&progress).and_then(|it| listener.call1(&JsValue::UNDEFINED, &it));
            }
        })
        .build()?;
    told?;

    let result = Object::new();
    Reflect::set(
        &result,
        &"bytes".into(),
        &Uint8Array::from(&built.bytes[..]),
    )?;
    Reflect::set(&result, &"report".into(), &to_js(&built.report)?)?;
    Ok(result.into())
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

/// Maps become plain objects, as in JSON.
fn to_js(value: &impl Serialize) -> Thrown<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}
