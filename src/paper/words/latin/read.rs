//! Reads the frames of a word against a lexicon.

use super::letters::{forgiving, Frame, Letters};
use super::literal::spellings;
use super::rarity::{rarity, LETTER_ALLOWANCE};
use crate::evidence::Witness;
use crate::grammar::dictated::{Dictated, ALIGNMENT};
use crate::grammar::entries::{Entries, SLIP};
use crate::grammar::narrowed::search_among;
use crate::lexicon::Part;
use crate::probability::{keep_best, log_sigmoid, log_sum};
use crate::read::confidence::SUREST;
use crate::read::focus::{self, Scope};
use crate::read::proposal::{propose, Proposal};
use crate::read::quantities;
use crate::read::verdict::{self, SURE};
use crate::search::{search, Beam};
use crate::{Lexicon, Match, Recognition, Verdict};
use std::cell::RefCell;

const LEXICON_BEAM: Beam = Beam {
    width: 120,
    margin: 40.0,
    per_state: 1,
};
/// Wide enough for any rival that could take a `sure` verdict away.
const RIVAL_BEAM: Beam = Beam {
    width: 16,
    margin: 16.0,
    per_state: 1,
};
/// After a narrowed list. An entry outside it must fit well to win, and is then easy to find.
const FALLBACK_BEAM: Beam = Beam {
    width: 40,
    margin: 24.0,
    per_state: 1,
};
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
/// However badly it fits, a scrawl is as likely to be listed as not.
const LEAST_LISTED: f32 = 0.5;
/// A narrowed list whose best entry fits worse than this is given up for the whole lexicon. A
/// name outside it is so much less likely that a smaller gain in fit would seldom win.
const WORST_FIT: f32 = 6.0;

/// Gives the frames of other views of the same ink, which take time to get.
pub type Views<'a> = &'a dyn Fn() -> &'a [Vec<Frame>];

fn forgiven(frames: &[Frame]) -> Letters {
    Letters::new(&Vec::from_iter(frames.iter().map(forgiving))).allowing(LETTER_ALLOWANCE)
}

/// A word's frames, ready for any number of passes against a lexicon.
pub struct Seen<'a> {
    letters: Letters,
    /// The literal readings, best first.
    spellings: Vec<Proposal>,
    views: Views<'a>,
    /// What the passes so far have found. A wider pass must not lose a narrower one's entries.
    found: RefCell<Vec<Proposal>>,
}

impl<'a> Seen<'a> {
    pub fn new(frames: &[Frame], views: Views<'a>) -> Self {
        Self {
            letters: forgiven(frames),
            spellings: spellings(&Letters::new(frames), 1),
            views,
            found: RefCell::default(),
        }
    }

    /// The entries of this pass and of those before it, best first.
    fn entries(&self, lexicon: &Lexicon, scope: Scope, top: usize) -> Vec<Proposal> {
        let (letters, mut found) = (&self.letters, self.found.borrow_mut());
        let beam = match scope {
            Scope::Rivals => RIVAL_BEAM,
            Scope::Whole if !found.is_empty() => FALLBACK_BEAM,
            _ => LEXICON_BEAM,
        };
        let width = beam.width.max(2 * top);
        let (grammar, beam) = (Entries::strict(lexicon), Beam { width, ..beam });
        let mut proposals = Vec::new();
        for path in search_among(letters, &grammar, lexicon, scope.shortlist(), beam) {
            propose(&path, &grammar, lexicon, 0, &mut proposals);
        }
        // A context may lift an entry from further down.
        let rivals = lexicon.context().map_or(RIVALS, |_| 3 * RIVALS);
        keep_best(&mut proposals, rivals.max(top), |proposal| proposal.score);
        for proposal in &mut proposals {
            proposal.score -= (1.0 - Letters::TRUST) * letters.fit(&proposal.readings);
            proposal.score += Letters::TRUST * proposal.written().map(rarity).sum::<f32>();
        }
        proposals.retain(|new| found.iter().all(|old| old.entries != new.entries));
        // Against a narrowed list's entries, the context counts for more than other views would.
        if found.is_empty() {
            Proposal::sort(&mut proposals);
            self.reconsider(&mut proposals);
        }
        found.extend(proposals);
        Proposal::sort(&mut found);
        found.clone()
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
            let aligned = search(letters, &Dictated(&text), ALIGNMENT);
            aligned
                .first()
                .map_or(-ALIGNMENT.margin, |it| it.score - own)
        };
        others.iter().map(gain).sum::<f32>() / (1 + others.len()) as f32
    }
}

/// The entries that the frames may be, and the best reading that is none of them.
pub struct Matches<'a> {
    letters: &'a Letters,
    /// Best first.
    proposals: Vec<Proposal>,
    /// How much worse the first fits than the best literal reading.
    misfit: f32,
}

impl<'a> Matches<'a> {
    pub fn find(seen: &'a Seen, lexicon: &Lexicon, scope: Scope, top: usize) -> Self {
        let (letters, mut proposals, mut misfit) = (&seen.letters, Vec::new(), 0.0);
        if let Some(literal) = seen.spellings.first() {
            proposals = seen.entries(lexicon, scope, top);
            let fit = |it: &Proposal| letters.plain_fit(&it.readings);
            misfit = proposals.first().map_or(0.0, |it| fit(literal) - fit(it));
        }
        if let Some(unlisted) = seen.unlisted(lexicon, &proposals) {
            let place = proposals.partition_point(|entry| entry.score > unlisted.score);
            proposals.insert(place, unlisted);
        }
        quantities::restore(letters, lexicon, &mut proposals);
        Self {
            letters,
            proposals,
            misfit,
        }
    }
}

impl focus::Matches for Matches<'_> {
    fn proposals(&mut self) -> &mut Vec<Proposal> {
        &mut self.proposals
    }

    fn fits(&self) -> bool {
        let first = self.proposals.first();
        first.is_some_and(|first| first.kind != Match::Free) && self.misfit <= WORST_FIT
    }

    fn recognition(&self, lexicon: &Lexicon, top: usize) -> Recognition {
        let total = log_sum(self.proposals.iter().map(|proposal| proposal.score));
        let is_unlisted = (self.proposals.first()).is_some_and(|it| it.kind == Match::Free);
        // An entry that fits badly may only be the nearest to a word that the list lacks.
        let fits_badly = self.misfit > LARGEST_SURE_MISFIT && !is_unlisted;
        let listed = match fits_badly {
            true => log_sigmoid(-(Letters::TRUST * self.misfit + SLIP)).max(LEAST_LISTED.ln()),
            false => 0.0,
        };
        let confidence = |proposal: &Proposal| {
            let share = (proposal.score - total + listed).exp().min(SUREST);
            match proposal.kind {
                // That the word is unlisted does not make this spelling of it right.
                Match::Free if !proposal.unlisted_number => {
                    share * self.letters.plain_fit(&proposal.readings).exp().min(SURE)
                }
                _ => share,
            }
        };
        let mut ranked =
            Vec::from_iter(self.proposals.iter().map(|it| (it.clone(), confidence(it))));
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (proposals, confidences): (Vec<_>, Vec<_>) = ranked.into_iter().unzip();
        let mut recognition =
            verdict::judge(self.letters, lexicon, (&proposals, &confidences), top);
        if is_unlisted {
            recognition.verdict = Verdict::Unknown;
        } else if fits_badly && recognition.verdict == Verdict::Sure {
            recognition.verdict = Verdict::Unsure;
        }
        recognition
    }
}
