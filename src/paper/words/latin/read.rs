//! Reads the frames of a word through the beam search, literally or against a lexicon.

use super::letters::{forgiving, Frame, Letters};
use crate::evidence::Witness;
use crate::grammar::dictated::{Dictated, ALIGNMENT};
use crate::grammar::entries::Entries;
use crate::grammar::narrowed::search_among;
use crate::lexicon::context::pairs::Pairs;
use crate::lexicon::Part;
use crate::probability::{keep_best, log_sum};
use crate::read::answer;
use crate::read::confidence::SUREST;
use crate::read::focus::{self, Scope};
use crate::read::proposal::{propose, Proposal};
use crate::read::quantities;
use crate::read::verdict::{self, SURE};
use crate::search::{search, Beam, Evidence, Grammar};
use crate::{Lexicon, Match, Recognition, Verdict};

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
const LITERAL_WIDTH: usize = 24;
/// How many entries are weighed, unless more are asked for.
const RIVALS: usize = 16;
/// The network has learnt that each letter makes a text less likely. Among entries that is not so,
/// and this gives it back.
const LETTER_ALLOWANCE: f32 = 2.3;
/// The entries this close to the best are weighed in the other views too.
const CLOSE: f32 = 7.0;
// The cost of being no entry: once, for each character, and at least this much above an entry's.
const UNLISTED: f32 = 3.0;
const UNLISTED_CHARACTER: f32 = 2.5;
const UNLISTED_OVER_ENTRY: f32 = 4.0;
/// An entry that fits worse than the literal reading by more than this is never `sure`: the word
/// may be its unlisted neighbour, as hypotension is hypertension's.
const LARGEST_SURE_MISFIT: f32 = 2.0;
/// A narrowed list whose best entry fits worse than this is given up for the whole lexicon. A
/// name outside it is so much less likely that a smaller gain in fit would seldom win.
const WORST_FIT: f32 = 6.0;

/// Any characters. Within a word, a change between cases or to digits is rare.
struct Spelling;

#[derive(Clone, Copy, PartialEq)]
enum Last {
    Other,
    Small,
    Initial,
    Capital,
    Digit,
}

impl Grammar for Spelling {
    type State = Last;

    fn start(&self) -> Last {
        Last::Other
    }

    fn follow(&self, last: Last, likely: &[(char, f32)], mut visit: impl FnMut(char, Last, f32)) {
        for &(character, _) in likely {
            let (next, score) = match (last, character) {
                (Last::Capital | Last::Digit, 'a'..='z') => (Last::Small, -1.0),
                (_, 'a'..='z') => (Last::Small, 0.0),
                (Last::Other, 'A'..='Z') => (Last::Initial, 0.0),
                (Last::Initial | Last::Capital, 'A'..='Z') => (Last::Capital, 0.0),
                (_, 'A'..='Z') => (Last::Initial, -1.5),
                (Last::Small | Last::Capital, '0'..='9') => (Last::Digit, -1.5),
                (_, '0'..='9') => (Last::Digit, 0.0),
                _ => (Last::Other, 0.0),
            };
            visit(character, next, score);
        }
    }

    fn finish(&self, _: Last) -> Option<f32> {
        Some(0.0)
    }
}

/// Different literal readings, best first.
fn spellings(letters: &Letters, top: usize) -> Vec<Proposal> {
    let width = LITERAL_WIDTH.max(4 * top);
    let mut proposals: Vec<Proposal> = Vec::new();
    for path in search(
        letters,
        &Spelling,
        Beam {
            width,
            margin: 12.0,
            per_state: width,
        },
    ) {
        let proposal = Proposal::literal(&path, 0.0);
        if !proposals
            .iter()
            .any(|other| other.written().eq(proposal.written()))
        {
            proposals.push(proposal);
        }
    }
    proposals
}

/// With nothing to check it against, a literal reading is never `sure`.
pub fn literally(frames: &[Frame], top: usize) -> Recognition {
    let letters = Letters::new(frames);
    let candidates: Vec<_> = (spellings(&letters, top).iter().take(top))
        .map(|p| {
            answer::free(
                answer::characters(&letters, &p.readings),
                p.score.exp().min(SURE),
            )
        })
        .collect();
    let verdict = if candidates.is_empty() {
        Verdict::Unknown
    } else {
        Verdict::Unsure
    };
    Recognition::new(verdict, candidates)
}

