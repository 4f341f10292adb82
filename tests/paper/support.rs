use crate::copies::Scanning;
use crate::pen::{placed, Stroke};
use image::Luma;
use karute_ink::paper::{
    decode_image, Field, FieldReading, FormReader, GrayImage, LatinModel, Page, ScanOptions,
    Scanner, Template, Word,
};
use karute_ink::{InkReader, LanguagePack, Lexicon, Model};
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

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
    open(&format!("forms/templates/{name}.png"))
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

/// The blank, and its template.
pub static QUESTIONNAIRE: LazyLock<(GrayImage, Template)> = LazyLock::new(|| {
    let blank = open("forms/examples/questionnaire.png");
    let fields = std::fs::read("forms/examples/questionnaire.json").unwrap();
    (
        blank.clone(),
        Template::new("questionnaire", blank, Some(&fields)).unwrap(),
    )
});

static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| Model::bundled().unwrap().into());
static LATIN: LazyLock<Arc<LatinModel>> = LazyLock::new(|| LatinModel::bundled().unwrap().into());
static PACK: LazyLock<Arc<LanguagePack>> =
    LazyLock::new(|| LanguagePack::bundled().unwrap().into());
pub static READER: LazyLock<FormReader> = LazyLock::new(|| {
    let [japanese, english] =
        [Lexicon::bundled(), Lexicon::bundled_english()].map(|it| it.unwrap().into());
    FormReader::new(MODEL.clone(), LATIN.clone(), japanese, english).with_pack(PACK.clone())
});

pub fn read(page: &Page, templates: &[Template]) -> BTreeMap<String, FieldReading> {
    let readings = READER.read(page.identify(templates).unwrap());
    readings.map(|field| (field.name.clone(), field)).collect()
}

pub fn open(path: &str) -> GrayImage {
    decode_image(&std::fs::read(path).unwrap()).unwrap()
}

pub fn fixture(file: &str) -> GrayImage {
    open(&format!("tests/fixtures/paper/{file}"))
}

pub fn scan(image: &GrayImage, lexicon: Option<Lexicon>, options: &ScanOptions) -> Vec<Word> {
    let scanner = Scanner::new(MODEL.clone(), LATIN.clone(), lexicon.map(Arc::new));
    scanner
        .with_pack(PACK.clone())
        .read(image, options)
        .unwrap()
        .words
}

/// The sample pen ink of this name, 60 pixels high from a corner.
pub fn pen_ink(label: &str, corner: [f32; 2]) -> Vec<Stroke> {
    let lines = concat!(
        include_str!("../fixtures/ink.jsonl"),
        include_str!("../fixtures/chart.jsonl"),
        include_str!("../fixtures/signs.jsonl")
    );
    let mut records = InkReader::new(lines.as_bytes())
        .unwrap()
        .map(Result::unwrap);
    let ink = records
        .find(|it| it.label.as_deref() == Some(label))
        .unwrap()
        .ink
        .unwrap();
    let strokes = ink
        .strokes()
        .iter()
        .map(|it| it.iter().map(|it| [it.x as f32, it.y as f32]).collect());
    placed(&Vec::from_iter(strokes), corner, 60.0)
}
