//! Filters on grey images. Each takes time in proportion to the pixels, whatever its radius.

use image::{GrayImage, Luma};

/// An image of the same size with these pixels, row by row.
pub(super) fn like(image: &GrayImage, pixels: impl IntoIterator<Item = u8>) -> GrayImage {
    GrayImage::from_raw(image.width(), image.height(), pixels.into_iter().collect())
        .expect("callers give one value for each pixel")
}

pub(super) fn transpose(image: &GrayImage) -> GrayImage {
    let (width, pixels) = (image.width() as usize, image.as_raw());
    GrayImage::from_fn(image.height(), image.width(), |y, x| {
        Luma([pixels[y as usize * width + x as usize]])
    })
}

/// The greatest value within `radius` rows of each pixel.
pub(super) fn column_maximum(image: &GrayImage, radius: usize) -> GrayImage {
    let width = image.width() as usize;
    let mut result = image.clone();
    let mut reach = 0;
    while reach < radius {
        let step = (reach + 1).min(radius - reach);
        let shift = (step * width).min(result.len());
        let before = result.as_raw().clone();
        let pixels: &mut [u8] = &mut result;
        for (pixel, below) in pixels.iter_mut().zip(&before[shift..]) {
            *pixel = (*pixel).max(*below);
        }
        for (pixel, above) in pixels[shift..].iter_mut().zip(&before) {
            *pixel = (*pixel).max(*above);
        }
        reach += step;
    }
    result
}

/// The greatest value in the square of this radius around each pixel.
pub(super) fn maximum(image: &GrayImage, radius: usize) -> GrayImage {
    let across = column_maximum(&transpose(image), radius);
    column_maximum(&transpose(&across), radius)
}

pub(super) fn invert(image: &GrayImage) -> GrayImage {
    like(image, image.iter().map(|value| 255 - value))
}

/// A 3 x 3 binomial blur.
pub(super) fn soften(image: &GrayImage) -> GrayImage {
    let down = |image: &GrayImage| {
        let (width, pixels) = (image.width() as usize, image.as_raw());
        let last = pixels.len().saturating_sub(width);
        let above = pixels[..width.min(pixels.len())].iter().chain(pixels);
        let below = pixels.iter().skip(width).chain(&pixels[last..]);
        let rows = pixels.iter().zip(above).zip(below);
        like(
            image,
            rows.map(|((&a, &b), &c)| ((2 * a as u16 + b as u16 + c as u16 + 2) / 4) as u8),
        )
    };
    down(&transpose(&down(&transpose(image))))
}

/// How much darker than the paper around it each pixel is, from 0 to 255.
/// Shadows, tints and anything else wider than twice `radius` count as paper.
pub(super) fn darkness(image: &GrayImage, radius: usize) -> GrayImage {
    let paper = invert(&maximum(&invert(&maximum(image, radius)), radius));
    let pairs = image.iter().zip(paper.iter());
    like(
        image,
        pairs.map(|(&value, &paper)| {
            // The floor keeps noise in black areas from being magnified.
            (f32::from(paper.saturating_sub(value)) * 255.0 / f32::from(paper.max(64))) as u8
        }),
    )
}

/// The value that this share of `values` does not exceed; 0 if there are none.
pub(super) fn quantile(values: impl IntoIterator<Item = u8>, share: f32) -> u8 {
    let mut counts = [0usize; 256];
    for value in values {
        counts[usize::from(value)] += 1;
    }
    let wanted = (counts.iter().sum::<usize>() as f32 * share) as usize;
    let mut seen = 0;
    let found = counts.iter().position(|count| {
        seen += count;
        seen > wanted
    });
    found.unwrap_or(0) as u8
}

/// Calls `visit` with the pixel indices of each 8-connected region of true pixels.
pub(super) fn for_each_region(mut mask: Vec<bool>, width: usize, mut visit: impl FnMut(&[usize])) {
    let height = mask.len() / width.max(1);
    let mut region = Vec::new();
    for start in 0..mask.len() {
        if !std::mem::take(&mut mask[start]) {
            continue;
        }
        region.clear();
        region.push(start);
        let mut next = 0;
        while let Some(&at) = region.get(next) {
            next += 1;
            let (x, y) = (at % width, at / width);
            for row in y.saturating_sub(1)..(y + 2).min(height) {
                for column in x.saturating_sub(1)..(x + 2).min(width) {
                    if std::mem::take(&mut mask[row * width + column]) {
                        region.push(row * width + column);
                    }
                }
            }
        }
        visit(&region);
    }
}
