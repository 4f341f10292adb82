//! The bindings that compile word lists. Only the module with the `import` feature exports them, so
//! no other carries the importers.

use super::{input, to_js, Thrown};
use crate::LexiconBuilder;
use js_sys::{Function, Object, Reflect, Uint8Array};
use serde::Deserialize;
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

// wasm-bindgen cannot lend an optional struct, and passing it by value would free the caller's.
#[wasm_bindgen]
extern "C" {
    /// A [`Model`](super::Model) as JavaScript holds it, or `undefined`.
    #[wasm_bindgen(typescript_type = "Model | undefined")]
    pub type OptionalModel;

    #[wasm_bindgen(method, catch)]
    fn knows(this: &OptionalModel, character: char) -> Thrown<bool>;
}

#[derive(Default, Deserialize)]
struct CompileOptions {
    encoding: Option<String>,
    today: Option<String>,
    /// From each role to the header or the number of its column.
    #[serde(default)]
    columns: BTreeMap<String, String>,
}

impl CompileOptions {
    fn builder<'a>(&'a self, sources: &'a [(String, Vec<u8>)]) -> LexiconBuilder<'a> {
        let mut builder = LexiconBuilder::new();
        for (name, bytes) in sources {
            builder = builder.source(name, bytes);
        }
        for (role, column) in &self.columns {
            builder = builder.column(role, column);
        }
        if let Some(encoding) = &self.encoding {
            builder = builder.encoding(encoding);
        }
        match &self.today {
            Some(today) => builder.today(today),
            None => builder,
        }
    }
}

/// The first rows of each of a clinic's own lists among `{ name, bytes }` sources.
#[cfg_attr(feature = "import", wasm_bindgen(js_name = previewLists))]
pub fn preview_lists(sources: &JsValue, options: &JsValue) -> Thrown<JsValue> {
    let options: CompileOptions = input::options(options)?;
    let sources = input::sources(sources)?;
    let previews = options.builder(&sources).preview()?;
    to_js(&previews)
}

/// Compiles `{ name, bytes }` sources into `{ bytes, report }`.
#[cfg_attr(feature = "import", wasm_bindgen(js_name = compileLexicon))]
pub fn compile_lexicon(
    sources: &JsValue,
    model: &OptionalModel,
    options: &JsValue,
    on_progress: Option<Function>,
) -> Thrown<JsValue> {
    let options: CompileOptions = input::options(options)?;
    let sources = input::sources(sources)?;
    let mut builder = options.builder(&sources);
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
