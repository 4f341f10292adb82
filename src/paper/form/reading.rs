//! What is answered for a page and its fields.

use super::choices::{Doubt, Mark, Marking};
use super::cut::Cutout;
use super::field::{Content, Field, FieldOption};
use super::identify::Placement;
use crate::date::Date;
use crate::message::Message;
use crate::paper::Scan;
use crate::{fold, Candidate, Narrowing, Verdict};
use serde::Serialize;

/// What a page is, in the shape that JSON and TypeScript share. All is `None` for no known form.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Identity {
    /// The template's name.
    pub form: Option<String>,
    /// See [`Template::title`](super::Template::title).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// See [`Placement::angle`].
    pub angle: Option<f64>,
    /// See [`Placement::scale`].
    pub scale: Option<f64>,
    /// See [`Placement::dissimilarity`].
    pub dissimilarity: Option<f64>,
    /// Where the page does not show the print that the blank has.
    #[serde(rename = "otherPrint", skip_serializing_if = "Vec::is_empty")]
    pub other_print: Vec<Outline>,
}

impl From<Placement<'_>> for Identity {
    fn from(placement: Placement<'_>) -> Self {
        Self {
            form: Some(placement.template().name().to_owned()),
            title: placement.template().title().map(str::to_owned),
            angle: Some(rounded(placement.angle(), 100.0)),
            scale: Some(rounded(placement.scale(), 1000.0)),
            dissimilarity: Some(rounded(placement.dissimilarity(), 1000.0)),
            other_print: (placement.other_print().into_iter())
                .map(|it| in_pixels(placement.outline_of(it)))
                .collect(),
        }
    }
}

/// Adding zero turns -0 into 0.
fn rounded(value: f32, steps: f64) -> f64 {
    (f64::from(value) * steps).round() / steps + 0.0
}

/// Four corners in the scan's pixels, clockwise from the top left of the writing.
pub type Outline = [[i32; 2]; 4];

/// What one field of a page holds.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FieldReading {
    /// See [`Field::name`].
    pub name: String,
    /// See [`Field::label`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// See [`Field::content`].
    pub content: Content,
    /// See [`Field::document_type`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub document_type: Option<String>,
    /// Where the field lies in the scan.
    pub outline: Outline,
    /// Whether a person must check it.
    pub verdict: FieldVerdict,
    /// The first candidates of the words that are not struck out, joined by spaces and line breaks.
    /// For a choice, the values that are chosen.
    pub text: String,
    /// In reading order.
    pub words: Vec<FieldWord>,
    /// Whether a box is chosen, by any mark; absent from other fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checked: Option<bool>,
    /// What was done to a box, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<Mark>,
    /// Each option of a choice.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<OptionReading>,
    /// See [`Field::multiple`].
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub multiple: bool,
    /// Why a box or a choice is unsure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubt>,
    /// What keeps it from being `sure`, however clear it is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cautions: Vec<Caution>,
    /// A date field's day as YYYY-MM-DD, if its year is written in full or with its era.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// Why the field is unreadable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The same in Japanese.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason_japanese: Option<String>,
}

/// Why a person should look at a field, whatever is in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Caution {
    /// See [`Field::is_unnamed`].
    Unnamed,
    /// Print above or beside it is not the template's, or has been added to, so it may have another
    /// heading.
    OtherPrint,
    /// It is no field of the template, but writing outside all of them.
    OutsideFields,
    /// Such writing adjoins its own, and may be the rest of it.
    RunsOn,
}

/// What was done to one option of a choice.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OptionReading {
    /// See [`FieldOption::value`](super::FieldOption::value).
    pub value: String,
    /// Whether it is chosen.
    pub checked: bool,
    /// Absent if it was left alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<Mark>,
}

/// In order of how much a person is needed. A field has the verdict of its least certain word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FieldVerdict {
    /// Nothing is written.
    Empty,
    /// Every word is [`Verdict::Sure`], or a box is clearly ticked or clear.
    Sure,
    /// A person should choose among the candidates, or look at the box.
    Unsure,
    /// Some writing is no entry of the lexicon.
    Unknown,
    /// The field is cut off by the edge of the scan, or is past a limit.
    Unreadable,
}

