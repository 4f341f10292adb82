//! Reads the evaluation data. A failure names its file.

use karute_ink::{Ink, InkReader};
use karute_ink_training::Outcome;
use std::path::Path;

pub fn read_text(path: &Path) -> Outcome<String> {
    Ok(std::fs::read_to_string(path).map_err(|cause| format!("{}: {cause}", path.display()))?)
}

/// Each record's label and ink.
pub fn labelled_ink(path: &Path) -> Outcome<Vec<(String, Ink)>> {
    let mut lines = Vec::new();
    for record in InkReader::new(read_text(path)?.as_bytes())? {
        let record = record?;
        lines.push((record.label.ok_or("the ink has no label")?, record.ink?));
    }
    Ok(lines)
}
