//! The survivors at each node of a lattice. A column depends only on the edges that arrive up to its
//! node, so when more ink comes, the search goes on from the first edge that has changed.

use super::beam::{Beam, Bucket, Hypothesis};
use super::{Evidence, Grammar, Growing, Path, Reading};
use crate::fingerprint::Fingerprint;
use crate::segment::{Edge, Lengths};
use std::ops::Range;

pub struct Columns<State> {
    survivors: Vec<Hypothesis<State>>,
    /// For each node, the end of its column among the survivors.
    ends: Vec<usize>,
    /// What they were made from: the grammar and the edges.
    source: (Fingerprint, Vec<(Edge, Fingerprint)>),
    /// How many columns have been filled, in all.
    pub filled: usize,
}

impl<State> Default for Columns<State> {
    fn default() -> Self {
        Self {
            survivors: Vec::new(),
            ends: Vec::new(),
            source: Default::default(),
            filled: 0,
        }
    }
}

/// A path up to some node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trail(usize);

impl<State: Copy + PartialEq> Columns<State> {
    /// Searches ink that is complete. A path is dropped once the ink that is left is of no length
    /// that could end it.
    pub fn of(
        evidence: &impl Evidence,
        grammar: &impl Grammar<State = State>,
        beams: &[Beam],
    ) -> Self {
        let mut columns = Self::default();
        columns.fill(evidence, grammar, beams, |node| {
            evidence.lattice().lengths(node)
        });
        columns
    }

    /// Searches ink that may grow, and finds just what empty columns would. `setting` names the
    /// grammar and the beams.
    pub fn update(
        &mut self,
        evidence: &impl Growing,
        grammar: &impl Grammar<State = State>,
        beams: &[Beam],
        setting: Fingerprint,
    ) {
        let edges = evidence.lattice().edges().iter().enumerate();
        let edges = Vec::from_iter(edges.map(|(at, &edge)| (edge, evidence.fingerprint(at))));
        if (setting, &edges) == (self.source.0, &self.source.1) && !self.ends.is_empty() {
            return;
        }
        let same = (edges.iter().zip(&self.source.1))
            .take_while(|(new, old)| new == old)
            .count();
        // The last column has the endings in it, so it is never kept.
        let first_changed =
            |edges: &[(Edge, _)]| edges.get(same).or(edges.last()).map_or(0, |it| it.0.to);
        let kept = first_changed(&edges).min(first_changed(&self.source.1));
        self.ends
            .truncate(if setting == self.source.0 { kept } else { 0 });
        self.survivors
            .truncate(self.ends.last().map_or(0, |&end| end));
        self.source = (setting, edges);
        self.fill(evidence, grammar, beams, |_| Lengths::MAX);
    }

    fn fill(
        &mut self,
        evidence: &impl Evidence,
        grammar: &impl Grammar<State = State>,
        beams: &[Beam],
        lengths: impl Fn(usize) -> Lengths,
    ) {
        if self.ends.is_empty() {
            let (state, text) = (grammar.start(), Fingerprint::default());
            self.survivors.push(Hypothesis {
                score: 0.0,
                state,
                track: 0,
                text,
                last: None,
                parent: 0,
            });
            self.ends.push(1);
        }
        let (lattice, mut waiting) = (evidence.lattice(), Vec::new());
        for node in self.ends.len()..lattice.nodes() {
            let detours = lattice.arriving(node).map(|edge| evidence.detour(edge));
            let (detour, mut leader) = (detours.fold(f32::MAX, f32::min), f32::MIN);
            let blur = lattice
                .arriving(node)
                .next()
                .map_or(0.0, |edge| evidence.blur(edge));
            for (track, &beam) in beams.iter().enumerate().filter(|it| it.1.width > 0) {
                let mut bucket = Bucket {
                    waiting: &mut waiting,
                    beam: Beam {
                        width: beam.width + (blur * beam.spare as f32) as usize,
                        margin: beam.margin - detour,
                        ..beam
                    },
                    floor: (leader - (beam.lag - detour)).max(f32::MIN),
                };
                for edge in lattice
                    .arriving(node)
                    .filter(|&it| evidence.detour(it) < beam.margin / 2.0)
                {
                    self.cross(evidence, grammar, (edge, track, lengths(node)), &mut bucket);
                }
                bucket.prune();
                leader = waiting
                    .first()
                    .map_or(leader, |best| leader.max(best.score));
                self.survivors.append(&mut waiting);
            }
            self.ends.push(self.survivors.len());
            self.filled += 1;
        }
    }

