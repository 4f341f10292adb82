//! A model without a network, so that search, grammar and verdict are tested exactly.
//!
//! Each character is one stroke shaped like `<`, whose number of points says what it looks like.

use crate::classify::{Classifier, Order, Scores, Scratch};
use crate::geometry::Vec2;
use crate::model::{Characters, Parameters, Profile, Signals, Spreads, Terms};
use crate::script::{Script, SCRIPTS};
use crate::segment::cuts::{CutModel, GAP_FEATURES, HIDDEN};
use crate::{Ink, Lexicon, LexiconBuilder, Model, Point, Recognizer};
use std::sync::Arc;

/// The points of a mark. The stroke of the first look has one more.
const MARK_POINTS: usize = 2;
const UNLIKE: f32 = -30.0;

/// Ink, and what a classifier is to see in it.
#[derive(Default)]
pub struct Page {
    strokes: Vec<Vec<Point>>,
    /// For each character, what it looks like and with which logit.
    looks: Vec<Vec<(char, f32)>>,
    /// What a character and the next look like together.
    pairs: Vec<(usize, char)>,
    edge: f64,
}

impl Page {
    /// Clear characters. A full stop is a tap at the foot of the one before, nearly touching it.
    pub fn clear(self, text: &str) -> Self {
        text.chars().fold(self, |mut page, character| {
            if character != '.' {
                return page.like(&[(character, 0.0)]);
            }
            let x = page.edge - 0.28;
            page.strokes.push(vec![Point { x, y: 0.85 }; MARK_POINTS]);
            page
        })
    }

    /// One character that looks like each of these, by their logits.
    pub fn like(mut self, looks: &[(char, f32)]) -> Self {
        let point = |x: f64, y| Point {
            x: self.edge + x,
            y,
        };
        let count = self.looks.len() + 1;
        let along = (0..count).map(|at| at as f64 / count as f64);
        let mut stroke = Vec::from_iter(along.map(|it| point(0.7 * (1.0 - it), 0.5 * it)));
        stroke.extend([point(0.0, 0.5), point(0.7, 1.0)]);
        self.strokes.push(stroke);
        self.looks.push(looks.to_vec());
        self.edge += 1.05;
        self
    }

    /// Two clear characters, close together, that also look like one other.
    pub fn pair(mut self, [first, second]: [char; 2], together: char) -> Self {
        self.pairs.push((self.looks.len(), together));
        self = self.like(&[(first, 0.0)]);
        self.edge -= 0.27;
        self.like(&[(second, 0.0)])
    }

    pub fn ink(&self) -> Ink {
        Ink::new(self.strokes.clone()).unwrap()
    }

    pub fn recognizer(&self, lists: &[&str]) -> Recognizer {
        let add = |builder: LexiconBuilder<'static>, list: &&str| {
            builder.source("list.tsv", list.as_bytes().to_vec().leak())
        };
        let built = lists
            .iter()
            .fold(LexiconBuilder::new(), add)
            .build()
            .unwrap();
        let lexicon = Lexicon::from_bytes(built.bytes).unwrap();
        let seen = self
            .looks
            .iter()
            .flatten()
            .map(|it| it.0)
            .chain(self.pairs.iter().map(|it| it.1));
        let mut alphabet = Vec::from_iter(seen.chain('!'..='~').chain(lexicon.alphabet().to_vec()));
        alphabet.extend("・、。左右両急慢亢低上下内外動静良悪".chars());
        alphabet.sort_unstable();
        alphabet.dedup();
        let profile = |(shape, &character): (u16, &char)| Profile {
            character,
            shape,
            form: [0; 5],
            rarity: match Script::of(character) {
                Script::Kanji => 70,
                Script::Digit => 23,
                _ => 40,
            },
            exposure: 0,
        };
        let profiles = (0..).zip(&alphabet).map(profile).collect();
        let model = Model {
            characters: Characters::new(profiles, alphabet.len()).unwrap(),
            classifier: Box::new(Scripted {
                alphabet,
                looks: self.looks.clone(),
                pairs: self.pairs.clone(),
            }),
            line_network: None,
            identity: 0,
            parameters: parameters(),
        };
        Recognizer::new(Arc::new(model), Arc::new(lexicon))
    }
}

struct Scripted {
    alphabet: Vec<char>,
    looks: Vec<Vec<(char, f32)>>,
    pairs: Vec<(usize, char)>,
}

impl Classifier for Scripted {
    fn shapes(&self) -> usize {
        self.alphabet.len()
    }

    /// Like the network, it overlooks a mark beside a character.
    fn classify(&self, strokes: &[Vec<Vec2>], _: Order, _: &mut Scratch) -> Scores {
        let characters = Vec::from_iter(
            strokes
                .iter()
                .filter_map(|it| it.len().checked_sub(MARK_POINTS + 1)),
        );
        let pair = |first| self.pairs.iter().find(|it| it.0 == first);
        let (looks, whole) = match characters[..] {
            [] => (vec![('・', 0.0)], -3.0),
            [only] => (self.looks[only].clone(), 9.0),
            [first, _] if pair(first).is_some() => {
                (Vec::from_iter(pair(first).map(|it| (it.1, 0.0))), 0.0)
            }
            _ => (vec![('#', 0.0)], UNLIKE),
        };
        let logit = |character: &char| {
            looks
                .iter()
                .find(|it| it.0 == *character)
                .map_or(UNLIKE, |it| it.1)
        };
        Scores::new(&Vec::from_iter(self.alphabet.iter().map(logit)), whole)
    }
}

/// A cut wherever there is a gap, no geometry, and a confidence that is the first answer's share.
fn parameters() -> Parameters {
    let mut cuts = CutModel {
        first: vec![[0.0; HIDDEN]; GAP_FEATURES + 1],
        second: vec![[0.0; HIDDEN]; HIDDEN + 1],
        output: [0.0; HIDDEN],
        bias: -4.0,
    };
    (cuts.first[0][0], cuts.second[0][0], cuts.output[0]) = (1.0, 1.0, 30.0);
    Parameters {
        cuts,
        spreads: Spreads {
            single: [[1.0; 5]; SCRIPTS],
            pair: [1.0; 3],
            space: 0.0,
        },
        weights: Terms {
            shape: 1.0,
            cut: 1.0,
            uncut: 1.0,
            whole: 1.0,
            character: 4.0,
            ..Terms::default()
        },
        scripts: [[-2.0; SCRIPTS]; SCRIPTS + 1],
        calibration: Signals {
            over_all: 1.0,
            ..Signals::default()
        },
    }
}
