//! Measures each character's usual form and frequency, and how forms scatter.

use crate::characters::Sampler;
use crate::corpus::Corpus;
use crate::synth::library::is_kanji;
use crate::synth::lines::Troubles;
use crate::synth::random::Random;
use karute_ink::internals::evidence::fit::{measure, Fit};
use karute_ink::internals::geometry::Bounds;
use karute_ink::internals::model::{Measures, Profile, Spreads, FORM_STEP, RARITY_STEP};
use karute_ink::internals::script::{Script, SCRIPTS};
use karute_ink::internals::segment::{bounds_of, Arrangement};
use std::collections::BTreeMap;

/// A character as the segmenter sees it when it is rightly cut.
struct Seen {
    character: char,
    measures: Measures,
    bounds: Bounds,
}

fn observe(text: &str, corpus: &Corpus, random: &mut Random) -> Vec<Seen> {
    let sample = corpus.write(
        text,
        Troubles {
            squeezed: 0.08,
            sloping: 0.1,
            ..Troubles::default()
        },
        random,
    );
    let characters: Vec<char> = text.chars().collect();
    let arrangement = Arrangement::of(&sample.ink, &[]).filter(|a| !a.vertical && a.lines() == 1);
    let pieces = arrangement.map_or(Vec::new(), |a| a.line(0, &sample.ink, None).traces);
    let runs: Vec<_> = pieces
        .chunk_by(|a, b| sample.owner(a) == sample.owner(b))
        .collect();
    if runs.len() != characters.len() {
        return Vec::new();
    }
    let seen = |(run, character)| Seen {
        character,
        measures: measure(run, bounds_of(run)),
        bounds: bounds_of(run),
    };
    runs.into_iter().zip(characters).map(seen).collect()
}

fn median(mut values: Vec<f32>) -> f32 {
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

/// The profiles, and the log probability of each script after each.
pub fn fit(corpus: &Corpus, random: &mut Random) -> (Vec<Profile>, [[f32; SCRIPTS]; SCRIPTS + 1]) {
    let shapes = &corpus.library.shapes;
    let mut pool: Vec<char> = shapes
        .iter()
        .flatten()
        .flat_map(|&c| vec![c; if is_kanji(c) { 14 } else { 80 }])
        .collect();
    (1..pool.len()).for_each(|at| pool.swap(at, random.below(at + 1)));
    let mut forms: BTreeMap<char, Vec<Measures>> = BTreeMap::new();
    for text in pool.chunks(7) {
        for seen in observe(&String::from_iter(text), corpus, random) {
            forms.entry(seen.character).or_default().push(seen.measures);
        }
    }

    let mut uses: BTreeMap<char, f32> = shapes
        .iter()
        .flatten()
        .map(|&c| (c, if is_kanji(c) { 1.5 } else { 60.0 }))
        .collect();
    let mut follows = [[30.0f32; SCRIPTS]; SCRIPTS + 1];
    for _ in 0..60_000 {
        // Whatever is read without the lexicon is more often a word than a listed name.
        let text = if random.chance(0.4) {
            random.pick(&corpus.words).clone()
        } else {
            corpus.any_text(random)
        };
        let mut previous = SCRIPTS;
        for character in text.chars() {
            *uses.entry(character).or_default() += 1.0;
            follows[previous][Script::of(character) as usize] += 1.0;
            previous = Script::of(character) as usize;
        }
    }
    let mut totals = [0.0; SCRIPTS];
    uses.iter()
        .for_each(|(&c, count)| totals[Script::of(c) as usize] += count);

    let exposures = Sampler::new(corpus).exposures();
    let profile = |shape: usize, character: char| {
        let seen = forms.get(&character).map_or(&[][..], Vec::as_slice);
        let steps = |nats: f32| (nats / RARITY_STEP).round() as u8;
        Profile {
            character,
            shape: shape as u16,
            form: std::array::from_fn(|i| {
                (median(seen.iter().map(|m| m[i]).collect()) / FORM_STEP).round() as i8
            }),
            rarity: steps((totals[Script::of(character) as usize] / uses[&character]).ln()),
            exposure: steps(exposures[shape].ln()),
        }
    };
    let profiles = shapes
        .iter()
        .enumerate()
        .flat_map(|(shape, members)| members.iter().map(move |&c| (shape, c)));
    let scripts = follows.map(|row| row.map(|count| (count / row.iter().sum::<f32>()).ln()));
    (
        profiles
            .map(|(shape, character)| profile(shape, character))
            .collect(),
        scripts,
    )
}

pub fn spreads(corpus: &Corpus, profiles: &[Profile], random: &mut Random) -> Spreads {
    let by_character: BTreeMap<char, &Profile> =
        profiles.iter().map(|p| (p.character, p)).collect();
    let mut singles: [Vec<Measures>; SCRIPTS] = Default::default();
    let mut pairs: Vec<[f32; 3]> = Vec::new();
    for _ in 0..8_000 {
        let mut previous: Option<Fit> = None;
        for Seen {
            character,
            measures,
            bounds,
        } in observe(&corpus.any_text(random), corpus, random)
        {
            let fit = Fit::new(
                &measures,
                bounds,
                character,
                by_character.get(&character).copied(),
                false,
            );
            singles[Script::of(character) as usize].push(fit.residuals);
            pairs.extend(previous.replace(fit).map(|previous| fit.against(&previous)));
        }
    }
    // The floor keeps a measure that is nearly always zero, such as an inner gap, from ruling alone.
    let scale = |residuals: Vec<f32>| {
        1.0 / (1.48 * median(residuals.into_iter().map(f32::abs).collect())).max(0.06)
    };
    let space = median(pairs.iter().map(|pair| pair[0]).collect());
    Spreads {
        single: singles
            .map(|seen| std::array::from_fn(|i| scale(seen.iter().map(|m| m[i]).collect()))),
        pair: std::array::from_fn(|i| {
            scale(
                pairs
                    .iter()
                    .map(|pair| pair[i] - [space, 0.0, 0.0][i])
                    .collect(),
            )
        }),
        space,
    }
}
