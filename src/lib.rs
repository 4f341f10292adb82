//! Reads a handwritten Japanese disease name and answers with coded lexicon entries.

mod classify;
mod context;
mod decode;
mod envelope;
mod error;
mod fold;
mod geometry;
mod ink;
mod language;
mod lexicon;
mod model;
#[cfg(feature = "paper")]
pub mod paper;
mod probability;
mod recognition;
mod recognizer;
mod segment;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

#[cfg(not(target_arch = "wasm32"))]
pub use context::build::{BuiltContext, ContextBuilder, GroupReport};
pub use error::{Error, ErrorKind, Result};
pub use fold::fold;
pub use ink::{Ink, Point, MAX_POINTS, MAX_STROKES};
#[cfg(not(target_arch = "wasm32"))]
pub use ink::{InkReader, InkRecord};
#[cfg(not(target_arch = "wasm32"))]
pub use language::build::{BuiltPack, PackBuilder, PackReport};
pub use language::LanguagePack;
pub use lexicon::{
    BuildProgress, BuildReport, BuildStage, BuildWarning, BuiltLexicon, Entry, Lexicon,
    LexiconBuilder, SourceReport, MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES,
    MAX_UNZIPPED_BYTES,
};
pub use model::Model;
pub use recognition::{
    Alternative, Candidate, Character, Codes, Difference, Match, Mention, Mode, Modifier, Options,
    Pin, Position, Recognition, Slip, Verdict, Word, MAX_TOP,
};
pub use recognition::{Narrowing, Neighbour};
pub use recognizer::Recognizer;

/// For the crate in training/ alone; not a stable interface.
#[cfg(feature = "training")]
#[doc(hidden)]
pub mod internals {
    pub mod classify {
        pub use crate::classify::*;
    }
    pub mod decode {
        pub use crate::decode::*;
    }
    pub mod geometry {
        pub use crate::geometry::*;
    }
    pub mod language {
        pub use crate::language::*;
    }
    pub mod model {
        pub use crate::model::*;
    }
    pub mod probability {
        pub use crate::probability::*;
    }
    pub mod segment {
        pub use crate::segment::*;
    }
}
