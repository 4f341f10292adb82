//! Synthetic handwriting: the only ink that anything is trained or fitted on.

pub mod characters;
mod digitizer;
mod fluency;
pub mod hand;
pub mod library;
pub mod lines;
mod motor;
pub mod numbers;
mod radicals;
pub mod random;
mod voicing;

pub type Stroke = Vec<karute_ink::internals::geometry::Vec2>;
