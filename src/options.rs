//! What a recognition is asked for.

use serde::{Deserialize, Serialize};

/// The most candidates that can be asked for.
pub const MAX_TOP: usize = 100;

/// What the ink is read as.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// One entry of the lexicon, with its modifiers.
    #[default]
    Lexicon,
    /// Free text: by the words of a language pack or, without one, as any run of characters.
    Text,
    /// All of the ink as one character.
    Char,
}

/// Start from `Options::default()` and set the fields that differ.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// What the ink is read as; [`Mode::Lexicon`] by default.
    pub mode: Mode,
    /// How many candidates to give, from 1 to [`MAX_TOP`].
    pub top: usize,
    /// Characters that the writer has corrected, which every candidate keeps.
    pub pins: Vec<Pin>,
    /// One of [`Lexicon::document_types`](crate::Lexicon::document_types), whose frequencies apply.
    pub document_type: Option<String>,
    /// One of [`Lexicon::problems`](crate::Lexicon::problems), which narrows the lexicon.
    pub problem: Option<String>,
    /// What is written nearby. Unless the problem is given, it is inferred from these.
    #[serde(skip)]
    pub neighbours: Vec<Neighbour>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            mode: Mode::Lexicon,
            top: 5,
            pins: Vec::new(),
            document_type: None,
            problem: None,
            neighbours: Vec::new(),
        }
    }
}

/// Words near the ink, such as a chief complaint.
#[derive(Debug, Clone, PartialEq)]
pub enum Neighbour {
    /// It is taken as it stands.
    Text(String),
    /// It is read without a lexicon.
    Ink(crate::Ink),
}

/// The writer's word that these strokes are this one character.
#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Pin {
    /// Exactly one character.
    pub text: String,
    /// Indices into the ink's strokes.
    pub strokes: Vec<usize>,
}
