//! The `karute-ink` command.

mod code;
mod context;
mod evaluate;
mod failure;
#[cfg(feature = "paper")]
mod form;
mod input;
mod lexicon;
mod output;
mod pack;
#[cfg(feature = "paper")]
mod pages;
mod recognize;
#[cfg(feature = "paper")]
mod scan;
mod writer;

use clap::{Args, Parser, Subcommand, ValueEnum};
use failure::{Failure, Outcome};
use karute_ink::{Ink, Mode, Options, Recognizer, MAX_TOP};
use output::Output;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

/// Reads handwritten Japanese disease names and answers with coded entries.
#[derive(Parser)]
#[command(name = "karute-ink", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object a line, in input order
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Print the candidates for each ink
    Recognize {
        #[command(flatten)]
        arguments: ReadArguments,
        /// Also print how long each recognition took
        #[arg(long)]
        time: bool,
    },
    /// Measure accuracy, verdicts and time on labelled ink
    Evaluate {
        #[command(flatten)]
        arguments: ReadArguments,
        /// How many of the worst cases to list for each file
        #[arg(long, value_name = "N", default_value_t = 10)]
        worst: usize,
    },
    /// Add the nearest coded entry to each row of a table
    Code(code::Arguments),
    /// Read the words in scanned images
    #[cfg(feature = "paper")]
    Scan(scan::Arguments),
    /// Identify and read scanned forms
    #[cfg(feature = "paper")]
    #[command(subcommand)]
    Form(form::Command),
    /// Work with lexicons
    #[command(subcommand)]
    Lexicon(LexiconCommand),
    /// Work with the language packs of text mode
    #[command(subcommand)]
    Pack(pack::PackCommand),
    /// Teach a lexicon your document types and presenting problems
    #[command(subcommand)]
    Context(context::Command),
    /// Work with writers' profiles
    #[command(subcommand)]
    Writer(writer::Command),
}

#[derive(Subcommand)]
enum LexiconCommand {
    /// Compile source lists into one lexicon file
    Build {
        /// Masters and their updates, CSV, TSV, xlsx, xls, plain lists, zips of them or compiled lexicons; - is standard input
        #[arg(value_name = "SOURCE", required = true)]
        sources: Vec<PathBuf>,
        /// The file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Write nothing, and show what would be added to, changed in and withdrawn from that file
        #[arg(long)]
        dry_run: bool,
        #[command(flatten)]
        settings: Settings,
    },
}

