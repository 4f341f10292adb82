//! Reads ink or typed text as one line of a prescription.

mod choice;
mod dosage;
mod line;

use super::features::Features;
use super::number;
use super::offer::is_borne_out;
use super::proposal::Proposal;
use super::quantities::{is_plainly_written, NUMBER_MARGIN};
use super::rank::{self, Reader, Weights, CONTENDING};
use super::setting::{self, Setting};
use crate::coding::{self, caveats::add_flags};
use crate::evidence::typed::Typed;
use crate::evidence::Witness;
use crate::grammar::order::{Orders, BEAMS};
use crate::lexicon::{products::may_be_a_drug, EntryId};
use crate::model::Signals;
use crate::search::{search, Reading};
use crate::sorted::Sorted;
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, Lexicon, Match, Model, Order, Recognition, Result};
use choice::Choice;
use dosage::Dosage;
use line::Line;

/// The log probability of an order that skips days, or 1× would be taken for the 水 or 火 of a weekday.
/// A fit would set it lower, but to give a weekly drug every day is by far the worse mistake.
const INTERMITTENT: f32 = -2.0;
/// A kanji or kana this far below the classifier's choice is the grammar's, and may not be the writer's.
const FORCED: f32 = 8.0;
/// So many paths are weighed.
const MOST_PATHS: usize = 64;
/// The share of a reading's confidence that the products after its first have together.
const OTHER_PRODUCTS: f32 = 0.1;

/// One thing that the line may say.
pub struct Meaning<'a> {
    line: Line<'a>,
    proposal: Proposal,
    choice: Choice,
    dosage: Dosage,
}

impl Meaning<'_> {
    pub fn is_the_same(&self, other: &Self) -> bool {
        self.dosage.orders == other.dosage.orders && self.has_the_same_drug(other)
    }

    fn has_the_same_drug(&self, other: &Self) -> bool {
        self.choice.meant == other.choice.meant
            && (self.choice.meant.is_some() || self.line.drug == other.line.drug)
    }

    fn is_plausible(&self) -> bool {
        !self.dosage.is_odd
            && !self.dosage.flags.contains(&Flag::InconsistentOrder)
            && !self.line.has_unknown_words()
    }

    fn numbers(&self) -> Vec<String> {
        let digits = |token: &[Reading]| {
            String::from_iter(
                token
                    .iter()
                    .map(|it| it.character)
                    .filter(|it| matches!(it, '0'..='9' | '.')),
            )
        };
        let ends = self
            .line
            .beginnings
            .iter()
            .copied()
            .skip(1)
            .chain([self.line.readings.len()]);
        let tokens = self
            .line
            .beginnings
            .iter()
            .zip(ends)
            .map(|(&start, end)| digits(&self.line.readings[start..end]));
        tokens.filter(|it| !it.is_empty()).collect()
    }

    /// A candidate for each product and each way to take the amount.
    fn candidates(&self, confidence: f32, lexicon: &Lexicon, top: usize) -> Vec<Candidate> {
        let Self {
            line,
            choice,
            dosage,
            ..
        } = self;
        let entry = |id: EntryId, share: f32| lexicon.candidates(id, &[], confidence * share);
        let own = if choice.others.is_empty() {
            1.0
        } else {
            1.0 - OTHER_PRODUCTS
        };
        let as_written = || {
            let name = Some(line.drug.clone()).filter(|it| !it.is_empty());
            vec![Candidate {
                name,
                ..Candidate::free(line.drug.clone(), confidence * own)
            }]
        };
        let mut drugs = choice.meant.map_or_else(as_written, |id| entry(id, own));
        let is_one = drugs.len() == 1 && (choice.others.is_empty() || choice.fits_none);
        let has_unlisted_strength =
            choice.fits_none && line.parts.iter().any(|it| it.is_strength());
        let first = &mut drugs[0].flags;
        first.extend(has_unlisted_strength.then_some(Flag::UnlistedNumber));
        first.extend(choice.meant.is_none().then_some(Flag::IncompleteOrder));
        first.extend(choice.is_a_variant.then_some(Flag::ChangesMeaning));
        let others = choice
            .others
            .iter()
            .take(top)
            .flat_map(|&id| entry(id, OTHER_PRODUCTS / choice.others.len() as f32));
        drugs.extend(others.map(|mut it| {
            if choice.fits_none {
                it.set_match(Match::Corrected);
                it.flags.push(Flag::ChangesMeaning);
            }
            it
        }));
        if line.family.is_none() {
            let near = coding::near(&line.drug, lexicon, top)
                .into_iter()
                .filter(|it| may_be_a_drug(it.kind, &it.codes));
            drugs.extend(near.map(|mut it| {
                it.confidence *= f64::from(confidence);
                add_flags(&mut it.flags, [Flag::ChangesMeaning]);
                it
            }));
        }
        let flags = [
            (!is_one, Flag::SeveralProducts),
            (
                choice.is_of_another_form || dosage.is_odd,
                Flag::InconsistentOrder,
            ),
            (line.has_unknown_words(), Flag::UnknownWords),
        ];
        let ordered = |drug: &Candidate, order: &Order| {
            let mut candidate = drug.clone();
            candidate.text = order.spelled(&drug.text);
            candidate.confidence =
                super::answer::rounded(drug.confidence as f32 / dosage.orders.len() as f32);
            candidate.order = Some(order.clone());
            add_flags(&mut candidate.flags, dosage.flags.iter().copied());
            let is_open = !dosage::is_complete(order);
            add_flags(
                &mut candidate.flags,
                is_open.then_some(Flag::IncompleteOrder),
            );
            add_flags(
                &mut candidate.flags,
                flags.iter().filter(|it| it.0).map(|it| it.1),
            );
            candidate
        };
        drugs
            .iter()
            .flat_map(|drug| dosage.orders.iter().map(|order| ordered(drug, order)))
            .collect()
    }
}

