//! What a build tells of its progress and its result.

use crate::lexicon::row::Origin;
use serde::Serialize;

/// The most warnings of one kind that a report lists.
const MAX_WARNINGS_OF_A_KIND: usize = 100;

/// The part of a build that is under way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BuildStage {
    /// Counts the bytes of all sources.
    Reading,
    /// Counts steps.
    Compiling,
}

/// Within a stage, `done` never falls and ends at `total`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BuildProgress<'a> {
    /// What `done` and `total` count.
    pub stage: BuildStage,
    /// The source that is being read, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<&'a str>,
    /// How much of the stage is behind.
    pub done: usize,
    /// How much the stage has in all.
    pub total: usize,
}

/// What went into a lexicon, and what was amiss.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BuildReport {
    /// One for each list: a zip or a workbook may hold several.
    pub sources: Vec<SourceReport>,
    /// Names in the lexicon, synonyms included.
    pub names: usize,
    /// Those of the names that lead to a standard name.
    pub synonyms: usize,
    /// Words that may stand before or after a name.
    pub modifiers: usize,
    /// Rows merged into another that is written the same.
    pub duplicates: usize,
    /// Entries whose rows disagree, and which therefore keep only the codes that all rows share.
    pub conflicts: usize,
    /// The first hundred of each kind.
    pub warnings: Vec<BuildWarning>,
    /// How many more warnings there were.
    pub warnings_omitted: usize,
    /// Characters of the entries that the model cannot read, the commonest first.
    pub missing_characters: Vec<char>,
}

/// What was made of one list.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourceReport {
    /// The name by which the list is known in messages.
    pub file: String,
    /// `disease-master`, `modifier-master`, `drug-master`, `medis-names`, `medis-modifiers`,
    /// `medis-index`, `manbyo`, `table`, `list` or `compiled`.
    pub format: &'static str,
    /// Absent for a workbook or a compiled lexicon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<&'static str>,
    /// Rows taken.
    pub rows: usize,
    /// Rows left out because the list marks them as retired.
    pub retired: usize,
    /// Other rows left out, such as titles and placeholders. Blank rows and headers do not count.
    pub skipped: usize,
}

/// Something amiss that did not stop the build.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BuildWarning {
    /// A stable name for the cause; docs/lexicons.md lists them.
    pub kind: &'static str,
    /// Names the file and the row too.
    pub message: String,
}

/// A report in the making.
#[derive(Default)]
pub(super) struct Log {
    pub report: BuildReport,
    warning_counts: Vec<(&'static str, usize)>,
}

impl Log {
    /// The message is a closure because most are never written.
    pub fn warn(&mut self, kind: &'static str, message: impl FnOnce(&Self) -> String) {
        let known = self.warning_counts.iter().position(|count| count.0 == kind);
        let at = known.unwrap_or_else(|| {
            self.warning_counts.push((kind, 0));
            self.warning_counts.len() - 1
        });
        self.warning_counts[at].1 += 1;
        if self.warning_counts[at].1 > MAX_WARNINGS_OF_A_KIND {
            self.report.warnings_omitted += 1;
        } else {
            let message = message(self);
            self.report.warnings.push(BuildWarning { kind, message });
        }
    }

    pub fn place(&self, origin: Origin) -> String {
        let file = &self.report.sources[origin.source as usize].file;
        match origin.line {
            0 => file.clone(),
            line => format!("{file}, row {line}"),
        }
    }
}
