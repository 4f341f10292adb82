//! Finds the encoding of a text file. A guess that could garble names is an error instead.

use super::fault::{Fault, Reading};
use crate::{Error, ErrorKind, Result};
use encoding_rs::{
    DecoderResult, Encoding, EUC_JP, SHIFT_JIS, UTF_16BE, UTF_16LE, UTF_8, WINDOWS_1252,
};
use std::borrow::Cow;

const NAME_IT: &str = "name the encoding, or save the file as UTF-8";

/// `Encoding::for_label` would also accept dozens that no Japanese list is in.
pub(super) fn from_label(label: &str) -> Result<&'static Encoding> {
    match label.trim().to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "utf8" => Ok(UTF_8),
        "utf16" | "utf16le" => Ok(UTF_16LE),
        "utf16be" => Ok(UTF_16BE),
        "cp932" | "ms932" | "shiftjis" | "sjis" | "windows31j" => Ok(SHIFT_JIS),
        "eucjp" => Ok(EUC_JP),
        "cp1252" | "windows1252" | "latin1" | "iso88591" => Ok(WINDOWS_1252),
        _ => Err(Error::new(
            ErrorKind::InvalidOptions,
            format!("unknown encoding \"{label}\"; use utf-8, utf-16le, utf-16be, cp932, euc-jp or windows-1252"),
        )),
    }
}

/// Gives the text and the name of its encoding. A byte-order mark outranks `forced`.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    forced: Option<&'static Encoding>,
) -> Reading<(Cow<'a, str>, &'static str)> {
    if let Some(what) = foreign_format(bytes) {
        return Err(Fault::invalid(format!(
            "this is {what}; save the list as xlsx, CSV or text"
        )));
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let (text, encoding) = match marked.or(forced).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => {
            let text = strictly(bytes, encoding).map_err(|read| broken(&read, encoding))?;
            (text, encoding)
        }
        None => detect(bytes)?,
    };
    check_is_a_list(&text)?;
    Ok((text, name_of(encoding)))
}

fn name_of(encoding: &'static Encoding) -> &'static str {
    // What the web calls Shift_JIS is Microsoft's extension of it.
    if encoding == SHIFT_JIS {
        "CP932"
    } else {
        encoding.name()
    }
}

fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Some("an old or password-protected Office file"),
        [b'%', b'P', b'D', b'F', ..] => Some("a PDF"),
        [0x1F, 0x8B, ..] => Some("a gzip file"),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => Some("an image"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        _ => None,
    }
}

/// Any other text would pass as a plain list, with nonsense for names.
fn check_is_a_list(text: &str) -> Reading<()> {
    let is_binary = |byte: u8| byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1A);
    if let Some(at) = text.bytes().position(is_binary) {
        let cause = "this is not a text file in UTF-8, UTF-16, CP932 or EUC-JP: it holds a control character";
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
        return Err(Fault::invalid(
            "this is JSON or markup; save the list as xlsx, CSV or text",
        ));
    }
    Ok(())
}

