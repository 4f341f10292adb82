//! What a chart's text means: the cues around a name, numbers and dates, and what a prescription needs.
//!
//! It is a crate of its own, with no dependency, because it is also compiled to a small script. A
//! form's validation and the exports must answer at once, and so cannot ask the recognizer's worker.
//! Callers give it text in NFKC, which each of them has a library for.

pub mod calendar;
pub mod fold;

pub mod cues;

pub mod around;
pub mod lab;
pub mod order;
pub mod pattern;
pub mod statement;

#[cfg(feature = "script")]
mod script;
