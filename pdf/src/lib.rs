//! Draws the pages of a PDF file in grey. It is a crate of its own so that a browser can load it as
//! a module of its own, and only when it meets a PDF.

mod fault;

mod images;
mod update;

mod survey;

mod document;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use document::{Document, Grey, MAX_PAGES};
pub use fault::Fault;
pub use survey::MAX_PIXELS;
