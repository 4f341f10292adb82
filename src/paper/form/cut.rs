//! Cuts a field's writing out of a page.

use super::field::{Content, Field};
use super::identify::Placement;
use super::marks::own_marks;
use super::page::{Page, WORKING_SIDE};
use super::transform::{bounds, corners, size_of, Point, Transform};
use super::unprint::{offset, unprint};
use crate::geometry::{vec2, Bounds};
use crate::paper::binarize;
use crate::paper::raster::{quantile, shrink};
use image::GrayImage;

/// The longer side of a form while it is cut: about 200 dpi on A4.
const CUT_SIDE: f32 = 2400.0;
const ZOOM: f32 = CUT_SIDE / WORKING_SIDE;
/// How far paper that is not flat may put a field from its place, in the cut's pixels.
const FURTHEST_OFFSET: isize = 8;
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
        let area = to_cut(&self.template.blank, field.bounds);
        // A field of some other template may lie anywhere.
        let inner = [area.width(), area.height()].map(|length| length.clamp(1.0, 2.0 * CUT_SIDE));
        let max = area.min + vec2(inner[0], inner[1]);
        let (form, copy, to_page) =
            aligned(self, Bounds { max, ..area }.grown(MARGIN), FURTHEST_OFFSET);
        let marks = binarize(&unprint(&copy, &form));
        let (image, inside) = own_marks(
            &marks,
            [MARGIN, MARGIN, inner[0], inner[1]],
            field.content == Content::Mark,
        );

        Cutout {
            image,
            cover: (inside as f32 / (inner[0] * inner[1])).max(blotted(&copy, &form)),
            is_whole: self.shows(field),
            to_scan: to_page.then(self.page.to_image),
        }
    }

    /// Whether all of the field lies within the scan.
    pub(super) fn shows(&self, field: &Field) -> bool {
        let scan = size_of(&self.page.image);
        let slack = EDGE_SLACK * scan[0].max(scan[1]);
        let is_seen =
            |point: &Point| (0..2).all(|axis| (-slack..scan[axis] + slack).contains(&point[axis]));
        self.outline(field).iter().all(is_seen)
    }
}

/// A box of the blank's image, in the cut's pixels.
pub(super) fn to_cut(blank: &Page, area: [f32; 4]) -> Bounds {
    let to_grid = blank.to_image.inverse();
    let [x, y, width, height] = bounds(corners(area).map(|corner| to_grid.apply(corner)));
    Bounds {
        min: vec2(x, y) * ZOOM,
        max: vec2(x + width, y + height) * ZOOM,
    }
}

/// The map from the pixels of an area's image to the blank's grid, and that image's size.
fn framing(area: Bounds) -> (Transform, [u32; 2]) {
    let origin = area.min / ZOOM;
    let size = [area.width(), area.height()].map(|side| side as u32);
    (
        Transform::scaling([1.0 / ZOOM; 2], [origin.x, origin.y]),
        size,
    )
}

/// An area of the blank and of the page, and the map from their pixels to the page's grid. Paper is
/// never quite flat, so the page is lined up again by the print there.
pub(super) fn aligned(
    placement: &Placement,
    area: Bounds,
    reach: isize,
) -> (GrayImage, GrayImage, Transform) {
    let (to_grid, size) = framing(area);
    let form = view(&placement.template.blank, to_grid, size);
    let to_page = to_grid.then(placement.map);
    let nudge = offset(&form, &view(placement.page, to_page, size), reach);
    let to_page = Transform::shift(nudge).then(to_page);
    (form, view(placement.page, to_page, size), to_page)
}

/// An area of the blank, and of the page as the map of the whole form places it.
pub(super) fn views(placement: &Placement, area: Bounds) -> (GrayImage, GrayImage) {
    let (to_grid, size) = framing(area);
    let form = view(&placement.template.blank, to_grid, size);
    (
        form,
        view(placement.page, to_grid.then(placement.map), size),
    )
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
