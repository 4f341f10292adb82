//! The ink as the language may use it: only near candidates, and clear digits as they stand.

use super::candidate::exposure;
use super::pen::Pen;
use super::Witness;
use crate::probability::{keep_best, log_sum};
use crate::search::{Evidence, Reading};
use crate::segment::{Edge, Lattice};
use crate::{LanguagePack, Model};

/// The paper's first limit: how far below the network's best a character may lie, in log probability.
const DEEPEST: f32 = 13.0;
/// Besides the network's own few, this many characters are tried on an edge because they are common.
const MOST_COMMON: usize = 12;
/// They are not tried on an edge that lies this far off the best path, whatever is read.
const FARTHEST_DETOUR: f32 = 9.0;
/// The log of how much oftener than the rarest the network saw an ordinary character of prose.
const USUAL_EXPOSURE: f32 = 5.0;
/// A digit is clear when the network, and the line read without words, each give it this probability.
const CLEAR: f32 = 0.95;
/// A letter that is drawn like a digit stays possible unless the network puts it this far below.
const TWIN_DEPTH: f32 = 4.0;
/// In characters. The stem of a hasty 4 may stand a little apart.
const LEAST_PAIR_GAP: f32 = 0.06;

/// What an edge may be read as.
#[derive(Clone)]
enum Allowed {
    /// Any character whose shape has at least this log probability.
    Above(f32),
    /// A clear digit and its twins or, where the edge cuts through one, nothing.
    Only(Vec<char>),
}

/// Whether an edge is plainly two tall things side by side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parts {
    One,
    /// No digit is. The network can overlook the 1 of 12, and a shorter number costs the language less.
    Two,
    /// Nor is this は or に, however well they suit the sentence. It may be a B.
    TwoDigits,
}

pub struct Prose<'a> {
    pen: &'a Pen<'a>,
    model: &'a Model,
    allowed: Vec<Allowed>,
    parts: Vec<Parts>,
    likely: Vec<Vec<(char, f32)>>,
}

impl<'a> Prose<'a> {
    pub fn new(pen: &'a Pen<'a>, model: &'a Model, pack: &LanguagePack) -> Self {
        let edges = pen.lattice().edges();
        let near = |edge| Allowed::Above(pen.best_shape(edge) - DEEPEST);
        let mut allowed: Vec<_> = (0..edges.len()).map(near).collect();
        let parts = Vec::from_iter((0..edges.len()).map(|edge| parts(pen, edge)));
        let digits = clear_digits(pen, model).into_iter();
        for (clear, characters) in digits.filter(|digit| parts[digit.0] == Parts::One) {
            let Edge { from, to, .. } = edges[clear];
            for (edge, allowed) in edges.iter().zip(&mut allowed) {
                if edge.from < to && from < edge.to {
                    *allowed = Allowed::Only(Vec::new());
                }
            }
            allowed[clear] = Allowed::Only(characters);
        }
        let mut limited = Self {
            pen,
            model,
            allowed,
            parts,
            likely: Vec::new(),
        };
        limited.likely = (0..edges.len())
            .map(|edge| limited.list_likely(edge, pack))
            .collect();
        limited
    }

    /// The network ranks shapes alone, so in a poor hand rare kanji crowd out the kana that was meant.
    fn list_likely(&self, edge: usize, pack: &LanguagePack) -> Vec<(char, f32)> {
        let (own, reading) = (self.pen.likely(edge), |character| Reading {
            edge,
            character,
        });
        let is_near = self.pen.detour(edge) < FARTHEST_DETOUR;
        let mut common = if is_near {
            pack.statistics.common.clone()
        } else {
            Vec::new()
        };
        common.retain(|&(it, _)| {
            self.allows(reading(it)) && self.model.knows(it) && own.iter().all(|own| own.0 != it)
        });
        common
            .iter_mut()
            .for_each(|it| it.1 += self.ceiling(reading(it.0)));
        keep_best(&mut common, MOST_COMMON, |it| it.1);
        let characters = own
            .iter()
            .chain(&common)
            .map(|it| it.0)
            .filter(|&it| self.allows(reading(it)));
        let mut likely: Vec<_> = characters
            .map(|it| (it, self.ceiling(reading(it))))
            .collect();
        likely.sort_by(|a, b| b.1.total_cmp(&a.1));
        likely
    }

    /// The pen's weight on the network's training prior is fitted on names. Beside a true language
    /// model, Bayes' rule asks for the weight of the shape itself.
    #[inline]
    fn prior_correction(&self, reading: Reading) -> f32 {
        let weights = &self.model.parameters.weights;
        (weights.exposure - weights.shape)
            * (exposure(self.model.characters.get(reading.character)) - USUAL_EXPOSURE)
    }

    #[inline]
    fn allows(&self, reading: Reading) -> bool {
        let has_too_many_parts = match self.parts[reading.edge] {
            Parts::One => false,
            Parts::Two => reading.character.is_ascii_digit(),
            Parts::TwoDigits => !reading.character.is_ascii_alphabetic(),
        };
        match &self.allowed[reading.edge] {
            Allowed::Above(_) if has_too_many_parts => false,
            Allowed::Above(least) => self.pen.shape(reading) >= *least,
            Allowed::Only(characters) => characters.contains(&reading.character),
        }
    }
}

