//! Finds a large × over a word: two long strokes that cross at their middles, over other writing.
//! The × in 区 or 父 is no longer than its character.

use super::mask::{covering, cut_out, point_of, quantile, shared, Blob, Mask, Pixel};
use crate::geometry::{vec2, Bounds, Vec2};

/// In pen widths: the least sides of a mark that may hold a cross.
const SMALLEST: (f32, f32) = (7.0, 12.0);
/// A stroke runs between two of a mark's ends and forks, of which this many are tried.
const MOST_NODES: usize = 120;
/// Bounds the time on a page of hatching.
const MOST_MARKS: usize = 300;
const MOST_STROKES: usize = 12;
/// The rise of a stroke for each step across.
const SLOPES: std::ops::Range<f32> = 0.06..6.0;
/// A stroke's middle strays from straight by less than this share of its length.
const MOST_BOW: f32 = 0.08;
/// Each stroke is crossed within this part of its length.
const MIDDLE: std::ops::Range<f32> = 0.25..0.75;
/// In sizes of the writing under it: a stroke's least length, and the cross's least breadth.
const SHORTEST: f32 = 1.35;
const NARROWEST: f32 = 0.55;
/// The writing under it has at least this share of the ink of a square cross as high.
const LEAST_UNDER: f32 = 0.3;
/// A stroke stands clear of other ink for this share of its length, as no line in a blot does.
const LEAST_CLEAR: f32 = 0.25;
/// In sizes of the writing. A cross over the middle of a word takes the word up to such a gap, if
/// there is one this near.
const WORD_END: (f32, f32) = (0.3, 2.5);
/// Japanese has no spaces, so there a word goes on up to a gap of this size.
const JAPANESE_WORD_END: f32 = 0.9;

/// In the same sizes: one character, with the gap before it.
const LONGEST_REST: f32 = 1.8;

pub struct Cross {
    /// The middle of each stroke, from left to right.
    pub strokes: [Vec<Vec2>; 2],
    /// What it strikes out lies within this.
    pub area: Bounds,
    /// The same if the writing is Japanese.
    pub japanese_area: Bounds,
}

#[derive(Clone, Copy)]
struct Stroke {
    from: Vec2,
    to: Vec2,
    /// In pixels, to the side.
    bow: f32,
}

impl Stroke {
    fn length(&self) -> f32 {
        (self.to - self.from).length()
    }

    fn side(&self) -> Vec2 {
        vec2(self.from.y - self.to.y, self.to.x - self.from.x) / self.length()
    }

    fn at(&self, along: f32) -> Vec2 {
        self.from.lerp(self.to, along) + self.side() * (4.0 * self.bow * along * (1.0 - along))
    }

    fn points(&self) -> impl Iterator<Item = Vec2> + '_ {
        let count = self.length().ceil() as usize;
        (0..=count).map(move |it| self.at(it as f32 / count as f32))
    }

    fn distance(&self, point: Vec2) -> f32 {
        let along = (point - self.from).dot(self.to - self.from) / self.length().powi(2);
        (point - self.at(along.clamp(0.0, 1.0))).length()
    }

    /// Thinning leaves a stroke short of its tips.
    fn lengthened(self, by: f32) -> Self {
        let share = by / self.length();
        Self {
            from: self.at(-share),
            to: self.at(1.0 + share),
            ..self
        }
    }

    fn rises(&self) -> bool {
        self.to.y < self.from.y
    }

    /// Where along it the other's line crosses it.
    fn crossing(&self, other: &Stroke) -> f32 {
        (other.from - self.from).dot(other.side()) / (self.to - self.from).dot(other.side())
    }
}

fn is_inked(ink: &Mask, point: Vec2) -> bool {
    ink.get(point.x.round() as i32, point.y.round() as i32)
}

