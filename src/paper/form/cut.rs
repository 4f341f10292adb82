//! Cuts a field's writing out of a page.

use super::field::{Content, Field};
use super::identify::Placement;
use super::marks::own_marks;
use super::transform::{corners, size_of, Point, Transform};
use super::unprint::{offset, unprint};
use super::view::{framing, to_cut, view, CUT_SIDE};
use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::binarize;
use crate::paper::raster::quantile;
use image::GrayImage;

/// How far paper that is not flat may put a field from its place, in the cut's pixels.
const FURTHEST_OFFSET: isize = 8;
/// How far writing may stray from its field, in the cut's pixels: 4 mm on A4.
const MARGIN: f32 = 32.0;
/// Less of a field than this in solid black is left to the search for strokes.
const SMALLEST_BLOT: f32 = 0.25;
/// A field may reach past the scan by this share of its side and still be whole, as scanners trim a
/// little.
const EDGE_SLACK: f32 = 0.005;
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
    /// The image's corner on the blank, in the cut's pixels.
    origin: Vec2,
}

impl Cutout {
    /// Ink that lies in this area of the blank, and in no field.
    pub(super) fn of_ink(placement: &Placement, area: Bounds, image: GrayImage) -> Self {
        Self {
            cover: image.iter().filter(|&&it| it == 0).count() as f32 / image.len() as f32,
            image,
            is_whole: true,
            to_scan: (framing(area).0.then(placement.map)).then(placement.page.to_image),
            origin: area.min,
        }
    }

    /// Where its writing lies on the blank, in the cut's pixels.
    pub(super) fn ink(&self) -> impl Iterator<Item = Vec2> + '_ {
        let inked = self.image.enumerate_pixels().filter(|it| it.2[0] == 0);
        inked.map(|(x, y, _)| self.origin + vec2(x as f32, y as f32))
    }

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

    /// The same for an area of the blank in the cut's pixels.
    pub(super) fn outline_of(&self, area: Bounds) -> [[f32; 2]; 4] {
        let to_scan = framing(area).0.then(self.map).then(self.page.to_image);
        corners([0.0, 0.0, area.width(), area.height()]).map(|it| to_scan.apply(it))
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
            origin: area.grown(MARGIN).min,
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
