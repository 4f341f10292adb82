//! `karute-ink scan`.

use crate::failure::Outcome;
use crate::output::{name_of, Output};
use crate::pages::answer_each;
use crate::recognize::describe_candidate;
use crate::{context, input, lexicon, pack, top_parser, Settings};
use clap::{Args, ValueEnum};
use karute_ink::paper::{LatinModel, Scan, ScanOptions, Scanner, Script};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Args)]
pub struct Arguments {
    /// PNG, JPEG, TIFF or PDF images of a word, a line or several lines; - is standard input
    #[arg(value_name = "IMAGE", required = true)]
    files: Vec<PathBuf>,
    /// A compiled lexicon or a source list; repeat it to merge several [default: read literally]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// What the writing is in
    #[arg(long, value_enum, default_value_t = ScriptName::Auto)]
    script: ScriptName,
    /// Read each line as a number of this form, such as # or #/# or date
    #[arg(long, value_name = "FORM", conflicts_with = "lexicon")]
    pattern: Option<String>,
    /// The language pack for Japanese that is no entry [default: the bundled pack]
    #[arg(long, value_name = "FILE")]
    pack: Option<PathBuf>,
    /// How many candidates to give for each word
    #[arg(long, value_name = "N", default_value_t = ScanOptions::default().top, value_parser = top_parser())]
    top: usize,
    #[command(flatten)]
    context: context::Choice,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, ValueEnum)]
enum ScriptName {
    /// That of the lexicon or, without one, the one that the image looks like
    Auto,
    Latin,
    Japanese,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Outcome<()> {
    let (context, settings) = (&arguments.context, &arguments.settings);
    let model = input::model(settings.model.as_deref())?;
    let lexicon = (!arguments.lexicon.is_empty())
        .then(|| lexicon::load(&arguments.lexicon, settings))
        .transpose()?;
    if let Some(lexicon) = &lexicon {
        context.check(lexicon)?;
    }
    let mut scanner = Scanner::new(
        Arc::new(model),
        Arc::new(LatinModel::bundled()?),
        lexicon.map(Arc::new),
    )
    .with_pack(Arc::new(pack::load(arguments.pack.as_deref())?));
    let mut options = ScanOptions::default();
    options.top = arguments.top;
    options.pattern.clone_from(&arguments.pattern);
    options.document_type.clone_from(&context.document_type);
    options.problem.clone_from(&context.problem);
    options.neighbours.clone_from(&context.neighbours);
    options.script = match arguments.script {
        ScriptName::Auto => Script::Auto,
        ScriptName::Latin => Script::Latin,
        ScriptName::Japanese => Script::Japanese,
    };
    let read = |image| Ok(scanner.read(&image, &options)?);
    answer_each(&arguments.files, output, read, describe)
}

fn describe(place: &str, scan: &Scan) -> Vec<String> {
    let texts = scan.words.iter().map(|word| match word.is_struck_out() {
        true => "(struck out)",
        false => word.candidates[0].text.as_str(),
    });
    let text = if scan.words.is_empty() {
        "no writing".into()
    } else {
        Vec::from_iter(texts).join(" ")
    };
    let mut lines = vec![format!("{place}  {text}")];
    for word in &scan.words {
        let [x, y, width, height] = word.r#box;
        lines.push(format!(
            "  {width}x{height} at {x},{y}  {}",
            name_of(word.verdict)
        ));
        lines.extend(
            word.candidates
                .iter()
                .map(|candidate| format!("  {}", describe_candidate(candidate))),
        );
    }
    lines
}