    /// Offers every way along one edge onto one track.
    fn cross(
        &self,
        evidence: &impl Evidence,
        grammar: &impl Grammar<State = State>,
        (edge, track, lengths): (usize, usize, Lengths),
        bucket: &mut Bucket<State>,
    ) {
        let Edge { from, to, skip } = evidence.lattice().edges()[edge];
        let (likely, is_last) = (evidence.likely(edge), to + 1 == evidence.lattice().nodes());
        // The ending is scored on arrival, so that only paths that can end take up the last beam.
        let ending = |state| {
            if is_last {
                grammar.finish(state)
            } else {
                Some(0.0)
            }
        };
        for parent in self.column(from) {
            let before = &self.survivors[parent];
            let stays = usize::from(before.track) == track;
            if let Some((skip, ending)) = skip
                .filter(|_| stays)
                .and_then(|it| Some((it, ending(before.state)?)))
            {
                bucket.offer(Hypothesis {
                    score: before.score + skip + ending,
                    ..*before
                });
            }
            let gap = || before.last.map_or(0.0, |it| evidence.gap(it.edge, edge));
            grammar.past_gap(before.state, track, gap, |from, spacing| {
                let score = before.score + spacing;
                let best = score + grammar.most_gain(from, track);
                let alive = &likely[..likely.partition_point(|it| best + it.1 > bucket.floor)];
                if best == f32::NEG_INFINITY || (alive.is_empty() && !likely.is_empty()) {
                    return;
                }
                let text = if grammar.forgets(before.state) {
                    Fingerprint::default()
                } else {
                    before.text
                };
                // A grammar often visits one character several times in a row.
                let mut scored = None;
                grammar.follow(from, track, alive, |character, state, language| {
                    let (reading, so_far) = (Reading { edge, character }, score + language);
                    if so_far + evidence.ceiling(reading) <= bucket.floor
                        || grammar.lengths(state) & lengths == 0
                    {
                        return;
                    }
                    let Some(ending) = ending(state) else { return };
                    let ink = match scored {
                        Some((same, ink)) if same == character => ink,
                        _ => {
                            scored
                                .insert((character, evidence.score(before.last, reading)))
                                .1
                        }
                    };
                    let (text, last) = (text.with(character.into()), Some(reading));
                    bucket.offer(Hypothesis {
                        score: so_far + ink + ending,
                        state,
                        track: track as u8,
                        text,
                        last,
                        parent,
                    });
                });
            });
        }
    }

    fn column(&self, node: usize) -> Range<usize> {
        node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]
    }

    /// The paths that survive at a node, track by track.
    pub fn arrivals(&self, node: usize) -> impl Iterator<Item = Trail> {
        self.column(node).map(Trail)
    }

    pub fn score(&self, trail: Trail) -> f32 {
        self.survivors[trail.0].score
    }

    /// The steps of a path from its last to its first, each with the path up to it.
    pub fn back_from(&self, trail: Trail) -> impl Iterator<Item = (Trail, (Reading, State))> + '_ {
        let chain = std::iter::successors(Some(trail.0), |&at| Some(self.survivors[at].parent));
        chain.map_while(|at| {
            Some((
                Trail(at),
                (self.survivors[at].last?, self.survivors[at].state),
            ))
        })
    }

    /// The paths through all of the lattice, best first.
    pub fn paths(&self) -> impl Iterator<Item = Path<State>> + '_ {
        let mut trails = Vec::from_iter(self.arrivals(self.ends.len() - 1));
        trails.sort_by(|&a, &b| self.score(b).total_cmp(&self.score(a)));
        trails.into_iter().filter_map(|trail| {
            let mut steps = Vec::from_iter(self.back_from(trail).map(|it| it.1));
            steps.reverse();
            (!steps.is_empty()).then_some(Path {
                steps,
                score: self.score(trail),
            })
        })
    }
}
