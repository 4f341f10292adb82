//! Reads tick boxes and printed choices. Each mark is explained in turn, as a fill, a cancellation,
//! a circle, a tick or a cross, and ink that is left over near a choice puts it in doubt.

mod figure;
mod likeness;
mod ring;
mod sheet;
mod strike;
mod target;

use super::cut::{aligned, to_cut};
use super::field::{Content, Field};
use super::identify::Placement;
use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::raster::darkness;
use figure::Figure;
use likeness::Lens;
use serde::Serialize;
use sheet::{points, Cell, Sheet};
use target::Target;

// Lengths are in a target's sizes.
/// How far around a target the page is looked at, and how far a stray mark is a doubt.
const VIEW: f32 = 2.0;
const NEAR: f32 = 0.5;
/// How far inside and outside the ellipse in a target a circle may run.
const CIRCLE_OFFSETS: [f32; 2] = [-0.2, 1.5];
/// The ink this near a circle's path is part of it, as its two ends seldom meet.
const CIRCLE_REACH: f32 = 0.33;
/// A bold tick reaches this far out of its box.
const TICK_REACH: f32 = 1.8;
/// A smaller mark is a dot, where the pen may only have rested.
const SMALLEST_MARK: f32 = 0.42;
/// Lines through a box alone stand out this far on both sides.
const OVERHANG: f32 = 0.16;
/// How far paper that curls may put a choice from its place, in the cut's pixels.
const FURTHEST_OFFSET: isize = 14;
/// Of the paper that can be seen within a box, a fill covers this share.
const FILLED: f32 = 0.8;
/// Ink first shows this many of the cut's pixels beyond printed words.
const BESIDE_WORDS: f32 = 3.0;
/// Words that are this many times as dark as their print have ink on them, though blur may hide it.
const DARKEST_WORDS: f32 = 1.17;
/// If print hides more of a box's middle than this, the photo is too coarse to show a mark.
const MOST_HIDDEN: f32 = 0.85;

/// What was done to a choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// A tick or a slash.
    Tick,
    /// A cross in a box. On a printed word, a cross cancels.
    Cross,
    /// Around the box, its words or both, or within the box.
    Circle,
    /// The box is blacked out.
    Fill,
    /// Struck out, with any mark that it had.
    Cancelled,
}

/// Why a person should look at a choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Doubt {
    /// Ink on or near it is none of the marks that are read.
    StrayInk,
    /// The mark is faint or small, or may mean either yes or no.
    UnclearMark,
    /// The scan does not show the choice well enough.
    PoorScan,
    /// Choices that exclude each other are both made.
    Conflict,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Marking {
    pub mark: Option<Mark>,
    pub doubt: Option<Doubt>,
}

impl Marking {
    pub fn is_chosen(&self) -> bool {
        self.mark.is_some_and(|it| it != Mark::Cancelled)
    }

    /// A cancellation stands whatever lies under it, and the first doubt is kept.
    fn note(&mut self, mark: Option<Mark>, doubt: Option<Doubt>) {
        if self.mark.is_none() || mark == Some(Mark::Cancelled) {
            self.mark = mark.or(self.mark);
        }
        self.doubt = self.doubt.or(doubt);
    }
}

/// For each field of the template, a marking for its box or for each of its options.
pub fn read(placement: &Placement) -> Vec<Vec<Marking>> {
    let (blank, fields) = (&placement.template.blank, placement.template.fields());
    let by_field = Vec::from_iter(fields.iter().map(|it| Target::all_of(it, fields, blank)));
    let targets = by_field.concat();
    if targets.is_empty() {
        return vec![Vec::new(); fields.len()];
    }
    let written = fields
        .iter()
        .filter(|it| !matches!(it.content, Content::Mark | Content::Choice));
    let written = Vec::from_iter(written.map(|it| to_cut(blank, it.bounds)));
    let mut reader = Reader::new(placement, &targets);
    let each = || 0..targets.len();
    each().for_each(|at| reader.fill(at));
    each().for_each(|at| reader.cancellation(at));
    each().for_each(|at| reader.circles(at));
    // A tick may reach into the next box, so none is taken until all have been seen.
    let ticks = Vec::from_iter(each().flat_map(|at| reader.tick(at)));
    reader.sheet.take(ticks);
    each().for_each(|at| reader.leftovers(at, &written));
    let mut markings = reader.markings.into_iter();
    let of_field = |targets: &Vec<Target>| markings.by_ref().take(targets.len()).collect();
    let mut markings: Vec<Vec<Marking>> = by_field.iter().map(of_field).collect();
    note_conflicts(fields, &mut markings);
    markings
}

