//! The black-and-white codings of fax machines, as strips of a TIFF page.

use super::directory::Directory;
use super::picture::damaged;
use crate::Result;
use hayro_ccitt::{decode, DecodeSettings, Decoder, DecoderContext, EncodingMode};
use image::GrayImage;
use tiff::tags::Tag;

/// TIFF's numbers for the codings.
pub const HUFFMAN: u16 = 2;
const GROUP_3: u16 = 3;
pub const GROUP_4: u16 = 4;

/// Its lowest bit says that a row may be coded against the row above it.
const GROUP_3_OPTIONS: u16 = 292;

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

/// Gives all rows, or fails: any that are missing would pass for blank paper.
pub fn strip(
    tags: &Directory,
    compression: u16,
    bytes: &[u8],
    [width, height]: [u32; 2],
) -> Result<GrayImage> {
    let options = tags.number(Tag::from_u16_exhaustive(GROUP_3_OPTIONS));
    let (mut image, mut bytes) = (GrayImage::new(width, height), bytes.to_vec());
    if tags.is_reversed() {
        bytes.iter_mut().for_each(|it| *it = it.reverse_bits());
    }
    let mut context = DecoderContext::new(DecodeSettings {
        columns: width,
        rows: height,
        end_of_block: true,
        end_of_line: compression == GROUP_3,
        rows_are_byte_aligned: compression == HUFFMAN,
        encoding: match compression {
            GROUP_4 => EncodingMode::Group4,
            GROUP_3 if options.is_some_and(|it| it & 1 == 1) => EncodingMode::Group3_2D,
            _ => EncodingMode::Group3_1D,
        },
        // Noise on the line spoils single rows of a Group 3 fax, and the rest is still good.
        strict: compression != GROUP_3,
    });
    let mut rows = Rows(image.chunks_exact_mut(width as usize));

    let ended = decode(&bytes, &mut rows, &mut context);
    match (rows.0.len(), ended) {
        (0, _) => Ok(image),
        (_, Err(cause)) => Err(damaged(cause)),
        (missing, Ok(_)) => Err(damaged(format!("{missing} rows are missing"))),
    }
}
