//! The kinds of character.

/// Characters that are written, and follow each other, in much the same way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Script {
    Kanji,
    Hiragana,
    SmallHiragana,
    Katakana,
    SmallKatakana,
    LongVowel,
    Digit,
    Capital,
    Lowercase,
    Sign,
}

pub const FIRST_KANJI: char = '\u{3400}';
pub const SCRIPTS: usize = Script::Sign as usize + 1;

impl Script {
    pub fn of(character: char) -> Self {
        match character {
            FIRST_KANJI.. | '々' => Self::Kanji,
            'ぁ' | 'ぃ' | 'ぅ' | 'ぇ' | 'ぉ' | 'っ' | 'ゃ' | 'ゅ' | 'ょ' | 'ゎ' => {
                Self::SmallHiragana
            }
            'ァ' | 'ィ' | 'ゥ' | 'ェ' | 'ォ' | 'ッ' | 'ャ' | 'ュ' | 'ョ' | 'ヮ' | 'ヵ' | 'ヶ' => {
                Self::SmallKatakana
            }
            'ぁ'..='ゖ' => Self::Hiragana,
            'ァ'..='ヺ' => Self::Katakana,
            'ー' => Self::LongVowel,
            '0'..='9' => Self::Digit,
            'A'..='Z' | 'Ⅰ'..='Ⅻ' => Self::Capital,
            'a'..='z' | 'α'..='ω' => Self::Lowercase,
            _ => Self::Sign,
        }
    }
}

pub fn hiragana(character: char) -> char {
    match character {
        'ァ'..='ヶ' => char::from_u32(character as u32 - 0x60).unwrap_or(character),
        _ => character,
    }
}