/// `blobs` are those of `ink`.
pub fn find(ink: &Mask, blobs: &[Blob], pen: f32) -> Vec<Cross> {
    // Rows run far along a shallow stroke, so there the columns tell the pen's width better.
    let pixels = || blobs.iter().flat_map(|it| &it.pixels);
    let tops = pixels().filter(|it| !ink.get(it.0, it.1 - 1)).count();
    let pen = pen.min((0.8 * pixels().count() as f32 / tops.max(1) as f32).max(1.0));
    let sides = |it: &Blob| [it.bounds.width(), it.bounds.height()].map(|it| it / pen);
    let mut large = Vec::from_iter(blobs.iter().filter(|it| {
        let [width, height] = sides(it);
        width.min(height) >= SMALLEST.0 && width.max(height) >= SMALLEST.1
    }));
    large.sort_by_key(|it| std::cmp::Reverse((it.bounds.width() + it.bounds.height()) as i32));
    let mut crosses: Vec<Cross> = Vec::new();
    for blob in large.into_iter().take(MOST_MARKS) {
        let strokes = slanting_strokes(blob, ink, pen);
        let (rising, falling): (Vec<Stroke>, Vec<_>) = strokes.iter().partition(|it| it.rises());
        let mut pairs = (rising.iter()).flat_map(|&a| falling.iter().map(move |&b| [a, b]));
        crosses.extend(pairs.find_map(|pair| cross(pair, blobs, pen)));
    }
    crosses
}

/// The longest first.
fn slanting_strokes(blob: &Blob, ink: &Mask, pen: f32) -> Vec<Stroke> {
    let thin = cut_out([blob]).thinned();
    let links = |it: &Pixel| thin.linked(it.0, it.1).count();
    let mut nodes = Vec::from_iter(thin.pixels().into_iter().filter(|it| links(it) != 2));
    nodes.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() <= 2);
    // The tips of a cross lie far out.
    nodes.sort_by_key(|it| -(2 * it.0 - thin.width).abs() - (2 * it.1 - thin.height).abs());
    nodes.truncate(MOST_NODES);

    let nodes = Vec::from_iter(nodes.iter().map(|it| blob.bounds.min + point_of(it)));
    let shortest = (SMALLEST.1 * pen).max(0.8 * blob.bounds.width().min(blob.bounds.height()));

    let pairs = nodes
        .iter()
        .flat_map(|&a| nodes.iter().map(move |&b| (a, b)));
    let mut chords = Vec::from_iter(pairs.filter(|&(from, to)| {
        let way = to - from;
        way.x > 0.0 && SLOPES.contains(&(way.y.abs() / way.x)) && way.length() >= shortest
    }));
    chords.sort_by(|a, b| (b.1 - b.0).length().total_cmp(&(a.1 - a.0).length()));
    let mut strokes: Vec<Stroke> = Vec::new();
    for (from, to) in chords {
        let is_part = |it: &Stroke| it.distance(from).max(it.distance(to)) < 2.0 * pen;
        if strokes.len() == MOST_STROKES || strokes.iter().any(is_part) {
            continue;
        }
        let steps = (MOST_BOW * (to - from).length()) as i32;
        let bowed = (-steps..=steps).filter_map(|bow| {
            let bow = bow as f32;
            let stroke = Stroke { from, to, bow };
            let side = stroke.side();
            let is_on = |at: Vec2| {
                let mut asides = [0.0, 0.5, -0.5, 1.0, -1.0].into_iter();
                asides.any(|it| is_inked(ink, at + side * (it * (pen / 2.0 + 0.5))))
            };
            if !([0.5, 0.25, 0.75].iter().all(|&it| is_on(stroke.at(it)))
                && stroke.points().all(is_on))
            {
                return None;
            }
            let is_clear = |&at: &Vec2| {
                let beside = [1.0, -1.0].map(|it| is_inked(ink, at + side * (it * (pen + 2.0))));
                is_inked(ink, at) && beside == [false; 2]
            };
            Some((stroke.points().filter(is_clear).count(), stroke))
        });
        let best = bowed.max_by_key(|it| it.0);
        strokes.extend(
            best.filter(|it| it.0 as f32 > LEAST_CLEAR * it.1.length())
                .map(|it| it.1),
        );
    }
    strokes
}

