//! Reads a typed note for its vital signs and names, with the readers of a written one.

use super::mentions::{self, Restatements};
use super::{plain, sections, typed, vitals};
use crate::fold::normalized;
use crate::message::message;
use crate::verdict::{Finding, Veto};
use crate::{
    Candidate, Error, ErrorKind, LanguagePack, Lexicon, Mention, Recognition, Result, Word,
};
use karute_ink_meaning::{around, fold::usual};

const MAX_NOTE_CHARS: usize = 10_000;

/// As ink would give it. NFKC alone would make a plain digit of the ① that numbers a problem.
fn as_written(text: &str) -> Vec<char> {
    let is_circled = |it: char| ('①'..='⑳').contains(&it);
    let mut letters = Vec::new();
    for part in text.split_inclusive(is_circled) {
        let rest = part.trim_end_matches(is_circled);
        for letter in normalized(rest) {
            match letter {
                '\r' => {}
                '\t' => letters.push(' '),
                _ => letters.push(usual(letter)),
            }
        }
        letters.extend(part[rest.len()..].chars());
    }
    letters
}

fn words_of(letters: &[char], pack: &LanguagePack) -> Vec<Word> {
    let (mut words, mut start) = (Vec::new(), 0);
    for run in letters.split(|it| it.is_whitespace()) {
        for (place, _) in typed::words(run, pack) {
            if !place.is_empty() {
                words.push(Word {
                    index: start + place.start,
                    text: String::from_iter(&run[place]),
                    confidence: 1.0,
                    characters: Vec::new(),
                    alternatives: Vec::new(),
                });
            }
        }
        start += run.len() + 1;
    }
    words
}

/// Whether a sentence goes on from the name to a cue that is too far off for a flag, as in
/// 糖尿病と言われたことはない.
fn is_talked_away(mention: &Mention, letters: &[char]) -> bool {
    let (rest, length) = (&letters[mention.index..], mention.text.chars().count());
    let goes_on = matches!(rest.get(length), Some('ぁ'..='ゖ'));
    goes_on && mention.flags.is_empty() && around::is_in_doubt(&String::from_iter(rest), 0..length)
}

impl Lexicon {
    /// Reads typed text as a note, as [`Mode::Text`](crate::Mode::Text) reads ink. The one candidate
    /// has the text in its usual forms, with its `words`, `diagnoses` and `vitals`. Nothing is `sure`.
    ///
    /// In and below a line that speaks of a relative or the past, such as 家族歴, no vital sign is
    /// given and no name is `numbered`. A blank line or a SOAP heading ends that. Fails on a text of
    /// more than 10,000 characters.
    ///
    /// ```
    /// use karute_ink::{LanguagePack, Lexicon};
    ///
    /// let found = Lexicon::bundled()?.code_note("BT 37.2\n#1 肺炎", &LanguagePack::bundled()?)?;
    /// let note = &found.candidates[0];
    /// assert_eq!((note.vitals[0].values[0], note.diagnoses[0].numbered), (37.2, true));
    /// # Ok::<(), karute_ink::Error>(())
    /// ```
    pub fn code_note(&self, text: &str, pack: &LanguagePack) -> Result<Recognition> {
        if text.chars().nth(MAX_NOTE_CHARS).is_some() {
            let cause = message!("wordings.too-long", max_wording_chars = MAX_NOTE_CHARS);
            return Err(Error::new(ErrorKind::EntryTooLong, cause));
        }
        let letters = as_written(text);
        let mut note = Candidate::free(String::from_iter(&letters[..]), 1.0);
        note.words = words_of(&letters, pack);
        plain::flag_if_one_clause(&mut note);
        let aside = sections::aside(&letters);
        note.vitals = vitals::find(&note.text);
        note.vitals.retain(|it| !aside[it.index]);
        let veto = || Some(Veto::Unchecked);
        note.diagnoses = mentions::find(&note, self, &mut Restatements::default(), &veto);
        for mention in &mut note.diagnoses {
            mention.numbered &= !aside[mention.index] && !is_talked_away(mention, &letters);
        }
        let notes = Vec::from_iter((!note.words.is_empty()).then_some(note));
        Ok(Finding::of(notes).vetoed(Veto::Unchecked).judged(1))
    }
}
