//! Takes values from JavaScript. Sizes are checked first, because wasm memory never shrinks.

use crate::ink::{check_bytes, check_size};
use crate::message::message;
use crate::read::focus::Focus;
use crate::{Error, ErrorKind, Ink, Neighbour, Point, Result, MAX_SOURCE_BYTES};
use js_sys::{
    Array, ArrayBuffer, Float64Array, JsString, Object, Reflect, Uint32Array, Uint8Array,
};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Getters with fixed names spare each point the passing of two strings.
    type Loose;

    #[wasm_bindgen(method, catch, indexing_getter)]
    fn at(this: &Loose, index: u32) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, getter)]
    fn x(this: &Loose) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, getter)]
    fn y(this: &Loose) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, getter)]
    fn xy(this: &Loose) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, getter)]
    fn lengths(this: &Loose) -> std::result::Result<JsValue, JsValue>;
}

pub(super) fn ink(value: &JsValue) -> Result<Ink> {
    let invalid = |message| Error::new(ErrorKind::InvalidInk, message);
    if let Some(strokes) = packed(value.unchecked_ref()) {
        return Ink::new(strokes?);
    }
    let list = value.dyn_ref::<Array>();
    let list = list.ok_or_else(|| invalid(message!("ink.not-an-array")))?;
    check_size(list.length() as usize, 0)?;

    let mut total = 0_usize;
    let mut strokes = Vec::with_capacity(list.length() as usize);
    for (index, stroke) in list.iter().enumerate() {
        let stroke = stroke.dyn_into::<Array>();
        let stroke = stroke.map_err(|_| invalid(message!("ink.bad-stroke", index)))?;
        let length = stroke.length();
        total = total.saturating_add(length as usize);
        check_size(0, total)?;
        let mut points = Vec::with_capacity(length as usize);
        for at in 0..length {
            points.push(
                point(stroke.unchecked_ref(), at)
                    .ok_or_else(|| invalid(message!("ink.bad-point", index, at)))?,
            );
        }
        strokes.push(points);
    }
    Ink::new(strokes)
}

/// Ink as www/lib/runtime/packed.ts sends it.
fn packed(ink: &Loose) -> Option<Result<Vec<Vec<Point>>>> {
    let xy: Float64Array = ink.xy().ok()?.dyn_into().ok()?;
    let lengths: Uint32Array = ink.lengths().ok()?.dyn_into().ok()?;
    Some(
        check_size(lengths.length() as usize, xy.length() as usize / 2).map(|()| {
            let xy = xy.to_vec();
            let mut points = xy.chunks_exact(2).map(|xy| Point { x: xy[0], y: xy[1] });
            let stroke = |length: u32| points.by_ref().take(length as usize).collect();
            lengths.to_vec().into_iter().map(stroke).collect()
        }),
    )
}

fn point(stroke: &Loose, at: u32) -> Option<Point> {
    let point: Loose = stroke.at(at).ok()?.unchecked_into();
    let (x, y) = match point.at(0).ok()?.as_f64() {
        Some(x) => (x, point.at(1)),
        None => (point.x().ok()?.as_f64()?, point.y()),
    };
    let y = y.ok()?.as_f64()?;
    Some(Point { x, y })
}

/// An option that is `undefined` or `null` counts as left out.
pub(super) fn options<T: DeserializeOwned + Default>(value: &JsValue) -> Result<T> {
    let invalid = |message| Error::new(ErrorKind::InvalidOptions, message);
    if value.is_null_or_undefined() {
        return Ok(T::default());
    }
    if !value.is_object() || Array::is_array(value) {
        return Err(invalid(message!("option.not-an-object")));
    }
    let given = Object::new();
    let mut options = T::default();
    // One at a time, so that the message can name the option at fault.
    for name in Object::keys(value.unchecked_ref::<Object>()) {
        let option = Reflect::get(value, &name).unwrap_or_default();
        if !option.is_null_or_undefined() && Reflect::set(&given, &name, &option).is_ok() {
            options = serde_wasm_bindgen::from_value(given.clone().into()).map_err(|error| {
                let cause = JsValue::from(error)
                    .unchecked_into::<js_sys::Error>()
                    .message();
                let name = name.as_string().unwrap_or_default();
                invalid(message!("option.invalid", name, cause))
            })?;
        }
    }
    Ok(options)
}

