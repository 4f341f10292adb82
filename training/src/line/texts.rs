//! What is written for the line network. Much of it is scrambled, so that the network learns shapes
//! and leaves the language to the search.

use crate::corpus::Corpus;
use crate::latin;
use crate::synth::library::is_kanji;
use crate::synth::numbers;
use crate::synth::random::Random;
use crate::Outcome;
use std::path::Path;

/// In characters. Kanji take most of the frames, and have least to teach.
const LONGEST_JAPANESE: usize = 9;

pub struct Texts {
    english: String,
    /// Where each word of that begins.
    starts: Vec<usize>,
    /// Every character but the kanji.
    alphabet: Vec<char>,
    /// The kana of the corpus, as often as it has them.
    kana: Vec<char>,
}

/// A text, and whether it is in a Western hand.
pub type Part = (String, bool);

impl Texts {
    pub fn load(cache: &Path, corpus: &Corpus) -> Outcome<Self> {
        let english = std::fs::read_to_string(cache.join("latin/words.txt"))?;
        let all = corpus.library.shapes.iter().flatten().copied();
        let prose = corpus
            .clauses
            .iter()
            .chain(&corpus.names)
            .flat_map(|it| it.chars());
        Ok(Self {
            starts: english.match_indices('\n').map(|it| it.0 + 1).collect(),
            english,
            alphabet: all.filter(|&it| !is_kanji(it)).collect(),
            kana: prose.filter(|it| ('ぁ'..='ー').contains(it)).collect(),
        })
    }

    pub fn any(&self, corpus: &Corpus, random: &mut Random) -> Vec<Part> {
        match random.below(100) {
            0..=37 => vec![(self.english(random), true)],
            38..=58 => vec![(number(random), true)],
            59..=63 => vec![(number(random), false)],
            64..=75 => {
                let alone = match random.chance(0.55) {
                    true => *random.pick(&self.alphabet[..]),
                    false => corpus.any_text(random).chars().next().unwrap_or('一'),
                };
                let ascii = char::from(b'!' + random.below(94) as u8);
                match random.chance(0.5) && self.alphabet.contains(&ascii) {
                    true => vec![(ascii.to_string(), random.chance(0.7))],
                    false => vec![(alone.to_string(), false)],
                }
            }
            76..=93 => vec![(self.japanese(corpus, LONGEST_JAPANESE, random), false)],
            _ => {
                let first = random.below(2);
                let part = |at: usize| match (at % 2, random.chance(0.6)) {
                    (0, _) => (self.japanese(corpus, 3, random), false),
                    (_, true) => (number(random), true),
                    (_, false) => (self.english(random), true),
                };
                (first..first + 3).map(part).collect()
            }
        }
    }

    fn english(&self, random: &mut Random) -> String {
        let mut word = |_| self.english[*random.pick(&self.starts)..].lines().next();
        let words = Vec::from_iter((0..3).filter_map(&mut word));
        let text = match random.below(10) {
            0..=2 => words[0].chars().take(11).collect(),
            _ => latin::text::sample(&words, random),
        };
        text.replace('\'', "")
    }

    fn japanese(&self, corpus: &Corpus, longest: usize, random: &mut Random) -> String {
        let text = match random.chance(0.6) {
            true => random.pick(&corpus.clauses).clone(),
            false => corpus.any_text(random),
        };
        let spare = text.chars().count().saturating_sub(longest);
        let kept = text.chars().skip(random.below(spare + 1)).take(longest);
        let scrambled = *random.pick(&[0.0, 0.2, 0.5, 0.8]);
        let other = |character| match (random.chance(scrambled), random.below(10)) {
            (true, 0..=5) => *random.pick(&self.kana),
            (true, 6..=8) => *random.pick(&self.alphabet),
            _ => character,
        };
        kept.map(other).collect()
    }
}

/// A number in any hand, or with the kanji of a date or a unit.
pub fn in_a_number_field(random: &mut Random) -> Vec<Part> {
    let era = format!(
        "{}{}年",
        random.pick(&["令和", "平成", "昭和", "大正", "約"]),
        1 + random.below(64)
    );
    match random.below(20) {
        0 => vec![(era, false)],
        1 | 2 => vec![(numbers::number(random), false)],
        _ => vec![(number(random), random.chance(0.9))],
    }
}

/// Any digits, a date, or a number of a chart. Only ASCII and signs are in it.
fn number(random: &mut Random) -> String {
    let digits = |least: usize, most: usize, random: &mut Random| {
        let count = least + random.below(most - least + 1);
        String::from_iter((0..count).map(|_| char::from(*random.pick(b"001123456789"))))
    };
    match random.below(20) {
        0..=4 => digits(1, 6, random),
        5..=7 => format!(
            "{}{}",
            random.pick(&["1", "1", "", "2"]),
            digits(1, 2, random)
        ),
        8..=12 => {
            let mark = *random.pick(&["/", "/", "/", "/", ".", ".", "-", ":"]);
            let parts = 2 + random.below(2);
            Vec::from_iter((0..parts).map(|_| digits(1, 3, random))).join(mark)
        }
        13 | 14 => numbers::result(random),
        _ => {
            let all = std::iter::repeat_with(|| numbers::entry(random));
            all.take(99)
                .find(|it| it.chars().all(|it| it < '\u{3000}'))
                .unwrap_or("0".into())
        }
    }
}
