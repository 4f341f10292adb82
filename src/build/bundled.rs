//! The lists that ship with the crate, compiled when they are asked for.

use super::lexicon::LexiconBuilder;
use crate::{Lexicon, Result};

/// A builder with these files of lexicons/.
macro_rules! lists {
    ($($file:literal),*) => {
        LexiconBuilder::new()$(.source($file, include_bytes!(concat!("../../lexicons/", $file))))*
    };
}

impl LexiconBuilder<'_> {
    /// With the starter list of disease names and modifiers.
    pub(crate) fn bundled() -> Self {
        lists!("diseases.tsv", "modifiers.tsv")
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
        let builder = lists!(
            "english-terms.tsv",
            "english-words.tsv",
            "english-abbreviations.tsv"
        );
        Self::from_bytes(builder.build()?.bytes)
    }
}
