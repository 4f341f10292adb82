//! `karute-ink form`: `identify`, `read`, `propose` and `check`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::{self, read_at_most};
use crate::output::{name_of, remark, tags, write_whole, Output};
use crate::pages::answer_each;
use crate::recognize::describe_candidate;
use crate::{lexicon, pack, Settings};
use clap::{Args, Subcommand};
use karute_ink::paper::{
    decode_image, Correction, FieldReading, FieldVerdict, FormReader, Identity, LatinModel, Page,
    Template, MAX_FIELD_FILE_BYTES, MAX_IMAGE_BYTES,
};
use karute_ink::{Lexicon, Verdict};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The candidates shown for a word that is not sure. More would bury the page's other fields.
const SHOWN_IN_DOUBT: usize = 3;

#[derive(Subcommand)]
pub enum Command {
    /// Tell which form each page is, and how it is turned
    Identify(Pages),
    /// Identify each page and read its fields
    Read {
        #[command(flatten)]
        pages: Pages,
        #[command(flatten)]
        lists: Lists,
    },
    /// Make a template of a blank form, with its cells, underlines and tick boxes as fields
    Propose {
        /// A PNG, JPEG, TIFF or PDF of the blank, the right way up
        #[arg(value_name = "IMAGE")]
        blank: PathBuf,
        /// Where to write the straightened NAME.png and its NAME.json, neither of which may exist
        #[arg(long, value_name = "DIR")]
        templates: PathBuf,
        #[command(flatten)]
        lists: Lists,
    },
    /// Give typed corrections their codes, flags and dates, and check them against their form
    Check {
        /// The template's name
        form: String,
        /// A JSON array of corrected fields; - is standard input
        #[arg(value_name = "FILE")]
        corrections: PathBuf,
        /// A folder of blank forms; NAME.json beside an image names its fields
        #[arg(long, value_name = "DIR")]
        templates: PathBuf,
        #[command(flatten)]
        lists: Lists,
    },
}

