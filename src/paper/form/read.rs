//! Reads the fields of an identified page.

use super::choices::{self, Marking};
use super::cut::Cutout;
use super::field::{Content, Field, Language, OUTSIDE};
use super::headings::is_added_to;
use super::identify::Placement;
use super::outside::{notes, Note};
use super::reading::{in_pixels, Caution, FieldReading};
use super::view::to_cut;
use crate::geometry::Bounds;
use crate::message::message;
use crate::paper::words::FoundWord;
use crate::paper::{LatinModel, Scan, ScanOptions, Scanner, Script};
use crate::verdict::Veto;
use crate::{LanguagePack, Lexicon, Model, Result};
use std::sync::Arc;

/// Of the writing outside every field, this many notes are read, and the rest are shown as one.
const MOST_NOTES: usize = 20;

/// Reads fields against a Japanese and an English lexicon.
pub struct FormReader {
    model: Arc<Model>,
    latin: Arc<LatinModel>,
    pub(super) japanese: Arc<Lexicon>,
    pub(super) english: Arc<Lexicon>,
    pack: Option<Arc<LanguagePack>>,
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
            pack: None,
        }
    }

    /// See [`Scanner::with_pack`].
    pub fn with_pack(mut self, pack: Arc<LanguagePack>) -> Self {
        self.pack = Some(pack);
        self
    }

    /// Reads the choices at once, and each written field when it is asked for. A field that fails is
    /// [`Unreadable`](super::FieldVerdict::Unreadable), and does not stop the others.
    ///
    /// After the template's fields come those for any [writing outside them](Caution::OutsideFields).
    pub fn read<'a>(
        &'a self,
        placement: Placement<'a>,
    ) -> impl ExactSizeIterator<Item = FieldReading> + 'a {
        let fields = placement.template().fields();
        let markings = choices::read(&placement);
        let problem = self.stated_problem(fields, &markings);
        let cutouts = Vec::from_iter(fields.iter().map(|field| {
            let is_cut = !field.content.is_marked() && placement.shows(field);
            is_cut
                .then(|| placement.cut(field))
                .filter(|it| it.cover > 0.0)
        }));
        let (notes, other_print) = (notes(&placement, &cutouts), placement.other_print());
        let added = Vec::from_iter(notes.iter().map(|it| it.area));
        let note_fields = note_fields(fields, notes.len().min(MOST_NOTES + 1));
        (0..fields.len() + note_fields.len()).map(move |at| {
            let Some(field) = fields.get(at) else {
                let at = at - fields.len();
                return self.read_note(&placement, &note_fields[at], &notes, at);
            };
            let mut reading = FieldReading::empty(field, &placement);
            // A heading never stands below its field.
            let foot = to_cut(&placement.template.blank, field.bounds).max.y;
            let adjoins = |own: &Cutout| notes.iter().any(|it| it.adjoins(own));
            // Marks stray around tick boxes and choices, and would pass for added words.
            let is_amended =
                !field.content.is_marked() && is_added_to(placement.template, field, &added);
            let cautions = [
                (field.is_unnamed(), Caution::Unnamed),
                (
                    is_amended || other_print.iter().any(|it| it.min.y < foot),
                    Caution::OtherPrint,
                ),
                (cutouts[at].as_ref().is_some_and(adjoins), Caution::RunsOn),
            ];
            reading.cautions = cautions.iter().filter(|it| it.0).map(|it| it.1).collect();
            if !placement.shows(field) {
                // What is left of a name may be another name.
                reading.refuse(message!("form.cut-field"));
            } else if !markings[at].is_empty() {
                reading.take_markings(&markings[at]);
            } else if let Some(cutout) = &cutouts[at] {
                self.read_writing(&mut reading, field, cutout, problem);
            }
            reading
        })
    }

    /// The problem whose box alone is ticked, where boxes are named after a lexicon's problems.
    fn stated_problem(&self, fields: &[Field], markings: &[Vec<Marking>]) -> Option<&str> {
        let mut ticked = fields.iter().zip(markings).filter_map(|(field, markings)| {
            let mut problems = self.japanese.problems().chain(self.english.problems());
            let problem =
                problems.find(|&it| field.name == it || field.label.as_deref() == Some(it))?;
            (field.content == Content::Mark && markings[0].is_chosen()).then_some(problem)
        });
        ticked.next().filter(|_| ticked.next().is_none())
    }

    fn read_note(
        &self,
        placement: &Placement<'_>,
        field: &Field,
        notes: &[Note],
        at: usize,
    ) -> FieldReading {
        let mut reading = FieldReading::empty(field, placement);
        reading.cautions.push(Caution::OutsideFields);
        let mut area = notes[at].area;
        if at < MOST_NOTES {
            self.read_writing(&mut reading, field, &notes[at].cutout, None);
        } else {
            area = Bounds::around(notes[at..].iter().map(|it| it.area));
            reading.refuse(message!("form.too-many-notes"));
        }
        reading.outline = in_pixels(placement.outline_of(area));
        reading
    }

    fn read_writing(
        &self,
        reading: &mut FieldReading,
        field: &Field,
        cutout: &Cutout,
        problem: Option<&str>,
    ) {
        let mut words = match self.scan(field, cutout, problem) {
            Ok(words) => words,
            Err(error) => return reading.refuse(error.into_message()),
        };
        for word in &mut words {
            word.finding
                .veto_if(!reading.cautions.is_empty(), Veto::Context);
            if let Some(mentions) = field.mentions {
                word.flag(mentions.flag());
            }
        }
        reading.take(Scan::judged(words, ScanOptions::default().top), cutout);
    }

    pub(super) fn scanner(&self, lexicon: Option<&Arc<Lexicon>>) -> Scanner {
        let scanner = Scanner::new(self.model.clone(), self.latin.clone(), lexicon.cloned());
        self.pack.iter().cloned().fold(scanner, Scanner::with_pack)
    }

    fn scan(
        &self,
        field: &Field,
        cutout: &Cutout,
        problem: Option<&str>,
    ) -> Result<Vec<FoundWord>> {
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
            self.scanner(lexicon).find(&cutout.image, &options)
        };
        match (field.content, field.language) {
            (Content::Number | Content::Date, _) => {
                let top = ScanOptions::default().top;
                self.scanner(None)
                    .find_numbers(&cutout.image, &field.expected()?, top)
            }
            (Content::Entries, Some(Language::Japanese)) => {
                read(Some(&self.japanese), Script::Auto)
            }
            (Content::Entries, Some(Language::English)) => read(Some(&self.english), Script::Auto),
            (Content::Entries, None) => {
                let literal = read(None, Script::Auto)?;
                let mut firsts = literal.iter().flat_map(|it| it.finding.candidates.first());
                match firsts.all(|it| it.text.is_ascii()) {
                    true => read(Some(&self.english), Script::Auto),
                    false => read(Some(&self.japanese), Script::Auto),
                }
            }
            (_, Some(Language::English)) => read(None, Script::Latin),
            (_, Some(Language::Japanese)) => read(None, Script::Japanese),
            (_, None) => read(None, Script::Auto),
        }
    }
}

/// Fields for the writing outside the template's own, in the language that those share.
fn note_fields(fields: &[Field], count: usize) -> Vec<Field> {
    let mut languages = fields.iter().filter_map(|it| it.language);
    let language = (languages.next()).filter(|&first| languages.all(|it| it == first));
    let names = (1..).map(|number| format!("{OUTSIDE}{number}"));
    let free = names.filter(|name| fields.iter().all(|it| it.name != *name));
    let notes = free.filter_map(|name| Field::outside(&name)).take(count);
    notes.map(|it| Field { language, ..it }).collect()
}
