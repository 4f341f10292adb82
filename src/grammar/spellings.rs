//! Other ways to write what a list spells: variant forms, and kana for a kanji.

use std::sync::LazyLock;

/// A trie over what is written, with katakana folded to hiragana.
pub struct Spellings {
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Node {
    /// Sorted.
    children: Vec<(char, Place)>,
    listed: Vec<Listed>,
}

/// What a list may have where the ink has this spelling.
pub struct Listed {
    pub text: &'static str,
    /// A reading may stand for several kanji; a variant form stands for just this.
    pub by_sound: bool,
}

/// A node of the trie.
pub type Place = u16;
pub const ROOT: Place = 0;

/// Roman numerals are one character under the pen, and several letters once folded.
const NUMERALS: [(&str, &str); 2] = [("Ⅱ", "II"), ("Ⅲ", "III")];

pub static SPELLINGS: LazyLock<Spellings> = LazyLock::new(|| {
    let mut spellings = Spellings {
        nodes: vec![Node::default()],
    };
    for group in include_str!("../../lexicons/variants.tsv").lines() {
        for written in group.split('\t') {
            let others = group.split('\t').filter(|&other| other != written);
            others.for_each(|text| spellings.add(written, text, false));
        }
    }
    NUMERALS
        .iter()
        .for_each(|(written, text)| spellings.add(written, text, false));
    for (kanji, readings) in include_str!("../../lexicons/readings.tsv")
        .lines()
        .filter_map(|l| l.split_once('\t'))
    {
        readings
            .split(' ')
            .for_each(|reading| spellings.add(reading, kanji, true));
    }
    spellings
});

pub fn hiragana(character: char) -> char {
    match character {
        'ァ'..='ヶ' => char::from_u32(character as u32 - 0x60).unwrap_or(character),
        _ => character,
    }
}

impl Spellings {
    pub fn step(&self, place: Place, written: char) -> Option<Place> {
        let children = &self.nodes[usize::from(place)].children;
        children
            .binary_search_by_key(&hiragana(written), |child| child.0)
            .ok()
            .map(|at| children[at].1)
    }

    pub fn goes_on(&self, place: Place) -> bool {
        !self.nodes[usize::from(place)].children.is_empty()
    }

    pub fn listed(&self, place: Place) -> &[Listed] {
        &self.nodes[usize::from(place)].listed
    }

    fn add(&mut self, written: &str, text: &'static str, by_sound: bool) {
        let mut place = ROOT;
        for character in written.chars().map(hiragana) {
            place = self.step(place, character).unwrap_or_else(|| {
                let new = self.nodes.len() as Place;
                let children = &mut self.nodes[usize::from(place)].children;
                children.insert(
                    children.partition_point(|child| child.0 < character),
                    (character, new),
                );
                self.nodes.push(Node::default());
                new
            });
        }
        let listed = &mut self.nodes[usize::from(place)].listed;
        if listed.iter().all(|other| other.text != text) {
            listed.push(Listed { text, by_sound });
        }
    }
}
