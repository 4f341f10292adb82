//! The places on a blank form where a person would write or mark: cells, underlines, tick boxes and
//! printed choices. A cell that only holds a heading is none.
//!
//! Lengths are in the cut's pixels, about 0.12 mm on A4.

use super::field::{Content, Field, FieldOption, MAX_FIELDS};
use super::page::{Page, WORKING_SIDE};
use super::printed::{grouped, rules_of, sheet_of, Printed};
use super::transform::bounds;
use super::view::{from_cut, seen, ZOOM};
use crate::geometry::{vec2, Bounds};
use crate::paper::raster::{quantile, regions};
use crate::paper::words::mask::shared;

/// In working pixels. A smaller cell has no room for writing.
const SMALLEST_CELL: f32 = 16.0;
/// An area that fills less of its box is the space between a frame and the boxes in it, and no cell.
const LEAST_FILL: f32 = 0.9;
/// Lines that are this near meet.
const SLACK: f32 = 10.0;
/// The least room in which anything is written, across and down.
const ROOM: (f32, f32) = (80.0, 34.0);
/// The height that is given to writing on an underline, and how far the writing hangs below it.
const LINE_HEIGHT: (f32, f32) = (90.0, 8.0);
/// A heading stands at most this far from its underline.
const FURTHEST_HEADING: f32 = 120.0;
/// A cell that is darker than the paper by this, out of 255, is tinted.
const TINT: u8 = 9;

/// A field that nobody has named yet.
pub(super) struct Place {
    pub field: Field,
    /// The print that says what it is for.
    pub heading: Option<Bounds>,
    /// The print of each of its options.
    pub options: Vec<Bounds>,
}

struct Cell {
    bounds: Bounds,
    /// The phrases in it.
    print: Vec<Bounds>,
    is_tinted: bool,
}

/// From the top down.
pub(super) fn places(blank: &Page, printed: &Printed) -> Vec<Place> {
    let paper = quantile(blank.image.iter().step_by(7).copied(), 0.75);
    let cells = Vec::from_iter(enclosed(blank).into_iter().map(|bounds| {
        let phrases = printed.phrases.iter().map(|it| it.bounds);
        let grey = quantile(seen(blank, None, bounds).iter().copied(), 0.6);
        Cell {
            bounds,
            print: phrases.filter(|it| bounds.contains(it.centre())).collect(),
            is_tinted: paper.saturating_sub(grey) >= TINT,
        }
    }));
    let place = |name: String, area: Bounds, heading| Place {
        field: Field::unnamed(name, from_cut(blank, area)),
        heading,
        options: Vec::new(),
    };

    let lines = underlines(blank, printed, &cells);
    let mut places = Vec::new();
    for (number, cell) in (1..).zip(&cells) {
        let mut parts = (printed.tick_boxes.iter()).chain(lines.iter().map(|it| &it.0));
        if parts.any(|it| cell.bounds.contains(it.centre())) {
            continue;
        }
        let (name, heading) = (format!("cell-{number}"), cell.heading(&cells));
        let options = cell.options(printed);
        if options.len() > 1 && heading.is_some() && !cell.is_tinted {
            let mut choice = place(name, cell.bounds, heading);
            choice.field.content = Content::Choice;
            choice.field.options =
                Vec::from_iter((1..).zip(&options).map(|(at, it)| FieldOption {
                    value: format!("{at}"),
                    bounds: from_cut(blank, it.grown(2.0)),
                }));
            places.push(Place { options, ..choice });
        } else if cell.has_room(&cells, printed) {
            places.push(place(name, cell.bounds, cell.caption().or(heading)));
        }
    }
    for (number, (area, heading)) in (1..).zip(lines) {
        places.push(place(format!("line-{number}"), area, heading));
    }
    for (number, &area) in (1..).zip(&printed.tick_boxes) {
        let mut tick_box = place(format!("box-{number}"), area, printed.label_of(area));
        tick_box.field.content = Content::Mark;
        places.push(tick_box);
    }

    places.retain(|it| it.field.bounds[2].min(it.field.bounds[3]) >= 2.0);
    places.sort_by(|a, b| a.field.bounds[1].total_cmp(&b.field.bounds[1]));
    let is_level = |a: &Place, b: &Place| b.field.bounds[1] - a.field.bounds[1] < SLACK;
    for row in places.chunk_by_mut(is_level) {
        row.sort_by(|a, b| a.field.bounds[0].total_cmp(&b.field.bounds[0]));
    }
    let mut count = 0;
    places.retain(|it| {
        count += it.options.len().max(1);
        count <= MAX_FIELDS
    });
    places
}

