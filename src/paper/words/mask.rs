//! Black-and-white ink, and its thinning.

use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::raster::regions;
use image::GrayImage;

/// Steps to the eight neighbours, clockwise from north.
const AROUND: [(i32, i32); 8] = [
    (0, -1),
    (1, -1),
    (1, 0),
    (1, 1),
    (0, 1),
    (-1, 1),
    (-1, 0),
    (-1, -1),
];

/// Rows cross strokes at all angles, so a stroke's width is about 2/π of a run's length.
const MEAN_CROSSING: f32 = 0.64;

pub type Pixel = (i32, i32);

pub fn point_of(&(x, y): &Pixel) -> Vec2 {
    vec2(x as f32, y as f32)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mask {
    pub width: i32,
    pub height: i32,
    ink: Vec<bool>,
}

impl Mask {
    pub fn blank(width: i32, height: i32) -> Mask {
        Mask {
            width,
            height,
            ink: vec![false; width as usize * height as usize],
        }
    }

    /// The black pixels of an image.
    pub fn of(image: &GrayImage) -> Mask {
        Mask {
            width: image.width() as i32,
            height: image.height() as i32,
            ink: image.iter().map(|&it| it == 0).collect(),
        }
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y))
            .then(|| y as usize * self.width as usize + x as usize)
    }

    /// All that lies outside the mask is paper.
    pub fn get(&self, x: i32, y: i32) -> bool {
        self.index(x, y).is_some_and(|index| self.ink[index])
    }

    pub fn set(&mut self, x: i32, y: i32, ink: bool) {
        if let Some(index) = self.index(x, y) {
            self.ink[index] = ink;
        }
    }

    /// The inked pixels, row by row.
    pub fn pixels(&self) -> Vec<Pixel> {
        let mut pixels = Vec::new();
        for (y, row) in (0..).zip(self.ink.chunks(self.width.max(1) as usize)) {
            pixels.extend((0..).zip(row).filter(|(_, &ink)| ink).map(|(x, _)| (x, y)));
        }
        pixels
    }

    /// The connected components, from the top down.
    pub fn blobs(&self) -> impl Iterator<Item = Blob> {
        let width = self.width as usize;
        let pixel = move |at: usize| ((at % width) as i32, (at / width) as i32);
        regions(self.ink.clone(), width)
            .map(move |it| Blob::new(it.into_iter().map(pixel).collect()))
    }

    /// Lines one pixel wide with the same connections: border pixels are peeled from each side in
    /// turn, unless they end a line or hold two parts together.
    pub fn thinned(&self) -> Mask {
        let mut mask = self.clone();
        let mut left = self.pixels();
        let mut border = Vec::new();
        loop {
            let before = left.len();
            for (dx, dy) in [(0, -1), (0, 1), (1, 0), (-1, 0)] {
                border.clear();
                border.extend(
                    left.iter()
                        .filter(|&&(x, y)| !mask.get(x + dx, y + dy) && mask.spare(x, y)),
                );
                for &(x, y) in &border {
                    mask.set(x, y, false);
                }
                left.retain(|&(x, y)| mask.get(x, y));
            }
            if left.len() == before {
                return mask;
            }
        }
    }

    /// Yokoi's connection number is one, and the pixel is no line's end.
    fn spare(&self, x: i32, y: i32) -> bool {
        let around = AROUND.map(|(dx, dy)| self.get(x + dx, y + dy));
        let opens = |&i: &usize| !around[i] && (around[i + 1] || around[(i + 2) % 8]);
        around.iter().filter(|&&ink| ink).count() > 1
            && [0, 2, 4, 6].into_iter().filter(opens).count() == 1
    }

    /// The neighbours of a thinned pixel, without diagonals that two straight steps also make.
    pub fn linked(&self, x: i32, y: i32) -> impl Iterator<Item = Pixel> + '_ {
        AROUND.into_iter().filter_map(move |(dx, dy)| {
            let linked = self.get(x + dx, y + dy)
                && (dx == 0 || dy == 0 || !(self.get(x + dx, y) || self.get(x, y + dy)));
            linked.then_some((x + dx, y + dy))
        })
    }
}

