//! `--writer` and `karute-ink writer`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::{self, read_at_most};
use crate::lexicon;
use crate::output::{save, spare, Output};
use crate::Settings;
use clap::{Args, Subcommand};
use karute_ink::{Model, Recognizer, Writer, WriterSummary, MAX_WRITER_BYTES};
use serde::Serialize;

use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Subcommand)]
pub enum Command {
    /// Learn a writer's profile from labelled ink
    Learn(Learn),
    /// Say what a profile holds
    Show {
        /// The profile
        file: PathBuf,
        /// A model file to use in place of the bundled one
        #[arg(long, value_name = "FILE")]
        model: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Learn {
    /// Files of one writer's labelled ink; - is standard input
    #[arg(value_name = "INK", required = true)]
    files: Vec<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// A profile to go on from [default: an empty one]
    #[arg(long, value_name = "FILE")]
    writer: Option<PathBuf>,
    /// Labels that are its names count as picks; repeat it to merge several [default: the bundled list]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// Take each ink for the writer's own sign for the name in its label
    #[arg(long)]
    signs: bool,
    #[command(flatten)]
    settings: Settings,
}

fn open(path: &Path) -> Outcome<Writer> {
    Writer::from_bytes(&read_at_most(path, MAX_WRITER_BYTES)?).within(path.display())
}

/// A profile of another model is migrated, with a notice, and its file is left as it is.
pub fn load(path: &Path, model: &Model) -> Outcome<Writer> {
    let writer = open(path)?;
    if writer.summary(model).outdated {
        eprintln!(
            "karute-ink: {}: the profile was made with another model, so its shapes and signs are set aside",
            path.display()
        );
    }
    Ok(writer.migrated(model))
}

#[derive(Default, Serialize)]
struct Counts {
    /// The inks that taught something.
    learned: usize,
    /// Those that aligned badly with their labels.
    skipped: usize,
}

#[derive(Serialize)]
struct Report<'a> {
    file: &'a str,
    bytes: usize,
    #[serde(flatten)]
    counts: Option<Counts>,
    #[serde(flatten)]
    summary: WriterSummary,
}

pub fn run(command: &Command, output: &mut Output) -> Outcome<()> {
    let (file, writer, model, counts) = match command {
        Command::Show { file, model } => (
            file,
            open(file)?,
            Arc::new(input::model(model.as_deref())?),
            None,
        ),
        Command::Learn(learn) => {
            let model = Arc::new(input::model(learn.settings.model.as_deref())?);
            let (writer, counts) = learn.run(&model, output)?;
            (&learn.output, writer, model, Some(counts))
        }
    };
    let report = Report {
        file: &file.to_string_lossy(),
        bytes: writer.to_bytes().len(),
        counts,
        summary: writer.summary(&model),
    };
    output.print(&report, || describe(&report))
}

fn describe(report: &Report) -> Vec<String> {
    let (file, bytes, summary) = (report.file, report.bytes, &report.summary);
    let mut lines = Vec::new();
    if let Some(Counts { learned, skipped }) = report.counts {
        lines.push(format!(
            "{learned} inks learned, {skipped} skipped as unlike their labels"
        ));
    }
    lines.push(format!(
        "{file}: {} characters from {} samples, {} picks, {} signs, {bytes} bytes",
        summary.characters.chars().count(),
        summary.samples,
        summary.picks,
        summary.signs.len()
    ));
    if report.counts.is_none() {
        lines.push(format!("characters: {}", summary.characters));
        lines.push(format!("signs: {}", summary.signs.join(" ")));
    }
    if summary.outdated {
        lines.push("it was made with another model".into());
    }
    lines
}

impl Learn {
    fn run(&self, model: &Arc<Model>, output: &mut Output) -> Outcome<(Writer, Counts)> {
        spare(self.files.iter().chain(&self.lexicon), &self.output)?;
        let mut writer = match &self.writer {
            Some(path) => load(path, model)?,
            None => Writer::new(model),
        };
        let lexicon = lexicon::load(&self.lexicon, &self.settings)?;
        let mut recognizer = Recognizer::new(model.clone(), Arc::new(lexicon));
        let mut counts = Counts::default();
        for path in &self.files {
            for record in input::records(path)? {
                let record = record.within(path.display())?;
                let place = format!("line {}", record.line);
                let taught = record.ink.map_err(Failure::from).and_then(|ink| {
                    let label = record.label.filter(|it| !it.is_empty());
                    let label = label.ok_or_else(|| {
                        Failure::new("missing-label", format!("{place}: the record has no label"))
                    })?;
                    let lesson = match self.signs {
                        true => recognizer.sign(&ink, &label),
                        false => recognizer.lesson(&ink, &label, Some(&label)),
                    };
                    let lesson = lesson.within(&place)?;
                    let is_taught = self.signs || lesson.characters() > 0;
                    is_taught
                        .then(|| writer.learn(&lesson))
                        .transpose()
                        .within(&place)
                });
                match taught.within(path.display()) {
                    Ok(Some(())) => counts.learned += 1,
                    Ok(None) => counts.skipped += 1,
                    Err(failure) => output.warn(&failure),
                }
            }
        }
        if counts.learned == 0 {
            return Err(Failure::new(
                "invalid-ink",
                "no ink aligned with a label, so no profile was written",
            ));
        }
        save(&self.output, &writer.to_bytes())?;
        Ok((writer, counts))
    }
}
