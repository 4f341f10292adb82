//! Ink files: JSON Lines, one JSON document or InkML, told apart by content.

use super::json;
use super::{inkml, InkRecord, MAX_RECORD_BYTES};
use crate::message::message;
use crate::{Error, ErrorKind, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use serde_json::value::RawValue;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// Yields the records of an ink file as they arrive. A bad one does not hide those after it.
pub struct InkReader<'a> {
    lines: Lines<'a>,
    ready: VecDeque<InkRecord>,
    /// Whether the last record stood on one line, as in JSON Lines.
    one_per_line: bool,
    started: bool,
}

impl<'a> InkReader<'a> {
    /// Reads UTF-8 or UTF-16, with or without a byte-order mark, and InkML in its declared encoding.
    pub fn new(mut source: impl Read + 'a) -> io::Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(3).read_to_end(&mut head)?;
        // Every format begins with ASCII, so a zero byte beside the first shows UTF-16.
        let (encoding, mark) = Encoding::for_bom(&head).unwrap_or(match head[..] {
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        let bytes = Cursor::new(head.split_off(mark)).chain(source);
        let text: Box<dyn Read + 'a> = if encoding == UTF_8 {
            Box::new(bytes)
        } else {
            let mut decoder = DecodeReaderBytesBuilder::new();
            Box::new(decoder.encoding(Some(encoding)).build(bytes))
        };
        let source = Box::new(BufReader::new(LineFeeds {
            text,
            after_return: false,
        }));
        Ok(Self {
            lines: Lines {
                source,
                count: 0,
                put_back: None,
                within_long_line: false,
            },
            ready: VecDeque::new(),
            one_per_line: false,
            started: false,
        })
    }

    /// Adds the next record, or all those of a list, to `ready`; nothing at the end of the file.
    fn read_more(&mut self) -> io::Result<()> {
        let text = loop {
            match self.lines.next()? {
                Some(line) if is_blank(&line) => {}
                Some(line) => break line,
                None => return Ok(()),
            }
        };
        let line = self.lines.count;
        let first = !std::mem::replace(&mut self.started, true);
        if first && is_binary(&text) {
            let message = message!("ink.foreign");
            let error = Error::new(ErrorKind::InvalidInk, message);
            self.ready.push_back(InkRecord::new(line, Err(error)));
            self.lines.close();
        } else if first && text.trim_ascii_start().starts_with(b"<") {
            let record = self.read_inkml(text, line)?;
            self.ready.push_back(record);
        } else {
            let text = self.complete_json(text)?;
            match checked_text(&text, line) {
                Ok(text) => self.ready.extend(json_records(text, line)),
                Err(error) => self.ready.push_back(InkRecord::new(line, Err(error))),
            }
        }
        Ok(())
    }

    fn read_inkml(&mut self, first_line: Vec<u8>, line: usize) -> io::Result<InkRecord> {
        // The blank lines go back in, so that messages count lines as an editor does.
        let mut bytes = [vec![b'\n'; line - 1], first_line].concat();
        let room = (MAX_RECORD_BYTES + 1).saturating_sub(bytes.len());
        let mut rest = self.lines.source.by_ref().take(room as u64);
        rest.read_to_end(&mut bytes)?;
        self.lines.close();

        let declared = declared_encoding(&bytes).filter(|_| std::str::from_utf8(&bytes).is_err());
        if let Some(text) = declared.map(|encoding| encoding.decode(&bytes).0) {
            bytes = text.into_owned().into_bytes();
        }
        Ok(match checked_text(&bytes, 1).and_then(inkml::parse) {
            Ok((ink, label)) => InkRecord {
                label,
                ..InkRecord::new(line, Ok(ink))
            },
            Err(error) => InkRecord::new(line, Err(error)),
        })
    }

    /// Adds lines until the brackets close, unless the record is one that was cut off.
    fn complete_json(&mut self, mut text: Vec<u8>) -> io::Result<Vec<u8>> {
        let first_line = self.lines.count;
        let mut depth = depth_after(&text, 0);
        let opener = text.trim_ascii_start().first().copied();
        let may_continue = matches!(opener, Some(b'{' | b'['))
            && (!self.one_per_line || text.trim_ascii().len() == 1);
        while let Some(open @ 1..) = depth.filter(|_| may_continue) {
            if text.len() > MAX_RECORD_BYTES {
                // The lines of a document that is left unread are no records.
                if self.lines.count > first_line {
                    self.lines.close();
                }
                break;
            }
            let Some(next) = self.lines.next()? else {
                break;
            };
            if begins_record(&next, opener, &text) {
                self.lines.put_back(next);
                break;
            }
            // Within a document, a string left open is for the parser to report.
            depth = depth_after(&next, open).or(depth);
            text.extend(next);
        }
        self.one_per_line = self.lines.count == first_line;
        Ok(text)
    }
}

impl Iterator for InkReader<'_> {
    type Item = io::Result<InkRecord>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() {
            if let Err(error) = self.read_more() {
                self.lines.close();
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// Text in which every line ends in LF, whether it ended in LF, CR LF or CR alone.
struct LineFeeds<'a> {
    text: Box<dyn Read + 'a>,
    after_return: bool,
}

impl Read for LineFeeds<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (read, mut kept) = (self.text.read(buffer)?, 0);
            for at in 0..read {
                let byte = buffer[at];
                if !(std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
            if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}

/// Numbered lines with their endings, each cut short just past the limit.
struct Lines<'a> {
    source: Box<dyn BufRead + 'a>,
    count: usize,
    put_back: Option<Vec<u8>>,
    within_long_line: bool,
}

impl Lines<'_> {
    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = self.put_back.take().unwrap_or_default();
        if line.is_empty() {
            if self.within_long_line {
                self.source.skip_until(b'\n')?;
            }
            let mut limited = self.source.by_ref().take(MAX_RECORD_BYTES as u64 + 1);
            limited.read_until(b'\n', &mut line)?;
            self.within_long_line = line.len() > MAX_RECORD_BYTES && !line.ends_with(b"\n");
        }
        self.count += usize::from(!line.is_empty());
        // Files that were joined keep their byte-order marks.
        if line.starts_with("\u{FEFF}".as_bytes()) {
            line.splice(..3, [b' ']);
        }
        Ok(Some(line).filter(|line| !line.is_empty()))
    }

