//! The figures that `karute-ink evaluate` does not give. `npm run measure` builds this program and
//! runs it from the project's root.

mod choices;
mod context;
mod drawing;
mod drawn;
mod files;
mod forms;
mod language;
mod lexicon_scale;
mod marks;
mod priors;
mod scans;

use karute_ink_training::Outcome;
use std::path::Path;

const USAGE: &str = "usage: karute-ink-measure forms FOLDER [COPIES] | scans FOLDER \
    | choices [PHOTOS] | marks FOLDER | drawn FOLDER [tracing] \
    | context FOLDER [SETTING=VALUE]... | language DATA | priors | lexicon-scale";

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let figures = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["forms", folder] => forms::figures(Path::new(folder), forms::COPIES)?,
        ["forms", folder, copies] => forms::figures(Path::new(folder), copies.parse()?)?,
        ["choices"] => choices::figures(choices::PHOTOS)?,
        ["choices", photos] => choices::figures(photos.parse()?)?,
        ["marks", folder] => marks::figures(Path::new(folder))?,
        ["drawn", folder] => drawn::figures(Path::new(folder), false)?,
        ["drawn", folder, "tracing"] => drawn::figures(Path::new(folder), true)?,
        ["scans", folder] => scans::figures(Path::new(folder))?,
        ["context", folder, ref settings @ ..] => context::figures(Path::new(folder), settings)?,
        ["language", data] => return language::print_tables(Path::new(data)),
        ["priors"] => return priors::print_table(),
        ["lexicon-scale"] => return lexicon_scale::print_table(),
        _ => return Err(USAGE.into()),
    };
    println!("{figures:#}");
    Ok(())
}
