//! Decodes the encodings that lists come in.

use encoding_rs::{DecoderResult, Encoding};
use std::borrow::Cow;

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
        if self == Self::Utf8 {
            let text = Cow::Borrowed(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
            return if text.len() == bytes.len() {
                Ok(text)
            } else {
                Err(text)
            };
        }
        let mut decoder = self.encoding().new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        text.shrink_to_fit();
        match result {
            DecoderResult::InputEmpty => Ok(text.into()),
            _ => Err(text.into()),
        }
    }

    fn encoding(self) -> &'static Encoding {
        match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Cp932 => encoding_rs::SHIFT_JIS,
            Self::EucJp => encoding_rs::EUC_JP,
            Self::Windows1252 => encoding_rs::WINDOWS_1252,
        }
    }
}