    fn put_back(&mut self, line: Vec<u8>) {
        self.put_back = Some(line);
        self.count -= 1;
    }

    fn close(&mut self) {
        self.source = Box::new(io::empty());
    }
}

/// DOS tools end a text file with Ctrl-Z.
fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|&b| b.is_ascii_whitespace() || b == 0x1A)
}

fn is_binary(line: &[u8]) -> bool {
    line.starts_with(b"\x89PNG") || line.starts_with(b"%PDF") || line.contains(&0)
}

/// How many brackets are open after this line; `None` if it ends within a string.
fn depth_after(line: &[u8], mut depth: usize) -> Option<usize> {
    let (mut quoted, mut escaped) = (false, false);
    for &byte in line {
        match byte {
            _ if escaped => escaped = false,
            b'\\' if quoted => escaped = true,
            b'"' => quoted = !quoted,
            b'{' | b'[' if !quoted => depth += 1,
            b'}' | b']' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (!quoted).then_some(depth)
}

/// Whether this line is a whole new record, which shows that the `open` one was cut off.
fn begins_record(line: &[u8], opener: Option<u8>, open: &[u8]) -> bool {
    let is_bare_ink = |text: &[u8]| text.starts_with(b"[[[") || text.starts_with(b"[[{");
    if opener == Some(b'{') {
        line.starts_with(b"{") && line.windows(9).any(|word| word == b"\"strokes\"")
    } else {
        is_bare_ink(line) && is_bare_ink(open)
    }
}

fn checked_text(bytes: &[u8], line: usize) -> Result<&str> {
    super::check_bytes(bytes.len()).map_err(|error| error.on_line(line))?;
    std::str::from_utf8(bytes).map_err(|error| {
        let message = message!("ink.encoding");
        let line = line + newlines(&bytes[..error.valid_up_to()]);
        Error::new(ErrorKind::InvalidInk, message).on_line(line)
    })
}

fn newlines(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

/// A list whose first element is an object holds records; any other list is one ink.
fn json_records(text: &str, mut line: usize) -> Vec<InkRecord> {
    let text = text.trim_end();
    let inside = text.trim_start().strip_prefix('[').map(str::trim_start);
    if !inside.is_some_and(|inside| inside.starts_with('{')) {
        return vec![json::parse_record(text, line)];
    }
    let elements: Vec<&RawValue> = match serde_json::from_str(text) {
        Ok(elements) => elements,
        Err(error) => return vec![InkRecord::new(line, Err(json::describe(&error, line)))],
    };
    let mut counted = 0;
    let record_of = |element: &RawValue| {
        let offset = element.get().as_ptr() as usize - text.as_ptr() as usize;
        line += newlines(&text.as_bytes()[counted..offset]);
        counted = offset;
        json::parse_record(element.get(), line)
    };
    elements.into_iter().map(record_of).collect()
}

/// The encoding named in `<?xml ... encoding="..."?>`.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut reader = bytes.trim_ascii_start().split(|&byte| byte == b'>');
    let declaration = std::str::from_utf8(reader.next()?).ok()?;
    let (_, rest) = declaration.strip_prefix("<?xml")?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    // UTF-16 has been decoded by now, and bad UTF-8 is to be reported, not mended.
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}
