use crate::support::{fixture, paint, paper};
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use karute_ink::paper::{decode_image, decode_pages, GrayImage};
use karute_ink::ErrorKind;
use std::collections::BTreeMap;
use std::io::Cursor;

const FORMATS: [ImageFormat; 3] = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Tiff];

/// 48 x 32, with its top left corner black.
fn picture() -> GrayImage {
    let mut image = paper(48, 32);
    paint(&mut image, [0, 0, 16, 16], 0);
    image
}

fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// The same picture from other programs.
const CORNERS: [&str; 9] = [
    "corner-huffman.tif",
    "corner-group3.tif",
    "corner-group3-2d.tif",
    "corner-group4.tif",
    "corner-jpeg.tif",
    "corner.pdf",
    "corner-flat.png",
    "corner-flat.jpg",
    "corner-flat.tif",
];

fn bytes_of(file: &str) -> Vec<u8> {
    std::fs::read(format!("tests/fixtures/paper/{file}")).unwrap()
}

/// A page of 200 points a side. `objects` are numbered from 5, and a reader finds them without a table.
fn pdf(resources: &str, content: &str, objects: &[String]) -> Vec<u8> {
    let own = [
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 200] /Contents 4 0 R /Resources << {resources} >> >>"),
        stream("", content),
    ];
    let all = (1..).zip(own.iter().chain(objects));
    let body = String::from_iter(all.map(|(at, it)| format!("{at} 0 obj\n{it}\nendobj\n")));
    format!("%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n").into_bytes()
}

fn stream(keys: &str, data: &str) -> String {
    format!(
        "<< {keys} /Length {} >>\nstream\n{data}\nendstream",
        data.len()
    )
}

fn kind_of(bytes: &[u8]) -> ErrorKind {
    decode_image(bytes).unwrap_err().kind()
}

/// An uncompressed TIFF whose pages each have one grey and claim to be `side` pixels square.
fn tiff(greys: &[u8], side: u32) -> Vec<u8> {
    let mut file = b"II*\0".to_vec();
    for &grey in greys {
        let pixels = file.len() as u32 + 4;
        file.extend((pixels + 16).to_le_bytes());
        file.extend([grey; 16]);
        let tags = [
            (256u16, side),
            (257, side),
            (258, 8),
            (262, 1),
            (273, pixels),
            (278, side),
            (279, 16),
        ];
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            file.extend(
                [
                    &tag.to_le_bytes()[..],
                    &[4, 0, 1, 0, 0, 0],
                    &value.to_le_bytes(),
                ]
                .concat(),
            );
        }
    }
    file.extend([0; 4]);
    file
}

#[test]
fn each_format_gives_the_picture() {
    for format in FORMATS {
        let image = decode_image(&encode(picture(), format)).unwrap();
        assert_eq!(image.dimensions(), (48, 32));
        assert!(image
            .iter()
            .zip(picture().iter())
            .all(|(a, b)| a.abs_diff(*b) < 8));
    }
}

#[test]
fn faxes_pdfs_and_flat_pixels_give_the_picture() {
    for file in CORNERS {
        let image = fixture(file);
        assert_eq!(image.dimensions(), (48, 32), "{file}");
        let unlike = image
            .iter()
            .zip(picture().iter())
            .filter(|(a, b)| a.abs_diff(**b) > 100)
            .count();
        assert_eq!(unlike, 0, "{file}");
    }
}

/// The files that tests/fixtures/paper/scanners.py writes, by name.
fn scanners_files() -> BTreeMap<String, Vec<u8>> {
    let entries = std::fs::read_dir("tests/fixtures/paper/scanners").unwrap();
    let names = entries.map(|it| it.unwrap().file_name().into_string().unwrap());
    BTreeMap::from_iter(names.map(|it| (it.clone(), bytes_of(&format!("scanners/{it}")))))
}

#[test]
fn each_structure_that_scanners_write_gives_the_picture_unless_it_is_cut_off() {
    let files = scanners_files();
    assert_eq!(files.len(), 56);
    let is_picture = |image: &GrayImage| {
        let is_like = |(a, b): (&u8, &u8)| a.abs_diff(*b) < 60;
        image.dimensions() == (48, 32) && image.iter().zip(picture().iter()).all(is_like)
    };
    let misread = files.iter().filter_map(|(name, file)| {
        let decoded = decode_image(file);
        let is_right = match &decoded {
            Ok(image) => !name.starts_with("cut-") && is_picture(image),
            Err(error) => name.starts_with("cut-") && error.to_string().contains("cut off"),
        };
        (!is_right).then(|| {
            (
                name,
                decoded.map(|it| (it.dimensions(), it[(0, 0)], it[(40, 30)])),
            )
        })
    });
    let misread = Vec::from_iter(misread);
    assert!(misread.is_empty(), "{misread:?}");
}

#[test]
fn a_jpeg_that_is_cut_anywhere_and_then_ended_never_gives_rows_that_it_lacks() {
    let mut random = fastrand::Rng::with_seed(3);
    let noise = GrayImage::from_fn(40, 64, |_, _| [random.u8(..)].into());
    let file = encode(noise, ImageFormat::Jpeg);
    let whole = decode_image(&file).unwrap();
    for length in 2..file.len() - 3 {
        if let Ok(image) = decode_image(&[&file[..length], b"\xFF\xD9"].concat()) {
            assert!(image.height() < 64 && whole.starts_with(&image), "{length}");
        }
    }
}

