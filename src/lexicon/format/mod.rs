//! The compiled file. ../README.md gives the layout.

mod columns;
mod keys;
mod table;
#[cfg(test)]
mod tests;

use super::context::Context;
use super::limits::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES};
use super::row::{head, Contents, Merged, Row};
use super::{Automaton, Lexicon, Official, Part, Release, Symbol};
use crate::date::Date;
use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};
use columns::{Reader, Writer};
use std::cmp::Reverse;

pub(crate) use table::Table;

/// As in PNG, the high byte and the line end show a transfer that treated the file as text.
const SIGNATURE: &[u8; 8] = b"\x89KLEX\r\n\x1A";
const FIRST_VERSION: usize = 1;
/// The first, with a context as its last section.
const CONTEXT_VERSION: usize = 2;
/// Adds kinds, dates and withdrawn rows, and ends in a context that may be empty.
const DATED_VERSION: usize = 3;
/// Adds three flags and the days of 経過措置. It is the one written.
const MARKED_VERSION: usize = 4;
/// The signature, then the version, the body's length and the body's checksum.
const HEADER_BYTES: usize = SIGNATURE.len() + 3 * 4;

/// The rows that were withdrawn when the lexicon was compiled. No search can reach them.
pub(crate) struct Withdrawn {
    /// The part and key of each row of the table, sorted. Of one key, the latest row is last.
    pub keys: Vec<(Part, String)>,
    pub table: Table,
}

/// Looks only at the part that no transfer changes, so that a mangled or cut file is not taken
/// for a text.
pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(&SIGNATURE[..5]).all(|(a, b)| a == b)
}

fn damaged(cause: &str) -> Error {
    let cause = message!("lexicon.damaged", cause);
    Error::new(ErrorKind::InvalidLexicon, cause)
}

pub(crate) fn read(bytes: &[u8], today: Date) -> Result<Lexicon> {
    let (version, body) = checked_body(bytes)?;
    let mut reader = Reader::new(body);
    let alphabet: Vec<char> = reader.text()?.chars().take(keys::MAX_SYMBOLS + 1).collect();
    let symbols = by_code_point(&alphabet);
    if alphabet.len() > keys::MAX_SYMBOLS || symbols.iter().flatten().count() < alphabet.len() {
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
    let table = Table::read(&mut reader, key_count, version, today)?;
    let (mut releases, mut withdrawn, mut context) = (Vec::new(), None, None);
    if version >= DATED_VERSION {
        releases = read_releases(&mut reader)?;
        withdrawn = Some(read_withdrawn(&mut reader, version, today)?);
    }
    if version >= CONTEXT_VERSION {
        let section = reader.bytes()?;
        if version == CONTEXT_VERSION || !section.is_empty() {
            let read = Context::read(section, sets[Part::Name as usize].0);
            context = Some(read.ok_or_else(|| damaged("its context is not valid"))?);
        }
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
        symbols,
        table,
        releases,
        coding_index: Default::default(),
        withdrawn,
        context,
        terms: Default::default(),
        products: Default::default(),
    })
}

fn read_releases(reader: &mut Reader) -> Result<Vec<Release>> {
    let count = reader.count(Official::ALL.len())?;
    let masters = reader.packed(count, Official::ALL.len() - 1)?;
    let days = reader.days(3 * count)?;
    let release = |at: usize| Release {
        master: Official::ALL[masters.get(at)],
        full_rows: days.get(3 * at),
        full_file: days.get(3 * at + 1),
        latest: days.get(3 * at + 2),
    };
    Ok((0..count).map(release).collect())
}

fn write_releases(writer: &mut Writer, releases: &[Release]) {
    let days = (releases.iter()).flat_map(|it| [it.full_rows, it.full_file, it.latest]);
    writer.number(releases.len());
    writer.packed(&Vec::from_iter(releases.iter().map(|it| it.master as u32)));
    writer.days(&Vec::from_iter(days));
}

fn read_withdrawn(reader: &mut Reader, version: usize, today: Date) -> Result<Withdrawn> {
    let count = reader.count(MAX_ENTRIES)?;
    let parts = reader.packed(count, Part::ALL.len() - 1)?;
    let texts = reader.texts(count)?;
    let mut keys = Vec::new();
    for row in 0..count {
        let key = texts.get(row).unwrap_or("");
        if key.len() > MAX_ENTRY_CHARS * char::MAX_LEN_UTF8 {
            return Err(damaged("a withdrawn name is too long"));
        }
        keys.push((Part::ALL[parts.get(row)], key.to_owned()));
    }
    let table = Table::read(reader, count, version, today)?;
    Ok(Withdrawn { keys, table })
}

