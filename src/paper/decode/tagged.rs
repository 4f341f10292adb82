//! One page of a TIFF file, also of the kinds that the `image` crate does not read.

use super::directory::Directory;
use super::fax::{self, GROUP_4, HUFFMAN};
use super::old_jpeg;
use super::picture::{damaged, unsupported, Picture};
use crate::message::message;
use crate::paper::limits::{check_memory, check_size, too_large};
use crate::{Error, Result};
use image::imageops::{invert, replace};
use image::metadata::Orientation;
use image::{GrayImage, ImageFormat, Luma, Pixel, Rgb};
use std::io::Cursor;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::TiffError;

const OLD_JPEG: u16 = 6;
const JPEG: u16 = 7;

const START_OF_IMAGE: &[u8] = &[0xFF, 0xD8];
const END_OF_IMAGE: &[u8] = &[0xFF, 0xD9];
/// Adobe's segment that says that the three channels of a JPEG are red, green and blue.
const UNTRANSFORMED: &[u8] = b"\xFF\xEE\0\x0EAdobe\0\x64\0\0\0\0\0";

// What the samples mean.
const WHITE_IS_ZERO: usize = 0;
const BLACK_IS_ZERO: usize = 1;
const RGB: usize = 2;
const PALETTE: usize = 3;
const YCBCR: usize = 6;

pub fn page(tags: &Directory) -> Result<GrayImage> {
    let [width, height] = tags.size()?;
    let pixels = check_size(width, height)?;
    check_memory(2 * pixels + tags.file.len() as u64)?;
    let meaning = tags.number(Tag::PhotometricInterpretation);
    let is_shallow = tags.number(Tag::SamplesPerPixel).unwrap_or(1) == 1 && depth(tags) < 8;
    let (mut grey, is_negative) = match tags.number(Tag::Compression).unwrap_or(1) as u16 {
        compression @ HUFFMAN..=GROUP_4 => {
            let is_negative = match meaning {
                Some(PALETTE) => shades(tags).is_ok_and(|it| it[0] < it[1]),
                _ => meaning == Some(BLACK_IS_ZERO),
            };
            let strip = |bytes: &[u8], size| fax::strip(tags, compression, bytes, size);
            (assembled(tags, strip)?, is_negative)
        }
        OLD_JPEG => (old_jpeg(tags)?, false),
        JPEG => (jpeg(tags)?, meaning == Some(WHITE_IS_ZERO)),
        _ if is_shallow || meaning == Some(PALETTE) => (indexed(tags)?, false),
        _ if meaning == Some(YCBCR) => {
            check_memory(10 * pixels + tags.file.len() as u64)?;
            (brightness(tags)?, false)
        }
        _ => (
            Picture::decode(&alone(tags)?, ImageFormat::Tiff)?.grey,
            false,
        ),
    };
    if is_negative {
        invert(&mut grey);
    }
    let orientation = (tags.number(Tag::Orientation))
        .and_then(|it| Orientation::from_exif(it as u8))
        .unwrap_or(Orientation::NoTransforms);
    let [across, down] = [Tag::XResolution, Tag::YResolution].map(|tag| {
        let mut parts = tags.numbers(tag).map(|it| it as f64);
        Some(parts.next()? / parts.next()?)
    });
    Picture { grey, orientation }.into_page(across.zip(down).map(Into::into))
}

fn depth(tags: &Directory) -> usize {
    tags.number(Tag::BitsPerSample).unwrap_or(1)
}

/// The file as the decoders need it. They read only its first page, and bytes from their highest bit.
fn alone(tags: &Directory) -> Result<Vec<u8>> {
    let mut file = tags.file.to_vec();
    file.copy_within(tags.link..tags.link + tags.word, tags.word);
    if tags.is_reversed() {
        let mut room = file.len();
        for chunk in tags.chunks() {
            let chunk = &mut file[chunk?];
            room = (room.checked_sub(chunk.len())).ok_or_else(|| damaged("strips overlap"))?;
            chunk.iter_mut().for_each(|it| *it = it.reverse_bits());
        }
    }
    Ok(file)
}

/// The page from its strips or tiles, each of which is decoded to at least the size that is asked.
fn assembled(
    tags: &Directory,
    decode: impl Fn(&[u8], [u32; 2]) -> Result<GrayImage>,
) -> Result<GrayImage> {
    let [width, height] = tags.size()?;
    let side = |tag| tags.number(tag).map(|it| it as u32).filter(|&it| it > 0);
    let tile = side(Tag::TileWidth).zip(side(Tag::TileLength));
    let strip = (width, side(Tag::RowsPerStrip).unwrap_or(height).min(height));
    let (across, down) = tile.unwrap_or(strip);
    check_memory(check_size(across, down)?)?;
    let (mut grey, mut chunks) = (GrayImage::new(width, height), tags.chunks());
    for top in (0..height).step_by(down as usize) {
        for left in (0..width).step_by(across as usize) {
            let chunk = chunks.next().ok_or_else(|| damaged("a strip is missing"))?;
            let size = [across, down.min(height - top)];
            let part = decode(&tags.file[chunk?], size)?;
            if part.width() < across.min(width - left) || part.height() < size[1] {
                return Err(damaged("rows are missing"));
            }
            replace(&mut grey, &part, left.into(), top.into());
        }
    }
    Ok(grey)
}

