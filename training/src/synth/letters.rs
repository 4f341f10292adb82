//! The templates of running Latin writing: skeletons of fonts, and the pen forms. The unit is a
//! small letter's height, the baseline is y = 0, and y runs downward.

use super::spline::spline;
use super::Stroke;
use crate::Outcome;
use karute_ink::internals::geometry::{vec2, Vec2};
use std::collections::BTreeMap;
use std::path::Path;

const PEN_FORMS: &str = include_str!("../../latin/pen-forms.tsv");
/// The room that a pen form leaves before and after itself.
const BEARINGS: (f32, f32) = (0.1, 0.17);
/// Above this height, a small letter may overhang the next one by so much.
const ASCENDER: f32 = -1.05;
const OVERHANG: f32 = 0.3;
/// A font's own spacing is a little wider than a hand's.
const TIGHTENING: f32 = 0.05;

pub type Font = BTreeMap<char, Letter>;

pub struct Letter {
    /// How far the pen moves on.
    pub advance: f32,
    pub strokes: Vec<Stroke>,
    /// Dots and bars, which are added afterwards and join nothing.
    pub marks: Vec<Stroke>,
    /// Whether these are a pen's own strokes in their order, and not traced from a font.
    pub penned: bool,
}

pub struct Letters {
    pub fonts: Vec<Font>,
    /// None for held-out writers, who may use nothing that training did.
    pub pen_forms: BTreeMap<char, Vec<Letter>>,
}

impl Letters {
    /// The fonts that fonts.tsv marks `training`, or else `held-out`, as `latin/sources.py` traced them.
    pub fn load(cache: &Path, wanted_use: &str) -> Outcome<Self> {
        let file = cache.join("glyphs.tsv");
        let glyphs = std::fs::read_to_string(&file)
            .map_err(|cause| format!("{}: {cause}", file.display()))?;
        Self::parse(&glyphs, wanted_use)
    }

    pub fn parse(glyphs: &str, wanted_use: &str) -> Outcome<Self> {
        let mut fonts: BTreeMap<&str, Font> = BTreeMap::new();
        for line in glyphs.lines() {
            let [font, used_for, character, advance, form] = Vec::from_iter(line.split('\t'))[..]
            else {
                return Err(format!("not a glyph: {line}").into());
            };
            if used_for == wanted_use {
                let strokes = form.split('|').map(|it| it.split(' ').map(point).collect());
                let letter = Letter {
                    advance: advance.parse::<f32>()? - TIGHTENING,
                    strokes: strokes.collect::<Outcome<_>>()?,
                    marks: Vec::new(),
                    penned: false,
                };
                fonts
                    .entry(font)
                    .or_default()
                    .insert(character.parse()?, letter);
            }
        }
        if fonts.is_empty() {
            return Err(format!("no font is marked {wanted_use}").into());
        }
        Ok(Self {
            fonts: fonts.into_values().collect(),
            pen_forms: if wanted_use == "training" {
                pen_forms()?
            } else {
                BTreeMap::new()
            },
        })
    }
}

fn point(text: &str) -> Outcome<Vec2> {
    let (x, y) = text.split_once(',').ok_or(format!("not a point: {text}"))?;
    Ok(vec2(x.parse()?, y.parse()?))
}

fn pen_forms() -> Outcome<BTreeMap<char, Vec<Letter>>> {
    let row = |(character, forms): (&str, &str)| {
        let character = character.parse()?;
        let forms = forms.split('\t').map(|form| pen_form(character, form));
        Ok((character, forms.collect::<Outcome<_>>()?))
    };
    let rows = PEN_FORMS.lines().filter_map(|line| line.split_once('\t'));
    rows.map(row).collect()
}

/// The head of pen-forms.tsv explains the notation.
fn pen_form(character: char, form: &str) -> Outcome<Letter> {
    let (mut strokes, mut marks, mut right) = (Vec::new(), Vec::new(), BEARINGS.1);
    for stroke in form.split('|') {
        let mut knots = Vec::new();
        for knot in stroke.trim_start_matches('*').split(' ') {
            let tenths = point(knot.trim_end_matches('!'))?;
            let at = vec2(tenths.x, -tenths.y) / 10.0;
            let overhangs = at.y < ASCENDER && character.is_ascii_lowercase();
            right = right.max(at.x - if overhangs { OVERHANG } else { 0.0 });
            let times = 1 + usize::from(knot.ends_with('!'));
            knots.extend(std::iter::repeat_n(at + vec2(BEARINGS.0, 0.0), times));
        }
        let kind = if stroke.starts_with('*') {
            &mut marks
        } else {
            &mut strokes
        };
        kind.push(spline(&knots));
    }
    Ok(Letter {
        advance: right + BEARINGS.1,
        strokes,
        marks,
        penned: true,
    })
}
