//! Compiles source lists into a lexicon.

mod merge;
mod synonyms;

use super::import::Importer;
use super::report::{BuildProgress, BuildReport, BuildStage};
use crate::lexicon::{format, Part, MAX_SOURCE_BYTES};
use crate::{Error, ErrorKind, Result};

/// Merging, then writing.
const COMPILING_STEPS: usize = 2;

/// A compiled lexicon, ready for [`Lexicon::from_bytes`](crate::Lexicon::from_bytes).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuiltLexicon {
    /// The file to keep.
    pub bytes: Vec<u8>,
    /// What was read, merged and left out.
    pub report: BuildReport,
}

/// Compiles lists of any supported format into one lexicon. It does no I/O, and the same sources
/// give the same bytes in any order.
///
/// ```
/// use karute_ink::{Lexicon, LexiconBuilder};
///
/// let list = "病名,ICD10\n急性胃炎,K291\n";
/// let built = LexiconBuilder::new().source("ours.csv", list.as_bytes()).build()?;
/// let lexicon = Lexicon::from_bytes(built.bytes)?;
/// assert_eq!(lexicon.search("胃炎", 1)[0].codes["icd10"], "K291");
/// # Ok::<(), karute_ink::Error>(())
/// ```
#[must_use]
pub struct LexiconBuilder<'a> {
    sources: Vec<(&'a str, &'a [u8])>,
    encoding: Option<&'a str>,
    knows: Box<dyn Fn(char) -> bool + 'a>,
    on_progress: Box<dyn FnMut(BuildProgress) + 'a>,
}

impl Default for LexiconBuilder<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> LexiconBuilder<'a> {
    /// A builder with no sources.
    pub fn new() -> Self {
        Self {
            sources: Vec::new(),
            encoding: None,
            knows: Box::new(|_| true),
            on_progress: Box::new(|_| ()),
        }
    }

    /// Adds a file. Its content decides how it is read; its name is for messages.
    pub fn source(mut self, name: &'a str, bytes: &'a [u8]) -> Self {
        self.sources.push((name, bytes));
        self
    }

    /// Reads text without a byte-order mark in this encoding, such as `cp932` or `euc-jp`.
    pub fn encoding(mut self, label: &'a str) -> Self {
        self.encoding = Some(label);
        self
    }

    /// Tells which folded characters the model reads, so that the report can list the others.
    pub fn known_characters(mut self, knows: impl Fn(char) -> bool + 'a) -> Self {
        self.knows = Box::new(knows);
        self
    }

    /// Is called again and again while [`Self::build`] works.
    pub fn on_progress(mut self, on_progress: impl FnMut(BuildProgress) + 'a) -> Self {
        self.on_progress = Box::new(on_progress);
        self
    }

    /// Reads, merges and compiles the sources. It fails if one of them cannot be read.
    pub fn build(mut self) -> Result<BuiltLexicon> {
        let Importer {
            rows,
            index_terms,
            mut log,
            ..
        } = self.read_sources()?;
        self.tell_compiling(0);
        let entries = merge::merge(rows, index_terms, &mut log)?;
        self.tell_compiling(1);
        let (mut bytes, alphabet) = format::write(&entries)?;

        let mut report = log.report;
        // With nothing to merge, a lexicon keeps its entries' numbers, and so its context.
        let dropped = report
            .warnings
            .iter()
            .position(|it| it.kind == "dropped-context");
        if let (Some(at), [(_, source)]) = (dropped, &self.sources[..]) {
            report.warnings.remove(at);
            bytes = source.to_vec();
        }
        let names = || entries.iter().filter(|entry| entry.row.part == Part::Name);
        report.names = names().count();
        report.synonyms = names().filter(|entry| entry.row.standard.is_some()).count();
        report.modifiers = entries.len() - report.names;
        report.missing_characters = alphabet.into_iter().filter(|&c| !(self.knows)(c)).collect();
        self.tell_compiling(COMPILING_STEPS);
        Ok(BuiltLexicon { bytes, report })
    }

    fn read_sources(&mut self) -> Result<Importer> {
        if self.sources.is_empty() {
            return Err(Error::new(
                ErrorKind::InvalidSource,
                "no source list was given",
            ));
        }
        if let Some((name, _)) = self.sources.iter().find(|s| s.1.len() > MAX_SOURCE_BYTES) {
            let message = format!(
                "{name}: larger than the limit of {} MiB",
                MAX_SOURCE_BYTES >> 20
            );
            return Err(Error::new(ErrorKind::SourceTooLarge, message));
        }
        let mut importer = Importer::new(self.encoding)?;
        let total = self.sources.iter().map(|source| source.1.len()).sum();
        let mut before = 0;
        for &(name, bytes) in &self.sources {
            let mut tell = |share: f64| {
                (self.on_progress)(BuildProgress {
                    stage: BuildStage::Reading,
                    file: Some(name),
                    done: before + (share * bytes.len() as f64) as usize,
                    total,
                });
            };
            tell(0.0);
            importer.read(name, bytes, &mut tell)?;
            tell(1.0);
            before += bytes.len();
        }
        Ok(importer)
    }

    fn tell_compiling(&mut self, done: usize) {
        (self.on_progress)(BuildProgress {
            stage: BuildStage::Compiling,
            file: None,
            done,
            total: COMPILING_STEPS,
        });
    }
}
