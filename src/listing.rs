//! What a list says of a name besides its codes.

use serde::Serialize;

/// What an entry names. A `receipt` code means nothing without it, as each master has its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EntryKind {
    /// Neither, or its list does not say.
    Other,
    /// A disease, an injury or a symptom.
    Disease,
    /// A medicine.
    Drug,
}

/// A name that its list no longer allows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Withdrawal {
    /// The name, as its list spelled it.
    pub name: String,
    /// Its last day, as YYYY-MM-DD: its 廃止年月日, or the eve of the master that dropped it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The current name that takes its place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub successor: Option<String>,
}
