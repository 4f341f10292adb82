//! What printers, paper, light, lenses and scanners do to a form.

use super::form::{ratio_between, rectangle, Form, HEIGHT, WIDTH};
use super::plane::Plane;
use crate::synth::random::Random;
use image::codecs::jpeg::JpegEncoder;
use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use karute_ink::paper::GrayImage;
use std::f32::consts::TAU;

/// What is left of a sheet's curl and of the camera's lean, once the whole page is lined up.
pub struct Bend(Plane, Plane);

/// Smooth fields are worked out at every so many pixels.
const COARSE: f32 = 8.0;

fn coarse(value: impl Fn(Vec2) -> f32) -> Plane {
    let [width, height] = [WIDTH, HEIGHT].map(|it| it / COARSE as usize);
    Plane::from_fn(width, height, |at| value(at * COARSE))
}

fn any_way(random: &mut Random) -> Vec2 {
    vec2(1.0, 0.0).rotated(random.between(0.0, TAU))
}

fn anywhere(random: &mut Random) -> Vec2 {
    let [x, y] = [WIDTH, HEIGHT].map(|it| random.between(0.0, it as f32));
    vec2(x, y)
}

impl Bend {
    fn random(random: &mut Random) -> Self {
        let strength = random.between(0.0, 1.0).powi(2);
        // Now and then the page was lined up wrongly here.
        let slip = if random.chance(0.012) { 25.0 } else { 0.5 };
        let mut axis = || {
            let (shift, middle) = (random.normal(slip + 6.0 * strength), anywhere(random));
            let (lean, crease) = (
                random.offset(0.014 * strength),
                random.normal(0.015 * strength),
            );
            let (length, way) = (ratio_between(random, 150.0, 900.0), any_way(random));
            let (height, across) = (random.normal(0.003 * strength * length), any_way(random));
            coarse(|at| {
                let from = at - middle;
                let wave = height * (TAU * from.dot(way) / length).sin();
                shift + lean.dot(from) + wave + crease * from.dot(across).abs()
            })
        };
        Self(axis(), axis())
    }

    pub fn shift_of(&self, point: Vec2) -> Vec2 {
        vec2(self.0.at(point / COARSE), self.1.at(point / COARSE))
    }
}

pub struct Photo {
    pub image: GrayImage,
    pub bend: Bend,
    /// Glare, a finger or a label.
    cover: Option<Bounds>,
}

impl Photo {
    pub fn hides(&self, area: Bounds) -> bool {
        (self.cover).is_some_and(|it| it.grown(0.2 * area.height()).contains(area.centre()))
    }
}

/// The template's image: drawn at any resolution, or itself a scan.
pub fn blank(form: &Form, random: &mut Random) -> GrayImage {
    let mut page = form.print(random.factor(0.12));
    let darkness = random.between(0.3, 1.8).min(1.0);
    page.change(|_, it| 1.0 - darkness * it);
    let zoom = random.between(0.36, 1.2).min(1.0);
    let mut page = page.blurred(random.between(0.15, 0.45) / zoom);
    page = page.resized(
        (zoom * WIDTH as f32) as usize,
        (zoom * HEIGHT as f32) as usize,
    );
    if random.chance(0.2) {
        page = page.blurred(random.between(0.3, 0.9));
        let paper = random.between(0.8, 1.0);
        page.change(|_, it| paper * it);
        add_grain(&mut page, random.between(0.0, 0.025), random);
    } else if random.chance(0.15) {
        let level = 1.0 - darkness * random.between(0.2, 0.45);
        page.change(|_, it| f32::from(it > level));
    }
    if random.chance(0.3) {
        page = compressed(&page, random);
    }
    page.resized(WIDTH, HEIGHT).image()
}

/// The lightness of the filled sheet as it lies.
fn paper(form: &Form, ink: &Plane, random: &mut Random) -> Plane {
    let mut sheet = form.print(ratio_between(random, 0.7, 1.6));
    let toner = random.between(0.45, 1.3).min(0.95);
    // The back of the sheet, or the next sheet, shows through.
    let behind = random.chance(0.2).then(|| {
        let mut back = sheet.blurred(random.between(1.0, 2.5));
        back.mix(ink, f32::max);
        back.values.reverse();
        (back, random.between(0.02, 0.1))
    });
    sheet.mix(ink, |print, ink| 1.0 - (1.0 - toner * print) * (1.0 - ink));
    if random.chance(0.25) {
        let share = random.between(0.3, 1.5).min(1.0);
        sheet.mix(&sheet.spread(), |own, thick| own + share * (thick - own));
    }
    if let Some((back, share)) = behind {
        sheet.mix(&back, |own, back| own.max(share * back));
    }
    for _ in 0..(random.between(-9.0, 5.0).exp() as usize) {
        let at = anywhere(random);
        let speck = [at, at + random.offset(0.6)];
        sheet.line(speck, random.between(0.8, 2.8), random.between(0.3, 1.0));
    }
    // A fold, or the streak of a dirty scanner, crosses the whole sheet.
    if random.chance(0.08) {
        let at = anywhere(random);
        let way = random
            .pick(&[vec2(12.0, 0.0), vec2(0.0, 12.0)])
            .rotated(random.normal(0.03));
        let (width, darkness) = (random.between(1.0, 5.0), random.between(0.04, 0.22));
        for step in -45..45 {
            sheet.line(
                [step, step + 1].map(|it| at + way * it as f32),
                width,
                darkness,
            );
        }
    }
    sheet.change(|_, it| 1.0 - it);
    sheet
}

