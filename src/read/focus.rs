//! A lexicon as one field sees it, which is a prior and a filter on what the one search finds.

use super::proposal::{prior, Proposal, COMPLETIONS};
use super::rank::Reader;
use crate::lexicon::context::pairs::Pairs;
use crate::lexicon::context::Group;
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::message::message;
use crate::sorted::keep_best;
use crate::verdict::{Finding, Veto};
use crate::writer::Picks;
use crate::{Error, ErrorKind, Match, Narrowing, Result};

/// The most that a context may add to a name or take from it, in nats.
const PRIOR_LIMIT: f32 = 7.0;
/// The likeliest problems are taken until they have this much of the probability.
const ENOUGH: f32 = 0.9;
const MOST_PROBLEMS: usize = 3;
/// If those problems have less than this together, the lexicon is not narrowed.
const TOO_VAGUE: f32 = 0.5;
const MAX_NEIGHBOURS: usize = 100;
/// In all the neighbours together.
const MAX_NEIGHBOUR_CHARS: usize = 10_000;

/// The reader that has found some proposals.
pub trait Matches {
    /// Whether it is an entry that fits about as well as the literal reading.
    fn fits(&self, proposal: &Proposal) -> bool;

    /// `proposals` is best first.
    fn finding(&self, lexicon: &Lexicon, proposals: &[Proposal], top: usize) -> Finding;
}

#[cfg_attr(not(feature = "paper"), allow(dead_code))]
pub struct Outcome {
    pub finding: Finding,
    /// That of the best proposal.
    pub score: f32,
    /// That of the best proposal before the context was weighed in.
    pub plain_score: f32,
    pub fits: bool,
}

#[derive(Clone)]
pub struct Focus<'a> {
    pub lexicon: &'a Lexicon,
    document_type: Option<&'a Group>,
    /// Each with its probability, the likeliest first.
    problems: Vec<(&'a Group, f32)>,
    /// The names of all those problems, ascending.
    shortlist: Vec<EntryId>,
    may_fall_back: bool,
    /// What the writer tends to pick.
    pub picks: Option<&'a Picks>,
}

impl<'a> Focus<'a> {
    /// Fails on a type or problem that the lexicon lacks.
    pub fn new(
        lexicon: &'a Lexicon,
        document_type: Option<&str>,
        problem: Option<&str>,
    ) -> Result<Self> {
        let mut focus = Self {
            lexicon,
            document_type: document_type
                .map(|name| lexicon.document_type(name))
                .transpose()?,
            problems: Vec::new(),
            shortlist: Vec::new(),
            may_fall_back: true,
            picks: None,
        };
        if let Some(name) = problem {
            focus.narrow(vec![(lexicon.problem(name)?, 1.0)]);
        }
        Ok(focus)
    }

    /// Takes the number of characters of each neighbour, which is 0 for ink.
    pub fn check_neighbours(lengths: impl ExactSizeIterator<Item = usize>) -> Result<()> {
        let message = if lengths.len() > MAX_NEIGHBOURS {
            message!(
                "context.too-many-neighbours",
                max_neighbours = MAX_NEIGHBOURS
            )
        } else if lengths.fold(0, usize::saturating_add) > MAX_NEIGHBOUR_CHARS {
            message!(
                "context.long-neighbours",
                max_neighbour_chars = MAX_NEIGHBOUR_CHARS
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::InvalidOptions, message))
    }

    /// Narrows to the problems that the words point to, unless one was given. `read` is called
    /// only if the words are needed.
    pub fn infer(&mut self, read: impl FnOnce(&mut Pairs)) {
        let is_open = self.problems.is_empty();
        let context = self.lexicon.context();
        let Some(context) = context.filter(|it| is_open && !it.problems.is_empty()) else {
            return;
        };
        let mut pairs = Pairs::default();
        read(&mut pairs);
        let probabilities = context.classifier.probabilities(pairs);
        let mut likeliest = Vec::from_iter(context.problems.iter().zip(probabilities));
        keep_best(&mut likeliest, MOST_PROBLEMS, |problem| problem.1);
        let mut total = 0.0;
        likeliest.retain(|problem| {
            let is_needed = total < ENOUGH;
            total += problem.1;
            is_needed
        });
        if total >= TOO_VAGUE {
            self.narrow(likeliest);
        }
    }

