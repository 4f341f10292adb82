//! What may follow what. The search asks through [`Grammar`](crate::search::Grammar).

mod cues;
pub mod diagnoses;
pub mod dictated;
pub mod entries;
pub mod listed;
pub mod literal;
pub mod number;
pub(crate) mod order;
pub mod remarked;
pub mod several;
pub mod spellings;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod usage;
pub mod words;
