//! The grammar of one line of a prescription: a drug as doctors shorten it, and the phrases of its usage.

use super::number::EACH_CHARACTER;
use super::usage::{Phrase, Role, NUMBER, PHRASES};
use crate::lexicon::products::{Detail, Kind, Part, Products};
use crate::lexicon::Lexicon;
use crate::numbers::Digits;
use crate::probability::log_sigmoid;
use crate::script::Script;
use crate::search::{space_odds, Beam, Grammar};
use crate::trie::{Place, ROOT};
use crate::Model;

/// Lines with a listed drug are on the first track, and all others on the second.
pub const BEAMS: [Beam; 2] = [Beam::new(200, 24.0, 4), Beam::new(48, 20.0, 2)];

// Log probabilities.
const PART: f32 = -1.5;
const PHRASE: f32 = -2.0;
/// Of a line with a drug that the list lacks, or with none.
const NO_LISTED_DRUG: f32 = -5.0;
const FREE_WORDS: f32 = -9.0;
/// Of a space within a word.
const SPACED_OUT: f32 = -2.5;
/// Of a character of unknown words, at most. Common as digits are, they must not be cheaper here than in a phrase.
const ANY_CHARACTER: f32 = -7.0;

/// Which of [`PHRASES`].
const LEADS: u8 = 0;
const STRENGTHS: u8 = 1;
const USAGE: u8 = 2;

/// What the last character is part of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token {
    Start,
    Stem(Place),
    /// Of the family's parts.
    Part(Place),
    /// A drug that the list lacks.
    Name(Script),
    /// With the number that is being written, if there is one.
    Phrase(u8, Place, Option<Digits>),
    /// Words that no phrase has.
    Free(Script),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct State {
    pub token: Token,
    /// Whether the last character began its token.
    pub begins: bool,
    pub family: Option<u32>,
    /// A bit for each role that has been written, and may not be again.
    written: u32,
    is_after_a_digit: bool,
    is_after_a_space: bool,
}

pub struct Orders<'a> {
    lexicon: &'a Lexicon,
    products: &'a Products,
    model: Option<&'a Model>,
}

type Likely<'a> = &'a [(char, f32)];

/// Roles that say the same thing share a bit. Those that may come again have none.
fn bit(role: Role) -> u32 {
    match role {
        Role::Divided | Role::Repeated | Role::Times => 1 << Role::Times as u32,
        Role::Days | Role::Weeks => 1 << Role::Days as u32,
        Role::Amount
        | Role::Timing
        | Role::Schedule
        | Role::Occasion
        | Role::Site
        | Role::Remark
        | Role::Joint
        | Role::Lead => 0,
        _ => 1 << role as u32,
    }
}

impl<'a> Orders<'a> {
    pub fn new(lexicon: &'a Lexicon, model: Option<&'a Model>) -> Self {
        Self {
            lexicon,
            products: lexicon.products(),
            model,
        }
    }