#[derive(Args, Default)]
struct Settings {
    /// The encoding of source lists without a byte-order mark, such as cp932 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Give a column of your own lists its role, by header or by number, as in name=品名 or icd10=3
    #[arg(long = "columns", value_name = "ROLE=COLUMN", value_parser = lexicon::role_and_column)]
    columns: Vec<(String, String)>,
    /// The day that decides what is withdrawn, such as 2025-03-31 [default: today in Japan]
    #[arg(long, value_name = "DAY")]
    today: Option<String>,
    /// Take a master that seems to be cut off, or a file that is only named as one
    #[arg(long)]
    force: bool,
    /// A model file to use in place of the bundled one
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

#[derive(Args)]
struct ReadArguments {
    /// Files of JSON Lines, JSON or InkML; - is standard input
    #[arg(value_name = "INK", required = true)]
    files: Vec<PathBuf>,
    /// A compiled lexicon or a source list; repeat it to merge several [default: the bundled list]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// The language pack of text mode [default: the bundled pack]
    #[arg(long, value_name = "FILE")]
    pack: Option<PathBuf>,
    /// In text mode, a file with a set phrase on each line; may be repeated
    #[arg(long, value_name = "FILE")]
    phrases: Vec<PathBuf>,
    /// A writer's profile, from `writer learn`
    #[arg(long, value_name = "FILE")]
    writer: Option<PathBuf>,
    /// What the ink is read as
    #[arg(long, value_enum, default_value_t = ModeName::Lexicon)]
    mode: ModeName,
    /// How many candidates to give
    #[arg(long, value_name = "N", default_value_t = Options::default().top, value_parser = top_parser())]
    top: usize,
    /// In number mode, flag a value below this
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    min: Option<f64>,
    /// In number mode, flag a value above this
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max: Option<f64>,
    /// In number mode, flag a value that is no whole number of these steps from the least
    #[arg(long, value_name = "N")]
    step: Option<f64>,
    /// In number mode, the form of the text: # is a number, as in "#/#", and "date" is a date
    #[arg(long, value_name = "FORM")]
    pattern: Option<String>,
    #[command(flatten)]
    context: context::Choice,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModeName {
    /// An entry of the lexicon, with its modifiers
    Lexicon,
    /// Free text, by the words of a language pack
    Text,
    /// One character
    Char,
    /// A number, a pair of numbers or a date
    Number,
    /// One line of a prescription
    Order,
}

fn top_parser() -> clap::builder::RangedU64ValueParser<usize> {
    (1..=MAX_TOP as u64).into()
}

impl ReadArguments {
    fn open(&self) -> Outcome<(Recognizer, Options)> {
        let model = input::model(self.settings.model.as_deref())?;
        let lexicon = lexicon::load(&self.lexicon, &self.settings)?;
        let mut options = Options::default();
        options.top = self.top;
        self.context.set(&lexicon, &mut options)?;
        options.mode = match self.mode {
            ModeName::Lexicon => Mode::Lexicon,
            ModeName::Text => Mode::Text,
            ModeName::Char => Mode::Char,
            ModeName::Number => Mode::Number,
            ModeName::Order => Mode::Order,
        };
        (options.min, options.max, options.step) = (self.min, self.max, self.step);
        options.pattern.clone_from(&self.pattern);
        let has_limits = self.min.or(self.max).or(self.step).is_some() || self.pattern.is_some();
        if has_limits && options.mode != Mode::Number {
            let message = "--min, --max, --step and --pattern need --mode number";
            return Err(Failure::invalid_options(message));
        }
        let writer = self
            .writer
            .as_deref()
            .map(|path| writer::load(path, &model))
            .transpose()?;
        let mut recognizer = Recognizer::new(Arc::new(model), Arc::new(lexicon));
        recognizer.set_writer(writer.map(Arc::new))?;
        if options.mode == Mode::Text {
            recognizer.set_pack(Arc::new(pack::load(self.pack.as_deref())?));
        } else if self.pack.is_some() {
            return Err(Failure::invalid_options("--pack needs --mode text"));
        }
        options.phrases = pack::phrases(&self.phrases, self.settings.encoding.as_deref())?;
        if !self.phrases.is_empty() && options.mode != Mode::Text {
            return Err(Failure::invalid_options("--phrases needs --mode text"));
        }
        // Bad options fail once here, and not once for each ink.
        recognizer.recognize(&Ink::default(), &options)?;
        Ok((recognizer, options))
    }
}

fn run(command: &Command, output: &mut Output) -> Outcome<()> {
    match command {
        Command::Recognize { arguments, time } => recognize::run(arguments, *time, output),
        Command::Evaluate { arguments, worst } => evaluate::run(arguments, *worst, output),
        Command::Code(arguments) => code::run(arguments, output),
        Command::Pack(pack::PackCommand::Build(build)) => build.run(output),
        #[cfg(feature = "paper")]
        Command::Scan(arguments) => scan::run(arguments, output),
        #[cfg(feature = "paper")]
        Command::Form(command) => form::run(command, output),
        Command::Writer(command) => writer::run(command, output),
        Command::Context(command) => context::run(command, output),
        Command::Lexicon(LexiconCommand::Build {
            sources,
            output: file,
            dry_run,
            settings,
        }) => lexicon::build(sources, file, *dry_run, settings, output),
    }
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut output = Output::new(cli.json);
    match run(&cli.command, &mut output) {
        // A reader such as `head` has seen all that it wants.
        Ok(())
        | Err(Failure {
            closed_pipe: true, ..
        }) => {}
        Err(failure) => output.fail(&failure),
    }
    if output.has_failed() {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}