fn note_conflicts(fields: &[Field], markings: &mut [Vec<Marking>]) {
    let chosen = markings
        .iter()
        .map(|it| it.iter().filter(|it| it.is_chosen()).count());
    let chosen = Vec::from_iter(fields.iter().zip(chosen));
    for (&(field, count), markings) in chosen.iter().zip(markings) {
        let excludes = |&(other, count): &(&Field, usize)| {
            count > 0
                && (field.excludes.contains(&other.name) || other.excludes.contains(&field.name))
        };
        if (count > 1 && !field.multiple) || (count > 0 && chosen.iter().any(excludes)) {
            markings
                .iter_mut()
                .for_each(|it| it.doubt = Some(Doubt::Conflict));
        }
    }
}

fn view(target: &Target) -> Bounds {
    target.whole().grown(VIEW * target.size()).whole()
}

struct Reader<'a> {
    targets: &'a [Target],
    sheet: Sheet,
    markings: Vec<Marking>,
    /// Whether a target seems to have a line through it that cannot be followed.
    overwritten: Vec<bool>,
}

impl<'a> Reader<'a> {
    fn new(placement: &Placement, targets: &'a [Target]) -> Self {
        let mut sheet = Sheet::new(Bounds::around(targets.iter().map(view)));
        let (mut lens, mut markings, mut nearest) = (Lens::default(), Vec::new(), Vec::new());
        let mut overwritten = Vec::new();
        for target in targets {
            let (form, copy, _) = aligned(placement, view(target), FURTHEST_OFFSET);
            // Paper is estimated over more than the box, or a filled one would pass for paper.
            let radius = (0.8 * target.size()) as usize;
            let seen = lens.compare(&darkness(&form, radius), &darkness(&copy, radius));
            let own = target.whole().grown(NEAR * target.size());
            let through_words = target.words.map(|it| {
                let inset = vec2(0.0, it.height() / 4.0);
                Bounds::of(&[it.min + inset, it.max - inset])
            });
            let [expected, found] = [&seen.expected, &seen.seen].map(|image| {
                let all = points(view(target)).zip(image.iter()).zip(&seen.cells);
                let all = all.filter(|it| *it.1 != Cell::Ink).map(|it| it.0);
                let on_words =
                    all.filter(|it| through_words.is_some_and(|band| band.contains(it.0)));
                on_words.map(|it| f32::from(*it.1)).sum::<f32>()
            });
            overwritten.push(found > DARKEST_WORDS * expected);
            for (at, cell) in points(view(target)).zip(seen.cells) {
                sheet.set(at, cell);
                nearest.extend(own.contains(at).then_some((at, cell)));
            }
            let middle = target.tick_box.map(|it| it.scaled(0.6));
            let is_hidden = middle.is_some_and(|it| {
                sheet.count(it, Cell::Hidden) as f32 > MOST_HIDDEN * it.width() * it.height()
            });
            markings.push(Marking {
                mark: None,
                doubt: (is_hidden || !seen.agrees).then_some(Doubt::PoorScan),
            });
        }
        // Views overlap, and each is lined up best around its own target.
        nearest
            .into_iter()
            .for_each(|(at, cell)| sheet.set(at, cell));
        sheet.dust();
        Self {
            targets,
            sheet,
            markings,
            overwritten,
        }
    }

    /// A box that is blacked out may be chosen, or be a tick that was taken back.
    fn fill(&mut self, at: usize) {
        let target = &self.targets[at];
        let Some(area) = target.tick_box else { return };
        let [inked, bare] = [Cell::Ink, Cell::Bare].map(|it| self.sheet.count(area, it) as f32);
        if inked > FILLED * (inked + bare) && inked > 0.15 * area.width() * area.height() {
            self.sheet.take(points(area.grown(NEAR * target.size())));
            self.markings[at].note(Some(Mark::Fill), Some(Doubt::UnclearMark));
        }
    }

