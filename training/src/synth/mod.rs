//! Synthetic handwriting: with some real digits, the only ink that anything is trained or fitted on.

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
pub mod prescriptions;
mod radicals;
pub mod random;
pub mod revisions;
mod spline;
pub mod tablet;
mod tracing;
mod voicing;
pub mod western;

pub type Stroke = Vec<karute_ink::internals::geometry::Vec2>;
