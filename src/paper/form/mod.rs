//! Forms: which template a page is a copy of, and what its fields hold.

mod align;
mod cut;
mod field;
mod grid;
mod hough;
mod identify;
mod marks;
mod page;
mod print;
mod read;
mod search;
mod template;
mod transform;
mod unprint;

pub use cut::Cutout;
pub use field::{Content, Field, Language, MAX_FIELDS, MAX_FIELD_FILE_BYTES};
pub use identify::Placement;
pub use page::Page;
pub use read::{FieldReading, FieldVerdict, FieldWord, FormReader, Identity, Outline};
pub use template::Template;
