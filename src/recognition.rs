//! What a recognition answers, in the shape that JSON and TypeScript share.

use serde::Serialize;
use std::collections::BTreeMap;

/// Code system to code: `icd10`, `receipt`, `keyNumber`, `exchange`, or a list's own columns.
pub type Codes = BTreeMap<String, String>;

/// How the lexicon was narrowed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Narrowing {
    /// The likeliest first.
    pub problems: Vec<String>,
    /// How many names were kept.
    pub entries: usize,
    /// They fitted badly, so the answer is from the whole lexicon.
    pub fell_back: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recognition {
    pub verdict: Verdict,
    /// Best first; empty for empty ink.
    pub candidates: Vec<Candidate>,
    /// Present when a problem was given or inferred.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub narrowing: Option<Narrowing>,
}

impl Recognition {
    pub(crate) fn nothing() -> Self {
        Self::new(Verdict::Unknown, Vec::new())
    }

    pub(crate) fn new(verdict: Verdict, candidates: Vec<Candidate>) -> Self {
        Self {
            verdict,
            candidates,
            narrowing: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The first candidate is what was written.
    Sure,
    /// A person should choose among the candidates.
    Unsure,
    /// The ink is no entry of the lexicon.
    Unknown,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Candidate {
    /// The whole diagnosis, modifiers included, spelled as in the source list.
    pub text: String,
    /// The probability that this is what the writer meant.
    pub confidence: f64,
    #[serde(rename = "match")]
    pub match_kind: Match,
    /// The codes of the entry itself; each modifier carries its own.
    pub codes: Codes,
    pub modifiers: Vec<Modifier>,
    /// The characters as they stand in the ink. A stroke that joins two is in both.
    pub characters: Vec<Character>,
    /// The entry without its modifiers; absent from a `free` reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The standard name, when the entry is a synonym.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
    /// How the ink differs from `text`, when the match is `corrected`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
    /// The list forbids this entry without a modifier, and none was written.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub needs_modifier: bool,
    /// The words of a text that was read with a language pack. Only spaces and line breaks lie between them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<Word>,
    /// The lexicon's names within such a text, affirmed or denied.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diagnoses: Vec<Mention>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Word {
    pub text: String,
    /// Where in the candidate's `text`, in code points.
    pub index: usize,
    /// Its share among the readings of its ink.
    pub confidence: f64,
    pub characters: Vec<Character>,
    /// Best first.
    pub alternatives: Vec<Alternative>,
}

/// Another reading of a word's ink. To choose it, pass its characters as [`Options::pins`](crate::Options::pins).
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    pub text: String,
    pub confidence: f64,
    pub characters: Vec<Character>,
}

/// A name of the lexicon inside a text.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mention {
    /// As it stands in the candidate's `text`.
    pub text: String,
    /// Where in the candidate's `text`, in code points.
    pub index: usize,
    /// That of all its words together.
    pub confidence: f64,
    /// As the list spells it.
    pub name: String,
    /// Where the list gives the name conflicting codes, only those that they share.
    pub codes: Codes,
    /// The standard name, when the entry is a synonym.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Match {
    /// Written in full, perhaps with a variant form or kana for a kanji.
    Exact,
    /// Written with one character omitted, wrong or extra.
    Corrected,
    /// Only its beginning is written.
    Completion,
    /// The literal reading, which is no entry.
    Free,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Modifier {
    pub text: String,
    pub position: Position,
    pub codes: Codes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Position {
    Prefix,
    Suffix,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Character {
    pub text: String,
    /// Indices into the ink's strokes, ascending.
    pub strokes: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    pub kind: Slip,
    /// Where in the candidate's `text`, in code points; an extra character stands before this one.
    pub index: usize,
    /// What the ink has there; empty when it was omitted.
    pub written: String,
    /// What the entry has there; empty when the ink has an extra character.
    pub expected: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Slip {
    Omitted,
    Wrong,
    Extra,
}
