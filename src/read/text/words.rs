//! Spells a text out as words, each with its confidence and its alternatives.

use super::problems;
use super::rivals::{ended_word, letters, readings, Rival, Step};
use crate::evidence::Witness;
use crate::language::trie::unit;
use crate::model::Signals;
use crate::read::rank::{self, Reader};
use crate::read::setting::Setting;
use crate::recognition::rounded;
use crate::search::Reading;
use crate::sorted::Sorted;
use crate::{Alternative, Candidate, LanguagePack, Word};
use std::collections::BTreeMap;

/// In characters. After a surname that begins a text, so short a rest is a given name, known or not.
const LONGEST_GIVEN_NAME: usize = 3;
pub const MOST_ALTERNATIVES: usize = 5;

/// What tells whether a word is right.
pub fn signals(witness: &impl Witness, word: &[Reading], rivals: &[Rival]) -> Signals {
    let odds = rivals
        .iter()
        .filter(|it| it.touches(word))
        .map(|it| it.odds);
    rank::with_ink(witness, word, rank::lead(odds.sum()))
}

/// The words as they are set, each with what parts it from the last. Two numbers are two words.
fn parted<W: Witness>(
    steps: &[Step],
    setting: &Setting<W>,
    pack: &LanguagePack,
) -> Vec<(Option<char>, Vec<Reading>)> {
    let all = readings(steps);
    let text = Vec::from_iter(letters(&all));
    let is_digit = |at: usize| text[at].is_ascii_digit();
    let is_second_number = |at: usize| {
        is_digit(at - 1)
            && is_digit(at)
            && (problems::begins_a_name(&text, at)
                || setting.separator(all[at - 1], all[at], true).is_some())
    };
    let ends = (1..=all.len()).filter(|&at| {
        at == all.len() || ended_word(&steps[at - 1]).is_some() || is_second_number(at)
    });
    let bounds = Vec::from_iter([0].into_iter().chain(ends));
    let as_name = |word: usize| {
        let key = text[bounds[word]..bounds[word + 1]]
            .iter()
            .map(|&it| unit(it));
        pack.dictionary.as_name(&Vec::from_iter(key))
    };
    let separator = |word: usize| {
        let at = bounds[word];
        let (before, after) = (all[at.checked_sub(1)?], all[at]);
        let is_apart = || {
            is_second_number(at)
                || (is_digit(at) && text[..at].ends_with(&['O', '2']))
                || setting.parts_terms(before, after)
                || (setting.may_part_names(before, after)
                    && as_name(word - 1)[0]
                    && (as_name(word)[1] || (word == 1 && all.len() - at <= LONGEST_GIVEN_NAME)))
        };
        setting
            .separator(before, after, false)
            .or_else(|| is_apart().then_some(' '))
    };
    let word = |(word, ends): (usize, &[usize])| (separator(word), all[ends[0]..ends[1]].to_vec());
    bounds.windows(2).enumerate().map(word).collect()
}

/// Spells the readings of one ink. They share all but a few words, and each of those is spelled once.
pub struct Speller<'a, W> {
    pub witness: &'a W,
    pub setting: Setting<'a, W>,
    pub pack: &'a LanguagePack,
    /// Those of the best text, the likeliest first.
    pub rivals: &'a [Rival],
    /// The most that a word gets.
    pub alternatives: usize,
    /// The words of the best text, by their first edges.
    pub known: BTreeMap<usize, (Vec<Reading>, Word)>,
}

impl<W: Witness> Speller<'_, W> {
    /// `taken` is the rival that the steps have in them, unless they are the best text. The words are
    /// taken to be right or wrong independently.
    pub fn candidate(&mut self, steps: &[Step], taken: Option<&Rival>) -> Candidate {
        let (mut candidate, mut length) = (Candidate::free(String::new(), 1.0), 0);
        for (separator, readings) in parted(steps, &self.setting, self.pack) {
            candidate.text.extend(separator);
            length += usize::from(separator.is_some());
            let known = self.known.get(&readings[0].edge);
            let known = known
                .filter(|it| it.0 == readings && taken.is_some_and(|it| !it.touches(&readings)));
            let mut word = known.map_or_else(|| self.word(&readings, taken), |it| it.1.clone());
            word.index = length;
            candidate.text.push_str(&word.text);
            candidate.characters.extend_from_slice(&word.characters);
            length += word.text.chars().count();
            if taken.is_none() && self.alternatives > 0 {
                self.known
                    .insert(readings[0].edge, (readings, word.clone()));
            }
            candidate.confidence *= word.confidence;
            candidate.words.push(word);
        }
        candidate.confidence = rounded(candidate.confidence as f32);
        candidate
    }

    fn word(&self, word: &[Reading], taken: Option<&Rival>) -> Word {
        let may_touch =
            |it: &&Rival| it.touches(word) || taken.is_some_and(|taken| taken.own == it.own);
        let rivals = self.rivals.iter().filter(may_touch);
        let rivals = rivals.map(|it| taken.map_or_else(|| it.clone(), |taken| it.after(taken)));
        let rivals = Vec::from_iter(rivals.filter(|it| it.touches(word)));
        let confidence = Reader::Word.confidence(signals(self.witness, word, &rivals));
        let mut others: Vec<(Vec<Reading>, f32)> = Vec::new();
        for rival in rivals.iter().filter(|_| self.alternatives > 0) {
            let is_new =
                |new: &Vec<Reading>| others.iter().all(|old| !letters(&old.0).eq(letters(new)));
            others.extend(rival.put_in(word).filter(is_new).map(|it| (it, rival.odds)));
        }
        others.order_by(|a, b| b.1.total_cmp(&a.1));
        let alternative = |(readings, odds): (Vec<Reading>, f32)| {
            let (text, characters) = self.setting.word(&readings);
            Alternative {
                text,
                confidence: rounded(confidence.rival(odds)),
                characters,
            }
        };
        let (text, characters) = self.setting.word(word);
        Word {
            text,
            index: 0,
            confidence: rounded(confidence.first),
            characters,
            alternatives: others
                .into_iter()
                .take(self.alternatives)
                .map(alternative)
                .collect(),
        }
    }
}
