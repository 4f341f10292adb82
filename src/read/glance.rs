//! Finds where the lattice of a name needs more cuts, before it is searched.
//!
//! Most names are settled by their likeliest cuts alone, which spares the classifier most of its
//! work. Rival cuts are added only where the ink does not read as a stretch of some name. Ink that
//! still does not may be a number or a Latin word, and the last look at it is with the line network.

use crate::classify::Cache;
use crate::evidence::pen::{Pen, FULL_MARGIN};
use crate::evidence::Witness;
use crate::grammar::terms::Plausible;
use crate::lexicon::terms::{advanced, EDGE, START};
use crate::lexicon::{Cursor, Lexicon, Part};
use crate::script::FIRST_KANJI;
use crate::search::{search, Beam, Evidence, Reading};
use crate::Ink;

/// The margin of the first look: the likeliest cuts alone.
pub const GLANCE: f32 = 0.0;
/// The closer looks, each with its margin and with the log probability below which a character is
/// in doubt. A writer who is still writing gets only the first.
const CLOSER: [(f32, f32); 3] = [(3.0, -3.0), (5.5, -6.0), (FULL_MARGIN, -6.0)];
/// The ink is spelled as a term of the lexicon, only to tell look-alikes apart.
const BEAM: Beam = Beam::new(4, 10.0, 1);
/// A Latin word may pass for so few characters, even for clear ones.
const SHORT: usize = 3;
/// Letters that are taken for a kanji seldom reach this log probability.
const CLEAR_KANJI: f32 = -1.0;
/// So many characters are not one name, and the later looks at all that lies between names are spared.
const LONG: usize = 30;

pub fn look_closer(
    pen: &mut Pen,
    (ink, is_partial): (&Ink, bool),
    lexicon: &Lexicon,
    cache: &mut Cache,
) {
    let (terms, model) = (lexicon.terms(), pen.eye.model);
    let names = lexicon.automaton(Part::Name);
    let looks = &CLOSER[..if is_partial { 1 } else { CLOSER.len() }];
    for (look, &(margin, doubtful)) in looks.iter().enumerate() {
        let paths = search(pen, &Plausible { terms, model }, &[BEAM]);
        let text = Vec::from_iter(paths.iter().take(1).flat_map(|it| it.readings()));
        let mut begun = vec![names.root()];
        begun.extend(text.iter().scan(names.root(), |cursor, it| {
            *cursor = names.step(*cursor, lexicon.symbol(it.character)?)?;
            Some(*cursor)
        }));
        let seen = Seen {
            pen,
            lexicon,
            text,
            begun,
        };
        let follows = seen.as_expected(doubtful);
        let may_be_western = seen.may_be_western(&follows);
        let is_hopeless = || seen.text.len() > LONG || (!may_be_western && seen.is_unfinished());
        if !follows.contains(&false) || (look > 0 && is_hopeless()) {
            return;
        }
        if margin == FULL_MARGIN && may_be_western && pen.may_frame() {
            return pen.again(ink, cache);
        }
        let mut is_open = vec![true; pen.lattice().nodes() - 1];
        for (at, reading) in seen.text.iter().enumerate() {
            let edge = pen.lattice().edges()[reading.edge];
            is_open[edge.from..edge.to]
                .fill(follows[at.saturating_sub(1)..at + 2].contains(&false));
        }
        pen.widen((&is_open, margin), ink, cache);
    }
}

/// The ink as it reads so far.
struct Seen<'a> {
    pen: &'a Pen<'a>,
    lexicon: &'a Lexicon,
    text: Vec<Reading>,
    /// Where each number of its first characters leads among the names, while they begin one.
    begun: Vec<Cursor>,
}

impl Seen<'_> {
    /// The log probability of a reading's shape, and of its being whole.
    fn clarity(&self, reading: Reading) -> f32 {
        self.pen.shape(reading) + self.pen.candidate(reading.edge).whole
    }

    /// For each character, and then for the end, whether it is clear and follows as in some name.
    fn as_expected(&self, doubtful: f32) -> Vec<bool> {
        // A long list's terms are only a sample of it, so the names are asked too.
        let (terms, begun) = (self.lexicon.terms(), self.begun.get(self.text.len()));
        let (mut history, mut follows) = (START, Vec::new());
        for &reading in &self.text {
            let it = reading.character;
            // Another cut may give another number, and letters may be joined.
            let is_firm = !it.is_numeric() && !it.is_ascii_lowercase();
            let is_known = begun.is_some() || terms.has_seen(history, it);
            follows.push(is_known && is_firm && self.clarity(reading) > doubtful);
            history = advanced(history, it);
        }
        let names = self.lexicon.automaton(Part::Name);
        follows.push(begun.map_or(terms.has_seen(history, EDGE), |&it| {
            names.entry_at(it).is_some()
        }));
        follows
    }

    /// Whether all but the last character's width clearly begins names, and only ones that need more
    /// than two further characters.
    fn is_unfinished(&self) -> bool {
        let place = |it: &Reading| self.pen.place(it.edge);
        let Some((line, end)) = self.text.last().and_then(place) else {
            return false;
        };
        let is_behind =
            |it: &&Reading| place(it).is_some_and(|it| it.0 < line || it.1.min.x < end.max.x - 1.0);
        let count = self.text.iter().take_while(is_behind).count();
        let behind = &self.text[..count];
        let names = self.lexicon.automaton(Part::Name);
        (1..self.text.len()).contains(&count)
            && behind.iter().all(|&it| self.clarity(it) > CLOSER[0].1)
            && (self.begun.get(count)).is_some_and(|&it| names.remaining(it) & 0b111 == 0)
    }

    /// Whether it leaves room for a Latin word or a number. Clear kanji do not, nor does a Japanese
    /// name of some length.
    fn may_be_western(&self, follows: &[bool]) -> bool {
        let is_kanji = |it: &&Reading| {
            it.character >= FIRST_KANJI
                && self.pen.candidate(it.edge).has_many_strokes()
                && self.clarity(**it) > CLEAR_KANJI
        };
        let (length, kanji) = (self.text.len(), self.text.iter().filter(is_kanji).count());
        // The last character may be half written.
        let is_strange = || self.begun.len() <= length && follows[..length - 1].contains(&false);
        let has_small_letter = self.text.iter().any(|it| it.character.is_ascii_lowercase());
        5 * kanji <= length && (length <= SHORT || has_small_letter || is_strange())
    }
}
