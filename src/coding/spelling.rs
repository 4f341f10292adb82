//! One plain spelling for all the ways to write a name.

use super::tables;
use crate::fold;
use crate::script::Script;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// Stands between the words of a name, where it had の, 性 or a sign.
pub(super) const BREAK: char = ' ';
/// A part of up to this many kana is too easily found inside another word, as メタ is in メタボ.
const SHORT_KANA: usize = 3;
/// After these, a Roman or a kanji numeral is a number.
const COUNTERS: [char; 5] = ['型', '度', '期', '級', '群'];
const NUMERALS: [(&str, &str); 13] = [
    ("VIII", "8"),
    ("VII", "7"),
    ("III", "3"),
    ("II", "2"),
    ("IV", "4"),
    ("VI", "6"),
    ("IX", "9"),
    ("I", "1"),
    ("V", "5"),
    ("一", "1"),
    ("二", "2"),
    ("三", "3"),
    ("四", "4"),
];

/// From each other form of a kanji, or its kana, to the usual form.
static VARIANTS: LazyLock<HashMap<Vec<char>, char>> = LazyLock::new(|| {
    let group = |(usual, others): (&str, Vec<&'static str>)| {
        let usual = usual.chars().next();
        others
            .into_iter()
            .filter_map(move |other| Some((other.chars().collect(), usual?)))
    };
    tables::rows(tables::VARIANTS).flat_map(group).collect()
});

/// From each part of a name to the one that it means the same as.
static EQUIVALENTS: LazyLock<Rewrites> = LazyLock::new(|| {
    Rewrites::new(
        tables::rows(tables::EQUIVALENTS).flat_map(|(usual, others)| {
            // The usual form stands for itself, so that no shorter part of it is rewritten.
            let forms = others.into_iter().chain([usual]);
            forms.map(move |form| (loosened(form), vec![loosened(usual)]))
        }),
    )
});

/// From a part to broader or kindred ones, which a list may have in its place.
static RELATED: LazyLock<Rewrites> = LazyLock::new(|| {
    let row =
        |(part, others): (&str, Vec<&str>)| (plain(part), others.into_iter().map(plain).collect());
    Rewrites::new(tables::rows(tables::RELATED).map(row))
});

type Text = Vec<char>;

/// Parts of a text with what may stand in their place, by first character and longest first.
struct Rewrites(HashMap<char, Vec<(Text, Vec<Text>)>>);

impl Rewrites {
    fn new(rules: impl Iterator<Item = (Text, Vec<Text>)>) -> Self {
        let mut by_first: HashMap<_, Vec<_>> = HashMap::new();
        for rule in rules.filter(|rule| !rule.0.is_empty()) {
            by_first.entry(rule.0[0]).or_default().push(rule);
        }
        for rules in by_first.values_mut() {
            rules.sort_by_key(|rule| std::cmp::Reverse(rule.0.len()));
        }
        Self(by_first)
    }

    /// The longest parts, from the left.
    fn find<'a>(&'a self, text: &'a [char]) -> impl Iterator<Item = (Range<usize>, &'a [Text])> {
        let splits_kana = |at: usize| {
            at > 0
                && text[at - 1..]
                    .iter()
                    .take(2)
                    .filter(|&&c| is_kana(c))
                    .count()
                    == 2
        };
        let mut at = 0;
        std::iter::from_fn(move || loop {
            let start = at;
            let mut rules = self.0.get(text.get(start)?).into_iter().flatten();
            let found = rules.find(|(part, _)| {
                let is_short = part.len() <= SHORT_KANA && part.iter().all(|&c| is_kana(c));
                text[start..].starts_with(part)
                    && !(is_short && (splits_kana(start) || splits_kana(start + part.len())))
            });
            at += found.map_or(1, |rule| rule.0.len());
            if let Some((_, others)) = found {
                return Some((start..at, &others[..]));
            }
        })
    }
}

pub(super) fn is_kana(character: char) -> bool {
    matches!(character, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | 'ー')
}

pub(super) fn is_kanji(character: char) -> bool {
    Script::of(character) == Script::Kanji
}

pub(super) fn is_hiragana(character: char) -> bool {
    matches!(character, 'ぁ'..='ゖ')
}

