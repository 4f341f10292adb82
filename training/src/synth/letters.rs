//! The templates of running Latin writing: skeletons of fonts, and the pen forms. The unit is a
//! small letter's height, the baseline is y = 0, and y runs downward.

use super::library::Library;
use super::spline::spline;
use super::{tracing, Stroke};
use crate::Outcome;
use karute_ink::internals::geometry::{vec2, Bounds, Vec2};
use std::collections::BTreeMap;
use std::path::Path;

const PEN_FORMS: &str = include_str!("../../latin/pen-forms.tsv");
const MORE_PEN_FORMS: &str = include_str!("../../line/pen-forms.tsv");
/// The height of a digit.
const DIGIT: f32 = 1.8;
/// The room that a pen form leaves before and after itself.
const BEARINGS: (f32, f32) = (0.1, 0.17);
/// Above this height, a small letter may overhang the next one by so much.
const ASCENDER: f32 = -1.05;
const OVERHANG: f32 = 0.3;
/// A font's own spacing is a little wider than a hand's.
const TIGHTENING: f32 = 0.05;

pub type Font = BTreeMap<char, Letter>;

#[derive(Clone)]
pub struct Letter {
    /// How far the pen moves on.
    pub advance: f32,
    pub strokes: Vec<Stroke>,
    /// Dots and bars, which are added afterwards and join nothing.
    pub marks: Vec<Stroke>,
    /// Whether these are a pen's own strokes in their order, and not traced from a font.
    pub penned: bool,
}

impl Letter {
    /// A font's letter, written as the form that fits it best. Nothing if none fits.
    fn penned_as(&self, forms: &[Self]) -> Option<Self> {
        let fitted = forms.iter().filter_map(|form| {
            let all = [&form.strokes[..], &form.marks].concat();
            let (mut strokes, miss) = tracing::pulled(&all, &self.strokes)?;
            let letter = Self {
                advance: self.advance,
                marks: strokes.split_off(form.strokes.len()),
                strokes,
                penned: true,
            };
            Some((letter, miss))
        });
        fitted.min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }

    /// From a pen's strokes that are in place but for the left side.
    fn written(strokes: &[Stroke], place: impl Fn(Vec2) -> Vec2) -> Self {
        let bounds = Bounds::of(&Vec::from_iter(
            strokes.iter().flatten().map(|&it| place(it)),
        ));
        let moved = |&it: &Vec2| place(it) + vec2(BEARINGS.0 - bounds.min.x, 0.0);
        Self {
            advance: BEARINGS.0 + bounds.width() + BEARINGS.1,
            strokes: strokes
                .iter()
                .map(|it| it.iter().map(moved).collect())
                .collect(),
            marks: Vec::new(),
            penned: true,
        }
    }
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

    /// Templates that all have a pen's strokes in their order. `digits` are real ones, each one unit
    /// high around the origin.
    pub fn for_pen(
        cache: &Path,
        library: &Library,
        digits: &[(char, Vec<Stroke>)],
    ) -> Outcome<Self> {
        let Self {
            fonts,
            pen_forms: mut forms,
        } = Self::load(cache, "training")?;
        for (character, more) in pen_forms(MORE_PEN_FORMS)? {
            forms.entry(character).or_default().extend(more);
        }
        for (character, glyph) in library.penned().filter(|it| it.0 < '\u{3000}') {
            // The library's baseline is at 0.85 ems, and its small letters are 0.43 high.
            let scale = if character.is_ascii_lowercase() {
                1.0 / 0.43
            } else {
                DIGIT / 0.7
            };
            let letter = Letter::written(&glyph.strokes, |it| (it - vec2(0.0, 0.85)) * scale);
            forms.entry(character).or_default().push(letter);
        }
        let traced = |font: Font| {
            let letters = font.into_iter().filter(|it| it.0.is_ascii_alphanumeric());
            Font::from_iter(
                letters.filter_map(|(it, letter)| Some((it, letter.penned_as(&forms[&it])?))),
            )
        };
        let mut fonts = Vec::from_iter(fonts.into_iter().map(traced));
        for (digit, own) in forms.iter_mut().filter(|it| it.0.is_ascii_digit()) {
            let real = Vec::from_iter(digits.iter().filter(|it| it.0 == *digit));
            // The real ones nearly all have an upstroke, and the sevens a bar, which few others write.
            let ours = real.len() * if "17".contains(*digit) { 12 } else { 3 } / 4;
            *own = own
                .iter()
                .cycle()
                .take(ours.max(own.len()))
                .cloned()
                .collect();
            own.extend(fonts.iter_mut().filter_map(|it| it.remove(digit)));
            let place = |it: Vec2| (it - vec2(0.0, 0.5)) * DIGIT;
            own.extend(real.iter().map(|it| Letter::written(&it.1, place)));
        }
        Ok(Self {
            fonts,
            pen_forms: forms,
        })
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
                pen_forms(PEN_FORMS)?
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

fn pen_forms(table: &str) -> Outcome<BTreeMap<char, Vec<Letter>>> {
    let row = |(character, forms): (&str, &str)| {
        let character = character.parse()?;
        let forms = forms.split('\t').map(|form| pen_form(character, form));
        Ok((character, forms.collect::<Outcome<_>>()?))
    };
    let rows = table.lines().filter_map(|line| line.split_once('\t'));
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
