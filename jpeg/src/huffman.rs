//! Huffman tables, and the bits of a scan that they decode.

/// The tables of Annex K, as the data of one DHT segment. Some devices leave them out.
pub const TYPICAL: &[u8] = b"\
    \x00\x00\x01\x05\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x01\x02\x03\x04\x05\
    \x06\x07\x08\x09\x0A\x0B\x10\x00\x02\x01\x03\x03\x02\x04\x03\x05\x05\x04\x04\x00\x00\x01\x7D\
    \x01\x02\x03\x00\x04\x11\x05\x12\x21\x31\x41\x06\x13\x51\x61\x07\x22\x71\x14\x32\x81\x91\xA1\
    \x08\x23\x42\xB1\xC1\x15\x52\xD1\xF0\x24\x33\x62\x72\x82\x09\x0A\x16\x17\x18\x19\x1A\x25\x26\
    \x27\x28\x29\x2A\x34\x35\x36\x37\x38\x39\x3A\x43\x44\x45\x46\x47\x48\x49\x4A\x53\x54\x55\x56\
    \x57\x58\x59\x5A\x63\x64\x65\x66\x67\x68\x69\x6A\x73\x74\x75\x76\x77\x78\x79\x7A\x83\x84\x85\
    \x86\x87\x88\x89\x8A\x92\x93\x94\x95\x96\x97\x98\x99\x9A\xA2\xA3\xA4\xA5\xA6\xA7\xA8\xA9\xAA\
    \xB2\xB3\xB4\xB5\xB6\xB7\xB8\xB9\xBA\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xD2\xD3\xD4\xD5\xD6\
    \xD7\xD8\xD9\xDA\xE1\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\
    \xFA\x01\x00\x03\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x00\x00\x01\x02\x03\x04\
    \x05\x06\x07\x08\x09\x0A\x0B\x11\x00\x02\x01\x02\x04\x04\x03\x04\x07\x05\x04\x04\x00\x01\x02\
    \x77\x00\x01\x02\x03\x11\x04\x05\x21\x31\x06\x12\x41\x51\x07\x61\x71\x13\x22\x32\x81\x08\x14\
    \x42\x91\xA1\xB1\xC1\x09\x23\x33\x52\xF0\x15\x62\x72\xD1\x0A\x16\x24\x34\xE1\x25\xF1\x17\x18\
    \x19\x1A\x26\x27\x28\x29\x2A\x35\x36\x37\x38\x39\x3A\x43\x44\x45\x46\x47\x48\x49\x4A\x53\x54\
    \x55\x56\x57\x58\x59\x5A\x63\x64\x65\x66\x67\x68\x69\x6A\x73\x74\x75\x76\x77\x78\x79\x7A\x82\
    \x83\x84\x85\x86\x87\x88\x89\x8A\x92\x93\x94\x95\x96\x97\x98\x99\x9A\xA2\xA3\xA4\xA5\xA6\xA7\
    \xA8\xA9\xAA\xB2\xB3\xB4\xB5\xB6\xB7\xB8\xB9\xBA\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xD2\xD3\
    \xD4\xD5\xD6\xD7\xD8\xD9\xDA\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xF2\xF3\xF4\xF5\xF6\xF7\xF8\
    \xF9\xFA";

const LONGEST_CODE: usize = 16;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    /// The number of codes of each length.
    counts: &'a [u8],
    symbols: &'a [u8],
}

/// The four tables for DC, and then the four for AC.
#[derive(Clone, Copy, Default)]
pub struct Tables<'a>([[Option<Table<'a>>; 4]; 2]);

impl<'a> Tables<'a> {
    /// Takes the tables of a DHT segment; `None` if it is malformed.
    pub fn define(&mut self, mut data: &'a [u8]) -> Option<()> {
        while let Some((&place, rest)) = data.split_first() {
            let (counts, rest) = rest.split_at_checked(LONGEST_CODE)?;
            let total = counts.iter().map(|&it| usize::from(it)).sum();
            let (symbols, rest) = rest.split_at_checked(total)?;
            let class = self.0.get_mut(usize::from(place >> 4))?;
            *class.get_mut(usize::from(place & 15))? = Some(Table { counts, symbols });
            data = rest;
        }
        Some(())
    }

    /// For DC and for AC, as a scan's header selects them.
    pub fn pair(&self, selector: u8) -> Option<[Table<'a>; 2]> {
        let of = |class: usize, id: u8| *self.0[class].get(usize::from(id))?;
        Some([of(0, selector >> 4)?, of(1, selector & 15)?])
    }
}

/// The bits between two markers.
pub struct Bits<'a> {
    bytes: &'a [u8],
    /// From the highest bit down.
    held: u64,
    count: u32,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            held: 0,
            count: 0,
        }
    }

    fn refill(&mut self) {
        while let (true, Some(&byte)) = (self.count <= 56, self.bytes.first()) {
            self.held |= u64::from(byte) << (56 - self.count);
            self.count += 8;
            // A zero is stuffed after each 0xFF.
            let length = 1 + usize::from(byte == 0xFF);
            self.bytes = self.bytes.get(length..).unwrap_or_default();
        }
    }

    /// Whether nothing is left but the ones that pad the last byte.
    pub fn is_spent(&mut self) -> bool {
        self.refill();
        self.count < 8 && self.held.leading_ones() >= self.count
    }

    /// The next symbol. The bits of the value that it announces are passed over.
    fn symbol(&mut self, table: &Table) -> Option<u8> {
        self.refill();
        let (mut first, mut index) = (0, 0);
        for (length, &count) in (1u32..).zip(table.counts) {
            let offset = ((self.held >> (64 - length)) as usize).wrapping_sub(first);
            if offset < usize::from(count) {
                let symbol = table.symbols[index + offset];
                let taken = length + u32::from(symbol & 15);
                self.count = self.count.checked_sub(taken)?;
                self.held <<= taken;
                return Some(symbol);
            }
            index += usize::from(count);
            first = (first + usize::from(count)) << 1;
        }
        None
    }

    /// Passes over the coefficients of 8 x 8 samples.
    pub fn skip_block(&mut self, [dc, ac]: &[Table; 2]) -> Option<()> {
        const SIXTEEN_ZEROS: u8 = 0xF0;
        self.symbol(dc)?;
        let mut at = 1;
        while at < 64 {
            match self.symbol(ac)? {
                symbol if symbol & 15 == 0 && symbol != SIXTEEN_ZEROS => break,
                symbol => at += (symbol >> 4) + 1,
            }
        }
        Some(())
    }
}
