//! Lines that strike writing out, and lines under it. Lengths are in characters.
//!
//! A line through a word is plain from its length. One or two through a single character may be that
//! character's own, as in 母 and も, so the classifier is shown it with and without them.

use super::trace::{bounds_of, Role, Trace, TAP};
use crate::classify::{Classifier, Scores};
use crate::geometry::{path_length, spaced, vec2, Bounds, Vec2};
use crate::probability::dot;
use std::ops::Range;
use std::sync::Arc;

const SHORTEST: f32 = 0.45;
/// A line this long is no stroke of one character.
const WORD: f32 = 1.7;
/// A strike runs no further from the middle of the writing, and an underline lies further below.
const MIDDLE: f32 = 0.36;
/// Strokes whose middles lie this far past a line's end are still under it.
const SHORTFALL: f32 = 0.12;
/// From these log odds one line is taken for a strike, and two. One is oftener a real character's own,
/// and to lose a character is worse than to keep one that the writer sees.
const CERTAIN: [f32; 2] = [1.0, -1.0];
/// From these, lines that are kept leave a doubt.
const DOUBTFUL: f32 = -1.5;

pub const SIGNALS: usize = 16;
/// The weights of [`Suspect::signals`], by `karute-ink-training strikes`.
const FITTED: [f32; SIGNALS] = [
    -4.16, 3.01, 0.16, 0.25, 2.04, 4.46, 1.32, 1.90, -1.08, 0.22, 0.51, 0.43, -0.19, -4.98, -1.77,
    -0.80,
];

/// What a line's marks have taken out of it.
#[derive(Clone, Default)]
pub struct Struck {
    /// The lines, and the strokes under them.
    pub strokes: Vec<usize>,
    /// Whether an underline was set aside, or lines that were kept may be a strike.
    pub leaves_doubt: bool,
}

/// Level lines, written one after the other, and the earlier strokes that they run through. Both are
/// places in the line.
pub struct Suspect {
    pub lines: Range<usize>,
    pub under: Vec<usize>,
}

/// Classifies some of a line's strokes as one character.
pub type Classify<'a> = (
    &'a dyn Classifier,
    &'a mut dyn FnMut(&[usize]) -> Arc<Scores>,
);

/// Takes strikes, what they strike, and underlines out of a level line that is in writing order.
/// Pinned strokes stay.
pub fn remove(
    line: &mut Vec<Trace>,
    role: impl Fn(&Trace) -> Role,
    mut classify: Option<Classify>,
) -> Struck {
    let mut struck = Struck::default();
    let may_go = |it: &Trace| role(it) != Role::Pinned;
    let is_long = |it: &Trace| role(it) == Role::Long || (may_go(it) && it.bounds.width() > WORD);
    let underlines = line
        .iter()
        .filter(|it| is_long(it) && is_underline(it, line));
    let underlines = Vec::from_iter(underlines.map(|it| it.stroke));
    line.retain(|it| !underlines.contains(&it.stroke));
    struck.leaves_doubt = !underlines.is_empty();

    let mut is_gone = vec![false; line.len()];
    for suspect in suspects(line) {
        let all = || suspect.under.iter().copied().chain(suspect.lines.clone());
        let odds = match &mut classify {
            _ if !all().all(|at| may_go(&line[at])) => continue,
            _ if suspect.is_through_a_word(line) => f32::MAX,
            Some(classify) => dot(&suspect.signals(line, classify), &FITTED),
            None => continue,
        };
        let is_double = suspect.passes(line) > 1;
        // Two lines over bare stems are a # or the sign for three plus, unless a 1 is struck out.
        let is_strike = odds > CERTAIN[usize::from(is_double)] && !suspect.is_over_stems(line);
        struck.leaves_doubt |= odds > DOUBTFUL || (is_double && suspect.overhang(line) > 0.0);
        all().for_each(|at| is_gone[at] |= is_strike);
    }
    let (gone, kept): (Vec<_>, Vec<_>) = line.drain(..).zip(is_gone).partition(|it| it.1);
    line.extend(kept.into_iter().map(|it| it.0));
    struck.strokes.extend(gone.iter().map(|it| it.0.stroke));
    struck
}

/// How often a level stroke runs along its length.
fn passes(trace: &Trace) -> usize {
    let runs = spaced(&trace.points, TAP);
    let runs = runs
        .windows(2)
        .map(|it| (trace.points[it[1]].x - trace.points[it[0]].x).abs());
    ((runs.sum::<f32>() / trace.bounds.width() + 0.3) as usize).clamp(1, 3)
}

