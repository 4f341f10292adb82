//! What a reader of ink files gives.

use super::Ink;
use crate::Result;

/// One piece of writing in an ink file, or the reason why it cannot be read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct InkRecord {
    /// The line on which it begins, from 1.
    pub line: usize,
    /// What was written.
    pub label: Option<String>,
    /// Its `kind` or `slip`, by which an evaluation is broken down.
    pub group: Option<String>,
    /// The ICD-10 code of what was written, against which an evaluation holds the answer's.
    pub icd10: Option<String>,
    /// The writing, or why this record has none.
    pub ink: Result<Ink>,
}

impl InkRecord {
    pub(super) fn new(line: usize, ink: Result<Ink>) -> Self {
        Self {
            line,
            label: None,
            group: None,
            icd10: None,
            ink,
        }
    }
}
