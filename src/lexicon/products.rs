//! A list's drugs as a doctor writes them: a stem, and any of the other parts of the name.
//!
//! アムロジピンＯＤ錠５ｍｇ「トーワ」 has the stem アムロジピン, and the parts OD, 錠, 5mg and a maker. The
//! products that share a stem are a family.

use super::row::{ICD10, RECEIPT};
use super::{EntryId, Lexicon, Part as Place};
use crate::fold::normalized;
use crate::numbers::number_length;
use crate::script::Script;
use crate::trie::Trie;
use crate::{Codes, EntryKind};
use karute_ink_meaning::fold::usual;
use std::sync::{LazyLock, OnceLock};

/// Where one begins another, the longer is first. Any other number is a size, and no strength.
const STRENGTH_UNITS: [&str; 10] = [
    "mg",
    "μg",
    "g",
    "%",
    "mL",
    "万単位",
    "単位",
    "国際単位",
    "mEq",
    "番",
];
const SIZE_UNITS: [&str; 2] = ["cm", "mm"];
const GENERIC: &str = "【般】";
const SHORTEST_STEM: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It tells no products apart, as a salt does not.
    Neutral,
    /// With the units in which it is counted, and whether it is applied and not swallowed.
    Form(&'static str, bool),
    /// It marks a product off from the plain one, as OD does.
    Variant,
    /// A second ingredient, or the rest of a word. The product is not meant unless it is written.
    Essential,
    Maker,
    /// With its unit, if it has one.
    Strength(&'static str),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Part {
    pub kind: Kind,
    /// In its usual spelling. Of a strength, the number.
    pub text: String,
}

impl Part {
    /// A strength as it is written: 5, 5mg or (5).
    pub fn strength(written: &str) -> Option<Self> {
        let text = Vec::from_iter(written.trim_matches(['(', ')']).chars());
        Some(quantity(&text)?.0)
    }

    /// Whether a product's own part is this written one. A strength may be written without its unit.
    pub fn fits(&self, own: &Self) -> bool {
        self.text == own.text
            && match (self.kind, own.kind) {
                (Kind::Strength(written), Kind::Strength(own)) => {
                    written.is_empty() || written == own
                }
                (written, own) => written == own,
            }
    }

    pub fn is_strength(&self) -> bool {
        matches!(self.kind, Kind::Strength(_))
    }

    fn spellings(&self) -> Vec<String> {
        let text = &self.text;
        match self.kind {
            Kind::Strength(unit) => vec![
                text.clone(),
                format!("{text}{unit}"),
                format!("({text})"),
                format!("({text}{unit})"),
            ],
            Kind::Maker => vec![format!("「{text}」"), format!("({text})"), text.clone()],
            _ => match WORDS.iter().find(|it| it.1[0] == text) {
                Some(word) => word.1.iter().map(|&it| it.into()).collect(),
                None => vec![text.clone()],
            },
        }
    }
}

/// Each with its spellings, the usual one first.
static WORDS: LazyLock<Vec<(Kind, Vec<&str>)>> = LazyLock::new(|| {
    let word = |line: &'static str| {
        let cells = Vec::from_iter(line.split('\t'));
        let kind = match cells[0] {
            "neutral" => Kind::Neutral,
            "variant" => Kind::Variant,
            kind => Kind::Form(cells[1], kind == "external"),
        };
        (kind, cells[2..].to_vec())
    };
    include_str!("../../lexicons/drug-words.tsv")
        .lines()
        .map(word)
        .collect()
});

/// Where one of those ends, its index.
static SPELLED: LazyLock<Trie<Option<usize>>> = LazyLock::new(|| {
    let mut spelled = Trie::default();
    for (at, word) in WORDS.iter().enumerate() {
        word.1
            .iter()
            .for_each(|it| *spelled.entry(it.chars()) = Some(at));
    }
    spelled
});

pub(crate) struct Product {
    pub id: EntryId,
    pub parts: Vec<Part>,
    /// The 一般名処方マスタ repeats the master's generic entries, without this code.
    pub has_receipt_code: bool,
}

#[derive(Default)]
pub(crate) struct Family {
    /// Each with which of its stems this is.
    members: Vec<(EntryId, usize)>,
    detail: OnceLock<Detail>,
}

pub(crate) struct Detail {
    pub products: Vec<Product>,
    /// Every way to write a part of one of them.
    pub parts: Trie<Option<Part>>,
}

pub(crate) struct Products {
    pub stems: Trie<Option<u32>>,
    families: Vec<Family>,
}