/// Whether a stroke is a nearly level line. It may go back over itself.
fn is_level(trace: &Trace) -> bool {
    let (width, height) = (trace.bounds.width(), trace.bounds.height());
    if width < SHORTEST || height > 0.45 * width {
        return false;
    }
    let points = Vec::from_iter(
        spaced(&trace.points, TAP)
            .into_iter()
            .map(|at| trace.points[at]),
    );
    let ends = [f32::lt, f32::gt].map(|is_past| {
        let further = |a: Vec2, b: Vec2| {
            if is_past(&b.x, &a.x) {
                b
            } else {
                a
            }
        };
        points.iter().copied().fold(points[0], further)
    });
    let climbed: f32 = points.windows(2).map(|it| (it[1].y - it[0].y).abs()).sum();
    points
        .iter()
        .all(|it| it.distance_to(ends[0], ends[1]) < 0.1 * passes(trace) as f32 + 0.04 * width)
        && climbed < 0.5 * path_length(&points)
}

fn is_stem(trace: &Trace) -> bool {
    let height = trace.bounds.height();
    height > SHORTEST
        && trace.bounds.width() < height / 2.0
        && path_length(&trace.points) < 1.3 * height
}

fn is_underline(trace: &Trace, line: &[Trace]) -> bool {
    /// A wavy one is no higher than this.
    const HIGHEST: f32 = 0.5;
    let Bounds { min, max } = trace.bounds;
    if trace.centre().y < MIDDLE || !(max.y - min.y < HIGHEST || is_level(trace)) {
        return false;
    }
    let is_above = |it: &&Trace| {
        it.centre().y < trace.centre().y - TAP && it.bounds.min.x < max.x && it.bounds.max.x > min.x
    };
    let above = bounds_of(line.iter().filter(is_above));
    above.max.x.min(max.x) - above.min.x.max(min.x) > (max.x - min.x) / 2.0
}

pub fn suspects(line: &[Trace]) -> Vec<Suspect> {
    let is_line = Vec::from_iter(
        line.iter()
            .map(|it| it.centre().y.abs() < MIDDLE && is_level(it)),
    );
    let (mut found, mut end) = (Vec::new(), 0);
    while let Some(start) = (end..line.len()).find(|&at| is_line[at]) {
        let overlaps = |at: usize| {
            let (a, b) = (line[at - 1].bounds, line[at].bounds);
            a.max.x.min(b.max.x) - a.min.x.max(b.min.x) > 0.7 * a.width().max(b.width())
        };
        end = (start + 1..line.len())
            .find(|&at| !is_line[at] || !overlaps(at))
            .unwrap_or(line.len());
        let own = bounds_of(&line[start..end]);
        let is_under = |it: &Trace| {
            // A stem that the lines do not reach is the 1 beside what they strike.
            let reach = if is_stem(it) { 0.0 } else { SHORTFALL };
            (own.min.x - reach..own.max.x + reach).contains(&it.centre().x)
        };
        // A character's own bars are followed by its other strokes.
        let is_inner = |it: &Trace| (own.min.x..own.max.x - SHORTFALL).contains(&it.centre().x);
        if own.width() < WORD && line.get(end).is_some_and(is_inner) {
            continue;
        }
        let suspect = Suspect {
            lines: start..end,
            under: (0..start).filter(|&at| is_under(&line[at])).collect(),
        };
        let under = suspect.covered(line);
        let is_covered =
            under.max.x.min(own.max.x) - under.min.x.max(own.min.x) > 0.75 * under.width();
        if is_covered && under.height() > SHORTEST && suspect.crossings(line).any(|it| it > 0) {
            found.push(suspect);
        }
    }
    found
}

impl Suspect {
    fn covered(&self, line: &[Trace]) -> Bounds {
        bounds_of(self.under.iter().map(|&at| &line[at]))
    }

    /// How often the strokes pass from one side of the lines to the other, for each line.
    fn crossings<'a>(&'a self, line: &'a [Trace]) -> impl Iterator<Item = usize> + 'a {
        let of = move |own: &Trace| {
            let (from, to) = (own.points[0], own.points[own.points.len() - 1]);
            let is_once = (to.x - from.x).abs() > own.bounds.width() / 2.0;
            let across = vec2(
                if is_once {
                    (from.y - to.y) / (to.x - from.x)
                } else {
                    0.0
                },
                1.0,
            );
            let runs = self.under.iter().flat_map(|&at| line[at].points.windows(2));
            let is_below = |it| across.dot(it - own.centre()) > 0.0;
            runs.filter(|it| is_below(it[0]) != is_below(it[1])).count()
        };
        line[self.lines.clone()].iter().map(of)
    }

