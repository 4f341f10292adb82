//! An image of real numbers, and what pens and lenses do to it.

use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use karute_ink::paper::GrayImage;

#[derive(Clone)]
pub struct Plane {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
}

impl Plane {
    pub fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            values: vec![0.0; width * height],
        }
    }

    /// `value` is given the middle of each pixel.
    pub fn from_fn(width: usize, height: usize, mut value: impl FnMut(Vec2) -> f32) -> Self {
        let mut plane = Self::new(width, height);
        plane.change(|at, _| value(at));
        plane
    }

    pub fn of(image: &GrayImage) -> Self {
        Self {
            width: image.width() as usize,
            height: image.height() as usize,
            values: image.iter().map(|&it| f32::from(it) / 255.0).collect(),
        }
    }

    pub fn image(&self) -> GrayImage {
        let bytes = self.values.iter().map(|it| (it * 255.0 + 0.5) as u8);
        GrayImage::from_raw(self.width as u32, self.height as u32, bytes.collect())
            .expect("there is a value for each pixel")
    }

    pub fn change(&mut self, change: impl FnMut(Vec2, f32) -> f32) {
        let corner = vec2(self.width as f32, self.height as f32);
        self.change_in(Bounds::of(&[Vec2::default(), corner]), change);
    }

    pub fn change_in(&mut self, area: Bounds, mut change: impl FnMut(Vec2, f32) -> f32) {
        for y in area.min.y as usize..(area.max.y.ceil() as usize).min(self.height) {
            let row = &mut self.values[y * self.width..][..self.width];
            let columns = row.iter_mut().enumerate().take(area.max.x.ceil() as usize);
            for (x, value) in columns.skip(area.min.x as usize) {
                *value = change(vec2(x as f32 + 0.5, y as f32 + 0.5), *value);
            }
        }
    }

    pub fn mix(&mut self, other: &Self, mix: impl Fn(f32, f32) -> f32) {
        (self.values.iter_mut().zip(&other.values)).for_each(|(own, &it)| *own = mix(*own, it));
    }

    /// Between pixels. The edge goes on for ever.
    #[inline]
    pub fn at(&self, point: Vec2) -> f32 {
        let x = (point.x - 0.5).clamp(0.0, self.width as f32 - 1.01);
        let y = (point.y - 0.5).clamp(0.0, self.height as f32 - 1.01);
        let (left, top) = (x as i32, y as i32);
        let (across, down) = (x - left as f32, y - top as f32);
        let at = top as usize * self.width + left as usize;
        let row = |at: usize| self.values[at] + across * (self.values[at + 1] - self.values[at]);
        row(at) + down * (row(at + self.width) - row(at))
    }

    pub fn resized(&self, width: usize, height: usize) -> Self {
        let (across, down) = (
            self.width as f32 / width as f32,
            self.height as f32 / height as f32,
        );
        Self::from_fn(width, height, |it| {
            self.at(vec2(it.x * across, it.y * down))
        })
    }

    /// A line with round ends. What is darker already stays so.
    pub fn line(&mut self, ends: [Vec2; 2], width: f32, darkness: f32) {
        let reach = width.max(1.0) / 2.0 + 0.5;
        self.change_in(Bounds::of(&ends).grown(reach), |at, value| {
            let cover = (reach - at.distance_to(ends[0], ends[1])).clamp(0.0, 1.0);
            value.max(cover * darkness * width.min(1.0))
        });
    }

    /// The weighted sum of copies that are moved by whole pixels.
    fn smeared(&self, taps: &[([isize; 2], f32)]) -> Self {
        let total: f32 = taps.iter().map(|it| it.1).sum();
        let mut result = Self::new(self.width, self.height);
        for (y, sums) in result.values.chunks_mut(self.width).enumerate() {
            for &([dx, dy], weight) in taps {
                let (weight, y) = (weight / total, y.saturating_add_signed(dy));
                let row = &self.values[y.min(self.height - 1) * self.width..][..self.width];
                let (before, after) = (dx.min(0).unsigned_abs(), dx.max(0) as usize);
                let (start, rest) = sums.split_at_mut(before);
                let (middle, end) = rest.split_at_mut(rest.len() - after);
                start.iter_mut().for_each(|it| *it += weight * row[0]);
                (middle.iter_mut().zip(&row[after..])).for_each(|(sum, it)| *sum += weight * it);
                (end.iter_mut()).for_each(|it| *it += weight * row[self.width - 1]);
            }
        }
        result
    }

    /// By a Gaussian of this deviation.
    pub fn blurred(&self, deviation: f32) -> Self {
        let reach = (2.5 * deviation).ceil() as isize;
        let taps = |[x, y]: [isize; 2]| {
            let weight = |it: isize| (-0.5 * (it as f32 / deviation).powi(2)).exp();
            Vec::from_iter((-reach..=reach).map(|it| ([it * x, it * y], weight(it))))
        };
        self.smeared(&taps([1, 0])).smeared(&taps([0, 1]))
    }

    /// By a camera that moves this far to each side.
    pub fn shaken(&self, way: Vec2) -> Self {
        let tap = |step: i8| {
            let at = way * (f32::from(step) / 3.0);
            ([at.x, at.y].map(|it| it.round() as isize), 1.0)
        };
        self.smeared(&Vec::from_iter((-3..=3).map(tap)))
    }

    /// Each pixel takes the greatest of the 3 x 3 around it.
    pub fn spread(&self) -> Self {
        let mut result = self.clone();
        for step in [1, self.width] {
            let before = result.values.clone();
            let greater = |(own, &other): (&mut f32, &f32)| *own = own.max(other);
            (result.values.iter_mut().zip(&before[step..])).for_each(greater);
            (result.values[step..].iter_mut().zip(&before)).for_each(greater);
        }
        result
    }
}
