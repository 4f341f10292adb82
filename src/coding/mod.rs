//! From a doctor's own words to the nearest entries of a lexicon.
//!
//! A wording is spelled plainly, taken into weighted parts, and compared with the parts of every
//! name. A guard then strikes out the names that say the opposite or have another number.

mod abbreviations;
mod answers;
pub(crate) mod caveats;
mod guard;
mod index;
mod modifiers;
pub(crate) mod neutral;
mod parts;
mod rank;
mod search;
mod several;
pub(crate) mod sides;
pub(crate) mod sounds;
mod spelling;
pub(crate) mod tables;
mod wording;

use crate::message::message;
use crate::verdict::{Finding, Veto};
use crate::{
    differences, Candidate, Error, ErrorKind, Flag, Lexicon, Recognition, Result, MAX_TOP,
};

pub(crate) use answers::{
    answers, have_one_name, named, near, restatements, suspicion, withdrawn, RESTATEMENTS, SUREST,
};
pub(crate) use several::{number_length as problem_number_length, problem_list, NUMBER_FORMS};
pub(crate) use wording::names_at;

/// The most characters in a text to be coded. A longer one is a sentence, and no diagnosis.
pub const MAX_WORDING_CHARS: usize = 200;

impl Lexicon {
    /// Finds the entries nearest to any text, the best first.
    ///
    /// A listed name gives its own entry as an `exact` match. Any other text gives
    /// [near](crate::Candidate::is_near) entries with their differences, and a withdrawn name comes
    /// before those as a `free` candidate, as does a denial. Each has the flags of what the text says
    /// of its name. A text with several names comes first itself, with the flag
    /// [`SeveralNames`](Flag::SeveralNames). The verdict is `unsure`, or `unknown` without an entry.
    ///
    /// ```
    /// let lexicon = karute_ink::Lexicon::bundled()?;
    /// let best = &lexicon.code("みぎはいえんの疑い", 5)?.candidates[0];
    /// assert_eq!((best.text.as_str(), best.codes["icd10"].as_str()), ("右肺炎の疑い", "J189"));
    /// assert!(best.is_near());
    /// # Ok::<(), karute_ink::Error>(())
    /// ```
    pub fn code(&self, text: &str, top: usize) -> Result<Recognition> {
        check(text, top)?;
        let mut candidates = answers::listed(text, self);
        let is_listed = !candidates.is_empty();
        candidates.extend(problem_list(text, self).map(|mut it| {
            if it.name.is_some() {
                it.make_near(answers::joined(differences::between(text, &it.text)));
            }
            it
        }));
        if candidates.is_empty() {
            // A caller that takes the first candidate's codes must get none for a denial.
            let denial =
                Some(answers::as_written(text)).filter(|it| it.flags.contains(&Flag::Denied));
            candidates.extend(withdrawn(text, self).or(denial));
        }
        if !is_listed {
            let is_new = |it: &Candidate| {
                candidates
                    .iter()
                    .all(|own| (&own.text, &own.codes) != (&it.text, &it.codes))
            };
            let others = Vec::from_iter(near(text, self, top).into_iter().filter(is_new));
            candidates.extend(others);
        }
        let is_nameless = |it: &Candidate| it.name.is_none() && it.diagnoses.is_empty();
        let is_foreign = candidates.iter().take(top).all(is_nameless);
        let finding = Finding {
            is_foreign,
            ..Finding::of(candidates)
        };
        Ok(finding.vetoed(Veto::Unchecked).judged(top))
    }
}

/// The limits on a typed text and on the number of its candidates.
pub(crate) fn check(text: &str, top: usize) -> Result<()> {
    if !(1..=MAX_TOP).contains(&top) {
        let cause = message!("option.top", max_top = MAX_TOP, top);
        return Err(Error::new(ErrorKind::InvalidOptions, cause));
    }
    if is_too_long(text) {
        let cause = message!("wordings.too-long", max_wording_chars = MAX_WORDING_CHARS);
        return Err(Error::new(ErrorKind::EntryTooLong, cause));
    }
    Ok(())
}

fn is_too_long(text: &str) -> bool {
    text.chars().nth(MAX_WORDING_CHARS).is_some()
}