    pub fn family(&self, state: State) -> Option<&'a Detail> {
        let family = match state.token {
            Token::Stem(place) => *self.products.stems.value(place),
            _ => state.family,
        };
        Some(self.products.family(family?, self.lexicon))
    }

    /// The part of a drug that ends here.
    pub fn part(&self, state: State) -> Option<&'a Part> {
        let Token::Part(place) = state.token else {
            return None;
        };
        self.family(state)?.parts.value(place).as_ref()
    }

    /// The phrase that ends here.
    pub fn phrase(state: State) -> Option<Phrase> {
        let Token::Phrase(which, place, _) = state.token else {
            return None;
        };
        *PHRASES[usize::from(which)].value(place)
    }

    /// The state once its token has ended, and what that costs, if it can end here.
    fn closed(&self, mut state: State) -> Option<(State, f32)> {
        let score = match state.token {
            Token::Stem(place) => {
                state.family = Some((*self.products.stems.value(place))?);
                0.0
            }
            Token::Part(_) => match self.part(state)?.kind {
                Kind::Strength(_) => {
                    state.written |= bit(Role::Strength);
                    // It costs what any number does, so that the list only settles doubts about it.
                    Digits::chance(&self.part(state)?.text).map_or(0.0, f32::ln)
                }
                _ => 0.0,
            },
            Token::Phrase(_, _, digits) => {
                let phrase = Self::phrase(state).filter(|it| state.written & bit(it.role) == 0)?;
                state.written |= bit(phrase.role);
                phrase.rarity + digits.map_or(Some(1.0), Digits::end)?.ln()
            }
            Token::Start | Token::Name(_) | Token::Free(_) => 0.0,
        };
        Some((state, score))
    }

    /// Visits what may come next in the token that is being written.
    fn go_on(&self, state: State, likely: Likely, visit: &mut impl FnMut(char, Token, f32)) {
        match state.token {
            Token::Start => {}
            Token::Stem(place) => {
                for &(it, place) in self.products.stems.children(place) {
                    visit(it, Token::Stem(place), 0.0);
                }
            }
            Token::Part(place) => {
                for &(it, place) in self
                    .family(state)
                    .map_or(&[][..], |it| it.parts.children(place))
                {
                    visit(it, Token::Part(place), 0.0);
                }
            }
            Token::Name(script) => self.freely(Some(script), likely, &mut |it, script, own| {
                // Its first number is a strength or an amount.
                if !it.is_ascii_digit() && it != '(' {
                    visit(it, Token::Name(script), own);
                }
            }),
            Token::Free(script) => self.freely(Some(script), likely, &mut |it, script, own| {
                visit(it, Token::Free(script), own)
            }),
            Token::Phrase(which, place, digits) => {
                let mut number = |digits: Digits, place| {
                    let fraction = (which == USAGE).then_some('/');
                    for character in ('0'..='9').chain(['.', ',']).chain(fraction) {
                        if let Some((digits, chance)) = digits.then(character) {
                            visit(
                                character,
                                Token::Phrase(which, place, Some(digits)),
                                chance.ln(),
                            );
                        }
                    }
                };
                let phrases = &PHRASES[usize::from(which)];
                match (digits, phrases.step(place, NUMBER)) {
                    (Some(digits), _) => number(digits, place),
                    (None, Some(place)) => number(Digits::default(), place),
                    _ => {}
                }
                if let Some(end) = digits.map_or(Some(1.0), Digits::end) {
                    for &(it, place) in phrases.children(place).iter().filter(|it| it.0 != NUMBER) {
                        visit(it, Token::Phrase(which, place, None), end.ln());
                    }
                }
            }
        }
    }

    fn freely(
        &self,
        before: Option<Script>,
        likely: Likely,
        visit: &mut impl FnMut(char, Script, f32),
    ) {
        for &(it, _) in likely {
            let own = self
                .model
                .map_or(ANY_CHARACTER, |model| model.log_probability(before, it));
            visit(it, Script::of(it), own.min(ANY_CHARACTER));
        }
    }

    /// Visits the first character of each token that may follow one that has ended.
    fn begin(
        &self,
        state: State,
        track: usize,
        likely: Likely,
        visit: &mut impl FnMut(char, Token, f32),
    ) {
        let mut open = |token, paid: f32| {
            self.go_on(State { token, ..state }, likely, &mut |it, token, own| {
                visit(it, token, paid + own)
            })
        };
        let phrases = |which| Token::Phrase(which, ROOT, None);
        let is_before_the_drug = matches!(state.token, Token::Start | Token::Phrase(LEADS, ..));
        let is_in_the_drug = matches!(
            state.token,
            Token::Stem(_) | Token::Part(_) | Token::Name(_) | Token::Phrase(STRENGTHS, ..)
        );
        if state.token == Token::Start {
            open(phrases(LEADS), PHRASE);
        }
        if is_before_the_drug && track == 0 {
            return open(
                Token::Stem(ROOT),
                -(self.products.count().max(1) as f32).ln(),
            );
        } else if is_before_the_drug {
            open(phrases(USAGE), NO_LISTED_DRUG);
            return self.freely(None, likely, &mut |it, script, own| {
                visit(it, Token::Name(script), NO_LISTED_DRUG + own)
            });
        } else if is_in_the_drug {
            open(Token::Part(ROOT), PART);
            open(phrases(STRENGTHS), PHRASE);
        }
        open(phrases(USAGE), PHRASE);
        // Unknown letters right after a stem make it another drug.
        if state.is_after_a_space
            || !matches!(
                state.token,
                Token::Stem(_) | Token::Part(_) | Token::Name(_)
            )
        {
            self.freely(None, likely, &mut |it, script, own| {
                visit(it, Token::Free(script), FREE_WORDS + own)
            });
        }
    }
}

impl Grammar for Orders<'_> {
    type State = State;

    fn start(&self) -> State {
        State {
            token: Token::Start,
            begins: false,
            family: None,
            written: 0,
            is_after_a_digit: false,
            is_after_a_space: false,
        }
    }

    fn past_gap(
        &self,
        state: State,
        track: usize,
        gap: impl Fn() -> f32,
        mut visit: impl FnMut(State, f32),
    ) {
        let is_listed = state.family.is_some() || matches!(state.token, Token::Stem(_));
        if matches!(state.token, Token::Start | Token::Phrase(LEADS, ..))
            || is_listed == (track == 0)
        {
            let odds = space_odds(gap());
            for (is_after_a_space, odds) in [(false, -odds), (true, odds)] {
                visit(
                    State {
                        is_after_a_space,
                        ..state
                    },
                    log_sigmoid(odds),
                );
            }
        }
    }

    fn follow(
        &self,
        state: State,
        track: usize,
        likely: Likely,
        mut visit: impl FnMut(char, State, f32),
    ) {
        let mut step = |from: State, begins: bool, character: char, token, score: f32| {
            let next = State {
                token,
                begins,
                is_after_a_digit: character.is_ascii_digit(),
                is_after_a_space: false,
                ..from
            };
            // Two digits are of one number exactly if no space parts them.
            let are_digits = state.is_after_a_digit
                && next.is_after_a_digit
                && !matches!(token, Token::Free(_) if !begins);
            let spacing = match (begins, state.is_after_a_space) {
                (false, true) | (true, false) if are_digits => return,
                (false, true) => SPACED_OUT,
                _ => 0.0,
            };
            let is_priced = matches!(token, Token::Name(_) | Token::Free(_));
            visit(
                character,
                next,
                score + spacing + if is_priced { 0.0 } else { EACH_CHARACTER },
            );
        };
        self.go_on(state, likely, &mut |it, token, own| {
            step(state, false, it, token, own)
        });
        if let Some((closed, end)) = self.closed(state) {
            self.begin(closed, track, likely, &mut |it, token, own| {
                step(closed, true, it, token, end + own)
            });
        }
    }

    fn finish(&self, state: State) -> Option<f32> {
        Some(self.closed(state)?.1).filter(|_| state.token != Token::Start)
    }
}
