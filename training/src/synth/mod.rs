//! Synthetic handwriting: the only ink that anything is trained or fitted on.

pub mod characters;
pub mod hand;
pub mod library;
pub mod lines;
mod radicals;
pub mod random;

pub type Stroke = Vec<karute_ink::internals::geometry::Vec2>;
