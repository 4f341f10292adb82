//! What a recognition answers, in the shape that JSON and TypeScript share.

use crate::{EntryKind, Order, Withdrawal};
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

/// The answer for one ink.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recognition {
    /// Whether the first candidate may be taken without asking.
    pub verdict: Verdict,
    /// Best first; empty for empty ink.
    pub candidates: Vec<Candidate>,
    /// Present when a problem was given or inferred.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub narrowing: Option<Narrowing>,
}

/// How far the first candidate can be trusted.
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

/// One thing that the ink may say.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Candidate {
    /// The whole diagnosis, modifiers included, spelled as in the source list.
    pub text: String,
    /// The probability that this is what the writer meant.
    pub confidence: f64,
    /// How the ink relates to `text`. It is `Corrected` for a [near](Self::is_near) entry too.
    #[serde(skip)]
    pub match_kind: Match,
    /// Programs match on every variant of [`Match`], so it can gain none, and JSON's `near` is kept here.
    /// Only [`set_match`](Self::set_match) and [`make_near`](Self::make_near) may set the two.
    #[serde(rename = "match")]
    pub(crate) match_name: &'static str,
    /// The codes of the entry itself; each modifier carries its own.
    pub codes: Codes,
    /// In the order in which they stand in `text`.
    pub modifiers: Vec<Modifier>,
    /// The characters as they stand in the ink. A stroke that joins two is in both.
    pub characters: Vec<Character>,
    /// The entry without its modifiers; absent from a `free` reading, but for an order's drug as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whether the entry is a disease, a drug or neither; absent from a `free` reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<EntryKind>,
    /// It is a name that the list has withdrawn, and so it has no codes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub withdrawn: Option<Withdrawal>,
    /// The standard name, when the entry is a synonym.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard: Option<String>,
    /// How the ink differs from `text`, when the match is `corrected`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
    /// Every place where `text` differs from the ink as it was written.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub differences: Vec<Difference>,
    /// What a person should know before taking it. A candidate with a flag is never `sure`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<Flag>,
    /// The strokes that are in none of its characters: stray taps, underlines, rings, carets,
    /// sketches, and all that is [`struck`](Self::struck).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unread: Vec<usize>,
    /// The strokes that are struck out, with the lines that strike them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub struck: Vec<usize>,
    /// The numbers of the text, in [`Mode::Number`](crate::Mode::Number). A text with a
    /// `comparator` or a `grade` has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<f64>,
    /// The value is only known to lie on this side of `bound`, as in <0.1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparator: Option<Comparator>,
    /// The number after the `comparator`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// A result in grades: `-`, `±`, `+`, or `1+` to `4+`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grade: Option<&'static str>,
    /// The ↑ or ↓ that marks the value as high or low.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arrow: Option<char>,
    /// How the drug is to be taken, in [`Mode::Order`](crate::Mode::Order).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    /// The list forbids this entry without a modifier, and none was written.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub needs_modifier: bool,
    /// The list says that this name alone cannot be claimed from insurance.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unclaimable: bool,
    /// The words of a text that was read with a language pack. Only spaces and line breaks lie between them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<Word>,
    /// The lexicon's names within such a text, or those of a line with [`Flag::SeveralNames`]. Their
    /// flags say which are denied, past or a relative's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diagnoses: Vec<Mention>,
    /// The vital signs that a text states, in its order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub vitals: Vec<Vital>,
}

/// The `match` of an entry that was found by the meaning of a text.
pub(crate) const NEAR: &str = "near";

impl Candidate {
    /// A text that is no entry.
    pub(crate) fn free(text: String, confidence: f32) -> Self {
        Self {
            text,
            confidence: rounded(confidence),
            match_kind: Match::Free,
            match_name: "free",
            codes: Codes::new(),
            modifiers: Vec::new(),
            characters: Vec::new(),
            name: None,
            kind: None,
            withdrawn: None,
            standard: None,
            difference: None,
            differences: Vec::new(),
            flags: Vec::new(),
            unread: Vec::new(),
            struck: Vec::new(),
            values: Vec::new(),
            comparator: None,
            bound: None,
            grade: None,
            arrow: None,
            order: None,
            needs_modifier: false,
            unclaimable: false,
            words: Vec::new(),
            diagnoses: Vec::new(),
            vitals: Vec::new(),
        }
    }

    pub(crate) fn set_match(&mut self, kind: Match) {
        self.match_kind = kind;
        self.match_name = match kind {
            Match::Exact => "exact",
            Match::Corrected => "corrected",
            Match::Completion => "completion",
            Match::Free => "free",
        };
    }

    pub(crate) fn make_near(&mut self, differences: Vec<Difference>) {
        (self.match_kind, self.match_name) = (Match::Corrected, NEAR);
        self.difference = differences.first().cloned();
        self.differences = differences;
    }

    /// Whether [coding](crate::Lexicon::code) found it by what the text means, and not by how it
    /// is spelled. Such an entry is never `sure`.
    pub fn is_near(&self) -> bool {
        self.match_name == NEAR
    }

    /// Its `match` as JSON gives it: `exact`, `corrected`, `completion`, `near` or `free`.
    pub fn match_name(&self) -> &'static str {
        self.match_name
    }
}

/// A confidence to the four places that an answer gives.
pub fn rounded(confidence: f32) -> f64 {
    (f64::from(confidence) * 1e4).round() / 1e4
}