/// Only UTF-16 has zero bytes, and they stand beside its line ends and separators.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let count = |unit: fn(u8) -> [u8; 2]| {
        let marks = [b'\n', b'\r', b'\t', b','].map(unit);
        let units = bytes.chunks_exact(2).take(4096);
        units
            .filter(|pair| marks.iter().any(|mark| mark == pair))
            .count()
    };
    let (little, big) = (count(|byte| [byte, 0]), count(|byte| [0, byte]));
    (little != big && !is_mostly_utf8(bytes)).then_some(if little > big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

fn detect(bytes: &[u8]) -> Reading<(Cow<'_, str>, &'static Encoding)> {
    let utf8_read = match strictly(bytes, UTF_8) {
        Ok(text) if has_only_stray_letters(&text) && strictly(bytes, EUC_JP).is_ok() => {
            return Err(Fault::ambiguous(
                "the text may be UTF-8 or EUC-JP; name the encoding",
            ));
        }
        Ok(text) => return Ok((text, UTF_8)),
        Err(read) => read,
    };
    // Damaged UTF-8 is often valid CP932, of nonsense.
    if is_mostly_utf8(bytes) {
        return Err(broken(&utf8_read, UTF_8));
    }
    let (text, encoding) = match (strictly(bytes, SHIFT_JIS), strictly(bytes, EUC_JP)) {
        (Ok(cp932), Ok(euc)) => {
            if !is_garbled_euc(&cp932) || non_ascii(&euc).all(is_half_width_kana) {
                return Err(Fault::ambiguous(format!(
                    "the text may be CP932 or EUC-JP; {NAME_IT}"
                )));
            }
            (euc, EUC_JP)
        }
        (Ok(text), Err(read)) if is_misread_euc(&text) => return Err(broken(&read, EUC_JP)),
        (Ok(text), Err(_)) => (text, SHIFT_JIS),
        (Err(_), Ok(text)) => (text, EUC_JP),
        (Err(cp932), Err(euc)) => {
            let line = last_line(&cp932).max(last_line(&euc));
            let cause =
                format!("the text is damaged, or is not UTF-8, UTF-16, CP932 or EUC-JP; {NAME_IT}");
            return Err(Fault::invalid(cause).at(line));
        }
    };
    if is_garbled_latin(&text) {
        let cause = format!(
            "the text may be {} or Windows-1252; {NAME_IT}",
            name_of(encoding)
        );
        return Err(Fault::ambiguous(cause));
    }
    Ok((text, encoding))
}

/// Gives the text, or else what was read before the first malformed byte.
fn strictly<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> std::result::Result<Cow<'a, str>, Cow<'a, str>> {
    if encoding == UTF_8 {
        let text = Cow::Borrowed(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
        return if text.len() == bytes.len() {
            Ok(text)
        } else {
            Err(text)
        };
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes);
    loop {
        text.reserve(rest.len() + rest.len() / 2 + 4);
        let (result, read) = decoder.decode_to_string_without_replacement(rest, &mut text, true);
        rest = &rest[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(text.into()),
            DecoderResult::Malformed(..) => return Err(text.into()),
            DecoderResult::OutputFull => {}
        }
    }
}

fn broken(read: &str, encoding: &'static Encoding) -> Fault {
    Fault::invalid(format!("the text is not valid {} here", name_of(encoding))).at(last_line(read))
}

fn last_line(text: &str) -> u32 {
    let count = |end: u8| text.bytes().filter(|&byte| byte == end).count() as u32;
    1 + count(b'\n').max(count(b'\r'))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut japanese, mut malformed) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        japanese += chunk.valid().chars().filter(|&c| c >= '\u{3000}').count();
        malformed += usize::from(!chunk.invalid().is_empty());
    }
    japanese > 2 * malformed
}

fn non_ascii(text: &str) -> impl Iterator<Item = char> + '_ {
    text.chars().filter(|c| !c.is_ascii())
}

fn is_half_width_kana(character: char) -> bool {
    matches!(character, '｡'..='ﾟ')
}

/// Bytes that are valid both ways are real CP932 only if they spell words in half-width katakana.
fn is_garbled_euc(as_cp932: &str) -> bool {
    let before = std::iter::once(' ').chain(as_cp932.chars());
    before
        .zip(as_cp932.chars())
        .any(|(before, character)| match character {
            'ﾞ' => !matches!(before, 'ｳ' | 'ｶ'..='ﾄ' | 'ﾊ'..='ﾎ'),
            'ﾟ' => !matches!(before, 'ﾊ'..='ﾎ'),
            '･' | 'ｧ'..='ｰ' | 'ﾝ' => !is_half_width_kana(before),
            _ => !character.is_ascii() && !matches!(character, 'ｦ'..='ﾝ'),
        })
}

/// Damaged EUC-JP can be valid CP932 too: half-width kana strewn with rare kanji, and no kana or
/// common kanji at all.
fn is_misread_euc(as_cp932: &str) -> bool {
    let (mut half_width, mut others) = (0, 0);
    for character in non_ascii(as_cp932) {
        match character {
            '\u{3000}'..='\u{30FF}' | '！'..='～' => return false,
            _ if is_half_width_kana(character) => half_width += 1,
            _ => others += 1,
        }
    }
    let pairs = || as_cp932.chars().zip(as_cp932.chars().skip(1));
    let stray_mark =
        |(before, mark)| matches!(mark, 'ﾞ' | 'ﾟ') && !matches!(before, 'ｳ' | 'ｶ'..='ﾄ' | 'ﾊ'..='ﾎ');
    half_width > others && pairs().any(stray_mark)
}

/// An accent in a Western code page reads as a lone kanji inside a Latin word.
fn is_garbled_latin(text: &str) -> bool {
    non_ascii_in_words(text).all(|(_, is_in_word)| is_in_word)
}

/// A few kanji in EUC-JP can be valid UTF-8, of rare letters that are in no word.
fn has_only_stray_letters(text: &str) -> bool {
    !text.is_ascii() && non_ascii_in_words(text).all(|(c, is_in_word)| c < '\u{800}' && !is_in_word)
}

/// Each character beyond ASCII, and whether it is part of a Latin word.
fn non_ascii_in_words(text: &str) -> impl Iterator<Item = (char, bool)> + '_ {
    let is_of_word = |c: char| c.is_ascii_lowercase() || c == '-';
    let others = text.char_indices().filter(|(_, c)| !c.is_ascii());
    others.map(move |(at, c)| {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        (
            c,
            before.ends_with(is_of_word) || after.starts_with(is_of_word),
        )
    })
}