impl Evidence for Prose<'_> {
    fn lattice(&self) -> &Lattice {
        self.pen.lattice()
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        &self.likely[edge]
    }

    fn detour(&self, edge: usize) -> f32 {
        match self.allowed[edge] {
            Allowed::Above(_) => self.pen.detour(edge),
            Allowed::Only(_) => 0.0,
        }
    }

    #[inline]
    fn ceiling(&self, reading: Reading) -> f32 {
        if self.allows(reading) {
            self.pen.ceiling(reading) + self.prior_correction(reading)
        } else {
            f32::NEG_INFINITY
        }
    }

    fn score(&self, previous: Option<Reading>, reading: Reading) -> f32 {
        if self.allows(reading) {
            self.pen.score(previous, reading) + self.prior_correction(reading)
        } else {
            f32::NEG_INFINITY
        }
    }
}

/// A pinned character has no inner cut, and so is one part.
fn parts(pen: &Pen, edge: usize) -> Parts {
    let lattice = pen.lattice();
    let Edge { from, to, .. } = lattice.edges()[edge];
    let least = 0.6 * pen.span(edge).bounds.height();
    let halves = lattice.leaving(from).flat_map(|first| {
        let rest = lattice.leaving(lattice.edges()[first].to);
        rest.filter(|&second| lattice.edges()[second].to == to)
            .map(move |second| (first, second))
    });
    let parts = halves.map(|(first, second)| {
        let (left, right) = (pen.span(first).bounds, pen.span(second).bounds);
        if right.min.x - left.max.x <= LEAST_PAIR_GAP || left.height().min(right.height()) <= least
        {
            return Parts::One;
        }
        // Two strokes that each look like a 1 are as often リ or い.
        match [first, second].map(|half| digit_and_twins(pen, half)) {
            [Some(_), Some(second)] if !second.contains(&'1') => Parts::TwoDigits,
            _ => Parts::Two,
        }
    });
    parts.max().unwrap_or(Parts::One)
}

/// The edges that are a digit on nearly every path, by a forward-backward pass without words.
fn clear_digits(pen: &Pen, model: &Model) -> Vec<(usize, Vec<char>)> {
    let lattice = pen.lattice();
    let score = |edge, character| {
        pen.score(None, Reading { edge, character }) + model.log_probability(None, character)
    };
    let digits: Vec<_> = (0..lattice.edges().len())
        .filter_map(|edge| Some((edge, digit_and_twins(pen, edge)?)))
        .collect();
    if digits.is_empty() {
        return digits;
    }
    let total = |(index, edge): (usize, &Edge)| {
        let scores: Vec<f32> = pen
            .likely(index)
            .iter()
            .map(|it| score(index, it.0))
            .chain(edge.skip)
            .collect();
        log_sum(scores.iter().copied())
    };
    let totals: Vec<f32> = lattice.edges().iter().enumerate().map(total).collect();
    let (mut before, mut after) = (
        vec![f32::MIN; lattice.nodes()],
        vec![f32::MIN; lattice.nodes()],
    );
    (before[0], after[lattice.nodes() - 1]) = (0.0, 0.0);
    for (edge, total) in lattice.edges().iter().zip(&totals) {
        before[edge.to] = log_sum([before[edge.to], before[edge.from] + total].into_iter());
    }
    for (edge, total) in lattice.edges().iter().zip(&totals).rev() {
        after[edge.from] = log_sum([after[edge.from], after[edge.to] + total].into_iter());
    }
    let is_clear = |(index, characters): &(usize, Vec<char>)| {
        let edge = lattice.edges()[*index];
        let own = log_sum(characters.iter().map(|&character| score(*index, character)));
        before[edge.from] + own + after[edge.to] - after[0] >= CLEAR.ln()
    };
    digits.into_iter().filter(is_clear).collect()
}

/// The digit that the network clearly sees, with the letters that no ink could tell from it.
fn digit_and_twins(pen: &Pen, edge: usize) -> Option<Vec<char>> {
    let shape = |character| pen.shape(Reading { edge, character });
    let digits = pen
        .likely(edge)
        .iter()
        .map(|it| it.0)
        .filter(char::is_ascii_digit);
    let digit = digits.max_by(|&a, &b| shape(a).total_cmp(&shape(b)))?;
    let twins = match digit {
        '0' => "Oo",
        '1' => "lI/",
        _ => "",
    };
    // 0 shares its shape with its twins, while a bare stem is spread over three.
    let seen = match digit {
        '1' => log_sum("1lI".chars().map(shape)),
        _ => shape(digit),
    };
    let twins = twins
        .chars()
        .filter(|&twin| shape(twin) > shape(digit) - TWIN_DEPTH);
    (seen >= CLEAR.ln()).then(|| twins.chain([digit]).collect())
}
