//! A Rust front end: pointer events on a real canvas, and its pixels.

use super::{compiled, ink_of, js, MODEL};
use js_sys::Function;
use karute_ink::browser::Pad;
use karute_ink::{Lexicon, Model, Options, Recognizer, Verdict};
use serde_json::{json, Value};
use std::{cell::RefCell, rc::Rc, sync::Arc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

const CORNER: [f64; 2] = [30.0, 40.0];

fn canvas() -> HtmlCanvasElement {
    let [left, top] = CORNER;
    let made = js(&format!(
        "Object.assign(document.body.appendChild(document.createElement('canvas')),
          {{ width: 700, height: 240, style: 'position: fixed; left: {left}px; top: {top}px' }})"
    ));
    made.dyn_into().unwrap()
}

/// Sends one event at the last of these points of the canvas, with all of them coalesced in it.
fn send(canvas: &HtmlCanvasElement, kind: &str, pointer: &str, points: &[[f64; 2]]) {
    let at = |[x, y]: &[f64; 2]| {
        json!({
            "pointerType": pointer, "pointerId": pointer.len(),
            "clientX": x + CORNER[0], "clientY": y + CORNER[1],
        })
    };
    let samples = Value::from_iter(points.iter().map(at));
    let dispatch: Function = js(&format!(
        "(canvas) => canvas.dispatchEvent(new PointerEvent('{kind}', {{ ...{samples}.at(-1),
          coalescedEvents: {samples}.map((init) => new PointerEvent('{kind}', init)) }}))"
    ))
    .into();
    dispatch.call1(&JsValue::NULL, canvas).unwrap();
}

fn draw(canvas: &HtmlCanvasElement, pointer: &str, stroke: &[[f64; 2]]) {
    send(canvas, "pointerdown", pointer, &stroke[..1]);
    for frame in stroke[1..].chunks(4) {
        send(canvas, "pointermove", pointer, frame);
    }
    send(canvas, "pointerup", pointer, &stroke[stroke.len() - 1..]);
}

fn strokes(pad: &Pad) -> Vec<Vec<[f64; 2]>> {
    let ink = pad.ink().unwrap();
    let pairs = |stroke: &Vec<karute_ink::Point>| stroke.iter().map(|it| [it.x, it.y]).collect();
    ink.strokes().iter().map(pairs).collect()
}

fn pixels(canvas: &HtmlCanvasElement) -> ImageData {
    let context = canvas.get_context("2d").unwrap().unwrap();
    let context: CanvasRenderingContext2d = context.unchecked_into();
    context.get_image_data(0.0, 0.0, 700.0, 240.0).unwrap()
}

fn sample(label: &str) -> Vec<Vec<[f64; 2]>> {
    serde_json::from_str(&ink_of(label)).unwrap()
}

fn parts() -> (Arc<Model>, Arc<Lexicon>) {
    let lexicon = Lexicon::from_bytes(compiled().to_vec()).unwrap();
    (Arc::new(Model::from_bytes(MODEL).unwrap()), lexicon.into())
}

#[wasm_bindgen_test]
fn pointer_events_on_a_canvas_become_a_recognized_name() {
    let (model, lexicon) = parts();
    let mut recognizer = Recognizer::new(model, lexicon);
    let (canvas, answers) = (canvas(), Rc::new(RefCell::new(Vec::new())));
    let heard = answers.clone();
    let _pad = Pad::attach(&canvas, move |ink| {
        let answer = recognizer.recognize(&ink.unwrap(), &Options::default());
        heard.borrow_mut().push(answer.unwrap());
    });
    let written = sample("急性胃炎");
    for stroke in &written {
        draw(&canvas, "pen", stroke);
    }
    let answers = answers.borrow();
    assert_eq!(answers.len(), written.len());
    let last = answers.last().unwrap();
    assert_eq!(last.verdict, Verdict::Sure);
    assert_eq!(last.candidates[0].text, "急性胃炎");
    assert_eq!(last.candidates[0].codes["icd10"], "K291");
}

#[wasm_bindgen_test]
fn every_coalesced_point_is_kept_with_its_fractions() {
    let canvas = canvas();
    let pad = Pad::attach(&canvas, |_| {});
    let stroke = Vec::from_iter((0..10).map(|step| [10.25 + f64::from(step), 20.5]));
    draw(&canvas, "pen", &stroke);
    assert_eq!(strokes(&pad), [stroke]);
    assert!(pixels(&canvas).data().iter().any(|&it| it > 0));
    pad.undo();
    assert!(pixels(&canvas).data().iter().all(|&it| it == 0));
}

#[wasm_bindgen_test]
fn a_palm_or_a_hovering_pen_leaves_no_ink_and_a_dropped_pad_takes_none() {
    let canvas = canvas();
    let pad = Pad::attach(&canvas, |_| {});
    let (line, smear) = ([[10.0, 10.0], [50.0, 10.0]], [[9.0, 90.0], [20.0, 99.0]]);
    send(&canvas, "pointerdown", "touch", &smear[..1]);
    send(&canvas, "pointercancel", "touch", &smear[..1]);
    draw(&canvas, "touch", &line);
    send(&canvas, "pointerdown", "touch", &smear[..1]);
    draw(&canvas, "pen", &line);
    send(&canvas, "pointerup", "touch", &smear[1..]);
    send(&canvas, "pointermove", "pen", &smear);
    draw(&canvas, "touch", &smear);
    assert_eq!(strokes(&pad), [line, line]);

    pad.clear();
    drop(pad);
    draw(&canvas, "pen", &line);
    assert!(pixels(&canvas).data().iter().all(|&it| it == 0));
}

#[cfg(feature = "paper")]
#[wasm_bindgen_test]
fn the_pixels_of_a_canvas_are_read_as_a_scan() {
    use karute_ink::paper::{LatinModel, ScanOptions, Scanner};
    let canvas = canvas();
    let _pad = Pad::attach(&canvas, |_| {});
    for stroke in &sample("急性胃炎") {
        draw(&canvas, "pen", stroke);
    }
    let image = karute_ink::browser::grey_image(&pixels(&canvas)).unwrap();
    assert_eq!(
        (image.dimensions(), image[(699, 239)].0),
        ((700, 240), [255])
    );
    let (model, lexicon) = parts();
    let latin = LatinModel::from_bytes(include_bytes!("../../models/latin.model")).unwrap();
    let mut scanner = Scanner::new(model, latin.into(), Some(lexicon));
    let scan = scanner.read(&image, &ScanOptions::default()).unwrap();
    assert_eq!(json!(scan)["words"][0]["candidates"][0]["text"], "急性胃炎");
}
