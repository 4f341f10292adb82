//! A recognition as JavaScript sees it.

use super::Thrown;
use crate::Recognition;
use js_sys::{Array, JSON};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A recognition, a candidate or a word.
    type Parsed;
    #[wasm_bindgen(method, getter)]
    fn candidates(this: &Parsed) -> Array;
    #[wasm_bindgen(method, getter)]
    fn words(this: &Parsed) -> Array;
    #[wasm_bindgen(method, getter)]
    fn alternatives(this: &Parsed) -> JsValue;
    #[wasm_bindgen(method, setter)]
    fn set_alternatives(this: &Parsed, value: JsValue);
}

/// A note has thousands of values, and one text passes far faster than they would one by one. Most
/// are the alternatives of words, so those that a candidate shares with the first pass only once.
pub fn answer(mut recognition: Recognition) -> Thrown<JsValue> {
    let shared = take_shared(&mut recognition);
    let parsed =
        JSON::parse(&serde_json::to_string(&recognition).expect("plain data always encodes"))?;
    let item = |array: &Array, at: usize| array.get(at as u32).unchecked_into::<Parsed>();
    let candidates = parsed.unchecked_ref::<Parsed>().candidates();
    for run in shared.chunk_by(|a, b| a[0] == b[0]) {
        let [first, own] = [0, run[0][0]].map(|at| item(&candidates, at).words());
        for &[_, word, same] in run {
            item(&own, word).set_alternatives(item(&first, same).alternatives());
        }
    }
    Ok(parsed)
}

/// Gives the candidate and the word that each was taken from, and the first candidate's word that has them.
fn take_shared(recognition: &mut Recognition) -> Vec<[usize; 3]> {
    let mut shared = Vec::new();
    let Some((first, others)) = recognition.candidates.split_first_mut() else {
        return shared;
    };
    for (candidate, other) in (1..).zip(others) {
        // Two candidates differ in one stretch, so their other words stand equally far from an end.
        let fewer = first.words.len().wrapping_sub(other.words.len());
        for (at, word) in other.words.iter_mut().enumerate() {
            let has_them = |&it: &usize| {
                first
                    .words
                    .get(it)
                    .is_some_and(|it| it.alternatives == word.alternatives)
            };
            if let Some(same) = [at, at.wrapping_add(fewer)].into_iter().find(has_them) {
                word.alternatives.clear();
                shared.push([candidate, at, same]);
            }
        }
    }
    shared
}
