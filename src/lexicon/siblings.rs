//! Finding names by their folded text, whole or but for their numbers.

use super::{Cursor, EntryId, Lexicon, Part};
use crate::numbers::{Quantified, SEPARATORS};
use crate::sorted::Sorted;

/// The most characters of one number with its unit.
const LONGEST_QUANTITY: usize = 16;

impl Lexicon {
    pub(crate) fn characters(&self, part: Part, id: EntryId) -> impl Iterator<Item = char> + '_ {
        let symbols = self.automaton(part).key(id);
        symbols.map(|symbol| self.alphabet[symbol as usize])
    }

    pub(crate) fn find_name(&self, text: impl IntoIterator<Item = char>) -> Option<EntryId> {
        let names = self.automaton(Part::Name);
        names.entry_at(self.walk(names.root(), text)?)
    }

    /// The names that are this text with other numbers or units, such as a drug's strengths.
    pub(crate) fn siblings(&self, text: &Quantified) -> Vec<EntryId> {
        let names = self.automaton(Part::Name);
        let mut cursors = Vec::from_iter(self.walk(names.root(), text.frame[0].iter().copied()));
        for part in &text.frame[1..] {
            let mut ends = Vec::new();
            for cursor in cursors {
                self.pass_quantity(cursor, 0, &mut ends);
            }
            ends.order_by(Ord::cmp);
            ends.dedup();
            let onward = |cursor| self.walk(cursor, part.iter().copied());
            cursors = ends.into_iter().filter_map(onward).collect();
        }
        let is_sibling = |&id: &EntryId| {
            Quantified::of(self.characters(Part::Name, id)).differs_in_number_alone(text)
        };
        let ids = cursors.into_iter().filter_map(|it| names.entry_at(it));
        ids.filter(is_sibling).collect()
    }

    /// Whether some name holds both texts.
    pub(crate) fn has_name_with(&self, parts: [&str; 2]) -> bool {
        let (mut found, mut name) = (false, String::new());
        self.automaton(Part::Name).for_each_key(|_, key| {
            name.clear();
            name.extend(key.iter().map(|&symbol| self.alphabet[symbol as usize]));
            found = found || parts.iter().all(|part| name.contains(part));
        });
        found
    }

    fn walk(&self, from: Cursor, text: impl IntoIterator<Item = char>) -> Option<Cursor> {
        let step = |cursor, character| {
            self.automaton(Part::Name)
                .step(cursor, self.symbol(character)?)
        };
        text.into_iter().try_fold(from, step)
    }

    /// Adds every place that a digit, and more of what a quantity is made of, leads to.
    fn pass_quantity(&self, from: Cursor, depth: usize, ends: &mut Vec<Cursor>) {
        self.automaton(Part::Name)
            .for_each_next(from, |symbol, next| {
                let character = self.alphabet[symbol as usize];
                let goes_on = character.is_ascii_alphabetic()
                    || SEPARATORS.contains(&character)
                    || matches!(character, '%' | 'μ' | '°');
                if depth < LONGEST_QUANTITY
                    && (character.is_ascii_digit() || (depth > 0 && goes_on))
                {
                    ends.push(next);
                    self.pass_quantity(next, depth + 1, ends);
                }
            });
    }
}