fn cross([a, b]: [Stroke; 2], blobs: &[Blob], pen: f32) -> Option<Cross> {
    let shorter = a.length().min(b.length());
    if !(MIDDLE.contains(&a.crossing(&b)) && MIDDLE.contains(&b.crossing(&a)))
        || shorter < 0.6 * a.length().max(b.length())
    {
        return None;
    }
    let tips = [a.from, a.to, b.from, b.to].map(|it| (it.x as i32, it.y as i32));
    let (own, centre) = (covering(tips), a.at(a.crossing(&b)));
    let is_other = |&it: &Vec2| a.distance(it).min(b.distance(it)) > pen + 1.0;
    let rows = own.grown((own.height() / 2.0).floor());
    let near = blobs.iter().filter(|it| shared(it.bounds, rows).y > 0.0);
    let near = near.flat_map(|it| &it.pixels).map(point_of);
    let near = Vec::from_iter(near.filter(is_other));
    let under = Vec::from_iter(near.iter().copied().filter(|&it| own.contains(it)));
    // Writing lies between the arms on more than one side.
    let mut wedges = [0usize; 4];
    for &point in &under {
        let [first, second] = [a, b].map(|it| usize::from((point - centre).dot(it.side()) > 0.0));
        wedges[2 * first + second] += 1;
    }
    wedges.sort_unstable();
    if (under.len() as f32) < LEAST_UNDER * pen * (a.length() + b.length()).min(4.0 * own.height())
        || 8 * wedges[2] < under.len()
    {
        return None;
    }

    // The line of writing may be higher than the cross, and so may a kanji that has a cross in it.
    let around = own.min.x - own.height()..own.max.x + own.height();
    let columns = near.iter().filter(|it| around.contains(&it.x));
    let [top, bottom] = run_around(columns.map(|it| it.y), centre.y, 2.0 * pen)?;
    let band = near.iter().filter(|it| (top..bottom).contains(&it.y));
    let word = |gap: f32| run_around(band.clone().map(|it| it.x), centre.x, gap);
    let [left, right] = word(WORD_END.0 * (bottom - top))?;
    let xs = || under.iter().map(|it| it.x);
    let [first, last] = [0.0, 1.0].map(|it| quantile(xs(), it));
    let size = (bottom - top).min((right - left).max(last - first));
    if shorter < SHORTEST * size || own.width().min(own.height()) < NARROWEST * size {
        return None;
    }
    let reach = (WORD_END.1 * size).floor();
    let ends = [
        (first - left < reach).then_some(left.min(first)),
        (right - last < reach).then_some(right.max(last)),
    ];
    let area = Bounds {
        min: vec2(ends[0].unwrap_or(first), top),
        max: vec2(ends[1].unwrap_or(last), bottom),
    };
    // A word that follows on one side only is the correction. One character there is what the cross
    // fell short of, and with more on both sides it lies over the middle of its word.
    let [left, right] = word(JAPANESE_WORD_END * size)?;
    let [before, after] = [area.min.x - left, right - area.max.x].map(|it| it / size);
    let whole = area.union(Bounds::of(&[vec2(left, top), vec2(right, bottom)]));
    let is_one_word = before.min(after) > 0.5 || before.max(after) < LONGEST_REST;
    Some(Cross {
        strokes: [a, b].map(|it| it.lengthened(1.5 * pen).points().collect()),
        area,
        japanese_area: if is_one_word { whole } else { area },
    })
}

/// The stretch of some places that has no gap wider than this, and that holds or is nearest a place.
fn run_around(places: impl Iterator<Item = f32>, place: f32, gap: f32) -> Option<[f32; 2]> {
    let mut places = Vec::from_iter(places.map(|it| it as i32));
    places.sort_unstable();
    let runs = places.chunk_by(|a, b| (b - a) as f32 <= gap);
    let runs = runs.map(|it| [it[0], it[it.len() - 1] + 1]);
    let nearest = runs.min_by_key(|it| (it[0] - place as i32).max(place as i32 - it[1]))?;
    Some(nearest.map(|it| it as f32))
}
