//! The JavaScript bindings, in a browser: `npm test -- wasm`.
#![cfg(target_arch = "wasm32")]

#[path = "wasm/browser.rs"]
mod browser;

use js_sys::{eval, Function, Reflect, Uint8Array, JSON};
use karute_ink::wasm::{
    compile_lexicon, is_compiled_lexicon, read_inkml, Lexicon, Model, Recognizer,
};
use karute_ink::{MAX_POINTS, MAX_STROKES};
use serde_json::{json, Value};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

const MODEL: &[u8] = include_bytes!("../models/ink.model");
const SAMPLES: &str = include_str!("fixtures/ink.jsonl");
const LIST: &str =
    "name\ticd10\nうっ血性心不全\tI500\nうっ血肝\tK761\n急性胃炎\tK291\n慢性胃炎\tK295\n";
const NONE: JsValue = JsValue::UNDEFINED;

fn js(source: &str) -> JsValue {
    eval(&format!("({source})")).unwrap()
}

fn plain(value: &JsValue) -> Value {
    serde_json::from_str(&String::from(JSON::stringify(value).unwrap())).unwrap()
}

fn field(of: &JsValue, name: &str) -> JsValue {
    Reflect::get(of, &name.into()).unwrap()
}

/// The kind of a thrown error.
fn kind<T>(result: Result<T, JsValue>) -> String {
    let error = result.err().expect("an error");
    assert!(error.is_instance_of::<js_sys::Error>());
    field(&error, "kind").as_string().unwrap()
}

fn model() -> Model {
    Model::new(&MODEL.into()).unwrap()
}

fn sources(list: &str) -> JsValue {
    js(&format!(
        "[{{ name: 'list.tsv', bytes: new TextEncoder().encode({}) }}]",
        json!(list)
    ))
}

fn compiled() -> Uint8Array {
    let built = compile_lexicon(&sources(LIST), NONE.unchecked_ref(), &NONE, None);
    field(&built.unwrap(), "bytes").dyn_into().unwrap()
}

fn recognizer() -> Recognizer {
    Recognizer::new(&model(), &Lexicon::new(&compiled()).unwrap())
}

/// The JavaScript source of a sample's strokes.
fn ink_of(label: &str) -> String {
    let mut samples = SAMPLES.lines().map(|line| line.parse::<Value>().unwrap());
    samples.find(|it| it["label"] == label).unwrap()["strokes"].to_string()
}

fn recognize(recognizer: &mut Recognizer, ink: &str) -> Value {
    plain(&recognizer.recognize(&js(ink), NONE).unwrap())
}

#[wasm_bindgen_test]
fn reads_a_name_and_gives_its_codes_as_a_plain_object() {
    let result = recognize(&mut recognizer(), &ink_of("うっ血性心不全"));
    let best = &result["candidates"][0];
    assert_eq!(result["verdict"], "sure");
    assert_eq!(best["text"], "うっ血性心不全");
    assert_eq!(best["match"], "exact");
    assert_eq!(best["codes"], json!({"icd10": "I500"}));
    assert_eq!(best["characters"].as_array().unwrap().len(), 7);
}

#[wasm_bindgen_test]
fn every_form_of_point_reads_the_same() {
    let (mut recognizer, ink) = (recognizer(), ink_of("急性胃炎"));
    let expected = recognize(&mut recognizer, &ink);
    for form in [
        "[x, y, 5]",
        "{ x, y }",
        "{ t: 1, y, x }",
        "new DOMPoint(x, y)",
        "Float64Array.of(x, y)",
    ] {
        recognizer.clear_cache();
        let changed = format!("{ink}.map((stroke) => stroke.map(([x, y]) => ({form})))");
        assert_eq!(recognize(&mut recognizer, &changed), expected, "{form}");
    }
}

#[wasm_bindgen_test]
fn repeated_points_and_empty_strokes_change_nothing() {
    let ink = ink_of("急性胃炎");
    let doubled = format!("[[], ...{ink}.map((stroke) => stroke.flatMap((p) => [p, p, p]))]");
    let result = recognize(&mut recognizer(), &doubled);
    assert_eq!(result["candidates"][0]["text"], "急性胃炎");
}

#[wasm_bindgen_test]
fn empty_ink_has_no_candidates_and_a_dot_is_never_sure() {
    let mut recognizer = recognizer();
    for ink in ["[]", "[[], []]"] {
        let nothing = json!({"verdict": "unknown", "candidates": []});
        assert_eq!(recognize(&mut recognizer, ink), nothing);
    }
    for ink in [
        "[[[5, 5]]]",
        "[Array(500).fill([5, 5])]",
        "[[[-1e308, 0], [1e308, 1e-320]]]",
    ] {
        let result = recognize(&mut recognizer, ink);
        assert_ne!(result["verdict"], "sure", "{ink}");
        for candidate in result["candidates"].as_array().unwrap() {
            assert!((0.0..=1.0).contains(&candidate["confidence"].as_f64().unwrap()));
        }
    }
}

