//! `karute-ink code`: adds the nearest coded entry to each row of a table.

mod csv;

use crate::failure::{Failure, Outcome, Within};
use crate::input::read_bounded;
use crate::output::{self, write_whole, Output};
use crate::{lexicon, top_parser, Settings};
use clap::Args;
use csv::Csv;
use karute_ink::{Candidate, Flag, Lexicon, Mention, Recognition, WordingRow, WordingTable};
use serde::Serialize;
use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

/// How many candidates are kept for wordings that come again, as most of a clinic's do.
const REMEMBERED: usize = 10_000;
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
    /// The only sheet of a workbook to code [default: every sheet that has the column]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// A compiled lexicon or a source list; repeat it to merge several [default: the bundled list]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// How many candidates to give, each in a row of its own [default: 1, or 5 with --json]
    #[arg(long, value_name = "N", value_parser = top_parser())]
    top: Option<usize>,
    /// Read each text as one line of a prescription
    #[arg(long, requires = "json")]
    order: bool,
    /// Write the CSV to this file, in a form that Excel opens
    #[arg(short, long, value_name = "FILE", conflicts_with = "json")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Serialize)]
struct Coded<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<&'a str>,
    line: usize,
    text: &'a str,
    /// What a ditto mark in `text` stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    wording: Option<&'a str>,
    #[serde(flatten)]
    recognition: Option<Recognition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Failure>,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Outcome<()> {
    let (file, settings) = (arguments.table.display().to_string(), &arguments.settings);
    let bytes = read_bounded(&arguments.table)?;
    let lists = WordingTable::all(
        &file,
        &bytes,
        arguments.column.as_deref(),
        settings.encoding.as_deref(),
    )?;
    let top = match output.is_json() {
        true => karute_ink::Options::default().top,
        false => 1,
    };
    let job = Job {
        file: &file,
        tables: chosen(lists, &file, arguments.sheet.as_deref())?,
        lexicon: lexicon::load(&arguments.lexicon, settings)?,
        top: arguments.top.unwrap_or(top),
        is_order: arguments.order,
    };
    match &arguments.output {
        Some(path) => write_whole(path, |out| {
            out.write_all(BYTE_ORDER_MARK.as_bytes())?;
            job.write(out, output)
        })
        .within(path.display()),
        None => {
            let mut out = BufWriter::new(io::stdout().lock());
            let written = job.write(&mut out, output).and_then(|()| out.flush());
            written.within("standard output")
        }
    }
}

/// The tables to code. Each that is left out unasked is named on standard error.
fn chosen<'a>(
    lists: Vec<karute_ink::Result<WordingTable<'a>>>,
    file: &str,
    sheet: Option<&str>,
) -> Outcome<Vec<WordingTable<'a>>> {
    let mut tables = Vec::new();
    for list in lists {
        match list {
            Ok(table) => tables.push(table),
            Err(_) if sheet.is_some() => {}
            Err(why) => output::remark(&Failure::from(why).within_each("not coded", "対象外")),
        }
    }
    let Some(sheet) = sheet else {
        return Ok(tables);
    };
    let names = Vec::from_iter(tables.iter().map(|it| sheet_of(it, file))).join(", ");
    tables.retain(|table| sheet_of(table, file) == sheet);
    if tables.is_empty() {
        let message = format!("no sheet \"{sheet}\" has the column to code; these do: [{names}]");
        return Err(Failure::invalid_options(message).within(file));
    }
    Ok(tables)
}

/// A table's name without its file's.
fn sheet_of<'a>(table: &'a WordingTable, file: &str) -> &'a str {
    let within = table.name().strip_prefix(file).unwrap_or_default();
    let sheet = within
        .strip_prefix(" [")
        .and_then(|it| it.strip_suffix(']'));
    sheet.unwrap_or(within.trim_start_matches('/'))
}

struct Job<'a> {
    file: &'a str,
    tables: Vec<WordingTable<'a>>,
    lexicon: Lexicon,
    top: usize,
    is_order: bool,
}

impl Job<'_> {
    /// The candidates of a wording or, if it has several names, those of each.
    fn each_name(&self, candidates: &[Candidate], top: usize) -> Vec<Vec<Candidate>> {
        let of_mention = |mention: &Mention| {
            let mut own =
                (self.lexicon.code(&mention.text, top)).map_or(Vec::new(), |it| it.candidates);
            for candidate in &mut own {
                let said = mention
                    .flags
                    .iter()
                    .filter(|it| !candidate.flags.contains(it));
                candidate.flags.extend(Vec::from_iter(said));
            }
            own
        };
        match candidates
            .first()
            .filter(|it| it.flags.contains(&Flag::SeveralNames))
        {
            Some(list) => list.diagnoses.iter().map(of_mention).collect(),
            None => vec![candidates.to_vec()],
        }
    }

    /// Writes each row as soon as it is coded.
    fn write(&self, out: &mut dyn Write, output: &mut Output) -> io::Result<()> {
        let csv = (!output.is_json()).then(|| Csv::new(&self.tables));
        csv.iter().try_for_each(|csv| csv.write_header(out))?;
        // A second candidate shows whether the first one's name has other codes too.
        let (mut known, top) = (HashMap::new(), self.top.max(1 + usize::from(csv.is_some())));
        for (at, table) in self.tables.iter().enumerate() {
            let sheet = (self.tables.len() > 1).then(|| sheet_of(table, self.file));
            for row in table.rows() {
                if known.len() * top >= REMEMBERED {
                    known.clear();
                }
                // In a prescription, do stands for the last one and not for the row above.
                let text = if self.is_order {
                    &row.cells[table.column()]
                } else {
                    &row.wording
                };
                let answer = (known.entry(text.clone())).or_insert_with(|| match self.is_order {
                    true => self.lexicon.code_order(text, top),
                    false => self.lexicon.code(text, top),
                });
                let coded = (answer.as_ref().map_err(Clone::clone)).within(format_args!(
                    "{}, row {}",
                    table.name(),
                    row.line
                ));
                coded.as_ref().err().inspect(|failure| output.warn(failure));
                match &csv {
                    Some(csv) => {
                        let candidates = coded.map_or(&[][..], |it| &it.candidates);
                        for name in self.each_name(candidates, top) {
                            csv.write_row(out, (at, sheet), &row, (&name, self.top))?;
                        }
                    }
                    None => write_json(out, sheet, table, &row, &coded)?,
                }
            }
        }
        Ok(())
    }
}

fn write_json(
    out: &mut dyn Write,
    sheet: Option<&str>,
    table: &WordingTable,
    row: &WordingRow,
    coded: &Outcome<&Recognition>,
) -> io::Result<()> {
    let mut recognition = coded.as_ref().ok().copied().cloned();
    for candidate in recognition.iter_mut().flat_map(|it| &mut it.candidates) {
        (candidate.flags).extend(row.is_struck.then_some(Flag::StruckOut));
    }
    let line = Coded {
        sheet,
        line: row.line,
        text: &row.cells[table.column()],
        wording: row.is_ditto.then_some(&row.wording),
        recognition,
        error: coded.as_ref().err(),
    };
    serde_json::to_writer(&mut *out, &line)?;
    out.write_all(b"\n")
}
