//! Filters on grey images. Each takes time in proportion to the pixels, whatever its radius.

use image::GrayImage;

/// Anything darker is a blot or the scanner's lid, whose noise must not be stretched to full
/// contrast.
const DARKEST_PAPER: u8 = 64;
/// The radius in pixels over which paper is estimated: wider than any stroke, narrower than a shadow.
pub(super) const NARROWEST_WINDOW: usize = 8;
pub(super) const WIDEST_WINDOW: usize = 24;

/// An image of the same size with these pixels, row by row.
pub(super) fn like(image: &GrayImage, pixels: impl IntoIterator<Item = u8>) -> GrayImage {
    GrayImage::from_raw(image.width(), image.height(), pixels.into_iter().collect())
        .expect("callers give one value for each pixel")
}

pub(super) fn transpose(image: &GrayImage) -> GrayImage {
    /// Rows that are read together, so that each cache line is fetched once.
    const BAND: usize = 16;
    let (width, height) = (image.width() as usize, image.height() as usize);
    let mut result = GrayImage::new(image.height(), image.width());
    for (index, band) in image.as_raw().chunks((BAND * width).max(1)).enumerate() {
        for (x, column) in result.chunks_exact_mut(height).enumerate() {
            for (pixel, row) in column[index * BAND..]
                .iter_mut()
                .zip(band.chunks_exact(width))
            {
                *pixel = row[x];
            }
        }
    }
    result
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

/// The image without the bright marks that span no more than twice `radius` rows.
pub(super) fn column_opening(image: &GrayImage, radius: usize) -> GrayImage {
    column_maximum(&invert(&column_maximum(&invert(image), radius)), radius)
}

/// A blur over three rows.
pub(super) fn column_blur(image: &GrayImage) -> GrayImage {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let row = |y: usize| &image.as_raw()[y.min(height - 1) * width..][..width];
    let mut pixels = Vec::with_capacity(image.len());
    for y in 0..height {
        let rows = row(y).iter().zip(row(y.saturating_sub(1))).zip(row(y + 1));
        pixels.extend(rows.map(|((&own, &above), &below)| {
            ((2 * u16::from(own) + u16::from(above) + u16::from(below) + 2) / 4) as u8
        }));
    }
    like(image, pixels)
}

/// A 3 x 3 binomial blur.
pub(super) fn soften(image: &GrayImage) -> GrayImage {
    column_blur(&transpose(&column_blur(&transpose(image))))
}

/// The mean of the square of this radius around each pixel.
pub(super) fn blur(image: &GrayImage, radius: usize) -> GrayImage {
    let down = |image: &GrayImage| {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let row = |y: usize| &image.as_raw()[y.saturating_sub(radius).min(height - 1) * width..];
        let (mut sums, mut pixels) = (vec![0u32; width], Vec::with_capacity(image.len()));
        let share = 1.0 / (2 * radius + 1) as f32;
        for y in 0..height + 2 * radius {
            let entering = sums.iter_mut().zip(row(y));
            entering.for_each(|(sum, &value)| *sum += u32::from(value));
            if let Some(first) = y.checked_sub(2 * radius) {
                pixels.extend(sums.iter().map(|&sum| (sum as f32 * share + 0.5) as u8));
                let leaving = sums.iter_mut().zip(row(first));
                leaving.for_each(|(sum, &value)| *sum -= u32::from(value));
            }
        }
        like(image, pixels)
    };
    down(&transpose(&down(&transpose(image))))
}

/// How much darker than the paper around it each pixel is, from 0 to 255.
/// Shadows, tints and anything else wider than twice `radius` count as paper.
pub(super) fn darkness(image: &GrayImage, radius: usize) -> GrayImage {
    darkness_beside(image, image, radius)
}

/// The same, with the paper estimated from another image of the same size.
pub(super) fn darkness_beside(image: &GrayImage, other: &GrayImage, radius: usize) -> GrayImage {
    let paper = invert(&maximum(&invert(&maximum(other, radius)), radius));
    let pairs = image.iter().zip(paper.iter());
    like(
        image,
        pairs.map(|(&value, &paper)| {
            // The floor keeps noise in black areas from being magnified.
            (f32::from(paper.saturating_sub(value)) * 255.0 / f32::from(paper.max(DARKEST_PAPER)))
                as u8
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

/// The pixel indices of each 8-connected region of true pixels, from the top down.
pub(super) fn regions(mut mask: Vec<bool>, width: usize) -> impl Iterator<Item = Vec<usize>> {
    let height = mask.len() / width.max(1);
    (0..mask.len()).filter_map(move |start| {
        let mut region = std::mem::take(&mut mask[start]).then(|| vec![start])?;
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
        Some(region)
    })
}

/// The image at a smaller size, each pixel the mean of those that it covers.
pub(super) fn shrink(image: &GrayImage, width: u32, height: u32) -> GrayImage {
    let down = |image: &GrayImage, rows: u32| {
        let width = image.width() as usize;
        let step = f64::from(image.height()) / f64::from(rows);
        let mut pixels = Vec::with_capacity(width * rows as usize);
        let mut sums = vec![0.0f32; width];
        for row in 0..rows {
            let (top, bottom) = (f64::from(row) * step, f64::from(row + 1) * step);
            sums.fill(0.5);
            for source in top as usize..(bottom.ceil() as usize).min(image.height() as usize) {
                let cover = (source as f64 + 1.0).min(bottom) - (source as f64).max(top);
                let weight = (cover / step) as f32;
                for (sum, &value) in sums.iter_mut().zip(&image.as_raw()[source * width..]) {
                    *sum += weight * f32::from(value);
                }
            }
            pixels.extend(sums.iter().map(|&sum| sum as u8));
        }
        GrayImage::from_raw(image.width(), rows, pixels).expect("each row was filled")
    };
    transpose(&down(&transpose(&down(image, height)), width))
}

/// The image at a larger size.
pub(super) fn enlarge(image: &GrayImage, width: u32, height: u32) -> GrayImage {
    let across = image.width() as f32 / width as f32;
    let down = image.height() as f32 / height as f32;
    GrayImage::from_fn(width, height, |x, y| {
        let at = [(x as f32 + 0.5) * across, (y as f32 + 0.5) * down];
        [sample(image, at).map_or(255, |value| value.round() as u8)].into()
    })
}

/// The value between pixels, whose centres lie at halves; `None` outside the image.
#[inline]
pub(super) fn sample(image: &GrayImage, [x, y]: [f32; 2]) -> Option<f32> {
    let (width, height) = (image.width() as usize, image.height() as usize);
    if !(x >= 0.0 && y >= 0.0 && x < width as f32 && y < height as f32) {
        return None;
    }
    let (x, y) = ((x - 0.5).max(0.0), (y - 0.5).max(0.0));
    let (left, top) = (x as u32, y as u32);
    let (across, down) = (x - left as f32, y - top as f32);
    let at = top as usize * width + left as usize;
    let right = usize::from(left as usize + 1 < width);
    let below = if top as usize + 1 < height { width } else { 0 };
    let pixels = image.as_raw();
    let row = |at: usize| {
        f32::from(pixels[at]) + across * (f32::from(pixels[at + right]) - f32::from(pixels[at]))
    };
    Some(row(at) + down * (row(at + below) - row(at)))
}
