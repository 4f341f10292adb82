//! Reads a number or a date twice, by the Latin network and as traced strokes, on the pen's rules
//! for numbers. Where both can read it, it is `sure` only if they agree.

use super::japanese::{JapaneseWord, Line};
use super::latin::{self, LatinModel};
use crate::coding::caveats::add_flags;
use crate::read::number::Expected;
use crate::recognition::rounded;
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Model, Result};
use karute_ink_meaning::pattern::Source;

/// In characters. Where 年, 月 and 日 are printed on the form, the numbers stand this far apart.
const DATE_GAP: f32 = 0.8;
/// The confidence that is left to the first of two readings that disagree.
const DISPUTED: f32 = 0.6;

pub struct Reader<'a> {
    pub model: &'a Model,
    pub latin: &'a LatinModel,
    pub top: usize,
}

fn has_form(found: &Finding) -> bool {
    (found.candidates.first()).is_some_and(|it| !it.flags.contains(&Flag::OffPattern))
}

impl Reader<'_> {
    pub fn read(&self, line: &Line, expected: &Expected) -> Result<Finding> {
        let whole = self.both_ways(line, expected)?;
        let parts = line.parts(DATE_GAP, |_| false);
        let is_plain = |it: &Candidate| it.text.contains(|c: char| !c.is_ascii_digit());
        if parts.len() < 2 || (has_form(&whole) && whole.candidates.first().is_some_and(is_plain)) {
            return Ok(whole);
        }
        // Numbers that stand apart are not one number, and their separators may be printed.
        let (any, mut texts, mut confidence) = (Expected::any(), Vec::new(), DISPUTED);
        for part in parts.iter().take(4) {
            let found = self.both_ways(part, &any)?.candidates.into_iter().next();
            confidence *= found.as_ref().map_or(0.0, |it| it.confidence as f32);
            texts.extend(found.map(|it| it.text));
        }
        let mut spaced = Candidate::free(texts.join("/"), confidence);
        expected.check(&mut spaced, Source::Ink);
        let mut candidates = whole.candidates;
        if expected.has_pattern() && !spaced.flags.contains(&Flag::OffPattern) {
            candidates
                .iter_mut()
                .for_each(|it| it.confidence = it.confidence.min(spaced.confidence));
            candidates.insert(0, spaced);
        }
        Ok(Finding::of(candidates).vetoed(Veto::Ink))
    }

    fn both_ways(&self, line: &Line, expected: &Expected) -> Result<Finding> {
        let traced = JapaneseWord::new(std::slice::from_ref(line))?;
        let traced = traced.read_number(self.model, expected, self.top);
        let is_beyond_latin = traced
            .candidates
            .first()
            .is_some_and(|it| !it.text.is_ascii());
        // The network widens a lone stem, and then sees several.
        let is_narrow = 2.0 * line.bounds().width() < line.bounds().height();
        if line.is_vertical || is_narrow || (is_beyond_latin && has_form(&traced)) {
            return Ok(traced);
        }
        let seen = latin::read_number(&line.blobs, (self.model, self.latin), expected, self.top);
        // The network takes a small point for dirt, and tracing does not invent one.
        let merit = |found: &Finding| {
            let first = found.candidates.first();
            (
                has_form(found),
                first.is_some_and(|it| it.text.contains('.')),
                first.map(|it| it.confidence),
            )
        };
        let (first, second) = match merit(&traced) > merit(&seen) {
            true => (traced, seen),
            false => (seen, traced),
        };
        Ok(merged(first, second))
    }
}

fn merged(mut first: Finding, second: Finding) -> Finding {
    let (is_rival, is_sure) = (has_form(&second), second.is_sure());
    let (Some(best), Some(mut other)) = (
        first.candidates.first_mut(),
        second.candidates.into_iter().next(),
    ) else {
        return Finding {
            is_foreign: true,
            ..first
        };
    };
    if best.text == other.text {
        // One reader that bears the number out is enough, where the other agrees.
        if is_sure {
            best.confidence = best.confidence.max(other.confidence);
            first.vetoes = second.vetoes;
        }
        return first;
    }
    if is_rival {
        add_flags(&mut best.flags, [Flag::NumberInDoubt]);
        add_flags(&mut other.flags, [Flag::NumberInDoubt]);
    }
    first.candidates.retain(|it| it.text != other.text);
    let scale = |it: &mut Candidate, by: f32| it.confidence = rounded(it.confidence as f32 * by);
    first
        .candidates
        .iter_mut()
        .for_each(|it| scale(it, DISPUTED));
    scale(&mut other, 1.0 - DISPUTED);
    first.candidates.insert(1, other);
    first.vetoed(Veto::Ink)
}
