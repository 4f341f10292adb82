//! What may follow what. The search asks through [`Grammar`](crate::search::Grammar).

pub mod entries;
pub mod literal;
pub mod narrowed;
pub mod spellings;
#[cfg(test)]
mod tests;
pub mod words;
