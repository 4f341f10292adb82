//! The model-written tables that coding adds to whatever list is loaded. lexicons/README.md tells
//! what each holds.

pub(crate) const ABBREVIATIONS: &str = include_str!("../../lexicons/abbreviations.tsv");
pub(crate) const EQUIVALENTS: &str = include_str!("../../lexicons/equivalents.tsv");
pub(crate) const READINGS: &str = include_str!("../../lexicons/readings.tsv");
pub(crate) const RELATED: &str = include_str!("../../lexicons/related.tsv");
pub(crate) const VARIANTS: &str = include_str!("../../lexicons/variants.tsv");

/// Each line's first cell, and the others.
pub(crate) fn rows(table: &'static str) -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    let cells = table.lines().filter_map(|line| line.split_once('\t'));
    cells.map(|(first, others)| (first, others.split('\t').collect()))
}
