//! The ink as the language may use it: only near candidates, and clear digits as they stand.

use super::candidate::exposure;
use super::pen::Pen;
use super::Witness;
use crate::classify::Shape;
use crate::fingerprint::Fingerprint;
use crate::probability::log_sum;
use crate::search::{Evidence, Growing, Reading};
use crate::segment::{Edge, Lattice};
use crate::sorted::{keep_best, Sorted};
use crate::{LanguagePack, Model};
use std::ops::Range;
use std::sync::OnceLock;

/// The paper's first limit: how far below the network's best a character may lie, in log probability.
const DEEPEST: f32 = 13.0;
/// Besides the network's own few, this many characters are tried on an edge because they are common.
const MOST_COMMON: usize = 12;
/// The log of how much oftener than the rarest the network saw an ordinary character of prose.
const USUAL_EXPOSURE: f32 = 5.0;
/// A digit is clear when the network, and the line read without words, each give it this probability.
const CLEAR: f32 = 0.95;
/// A letter that is drawn like a digit stays possible unless the network puts it this far below.
const TWIN_DEPTH: f32 = 4.0;
/// No ink tells O from 0, so its shape lies at most this far below. The line network leans to a digit
/// beside another digit, which is the language's to judge.
const O_BELOW_ZERO: f32 = 0.5;
/// The pen doubts a Roman numeral, as 11 is far commoner. The language knows where one stands, so
/// this much of the doubt is given back.
const NUMERAL: f32 = 3.0;
/// In characters. The stem of a hasty 4 may stand a little apart.
const LEAST_PAIR_GAP: f32 = 0.06;
/// What it costs to read two clear digits that stand apart as one letter, as 13 for B.
const LETTER_FOR_DIGITS: f32 = -3.0;

/// What an edge may be read as.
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

/// What the language may make of one edge.
struct Limit {
    allowed: Allowed,
    parts: Parts,
    /// Listed only when the search comes to the edge.
    likely: OnceLock<Vec<(char, f32)>>,
}

/// The limits of each line of one field's last text.
#[derive(Default)]
pub struct KeptLimits {
    lines: Vec<(Fingerprint, Vec<Limit>)>,
    common: Vec<Common>,
}

/// One of the pack's common characters that the model knows, with its score and its shape.
type Common = (char, f32, Shape);

pub struct Prose<'a> {
    pen: &'a Pen<'a>,
    model: &'a Model,
    common: &'a [Common],
    limits: Vec<&'a Limit>,
}

fn limits(pen: &Pen, line: Range<usize>) -> Vec<Limit> {
    let edges = pen.lattice().edges();
    let mut limits = Vec::from_iter(line.clone().map(|edge| Limit {
        allowed: Allowed::Above(pen.best_shape(edge) - DEEPEST),
        parts: parts(pen, edge),
        likely: OnceLock::new(),
    }));
    for (clear, characters) in clear_digits(pen, line.clone()) {
        if limits[clear - line.start].parts == Parts::One {
            let Edge { from, to, .. } = edges[clear];
            for (edge, limit) in edges[line.clone()].iter().zip(&mut limits) {
                if edge.from < to && from < edge.to {
                    limit.allowed = Allowed::Only(Vec::new());
                }
            }
            limits[clear - line.start].allowed = Allowed::Only(characters);
        }
    }
    limits
}

impl<'a> Prose<'a> {
    /// `kept` must be empty, or come from the same pack and the same eye.
    pub fn new(pen: &'a Pen<'a>, pack: &LanguagePack, kept: &'a mut KeptLimits) -> Self {
        let mut earlier = std::mem::take(&mut kept.lines).into_iter();
        kept.lines.extend(pen.lines().map(|(key, edges)| {
            let same = earlier.next().filter(|it| it.0 == key);
            same.unwrap_or_else(|| (key, limits(pen, edges)))
        }));
        let limits = kept.lines.iter().flat_map(|line| &line.1).collect();
        let model = pen.eye.model;
        if kept.common.is_empty() {
            let known =
                |&(it, score): &(char, f32)| Some((it, score, model.characters.get(it)?.shape));
            kept.common
                .extend(pack.statistics.common.iter().filter_map(known));
        }
        Self {
            pen,
            model,
            common: &kept.common,
            limits,
        }
    }

    /// The network ranks shapes alone, so in a poor hand rare kanji crowd out the kana that was meant.
    fn list_likely(&self, edge: usize) -> Vec<(char, f32)> {
        let (own, reading) = (self.pen.likely(edge), |character| Reading {
            edge,
            character,
        });
        let (scores, least) = (
            &self.pen.candidate(edge).scores,
            self.pen.best_shape(edge) - DEEPEST,
        );
        let common = self
            .common
            .iter()
            .filter(|it| scores.log_probability(it.2) >= least);
        let common =
            common.filter(|it| self.allows(reading(it.0)) && own.iter().all(|own| own.0 != it.0));
        let mut common =
            Vec::from_iter(common.map(|it| (it.0, it.1 + self.ceiling(reading(it.0)))));
        keep_best(&mut common, MOST_COMMON, |it| it.1);
        let has = |character| own.iter().chain(&common).any(|it| it.0 == character);
        let characters = own
            .iter()
            .chain(&common)
            .map(|it| it.0)
            .chain((has('0') && !has('O')).then_some('O'))
            .filter(|&it| self.allows(reading(it)));
        let mut likely: Vec<_> = characters
            .map(|it| (it, self.ceiling(reading(it))))
            .collect();
        likely.order_by(|a, b| b.1.total_cmp(&a.1));
        likely
    }

