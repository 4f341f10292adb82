//! Compiles word lists and a clinic's own texts into one lexicon with a context.

mod mentions;
#[cfg(test)]
mod tests;
mod texts;
mod train;

use crate::build::invalid;
use crate::lexicon::context::counts::Counts;
use crate::lexicon::context::{Context, Group};
use crate::lexicon::format::with_context;
use crate::lexicon::EntryId;
use crate::message::{message, Message};
use crate::{BuildReport, BuiltLexicon, Error, ErrorKind, Lexicon, LexiconBuilder, Result};
use serde::Serialize;
use std::collections::BTreeMap;
use texts::{Source, Texts};

/// The last tenth of running words takes most of the names, and the whole lexicon is there to fall
/// back on.
const USUAL_COVERAGE: f32 = 0.9;

/// A compiled lexicon with a context, ready for [`Lexicon::from_bytes`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BuiltContext {
    /// The file to keep.
    #[serde(skip)]
    pub bytes: Vec<u8>,
    /// Of the word lists.
    #[serde(flatten)]
    pub report: BuildReport,
    /// One report for each document type, in the order of their names.
    pub document_types: Vec<GroupReport>,
    /// One report for each problem, in the order of their names.
    pub problems: Vec<GroupReport>,
}

/// What the texts of one document type or problem held.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GroupReport {
    /// The document type or the problem.
    pub name: String,
    /// How many texts it had.
    pub texts: usize,
    /// How often a name of the lexicon occurs in them.
    pub mentions: u64,
    /// How many different names do.
    pub names: usize,
    /// How many names a problem narrows the lexicon to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortlist: Option<usize>,
}

/// Counts a lexicon's names in texts of each document type and problem, and trains the classifier
/// of problems. It does no I/O, and the same input gives the same bytes.
///
/// ```
/// use karute_ink::{ContextBuilder, Lexicon};
///
/// let built = ContextBuilder::new()
///     .lexicon("ours.tsv", "name\n急性胃炎\n気管支喘息\n".as_bytes())
///     .document_type(Some("内視鏡"), "reports.txt", "急性胃炎を認める。".as_bytes())
///     .build()?;
/// assert!(Lexicon::from_bytes(built.bytes)?.document_types().eq(["内視鏡"]));
/// # Ok::<(), karute_ink::Error>(())
/// ```
#[must_use]
#[derive(Default)]
pub struct ContextBuilder<'a> {
    lists: Vec<(&'a str, &'a [u8])>,
    document_types: Vec<Source<'a>>,
    problems: Vec<Source<'a>>,
    encoding: Option<&'a str>,
    words: Option<u32>,
    coverage: Option<f32>,
}

impl<'a> ContextBuilder<'a> {
    /// A builder with no lists and no texts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a word list, as [`LexiconBuilder::source`] does. With no list and no
    /// [words](Self::words), the bundled list is used.
    pub fn lexicon(mut self, file: &'a str, bytes: &'a [u8]) -> Self {
        self.lists.push((file, bytes));
        self
    }

    /// Adds texts of this type, one a line. Without a name, each line is a name, a tab and a text.
    pub fn document_type(mut self, name: Option<&'a str>, file: &'a str, bytes: &'a [u8]) -> Self {
        self.document_types.push(Source { name, file, bytes });
        self
    }

    /// Adds texts about this problem, laid out as for [`Self::document_type`].
    pub fn problem(mut self, name: Option<&'a str>, file: &'a str, bytes: &'a [u8]) -> Self {
        self.problems.push(Source { name, file, bytes });
        self
    }

    /// Reads lists and texts without a byte-order mark in this encoding.
    pub fn encoding(mut self, label: &'a str) -> Self {
        self.encoding = Some(label);
        self
    }

    /// Adds each Latin word that occurs in the texts at least this often and is in no list.
    pub fn words(mut self, least_count: u32) -> Self {
        self.words = Some(least_count);
        self
    }

    /// The share of a problem's running words that its shortlist should cover; 0.9 unless set.
    pub fn coverage(mut self, share: f32) -> Self {
        self.coverage = Some(share);
        self
    }

