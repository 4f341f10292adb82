//! Looking entries up by keyboard.

use super::{Entry, Lexicon, Part};
use crate::fold;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Prefix,
    Substring,
}

impl Lexicon {
    /// The names that match a query by text, reading or code: exact matches first, then those
    /// that begin with it, then those that contain it. Width, case and the kind of kana do not
    /// matter, nor the dot of a code. A name with conflicting codes is listed once for each.
    pub fn search(&self, query: &str, limit: usize) -> Vec<Entry> {
        let query: String = fold(query).chars().map(loosen).collect();
        if query.is_empty() {
            return Vec::new();
        }
        let code_query = query.replace('.', "");
        let mut buffer = String::new();
        let reading_fits = self
            .table
            .readings
            .map_values(|reading| fit(fill(&mut buffer, reading.chars()), &query));
        let code_fits: Vec<_> = (self.table.codes.iter())
            .map(|(_, column)| column.map_values(|code| code_fit(code, &code_query, &mut buffer)))
            .collect();

        let names = self.automaton(Part::Name);
        let mut found = Vec::new();
        names.for_each_key(|id, key| {
            let key = key.iter().map(|&symbol| self.alphabet[symbol as usize]);
            let by_text = fit(fill(&mut buffer, key), &query);
            for row in self.table.meanings(self.row(Part::Name, id)) {
                if self.table.has_ended(row) {
                    continue;
                }
                let by_code = code_fits.iter().filter_map(|fits| fits(row)).min();
                let fits = [by_text, reading_fits(row), by_code].into_iter().zip(0u8..);
                if let Some(best) = fits.filter_map(|(fit, field)| Some((fit?, field))).min() {
                    let is_synonym = self.table.standards.get(row).is_some();
                    found.push((best, is_synonym, names.standing(id), id, row));
                }
            }
        });
        found.sort_unstable();
        (found.into_iter().take(limit))
            .map(|(.., id, row)| self.table.entry(row, &self.key(Part::Name, id)))
            .collect()
    }
}

/// Lower case for letters and hiragana for katakana.
fn loosen(character: char) -> char {
    match character {
        'ァ'..='ヶ' => char::from_u32(character as u32 - 0x60).unwrap_or(character),
        _ => character.to_ascii_lowercase(),
    }
}

fn fill(buffer: &mut String, characters: impl Iterator<Item = char>) -> &str {
    buffer.clear();
    buffer.extend(characters.map(loosen));
    buffer
}

fn fit(text: &str, query: &str) -> Option<Fit> {
    match text.strip_prefix(query) {
        Some("") => Some(Fit::Exact),
        Some(_) => Some(Fit::Prefix),
        None => text.contains(query).then_some(Fit::Substring),
    }
}

/// The middle of a code means nothing, so only its beginning matches.
fn code_fit(codes: &str, query: &str, buffer: &mut String) -> Option<Fit> {
    if query.is_empty() {
        return None;
    }
    let codes = if codes.is_ascii() {
        fill(buffer, codes.chars().filter(|c| !matches!(c, '.' | ' ')))
    } else {
        fill(buffer, fold(codes).chars().filter(|&c| c != '.'))
    };
    let each = std::iter::once(codes).chain(codes.split(','));
    let best = each.filter_map(|code| fit(code, query)).min();
    best.filter(|&fit| fit != Fit::Substring)
}
