//! Views of a page in the cut's pixels, which are the blank's grid at about 200 dpi.

use super::page::{Page, WORKING_SIDE};
use super::transform::{bounds, corners, size_of, Transform};
use crate::geometry::{vec2, Bounds};
use crate::paper::raster::shrink;
use image::GrayImage;

/// The longer side of a form while it is cut: about 200 dpi on A4.
pub(super) const CUT_SIDE: f32 = 2400.0;
pub(super) const ZOOM: f32 = CUT_SIDE / WORKING_SIDE;
/// Samples for each pixel along one side. More would cost time and find no more strokes.
const MOST_SAMPLES: f32 = 3.0;

/// A box of the blank's image, in the cut's pixels.
pub(super) fn to_cut(blank: &Page, area: [f32; 4]) -> Bounds {
    let to_grid = blank.to_image.inverse();
    let [x, y, width, height] = bounds(corners(area).map(|corner| to_grid.apply(corner)));
    Bounds {
        min: vec2(x, y) * ZOOM,
        max: vec2(x + width, y + height) * ZOOM,
    }
}

/// The other way: in whole pixels of the blank's image, and within it.
pub(super) fn from_cut(blank: &Page, area: Bounds) -> [f32; 4] {
    let (to_image, size) = (framing(area).0.then(blank.to_image), size_of(&blank.image));
    let points = corners([0.0, 0.0, area.width(), area.height()]).map(|it| to_image.apply(it));
    bounds(points.map(|point| [0, 1].map(|axis| point[axis].round().clamp(0.0, size[axis]))))
}

/// An area of a blank or, given the map from the blank's grid, of a copy of it.
pub(super) fn seen(page: &Page, map: Option<Transform>, area: Bounds) -> GrayImage {
    let (to_grid, size) = framing(area);
    view(page, map.map_or(to_grid, |it| to_grid.then(it)), size)
}

/// The map from the pixels of an area's image to the blank's grid, and that image's size.
pub(super) fn framing(area: Bounds) -> (Transform, [u32; 2]) {
    let origin = area.min / ZOOM;
    let size = [area.width(), area.height()].map(|side| side as u32);
    (
        Transform::scaling([1.0 / ZOOM; 2], [origin.x, origin.y]),
        size,
    )
}

/// Part of a page, given the map from its pixels to the page's grid.
pub(super) fn view(page: &Page, to_grid: Transform, size: [u32; 2]) -> GrayImage {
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