/// Uneven light, often with the edge of a shadow.
fn light(random: &mut Random) -> Plane {
    let (level, slope) = (random.between(0.35, 1.0), random.offset(0.0004));
    let (middle, across) = (anywhere(random), any_way(random));
    let shadow = random.between(-0.9, 0.55).max(0.0);
    let softness = ratio_between(random, 5.0, 80.0);
    let (stain, radius) = (
        random.between(-0.8, 0.25).max(0.0),
        random.between(15.0, 70.0),
    );
    coarse(|at| {
        let from = at - middle;
        let shade = shadow / (1.0 + (from.dot(across) / softness).exp());
        let stain = stain * (-from.dot(from) / (radius * radius)).exp();
        level * (1.0 + slope.dot(from)) * (1.0 - shade) * (1.0 - stain)
    })
}

pub fn photograph(form: &Form, ink: &Plane, random: &mut Random) -> Photo {
    let is_scanned = random.chance(0.22);
    // A fax, or a scanner that is set to black and white. Ink that it would drop teaches nothing.
    let is_bilevel = is_scanned && random.chance(0.4);
    let mut ink = ink.clone();
    if is_bilevel {
        ink.change(|_, it| (2.5 * it).min(1.0));
    }
    let mut sheet = paper(form, &ink, random);
    let cover = random.chance(0.09).then(|| {
        let (at, grey) = (anywhere(random), random.between(0.1, 2.5).min(1.0));
        let (width, height) = (random.between(80.0, 380.0), random.between(50.0, 160.0));
        let area = rectangle(at.x - width / 2.0, at.y - height / 2.0, width, height);
        sheet.change_in(area, |_, _| grey);
        area
    });
    let (bend, zoom) = (Bend::random(random), random.between(0.48, 1.3).min(1.0));
    let blur = ratio_between(random, 0.5, if is_scanned { 1.1 } else { 3.1 });
    sheet = sheet.blurred(blur.max(0.4 / zoom));
    if !is_scanned && random.chance(0.15) {
        sheet = sheet.shaken(any_way(random) * random.between(1.0, 3.5));
    }
    let [width, height] = [WIDTH, HEIGHT].map(|it| (zoom * it as f32) as usize);
    let unzoom = vec2(WIDTH as f32 / width as f32, HEIGHT as f32 / height as f32);
    let light = (!is_scanned).then(|| light(random));
    let mut photo = Plane::from_fn(width, height, |at| {
        let at = vec2(at.x * unzoom.x, at.y * unzoom.y);
        sheet.at(at - bend.shift_of(at)) * light.as_ref().map_or(1.0, |it| it.at(at / COARSE))
    });
    let level = photo.values.iter().sum::<f32>() / photo.values.len() as f32;
    add_grain(
        &mut photo,
        level * ratio_between(random, 0.004, 0.045),
        random,
    );
    if is_bilevel {
        let threshold = random.between(0.62, 0.8);
        photo.change(|_, it| f32::from(it > threshold));
    } else {
        if random.chance(0.5) {
            let (soft, sharpening) = (
                photo.blurred(ratio_between(random, 0.8, 5.0)),
                random.between(0.2, 1.5),
            );
            photo.mix(&soft, |own, soft| own + sharpening * (own - soft));
        }
        if random.chance(0.5) {
            photo = compressed(&photo, random);
        }
    }
    Photo {
        image: photo.resized(WIDTH, HEIGHT).image(),
        bend,
        cover,
    }
}

/// A camera's own smoothing leaves grain that is coarser than its pixels.
fn add_grain(image: &mut Plane, deviation: f32, random: &mut Random) {
    let mut grain = Plane::from_fn(image.width, image.height, |_| random.between(-1.7, 1.7));
    let mut gain = deviation;
    if random.chance(0.5) {
        let size = random.between(0.5, 1.3);
        (grain, gain) = (grain.blurred(size), 2.0 * size * gain);
    }
    image.mix(&grain, |own, grain| own + gain * grain);
}

fn compressed(image: &Plane, random: &mut Random) -> Plane {
    let mut file = Vec::new();
    let quality = random.between(35.0, 95.0) as u8;
    let encoded = JpegEncoder::new_with_quality(&mut file, quality).encode_image(&image.image());
    let decoded = encoded.and_then(|()| image::load_from_memory(&file));
    Plane::of(&decoded.expect("a JPEG is made in memory").into_luma8())
}
