//! Latin letters and numbers under a pen: the strokes of a [`Cursive`] writer, as the pen makes them.

use super::cursive::{Cursive, Part, Role, SMALL_LETTER};
use super::lines::Marked;
use super::random::Random;
use karute_ink::internals::geometry::{resample, smooth, vec2};

/// The text in a pen writer's hand, in ems. The owners count its characters without the spaces.
pub fn write(text: &str, writer: &Cursive, random: &mut Random) -> Vec<Marked> {
    let words = writer.parts(text, random);
    let (waits_for_the_word, rounding) = (random.chance(0.4), random.below(4));
    let mut strokes = Vec::from_iter(
        words
            .into_iter()
            .flat_map(|word| assembled(word, waits_for_the_word)),
    );
    let width = 0.95 * random.factor(0.22);
    let slant = if random.chance(0.2) {
        random.between(0.0, 0.6)
    } else {
        0.0
    };
    let slope = random.normal(1.0) * if random.chance(0.2) { 0.08 } else { 0.02 };
    for stroke in &mut strokes {
        (0..rounding).for_each(|_| smooth(&mut stroke.points));
        for point in &mut stroke.points {
            *point = vec2(point.x * width - point.y * slant, point.y).rotated(slope) * SMALL_LETTER;
        }
    }
    strokes
}

/// Runs the letters and their ligatures together. Dots and bars wait until the pen is lifted.
fn assembled(word: Vec<Part>, waits_for_the_word: bool) -> Vec<Marked> {
    let (mut strokes, mut waiting) = (Vec::<Marked>::new(), Vec::new());
    let mut stays_down = false;
    for Part {
        points,
        owner,
        role,
    } in word
    {
        let mut next = Marked::of(Some(owner), resample(&points, 0.08, 400));
        if role == Role::Ligature {
            let half = next.owners.len() / 2;
            next.owners[..half].fill(Some(owner - 1));
        }
        let goes_on = stays_down || matches!(role, Role::Ligature | Role::Trail);
        match (role, strokes.last_mut()) {
            (Role::Mark, _) => waiting.push(next),
            (_, Some(last)) if goes_on => {
                last.points.extend(next.points);
                last.owners.extend(next.owners);
            }
            _ => {
                let is_due = |it: &mut Marked| !waits_for_the_word && it.owners[0] < Some(owner);
                strokes.extend(waiting.extract_if(.., is_due));
                strokes.push(next);
            }
        }
        if role == Role::Sign {
            strokes.append(&mut waiting);
        }
        stays_down = matches!(role, Role::Ligature | Role::Lead);
    }
    strokes.append(&mut waiting);
    strokes
}
