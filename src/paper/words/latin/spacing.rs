//! The cues to where a line's words end, after Govindaraju's adaptive spacing. The gap network
//! is trained on them, so any change here needs a new model.
//!
//! Stems are vertical lines under the peaks of the upper contour. Each gap is compared with the
//! spacing within and between words: the whole line's at first, then that of the gaps near it.
//! Lengths are in heights of the writing band.

use super::super::mask::{mean, pen_width, quantile, Blob};
use super::band::Band;

pub const CUES: usize = 24;
/// Outlines are kept in this many strips, which cover two band heights above and below the middle.
const STRIPS: usize = 16;
/// Only a tail below the band reaches this strip.
const DESCENDER_STRIP: usize = STRIPS - 5;
/// The usual gaps within and between words, until the line shows its own.
const USUAL: [f32; 2] = [0.3, 1.5];
/// Keeps ratios of narrow gaps steady.
const SLACK: f32 = 0.15;
/// Nearby gaps count less by a factor of e over this distance.
const MEMORY: f32 = 12.0;
/// A dot or a comma further than this from all letters is dirt.
const FURTHEST_MARK: f32 = 2.5;
/// Four band heights are shared among all the strips.
const STRIPS_PER_HEIGHT: f32 = 4.0;
/// The band reaches this far above and below its middle.
const BAND_EDGE: f32 = 0.5;
/// A little over half a band, since small letters overshoot it.
const HALF_BAND: f32 = 0.55;
/// The upper contour is kept no finer than this, so that grain makes no peaks.
const FINEST_CELL: f32 = 0.1;
/// A peak is the highest within this many cells, about half a letter.
const PEAK_REACH: usize = 3;
/// Lower ink is always a mark. Higher ink is one, up to a limit, if it stays under or over the
/// middle.
const LOWEST_LETTER: f32 = 0.5;
const TALLEST_MARK: f32 = 1.3;
const COMMA_TOP: f32 = 0.05;
const ACCENT_BOTTOM: f32 = -0.2;
/// A mark further above or below belongs to another line.
const FURTHEST_LEVEL: f32 = 1.8;
/// These part apostrophes from hyphens, and hyphens from commas.
const HIGH_LEVEL: f32 = -0.45;
const LOW_LEVEL: f32 = 0.25;
/// A low mark is punctuation, so the piece after it counts as this many times as far.
const FOLLOWING_MARK: f32 = 3.0;
/// As a log. A gap counts as at most twice the usual one between words, so a column gap does not sway
/// it.
const WIDEST_OUTLIER: f32 = 0.7;
/// How abruptly a gap goes over from one kind to the other, by its log size.
const SHARPNESS: f32 = 8.0;
/// Beyond this, more length says nothing more.
const LONGEST: f32 = 30.0;
/// The two sizes settle within this many rounds.
const ROUNDS: usize = 6;
/// It stands in where a line has too few stems to show its own.
const USUAL_STEM_INTERVAL: f32 = 0.8;
/// Beyond this, more gaps make the line's own sizes no surer.
const MOST_GAPS: usize = 40;

/// A line as pieces that no word break can part, from left to right.
pub struct Spacing {
    /// Indices of blobs; the first of each piece stands in the band.
    pub pieces: Vec<Vec<usize>>,
    /// For the gap after each piece but the last.
    pub cues: Vec<[f32; CUES]>,
}

#[derive(Clone)]
struct Shape {
    blobs: Vec<usize>,
    /// Left and right within the band, or of the whole where it stays outside.
    inner: (f32, f32),
    outer: (f32, f32),
    top: f32,
    bottom: f32,
    strips: [(f32, f32); STRIPS],
    /// Place and top of each, from the left; never empty.
    stems: Vec<(f32, f32)>,
}

const NOWHERE: (f32, f32) = (f32::INFINITY, f32::NEG_INFINITY);

fn span(a: (f32, f32), b: (f32, f32)) -> (f32, f32) {
    (a.0.min(b.0), a.1.max(b.1))
}

