//! The segments of a file, and the same file written again without what decoders stumble on.

use crate::huffman::{Tables, TYPICAL};
use crate::scan::Frame;

const BASELINE: u8 = 0xC0;
const PROGRESSIVE: u8 = 0xC2;
const DHT: u8 = 0xC4;
const RST: u8 = 0xD0;
const SOI: u8 = 0xD8;
const EOI: u8 = 0xD9;
const SOS: u8 = 0xDA;
const DNL: u8 = 0xDC;
const DRI: u8 = 0xDD;
/// Each scan is a pass over all pixels. Encoders write about ten.
const MOST_SCANS: usize = 100;

/// Why a file cannot be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// Rows are missing.
    Cut,
    /// A header is malformed.
    Damaged,
    /// It is lossless, hierarchical or arithmetically coded.
    Unsupported,
}

/// A marker with all that belongs to it.
pub struct Segment<'a> {
    /// The byte after 0xFF.
    pub marker: u8,
    /// Without the length.
    pub data: &'a [u8],
    /// The coded pixels after a scan's header, with their restart markers.
    coded: &'a [u8],
}

/// A whole file whose header gives its height.
pub struct Mended {
    /// If it needed no change, the given file up to its end mark.
    pub bytes: Vec<u8>,
    /// In pixels.
    pub height: u16,
}

fn is_restart(marker: u8) -> bool {
    marker & !7 == RST
}

/// Where the next marker of some kind begins. Fill bytes, and stuffed zeros, are none.
fn find_marker(bytes: &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let is_marker = |it: &[u8]| it[0] == 0xFF && !matches!(it[1], 0 | 0xFF) && is_wanted(it[1]);
    bytes.windows(2).position(is_marker)
}

/// Segments are passed over whole, since one may hold a thumbnail with markers of its own.
pub fn segments(mut bytes: &[u8]) -> impl Iterator<Item = Segment<'_>> {
    std::iter::from_fn(move || {
        let at = find_marker(bytes, |it| !is_restart(it) && it != SOI && it != 1)?;
        let (marker, rest) = (bytes[at + 1], &bytes[at + 2..]);
        let (data, rest) = match marker {
            EOI => Default::default(),
            _ => {
                let (length, rest) = rest.split_first_chunk()?;
                rest.split_at_checked(usize::from(u16::from_be_bytes(*length)).checked_sub(2)?)?
            }
        };
        let end = match marker {
            SOS => find_marker(rest, |it| !is_restart(it)).unwrap_or(rest.len()),
            _ => 0,
        };
        bytes = &rest[end..];
        let coded = &rest[..end];
        Some(Segment {
            marker,
            data,
            coded,
        })
    })
}

impl<'a> Segment<'a> {
    fn number(&self) -> Result<u16, Fault> {
        let bytes = self.data.first_chunk().ok_or(Fault::Damaged)?;
        Ok(u16::from_be_bytes(*bytes))
    }

    /// The coded pixels between restart markers, without the fill bytes before each marker.
    fn intervals(&self) -> impl Iterator<Item = &'a [u8]> {
        let mut rest = self.coded;
        std::iter::from_fn(move || {
            let end = find_marker(rest, is_restart).unwrap_or(rest.len());
            let filled = rest[..end].iter().rposition(|&it| it != 0xFF)?;
            let own = &rest[..=filled];
            rest = rest.get(end + 2..).unwrap_or_default();
            Some(own)
        })
    }
}

fn write(file: &mut Vec<u8>, marker: u8, data: &[u8]) {
    file.extend([0xFF, marker]);
    file.extend((data.len() as u16 + 2).to_be_bytes());
    file.extend(data);
}

/// A sheet feeder writes its header before it knows how long the sheet is. The height there is then
/// 0 or too great, and the true one comes from a DNL segment, from the PDF or TIFF around the
/// JPEG, which gives it as `stated`, or from the row at which the encoder stopped.
pub fn mend(bytes: &[u8], stated: Option<u16>) -> Result<Mended, Fault> {
    let mut file = vec![0xFF, SOI];
    let (mut tables, mut typical) = (Tables::default(), Tables::default());
    typical.define(TYPICAL);
    let (mut frame, mut height_at, mut is_progressive) = (None, 0, false);
    let (mut interval, mut lines, mut has_end, mut lacks_tables) = (0, None, false, false);
    let (mut extents, mut scanned, mut scans) = (Vec::new(), Vec::new(), 0);
    for segment in segments(bytes) {
        let Segment { marker, data, .. } = segment;
        match marker {
            EOI => has_end = true,
            DNL => lines = Some(segment.number()?).filter(|&it| it > 0),
            DRI => interval = segment.number()?.into(),
            DHT => (tables.define(data).and(typical.define(data))).ok_or(Fault::Damaged)?,
            BASELINE..=PROGRESSIVE => {
                frame = Some(Frame::parse(data).ok_or(Fault::Damaged)?);
                (height_at, is_progressive) = (file.len() + 5, marker == PROGRESSIVE);
            }
            0xC3..=0xCF => return Err(Fault::Unsupported),
            SOS => {
                scans += 1;
                let frame = frame.filter(|_| scans <= MOST_SCANS);
                let selected = (data.split_first())
                    .and_then(|(&count, rest)| rest.get(..2 * usize::from(count)));
                let (frame, selected) = frame.zip(selected).ok_or(Fault::Damaged)?;
                scanned.extend(selected.iter().step_by(2));
                if !is_progressive {
                    let mut selectors = selected.iter().skip(1).step_by(2);
                    lacks_tables |= selectors.any(|&it| tables.pair(it).is_none());
                    let extent = frame.extent((selected, &typical), segment.intervals(), interval);
                    extents.push(extent.ok_or(Fault::Damaged)?);
                }
            }
            _ => {}
        }
        if !matches!(marker, EOI | DNL) {
            write(&mut file, marker, data);
        }
        for (at, coded) in segment.intervals().enumerate() {
            if at > 0 {
                file.extend([0xFF, RST + ((at - 1) % 8) as u8]);
            }
            file.extend(coded);
        }
        if has_end {
            break;
        }
    }
    file.extend([0xFF, EOI]);

    let frame = frame.ok_or(Fault::Cut)?;
    let mut names = frame.components.iter().step_by(3);
    if scans == 0 || !names.all(|it| scanned.contains(&it)) || (is_progressive && !has_end) {
        return Err(Fault::Cut);
    }
    let own = Some(frame.height).filter(|&it| it > 0);
    let held = extents.iter().map(|it| it.rows).min();
    let held = held.map(|it| u16::try_from(it).unwrap_or(u16::MAX));
    let is_ended = has_end && stated.is_none() && extents.iter().all(|it| it.is_clean);
    let bounds = [own, stated, held.filter(|_| is_ended)];
    let height = lines.or(bounds.into_iter().flatten().min());
    let height = height.filter(|&it| it > 0 && held.is_none_or(|held| held >= it));
    let height = height.ok_or(Fault::Cut)?;
    file[height_at..][..2].copy_from_slice(&height.to_be_bytes());
    if lacks_tables {
        // Tables of the file's own come later, and so take the place of these.
        let mut segment = Vec::new();
        write(&mut segment, DHT, TYPICAL);
        file.splice(2..2, segment);
    }
    Ok(Mended {
        bytes: file,
        height,
    })
}
