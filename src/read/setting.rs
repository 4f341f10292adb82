//! Sets readings as text: line breaks, the spaces between Latin words and between numbers, and ℃.

use crate::evidence::Witness;
use crate::geometry::Bounds;
use crate::script::Script;
use crate::search::{Evidence, Reading};
use crate::sorted::Sorted;
use crate::Character;

/// A space is at least this wide, in characters, and twice the usual gap between letters.
const LEAST_SPACE: f32 = 0.5;
/// A word is parted only by this much.
const LEAST_INNER_SPACE: f32 = 1.1;
/// Beside Japanese, the least gap in characters that parts two terms, and how many times the usual gap
/// of its line that must be. Less will do between a surname and a given name.
const TERM_GAP: (f32, f32) = (0.9, 3.0);
const NAME_GAP: (f32, f32) = (0.4, 2.0);

// In the height of the digits. People space the digits of one number widely, but evenly, so a gap
// parts two numbers by standing out from the other gaps of its line.
const NUMBER_GAPS: (f32, f32) = (0.6, 1.5);
const STANDS_OUT: f32 = 2.5;
/// The usual gap of a line that has no other.
const USUAL_GAP: f32 = 0.45;
/// A 1 is given the room of a wider digit.
const NARROWEST_DIGIT: f32 = 0.3;

pub struct Setting<'a, W> {
    witness: &'a W,
    space: f32,
    /// Between all the neighbours of the best reading, each with its line and the edge after it.
    gaps: Vec<(f32, usize, usize)>,
    /// What the gap that parts two numbers is multiplied by.
    strictness: f32,
    /// In a field for a number, a circled digit is that digit.
    is_number: bool,
}

pub fn characters(evidence: &impl Evidence, readings: &[Reading]) -> Vec<Character> {
    let character = |r: &Reading| Character {
        text: r.character.into(),
        strokes: evidence.strokes(r.edge).to_vec(),
    };
    readings.iter().map(character).collect()
}

/// Two neighbours on one line, and that line.
fn beside(
    witness: &impl Witness,
    before: Reading,
    after: Reading,
) -> Option<(Bounds, Bounds, usize)> {
    let ((line, left), (next, right)) = (witness.place(before.edge)?, witness.place(after.edge)?);
    (line == next).then_some((left, right, line))
}

/// Japanese has no spaces, so only the gaps between ASCII characters make Latin words.
fn is_latin(before: Reading, after: Reading) -> bool {
    before.character.is_ascii() && after.character.is_ascii_alphanumeric()
}

pub fn lower_median(sorted: &[f32]) -> Option<f32> {
    sorted.get(sorted.len().saturating_sub(1) / 2).copied()
}

impl<'a, W: Witness> Setting<'a, W> {
    pub fn new(witness: &'a W, best: &[Reading]) -> Self {
        let (mut gaps, mut latin) = (Vec::new(), Vec::new());
        for pair in best.windows(2) {
            if let Some((left, right, line)) = beside(witness, pair[0], pair[1]) {
                let gap = right.min.x - left.max.x;
                gaps.push((gap, line, pair[1].edge));
                latin.extend(is_latin(pair[0], pair[1]).then_some(gap));
            }
        }
        gaps.order_by(|a, b| a.0.total_cmp(&b.0));
        latin.order_by(f32::total_cmp);
        Self {
            witness,
            space: LEAST_SPACE.max(2.0 * lower_median(&latin).unwrap_or(0.0)),
            gaps,
            strictness: 1.0,
            is_number: false,
        }
    }

    /// The same for a number's field, asking so many times the gap to part two numbers.
    pub fn parting_numbers_by(self, strictness: f32) -> Self {
        Self {
            strictness,
            is_number: true,
            ..self
        }
    }

    pub fn separator(&self, before: Reading, after: Reading, in_word: bool) -> Option<char> {
        let Some((left, right, line)) = beside(self.witness, before, after) else {
            return self.witness.place(after.edge).map(|_| '\n');
        };
        let (gap, pair) = (
            right.min.x - left.max.x,
            [before.character, after.character],
        );
        let is_apart = if pair.iter().all(char::is_ascii_digit)
            && self.witness.ring(before.edge) != self.witness.ring(after.edge)
        {
            true
        } else if pair.iter().all(char::is_ascii_digit) {
            let size = (left.extent() + right.extent()) / 2.0;
            let room = |it: Bounds| (NARROWEST_DIGIT * size - it.width()).max(0.0) / 2.0;
            let usual = self.usual_gap(line, after).map(|it| it / size);
            let least =
                (STANDS_OUT * usual.unwrap_or(USUAL_GAP)).clamp(NUMBER_GAPS.0, NUMBER_GAPS.1);
            gap - room(left) - room(right) > self.strictness * least * size
        } else if in_word || pair.iter().all(|it| matches!(it, '0'..='9' | '.')) {
            is_latin(before, after) && gap > self.space.max(LEAST_INNER_SPACE)
        } else {
            is_latin(before, after) && gap > self.space
        };
        is_apart.then_some(' ')
    }

