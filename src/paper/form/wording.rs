//! Compares a page's print with its template's, character by character. Two forms may share their
//! ruling, and differ in the one heading that says whose disease a field holds.
//!
//! Lengths are in the cut's pixels, about 0.12 mm on A4.

use super::field::Field;
use super::page::Page;
use super::template::Template;
use super::transform::{size_of, Transform};
use super::view::{seen, to_cut, ZOOM};
use crate::geometry::{vec2, Bounds};
use crate::paper::raster::{darkness, maximum, soften};
use crate::paper::words::mask::{quantile, shared};
use image::GrayImage;

/// Smaller print does not survive a copy, and larger is a picture.
const HEIGHTS: std::ops::Range<f32> = 18.0..120.0;
/// In heights. Print is lined up in runs of this length.
const RUN: f32 = 6.0;
const MOST_RUNS: usize = 300;
/// How far paper that is not flat may put print from its place.
const REACH: usize = 12;
const STROKE_RADIUS: usize = 8;
/// The blank is blurred up to this many times more, to fit a coarse copy.
const BLURS: usize = 3;
/// A character that correlates less than this with the page is another.
const UNLIKE: f32 = 0.62;
/// On a poor copy the limit is this far below what the page's better characters reach.
const BELOW_THE_REST: f32 = 0.3;
/// Writing over print only adds ink, so another character must also lack this share of the strokes,
/// and more the further it correlates above the second number.
const MISSING: (f32, f32) = (0.06, 0.3);
/// Beside a tick box, where circles and cancellations lie over the words, it must lack this much more.
const MISSING_UNDER_MARKS: f32 = 0.1;
/// Print that lacks this much is absent, as from a sheet that was trimmed, and is no other word.
const ABSENT: f32 = 0.5;
/// With other words in so many runs, and in such a share of all, a page is no edition of the form.
const ANOTHER_FORM: (usize, f32) = (3, 0.2);

pub(super) struct Comparison {
    /// The runs of print that the page does not show as the blank has them.
    pub differing: Vec<Bounds>,
    /// Their share of all that were compared.
    pub share: f32,
    pub is_another_form: bool,
}

struct Character {
    run: usize,
    likeness: f32,
    /// The blank's darkness, and the darkest near each of those pixels on the page.
    pairs: Vec<(u8, u8)>,
}

