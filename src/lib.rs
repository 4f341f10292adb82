//! Reads a handwritten Japanese disease name and answers with coded entries of a word list.
//!
//! A [`Model`] knows the shapes of characters, and a [`Lexicon`] holds the names with their codes.
//! A [`Recognizer`] joins the two and reads [`Ink`], which is the pen's strokes in writing order.
//!
//! ```
//! use karute_ink::{InkReader, Lexicon, LexiconBuilder, Model, Options, Recognizer, Verdict};
//! use std::sync::Arc;
//!
//! let list = "name,icd10\nうっ血性心不全,I500\n急性胃炎,K291\n";
//! let built = LexiconBuilder::new().source("ours.csv", list.as_bytes()).build()?;
//! let lexicon = Lexicon::from_bytes(built.bytes)?;
//! let mut recognizer = Recognizer::new(Arc::new(Model::bundled()?), Arc::new(lexicon));
//!
//! // Ink from a pen is made with `Ink::new`. This ink comes from a file.
//! let file = std::fs::read("tests/fixtures/ink.jsonl")?;
//! let ink = InkReader::new(&file[..])?.next().expect("the file has a record")?.ink?;
//!
//! let result = recognizer.recognize(&ink, &Options::default())?;
//! assert_eq!(result.verdict, Verdict::Sure);
//! assert_eq!(result.candidates[0].text, "うっ血性心不全");
//! assert_eq!(result.candidates[0].codes["icd10"], "I500");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Take the first candidate without asking only when the verdict is [`Verdict::Sure`]. Otherwise
//! show the candidates, and let a person choose.

// The `training` feature makes the internals public too, and those are no interface for users.
#![cfg_attr(not(feature = "training"), deny(missing_docs))]

// A module never imports from a group below its own, and no modules form a ring.
// `npm run lint -- imports` checks both.

mod date;
mod envelope;
mod error;
mod fingerprint;
mod fold;
mod geometry;
mod message;
mod numbers;
mod opposites;
mod probability;
mod script;
mod sorted;
mod trie;

mod ink;
mod nn;

mod listing;
mod options;
mod order;
mod recognition;

mod differences;
mod verdict;

mod classify;
mod segment;

mod language;
mod lexicon;
mod model;

mod coding;
mod search;
mod writer;

mod evidence;
mod grammar;

mod read;

mod build;
#[cfg(feature = "paper")]
pub mod paper;
mod recognizer;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

pub use error::{Error, ErrorKind, Result};
pub use fold::fold;
pub use ink::{Ink, Point};
#[cfg(not(target_arch = "wasm32"))]
pub use ink::{InkReader, InkRecord};
pub use language::LanguagePack;
pub use lexicon::Lexicon;
pub use model::Model;
pub use options::{Mode, Neighbour, Options, Pin};
pub use recognizer::Recognizer;
#[cfg(target_arch = "wasm32")]
#[doc(inline)]
pub use wasm::browser;

/// What a reading, a search or a coding gives.
pub mod answers {
    pub use crate::lexicon::{Entry, Nearness};
    pub use crate::listing::{EntryKind, Withdrawal};
    pub use crate::order::Order;
    pub use crate::recognition::{
        Alternative, Candidate, Character, Codes, Comparator, Difference, Flag, Match, Mention,
        Modifier, Narrowing, Position, Recognition, Slip, Verdict, Vital, VitalSign, Word,
    };
}

/// Reading word lists and texts, and compiling them into lexicons and language packs.
pub mod lists {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::build::context::{BuiltContext, ContextBuilder, GroupReport};
    pub use crate::build::import::{ListPreview, WordingRow, WordingTable, Wordings};
    pub use crate::build::lexicon::{BuiltLexicon, Comparison, LexiconBuilder};
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::build::pack::{read_phrases, BuiltPack, PackBuilder, PackReport};
    pub use crate::build::report::{
        Alteration, BuildProgress, BuildReport, BuildStage, BuildWarning, Change, Changes,
        MasterReport, SourceReport, WarningGroup,
    };
}

/// What is learned of one person's hand.
pub mod writers {
    pub use crate::writer::{Lesson, Writer, WriterSummary};
}

/// Input past these is refused.
pub mod limits {
    pub use crate::coding::MAX_WORDING_CHARS;
    pub use crate::ink::{MAX_POINTS, MAX_STROKES};
    pub use crate::lexicon::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES, MAX_UNZIPPED_BYTES};
    pub use crate::options::{MAX_PHRASES, MAX_PHRASE_CHARS, MAX_TOP};
    pub use crate::writer::MAX_WRITER_BYTES;
}

// Each of those names has a released path at the root too.
#[doc(hidden)]
pub use {answers::*, limits::*, lists::*, writers::*};

/// For the project's own training and measuring tools; not a stable interface.
#[cfg(feature = "training")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($module:ident),*) => {
            $(pub mod $module { pub use crate::$module::*; })*
        };
    }
    open!(
        classify,
        evidence,
        geometry,
        grammar,
        language,
        model,
        probability
    );
    open!(differences, opposites, read, script, search, segment);

    #[cfg(feature = "paper")]
    pub mod paper {
        pub use crate::paper::form::choices::model::{DOUBTS, MARKS};
        pub use crate::paper::form::choices::{sheet::Sheet, target::Place, target::Target};
        pub use crate::paper::words::latin::trial::Trial;
        pub use crate::paper::words::latin::{normalise::distorted, spacing::Spacing};
        pub use crate::paper::words::layout::{script_cues, SCRIPT_CUES};
        pub use crate::paper::words::mask::{Blob, Mask};
    }
}