/// A piece of ink.
#[derive(Clone, Debug)]
pub struct Blob {
    /// Row by row; never empty.
    pub pixels: Vec<Pixel>,
    pub bounds: Bounds,
}

impl Blob {
    pub fn new(mut pixels: Vec<Pixel>) -> Blob {
        pixels.sort_unstable_by_key(|&(x, y)| (y, x));
        Blob {
            bounds: covering(pixels.iter().copied()),
            pixels,
        }
    }

    /// Its connected parts, once it has been cut.
    pub fn pieces(&self) -> Vec<Blob> {
        let (left, top) = (self.bounds.min.x as i32, self.bounds.min.y as i32);
        let moved = |&(x, y): &Pixel| (x + left, y + top);
        let pieces = cut_out([self]).blobs();
        pieces
            .map(|it| Blob::new(it.pixels.iter().map(moved).collect()))
            .collect()
    }

    /// The first pixel of each run along a row. They are densest among the small letters, and a
    /// bar or a thick pen adds none.
    pub fn run_starts(&self) -> impl Iterator<Item = Pixel> + '_ {
        self.pixels
            .chunk_by(|a, b| (a.0 + 1, a.1) == *b)
            .map(|run| run[0])
    }
}

/// The blobs alone, on a mask that just holds them.
pub fn cut_out<'a>(blobs: impl IntoIterator<Item = &'a Blob> + Clone) -> Mask {
    let bounds = around(blobs.clone());
    let mut mask = Mask::blank(bounds.width() as i32, bounds.height() as i32);
    for &(x, y) in blobs.into_iter().flat_map(|blob| &blob.pixels) {
        mask.set(x - bounds.min.x as i32, y - bounds.min.y as i32, true);
    }
    mask
}

/// The mean width of the strokes.
pub fn pen_width(blobs: &[Blob]) -> f32 {
    let area: usize = blobs.iter().map(|blob| blob.pixels.len()).sum();
    let runs: usize = blobs.iter().map(|blob| blob.run_starts().count()).sum();
    // A stroke at any angle alike crosses 2/π rows for each pixel of its length.
    (MEAN_CROSSING * area as f32 / runs.max(1) as f32).max(1.0)
}

/// The box of some pixels, which ends one past the last.
pub fn covering(pixels: impl IntoIterator<Item = Pixel>) -> Bounds {
    let square = |(x, y)| Bounds::of(&[point_of(&(x, y)), point_of(&(x + 1, y + 1))]);
    Bounds::around(pixels.into_iter().map(square))
}

/// The box of some blobs, or a point if there are none.
pub fn around<'a>(blobs: impl IntoIterator<Item = &'a Blob>) -> Bounds {
    let all = blobs.into_iter().map(|it| it.bounds).reduce(Bounds::union);
    all.unwrap_or(Bounds::of(&[Vec2::default()]))
}

/// The length that two boxes share across and down; negative for the gap between them.
pub fn shared(a: Bounds, b: Bounds) -> Vec2 {
    vec2(
        a.max.x.min(b.max.x) - a.min.x.max(b.min.x),
        a.max.y.min(b.max.y) - a.min.y.max(b.min.y),
    )
}

/// The value that this share of the values lies below; 0 if there are none.
pub fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let Some(last) = values.len().checked_sub(1) else {
        return 0.0;
    };
    *values
        .select_nth_unstable_by((last as f32 * share).round() as usize, f32::total_cmp)
        .1
}

/// The mean of values with weights; 0 if there are none.
pub fn mean(weighted: impl Iterator<Item = (f32, f32)>) -> f32 {
    let (sum, total) = weighted.fold((0.0, 1e-6), |(sum, total), (v, w)| (sum + v * w, total + w));
    sum / total
}