fn jpeg_part(stream: &[u8], height: u32) -> Result<GrayImage> {
    Ok(Picture::jpeg(stream, u16::try_from(height).ok())?.grey)
}

/// Each strip is a JPEG stream, whose tables may be kept once for all.
fn jpeg(tags: &Directory) -> Result<GrayImage> {
    let tables = tags.place(Tag::JPEGTables).map(|it| &tags.file[it.0]);
    let tables = tables.and_then(|it| it.strip_prefix(START_OF_IMAGE)?.strip_suffix(END_OF_IMAGE));
    let is_rgb = tags.number(Tag::PhotometricInterpretation) == Some(RGB);
    assembled(tags, |chunk, [_, height]| {
        // Some writers say RGB of an ordinary JFIF stream.
        let is_jfif = chunk.get(6..10) == Some(b"JFIF");
        let colours = Some(UNTRANSFORMED).filter(|_| is_rgb && !is_jfif);
        let [colours, tables] = [colours, tables].map(Option::unwrap_or_default);
        jpeg_part(&[START_OF_IMAGE, colours, tables, chunk].concat(), height)
    })
}

fn old_jpeg(tags: &Directory) -> Result<GrayImage> {
    let [width, height] = tags.size()?;
    let whole = old_jpeg::whole(tags).and_then(|it| jpeg_part(it, height).ok());
    if let Some(whole) = whole.filter(|it| it.width() >= width && it.height() == height) {
        return Ok(whole);
    }
    assembled(tags, |chunk, size| {
        match chunk.starts_with(START_OF_IMAGE) {
            true => jpeg_part(chunk, size[1]),
            false => jpeg_part(&[&old_jpeg::header(tags, size)?, chunk].concat(), size[1]),
        }
    })
}

/// The grey of each value that a sample may have.
fn shades(tags: &Directory) -> Result<Vec<u8>> {
    let count = match depth(tags) {
        bits @ (1 | 2 | 4 | 8) => 1usize << bits,
        bits => return Err(unsupported(format!("{bits} bits a sample"))),
    };
    let even = (0..count).map(|it| (255 * it / (count - 1)) as u8);
    match tags.number(Tag::PhotometricInterpretation) {
        Some(PALETTE) => {
            let map = Vec::from_iter(tags.numbers(Tag::ColorMap).take(3 * count));
            if map.len() < 3 * count {
                return Err(damaged("the palette is missing"));
            }
            // Colours have 16 bits, but some writers give only 8.
            let shift = if map.iter().all(|&it| it < 256) { 0 } else { 8 };
            let colour = |at| Rgb([0, 1, 2].map(|it| (map[it * count + at] >> shift) as u8));
            Ok((0..count).map(|at| colour(at).to_luma()[0]).collect())
        }
        Some(WHITE_IS_ZERO) => Ok(even.rev().collect()),
        _ => Ok(even.collect()),
    }
}

fn samples(file: &[u8]) -> Result<Vec<u8>> {
    let decoded = Decoder::new(Cursor::new(file)).and_then(|mut it| it.read_image());
    match decoded.map_err(explain)? {
        DecodingResult::U8(samples) => Ok(samples),
        _ => Err(unsupported("such colour in more than 8 bits")),
    }
}

/// A page with a palette, or with few greys. The decoder is told that it is plain grey.
fn indexed(tags: &Directory) -> Result<GrayImage> {
    let (shades, bits, mut file) = (shades(tags)?, depth(tags), alone(tags)?);
    if let Some((place, _)) = tags.place(Tag::PhotometricInterpretation) {
        let value = &mut file[place];
        value.fill(0);
        let lowest = match tags.is_little_endian() {
            true => value.first_mut(),
            false => value.last_mut(),
        };
        lowest.into_iter().for_each(|it| *it = BLACK_IS_ZERO as u8);
    }
    let ([width, height], samples) = (tags.size()?, samples(&file)?);
    let stride = (width as usize * bits).div_ceil(8);
    if samples.len() < stride * height as usize {
        return Err(damaged("rows are missing"));
    }
    Ok(GrayImage::from_fn(width, height, |x, y| {
        let at = x as usize * bits;
        let byte = samples[y as usize * stride + at / 8] << (at % 8);
        Luma([shades[usize::from(byte >> (8 - bits))]])
    }))
}

/// The first of the three channels of YCbCr colour.
fn brightness(tags: &Directory) -> Result<GrayImage> {
    let ([width, height], samples) = (tags.size()?, samples(&alone(tags)?)?);
    // Where the channels are kept apart, only the first is decoded.
    let channels = samples.len() / (width * height) as usize;
    let firsts = samples.into_iter().step_by(channels.max(1));
    GrayImage::from_raw(width, height, firsts.collect()).ok_or_else(|| damaged("rows are missing"))
}

fn explain(error: TiffError) -> Error {
    match error {
        TiffError::LimitsExceeded => too_large(message!("image.decoding-memory")),
        TiffError::UnsupportedError(cause) => unsupported(cause),
        cause => damaged(cause),
    }
}
