//! A file's pages, each drawn about as finely as it was scanned.

use crate::fault::{guarded, Fault, DAMAGED};
use crate::survey::{afford, Survey};
use crate::update::updated;
use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{render, PixmapSettings, RenderCache, RenderSettings};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Arc;

/// The most pages in a file.
pub const MAX_PAGES: usize = 1_000;
/// Lines and letters are drawn at 200 dpi, and a point is 1/72 inch.
const PRINT_DENSITY: f64 = 200.0 / 72.0;
/// A4 at about 300 dpi. A finer page would take more memory and read no better.
const MOST_DRAWN_PIXELS: f64 = 9e6;
const LONGEST_DRAWN_SIDE: f64 = 16_000.0;
/// Some writers add a few bytes of their own after the end mark.
const END_MARK_REACH: usize = 2_048;

/// A drawn page.
pub struct Grey {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Row by row, from 0 for black.
    pub pixels: Vec<u8>,
}

/// An open file.
pub struct Document(Pdf);

impl Document {
    /// Decodes no page yet.
    pub fn open(bytes: Vec<u8>) -> Result<Self, Fault> {
        // The library would mend such a file by leaving out the pages that are lost.
        let filled = bytes.iter().rposition(|&it| it != 0).map_or(0, |at| at + 1);
        let end = &bytes[filled.saturating_sub(END_MARK_REACH)..];
        if !end.windows(5).any(|it| it == b"%%EOF") {
            return Err(Fault::Invalid("pdf.cut"));
        }
        let pdf = guarded(|| {
            Pdf::new(bytes).map_err(|cause| match cause {
                LoadPdfError::Decryption(_) => Fault::Invalid("pdf.locked"),
                LoadPdfError::Invalid => DAMAGED,
            })
        })?;
        match pdf.pages().len() {
            0 => Err(Fault::Invalid("pdf.empty")),
            1..=MAX_PAGES => Ok(Self(pdf)),
            _ => Err(Fault::TooLarge("pdf.too-many-pages", MAX_PAGES as u64)),
        }
    }

    /// At least one.
    pub fn pages(&self) -> usize {
        self.0.pages().len()
    }

    /// Draws a page, counted from 0, turned as the file says.
    pub fn draw(&self, index: usize) -> Result<Grey, Fault> {
        let page = self.0.pages().get(index).ok_or(DAMAGED)?;
        guarded(|| {
            let survey = Survey::of(page);
            let size = size_for(page, &survey)?;
            if survey.replacements.is_empty() {
                return draw(page, size);
            }
            let file = self.0.data().as_ref();
            // The copy grows once, and so may be held three times over.
            afford(file.len() as u64 / 4)?;
            let mended = Pdf::new(updated(file, &survey.replacements)).map_err(|_| DAMAGED)?;
            draw(mended.pages().get(index).ok_or(DAMAGED)?, size)
        })
    }
}

fn size_for(page: &Page, survey: &Survey) -> Result<[f64; 2], Fault> {
    let is_scan = survey.total > 0 && !survey.has_print;
    let least = if is_scan { 0.0 } else { PRINT_DENSITY };
    let (width, height) = page.render_dimensions();
    let [width, height] = [width, height].map(f64::from);
    let density = (survey.density.max(least))
        .min((MOST_DRAWN_PIXELS / (width * height)).sqrt())
        .min(LONGEST_DRAWN_SIDE / width.max(height));
    let size = [width, height].map(|side| (side * density).round().max(1.0));
    afford(survey.largest + (size[0] * size[1]) as u64)?;
    Ok(size)
}

fn draw<'a>(page: &'a Page<'a>, [width, height]: [f64; 2]) -> Result<Grey, Fault> {
    let is_damaged = Arc::new(AtomicBool::new(false));
    let noted = is_damaged.clone();
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |warning| {
            if matches!(warning, InterpreterWarning::ImageDecodeFailure) {
                noted.store(true, Ordering::Relaxed);
            }
        }),
        ..InterpreterSettings::default()
    };
    // The library rounds the size down, so it is asked for a hair more.
    let scale = |pixels: f64, points: f32| (pixels + 0.01) as f32 / points;
    let canvas = PixmapSettings {
        x_scale: scale(width, page.render_dimensions().0),
        y_scale: scale(height, page.render_dimensions().1),
        bg_color: WHITE,
    };
    let smooth = RenderSettings {
        force_image_interpolation: true,
        ..RenderSettings::default()
    };
    let drawn = render(page, &RenderCache::new(), &settings, &smooth, &canvas);
    // A page without its image would pass for blank paper.
    if is_damaged.load(Ordering::Relaxed) {
        return Err(Fault::Invalid("pdf.damaged-image"));
    }
    let greys = drawn.data().iter().map(|it| {
        ((54 * u16::from(it.r) + 183 * u16::from(it.g) + 19 * u16::from(it.b)) >> 8) as u8
    });
    Ok(Grey {
        width: drawn.width().into(),
        height: drawn.height().into(),
        pixels: greys.collect(),
    })
}
