//! Other ways to write what a list spells: variant forms, and kana for a kanji.

use super::trie::Trie;
use std::sync::LazyLock;

/// What a list may have where the ink has this spelling.
pub struct Listed {
    pub text: &'static str,
    /// A reading may stand for several kanji; a variant form stands for just this.
    pub by_sound: bool,
}

/// Roman numerals are one character under the pen, and several letters once folded. A list may also
/// have the number in digits.
const NUMERALS: [[&str; 3]; 12] = [
    ["Ⅰ", "I", "1"],
    ["Ⅱ", "II", "2"],
    ["Ⅲ", "III", "3"],
    ["Ⅳ", "IV", "4"],
    ["Ⅴ", "V", "5"],
    ["Ⅵ", "VI", "6"],
    ["Ⅶ", "VII", "7"],
    ["Ⅷ", "VIII", "8"],
    ["Ⅸ", "IX", "9"],
    ["Ⅹ", "X", "10"],
    ["Ⅺ", "XI", "11"],
    ["Ⅻ", "XII", "12"],
];

/// A chart's short ways to write a side. Without them, Lt would be read as the cue hx.
const SIDES: [(&str, [&str; 4]); 3] = [
    ("右", ["Rt", "Rt.", "rt", "(右)"]),
    ("左", ["Lt", "Lt.", "lt", "(左)"]),
    ("両", ["Bil", "Bil.", "bil", "(両)"]),
];

/// By what is written, with katakana folded to hiragana.
pub static SPELLINGS: LazyLock<Trie<Vec<Listed>>> = LazyLock::new(|| {
    let mut spellings = Trie::<Vec<Listed>>::default();
    let mut add = |written: &str, text: &'static str, by_sound: bool| {
        let listed = spellings.entry(written.chars().map(hiragana));
        if listed.iter().all(|other| other.text != text) {
            listed.push(Listed { text, by_sound });
        }
    };
    for group in include_str!("../../lexicons/variants.tsv").lines() {
        for written in group.split('\t') {
            let others = group.split('\t').filter(|&other| other != written);
            others.for_each(|text| add(written, text, false));
        }
    }
    for [numeral, letters, digits] in NUMERALS {
        for (written, text) in [(numeral, letters), (numeral, digits), (letters, digits)] {
            add(written, text, false);
        }
    }
    for (side, forms) in SIDES {
        forms.iter().for_each(|written| add(written, side, false));
    }
    for (kanji, readings) in include_str!("../../lexicons/readings.tsv")
        .lines()
        .filter_map(|l| l.split_once('\t'))
    {
        readings
            .split(' ')
            .for_each(|reading| add(reading, kanji, true));
    }
    spellings
});

pub fn hiragana(character: char) -> char {
    match character {
        'ァ'..='ヶ' => char::from_u32(character as u32 - 0x60).unwrap_or(character),
        _ => character,
    }
}