/// Best first, each once.
pub fn meanings<'a>(
    witness: &impl Witness,
    (lexicon, model): (&'a Lexicon, Option<&'a Model>),
    weights: &Weights,
) -> Vec<Meaning<'a>> {
    let grammar = &Orders::new(lexicon, model);
    let meaning = |path: crate::search::Path<_>| {
        let line = Line::of(&path, grammar);
        let choice = Choice::of(&line);
        let dosage = dosage::of(&line.usage, choice.is_applied);
        // A strength must not become a dose because that would complete the order.
        let is_open = !dosage::is_complete(&dosage.orders[0]) || choice::may_lack_its_amount(&line);
        let score = path.score + f32::from(dosage.orders[0].intermittent) * INTERMITTENT;
        let mut proposal = Proposal::free(path.readings().collect(), score);
        proposal.features = Features {
            inconsistent: dosage.flags.contains(&Flag::InconsistentOrder).into(),
            incomplete: is_open.into(),
            odd: (dosage.is_odd || dosage.is_unplaced).into(),
            no_such_product: (choice.fits_none || choice.is_of_another_form).into(),
            ..Features::default()
        };
        proposal.score = weights.weighed(&proposal);
        Meaning {
            line,
            proposal,
            choice,
            dosage,
        }
    };
    let mut found = Vec::from_iter(
        search(witness, grammar, &BEAMS)
            .into_iter()
            .take(MOST_PATHS)
            .map(meaning),
    );
    found.order_by(|a, b| b.proposal.score.total_cmp(&a.proposal.score));
    let mut distinct: Vec<Meaning> = Vec::new();
    for meaning in found {
        if !distinct.iter().any(|it| it.is_the_same(&meaning)) {
            distinct.push(meaning);
        }
    }
    distinct
}

/// `model` says how common the characters of an unlisted drug are.
pub fn read(
    witness: &impl Witness,
    lexicon: &Lexicon,
    model: Option<&Model>,
    top: usize,
) -> Finding {
    let meanings = meanings(witness, (lexicon, model), Reader::Order.weights());
    if meanings.is_empty() {
        return Finding::default();
    }
    let (proposals, signals) = signals(witness, &meanings, lexicon);
    let confidences = Reader::Order.confidence(signals).of_all(&proposals);
    offer(witness, (&meanings, &confidences), lexicon, top)
}

/// The proposal of each meaning, and the signals of the first. `meanings` is not empty.
pub fn signals(
    witness: &impl Witness,
    meanings: &[Meaning],
    lexicon: &Lexicon,
) -> (Vec<Proposal>, Signals) {
    let proposals = Vec::from_iter(meanings.iter().map(|it| it.proposal.clone()));
    let finding = |confidences: &[f32]| offer(witness, (meanings, confidences), lexicon, 1);
    let signals = rank::signals_of_finding(&proposals, finding);
    (proposals, signals)
}

