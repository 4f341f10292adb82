//! For a front end that is written in Rust: ink from pointer events, and a page from a canvas.
//!
//! ```no_run
//! use karute_ink::browser::Pad;
//! use karute_ink::{Options, Recognizer};
//!
//! fn attach(canvas: &web_sys::HtmlCanvasElement, mut recognizer: Recognizer) -> Pad {
//!     Pad::attach(canvas, move |ink| {
//!         let result = ink.and_then(|ink| recognizer.recognize(&ink, &Options::default()));
//!         // Show the candidates of `result`, or its error.
//!     })
//! }
//! ```

use crate::{Ink, Point, Result};
use js_sys::{Array, Function, Reflect};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, PointerEvent};

const EVENTS: [&str; 4] = ["pointerdown", "pointermove", "pointerup", "pointercancel"];
/// The width of the line, in CSS pixels.
const NIB: f64 = 2.8;

/// What an event did to the ink of a [`Recorder`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// Nothing: the event was of a hovering pen, a palm or another button.
    None,
    /// The last stroke began or grew, and is still being written.
    Extended,
    /// The last stroke is complete.
    Finished,
    /// A stroke turned out to be a palm's, and was taken out.
    Dropped,
}

#[derive(Debug)]
struct Contact {
    id: i32,
    is_touch: bool,
}

/// Gathers strokes from pointer events. Use it where a framework delivers the events, and [`Pad`]
/// otherwise. A finger writes until a pen is seen, and is then taken for a palm.
#[derive(Debug, Default)]
pub struct Recorder {
    strokes: Vec<Vec<Point>>,
    contact: Option<Contact>,
    has_seen_pen: bool,
}

impl Recorder {
    /// Takes a `pointerdown`, `pointermove`, `pointerup` or `pointercancel`. Points are kept in CSS
    /// pixels from `origin`, which is where the writing area's corner now is in the viewport.
    pub fn record(&mut self, event: &PointerEvent, origin: Point) -> Change {
        let is_touch = event.pointer_type() == "touch";
        self.has_seen_pen |= event.pointer_type() == "pen";
        let kind = event.type_();
        if kind == "pointerdown" {
            return self.begin(event, is_touch, origin);
        }
        if self.contact.as_ref().map(|it| it.id) != Some(event.pointer_id()) {
            return Change::None;
        }
        match kind.as_str() {
            "pointermove" => {
                for sample in coalesced(event) {
                    self.extend(&sample, origin);
                }
                return Change::Extended;
            }
            "pointerup" => self.extend(event, origin),
            // The system cancels a touch that it has recognized as a palm.
            "pointercancel" if is_touch => {
                self.undo();
                return Change::Dropped;
            }
            "pointercancel" => {}
            _ => return Change::None,
        }
        self.contact = None;
        Change::Finished
    }

    /// The strokes so far, one that is being written included.
    pub fn strokes(&self) -> &[Vec<Point>] {
        &self.strokes
    }

    /// The strokes as ink to recognize. It fails only past the limits on the size of ink.
    pub fn ink(&self) -> Result<Ink> {
        Ink::new(self.strokes.clone())
    }

    /// Takes back the last stroke.
    pub fn undo(&mut self) {
        self.contact = None;
        self.strokes.pop();
    }

    /// Takes back every stroke.
    pub fn clear(&mut self) {
        self.contact = None;
        self.strokes.clear();
    }

    fn begin(&mut self, event: &PointerEvent, is_touch: bool, origin: Point) -> Change {
        let is_palm = is_touch && (self.has_seen_pen || self.contact.is_some());
        if is_palm || event.button() != 0 {
            return Change::None;
        }
        // A touch that is down when the pen lands was a palm all along.
        if self.contact.as_ref().is_some_and(|it| it.is_touch) {
            self.undo();
        }
        let id = event.pointer_id();
        self.contact = Some(Contact { id, is_touch });
        self.strokes.push(Vec::new());
        self.extend(event, origin);
        Change::Extended
    }

    fn extend(&mut self, event: &PointerEvent, origin: Point) {
        // web-sys's own getters cut these to whole pixels, which would make small writing jagged.
        let read = |name: &str| Reflect::get(event, &name.into()).ok()?.as_f64();
        let (Some(x), Some(y)) = (read("clientX"), read("clientY")) else {
            return;
        };
        let point = Point {
            x: x - origin.x,
            y: y - origin.y,
        };
        if let Some(stroke) = self.strokes.last_mut() {
            if stroke.last() != Some(&point) {
                stroke.push(point);
            }
        }
    }
}