impl Shape {
    fn new(index: usize, blob: &Blob, band: &Band) -> Shape {
        let points: Vec<_> = blob.pixels.iter().map(|&pixel| band.place(pixel)).collect();
        let (mut inner, mut outer, mut rows) = (NOWHERE, NOWHERE, NOWHERE);
        let mut strips = [NOWHERE; STRIPS];
        for &(x, y) in &points {
            let strip = &mut strips[(((y + 2.0) * STRIPS_PER_HEIGHT) as usize).min(STRIPS - 1)];
            (*strip, outer, rows) = (
                span(*strip, (x, x)),
                span(outer, (x, x)),
                span(rows, (y, y)),
            );
            if y.abs() < HALF_BAND {
                inner = span(inner, (x, x));
            }
        }
        let inner = if inner == NOWHERE { outer } else { inner };
        let cell = (1.0 / band.height).max(FINEST_CELL);
        let mut contour = vec![f32::INFINITY; ((outer.1 - outer.0) / cell) as usize + 1];
        for &(x, y) in &points {
            let top = &mut contour[((x - outer.0) / cell) as usize];
            *top = top.min(y);
        }
        let is_peak = |&at: &usize| {
            contour[at.saturating_sub(PEAK_REACH)..at]
                .iter()
                .all(|&top| top > contour[at])
                && contour[at..]
                    .iter()
                    .take(PEAK_REACH + 1)
                    .all(|&top| top >= contour[at])
        };
        let peaks = (0..contour.len()).filter(is_peak);
        let stems = peaks
            .map(|at| (outer.0 + at as f32 * cell, contour[at]))
            .collect();
        Shape {
            blobs: vec![index],
            inner,
            outer,
            top: rows.0,
            bottom: rows.1,
            strips,
            stems,
        }
    }

    /// A dot, an accent, a bar or punctuation, as against a letter.
    fn is_mark(&self) -> bool {
        let height = self.bottom - self.top;
        height < LOWEST_LETTER
            || (height < TALLEST_MARK && (self.top > COMMA_TOP || self.bottom < ACCENT_BOTTOM))
    }

    fn absorb(&mut self, other: Shape) {
        self.blobs.extend(other.blobs);
        (self.inner, self.outer) = (span(self.inner, other.inner), span(self.outer, other.outer));
        self.strips = std::array::from_fn(|strip| span(self.strips[strip], other.strips[strip]));
        self.stems.extend(other.stems);
        self.stems.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// The shortest way to a shape on the right.
    fn distance(&self, next: &Shape) -> f32 {
        let pairs = (0..STRIPS).flat_map(|a| (0..STRIPS).map(move |b| (a, b)));
        let ways = pairs.map(|(a, b)| {
            let across = (next.strips[b].0 - self.strips[a].1).max(0.0);
            across.hypot(a.abs_diff(b) as f32 / STRIPS_PER_HEIGHT)
        });
        ways.fold(f32::MAX, f32::min)
    }
}

/// The room between two pieces.
struct Gap {
    from: f32,
    to: f32,
    nearest: f32,
    /// The widest stretch that no mark in the band interrupts.
    blank: f32,
    /// Whether there is a mark above, in and below the middle of the band.
    marks: [bool; 3],
}

impl Gap {
    /// The log of its width, by the three measures together.
    fn size(&self) -> f32 {
        ((self.to - self.from + self.nearest + self.blank) / 3.0 + SLACK).ln()
    }
}

impl Spacing {
    pub fn of(blobs: &[Blob]) -> Spacing {
        let pen = pen_width(blobs);
        let band = Band::of(blobs, pen);
        let mut shapes: Vec<Shape> = blobs
            .iter()
            .enumerate()
            .map(|(index, blob)| Shape::new(index, blob, &band))
            .collect();
        shapes.sort_by(|a, b| a.inner.0.total_cmp(&b.inner.0));
        let (marks, letters): (Vec<_>, Vec<_>) = shapes.into_iter().partition(Shape::is_mark);
        let mut pieces: Vec<Shape> = Vec::new();
        for letter in letters {
            match pieces.last_mut() {
                Some(piece) if letter.inner.0 <= piece.inner.1 => piece.absorb(letter),
                _ => pieces.push(letter),
            }
        }
        let gaps: Vec<Gap> = pieces
            .windows(2)
            .map(|pair| gap(&pair[0], &pair[1], &marks))
            .collect();
        let cues = cues(&pieces, &gaps, pen / band.height);
        for mark in marks {
            if let Some(owner) = owner(&mark, &pieces) {
                pieces[owner].blobs.extend(mark.blobs);
            }
        }
        Spacing {
            pieces: pieces.into_iter().map(|piece| piece.blobs).collect(),
            cues,
        }
    }
}

fn gap(before: &Shape, after: &Shape, all_marks: &[Shape]) -> Gap {
    let (from, to) = (before.inner.1, after.inner.0);
    let (mut blank, mut reached, mut marks) = (0.0f32, from, [false; 3]);
    for mark in all_marks
        .iter()
        .filter(|mark| mark.outer.1 > from && mark.outer.0 < to)
    {
        let level = (mark.top + mark.bottom) / 2.0;
        if (from..to).contains(&((mark.outer.0 + mark.outer.1) / 2.0))
            && level.abs() < FURTHEST_LEVEL
        {
            marks[usize::from(level > HIGH_LEVEL) + usize::from(level > LOW_LEVEL)] = true;
        }
        if mark.top < BAND_EDGE && mark.bottom > -BAND_EDGE {
            blank = blank.max(mark.inner.0 - reached);
            reached = reached.max(mark.inner.1);
        }
    }
    Gap {
        from,
        to,
        nearest: before.distance(after),
        blank: blank.max(to - reached),
        marks,
    }
}

/// Punctuation belongs to what it follows, and any other mark to what is nearest.
fn owner(mark: &Shape, pieces: &[Shape]) -> Option<usize> {
    let middle = (mark.outer.0 + mark.outer.1) / 2.0;
    let next = pieces.partition_point(|piece| piece.inner.0 < middle);
    let distance = |at: usize| {
        let piece = pieces.get(at)?;
        let distance = (piece.inner.0 - middle).max(middle - piece.inner.1);
        let weighted = if at == next && mark.top > 0.0 {
            FOLLOWING_MARK * distance
        } else {
            distance
        };
        (weighted - (mark.outer.1 - mark.outer.0) / 2.0 < FURTHEST_MARK).then_some((at, weighted))
    };
    let near = [next.wrapping_sub(1), next]
        .into_iter()
        .filter_map(distance);
    near.min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|nearest| nearest.0)
}