#[test]
fn a_pdf_of_lines_alone_is_drawn_at_200_dpi() {
    let page = decode_image(&pdf("", "0 100 100 100 re f", &[])).unwrap();
    assert_eq!(page.dimensions(), (556, 556));
    assert_eq!(
        [(100, 100), (400, 100), (100, 400)].map(|at| page[at][0]),
        [0, 255, 255]
    );
}

#[test]
fn a_pdf_is_refused_if_its_image_is_lost_or_it_asks_for_endless_work() {
    let with_image = |keys: &str| {
        let keys = format!("/Subtype /Image /ColorSpace /DeviceGray /BitsPerComponent 8 {keys}");
        pdf(
            "/XObject << /I 5 0 R >>",
            "200 0 0 200 0 0 cm /I Do",
            &[stream(&keys, "no image")],
        )
    };
    assert_eq!(
        kind_of(&with_image("/Width 50 /Height 50 /Filter /DCTDecode")),
        ErrorKind::InvalidImage
    );
    assert_eq!(
        kind_of(&with_image("/Width 9000 /Height 9000")),
        ErrorKind::ImageTooLarge
    );
    // Each part draws the next ten times.
    let part = |next: usize| {
        let keys =
            format!("/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /P {next} 0 R >> >>");
        stream(&keys, &"0 0 1 1 re f /P Do ".repeat(10))
    };
    let nested = pdf(
        "/XObject << /P 5 0 R >>",
        "/P Do",
        &Vec::from_iter((6..18).map(part)),
    );
    assert_eq!(kind_of(&nested), ErrorKind::ImageTooLarge);
}

#[test]
fn a_photo_is_turned_as_its_exif_data_says() {
    let mut file = encode(picture(), ImageFormat::Jpeg);
    let quarter_clockwise =
        b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    file.splice(2..2, *quarter_clockwise);
    let image = decode_image(&file).unwrap();
    assert_eq!(image.dimensions(), (32, 48));
    assert!(image.get_pixel(28, 4)[0] < 8 && image.get_pixel(4, 4)[0] > 247);
}

#[test]
fn transparency_is_white_paper() {
    let image = RgbaImage::from_fn(2, 1, |x, _| Rgba([0, 0, 0, 255 * x as u8]));
    assert_eq!(
        decode_image(&encode(image, ImageFormat::Png))
            .unwrap()
            .into_raw(),
        [255, 0]
    );
}

#[test]
fn no_page_of_a_tiff_is_dropped() {
    let file = tiff(&[10, 20, 30], 4);
    let greys = |file| {
        Vec::from_iter(
            decode_pages(file)
                .unwrap()
                .map(|page| page.ok().map(|it| it.as_raw()[0])),
        )
    };
    assert_eq!(greys(&file), [Some(10), Some(20), Some(30)]);
    assert_eq!(greys(&file[..file.len() - 50]), [Some(10), Some(20), None]);
    assert!(decode_image(&file)
        .unwrap_err()
        .to_string()
        .contains("3 pages"));

    let mut looped = file.clone();
    looped.copy_within(4..8, file.len() - 4);
    assert!(decode_image(&looped)
        .unwrap_err()
        .to_string()
        .contains("loop"));
    assert_eq!(kind_of(&tiff(&[0; 1001], 4)), ErrorKind::ImageTooLarge);
}

#[test]
fn the_pixel_limit_is_checked_on_the_header() {
    let mut png = encode(picture(), ImageFormat::Png);
    png[16..24].copy_from_slice(&[9000u32.to_be_bytes(); 2].concat());
    let checksum = crc32fast::hash(&png[12..29]);
    png[29..33].copy_from_slice(&checksum.to_be_bytes());
    let mut jpeg = encode(picture(), ImageFormat::Jpeg);
    let frame = jpeg
        .windows(2)
        .position(|pair| pair == [0xFF, 0xC0])
        .unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[9000u16.to_be_bytes(); 2].concat());
    for file in [png, jpeg, tiff(&[0], 9000)] {
        let error = decode_image(&file).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::ImageTooLarge);
        assert!(error.to_string().contains("9000 x 9000"), "{error}");
    }
}

#[test]
fn foreign_and_cut_off_files_are_refused() {
    for (file, cause) in [
        (&b""[..], "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"GIF89a", "not a PNG"),
    ] {
        assert!(decode_image(file).unwrap_err().to_string().contains(cause));
    }
    let own = FORMATS.map(|format| (format!("{format:?}"), encode(picture(), format)));
    for (format, file) in own
        .into_iter()
        .chain([("PDF".into(), bytes_of("corner.pdf"))])
    {
        for length in (0..file.len() - 30).step_by(7) {
            assert_eq!(
                kind_of(&file[..length]),
                ErrorKind::InvalidImage,
                "{format:?} at {length}"
            );
        }
    }
}

#[test]
fn a_fax_that_ends_early_is_not_filled_with_white() {
    let mut file = bytes_of("fax.tif");
    let length = file.len();
    file[length / 2..length * 9 / 10].fill(0);
    assert_eq!(kind_of(&file), ErrorKind::InvalidImage);
}

#[test]
fn damaged_files_never_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let own = FORMATS.map(|format| encode(picture(), format));
    let others = CORNERS.map(bytes_of).into_iter();
    for whole in others.chain(own).chain(scanners_files().into_values()) {
        for _ in 0..60 {
            let mut file = whole.clone();
            file[random.usize(..whole.len())] ^= 1 << random.u8(..8);
            match decode_image(&file) {
                Ok(image) => assert!(!image.is_empty()),
                Err(error) => assert!(matches!(
                    error.kind(),
                    ErrorKind::InvalidImage | ErrorKind::ImageTooLarge
                )),
            }
        }
    }
}