    /// Two lines cancel. One through the words may do so, or be a slip.
    fn cancellation(&mut self, at: usize) {
        let target = &self.targets[at];
        for part in target.parts() {
            let is_box = Some(part) == target.tick_box;
            let overhang = if is_box {
                OVERHANG * target.size()
            } else {
                0.0
            };
            // A line may start a little late, and one along an edge is an underline or a circle.
            let inset = vec2(
                0.06 * part.width() * f32::from(!is_box),
                0.1 * part.height(),
            );
            let span = Bounds::of(&[part.min + inset, part.max - inset]);
            let Some(first) = strike::through(&self.sheet, span, overhang) else {
                continue;
            };
            let first = strike::ink_of(&self.sheet, first);
            self.sheet.take(first.iter().copied());
            let second = strike::through(&self.sheet, span, overhang);
            if let Some(second) = second {
                self.sheet.take(strike::ink_of(&self.sheet, second));
            } else if is_box || part.width() < 1.5 * target.size() {
                // So short a line may be part of another mark, or two that have run together.
                first
                    .into_iter()
                    .for_each(|it| self.sheet.set(it, Cell::Ink));
                self.overwritten[at] = true;
                continue;
            }
            let doubt = second.is_none().then_some(Doubt::UnclearMark);
            return self.markings[at].note(Some(Mark::Cancelled), doubt);
        }
        // Dense print can hide all of a line but its two ends.
        self.overwritten[at] |= target.words.is_some_and(|words| {
            let inked = |x: f32| {
                let ends =
                    [-0.3, 0.3].map(|it| vec2(x + it, words.centre().y + it * words.height()));
                self.sheet.count(Bounds::of(&ends).grown(0.5), Cell::Ink) > 0
            };
            inked(words.min.x - BESIDE_WORDS) && inked(words.max.x + BESIDE_WORDS)
        });
    }

    fn circles(&mut self, at: usize) {
        let (target, size) = (&self.targets[at], self.targets[at].size());
        let near = target.whole().grown(NEAR * size);
        let [inside, outside] = CIRCLE_OFFSETS.map(|it| it * size);
        let around_parts = target.parts().map(|part| (part, inside..outside));
        // A circle within the box, or around some of the words, is found by its own shape.
        let marks = self.sheet.marks(near, view(target));
        let shapes = marks.iter().map(Bounds::of);
        let shapes = shapes.filter(|it| it.width().min(it.height()) > SMALLEST_MARK * size);
        let shapes = shapes.map(|it| (it, -0.25 * it.width().min(it.height())..0.2 * size));
        for (frame, offsets) in around_parts.chain(shapes) {
            let Some(path) = ring::around(&self.sheet, frame, offsets) else {
                continue;
            };
            let circle = Bounds::of(&path);
            let holds = |it: &Target| {
                let on_words = |words: Bounds| {
                    let x = circle.centre().x.clamp(words.min.x, words.max.x);
                    circle.scaled(0.6).contains(vec2(x, words.centre().y))
                };
                circle.contains(it.core().centre()) || it.words.is_some_and(on_words)
            };
            let held =
                Vec::from_iter((0..self.targets.len()).filter(|&it| holds(&self.targets[it])));
            // A circle around several choices, or a tiny one, may mean something else.
            let doubt = (held.len() > 1 || circle.height() < SMALLEST_MARK * size)
                .then_some(Doubt::UnclearMark);
            if held.contains(&at) {
                self.sheet.take_along(&path, (CIRCLE_REACH * size).max(7.0));
                for at in held {
                    self.markings[at].note(Some(Mark::Circle), doubt);
                }
            }
        }
    }