/// `map` is from the blank's grid to the page's.
pub(super) fn compare(template: &Template, page: &Page, map: Transform) -> Comparison {
    let (blank, printed) = (&template.blank, template.printed());
    // A box or a word that is there to be marked may be marked past recognition.
    let targets = template.fields().iter().flat_map(Field::targets);
    let targets = Vec::from_iter(targets.map(|it| to_cut(blank, it)));
    let labels = targets
        .iter()
        .flat_map(|&it| [Some(it.grown(REACH as f32)), printed.label_of(it)]);
    let labels = Vec::from_iter(labels.flatten());
    let is_fixed = |run: &Bounds| {
        targets
            .iter()
            .map(|it| shared(*it, *run))
            .all(|it| it.x.min(it.y) <= 0.0)
    };
    let [width, height] = size_of(&page.image);
    let scan = Bounds::of(&[vec2(0.0, 0.0), vec2(width, height)]);
    let to_scan = map.then(page.to_image);
    let is_shown = |run: &Bounds| {
        [run.min, run.max].iter().all(|&corner| {
            let [x, y] = to_scan.apply([corner.x / ZOOM, corner.y / ZOOM]);
            scan.contains(vec2(x, y))
        })
    };
    let phrases = printed.phrases.iter().map(|it| it.bounds);
    let phrases = phrases.filter(|it| HEIGHTS.contains(&it.height()) && it.width() > HEIGHTS.start);
    let runs = phrases.flat_map(|it| parted(it, RUN * it.height()));
    let mut runs = Vec::from_iter(runs.filter(is_shown).filter(is_fixed));
    // Headings are larger than small print.
    runs.sort_by(|a, b| b.height().total_cmp(&a.height()));
    runs.truncate(MOST_RUNS);

    let dark = |page, map, area: Bounds| {
        soften(&darkness(
            &seen(page, map, area.grown(REACH as f32)),
            STROKE_RADIUS,
        ))
    };
    let characters = runs
        .iter()
        .enumerate()
        .flat_map(|(at, &run)| characters(at, dark(blank, None, run), &dark(page, Some(map), run)));
    let characters = Vec::from_iter(characters);
    let limit =
        UNLIKE.min(quantile(characters.iter().map(|it| it.likeness), 0.75) - BELOW_THE_REST);
    let gains = characters.iter().map(|it| {
        let (own, seen) = it
            .pairs
            .iter()
            .fold((1, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        f32::from(seen) / f32::from(own)
    });
    let gain = quantile(gains, 0.5);
    let missing = |it: &Character| {
        let own = it.pairs.iter().map(|it| gain * f32::from(it.0));
        let lacks = own
            .clone()
            .zip(&it.pairs)
            .map(|(own, it)| (own - f32::from(it.1)).max(0.0));
        lacks.sum::<f32>() / own.sum::<f32>().max(1.0)
    };
    // What the page lacks of each character that is another.
    let others = characters.iter().filter(|it| it.likeness < limit);
    let others = others.map(|it| (it, missing(it))).filter(|(it, missing)| {
        let least = MISSING.0 + (it.likeness - MISSING.1).max(0.0) / 2.0;
        let is_marked_over = || labels.iter().any(|label| label.gap(runs[it.run]) == 0.0);
        *missing > least && (*missing > least + MISSING_UNDER_MARKS || !is_marked_over())
    });
    let others = Vec::from_iter(others);
    let by_run = || others.chunk_by(|a, b| a.0.run == b.0.run);
    let replaced = by_run()
        .filter(|run| run.iter().any(|it| it.1 < ABSENT))
        .count();
    Comparison {
        differing: by_run().map(|it| runs[it[0].0.run]).collect(),
        share: by_run().count() as f32 / runs.len().max(1) as f32,
        is_another_form: replaced >= ANOTHER_FORM.0
            && replaced as f32 > ANOTHER_FORM.1 * runs.len() as f32,
    }
}

/// In equal parts side by side, each about this wide.
fn parted(whole: Bounds, width: f32) -> impl Iterator<Item = Bounds> {
    let count = (whole.width() / width).round().max(1.0);
    let edge = move |at: usize| (whole.min.x + whole.width() * at as f32 / count).round();
    (0..count as usize).map(move |at| Bounds {
        min: vec2(edge(at), whole.min.y),
        max: vec2(edge(at + 1), whole.max.y),
    })
}

/// Both images show one run with a margin of [`REACH`].
fn characters(run: usize, form: GrayImage, copy: &GrayImage) -> Vec<Character> {
    let [width, height] = size_of(&form);
    let whole = Bounds::of(&[vec2(0.0, 0.0), vec2(width, height)]).grown(-(REACH as f32));
    let best = |form: &GrayImage, area, around: [isize; 2], reach: isize, step| {
        let steps = move || (-reach..=reach).step_by(step);
        let shifts = steps().flat_map(|y| steps().map(move |x| [around[0] + x, around[1] + y]));
        let scored = shifts.map(|shift| (correlation(rows(form, copy, area, shift)), shift));
        scored.fold((-1.0, around), |a, b| if b.0 > a.0 { b } else { a })
    };
    let mut forms = vec![form];
    (0..BLURS).for_each(|at| forms.push(soften(&forms[at])));
    let coarse = best(&forms[BLURS], whole, [0; 2], REACH as isize - 2, 2).1;
    let shift = best(&forms[0], whole, coarse, 1, 1).1;
    let nearby = maximum(copy, 1);
    let each = parted(whole, whole.height()).filter_map(|area| {
        let fits = [0, 1, BLURS].map(|it| (best(&forms[it], area, shift, 1, 1), it));
        let ((likeness, shift), blur) =
            fits.into_iter().max_by(|a, b| a.0 .0.total_cmp(&b.0 .0))?;
        let rows = rows(&forms[blur], &nearby, area, shift);
        let pairs = rows.flat_map(|(a, b)| a.iter().copied().zip(b.iter().copied()));
        let pairs = Vec::from_iter(pairs);
        // A space or a dot says nothing.
        let darkest = pairs.iter().map(|it| it.0).max()?;
        let inked = pairs.iter().filter(|it| it.0 > darkest / 2).count();
        (darkest > 40 && 8 * inked > pairs.len()).then_some(Character {
            run,
            likeness,
            pairs,
        })
    });
    each.collect()
}

/// The rows of an area of one image, and of the same area shifted in another of its size.
fn rows<'a>(
    own: &'a GrayImage,
    other: &'a GrayImage,
    area: Bounds,
    [dx, dy]: [isize; 2],
) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
    let (stride, width) = (own.width() as usize, area.width() as usize);
    (area.min.y as usize..area.max.y as usize).map(move |y| {
        let at = y * stride + area.min.x as usize;
        let there = at.wrapping_add_signed(dy * stride as isize + dx);
        (
            &own.as_raw()[at..][..width],
            &other.as_raw()[there..][..width],
        )
    })
}

fn correlation<'a>(rows: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> f32 {
    let (mut sums, mut count) = ([0.0f64; 5], 0.0);
    for (own, other) in rows {
        let mut row = [0u32; 5];
        for (&x, &y) in own.iter().zip(other) {
            let (x, y) = (u32::from(x), u32::from(y));
            row = [
                row[0] + x,
                row[1] + y,
                row[2] + x * x,
                row[3] + y * y,
                row[4] + x * y,
            ];
        }
        (0..5).for_each(|at| sums[at] += f64::from(row[at]));
        count += own.len() as f64;
    }
    let [x, y, xx, yy, xy] = sums.map(|sum| sum / f64::max(count, 1.0));
    ((xy - x * y) / ((xx - x * x) * (yy - y * y)).max(1.0).sqrt()) as f32
}
