//! Takes a doctor's wording apart: what it names, and whether it suspects or denies that.

use super::abbreviations::spelled_out;
use super::index::Index;
use super::sounds::Sounds;
use crate::fold;
use crate::lexicon::Lexicon;
use unicode_normalization::UnicodeNormalization;

/// The longest first, where one ends another.
const SUSPECTING_AFTER: [&str; 19] = [
    "を否定できない",
    "は否定できない",
    "も否定できない",
    "否定できない",
    "否定できず",
    "の疑いあり",
    "疑いあり",
    "の可能性あり",
    "の可能性",
    "のうたがい",
    "うたがい",
    "の疑い",
    "疑い",
    "の疑",
    "疑",
    "suspected",
    "susp",
    "s/o",
    "?",
];
const SUSPECTING_BEFORE: [&str; 5] = ["suspected", "susp.", "susp ", "s/o", "r/o"];
const DENYING: [&str; 12] = [
    "なし",
    "無し",
    "ない",
    "無い",
    "ません",
    "認めず",
    "みられず",
    "否定",
    "否定的",
    "除外",
    "(-)",
    "negative",
];
/// These deny only a complication, as many official names do.
const UNCOMPLICATED: [&str; 3] = ["合併症なし", "合併なし", "伴わない"];
/// What a problem list and a sentence put around a name.
const SURROUNDINGS: [char; 8] = [' ', '。', '、', '.', ',', '・', '「', '」'];

pub(super) struct Wording {
    /// Without the suspicion.
    pub core: String,
    pub is_suspected: bool,
    pub is_denied: bool,
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let text = String::from_iter(text.nfkc());
        let mut core = text.trim().trim_matches(SURROUNDINGS);
        if let Some(numbered) = core.strip_prefix('#') {
            // In #2型糖尿病 the digit is the name's, so only one that stands apart counts the problem.
            let rest = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
            core = if rest.starts_with(SURROUNDINGS) {
                rest
            } else {
                numbered
            }
            .trim_matches(SURROUNDINGS);
        }
        let whole = core.len();
        while let Some(rest) = without_suspicion(core) {
            core = rest.trim_matches(SURROUNDINGS);
        }
        let folded = fold(core).to_ascii_lowercase();
        Self {
            core: core.into(),
            is_suspected: core.len() < whole,
            is_denied: DENYING
                .iter()
                .any(|it| folded.ends_with(it) || folded.trim_end_matches(')').ends_with(it))
                && !UNCOMPLICATED.iter().any(|it| folded.ends_with(it)),
        }
    }

    /// The texts to look for: first as it was written, then with its abbreviations spelled out and
    /// its kana in kanji.
    pub fn spellings(&self, lexicon: &Lexicon) -> Vec<String> {
        let mut spellings = vec![fold(&self.core)];
        spellings.extend(spelled_out(&self.core).iter().map(|text| fold(text)));
        let written = Vec::from_iter(spellings[0].chars());
        if Sounds::may_respell(&written) && lexicon.has_readings() {
            let sounds = Index::of(lexicon)
                .sounds
                .get_or_init(|| Sounds::new(lexicon));
            spellings.extend(
                sounds
                    .respelled(&written, lexicon)
                    .into_iter()
                    .filter(|it| !it.chars().eq(written.iter().copied())),
            );
        }
        spellings
    }
}

fn without_suspicion(text: &str) -> Option<&str> {
    let lower = text.to_ascii_lowercase();
    let after = SUSPECTING_AFTER.iter().find_map(|mark| {
        let bracketed = || {
            lower
                .strip_suffix(')')?
                .strip_suffix(mark)?
                .strip_suffix('(')
        };
        lower
            .strip_suffix(mark)
            .or_else(bracketed)
            .map(|rest| &text[..rest.len()])
    });
    let before = || {
        SUSPECTING_BEFORE
            .iter()
            .find(|it| lower.starts_with(*it))
            .map(|it| &text[it.len()..])
    };
    after.or_else(before).filter(|rest| !rest.is_empty())
}
