//! Scanned forms, from an image's bytes to the writing in its fields. All pages are synthetic.
#![cfg(feature = "paper")]
#![cfg(not(target_arch = "wasm32"))]

mod binarizing;
mod choosing;
#[cfg(feature = "cli")]
mod command;
mod copies;
mod correcting;
mod cutting;
mod decoding;
mod identifying;
mod mentioning;
mod outside;
mod pen;
// The measures also make photos at random.
#[allow(dead_code)]
mod photos;
mod proposing;
mod reading;
mod support;
mod templates;
mod writing;
