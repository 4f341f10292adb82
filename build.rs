//! Copies from `encoding_rs` the tables that src/build/import/charset.rs decodes with.

use encoding_rs::{Encoding, EUC_JP, SHIFT_JIS, WINDOWS_1252};
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let trails = || (0x40..=0x7E).chain(0x80..=0xFC);
    let leads = (0x81..=0x9F).chain(0xE0..=0xFC);
    let pairs = leads.flat_map(|lead| trails().map(move |trail| vec![lead, trail]));
    write_table("jis-0208", SHIFT_JIS, pairs)?;
    let triples =
        (0xA1..=0xFE).flat_map(|row| (0xA1..=0xFE).map(move |cell| vec![0x8F, row, cell]));
    write_table("jis-0212", EUC_JP, triples)?;
    write_table(
        "windows-1252",
        WINDOWS_1252,
        (0x80..=0xFF).map(|byte| vec![byte]),
    )
}

/// One little-endian UTF-16 unit for each sequence; 0 where it is no character.
fn write_table(
    name: &str,
    encoding: &'static Encoding,
    sequences: impl Iterator<Item = Vec<u8>>,
) -> std::io::Result<()> {
    let units = sequences.map(|bytes| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.and_then(|text| text.encode_utf16().next())
            .unwrap_or(0)
    });
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(
        folder.join(name),
        Vec::from_iter(units.flat_map(u16::to_le_bytes)),
    )
}
