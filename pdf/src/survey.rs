//! Looks a page over without drawing it, to learn how fine and how costly the drawing will be,
//! and whether its images are whole.

use crate::fault::Fault;
use crate::images;
use crate::update::Replacement;
use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::{
    interpret_page, BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image,
    ImageDrawProps, InterpreterCache, InterpreterSettings, SoftMask,
};
use hayro::hayro_syntax::object::{ObjectIdentifier, Stream};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, Rect};
use std::collections::HashSet;

/// The most pixels in one image of a page.
pub const MAX_PIXELS: u64 = 52_000_000;
/// A scanner may keep a page as several layers, but not as more than this many of the largest.
const MOST_LAYERS: u64 = 4;
/// A printed form takes a few thousand steps, but a small file can nest its parts to ask for billions.
const MOST_STEPS: u32 = 300_000;

/// The memory for each pixel of an image and of the drawing, in bytes.
const PEAK_BYTES: u64 = 12;

/// A failed allocation would end the process, so the memory for so many pixels is asked for first.
pub fn afford(pixels: u64) -> Result<(), Fault> {
    let (needed, mut probe) = (PEAK_BYTES * pixels, Vec::<u8>::new());
    if probe.try_reserve_exact(needed as usize).is_err() {
        return Err(Fault::TooLarge("pdf.memory", needed >> 20));
    }
    std::hint::black_box(probe);
    Ok(())
}

#[derive(Default)]
pub struct Survey {
    /// The pixels for each point of the finest image, along its finer axis; 0 without images.
    pub density: f64,
    /// The pixels of the largest image, and of all together.
    pub largest: u64,
    pub total: u64,
    /// Whether lines or letters are drawn too.
    pub has_print: bool,
    /// For the JPEGs that the library cannot decode as they are.
    pub replacements: Vec<Replacement>,
    checked: HashSet<ObjectIdentifier>,
    steps: u32,
}

impl Survey {
    pub fn of(page: &Page) -> Self {
        let (cache, settings) = (InterpreterCache::new(), InterpreterSettings::default());
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let placing = Affine::new(page.initial_transform(true).as_coeffs());
        let mut context = Context::new(placing, area, &cache, page.xref(), settings);
        let mut survey = Self::default();
        interpret_page(page, &mut context, &mut survey);
        survey
    }

    fn step(&mut self) {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            Fault::TooLarge("pdf.too-many-parts", MOST_STEPS as u64).raise();
        }
    }

    /// An image or its mask, which is stretched over these lengths in points.
    fn layer(&mut self, image: &Stream, lengths: [f64; 2]) {
        let is_new = (image.dict().obj_id()).is_none_or(|id| self.checked.insert(id));
        let (mut size, is_jpeg) = (images::size_of(image), images::is_jpeg(image));
        if is_new && is_jpeg {
            if let Some(mended) = images::check_jpeg(image).unwrap_or_else(|it| it.raise()) {
                size[1] = mended.height.into();
                self.replacements.extend(Replacement::new(image, mended));
            }
        }
        let pixels = u64::from(size[0]) * u64::from(size[1]);
        self.largest = self.largest.max(pixels);
        self.total = self.total.saturating_add(pixels);
        if pixels > MAX_PIXELS || self.total > MOST_LAYERS * MAX_PIXELS {
            Fault::TooLarge("pdf.too-many-pixels", self.total).raise();
        }
        if is_new && !is_jpeg {
            afford(pixels)
                .and_then(|()| images::check(image))
                .unwrap_or_else(|it| it.raise());
        }
        for (pixels, length) in size.into_iter().zip(lengths) {
            self.density = self.density.max(f64::from(pixels) / length);
        }
    }

    fn print(&mut self, mode: &DrawMode) {
        self.step();
        // A scanner hides the text that it recognized behind the image.
        self.has_print |= !matches!(mode, DrawMode::Invisible);
    }
}

impl<'a> Device<'a> for Survey {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.step();
        // The transform is from the image's pixels.
        let [a, b, c, d, ..] = props.transform.as_coeffs();
        let lengths = [
            a.hypot(b) * f64::from(image.width()),
            c.hypot(d) * f64::from(image.height()),
        ];
        let stream = match &image {
            Image::Raster(it) => it.stream(),
            Image::Stencil(it) => it.stream(),
        };
        self.layer(stream, lengths);
        // A compact PDF keeps the colours coarsely, and the shape of the writing in a fine mask.
        let dict = stream.dict();
        if let Some(mask) = dict.get::<Stream>("SMask").or_else(|| dict.get("Mask")) {
            self.layer(&mask, lengths);
        }
    }

    fn draw_path(&mut self, _: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        props.soft_mask.inspect(|it| it.interpret(self));
        self.print(mode);
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, mode: &DrawMode) {
        self.print(mode);
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.step();
    }

    fn push_transparency_group(&mut self, _: f32, mask: Option<SoftMask<'a>>, _: BlendMode) {
        self.step();
        mask.inspect(|it| it.interpret(self));
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