/// The spelling under which names are compared: [`loosened`], with one form for equivalent parts.
pub(super) fn plain(text: &str) -> Text {
    let text = loosened(text);
    let (mut plain, mut done) = (Vec::with_capacity(text.len()), 0);
    for (part, usual) in EQUIVALENTS.find(&text) {
        plain.extend(text[done..part.start].iter().chain(&usual[0]));
        done = part.end;
    }
    plain.extend(&text[done..]);
    plain
}

/// A plain text again, once for each part that has a related one, with that in its place.
pub(super) fn with_related_parts(text: &[char]) -> Vec<Text> {
    let replaced = |(part, others): (Range<usize>, &[Text])| {
        Vec::from_iter(
            others
                .iter()
                .map(|other| [&text[..part.start], other, &text[part.end..]].concat()),
        )
    };
    RELATED.find(text).flat_map(replaced).collect()
}

/// With one form of each kanji, numeral and kana, and with breaks for what only joins words.
pub(super) fn loosened(text: &str) -> Text {
    let text = with_digits(&Vec::from_iter(fold(text).chars()));
    let mut loose = Vec::with_capacity(text.len());
    let mut at = 0;
    let same_kana = |a: &char, b: &char| {
        is_kana(*a) && is_kana(*b) && (is_hiragana(*a) == is_hiragana(*b) || *b == 'ー')
    };
    for run in text.chunk_by(same_kana) {
        let beside = |offset: isize| {
            text.get((at as isize + offset) as usize)
                .copied()
                .unwrap_or(BREAK)
        };
        let usual = VARIANTS
            .get(run)
            .or_else(|| VARIANTS.get(run.strip_suffix(&['の'])?));
        match (usual, run) {
            (Some(&usual), _) => loose.push(usual),
            // 症 is as often left off as written, and says nothing.
            (_, ['症']) => {}
            (_, ['.' | '/' | ',']) if beside(-1).is_ascii_digit() && beside(1).is_ascii_digit() => {
                loose.extend(run)
            }
            // Within a foreign name, a dot or a hyphen may or may not be written.
            (_, ['・' | '-' | '=']) if is_kana(beside(-1)) && is_kana(beside(1)) => {}
            (_, ['の' | '性']) => loose.push(BREAK),
            (_, [sign]) if !sign.is_alphanumeric() && *sign != '%' => loose.push(BREAK),
            (_, [letter]) if !is_kana(*letter) => loose.extend(letter.to_lowercase()),
            _ => push_loose_kana(run, &mut loose),
        }
        at += run.len();
    }
    loose
}

/// Katakana, without what the spellings of one foreign name differ in.
fn push_loose_kana(run: &[char], loose: &mut Text) {
    for &character in run {
        let kana = match is_hiragana(character) {
            true => char::from_u32(character as u32 + 0x60).unwrap_or(character),
            false => character,
        };
        let small_vowel = ['ァ', 'ィ', 'ゥ', 'ェ', 'ォ']
            .iter()
            .position(|&it| it == kana);
        match (kana, small_vowel, loose.last_mut()) {
            (_, Some(vowel), Some(last @ 'ブ')) => *last = ['バ', 'ビ', 'ブ', 'ベ', 'ボ'][vowel],
            (_, Some(vowel), _) => loose.push(['ア', 'イ', 'ウ', 'エ', 'オ'][vowel]),
            ('ー' | 'ッ', ..) => {}
            ('ヴ', ..) => loose.push('ブ'),
            ('ヂ', ..) => loose.push('ジ'),
            ('ヅ', ..) => loose.push('ズ'),
            _ => loose.push(kana),
        }
    }
}

/// II型 and 二型 become 2型.
fn with_digits(text: &[char]) -> Text {
    let (mut written, mut at) = (Vec::with_capacity(text.len()), 0);
    while at < text.len() {
        let begins_word = at == 0 || !text[at - 1].is_ascii_alphabetic();
        let counts = |&&(numeral, _): &&(&str, &str)| {
            let length = numeral.chars().count();
            let after = text.get(at + length);
            let stands_alone = length > 1 && after.is_none_or(|it| !it.is_ascii_alphabetic());
            numeral.chars().eq(text[at..].iter().copied().take(length))
                && (stands_alone || after.is_some_and(|it| COUNTERS.contains(it)))
        };
        let may_count = begins_word && "IV一二三四".contains(text[at]);
        match NUMERALS.iter().filter(|_| may_count).find(counts) {
            Some((numeral, digit)) => {
                written.extend(digit.chars());
                at += numeral.chars().count();
            }
            None => {
                written.push(text[at]);
                at += 1;
            }
        }
    }
    written
}
