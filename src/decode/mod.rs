//! From a lattice of candidates to an answer.

pub mod answer;
pub mod confidence;
pub mod context;
pub mod diagnosis;
pub mod entries;
pub mod literal;
pub mod pen;
pub mod proposal;
pub mod search;
#[cfg(test)]
mod search_tests;
pub mod single;
mod spellings;
pub mod unlisted;
