//! The sizes past which input is refused.

/// The most bytes in one source file or compiled lexicon.
pub const MAX_SOURCE_BYTES: usize = 128 << 20;
/// The most bytes that one zip or xlsx file may unpack to.
pub const MAX_UNZIPPED_BYTES: usize = 256 << 20;
/// The most rows that one build takes, from all its sources together.
pub const MAX_ENTRIES: usize = 600_000;
/// The most characters in a folded entry, so that every length has a bit in a `u64`.
pub const MAX_ENTRY_CHARS: usize = 63;

/// The most code systems in one lexicon.
pub(crate) const MAX_CODE_SYSTEMS: usize = 64;
/// The most lists or sheets in one file.
pub(crate) const MAX_LISTS: usize = 256;
/// The most columns in a row.
pub(crate) const MAX_COLUMNS: usize = 256;
/// The most characters in any cell.
pub(crate) const MAX_CELL_CHARS: usize = 4096;
/// The most text in the rows of one build. A workbook stores a repeated text once, so the size of
/// the file does not bound this.
pub(crate) const MAX_ROW_BYTES: usize = 256 << 20;
