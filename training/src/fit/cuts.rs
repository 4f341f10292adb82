//! Trains the cut probability on the gaps of synthetic lines.

use super::adam::{add_scaled, Adam};
use crate::corpus::Corpus;
use crate::synth::lines::{Sample, Troubles};
use crate::synth::random::Random;
use karute_ink::internals::probability::{dot, log_sigmoid};
use karute_ink::internals::segment::cuts::{
    gap_features, CutModel, GapFeatures, GAP_FEATURES, HIDDEN,
};
use karute_ink::internals::segment::{Arrangement, Trace};

const LINES: usize = 40_000;
const BATCH: usize = 128;
const STEPS: usize = 50_000;

pub fn fit(corpus: &Corpus, random: &mut Random) -> CutModel {
    let mut gaps: Vec<(GapFeatures, bool)> = Vec::new();
    for _ in 0..LINES {
        let sample = corpus.write(&corpus.any_text(random), Troubles::MIXED, random);
        let Some(arrangement) = Arrangement::of(&sample.ink, &[]) else {
            continue;
        };
        for line in (0..arrangement.lines()).map(|at| arrangement.line(at, &sample.ink, None)) {
            gaps.extend(
                gap_features(&line.traces, arrangement.vertical)
                    .into_iter()
                    .zip(true_cuts(&sample, &line.traces)),
            );
        }
    }
    let mut model = filled(|inputs| random.normal((1.5 / inputs as f32).sqrt()));
    let mut adam = Adam::new(numbers(&mut model).count());
    let mut loss = 0.0;
    for step in 0..STEPS {
        let mut gradient = filled(|_| 0.0);
        let batch: f32 = (0..BATCH)
            .map(|_| backward(&model, random.pick(&gaps), &mut gradient))
            .sum();
        loss += 0.002 * (batch / BATCH as f32 - loss);
        let pairs = numbers(&mut model)
            .zip(numbers(&mut gradient))
            .map(|(w, g)| {
                let decay = 0.002 * *w;
                (w, *g + decay)
            });
        adam.step(pairs, 0.004 * (1.0 - step as f32 / STEPS as f32));
    }
    eprintln!("cuts: {} gaps, loss {loss:.4}", gaps.len());
    model
}

/// A gap is a cut if the nearest writing after it belongs to a later character than that before it.
fn true_cuts(sample: &Sample, pieces: &[Trace]) -> Vec<bool> {
    let owners: Vec<Option<usize>> = pieces.iter().map(|piece| sample.owner(piece)).collect();
    let is_cut = |at: usize| {
        let before = owners[..at].iter().rev().flatten().next();
        let after = owners[at..].iter().flatten().next();
        before
            .zip(after)
            .is_none_or(|(before, after)| before < after)
    };
    (1..pieces.len()).map(is_cut).collect()
}

fn filled(mut value: impl FnMut(usize) -> f32) -> CutModel {
    let mut row = |inputs: usize| [(); HIDDEN].map(|()| value(inputs));
    CutModel {
        first: (0..=GAP_FEATURES).map(|_| row(GAP_FEATURES)).collect(),
        second: (0..=HIDDEN).map(|_| row(HIDDEN)).collect(),
        output: row(HIDDEN),
        bias: 0.0,
    }
}

fn numbers(model: &mut CutModel) -> impl Iterator<Item = &mut f32> {
    let rows = model
        .first
        .iter_mut()
        .chain(&mut model.second)
        .chain([&mut model.output]);
    rows.flatten().chain([&mut model.bias])
}

/// Adds one gap's gradient, and gives its loss.
fn backward(
    model: &CutModel,
    (features, is_cut): &(GapFeatures, bool),
    gradient: &mut CutModel,
) -> f32 {
    let ([first, second], odds) = model.run(features);
    let error = log_sigmoid(odds).exp() - f32::from(u8::from(*is_cut));
    if error.abs() > 1e-4 {
        let active = |output: f32, slope: f32| if output > 0.0 { slope } else { 0.0 };
        let at_second: [f32; HIDDEN] =
            std::array::from_fn(|i| active(second[i], error * model.output[i]));
        let at_first: [f32; HIDDEN] =
            std::array::from_fn(|i| active(first[i], dot(&model.second[i], &at_second)));
        gradient.bias += error;
        add_scaled(&mut gradient.output, &second, error);
        for (rows, inputs, slopes) in [
            (&mut gradient.second, &first[..], at_second),
            (&mut gradient.first, &features[..], at_first),
        ] {
            rows.iter_mut()
                .zip(inputs.iter().chain(&[1.0]))
                .for_each(|(row, &input)| add_scaled(row, &slopes, input));
        }
    }
    -log_sigmoid(if *is_cut { odds } else { -odds })
}
