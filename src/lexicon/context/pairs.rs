//! What the classifier sees of words that were read without a lexicon: pairs of their most
//! confident characters, with the distance between them.

use crate::fold;
use crate::sorted::Sorted;

/// A character that was read less confidently only keeps its place.
const CONFIDENT: f32 = 0.5;
/// The furthest apart that the two of a pair may be.
const REACH: usize = 4;
/// Stands before and after each word, so that a pair can tell where in the word it lies.
const EDGE: char = ' ';

/// Two characters of 21 bits, and their distance.
pub type Pair = u64;

#[derive(Default)]
pub struct Pairs(Vec<Pair>);

impl Pairs {
    /// Adds characters, each with its probability. Any that is no letter or digit ends a word.
    pub fn add(&mut self, reading: impl IntoIterator<Item = (char, f32)>) {
        // The latest characters of the word, newest first.
        let mut before = [None; REACH];
        let edge = [(EDGE, 1.0)];
        for (character, probability) in edge.into_iter().chain(reading).chain(edge) {
            let character = match character.is_alphanumeric() {
                true => (probability >= CONFIDENT).then(|| character.to_ascii_lowercase()),
                false => Some(EDGE),
            };
            for (distance, first) in (0..).zip(before) {
                if let Some(pair) = first.zip(character).filter(|&pair| pair != (EDGE, EDGE)) {
                    let [first, second] = [pair.0, pair.1].map(Pair::from);
                    self.0.push((first << 24) | (second << 3) | distance);
                }
            }
            if character == Some(EDGE) {
                before = [None; REACH];
            }
            before.rotate_right(1);
            before[0] = character;
        }
    }

    /// Adds typed text, of which every character is certain.
    pub fn add_text(&mut self, text: &str) {
        for word in text.split_whitespace() {
            self.add(fold(word).chars().map(|character| (character, 1.0)));
        }
    }

    /// Each once, ascending.
    pub fn distinct(mut self) -> Vec<Pair> {
        self.0.order_by(Ord::cmp);
        self.0.dedup();
        self.0
    }
}
