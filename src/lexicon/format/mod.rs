//! The compiled file. ../README.md gives the layout.

mod columns;
mod keys;
mod table;
#[cfg(test)]
mod tests;

use super::context::Context;
use super::limits::{MAX_ENTRIES, MAX_SOURCE_BYTES};
use super::row::{head, Merged};
use super::{Automaton, Lexicon, Part, Symbol};
use crate::{Error, ErrorKind, Result};
use columns::{Reader, Writer};
use std::cmp::Reverse;

pub(crate) use table::Table;

/// As in PNG, the high byte and the line end show a transfer that treated the file as text.
const SIGNATURE: &[u8; 8] = b"\x89KLEX\r\n\x1A";
const VERSION: usize = 1;
/// The same, with a context as its last section.
const CONTEXT_VERSION: usize = 2;
/// The signature, then the version, the body's length and the body's checksum.
const HEADER_BYTES: usize = SIGNATURE.len() + 3 * 4;

/// Looks only at the part that no transfer changes, so that a mangled or cut file is not taken
/// for a text.
pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(&SIGNATURE[..5]).all(|(a, b)| a == b)
}

fn damaged(cause: &str) -> Error {
    let message = format!("the compiled lexicon is damaged: {cause}");
    Error::new(ErrorKind::InvalidLexicon, message)
}

pub(crate) fn read(bytes: &[u8]) -> Result<Lexicon> {
    let (version, body) = checked_body(bytes)?;
    let mut reader = Reader::new(body);
    let alphabet: Vec<char> = reader.text()?.chars().take(keys::MAX_SYMBOLS + 1).collect();
    let symbols = sorted_symbols(&alphabet);
    if alphabet.len() > keys::MAX_SYMBOLS || symbols.windows(2).any(|w| w[0].0 == w[1].0) {
        return Err(damaged("its alphabet is not valid"));
    }
    let mut sets = [(0, &[][..]); 3];
    for set in &mut sets {
        *set = (reader.count(MAX_ENTRIES)?, reader.bytes()?);
    }
    let key_count = sets.iter().map(|set| set.0).sum();
    if key_count > MAX_ENTRIES {
        return Err(damaged("it has too many entries"));
    }
    let table = Table::read(&mut reader, key_count)?;
    let mut context = None;
    if version == CONTEXT_VERSION {
        let read = Context::read(reader.bytes()?, sets[Part::Name as usize].0);
        context = Some(read.ok_or_else(|| damaged("its context is not valid"))?);
    }
    reader.finish()?;

    let mut first_row = 0;
    let [prefixes, names, suffixes] = sets.map(|(count, set)| {
        let (states, edges) = keys::unpack(set, count, alphabet.len())
            .ok_or_else(|| damaged("its automaton is not valid"))?;
        let automaton = Automaton::new(states, edges, |id| table.rarity(first_row + id as usize));
        first_row += count;
        Ok(automaton)
    });
    Ok(Lexicon {
        automata: [prefixes?, names?, suffixes?],
        alphabet,
        symbols: by_code_point(&symbols),
        table,
        context,
        terms: Default::default(),
    })
}

/// With the version.
fn checked_body(bytes: &[u8]) -> Result<(usize, &[u8])> {
    let invalid = |message: String| Err(Error::new(ErrorKind::InvalidLexicon, message));
    let found = bytes.len();
    if !has_signature(bytes) {
        return invalid("this is not a compiled lexicon".into());
    }
    if found < HEADER_BYTES {
        return invalid(format!(
            "the compiled lexicon is cut off after {found} bytes"
        ));
    }
    if !bytes.starts_with(SIGNATURE) {
        return Err(damaged("it was copied as if it were text"));
    }
    let mut header = Reader::new(&bytes[SIGNATURE.len()..]);
    let version = header.number()?;
    if !(VERSION..=CONTEXT_VERSION).contains(&version) {
        return Err(Error::new(
            ErrorKind::UnsupportedVersion,
            format!(
                "the lexicon has format version {version}; this release reads up to version {CONTEXT_VERSION}"
            ),
        ));
    }
    let expected = HEADER_BYTES + header.count(MAX_SOURCE_BYTES - HEADER_BYTES)?;
    if found != expected {
        let fault = if found < expected {
            "is cut off"
        } else {
            "is too long"
        };
        return invalid(format!(
            "the compiled lexicon {fault}: {found} bytes, where {expected} are expected"
        ));
    }
    let body = &bytes[HEADER_BYTES..];
    if header.number()? != crc32fast::hash(body) as usize {
        return Err(damaged("its checksum does not match"));
    }
    Ok((version, body))
}

