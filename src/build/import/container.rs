//! Opens a file into its lists: one for a text, and any number for a zip or a workbook.

use super::archive::{is_xls, is_zip, Archive, Budget};
use super::charset::Charset;
use super::encoding;
use super::fault::Fault;
use super::sheet::{Content, Sheet};
use crate::lexicon::limits::MAX_LISTS;
use crate::message::message;
use crate::Result;

pub(super) fn open<'a>(
    file: &str,
    bytes: &'a [u8],
    forced: Option<Charset>,
) -> Result<Vec<Sheet<'a>>> {
    let mut budget = Budget::new();
    if is_xls(bytes) {
        return workbook_sheets(file, bytes, &mut budget);
    }
    if !is_zip(bytes) {
        let (text, encoding) = encoding::decode(bytes, forced).map_err(|f| f.in_file(file))?;
        let content = Content::Text { text, encoding };
        return Ok(vec![Sheet {
            name: file.into(),
            content,
        }]);
    }
    let archive = Archive::open(bytes).map_err(|f| f.in_file(file))?;
    if archive.member("xl/workbook.xml").is_some() {
        return workbook_sheets(file, bytes, &mut budget);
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
        if is_zip(&bytes) || is_xls(&bytes) {
            sheets.extend(workbook_sheets(&name, &bytes, &mut budget)?);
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
            return Err(Fault::too_large(message!(
                "more than the limit of {MAX_LISTS} lists",
                "リストの数が上限の {MAX_LISTS} を超えています"
            ))
            .in_file(file));
        }
    }
    if sheets.is_empty() {
        return Err(Fault::invalid(message!(
            "it holds no txt, csv, tsv, xlsx or xls file",
            "txt、csv、tsv、xlsx、xls のファイルが入っていません"
        ))
        .in_file(file));
    }
    Ok(sheets)
}

#[cfg(all(target_arch = "wasm32", not(feature = "import")))]
fn workbook_sheets(file: &str, _: &[u8], _: &mut Budget) -> Result<Vec<Sheet<'static>>> {
    let cause = message!(
        "reading a workbook in wasm needs the crate's `import` feature",
        "wasm で Excel ファイルを読むには、クレートの import 機能が必要です"
    );
    Err(Fault::invalid(cause).in_file(file))
}

#[cfg(any(feature = "import", not(target_arch = "wasm32")))]
fn workbook_sheets(file: &str, bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet<'static>>> {
    let worksheets = super::workbook::worksheets(bytes, budget).map_err(|f| f.in_file(file))?;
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
    [".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls"]
        .iter()
        .any(|ending| name.ends_with(ending))
        && !others.iter().any(|start| name.starts_with(start))
}
