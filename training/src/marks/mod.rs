//! Samples for the model of marks, which `training/marks/` trains. Each comes from a scrap of a
//! made-up form that is printed, filled in and photographed. Lengths are in the reader's pixels,
//! eight to a millimetre.

mod camera;
mod filling;
mod form;
mod gestures;
mod plane;

use crate::synth::random::Random;
use crate::Outcome;
use form::{Form, Type};
use karute_ink::internals::paper::{Sheet, DOUBTS, MARKS};
use karute_ink::paper::Doubt;
use std::io::{BufWriter, Write};
use std::path::Path;

const USAGE: &str = "usage: karute-ink-training marks samples SEED";
/// More choices of one scrap would make the samples less varied.
const MOST_CHOICES: usize = 20;
/// A view that is further than this from its choice, in the choice's sizes, is a poor scan.
const FURTHEST_MISS: f32 = 0.35;

/// `cache` holds the lines of type that `training/marks/` sets.
pub fn run(step: &[String], cache: &Path) -> Outcome<()> {
    let ["samples", seed] = step.iter().map(String::as_str).collect::<Vec<_>>()[..] else {
        return Err(USAGE.into());
    };
    let (fonts, mut random) = (Type::load(cache)?, Random::new(seed.parse()?));
    let mut output = BufWriter::with_capacity(1 << 20, std::io::stdout().lock());
    while output.write_all(&samples(&fonts, &mut random)).is_ok() {}
    Ok(())
}

/// For some choices of a new scrap: the view, the index of the mark, and a byte for each doubt.
fn samples(fonts: &[Type], random: &mut Random) -> Vec<u8> {
    let form = Form::random(fonts, random);
    let blank = camera::blank(&form, random);
    // A box's words are those that the reader finds, as no template names them.
    let sheet = Sheet::new(&blank, &form.places, &form.written);
    let targets = &sheet.targets;
    let (ink, mut truths) = filling::fill(&form, targets, random);
    let photo = camera::photograph(&form, &ink, random);
    let view_of = sheet.beside(&photo.image);

    let mut bytes = Vec::new();
    for (at, (truth, target)) in truths.iter_mut().zip(targets).enumerate() {
        if !random.chance(MOST_CHOICES as f32 / targets.len() as f32) {
            continue;
        }
        let (view, centre) = (view_of(at), target.core().centre());
        let miss = (view.shift.by - photo.bend.shift_of(centre)).length();
        if miss > FURTHEST_MISS * target.size() || photo.hides(target.core()) {
            truth.doubts.push(Doubt::PoorScan);
        }
        bytes.extend(view.values);
        bytes.extend(
            MARKS
                .iter()
                .position(|&it| it == truth.mark)
                .map(|it| it as u8),
        );
        bytes.extend(DOUBTS.map(|it| u8::from(truth.doubts.contains(&it))));
    }
    bytes
}
