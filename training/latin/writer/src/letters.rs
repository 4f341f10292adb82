//! Letter shapes: skeletons of fonts, and the pen forms. The unit is a small letter's height, the
//! baseline is y = 0, and y runs downward.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::{fs, io};

pub type Point = (f32, f32);
pub type Font = HashMap<char, Glyph>;

pub struct Glyph {
    pub advance: f32,
    pub strokes: Vec<Vec<Point>>,
}

/// A spline's knots; a corner is a doubled knot.
pub struct PenStroke {
    pub knots: Vec<Point>,
    /// A dot or a bar, which is added afterwards.
    pub mark: bool,
}

pub struct Letters {
    pub fonts: Vec<Font>,
    pub pen_forms: HashMap<char, Vec<Vec<PenStroke>>>,
    /// Held-out writers may use nothing that training did.
    pub held_out: bool,
}

impl Letters {
    pub fn read(cache: &Path, wanted_use: &str) -> io::Result<Letters> {
        let glyphs = fs::read_to_string(cache.join("glyphs.tsv"))?;
        let mut fonts: BTreeMap<&str, Font> = BTreeMap::new();
        for line in glyphs.lines() {
            let [font, used_for, character, advance, form] =
                line.split('\t').collect::<Vec<_>>()[..]
            else {
                return Err(io::Error::other(format!("not a glyph: {line}")));
            };
            if used_for == wanted_use {
                let strokes = form
                    .split('|')
                    .map(|s| s.split(' ').map(point).collect())
                    .collect();
                let glyph = Glyph {
                    advance: number(advance),
                    strokes,
                };
                fonts
                    .entry(font)
                    .or_default()
                    .insert(character.as_bytes()[0] as char, glyph);
            }
        }
        let pen_forms = (include_str!("../../pen-forms.tsv").lines())
            .filter_map(|line| line.split_once('\t'))
            .map(|(character, forms)| {
                let forms = forms
                    .split('\t')
                    .map(|form| form.split('|').map(pen_stroke).collect());
                (character.as_bytes()[0] as char, forms.collect())
            })
            .collect();
        let held_out = wanted_use != "training";
        Ok(Letters {
            fonts: fonts.into_values().collect(),
            pen_forms,
            held_out,
        })
    }
}

fn number(text: &str) -> f32 {
    text.parse()
        .expect("the project's own files hold numbers here")
}

fn point(text: &str) -> Point {
    let (x, y) = text
        .split_once(',')
        .expect("the project's own files hold x,y here");
    (number(x), number(y))
}

fn pen_stroke(text: &str) -> PenStroke {
    let mut knots = Vec::new();
    for knot in text.trim_start_matches('*').split(' ') {
        let (x, y) = point(knot.trim_end_matches('!'));
        knots.extend(vec![
            (x / 10.0, -y / 10.0);
            1 + usize::from(knot.ends_with('!'))
        ]);
    }
    PenStroke {
        knots,
        mark: text.starts_with('*'),
    }
}
