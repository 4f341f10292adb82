//! What a person may mark to make one choice: a box, the words printed beside it, or both.

use super::sheet::points;
use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::form::cut::{darkness_of, to_cut};
use crate::paper::form::field::{Content, Field};
use crate::paper::form::page::Page;
use crate::paper::form::unprint::PRINTED;

/// The height of the smallest print, in the cut's pixels.
const LOWEST_WORDS: f32 = 24.0;
/// In heights of the box or of such print: how far from it the words begin, the widest space within
/// them, and their greatest length.
const FURTHEST_START: f32 = 1.6;
const WIDEST_SPACE: f32 = 0.8;
const LONGEST_WORDS: f32 = 10.0;
/// A frame may stand this far outside the box that the template gives, in the cut's pixels.
const FRAME: f32 = 6.0;
/// A box that is lower or narrower is given this much room for a mark all the same.
const SIZES: [f32; 2] = [24.0, 80.0];

/// In the cut's pixels. It has a box or words, or both.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub tick_box: Option<Bounds>,
    pub words: Option<Bounds>,
}

impl Target {
    /// One for a tick box, one for each option of a choice, and none for any other field.
    pub fn all_of(field: &Field, fields: &[Field], blank: &Page) -> Vec<Self> {
        let boxed = |area: Bounds| {
            let others = fields.iter().flat_map(|other| match other.content {
                Content::Choice => other.options.iter().map(|it| it.bounds).collect(),
                _ => vec![other.bounds],
            });
            let others = others.map(|it| to_cut(blank, it));
            let others = Vec::from_iter(others.filter(|it| !it.contains(area.centre())));
            Self {
                tick_box: Some(area),
                words: words_beside(area, &others, blank),
            }
        };
        let option = |area: Bounds| {
            let middle = darkness_of(blank, area.grown(FRAME).whole());
            match points(area.scaled(0.4)).any(|at| middle.at(at) >= PRINTED) {
                true => Self {
                    tick_box: None,
                    words: Some(area),
                },
                false => boxed(area),
            }
        };
        match field.content {
            Content::Mark => vec![boxed(to_cut(blank, field.bounds))],
            _ => Vec::from_iter(
                field
                    .options
                    .iter()
                    .map(|it| option(to_cut(blank, it.bounds))),
            ),
        }
    }

    /// The box if there is one, and else the words.
    pub fn core(&self) -> Bounds {
        self.tick_box.or(self.words).unwrap_or(Bounds::EMPTY)
    }

    pub fn whole(&self) -> Bounds {
        Bounds::around(self.tick_box.into_iter().chain(self.words))
    }

    /// The length by which the marks on it are measured.
    pub fn size(&self) -> f32 {
        let core = self.core();
        core.height().min(core.width()).clamp(SIZES[0], SIZES[1])
    }

    /// The box, the words, and the two together.
    pub fn parts(&self) -> impl Iterator<Item = Bounds> {
        let both = self.tick_box.and(self.words).map(|_| self.whole());
        [both, self.words, self.tick_box].into_iter().flatten()
    }
}

/// The print on the box's line, on the side where it stands nearer.
fn words_beside(area: Bounds, others: &[Bounds], blank: &Page) -> Option<Bounds> {
    let size = area.height().clamp(LOWEST_WORDS, SIZES[1]);
    let reach = area.width() / 2.0 + FRAME + (FURTHEST_START + LONGEST_WORDS) * size;
    let half = vec2(reach, 0.6 * size);
    let line = Bounds::of(&[area.centre() - half, area.centre() + half]).whole();
    let print = darkness_of(blank, line.grown(FRAME));
    let is_printed = |at: &Vec2| print.at(*at) >= 2 * PRINTED;
    let rows = (line.min.y as i32..line.max.y as i32).map(|y| y as f32);

    let side = |edge: f32, way: f32| {
        let columns = (FRAME as i32..(reach - area.width() / 2.0) as i32)
            .map(move |it| (edge + way * it as f32).round());
        // A row that is printed all along the first two characters is a rule.
        let opening = || columns.clone().take(2 * size as usize);
        let rows = rows
            .clone()
            .filter(|&y| !opening().all(|x| is_printed(&vec2(x, y))));
        let rows = Vec::from_iter(rows);
        let (mut words, mut last, mut first) = (Bounds::EMPTY, edge, None);
        for x in columns.clone() {
            let printed = Vec::from_iter(rows.iter().map(|&y| vec2(x, y)).filter(is_printed));
            let widest = if first.is_some() {
                WIDEST_SPACE
            } else {
                FURTHEST_START
            };
            let is_rule = printed.len() == rows.len();
            let is_foreign = |it: &Bounds| it.grown(FRAME).contains(vec2(x, area.centre().y));
            if is_rule || (x - last).abs() > widest * size || others.iter().any(is_foreign) {
                break;
            }
            if !printed.is_empty() {
                (words, last) = (words.union(Bounds::of(&printed)), x);
                first.get_or_insert((x - edge).abs());
            }
        }
        let is_word = words.width().min(words.height()) > 0.35 * LOWEST_WORDS;
        first.filter(|_| is_word).map(|gap| (gap, words))
    };
    // Words mostly follow their box, so those before it must stand clearly nearer.
    match (side(area.min.x, -1.0), side(area.max.x, 1.0)) {
        (Some(before), Some(after)) if before.0 < 0.7 * after.0 => Some(before.1),
        (before, after) => after.or(before).map(|it| it.1),
    }
}
