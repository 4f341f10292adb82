//! A lexicon as one field sees it, and the passes that read with it. Pen and paper share both.

use super::proposal::{prior, Proposal, COMPLETIONS, NEXT_COMPLETION};
use crate::lexicon::context::pairs::Pairs;
use crate::lexicon::context::Group;
use crate::lexicon::{EntryId, Lexicon, Part};
use crate::probability::keep_best;
use crate::writer::Picks;
use crate::{Error, ErrorKind, Match, Narrowing, Recognition, Result, Verdict};

/// The most that a context may add to a name or take from it, in nats.
const PRIOR_LIMIT: f32 = 7.0;
/// The likeliest problems are taken until they have this much of the probability.
const ENOUGH: f32 = 0.9;
const MOST_PROBLEMS: usize = 3;
/// If those problems have less than this together, the lexicon is not narrowed.
const TOO_VAGUE: f32 = 0.5;
/// The highest confidence of an answer that is not `sure` without the context.
const UNPROVEN: f64 = 0.98;
const MAX_NEIGHBOURS: usize = 100;
/// In all the neighbours together.
const MAX_NEIGHBOUR_CHARS: usize = 10_000;

/// What one pass looks for.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    Whole,
    /// These names alone, ascending.
    Shortlist(&'a [EntryId]),
    /// The whole lexicon, once an entry is known to fit clearly. Only a near rival matters then.
    Rivals,
}

impl<'a> Scope<'a> {
    pub fn shortlist(self) -> Option<&'a [EntryId]> {
        match self {
            Self::Shortlist(names) => Some(names),
            _ => None,
        }
    }
}

/// What one lexicon-driven pass has found.
pub trait Matches {
    /// Best first.
    fn proposals(&mut self) -> &mut Vec<Proposal>;

    /// Whether the first is an entry that fits about as well as the literal reading.
    fn fits(&self) -> bool;

    fn recognition(&self, lexicon: &Lexicon, top: usize) -> Recognition;
}

#[cfg_attr(not(feature = "paper"), allow(dead_code))]
pub struct Outcome {
    pub recognition: Recognition,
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
            format!("there are more than {MAX_NEIGHBOURS} neighbours")
        } else if lengths.fold(0, usize::saturating_add) > MAX_NEIGHBOUR_CHARS {
            format!("the neighbours have more than {MAX_NEIGHBOUR_CHARS} characters")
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

    /// `find` runs one pass. An answer is `sure` only if the whole lexicon makes it so without the
    /// context, and is then left as it is.
    pub fn read<M: Matches>(&self, top: usize, find: impl Fn(Scope) -> M) -> Outcome {
        if self.problems.is_empty() {
            return self.weigh(find(Scope::Whole), top);
        }
        let narrowed = find(Scope::Shortlist(&self.shortlist));
        let fell_back = self.may_fall_back && !narrowed.fits();
        let matches = if fell_back {
            find(Scope::Whole)
        } else if narrowed.recognition(self.lexicon, 1).verdict == Verdict::Sure {
            find(Scope::Rivals)
        } else {
            narrowed
        };
        let mut outcome = self.weigh(matches, top);
        outcome.recognition.narrowing = Some(Narrowing {
            problems: self.problems.iter().map(|it| it.0.name.clone()).collect(),
            entries: self.shortlist.len(),
            fell_back,
        });
        outcome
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

    fn weigh<M: Matches>(&self, mut matches: M, top: usize) -> Outcome {
        let best = |matches: &mut M| matches.proposals().first().map_or(0.0, |it| it.score);
        let (plain_score, fits) = (best(&mut matches), matches.fits());
        let mut recognition = matches.recognition(self.lexicon, top);
        // How common an entry is here is no reason to change a number.
        let keeps_order = |first: &Proposal| first.written().any(|it| it.is_ascii_digit());
        if (self.lexicon.context().is_some() || self.picks.is_some())
            && !matches.proposals().first().is_some_and(keeps_order)
        {
            let proposals = matches.proposals();
            // What a writer picks is no reason to overrule a term as it was written.
            let weighs = self.lexicon.context().is_some()
                || proposals.first().is_some_and(|it| it.kind != Match::Free);
            self.add_completions(proposals);
            for proposal in proposals.iter_mut() {
                if let Some(id) = proposal.name().filter(|_| weighs) {
                    proposal.score += self.gain(id);
                }
            }
            Proposal::sort(proposals);

            if recognition.verdict != Verdict::Sure {
                recognition = unproven(matches.recognition(self.lexicon, top));
            }
        }
        Outcome {
            recognition,
            score: best(&mut matches),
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

    /// A pass completes a beginning by the list's own frequencies, and so may miss the names that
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
            proposal.score += NEXT_COMPLETION + prior(lexicon, id) - prior(lexicon, listed);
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

/// The same answer, for a person to confirm.
pub fn unproven(mut recognition: Recognition) -> Recognition {
    if recognition.verdict == Verdict::Sure {
        recognition.verdict = Verdict::Unsure;
    }
    for candidate in &mut recognition.candidates {
        candidate.confidence = candidate.confidence.min(UNPROVEN);
    }
    recognition
}
