//! The one beam search: time-synchronous, over a lattice of evidence and a grammar.

use crate::fingerprint::Fingerprint;
use crate::segment::{Lattice, Lengths};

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

    /// The strokes of an edge, ascending, where there are any.
    fn strokes(&self, _edge: usize) -> Vec<usize> {
        Vec::new()
    }
}

/// What may follow what.
pub trait Grammar {
    type State: Copy + PartialEq;
    /// Whether no step or ending scores above zero, so that a character which the ink alone puts out of the
    /// beam need not be offered.
    const NEVER_GAINS: bool = false;

    fn start(&self) -> Self::State;

    /// After how many more characters a text can end. May say too much, but never too little.
    fn lengths(&self, _state: Self::State) -> Lengths {
        Lengths::MAX
    }

    /// Visits each character that may come next, with the state after it and its log probability.
    /// A grammar that allows any character takes them from `likely`.
    fn follow(
        &self,
        state: Self::State,
        likely: &[(char, f32)],
        visit: impl FnMut(char, Self::State, f32),
    );

    /// The log probability of ending here, if a text can.
    fn finish(&self, state: Self::State) -> Option<f32>;
}

/// Which paths survive at each node.
#[derive(Debug, Clone, Copy)]
pub struct Beam {
    pub width: usize,
    /// How far below the node's best a path may lie.
    pub margin: f32,
    /// How many may share a grammar state. They have the same future, so only rival texts need more than one.
    pub per_state: usize,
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

    pub fn text(&self) -> String {
        self.readings().map(|reading| reading.character).collect()
    }

    pub fn last_state(&self) -> State {
        self.steps[self.steps.len() - 1].1
    }
}

#[derive(Clone, Copy)]
struct Hypothesis<State> {
    score: f32,
    state: State,
    text: Fingerprint,
    last: Option<Reading>,
    /// Index among the survivors of the hypothesis before `last`.
    parent: usize,
}

/// The hypotheses that have reached one node.
struct Bucket<State> {
    waiting: Vec<Hypothesis<State>>,
    /// Nothing below this can survive.
    floor: f32,
    margin: f32,
}

impl<State: Copy + PartialEq> Bucket<State> {
    fn offer(&mut self, hypothesis: Hypothesis<State>, beam: Beam) {
        if hypothesis.score > self.floor {
            self.floor = self.floor.max(hypothesis.score - self.margin);
            self.waiting.push(hypothesis);
            if self.waiting.len() >= beam.width.saturating_mul(3) {
                self.prune(beam);
            }
        }
    }

    fn prune(&mut self, beam: Beam) {
        let floor = self.floor;
        self.waiting.retain(|hypothesis| hypothesis.score >= floor);
        self.waiting.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut kept = 0;
        for index in 0..self.waiting.len() {
            let next = self.waiting[index];
            let mut peers = self.waiting[..kept]
                .iter()
                .filter(|other| other.state == next.state)
                .enumerate();
            let outdone = peers.any(|(rank, other)| {
                rank + 1 >= beam.per_state || (other.text, other.last) == (next.text, next.last)
            });
            if !outdone {
                self.waiting[kept] = next;
                kept += 1;
                if kept == beam.width {
                    self.floor = next.score;
                    break;
                }
            }
        }
        self.waiting.truncate(kept);
    }
}

/// The best paths through the whole lattice that the grammar accepts, best first.
pub fn search<G: Grammar>(
    evidence: &impl Evidence,
    grammar: &G,
    beam: Beam,
) -> Vec<Path<G::State>> {
    let lattice = evidence.lattice();
    let end = lattice.nodes() - 1;
    let mut buckets: Vec<Bucket<G::State>> = (0..=end)
        .map(|_| Bucket {
            waiting: Vec::new(),
            floor: f32::MIN,
            margin: 0.0,
        })
        .collect();
    for (index, edge) in lattice.edges().iter().enumerate() {
        let bucket = &mut buckets[edge.to];
        bucket.margin = bucket.margin.max(beam.margin - evidence.detour(index));
    }
    let start = Hypothesis {
        score: 0.0,
        state: grammar.start(),
        text: Fingerprint::default(),
        last: None,
        parent: 0,
    };
    buckets[0].waiting.push(start);
    let mut survivors: Vec<Hypothesis<G::State>> = Vec::new();

    for node in 0..end {
        buckets[node].prune(beam);
        let first = survivors.len();
        survivors.extend(std::mem::take(&mut buckets[node].waiting));
        for edge in lattice
            .leaving(node)
            .filter(|&edge| evidence.detour(edge) < beam.margin / 2.0)
        {
            let (to, skip) = (lattice.edges()[edge].to, lattice.edges()[edge].skip);
            let (bucket, lengths, likely) =
                (&mut buckets[to], lattice.lengths(to), evidence.likely(edge));
            // The ending is scored on arrival, so that only paths that can end take up the last beam.
            let ending = |state| {
                if to == end {
                    grammar.finish(state)
                } else {
                    Some(0.0)
                }
            };
            for (parent, from) in survivors.iter().enumerate().skip(first) {
                if let Some((skip, ending)) =
                    skip.and_then(|skip| Some((skip, ending(from.state)?)))
                {
                    bucket.offer(
                        Hypothesis {
                            score: from.score + skip + ending,
                            ..*from
                        },
                        beam,
                    );
                }
                let is_alive =
                    |it: &(char, f32)| !G::NEVER_GAINS || from.score + it.1 > bucket.floor;
                let likely = &likely[..likely.partition_point(is_alive)];
                grammar.follow(from.state, likely, |character, state, language| {
                    let (reading, so_far) = (Reading { edge, character }, from.score + language);
                    let hopeless = (to != end || G::NEVER_GAINS)
                        && so_far + evidence.ceiling(reading) <= bucket.floor;
                    if hopeless || grammar.lengths(state) & lengths == 0 {
                        return;
                    }
                    if let Some(ending) = ending(state) {
                        let score = so_far + evidence.score(from.last, reading) + ending;
                        let text = from.text.with(u64::from(character));
                        bucket.offer(
                            Hypothesis {
                                score,
                                state,
                                text,
                                last: Some(reading),
                                parent,
                            },
                            beam,
                        );
                    }
                });
            }
        }
    }

    buckets[end].prune(beam);
    buckets[end]
        .waiting
        .iter()
        .filter_map(|last| trace_back(last, &survivors))
        .collect()
}

fn trace_back<State: Copy>(
    last: &Hypothesis<State>,
    survivors: &[Hypothesis<State>],
) -> Option<Path<State>> {
    let chain = std::iter::successors(Some(last), |hypothesis| Some(&survivors[hypothesis.parent]));
    let mut steps: Vec<_> = chain
        .map_while(|hypothesis| Some((hypothesis.last?, hypothesis.state)))
        .collect();
    steps.reverse();
    (!steps.is_empty()).then_some(Path {
        steps,
        score: last.score,
    })
}
