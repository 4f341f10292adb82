//! Checks that an image's data is whole. The library draws what there is of one and says nothing,
//! so that the fields in the rest would pass for blank.

use crate::fault::Fault;
use hayro::hayro_syntax::object::stream::ImageDecodeParams;
use hayro::hayro_syntax::object::{Array, Dict, FromBytes, Name, Object, Stream};
use hayro::hayro_syntax::Filter;
use karute_ink_jpeg::{mend, Mended};

const CUT: Fault = Fault::Invalid("pdf.cut-image");
/// Some writers count a row more than they code.
const SPARED_ROWS: usize = 2;

/// A value under a key or, in an inline image, its abbreviation.
fn number(dict: &Dict, [key, short]: [&str; 2]) -> Option<u32> {
    dict.get(key).or_else(|| dict.get(short))
}

pub fn size_of(image: &Stream) -> [u32; 2] {
    [["Width", "W"], ["Height", "H"]].map(|it| number(image.dict(), it).unwrap_or(0))
}

pub fn is_jpeg(image: &Stream) -> bool {
    image.filters().last() == Some(&Filter::DctDecode)
}

/// The JPEG that must take the place of the image's own, if the library cannot decode that.
pub fn check_jpeg(image: &Stream) -> Result<Option<Mended>, Fault> {
    let data = innermost(image).ok_or(CUT)?;
    let stated = u16::try_from(size_of(image)[1]).ok();
    match mend(&data, stated.filter(|&it| it < u16::MAX)) {
        Ok(mended) => Ok(Some(mended).filter(|it| !data.starts_with(&it.bytes))),
        Err(karute_ink_jpeg::Fault::Cut) => Err(CUT),
        Err(_) => Err(Fault::Invalid("pdf.damaged-image")),
    }
}

/// For an image that is no JPEG.
pub fn check(image: &Stream) -> Result<(), Fault> {
    const END_OF_CODESTREAM: [u8; 2] = [0xFF, 0xD9];
    let is_whole = match image.filters().last() {
        Some(Filter::JpxDecode) => {
            innermost(image).is_some_and(|it| it.windows(2).rev().any(|it| it == END_OF_CODESTREAM))
        }
        Some(Filter::Jbig2Decode) => innermost(image).is_some_and(|it| has_whole_segments(&it)),
        _ => has_all_rows(image),
    };
    is_whole.then_some(()).ok_or(CUT)
}

/// The data as its last filter gets it. The library applies only all of a stream's filters, so it
/// is given a stream that has the others.
fn innermost(image: &Stream) -> Option<Vec<u8>> {
    let filters = image.filters();
    let names = filters[..filters.len() - 1].iter().map(|it| match it {
        Filter::AsciiHexDecode => "/AHx",
        Filter::Ascii85Decode => "/A85",
        Filter::LzwDecode => "/LZW",
        Filter::FlateDecode => "/Fl",
        Filter::RunLengthDecode => "/RL",
        _ => "",
    });
    let (names, raw) = (String::from_iter(names), image.raw_data());
    if names.is_empty() {
        return Some(raw.into_owned());
    }
    let head = format!("<< /Filter [{names}] /Length {} >>\nstream\n", raw.len());
    let outer = [head.as_bytes(), &raw, b"\nendstream"].concat();
    Some(Stream::from_bytes(&outer)?.decoded().ok()?.into_owned())
}

fn has_all_rows(image: &Stream) -> bool {
    let ([width, height], dict) = (size_of(image), image.dict());
    let parameters = ImageDecodeParams {
        // A fax is then given as bits, and only as far as it goes.
        is_indexed: true,
        width,
        height,
        ..ImageDecodeParams::default()
    };
    let Ok(decoded) = image.decoded_image(&parameters) else {
        return false;
    };
    let bits = match &decoded.image_data {
        Some(fax) => fax.width as usize,
        None => {
            let depth = number(dict, ["BitsPerComponent", "BPC"]).unwrap_or(1);
            (width as usize).saturating_mul(channels(dict).saturating_mul(depth as usize))
        }
    };
    decoded.data.len() / bits.div_ceil(8).max(1) + SPARED_ROWS >= height as usize
}

/// One, unless the colour space is known to have more.
fn channels(image: &Dict) -> usize {
    let family = |name: Name| match name.as_str() {
        "DeviceRGB" | "RGB" | "CalRGB" | "Lab" => 3,
        "DeviceCMYK" | "CMYK" => 4,
        _ => 1,
    };
    let listed = |space: Array| {
        let mut parts = space.iter::<Object>();
        match (parts.next()?.into_name()?, parts.next()) {
            (name, Some(Object::Stream(profile))) if name.as_str() == "ICCBased" => {
                profile.dict().get("N")
            }
            (name, _) => Some(family(name)),
        }
    };
    match image.get("ColorSpace").or_else(|| image.get("CS")) {
        Some(Object::Name(name)) => family(name),
        Some(Object::Array(space)) => listed(space).unwrap_or(1),
        _ => 1,
    }
}

/// Whether each segment of JBIG2 data is as long as its header says (ITU-T T.88, 7.2).
fn has_whole_segments(mut data: &[u8]) -> bool {
    const SHORTEST_HEADER: usize = 11;
    fn after_segment(data: &[u8]) -> Option<&[u8]> {
        let word = |at: usize| Some(u32::from_be_bytes(*data.get(at..)?.first_chunk()?));
        let (referred, counted) = match word(5)? {
            long if long >> 29 == 7 => {
                let count = (long & 0x1FFF_FFFF) as usize;
                (count, 4 + (count + 1).div_ceil(8))
            }
            short => ((short >> 29) as usize, 1),
        };
        let each = match word(0)? {
            0..=256 => 1,
            257..=65_536 => 2,
            _ => 4,
        };
        let page = if data[4] & 0x40 == 0 { 1 } else { 4 };
        let at = 5 + counted + referred * each + page;
        match word(at)? {
            // The length is not known, and the decoder must find the end.
            u32::MAX => Some(&[]),
            length => data.get(at + 4..)?.get(length as usize..),
        }
    }
    while data.len() >= SHORTEST_HEADER {
        match after_segment(data) {
            Some(rest) => data = rest,
            None => return false,
        }
    }
    true
}
