use crate::copies::Scanning;
use image::Luma;
use karute_ink::paper::{decode_image, Field, GrayImage, Page, Template};
use std::sync::LazyLock;

pub const FORMS: [&str; 4] = [
    "first-visit",
    "progress-notes",
    "referral",
    "ambulance-report",
];

pub static TEMPLATES: LazyLock<Vec<Template>> = LazyLock::new(|| {
    let load = |name| {
        let fields = std::fs::read(format!("forms/templates/{name}.json")).unwrap();
        Template::new(name, blank(name), Some(&fields)).unwrap()
    };
    FORMS.map(load).into()
});

pub const ASKEW: Scanning = Scanning {
    degrees: -3.0,
    scale: 1.0,
    shift: [0.01, -0.01],
    noise: 5.0,
    speckle: 0.0005,
};

pub fn blank(name: &str) -> GrayImage {
    decode_image(&std::fs::read(format!("forms/templates/{name}.png")).unwrap()).unwrap()
}

pub fn field(name: &str) -> &'static Field {
    TEMPLATES[0]
        .fields()
        .iter()
        .find(|field| field.name == name)
        .unwrap()
}

pub fn paper(width: u32, height: u32) -> GrayImage {
    GrayImage::from_pixel(width, height, Luma([255]))
}

pub fn paint(image: &mut GrayImage, [left, top, width, height]: [u32; 4], grey: u8) {
    for y in top..top + height {
        for x in left..left + width {
            image.put_pixel(x, y, Luma([grey]));
        }
    }
}

pub fn scanned(image: &GrayImage, scanning: Scanning) -> Page {
    Page::new(scanning.copy(image, &mut fastrand::Rng::with_seed(1))).unwrap()
}

pub fn form_of(page: &Page) -> Option<&str> {
    page.identify(&*TEMPLATES)
        .map(|found| found.template().name())
}

pub fn black_pixels(image: &GrayImage) -> Vec<(u32, u32)> {
    image
        .enumerate_pixels()
        .filter(|(_, _, pixel)| pixel[0] == 0)
        .map(|(x, y, _)| (x, y))
        .collect()
}