/// One word of a free text.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Word {
    /// As it stands in the candidate's `text`.
    pub text: String,
    /// Where in the candidate's `text`, in code points.
    pub index: usize,
    /// The probability that it was read rightly.
    pub confidence: f64,
    /// Its characters, each with its strokes.
    pub characters: Vec<Character>,
    /// Best first.
    pub alternatives: Vec<Alternative>,
}

/// Another reading of a word's ink. To choose it, pass its characters as [`Options::pins`](crate::Options::pins).
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// What would stand in the word's place.
    pub text: String,
    /// Its share among the readings of the word's ink.
    pub confidence: f64,
    /// Its characters, each with its strokes.
    pub characters: Vec<Character>,
}

/// A vital sign inside a text.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Vital {
    /// What was measured.
    pub sign: VitalSign,
    /// Its numbers as they stand in the candidate's `text`, such as 128/76.
    pub text: String,
    /// Where in the candidate's `text`, in code points.
    pub index: usize,
    /// Two for a blood pressure, and otherwise one.
    pub values: Vec<f64>,
}

/// What a [`Vital`] measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum VitalSign {
    /// In ℃.
    Temperature,
    /// Systolic and diastolic, in mmHg.
    Pressure,
    /// In beats a minute.
    Pulse,
    /// In breaths a minute.
    Breathing,
    /// Of oxygen, in percent.
    Saturation,
    /// In kg.
    Weight,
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
    /// `near`, when the text says the name in other words.
    #[serde(rename = "match", skip_serializing_if = "Option::is_none")]
    pub match_name: Option<&'static str>,
    /// Where a `near` name, with any side before it, differs from the text.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub differences: Vec<Difference>,
    /// A side or another modifier that is written with the name, and の疑い when the text only suspects it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub modifiers: Vec<Modifier>,
    /// It is an item of a problem list, as after #1 or ①.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub numbered: bool,
    /// The list forbids this entry without a modifier, and none was written.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub needs_modifier: bool,
    /// The list says that this name alone cannot be claimed from insurance.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unclaimable: bool,
    /// `sure` only when the name, read clearly, is all that the text says.
    pub verdict: Verdict,
    /// What a person should know before taking its codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<Flag>,
}

/// A warning on a candidate or a mention.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Flag {
    /// The list has this name only with other numbers or units. Those entries follow it.
    UnlistedNumber,
    /// The codes are only the head word's, and a modifier may call for others.
    HeadWordCode,
    /// The ink leaves a digit or a sign open, and another candidate has the other reading.
    NumberInDoubt,
    /// The ink is like a sign that the writer taught for this entry.
    TaughtSign,
    /// A value is below [`Options::min`](crate::Options::min).
    BelowMin,
    /// A value is above [`Options::max`](crate::Options::max).
    AboveMax,
    /// A value lies between two steps of [`Options::step`](crate::Options::step).
    OffStep,
    /// The text is no number, or not of the form of [`Options::pattern`](crate::Options::pattern).
    OffPattern,
    /// The words around the name deny it, as in 糖尿病なし.
    Denied,
    /// The words around the name put it in the past, as in 胃癌の既往.
    Past,
    /// The name is said of a relative, as in 父 胃癌.
    Family,
    /// The name is what a treatment is to prevent, as in インフルエンザの予防.
    Prevention,
    /// The entry lacks or changes a side, a numeral, a brand or a cue that was written.
    ChangesMeaning,
    /// A line runs through the word on paper.
    StruckOut,
    /// The line has several names, which are its [`diagnoses`](Candidate::diagnoses). It has no codes itself.
    SeveralNames,
    /// The result is no plain number, and has a [`comparator`](Candidate::comparator).
    Comparator,
    /// The result is no number, but a [`grade`](Candidate::grade).
    Grade,
    /// The value has an [`arrow`](Candidate::arrow).
    Arrow,
    /// The amount may be that of a dose or of a day, and another candidate has the other reading.
    DoseOrDaily,
    /// The line leaves the product, an amount, the times a day or the duration open.
    IncompleteOrder,
    /// The line contradicts itself, as 分2 毎食後 does.
    InconsistentOrder,
    /// The line fits other products too.
    SeveralProducts,
}

/// On which side of its bound a value lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub enum Comparator {
    /// <
    #[serde(rename = "<")]
    Below,
    /// ≦
    #[serde(rename = "<=")]
    AtMost,
    /// \>
    #[serde(rename = ">")]
    Above,
    /// ≧
    #[serde(rename = ">=")]
    AtLeast,
}

/// How the ink relates to a candidate.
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

/// A word that qualifies a name, such as 右 or の疑い.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Modifier {
    /// As the list spells it.
    pub text: String,
    /// The side of the name on which it stands.
    pub position: Position,
    /// The modifier's own codes.
    pub codes: Codes,
}

/// Where a modifier stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Position {
    /// Before the name.
    Prefix,
    /// After the name.
    Suffix,
}

/// One written character.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Character {
    /// What it was read as.
    pub text: String,
    /// Indices into the ink's strokes, ascending.
    pub strokes: Vec<usize>,
}

/// Where the ink departs from a corrected candidate.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What went wrong.
    pub kind: Slip,
    /// Where in the candidate's `text`, in code points; an extra character stands before this one.
    pub index: usize,
    /// What the ink has there; empty when it was omitted.
    pub written: String,
    /// What the entry has there; empty when the ink has an extra character.
    pub expected: String,
}

/// A mistake in one character.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Slip {
    /// The ink lacks a character of the entry.
    Omitted,
    /// The ink has another character in its place.
    Wrong,
    /// The ink has a character that the entry lacks.
    Extra,
}
