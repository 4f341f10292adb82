//! Fits the weights that tell a page's script, on images of synthetic Japanese and Latin lines.

use super::logistic;
use crate::corpus::Corpus;
use crate::latin;
use crate::synth::letters::Letters;
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use crate::synth::{paper, Stroke};
use crate::Outcome;
use karute_ink::internals::geometry::{vec2, Bounds};
use karute_ink::internals::paper::{script_cues, SCRIPT_CUES};
use karute_ink::paper::{GrayImage, LatinModel};
use karute_ink::Model;

/// Of each script.
const LINES: usize = 500;

fn japanese(corpus: &Corpus, random: &mut Random) -> GrayImage {
    let ink = corpus
        .write(&corpus.any_text(random), Troubles::default(), random)
        .ink;
    let strokes = ink.strokes().iter();
    let strokes = strokes.map(|it| it.iter().map(|it| vec2(it.x as f32, it.y as f32)).collect());
    let mut strokes: Vec<Stroke> = strokes.collect();
    let height = Bounds::of(strokes.iter().flatten()).height().max(1e-6);
    let scale = random.between(2.8, 4.2) / height;
    strokes
        .iter_mut()
        .flatten()
        .for_each(|it| *it = *it * scale);
    paper::image(&paper::scan(&mut [strokes], random))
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
        examples.push((script_cues(&image, (&model, &latin))?, is_latin));
    }
    Ok(logistic::fit(&examples))
}