impl Products {
    pub(super) fn new(lexicon: &Lexicon) -> Self {
        let (mut stems, mut families) = (Trie::<Option<u32>>::default(), Vec::<Family>::new());
        for id in 0..lexicon.len() as EntryId {
            let entry = lexicon.entry(Place::Name, id);
            if !may_be_a_drug(Some(entry.kind), &entry.codes) || entry.withdrawn.is_some() {
                continue;
            }
            for (which, (stem, _)) in taken_apart(&entry.text).into_iter().enumerate() {
                let family = *stems.entry(stem.chars()).get_or_insert_with(|| {
                    families.push(Family::default());
                    families.len() as u32 - 1
                });
                families[family as usize].members.push((id, which));
            }
        }
        Self { stems, families }
    }

    pub fn count(&self) -> usize {
        self.families.len()
    }

    /// Worked out when it is first asked for.
    pub fn family(&self, family: u32, lexicon: &Lexicon) -> &Detail {
        let Family { members, detail } = &self.families[family as usize];
        detail.get_or_init(|| {
            let product = |&(id, which): &(EntryId, usize)| {
                let entry = lexicon.entry(Place::Name, id);
                Product {
                    id,
                    parts: taken_apart(&entry.text).swap_remove(which).1,
                    has_receipt_code: entry.codes.contains_key(RECEIPT),
                }
            };
            let (products, mut parts) = (
                Vec::from_iter(members.iter().map(product)),
                Trie::<Option<Part>>::default(),
            );
            for part in products.iter().flat_map(|it| &it.parts) {
                for spelling in part.spellings() {
                    let written = Part::strength(&spelling).filter(|_| part.is_strength());
                    parts
                        .entry(spelling.chars())
                        .get_or_insert(written.unwrap_or(part.clone()));
                }
            }
            Detail { products, parts }
        })
    }
}

/// A list that does not say what its entries are still tells a disease by its code.
pub(crate) fn may_be_a_drug(kind: Option<EntryKind>, codes: &Codes) -> bool {
    kind != Some(EntryKind::Disease) && !codes.contains_key(ICD10)
}

/// A name's stem with its other parts, and the same for a shorter stem that it is known by.
fn taken_apart(name: &str) -> Vec<(String, Vec<Part>)> {
    let text = Vec::from_iter(normalized(name).map(usual));
    let generic = Vec::from_iter(GENERIC.chars());
    let marked = if text.starts_with(&generic) {
        generic.len()
    } else {
        0
    };
    let leading = quantity(&text[marked..]).filter(|it| it.0.kind != Kind::Strength(""));
    let first = marked + leading.as_ref().map_or(0, |it| it.1);
    let ends_the_stem = |&at: &usize| {
        let is_in_a_latin_word =
            text[at - 1].is_ascii_alphabetic() && text[at].is_ascii_alphabetic();
        !is_in_a_latin_word && (known(&text[at..]).is_some() || matches!(text[at], '・' | '-'))
    };
    let end = (first + SHORTEST_STEM..text.len())
        .find(ends_the_stem)
        .unwrap_or(text.len());
    let stem =
        |from: usize| String::from_iter(text[from..end].iter().filter(|it| !it.is_whitespace()));
    let parts = parts(&text[end..]);
    let with = |part: Option<Part>| [&parts[..], &Vec::from_iter(part)].concat();
    let mut ways = vec![(stem(0), with(None))];
    if first > 0 && first < end {
        ways.push((stem(first), with(leading.map(|it| it.0))));
    }
    // A maker's name in kana stands before a formula of kampo, as in ツムラ葛根湯.
    let formula = (first..end).find(|&at| Script::of(text[at]) == Script::Kanji);
    if let Some(at) =
        formula.filter(|&at| at > first + 1 && end >= at + SHORTEST_STEM && name.contains("エキス"))
    {
        let text = String::from_iter(&text[first..at]).trim().into();
        ways.push((
            stem(at),
            with(Some(Part {
                kind: Kind::Maker,
                text,
            })),
        ));
    }
    ways
}

fn parts(mut text: &[char]) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut is_in_a_word = true;
    while let Some(&first) = text.first() {
        let (part, length) = known(text).unwrap_or_else(|| {
            let ends = |&at: &usize| text[at].is_whitespace() || known(&text[at..]).is_some();
            let length = (1..text.len())
                .find(|it| first.is_whitespace() || ends(it))
                .unwrap_or(text.len());
            let word = String::from_iter(&text[..length]);
            let kind = match first {
                '・' if length > SHORTEST_STEM => Kind::Essential,
                _ if !word.contains(char::is_alphabetic) => Kind::Neutral,
                _ if is_in_a_word && word.chars().all(|it| Script::of(it) == Script::Katakana) => {
                    Kind::Essential
                }
                _ => Kind::Variant,
            };
            (Part { kind, text: word }, length)
        });
        is_in_a_word = is_in_a_word && part.kind == Kind::Neutral && !first.is_whitespace();
        parts.extend((!first.is_whitespace()).then_some(part));
        text = &text[length..];
    }
    parts
}

