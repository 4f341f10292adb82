//! Spells kana in the list's own kanji, by the readings of its names and modifiers.

use super::spelling::{is_hiragana, is_kana, is_kanji};
use super::tables;
use crate::lexicon::{EntryId, Lexicon, Part};
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// Names that sound alike, such as 肺炎 and 背炎, are each tried, up to this many.
const MOST_TEXTS: usize = 4;
/// Inside a longer text, fewer kana than this sound like some name by chance.
const LEAST_KANA: usize = 3;

static KANJI_SOUNDS: LazyLock<HashMap<char, Vec<String>>> = LazyLock::new(|| {
    let row = |(kanji, cells): (&str, Vec<&str>)| {
        let mut sounds = Vec::from_iter(cells[0].split(' ').map(sound));
        sounds.sort_unstable();
        sounds.dedup();
        Some((kanji.chars().next()?, sounds))
    };
    tables::rows(tables::READINGS).filter_map(row).collect()
});

/// Each reading of each kanji, by the plain sound of its first kana and then by the kanji.
static READINGS: LazyLock<Vec<(char, char, &str)>> = LazyLock::new(|| {
    let row = |(kanji, cells): (&'static str, Vec<&'static str>)| {
        let readings = cells[0].split(' ');
        readings.filter_map(|it| Some((unvoiced(it.chars().next()?), kanji.chars().next()?, it)))
    };
    let mut readings = Vec::from_iter(tables::rows(tables::READINGS).flat_map(row));
    readings.sort_unstable();
    readings
});

fn unvoiced(kana: char) -> char {
    std::iter::once(kana).nfd().next().unwrap_or(kana)
}

/// A kanji that some kana may stand for.
pub(crate) struct Sounded {
    pub kanji: char,
    /// In kana.
    pub length: usize,
    /// Its first kana has a voicing that it takes on only inside a word.
    pub is_voiced: bool,
    /// It is false where the text ends before the reading does.
    pub is_whole: bool,
}

/// The kanji whose readings a text begins with, in the order of their code points.
pub(crate) fn kanji_for(text: &[char]) -> Vec<Sounded> {
    let Some(&first) = text.first().filter(|&&it| is_hiragana(it)) else {
        return Vec::new();
    };
    let plain = unvoiced(first);
    let from = &READINGS[READINGS.partition_point(|it| it.0 < plain)..];
    let sounded = |&(_, kanji, reading): &(char, char, &str)| {
        let length = reading.chars().count();
        let fits = |(at, (own, &written)): (usize, (char, &char))| {
            own == written
                || (at == 0 && own == plain)
                || (at + 1 == length && written == 'っ' && "つくちき".contains(own))
        };
        let is_sounded = reading.chars().zip(text).enumerate().all(fits);
        is_sounded.then(|| Sounded {
            kanji,
            length: length.min(text.len()),
            is_voiced: !reading.starts_with(first),
            is_whole: length <= text.len(),
        })
    };
    from.iter()
        .take_while(|it| it.0 == plain)
        .filter_map(sounded)
        .collect()
}

/// Hiragana, without the voicing and doubling that a word takes on inside a compound.
fn sound(reading: &str) -> String {
    let plain = |character: char| match character {
        'ァ'..='ヶ' => char::from_u32(character as u32 - 0x60),
        '\u{3099}' | '\u{309A}' | '・' | '-' => None,
        other => Some(other.to_ascii_lowercase()),
    };
    let kana = reading.nfd().filter_map(plain);
    kana.map(|it| if it == 'っ' { 'つ' } else { it }).collect()
}

/// Every entry that has a reading, sorted by its sound.
pub(super) struct Sounds(Vec<(Box<str>, Part, EntryId)>);

impl Sounds {
    pub fn new(lexicon: &Lexicon) -> Self {
        let mut sounds = Vec::new();
        for part in Part::ALL {
            for id in 0..lexicon.automaton(part).len() as EntryId {
                let reading = lexicon.table.readings.get(lexicon.row(part, id));
                sounds.extend(reading.map(|reading| (sound(reading).into(), part, id)));
            }
        }
        sounds.sort_unstable();
        Self(sounds)
    }

