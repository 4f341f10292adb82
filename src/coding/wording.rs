//! Takes a doctor's wording apart: what it names, and what it says of that.

use super::abbreviations::spelled_out;
use super::index::Index;
use super::sides;
use super::sounds::Sounds;
use super::spelling::is_hiragana;
use crate::fold::{normalized, numbers_apart};
use crate::lexicon::Lexicon;
use karute_ink_meaning::cues::{Remark, Remarks};
use karute_ink_meaning::statement::Statement;

/// What a problem list and a sentence put around a name.
const SURROUNDINGS: [char; 8] = [' ', '。', '、', '.', ',', '・', '「', '」'];

pub(super) struct Wording {
    /// Without the cues at its ends, and with any side as a kanji before it.
    pub core: String,
    /// With them.
    pub whole: String,
    pub remarks: Remarks,
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let text = String::from_iter(normalized(text));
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
        let said = Statement::of(core);
        let name = String::from_iter(core.chars().take(said.core.end).skip(said.core.start));
        let name = name.trim_matches(SURROUNDINGS);
        let (side, name) = sides::split(name).unwrap_or(("", name));
        Self {
            core: [side, name.trim_matches(SURROUNDINGS)].concat(),
            whole: core.into(),
            // A suspicion that is missed becomes a diagnosis, so it counts wherever it stands.
            remarks: match said.mentioned.has(Remark::Suspected) {
                true => said.remarks.with(Remark::Suspected),
                false => said.remarks,
            },
        }
    }

    /// The texts to look for: first as it was written, then with its abbreviations spelled out and
    /// its kana in kanji.
    pub fn spellings(&self, lexicon: &Lexicon) -> Vec<String> {
        let mut spellings = vec![numbers_apart(&self.core)];
        spellings.extend(
            spelled_out(&self.core)
                .iter()
                .map(|text| numbers_apart(text)),
        );
        let written = Vec::from_iter(spellings[0].chars());
        if Sounds::may_respell(&written) && lexicon.has_readings() {
            spellings.extend(
                sounds(lexicon)
                    .respelled(&written, lexicon)
                    .into_iter()
                    .filter(|it| !it.chars().eq(written.iter().copied())),
            );
        }
        spellings
    }
}

fn sounds(lexicon: &Lexicon) -> &Sounds {
    Index::of(lexicon)
        .sounds
        .get_or_init(|| Sounds::new(lexicon))
}

/// The length of the longest stretch at a place that has hiragana for the kanji of an entry, and those entries.
pub(crate) fn names_at(
    text: &[char],
    at: usize,
    lexicon: &Lexicon,
) -> Option<(usize, Vec<String>)> {
    let has_hiragana = |text: &[char]| text.iter().any(|&it| is_hiragana(it));
    let may_sound = has_hiragana(&text[at..]) && lexicon.has_readings();
    let found = may_sound.then(|| sounds(lexicon).longest(text, at, lexicon));
    found?.filter(|it| has_hiragana(&text[at..at + it.0]))
}
