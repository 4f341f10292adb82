//! One plain spelling for all the ways to write a name.

use super::tables;
use crate::fold::numbers_apart;
use crate::script::Script;
use crate::sorted::Sorted;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// Stands between the words of a name, where it had の, 性 or a sign.
pub(super) const BREAK: char = ' ';
/// A part of up to this many kana is too easily found inside another word, as メタ is in メタボ.
const SHORT_KANA: usize = 3;
/// After 第 or before one of these, a Roman or a kanji numeral is a number.
const COUNTERS: [char; 6] = ['型', '度', '期', '級', '群', '因'];
pub(super) const KANJI_NUMERALS: &str = "一二三四五六七八九十";
/// From 1 up. No factor, nerve, stage or type goes further.
const NUMERALS: [[&str; 2]; 13] = [
    ["I", "一"],
    ["II", "二"],
    ["III", "三"],
    ["IV", "四"],
    ["V", "五"],
    ["VI", "六"],
    ["VII", "七"],
    ["VIII", "八"],
    ["IX", "九"],
    ["X", "十"],
    ["XI", "十一"],
    ["XII", "十二"],
    ["XIII", "十三"],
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
            rules.order_by_key(|rule| std::cmp::Reverse(rule.0.len()));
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
    with_usual_parts(&loosened(text))
}

pub(super) fn with_usual_parts(text: &[char]) -> Text {
    let (mut plain, mut done) = (Vec::with_capacity(text.len()), 0);
    for (part, usual) in EQUIVALENTS.find(text) {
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
    let text = with_digits(&Vec::from_iter(numbers_apart(text).chars()));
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

/// II型 and 二型 become 2型, 第VIII因子 becomes 第8因子, and StageIIIA Stage3A.
fn with_digits(text: &[char]) -> Text {
    let (mut written, mut at) = (Vec::with_capacity(text.len()), 0);
    while at < text.len() {
        match numeral(&text[..at], &text[at..]) {
            Some((number, length)) => {
                written.extend(number.to_string().chars());
                at += length;
            }
            None => {
                written.push(text[at]);
                at += 1;
            }
        }
    }
    written
}

/// The value and the length of the numeral that a text begins with, if it is a number there.
fn numeral(before: &[char], text: &[char]) -> Option<(usize, usize)> {
    let is_roman = |it: &char| "IVXivx".contains(*it);
    let is_kanji = |it: &char| KANJI_NUMERALS.contains(*it);
    let of_its_script = if is_roman(&text[0]) {
        is_roman
    } else {
        is_kanji
    };
    let length = text.iter().take_while(|it| of_its_script(it)).count();
    let begins_word = before.last().is_none_or(|it| {
        !of_its_script(it)
            && (!it.is_ascii_alphabetic() || (it.is_ascii_lowercase() && text[0].is_uppercase()))
    });
    if length == 0 || !begins_word {
        return None;
    }
    let own = String::from_iter(&text[..length]).to_ascii_uppercase();
    let number = 1 + NUMERALS
        .iter()
        .position(|forms| forms.contains(&own.as_str()))?;
    let after = match &text[length..] {
        ['A'..='C' | 'a'..='c', rest @ ..] if text[0].is_uppercase() => rest.first(),
        rest => rest.first(),
    };
    let follows_stage = before.ends_with(&['a', 'g', 'e']) || before.ends_with(&['ー', 'ジ']);
    let is_number = (length > 1 && is_roman(&text[0]))
        || before.last() == Some(&'第')
        || (follows_stage && is_roman(&text[0]))
        || after.is_some_and(|it| COUNTERS.contains(it));
    (is_number && after.is_none_or(|it| !it.is_ascii_alphabetic())).then_some((number, length))
}
