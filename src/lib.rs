//! Reads a handwritten Japanese disease name and answers with coded lexicon entries.

mod error;
mod fold;
mod ink;
mod lexicon;
#[cfg(feature = "paper")]
pub mod paper;
mod recognition;

pub use error::{Error, ErrorKind, Result};
pub use fold::fold;
pub use ink::{Ink, Point, MAX_POINTS, MAX_STROKES};
#[cfg(not(target_arch = "wasm32"))]
pub use ink::{InkReader, InkRecord};
pub use lexicon::{
    BuildProgress, BuildReport, BuildStage, BuildWarning, BuiltLexicon, Entry, Lexicon,
    LexiconBuilder, SourceReport, MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES,
    MAX_UNZIPPED_BYTES,
};
pub use recognition::{
    Candidate, Character, Codes, Difference, Match, Mode, Modifier, Options, Pin, Position,
    Recognition, Slip, Verdict, MAX_TOP,
};
