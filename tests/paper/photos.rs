//! Makes photos of a page as a phone would, and a form of very small boxes. The tests and measure/
//! share it.

use super::copies::Scanning;
use super::pen::{Hand, Pen};
use image::codecs::jpeg::JpegEncoder;
use image::imageops::{fast_blur, interpolate_bilinear};
use image::{GrayImage, Luma};

#[derive(Debug, Clone, Copy)]
pub struct Photo {
    /// The photo's pixels for each of the page's.
    pub zoom: f32,
    /// Whether each pixel takes the darkest of the 3 x 3 around it.
    pub thickened: bool,
    /// A Gaussian's deviation, in the photo's pixels.
    pub blur: f32,
    /// That of the page's top and of its foot.
    pub brightness: [f32; 2],
    /// How far the paper's curl moves the print, in the page's pixels.
    pub curl: f32,
    pub degrees: f32,
    pub noise: f32,
    pub quality: u8,
}

impl Photo {
    /// For a page of this many dots an inch. The photo has 130 to 260.
    pub fn random(dpi: f32, hand: &mut Hand) -> Self {
        let resolution = hand.between(130.0, 260.0);
        let light = hand.between(0.45, 1.0);
        Self {
            zoom: resolution / dpi,
            thickened: resolution > 170.0 && hand.0.bool(),
            blur: hand.between(0.4, 2.0) * resolution / 200.0,
            brightness: [light, light * hand.between(0.65, 1.0)],
            curl: hand.between(0.0, 0.025) * dpi,
            degrees: hand.between(-2.5, 2.5),
            noise: hand.between(1.0, 6.0) * light,
            quality: hand.between(50.0, 95.0) as u8,
        }
    }

    pub fn of(&self, page: &GrayImage, hand: &mut Hand) -> GrayImage {
        let [width, height] =
            [page.width(), page.height()].map(|it| (it as f32 * self.zoom) as u32);
        let wave = |at: u32, length: u32| self.curl * (7.0 * at as f32 / length as f32).sin();
        let (sways, sags) = (
            (0..height).map(|y| wave(y, height)),
            (0..width).map(|x| wave(x, width)),
        );
        let (sways, sags) = (Vec::from_iter(sways), Vec::from_iter(sags));
        let mut photo = GrayImage::from_fn(width, height, |x, y| {
            let [across, down] = [x, y].map(|it| (it as f32 + 0.5) / self.zoom - 0.5);
            let seen =
                interpolate_bilinear(page, across + sways[y as usize], down + sags[x as usize]);
            seen.unwrap_or(Luma([255]))
        });
        for step in [1, width as usize].into_iter().filter(|_| self.thickened) {
            let before = photo.as_raw().clone();
            for (at, pixel) in photo
                .iter_mut()
                .enumerate()
                .take(before.len() - step)
                .skip(step)
            {
                *pixel = before[at].min(before[at - step]).min(before[at + step]);
            }
        }
        let scanning = |degrees, noise| Scanning {
            degrees,
            scale: 1.0,
            shift: [0.0; 2],
            noise,
            speckle: 0.0,
        };
        let mut photo =
            scanning(self.degrees, 0.0).copy(&fast_blur(&photo, self.blur), &mut hand.0);
        for (y, row) in photo.chunks_mut(width as usize).enumerate() {
            let [top, foot] = self.brightness;
            let light = top + (foot - top) * y as f32 / height as f32;
            row.iter_mut()
                .for_each(|it| *it = (f32::from(*it) * light) as u8);
        }
        let (photo, mut file) = (
            scanning(0.0, self.noise).copy(&photo, &mut hand.0),
            Vec::new(),
        );
        (JpegEncoder::new_with_quality(&mut file, self.quality).encode_image(&photo)).unwrap();
        image::load_from_memory(&file).unwrap().into_luma8()
    }
}

/// A4 at 100 dpi with 72 boxes of 21 x 11 pixels, and its file of fields. The last table is as
/// close as a form would set boxes that stand apart.
pub fn small_boxes() -> (GrayImage, String) {
    spaced_boxes([[70.0, 50.0], [52.0, 34.0], [36.0, 24.0]])
}

/// The same, with the boxes of each of the three tables this far from corner to corner.
pub fn spaced_boxes(pitches: [[f32; 2]; 3]) -> (GrayImage, String) {
    let mut page = GrayImage::from_pixel(827, 1169, Luma([255]));
    let mut frame = |[x, y, width, height]: [f32; 4]| {
        let [left, top, right, foot] = [x + 0.5, y + 0.5, x + width - 0.5, y + height - 0.5];
        let corners = vec![
            [left, top],
            [right, top],
            [right, foot],
            [left, foot],
            [left, top],
        ];
        Pen {
            width: 1.0,
            grey: 0,
        }
        .draw(&mut page, &[corners]);
    };
    let mut fields = Vec::new();
    frame([60.0, 70.0, 420.0, 90.0]);
    for (table, top) in [200.0, 470.0, 800.0].into_iter().enumerate() {
        frame([60.0, top, 700.0, 230.0]);
        frame([60.0, top, 150.0 + 40.0 * table as f32, 230.0]);
        let [across, down] = pitches[table];
        for at in 0..24 {
            let area = [
                320.0 + across * (at % 6) as f32,
                top + 30.0 + down * (at / 6) as f32,
                21.0,
                11.0,
            ];
            frame(area);
            fields.push(format!(
                r#"{{"name": "{table}-{at}", "box": {area:?}, "content": "mark"}}"#
            ));
        }
    }
    (
        page,
        format!(r#"{{"version": 1, "fields": [{}]}}"#, fields.join(",")),
    )
}
