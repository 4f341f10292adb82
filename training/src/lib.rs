//! Synthetic writers, and the fitting of the models to their ink. `rebuild.py` runs the steps in
//! order through this crate's program, and the crate in `measure/` borrows the writers.

// A module never imports from a group below its own.

pub mod synth;

pub mod corpus;

pub mod characters;

pub mod fixtures;

pub mod latin;
pub mod marks;

pub mod line;

pub mod fit;
pub mod text;

/// A result whose failure is only ever printed.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Where `rebuild.py` leaves the traced glyphs and the trained network.
pub const CACHE: &str = ".cache/training";
pub const MODEL: &str = "models/ink.model";