/// Gives the file and its alphabet. No two entries may share both part and key.
pub(crate) fn write(entries: &[Merged]) -> Result<(Vec<u8>, Vec<char>)> {
    let alphabet = alphabet_of(entries)?;
    let symbols = sorted_symbols(&alphabet);
    let mut keyed: Vec<(_, &Merged)> = (entries.iter())
        .map(|entry| {
            let key = entry.row.key.chars();
            let key = key.map(|c| symbols[symbols.partition_point(|pair| pair.0 < c)].1);
            let key = keys::encode(key);
            ((entry.row.part, head(&key), key), entry)
        })
        .collect();
    keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0));

    let mut body = Writer::default();
    body.bytes(String::from_iter(&alphabet).as_bytes());
    for part in Part::ALL {
        let of_part = || keyed.iter().filter(|(key, _)| key.0 == part);
        body.number(of_part().count());
        body.bytes(&keys::pack(of_part().map(|(key, _)| key.2.as_slice())));
    }
    let entries: Vec<&Merged> = keyed.into_iter().map(|(_, entry)| entry).collect();
    Table::write(&mut body, &entries)?;
    Ok((seal(VERSION, &body.into_bytes())?, alphabet))
}

/// A file that [`write`] gave, with a context added.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn with_context(file: &[u8], context: &[u8]) -> Result<Vec<u8>> {
    let mut section = Writer::default();
    section.bytes(context);
    seal(
        CONTEXT_VERSION,
        &[&file[HEADER_BYTES..], &section.into_bytes()].concat(),
    )
}

fn seal(version: usize, body: &[u8]) -> Result<Vec<u8>> {
    if HEADER_BYTES + body.len() > MAX_SOURCE_BYTES {
        let message = format!(
            "the compiled lexicon would pass {} MiB",
            MAX_SOURCE_BYTES >> 20
        );
        return Err(Error::new(ErrorKind::SourceTooLarge, message));
    }
    let mut header = Writer::default();
    header.number(version);
    header.number(body.len());
    header.number(crc32fast::hash(body) as usize);
    Ok([SIGNATURE, header.into_bytes().as_slice(), body].concat())
}

/// The commonest characters come first and so get the one-byte symbols.
fn alphabet_of(entries: &[Merged]) -> Result<Vec<char>> {
    let mut counts: Vec<u32> = Vec::new();
    for character in entries.iter().flat_map(|entry| entry.row.key.chars()) {
        counts.resize(counts.len().max(character as usize + 1), 0);
        counts[character as usize] += 1;
    }
    let used = ('\0'..=char::MAX).take_while(|&c| (c as usize) < counts.len());
    let mut alphabet: Vec<char> = used.filter(|&c| counts[c as usize] > 0).collect();
    if alphabet.len() > keys::MAX_SYMBOLS {
        let message = format!(
            "the entries use {} different characters; the limit is {}",
            alphabet.len(),
            keys::MAX_SYMBOLS
        );
        return Err(Error::new(ErrorKind::SourceTooLarge, message));
    }
    alphabet.sort_unstable_by_key(|&c| (Reverse(counts[c as usize]), c));
    Ok(alphabet)
}

fn sorted_symbols(alphabet: &[char]) -> Vec<(char, Symbol)> {
    let mut symbols: Vec<_> = alphabet.iter().copied().zip(0..).collect();
    symbols.sort_unstable();
    symbols
}

fn by_code_point(sorted: &[(char, Symbol)]) -> Vec<Option<Symbol>> {
    let mut symbols = vec![None; sorted.last().map_or(0, |last| last.0 as usize + 1)];
    for &(character, symbol) in sorted {
        symbols[character as usize] = Some(symbol);
    }
    symbols
}
