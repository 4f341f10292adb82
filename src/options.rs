//! What a recognition is asked for.

use serde::de::{self, Deserializer, Unexpected};
use serde::{Deserialize, Serialize};

/// The most candidates that can be asked for.
pub const MAX_TOP: usize = 100;
/// The most set phrases in [`Options::phrases`].
pub const MAX_PHRASES: usize = 1_000;
/// The most characters in one of them.
pub const MAX_PHRASE_CHARS: usize = 200;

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
    /// A number, a pair of numbers or a date, perhaps with a unit.
    Number,
    /// One line of a prescription: a drug of the lexicon, and how it is to be taken.
    Order,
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
    /// In [`Mode::Number`], a value below this is flagged.
    pub min: Option<f64>,
    /// In [`Mode::Number`], a value above this is flagged.
    pub max: Option<f64>,
    /// In [`Mode::Number`], a value is flagged unless it is a whole number of these steps from
    /// `min`, or else from zero.
    #[serde(deserialize_with = "step")]
    pub step: Option<f64>,
    /// In [`Mode::Number`], the form of the text. `#` stands for a number and any other character
    /// for itself, and `|` parts alternatives: `#/#` is a blood pressure. The word `date` stands
    /// for a day of the calendar. It settles doubts, and clear ink of another form is flagged.
    pub pattern: Option<String>,
    /// In [`Mode::Text`], set phrases. One is offered when the text ends with its beginning.
    pub phrases: Vec<String>,
    /// The writer is still writing, so a quick answer is better than a full one. It is never `sure`,
    /// and looks for no other wording. A text comes alone, without alternatives or diagnoses. Ask again
    /// without this when the writer pauses.
    pub partial: bool,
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
            min: None,
            max: None,
            step: None,
            pattern: None,
            phrases: Vec::new(),
            partial: false,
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

/// A number or, as on an HTML input, the word "any".
fn step<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a number or \"any\" is expected")]
    enum Step {
        Number(f64),
        Word(String),
    }
    match Option::deserialize(deserializer)? {
        Some(Step::Number(step)) => Ok(Some(step)),
        Some(Step::Word(word)) if word != "any" => Err(de::Error::invalid_value(
            Unexpected::Str(&word),
            &"a number or \"any\"",
        )),
        _ => Ok(None),
    }
}
