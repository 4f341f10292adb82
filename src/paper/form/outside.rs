//! Finds the writing that belongs to no field, such as a warning in the margin.
//!
//! Lengths are in the cut's pixels, about 0.12 mm on A4.

use super::cut::{aligned, Cutout};
use super::field::Field;
use super::identify::Placement;
use super::printed::{bounds_of, grouped, sheet_of};
use super::unprint::{unprint, MARK_RADIUS, PRINTED};
use super::view::{to_cut, ZOOM};
use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::raster::{darkness, invert, maximum, quantile, soften};
use crate::paper::words::mask::{point_of, shared, Blob, Mask};
use crate::paper::{binarize, MAX_MARKS};
use image::{GrayImage, Luma};
use std::collections::{BTreeMap, HashSet};

/// Paper is never flat, so the page is lined up again in squares of this side, each seen with a rim.
const TILE: f32 = 256.0;
const RIM: f32 = 40.0;
const FURTHEST_OFFSET: isize = 12;
/// A square is looked at if this many of the page's coarse pixels are darker than the blank's by this.
const HINTS: (usize, f32) = (5, 12.0);
/// A page may show this much more than its blank's image does.
const BEYOND_THE_BLANK: f32 = 60.0;
/// The ink of a field is known to within this.
const CLAIM: f32 = 5.0;
/// Print in a poor copy spreads by this much.
const BESIDE_PRINT: usize = 5;
/// In sizes of a tick box or a printed word: a mark on it stays within this.
const MARK_REACH: f32 = 0.75;
/// Ground that is darker than this share of the paper around it is a desk, a hole or a picture. So
/// is any that is darker than the second share of the whole page's.
const DARKEST_GROUND: (f32, f32) = (0.75, 0.45);
/// Grain and creases are fainter than this, out of 255.
const FAINTEST: u8 = 34;
/// A piece of fewer pixels is dust.
const DUST: usize = 14;
/// The smallest character: its pixels, and its shorter side.
const SMALLEST: (usize, f32) = (90, 14.0);
/// Pieces belong to one note if they are this near, across and down.
const NOTE_GAPS: (f32, f32) = (50.0, 24.0);
/// A note this near to a field's writing may be the rest of it.
const ADJOINING: f32 = 50.0;

/// Writing outside every field.
pub(super) struct Note {
    pub area: Bounds,
    pub cutout: Cutout,
}

/// What the fields account for.
struct Claims {
    boxes: Vec<Bounds>,
    ink: HashSet<[i32; 2]>,
    /// Each tick box, word beside one and printed choice, and how far a mark on it reaches.
    targets: Vec<(Bounds, f32)>,
}

fn cell_of(point: Vec2) -> [i32; 2] {
    [point.x, point.y].map(|it| (it / CLAIM).floor() as i32)
}

impl Claims {
    fn of(placement: &Placement, cutouts: &[Option<Cutout>]) -> Self {
        let (template, blank) = (placement.template, &placement.template.blank);
        let written = (template.fields().iter()).filter(|it| !it.content.is_marked());
        let mut targets = Vec::new();
        for area in template.fields().iter().flat_map(Field::targets) {
            let area = to_cut(blank, area);
            let reach = MARK_REACH * area.height().min(area.width()).clamp(24.0, 60.0);
            let phrases = &template.printed().phrases;
            let is_word = phrases.iter().any(|it| it.bounds.contains(area.centre()));
            let label = template.printed().label_of(area).filter(|_| !is_word);
            targets.extend([area].into_iter().chain(label).map(|it| (it, reach)));
        }
        let cells = cutouts.iter().flatten().flat_map(Cutout::ink).map(cell_of);
        let around = |[x, y]: [i32; 2]| (0..9).map(move |it| [x + it % 3 - 1, y + it / 3 - 1]);
        Self {
            boxes: written.map(|it| to_cut(blank, it.bounds)).collect(),
            ink: HashSet::<_>::from_iter(cells)
                .into_iter()
                .flat_map(around)
                .collect(),
            targets,
        }
    }