fn write_withdrawn(writer: &mut Writer, rows: &[Row]) -> Result<()> {
    writer.number(rows.len());
    writer.packed(&Vec::from_iter(rows.iter().map(|row| row.part as u32)));
    writer.texts(&Vec::from_iter(rows.iter().map(|row| Some(&*row.key))));
    Table::write(
        writer,
        &Vec::from_iter(rows.iter().map(|row| (row, &[][..]))),
    )
}

/// With the version.
fn checked_body(bytes: &[u8]) -> Result<(usize, &[u8])> {
    let invalid = |message: Message| Err(Error::new(ErrorKind::InvalidLexicon, message));
    let found = bytes.len();
    if !has_signature(bytes) {
        return invalid(message!("lexicon.foreign"));
    }
    if found < HEADER_BYTES {
        return invalid(message!("lexicon.cut-header", found));
    }
    if !bytes.starts_with(SIGNATURE) {
        return Err(damaged("it was copied as if it were text"));
    }
    let mut header = Reader::new(&bytes[SIGNATURE.len()..]);
    let version = header.number()?;
    if !(FIRST_VERSION..=MARKED_VERSION).contains(&version) {
        let cause = message!("lexicon.version", version, marked_version = MARKED_VERSION);
        return Err(Error::new(ErrorKind::UnsupportedVersion, cause));
    }
    let expected = HEADER_BYTES + header.count(MAX_SOURCE_BYTES - HEADER_BYTES)?;
    if found != expected {
        let fault = if found < expected {
            "is cut off"
        } else {
            "is too long"
        };
        return invalid(message!("lexicon.length", fault, found, expected));
    }
    let body = &bytes[HEADER_BYTES..];
    if header.number()? != crc32fast::hash(body) as usize {
        return Err(damaged("its checksum does not match"));
    }
    Ok((version, body))
}

/// Gives the file and its alphabet.
pub(crate) fn write(contents: &Contents) -> Result<(Vec<u8>, Vec<char>)> {
    let entries = &contents.entries;
    let alphabet = alphabet_of(entries)?;
    let symbols = by_code_point(&alphabet);
    let mut keyed: Vec<(_, &Merged)> = (entries.iter())
        .map(|entry| {
            let key = keys::encode(entry.row.key.chars().filter_map(|c| symbols[c as usize]));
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
    let rows = keyed
        .iter()
        .map(|(_, entry)| (&entry.row, &entry.senses[..]));
    Table::write(&mut body, &Vec::from_iter(rows))?;
    write_releases(&mut body, &contents.releases);
    write_withdrawn(&mut body, &contents.withdrawn)?;
    body.bytes(&[]);
    Ok((seal(MARKED_VERSION, &body.into_bytes())?, alphabet))
}

/// A file that [`write`] gave, with a context added.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn with_context(file: &[u8], context: &[u8]) -> Result<Vec<u8>> {
    let mut section = Writer::default();
    section.bytes(context);
    let before_empty_context = &file[HEADER_BYTES..file.len() - size_of::<u32>()];
    seal(
        MARKED_VERSION,
        &[before_empty_context, &section.into_bytes()].concat(),
    )
}

fn seal(version: usize, body: &[u8]) -> Result<Vec<u8>> {
    if HEADER_BYTES + body.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        let cause = message!("lexicon.too-large", limit);
        return Err(Error::new(ErrorKind::SourceTooLarge, cause));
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
        let (count, limit) = (alphabet.len(), keys::MAX_SYMBOLS);
        let cause = message!("lexicon.too-many-characters", count, limit);
        return Err(Error::new(ErrorKind::SourceTooLarge, cause));
    }
    alphabet.sort_unstable_by_key(|&c| (Reverse(counts[c as usize]), c));
    Ok(alphabet)
}

fn by_code_point(alphabet: &[char]) -> Vec<Option<Symbol>> {
    let mut symbols = vec![None; alphabet.iter().max().map_or(0, |&last| last as usize + 1)];
    for (symbol, &character) in (0..).zip(alphabet) {
        symbols[character as usize] = Some(symbol);
    }
    symbols
}
