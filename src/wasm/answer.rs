//! A recognition as JavaScript sees it.
//!
//! A note has thousands of values, and one JSON text passes far faster than they would one by one.
//! Its candidates differ in only a few words, so what they repeat is left out of that text, and is
//! shared afterwards.

use super::Thrown;
use crate::{Candidate, Recognition, Word};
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
    fn characters(this: &Parsed) -> JsValue;
    #[wasm_bindgen(method, setter)]
    fn set_characters(this: &Parsed, value: JsValue);
    #[wasm_bindgen(method, getter)]
    fn alternatives(this: &Parsed) -> JsValue;
    #[wasm_bindgen(method, setter)]
    fn set_alternatives(this: &Parsed, value: JsValue);
}

/// For each word of a candidate whose characters are those of its words, the first candidate's word
/// that has the same characters and alternatives, if one has.
type Repeats = Option<Vec<Option<usize>>>;

pub fn answer(mut recognition: Recognition) -> Thrown<JsValue> {
    let mut repeats = Vec::new();
    if let Some((first, others)) = recognition.candidates.split_first_mut() {
        repeats.push(take_repeats(first, &[]));
        repeats.extend(others.iter_mut().map(|it| take_repeats(it, &first.words)));
    }
    let text = serde_json::to_string(&recognition).expect("plain data always encodes");
    let parsed = JSON::parse(&text)?;
    let item = |array: &Array, at: usize| array.get(at as u32).unchecked_into::<Parsed>();
    let candidates = parsed.unchecked_ref::<Parsed>().candidates();
    for (at, repeats) in repeats.into_iter().enumerate() {
        let Some(repeats) = repeats else { continue };
        let (own, characters) = (item(&candidates, at), Array::new());
        let (words, firsts) = (own.words(), item(&candidates, 0).words());
        for (at, same) in repeats.into_iter().enumerate() {
            let word = item(&words, at);
            if let Some(same) = same.map(|it| item(&firsts, it)) {
                word.set_characters(same.characters());
                word.set_alternatives(same.alternatives());
            }
            characters.push(&word.characters());
        }
        own.set_characters(characters.flat(1).into());
    }
    Ok(parsed)
}

fn take_repeats(candidate: &mut Candidate, firsts: &[Word]) -> Repeats {
    let Candidate {
        words, characters, ..
    } = candidate;
    if words.is_empty()
        || !characters
            .iter()
            .eq(words.iter().flat_map(|it| &it.characters))
    {
        return None;
    }
    characters.clear();
    // The words before a difference stand equally far from the start, and the rest from the end.
    let fewer = firsts.len().wrapping_sub(words.len());
    let take = |(at, word): (usize, &mut Word)| {
        let is_same = |it: &Word| {
            (&it.characters, &it.alternatives) == (&word.characters, &word.alternatives)
        };
        let mut places = [at, at.wrapping_add(fewer)].into_iter();
        let same = places.find(|&it| firsts.get(it).is_some_and(is_same))?;
        word.characters.clear();
        word.alternatives.clear();
        Some(same)
    };
    Some(words.iter_mut().enumerate().map(take).collect())
}
