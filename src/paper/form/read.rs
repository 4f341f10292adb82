//! Reads the fields of an identified page.

use super::cut::Cutout;
use super::field::{Content, Field, Language};
use super::identify::Placement;
use crate::paper::{LatinModel, Scan, ScanOptions, Scanner, Script};
use crate::{Candidate, Lexicon, Model, Narrowing, Result, Verdict};
use serde::Serialize;
use std::sync::Arc;

/// A box that is covered less than this is clear, and one covered more than the next is ticked.
const STRAY_COVER: f32 = 0.01;
const TICK_COVER: f32 = 0.05;
/// A box that is blacked out may be a tick that was taken back.
const BLOT_COVER: f32 = 0.45;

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
}

impl From<Placement<'_>> for Identity {
    fn from(placement: Placement<'_>) -> Self {
        Self {
            form: Some(placement.template().name().to_owned()),
            title: placement.template().title().map(str::to_owned),
            angle: Some(rounded(placement.angle(), 100.0)),
            scale: Some(rounded(placement.scale(), 1000.0)),
            dissimilarity: Some(rounded(placement.dissimilarity(), 1000.0)),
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
    /// The first candidates, joined by spaces and line breaks.
    pub text: String,
    /// In reading order.
    pub words: Vec<FieldWord>,
    /// Whether a box is ticked; absent from other fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checked: Option<bool>,
    /// Why the field is unreadable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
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

/// Reads fields against a Japanese and an English lexicon.
pub struct FormReader {
    model: Arc<Model>,
    latin: Arc<LatinModel>,
    japanese: Arc<Lexicon>,
    english: Arc<Lexicon>,
}

impl FormReader {
    /// `model` reads Japanese writing, and `latin` reads Latin letters.
    pub fn new(
        model: Arc<Model>,
        latin: Arc<LatinModel>,
        japanese: Arc<Lexicon>,
        english: Arc<Lexicon>,
    ) -> Self {
        Self {
            model,
            latin,
            japanese,
            english,
        }
    }

    /// Reads each field of the template when it is asked for. A field that fails is
    /// [`FieldVerdict::Unreadable`], and does not stop the others.
    pub fn read<'a>(
        &'a self,
        placement: Placement<'a>,
    ) -> impl ExactSizeIterator<Item = FieldReading> + 'a {
        let problem = self.stated_problem(&placement);
        placement
            .template()
            .fields()
            .iter()
            .map(move |field| self.read_field(&placement, field, problem))
    }

    /// The problem whose box alone is ticked, where boxes are named after a lexicon's problems.
    fn stated_problem(&self, placement: &Placement<'_>) -> Option<&str> {
        let fields = placement.template().fields().iter();
        let mut ticked = fields.filter_map(|field| {
            let mut problems = self.japanese.problems().chain(self.english.problems());
            let problem =
                problems.find(|&it| field.name == it || field.label.as_deref() == Some(it))?;
            let is_ticked = field.content == Content::Mark
                && self.read_field(placement, field, None).checked == Some(true);
            is_ticked.then_some(problem)
        });
        ticked.next().filter(|_| ticked.next().is_none())
    }

    fn read_field(
        &self,
        placement: &Placement<'_>,
        field: &Field,
        problem: Option<&str>,
    ) -> FieldReading {
        let cutout = placement.cut(field);
        let mut reading = FieldReading {
            name: field.name.clone(),
            label: field.label.clone(),
            content: field.content,
            document_type: field.document_type.clone(),
            outline: in_pixels(placement.outline(field)),
            verdict: FieldVerdict::Empty,
            text: String::new(),
            words: Vec::new(),
            checked: None,
            reason: None,
        };
        if !cutout.is_whole {
            // What is left of a name may be another name.
            reading.refuse("the field is cut off by the edge of the scan".into());
        } else if field.content == Content::Mark {
            let is_clear =
                cutout.cover < STRAY_COVER || (TICK_COVER..BLOT_COVER).contains(&cutout.cover);
            reading.checked = Some(cutout.cover >= (STRAY_COVER + TICK_COVER) / 2.0);
            reading.verdict = if is_clear {
                FieldVerdict::Sure
            } else {
                FieldVerdict::Unsure
            };
        } else if cutout.cover > 0.0 {
            match self.scan(field, &cutout, problem) {
                Ok(scan) => reading.take(scan, &cutout),
                Err(error) => reading.refuse(error.to_string()),
            }
        }
        reading
    }

    fn scan(&self, field: &Field, cutout: &Cutout, problem: Option<&str>) -> Result<Scan> {
        let read = |lexicon: Option<&Arc<Lexicon>>, script| {
            // A form names its types whether or not the lexicon has learnt any.
            let has_types = lexicon.is_some_and(|it| it.document_types().len() > 0);
            let is_known =
                |name: &&str| lexicon.is_some_and(|it| it.problems().any(|it| it == *name));
            let options = ScanOptions {
                script,
                document_type: field.document_type.clone().filter(|_| has_types),
                problem: problem.filter(is_known).map(Into::into),
                ..ScanOptions::default()
            };
            Scanner::new(self.model.clone(), self.latin.clone(), lexicon.cloned())
                .read(&cutout.image, &options)
        };
        match (field.content, field.language) {
            (Content::Entries, Some(Language::Japanese)) => {
                read(Some(&self.japanese), Script::Auto)
            }
            (Content::Entries, Some(Language::English)) => read(Some(&self.english), Script::Auto),
            (Content::Entries, None) => {
                let literal = read(None, Script::Auto)?;
                let is_latin = literal
                    .words
                    .iter()
                    .flat_map(|word| word.candidates.first())
                    .all(|best| best.text.is_ascii());
                read(
                    Some(if is_latin {
                        &self.english
                    } else {
                        &self.japanese
                    }),
                    Script::Auto,
                )
            }
            (_, Some(Language::English)) => read(None, Script::Latin),
            (_, Some(Language::Japanese)) => read(None, Script::Japanese),
            (_, None) => read(None, Script::Auto),
        }
    }
}

impl FieldReading {
    fn refuse(&mut self, reason: String) {
        self.verdict = FieldVerdict::Unreadable;
        self.reason = Some(reason);
    }

    fn take(&mut self, scan: Scan, cutout: &Cutout) {
        for word in scan.words {
            if let Some(last) = self.words.last() {
                self.text
                    .push(if last.line == word.line { ' ' } else { '\n' });
            }
            self.text
                .extend(word.candidates.first().map(|best| best.text.as_str()));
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
    }
}

fn in_pixels(corners: [[f32; 2]; 4]) -> Outline {
    corners.map(|corner| corner.map(|value| value.round() as i32))
}
