//! Single characters and wrongly cut fragments, for the network.

use crate::corpus::Corpus;
use crate::synth::hand::Hand;
use crate::synth::library::{is_kanji, Library};
use crate::synth::numbers;
use crate::synth::random::{running_totals, Random};
use crate::synth::Stroke;
use karute_ink::internals::classify::Order;
use karute_ink::internals::geometry::{path_length, vec2, Bounds};
use std::collections::BTreeMap;

const FRAGMENT_SHARE: f32 = 0.14;
/// Of pen templates, the shares shown without directions, as paper is, and in a made-up order.
const UNDIRECTED_SHARE: f32 = 0.1;
const SCRAMBLED_SHARE: f32 = 0.05;
/// A font's traced strokes have a guessed order, which passes for an unusual one.
const UNDIRECTED_FONT_SHARE: f32 = 0.55;

pub struct Sampler<'a> {
    library: &'a Library,
    /// Each character with its shape's index.
    characters: Vec<(char, usize)>,
    totals: Vec<f32>,
    /// Running medical text, so that fragments come from the characters that the product meets.
    text: Vec<char>,
}

/// How often a character is drawn, against a rare kanji's one.
fn weight(character: char, level_one: bool, [in_names, in_words, in_prose]: [usize; 3]) -> f32 {
    match character {
        'ゔ' | 'ゐ' | 'ゑ' | 'ヰ' | 'ヱ' | 'ゎ' | 'ヮ' | 'ヵ' | 'ヶ' => 3.0,
        'ぁ' | 'ぃ' | 'ぅ' | 'ぇ' | 'ぉ' | 'ゃ' | 'ゅ' | 'ょ' | 'ァ' | 'ィ' | 'ゥ' | 'ォ' => {
            3.0
        }
        'ぁ'..='ん' => 50.0 + 3.0 * (in_prose as f32).sqrt(),
        'ァ'..='ヴ' | 'ー' => 46.0,
        '0'..='9' => 70.0,
        '/' => 45.0,
        // These differ in little from commoner characters, and need samples to show it.
        _ if "ⅣⅤⅥⅦⅧⅨⅩⅪⅫ△※〒≧≦⇒♂♀㐧门髙﨑濵栁桒曺彅".contains(character) => {
            12.0
        }
        'Ⅰ' | '○' | '德' => 0.01,
        'a'..='z' | 'α'..='μ' => 28.0,
        '(' | ')' | '%' | '、' | ',' | '~' => 24.0,
        'A'..='Z' => 20.0,
        _ if is_kanji(character) => {
            let base = if level_one { 1.8 } else { 1.0 };
            let in_charts = (in_names as f32).ln_1p() + (in_prose as f32).ln_1p();
            base + 1.4 * in_charts + 0.9 * (in_words.min(250) as f32).sqrt()
        }
        _ => 7.0,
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

/// Someone who copies a shape that they never learned takes its strokes any way round.
fn scramble(strokes: &mut [Stroke], random: &mut Random) {
    let (swapping, reversing) = (random.between(0.0, 0.8), random.between(0.0, 0.6));
    for at in 0..strokes.len() {
        if random.chance(swapping) {
            strokes.swap(at, random.below(strokes.len()));
        }
        if random.chance(reversing) {
            strokes[at].reverse();
        }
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
        let random = &mut Random::new(0);
        let numbers = Vec::from_iter((0..3_000).map(|_| numbers::entry(random)));
        let texts = names.iter().chain(clauses).chain(clauses).chain(&numbers);
        let text: Vec<char> = texts.flat_map(|text| text.chars()).collect();
        let mut uses: BTreeMap<char, [usize; 3]> = BTreeMap::new();
        for (list, texts) in [names, words, clauses].into_iter().enumerate() {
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
            weight(
                c,
                shape < level_two,
                uses.get(&c).copied().unwrap_or_default(),
            )
        });
        Self {
            library,
            totals: running_totals(weights),
            characters,
            text,
        }
    }

    /// The same, but with only these characters, each as often as before.
    pub fn only(self, wanted: &str) -> Self {
        let before = [0.0].into_iter().chain(self.totals.iter().copied());
        let weights = (self.characters.iter().zip(&self.totals).zip(before))
            .map(|((it, total), before)| f32::from(wanted.contains(it.0)) * (total - before));
        Self {
            totals: running_totals(weights),
            ..self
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

    /// A character and its shape.
    pub fn character(&self, random: &mut Random) -> (char, usize) {
        self.characters[random.weighted(&self.totals)]
    }

    /// Ink and its shape; a fragment has none.
    pub fn draw(&self, random: &mut Random) -> (Vec<Stroke>, Order, Option<usize>) {
        let hand = Hand::new(random.between(0.0, 1.0).powf(0.9), random);
        let hand = if random.chance(0.4) {
            hand.looser(random.between(1.0, 1.6))
        } else {
            hand
        };
        let order =
            |undirected_share: f32, random: &mut Random| match random.chance(undirected_share) {
                true => Order::Unknown,
                false => Order::Written,
            };
        if random.chance(FRAGMENT_SHARE) {
            return (
                self.fragment(&hand, random),
                order(2.0 * UNDIRECTED_SHARE, random),
                None,
            );
        }
        let (character, shape) = self.character(random);
        let glyph = hand.template(character, self.library, false, random);
        let mut strokes = hand.trace(&glyph, character, random);
        if random.chance(SCRAMBLED_SHARE * if is_kanji(character) { 1.0 } else { 2.0 }) {
            scramble(&mut strokes, random);
        }
        let bounds = Bounds::of(strokes.iter().flatten());
        if strokes.len() > 3 && random.chance(0.03) {
            strokes.push(vec![bounds.centre() + random.offset(0.3 * bounds.extent())]);
        }
        if random.chance(if is_kanji(character) { 0.03 } else { 0.1 }) {
            touch_up(&mut strokes, bounds.extent(), random);
        }
        let undirected_share = if glyph.penned {
            UNDIRECTED_SHARE
        } else {
            UNDIRECTED_FONT_SHARE
        };
        (strokes, order(undirected_share, random), Some(shape))
    }

    /// A run of strokes from a few characters side by side that is clearly none of them.
    pub fn fragment(&self, hand: &Hand, random: &mut Random) -> Vec<Stroke> {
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
