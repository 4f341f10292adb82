//! Orders the names of a lexicon by how near they are to a wording.

use super::guard::Sense;
use super::index::{category, spelled, Index};
use super::spelling::{plain, with_related_parts};
use super::{caveats, modifiers, parts};
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::probability::positive;
use crate::sorted::Sorted;
use crate::EntryKind;

/// How many names are held against the guard and each other.
const SHORTLIST: usize = 60;
/// Bounds the work on a long text.
const MOST_RELATED: usize = 8;
/// A name that shares less with a text shares only a character or two by chance.
const LEAST_LIKENESS: f32 = 0.3;
/// What is left of a likeness to the text with a related part, or without its modifiers.
const REWORDED: f32 = 0.85;
/// Each further spelling yields to the one before it in a tie.
const LATER_SPELLING: f32 = 0.01;
/// The most that a name yields for being spelled with an equivalent part, as 嚢腫 is for 嚢胞.
const RESPELLED: f32 = 0.02;
/// A drug that has less of a written brand is not even a misspelling of it.
const MISSPELLED_BRAND: f32 = 0.5;
/// What a part that only one of the two has counts against them, beside a part that they share.
const UNSHARED: f32 = 0.6;
/// The share of that cost for a part of a modifier, which can stand beside the name: one that only
/// qualifies it, and any other.
const UNSAID_QUALIFIER: f32 = 0.5;
const UNSAID_MODIFIER: f32 = 0.8;
/// How much the other names of a category raise a likeness, when none is close.
const SUPPORT: f32 = 0.15;
/// Only names nearly as close as the closest give much support.
const SUPPORT_SHARPNESS: i32 = 4;
/// What is left of a name's merit for each nearer name of its category.
const REPEATED_CATEGORY: f32 = 0.7;

#[derive(Debug, Clone, Copy)]
pub(super) struct Near {
    pub id: EntryId,
    /// From 0 to 1, which is for a name with just the wording's parts.
    pub likeness: f32,
    /// Which of the spellings it is near to.
    pub spelling: usize,
    /// The likeness, with the support of the other near names in its category.
    pub merit: f32,
}

/// The nearest first.
pub(super) fn nearest(spellings: &[String], lexicon: &Lexicon) -> Vec<Near> {
    let mut scorer = Scorer::new(lexicon);
    let mut found = Vec::new();
    for (at, spelling) in spellings.iter().enumerate() {
        let text = plain(spelling);
        let (optional, bare) = optional_parts(spelling, lexicon);
        let related = with_related_parts(&text).into_iter().take(MOST_RELATED);
        let discount = 1.0 - LATER_SPELLING * at as f32;
        let texts = related
            .chain(bare)
            .map(|it| (it, REWORDED))
            .chain([(text, 1.0)]);
        for (text, trust) in texts {
            let near = |(id, likeness): (EntryId, f32)| Near {
                id,
                likeness,
                spelling: at,
                merit: 0.0,
            };
            let best = scorer.best(&text, &optional, trust * discount);
            found.extend(best.into_iter().map(near));
        }
    }
    found.order_by(|a, b| (a.id.cmp(&b.id)).then(b.likeness.total_cmp(&a.likeness)));
    found.dedup_by_key(|near| near.id);
    found.order_by(|a, b| b.likeness.total_cmp(&a.likeness));
    found.truncate(SHORTLIST);

    let senses = Vec::from_iter(spellings.iter().map(|it| Sense::of(it)));
    let is_drug =
        |near: &Near| lexicon.table.kind(lexicon.row(Part::Name, near.id)) == EntryKind::Drug;
    let mut other_brands = Vec::new();
    found.retain_mut(|near| {
        let (name, own) = (
            Sense::of(&spelled(lexicon, near.id)),
            &senses[near.spelling],
        );
        let crosses =
            |it: &Sense| it.is_crossed_by(&name, is_drug(near), category(lexicon, near.id));
        // What an abbreviation or kana hide is seen only once they are spelled out.
        let is_crossed = crosses(own)
            || (near.spelling == 0 && senses.len() > 1 && senses[1..].iter().all(crosses));
        let brand = if is_drug(near) {
            caveats::brand_kept(&own.loose, &name.loose)
        } else {
            1.0
        };
        let is_kept = !is_crossed && brand >= MISSPELLED_BRAND;
        other_brands.extend((is_kept && brand < 1.0).then_some(near.id));
        let unwritten = name.loose.iter().filter(|it| !own.loose.contains(it));
        near.likeness *=
            1.0 - RESPELLED * unwritten.count() as f32 / name.loose.len().max(1) as f32;
        is_kept
    });
    // A brand that is listed is no misspelling of another.
    if found.iter().filter(|it| is_drug(it)).count() > other_brands.len() {
        found.retain(|near| !other_brands.contains(&near.id));
    }
    found.order_by(|a, b| b.likeness.total_cmp(&a.likeness));
    by_merit(found, lexicon)
}

