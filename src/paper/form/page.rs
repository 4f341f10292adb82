//! A page brought to the working size and straightened, with its ruled lines.

use super::grid::{Grid, Rule};
use super::hough;
use super::transform::{bounds, corners, size_of, Transform};
use crate::paper::limits::{check_memory, check_size};
use crate::paper::raster::{darkness, quantile, shrink, soften};
use crate::Result;
use image::GrayImage;

/// The longer side of every page while it is matched: about 110 dpi on A4.
pub(super) const WORKING_SIDE: f32 = 1300.0;
/// In bytes, for matching a page and reading its fields, beside the first reduction of the image.
const WORKING_MEMORY: u64 = 64 << 20;
const WIDEST_MARK_RADIUS: usize = 7;
/// Rules that lean by less than this many pixels over the page are straight enough.
const UNNOTICED_LEAN: f32 = 2.0;
/// A greater slope is a failed fit, not a photo that anyone would take.
const STEEPEST_LEAN: f32 = 0.25;
/// How far a rule's slope may be from the fit in each round, down to what tracing can measure.
const SLOPE_TOLERANCES: [f32; 4] = [0.1, 0.02, 0.008, 0.004];
/// The fit starts with one short, straight rule on each side: their weight, and that times their
/// place squared.
const PRIOR_WEIGHT: f32 = 0.02;
const PRIOR_SPREAD: f32 = 4000.0;
/// In working pixels. The slope of a shorter rule is measured less well, and counts less.
const TRUSTED_LENGTH: f32 = 400.0;

/// The longer side of a straightened blank: A4 at 300 dpi.
const FINEST_BLANK: u32 = 3_508;
/// A blank whose corners lie within this many working pixels of upright is left as it is.
const UNNOTICED_SKEW: f32 = 1.5;

/// A scanned page, ready to be compared with templates.
pub struct Page {
    pub(super) image: GrayImage,
    /// From the grid's coordinates to the image's pixels.
    pub(super) to_image: Transform,
    pub(super) grid: Grid,
    /// The straightened page's darkness, blurred and at half size.
    print: GrayImage,
}

impl Page {
    /// Deskews the page and finds its ruled lines.
    pub fn new(image: GrayImage) -> Result<Self> {
        check_memory(check_size(image.width(), image.height())? + WORKING_MEMORY)?;
        let size = size_of(&image);
        let zoom = WORKING_SIDE / size[0].max(size[1]);
        let working = size.map(|side| (side * zoom).round().max(1.0));
        let unzoom = Transform::scaling([size[0] / working[0], size[1] / working[1]], [0.0; 2]);
        let resized = match working.map(|side| side as u32) {
            [width, height] if zoom < 1.0 => shrink(&image, width, height),
            larger => unzoom.pull(&image, larger, 255),
        };
        let dark = darkness(&resized, WIDEST_MARK_RADIUS);

        let centre = Transform::shift(working.map(|side| side / 2.0));
        let mut to_working = Transform::rotation(hough::skew(&dark)).then(centre);
        let mut straight = straighten(&dark, to_working);
        let mut grid = Grid::trace(&straight);
        if let Some(keystone) = keystone(&grid) {
            to_working = keystone.then(to_working);
            straight = straighten(&dark, to_working);
            grid = Grid::trace(&straight);
        }
        Ok(Self {
            image,
            to_image: to_working.then(unzoom),
            grid,
            print: soften(&shrink(
                &straight,
                straight.width() / 2,
                straight.height() / 2,
            )),
        })
    }

    /// The scan as it was given.
    pub fn image(&self) -> &GrayImage {
        &self.image
    }

    /// The image, made smaller if a side is longer than this.
    pub fn preview(&self, longest_side: u32) -> GrayImage {
        let size = size_of(&self.image);
        let zoom = (longest_side as f32 / size[0].max(size[1])).min(1.0);
        let [width, height] = size.map(|side| (side * zoom).round().max(1.0) as u32);
        shrink(&self.image, width, height)
    }

