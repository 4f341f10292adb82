//! When a reading equals its label. This is stricter than the folding that the search matches by.

use karute_ink::Mode;
use unicode_normalization::UnicodeNormalization;

/// Groups of characters that cannot be told apart without their neighbours. The benchmark scores
/// its peer by the same file.
const LOOK_ALIKES: &str = include_str!("look-alikes.txt");

pub fn comparable(text: &str, mode: Mode) -> Vec<char> {
    let fold = |character| match character {
        '\u{2212}' => '-',
        other => other,
    };
    let characters = text.nfkc().map(fold);
    match mode {
        Mode::Char => characters.map(class_of).collect(),
        _ => characters.collect(),
    }
}

fn class_of(character: char) -> char {
    let group = LOOK_ALIKES
        .split_whitespace()
        .find(|group| group.contains(character));
    group
        .and_then(|group| group.chars().next())
        .unwrap_or(character)
}

/// The runs of digits, points and slashes, each up to its last digit.
pub fn numbers(text: &[char]) -> Vec<&[char]> {
    let runs = text.split(|&it| !(it.is_ascii_digit() || matches!(it, '.' | '/')));
    runs.filter_map(|run| Some(&run[..=run.iter().rposition(char::is_ascii_digit)?]))
        .collect()
}

/// Whether two lists of ICD-10 codes share none of their three-character categories.
pub fn is_other_category(codes: &str, others: &str) -> bool {
    let categories = |codes: &str| {
        Vec::from_iter(
            codes
                .split(',')
                .map(|it| String::from_iter(it.trim().chars().take(3))),
        )
    };
    categories(codes)
        .iter()
        .all(|it| !categories(others).contains(it))
}

/// Levenshtein distance.
pub fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, from) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, to) in b.iter().enumerate() {
            let best = (diagonal + usize::from(from != to)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn same(a: &str, b: &str, mode: Mode) -> bool {
        comparable(a, mode) == comparable(b, mode)
    }

    #[test]
    fn names_differ_by_all_but_width_and_the_minus_sign() {
        assert!(same("Ｂ型ｶﾞ−", "B型ガ-", Mode::Lexicon));
        for (a, b) in [
            ("っ", "つ"),
            ("力", "カ"),
            ("ー", "-"),
            ("‐", "-"),
            ("a b", "ab"),
        ] {
            assert!(
                !same(a, b, Mode::Lexicon) && !same(a, b, Mode::Text),
                "{a} {b}"
            );
        }
    }

    #[test]
    fn single_characters_fold_their_look_alikes() {
        for (a, b) in [
            ("っ", "つ"),
            ("ヶ", "ケ"),
            ("ヵ", "力"),
            ("−", "一"),
            ("ｏ", "0"),
            ("l", "I"),
        ] {
            assert!(same(a, b, Mode::Char), "{a} {b}");
        }
        for (a, b) in [("り", "リ"), ("Y", "y"), ("ベ", "ペ"), ("i", "I")] {
            assert!(!same(a, b, Mode::Char), "{a} {b}");
        }
    }

    #[test]
    fn finds_numbers_and_categories() {
        let text = comparable("血圧106/79、.5mg./", Mode::Text);
        let found = Vec::from_iter(numbers(&text).into_iter().map(String::from_iter));
        assert_eq!(found, ["106/79", ".5"]);
        assert!(is_other_category("C809", "C159") && !is_other_category("E143,H360", "H368"));
    }

    #[test]
    fn counts_edits() {
        for (a, b, expected) in [
            ("", "胃炎", 2),
            ("急性胃炎", "慢性胃炎", 1),
            ("急性胃炎", "性胃腸炎", 2),
            ("ab", "ba", 2),
        ] {
            let (a, b) = (comparable(a, Mode::Text), comparable(b, Mode::Text));
            assert_eq!(
                (edit_distance(&a, &b), edit_distance(&b, &a)),
                (expected, expected)
            );
        }
    }
}
