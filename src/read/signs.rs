//! Offers the entry whose taught sign the ink is like.

use super::answer;
use super::character::{as_one, proportion};
use crate::classify::{Cache, Order};
use crate::coding::SUREST;
use crate::lexicon::Part;
use crate::numbers::Quantified;
use crate::verdict::Finding;
use crate::writer::Writer;
use crate::{fold, Candidate, Character, Flag, Ink, Lexicon, Match, Model};

/// A `sure` entry stays as it is, and a number that was read stays first.
pub fn offer(
    finding: &mut Finding,
    ink: &Ink,
    (model, writer): (&Model, &Writer),
    lexicon: &Lexicon,
    cache: &mut Cache,
) {
    let Some(read) = finding.candidates.first() else {
        return;
    };
    if writer.signs().is_empty() || finding.is_sure() {
        return;
    }
    let (scores, proportion) = (
        as_one(ink, (0.0, Order::Written), model, cache),
        proportion(ink),
    );
    let alike = writer.signs().iter().filter_map(|sign| {
        Some((
            sign,
            sign.likeness(&scores.embedding, proportion)?,
            lexicon.find_name(sign.entry.chars())?,
        ))
    });
    let Some((sign, likeness, id)) = alike.max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return;
    };
    let numbers = |text: &str| Quantified::of(fold(text).chars()).quantities;
    let (written, listed) = (numbers(&read.text), numbers(&sign.entry));
    let at = usize::from(!written.is_empty() && !listed.is_empty() && written != listed);
    let entry = lexicon.entry(Part::Name, id);
    let strokes = (0..ink.strokes().len()).filter(|&at| !ink.strokes()[at].is_empty());
    let whole = Character {
        text: entry.text.clone(),
        strokes: strokes.collect(),
    };
    let confidence = SUREST * likeness;
    let candidates = &mut finding.candidates;
    candidates.retain(|it| it.text != entry.text || it.match_kind == Match::Free);
    for other in candidates.iter_mut().skip(at) {
        other.confidence = answer::rounded(other.confidence as f32 * (1.0 - confidence));
    }
    let ceiling = candidates[..at.min(candidates.len())]
        .last()
        .map_or(1.0, |it| it.confidence as f32);
    let mut taught = Candidate {
        kind: Some(entry.kind),
        withdrawn: entry.withdrawn,
        codes: entry.codes,
        name: Some(entry.text),
        standard: entry.standard,
        needs_modifier: entry.needs_modifier,
        unclaimable: entry.unclaimable,
        flags: vec![Flag::TaughtSign],
        ..answer::free(
            vec![whole],
            confidence
                .min(ceiling)
                .min(if at > 0 { 1.0 - ceiling } else { 1.0 }),
        )
    };
    taught.set_match(Match::Completion);
    candidates.insert(at.min(candidates.len()), taught);
    finding.is_foreign = false;
}