#[derive(Args)]
pub struct Lists {
    /// For Japanese fields; repeat it to merge several [default: the bundled list]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// For English fields; repeat it to merge several [default: the bundled English list]
    #[arg(long, value_name = "FILE")]
    english_lexicon: Vec<PathBuf>,
    /// The language pack for Japanese that is no entry [default: the bundled pack]
    #[arg(long, value_name = "FILE")]
    pack: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

impl Lists {
    fn reader(&self) -> Outcome<FormReader> {
        let settings = &self.settings;
        let english = match self.english_lexicon[..] {
            [] => Lexicon::bundled_english()?,
            _ => lexicon::load(&self.english_lexicon, settings)?,
        };
        let reader = FormReader::new(
            Arc::new(input::model(settings.model.as_deref())?),
            Arc::new(LatinModel::bundled()?),
            Arc::new(lexicon::load(&self.lexicon, settings)?),
            Arc::new(english),
        );
        Ok(reader.with_pack(Arc::new(pack::load(self.pack.as_deref())?)))
    }
}

#[derive(Args)]
pub struct Pages {
    /// PNG, JPEG, TIFF or PDF scans; - is standard input
    #[arg(value_name = "IMAGE", required = true)]
    files: Vec<PathBuf>,
    /// A folder of blank forms; NAME.json beside an image names its fields
    #[arg(long, value_name = "DIR")]
    templates: PathBuf,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    identity: Identity,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<Vec<FieldReading>>,
}

pub fn run(command: &Command, output: &mut Output) -> Outcome<()> {
    match command {
        Command::Identify(pages) => read(pages, None, output),
        Command::Read { pages, lists } => read(pages, Some(lists), output),
        Command::Propose {
            blank,
            templates,
            lists,
        } => propose(blank, templates, &lists.reader()?, output),
        Command::Check {
            form,
            corrections,
            templates,
            lists,
        } => {
            let templates = load_templates(templates, output)?;
            let template = templates.iter().find(|it| it.name() == form);
            let unknown = || Failure::invalid_options("there is no such template").within(form);
            check(
                template.ok_or_else(unknown)?,
                corrections,
                &lists.reader()?,
                output,
            )
        }
    }
}

/// It is no failure, since large print may pass for handwriting.
fn warn_if_filled_in(name: &str, boxes: &[[f32; 4]]) {
    if let Some([x, y, ..]) = boxes.first() {
        let mut warning = Failure::new(
            "filled-in",
            format!("the blank seems to have been filled in, as at {x},{y}; scan an unused sheet"),
        );
        warning.japanese = Some(format!(
            "白紙に記入があるようです（{x},{y} など）。未記入の用紙をスキャンしてください"
        ));
        remark(&warning.within(name));
    }
}

fn propose(path: &Path, folder: &Path, reader: &FormReader, output: &Output) -> Outcome<()> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let [image, fields] = ["png", "json"].map(|it| folder.join(format!("{name}.{it}")));
    if let Some(taken) = [&image, &fields].into_iter().find(|it| it.exists()) {
        return Err(Failure::new("io", "the file exists already").within(taken.display()));
    }
    let blank = decode_image(&read_at_most(path, MAX_IMAGE_BYTES)?);
    let blank = blank
        .and_then(|it| reader.propose(it, &[]))
        .within(path.display())?;
    warn_if_filled_in(&name, &blank.filled_in);
    let rows = blank
        .fields
        .iter()
        .map(|it| serde_json::to_string(&it.field));
    let rows = Result::<Vec<_>, _>::from_iter(rows).map_err(io::Error::from)?;
    let rows = rows.join(",\n    ");
    let text = format!("{{\n  \"version\": 1,\n  \"fields\": [\n    {rows}\n  ]\n}}\n");
    std::fs::create_dir_all(folder).within(folder.display())?;
    for (path, bytes) in [(&fields, text.into_bytes()), (&image, blank.png())] {
        write_whole(path, |file| file.write_all(&bytes)).within(path.display())?;
    }
    output.print(&blank, || {
        Vec::from_iter(blank.fields.iter().map(|it| {
            let ([x, y, width, height], name) = (it.field.bounds, &it.field.name);
            let content = name_of(it.field.content);
            let heading = it.heading.as_deref().unwrap_or("");
            let options = tags(it.field.options.iter().map(|it| &it.value));
            format!("{name}  {content}  {width}x{height} at {x},{y}  {heading}{options}")
        }))
    })
}

fn check(template: &Template, path: &Path, reader: &FormReader, output: &Output) -> Outcome<()> {
    let corrections = Correction::from_json(&read_at_most(path, MAX_FIELD_FILE_BYTES)?);
    let checked = corrections.and_then(|it| reader.check(template, &it));
    for field in checked.within(path.display())? {
        let notes = [field.date.as_deref(), field.conflict.then_some("conflict")];
        let mut lines = vec![format!("{}{}", field.name, tags(notes.iter().flatten()))];
        lines.extend(field.words.iter().map(|it| describe_candidate(&it.entry)));
        output.print(&field, || lines)?;
    }
    Ok(())
}

fn read(pages: &Pages, lists: Option<&Lists>, output: &mut Output) -> Outcome<()> {
    let templates = load_templates(&pages.templates, output)?;
    let reader = lists.map(Lists::reader).transpose()?;
    let mut met = BTreeSet::new();
    let answer = |image| {
        let page = Page::new(image)?;
        let placement = page.identify(&templates);
        if let Some(template) = placement.map(|it| it.template()) {
            if met.insert(template.name().to_owned()) {
                warn_if_filled_in(template.name(), &template.filled_in());
            }
        }
        let read = |reader: &FormReader| {
            placement
                .into_iter()
                .flat_map(|it| reader.read(it))
                .collect()
        };
        Ok(Answer {
            identity: placement.map(Identity::from).unwrap_or_default(),
            fields: reader.as_ref().map(read),
        })
    };
    answer_each(&pages.files, output, answer, describe)
}