    /// Of a line, without the gap before one reading.
    fn usual_gap(&self, line: usize, after: Reading) -> Option<f32> {
        let others = self
            .gaps
            .iter()
            .filter(|it| it.1 == line && it.2 != after.edge);
        lower_median(&Vec::from_iter(others.map(|it| it.0)))
    }

    fn stands_out(&self, before: Reading, after: Reading, (least, times): (f32, f32)) -> bool {
        beside(self.witness, before, after).is_some_and(|(left, right, line)| {
            let gap = right.min.x - left.max.x;
            gap > least && gap > times * self.usual_gap(line, after).unwrap_or(0.0)
        })
    }

    /// Whether a wide gap parts two words that would otherwise run together as one term.
    pub fn parts_terms(&self, before: Reading, after: Reading) -> bool {
        let makes_terms = |it: Reading| {
            it.character.is_alphanumeric()
                && !matches!(
                    Script::of(it.character),
                    Script::Hiragana | Script::SmallHiragana
                )
        };
        makes_terms(before)
            && (makes_terms(after) || after.character == '#')
            && self.stands_out(before, after, TERM_GAP)
    }

    pub fn may_part_names(&self, before: Reading, after: Reading) -> bool {
        self.stands_out(before, after, NAME_GAP)
    }

    /// One word of a running text.
    pub fn word(&self, readings: &[Reading]) -> (String, Vec<Character>) {
        self.set(readings, |before, after| {
            self.separator(before, after, true)
        })
    }

    /// A name or a number, which may run on over lines. Only two numbers or two Latin words are parted.
    pub fn entry(&self, readings: &[Reading]) -> (String, Vec<Character>) {
        self.set(readings, |before, after| {
            let both = |is: fn(&char) -> bool| is(&before.character) && is(&after.character);
            let may_part = both(char::is_ascii_digit) || both(char::is_ascii_lowercase);
            may_part.then(|| self.separator(before, after, false).and(Some(' ')))?
        })
    }

    /// All that a ring holds, as one character with the ring. Only a number has a form of its own for that.
    fn circled(&self, readings: &[Reading]) -> Option<Character> {
        let mut strokes = vec![self.witness.ring(readings[0].edge)?];
        strokes.extend(readings.iter().flat_map(|it| self.witness.strokes(it.edge)));
        strokes.sort_unstable();
        strokes.dedup();
        let inner = String::from_iter(readings.iter().map(|it| it.character));
        // No ring holds an l or an I.
        let number = inner
            .replace(['l', 'I', '/', 'Ⅰ'], "1")
            .replace(['O', 'o', '○'], "0")
            .parse::<u8>();
        let numeral = number
            .ok()
            .and_then(|it| ('①'..='⑳').nth(usize::from(it.checked_sub(1)?)));
        let text = match numeral.filter(|_| !self.is_number) {
            Some(numeral) => numeral.into(),
            None => Some(inner).filter(|_| readings.len() == 1)?,
        };
        Some(Character { text, strokes })
    }

    fn set(
        &self,
        readings: &[Reading],
        separator: impl Fn(Reading, Reading) -> Option<char>,
    ) -> (String, Vec<Character>) {
        let (mut text, mut characters, mut before) = (String::new(), Vec::new(), None);
        let ring = |it: &Reading| self.witness.ring(it.edge);
        for run in readings.chunk_by(|a, b| ring(a).is_some() && ring(a) == ring(b)) {
            let circled = self.circled(run);
            for (at, &reading) in run.iter().enumerate() {
                let before = before
                    .replace(reading)
                    .filter(|_| circled.is_none() || at == 0);
                text.extend(before.and_then(|it| separator(it, reading)));
                text.extend(circled.is_none().then_some(reading.character));
            }
            text.extend(circled.iter().map(|it| it.text.as_str()));
            characters
                .extend(circled.map_or_else(|| self::characters(self.witness, run), |it| vec![it]));
        }
        join_degrees(&mut characters);
        (text.replace("°C", "℃"), characters)
    }
}

/// Makes one ℃ of each ° and C.
fn join_degrees(characters: &mut Vec<Character>) {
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
