//! The grammar of a field for a number: any number of a chart, and the field's own pattern.

use super::literal::Literal;
use crate::numbers::{Digits, SEPARATORS, UNITS};
use crate::script::Script;
use crate::search::Grammar;
use crate::trie::{self, Trie, ROOT};
use karute_ink_meaning::lab::{ARROWS, GRADES};
use karute_ink_meaning::pattern::{Pattern, Token};
use std::sync::LazyLock;

/// The log odds that a writer ignores what the field asks for, be that a pattern or any number.
const OFF_PATTERN: f32 = -5.0;
/// The ink's weights were fitted beside characters that are less likely than those of a number or a dosage,
/// so without this a path would gain by its length, and a 4 by being read as 11.
pub const EACH_CHARACTER: f32 = -3.0;
/// The log probability of a sign, and of any one unit.
const SIGN: f32 = -5.0;
const UNIT: f32 = -5.0;
/// Likewise of a comparator, an arrow or a grade. The commoner two comparators are the first.
const LAB_SIGN: f32 = -3.5;
const COMPARATORS: [(char, f32); 4] = [('<', 0.0), ('>', 0.0), ('≦', -2.0), ('≧', -2.0)];
/// A word before the number may have this many kanji. Without such words, the field's pattern would
/// put one of its eras in their place.
const LONGEST_WORD: u8 = 2;

/// Whether a grade ends at each place.
static GRADE_FORMS: LazyLock<Trie<bool>> = LazyLock::new(|| {
    let mut forms = Trie::default();
    for form in GRADES.iter().copied().flatten() {
        *forms.entry(form.chars()) = true;
        *forms.entry(format!("({form})").chars()) = true;
    }
    forms
});

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Start,
    /// After this many kanji that no form has, such as 約 or an unknown era.
    Word(u8),
    /// Before a token of a form, or past the last.
    Before(Place),
    Number(Place, Digits),
    /// In a unit of this index, after this many characters.
    Unit(u8, u8),
    /// In a result such as 2+ or (-).
    Grade(trie::Place),
    /// After the arrow that ends a result.
    Arrowed,
    /// In a text that is no number.
    Other(Option<Script>),
}

/// A form and a token of it.
type Place = (u8, u8);

/// The field's forms are on the first track, and any other text on the second.
pub struct Numbers<'a>(pub &'a Pattern, pub Literal<'a>);

impl Numbers<'_> {
    fn token(&self, (form, token): Place) -> Option<Token> {
        self.0.forms[usize::from(form)]
            .tokens
            .get(usize::from(token))
            .copied()
    }

    /// Begins each form, or goes on with a word before it.
    fn open(&self, written: u8, likely: &[(char, f32)], visit: &mut impl FnMut(char, State, f32)) {
        let other = if self.0.has_forms() { OFF_PATTERN } else { 0.0 };
        for form in 0..self.0.forms.len() as u8 {
            self.begin((form, 0), if form == 0 { other } else { 0.0 }, visit);
        }
        if written == 0 {
            for (sign, rarity) in COMPARATORS {
                visit(sign, State::Before((0, 0)), other + LAB_SIGN + rarity);
            }
            grade(ROOT, other + LAB_SIGN, visit);
        }
        let kanji = likely.iter().filter(|it| Script::of(it.0) == Script::Kanji);
        for &(character, _) in kanji.filter(|_| written < LONGEST_WORD && self.0.has_forms()) {
            let score = self.1 .0.log_probability(None, character);
            visit(character, State::Word(written + 1), score);
        }
    }

    fn begin(&self, place: Place, score: f32, visit: &mut impl FnMut(char, State, f32)) {
        match self.token(place) {
            None => {}
            Some(Token::Character(it)) => visit(it, State::Before((place.0, place.1 + 1)), score),
            Some(Token::Unit) => {
                for (index, first) in (0..).zip(UNITS.iter().flat_map(|it| it.chars().next())) {
                    visit(first, State::Unit(index, 1), score + UNIT);
                }
            }
            Some(number) => {
                if number != Token::Whole && place.1 == 0 {
                    for sign in ['-', '+'] {
                        visit(sign, State::Number(place, Digits::default()), score + SIGN);
                    }
                }
                self.go_on(place, Digits::default(), score, visit);
            }
        }
    }

    fn go_on(
        &self,
        place: Place,
        digits: Digits,
        score: f32,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let takes = |&it: &char| self.token(place).is_some_and(|token| token.takes(it));
        for character in ('0'..='9').chain(SEPARATORS).filter(takes) {
            if let Some((digits, chance)) = digits.then(character) {
                visit(character, State::Number(place, digits), score + chance.ln());
            }
        }
    }
}

fn grade(place: trie::Place, score: f32, visit: &mut impl FnMut(char, State, f32)) {
    for &(character, next) in GRADE_FORMS.children(place) {
        visit(character, State::Grade(next), score);
    }
}

impl Grammar for Numbers<'_> {
    type State = State;

    fn start(&self) -> State {
        State::Start
    }

    fn follow(
        &self,
        state: State,
        track: usize,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, State, f32),
    ) {
        let mut other = |script, paid: f32| {
            self.1.follow(script, 0, likely, |it, next, own| {
                visit(it, State::Other(next), paid + own + EACH_CHARACTER)
            });
        };
        match (state, track) {
            (State::Start, 1) => return other(None, OFF_PATTERN),
            (State::Other(script), 1) => return other(script, 0.0),
            (_, 1) => return,
            _ => {}
        }
        let mut visit =
            |character, state, score: f32| visit(character, state, score + EACH_CHARACTER);
        let has_value = matches!(
            state,
            State::Before(_) | State::Number(..) | State::Unit(..)
        );
        if let Some(end) = self.finish(state).filter(|_| has_value) {
            (ARROWS.into_iter()).for_each(|it| visit(it, State::Arrowed, end + LAB_SIGN));
        }
        match state {
            State::Other(_) | State::Arrowed => {}
            State::Grade(place) => grade(place, 0.0, &mut visit),
            State::Start => self.open(0, likely, &mut visit),
            State::Word(written) => self.open(written, likely, &mut visit),
            State::Before(place) => self.begin(place, 0.0, &mut visit),
            State::Number(place, digits) => {
                self.go_on(place, digits, 0.0, &mut visit);
                if let Some(end) = digits.end() {
                    self.begin((place.0, place.1 + 1), end.ln(), &mut visit);
                }
            }
            State::Unit(unit, written) => {
                if let Some(next) = UNITS[usize::from(unit)].chars().nth(written.into()) {
                    visit(next, State::Unit(unit, written + 1), 0.0);
                }
            }
        }
    }

    fn finish(&self, state: State) -> Option<f32> {
        let is_last = |place| matches!(self.token(place), None | Some(Token::Unit));
        match state {
            State::Start | State::Word(_) => None,
            State::Other(_) | State::Arrowed => Some(0.0),
            State::Grade(place) => GRADE_FORMS.value(place).then_some(0.0),
            State::Before(place @ (form, token)) => {
                let ends_early = self.0.forms[usize::from(form)].may_end_before(token.into());
                (ends_early || is_last(place)).then_some(0.0)
            }
            State::Number(place, digits) => digits
                .end()
                .filter(|_| is_last((place.0, place.1 + 1)))
                .map(f32::ln),
            State::Unit(unit, written) => {
                (UNITS[usize::from(unit)].chars().count() == usize::from(written)).then_some(0.0)
            }
        }
    }
}
