//! Reads a typed note for its vital signs and names, with the readers of a written one.

use super::mentions::{self, Restatements};
use super::sections::{aside, known_word};
use super::vitals::{self, count};
use super::{plain, typed};
use crate::coding::{problem_number_length, sides};
use crate::fold::normalized;
use crate::message::message;
use crate::verdict::{Finding, Veto};
use crate::{
    Candidate, Error, ErrorKind, Flag, LanguagePack, Lexicon, Mention, Recognition, Result, Word,
};
use karute_ink_meaning::cues::{self, Remark, Role};
use karute_ink_meaning::fold::usual;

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

/// Whether all that follows a name is understood, to the end of its sentence or item. `next` is the
/// name after it in the problem list, and decides for both if they are of one item.
fn is_understood(mention: &Mention, next: Option<&Mention>, letters: &[char]) -> bool {
    let has = |flag| mention.flags.contains(&flag);
    let is_cued = has(Flag::Past)
        || has(Flag::Prevention)
        || mention.modifiers.iter().any(|it| it.text.contains('疑'));
    let is_wanted = |word: &cues::Word| match word.role {
        Role::Cue(remark, _) => is_cued && remark != Remark::Family,
        Role::Relative | Role::Plain => false,
        _ => !word.text.contains(['父', '母']),
    };
    let mut words = String::from(cues::row("note-course"));
    let modifiers = [mention]
        .into_iter()
        .chain(next)
        .flat_map(|it| &it.modifiers);
    for word in modifiers.map(|it| it.text.as_str()).chain(mentions::AFTER) {
        words.extend(["\t", word]);
    }
    let mut at = mention.index + mention.text.chars().count();
    while let Some(&letter) = letters.get(at) {
        let rest = &letters[at..];
        let is_heading = !letters[at - 1].is_ascii_alphanumeric()
            && matches!(rest, ['S' | 'O' | 'A' | 'P', ')' | '>', ..]);
        if "\n。".contains(letter) || is_heading || problem_number_length(rest, false) > 0 {
            break;
        }
        if let Some(next) = next.filter(|it| it.index <= at) {
            return next.numbered;
        }
        // Letters beside a number are a measurement, as in HbA1c 6.5%.
        let latin = count(rest, char::is_ascii_alphabetic);
        let after = rest[latin..].iter().find(|it| !" :=".contains(**it));
        let is_measured =
            letters[at - 1].is_ascii_digit() || after.is_some_and(char::is_ascii_digit);
        let term = String::from_iter(&rest[..latin]);
        let is_side = sides::side(&term).is_some();
        at += match known_word(rest, &words, &is_wanted) {
            _ if latin > 0 && (is_measured || is_side) && !cues::is_cue(&term) => latin,
            Some(length) => length,
            None if letter.is_ascii_digit() || " .;%+".contains(letter) => 1,
            None => return has(Flag::Denied) || has(Flag::Family),
        };
    }
    true
}

impl Lexicon {
    /// Reads typed text as a note, as [`Mode::Text`](crate::Mode::Text) reads ink. The one candidate
    /// has the text in its usual forms, with its `words`, `diagnoses` and `vitals`. Nothing is `sure`.
    ///
    /// In a line that speaks of a relative or the past, and below a heading such as 家族歴, no vital
    /// sign is given and no name is `numbered`. A blank line or a SOAP heading ends that. Nor is a name
    /// `numbered` if words that are not understood follow it. Fails on a text of more than 10,000
    /// characters.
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
        let aside = aside(&letters);
        note.vitals = vitals::find(&note.text);
        note.vitals.retain(|it| !aside[it.index]);
        let veto = || Some(Veto::Unchecked);
        note.diagnoses = mentions::find(&note, self, &mut Restatements::default(), &veto);
        let mut next = None;
        for mention in note.diagnoses.iter_mut().rev().filter(|it| it.numbered) {
            mention.numbered = !aside[mention.index] && is_understood(mention, next, &letters);
            next = Some(mention);
        }
        let notes = Vec::from_iter((!note.words.is_empty()).then_some(note));
        Ok(Finding::of(notes).vetoed(Veto::Unchecked).judged(1))
    }
}
