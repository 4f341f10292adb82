//! The JavaScript bindings. Every failure is thrown as an `Error` with a `kind`.

pub mod browser;
mod compile;
#[cfg_attr(feature = "import", allow(dead_code))]
mod input;
#[cfg(feature = "paper")]
mod paper;
// The module that imports word lists reads no ink, which keeps it small and quick to build.
#[cfg(not(feature = "import"))]
mod answer;
#[cfg(not(feature = "import"))]
mod pen;
#[cfg(not(feature = "import"))]
mod writer;

use crate::{Error, ErrorKind};
use js_sys::{Reflect, Uint8Array};
use serde::Serialize;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

pub use compile::{compare_lexicons, compile_lexicon, preview_lists, survey_sources};
#[cfg(not(feature = "import"))]
pub use pen::*;

type Thrown<T> = Result<T, JsValue>;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        // Setting a property of a new object cannot fail.
        let _ = Reflect::set(&thrown, &"kind".into(), &error.kind().as_str().into());
        if let Some(japanese) = error.japanese() {
            let _ = Reflect::set(&thrown, &"japanese".into(), &japanese.into());
        }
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

    /// Whether the model can read this folded character.
    pub fn knows(&self, character: char) -> bool {
        self.0.knows(character)
    }
}

/// Maps become plain objects, as in JSON.
fn to_js(value: &impl Serialize) -> Thrown<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}
