//! Measures the reading of tick boxes and printed choices, on synthetic marks in simulated photos.
//! Answers that are wrong and sure go to standard error.

use crate::drawing::pen::{Hand, Pen, Stroke};
use crate::drawing::photos::{small_boxes, Photo};
use crate::files::read_text;
use karute_ink::paper::{
    decode_image, Content, FieldVerdict, FormReader, GrayImage, LatinModel, Page, Template,
};
use karute_ink::{Lexicon, Model};
use karute_ink_training::Outcome;
use serde::Serialize;
use serde_json::{json, Value};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

pub const PHOTOS: usize = 24;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Tally {
    count: usize,
    right: f64,
    sure: f64,
    wrong_and_sure: f64,
}

impl Tally {
    pub fn add(&mut self, is_right: bool, is_sure: bool) {
        self.count += 1;
        let shares = [&mut self.right, &mut self.sure, &mut self.wrong_and_sure];
        for (share, is_so) in shares
            .into_iter()
            .zip([is_right, is_sure, is_sure && !is_right])
        {
            *share += (f64::from(is_so) - *share) / self.count as f64;
        }
    }
}

pub struct Form {
    blank: GrayImage,
    pub template: Template,
    dpi: f32,
}

impl Form {
    /// Only its choices are kept, and none excludes another, so that each is judged alone.
    fn new(blank: GrayImage, fields: &str, dpi: f32) -> Outcome<Self> {
        let mut file: Value = serde_json::from_str(fields)?;
        let fields = file["fields"].as_array_mut().ok_or("no fields")?;
        fields.retain(|it| it["content"] == "mark" || it["content"] == "choice");
        fields.iter_mut().for_each(|it| it["excludes"] = json!([]));
        let template = Template::new("form", blank.clone(), Some(file.to_string().as_bytes()))?;
        Ok(Self {
            blank,
            template,
            dpi,
        })
    }

    /// A blank of 150 dpi, with its file of fields beside it.
    pub fn open(image: &Path) -> Outcome<Self> {
        let fields = read_text(&image.with_extension("json"))?;
        Self::new(decode_image(&std::fs::read(image)?)?, &fields, 150.0)
    }

    /// A box together with the words that the bundled forms print after it.
    fn with_words(&self, [x, y, width, height]: [f32; 4]) -> [f32; 4] {
        let is_printed = |x: &u32| (4..26).any(|down| self.blank[(*x, y as u32 + down)][0] < 128);
        let mut end = (x + width) as u32;
        while let Some(next) = (end + 1..end + 20).rfind(is_printed) {
            end = next;
        }
        [x, y, end as f32 - x, height]
    }
}

/// What is done to a box, whether it is then chosen, and the strokes.
fn mark_box(form: &Form, area: [f32; 4], hand: &mut Hand) -> (&'static str, bool, Vec<Stroke>) {
    let is_small = area[3] < 20.0;
    match hand.0.usize(..if is_small { 10 } else { 15 }) {
        0..=4 => ("empty", false, Vec::new()),
        5 | 6 => ("tick", true, hand.tick(area)),
        7 | 8 => ("cross", true, hand.cross(area)),
        9 => ("fill", true, hand.fill(area)),
        10 => ("circle", true, hand.circle(area)),
        11 => ("wholeCircle", true, hand.circle(form.with_words(area))),
        12 => (
            "cancelledBox",
            false,
            [hand.tick(area), hand.double_line(area)].concat(),
        ),
        _ => {
            let lines = hand.double_line(form.with_words(area));
            ("cancelled", false, [hand.tick(area), lines].concat())
        }
    }
}

