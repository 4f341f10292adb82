//! `karute-ink code`: adds the nearest coded entry to each row of a table.

use crate::failure::{Failure, Outcome, Within};
use crate::input::read_bounded;
use crate::output::{printable, Output};
use crate::{lexicon, top_parser, Settings};
use clap::Args;
use karute_ink::{Candidate, Recognition, Wordings};
use serde::Serialize;
use std::io::{self, Write};
use std::path::PathBuf;

const CODE_COLUMNS: [&str; 4] = ["icd10", "receipt", "keyNumber", "yakka"];
/// Without it, Excel takes UTF-8 for the system's own encoding.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Args)]
pub struct Arguments {
    /// A CSV, TSV, xlsx or xls file, or one wording a line; - is standard input
    #[arg(value_name = "TABLE")]
    table: PathBuf,
    /// The column to code, by header or by number [default: the one headed 病名 or the like]
    #[arg(long, value_name = "COLUMN")]
    column: Option<String>,
    /// A compiled lexicon or a source list; repeat it to merge several [default: the bundled list]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// How many candidates to give, each in a row of its own [default: 1, or 5 with --json]
    #[arg(long, value_name = "N", value_parser = top_parser())]
    top: Option<usize>,
    /// Write the CSV to this file, in a form that Excel opens
    #[arg(short, long, value_name = "FILE", conflicts_with = "json")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Serialize)]
struct Coded<'a> {
    line: usize,
    text: &'a str,
    #[serde(flatten)]
    recognition: Option<&'a Recognition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Failure>,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Outcome<()> {
    let Arguments {
        table,
        column,
        settings,
        ..
    } = arguments;
    let file = table.display().to_string();
    let wordings = Wordings::read(
        &file,
        &read_bounded(table)?,
        column.as_deref(),
        settings.encoding.as_deref(),
    )?;
    let lexicon = lexicon::load(&arguments.lexicon, settings)?;
    let top = arguments.top.unwrap_or(if output.is_json() {
        karute_ink::Options::default().top
    } else {
        1
    });

    let mut csv = vec![header(&wordings)];
    for (line, cells) in &wordings.rows {
        let text = &cells[wordings.column];
        let coded = lexicon
            .code(text, top)
            .within(format_args!("{file}, row {line}"));
        let (recognition, error) = (coded.as_ref().ok(), coded.as_ref().err());
        error.into_iter().for_each(|failure| output.warn(failure));
        if output.is_json() {
            output.print(
                &Coded {
                    line: *line,
                    text,
                    recognition,
                    error,
                },
                Vec::new,
            )?;
            continue;
        }
        let candidates = recognition.map_or(&[][..], |it| &it.candidates);
        let mut added = Vec::from_iter(candidates.iter().map(cells_of));
        added.resize(
            added.len().max(1),
            vec![String::new(); csv[0].len() - cells.len()],
        );
        csv.extend(
            added
                .into_iter()
                .map(|added| [cells.clone(), added].concat()),
        );
    }
    let lines = csv
        .iter()
        .map(|row| Vec::from_iter(row.iter().map(|cell| quoted(cell))).join(",") + "\r\n");
    match &arguments.output {
        _ if output.is_json() => Ok(()),
        Some(path) => {
            let text = String::from_iter([BYTE_ORDER_MARK.into()].into_iter().chain(lines));
            lexicon::replace_file(path, text.as_bytes()).within(path.display())
        }
        None => io::stdout()
            .write_all(String::from_iter(lines).as_bytes())
            .within("standard output"),
    }
}

fn header(wordings: &Wordings) -> Vec<String> {
    let width = wordings.rows.first().map_or(0, |row| row.1.len());
    let mut header = wordings.header.clone();
    header.resize(header.len().max(width), String::new());
    let added = [
        &["entry", "match", "confidence"][..],
        &CODE_COLUMNS,
        &["modifiers", "differences", "note"],
    ];
    header.extend(added.concat().into_iter().map(String::from));
    header
}

fn cells_of(candidate: &Candidate) -> Vec<String> {
    let code = |system: &str| candidate.codes.get(system).cloned().unwrap_or_default();
    let modifiers = candidate
        .modifiers
        .iter()
        .map(|it| it.codes.get("receipt").unwrap_or(&it.text).as_str());
    let differences = candidate
        .differences
        .iter()
        .map(|it| format!("{}→{}", it.written, it.expected));
    let mut notes = Vec::from_iter(candidate.flags.iter().map(crate::output::name_of));
    notes.extend(candidate.withdrawn.iter().map(|it| match &it.successor {
        Some(successor) => format!("withdrawn→{successor}"),
        None => "withdrawn".into(),
    }));
    notes.extend(candidate.needs_modifier.then(|| "needs-modifier".into()));
    let mut cells = vec![
        candidate.text.clone(),
        candidate.match_name().into(),
        format!("{:.2}", candidate.confidence),
    ];
    cells.extend(CODE_COLUMNS.map(code));
    cells.extend([
        Vec::from_iter(modifiers).join(" "),
        Vec::from_iter(differences).join(" "),
        notes.join(" "),
    ]);
    cells
}

/// A cell keeps its lines. One that a spreadsheet would run as a formula is marked as text.
fn quoted(cell: &str) -> String {
    let text = Vec::from_iter(cell.lines().map(printable)).join("\n");
    let is_formula =
        text.starts_with(['=', '+', '-', '@']) && text.len() > 1 && text.parse::<f64>().is_err();
    let text = if is_formula { format!("'{text}") } else { text };
    match text.contains([',', '"', '\n']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
