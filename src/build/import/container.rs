//! Opens a file into its lists: one for a text, and any number for a zip or a workbook.

use super::archive::{is_zip, Archive, Budget};
use super::charset::Charset;
use super::fault::Fault;
use super::sheet::{Content, Sheet};
use super::{encoding, xlsx};
use crate::lexicon::limits::MAX_LISTS;
use crate::Result;

pub(super) fn open<'a>(
    file: &str,
    bytes: &'a [u8],
    forced: Option<Charset>,
) -> Result<Vec<Sheet<'a>>> {
    if !is_zip(bytes) {
        let (text, encoding) = encoding::decode(bytes, forced).map_err(|f| f.in_file(file))?;
        let content = Content::Text { text, encoding };
        return Ok(vec![Sheet {
            name: file.into(),
            content,
        }]);
    }
    let archive = Archive::open(bytes).map_err(|f| f.in_file(file))?;
    let mut budget = Budget::new();
    if xlsx::is_workbook(&archive) {
        return workbook_sheets(file, &archive, &mut budget);
    }
    let mut sheets = Vec::new();
    for member in archive
        .members
        .iter()
        .filter(|member| is_a_list(&member.path))
    {
        let name = format!("{file}/{}", member.path);
        let bytes = archive
            .unpack(member, &mut budget)
            .map_err(|f| f.in_file(&name))?;
        if is_zip(&bytes) {
            let workbook = Archive::open(&bytes).map_err(|f| f.in_file(&name))?;
            sheets.extend(workbook_sheets(&name, &workbook, &mut budget)?);
        } else {
            let (text, encoding) =
                encoding::decode(&bytes, forced).map_err(|f| f.in_file(&name))?;
            let content = Content::Text {
                text: text.into_owned().into(),
                encoding,
            };
            sheets.push(Sheet { name, content });
        }
        if sheets.len() > MAX_LISTS {
            return Err(
                Fault::too_large(format!("more than the limit of {MAX_LISTS} lists")).in_file(file),
            );
        }
    }
    if sheets.is_empty() {
        return Err(Fault::invalid("it holds no txt, csv, tsv or xlsx file").in_file(file));
    }
    Ok(sheets)
}

fn workbook_sheets(
    file: &str,
    archive: &Archive,
    budget: &mut Budget,
) -> Result<Vec<Sheet<'static>>> {
    let worksheets = xlsx::worksheets(archive, budget).map_err(|f| f.in_file(file))?;
    let sheets = worksheets.into_iter().map(|(sheet, worksheet)| Sheet {
        name: format!("{file} [{sheet}]"),
        content: Content::Cells(worksheet),
    });
    Ok(sheets.collect())
}

/// Leaves out documents, and what macOS and Excel add to a folder.
fn is_a_list(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    let name = path.rsplit('/').next().unwrap_or(&path);
    let others = [
        ".",
        "~$",
        "readme",
        "license",
        "licence",
        "はじめに",
        "お読み",
    ];
    [".txt", ".csv", ".tsv", ".xlsx"]
        .iter()
        .any(|ending| name.ends_with(ending))
        && !others.iter().any(|start| name.starts_with(start))
}
