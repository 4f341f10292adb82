//! The black-and-white codings of fax machines, as strips of a TIFF page.

use super::picture::damaged;
use crate::Result;
use hayro_ccitt::{decode, DecodeSettings, Decoder, DecoderContext, EncodingMode};

/// TIFF's numbers for the codings.
pub const HUFFMAN: u16 = 2;
pub const GROUP_3: u16 = 3;
pub const GROUP_4: u16 = 4;

pub struct Coding {
    pub compression: u16,
    /// Whether a Group 3 row may be coded against the row above it.
    pub refers_back: bool,
    /// Whether each byte starts with its lowest bit, as on the telephone line.
    pub is_reversed: bool,
}

struct Rows<'a>(std::slice::ChunksExactMut<'a, u8>);

impl Decoder for Rows<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let Some(row) = self.0.next() else { return };
        row.fill(255);
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(row.len(), |&end| end as usize);
            if let Some(black) = row.get_mut(run[0] as usize..end) {
                black.fill(0);
            }
        }
    }
}

impl Coding {
    /// Fills all of `pixels`, or fails: rows that are missing would pass for blank paper.
    pub fn decode(&self, strip: &[u8], width: u32, pixels: &mut [u8]) -> Result<()> {
        let in_order = |byte: &u8| match self.is_reversed {
            true => byte.reverse_bits(),
            false => *byte,
        };
        let mut context = DecoderContext::new(DecodeSettings {
            columns: width,
            rows: pixels.len() as u32 / width,
            end_of_block: true,
            end_of_line: self.compression == GROUP_3,
            rows_are_byte_aligned: self.compression == HUFFMAN,
            encoding: match self.compression {
                GROUP_4 => EncodingMode::Group4,
                GROUP_3 if self.refers_back => EncodingMode::Group3_2D,
                _ => EncodingMode::Group3_1D,
            },
            // Noise on the line spoils single rows of a Group 3 fax, and the rest is still good.
            strict: self.compression != GROUP_3,
        });
        let mut rows = Rows(pixels.chunks_exact_mut(width as usize));
        let data = Vec::from_iter(strip.iter().map(in_order));
        let ended = decode(&data, &mut rows, &mut context);
        match (rows.0.len(), ended) {
            (0, _) => Ok(()),
            (_, Err(cause)) => Err(damaged(cause)),
            (missing, Ok(_)) => Err(damaged(format!("{missing} rows are missing"))),
        }
    }
}