/// The samples that the browser merged into one move. Safari before 18 and pages without HTTPS
/// lack the method, and it may give nothing.
fn coalesced(event: &PointerEvent) -> Vec<PointerEvent> {
    let method = Reflect::get(event, &"getCoalescedEvents".into());
    let samples = match method.is_ok_and(|it| it.is_instance_of::<Function>()) {
        true => event.get_coalesced_events(),
        false => Array::new(),
    };
    match samples.length() {
        0 => vec![event.clone()],
        _ => samples.iter().map(JsCast::unchecked_into).collect(),
    }
}

/// A canvas that is written on. It draws the ink, and stops listening when it is dropped.
pub struct Pad {
    canvas: HtmlCanvasElement,
    recorder: Rc<RefCell<Recorder>>,
    listener: Closure<dyn FnMut(PointerEvent)>,
}

impl Pad {
    /// Has `on_ink` called with the whole ink each time that a stroke is finished or dropped. The
    /// canvas should have no border or padding.
    pub fn attach(
        canvas: &HtmlCanvasElement,
        mut on_ink: impl FnMut(Result<Ink>) + 'static,
    ) -> Self {
        let recorder = Rc::new(RefCell::new(Recorder::default()));
        let (target, shared) = (canvas.clone(), recorder.clone());
        let listener = Closure::<dyn FnMut(_)>::new(move |event: PointerEvent| {
            let bounds = target.get_bounding_client_rect();
            let origin = Point {
                x: bounds.left(),
                y: bounds.top(),
            };
            let change = shared.borrow_mut().record(&event, origin);
            if change == Change::None {
                return;
            }
            event.prevent_default();
            paint(&target, shared.borrow().strokes());
            if change == Change::Extended {
                // It fails for a pointer that is already up, whose events still arrive.
                let _ = target.set_pointer_capture(event.pointer_id());
            } else {
                // The recorder is let go first, so that `on_ink` may clear the pad.
                let ink = shared.borrow().ink();
                on_ink(ink);
            }
        });
        // Neither call can fail for a property and events that are spelled rightly.
        let _ = canvas.style().set_property("touch-action", "none");
        for kind in EVENTS {
            let _ =
                canvas.add_event_listener_with_callback(kind, listener.as_ref().unchecked_ref());
        }
        Self {
            canvas: canvas.clone(),
            recorder,
            listener,
        }
    }

    /// The ink on the pad, in CSS pixels from its top left corner.
    pub fn ink(&self) -> Result<Ink> {
        self.recorder.borrow().ink()
    }

    /// Takes back the last stroke.
    pub fn undo(&self) {
        self.recorder.borrow_mut().undo();
        paint(&self.canvas, self.recorder.borrow().strokes());
    }

    /// Wipes the pad, for good.
    pub fn clear(&self) {
        self.recorder.borrow_mut().clear();
        paint(&self.canvas, &[]);
    }
}

impl Drop for Pad {
    fn drop(&mut self) {
        let listener = self.listener.as_ref().unchecked_ref();
        for kind in EVENTS {
            let _ = self
                .canvas
                .remove_event_listener_with_callback(kind, listener);
        }
    }
}

/// A canvas that has another kind of context is left for its owner to draw on.
fn paint(canvas: &HtmlCanvasElement, strokes: &[Vec<Point>]) {
    let Ok(Some(context)) = canvas.get_context("2d") else {
        return;
    };
    let context: CanvasRenderingContext2d = context.unchecked_into();
    let (width, height) = (f64::from(canvas.width()), f64::from(canvas.height()));
    let bounds = canvas.get_bounding_client_rect();
    let (across, down) = (width / bounds.width(), height / bounds.height());
    context.clear_rect(0.0, 0.0, width, height);
    context.set_line_width(NIB * across);
    context.set_line_cap("round");
    context.set_line_join("round");
    context.begin_path();
    for stroke in strokes {
        for (index, point) in stroke.iter().enumerate() {
            // A path of no length is not drawn at all, and a dot must be.
            if index == 0 {
                context.move_to(point.x * across + 0.01, point.y * down);
            }
            context.line_to(point.x * across, point.y * down);
        }
    }
    context.stroke();
}

/// The pixels of a canvas or a camera frame as a page for the [`paper`](crate::paper) readers.
/// What is transparent counts as white paper.
#[cfg(feature = "paper")]
pub fn grey_image(pixels: &web_sys::ImageData) -> Result<crate::paper::GrayImage> {
    crate::paper::from_rgba(pixels.width(), pixels.height(), || pixels.data().0)
}