    fn narrow(&mut self, problems: Vec<(&'a Group, f32)>) {
        let lists = problems.iter().flat_map(|problem| &problem.0.shortlist);
        self.shortlist = lists.copied().collect();
        self.shortlist.sort_unstable();
        self.shortlist.dedup();
        self.problems = problems;
    }

    /// The same, but content with the narrowed list however badly it fits.
    #[cfg(feature = "paper")]
    pub fn confined(&self) -> Self {
        Self {
            may_fall_back: false,
            ..self.clone()
        }
    }

    /// The names that the context expects, ascending; none if it expects any.
    pub fn shortlist(&self) -> &[EntryId] {
        &self.shortlist
    }

    /// Whether a name outside the shortlist may be the answer, and not only a rival of a `sure` one.
    #[cfg(feature = "paper")]
    pub fn may_fall_back(&self) -> bool {
        self.may_fall_back
    }

    pub fn expects(&self, proposal: &Proposal) -> bool {
        let is_kept = |id| self.shortlist.binary_search(&id).is_ok();
        self.problems.is_empty() || proposal.name().is_none_or(is_kept)
    }

    /// Whether the whole lexicon has this name, whatever its spaces, punctuation and case.
    #[cfg(feature = "paper")]
    pub fn is_listed(&self, text: &str) -> bool {
        let (names, alphabet) = (self.lexicon.automaton(Part::Name), self.lexicon.alphabet());
        let letters = Vec::from_iter(text.chars().filter(|c| c.is_alphanumeric()));
        let mut open = vec![(names.root(), 0)];
        while let Some((cursor, read)) = open.pop() {
            if read == letters.len() && names.entry_at(cursor).is_some() {
                return true;
            }
            names.for_each_next(cursor, |symbol, next| {
                let character = alphabet[symbol as usize];
                if !character.is_alphanumeric() {
                    open.push((next, read));
                } else if (letters.get(read)).is_some_and(|it| it.eq_ignore_ascii_case(&character))
                {
                    open.push((next, read + 1));
                }
            });
        }
        false
    }

    /// `proposals` is best first. An answer is `sure` only if the whole lexicon makes it so without
    /// the context, and is then left as it is.
    pub fn weigh(
        &self,
        reader: &impl Matches,
        mut proposals: Vec<Proposal>,
        top: usize,
    ) -> Outcome {
        let mut finding = reader.finding(self.lexicon, &proposals, top);
        let best_kept = proposals.iter().find(|it| self.expects(it));
        let fell_back = match finding.is_sure() {
            true => !self.expects(&proposals[0]),
            false => self.may_fall_back && !best_kept.is_some_and(|it| reader.fits(it)),
        };
        if !fell_back && !finding.is_sure() {
            proposals.retain(|it| self.expects(it));
        }
        let best = |proposals: &[Proposal]| proposals.first().map_or(0.0, |it| it.score);
        let (plain_score, fits) = (
            best(&proposals),
            proposals.first().is_some_and(|it| reader.fits(it)),
        );

        // How common an entry is here is no reason to change a number, nor is what a writer picks a
        // reason to overrule a term as it was written.
        let weighs = proposals.first().is_some_and(|first| {
            !first.written().any(|it| it.is_ascii_digit())
                && (self.lexicon.context().is_some()
                    || (self.picks.is_some() && first.kind != Match::Free))
        });
        if weighs {
            self.add_completions(&mut proposals);
            for proposal in &mut proposals {
                proposal.score += proposal.name().map_or(0.0, |id| self.gain(id));
            }
            Proposal::sort(&mut proposals);
        }
        if (weighs || !self.problems.is_empty()) && !finding.is_sure() {
            finding = reader
                .finding(self.lexicon, &proposals, top)
                .vetoed(Veto::Context);
        }
        finding.narrowing = (!self.problems.is_empty()).then(|| Narrowing {
            problems: self.problems.iter().map(|it| it.0.name.clone()).collect(),
            entries: self.shortlist.len(),
            fell_back,
        });
        Outcome {
            finding,
            score: best(&proposals),
            plain_score,
            fits,
        }
    }

    /// What a name's log prior gains by the context and by the writer's picks.
    fn gain(&self, id: EntryId) -> f32 {
        let by_context = self
            .lexicon
            .context()
            .map(|_| self.log_prior(id) - prior(self.lexicon, id));
        let by_picks = self
            .picks
            .map(|picks| picks.favour(self.lexicon.characters(Part::Name, id)));
        by_context.unwrap_or(0.0) + by_picks.unwrap_or(0.0)
    }

    /// ln(probability here / uniform probability), as [`Lexicon::log_prior`] is for the list.
    fn log_prior(&self, id: EntryId) -> f32 {
        let pooled = (self.lexicon.context()).map_or(0.0, |it| it.probability(self.lexicon, id));
        let within = |group: &Group| group.counts.probability(id, pooled);
        let by_problem = (!self.problems.is_empty()).then(|| {
            let shift = |&(problem, share): &(&Group, f32)| share * (within(problem) - pooled);
            pooled + self.problems.iter().map(shift).sum::<f32>()
        });
        let probability = match (self.document_type.map(within), by_problem) {
            (Some(by_type), Some(by_problem)) => (by_type + by_problem) / 2.0,
            (by_type, by_problem) => by_type.or(by_problem).unwrap_or(pooled),
        };
        let ratio = probability * self.lexicon.len() as f32;
        ratio
            .max(f32::MIN_POSITIVE)
            .ln()
            .clamp(-PRIOR_LIMIT, PRIOR_LIMIT)
    }

    /// The search completes a beginning by the list's own frequencies, and so may miss the names that
    /// are common here.
    fn add_completions(&self, proposals: &mut Vec<Proposal>) {
        let (lexicon, names) = (self.lexicon, self.lexicon.automaton(Part::Name));
        let Some(best) = proposals
            .iter()
            .find(|it| it.kind == Match::Completion)
            .cloned()
        else {
            return;
        };
        let (Some((&(_, listed), prefixes)), Some(context)) =
            (best.entries.split_last(), lexicon.context())
        else {
            return;
        };
        let length = |&(part, id): &(Part, _)| lexicon.automaton(part).key(id).count();
        let mut written = best.written().skip(prefixes.iter().map(length).sum());
        let step = |cursor, character| names.step(cursor, lexicon.symbol(character)?);
        let cursor = written.try_fold(names.root(), step);
        let Some(cursor) = cursor.filter(|&it| names.entries_under(it).contains(&listed)) else {
            return;
        };
        let (under, seen) = (names.entries_under(cursor), &context.pooled.seen);
        let mut common: Vec<_> = (seen[seen.partition_point(|it| it.0 < under.start)..].iter())
            .map(|it| it.0)
            .take_while(|id| under.contains(id))
            .filter(|&id| names.entry_at(cursor) != Some(id))
            .map(|id| (id, self.log_prior(id)))
            .collect();
        keep_best(&mut common, COMPLETIONS, |it| it.1);
        for (id, _) in common {
            let mut proposal = best.clone();
            proposal.entries.pop();
            proposal.entries.push((Part::Name, id));
            proposal.score +=
                Reader::Entry.weights().order.further + prior(lexicon, id) - prior(lexicon, listed);
            match (proposals.iter_mut()).find(|other| other.entries == proposal.entries) {
                Some(other) if other.kind == Match::Completion => {
                    other.score = other.score.max(proposal.score)
                }
                Some(_) => {}
                None => proposals.push(proposal),
            }
        }
    }
}
