//! Examples for the gap network.

use super::text;
use crate::synth::cursive::Cursive;
use crate::synth::letters::Letters;
use crate::synth::random::Random;
use crate::synth::{paper, Stroke};
use karute_ink::internals::geometry::{vec2, Bounds};
use karute_ink::internals::paper::{Blob, Spacing};

/// For each gap of a new line, its cues and then 1 if a word ends there.
pub fn of_a_line(letters: &Letters, words: &[&str], random: &mut Random) -> Vec<f32> {
    let texts = text::line(words, random);
    let mut written = if random.chance(0.15) {
        in_many_hands(letters, &texts, random)
    } else {
        let mut writer = Cursive::new(letters, random);
        writer.word_spacing *= random.between(0.65, 1.6);
        writer.unevenness = random.between(0.15, 0.5);
        writer.write(&texts.join(" "), random)
    };
    // Accents and i-dots trail behind their words, and a resting pen leaves dots.
    let dotting = *random.pick(&[0.0, 0.2, 0.5]);
    for word in &mut written {
        let end = word
            .iter()
            .flatten()
            .copied()
            .max_by(|a, b| a.x.total_cmp(&b.x));
        if let Some(end) = end.filter(|_| random.chance(dotting)) {
            let at = end + vec2(random.between(-0.3, 0.9), random.between(-1.5, 0.5));
            word.push(vec![at, at + random.offset(0.1)]);
        }
    }
    let mut mask = paper::scan(&mut written, random);
    if random.chance(0.4) {
        paper::soil(&mut mask, random);
    }
    let blobs: Vec<Blob> = mask.blobs().collect();
    let Spacing { pieces, cues } = Spacing::of(&blobs);
    let word_of = |piece: &Vec<usize>| {
        let pixels = &blobs[piece[0]].pixels;
        let (x, y) = pixels[pixels.len() / 2];
        let distance = |word: &usize| {
            let points = written[*word].iter().flatten();
            points
                .map(|p| ((p.x - x as f32).abs() + (p.y - y as f32).abs()) as u32)
                .min()
                .unwrap_or(u32::MAX)
        };
        (0..written.len()).min_by_key(distance)
    };
    let owners: Vec<_> = pieces.iter().map(word_of).collect();
    let ends = owners.windows(2).map(|pair| f32::from(pair[0] != pair[1]));
    cues.into_iter()
        .zip(ends)
        .flat_map(|(cues, end)| cues.into_iter().chain([end]))
        .collect()
}

/// Stands for a writer whose size and style change from word to word.
fn in_many_hands(letters: &Letters, texts: &[String], random: &mut Random) -> Vec<Vec<Stroke>> {
    let (mut left, spacing) = (0.0, random.between(1.0, 2.5));
    let word = |text: &String| {
        let mut strokes = Cursive::new(letters, random).write(text, random).concat();
        let (size, lift) = (random.factor(0.15), random.normal(0.15));
        let first = Bounds::of(strokes.iter().flatten()).min.x;
        let shift = vec2(left - first * size, lift);
        for point in strokes.iter_mut().flatten() {
            *point = *point * size + shift;
            left = point.x.max(left);
        }
        left += spacing * random.factor(0.25);
        strokes
    };
    texts.iter().map(word).collect()
}
