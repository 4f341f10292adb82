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
        let (mut text, mut characters) = (String::new(), Vec::<Character>::new());
        for (at, mut character) in answer::characters(self.pen, readings)
            .into_iter()
            .enumerate()
        {
            text.extend(
                readings[..at]
                    .last()
                    .and_then(|&before| self.separator(before, readings[at], true)),
            );
            if character.text == "C" && text.ends_with('°') {
                text.pop();
                character.text = "℃".into();
                character
                    .strokes
                    .extend(characters.pop().into_iter().flat_map(|ring| ring.strokes));
                character.strokes.sort_unstable();
                character.strokes.dedup();
            }
            text.push_str(&character.text);
            characters.push(character);
        }
        (text, characters)
    }
}

/// Japanese has no spaces, so only the gaps between ASCII characters of one line are measured.
fn latin_gap(pen: &Pen, before: Reading, after: Reading) -> Option<f32> {
    let (left, right) = (pen.span(before.edge), pen.span(after.edge));
    let is_latin = before.character.is_ascii() && after.character.is_ascii_alphanumeric();
    (is_latin && left.line == right.line).then_some(right.bounds.min.x - left.bounds.max.x)
}
