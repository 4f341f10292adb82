//! Holds what a person has typed or ticked to the same lexicon, cues, limits and exclusions as
//! the writing on a page.

use super::field::{conflicts, Content, Field, Language, MAX_FIELDS};
use super::read::FormReader;
use super::reading::day_of;
use super::template::Template;
use crate::coding::caveats;
use crate::message::{message, Message};
use crate::paper::words::{mentions, FoundWord};
use crate::paper::MAX_WORDS;
use crate::verdict::Finding;
use crate::{fold, Candidate, Entry, Error, ErrorKind, Flag, Lexicon, Result};
use karute_ink_meaning::pattern::Source;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

const SUGGESTIONS: usize = 5;
/// In bytes. The case of a shorter name tells one from another, as it does Ms from MS.
const LONGEST_ACRONYM: usize = 4;
/// In all the words together.
const MOST_CHARACTERS: usize = 20_000;

/// One field as a person has left it.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Correction {
    /// See [`Field::name`].
    pub name: String,
    /// All of its words in reading order, changed or not, since one may deny another.
    pub words: Vec<TypedWord>,
    /// Whether a tick box is ticked.
    pub checked: bool,
    /// The values of a choice.
    pub chosen: Vec<String>,
}

/// One word of a [`Correction`].
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct TypedWord {
    /// As it was typed or chosen.
    pub text: String,
    /// Counted from 0.
    pub line: usize,
    /// Such a word says nothing of the others.
    pub struck_out: bool,
    /// Whether entries like it are wanted.
    pub suggest: bool,
}

/// What a [`Correction`] comes to.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CheckedField {
    /// See [`Field::name`].
    pub name: String,
    /// One for each of its words.
    pub words: Vec<CheckedWord>,
    /// As [`FieldReading::date`](super::FieldReading::date).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// Whether it is ticked beside a box that excludes it, or has two answers where one is allowed.
    pub conflict: bool,
}

/// What a [`TypedWord`] comes to.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CheckedWord {
    /// The entry that the text spells, with its codes, or else the text alone. Either has its flags.
    pub entry: Candidate,
    /// Entries that begin with the text or are near it, if they were asked for.
    pub suggestions: Vec<Candidate>,
}

fn invalid(message: Message) -> Error {
    Error::new(ErrorKind::InvalidOptions, message)
}

impl Correction {
    /// From a JSON array of them, in UTF-8 or in UTF-16 with a byte-order mark.
    pub fn from_json(bytes: &[u8]) -> Result<Vec<Self>> {
        let malformed = |cause: &dyn Display| invalid(message!("form.bad-corrections", cause));
        let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
        if has_errors {
            return Err(malformed(&"UTF-8"));
        }
        serde_json::from_str(&text).map_err(|cause| malformed(&cause))
    }
}

impl FormReader {
    /// Answers for each correction, in order. A tick box that is not among them counts as clear.
    /// Fails on a field or a value that the template lacks.
    pub fn check(
        &self,
        template: &Template,
        corrections: &[Correction],
    ) -> Result<Vec<CheckedField>> {
        let words = || corrections.iter().flat_map(|it| &it.words);
        if corrections.len() > 2 * MAX_FIELDS
            || words().count() > MAX_WORDS
            || words().map(|it| it.text.chars().count()).sum::<usize>() > MOST_CHARACTERS
        {
            let (words, characters) = (MAX_WORDS, MOST_CHARACTERS);
            return Err(invalid(message!(
                "form.long-corrections",
                words,
                characters
            )));
        }
        let fields = template.fields();
        let chosen = Vec::from_iter(fields.iter().map(|field| {
            let own = corrections.iter().find(|it| it.name == field.name);
            own.map_or(0, |it| it.chosen.len() + usize::from(it.checked))
        }));
        let conflicts = conflicts(fields, &chosen);
        let check = |correction: &Correction| {
            let name = &correction.name;
            let at = fields.iter().position(|it| it.name == *name);
            let note = Field::outside(name);
            let field = at.map(|at| &fields[at]).or(note.as_ref());
            let field = field.ok_or_else(|| invalid(message!("form.no-such-field", name)))?;
            let is_option = |value: &&String| field.options.iter().any(|it| it.value == **value);
            if let Some(value) = correction.chosen.iter().find(|it| !is_option(it)) {
                return Err(invalid(message!("form.no-such-option", name, value)));
            }
            let mut checked = self.check_words(field, &correction.words)?;
            checked.conflict |= at.is_some_and(|at| conflicts[at]);
            Ok(checked)
        };
        corrections.iter().map(check).collect()
    }