/// The part at the start of a text, unless it is an unknown word, and its length.
fn known(text: &[char]) -> Option<(Part, usize)> {
    let part = |kind, text: &[char]| Part {
        kind,
        text: text.iter().filter(|it| !it.is_whitespace()).collect(),
    };
    let closed_by = |closing| text.iter().position(|&it| it == closing);
    match text[0] {
        '「' | '〈' | '<' => {
            let end = ['」', '〉', '>'].into_iter().find_map(closed_by)?;
            Some((part(Kind::Maker, &text[1..end]), end + 1))
        }
        '(' => closed_by(')').map(|end| (part(Kind::Neutral, &text[..=end]), end + 1)),
        '0'..='9' => quantity(text),
        _ => {
            let letters = text
                .iter()
                .take_while(|it| it.is_ascii_alphabetic())
                .count();
            let words = SPELLED
                .prefixes(text)
                .filter(|it| letters == 0 || it.0 == letters);
            match words
                .filter_map(|(length, word)| Some((length, &WORDS[(*word)?])))
                .last()
            {
                Some((length, (kind, spellings))) => Some((
                    Part {
                        kind: *kind,
                        text: spellings[0].into(),
                    },
                    length,
                )),
                None => (letters > 0).then(|| (part(Kind::Variant, &text[..letters]), letters)),
            }
        }
    }
}

/// The number at the start of a text with its unit, and their length.
fn quantity(text: &[char]) -> Option<(Part, usize)> {
    let digits = Some(number_length(text)).filter(|&it| it > 0)?;
    let follows = |unit: &&str| text[digits..].starts_with(&Vec::from_iter(unit.chars()));
    let (kind, shown, length) = match (
        SIZE_UNITS.into_iter().find(follows),
        STRENGTH_UNITS.into_iter().find(follows),
    ) {
        (Some(size), _) => (Kind::Neutral, digits + size.len(), digits + size.len()),
        _ if text.get(digits) == Some(&'×') => (Kind::Neutral, digits, digits),
        (_, unit) => (
            Kind::Strength(unit.unwrap_or("")),
            digits,
            digits + unit.map_or(0, |it| it.chars().count()),
        ),
    };
    let text = String::from_iter(&text[..shown]);
    Some((Part { kind, text }, length))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(name: &str) -> Vec<String> {
        let show = |(stem, parts): (String, Vec<Part>)| {
            let mark = |it: &Part| match it.kind {
                Kind::Neutral => format!(" [{}]", it.text),
                Kind::Essential => format!(" !{}", it.text),
                Kind::Maker => format!(" @{}", it.text),
                Kind::Strength(unit) => format!(" {}{unit}", it.text),
                _ => format!(" {}", it.text),
            };
            stem + &String::from_iter(parts.iter().map(mark))
        };
        taken_apart(name).into_iter().map(show).collect()
    }

    #[test]
    fn a_name_is_a_stem_and_parts() {
        assert_eq!(
            shown("カロナール錠２００　２００ｍｇ"),
            ["カロナール 錠 200 200mg"]
        );
        assert_eq!(
            shown("アムロジピンベシル酸塩５ｍｇ口腔内崩壊錠"),
            ["アムロジピン [ベシル酸塩] 5mg OD 錠"]
        );
        assert_eq!(
            shown("ロキソプロフェンＮａテープ５０ｍｇ「ＪＧ」　７ｃｍ"),
            ["ロキソプロフェン [ナトリウム] テープ 50mg @JG [7cm]"]
        );
        assert_eq!(
            shown("テルミサルタン・アムロジピンＡＰ錠"),
            ["テルミサルタン !・アムロジピン AP 錠"]
        );
        assert_eq!(shown("ＰＬ配合顆粒"), ["PL [配合] 顆粒"]);
        assert_eq!(
            shown("【般】ファモチジン錠１０ｍｇ")[1],
            "ファモチジン 錠 10mg"
        );
        assert_eq!(
            shown("ツムラ葛根湯エキス顆粒")[1],
            "葛根湯 [エキス] 顆粒 @ツムラ"
        );
    }

    #[test]
    fn any_name_keeps_its_digits() {
        let mut random = fastrand::Rng::with_seed(5);
        let pieces = [
            "ア",
            "錠",
            "1",
            ".",
            "mg",
            "「",
            "」",
            "(",
            ")",
            " ",
            "・",
            "OD",
            "湯",
            "エキス",
            GENERIC,
            "×",
            "cm",
        ];
        for _ in 0..5_000 {
            let name = String::from_iter(
                (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]),
            );
            let ones = |text: &str| text.matches('1').count();
            assert_eq!(ones(&shown(&name)[0]), ones(&name), "{name}");
        }
    }
}