/// Adds the pairs of the best literal reading.
pub fn add_pairs(pairs: &mut Pairs, frames: &[Frame]) {
    let letters = Letters::new(frames);
    if let Some(best) = spellings(&letters, 1).first() {
        let rated = best
            .readings
            .iter()
            .map(|&it| (it.character, letters.ceiling(it).exp()));
        pairs.add(rated);
    }
}

/// A word's frames, ready for any number of passes against a lexicon.
pub struct Seen {
    letters: Letters,
    /// The literal readings, best first.
    spellings: Vec<Proposal>,
    /// Other views of the same ink.
    others: Vec<Letters>,
}

impl Seen {
    pub fn new(frames: &[Frame], others: &[Vec<Frame>]) -> Self {
        let letters = |frames: &[Frame]| {
            Letters::new(&Vec::from_iter(frames.iter().map(forgiving))).allowing(LETTER_ALLOWANCE)
        };
        Self {
            letters: letters(frames),
            spellings: spellings(&Letters::new(frames), 1),
            others: others.iter().map(|it| letters(it)).collect(),
        }
    }

    /// Lets the other views settle the order of the close entries. The best score stays as it is,
    /// so they have no say in whether the word is listed at all.
    fn reconsider(&self, proposals: &mut [Proposal]) {
        let best = proposals.first().map_or(0.0, |it| it.score);
        let count = proposals.partition_point(|it| it.score > best - CLOSE);
        if count < 2 || self.others.is_empty() {
            return;
        }
        let close = &mut proposals[..count];
        for proposal in close.iter_mut() {
            proposal.score += Letters::TRUST * self.second_thoughts(proposal);
        }
        let shift = best - close.iter().map(|it| it.score).fold(f32::MIN, f32::max);
        close.iter_mut().for_each(|it| it.score += shift);
        Proposal::sort(proposals);
    }

    /// How much better a reading fits on average over all views than in the first.
    fn second_thoughts(&self, proposal: &Proposal) -> f32 {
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
        self.others.iter().map(gain).sum::<f32>() / (1 + self.others.len()) as f32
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
        let Seen {
            letters, spellings, ..
        } = seen;
        let beam = match scope {
            Scope::Rivals => RIVAL_BEAM,
            _ => LEXICON_BEAM,
        };
        let grammar = Entries::strict(lexicon);
        let mut proposals = Vec::new();
        let width = beam.width.max(2 * top);
        for path in search_among(
            letters,
            &grammar,
            lexicon,
            scope.shortlist(),
            Beam { width, ..beam },
        ) {
            propose(&path, &grammar, lexicon, 0, &mut proposals);
        }
        // A context may lift an entry from further down.
        let rivals = lexicon.context().map_or(RIVALS, |_| 3 * RIVALS);
        keep_best(&mut proposals, rivals.max(top), |proposal| proposal.score);
        for proposal in &mut proposals {
            proposal.score -= (1.0 - Letters::TRUST) * letters.fit(&proposal.readings);
        }
        proposals.sort_by(|a, b| b.score.total_cmp(&a.score));
        seen.reconsider(&mut proposals);

        if spellings.is_empty() {
            proposals.clear();
        }
        let best_fit = spellings
            .first()
            .map_or(0.0, |literal| letters.plain_fit(&literal.readings));
        let misfit = proposals
            .first()
            .map_or(0.0, |entry| best_fit - letters.plain_fit(&entry.readings));
        let core = |proposal: &Proposal| -> String {
            proposal
                .written()
                .filter(|c| c.is_alphanumeric())
                .flat_map(char::to_lowercase)
                .collect()
        };
        let listed: Vec<String> = proposals.iter().map(core).collect();
        let entry_cost = (lexicon.automaton(Part::Name).len().max(1) as f32).ln();
        if let Some(mut unlisted) = spellings
            .iter()
            .find(|literal| !listed.contains(&core(literal)))
            .cloned()
        {
            let cost = UNLISTED + UNLISTED_CHARACTER * unlisted.readings.len() as f32;
            unlisted.score = Letters::TRUST * letters.fit(&unlisted.readings)
                - cost.max(entry_cost + UNLISTED_OVER_ENTRY);
            proposals.insert(
                proposals.partition_point(|entry| entry.score > unlisted.score),
                unlisted,
            );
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
        let confidence = |proposal: &Proposal| {
            let share = (proposal.score - total).exp().min(SUREST);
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
        if self
            .proposals
            .first()
            .is_some_and(|best| best.kind == Match::Free)
        {
            recognition.verdict = Verdict::Unknown;
        } else if self.misfit > LARGEST_SURE_MISFIT && recognition.verdict == Verdict::Sure {
            recognition.verdict = Verdict::Unsure;
        }
        recognition
    }
}
