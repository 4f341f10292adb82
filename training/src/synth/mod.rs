//! Synthetic handwriting: the only ink that anything is trained or fitted on.

pub mod cursive;
mod digitizer;
mod fluency;
pub mod hand;
pub mod letters;
pub mod library;
pub mod lines;
mod motor;
pub mod numbers;
pub mod paper;
mod radicals;
pub mod random;
mod spline;
mod voicing;

pub type Stroke = Vec<karute_ink::internals::geometry::Vec2>;
