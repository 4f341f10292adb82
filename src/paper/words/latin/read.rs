//! Reads the frames of a word against a lexicon.

use super::letters::{forgiving, Frame, Letters};
use super::literal::spellings;
use super::rarity::{rarity, LETTER_ALLOWANCE};
use crate::evidence::Witness;
use crate::grammar::dictated::{align, ALIGNMENT};
use crate::grammar::entries::SLIP;
use crate::grammar::listed::Listed;
use crate::lexicon::Part;
use crate::model::Signals;
use crate::read::focus::{Focus, Matches, Outcome};
use crate::read::proposal::{propose, Proposal};
use crate::read::rank::Reader;
use crate::read::{offer, quantities, rank};
use crate::search::{search, Beam};
use crate::sorted::keep_best;
use crate::verdict::{Finding, Veto};
use crate::{Lexicon, Match};

const LEXICON_BEAM: Beam = Beam::new(120, 40.0, 1);
/// A shortlist has few beginnings that look alike.
const SHORTLIST_BEAM: Beam = Beam::new(24, 40.0, 1);
/// Beside a shortlist. An entry outside it must fit well to win, and is then easy to find.
const FALLBACK_BEAM: Beam = Beam::new(40, 24.0, 1).lagging(24.0);
/// Wide enough for any rival that could take a `sure` verdict away.
const RIVAL_BEAM: Beam = Beam::new(16, 16.0, 1).lagging(16.0);
/// How many entries are weighed, unless more are asked for.
const RIVALS: usize = 16;
/// The entries this close to the best are weighed in the other views too.
const CLOSE: f32 = 7.0;
// The cost of being no entry: once, for each character, and at least this much above an entry's.
const UNLISTED: f32 = 3.0;
const UNLISTED_CHARACTER: f32 = 2.5;
const UNLISTED_OVER_ENTRY: f32 = 4.0;
/// An unlisted word is often an entry's neighbour, and then costs only a slip. A scrawl is as far
/// from its own entry, so the doubt about the literal reading counts this many times over.
const CLARITY: f32 = 4.0;
/// An entry that fits worse than the literal reading by more than this is never `sure`: the word
/// may be its unlisted neighbour, as hypotension is hypertension's.
const LARGEST_SURE_MISFIT: f32 = 2.0;
/// A narrowed list whose best entry fits worse than this is given up for the whole lexicon. A
/// name outside it is so much less likely that a smaller gain in fit would seldom win.
const WORST_FIT: f32 = 6.0;

/// Gives the frames of other views of the same ink, which take time to get.
pub type Views<'a> = &'a dyn Fn() -> &'a [Vec<Frame>];

fn forgiven(frames: &[Frame]) -> Letters {
    Letters::new(&Vec::from_iter(frames.iter().map(forgiving))).allowing(LETTER_ALLOWANCE)
}

/// Reads a word's frames as an entry, or as the best reading that is none.
pub fn against(frames: &[Frame], views: Views, focus: &Focus, top: usize) -> Outcome {
    let seen = Seen::new(frames, views);
    focus.weigh(&seen, seen.proposals(focus, top), top)
}

pub struct Seen<'a> {
    letters: Letters,
    /// The literal readings, best first.
    spellings: Vec<Proposal>,
    views: Views<'a>,
}

impl<'a> Seen<'a> {
    pub fn new(frames: &[Frame], views: Views<'a>) -> Self {
        Self {
            letters: forgiven(frames),
            spellings: spellings(&Letters::new(frames), 1),
            views,
        }
    }

    /// Best first, by how likely the word is that entry, or is no entry.
    pub fn proposals(&self, focus: &Focus, top: usize) -> Vec<Proposal> {
        let mut proposals = match self.spellings.is_empty() {
            true => Vec::new(),
            false => self.entries(focus, top),
        };
        if let Some(unlisted) = self.unlisted(focus.lexicon, &proposals) {
            let place = proposals.partition_point(|entry| entry.score > unlisted.score);
            proposals.insert(place, unlisted);
        }
        quantities::restore(&self.letters, focus.lexicon, &mut proposals);
        proposals
    }

    /// Those of the first proposal, if there is one.
    pub fn signals(&self, proposals: &[Proposal]) -> Option<Signals> {
        (!proposals.is_empty()).then(|| rank::signals_of_entries(&self.letters, proposals))
    }