fn photograph(
    (form, reader): (&Form, &FormReader),
    hand: &mut Hand,
    tallies: &mut BTreeMap<&'static str, Tally>,
) -> Outcome<()> {
    // The marks are drawn at twice the size, since a ballpoint is finer than a pixel at 100 dpi.
    let [width, height] = [form.blank.width(), form.blank.height()];
    let mut layer = GrayImage::from_pixel(2 * width, 2 * height, [255].into());
    let pen = Pen {
        width: 2.0 * hand.between(0.3, 0.6) * form.dpi / 25.4,
        grey: hand.between(10.0, 110.0) as u8,
    };
    let mut truths = Vec::new();
    for field in form.template.fields() {
        let (kind, text, strokes) = if field.content == Content::Mark {
            let (kind, is_chosen, strokes) = mark_box(form, field.bounds, hand);
            (kind, is_chosen.to_string(), strokes)
        } else {
            let chosen = hand.0.usize(..field.options.len());
            let [own, other] = [0, 1].map(|it| &field.options[(chosen + it) % field.options.len()]);
            match hand.0.usize(..6) {
                0 => ("empty", String::new(), Vec::new()),
                2 => {
                    let strokes = [hand.circle(own.bounds), hand.double_line(own.bounds)].concat();
                    ("cancelled", String::new(), strokes)
                }
                1 => {
                    let first =
                        [hand.circle(other.bounds), hand.double_line(other.bounds)].concat();
                    (
                        "corrected",
                        own.value.clone(),
                        [first, hand.circle(own.bounds)].concat(),
                    )
                }
                _ => ("circledWord", own.value.clone(), hand.circle(own.bounds)),
            }
        };
        pen.draw(
            &mut layer,
            &crate::drawing::pen::mapped(&strokes, |it| it.map(|it| 2.0 * it)),
        );
        truths.push((kind, text));
    }
    let filled = GrayImage::from_fn(width, height, |x, y| {
        let four = [(0, 0), (1, 0), (0, 1), (1, 1)]
            .map(|it| u32::from(layer[(2 * x + it.0, 2 * y + it.1)][0]));
        [(four.iter().sum::<u32>() * u32::from(form.blank[(x, y)][0]) / (4 * 255)) as u8].into()
    });
    let photo = Photo::random(form.dpi, hand);
    let page = Page::new(photo.of(&filled, hand))?;
    let found = page.identify([&form.template]);
    let mut readings = found.into_iter().flat_map(|it| reader.read(it));
    for (kind, truth) in truths {
        // A page that is not identified counts as misread.
        let reading = readings.next();
        let text = reading
            .as_ref()
            .map(|it| it.checked.map_or(it.text.clone(), |it| it.to_string()));
        let is_right = text == Some(truth.clone());
        let is_sure = reading
            .as_ref()
            .is_some_and(|it| it.verdict <= FieldVerdict::Sure);
        if is_sure && !is_right {
            eprintln!("{kind} is read as {text:?}, and sure: {pen:?}, {photo:?}");
        }
        for name in [kind, "all"] {
            tallies.entry(name).or_default().add(is_right, is_sure);
        }
    }
    Ok(())
}

pub fn reader() -> Outcome<FormReader> {
    let lexicon = Arc::new(Lexicon::bundled()?);
    let (model, latin) = (Model::bundled()?.into(), LatinModel::bundled()?.into());
    Ok(FormReader::new(model, latin, lexicon.clone(), lexicon))
}

/// `photos` are made of each form.
pub fn figures(photos: usize) -> Outcome<Value> {
    let reader = reader()?;
    let open = |name: &str| Form::open(Path::new(&format!("forms/{name}.png")));
    let (blank, fields) = small_boxes();
    let ticked = ["first-visit", "referral", "ambulance-report"];
    let ticked = ticked.map(|it| open(&format!("templates/{it}")));
    let groups = [
        ("smallBoxes", vec![Form::new(blank, &fields, 100.0)?]),
        ("boxes", ticked.into_iter().collect::<Outcome<_>>()?),
        ("printed", vec![open("examples/questionnaire")?]),
    ];
    let mut figures = serde_json::Map::new();
    for (name, forms) in groups {
        let (mut hand, mut tallies) = (
            Hand(fastrand::Rng::with_seed(photos as u64)),
            BTreeMap::new(),
        );
        for form in forms.iter().cycle().take(photos) {
            photograph((form, &reader), &mut hand, &mut tallies)?;
        }
        figures.insert(name.into(), json!(tallies));
    }
    Ok(figures.into())
}
