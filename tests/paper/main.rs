//! Scanned forms, from an image's bytes to the writing in its fields. All pages are synthetic.
#![cfg(feature = "paper")]

mod binarizing;
mod copies;
mod cutting;
mod decoding;
mod identifying;
mod support;
mod templates;
