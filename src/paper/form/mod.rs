//! Forms: which template a page is a copy of, and what its fields hold.

mod align;
pub(crate) mod choices;
mod cut;
mod field;
mod grid;
mod headings;
mod hough;
mod identify;
mod marks;
mod outside;
mod page;
mod places;
mod print;
mod printed;
mod propose;
mod read;
mod reading;
mod search;
mod template;
mod transform;
mod typed;
mod unprint;
mod view;
mod wording;

pub use choices::{Doubt, Mark};
pub use cut::Cutout;
pub use field::{
    Content, Field, FieldOption, Language, Mentions, MAX_FIELDS, MAX_FIELD_FILE_BYTES,
};
pub use identify::Placement;
pub use page::Page;
pub use propose::{Blank, Proposal};
pub use read::FormReader;
pub use reading::{
    Caution, FieldReading, FieldVerdict, FieldWord, Identity, OptionReading, Outline,
};
pub use template::Template;
pub use typed::{CheckedField, CheckedWord, Correction, TypedWord};