    /// Best first.
    fn entries(&self, focus: &Focus, top: usize) -> Vec<Proposal> {
        let (letters, lexicon) = (&self.letters, focus.lexicon);
        let others = match focus.shortlist() {
            [] => LEXICON_BEAM,
            _ if focus.may_fall_back() => FALLBACK_BEAM,
            _ => RIVAL_BEAM,
        };
        let beams = [
            SHORTLIST_BEAM,
            Beam {
                width: others.width.max(2 * top),
                ..others
            },
        ];
        let (grammar, mut proposals) = (Listed::new(lexicon, focus.shortlist()), Vec::new());
        let paths = search(letters, &grammar, &beams);
        for path in paths
            .iter()
            .filter_map(|path| path.within(|it| Some(it.entry)))
        {
            propose(&path, &grammar.entries, 0, &mut proposals);
        }
        let (mut expected, mut others): (Vec<_>, Vec<_>) =
            proposals.into_iter().partition(|it| focus.expects(it));
        // A context may lift an entry from further down.
        let rivals = lexicon.context().map_or(RIVALS, |_| 3 * RIVALS);
        for proposals in [&mut expected, &mut others] {
            keep_best(proposals, rivals.max(top), |proposal| proposal.score);
            for proposal in proposals.iter_mut() {
                proposal.score -= (1.0 - Letters::TRUST) * letters.fit(&proposal.readings);
                proposal.score += Letters::TRUST * proposal.written().map(rarity).sum::<f32>();
            }
            Proposal::sort(proposals);
        }
        // Against a shortlist's entries, the context counts for more than other views would.
        self.reconsider(&mut expected);
        expected.append(&mut others);
        Proposal::sort(&mut expected);
        expected
    }

    /// How much worse an entry fits than the best literal reading.
    fn misfit(&self, entry: &Proposal) -> f32 {
        let fit = |it: &Proposal| self.letters.plain_fit(&it.readings);
        self.spellings
            .first()
            .map_or(0.0, |literal| fit(literal) - fit(entry))
    }

    /// The best literal reading, scored as a word that the lexicon lacks, unless it is an entry.
    fn unlisted(&self, lexicon: &Lexicon, entries: &[Proposal]) -> Option<Proposal> {
        let core = |proposal: &Proposal| -> String {
            let letters = proposal.written().filter(|c| c.is_alphanumeric());
            letters.flat_map(char::to_lowercase).collect()
        };
        let (letters, listed) = (&self.letters, Vec::from_iter(entries.iter().map(core)));
        let mut spellings = self.spellings.iter();
        let readings = &spellings.find(|it| !listed.contains(&core(it)))?.readings;

        let entry_cost = (lexicon.automaton(Part::Name).len().max(1) as f32).ln();
        let cost = UNLISTED + UNLISTED_CHARACTER * readings.len() as f32;
        let as_any_word =
            Letters::TRUST * letters.fit(readings) - cost.max(entry_cost + UNLISTED_OVER_ENTRY);
        let own_fit = letters.plain_fit(readings).min(0.0);
        let as_neighbour = entries.first().map_or(f32::MIN, |entry| {
            let gain = own_fit - letters.plain_fit(&entry.readings);
            entry.score + Letters::TRUST * gain + SLIP + CLARITY * own_fit
        });
        Some(Proposal::free(
            readings.clone(),
            as_any_word.max(as_neighbour),
        ))
    }

    /// Lets the other views settle the order of the close entries. The best score stays as it is,
    /// so they have no say in whether the word is listed at all.
    fn reconsider(&self, proposals: &mut [Proposal]) {
        let best = proposals.first().map_or(0.0, |it| it.score);
        let count = proposals.partition_point(|it| it.score > best - CLOSE);
        if count < 2 {
            return;
        }
        let close = &mut proposals[..count];
        let others = Vec::from_iter((self.views)().iter().map(|it| forgiven(it)));
        for proposal in close.iter_mut() {
            proposal.score += Letters::TRUST * self.second_thoughts(proposal, &others);
        }
        let shift = best - close.iter().map(|it| it.score).fold(f32::MIN, f32::max);
        close.iter_mut().for_each(|it| it.score += shift);
        Proposal::sort(proposals);
    }

    /// How much better a reading fits on average over all views than in the first.
    fn second_thoughts(&self, proposal: &Proposal, others: &[Letters]) -> f32 {
        let (own, text) = (
            self.letters.fit(&proposal.readings),
            Vec::from_iter(proposal.written()),
        );
        let gain = |letters: &Letters| {
            align(letters, &text).map_or(-ALIGNMENT.margin, |it| it.score - own)
        };
        others.iter().map(gain).sum::<f32>() / (1 + others.len()) as f32
    }
}

impl Matches for Seen<'_> {
    fn fits(&self, proposal: &Proposal) -> bool {
        proposal.kind != Match::Free && self.misfit(proposal) <= WORST_FIT
    }

    fn finding(&self, lexicon: &Lexicon, proposals: &[Proposal], top: usize) -> Finding {
        let Some(signals) = self.signals(proposals) else {
            return Finding::default();
        };
        let confidences = Reader::LatinEntry.confidence(signals).of_all(proposals);
        let mut finding = offer::entries(&self.letters, lexicon, (proposals, &confidences), top);
        finding.is_foreign |= proposals[0].kind == Match::Free;
        finding.veto_if(self.misfit(&proposals[0]) > LARGEST_SURE_MISFIT, Veto::Ink);
        finding
    }
}
