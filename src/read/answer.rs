//! Spells a proposal out as the candidates that a caller sees.

use super::differences;
use super::proposal::Proposal;
use crate::evidence::Witness;
use crate::lexicon::{Entry, Lexicon, Part};
use crate::search::{Evidence, Reading};
use crate::{fold, Candidate, Character, Codes, Difference, Match, Modifier, Position, Slip};

/// A character this far below the classifier's own reading rests on the list more than on the ink.
pub const DOUBTFUL_DEPTH: f32 = 3.5;

pub fn characters(evidence: &impl Evidence, readings: &[Reading]) -> Vec<Character> {
    let character = |r: &Reading| Character {
        text: r.character.into(),
        strokes: evidence.strokes(r.edge),
    };
    readings.iter().map(character).collect()
}

/// Characters that are no entry.
pub fn free(characters: Vec<Character>, confidence: f32) -> Candidate {
    Candidate {
        text: characters
            .iter()
            .map(|character| character.text.as_str())
            .collect(),
        confidence: rounded(confidence),
        match_kind: Match::Free,
        codes: Codes::new(),
        modifiers: Vec::new(),
        characters,
        name: None,
        kind: None,
        withdrawn: None,
        standard: None,
        difference: None,
        differences: Vec::new(),
        flags: Vec::new(),
        unread: Vec::new(),
        values: Vec::new(),
        needs_modifier: false,
        words: Vec::new(),
        diagnoses: Vec::new(),
    }
}

pub fn rounded(confidence: f32) -> f64 {
    (f64::from(confidence) * 1e4).round() / 1e4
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
    let written = free(characters(evidence, &proposal.readings), confidence);
    let Some(name) = proposal.name() else {
        return vec![written];
    };
    let modifier = |&(part, id): &(Part, _)| {
        let position = match part {
            Part::Prefix => Position::Prefix,
            Part::Name => return None,
            Part::Suffix => Position::Suffix,
        };
        let Entry { text, codes, .. } = lexicon.entry(part, id);
        Some(Modifier {
            text,
            position,
            codes,
        })
    };
    let modifiers: Vec<Modifier> = proposal.entries.iter().filter_map(modifier).collect();
    let [before, after]: [String; 2] = [Position::Prefix, Position::Suffix].map(|position| {
        modifiers
            .iter()
            .filter(|m| m.position == position)
            .map(|m| m.text.as_str())
            .collect()
    });
    let mut senses = lexicon.senses(Part::Name, name);
    if senses.is_empty() {
        senses.push(lexicon.entry(Part::Name, name));
    }
    let confidence = rounded(confidence / senses.len() as f32);
    let ink = as_written.map_or_else(|| as_seen(proposal, evidence), |it| it.written().collect());
    let candidate = |entry: Entry| {
        let text = format!("{before}{}{after}", entry.text);
        let differences = match proposal.kind {
            // What is still to be written is no difference.
            Match::Completion => Vec::new(),
            _ => differences::between(&ink, &text),
        };
        let is_overruled = as_written.is_some() && !proposal.respelled && !differences.is_empty();
        let kind = if is_overruled {
            Match::Corrected
        } else {
            proposal.kind
        };
        let slip = proposal
            .slip
            .map(|slip| difference(slip, &before, &entry.text));
        Candidate {
            text,
            confidence,
            match_kind: kind,
            codes: entry.codes,
            modifiers: modifiers.clone(),
            difference: slip.or(differences
                .first()
                .filter(|_| kind == Match::Corrected)
                .cloned()),
            differences,
            needs_modifier: entry.needs_modifier && modifiers.is_empty(),
            name: Some(entry.text),
            kind: Some(entry.kind),
            withdrawn: entry.withdrawn,
            standard: entry.standard,
            ..written.clone()
        }
    };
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
