//! Words and characters whose exchange turns a diagnosis into another patient's. The lists are
//! model-written.

/// Each character of a group is an opposite of the others.
const CHARACTERS: [&str; 21] = [
    "左右両",
    "急慢",
    "良悪",
    "高低",
    "頻徐",
    "上下",
    "内外",
    "前後",
    "陽陰",
    "大小",
    "増減",
    "遠近",
    "動静",
    "軽中重",
    "多少乏無",
    "亢低",
    "早晩遅",
    "男女",
    "有無",
    "ABCDE",
    "IⅡⅢⅣVⅥⅦⅧⅨXⅪⅫ",
];

/// The same for parts of English words.
const WORDS: [&[&str]; 16] = [
    &["left", "right"],
    &["hyper", "hypo"],
    &["tachy", "brady"],
    &["acute", "chronic"],
    &["benign", "malignant"],
    &["upper", "lower"],
    &["intra", "extra", "inter"],
    &["micro", "macro"],
    &["abduct", "adduct"],
    &["anterior", "posterior"],
    &["superior", "inferior"],
    &["proximal", "distal"],
    &["increas", "decreas"],
    &["positive", "negative"],
    &["unilateral", "bilateral"],
    &["systolic", "diastolic"],
];

/// The opposites of one character.
pub fn of_character(character: char) -> impl Iterator<Item = char> {
    let groups = CHARACTERS.iter().filter(move |it| it.contains(character));
    groups
        .flat_map(|group| group.chars())
        .filter(move |&it| it != character)
}

/// The opposites of the English word part that a text begins with, each with that part's length.
pub fn of_beginning(text: &[char]) -> impl Iterator<Item = (usize, &'static str)> + '_ {
    WORDS.iter().flat_map(move |group| {
        let lower = || text.iter().map(char::to_ascii_lowercase);
        let own = group
            .iter()
            .find(|word| word.chars().eq(lower().take(word.len())));
        let others = move |own: &'static &str| {
            let others = group.iter().filter(move |other| *other != own);
            others.map(|&other| (own.len(), other))
        };
        own.into_iter().flat_map(others)
    })
}