/// The parts that are in a modifier, which a name may leave unsaid at a lower cost; and the text
/// without the modifiers that only qualify it, if it has any.
fn optional_parts(
    spelling: &str,
    lexicon: &Lexicon,
) -> (Vec<(parts::Piece, f32)>, Option<Vec<char>>) {
    let text = Vec::from_iter(spelling.chars());
    let (mut optional, mut bare) = (Vec::new(), text.clone());
    for found in modifiers::around(&text, lexicon).into_iter().rev() {
        let word = String::from_iter(&text[found.place.clone()]);
        let qualifies = found.part == Part::Suffix || modifiers::qualifies(&word);
        if qualifies {
            bare.drain(found.place);
        }
        let cost = if qualifies {
            UNSAID_QUALIFIER
        } else {
            UNSAID_MODIFIER
        };
        optional.extend(parts::of(&plain(&word)).into_iter().map(|it| (it, cost)));
    }
    (
        optional,
        (bare != text).then(|| plain(&String::from_iter(bare))),
    )
}

/// Names of one category support each other for the first place, and make room after it.
fn by_merit(mut found: Vec<Near>, lexicon: &Lexicon) -> Vec<Near> {
    let categories = Vec::from_iter(found.iter().map(|near| category(lexicon, near.id)));
    let best = found.first().map_or(1.0, |near| near.likeness);
    let shares = Vec::from_iter(
        found
            .iter()
            .map(|near| (near.likeness / best).powi(SUPPORT_SHARPNESS)),
    );
    for (at, near) in found.iter_mut().enumerate() {
        let is_kin = |other: &usize| {
            *other != at && categories[at].is_some() && categories[*other] == categories[at]
        };
        let support: f32 = (0..shares.len())
            .filter(is_kin)
            .map(|other| shares[other])
            .sum();
        let nearer = (0..at).filter(is_kin).count() as i32;
        near.merit = near.likeness
            * (1.0 + SUPPORT * (1.0 - best) * support.ln_1p())
            * REPEATED_CATEGORY.powi(nearer);
    }
    found.order_by(|a, b| b.merit.total_cmp(&a.merit));
    found
}

/// Sums, for each name, what it shares with a text.
struct Scorer<'a> {
    lexicon: &'a Lexicon,
    index: &'a Index,
    /// The weight of the shared parts, and what leaving them unsaid would have cost.
    shared: Vec<(f32, f32)>,
}

impl<'a> Scorer<'a> {
    fn new(lexicon: &'a Lexicon) -> Self {
        Self {
            lexicon,
            index: Index::of(lexicon),
            shared: vec![(0.0, 0.0); lexicon.len()],
        }
    }

    /// Tversky's index: what is shared, against what only the text has and what only the name has.
    /// It is multiplied by the `trust` in the text.
    fn best(
        &mut self,
        text: &[char],
        optional: &[(parts::Piece, f32)],
        trust: f32,
    ) -> Vec<(EntryId, f32)> {
        let (mut touched, mut all_costs) = (Vec::new(), 0.0);
        for piece in parts::of(text) {
            let (weight, names) = self.index.look_up(piece);
            let cost = weight
                * optional
                    .iter()
                    .find(|it| it.0 == piece)
                    .map_or(1.0, |it| it.1);
            all_costs += cost;
            for &id in names {
                let shared = &mut self.shared[id as usize];
                touched.extend((shared.0 == 0.0).then_some(id));
                *shared = (shared.0 + weight, shared.1 + cost);
            }
        }
        let likeness = |id: EntryId| {
            let (shared, spared) = std::mem::take(&mut self.shared[id as usize]);
            let added = self.index.weight_of(id) - shared;
            let unshared = positive(all_costs - spared) + positive(added);
            (id, shared / (shared + UNSHARED * unshared) * trust)
        };
        let scored = touched.into_iter().map(likeness);
        let mut scored = Vec::from_iter(scored.filter(|it| it.1 >= LEAST_LIKENESS));
        let rarity = |id| self.lexicon.table.rarity(self.lexicon.row(Part::Name, id));
        let order = |a: &(EntryId, f32), b: &(EntryId, f32)| {
            b.1.total_cmp(&a.1)
                .then_with(|| (rarity(a.0), a.0).cmp(&(rarity(b.0), b.0)))
        };
        if scored.len() > SHORTLIST {
            scored.select_nth_unstable_by(SHORTLIST, order);
            scored.truncate(SHORTLIST);
        }
        scored
    }
}