    /// Fails if no texts were given, or if those of a type or a problem hold no name of the lexicon.
    pub fn build(self) -> Result<BuiltContext> {
        let coverage = self.coverage.unwrap_or(USUAL_COVERAGE);
        if !(coverage > 0.0 && coverage <= 1.0) {
            let message = message!("context.coverage");
            return Err(Error::new(ErrorKind::InvalidOptions, message));
        }
        if self.document_types.is_empty() && self.problems.is_empty() {
            return Err(invalid(message!("context.nothing")));
        }
        let by_type = texts::read(&self.document_types, self.encoding)?;
        let by_problem = texts::read(&self.problems, self.encoding)?;
        let built = self.compile(by_type.values().chain(by_problem.values()).flatten())?;
        let lexicon = Lexicon::from_bytes(built.bytes.clone())?;

        let mut context = Context {
            document_types: count(&by_type, &lexicon, message!("noun.document-type"))?,
            problems: count(&by_problem, &lexicon, message!("noun.problem"))?,
            classifier: train::train(&by_problem),
            ..Context::default()
        };
        let groups = context.document_types.iter().chain(&context.problems);
        context.pooled = summed(groups.flat_map(|group| group.counts.seen.iter().copied()));
        for at in 0..context.problems.len() {
            let counts = &context.problems[at].counts;
            context.problems[at].shortlist = shortlist(counts, &context, &lexicon, coverage);
        }

        let section = postcard::to_allocvec(&context).expect("plain data always encodes");
        Ok(BuiltContext {
            bytes: with_context(&built.bytes, &section)?,
            report: built.report,
            document_types: reports(&context.document_types, &by_type),
            problems: reports(&context.problems, &by_problem),
        })
    }

    fn compile<'t>(&self, texts: impl Iterator<Item = &'t String>) -> Result<BuiltLexicon> {
        let lists = || {
            let builder =
                (self.encoding.into_iter()).fold(LexiconBuilder::new(), LexiconBuilder::encoding);
            (self.lists.iter()).fold(builder, |builder, list| builder.source(list.0, list.1))
        };
        let least_count = match self.words {
            Some(least_count) => least_count,
            None if self.lists.is_empty() => return LexiconBuilder::bundled().build(),
            None => return lists().build(),
        };
        let listed = (!self.lists.is_empty())
            .then(|| Lexicon::from_bytes(lists().build()?.bytes))
            .transpose()?;
        let words = mentions::unlisted_words(texts, listed.as_ref(), least_count);
        // The byte-order mark outranks an encoding that was named for the other files.
        let list = format!("\u{FEFF}name\n{}", words.join("\n"));
        match (&words[..], listed) {
            ([], Some(_)) => lists().build(),
            ([], None) => Err(invalid(message!("context.no-words", least_count))),
            _ => lists().source("the texts' words", list.as_bytes()).build(),
        }
    }
}

fn summed(counts: impl Iterator<Item = (EntryId, u32)>) -> Counts {
    let mut sums = BTreeMap::new();
    for (id, count) in counts {
        let sum: &mut u32 = sums.entry(id).or_default();
        *sum = sum.saturating_add(count);
    }
    Counts {
        total: sums.values().copied().map(u64::from).sum(),
        seen: sums.into_iter().collect(),
    }
}

fn count(texts: &Texts, lexicon: &Lexicon, what: Message) -> Result<Vec<Group>> {
    let group = |(name, texts): (&String, &Vec<String>)| {
        let ids = texts.iter().flat_map(|it| mentions::names_in(it, lexicon));
        let counts = summed(ids.map(|id| (id, 1)));
        if counts.seen.is_empty() {
            return Err(invalid(message!("context.no-names", what, name)));
        }
        Ok(Group {
            name: name.clone(),
            counts,
            shortlist: Vec::new(),
        })
    };
    texts.iter().map(group).collect()
}

/// The fewest names of the texts that together have this share of a problem's probability.
fn shortlist(counts: &Counts, context: &Context, lexicon: &Lexicon, share: f32) -> Vec<EntryId> {
    let rated =
        |&(id, _): &(EntryId, u32)| (id, counts.probability(id, context.probability(lexicon, id)));
    let mut names = Vec::from_iter(context.pooled.seen.iter().map(rated));
    names.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut covered = 0.0;
    let needed = names.into_iter().take_while(|name| {
        let is_needed = covered < share;
        covered += name.1;
        is_needed
    });
    let mut ids = Vec::from_iter(needed.map(|name| name.0));
    ids.sort_unstable();
    ids
}

fn reports(groups: &[Group], texts: &Texts) -> Vec<GroupReport> {
    let report = |group: &Group| GroupReport {
        name: group.name.clone(),
        texts: texts[&group.name].len(),
        mentions: group.counts.total,
        names: group.counts.seen.len(),
        shortlist: Some(group.shortlist.len()).filter(|&length| length > 0),
    };
    groups.iter().map(report).collect()
}
