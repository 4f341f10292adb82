//! A problem list: names that are parted by spaces, commas or line breaks, or numbered #1 or ①.

use super::remarked::{Likely, Remarked, Said};
use crate::coding::NUMBER_FORMS;
use crate::probability::log_sigmoid;
use crate::search::space_odds;
use crate::trie::{Place, Trie, ROOT};
use std::sync::LazyLock;

/// The log probabilities of a further name after a space, and of what else parts names: a comma or a number.
const FURTHER: f32 = -1.5;
pub const SEPARATOR: f32 = -5.0;
/// A gap with lower odds of being a space is not tried as one.
const NO_SPACE: f32 = -2.0;
pub const SEPARATORS: [char; 4] = ['、', ',', '・', '/'];

#[derive(Default, Clone, Copy, PartialEq)]
enum Ending {
    #[default]
    None,
    /// A bare digit numbers a name only if it has a ring.
    InARing,
    Whole,
}

static NUMBERS: LazyLock<Trie<Ending>> = LazyLock::new(|| {
    let mut numbers = Trie::default();
    for (digit, circled) in ('1'..='9').zip('①'..) {
        *numbers.entry([digit].into_iter()) = Ending::InARing;
        *numbers.entry([circled].into_iter()) = Ending::Whole;
        for form in NUMBER_FORMS {
            *numbers.entry(form.chars().map(|it| if it == '_' { digit } else { it })) =
                Ending::Whole;
        }
    }
    numbers
});

/// A count is that of the names and numbers before, so it changes where one of them begins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    Start,
    /// In the first name, which another track spells.
    First(Said),
    /// After a comma or a space.
    Parted(u8),
    Number(u8, Place),
    /// After a number and the gap that follows it.
    Numbered(u8),
    Name(u8, Said),
}

impl State {
    pub fn said(self) -> Option<Said> {
        match self {
            Self::First(it) | Self::Name(_, it) => Some(it),
            _ => None,
        }
    }

    pub fn is_parted(self) -> bool {
        matches!(self, Self::Parted(_))
    }

    pub fn count(self) -> u8 {
        match self {
            Self::Start | Self::First(_) => 0,
            Self::Parted(it) | Self::Number(it, _) | Self::Numbered(it) | Self::Name(it, _) => it,
        }
    }
}

pub struct Several<'a>(pub Remarked<'a>);

impl Several<'_> {
    pub fn past_gap(&self, state: State, gap: impl Fn() -> f32, mut visit: impl FnMut(State, f32)) {
        visit(state, 0.0);
        let odds = space_odds(gap());
        if let State::Number(count, place) = state {
            match NUMBERS.value(place) {
                Ending::Whole => visit(State::Numbered(count), 0.0),
                Ending::InARing if odds == f32::INFINITY => visit(State::Numbered(count), 0.0),
                _ => {}
            }
        } else if let Some(name) = state.said().filter(|_| odds > NO_SPACE) {
            if let Some(end) = self.0.finish(name) {
                visit(
                    State::Parted(state.count()),
                    end + FURTHER + log_sigmoid(odds),
                );
            }
        }
    }

    pub fn follow(&self, state: State, likely: Likely, mut visit: impl FnMut(char, State, f32)) {
        let (count, next) = (state.count(), state.count().saturating_add(1));
        let is_likely = |character| likely.iter().any(|it| it.0 == character);
        let mut number = |count, place, score: f32| {
            for &(it, place) in NUMBERS.children(place).iter().filter(|it| is_likely(it.0)) {
                visit(it, State::Number(count, place), score);
            }
        };
        match state {
            State::Start | State::Parted(_) => number(next, ROOT, SEPARATOR),
            State::Number(_, place) => number(count, place, 0.0),
            _ => {}
        }
        match state {
            State::Parted(_) | State::Numbered(_) => {
                let visit = &mut |it, said, own| visit(it, State::Name(next, said), own);
                Remarked::cue_before(likely, visit);
                self.0.begin_name(likely, visit);
            }
            State::Name(_, said) => {
                let visit = &mut |it, said, own| visit(it, State::Name(count, said), own);
                self.0.follow(said, likely, visit);
            }
            _ => {}
        }
        for separator in SEPARATORS.into_iter().filter(|&it| is_likely(it)) {
            if let Some(end) = state.said().and_then(|it| self.0.finish(it)) {
                visit(separator, State::Parted(count), end + SEPARATOR);
            }
        }
    }
}
