//! One picture in a format that the `image` crate reads, and the steps that make it a page.

use crate::message::message;
use crate::paper::limits::{check_memory, check_size, invalid, too_large};
use crate::{Error, Result};
use image::metadata::Orientation;
use image::{
    DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, Pixel,
};
use karute_ink_jpeg::{mend, segments, Fault};
use std::io::Cursor;

/// Pixels that are closer to square than this are left as they are.
const NEARLY_SQUARE: f64 = 1.01;
/// No scanner's pixels are longer than this, so a file that says so is mistaken.
const LONGEST_PIXEL: f64 = 4.5;
/// A decoder's own buffers, against the decoded picture. A progressive JPEG keeps the most.
const DECODING_COPIES: u64 = 3;

/// As the file stores it.
pub struct Picture {
    pub grey: GrayImage,
    pub orientation: Orientation,
}

impl Picture {
    /// `height` is the one that a file around the JPEG gives.
    pub fn jpeg(bytes: &[u8], height: Option<u16>) -> Result<Self> {
        check_memory(2 * bytes.len() as u64)?;
        // The size is judged first, unless the height may only stand for one that is not yet known.
        let frame = segments(bytes).find(|it| matches!(it.marker, 0xC0..=0xC2));
        let mended =
            mend(bytes, height).map_err(|fault| match (fault, frame.map(|it| it.data)) {
                (Fault::Cut, Some(&[_, a, b, c, d, ..])) if a < 0xF0 => {
                    let [height, width] = [[a, b], [c, d]].map(|it| u16::from_be_bytes(it).into());
                    let fault = check_size(width, u32::max(height, 1)).err();
                    fault.unwrap_or_else(|| invalid(message!("image.cut-jpeg")))
                }
                (Fault::Cut, _) => invalid(message!("image.cut-jpeg")),
                (Fault::Damaged, _) => damaged("a JPEG header is malformed"),
                (Fault::Unsupported, _) => unsupported("lossless or arithmetic JPEG"),
            })?;
        Self::decode(&mended.bytes, ImageFormat::Jpeg)
    }

    pub fn decode(bytes: &[u8], format: ImageFormat) -> Result<Self> {
        check_memory(2 * bytes.len() as u64)?;
        let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
        reader.limits(Limits::default());
        let mut decoder = reader.into_decoder().map_err(explain)?;
        let (width, height) = decoder.dimensions();
        check_memory(check_size(width, height)? + DECODING_COPIES * decoder.total_bytes())?;
        // Damaged EXIF data is no reason to refuse a page: a turned form is found anyway.
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let grey = to_grey(DynamicImage::from_decoder(decoder).map_err(explain)?);
        Ok(Self { grey, orientation })
    }

    /// Upright and with square pixels, given the file's resolution across and down.
    pub fn into_page(self, resolution: Option<[f64; 2]>) -> Result<GrayImage> {
        let mut grey = self.grey;
        let [across, down] = resolution.unwrap_or([1.0; 2]);
        let finest = across.max(down);
        if (NEARLY_SQUARE..LONGEST_PIXEL).contains(&(finest / across.min(down))) {
            let width = (f64::from(grey.width()) * finest / across).round() as u32;
            let height = (f64::from(grey.height()) * finest / down).round() as u32;
            check_memory(4 * check_size(width, height)?)?;
            grey = crate::paper::raster::enlarge(&grey, width, height);
        }
        check_memory(grey.len() as u64)?;
        let mut page = DynamicImage::ImageLuma8(grey);
        page.apply_orientation(self.orientation);
        Ok(page.into_luma8())
    }
}

/// From the JFIF segment: its name, a version and a unit, and then the two densities.
pub fn jpeg_resolution(bytes: &[u8]) -> Option<[f64; 2]> {
    let jfif = segments(bytes).find(|it| it.marker == 0xE0 && it.data.starts_with(b"JFIF\0"))?;
    let &[a, b, c, d] = jfif.data.get(8..)?.first_chunk()?;
    Some([[a, b], [c, d]].map(|it| u16::from_be_bytes(it).into()))
}

/// From the pHYs chunk, which stands before the pixels.
pub fn png_resolution(bytes: &[u8]) -> Option<[f64; 2]> {
    let number = |at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    // After the signature, a chunk has a length, a name, its data and a checksum.
    let mut at = 8usize;
    loop {
        match bytes.get(at..)?.get(4..8)? {
            b"pHYs" => return Some([number(at + 8)?.into(), number(at + 12)?.into()]),
            b"IDAT" => return None,
            _ => at = (at + 12).checked_add(number(at)? as usize)?,
        }
    }
}

fn explain(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => too_large(message!("image.decoding-memory")),
        ImageError::Unsupported(cause) => unsupported(cause),
        cause => damaged(cause),
    }
}

pub fn unsupported(cause: impl std::fmt::Display) -> Error {
    invalid(message!("image.unsupported", cause))
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    invalid(message!("image.damaged", cause))
}

/// What is transparent counts as white paper.
pub fn to_grey(image: DynamicImage) -> GrayImage {
    if !image.color().has_alpha() {
        return image.into_luma8();
    }
    let seen = image.into_luma_alpha8();
    GrayImage::from_fn(seen.width(), seen.height(), |x, y| {
        let pixel = seen.get_pixel(x, y);
        let cover = u32::from(255 - pixel[0]) * u32::from(pixel[1]) / 255;
        pixel.to_luma().map(|_| 255 - cover as u8)
    })
}