impl Cell {
    fn all_print(&self) -> Option<Bounds> {
        (!self.print.is_empty()).then(|| Bounds::around(self.print.iter().copied()))
    }

    /// A heading in its own top left corner.
    fn caption(&self) -> Option<Bounds> {
        let (own, top) = (self.bounds, self.all_print()?.min.y);
        let first = self.print.iter().filter(|it| it.min.y < top + SLACK);
        let first = first.min_by(|a, b| a.min.x.total_cmp(&b.min.x))?;
        let is_in_corner = first.min.x < own.min.x + ROOM.1 && first.min.y < own.min.y + ROOM.1;
        is_in_corner.then_some(*first)
    }

    /// The print of the cell before it or, failing that, of the cell at the top of its column.
    fn heading(&self, cells: &[Cell]) -> Option<Bounds> {
        let own = self.bounds;
        let before = cells.iter().find(|it| {
            (it.bounds.max.x - own.min.x).abs() < SLACK
                && shared(it.bounds, own).y > own.height() / 2.0
        });
        let mut top = self;
        let above = || {
            for _ in cells {
                top = cells.iter().find(|it| {
                    (it.bounds.max.y - top.bounds.min.y).abs() < SLACK
                        && shared(it.bounds, own).x > 0.9 * own.width()
                })?;
                if !top.print.is_empty() {
                    break;
                }
            }
            top.all_print()
        };
        before.and_then(Cell::all_print).or_else(above)
    }

    fn has_room(&self, cells: &[Cell], printed: &Printed) -> bool {
        let (own, Some(print)) = (self.bounds, self.all_print()) else {
            return true;
        };
        let off_centre = print.centre() - own.centre();
        let is_level = off_centre.y.abs() < SLACK;
        // Three phrases far apart, such as 年 月 日, are to be written between.
        let is_centred = is_level && off_centre.x.abs() < 2.0 * SLACK && self.print.len() < 3;
        if self.is_tinted || is_centred {
            return false;
        }
        let is_answer = |it: &Cell| {
            let has_box = |area: &Bounds| it.bounds.contains(area.centre());
            (it.bounds.min.x - own.max.x).abs() < SLACK
                && shared(it.bounds, own).y > own.height() / 2.0
                && (it.print.is_empty()
                    || it.options(printed).len() > 1
                    || printed.tick_boxes.iter().any(has_box))
        };
        let is_question = print.min.x < own.min.x + ROOM.1 && cells.iter().any(is_answer);
        let free = own.width() - self.print.iter().map(|it| it.width()).sum::<f32>();
        let is_free_below = own.max.y - print.max.y > ROOM.1 && !is_level;
        (is_free_below && !(is_question && own.width() < 3.0 * ROOM.0))
            || (!is_question && free > ROOM.0.max(0.4 * own.width()))
    }

    /// The words of one line of print that dots part, as in はい・いいえ.
    fn options(&self, printed: &Printed) -> Vec<Bounds> {
        let Some(line) = self.all_print() else {
            return Vec::new();
        };
        let height = line.height();
        let is_one_line = self.print.iter().all(|it| it.height() > 0.7 * height);
        if !is_one_line || (line.centre().y - self.bounds.centre().y).abs() > height {
            return Vec::new();
        }
        let phrases = (printed.phrases.iter()).filter(|it| line.contains(it.bounds.centre()));
        let parts = phrases.flat_map(|it| it.parts.iter().copied());
        let dots = printed.dots.iter().copied();
        let parts = parts.chain(dots.filter(|it| line.contains(it.centre())));
        let glyphs = grouped(parts.collect(), |a, b| shared(a, b).x > -0.15 * height);
        let is_dot = |it: &Bounds| {
            it.extent() < 0.35 * height && (it.centre().y - line.centre().y).abs() < 0.2 * height
        };
        let glyphs = Vec::from_iter(glyphs.iter().map(|it| it.bounds));
        let words = glyphs.split(is_dot).filter(|it| !it.is_empty());
        words.map(|it| Bounds::around(it.iter().copied())).collect()
    }
}

