//! What a person may mark to make one choice: a box, the words printed beside it, or both.

use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::form::unprint::PRINTED;
use crate::paper::raster::sample;
use image::GrayImage;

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

/// How far from a box of a usual size its words and their surroundings may reach.
pub const FURTHEST_WORDS: f32 = 500.0;

/// Where the template puts a choice, in the cut's pixels.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub area: Bounds,
    /// Otherwise it is an option, which may be a box or a printed word.
    pub is_box: bool,
}

/// In the cut's pixels. It has a box or words, or both.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub tick_box: Option<Bounds>,
    pub words: Option<Bounds>,
}

impl Target {
    /// One for each place. `print` is the blank's darkness, and `written` are the other fields.
    pub fn all(print: &GrayImage, places: &[Place], written: &[Bounds]) -> Vec<Self> {
        let fields = places.iter().map(|it| it.area);
        let fields = Vec::from_iter(fields.chain(written.iter().copied()));
        let targets = Vec::from_iter(places.iter().map(|&it| Self::new(it, &fields, print)));
        // Words between two boxes go with the nearer, or one circle would choose both.
        let is_lost = |own: &Self, words: Bounds| {
            targets.iter().any(|other| {
                other.words.is_some_and(|it| it.contains(words.centre()))
                    && other.core().gap(words) < own.core().gap(words)
            })
        };
        let settled = targets.iter().map(|own| Self {
            words: own.words.filter(|&it| !is_lost(own, it)),
            ..*own
        });
        settled.collect()
    }

    fn new(Place { area, is_box }: Place, fields: &[Bounds], print: &GrayImage) -> Self {
        let Bounds { min, max } = area.scaled(0.4);
        let has_print = |y: i32| {
            let mut row =
                (min.x.ceil() as i32..max.x.ceil() as i32).map(|x| vec2(x as f32, y as f32));
            row.any(|at| darkness_at(print, at) >= PRINTED)
        };
        if !is_box && (min.y.ceil() as i32..max.y.ceil() as i32).any(has_print) {
            return Self {
                tick_box: None,
                words: Some(area),
            };
        }
        let others = fields.iter().filter(|it| !it.contains(area.centre()));
        Self {
            tick_box: Some(area),
            words: words_beside(area, &Vec::from_iter(others.copied()), print),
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
}

fn darkness_at(print: &GrayImage, at: Vec2) -> u8 {
    sample(print, [at.x + 0.5, at.y + 0.5]).map_or(0, |it| it as u8)
}

/// The print on the box's line, on the side where it stands nearer.
fn words_beside(area: Bounds, others: &[Bounds], print: &GrayImage) -> Option<Bounds> {
    let size = area.height().clamp(LOWEST_WORDS, SIZES[1]);
    let reach = area.width() / 2.0 + FRAME + (FURTHEST_START + LONGEST_WORDS) * size;
    let half = vec2(reach, 0.6 * size);
    let line = Bounds::of(&[area.centre() - half, area.centre() + half]).whole();
    let is_printed = |at: &Vec2| darkness_at(print, *at) >= 2 * PRINTED;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_between_two_boxes_go_with_the_nearer() {
        let is_printed =
            |x: u32, y: u32| (150..210).contains(&x) && (88..112).contains(&y) && x % 6 < 2;
        let print = GrayImage::from_fn(400, 200, |x, y| [200 * u8::from(is_printed(x, y))].into());
        let places = [95.0, 222.0].map(|x| Place {
            area: Bounds::of(&[vec2(x, 85.0), vec2(x + 30.0, 115.0)]),
            is_box: true,
        });
        let has_words = |places: &[Place]| {
            Vec::from_iter(
                Target::all(&print, places, &[])
                    .iter()
                    .map(|it| it.words.is_some()),
            )
        };
        assert_eq!(has_words(&places[..1]), [true]);
        assert_eq!(has_words(&places), [false, true]);
    }
}