    /// Gives the ink that it explains.
    fn tick(&mut self, at: usize) -> Vec<Vec2> {
        let (target, size) = (&self.targets[at], self.targets[at].size());
        let (core, limit) = (target.core(), target.core().grown(TICK_REACH * size));
        let mut mark = self.sheet.marks(core, limit).concat();
        let within =
            |mark: &[Vec2], area: Bounds| mark.iter().filter(|&&it| area.contains(it)).count();
        let others = self
            .targets
            .iter()
            .map(Target::core)
            .filter(|&it| it != core);
        let others = Vec::from_iter(others.filter(|it| it.gap(limit) == 0.0));
        let own = within(&mark, core);
        let rival = others
            .iter()
            .map(|&it| within(&mark, it))
            .max()
            .unwrap_or(0);
        let bounds = Bounds::of(&mark);
        if mark.is_empty() || 3 * own < rival {
            return Vec::new();
        }
        if bounds.extent() < SMALLEST_MARK * size {
            // What a circle or a cancellation leaves of itself is no second mark.
            let is_alone = self.markings[at].mark.is_none() && target.tick_box.is_some();
            self.markings[at].note(None, is_alone.then_some(Doubt::UnclearMark));
            return mark;
        }
        if own < 3 * rival {
            let distance = |area: Bounds, at: Vec2| area.gap(Bounds::of([&at]));
            mark.retain(|&it| {
                others
                    .iter()
                    .all(|&other| distance(core, it) <= distance(other, it))
            });
        }
        let is_placed = core.grown(0.3 * size).contains(bounds.centre())
            && bounds.grown(2.0).union(limit) == limit
            && own >= 3 * rival;
        let (found, doubt) = match (figure::of(&mark, self.pen_width(&mark)), target.tick_box) {
            _ if self.markings[at].mark == Some(Mark::Cancelled) => {
                (None, (!is_placed).then_some(Doubt::StrayInk))
            }
            (Figure::DoubleLine, _) | (Figure::Cross, None) => {
                (Some(Mark::Cancelled), Some(Doubt::UnclearMark))
            }
            // A stroke over a circle may be a second mark, or take the circle back.
            _ if self.markings[at].mark.is_some() => (None, Some(Doubt::StrayInk)),
            (Figure::Cross, Some(_)) if is_placed => (Some(Mark::Cross), None),
            // A level stroke is as likely to mean "does not apply".
            (Figure::Tick, Some(_)) if is_placed && bounds.height() > 0.3 * size => {
                (Some(Mark::Tick), None)
            }
            (Figure::Cross, _) => (Some(Mark::Cross), Some(Doubt::UnclearMark)),
            (Figure::Tick, _) => (Some(Mark::Tick), Some(Doubt::UnclearMark)),
            (Figure::Other, Some(_)) => (Some(Mark::Tick), Some(Doubt::StrayInk)),
            (Figure::Other, None) => (None, Some(Doubt::StrayInk)),
        };
        self.markings[at].note(found, doubt);
        mark
    }

    /// The usual width of a mark's strokes, across or down, whichever is less.
    fn pen_width(&self, mark: &[Vec2]) -> f32 {
        let width = |&at: &Vec2| {
            let [across, down] =
                [vec2(1.0, 0.0), vec2(0.0, 1.0)].map(|it| self.sheet.thickness(at, it));
            across.min(down)
        };
        let mut widths = Vec::from_iter(mark.iter().step_by(3).map(width));
        widths.sort_unstable();
        widths.get(widths.len() / 2).map_or(1.0, |&it| it as f32)
    }

    /// `written` are the other fields, whose writing is theirs to explain.
    fn leftovers(&mut self, at: usize, written: &[Bounds]) {
        let (target, size) = (&self.targets[at], self.targets[at].size());
        let (whole, marking) = (target.whole(), &mut self.markings[at]);
        let is_stray = |mark: &Vec<Vec2>| {
            let bounds = Bounds::of(mark);
            let is_its_writing = |field: &Bounds| {
                field.contains(bounds.centre()) && !field.contains(target.core().centre())
            };
            bounds.extent() > SMALLEST_MARK * size
                && mark.len() as f32 > size
                && (mark.iter().any(|&it| whole.contains(it))
                    || !written.iter().any(is_its_writing))
        };
        let marks = self.sheet.marks(whole.grown(NEAR * size), view(target));
        marking.note(None, marks.iter().any(is_stray).then_some(Doubt::StrayInk));
        let is_unexplained = self.overwritten[at] && marking.mark != Some(Mark::Cancelled);
        marking.note(None, is_unexplained.then_some(Doubt::StrayInk));
        // A mark that is too faint to follow still darkens a stroke's worth of paper.
        let watched = target.tick_box.unwrap_or(whole.grown(NEAR * size));
        let is_faint = marking.mark.is_none()
            && self.sheet.count(watched, Cell::Faint) as f32 > watched.width().max(1.5 * size);
        marking.note(None, is_faint.then_some(Doubt::UnclearMark));
    }
}
