//! Importers and compilers of lexicons, contexts and language packs. Reading ink needs none of it.

#[cfg(not(target_arch = "wasm32"))]
mod bundled;
#[cfg(not(target_arch = "wasm32"))]
pub mod context;
mod edition;
// Without calamine, nothing makes the sheets of a workbook.
#[cfg_attr(all(target_arch = "wasm32", not(feature = "import")), allow(dead_code))]
pub mod import;
pub mod lexicon;
#[cfg(not(target_arch = "wasm32"))]
pub mod pack;
pub mod report;

use crate::message::Message;
use crate::{Error, ErrorKind};

fn invalid(cause: Message) -> Error {
    Error::new(ErrorKind::InvalidSource, cause)
}
