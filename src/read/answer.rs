//! Spells a proposal out as the candidates that a caller sees.

use super::problems;
use super::proposal::Proposal;
use super::setting::Setting;
use crate::coding::caveats;
use crate::evidence::Witness;
use crate::lexicon::{Lexicon, Part};
pub use crate::recognition::rounded;
use crate::search::Reading;
use crate::{differences, fold, Candidate, Character, Difference, Match, Position, Slip};

/// A character this far below the classifier's own reading rests on the list more than on the ink.
pub const DOUBTFUL_DEPTH: f32 = 3.5;

/// Characters that are no entry.
pub fn free(characters: Vec<Character>, confidence: f32) -> Candidate {
    let text = characters.iter().map(|it| it.text.as_str()).collect();
    Candidate {
        characters,
        ..Candidate::free(text, confidence)
    }
}

/// Readings that are no entry, with two numbers kept apart.
pub fn as_written<W: Witness>(
    setting: &Setting<W>,
    readings: &[Reading],
    confidence: f32,
) -> Candidate {
    let (text, characters) = setting.entry(readings);
    Candidate {
        characters,
        ..Candidate::free(text, confidence)
    }
}

/// One candidate or, where the list gives a name conflicting codes, one for each. `as_written`
/// is the reading to set an entry against, where another than its own is believed.
pub fn candidates(
    proposal: &Proposal,
    confidence: f32,
    as_written: Option<&Proposal>,
    evidence: &impl Witness,
    lexicon: &Lexicon,
) -> Vec<Candidate> {
    let spell = |it: &Proposal| {
        self::as_written(
            &Setting::new(evidence, &it.readings),
            &it.readings,
            confidence,
        )
    };
    let mut written = spell(proposal);
    let Some(name) = proposal.name() else {
        if let Some(list) = problems::candidate(evidence, proposal, &written, lexicon) {
            return vec![list];
        }
        caveats::flag(&mut written, "");
        return vec![written];
    };
    let around = proposal.entries.iter().filter(|it| it.0 != Part::Name);
    let modifiers = Vec::from_iter(around.map(|&(part, id)| lexicon.modifier(part, id)));
    let prefixes = modifiers
        .iter()
        .filter(|it| it.position == Position::Prefix);
    let before = String::from_iter(prefixes.map(|it| it.text.as_str()));
    let ink = as_written.map_or_else(|| as_seen(proposal, evidence), |it| it.written().collect());
    let candidate = |mut candidate: Candidate| {
        let differences = match proposal.kind {
            // What is still to be written is no difference.
            Match::Completion => Vec::new(),
            _ => differences::between(&ink, &candidate.text),
        };
        let is_overruled = as_written.is_some() && !proposal.respelled && !differences.is_empty();
        let kind = if is_overruled {
            Match::Corrected
        } else {
            proposal.kind
        };
        let listed = candidate.name.as_deref().unwrap_or("");
        let slip = proposal.slip.map(|slip| difference(slip, &before, listed));
        // A term that its list marks as only related stays near, however it was written.
        if !candidate.is_near() {
            candidate.set_match(kind);
        }
        // A variant form or kana for a kanji changes nothing, and is no part of what is compared.
        let is_respelled =
            proposal.respelled && kind == Match::Exact && !written.text.contains(' ');
        let own = if is_respelled {
            candidate.text.clone()
        } else {
            written.text.clone()
        };
        caveats::flag(&mut candidate, &own);
        if let Some(believed) = as_written.filter(|it| !it.spells_the_same(proposal)) {
            caveats::flag(&mut candidate, &spell(believed).text);
        }
        Candidate {
            difference: slip.or(differences
                .first()
                .filter(|_| kind == Match::Corrected)
                .cloned()),
            differences,
            characters: written.characters.clone(),
            ..candidate
        }
    };
    let senses = lexicon.candidates(name, &modifiers, confidence);
    senses.into_iter().map(candidate).collect()
}

/// A proposal's characters, with the classifier's own choice for each that only the list suggests.
fn as_seen(proposal: &Proposal, witness: &impl Witness) -> String {
    let seen = |&reading: &Reading| match witness.likely(reading.edge).first() {
        Some(likeliest) if witness.doubt(reading) >= DOUBTFUL_DEPTH => likeliest.0,
        _ => reading.character,
    };
    proposal.readings.iter().map(seen).collect()
}

fn difference(
    (kind, depth, written): (Slip, usize, Option<char>),
    before: &str,
    name: &str,
) -> Difference {
    // The depth counts folded characters, which need not be the list's own one for one.
    let ends = name
        .char_indices()
        .map(|(at, character)| at + character.len_utf8());
    let index = ends
        .take_while(|&end| fold(&name[..end]).chars().count() <= depth)
        .count();
    Difference {
        kind,
        index: before.chars().count() + index,
        written: written.into_iter().collect(),
        expected: name
            .chars()
            .nth(index)
            .filter(|_| kind != Slip::Extra)
            .into_iter()
            .collect(),
    }
}
