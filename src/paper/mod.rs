//! Reads scanned paper: which form a page is, and what is written in its fields.
//!
//! Images are [`GrayImage`]s of dark writing on light paper.

mod binarize;
mod decode;
mod form;
mod raster;
pub(crate) mod words;

pub use binarize::binarize;
#[cfg(target_arch = "wasm32")]
pub(crate) use decode::from_rgba;
pub use decode::{decode_image, decode_pages, MAX_IMAGE_BYTES, MAX_PAGES, MAX_PIXELS};
pub use form::{
    Content, Cutout, Field, FieldReading, FieldVerdict, FieldWord, FormReader, Identity, Language,
    Outline, Page, Placement, Template, MAX_FIELDS, MAX_FIELD_FILE_BYTES,
};
pub use image::GrayImage;
pub use words::{
    LatinModel, PreparedWord, Scan, ScanOptions, Scanner, Script, Word, MAX_MARKS, MAX_WORDS,
};