    fn passes(&self, line: &[Trace]) -> usize {
        line[self.lines.clone()].iter().map(passes).sum()
    }

    /// How far the lines reach past what they cover, on the side where that is less.
    fn overhang(&self, line: &[Trace]) -> f32 {
        let (own, covered) = (bounds_of(&line[self.lines.clone()]), self.covered(line));
        (covered.min.x - own.min.x).min(own.max.x - covered.max.x)
    }

    fn is_over_stems(&self, line: &[Trace]) -> bool {
        // The stems of a # may lean far, but then both alike.
        let lean = |at: usize| {
            let (points, bounds) = (&line[at].points, line[at].bounds);
            let run = points[points.len() - 1] - points[0];
            let is_straight = path_length(points) < 1.3 * run.length();
            (is_straight && bounds.width() < bounds.height()).then(|| run.x / run.y)
        };
        match self.under[..] {
            [a, b]
                if lean(a)
                    .zip(lean(b))
                    .is_some_and(|(a, b)| (a - b).abs() < 0.3) =>
            {
                true
            }
            _ => self.under.len() <= 2 && self.under.iter().all(|&at| is_stem(&line[at])),
        }
    }

    pub fn is_through_a_word(&self, line: &[Trace]) -> bool {
        bounds_of(&line[self.lines.clone()]).width() > WORD
            && self.covered(line).width() > WORD - SHORTEST
            && self.crossings(line).any(|it| it > 2)
    }

    /// What tells whether the lines are a strike.
    pub fn signals(&self, line: &[Trace], (classifier, classify): &mut Classify) -> [f32; SIGNALS] {
        /// Log probabilities count down to here.
        const DEEPEST: f32 = -6.0;
        let under = Vec::from_iter(self.under.iter().map(|&at| line[at].stroke));
        let all = [
            &under[..],
            &Vec::from_iter(line[self.lines.clone()].iter().map(|it| it.stroke)),
        ]
        .concat();
        let [with, without] = [all, under].map(|it| classify(&it));
        let clarity = |it: &Scores| it.log_probability(it.likely[0]).max(DEEPEST);
        // How near the ink lies to the very shape that it is taken for.
        let likeness = |it: &Scores| classifier.direction(it.likely[0]).dot(&it.embedding);
        // Whether the lines bring the ink nearer to a shape, as its own would, or lead it away.
        let gain = |it: &Scores| {
            let shape = classifier.direction(it.likely[0]);
            (20.0 * (shape.dot(&with.embedding) - shape.dot(&without.embedding))).tanh()
        };
        let own = bounds_of(&line[self.lines.clone()]);
        [
            1.0,
            f32::from(self.passes(line) > 1),
            f32::from(self.passes(line) > 2),
            // Like the stem of a t or a 7.
            f32::from(self.under.len() == 1),
            // The pen came back to it from later writing.
            f32::from(self.under.last() != Some(&(self.lines.start - 1))),
            self.overhang(line).clamp(-0.2, 0.1),
            own.width(),
            (self.crossings(line).min().unwrap_or(0).max(1) as f32).ln(),
            clarity(&with),
            with.whole.max(DEEPEST),
            clarity(&without),
            without.whole.max(DEEPEST),
            f32::from(with.likely[0] == without.likely[0]),
            likeness(&with) - likeness(&without),
            gain(&with),
            gain(&without),
        ]
    }
}

/// Closes the gaps that struck writing has left, so that they part no number.
pub fn close_up(line: &mut [Trace], gone: &[Bounds]) {
    let Some(all) = Some(Bounds::around(gone.iter().copied())).filter(|_| !gone.is_empty()) else {
        return;
    };
    let mut end = f32::MIN;
    for at in 0..line.len() {
        let start = bounds_of(&line[at..]).min.x;
        let held = Bounds::around(
            gone.iter()
                .copied()
                .filter(|it| (end..start).contains(&it.centre().x)),
        );
        if at > 0 && held != Bounds::EMPTY && start > all.min.x {
            let left = (held.min.x - end).max(start - held.max.x).max(TAP);
            let shift = vec2((start - end - left).max(0.0), 0.0);
            end = start;
            line[..at]
                .iter_mut()
                .for_each(|trace| trace.transform(|it| it + shift));
        }
        end = end.max(line[at].bounds.max.x);
    }
}
