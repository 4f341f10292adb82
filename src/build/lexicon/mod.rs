//! Compiles source lists into a lexicon.

mod changes;
mod combine;
mod completeness;
mod current;
mod ledger;
mod merge;
#[cfg(target_arch = "wasm32")]
mod parts;
mod successors;
mod synonyms;

use super::edition::Edition;
use super::import::{check_size, Importer, ListPreview, Reading};
use super::report::{BuildProgress, BuildReport, BuildStage};
use crate::build::invalid;
use crate::date::Date;
use crate::lexicon::row::Contents;
use crate::lexicon::{format, Part};
use crate::message::message;
use crate::Result;

pub use changes::Comparison;
#[cfg(target_arch = "wasm32")]
pub(crate) use parts::Selection;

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

/// Compiles lists of any supported format into one lexicon. It does no I/O, and on any one day the
/// same sources give the same bytes in any order.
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
    /// Each with its name, and any reading of its own.
    sources: Vec<(&'a str, &'a [u8], Option<Reading<'a>>)>,
    reading: Reading<'a>,
    today: Option<&'a str>,
    replaced: &'a [u8],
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
            reading: Reading::default(),
            today: None,
            replaced: &[],
            knows: Box::new(|_| true),
            on_progress: Box::new(|_| ()),
        }
    }

    /// Adds a file. Its content decides how it is read; its name is for messages, and dates a master
    /// that still has its published name, such as `y_20240925.csv`.
    pub fn source(mut self, name: &'a str, bytes: &'a [u8]) -> Self {
        self.sources.push((name, bytes, None));
        self
    }

    /// Reads text without a byte-order mark in this encoding, such as `cp932` or `euc-jp`.
    pub fn encoding(mut self, label: &'a str) -> Self {
        self.reading.encoding = Some(label);
        self
    }

    /// Gives a column a role, whatever its header would say. The role is `name`, `icd10`,
    /// `receipt`, `keyNumber`, `exchange`, `yakka`, `standard`, `synonyms`, `reading`, `frequency`,
    /// `position`, `needsModifier`, `retired`, `successor` or `ignore`. The column is its header or,
    /// in a table without one, its number counted from 1.
    pub fn column(mut self, role: &'a str, column: &'a str) -> Self {
        self.reading.columns.push((role, column));
        self
    }

    /// Insists on files that would be refused as [`PartialMaster`](crate::ErrorKind::PartialMaster) or
    /// [`NotAMaster`](crate::ErrorKind::NotAMaster). The report then warns of them, and
    /// a master withdraws what it lacks.
    pub fn force(mut self, force: bool) -> Self {
        self.reading.is_forced = force;
        self
    }

    /// Holds each full master to the one in the compiled lexicon that this build will replace, so that
    /// a cut one is refused as [`PartialMaster`](crate::ErrorKind::PartialMaster). Nothing of that
    /// lexicon is taken over, and a file that is no sound lexicon holds nothing back.
    pub fn replacing(mut self, lexicon: &'a [u8]) -> Self {
        self.replaced = lexicon;
        self
    }

    /// Decides what is withdrawn as on this day, such as `2025-03-31`, and not by the clock.
    pub fn today(mut self, day: &'a str) -> Self {
        self.today = Some(day);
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

    /// The first rows of each of a clinic's own lists, from which a person can name the columns.
    pub fn preview(&self) -> Result<Vec<ListPreview>> {
        let importer = self.importer()?;
        let lists = self
            .sources
            .iter()
            .map(|(name, bytes, _)| importer.preview(name, bytes));
        Ok(lists.collect::<Result<Vec<_>>>()?.concat())
    }

    /// Reads, merges and compiles the sources. It fails if one of them cannot be read.
    pub fn build(self) -> Result<BuiltLexicon> {
        Ok(self.compile(true)?.0)
    }

    /// Also gives what the file holds.
    fn compile(mut self, needs_names: bool) -> Result<(BuiltLexicon, Contents)> {
        let Importer {
            mut rows,
            mut withdrawn,
            editions,
            index_terms,
            mut log,
            today,
            ..
        } = self.read_sources()?;
        self.tell_compiling(0);
        completeness::check(
            &editions,
            &self.replaced_editions(&editions, today),
            &mut log,
        )?;
        rows.append(&mut withdrawn);
        let current = current::settle(rows, editions, today, &mut log);
        let contents = Contents {
            entries: merge::merge(current.rows, index_terms, &mut log)?,
            withdrawn: current.withdrawn,
            releases: current.releases,
        };
        if needs_names {
            merge::check_has_names(&contents.entries, &log)?;
        }
        self.tell_compiling(1);
        let (mut bytes, alphabet) = format::write(&contents)?;

        let (entries, mut report) = (&contents.entries, log.finish());
        // With nothing to merge, a lexicon keeps its entries' numbers, and so its context.
        let dropped = report
            .warnings
            .iter()
            .position(|it| it.kind == "dropped-context");
        if let (Some(at), [(_, source, _)]) = (dropped, &self.sources[..]) {
            report.warnings.remove(at);
            report
                .warning_groups
                .retain(|it| it.kind != "dropped-context");
            bytes = source.to_vec();
        }
        let names = || entries.iter().filter(|entry| entry.row.part == Part::Name);
        report.names = names().count();
        report.synonyms = names().filter(|entry| entry.row.standard.is_some()).count();
        report.modifiers = entries.len() - report.names;
        report.missing_characters = alphabet.into_iter().filter(|&c| !(self.knows)(c)).collect();
        self.tell_compiling(COMPILING_STEPS);
        Ok((BuiltLexicon { bytes, report }, contents))
    }

    fn replaced_editions(&self, new: &[Edition], today: Date) -> Vec<Edition> {
        let is_source = self.sources.iter().any(|it| it.1 == self.replaced);
        if new.is_empty()
            || is_source
            || self.reading.is_forced
            || !format::has_signature(self.replaced)
        {
            return Vec::new();
        }
        let mut importer = Importer::new(today);
        let read = importer.read("", self.replaced, &Reading::default(), &mut |_| ());
        read.map_or(Vec::new(), |()| importer.editions)
    }

    fn importer(&self) -> Result<Importer> {
        if self.sources.is_empty() {
            return Err(invalid(message!("lexicon.no-source")));
        }
        (self.sources.iter()).try_for_each(|(name, bytes, _)| check_size(name, bytes))?;
        let mut importer = Importer::new(Date::given_or_today(self.today)?);
        importer.set_reading(&self.reading)?;
        Ok(importer)
    }

    fn read_sources(&mut self) -> Result<Importer> {
        let mut importer = self.importer()?;
        let total = self.sources.iter().map(|source| source.1.len()).sum();
        let mut before = 0;
        for &(name, bytes, ref reading) in &self.sources {
            let mut tell = |share: f64| {
                (self.on_progress)(BuildProgress {
                    stage: BuildStage::Reading,
                    file: Some(name),
                    done: before + (share * bytes.len() as f64) as usize,
                    total,
                });
            };
            tell(0.0);
            importer.read(
                name,
                bytes,
                reading.as_ref().unwrap_or(&self.reading),
                &mut tell,
            )?;
            tell(1.0);
            importer.lists_read.push(importer.log.report.sources.len());
            before += bytes.len();
        }
        importer.set_reading(&self.reading)?;
        importer.check_named_columns()?;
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
