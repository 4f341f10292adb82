//! Tells from its codes what sort of thing an entry names.

use super::row::{EXCHANGE, ICD10, KEY_NUMBER, RECEIPT, YAKKA};
use crate::EntryKind;

impl EntryKind {
    /// In the order of their stored numbers.
    pub(crate) const ALL: [Self; 3] = [Self::Other, Self::Disease, Self::Drug];

    /// What the codes of a name say of it. A drug's code outranks a disease's, since a list of
    /// drugs may give what each is for.
    pub(crate) fn of_codes<'a>(codes: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let kinds = codes.map(|(system, code)| match (system, code.len()) {
            (YAKKA, _) => Self::Drug,
            (RECEIPT, 9) if code.starts_with('6') => Self::Drug,
            (ICD10 | KEY_NUMBER | EXCHANGE, _) | (RECEIPT, 7) => Self::Disease,
            _ => Self::Other,
        });
        kinds.max().unwrap_or(Self::Other)
    }
}
