//! Reads scanned paper: which form a page is, and what is written in its fields.
//!
//! Images are [`GrayImage`]s of dark writing on light paper.

mod binarize;
mod decode;
pub(crate) mod form;
mod limits;
mod raster;
pub(crate) mod words;

pub use binarize::binarize;
pub use decode::{decode_image, decode_pages};
#[cfg(target_arch = "wasm32")]
pub(crate) use decode::{from_rgba, is_pdf, open};
pub use form::{
    Blank, Caution, CheckedField, CheckedWord, Content, Correction, Cutout, Doubt, Field,
    FieldOption, FieldReading, FieldVerdict, FieldWord, FormReader, Identity, Language, Mark,
    Mentions, OptionReading, Outline, Page, Placement, Proposal, Template, TypedWord, MAX_FIELDS,
    MAX_FIELD_FILE_BYTES,
};
pub use image::GrayImage;
pub use limits::{MAX_IMAGE_BYTES, MAX_PAGES, MAX_PIXELS};
pub use words::{
    LatinModel, PreparedWord, Scan, ScanOptions, Scanner, Script, Word, MAX_MARKS, MAX_WORDS,
};