    /// The page again with its rules level, so that upright boxes fit its cells.
    pub(super) fn straightened(self) -> Result<Self> {
        let page = match self.image.width().max(self.image.height()) > FINEST_BLANK {
            true => Self::new(self.preview(FINEST_BLANK))?,
            false => self,
        };
        let [width, height] = size_of(&page.image);
        let scale = WORKING_SIDE / width.max(height);
        let upright = Transform::scaling([scale; 2], [width, height].map(|it| -it * scale / 2.0));
        let map = upright.then(page.to_image);
        let is_in_place = |corner: &[f32; 2]| {
            let [x, y] = map.apply(*corner);
            (x - corner[0]).hypot(y - corner[1]) * scale < UNNOTICED_SKEW
        };
        if corners([0.0, 0.0, width, height]).iter().all(is_in_place) {
            return Ok(page);
        }
        let paper = quantile(page.image.iter().step_by(7).copied(), 0.6);
        Self::new(map.pull(&page.image, [width as u32, height as u32], paper))
    }

    /// The blurred darkness, and the map to its pixels from the grid's coordinates.
    pub(super) fn print(&self) -> (&GrayImage, Transform) {
        let centre = size_of(&self.print).map(|side| side / 2.0);
        (&self.print, Transform::scaling([0.5; 2], centre))
    }
}

/// All of the image in the grid's coordinates, with their origin in its middle.
fn straighten(dark: &GrayImage, to_working: Transform) -> GrayImage {
    let [width, height] = size_of(dark);
    let back = to_working.inverse();
    let [x, y, width, height] = bounds(corners([0.0, 0.0, width, height]).map(|it| back.apply(it)));
    let half = [(-x).max(x + width), (-y).max(y + height)]
        .map(|reach| reach.ceil().clamp(1.0, WORKING_SIDE));
    let from_pixels = Transform::shift(half.map(|reach| -reach)).then(to_working);
    from_pixels.pull(dark, half.map(|reach| 2 * reach as u32), 0)
}

/// In a photo the rules converge. This is the map from a grid in which they are parallel again.
fn keystone(grid: &Grid) -> Option<Transform> {
    let [(shear_x, fan_x), (shear_y, fan_y)] = [0, 1].map(|axis| lean(&grid.0[axis]));
    let reach = WORKING_SIDE / 2.0;
    let worst = (shear_x.abs() + fan_x.abs() * reach).max(shear_y.abs() + fan_y.abs() * reach);
    let to_parallel = Transform([
        [1.0, -shear_x, 0.0],
        [-shear_y, 1.0, 0.0],
        [fan_y, fan_x, 1.0],
    ]);
    (worst * reach > UNNOTICED_LEAN && worst < STEEPEST_LEAN).then(|| to_parallel.inverse())
}

/// The slope of a rule through the middle of the page, and how it grows with the rule's place.
fn lean(rules: &[Rule]) -> (f32, f32) {
    let (mut shear, mut fan) = (0.0, 0.0);
    // Each round trusts less the rules that disagree, such as a pen stroke or the paper's edge.
    for tolerance in SLOPE_TOLERANCES {
        let [mut total, mut x, mut y, mut xx, mut xy] =
            [PRIOR_WEIGHT, 0.0, 0.0, PRIOR_SPREAD, 0.0f32];
        for rule in rules {
            let place = rule.place_at(0.0);
            let error = (rule.slope - shear - fan * place) / tolerance;
            let weight = (rule.length() / TRUSTED_LENGTH).min(1.0).powi(2) / (1.0 + error * error);
            total += weight;
            x += weight * place;
            y += weight * rule.slope;
            xx += weight * place * place;
            xy += weight * place * rule.slope;
        }
        fan = (total * xy - x * y) / (total * xx - x * x);
        shear = (y - fan * x) / total;
    }
    (shear, fan)
}