/// The option `neighbours`, whose inks take the same forms as the ink itself.
pub(super) fn neighbours(options: &JsValue) -> Result<Vec<Neighbour>> {
    let option = Reflect::get(options, &"neighbours".into()).unwrap_or_default();
    if option.is_null_or_undefined() {
        return Ok(Vec::new());
    }
    let invalid = || {
        let message = message!("option.neighbours");
        Error::new(ErrorKind::InvalidOptions, message)
    };
    let list = option.dyn_ref::<Array>().ok_or_else(invalid)?;
    let length = |item: JsValue| item.dyn_ref::<JsString>().map_or(0, JsString::length);
    Focus::check_neighbours(list.iter().map(|item| length(item) as usize))?;
    let mut points = 0;
    let neighbour = |item: JsValue| match item.as_string() {
        Some(text) => Ok(Neighbour::Text(text)),
        None if Array::is_array(&item) => {
            let ink = ink(&item)?;
            points += ink.strokes().iter().map(Vec::len).sum::<usize>();
            check_size(0, points).map(|()| Neighbour::Ink(ink))
        }
        None => Err(invalid()),
    };
    list.iter().map(neighbour).collect()
}

/// Turns away set phrases that are far too many or too long, before they are copied.
pub(super) fn check_phrases(options: &JsValue) -> Result<()> {
    let option = Reflect::get(options, &"phrases".into()).unwrap_or_default();
    // A character is at most two of JavaScript's units.
    let least = |item: JsValue| item.dyn_ref::<JsString>().map_or(0, JsString::length) as usize / 2;
    let check = |list: &Array| crate::read::text::check_phrases(list.iter().map(least));
    option.dyn_ref::<Array>().map_or(Ok(()), check)
}

/// `instanceof` would turn away an array from another frame or realm.
pub(super) fn is_bytes(value: &JsValue) -> bool {
    let width = || Reflect::get(value, &"BYTES_PER_ELEMENT".into());
    ArrayBuffer::is_view(value) && width().is_ok_and(|width| width == 1)
}

pub(super) fn bytes(value: &JsValue, what: &str, kind: ErrorKind) -> Result<Vec<u8>> {
    if !is_bytes(value) {
        return Err(Error::new(kind, message!("input.not-bytes", what)));
    }
    let array: &Uint8Array = value.unchecked_ref();
    if array.length() as usize > MAX_SOURCE_BYTES {
        let kind = match kind {
            ErrorKind::InvalidSource => ErrorKind::SourceTooLarge,
            other => other,
        };
        let limit = MAX_SOURCE_BYTES >> 20;
        let cause = message!("input.too-large", what, limit);
        return Err(Error::new(kind, cause));
    }
    // A buffer that was transferred away has no length, and throws when it is read.
    Ok(if array.length() == 0 {
        Vec::new()
    } else {
        array.to_vec()
    })
}

pub(super) fn sources(value: &JsValue) -> Result<Vec<(String, Vec<u8>)>> {
    let kind = ErrorKind::InvalidSource;
    let invalid = || Error::new(kind, message!("input.sources"));
    let source_of = |source: JsValue| {
        let field = |name: &str| Reflect::get(&source, &name.into()).map_err(|_| invalid());
        let name = field("name")?.as_string().ok_or_else(invalid)?;
        let bytes = bytes(&field("bytes")?, &name, kind)?;
        Ok((name, bytes))
    };
    let list = value.dyn_ref::<Array>().ok_or_else(invalid)?;
    list.iter().map(source_of).collect()
}

pub(super) fn document(text: &JsString) -> Result<String> {
    if !text.is_string() {
        let message = message!("inkml.not-a-string");
        return Err(Error::new(ErrorKind::InvalidInk, message));
    }
    check_bytes(text.length() as usize)?;
    Ok(text.into())
}
