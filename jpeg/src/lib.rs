//! Checks that a JPEG is whole, and puts it in the form that decoders expect. They paint what is
//! missing grey, and fields there would pass for blank. The names are those of ITU-T T.81.
//!
//! It is a crate of its own because both the core and the PDF module need it.

mod huffman;

mod scan;

mod stream;

pub use stream::{mend, segments, Fault, Mended, Segment};
