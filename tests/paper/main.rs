//! Scanned forms, from an image's bytes to the writing in its fields. All pages are synthetic.
#![cfg(feature = "paper")]
#![cfg(not(target_arch = "wasm32"))]

mod binarizing;
#[cfg(feature = "cli")]
mod command;
mod copies;
mod cutting;
mod decoding;
mod identifying;
mod reading;
mod support;
mod templates;
