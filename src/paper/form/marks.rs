//! Decides which of the marks in and around a field are its writing.

use crate::paper::raster::{invert, maximum, regions};
use image::GrayImage;

/// Sizes are in the cut's pixels, about 0.12 mm on A4. A lone mark with fewer is dirt.
const SPECK: usize = 24;
/// No pen makes a smaller dot.
const DUST: usize = 8;
/// A mark that stays this near the field's edge may be part of a character across it.
const SHALLOW: f32 = 24.0;
/// Such a mark, or a speck, goes with the writing that it lies nearest to, within these.
const REACHES: [usize; 3] = [6, 12, 20];

/// The field's marks in black on white, and how many of their pixels are within its box.
pub(super) fn own_marks(
    ink: &GrayImage,
    [left, top, width, height]: [f32; 4],
    is_tick_box: bool,
) -> (GrayImage, usize) {
    let stride = ink.width() as usize;
    let depth = |at: &usize| {
        let (x, y) = (
            (at % stride) as f32 + 0.5 - left,
            (at / stride) as f32 + 0.5 - top,
        );
        x.min(width - x).min(y).min(height - y)
    };
    let mut own = GrayImage::new(ink.width(), ink.height());
    let (mut foreign, mut loose) = (own.clone(), Vec::new());
    let is_inside =
        |pixels: &[usize]| 2 * pixels.iter().filter(|at| depth(at) > 0.0).count() >= pixels.len();
    let marks = regions(ink.iter().map(|&value| value == 0).collect(), stride);
    for mark in marks.filter(|it| it.len() >= DUST) {
        let is_deep = mark.iter().any(|at| depth(at).abs() > SHALLOW);
        if mark.len() < SPECK || !(is_deep || is_tick_box) {
            loose.push(mark);
        } else if is_inside(&mark) || is_tick_box {
            // A bold tick lies mostly outside its small box.
            draw(&mut own, &mark);
        } else {
            draw(&mut foreign, &mark);
        }
    }
    for reach in REACHES {
        if loose.is_empty() {
            break;
        }
        let nearby = [&own, &foreign].map(|marks| maximum(marks, reach));
        for mark in std::mem::take(&mut loose) {
            let touches = |area: &GrayImage| mark.iter().any(|&at| area.as_raw()[at] > 0);
            let [is_near_own, is_near_foreign] = nearby.each_ref().map(touches);
            if is_near_own && (!is_near_foreign || is_inside(&mark)) {
                draw(&mut own, &mark);
            } else if is_near_foreign {
                draw(&mut foreign, &mark);
            } else {
                loose.push(mark);
            }
        }
    }
    for mark in loose.iter().filter(|it| it.len() >= SPECK && is_inside(it)) {
        draw(&mut own, mark);
    }
    let covered = (0..own.len()).filter(|at| own.as_raw()[*at] > 0 && depth(at) > 0.0);
    (invert(&own), covered.count())
}

fn draw(image: &mut [u8], pixels: &[usize]) {
    pixels.iter().for_each(|&at| image[at] = 255);
}
