//! Decodes the encodings that lists come in.
//!
//! The tables are `encoding_rs`'s, copied by build.rs. Its own decoders cannot be linked without
//! those for Chinese and Korean, which every browser would have to download.

use std::borrow::Cow;

const JIS_0208: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/jis-0208"));
const JIS_0212: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/jis-0212"));
const WINDOWS_1252: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/windows-1252"));

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    Cp932,
    EucJp,
    Windows1252,
}

impl Charset {
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Cp932 => "CP932",
            Self::EucJp => "EUC-JP",
            Self::Windows1252 => "Windows-1252",
        }
    }

    /// The encoding that a byte-order mark declares, and the bytes after any mark.
    pub fn split_mark(bytes: &[u8]) -> (Option<Self>, &[u8]) {
        match bytes {
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Some(Self::Utf8), rest),
            [0xFF, 0xFE, rest @ ..] => (Some(Self::Utf16Le), rest),
            [0xFE, 0xFF, rest @ ..] => (Some(Self::Utf16Be), rest),
            _ => (None, bytes),
        }
    }

    /// Gives the text, or else what was read before the first malformed byte.
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Cow<'_, str>> {
        let first_character: fn(&[u8]) -> Option<(char, usize)> = match self {
            Self::Utf8 => {
                let text =
                    Cow::Borrowed(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
                return if text.len() == bytes.len() {
                    Ok(text)
                } else {
                    Err(text)
                };
            }
            Self::Utf16Le => |bytes| utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => |bytes| utf16(bytes, u16::from_be_bytes),
            Self::Cp932 => cp932,
            Self::EucJp => euc_jp,
            Self::Windows1252 => windows_1252,
        };
        let (mut text, mut rest) = (String::with_capacity(bytes.len()), bytes);
        while let Some((character, length)) = first_character(rest) {
            text.push(character);
            rest = &rest[length..];
        }
        if rest.is_empty() {
            Ok(text.into())
        } else {
            Err(text.into())
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<(char, usize)> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let character = char::decode_utf16(units).next()?.ok()?;
    Some((character, 2 * character.len_utf16()))
}

fn cp932(bytes: &[u8]) -> Option<(char, usize)> {
    match *bytes {
        [byte @ 0..=0x80, ..] => Some((byte.into(), 1)),
        [byte @ 0xA1..=0xDF, ..] => Some((half_width_kana(byte)?, 1)),
        [lead @ (0x81..=0x9F | 0xE0..=0xFC), trail @ (0x40..=0x7E | 0x80..=0xFC), ..] => {
            let row = lead - if lead < 0xA0 { 0x81 } else { 0xC1 };
            let cell = trail - if trail < 0x7F { 0x40 } else { 0x41 };
            Some((
                look_up(JIS_0208, usize::from(row) * 188 + usize::from(cell))?,
                2,
            ))
        }
        _ => None,
    }
}

fn euc_jp(bytes: &[u8]) -> Option<(char, usize)> {
    let place = |row: u8, cell: u8| usize::from(row - 0xA1) * 94 + usize::from(cell - 0xA1);
    match *bytes {
        [byte @ 0..=0x7F, ..] => Some((byte.into(), 1)),
        [0x8E, byte @ 0xA1..=0xDF, ..] => Some((half_width_kana(byte)?, 2)),
        [0x8F, row @ 0xA1..=0xFE, cell @ 0xA1..=0xFE, ..] => {
            Some((look_up(JIS_0212, place(row, cell))?, 3))
        }
        [row @ 0xA1..=0xFE, cell @ 0xA1..=0xFE, ..] => {
            Some((look_up(JIS_0208, place(row, cell))?, 2))
        }
        _ => None,
    }
}

fn windows_1252(bytes: &[u8]) -> Option<(char, usize)> {
    match *bytes.first()? {
        byte @ 0..=0x7F => Some((byte.into(), 1)),
        byte => Some((look_up(WINDOWS_1252, usize::from(byte - 0x80))?, 1)),
    }
}

fn half_width_kana(byte: u8) -> Option<char> {
    char::from_u32(u32::from('｡') + u32::from(byte - 0xA1))
}

fn look_up(table: &[u8], place: usize) -> Option<char> {
    let unit = u16::from_le_bytes([table[2 * place], table[2 * place + 1]]);
    char::from_u32(unit.into()).filter(|_| unit != 0)
}

#[cfg(test)]
mod tests {
    use super::Charset;

    #[test]
    fn agrees_with_encoding_rs_on_every_short_sequence() {
        let pairs = || (0..=u16::MAX).map(u16::to_be_bytes);
        let sequences = (0..=u8::MAX)
            .map(|byte| vec![byte])
            .chain(pairs().map(Vec::from))
            .chain(pairs().map(|[row, cell]| vec![0x8F, row, cell]))
            .chain(pairs().map(|[high, low]| vec![0xD8, 0xD8, high, low]));
        let twins = [
            (Charset::Utf8, encoding_rs::UTF_8),
            (Charset::Utf16Le, encoding_rs::UTF_16LE),
            (Charset::Utf16Be, encoding_rs::UTF_16BE),
            (Charset::Cp932, encoding_rs::SHIFT_JIS),
            (Charset::EucJp, encoding_rs::EUC_JP),
            (Charset::Windows1252, encoding_rs::WINDOWS_1252),
        ];
        for bytes in sequences {
            for (ours, theirs) in twins {
                let expected = theirs.decode_without_bom_handling_and_without_replacement(&bytes);
                assert_eq!(ours.decode(&bytes).ok(), expected, "{ours:?} {bytes:02X?}");
            }
        }
    }
}