fn offer(
    witness: &impl Witness,
    (meanings, confidences): (&[Meaning], &[f32]),
    lexicon: &Lexicon,
    top: usize,
) -> Finding {
    let first = &meanings[0];
    // The list and the usual forms choose among numbers, but only the ink may settle one.
    let least = witness.plain_fit(&first.proposal.readings) - NUMBER_MARGIN;
    let own = first.numbers();
    let is_rival = |it: &Meaning| {
        let other = it.numbers();
        it.is_plausible()
            && own.len() == other.len()
            && own != other
            && witness.plain_fit(&it.proposal.readings) > least
    };
    let rivals = Vec::from_iter(meanings.iter().map(is_rival));
    let is_in_doubt = rivals.contains(&true);
    let mut offers = Vec::new();
    for (at, meaning) in meanings.iter().enumerate() {
        let contends = meaning.proposal.score > first.proposal.score - CONTENDING;
        // 週1回 is not 1回 beside an unknown word.
        let is_made_daily = first.dosage.orders[0].intermittent
            && !meaning.dosage.orders[0].intermittent
            && meaning.line.has_unknown_words();
        if offers.len() < top && (contends || rivals[at]) && !is_made_daily {
            let mut candidates = meaning.candidates(confidences[at], lexicon, top);
            let mut japanese = meaning
                .line
                .readings
                .iter()
                .filter(|it| it.character.is_alphabetic() && !it.character.is_ascii());
            let is_forced = japanese.any(|&it| witness.doubt(it) > FORCED);
            for candidate in &mut candidates {
                add_flags(
                    &mut candidate.flags,
                    is_forced.then_some(Flag::ChangesMeaning),
                );
                candidate.characters = setting::characters(witness, &meaning.proposal.readings);
                candidate.flags.extend(
                    (rivals[at] || (at == 0 && is_in_doubt)).then_some(Flag::NumberInDoubt),
                );
            }
            offers.push(candidates);
        }
    }
    // Both ways to take the first reading's amount, and then its rivals among its other products.
    let mut candidates = offers.concat();
    let kept = first.dosage.orders.len();
    candidates[kept..].order_by(|a, b| b.confidence.total_cmp(&a.confidence));

    let mut finding = Finding {
        is_foreign: first.line.family.is_none() && !first.dosage.orders[0].as_before,
        ..Finding::of(candidates)
    };
    let readings = &first.line.readings;
    // To mistake the days on which a drug is taken multiplies its dose.
    let may_skip_days = first.dosage.is_in_weeks || first.dosage.orders[0].intermittent;
    finding.veto_if(may_skip_days, Veto::Unchecked);
    let is_doubtful = finding.is_sure()
        && !(is_borne_out(witness, readings)
            && is_plainly_written(witness, readings)
            && is_plainly_spaced(witness, &first.line));
    finding.veto_if(is_doubtful, Veto::Ink);
    finding
}

/// Whether each gap between two digits says by itself what the line takes it for.
fn is_plainly_spaced(witness: &impl Witness, line: &Line) -> bool {
    number::DOUBTFUL_GAPS.iter().all(|&strictness| {
        let setting = Setting::new(witness, &line.readings).parting_numbers_by(strictness);
        line.readings.windows(2).zip(1..).all(|(pair, at)| {
            let is_parted = setting.separator(pair[0], pair[1], true).is_some();
            !pair.iter().all(|it| it.character.is_ascii_digit())
                || strictness > 1.0 && line.beginnings.contains(&at)
                || is_parted == line.beginnings.contains(&at)
        })
    })
}

impl Lexicon {
    /// Reads typed text as one line of a prescription, as [`Mode::Order`](crate::Mode::Order) reads
    /// ink. The verdict is `unsure`, or `unknown` if the lexicon has no such drug.
    ///
    /// ```
    /// use karute_ink::{Lexicon, LexiconBuilder};
    ///
    /// let list = "薬品名,receipt\nカロナール錠200,620002023\n";
    /// let built = LexiconBuilder::new().source("drugs.csv", list.as_bytes()).build()?;
    /// let found = Lexicon::from_bytes(built.bytes)?.code_order("カロナール200 6T 分3 5日分", 5)?;
    /// assert_eq!(found.candidates[0].text, "カロナール錠200 1回2錠 1日3回 (1日6錠) 5日分");
    /// # Ok::<(), karute_ink::Error>(())
    /// ```
    pub fn code_order(&self, text: &str, top: usize) -> Result<Recognition> {
        coding::check(text, top)?;
        // Folded, a circled number would be a digit of the drug's name.
        let text = text
            .trim_start()
            .trim_start_matches(|it| ('①'..='⑳').contains(&it));
        let mut finding = read(&Typed::new(text), self, None, top);
        finding
            .candidates
            .iter_mut()
            .for_each(|it| it.characters.clear());
        Ok(finding.vetoed(Veto::Unchecked).judged(top))
    }
}