    fn is_written(&self, point: Vec2) -> bool {
        self.boxes.iter().any(|it| it.contains(point)) || self.ink.contains(&cell_of(point))
    }

    fn is_near_target(&self, point: Vec2) -> bool {
        (self.targets.iter()).any(|(area, reach)| area.grown(*reach).contains(point))
    }
}

/// From the top down. `cutouts` has the writing of each field that was cut.
pub(super) fn notes(placement: &Placement, cutouts: &[Option<Cutout>]) -> Vec<Note> {
    let claims = Claims::of(placement, cutouts);
    let sheet = sheet_of(&placement.template.blank).grown(BEYOND_THE_BLANK);
    let tiles = suspect_tiles(placement, &claims, sheet);
    if tiles.is_empty() {
        return Vec::new();
    }
    let paper = quantile(placement.page.image.iter().step_by(11).copied(), 0.7);
    let mut ink = Mask::blank(sheet.width() as i32, sheet.height() as i32);
    let (mut near_print, mut firm) = (ink.clone(), ink.clone());
    for tile in tiles {
        let area = tile.grown(RIM);
        let (form, copy, _) = aligned(placement, area, FURTHEST_OFFSET);
        let print = maximum(&darkness(&form, MARK_RADIUS), BESIDE_PRINT);
        let dark = darkness(&soften(&copy), MARK_RADIUS);
        let grounds = [(&form, 0), (&copy, paper)].map(|(image, paper)| {
            let near = f32::from(quantile(image.iter().copied(), 0.9));
            let least = (DARKEST_GROUND.0 * near).max(DARKEST_GROUND.1 * f32::from(paper));
            let ground = invert(&maximum(image, MARK_RADIUS));
            (invert(&maximum(&ground, 2 * MARK_RADIUS)), least as u8)
        });
        for (x, y) in Mask::of(&binarize(&unprint(&copy, &form))).pixels() {
            let (point, pixel) = (area.min + vec2(x as f32, y as f32), (x as u32, y as u32));
            let is_on_paper = grounds
                .iter()
                .all(|(ground, least)| ground[pixel][0] >= *least);
            if tile.contains(point) && is_on_paper && !claims.is_written(point) {
                let at = point - sheet.min;
                ink.set(at.x as i32, at.y as i32, true);
                firm.set(at.x as i32, at.y as i32, dark[pixel][0] >= FAINTEST);
                near_print.set(at.x as i32, at.y as i32, print[pixel][0] >= PRINTED);
            }
        }
    }

    let is_writing = |blob: &Blob| {
        let own = bounds_of(blob, sheet.min);
        let on_print = blob.pixels.iter().filter(|it| near_print.get(it.0, it.1));
        let is_mark = |&(target, _): &(Bounds, f32)| target.gap(own) < 2.0;
        blob.pixels.len() >= DUST
            && 3 * blob.pixels.iter().filter(|it| firm.get(it.0, it.1)).count() > blob.pixels.len()
            && 4 * on_print.count() < 3 * blob.pixels.len()
            && !(own.extent() > 2.0 * NOTE_GAPS.0 && is_one_line(&[blob]))
            && !claims.targets.iter().any(is_mark)
    };
    let blobs = Vec::from_iter(ink.blobs().filter(is_writing).take(MAX_MARKS));
    let parts = blobs.iter().map(|it| bounds_of(it, sheet.min)).collect();
    let groups = grouped(parts, |a, b| {
        shared(a, b).x > -NOTE_GAPS.0 && shared(a, b).y > -NOTE_GAPS.1
    });
    let mut notes = Vec::from_iter(groups.into_iter().filter_map(|group| {
        let is_own = |it: &&Blob| group.bounds.contains(bounds_of(it, sheet.min).centre());
        let own = Vec::from_iter(blobs.iter().filter(is_own));
        let pixels = || own.iter().flat_map(|it| &it.pixels);
        let points = || pixels().map(|it| sheet.min + point_of(it));
        let clear = points().filter(|&it| !claims.is_near_target(it)).count();
        // Specks that chance to lie together are no strokes.
        let strokes = own.iter().filter(|it| it.bounds.extent() >= SMALLEST.1);
        if strokes.map(|it| it.pixels.len()).sum::<usize>() < SMALLEST.0
            || 2 * clear < SMALLEST.0
            || group.bounds.width().min(group.bounds.height()) < SMALLEST.1
            || is_one_line(&own)
        {
            return None;
        }
        let frame = group.bounds.grown(RIM / 2.0);
        let mut image =
            GrayImage::from_pixel(frame.width() as u32, frame.height() as u32, Luma([255]));
        for at in points().map(|it| it - frame.min) {
            if let Some(pixel) = image.get_pixel_mut_checked(at.x as u32, at.y as u32) {
                *pixel = Luma([0]);
            }
        }
        Some(Note {
            area: group.bounds,
            cutout: Cutout::of_ink(placement, frame, image),
        })
    }));
    notes.sort_by(|a, b| a.area.min.y.total_cmp(&b.area.min.y));
    notes
}

