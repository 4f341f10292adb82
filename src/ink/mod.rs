//! Strokes, their limits and their file formats.

#[cfg(not(target_arch = "wasm32"))]
mod file;
mod inkml;
#[cfg(not(target_arch = "wasm32"))]
mod json;
#[cfg(not(target_arch = "wasm32"))]
mod record;

use crate::message::message;
use crate::{Error, ErrorKind, Result};
#[cfg(not(target_arch = "wasm32"))]
pub use {file::InkReader, record::InkRecord};

/// The most strokes that one ink may hold.
pub const MAX_STROKES: usize = 6_000;
/// The most points that one ink may hold.
pub const MAX_POINTS: usize = 600_000;
/// The most text that one record, JSON document or InkML document may take.
const MAX_RECORD_BYTES: usize = 64 << 20;

/// A pen position, in any unit and from any origin, with y downward.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows downward.
    pub y: f64,
}

/// Strokes in writing order, all finite and within the limits. A stroke may be empty.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Ink {
    strokes: Vec<Vec<Point>>,
}

impl Ink {
    /// Fails if a point is not finite, or past [`MAX_STROKES`] or [`MAX_POINTS`].
    pub fn new(strokes: Vec<Vec<Point>>) -> Result<Self> {
        check_size(strokes.len(), strokes.iter().map(Vec::len).sum())?;
        for (index, stroke) in strokes.iter().enumerate() {
            if let Some(at) = stroke
                .iter()
                .position(|p| !(p.x.is_finite() && p.y.is_finite()))
            {
                let message = message!("ink.not-finite", index, at);
                return Err(Error::new(ErrorKind::InvalidInk, message));
            }
        }
        Ok(Self { strokes })
    }

    /// Reads the pen-down traces of a W3C InkML document.
    pub fn from_inkml(text: &str) -> Result<Self> {
        inkml::parse(text).map(|(ink, _)| ink)
    }

    /// The points of each stroke, as they were given.
    pub fn strokes(&self) -> &[Vec<Point>] {
        &self.strokes
    }
}

/// Readers call this as they go, so that oversized ink is refused before it is all in memory.
pub(crate) fn check_size(strokes: usize, points: usize) -> Result<()> {
    let message = if strokes > MAX_STROKES {
        message!("ink.too-many-strokes", max_strokes = MAX_STROKES)
    } else if points > MAX_POINTS {
        message!("ink.too-many-points", max_points = MAX_POINTS)
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::InkTooLarge, message))
}

pub(crate) fn check_bytes(bytes: usize) -> Result<()> {
    if bytes <= MAX_RECORD_BYTES {
        return Ok(());
    }
    let message = message!("ink.too-many-bytes", limit = MAX_RECORD_BYTES >> 20);
    Err(Error::new(ErrorKind::InkTooLarge, message))
}

impl Error {
    /// The same error, placed in an ink file.
    fn on_line(self, line: usize) -> Self {
        self.at(&message!("place.line", line))
    }
}
