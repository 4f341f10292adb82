//! Fits the weights that tell a page's script, on images of synthetic Japanese and Latin lines.

use super::logistic;
use crate::corpus::Corpus;
use crate::latin;
use crate::synth::letters::Letters;
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use crate::synth::{paper, Stroke};
use crate::Outcome;
use image::imageops::{fast_blur, resize, FilterType};
use karute_ink::internals::geometry::{vec2, Bounds};
use karute_ink::internals::paper::{script_cues, SCRIPT_CUES};
use karute_ink::paper::{GrayImage, LatinModel};
use karute_ink::Model;

/// Of each script.
const LINES: usize = 500;

fn japanese(corpus: &Corpus, random: &mut Random) -> GrayImage {
    // A number by itself is in neither script.
    let mut texts = std::iter::repeat_with(|| corpus.any_text(random));
    let text = texts.find(|it| it.len() > 2 * it.chars().count());
    let ink = corpus
        .write(&text.unwrap_or_default(), Troubles::default(), random)
        .ink;
    let strokes = ink.strokes().iter();
    let strokes = strokes.map(|it| it.iter().map(|it| vec2(it.x as f32, it.y as f32)).collect());
    let mut strokes: Vec<Stroke> = strokes.collect();
    let height = Bounds::of(strokes.iter().flatten()).height().max(1e-6);
    let scale = random.between(3.2, 5.5) / height;
    strokes
        .iter_mut()
        .flatten()
        .for_each(|it| *it = *it * scale);
    paper::image(&paper::scan(&mut [strokes], random))
}

/// Hands may be narrow, and pencil or old ink is faint in patches, which breaks strokes into pieces.
fn worn(image: &GrayImage, narrowest: f32, random: &mut Random) -> GrayImage {
    let width = image.width() as f32 * random.between(narrowest, 1.1);
    let mut image = resize(
        image,
        width as u32 + 1,
        image.height(),
        FilterType::Triangle,
    );
    if random.chance(0.5) {
        image = fast_blur(&image, random.between(0.5, 1.2));
        let (pace, grain) = (random.between(0.02, 0.2), random.between(2.0, 7.0));
        let (palest, darkest) = (random.between(0.1, 0.3), random.between(0.3, 0.7));
        for (x, _, pixel) in image.enumerate_pixels_mut() {
            let strength = palest + (darkest - palest) * (pace * x as f32).sin().abs();
            let ink = strength * f32::from(255 - pixel[0]);
            pixel[0] = (220.0 - ink + random.normal(grain)) as u8;
        }
    }
    image
}

/// The cues come from the bundled models, so this is fitted after them.
pub fn fit(corpus: &Corpus, letters: &Letters, words: &[&str]) -> Outcome<[f32; SCRIPT_CUES]> {
    let (model, latin) = (Model::bundled()?, LatinModel::bundled()?);
    let (random, mut examples) = (&mut Random::new(7), Vec::new());
    for is_latin in [false, true].repeat(LINES) {
        let image = match is_latin {
            true => latin::image(letters, &latin::text::line(words, random).join(" "), random),
            false => japanese(corpus, random),
        };
        let image = worn(&image, if is_latin { 0.45 } else { 0.8 }, random);
        examples.push((script_cues(&image, (&model, &latin))?, is_latin));
    }
    Ok(logistic::fit(&examples))
}
