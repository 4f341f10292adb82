//! `karute-ink form identify` and `karute-ink form read`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::{self, read_at_most};
use crate::output::{name_of, printable, Output};
use crate::pages::answer_each;
use crate::recognize::describe_candidate;
use crate::{lexicon, pack, Settings};
use clap::{Args, Subcommand};
use karute_ink::paper::{
    decode_image, FieldReading, FieldVerdict, FormReader, Identity, LatinModel, Page, Template,
    MAX_FIELD_FILE_BYTES, MAX_IMAGE_BYTES,
};
use karute_ink::{Lexicon, Verdict};
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::{self, Write};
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
    },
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
    let (Command::Identify(pages) | Command::Read { pages, .. }) = command;
    let templates = load_templates(&pages.templates, output)?;
    let reader = match command {
        Command::Identify(_) => None,
        Command::Read {
            lexicon,
            english_lexicon,
            pack,
            settings,
            ..
        } => {
            let english = match english_lexicon[..] {
                [] => Lexicon::bundled_english()?,
                _ => lexicon::load(english_lexicon, settings)?,
            };
            Some(
                FormReader::new(
                    Arc::new(input::model(settings.model.as_deref())?),
                    Arc::new(LatinModel::bundled()?),
                    Arc::new(lexicon::load(lexicon, settings)?),
                    Arc::new(english),
                )
                .with_pack(Arc::new(pack::load(pack.as_deref())?)),
            )
        }
    };
    let answer = |image| {
        let page = Page::new(image)?;
        let placement = page.identify(&templates);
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
        let note = format!(
            "{}: ignored, as no blank image has its name",
            path.display()
        );
        let _ = writeln!(io::stderr(), "karute-ink: {}", printable(&note));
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
    for field in written {
        let value = match (field.checked, &field.reason) {
            (Some(true), _) => "ticked".into(),
            (Some(false), _) => "not ticked".into(),
            (_, Some(reason)) => reason.clone(),
            _ => field.text.replace('\n', " / "),
        };
        let notes = [
            field.mark.map(name_of),
            field.doubt.map(name_of),
            field.date.clone(),
        ];
        let notes = String::from_iter(notes.iter().flatten().map(|it| format!("  [{it}]")));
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
