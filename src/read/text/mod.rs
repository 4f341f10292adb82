//! Reads ink as running text: the best path, and the rivals of each of its words.

mod mentions;
mod note;
mod offers;
pub mod plain;
mod problems;
mod respell;
mod rivals;
mod sections;
mod sides;
mod terms;
mod typed;
mod vitals;
pub mod words;

use super::offer::is_borne_out;
use super::setting::Setting;
use crate::evidence::pen::Pen;
use crate::evidence::prose::{KeptLimits, Prose};
use crate::fingerprint::Fingerprint;
use crate::grammar::words::{State, Words};
use crate::numbers::Quantified;
use crate::recognition::rounded;
use crate::search::{Beam, Columns, Evidence, Reading};
use crate::verdict::{Finding, Veto};
use crate::{Candidate, Flag, LanguagePack, Lexicon, Match};
use mentions::Restatements;
pub use offers::check_phrases;
use offers::Offers;
use rivals::{best_and_rivals, letters, readings, Exchange, Rival, Step};
use words::{Speller, MOST_ALTERNATIVES};

/// The width is the paper's second limit: at most 35 words, whole or begun, are kept at a node.
pub const BEAM: Beam = Beam::new(35, 14.0, 3);
/// Another number with these odds against the best leaves a real doubt.
const REAL_DOUBT: f32 = 0.03;
/// So many readings are made however few are asked for, so that the first does not depend on that.
const LEAST_READINGS: usize = 3;
/// A reading with these odds against the best is about as likely.
const ABOUT_EVEN: f32 = 1.0 / 3.0;
/// The share of a reading's confidence that goes to its first offer, and of each offer's to the next.
const FIRST_OFFER: f32 = 0.12;
const NEXT_OFFER: f32 = 0.6;

/// What one field keeps of its text from call to call. It holds for one pack, lexicon and eye.
#[derive(Default)]
pub struct Search {
    limits: KeptLimits,
    pub columns: Columns<State>,
    restatements: Restatements,
    offers: Offers,
}

/// What is asked of a text.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub pack: Option<&'a LanguagePack>,
    /// Its names are looked for in the text.
    pub lexicon: Option<&'a Lexicon>,
    pub top: usize,
    /// What speaks against any of those names. An unfinished text has none looked for, and is given
    /// without its rivals.
    pub veto: Option<Veto>,
}

impl Search {
    /// The best text and its rivals.
    fn run(&mut self, pen: &Pen, pack: &LanguagePack) -> Option<(Vec<Step>, Vec<Exchange>)> {
        let (grammar, lattice) = (Words::new(pack), pen.lattice());
        let evidence = Prose::new(pen, pack, &mut self.limits);
        self.columns
            .update(&evidence, &grammar, &[BEAM], Fingerprint::default());
        let start_of = |it: Reading| lattice.edges()[it.edge].from;
        best_and_rivals(&self.columns, &grammar, (start_of, lattice.nodes() - 1))
    }
}

pub fn read(pen: &Pen, search: &mut Search, request: Request) -> Finding {
    let found = request
        .pack
        .and_then(|pack| Some((pack, search.run(pen, pack)?)));
    let Some((pack, (best, exchanges))) = found else {
        return plain::read(pen, request.top);
    };
    let is_partial = request.veto == Some(Veto::Unfinished);
    let (text, rivals) = (
        readings(&best),
        Vec::from_iter(exchanges.iter().map(|it| it.rival.clone())),
    );
    let mut speller = Speller {
        witness: pen,
        setting: Setting::new(pen, &text),
        pack,
        rivals: &rivals,
        alternatives: if is_partial { 0 } else { MOST_ALTERNATIVES },
        known: Default::default(),
    };
    let mut spell = |steps: &[Step], taken: Option<&Rival>| {
        let mut candidate = speller.candidate(steps, taken);
        plain::flag_if_one_clause(&mut candidate);
        if !is_partial {
            candidate.vitals = vitals::find(&candidate.text);
        }
        if let Some(lexicon) = request.lexicon.filter(|_| !is_partial) {
            let veto = || {
                request
                    .veto
                    .or((!is_borne_out(pen, &readings(steps))).then_some(Veto::Ink))
            };
            candidate.diagnoses =
                mentions::find(&candidate, lexicon, &mut search.restatements, &veto);
        }
        candidate
    };

    // The other reading of a number is offered however many readings are likelier.
    let number = number_rival(&text, &rivals);
    let wanted = if is_partial {
        1
    } else {
        request.top.max(LEAST_READINGS)
    };
    let mut candidates: Vec<Candidate> = vec![spell(&best, None)];
    let (mut texts, mut odds) = (vec![text], vec![1.0]);
    for (
        at,
        Exchange {
            rival,
            leaving,
            coming,
        },
    ) in exchanges.iter().enumerate()
    {
        let room = wanted - usize::from(number.is_some_and(|it| it > at));
        let steps = || [&best[..leaving.start], coming, &best[leaving.end..]].concat();
        let Some(steps) = (candidates.len() < room).then(steps) else {
            continue;
        };
        let text = readings(&steps);
        if texts.iter().all(|other| !letters(other).eq(letters(&text))) {
            let mut candidate = spell(&steps, Some(rival));
            candidate
                .flags
                .extend((number == Some(at)).then_some(Flag::NumberInDoubt));
            candidates.push(candidate);
            texts.push(text);
            odds.push(rival.odds);
        }
    }
    candidates[0]
        .flags
        .extend(number.map(|_| Flag::NumberInDoubt));
    let first = candidates[0].confidence as f32;
    // A rival differs in one place, and is as likely as the first to be wrong in another.
    let each = first.min((1.0 - first) / rivals.iter().map(|it| it.odds).sum::<f32>());
    for (candidate, odds) in candidates.iter_mut().zip(&odds).skip(1) {
        candidate.confidence = rounded(each * odds);
    }
    prefer_a_denial(&mut candidates, &odds);
    keep_first(request.top, &mut candidates);
    Finding::of(candidates).vetoed(Veto::Unchecked)
}

