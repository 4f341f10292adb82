//! The one beam search: time-synchronous, over a lattice of evidence and a grammar.

mod beam;
mod columns;

use crate::fingerprint::Fingerprint;
use crate::segment::{Lattice, Lengths};
pub use beam::Beam;
pub use columns::{Columns, Trail};

/// An edge of the lattice read as a character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reading {
    pub edge: usize,
    pub character: char,
}

/// What was written. Scores are log probabilities, up to a constant for the whole writing.
pub trait Evidence {
    fn lattice(&self) -> &Lattice;

    /// The few characters that an edge most looks like, best first, each with its [`Self::ceiling`].
    fn likely(&self, edge: usize) -> &[(char, f32)];

    /// A quick bound: [`Self::score`] is never higher.
    fn ceiling(&self, reading: Reading) -> f32;

    fn score(&self, previous: Option<Reading>, reading: Reading) -> f32;

    /// How far the best path through an edge lies below the best of all, whatever is read. The
    /// beam is that much narrower there, and leaves out an edge past half its margin.
    fn detour(&self, _edge: usize) -> f32 {
        0.0
    }

    /// The probability that an edge is not the character that it most looks like.
    fn blur(&self, _edge: usize) -> f32 {
        0.0
    }

    /// The room between two edges that follow each other, in characters. It is infinite where they
    /// are parted beyond doubt, as by a line break.
    fn gap(&self, _before: usize, _after: usize) -> f32 {
        0.0
    }

    /// The strokes of an edge, ascending, where there are any.
    fn strokes(&self, _edge: usize) -> &[usize] {
        &[]
    }
}

/// The log odds that a gap is a space.
pub fn space_odds(gap: f32) -> f32 {
    /// In characters: where it is as likely as not, and the change that makes it e times likelier.
    const EVEN: (f32, f32) = (0.42, 0.07);
    /// No gap of a pen's says more.
    const MOST: f32 = 8.0;
    match gap.is_finite() {
        true => ((gap - EVEN.0) / EVEN.1).clamp(-MOST, MOST),
        false => gap,
    }
}

/// Evidence that more ink may extend.
pub trait Growing: Evidence {
    /// Names all that is known of an edge. While it stays, so do the edge's scores.
    fn fingerprint(&self, edge: usize) -> Fingerprint;
}

/// What may follow what.
///
/// A union of grammars has a *track* for each of its members, and the search a [`Beam`] for each
/// track. So the paths of one member never crowd out those of another.
pub trait Grammar {
    type State: Copy + PartialEq;

    fn start(&self) -> Self::State;

    /// Visits each character that may come next on a track, with the state after it and its log
    /// probability. A grammar that allows any character takes them from `likely`.
    fn follow(
        &self,
        state: Self::State,
        track: usize,
        likely: &[(char, f32)],
        visit: impl FnMut(char, Self::State, f32),
    );

    /// Visits each state that the [gap](Evidence::gap) before the next character may leave a path
    /// in, with its log probability. Only a grammar in which a space means something looks at it.
    fn past_gap(
        &self,
        state: Self::State,
        _track: usize,
        _gap: impl Fn() -> f32,
        mut visit: impl FnMut(Self::State, f32),
    ) {
        visit(state, 0.0);
    }

    /// The log probability of ending here, if a text can.
    fn finish(&self, state: Self::State) -> Option<f32>;

    /// The most that a step onto a track can score, with any ending after it. A character that
    /// even this would leave out of the beam is not offered.
    fn most_gain(&self, _state: Self::State, _track: usize) -> f32 {
        0.0
    }

    /// After how many more characters a text can end. May say too much, but never too little.
    fn lengths(&self, _state: Self::State) -> Lengths {
        Lengths::MAX
    }

    /// Whether paths that differ only before this state count as one text from here on.
    fn forgets(&self, _state: Self::State) -> bool {
        false
    }
}

/// A reading of all the evidence.
#[derive(Debug, Clone)]
pub struct Path<State> {
    /// Never empty. Each has the state after it.
    pub steps: Vec<(Reading, State)>,
    /// Evidence and grammar, the ending included.
    pub score: f32,
}

impl<State: Copy> Path<State> {
    pub fn readings(&self) -> impl Iterator<Item = Reading> + '_ {
        self.steps.iter().map(|step| step.0)
    }

    #[cfg(any(test, feature = "training"))]
    pub fn text(&self) -> String {
        self.readings().map(|reading| reading.character).collect()
    }

    pub fn last_state(&self) -> State {
        self.steps[self.steps.len() - 1].1
    }

    /// The same path through one member of a union, if all its states have a part there.
    pub fn within<Part>(&self, part: impl Fn(State) -> Option<Part>) -> Option<Path<Part>> {
        let steps = self.steps.iter().map(|step| Some((step.0, part(step.1)?)));
        Some(Path {
            steps: steps.collect::<Option<_>>()?,
            score: self.score,
        })
    }
}

/// The best paths through the whole lattice that the grammar accepts, best first. There is a beam
/// for each track.
pub fn search<G: Grammar>(
    evidence: &impl Evidence,
    grammar: &G,
    beams: &[Beam],
) -> Vec<Path<G::State>> {
    Columns::of(evidence, grammar, beams).paths().collect()
}
