//! Sets readings as text: line breaks, spaces between Latin words, and ℃.

use crate::evidence::pen::Pen;
use crate::read::answer;
use crate::search::Reading;
use crate::Character;

/// A space is at least this wide, in characters, and twice the usual gap between letters.
const LEAST_SPACE: f32 = 0.5;
/// A word or a number is parted only by this much.
const LEAST_INNER_SPACE: f32 = 1.1;

pub struct Setting<'a> {
    pen: &'a Pen<'a>,
    space: f32,
}

impl<'a> Setting<'a> {
    pub fn new(pen: &'a Pen<'a>, best: &[Reading]) -> Self {
        let mut gaps: Vec<f32> = best
            .windows(2)
            .filter_map(|pair| latin_gap(pen, pair[0], pair[1]))
            .collect();
        gaps.sort_by(f32::total_cmp);
        let usual = gaps
            .get(gaps.len().saturating_sub(1) / 2)
            .copied()
            .unwrap_or(0.0);
        Self {
            pen,
            space: LEAST_SPACE.max(2.0 * usual),
        }
    }

    pub fn separator(&self, before: Reading, after: Reading, in_word: bool) -> Option<char> {
        if self.pen.span(before.edge).line != self.pen.span(after.edge).line {
            return Some('\n');
        }
        let in_number = [before, after]
            .iter()
            .all(|it| matches!(it.character, '0'..='9' | '.'));
        let least = if in_word || in_number {
            self.space.max(LEAST_INNER_SPACE)
        } else {
            self.space
        };
        (latin_gap(self.pen, before, after)? > least).then_some(' ')
    }

    pub fn set(&self, readings: &[Reading]) -> (String, Vec<Character>) {
        let mut characters = answer::characters(self.pen, readings);
        let mut text = String::new();
        for (at, character) in characters.iter().enumerate() {
            let before = readings[..at].last();
            text.extend(before.and_then(|&before| self.separator(before, readings[at], true)));
            text.push_str(&character.text);
        }
        join_degrees(&mut characters);
        (text.replace("°C", "℃"), characters)
    }
}

/// Makes one ℃ of each ° and C.
pub fn join_degrees(characters: &mut Vec<Character>) {
    characters.dedup_by(|letter, ring| {
        let is_degrees = ring.text == "°" && letter.text == "C";
        if is_degrees {
            ring.text = "℃".into();
            ring.strokes.append(&mut letter.strokes);
            ring.strokes.sort_unstable();
            ring.strokes.dedup();
        }
        is_degrees
    });
}

/// Japanese has no spaces, so only the gaps between ASCII characters of one line are measured.
fn latin_gap(pen: &Pen, before: Reading, after: Reading) -> Option<f32> {
    let (left, right) = (pen.span(before.edge), pen.span(after.edge));
    let is_latin = before.character.is_ascii() && after.character.is_ascii_alphanumeric();
    (is_latin && left.line == right.line).then_some(right.bounds.min.x - left.bounds.max.x)
}