/// Adds what the first reading may stand for: kanji for its kana, the rest of a word, or a set phrase.
pub fn offer(finding: &mut Finding, search: &mut Search, request: Request, phrases: &[String]) {
    let candidates = &mut finding.candidates;
    let Some(written) = candidates
        .first()
        .filter(|_| request.veto != Some(Veto::Unfinished))
    else {
        return;
    };
    let offers = search
        .offers
        .of(written, phrases, (request.pack, request.lexicon));
    let (mut confidence, mut at) = (written.confidence as f32 * FIRST_OFFER, 0);
    let is_in_doubt = |it: &Candidate| it.flags.contains(&Flag::NumberInDoubt);
    let has_doubt = is_in_doubt(written);
    for mut offer in offers {
        offer.confidence = rounded(confidence);
        candidates[0].confidence = rounded((candidates[0].confidence - offer.confidence) as f32);
        // The first offer is among the first three, and none stands between a number and its other reading.
        let passed = |it: &&Candidate| it.confidence > offer.confidence || is_in_doubt(it);
        let passed = candidates[at + 1..].iter().take_while(passed).count();
        at += 1 + if at == 0 { passed.min(1) } else { passed };
        candidates.insert(at, offer);
        confidence *= NEXT_OFFER;
    }
    keep_first(request.top, candidates);
    for offer in candidates
        .iter_mut()
        .filter(|it| it.match_kind != Match::Free)
    {
        plain::flag_if_one_clause(offer);
        offer.flags.extend(has_doubt.then_some(Flag::NumberInDoubt));
        offer.vitals = vitals::find(&offer.text);
        if let Some(lexicon) = request.lexicon {
            let veto = || Some(Veto::NotAsListed);
            offer.diagnoses = mentions::find(offer, lexicon, &mut search.restatements, &veto);
        }
    }
}

/// The other reading of a number stays while anything else can go.
fn keep_first(top: usize, candidates: &mut Vec<Candidate>) {
    while candidates.len() > top.max(1) {
        let may_go = |it: &Candidate| !it.flags.contains(&Flag::NumberInDoubt);
        let last = candidates[1..].iter().rposition(may_go);
        candidates.remove(last.map_or(candidates.len() - 1, |at| at + 1));
    }
}

/// Where the ink leaves it open whether a name is denied, the denial comes first. To file a name that
/// the patient does not have is the worse mistake.
fn prefer_a_denial(candidates: &mut [Candidate], odds: &[f32]) {
    let denials = |it: &Candidate| {
        it.diagnoses
            .iter()
            .filter(|it| it.flags.contains(&Flag::Denied))
            .count()
    };
    let first = &candidates[0];
    let denies_more = |(it, &odds): (&Candidate, &f32)| {
        odds > ABOUT_EVEN
            && it.diagnoses.len() == first.diagnoses.len()
            && denials(it) > denials(first)
    };
    if let Some(at) = candidates
        .iter()
        .zip(odds)
        .take(LEAST_READINGS)
        .position(denies_more)
    {
        candidates[..=at].rotate_right(1);
    }
}

/// The words of the best reading with their signals, for the optimizer.
#[cfg(feature = "training")]
pub fn signals(pen: &Pen, pack: &LanguagePack) -> Vec<(String, crate::model::Signals)> {
    let (best, exchanges) = Search::default().run(pen, pack).unwrap_or_default();
    let rivals = Vec::from_iter(exchanges.into_iter().map(|it| it.rival));
    let word = |word: Vec<Reading>| {
        (
            letters(&word).collect(),
            words::signals(pen, &word, &rivals),
        )
    };
    let words = best.split_inclusive(|step| rivals::ended_word(step).is_some());
    words.map(readings).map(word).collect()
}

/// The likeliest rival that changes a number of the text, if it is likely enough to be a doubt.
fn number_rival(text: &[Reading], rivals: &[Rival]) -> Option<usize> {
    let numbers = |readings: &[Reading]| Quantified::of(letters(readings)).quantities;
    let own = Some(numbers(text)).filter(|it| !it.is_empty())?;
    rivals
        .iter()
        .take_while(|it| it.odds > REAL_DOUBT)
        .position(|rival| {
            // Kana and kanji are no part of a number or its unit.
            letters(&rival.own)
                .chain(letters(&rival.other))
                .any(|it| it < '\u{3000}')
                && rival.put_in(text).is_some_and(|it| numbers(&it) != own)
        })
}
