//! JPEG in TIFF as section 22 of TIFF 6.0 has it, which older office scanners still write. Its
//! headers may be a JPEG stream of their own, or be spread over tags.

use super::directory::Directory;
use super::picture::damaged;
use crate::Result;
use karute_ink_jpeg::segments;
use tiff::tags::Tag;

const STREAM: u16 = 513;
const STREAM_LENGTH: u16 = 514;
const RESTART_INTERVAL: u16 = 515;
const QUANTIZATION_TABLES: u16 = 519;
/// For DC and for AC.
const HUFFMAN_TABLES: [u16; 2] = [520, 521];
const SUBSAMPLING: u16 = 530;
const START_OF_SCAN: u8 = 0xDA;

fn tag(number: u16) -> Tag {
    Tag::from_u16_exhaustive(number)
}

fn segment(marker: u8, data: &[u8]) -> Vec<u8> {
    let length = (data.len() as u16).wrapping_add(2).to_be_bytes();
    [&[0xFF, marker], &length, data].concat()
}

/// The JPEG stream of the whole page, if the file has one.
pub fn whole<'a>(page: &Directory<'a>) -> Option<&'a [u8]> {
    let start = page.number(tag(STREAM)).filter(|&it| it > 0)?;
    page.file.get(start..)
}

/// What makes a JPEG stream of a strip's coded pixels, each of which starts afresh.
pub fn header(page: &Directory, [width, height]: [u32; 2]) -> Result<Vec<u8>> {
    let size = [height, width].map(|it| (it as u16).to_be_bytes()).concat();
    let mut header = vec![0xFF, 0xD8];
    let (mut components, mut has_scan) = (page.number(Tag::SamplesPerPixel).unwrap_or(1), false);
    if let Some(stream) = whole(page) {
        let length = page.number(tag(STREAM_LENGTH)).filter(|&it| it > 0);
        for found in segments(length.and_then(|it| stream.get(..it)).unwrap_or(stream)) {
            let mut data = found.data.to_vec();
            if let (0xC0 | 0xC1, Some(frame)) = (found.marker, data.get_mut(1..6)) {
                frame[..4].copy_from_slice(&size);
                components = frame[4].into();
            }
            if found.marker != 0xD9 {
                header.extend(segment(found.marker, &data));
            }
            has_scan = found.marker == START_OF_SCAN;
            if has_scan {
                break;
            }
        }
    } else {
        let tagged = from_tags(page, components.min(4) as u8, &size);
        header.extend(tagged.ok_or_else(|| damaged("the JPEG tables are missing"))?);
    }
    if !has_scan {
        let frame = segments(&header).find(|it| matches!(it.marker, 0xC0 | 0xC1));
        let names = frame
            .iter()
            .flat_map(|it| it.data.iter().skip(6).step_by(3));
        let mut scan = vec![components as u8];
        scan.extend(
            (0..)
                .zip(names)
                .flat_map(|(at, &name)| [name, 0x11 * u8::from(at > 0)]),
        );
        scan.extend([0, 63, 0]);
        header.extend(segment(START_OF_SCAN, &scan));
    }
    Ok(header)
}

/// Brightness has the first table of each kind, and colour the second.
fn from_tags(page: &Directory, components: u8, size: &[u8]) -> Option<Vec<u8>> {
    let mut header = Vec::new();
    let tables = |number| (0..2u8).zip(page.numbers(tag(number)));
    for (id, at) in tables(QUANTIZATION_TABLES) {
        header.extend(segment(
            0xDB,
            &[&[id], page.file.get(at..at + 64)?].concat(),
        ));
    }
    for (class, number) in [0, 0x10].into_iter().zip(HUFFMAN_TABLES) {
        for (id, at) in tables(number) {
            let counts = page.file.get(at..at + 16)?.iter();
            let length = 16 + counts.map(|&it| usize::from(it)).sum::<usize>();
            let table = page.file.get(at..at + length)?;
            header.extend(segment(0xC4, &[&[class | id], table].concat()));
        }
    }
    if let Some(interval) = page.number(tag(RESTART_INTERVAL)) {
        header.extend(segment(0xDD, &(interval as u16).to_be_bytes()));
    }
    let mut factors = page.numbers(tag(SUBSAMPLING));
    let [across, down] = [(); 2].map(|()| factors.next().unwrap_or(2) as u8);
    let mut frame = [&[8], size, &[components]].concat();
    for at in 0..components {
        let is_finer = at == 0 && components == 3;
        let sampling = if is_finer { across << 4 | down } else { 0x11 };
        frame.extend([at + 1, sampling, at.min(1)]);
    }
    header.extend(segment(0xC0, &frame));
    Some(header)
}
