//! `karute-ink context build`, and the options that choose a context.

use crate::failure::Outcome;
use crate::input::read_bounded;
use crate::output::{save, spare, Output};
use clap::{Args, Subcommand};
use karute_ink::{BuiltContext, ContextBuilder, GroupReport, Lexicon, Neighbour, Options};
use serde::Serialize;

use std::path::{Path, PathBuf};

/// What is known of the writing, for a lexicon from `context build`.
#[derive(Args)]
pub struct Choice {
    /// Weigh the lexicon's names as this type of document does
    #[arg(long, value_name = "NAME")]
    pub document_type: Option<String>,
    /// Narrow the lexicon to this presenting problem [default: inferred from neighbouring words]
    #[arg(long, value_name = "NAME")]
    pub problem: Option<String>,
    /// Words that stand near the writing, such as the chief complaint; may be repeated
    #[arg(long = "neighbour", value_name = "TEXT")]
    pub neighbours: Vec<String>,
}

impl Choice {
    /// Fails at once on a name that the lexicon lacks, and not for each ink or image.
    pub fn check(&self, lexicon: &Lexicon) -> Outcome<()> {
        Ok(lexicon.check_context(self.document_type.as_deref(), self.problem.as_deref())?)
    }

    pub fn set(&self, lexicon: &Lexicon, options: &mut Options) -> Outcome<()> {
        options.document_type.clone_from(&self.document_type);
        options.problem.clone_from(&self.problem);
        options.neighbours = self
            .neighbours
            .iter()
            .cloned()
            .map(Neighbour::Text)
            .collect();
        self.check(lexicon)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile word lists and your own texts into one lexicon with document types and problems
    Build(Build),
}

#[derive(Args)]
pub struct Build {
    /// Texts of one document type, one a line; may be repeated
    #[arg(long, value_name = "NAME=FILE", value_parser = named_file)]
    document_type: Vec<(String, PathBuf)>,
    /// A table whose lines are a document type, a tab and a text
    #[arg(long, value_name = "FILE")]
    document_types: Vec<PathBuf>,
    /// Texts about one presenting problem, one a line; may be repeated
    #[arg(long, value_name = "NAME=FILE", value_parser = named_file)]
    problem: Vec<(String, PathBuf)>,
    /// A table whose lines are a problem, a tab and a text
    #[arg(long, value_name = "FILE")]
    problems: Vec<PathBuf>,
    /// A compiled lexicon or a source list; may be repeated [default: the bundled list, or with --words none]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// Add each Latin word that occurs in the texts at least N times
    #[arg(long, value_name = "N")]
    words: Option<u32>,
    /// The share of a problem's running words that its narrowed list covers [default: 0.9]
    #[arg(long, value_name = "SHARE")]
    coverage: Option<f32>,
    /// The encoding of files without a byte-order mark, such as cp932 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

fn named_file(argument: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = argument.split_once('=');
    let (name, path) = parts.ok_or("a name, = and a file are expected")?;
    Ok((name.into(), path.into()))
}

struct Source<'a> {
    name: Option<&'a str>,
    file: String,
    bytes: Vec<u8>,
}

#[derive(Serialize)]
struct Built<'a> {
    file: &'a str,
    bytes: usize,
    #[serde(flatten)]
    context: &'a BuiltContext,
}

pub fn run(Command::Build(build): &Command, output: &Output) -> Outcome<()> {
    let lists = read(&[], &build.lexicon, &build.output)?;
    let document_types = read(&build.document_type, &build.document_types, &build.output)?;
    let problems = read(&build.problem, &build.problems, &build.output)?;

    let mut builder = ContextBuilder::new();
    for it in &lists {
        builder = builder.lexicon(&it.file, &it.bytes);
    }
    for it in &document_types {
        builder = builder.document_type(it.name, &it.file, &it.bytes);
    }
    for it in &problems {
        builder = builder.problem(it.name, &it.file, &it.bytes);
    }
    if let Some(encoding) = &build.encoding {
        builder = builder.encoding(encoding);
    }
    if let Some(least_count) = build.words {
        builder = builder.words(least_count);
    }
    if let Some(share) = build.coverage {
        builder = builder.coverage(share);
    }
    let context = builder.build()?;
    save(&build.output, &context.bytes)?;

    let built = Built {
        file: &build.output.to_string_lossy(),
        bytes: context.bytes.len(),
        context: &context,
    };
    output.print(&built, || describe(&built))
}

fn read<'a>(
    named: &'a [(String, PathBuf)],
    others: &[PathBuf],
    output: &Path,
) -> Outcome<Vec<Source<'a>>> {
    let named = named.iter().map(|(name, path)| (Some(name.as_str()), path));
    let source = |(name, path): (Option<&'a str>, &PathBuf)| {
        let (file, bytes) = (path.display().to_string(), read_bounded(path)?);
        if !Lexicon::is_compiled(&bytes) {
            spare([path], output)?;
        }
        Ok(Source { name, file, bytes })
    };
    (named.chain(others.iter().map(|path| (None, path))))
        .map(source)
        .collect()
}

fn describe(built: &Built<'_>) -> Vec<String> {
    let (report, problems) = (&built.context.report, &built.context.problems);
    let document_types = &built.context.document_types;
    let group = |what: &str, it: &GroupReport| {
        let narrowed = it.shortlist.map(|names| format!(", narrows to {names}"));
        format!(
            "{what} {}: {} texts, {} mentions of {} names{}",
            it.name,
            it.texts,
            it.mentions,
            it.names,
            narrowed.unwrap_or_default()
        )
    };
    let warnings = report.warnings.iter();
    let mut lines = Vec::from_iter(warnings.map(|it| format!("warning: {}", it.message)));
    lines.extend(document_types.iter().map(|it| group("document type", it)));
    lines.extend(problems.iter().map(|it| group("problem", it)));
    lines.push(format!(
        "{}: {} names, {} document types, {} problems, {} bytes",
        built.file,
        report.names,
        document_types.len(),
        problems.len(),
        built.bytes
    ));
    lines
}
