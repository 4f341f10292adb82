//! Forms: which template a page is a copy of, and what its fields hold.

mod align;
pub(crate) mod choices;
mod cut;
mod field;
mod grid;
mod hough;
mod identify;
mod marks;
mod page;
mod print;
mod read;
mod reading;
mod search;
mod template;
mod transform;
mod unprint;

pub use choices::{Doubt, Mark};
pub use cut::Cutout;
pub use field::{
    Content, Field, FieldOption, Language, Mentions, MAX_FIELDS, MAX_FIELD_FILE_BYTES,
};
pub use identify::Placement;
pub use page::Page;
pub use read::FormReader;
pub use reading::{FieldReading, FieldVerdict, FieldWord, Identity, OptionReading, Outline};
pub use template::Template;
