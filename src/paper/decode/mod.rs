//! Decodes PNG, JPEG, TIFF and PDF files to upright grey pages, checking the limits first.

mod directory;
mod fax;
mod old_jpeg;
#[cfg(not(target_arch = "wasm32"))]
mod pdf;
mod picture;
mod tagged;

use super::limits::{invalid, too_large, MAX_IMAGE_BYTES};
use crate::message::message;
use crate::Result;
use image::{GrayImage, ImageFormat};
use picture::{jpeg_resolution, png_resolution, Picture};

/// A PDF file may have this much of anything before its signature.
const PDF_PREAMBLE: usize = 1_024;

/// Decodes a page, counted from 0.
type Decode<'a> = Box<dyn Fn(usize) -> Result<GrayImage> + Send + Sync + 'a>;

/// The one page of a file, turned as the file says and with square pixels. A file of several pages
/// is refused.
pub fn decode_image(bytes: &[u8]) -> Result<GrayImage> {
    match open(bytes)? {
        (1, decode) => decode(0),
        (count, _) => Err(invalid(message!("image.several-pages", count))),
    }
}

/// The pages of a file, each decoded when it is asked for. A TIFF or a PDF may have several.
pub fn decode_pages(bytes: &[u8]) -> Result<impl ExactSizeIterator<Item = Result<GrayImage>> + '_> {
    let (count, decode) = open(bytes)?;
    Ok((0..count).map(decode))
}

/// The number of pages, and the means to decode any one of them.
pub(crate) fn open(bytes: &[u8]) -> Result<(usize, Decode<'_>)> {
    if bytes.len() > MAX_IMAGE_BYTES {
        let limit = MAX_IMAGE_BYTES >> 20;
        return Err(too_large(message!("image.too-many-bytes", limit)));
    }
    let single = |decode: fn(&[u8]) -> Result<Picture>, resolution| -> Decode {
        Box::new(move |_| decode(bytes)?.into_page(resolution))
    };
    match format_of(bytes) {
        Some(ImageFormat::Png) => {
            let decode = |it: &[u8]| Picture::decode(it, ImageFormat::Png);
            Ok((1, single(decode, png_resolution(bytes))))
        }
        Some(ImageFormat::Jpeg) => {
            let decode = |it: &[u8]| Picture::jpeg(it, None);
            Ok((1, single(decode, jpeg_resolution(bytes))))
        }
        Some(ImageFormat::Tiff) => {
            let pages = directory::pages(bytes)?;
            Ok((pages.len(), Box::new(move |at| tagged::page(&pages[at]))))
        }
        #[cfg(not(target_arch = "wasm32"))]
        _ if is_pdf(bytes) => {
            let document = pdf::open(bytes)?;
            Ok((
                document.pages(),
                Box::new(move |at| pdf::page(&document, at)),
            ))
        }
        _ if bytes.is_empty() => Err(invalid(message!("image.empty"))),
        _ => Err(invalid(message!("image.foreign"))),
    }
}

fn format_of(bytes: &[u8]) -> Option<ImageFormat> {
    let is_big_tiff = bytes.starts_with(b"II+\0") || bytes.starts_with(b"MM\0+");
    (image::guess_format(bytes).ok()).or(is_big_tiff.then_some(ImageFormat::Tiff))
}

/// In a browser such a file is drawn by a module of its own.
pub(crate) fn is_pdf(bytes: &[u8]) -> bool {
    let mut start = bytes.windows(5).take(PDF_PREAMBLE);
    format_of(bytes).is_none() && start.any(|it| it == b"%PDF-")
}

/// A page from rows of red, green, blue and alpha bytes, which are fetched only if its size is allowed.
#[cfg(target_arch = "wasm32")]
pub fn from_rgba(width: u32, height: u32, bytes: impl FnOnce() -> Vec<u8>) -> Result<GrayImage> {
    use super::limits::{check_memory, check_size};
    check_memory(7 * check_size(width, height)?)?;
    let colour = image::RgbaImage::from_raw(width, height, bytes());
    let colour = colour.ok_or_else(|| invalid(message!("image.no-pixels")))?;
    Ok(picture::to_grey(colour.into()))
}