/// The sizes of gaps within and between words, where each gap counts by its `weight` and toward
/// the nearer of the two sizes `known` so far.
fn adapted(
    known: [f32; 2],
    start: [f32; 2],
    gaps: &[Gap],
    weight: impl Fn(usize) -> f32,
) -> [f32; 2] {
    [-1.0f32, 1.0].map(|side| {
        let shares = gaps.iter().enumerate().map(|(at, gap)| {
            let beyond = side * (gap.size() - (known[0] + known[1]) / 2.0);
            (
                gap.size().min(known[1] + WIDEST_OUTLIER),
                weight(at) / (1.0 + (-SHARPNESS * beyond).exp()),
            )
        });
        mean(shares.chain([(start[usize::from(side > 0.0)], 1.0)]))
    })
}

/// The bare limits and offsets only keep each cue near zero, where the network learns best.
fn cues(pieces: &[Shape], gaps: &[Gap], pen: f32) -> Vec<[f32; CUES]> {
    let log = |length: f32| (length.clamp(0.0, LONGEST) + SLACK).ln();
    let usual = USUAL.map(log);
    let global = (0..ROUNDS).fold(usual, |known, _| adapted(known, usual, gaps, |_| 1.0));
    let intervals = pieces.iter().flat_map(|piece| piece.stems.windows(2));
    let interval = quantile(
        intervals
            .map(|pair| pair[1].0 - pair[0].0)
            .chain([USUAL_STEM_INTERVAL]),
        0.5,
    );
    let widest = gaps.iter().map(Gap::size).fold(f32::MIN, f32::max);
    let each = gaps.iter().enumerate().map(|(at, gap)| {
        let weight = |other: usize| {
            f32::from(other != at) * (-(gaps[other].from - gap.from).abs() / MEMORY).exp()
        };
        let [within, between] = adapted(global, global, gaps, weight);
        let (before, after) = (&pieces[at], &pieces[at + 1]);
        let (last, first) = (before.stems[before.stems.len() - 1], after.stems[0]);
        let neighbour = |at: usize| gaps.get(at).map_or(1.0, |other| other.size() - between);
        [
            gap.size() - within,
            gap.size() - between,
            gap.size() - global[0],
            gap.size() - global[1],
            gap.size() - widest,
            log(first.0 - last.0) - log(interval),
            log(interval),
            log(gap.to - gap.from),
            log(gap.nearest),
            log(gap.blank),
            log(after.outer.0 - before.outer.1),
            (last.1 - first.1).clamp(-2.0, 2.0),
            first.1.clamp(-3.0, 1.0),
            before.strips[DESCENDER_STRIP].1.is_finite().into(),
            log(before.inner.1 - before.inner.0),
            log(after.inner.1 - after.inner.0),
            neighbour(at.wrapping_sub(1)),
            neighbour(at + 1),
            gap.marks[0].into(),
            gap.marks[1].into(),
            gap.marks[2].into(),
            pen.ln() + 2.0,
            (gaps.len().min(MOST_GAPS) as f32).ln() - 2.0,
            log(pieces[pieces.len() - 1].inner.1 - pieces[0].inner.0) - 2.0,
        ]
    });
    each.collect()
}
