//! Turns a file's bytes into text, and refuses one that is plainly no list.

use super::fault::{Fault, Parsed};
use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, EUC_JP, SHIFT_JIS, UTF_16BE, UTF_16LE, UTF_8, WINDOWS_1252};
use std::borrow::Cow;

/// Those that lists come in, each with its name and with its labels without their dashes.
static ENCODINGS: [(&Encoding, &str, &[&str]); 6] = [
    (UTF_8, "UTF-8", &["utf8"]),
    (UTF_16LE, "UTF-16LE", &["utf16", "utf16le"]),
    (UTF_16BE, "UTF-16BE", &["utf16be"]),
    (
        SHIFT_JIS,
        "CP932",
        &["cp932", "ms932", "shiftjis", "sjis", "windows31j"],
    ),
    (EUC_JP, "EUC-JP", &["eucjp"]),
    (
        WINDOWS_1252,
        "Windows-1252",
        &["cp1252", "windows1252", "latin1", "iso88591"],
    ),
];

pub(super) fn from_label(label: Option<&str>) -> Result<Option<&'static Encoding>> {
    let Some(label) = label else {
        return Ok(None);
    };
    let plain = label.trim().to_ascii_lowercase().replace(['-', '_'], "");
    let known = ENCODINGS.iter().find(|it| it.2.contains(&&*plain));
    let unknown = || message!("text.unknown-encoding", label);
    let known = known.ok_or_else(|| Error::new(ErrorKind::InvalidOptions, unknown()))?;
    Ok(Some(known.0))
}

/// The likeliest encoding of a text from Japan.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    /// The detector is slow, and this much from the first byte beyond ASCII is plenty.
    const SAMPLE: usize = 1 << 16;
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // Never as the end, so that a file cut within a character is still known for what it is.
    detector.feed(&bytes[..end], false);
    detector.guess(Some(b"jp"), Utf8Detection::Allow)
}

/// Gives the text and the name of its encoding: that of its mark, or else the one named, or else a guess.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> Parsed<(Cow<'a, str>, &'static str)> {
    refuse_other_formats(bytes)?;
    let (text, encoding, is_damaged) = named.unwrap_or_else(|| guess(bytes)).decode(bytes);
    let is_guessed = named.is_none() && Encoding::for_bom(bytes).is_none();
    let known = ENCODINGS.iter().find(|it| it.0 == encoding).map(|it| it.1);
    // A damaged Japanese file is valid Windows-1252, so that is never taken on a guess.
    let name = known.filter(|_| !is_guessed || encoding != WINDOWS_1252);
    let damage = text
        .find(char::REPLACEMENT_CHARACTER)
        .filter(|_| is_damaged);
    match (name, damage) {
        (Some(name), Some(at)) => {
            Err(Fault::invalid(message!("text.not-valid", name)).at(last_line(&text[..at])))
        }
        (Some(name), None) if is_guessed && encoding != UTF_8 && is_garbled_latin(&text) => {
            Err(Fault::ambiguous(message!("text.maybe-western", name)))
        }
        // A name or two are too few to tell by, and a wrong guess would pass unseen.
        (Some(_), None) if is_guessed && encoding == SHIFT_JIS && !EUC_JP.decode(bytes).2 => {
            Err(Fault::ambiguous(message!("text.maybe-euc")))
        }
        (Some(name), None) => check_is_a_list(&text).map(|()| (text, name)),
        _ => check_is_a_list(&text).and(Err(Fault::invalid(message!("text.unknown")))),
    }
}

fn refuse_other_formats(bytes: &[u8]) -> Parsed<()> {
    let own = |what: Message| message!("text.own-file", what);
    let other = |what: Message| message!("text.other-format", what);
    Err(Fault::invalid(match bytes {
        _ if bytes.starts_with(b"KINKWRIT") => own(message!("noun.a-profile")),
        _ if bytes.starts_with(b"KINKMODL") => own(message!("noun.the-pen-model")),
        _ if bytes.starts_with(b"KILATIN\0") => own(message!("noun.the-latin-model")),
        _ if bytes.starts_with(b"KINKLANG") => own(message!("noun.a-pack")),
        _ if bytes.starts_with(b"\x89KLEX") => own(message!("noun.a-lexicon")),
        [0, b'a', b's', b'm', ..] => other(message!("noun.wasm")),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => other(message!("noun.office")),
        [b'%', b'P', b'D', b'F', ..] => other(message!("noun.pdf")),
        [0x1F, 0x8B, ..] => other(message!("noun.gzip")),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => other(message!("noun.image")),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => other(message!("noun.utf-32")),
        _ => return Ok(()),
    }))
}

/// Any other text would pass as a plain list, with nonsense for names.
fn check_is_a_list(text: &str) -> Parsed<()> {
    let is_binary = |byte: u8| byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1A);
    if let Some(at) = text.bytes().position(is_binary) {
        let cause = message!("text.control-character");
        return Err(Fault::invalid(cause).at(last_line(&text[..at])));
    }
    let start: String = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(5)
        .collect();
    let openings = [
        "{\"", "{}", "{\\", "[{", "[\"", "[[", "[]", "<!", "<?", "<html", "<ink",
    ];
    if openings.iter().any(|opening| start.starts_with(opening)) {
        return Err(Fault::invalid(message!("text.markup")));
    }
    Ok(())
}

fn last_line(text: &str) -> u32 {
    let count = |end: u8| text.bytes().filter(|&byte| byte == end).count() as u32;
    1 + count(b'\n').max(count(b'\r'))
}

/// No name has all its kanji inside Latin words. Sjögren does, if its ö is misread.
fn is_garbled_latin(text: &str) -> bool {
    let is_of_word = |it: char| it.is_ascii_lowercase() || it == '-';
    let mut others = text.char_indices().filter(|it| !it.1.is_ascii());
    others.all(|(at, it)| {
        text[..at].ends_with(is_of_word) || text[at + it.len_utf8()..].starts_with(is_of_word)
    })
}
