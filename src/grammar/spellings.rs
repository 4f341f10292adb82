//! Other ways to write what a list spells: variant forms, abbreviations, and kana for a kanji.

use crate::coding::caveats::{Side, SIDES};
use crate::coding::tables;
use crate::script::hiragana;
use crate::trie::Trie;
use std::sync::LazyLock;

/// What a list may have where the ink has this spelling.
pub struct Listed {
    pub text: &'static str,
    /// A reading may stand for several kanji; a variant form stands for just this.
    pub by_sound: bool,
    /// How many commoner meanings an abbreviation has.
    pub rank: u8,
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

/// By what is written, spelled [`loosely`].
pub static SPELLINGS: LazyLock<Trie<Vec<Listed>>> = LazyLock::new(|| {
    let mut spellings = Trie::<Vec<Listed>>::default();
    let mut add = |written: &str, text: &'static str, by_sound: bool| {
        let listed = spellings.entry(
            written
                .chars()
                .enumerate()
                .map(|(at, it)| loosely(it, at == 0)),
        );
        if listed.iter().all(|other| other.text != text) {
            let is_abbreviation = !by_sound
                && written.contains(|it: char| it.is_ascii_uppercase())
                && !text.is_ascii();
            let rank = if is_abbreviation {
                listed.len() as u8
            } else {
                0
            };
            listed.push(Listed {
                text,
                by_sound,
                rank,
            });
        }
    };
    for group in tables::VARIANTS.lines() {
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
    // Without the short ways to write a side, Lt would be read as the cue hx.
    for Side { kanji, short, .. } in SIDES {
        let bracketed = format!("({kanji})");
        for written in [
            short,
            &format!("{short}."),
            &short.to_lowercase(),
            &bracketed,
        ] {
            add(written, kanji, false);
        }
    }
    for (written, meanings) in tables::rows(tables::ABBREVIATIONS) {
        // The table's eponyms and English words are left to coding.
        if written.chars().filter(char::is_ascii_lowercase).count() <= 2 {
            meanings
                .into_iter()
                .for_each(|text| add(written, text, false));
        }
    }
    for (kanji, readings) in tables::READINGS.lines().filter_map(|l| l.split_once('\t')) {
        readings
            .split(' ')
            .for_each(|reading| add(reading, kanji, true));
    }
    spellings
});

/// Katakana count as hiragana. A pen hardly tells C from c, so only a first letter keeps its case.
pub fn loosely(character: char, is_first: bool) -> char {
    match is_first {
        true => hiragana(character),
        false => hiragana(character).to_ascii_lowercase(),
    }
}
