//! Decodes PNG, JPEG and TIFF files to upright grey pages, checking the limits first.

use crate::{Error, ErrorKind, Result};
use image::metadata::Orientation;
use image::{
    DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, Pixel,
};
use std::io::Cursor;

/// The most pixels in a page. A4 at 600 dpi has 35 million, a phone's photo up to 50.
pub const MAX_PIXELS: u64 = 52_000_000;
/// The largest image file.
pub const MAX_IMAGE_BYTES: usize = 200 << 20;
/// The most pages in a TIFF file.
pub const MAX_PAGES: usize = 1_000;
/// JPEG's own limit. It also keeps every coordinate exact in an `f32`.
const MAX_SIDE: u32 = 65_535;

/// The one page of a file, turned as its EXIF data says. A TIFF of several pages is refused.
pub fn decode_image(bytes: &[u8]) -> Result<GrayImage> {
    let mut pages = decode_pages(bytes)?;
    match (pages.len(), pages.next()) {
        (1, Some(page)) => page,
        (count, _) => Err(invalid(format!(
            "the file has {count} pages, and one is needed here"
        ))),
    }
}

/// The pages of a file, each decoded when it is asked for. Only a TIFF has several.
pub fn decode_pages(bytes: &[u8]) -> Result<impl ExactSizeIterator<Item = Result<GrayImage>> + '_> {
    if bytes.len() > MAX_IMAGE_BYTES {
        let message = format!("the file is larger than {} MiB", MAX_IMAGE_BYTES >> 20);
        return Err(Error::new(ErrorKind::ImageTooLarge, message));
    }
    let format = format_of(bytes)?;
    let links = match format {
        ImageFormat::Tiff => tiff_page_links(bytes)?,
        _ => vec![FIRST_LINK],
    };
    Ok(links.into_iter().map(move |link| {
        if link == FIRST_LINK {
            return decode(bytes, format);
        }
        // The decoder reads only the first page, so the header is pointed at this one.
        let mut relinked = bytes.to_vec();
        relinked.copy_within(link..link + 4, FIRST_LINK);
        decode(&relinked, format)
    }))
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidImage, message)
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat> {
    match image::guess_format(bytes) {
        Ok(ImageFormat::Jpeg) if jpeg_is_cut_off(bytes) => Err(invalid("the JPEG file is cut off")),
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Tiff)) => Ok(format),
        _ if bytes.is_empty() => Err(invalid("the file is empty")),
        _ if bytes.starts_with(b"%PDF") => Err(invalid(
            "PDF is not read; save the scan as PNG, JPEG or TIFF",
        )),
        _ => Err(invalid("the file is not a PNG, JPEG or TIFF image")),
    }
}

/// The decoder paints what is missing grey, and fields there would pass for blank.
fn jpeg_is_cut_off(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    // Segments are skipped whole, since one may hold a thumbnail with an end of its own.
    let mut at = 2;
    while let Some(&[0xFF, marker, high, low]) = bytes.get(at..at + 4) {
        at += match marker {
            START_OF_SCAN => break,
            0xFF => 1,
            _ => 2 + usize::from(u16::from_be_bytes([high, low])),
        };
    }
    let rest = bytes.get(at..).unwrap_or_default();
    !rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}

/// Where a TIFF header keeps the offset of the first page.
const FIRST_LINK: usize = 4;
/// The size of one tag in a page's directory.
const ENTRY_BYTES: usize = 12;

/// Where the offset of each page is kept: in the header, then at the end of the page before.
fn tiff_page_links(bytes: &[u8]) -> Result<Vec<usize>> {
    let number = |at: usize, length: usize| {
        let digits = bytes.get(at..at.checked_add(length)?)?.iter();
        let push = |sum: usize, digit: &u8| sum << 8 | usize::from(*digit);
        Some(match bytes[0] {
            b'I' => digits.rev().fold(0, push),
            _ => digits.fold(0, push),
        })
    };
    let mut links = vec![FIRST_LINK];
    let mut page = number(FIRST_LINK, 4);
    // A link to nowhere stays in the list, so that the lost page is reported when it is decoded.
    while let Some((start, entries)) = page.and_then(|start| Some((start, number(start, 2)?))) {
        let link = start + 2 + ENTRY_BYTES * entries;
        page = number(link, 4).filter(|&next| next != 0);
        if links.contains(&link) {
            return Err(invalid("the TIFF file is damaged: its pages form a loop"));
        }
        links.extend(page.map(|_| link));
        if links.len() > MAX_PAGES {
            let message = format!("the file has more than {MAX_PAGES} pages");
            return Err(Error::new(ErrorKind::ImageTooLarge, message));
        }
    }
    Ok(links)
}

fn decode(bytes: &[u8], format: ImageFormat) -> Result<GrayImage> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(Limits::default());
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    // Damaged EXIF data is no reason to refuse a page: a turned form is found anyway.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let colour = DynamicImage::from_decoder(decoder).map_err(explain)?;
    let mut page = DynamicImage::ImageLuma8(to_grey(colour));
    page.apply_orientation(orientation);
    Ok(page.into_luma8())
}

/// A page from rows of red, green, blue and alpha bytes, which are fetched only if its size is allowed.
#[cfg(target_arch = "wasm32")]
pub fn from_rgba(width: u32, height: u32, bytes: impl FnOnce() -> Vec<u8>) -> Result<GrayImage> {
    check_size(width, height)?;
    let colour = image::RgbaImage::from_raw(width, height, bytes());
    let colour = colour.ok_or_else(|| invalid("the image has no pixels"))?;
    Ok(to_grey(colour.into()))
}

/// Refuses an image with no pixels or too many.
pub(super) fn check_size(width: u32, height: u32) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(invalid("the image has no pixels"));
    }
    if u64::from(width) * u64::from(height) > MAX_PIXELS || width.max(height) > MAX_SIDE {
        let message = format!(
            "the image has {width} x {height} pixels; the limit is {} million, and {MAX_SIDE} a side",
            MAX_PIXELS / 1_000_000
        );
        return Err(Error::new(ErrorKind::ImageTooLarge, message));
    }
    Ok(())
}

fn explain(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => Error::new(
            ErrorKind::ImageTooLarge,
            "the image needs too much memory to decode",
        ),
        ImageError::Unsupported(cause) => invalid(format!(
            "this kind of image is not read; save it as PNG ({cause})"
        )),
        cause => invalid(format!("the image is damaged or cut off ({cause})")),
    }
}

/// What is transparent counts as white paper.
fn to_grey(image: DynamicImage) -> GrayImage {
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