    /// The pen's weight on the network's training prior is fitted on names. Beside a true language
    /// model, Bayes' rule asks for the weight of the shape itself.
    #[inline]
    fn prior_correction(&self, reading: Reading) -> f32 {
        let weights = &self.model.parameters.weights;
        let is_two_digits = self.limits[reading.edge].parts == Parts::TwoDigits;
        let is_numeral = matches!(reading.character, 'Ⅱ'..='Ⅻ');
        f32::from(is_two_digits) * LETTER_FOR_DIGITS
            + f32::from(is_numeral) * NUMERAL
            + weights.shape * lift(self.pen, reading)
            + (weights.exposure - weights.shape)
                * (exposure(self.model.characters.get(reading.character)) - USUAL_EXPOSURE)
    }

    #[inline]
    fn allows(&self, reading: Reading) -> bool {
        let has_too_many_parts = match self.limits[reading.edge].parts {
            Parts::One => false,
            // The line network counts digits better, and knows the 4 of two tall strokes.
            Parts::Two => {
                reading.character.is_ascii_digit() && !self.pen.candidate(reading.edge).is_pooled()
            }
            Parts::TwoDigits => !reading.character.is_ascii_alphabetic(),
        };
        match &self.limits[reading.edge].allowed {
            Allowed::Above(_) if has_too_many_parts => false,
            Allowed::Above(least) => self.pen.shape(reading) + lift(self.pen, reading) >= *least,
            Allowed::Only(characters) => characters.contains(&reading.character),
        }
    }
}

impl Evidence for Prose<'_> {
    fn lattice(&self) -> &Lattice {
        self.pen.lattice()
    }

    fn likely(&self, edge: usize) -> &[(char, f32)] {
        self.limits[edge]
            .likely
            .get_or_init(|| self.list_likely(edge))
    }

    fn gap(&self, before: usize, after: usize) -> f32 {
        self.pen.gap(before, after)
    }

    fn detour(&self, edge: usize) -> f32 {
        match self.limits[edge].allowed {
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
            // An O may begin a word, but the 0 of 80 is no O.
            let ends_a_number = previous.is_some_and(|it| it.character.is_ascii_digit());
            let lift = self.model.parameters.weights.shape * lift(self.pen, reading);
            self.pen.score(previous, reading) + self.prior_correction(reading)
                - f32::from(ends_a_number) * lift
        } else {
            f32::NEG_INFINITY
        }
    }
}

impl Growing for Prose<'_> {
    fn fingerprint(&self, edge: usize) -> Fingerprint {
        let Limit { allowed, parts, .. } = self.limits[edge];
        let only = match allowed {
            Allowed::Above(_) => u64::MAX,
            Allowed::Only(characters) => characters.len() as u64,
        };
        self.pen.fingerprint(edge).with(only).with(*parts as u64)
    }
}

/// What the log probability of a shape is raised by, which is nothing but for an O.
#[inline]
fn lift(pen: &Pen, reading: Reading) -> f32 {
    if reading.character != 'O' || pen.span(reading.edge).pinned.is_some() {
        return 0.0;
    }
    let zero = Reading {
        character: '0',
        ..reading
    };
    (pen.shape(zero) - O_BELOW_ZERO - pen.shape(reading)).max(0.0)
}

/// A pinned character has no inner cut, and so is one part.
fn parts(pen: &Pen, edge: usize) -> Parts {
    let lattice = pen.lattice();
    let Edge { from, to, .. } = lattice.edges()[edge];
    let least = 0.6 * pen.span(edge).bounds.height();
    let halves = lattice.arriving(to).flat_map(|second| {
        let firsts = lattice.arriving(lattice.edges()[second].from);
        let firsts = firsts.filter(move |&first| lattice.edges()[first].from == from);
        firsts.map(move |first| (first, second))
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
fn clear_digits(pen: &Pen, line: Range<usize>) -> Vec<(usize, Vec<char>)> {
    let score = |edge, character| {
        pen.score(None, Reading { edge, character })
            + pen.eye.model.log_probability(None, character)
    };
    let digits = line
        .clone()
        .filter_map(|edge| Some((edge, digit_and_twins(pen, edge)?)));
    let mut digits = Vec::from_iter(digits);
    if digits.is_empty() {
        return digits;
    }
    let all = pen.lattice().edges();
    let first = line.clone().map(|edge| all[edge].from).min().unwrap_or(0);
    let ends = |edge: usize| (all[edge].from - first, all[edge].to - first);
    let totals = Vec::from_iter(line.clone().map(|edge| {
        let scores = pen.likely(edge).iter().map(|it| score(edge, it.0));
        (
            ends(edge),
            log_sum(Vec::from_iter(scores.chain(all[edge].skip)).into_iter()),
        )
    }));
    let last = ends(line.end - 1).1;
    let (mut before, mut after) = (vec![f32::MIN; last + 1], vec![f32::MIN; last + 1]);
    (before[0], after[last]) = (0.0, 0.0);
    for &((from, to), total) in &totals {
        before[to] = log_sum([before[to], before[from] + total].into_iter());
    }
    for &((from, to), total) in totals.iter().rev() {
        after[from] = log_sum([after[from], after[to] + total].into_iter());
    }
    digits.retain(|(edge, characters)| {
        let ((from, to), own) = (ends(*edge), characters.iter().map(|&it| score(*edge, it)));
        before[from] + log_sum(own) + after[to] - after[0] >= CLEAR.ln()
    });
    digits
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
        '9' => "g",
        _ => "",
    };
    // 0 shares its shape with its twins, while a bare stem is spread over three.
    let seen = match digit {
        '1' => log_sum("1lI".chars().map(shape)),
        _ => shape(digit),
    };
    let twins = twins.chars().filter(|&character| {
        shape(character) + lift(pen, Reading { edge, character }) > shape(digit) - TWIN_DEPTH
    });
    (seen >= CLEAR.ln()).then(|| twins.chain([digit]).collect())
}
