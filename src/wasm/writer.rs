//! The bindings of a writer's profile.

use super::{input, to_js, Lexicon, Model, Recognizer, Thrown};
use crate::lexicon::{EntryId, Part};
use crate::sorted::Sorted;
use crate::{ErrorKind, MAX_WRITER_BYTES};
use js_sys::Uint8Array;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// What is learned of one writer.
#[wasm_bindgen]
pub struct Writer(Arc<crate::Writer>);

/// What one confirmed text or one sign teaches.
#[wasm_bindgen]
pub struct Lesson(crate::Lesson);

#[wasm_bindgen]
impl Writer {
    /// A profile that knows nothing yet.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &Model) -> Writer {
        Self(Arc::new(crate::Writer::new(&model.0)))
    }

    #[wasm_bindgen(js_name = fromBytes)]
    pub fn from_bytes(bytes: &Uint8Array) -> Thrown<Writer> {
        // One byte too many is enough to be refused, and wasm memory never shrinks.
        let head = bytes.subarray(0, MAX_WRITER_BYTES as u32 + 1);
        let bytes = input::bytes(&head, "the profile", ErrorKind::InvalidWriter)?;
        Ok(Self(Arc::new(crate::Writer::from_bytes(&bytes)?)))
    }

    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    pub fn summary(&self, model: &Model) -> Thrown<JsValue> {
        to_js(&self.0.summary(&model.0))
    }

    pub fn migrate(&mut self, model: &Model) {
        self.0 = Arc::new(self.0.migrated(&model.0));
    }

    pub fn learn(&mut self, lesson: &Lesson) -> Thrown<()> {
        Ok(Arc::make_mut(&mut self.0).learn(&lesson.0)?)
    }

    pub fn unlearn(&mut self, lesson: &Lesson) -> Thrown<()> {
        Ok(Arc::make_mut(&mut self.0).unlearn(&lesson.0)?)
    }

    #[wasm_bindgen(js_name = forgetSign)]
    pub fn forget_sign(&mut self, entry: &str) -> bool {
        Arc::make_mut(&mut self.0).forget_sign(entry)
    }
}

#[wasm_bindgen]
impl Lesson {
    #[wasm_bindgen(getter)]
    pub fn characters(&self) -> usize {
        self.0.characters()
    }
}

#[wasm_bindgen]
impl Recognizer {
    #[wasm_bindgen(js_name = setWriter)]
    pub fn set_writer(&mut self, writer: &Writer) -> Thrown<()> {
        Ok(self.0.set_writer(Some(writer.0.clone()))?)
    }

    #[wasm_bindgen(js_name = clearWriter)]
    pub fn clear_writer(&mut self) -> Thrown<()> {
        Ok(self.0.set_writer(None)?)
    }

    pub fn lesson(&mut self, ink: &JsValue, text: &str, entry: Option<String>) -> Thrown<Lesson> {
        let ink = input::ink(ink)?;
        Ok(Lesson(self.0.lesson(&ink, text, entry.as_deref())?))
    }

    pub fn sign(&mut self, ink: &JsValue, entry: &str) -> Thrown<Lesson> {
        Ok(Lesson(self.0.sign(&input::ink(ink)?, entry)?))
    }
}

#[wasm_bindgen]
impl Lexicon {
    /// The names that are most worth practising: by frequency, then by their place in the list, and
    /// where a list tells neither, by how common their rarest character is.
    pub fn commonest(&self, limit: usize) -> Vec<String> {
        let (lexicon, names) = (&*self.0, self.0.automaton(Part::Name));
        let thousandths = |value: f32| (value * 1000.0) as i32;
        let rank = |id| {
            let prior = thousandths(lexicon.log_prior(id));
            let place = thousandths(lexicon.rank_bits(id));
            (-prior, place, names.key(id).max(), id)
        };
        let mut ranked = Vec::from_iter((0..names.len() as EntryId).map(rank));
        ranked.order_by(Ord::cmp);
        let ids = ranked.into_iter().take(limit).map(|(.., id)| id);
        ids.map(|id| lexicon.entry(Part::Name, id).text).collect()
    }
}
