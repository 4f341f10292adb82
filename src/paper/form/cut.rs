//! Cuts a field's writing out of a page.

use super::field::{Content, Field};
use super::identify::Placement;
use super::marks::own_marks;
use super::page::{Page, WORKING_SIDE};
use super::transform::{bounds, corners, size_of, Point, Transform};
use super::unprint::{offset, unprint};
use crate::paper::binarize;
use crate::paper::raster::{quantile, shrink};
use image::GrayImage;

/// The longer side of a form while it is cut: about 200 dpi on A4.
const CUT_SIDE: f32 = 2400.0;
/// How far writing may stray from its field, in the cut's pixels: 4 mm on A4.
const MARGIN: f32 = 32.0;
/// Less of a field than this in solid black is left to the search for strokes.
const SMALLEST_BLOT: f32 = 0.25;
/// A field may reach past the scan by this share of its side and still be whole, as scanners trim a
/// little.
const EDGE_SLACK: f32 = 0.005;
/// Samples for each pixel along one side. More would cost time and find no more strokes.
const MOST_SAMPLES: f32 = 3.0;
/// Even in a blotted field the margin is bare, so this high quantile is paper.
const PAPER_QUANTILE: f32 = 0.8;

/// The writing in one field, upright and without the form's print.
pub struct Cutout {
    /// 0 for writing and 255 for paper. It includes a margin around the field.
    pub image: GrayImage,
    /// The share of the field's box that is covered with writing; 0 if it is empty.
    pub cover: f32,
    /// Whether all of the field lies within the scan.
    pub is_whole: bool,
    to_scan: Transform,
}

impl Cutout {
    /// The corners in the scan of `[x, y, width, height]` in this image, clockwise from the top left.
    pub fn outline(&self, bounds: [f32; 4]) -> [[f32; 2]; 4] {
        corners(bounds).map(|corner| self.to_scan.apply(corner))
    }
}

impl Placement<'_> {
    /// The corners of a field in the scan, clockwise from its top left.
    pub fn outline(&self, field: &Field) -> [[f32; 2]; 4] {
        corners(field.bounds).map(|corner| self.locate(corner))
    }

    /// The writing in one of the template's fields.
    pub fn cut(&self, field: &Field) -> Cutout {
        let blank = &self.template.blank;
        let zoom = CUT_SIDE / WORKING_SIDE;
        let to_grid = blank.to_image.inverse();
        let [x, y, width, height] =
            bounds(corners(field.bounds).map(|corner| to_grid.apply(corner)));
        // A field of some other template may lie anywhere.
        let inner = [width, height].map(|length| (length * zoom).clamp(1.0, 2.0 * CUT_SIDE));
        let size = inner.map(|length| (length + 2.0 * MARGIN) as u32);
        let from_cut = Transform::scaling([1.0 / zoom; 2], [x - MARGIN / zoom, y - MARGIN / zoom]);

        let form = view(blank, from_cut, size);
        // Paper is never quite flat, so each field is lined up again by the print around it.
        let nudge = offset(&form, &view(self.page, from_cut.then(self.map), size));
        let to_page = Transform::shift(nudge).then(from_cut).then(self.map);
        let copy = view(self.page, to_page, size);
        let marks = binarize(&unprint(&copy, &form));
        let (image, inside) = own_marks(
            &marks,
            [MARGIN, MARGIN, inner[0], inner[1]],
            field.content == Content::Mark,
        );

        let to_scan = to_page.then(self.page.to_image);
        let scan = size_of(&self.page.image);
        let slack = EDGE_SLACK * scan[0].max(scan[1]);
        let is_seen =
            |point: &Point| (0..2).all(|axis| (-slack..scan[axis] + slack).contains(&point[axis]));
        Cutout {
            image,
            cover: (inside as f32 / (inner[0] * inner[1])).max(blotted(&copy, &form)),
            is_whole: self.outline(field).iter().all(is_seen),
            to_scan,
        }
    }
}

/// Part of a page, given the map from its pixels to the page's grid.
fn view(page: &Page, to_grid: Transform, size: [u32; 2]) -> GrayImage {
    let map = to_grid.then(page.to_image);
    // A finer scan is sampled several times a pixel, lest thin strokes fall between the samples.
    let fineness = map
        .scale_at(size.map(|side| side as f32 / 2.0))
        .round()
        .clamp(1.0, MOST_SAMPLES);
    let fine = Transform::scaling([1.0 / fineness; 2], [0.0; 2]).then(map);
    let seen = fine.pull(&page.image, size.map(|side| side * fineness as u32), 255);
    if fineness > 1.0 {
        shrink(&seen, size[0], size[1])
    } else {
        seen
    }
}

/// The share of the field that is blacked out. Binarization takes so wide a mark for shading.
fn blotted(copy: &GrayImage, form: &GrayImage) -> f32 {
    // Shading stays lighter than three fifths of the paper.
    let black_below = |image: &GrayImage| quantile(image.iter().copied(), PAPER_QUANTILE) / 5 * 3;
    let [dark, printed] = [copy, form].map(black_below);
    let [columns, rows] =
        [copy.width(), copy.height()].map(|side| MARGIN as u32..side - MARGIN as u32);
    let area = columns.len() * rows.len();
    let field = rows.flat_map(|y| columns.clone().map(move |x| (x, y)));
    let blots = field
        .filter(|&(x, y)| copy.get_pixel(x, y)[0] < dark && form.get_pixel(x, y)[0] >= printed);
    let share = blots.count() as f32 / area.max(1) as f32;
    if share < SMALLEST_BLOT {
        0.0
    } else {
        share
    }
}
