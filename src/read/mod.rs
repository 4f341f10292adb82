//! The readers of each mode: they pair evidence with a grammar, and rank what the search finds.

pub mod answer;
pub mod character;
pub mod entry;
pub mod features;
pub mod focus;
pub mod glance;
pub mod lesson;
mod named;
pub mod near;
pub mod neighbours;
pub mod number;
pub mod offer;
pub mod order;
mod problems;
pub mod proposal;
pub mod quantities;
pub mod rank;
pub mod setting;
pub mod signs;
pub mod text;
