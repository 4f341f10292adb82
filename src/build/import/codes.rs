//! Cleans code cells, and undoes what spreadsheets do to them.

use super::fault::quote;
use crate::fold;
use crate::lexicon::row::{system_name, EXCHANGE, ICD10, KEY_NUMBER, PUBLISHED, RECEIPT};
use crate::lexicon::Part;
use crate::message::{message, Message};

/// A warning's kind and cause.
pub(super) type Doubt = (&'static str, Message);

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// What lists write where there is no value.
pub(super) fn is_placeholder(folded: &str) -> bool {
    let placeholders = [
        "", "-", "-1", "ー", "?", "n/a", "#n/a", "na", "nan", "null", "none", "なし", "無し",
    ];
    placeholders
        .iter()
        .any(|placeholder| folded.eq_ignore_ascii_case(placeholder))
}

/// What a cell holds when it means "as in the row above".
pub(super) fn is_ditto(cell: &str) -> bool {
    matches!(
        cell,
        "〃" | "同上" | "″" | "”" | "\"" | "々" | "仝" | "↑" | "上に同じ"
    )
}

/// These mark the cause and the manifestation in a pair of ICD-10 codes, and are part of neither.
const PAIR_MARKS: [char; 5] = ['†', '*', '+', '＊', '＋'];

/// Such as K291, K29.1, F152b, T10-1 or E11.2†.
pub(super) fn is_icd10(folded: &str) -> bool {
    let code = folded.trim_end_matches(PAIR_MARKS);
    matches!(code.as_bytes(), [b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9', rest @ ..]
        if rest.len() <= 4 && rest.iter().all(|b| matches!(b, b'0'..=b'9' | b'a'..=b'z' | b'.' | b'-')))
}

pub(super) fn holds_icd10(cell: &str) -> bool {
    icd10_codes(cell).iter().any(|code| is_icd10(code))
}

/// The codes of a cell, without placeholders or repeats.
pub(super) fn icd10_codes(cell: &str) -> Vec<String> {
    let mut codes = Vec::new();
    for piece in cell
        .split([',', ';', '/', '\n', '，', '；', '、', '／'])
        .filter(|_| !is_placeholder(cell))
    {
        let parts_codes =
            |c: char| c.is_whitespace() || PAIR_MARKS.contains(&c) || "()（）・".contains(c);
        let words = piece.split(parts_codes).filter(|word| !word.is_empty());
        let words: Vec<String> = words.map(capitalized).collect();
        let is_several = words.iter().all(|word| is_icd10(word));
        for code in if is_several {
            words
        } else {
            vec![capitalized(piece)]
        } {
            if !is_placeholder(&code) && !codes.contains(&code) {
                codes.push(code);
            }
        }
    }
    codes
}

fn capitalized(code: &str) -> String {
    let mut code = fold(code);
    if matches!(code.as_bytes(), [b'a'..=b'z', b'0'..=b'9', ..]) {
        code[..1].make_ascii_uppercase();
    }
    code
}

/// The ICD-10 codes of a published list, whose other notes in that column are not codes.
pub(super) fn well_formed_icd10(cell: &str) -> String {
    let mut codes = icd10_codes(cell);
    codes.retain(|code| is_icd10(code));
    codes.join(",")
}

pub(super) fn zero_padded(code: &str, digits: usize) -> String {
    whole_number(code).map_or_else(|| code.into(), |number| format!("{number:0>digits$}"))
}

/// The value to keep for a cell of a clinic's own list, empty for none, and any doubt about it.
pub(super) fn clean(system: &str, part: Part, cell: &str) -> (String, Option<Doubt>) {
    if is_rounded(cell) {
        let code = quote(cell);
        let cause = message!("code.rounded", system = system_name(system), code);
        return (String::new(), Some(("damaged-code", cause)));
    }
    let doubtful = |code: &str| {
        let code = quote(code);
        let cause = message!("code.odd-form", code, system = system_name(system));
        ("doubtful-code", cause)
    };
    let no_code = |text: &str| {
        let text = quote(text);
        let cause = message!("code.not-a-code", text, system = system_name(system));
        ("damaged-code", cause)
    };
    if system == ICD10 {
        let (codes, words): (Vec<_>, Vec<_>) = icd10_codes(cell)
            .into_iter()
            .partition(|code| may_be_a_code(code));
        let malformed = codes.iter().find(|code| !is_icd10(code));
        let doubt =
            (words.first().map(|word| no_code(word))).or(malformed.map(|code| doubtful(code)));
        return (codes.join(","), doubt);
    }
    if !PUBLISHED.contains(&system) {
        return (if cell == "#N/A" { "" } else { cell }.into(), None);
    }
    let folded = fold(cell);
    if is_placeholder(&folded) {
        return (String::new(), None);
    }
    if !may_be_a_code(&folded) {
        return (String::new(), Some(no_code(cell)));
    }
    let code = whole_number(&folded).unwrap_or(folded);
    // Only the lengths that a real code has without its leading zeros: anything shorter may be a
    // clinic's own number, which padding would pass off as an official code.
    let digits = match (system, part, code.len()) {
        (RECEIPT | KEY_NUMBER, ..) if !is_digits(&code) => {
            return (code.clone(), Some(doubtful(&code)))
        }
        _ if !is_digits(&code) => return (code, None),
        (RECEIPT, Part::Name, 5 | 6) => 7,
        (EXCHANGE, Part::Prefix | Part::Suffix, 1..=3) => 4,
        (RECEIPT, Part::Name, 1..=4) | (RECEIPT, _, 1..=3) | (KEY_NUMBER, _, 1..=7) => {
            return (code.clone(), Some(doubtful(&code)))
        }
        _ => return (code, None),
    };
    let restored = zero_padded(&code, digits);
    let cause = message!(
        "code.lost-zeros",
        system = system_name(system),
        code,
        restored
    );
    (restored, Some(("restored-zeros", cause)))
}

/// Every published code is of letters and digits. A word or a sign, such as 要確認, is a remark.
fn may_be_a_code(folded: &str) -> bool {
    folded.is_ascii() && folded.contains(|c: char| c.is_ascii_alphanumeric())
}

/// Such as 1.12E+11.
fn is_rounded(cell: &str) -> bool {
    let parts = cell.split_once("E+").or_else(|| cell.split_once("e+"));
    parts.is_some_and(|(digits, exponent)| {
        is_digits(&digits.replacen('.', "", 1)) && is_digits(exponent)
    })
}

/// The digits of `8830052.0`, `8,830,052` or `'8830052`.
pub(super) fn whole_number(text: &str) -> Option<String> {
    let text = text.strip_prefix('\'').unwrap_or(text);
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_whole = (is_digits(whole) || is_grouped(whole)) && fraction.bytes().all(|it| it == b'0');
    is_whole.then(|| whole.replace(',', ""))
}

/// A number without its thousands marks and with a decimal point, and whether its one mark may be
/// of either kind. `may_swap` says that a comma may be the decimal mark, and a point may part thousands.
pub(super) fn plain_number(written: &str, may_swap: bool) -> (String, bool) {
    let has_one_mark = written.matches([',', '.']).count() == 1;
    let before = |mark| written.split(mark).next().unwrap_or_default();
    let thousands = if is_grouped(before('.')) {
        ','
    } else if (may_swap || !has_one_mark) && is_grouped(&before(',').replace('.', ",")) {
        '.'
    } else {
        return (written.replace(',', "."), false);
    };
    let plain = written.replace(thousands, "").replace(',', ".");
    (plain, may_swap && has_one_mark)
}

/// Such as 1,300.
pub(super) fn is_grouped(number: &str) -> bool {
    let Some((first, rest)) = number.split_once(',') else {
        return false;
    };
    let is_group = |group: &str| group.len() == 3 && is_digits(group);
    is_digits(first) && first.len() <= 3 && !first.starts_with('0') && rest.split(',').all(is_group)
}
