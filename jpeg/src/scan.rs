//! Counts the rows that a sequential scan really holds.

use crate::huffman::{Bits, Tables};

/// The data of a frame header.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub height: u16,
    width: u16,
    /// Three bytes each: its name, its sampling across and down, and its quantization table.
    pub components: &'a [u8],
}

/// How far the data of a scan goes.
pub struct Extent {
    pub rows: usize,
    /// Whether it ends just where a row of units does, as it will if the encoder ended it.
    pub is_clean: bool,
}

impl<'a> Frame<'a> {
    pub fn parse(data: &'a [u8]) -> Option<Self> {
        let (&[_, a, b, c, d, count], rest) = data.split_first_chunk()?;
        Some(Self {
            height: u16::from_be_bytes([a, b]),
            width: Some(u16::from_be_bytes([c, d])).filter(|&it| it > 0)?,
            components: rest.get(..3 * usize::from(count))?,
        })
    }

    /// `selected` has two bytes for each component of the scan: its name and its Huffman tables.
    /// `intervals` are its data between restart markers, each of `interval` units unless that is 0.
    pub fn extent<'b>(
        &self,
        (selected, tables): (&[u8], &Tables),
        intervals: impl Iterator<Item = &'b [u8]>,
        interval: usize,
    ) -> Option<Extent> {
        let sampling = |it: &[u8]| [it[1] >> 4, it[1] & 15].map(usize::from);
        let all = || self.components.chunks_exact(3);
        let finest = all()
            .map(sampling)
            .fold([1; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        // The blocks of one unit, and how many times as fine as the unit a block is.
        let (mut blocks, mut share) = (Vec::new(), [1; 2]);
        for component in selected.chunks_exact(2) {
            let own = sampling(all().find(|it| it[0] == component[0])?);
            if !own.iter().all(|it| (1..=4).contains(it)) {
                return None;
            }
            // A component that is scanned alone has units of one block.
            let count = if selected.len() == 2 {
                share = own;
                1
            } else {
                own[0] * own[1]
            };
            blocks.extend(std::iter::repeat_n(tables.pair(component[1])?, count));
        }
        blocks.first()?;
        let across = (usize::from(self.width) * share[0]).div_ceil(8 * finest[0]);
        let (mut units, mut is_spent) = (0, true);
        for mut bits in intervals.map(Bits::new) {
            let mut own = 0;
            while interval == 0 || own < interval {
                is_spent = bits.is_spent();
                if is_spent || !blocks.iter().all(|it| bits.skip_block(it).is_some()) {
                    break;
                }
                (own, is_spent) = (own + 1, true);
            }
            units += own;
            if own != interval {
                break;
            }
        }
        Some(Extent {
            rows: units / across * 8 * finest[1] / share[1],
            is_clean: is_spent && units % across == 0,
        })
    }
}
