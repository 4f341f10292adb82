//! The coded rows as one CSV table, in which columns of the same header stand together.

use crate::output::{name_of, printable};
use csv::{Terminator, WriterBuilder};
use karute_ink::{Candidate, Flag, WordingRow, WordingTable};
use std::io::{self, Write};

const CODE_COLUMNS: [&str; 4] = ["icd10", "receipt", "keyNumber", "yakka"];
/// The starter list's column for a name whose code is certain only in its category.
const CATEGORY: &str = "icd10Category";
/// The flags that leave an entry the patient's own diagnosis. Any other takes it out of the columns.
const CAUTIONS: [Flag; 3] = [
    Flag::HeadWordCode,
    Flag::UnlistedNumber,
    Flag::NumberInDoubt,
];

pub struct Csv {
    titles: Vec<String>,
    /// For each table, where each of its columns stands among `titles`.
    places: Vec<Vec<usize>>,
}

impl Csv {
    pub fn new(tables: &[WordingTable]) -> Self {
        let mut titles = Vec::<String>::new();
        let mut places_of = |table: &WordingTable| {
            let mut places = Vec::new();
            for at in 0..table.width() {
                let title = table.header().get(at).map_or("", String::as_str);
                let known =
                    (0..titles.len()).find(|it| titles[*it] == title && !places.contains(it));
                places.push(known.unwrap_or(titles.len()));
                titles.extend(known.is_none().then(|| title.to_owned()));
            }
            places
        };
        let places = tables.iter().map(&mut places_of).collect();
        Self { titles, places }
    }

    pub fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        let titles = self.titles.iter().map(String::as_str);
        let sheet = (self.places.len() > 1).then_some("sheet");
        let all = titles.chain(added_titles()).chain(["note"]).chain(sheet);
        write_line(out, all)
    }

    /// Writes a line for each of the `top` candidates, or one without any. `sheet` is given where there are several.
    pub fn write_row(
        &self,
        out: &mut dyn Write,
        (table, sheet): (usize, Option<&str>),
        row: &WordingRow,
        (candidates, top): (&[Candidate], usize),
    ) -> io::Result<()> {
        let mut own = vec![""; self.titles.len()];
        for (&place, cell) in self.places[table].iter().zip(&row.cells) {
            own[place] = cell;
        }
        for at in 0..candidates.len().clamp(1, top) {
            let added = added_cells(row, candidates.get(at), candidates);
            let added = added.iter().map(String::as_str);
            write_line(out, own.iter().copied().chain(added).chain(sheet))?;
        }
        Ok(())
    }
}

fn added_titles<'a>() -> impl Iterator<Item = &'a str> {
    let first = ["entry", "match", "confidence"].into_iter();
    first
        .chain(CODE_COLUMNS)
        .chain(["modifiers", "differences"])
}

/// A name that is denied, past or a relative's is only in the note, so that no program or formula
/// that reads the column of codes takes it for the patient's diagnosis.
fn added_cells(row: &WordingRow, candidate: Option<&Candidate>, all: &[Candidate]) -> Vec<String> {
    let mut cells = vec![String::new(); added_titles().count()];
    let mut notes = Vec::from_iter(row.is_struck.then(|| name_of(Flag::StruckOut)));
    if let Some(candidate) = candidate {
        let of_parts = candidate.diagnoses.iter().flat_map(|it| &it.flags);
        let mut is_diagnosis = !row.is_struck;
        for flag in candidate.flags.iter().chain(of_parts) {
            is_diagnosis &= CAUTIONS.contains(flag);
            notes.extend(Some(name_of(flag)).filter(|name| !notes.contains(name)));
        }
        if is_diagnosis {
            cells = entry_cells(candidate);
        } else {
            let code = candidate.codes.get("icd10").map(|it| format!("({it})"));
            let (text, code) = (&candidate.text, code.unwrap_or_default());
            notes.push(format!("not-a-diagnosis→{text}{code}"));
        }
        notes.extend(warnings(candidate));
        let is_rival = |it: &Candidate| {
            it.name.is_some() && it.name == candidate.name && it.codes != candidate.codes
        };
        notes.extend(all.iter().any(is_rival).then(|| "conflicting-codes".into()));
    }
    notes.extend(row.is_ditto.then(|| match row.wording.as_str() {
        "" => "ditto-without-wording".into(),
        wording => format!("ditto→{wording}"),
    }));
    cells.push(notes.join(" "));
    cells
}

fn entry_cells(candidate: &Candidate) -> Vec<String> {
    let code = |system: &str| candidate.codes.get(system).cloned().unwrap_or_default();
    let modifiers = candidate
        .modifiers
        .iter()
        .map(|it| it.codes.get("receipt").unwrap_or(&it.text).as_str());
    let differences = candidate
        .differences
        .iter()
        .map(|it| format!("{}→{}", it.written, it.expected));
    let mut cells = vec![
        candidate.text.clone(),
        candidate.match_name().into(),
        format!("{:.2}", candidate.confidence),
    ];
    cells.extend(CODE_COLUMNS.map(code));
    cells.extend([
        Vec::from_iter(modifiers).join(" "),
        Vec::from_iter(differences).join(" "),
    ]);
    cells
}

fn warnings(candidate: &Candidate) -> impl Iterator<Item = String> {
    let withdrawn = candidate.withdrawn.as_ref().map(|it| match &it.successor {
        Some(successor) => format!("withdrawn→{successor}"),
        None => "withdrawn".into(),
    });
    let category = candidate.codes.get(CATEGORY);
    let warnings = [
        withdrawn,
        candidate.needs_modifier.then(|| "needs-modifier".into()),
        candidate.unclaimable.then(|| "unclaimable".into()),
        category.map(|it| format!("category-only→{it}")),
    ];
    warnings.into_iter().flatten()
}

fn write_line<'a>(out: &mut dyn Write, cells: impl Iterator<Item = &'a str>) -> io::Result<()> {
    let mut line = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(Vec::new());
    line.write_record(cells.map(as_text))?;
    out.write_all(&line.into_inner().map_err(|it| it.into_error())?)
}

/// A cell keeps its lines. One that a spreadsheet would run as a formula is marked as text.
fn as_text(cell: &str) -> String {
    let text = Vec::from_iter(cell.lines().map(printable)).join("\n");
    let is_formula =
        text.starts_with(['=', '+', '-', '@']) && text.len() > 1 && text.parse::<f64>().is_err();
    if is_formula {
        format!("'{text}")
    } else {
        text
    }
}
