//! The lists that ship with the crate, compiled when they are asked for.

use super::lexicon::LexiconBuilder;
use crate::{Lexicon, Result};

impl LexiconBuilder<'_> {
    /// With the starter list of disease names and modifiers.
    pub(crate) fn bundled() -> Self {
        Self::new()
            .source(
                "diseases.tsv",
                include_bytes!("../../lexicons/diseases.tsv"),
            )
            .source(
                "modifiers.tsv",
                include_bytes!("../../lexicons/modifiers.tsv"),
            )
    }
}

impl Lexicon {
    /// The starter list of disease names and modifiers.
    pub fn bundled() -> Result<Self> {
        let built = LexiconBuilder::bundled().build()?;
        Self::from_bytes(built.bytes)
    }

    /// English medical terms, abbreviations and words.
    pub fn bundled_english() -> Result<Self> {
        let built = LexiconBuilder::new()
            .source(
                "english-terms.tsv",
                include_bytes!("../../lexicons/english-terms.tsv"),
            )
            .source(
                "english-words.tsv",
                include_bytes!("../../lexicons/english-words.tsv"),
            )
            .source(
                "english-abbreviations.tsv",
                include_bytes!("../../lexicons/english-abbreviations.tsv"),
            )
            .build()?;
        Self::from_bytes(built.bytes)
    }
}
