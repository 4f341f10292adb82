//! What a clinic's own texts say of a lexicon's names: how common each is in each type of document
//! (Sas and Pejcz), and which belong to each presenting problem (Govindaraju).
//!
//! A context is a section of the compiled lexicon whose names it counts.

#[cfg(not(target_arch = "wasm32"))]
pub mod build;
mod classifier;
mod counts;
mod focus;
mod narrowed;
mod pairs;
pub mod pen;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use crate::lexicon::{EntryId, Part};
use crate::{Error, ErrorKind, Lexicon, Result};
use classifier::Classifier;
use counts::Counts;
use serde::{Deserialize, Serialize};

#[cfg(feature = "paper")]
pub use focus::unproven;
pub use focus::{Focus, Matches, Outcome};
pub use narrowed::search_among;
pub use pairs::Pairs;

/// The most document types in a lexicon, and the most problems.
const MAX_GROUPS: usize = 256;
const MAX_NAME_CHARS: usize = 100;

#[derive(Default, Serialize, Deserialize)]
pub struct Context {
    /// Over all the texts.
    pooled: Counts,
    document_types: Vec<Group>,
    problems: Vec<Group>,
    /// One output for each problem.
    classifier: Classifier,
}

/// The texts of one document type or problem.
#[derive(Serialize, Deserialize)]
struct Group {
    name: String,
    counts: Counts,
    /// The names that a problem narrows the lexicon to, ascending.
    shortlist: Vec<EntryId>,
}

impl Context {
    /// Gives nothing unless all of it is valid for a lexicon of this many names.
    pub fn read(bytes: &[u8], names: usize) -> Option<Self> {
        let (context, rest): (Self, _) = postcard::take_from_bytes(bytes).ok()?;
        let is_valid = |group: &Group| {
            is_name(&group.name)
                && group.counts.is_valid(names)
                && are_names(group.shortlist.iter().copied(), names)
        };
        let are_valid = |groups: &Vec<Group>| {
            groups.len() <= MAX_GROUPS
                && groups.is_sorted_by(|a, b| a.name < b.name)
                && groups.iter().all(is_valid)
        };
        let is_whole = rest.is_empty()
            && context.pooled.is_valid(names)
            && are_valid(&context.document_types)
            && are_valid(&context.problems)
            && context.classifier.is_valid(context.problems.len());
        is_whole.then_some(context)
    }

    /// The probability of a name in any text. What the texts leave open, the list's frequencies share.
    fn probability(&self, lexicon: &Lexicon, id: EntryId) -> f32 {
        let listed = lexicon.log_prior(id).exp() / lexicon.len() as f32;
        self.pooled.probability(id, listed)
    }
}

fn is_name(name: &str) -> bool {
    (1..=MAX_NAME_CHARS).contains(&name.chars().count()) && !name.contains(char::is_control)
}

/// Width, case and spaces do not tell two types or problems apart.
fn name_key(name: &str) -> String {
    crate::fold(name).to_ascii_lowercase()
}

/// Whether the entries ascend, and all lie in a lexicon of this many names.
fn are_names(mut ids: impl Iterator<Item = EntryId>, names: usize) -> bool {
    let mut last = None;
    ids.all(|id| (id as usize) < names && last.replace(id) < Some(id))
}

/// `what` is the singular noun for the message.
fn find<'a>(groups: &'a [Group], name: &str, what: &str) -> Result<&'a Group> {
    let key = name_key(name);
    let found = groups.iter().find(|group| name_key(&group.name) == key);
    found.ok_or_else(|| {
        let known = match groups {
            [] => "has none; `karute-ink context build` adds them".into(),
            _ => format!("has {}", Vec::from_iter(names_of(groups)).join(", ")),
        };
        let name: String = name.chars().take(MAX_NAME_CHARS).collect();
        let message = format!("unknown {what} \"{name}\": the lexicon {known}");
        Error::new(ErrorKind::InvalidOptions, message)
    })
}

fn names_of(groups: &[Group]) -> impl ExactSizeIterator<Item = &str> {
    groups.iter().map(|group| group.name.as_str())
}

impl Lexicon {
    /// What [`Options::document_type`](crate::Options::document_type) may be, sorted.
    pub fn document_types(&self) -> impl ExactSizeIterator<Item = &str> {
        names_of(self.type_groups())
    }

    /// What [`Options::problem`](crate::Options::problem) may be, sorted.
    pub fn problems(&self) -> impl ExactSizeIterator<Item = &str> {
        names_of(self.problem_groups())
    }

    /// Fails as a recognition would on a document type or problem that the lexicon lacks.
    pub fn check_context(&self, document_type: Option<&str>, problem: Option<&str>) -> Result<()> {
        Focus::new(self, document_type, problem).map(drop)
    }

    /// The names that a problem narrows the lexicon to.
    pub fn shortlist(&self, problem: &str) -> Result<Vec<String>> {
        let ids = &find(self.problem_groups(), problem, "problem")?.shortlist;
        let text = |&id: &EntryId| self.entry(Part::Name, id).text;
        Ok(ids.iter().map(text).collect())
    }

    fn type_groups(&self) -> &[Group] {
        self.context().map_or(&[], |it| &it.document_types)
    }

    fn problem_groups(&self) -> &[Group] {
        self.context().map_or(&[], |it| &it.problems)
    }
}