    fn check_words(&self, field: &Field, typed: &[TypedWord]) -> Result<CheckedField> {
        let is_latin = typed.iter().all(|it| fold(&it.text).is_ascii());
        let lexicon = match field.language {
            Some(Language::English) => &self.english,
            None if is_latin => &self.english,
            _ => &self.japanese,
        };
        let (expected, is_number) = (field.expected()?, field.content.is_numeric());
        let mut words = Vec::from_iter(typed.iter().map(|word| {
            let mut own = Candidate::free(word.text.trim().into(), 1.0);
            let mut candidates = Vec::new();
            if own.text.is_empty() {
                return FoundWord::typed(word.line, true, Finding::of(vec![own]));
            } else if is_number {
                expected.check(&mut own, Source::Typed);
            } else if field.content == Content::Entries {
                (own, candidates) = entries(own, word.suggest, lexicon);
            }
            candidates.insert(0, own);
            FoundWord::typed(word.line, word.struck_out, Finding::of(candidates))
        }));
        if field.content == Content::Entries {
            mentions::mark(&mut words, lexicon);
        }
        if let Some(mentions) = field.mentions {
            words.iter_mut().for_each(|it| it.flag(mentions.flag()));
        }
        let standing = words.iter().filter(|it| !it.place.is_struck);
        let standing = Vec::from_iter(standing.map(|it| &it.finding.candidates[0]));
        let date = match standing[..] {
            [only] if field.content == Content::Date && only.flags.is_empty() => day_of(&only.text),
            _ => None,
        };
        Ok(CheckedField {
            name: field.name.clone(),
            date,
            conflict: is_number && standing.len() > 1,
            words: Vec::from_iter(words.into_iter().map(|word| {
                let mut suggestions = word.finding.candidates;
                let entry = suggestions.remove(0);
                CheckedWord { entry, suggestions }
            })),
        })
    }
}

/// The one entry that a text spells, or else the text with its flags; and the entries like it.
fn entries(mut own: Candidate, suggest: bool, lexicon: &Lexicon) -> (Candidate, Vec<Candidate>) {
    // A text that is too long to be a name has no entries.
    let coded = |text: &str| {
        lexicon
            .code(text, SUGGESTIONS)
            .map_or(Vec::new(), |it| it.candidates)
    };
    let text = own.text.clone();
    let listed = lexicon.search(&text, SUGGESTIONS);
    // A name in Latin letters may be typed without the list's capital.
    let is_same = |it: &&Entry| {
        it.near.is_none() && it.text.len() > LONGEST_ACRONYM && it.text.eq_ignore_ascii_case(&text)
    };
    let spelling = listed.iter().find(is_same).map_or(&text, |it| &it.text);
    let mut near = coded(spelling);
    caveats::flag(&mut own, &text);
    // A related term, or a modifier that may call for another code, is a person's to choose.
    let is_spelled = |it: &&Candidate| {
        fold(&it.text) == fold(spelling)
            && !(it.is_near() && it.name.as_ref() == Some(&it.text))
            && !(it.flags.iter()).any(|it| matches!(it, Flag::HeadWordCode | Flag::ChangesMeaning))
    };
    let spelled = Vec::from_iter(near.iter().filter(is_spelled));
    let named = Vec::from_iter(spelled.iter().filter(|it| it.name.is_some()));
    let list = near
        .first()
        .filter(|it| it.flags.contains(&Flag::SeveralNames));
    match named[..] {
        _ if list.is_some() => own = near[0].clone(),
        [&only] => own = only.clone(),
        // A longer name that is listed whole comes before its parts.
        [&first, second, ..] if first.name != second.name => own = first.clone(),
        _ => own.withdrawn = spelled.first().and_then(|it| it.withdrawn.clone()),
    }
    if !suggest {
        return (own, Vec::new());
    }

    let mut like = Vec::from_iter(listed.into_iter().flat_map(|entry| {
        match entry.near {
            Some(_) => Vec::from_iter(near.extract_if(.., |it| it.text == entry.text)),
            None => Vec::from_iter(
                coded(&entry.text)
                    .into_iter()
                    .filter(|it| it.codes == entry.codes),
            ),
        }
    }));
    like.retain(|it| it.name.is_some() && (&it.text, &it.codes) != (&own.text, &own.codes));
    like.truncate(SUGGESTIONS);
    (own, like)
}
