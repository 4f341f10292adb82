//! Single characters and wrongly cut fragments, for the network.

use super::hand::Hand;
use super::library::{is_kanji, Library};
use super::random::{running_totals, Random};
use super::Stroke;
use crate::corpus::Corpus;
use karute_ink::internals::geometry::{path_length, vec2, Bounds};
use std::collections::BTreeMap;

const FRAGMENT_SHARE: f32 = 0.11;

pub struct Sampler<'a> {
    library: &'a Library,
    /// Each character with its shape's index.
    characters: Vec<(char, usize)>,
    totals: Vec<f32>,
    /// Running medical text, so that fragments come from the characters that the product meets.
    text: Vec<char>,
}

/// How often a character is drawn, against a rare kanji's one.
fn weight(character: char, level_one: bool, in_names: usize, in_words: usize) -> f32 {
    match character {
        'ゔ' | 'ゐ' | 'ゑ' | 'ヰ' | 'ヱ' | 'ゎ' | 'ヮ' | 'ヵ' | 'ヶ' => 3.0,
        'ぁ' | 'ぃ' | 'ぅ' | 'ぇ' | 'ぉ' | 'ゃ' | 'ゅ' | 'ょ' | 'ァ' | 'ィ' | 'ゥ' | 'ォ' => {
            3.0
        }
        'ぁ'..='ん' => 46.0,
        'ァ'..='ヴ' | 'ー' => 38.0,
        'a'..='z' | '0'..='9' | 'α'..='μ' => 26.0,
        'A'..='Z' => 11.0,
        _ if is_kanji(character) => {
            let base = if level_one { 1.8 } else { 1.0 };
            base + 1.3 * (in_names as f32).ln_1p() + 0.55 * (in_words.min(250) as f32).sqrt()
        }
        _ => 3.5,
    }
}

/// A pen that bounces, or goes back to mend a stroke, leaves ticks and doubled lines.
fn touch_up(strokes: &mut Vec<Stroke>, size: f32, random: &mut Random) {
    let (written, longest) = (strokes.len(), random.between(0.03, 0.13) * size);
    let most = [3, 9][random.below(2)];
    for _ in 0..1 + random.below(most) {
        let stroke = &strokes[random.below(written)];
        let added = if random.chance(0.2) {
            let (from, to) = (random.below(stroke.len()), random.below(stroke.len()));
            let shift = random.offset(0.015 * size);
            let again = &stroke[from.min(to)..=from.max(to)];
            again.iter().map(|&point| point + shift).collect()
        } else {
            let at = [stroke[0], stroke[stroke.len() - 1], *random.pick(stroke)][random.below(3)];
            let reach = random.between(0.0, longest);
            vec![at + random.offset(0.3 * reach), at + random.offset(reach)]
        };
        strokes.push(added);
    }
}

impl<'a> Sampler<'a> {
    pub fn new(
        Corpus {
            library,
            names,
            words,
            clauses,
        }: &'a Corpus,
    ) -> Self {
        // Two digits are about as wide as one kanji, so they most need to be told from one.
        let numbers = Vec::from_iter((0..3_000).map(|number| number.to_string()));
        let texts = names.iter().chain(clauses).chain(&numbers);
        let text: Vec<char> = texts.flat_map(|text| text.chars()).collect();
        let mut uses: BTreeMap<char, [usize; 2]> = BTreeMap::new();
        for (list, texts) in [names, words].into_iter().enumerate() {
            texts
                .iter()
                .flat_map(|text| text.chars())
                .for_each(|c| uses.entry(c).or_default()[list] += 1);
        }
        // Shapes are in JIS order, where 弌 opens the second, rarer level.
        let level_two = library
            .shapes
            .iter()
            .position(|shape| shape[0] == '弌')
            .unwrap_or(usize::MAX);
        let characters: Vec<(char, usize)> = (library.shapes.iter().enumerate())
            .flat_map(|(index, shape)| shape.iter().map(move |&c| (c, index)))
            .collect();
        let weights = characters.iter().map(|&(c, shape)| {
            let [in_names, in_words] = uses.get(&c).copied().unwrap_or_default();
            weight(c, shape < level_two, in_names, in_words)
        });
        Self {
            library,
            totals: running_totals(weights),
            characters,
            text,
        }
    }

    /// How often each shape is drawn, against a rare kanji's one.
    pub fn exposures(&self) -> Vec<f32> {
        let mut exposures = vec![0.0; self.library.shapes.len()];
        let mut before = 0.0;
        for (&(_, shape), &total) in self.characters.iter().zip(&self.totals) {
            exposures[shape] += total - before;
            before = total;
        }
        exposures
    }

    /// Ink and its shape; a fragment has none.
    pub fn draw(&self, random: &mut Random) -> (Vec<Stroke>, Option<usize>) {
        let hand = Hand::new(random.between(0.0, 1.0).powf(1.15), random);
        let hand = if random.chance(0.4) {
            hand.looser(random.between(1.0, 1.6))
        } else {
            hand
        };
        if random.chance(FRAGMENT_SHARE) {
            return (self.fragment(&hand, random), None);
        }
        let (character, shape) = self.characters[random.weighted(&self.totals)];
        let mut strokes = hand.write(character, self.library, false, random);
        let bounds = Bounds::of(strokes.iter().flatten());
        if strokes.len() > 3 && random.chance(0.03) {
            strokes.push(vec![bounds.centre() + random.offset(0.3 * bounds.extent())]);
        }
        if random.chance(if is_kanji(character) { 0.04 } else { 0.16 }) {
            touch_up(&mut strokes, bounds.extent(), random);
        }
        (strokes, Some(shape))
    }

    /// A run of strokes from a few characters side by side that is clearly none of them.
    fn fragment(&self, hand: &Hand, random: &mut Random) -> Vec<Stroke> {
        loop {
            let (mut line, mut starts, mut edge) = (Vec::new(), vec![0], 0.0);
            let (from, gap) = (
                random.below(self.text.len() - 2),
                random.between(-0.12, 0.25),
            );
            for &character in &self.text[from..from + 3] {
                let strokes = hand.write(character, self.library, true, random);
                let bounds = Bounds::of(strokes.iter().flatten());
                let shift = vec2(edge - bounds.min.x, random.normal(0.06));
                line.extend(
                    strokes
                        .iter()
                        .map(|s| s.iter().map(|&p| p + shift).collect::<Stroke>()),
                );
                starts.push(line.len());
                edge += bounds.width() + gap;
            }
            let ink = |a: usize, b: usize| {
                line[a.min(b)..a.max(b)]
                    .iter()
                    .map(|s| path_length(s))
                    .sum::<f32>()
            };
            for _ in 0..8 {
                let first = if random.chance(0.5) {
                    0
                } else {
                    random.below(starts[1])
                };
                let end = if random.chance(0.35) {
                    starts[1 + random.below(2)]
                } else {
                    first + 1 + random.below(line.len() - first)
                };
                let near_whole = starts.windows(2).any(|whole| {
                    ink(first, whole[0]) + ink(end, whole[1]) <= 0.14 * ink(whole[0], whole[1])
                });
                if !near_whole && Bounds::of(line[first..end].iter().flatten()).width() < 1.7 {
                    return line[first..end].to_vec();
                }
            }
        }
    }
}
