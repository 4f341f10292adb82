//! Ink that is known by its size, place and slant more than by its shape: stops, decimal points,
//! and the bare stem that is either a 1 or a slash. The classifier sees each candidate enlarged
//! and alone, and so cannot tell these.

use crate::geometry::{corners, path_length, Bounds, Vec2};
use crate::probability::log_sigmoid;
use crate::segment::{bounds_of, Line, Trace, TAP};
use crate::sorted::Sorted;

// Sizes in characters.
const LARGEST_DOT: f32 = 2.0 * TAP;
const LARGEST_POINT: f32 = 0.25;
/// Only smaller ink may be a stop.
const SHORTEST_STEM: f32 = 0.4;
/// A tick is at most this many times as long as it is large. A ring, or a small kana, is longer.
const LONGEST_TICK: f32 = 1.7;

// The least log probability of a stop for a mark that is plainly it, may be it, or is not like it.
pub const PLAIN: f32 = -0.4;
const POSSIBLE: f32 = -2.5;
const UNLIKE: f32 = -6.0;

/// What it costs to read a candidate as one digit or letter when a mark stands apart at its foot,
/// and when that mark touches it.
const POINT_APART: f32 = -16.0;
const POINT_TOUCHING: f32 = -5.0;
/// A point is smaller than this share of its digit's height.
const POINT_SHARE: f32 = 0.3;
/// A point's middle lies in this lowest share of the digit or, beside the digit, anywhere below
/// its top share.
const FOOT: f32 = 0.3;
const TOP: f32 = 0.35;
/// In characters.
const TOUCHING: f32 = 0.03;

/// A stem strays from the line between its ends by less than this share of its length.
const STRAIGHT: f32 = 0.07;
/// A lean is the step to the right for each step up. A downstroke that leans further says nothing of
/// the writer's slant.
const FARTHEST_SLANT: f32 = 0.4;
/// The slant of a writer of whom nothing is known, and how much ink it takes to outweigh it.
const USUAL_SLANT: (f32, f32) = (0.05, 1.5);
/// A stem that leans this much more than the writer's downstrokes is as likely a slash as a 1.
const SLASH_LEAN: f32 = 0.2;
/// The log odds of a slash grow by one for each such step of lean.
const LEAN_PER_NAT: f32 = 0.035;

/// The least log probability of each stop for this ink; nothing unless it is a small mark.
pub fn stops(pieces: &[Trace], bounds: Bounds) -> Option<[(char, f32); 5]> {
    let extent = Some(bounds.extent()).filter(|&it| it < SHORTEST_STEM)?;
    let length: f32 = pieces.iter().map(|it| path_length(&it.points)).sum();
    let is_tick = pieces.len() == 1 && length <= LONGEST_TICK * extent;
    let (dot, comma, ring) = match () {
        _ if extent < LARGEST_DOT => (PLAIN, POSSIBLE, if is_tick { UNLIKE } else { POSSIBLE }),
        _ if is_tick => (POSSIBLE, POSSIBLE, UNLIKE),
        _ if extent < LARGEST_POINT => (UNLIKE, UNLIKE, POSSIBLE),
        _ => (UNLIKE, UNLIKE, UNLIKE),
    };
    Some([
        ('.', dot),
        ('・', dot),
        ('、', comma),
        (',', comma),
        ('。', ring),
    ])
}

/// Whether a mark is small enough to be a decimal point, if a digit stands beside it.
pub fn is_point_sized(bounds: Bounds) -> bool {
    bounds.extent() < LARGEST_POINT
}

/// The cost of a reading that would swallow a decimal point or a sign; zero if there is none.
/// `may_touch` says that ink which touches is a stroke of its own, as it is under a pen.
pub fn swallowing(pieces: &[Trace], may_touch: bool) -> f32 {
    let cost = |(mark, body): (&Trace, &[Trace])| {
        let (within, at) = (bounds_of(body), mark.centre());
        let depth = (at.y - within.min.y) / within.height();
        let is_beside = at.x < within.min.x || at.x > within.max.x;
        let is_small = mark.bounds.extent() < LARGEST_POINT.min(POINT_SHARE * within.height());
        let is_whole_stroke = body.iter().all(|it| it.stroke != mark.stroke);
        if !(is_small && is_whole_stroke && depth > if is_beside { TOP } else { 1.0 - FOOT }) {
            return 0.0;
        }
        let runs = || body.iter().flat_map(|it| it.points.windows(2));
        let touches = |p: &Vec2| runs().any(|run| p.distance_to(run[0], run[1]) < TOUCHING);
        match mark.points.iter().any(touches) {
            false => POINT_APART,
            true if may_touch => POINT_TOUCHING,
            true => 0.0,
        }
    };
    let ends = pieces.split_first().into_iter().chain(pieces.split_last());
    ends.filter(|end| !end.1.is_empty())
        .map(cost)
        .fold(0.0, f32::min)
}

