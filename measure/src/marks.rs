//! Measures the reading of tick boxes in real photos. Wrong answers go to standard error.

use crate::choices::{reader, Form, Tally};
use crate::files::read_text;
use karute_ink::paper::{decode_image, FieldVerdict, Page};
use karute_ink_training::Outcome;
use serde_json::{json, Value};
use std::collections::BTreeMap;
use std::path::Path;

/// `folder` has `marks.tsv`, with the columns sheet, field and checked. The photos of the sheet
/// FORM-1 are `filled/FORM-1-*`, and its template is `templates/FORM.jpg` with `FORM.json`.
pub fn figures(folder: &Path) -> Outcome<Value> {
    let table = read_text(&folder.join("marks.tsv"))?;
    let mut sheets: BTreeMap<&str, Vec<(&str, bool)>> = BTreeMap::new();
    for row in table.lines().skip(1) {
        let [sheet, field, checked] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("marks.tsv: cannot read the row {row:?}").into());
        };
        (sheets.entry(sheet).or_default()).push((field, checked.parse()?));
    }
    let mut photos = Vec::new();
    for entry in folder.join("filled").read_dir()? {
        photos.push(entry?.file_name().to_string_lossy().into_owned());
    }
    photos.sort();

    let (reader, mut tallies) = (reader()?, BTreeMap::<&str, Tally>::new());
    for (sheet, answers) in sheets {
        let form = sheet.rsplit_once('-').map_or(sheet, |it| it.0);
        let form = Form::open(&folder.join(format!("templates/{form}.jpg")))?;
        for photo in photos
            .iter()
            .filter(|it| it.starts_with(&format!("{sheet}-")))
        {
            let page = Page::new(decode_image(&std::fs::read(
                folder.join("filled").join(photo),
            )?)?)?;
            let found = page.identify([&form.template]);
            let readings = Vec::from_iter(found.into_iter().flat_map(|it| reader.read(it)));
            for &(field, checked) in &answers {
                // A page that is not identified counts as misread.
                let reading = readings.iter().find(|it| it.name == field);
                let is_right = reading.is_some_and(|it| it.checked == Some(checked));
                let is_sure = reading.is_some_and(|it| it.verdict == FieldVerdict::Sure);
                if !is_right {
                    let read = reading.map(|it| (it.mark, it.verdict));
                    eprintln!("{photo}: {field} is {checked}, and is read as {read:?}");
                }
                for name in ["all", sheet, if checked { "marked" } else { "empty" }] {
                    tallies.entry(name).or_default().add(is_right, is_sure);
                }
            }
        }
    }
    Ok(json!(tallies))
}
