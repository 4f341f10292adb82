//! The pen templates that `glyphs/` wrote, by character.

use super::random::{running_totals, Random};
use super::Stroke;
use crate::Outcome;
use karute_ink::internals::geometry::{corners, vec2};
use karute_ink::internals::script::Script;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone)]
pub struct Glyph {
    /// In a unit em.
    pub strokes: Vec<Stroke>,
    /// Components, inner ones first: name, first stroke, one past the last stroke.
    pub parts: Vec<(String, usize, usize)>,
    /// Whether these are a pen's own strokes in their order, and not traced from a font.
    pub penned: bool,
    weight: f32,
}

impl Glyph {
    /// A template from outside the library, with no components.
    pub fn new(strokes: Vec<Stroke>, penned: bool) -> Self {
        Self {
            strokes,
            parts: Vec::new(),
            penned,
            weight: 1.0,
        }
    }
}

#[derive(Deserialize)]
struct Record {
    character: char,
    strokes: Vec<Vec<(f32, f32)>>,
    parts: Vec<(String, usize, usize)>,
}

pub struct Library {
    /// The characters of each network output.
    pub shapes: Vec<Vec<char>>,
    glyphs: BTreeMap<char, Vec<Glyph>>,
}

pub fn is_kanji(character: char) -> bool {
    Script::of(character) == Script::Kanji
}

impl Library {
    pub fn load(cache: &Path) -> Outcome<Self> {
        let shapes = std::fs::read_to_string(cache.join("shapes.txt"))?;
        let shapes: Vec<Vec<char>> = shapes.lines().map(|line| line.chars().collect()).collect();
        let mut files: Vec<_> = std::fs::read_dir(cache.join("glyphs"))?
            .map(|entry| entry.map(|entry| entry.path()))
            .collect::<Result<_, _>>()?;
        files.sort();
        let mut glyphs: BTreeMap<char, Vec<Glyph>> = BTreeMap::new();
        for file in files {
            let source = file.file_stem().unwrap_or_default().to_string_lossy();
            for line in std::fs::read_to_string(&file)?.lines() {
                let record: Record = serde_json::from_str(line)?;
                glyphs
                    .entry(record.character)
                    .or_default()
                    .push(glyph(record, &source));
            }
        }
        if let Some(lacking) = shapes.iter().flatten().find(|c| !glyphs.contains_key(c)) {
            return Err(format!("no source has a template for {lacking}").into());
        }
        Ok(Self { shapes, glyphs })
    }

    /// Adds digits that people wrote, each one unit high around the origin. Together they count about
    /// as much as a digit's other templates.
    pub fn add_real(&mut self, digits: &[(char, Vec<Stroke>)]) {
        for (digit, strokes) in digits {
            let in_em = |it: &Stroke| it.iter().map(|&it| it * 0.7 + vec2(0.5, 0.5)).collect();
            self.glyphs.entry(*digit).or_default().push(Glyph {
                weight: 200.0 / digits.len() as f32,
                ..Glyph::new(strokes.iter().map(in_em).collect(), true)
            });
        }
    }

    /// The templates that have a pen's own strokes.
    pub fn penned(&self) -> impl Iterator<Item = (char, &Glyph)> {
        let all = self.glyphs.iter();
        all.flat_map(|(&it, glyphs)| glyphs.iter().map(move |glyph| (it, glyph)))
            .filter(|it| it.1.penned)
    }

    pub fn has(&self, character: char) -> bool {
        self.glyphs.contains_key(&character)
    }

    /// The character as a copybook has it.
    pub fn standard(&self, character: char) -> &Glyph {
        let glyphs = &self.glyphs[&character];
        glyphs.iter().fold(&glyphs[0], |best, next| {
            if next.weight > best.weight {
                next
            } else {
                best
            }
        })
    }

    /// One of a character's templates; those with true stroke order count `pen_weight` times.
    pub fn pick(&self, character: char, pen_weight: f32, random: &mut Random) -> &Glyph {
        let glyphs = &self.glyphs[&character];
        let weight = |g: &Glyph| g.weight * if g.penned { pen_weight } else { 1.0 };
        &glyphs[random.weighted(&running_totals(glyphs.iter().map(weight)))]
    }
}

fn glyph(record: Record, source: &str) -> Glyph {
    let penned = !source.starts_with("font");
    let weight = match source {
        "pen-kanjivg" if is_kanji(record.character) => 6.0,
        "pen-kanjivg" if record.character.is_ascii() => 2.0,
        "pen-kanjivg" => 7.0,
        "pen-forms" if record.character > 'ぁ' => 3.0,
        "pen-forms" => 5.0,
        "pen-quick" if record.character < 'ァ' => 4.0,
        "pen-quick" => 2.0,
        "pen-hanzi" => 3.0,
        _ if source.contains("aoyagi") || source.contains("kouzan") => {
            if ('ぁ'..='ん').contains(&record.character) {
                1.5
            } else {
                0.5
            }
        }
        _ => 1.0,
    };
    let simplify = |points: &Vec<(f32, f32)>| {
        let stroke: Stroke = points.iter().map(|&(x, y)| vec2(x, y) / 1000.0).collect();
        corners(&stroke, 0.005)
            .into_iter()
            .map(|i| stroke[i])
            .collect()
    };
    Glyph {
        strokes: record.strokes.iter().map(simplify).collect(),
        parts: record.parts,
        penned,
        weight,
    }
}