#[wasm_bindgen_test]
fn bad_ink_is_refused_and_the_recognizer_lives_on() {
    let mut recognizer = recognizer();
    for ink in [
        "undefined",
        "'ink'",
        "{ strokes: [] }",
        "[null]",
        "[[1, 2]]",
        "[[null]]",
        "[['12']]",
        "[[[1]]]",
        "[[[1, '2']]]",
        "[[[1, null]]]",
        "[[[NaN, 1]]]",
        "[[{ x: 1, y: Infinity }]]",
        "[[{ get x() { throw new Error('gone'); } }]]",
    ] {
        assert_eq!(
            kind(recognizer.recognize(&js(ink), NONE)),
            "invalid-ink",
            "{ink}"
        );
    }
    for ink in [
        format!("Array({}).fill([[0, 0]])", MAX_STROKES + 1),
        format!("Array(2).fill(Array({}).fill([0, 0]))", MAX_POINTS / 2 + 1),
        "[[[0, 0]], Array(2 ** 32 - 1)]".into(),
    ] {
        assert_eq!(kind(recognizer.recognize(&js(&ink), NONE)), "ink-too-large");
    }
    let result = recognize(&mut recognizer, &ink_of("急性胃炎"));
    assert_eq!(result["candidates"][0]["text"], "急性胃炎");
}

#[wasm_bindgen_test]
fn options_are_followed_or_refused() {
    let (mut recognizer, ink) = (recognizer(), js(&ink_of("急性胃炎")));
    let options = js("{ mode: 'text', top: 1, pins: undefined }");
    let result = plain(&recognizer.recognize(&ink, options).unwrap());
    assert_eq!(result["candidates"].as_array().unwrap().len(), 1);
    assert_eq!(result["candidates"][0]["match"], "free");
    for options in [
        "5",
        "[]",
        "{ mode: 'word' }",
        "{ top: 0 }",
        "{ top: 101 }",
        "{ top: 1.5 }",
        "{ top: '3' }",
        "{ pins: [1] }",
    ] {
        assert_eq!(
            kind(recognizer.recognize(&ink, js(options))),
            "invalid-options",
            "{options}"
        );
    }
}

#[wasm_bindgen_test]
fn a_cut_damaged_or_foreign_lexicon_is_an_error() {
    let whole = compiled();
    assert!(is_compiled_lexicon(&whole));
    for length in 0..whole.length() {
        assert_eq!(
            kind(Lexicon::new(&whole.subarray(0, length))),
            "invalid-lexicon"
        );
    }
    let mut damaged = whole.to_vec();
    *damaged.last_mut().unwrap() ^= 1;
    assert_eq!(kind(Lexicon::new(&damaged[..].into())), "invalid-lexicon");
    for foreign in [b"<!doctype html><title>404</title>", MODEL] {
        assert!(!is_compiled_lexicon(&foreign.into()));
        assert_eq!(kind(Lexicon::new(&foreign.into())), "invalid-lexicon");
    }
    assert_eq!(
        kind(Lexicon::new(js("'text'").unchecked_ref())),
        "invalid-lexicon"
    );
}

#[wasm_bindgen_test]
fn a_cut_damaged_or_foreign_model_is_an_error() {
    let mut damaged = MODEL.to_vec();
    damaged[MODEL.len() / 2] ^= 1;
    let cut = [0, 3, 20, MODEL.len() / 2, MODEL.len() - 1].map(|length| &MODEL[..length]);
    for bytes in cut
        .into_iter()
        .chain([&damaged[..], &compiled().to_vec(), b"<!doctype html>"])
    {
        assert_eq!(kind(Model::new(&bytes.into())), "invalid-model");
    }
}

#[wasm_bindgen_test]
fn compiling_tells_of_progress_and_of_characters_that_the_model_lacks() {
    let listener: Function = js("(p) => (globalThis.stages ??= new Set()).add(p.stage)").into();
    let model = JsValue::from(model());
    let built = compile_lexicon(
        &sources("胃炎\n☃症\n"),
        model.unchecked_ref(),
        &NONE,
        Some(listener),
    );
    let report = plain(&field(&built.unwrap(), "report"));
    assert_eq!(report["names"], 2);
    assert_eq!(report["missingCharacters"], json!(["☃"]));
    assert_eq!(plain(&js("[...stages]")), json!(["reading", "compiling"]));
    for bad in [sources(""), js("[{ name: 'a' }]"), js("null")] {
        assert_eq!(
            kind(compile_lexicon(&bad, model.unchecked_ref(), &NONE, None)),
            "invalid-source"
        );
    }
}

#[wasm_bindgen_test]
fn searches_by_typed_text() {
    let lexicon = Lexicon::new(&compiled()).unwrap();
    assert_eq!(lexicon.size(), 4);
    let found = plain(&lexicon.search("慢性", 5).unwrap());
    assert_eq!(
        found,
        json!([{"text": "慢性胃炎", "codes": {"icd10": "K295"}, "kind": "disease"}])
    );
}

#[wasm_bindgen_test]
fn reads_inkml() {
    let ink = read_inkml(&"<ink><trace>1 2,'3'4</trace></ink>".into());
    assert_eq!(plain(&ink.unwrap()), json!([[[1, 2], [4, 6]]]));
    assert_eq!(kind(read_inkml(&"<ink><trace>1".into())), "invalid-ink");
}
