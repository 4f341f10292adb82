//! The directories of a TIFF or BigTIFF file, each with the tags of one image.

use super::picture::damaged;
use crate::message::message;
use crate::paper::limits::{invalid, too_large, MAX_PAGES};
use crate::Result;
use std::ops::Range;
use tiff::tags::Tag;

/// In `NewSubfileType`: a smaller copy of another image, and a mask for one.
const NO_PAGE: usize = 0b101;

#[derive(Clone, Copy)]
pub struct Directory<'a> {
    pub file: &'a [u8],
    /// Where its offset is kept: in the header, or at the end of the directory before.
    pub link: usize,
    /// The bytes of an offset: 4, or 8 in BigTIFF.
    pub word: usize,
}

/// Thumbnails are left out. A link to nowhere stays, so that the lost page is reported when it is
/// decoded.
pub fn pages(file: &[u8]) -> Result<Vec<Directory<'_>>> {
    let word = if file[2..4].contains(&b'+') { 8 } else { 4 };
    let link = word;
    let mut all = vec![Directory { file, link, word }];
    while let Some(next) = all[all.len() - 1].next() {
        if all.iter().any(|it| it.link == next.link) {
            return Err(invalid(message!("image.tiff-loop")));
        }
        all.push(next);
        if all.len() > 2 * MAX_PAGES {
            break;
        }
    }
    let is_page = |it: &Directory| it.number(Tag::NewSubfileType).unwrap_or(0) & NO_PAGE == 0;
    let is_endless = all.len() > 2 * MAX_PAGES;
    if all.iter().any(is_page) {
        all.retain(is_page);
    }
    if is_endless || all.len() > MAX_PAGES {
        let message = message!("image.too-many-pages", max_pages = MAX_PAGES);
        return Err(too_large(message));
    }
    Ok(all)
}

impl<'a> Directory<'a> {
    pub fn is_little_endian(&self) -> bool {
        self.file[0] == b'I'
    }

    /// Whether each byte starts with its lowest bit, as on the telephone line.
    pub fn is_reversed(&self) -> bool {
        self.number(Tag::FillOrder) == Some(2)
    }

    fn read(&self, at: usize, length: usize) -> Option<usize> {
        let digits = self.file.get(at..)?.get(..length)?.iter();
        let push = |sum: u64, digit: &u8| sum << 8 | u64::from(*digit);
        let value = match self.is_little_endian() {
            true => digits.rev().fold(0, push),
            false => digits.fold(0, push),
        };
        // No offset or count in a file that is allowed is larger, and sums of these cannot overflow.
        Some(value.min(u64::from(u32::MAX) >> 2) as usize)
    }

    fn entry_bytes(&self) -> usize {
        4 + 2 * self.word
    }

    fn entries(&self) -> Option<Range<usize>> {
        let counted = if self.word == 8 { 8 } else { 2 };
        let start = self.read(self.link, self.word)?;
        let count = self.read(start, counted)?.min(u16::MAX.into());
        Some(start + counted..start + counted + count * self.entry_bytes())
    }

    fn next(&self) -> Option<Self> {
        let link = self.entries()?.end;
        (self.read(link, self.word)? != 0).then_some(Self { link, ..*self })
    }

    /// Where a tag's values lie in the file, and the bytes of each. A fraction is two values.
    pub fn place(&self, tag: Tag) -> Option<(Range<usize>, usize)> {
        let mut entries = self.entries()?.step_by(self.entry_bytes());
        let entry = entries.find(|&at| self.read(at, 2) == Some(tag.to_u16().into()))?;
        let (each, parts) = match self.read(entry + 2, 2)? {
            1 | 6 | 7 => (1, 1),
            3 | 8 => (2, 1),
            4 | 9 | 13 => (4, 1),
            5 | 10 => (4, 2),
            16..=18 => (8, 1),
            _ => return None,
        };
        let length = self.read(entry + 4, self.word)?.checked_mul(each * parts)?;
        let mut start = entry + 4 + self.word;
        if length > self.word {
            start = self.read(start, self.word)?;
        }
        self.file.get(start..)?.get(..length)?;
        Some((start..start + length, each))
    }

    pub fn numbers(&self, tag: Tag) -> impl Iterator<Item = usize> + '_ {
        let (place, each) = self.place(tag).unwrap_or((0..0, 1));
        (place.step_by(each)).filter_map(move |at| self.read(at, each))
    }

    pub fn number(&self, tag: Tag) -> Option<usize> {
        self.numbers(tag).next()
    }

    pub fn size(&self) -> Result<[u32; 2]> {
        let size = (self.number(Tag::ImageWidth)).zip(self.number(Tag::ImageLength));
        let (width, height) = size.ok_or_else(|| damaged("a page has no size"))?;
        Ok([width as u32, height as u32])
    }

    /// Where each strip or tile lies. One whose length is not given runs to the end of the file.
    pub fn chunks(&self) -> impl Iterator<Item = Result<Range<usize>>> + '_ {
        let [starts, lengths] = match self.place(Tag::TileOffsets) {
            Some(_) => [Tag::TileOffsets, Tag::TileByteCounts],
            None => [Tag::StripOffsets, Tag::StripByteCounts],
        };
        let mut lengths = self.numbers(lengths);
        self.numbers(starts).map(move |start| {
            let length = lengths.next().filter(|&it| it > 0);
            let place = start..length.map_or(self.file.len(), |it| start + it);
            let found = self.file.get(place.clone()).map(|_| place);
            found.ok_or_else(|| damaged("a strip is missing"))
        })
    }
}
