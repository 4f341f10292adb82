//! Looking entries up by keyboard.

use super::{Entry, Lexicon, Part};
use crate::fold;
use crate::script::hiragana;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Prefix,
    Substring,
}

impl Lexicon {
    /// The names that match a query by text, reading or code, the closest first, and whether one
    /// matches exactly.
    pub(crate) fn look_up(&self, query: &str, limit: usize) -> (Vec<Entry>, bool) {
        let query: String = fold(query).chars().map(loosen).collect();
        if query.is_empty() {
            return (Vec::new(), false);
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
        let has_exact = found.first().is_some_and(|best| best.0 .0 == Fit::Exact);
        let entry = |(_, _, _, id, row)| self.table.entry(row, &self.key(Part::Name, id));
        (
            found.into_iter().take(limit).map(entry).collect(),
            has_exact,
        )
    }
}

/// Lower case for letters and hiragana for katakana.
fn loosen(character: char) -> char {
    hiragana(character).to_ascii_lowercase()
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