impl Note {
    pub fn adjoins(&self, field: &Cutout) -> bool {
        field
            .ink()
            .any(|it| self.area.grown(ADJOINING).contains(it))
    }
}

/// Looking closely is slow, so the page's coarse picture first shows where there may be something.
fn suspect_tiles(placement: &Placement, claims: &Claims, sheet: Bounds) -> Vec<Bounds> {
    let (coarse, to_pixels) = placement.page.print();
    let to_blank = to_pixels.inverse().then(placement.map.inverse());
    let least = f32::from(quantile(coarse.iter().copied(), 0.5)) + HINTS.1;
    let mut hints: BTreeMap<[i32; 2], usize> = BTreeMap::new();
    for (x, y, pixel) in coarse.enumerate_pixels() {
        let darkness = f32::from(pixel[0]);
        if darkness < least {
            continue;
        }
        let there = to_blank.apply([x as f32 + 0.5, y as f32 + 0.5]);
        let point = vec2(there[0], there[1]) * ZOOM;
        if darkness - 1.5 * placement.template.print.near(there) >= least
            && sheet.contains(point)
            && !claims.is_written(point)
            && !claims.is_near_target(point)
        {
            let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
            let tiles = corners.map(|[dx, dy]| {
                let at = (point + vec2(dx, dy) * RIM - sheet.min) / TILE;
                [at.x, at.y].map(|it| it.max(0.0) as i32)
            });
            for tile in HashSet::from(tiles) {
                *hints.entry(tile).or_default() += 1;
            }
        }
    }
    let tiles = hints.into_iter().filter(|it| it.1 >= HINTS.0);
    Vec::from_iter(tiles.map(|([x, y], _)| {
        let min = sheet.min + vec2(x as f32, y as f32) * TILE;
        let max = min + vec2(TILE, TILE);
        Bounds { min, max }
    }))
}

/// Whether all the ink lies along one straight line, as a fold, a staple or the paper's edge does.
fn is_one_line(blobs: &[&Blob]) -> bool {
    let pixels = || blobs.iter().flat_map(|it| &it.pixels);
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        pixels().map(|it| of(it.0.into(), it.1.into())).sum::<f64>() / pixels().count() as f64
    };
    let (mx, my) = (mean(&|x, _| x), mean(&|_, y| y));
    let xx = mean(&|x, _| (x - mx).powi(2));
    let yy = mean(&|_, y| (y - my).powi(2));
    let spread = (xx - yy).hypot(2.0 * mean(&|x, y| (x - mx) * (y - my)));
    let [along, across] = [spread, -spread].map(|it| ((xx + yy + it) / 2.0).max(0.0).sqrt());
    across < 2.0 + 0.015 * along
}