/// Whether a tall stroke has other tall ink on its right, as in 17. No one digit has, but the
/// classifier can overlook the 1.
pub fn is_after_a_one(pieces: &[Trace]) -> bool {
    /// In the height of both.
    const TALL: f32 = 0.7;
    const APART: f32 = 0.15;
    let [first, rest @ ..] = pieces else {
        return false;
    };
    let (height, right) = (bounds_of(pieces).height(), bounds_of(rest));
    first.bounds.height().min(right.height()) > TALL * height
        && rest.iter().all(|it| it.stroke != first.stroke)
        && path_length(&first.points) < 1.4 * first.bounds.height()
        && right.centre().x > first.centre().x + APART * height
}

fn lean(from: Vec2, to: Vec2) -> f32 {
    (to.x - from.x) / (from.y - to.y)
}

/// The straight downstrokes of a line, which show how its writer slants.
pub struct Slant {
    /// The lean, height and piece of each, sorted by lean.
    downstrokes: Vec<(f32, f32, usize)>,
}

impl Slant {
    pub fn of(line: &Line) -> Self {
        let mut downstrokes = vec![(USUAL_SLANT.0, USUAL_SLANT.1, usize::MAX)];
        let tall = |it: &(usize, &Trace)| it.1.bounds.height() > SHORTEST_STEM;
        for (piece, Trace { points, .. }) in line.traces.iter().enumerate().filter(tall) {
            for run in corners(points, STRAIGHT / 2.0).windows(2) {
                let (from, to) = (points[run[0]], points[run[1]]);
                if to.y - from.y > SHORTEST_STEM && lean(from, to).abs() < FARTHEST_SLANT {
                    downstrokes.push((lean(from, to), to.y - from.y, piece));
                }
            }
        }
        downstrokes.order_by(|a, b| a.0.total_cmp(&b.0));
        Self { downstrokes }
    }

    /// The log probabilities that a piece is upright and that it is a slash, if it is a bare stem.
    pub fn of_stem(&self, piece: usize, Trace { points, .. }: &Trace) -> Option<(f32, f32)> {
        let (from, to) = (points[0], points[points.len() - 1]);
        let most = STRAIGHT * (to - from).length();
        let is_stem = (to.y - from.y).abs() > SHORTEST_STEM
            && points.iter().all(|p| p.distance_to(from, to) < most);
        let odds = (lean(from, to) - self.without(piece) - SLASH_LEAN) / LEAN_PER_NAT;
        is_stem.then(|| (log_sigmoid(-odds), log_sigmoid(odds)))
    }

    /// The Roman numeral that two or three bare stems side by side may be, with its log probability.
    pub fn numeral(&self, first: usize, pieces: &[Trace]) -> Option<(char, f32)> {
        /// Its stems are about equally high, and no further apart than this share of their height.
        const WIDEST_GAP: f32 = 0.55;
        const LEVEL: f32 = 0.2;
        let numeral = ['Ⅱ', 'Ⅲ'].get(pieces.len().checked_sub(2)?)?;
        let height = bounds_of(pieces).height();
        let is_beside = |pair: &[Trace]| {
            let (a, b) = (pair[0].bounds, pair[1].bounds);
            (TAP..WIDEST_GAP * height).contains(&(b.centre().x - a.centre().x))
                && (a.min.y - b.min.y).abs().max((a.max.y - b.max.y).abs()) < LEVEL * height
        };
        let are_stems = (first..)
            .zip(pieces)
            .all(|(at, it)| self.of_stem(at, it).is_some_and(|it| it.0 > POSSIBLE));
        (are_stems && pieces.windows(2).all(is_beside)).then_some((*numeral, PLAIN))
    }

    /// The median lean of the other pieces.
    fn without(&self, piece: usize) -> f32 {
        let mut others = self.downstrokes.iter().filter(|it| it.2 != piece);
        let mut rest = others.clone().map(|it| it.1).sum::<f32>() / 2.0;
        let middle = others.find(|it| {
            rest -= it.1;
            rest <= 0.0
        });
        middle.map_or(USUAL_SLANT.0, |it| it.0)
    }
}