    /// Whether a text has kana that may stand for kanji. Katakana do so only when they are all of it.
    pub fn may_respell(text: &[char]) -> bool {
        text.windows(2)
            .any(|pair| pair.iter().all(|&it| is_hiragana(it)))
            || text.iter().all(|&it| is_kana(it))
    }

    /// The length of the longest stretch at a place that sounds like an entry, and those entries.
    pub fn longest(
        &self,
        text: &[char],
        at: usize,
        lexicon: &Lexicon,
    ) -> Option<(usize, Vec<String>)> {
        let mut heard = Vec::new();
        listen(&self.0, &text[at..], 0, &mut String::new(), &mut heard);
        let mut found = Vec::from_iter(heard.into_iter().filter_map(|(length, part, id)| {
            let (written, key) = (&text[at..at + length], lexicon.key(part, id));
            let kana = written.iter().filter(|&&it| is_kana(it)).count();
            let is_long =
                length >= LEAST_KANA || length == text.len() || (at == 0 && part == Part::Prefix);
            let keeps_kanji = written.iter().all(|&it| !is_kanji(it) || key.contains(it));
            let is_voiced_alike = lexicon
                .table
                .readings
                .get(lexicon.row(part, id))
                .is_some_and(|it| has_kana_of(it, written));
            (kana > 0 && is_long && keeps_kanji).then_some((
                length,
                is_voiced_alike,
                part == Part::Name,
                key,
            ))
        }));
        found.sort_unstable_by(|a, b| b.cmp(a));
        let best = found.first().map(|it| (it.0, it.1, it.2));
        found.retain(|it| Some((it.0, it.1, it.2)) == best);
        let mut spellings = Vec::from_iter(found.into_iter().map(|it| it.3));
        spellings.dedup();
        best.map(|best| (best.0, spellings))
    }

    /// The text with each longest stretch that sounds like an entry spelled as that entry.
    pub fn respelled(&self, text: &[char], lexicon: &Lexicon) -> Vec<String> {
        let (mut texts, mut at, mut is_changed) = (vec![String::new()], 0, false);
        while at < text.len() {
            let (length, mut spellings) =
                self.longest(text, at, lexicon).unwrap_or((1, Vec::new()));
            is_changed |= !spellings.is_empty();
            if spellings.is_empty() && !text.iter().any(|&it| is_hiragana(it)) {
                // A word in katakana that only begins like some name is a foreign word.
                return Vec::new();
            } else if spellings.is_empty() {
                spellings.push(text[at].into());
            }
            let longer = spellings
                .iter()
                .flat_map(|it| texts.iter().map(move |text| format!("{text}{it}")));
            texts = longer.take(MOST_TEXTS).collect();
            at += length;
        }
        if is_changed {
            texts
        } else {
            Vec::new()
        }
    }
}

/// Whether a reading has the kana of a text just as they were written, voicing included.
fn has_kana_of(reading: &str, written: &[char]) -> bool {
    let same = |a: char, b: char| a == b || (a as u32).abs_diff(b as u32) == 0x60;
    let mut reading = reading.chars();
    (written.iter().filter(|&&it| is_kana(it))).all(|&kana| reading.any(|it| same(it, kana)))
}

/// Gathers the entries that sound as the first characters of a text do, each with their number.
/// `sounds` are those that begin with `so_far`, which is the sound of `read` characters.
fn listen(
    sounds: &[(Box<str>, Part, EntryId)],
    text: &[char],
    read: usize,
    so_far: &mut String,
    heard: &mut Vec<(usize, Part, EntryId)>,
) {
    let whole = sounds.iter().take_while(|it| read > 0 && *it.0 == **so_far);
    heard.extend(whole.map(|it| (read, it.1, it.2)));
    let Some(&character) = text.get(read) else {
        return;
    };
    let own = [sound(&String::from(character))];
    for next in KANJI_SOUNDS
        .get(&character)
        .map_or(&own[..], |sounds| sounds)
    {
        let length = so_far.len();
        so_far.push_str(next);
        let from = &sounds[sounds.partition_point(|it| *it.0 < **so_far)..];
        let within = &from[..from.partition_point(|it| it.0.starts_with(&**so_far))];
        if !within.is_empty() {
            listen(within, text, read + 1, so_far, heard);
        }
        so_far.truncate(length);
    }
}
