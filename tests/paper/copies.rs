//! Makes copies of a page as a careless scanner would. The tests and measure/ share it.

use fastrand::Rng;
use image::{GrayImage, Luma};

#[derive(Debug, Clone, Copy)]
pub struct Scanning {
    /// Anticlockwise.
    pub degrees: f32,
    pub scale: f32,
    /// As shares of the page's sides.
    pub shift: [f32; 2],
    /// The standard deviation of the grain, in grey levels.
    pub noise: f32,
    /// The share of pixels that turn black or white.
    pub speckle: f32,
}

impl Scanning {
    /// Turned up to 10 degrees, shifted up to 5%, at 60 to 130% of the size, with grain and specks.
    pub fn random(random: &mut Rng) -> Self {
        let mut between = |low: f32, high: f32| low + random.f32() * (high - low);
        Self {
            degrees: between(-10.0, 10.0),
            scale: between(0.6, 1.3),
            shift: [between(-0.05, 0.05), between(-0.05, 0.05)],
            noise: between(4.0, 20.0),
            speckle: between(0.0, 0.005),
        }
    }

    /// The copy has the page's own shape, so what is turned or shifted off it is lost.
    fn size(&self, page: &GrayImage) -> [f32; 2] {
        let mut size = [page.width(), page.height()].map(|side| (side as f32 * self.scale).round());
        if (self.degrees / 90.0).round() % 2.0 != 0.0 {
            size.reverse();
        }
        size
    }

    /// The map from a point of the copy to the point of the page that it shows.
    pub fn source(&self, page: &GrayImage) -> impl Fn([f32; 2]) -> [f32; 2] {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        let (size, scale, shift) = (self.size(page), self.scale, self.shift);
        let middle = [page.width(), page.height()].map(|side| side as f32 / 2.0);
        move |point| {
            let [x, y] =
                [0, 1].map(|axis| (point[axis] - size[axis] * (0.5 + shift[axis])) / scale);
            [middle[0] + x * cos - y * sin, middle[1] + x * sin + y * cos]
        }
    }

    pub fn copy(&self, page: &GrayImage, random: &mut Rng) -> GrayImage {
        let [width, height] = self.size(page);
        let source = self.source(page);
        let at = |x: i32, y: i32| {
            page.get_pixel_checked(x as u32, y as u32)
                .map_or(255.0, |pixel| f32::from(pixel[0]))
        };
        GrayImage::from_fn(width as u32, height as u32, |x, y| {
            // The margin keeps the coordinates positive, so that a cast rounds them down.
            let [x, y] =
                source([x as f32 + 0.5, y as f32 + 0.5]).map(|value| (value + 1.5).max(0.0));
            let (left, top, across, down) = (
                x as i32 - 2,
                y as i32 - 2,
                x - (x as i32) as f32,
                y - (y as i32) as f32,
            );
            let row = |y| at(left, y) * (1.0 - across) + at(left + 1, y) * across;
            let value = row(top) * (1.0 - down) + row(top + 1) * down;

            // The sum of four even bytes is near enough to normal.
            let [a, b, c, d, e, f, g, _] = random.u64(..).to_le_bytes();
            let grain = ([a, b, c, d].map(f32::from).iter().sum::<f32>() - 510.0) / 147.8;
            if f32::from(u16::from_le_bytes([e, f])) < self.speckle * 65_536.0 {
                return Luma([if g < 128 { 0 } else { 255 }]);
            }
            Luma([(value + self.noise * grain) as u8])
        })
    }
}