/// One word of a field or, where the lexicon has them as one entry, several.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FieldWord {
    /// Where it lies in the scan.
    pub outline: Outline,
    /// Counted from 0.
    pub line: usize,
    /// Whether the first candidate may be taken without asking.
    pub verdict: Verdict,
    /// Best first.
    pub candidates: Vec<Candidate>,
    /// Present when a problem was stated or inferred.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub narrowing: Option<Narrowing>,
}

impl FieldReading {
    pub(super) fn empty(field: &Field, placement: &Placement<'_>) -> Self {
        let unmarked = |option: &FieldOption| OptionReading {
            value: option.value.clone(),
            checked: false,
            mark: None,
        };
        Self {
            name: field.name.clone(),
            label: field.label.clone(),
            content: field.content,
            document_type: field.document_type.clone(),
            outline: in_pixels(placement.outline(field)),
            verdict: FieldVerdict::Empty,
            text: String::new(),
            words: Vec::new(),
            checked: None,
            mark: None,
            options: field.options.iter().map(unmarked).collect(),
            multiple: field.multiple,
            doubt: None,
            cautions: Vec::new(),
            date: None,
            reason: None,
            reason_japanese: None,
        }
    }

    /// One marking for a box, or one for each option.
    pub(super) fn take_markings(&mut self, markings: &[Marking]) {
        if let (Content::Mark, [only]) = (self.content, markings) {
            (self.checked, self.mark) = (Some(only.is_chosen()), only.mark);
        }
        for (option, marking) in self.options.iter_mut().zip(markings) {
            (option.checked, option.mark) = (marking.is_chosen(), marking.mark);
        }
        let chosen = self.options.iter().filter(|it| it.checked);
        self.text = Vec::from_iter(chosen.map(|it| it.value.as_str())).join(" ");
        let (verdict, doubt) = Marking::judged(markings);
        self.doubt = doubt;
        let is_blank =
            self.content == Content::Choice && markings.iter().all(|it| it.mark.is_none());
        self.verdict = match verdict {
            Verdict::Sure if is_blank => FieldVerdict::Empty,
            Verdict::Sure if self.cautions.is_empty() => FieldVerdict::Sure,
            _ => FieldVerdict::Unsure,
        };
    }

    pub(super) fn refuse(&mut self, reason: Message) {
        self.verdict = FieldVerdict::Unreadable;
        (self.reason, self.reason_japanese) = (Some(reason.english), Some(reason.japanese));
    }

    pub(super) fn take(&mut self, scan: Scan, cutout: &Cutout) {
        let mut lines = Vec::new();
        for word in scan.words {
            if !word.is_struck_out() {
                if let Some(&last) = lines.last() {
                    self.text.push(if last == word.line { ' ' } else { '\n' });
                }
                lines.push(word.line);
                self.text
                    .extend(word.candidates.first().map(|best| best.text.as_str()));
            }
            self.words.push(FieldWord {
                outline: in_pixels(cutout.outline(word.r#box.map(|value| value as f32))),
                line: word.line,
                verdict: word.verdict,
                candidates: word.candidates,
                narrowing: word.narrowing,
            });
        }
        let verdicts = self.words.iter().map(|word| match word.verdict {
            Verdict::Sure => FieldVerdict::Sure,
            Verdict::Unsure => FieldVerdict::Unsure,
            Verdict::Unknown => FieldVerdict::Unknown,
        });
        // Marks in which no word was found must not pass for an empty field.
        self.verdict = verdicts.max().unwrap_or(FieldVerdict::Unknown);
        // A field has room for one number.
        if self.content.is_numeric() && lines.len() > 1 {
            self.verdict = self.verdict.max(FieldVerdict::Unsure);
        }
        let is_day = self.content == Content::Date && lines.len() == 1;
        self.date = is_day.then(|| day_of(&self.text)).flatten();
    }
}

/// As YYYY-MM-DD. Digits alone are no date that a person writes.
pub(super) fn day_of(text: &str) -> Option<String> {
    let has_separator = text.contains(|it: char| !it.is_ascii_digit());
    Date::parse_written(&fold(text).to_ascii_uppercase())
        .filter(|_| has_separator)?
        .shown()
}

pub(super) fn in_pixels(corners: [[f32; 2]; 4]) -> Outline {
    corners.map(|corner| corner.map(|value| value.round() as i32))
}