/// A template that cannot be used is reported and left out, so that the other forms are still read.
fn load_templates(folder: &Path, output: &mut Output) -> Outcome<Vec<Template>> {
    let mut images: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    let mut field_files = BTreeMap::new();
    for entry in folder.read_dir().within(folder.display())? {
        let path = entry.within(folder.display())?.path();
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            // macOS leaves ._NAME.png beside NAME.png on other file systems.
            _ if stem.starts_with('.') => {}
            Some("png" | "jpg" | "jpeg" | "tif" | "tiff" | "pdf") => {
                images.entry(stem).or_default().push(path)
            }
            Some("json") => drop(field_files.insert(stem, path)),
            _ => {}
        }
    }
    let mut templates = Vec::new();
    for (name, mut paths) in images {
        paths.sort();
        // A PDF beside an image of its name is the original that the image was made from.
        if !paths.iter().all(|it| is_pdf(it)) {
            paths.retain(|it| !is_pdf(it));
        }
        let field_file = field_files.remove(&name);
        // Several images of one name are editions of one form.
        for path in paths {
            match load_template(&name, &path, field_file.as_deref()) {
                Ok(template) => templates.push(template),
                Err(failure) => output.warn(&failure),
            }
        }
    }
    for path in field_files.values() {
        // The folder may well hold results too, so this is no failure.
        let note = Failure::new(
            "invalid-template",
            "ignored, as no blank image has its name",
        );
        remark(&note.within(path.display()));
    }
    if templates.is_empty() {
        let message = "the folder holds no usable PNG, JPEG, TIFF or PDF template";
        return Err(Failure::new("invalid-template", message).within(folder.display()));
    }
    Ok(templates)
}

fn is_pdf(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("pdf"))
}

fn load_template(name: &str, image: &Path, fields: Option<&Path>) -> Outcome<Template> {
    let blank = decode_image(&read_at_most(image, MAX_IMAGE_BYTES)?).within(image.display())?;
    let fields = fields
        .map(|path| read_at_most(path, MAX_FIELD_FILE_BYTES))
        .transpose()?;
    Template::new(name, blank, fields.as_deref()).within(image.display())
}

fn describe(place: &str, answer: &Answer) -> Vec<String> {
    let (Some(form), Some(angle)) = (&answer.identity.form, answer.identity.angle) else {
        return vec![format!("{place}  none of these forms")];
    };
    let written = answer
        .fields
        .iter()
        .flatten()
        .filter(|field| match field.verdict {
            FieldVerdict::Empty => false,
            FieldVerdict::Sure => field.checked != Some(false) || field.mark.is_some(),
            _ => true,
        });
    let mut lines = vec![format!("{place}  {form}  turned {angle:.1}°")];
    let other_print = answer.identity.other_print.iter();
    lines.extend(
        other_print.map(|[[x, y], ..]| format!("  the print at {x},{y} is not the form's")),
    );
    for field in written {
        let value = match (field.checked, &field.reason) {
            (Some(true), _) => "ticked".into(),
            (Some(false), _) => "not ticked".into(),
            (_, Some(reason)) => reason.clone(),
            _ => field.text.replace('\n', " / "),
        };
        let notes = [field.mark.map(name_of), field.doubt.map(name_of)];
        let notes = tags(notes.iter().flatten().chain(&field.date))
            + &tags(field.cautions.iter().map(name_of));
        lines.push(format!(
            "  {}  {}  {value}{notes}",
            field.name,
            name_of(field.verdict)
        ));
        for word in &field.words {
            let shown = if word.verdict == Verdict::Sure {
                1
            } else {
                SHOWN_IN_DOUBT
            };
            lines.extend(
                word.candidates
                    .iter()
                    .take(shown)
                    .map(|it| format!("  {}", describe_candidate(it))),
            );
        }
    }
    lines
}