/// The room above each line that is no side of a cell, with its heading.
fn underlines(blank: &Page, printed: &Printed, cells: &[Cell]) -> Vec<(Bounds, Option<Bounds>)> {
    let phrases = || printed.phrases.iter().map(|it| it.bounds);
    let [upright, mut level] = [0, 1].map(|axis| {
        // The strokes of neighbouring characters may line up, and be traced as a rule.
        let is_print = |rule: &Bounds| phrases().any(|it| it.contains(rule.centre()));
        Vec::from_iter(rules_of(blank, axis).into_iter().filter(|it| !is_print(it)))
    });
    let sheet = sheet_of(blank);

    // Close dots are traced as a rule too.
    level.retain(|it| printed.dotted_lines.iter().all(|own| own.gap(*it) > 2.0));
    level.extend(&printed.dotted_lines);
    let room_above = |line: &Bounds| {
        let meets = |it: &Bounds| it.gap(*line) < SLACK && it.height() > LINE_HEIGHT.0 / 2.0;
        let is_written = |it: &Bounds| it.grown(SLACK).contains(line.min) && it.contains(line.max);
        let is_side = |it: &Cell| {
            let edges = [it.bounds.min.y, it.bounds.max.y];
            shared(it.bounds, *line).x > SLACK
                && edges.iter().any(|y| (y - line.centre().y).abs() < SLACK)
        };
        let walls = upright.iter().filter(|it| meets(it));
        if line.width() < ROOM.0
            || walls.count() > 1
            || cells.iter().any(is_side)
            || printed.handwriting.iter().any(is_written)
            || phrases().any(|it| it.contains(line.centre()))
        {
            return None;
        }
        let foot = line.centre().y;
        let over = |it: &Bounds| shared(*it, *line).x > SLACK && it.centre().y < foot - SLACK;
        let (on, higher): (Vec<_>, Vec<_>) = phrases()
            .filter(over)
            .partition(|it| it.max.y > foot - ROOM.1);
        let ceilings = level.iter().copied().filter(over).chain(higher);
        let top = ceilings.fold(foot - LINE_HEIGHT.0, |top, it| top.max(it.max.y + 2.0));
        let free = line.width() - on.iter().map(|it| it.width()).sum::<f32>();
        if foot - top < ROOM.1 || free < ROOM.0.max(0.4 * line.width()) {
            return None;
        }
        let area = Bounds {
            min: vec2(line.min.x, top.max(sheet.min.y)),
            max: vec2(line.max.x, foot + LINE_HEIGHT.1),
        };
        let heads = |it: &Bounds| {
            (foot - ROOM.1..foot + 2.0 * SLACK).contains(&it.max.y)
                && it.min.x < line.min.x + ROOM.1
                && it.max.x > line.min.x - FURTHEST_HEADING
        };
        let heading = phrases()
            .filter(heads)
            .max_by(|a, b| a.min.x.total_cmp(&b.min.x));
        // Bare lines within a cell only guide the writing in it.
        let is_guide =
            heading.is_none() && cells.iter().any(|it| it.bounds.contains(area.centre()));
        (!is_guide).then_some((area, heading))
    };
    let mut lines = Vec::from_iter(level.iter().filter_map(room_above));
    lines.sort_by(|a, b| a.0.max.y.total_cmp(&b.0.max.y));
    lines
}

/// The areas that rules enclose, from the top down.
fn enclosed(blank: &Page) -> Vec<Bounds> {
    /// Rules are thickened by this, which closes the corners that they just miss.
    const SPREAD: usize = 3;
    let side = 2 * WORKING_SIDE as usize;
    let to_pixels = |point: [f32; 2]| point.map(|it| it + WORKING_SIDE);
    let walls = blank
        .grid
        .drawn((side as u32, side as u32), to_pixels, SPREAD);
    let open = walls.iter().map(|&wall| wall == 0).collect();
    let cells = regions(open, side).filter_map(|region| {
        let points = region
            .iter()
            .map(|at| [at % side, at / side].map(|value| value as f32 - WORKING_SIDE));
        let [x, y, width, height] = bounds(points);
        let is_whole = region.len() as f32 > LEAST_FILL * width * height;
        let is_cell =
            region[0] != 0 && is_whole && width.min(height) >= SMALLEST_CELL - SPREAD as f32;
        let corners = [vec2(x, y), vec2(x + width + 1.0, y + height + 1.0)];
        is_cell.then(|| Bounds::of(&corners.map(|it| it * ZOOM)).grown(SPREAD as f32 * ZOOM))
    });
    cells.take(2 * MAX_FIELDS).collect()
}
