//! The grammar of a lexicon: prefixes, one name, suffixes. It walks the transducers themselves,
//! so only characters that can continue an entry are scored.

use super::literal::Literal;
use super::spellings::{loosely, SPELLINGS};
use crate::lexicon::{Automaton, Cursor, Lexicon, Part};
use crate::script::Script;
use crate::search::Grammar;
use crate::segment::Lengths;
use crate::trie::{Place, ROOT};
use crate::Slip;

// Log probabilities of what a writer does, each against writing an entry as listed.
const MODIFIER: f32 = -1.5;
pub const VARIANT: f32 = -2.0;
const FIRST_BY_SOUND: f32 = -5.0;
const FURTHER_BY_SOUND: f32 = -2.0;
const UNLISTED_SOUND: f32 = -8.0;
const FURTHER_KANA: f32 = -1.0;
pub const SLIP: f32 = -5.5;
const UNFINISHED: f32 = -4.0;

const MOST_MODIFIERS: u8 = 8;
/// A departure from the list is tried only for characters this close to the edge's best.
const CLEAR_DEPTH: f32 = 4.0;
const MOST_CLEAR: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct State {
    pub(crate) cursor: Cursor,
    pub(crate) part: Part,
    /// How many entries have been begun; zero only at the start.
    pub unit: u8,
    /// How many of this entry's characters have been passed.
    pub depth: u8,
    spelling: Place,
    by_sound: bool,
    /// Whether the ink so far spells anything otherwise than the list does.
    pub respelled: bool,
    pub departure: Departure,
}

/// The one place where a name may differ from the ink.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Departure {
    None,
    /// The ink stands for the name's next character, which the one after it will identify.
    Open(Cause),
    /// At this depth of the name.
    Closed(Cause, u8),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cause {
    Slip(Slip),
    /// Kana for a kanji that the table of readings lacks. The entry's own reading must confirm it.
    Sound,
}

/// As a [`Grammar`], it has the entries written in full, as the list spells them.
pub struct Entries<'a> {
    pub lexicon: &'a Lexicon,
    /// For each part, the log probability of choosing one of its entries.
    choices: [f32; 3],
    has_suffixes: bool,
}

impl<'a> Entries<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let choice = |part| -(lexicon.automaton(part).len().max(1) as f32).ln();
        let choices = [
            choice(Part::Prefix) + MODIFIER,
            choice(Part::Name),
            choice(Part::Suffix) + MODIFIER,
        ];
        Self {
            lexicon,
            choices,
            has_suffixes: !lexicon.automaton(Part::Suffix).is_empty(),
        }
    }

    fn automaton(&self, state: State) -> &'a Automaton {
        self.lexicon.automaton(state.part)
    }

    /// Whether an entry ends exactly here.
    pub fn is_complete(&self, state: State) -> bool {
        let settled = state.spelling == ROOT && !matches!(state.departure, Departure::Open(_));
        settled && state.depth > 0 && self.automaton(state).entry_at(state.cursor).is_some()
    }

    /// Whether the ink may be the beginning of a name, its last character perhaps half written.
    pub fn is_beginning(&self, state: State) -> bool {
        let clean = match state.departure {
            Departure::None => state.depth > 0,
            Departure::Closed(Cause::Slip(Slip::Extra), depth) => depth == state.depth && depth > 1,
            _ => false,
        };
        let goes_on = self.automaton(state).remaining(state.cursor) > 1;
        clean && goes_on && state.part == Part::Name && state.spelling == ROOT
    }

    /// Visits the entry that is being written and each that may begin here, with what that costs.
    #[inline]
    fn for_each_open(&self, state: State, mut visit: impl FnMut(State, f32)) {
        if state.unit > 0 {
            visit(state, 0.0);
        }
        if state.unit == 0 || (state.unit <= MOST_MODIFIERS && self.is_complete(state)) {
            let parts: &[Part] = match state.part {
                Part::Prefix => &[Part::Name, Part::Prefix],
                _ => &[Part::Suffix],
            };
            for &part in parts {
                let (cursor, unit) = (self.lexicon.automaton(part).root(), state.unit + 1);
                if !self.lexicon.automaton(part).is_empty() {
                    visit(
                        State {
                            cursor,
                            part,
                            unit,
                            depth: 0,
                            ..state
                        },
                        self.choices[part as usize],
                    );
                }
            }
        }
    }

    /// Visits the other spellings and the slips and, once a path has departed from the list, the
    /// listed characters too. `literal` prices a stray character.
    pub fn follow_loosely(
        &self,
        (state, has_departed): (State, bool),
        likely: &[(char, f32)],
        literal: Literal,
        mut visit: impl FnMut(char, State, f32),
    ) {
        let clear = clear(likely);
        self.for_each_open(state, |state, score| {
            let visit = &mut |character, state, more: f32| visit(character, state, score + more);
            let is_open = matches!(state.departure, Departure::Open(_));
            // Beside a slip the other characters must be legible, or anything would match.
            if has_departed && !is_open {
                self.follow_legibly(state, likely, visit);
            }
            if !is_open {
                self.respell(state, clear, visit);
            }
            if state.part == Part::Name && state.spelling == ROOT {
                self.depart(state, clear, literal, visit);
            }
        });
    }

    /// Visits the listed characters and the other spellings, but no slip. An entry must begin legibly.
    pub fn follow_in_any_spelling(
        &self,
        state: State,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, State, f32),
    ) {
        self.for_each_open(state, |state, score| {
            let visit = &mut |character, state, more: f32| visit(character, state, score + more);
            // Thousands of characters begin an entry, and each gap may be where one begins.
            if state.depth == 0 {
                self.follow_legibly(state, likely, visit);
            } else if state.spelling == ROOT {
                self.follow_listed(state, |it, next| visit(it, next, 0.0));
            }
            self.respell(state, clear(likely), visit);
        });
    }

    #[inline]
    fn follow_listed(&self, state: State, mut visit: impl FnMut(char, State)) {
        let (alphabet, depth) = (self.lexicon.alphabet(), state.depth + 1);
        self.automaton(state)
            .for_each_next(state.cursor, |symbol, cursor| {
                visit(
                    alphabet[symbol as usize],
                    State {
                        cursor,
                        depth,
                        ..state
                    },
                );
            });
    }

    /// Visits only the listed characters that the ink is like.
    fn follow_legibly(
        &self,
        state: State,
        likely: &[(char, f32)],
        visit: &mut impl FnMut(char, State, f32),
    ) {
        for &(character, _) in likely.iter().filter(|_| state.spelling == ROOT) {
            let step = |symbol| self.automaton(state).step(state.cursor, symbol);
            if let Some(cursor) = self.lexicon.symbol(character).and_then(step) {
                let depth = state.depth + 1;
                visit(
                    character,
                    State {
                        cursor,
                        depth,
                        ..state
                    },
                    0.0,
                );
            }
        }
    }

    /// Also lets a name end with a slip, or before it is finished.
    pub fn finish_loosely(&self, state: State) -> Option<f32> {
        let one_short = self.automaton(state).remaining(state.cursor) & 0b10 != 0;
        let last_is_open =
            matches!(state.departure, Departure::Open(_)) && one_short && state.depth > 0;
        let whole = self.finish(state).or(last_is_open.then_some(0.0));
        whole.or_else(|| self.is_beginning(state).then_some(UNFINISHED))
    }

    fn respell(
        &self,
        state: State,
        clear: &[(char, f32)],
        visit: &mut impl FnMut(char, State, f32),
    ) {
        // The cost is paid on the way in, so that unfinished spellings do not crowd the beam.
        let paid = if state.spelling == ROOT { VARIANT } else { 0.0 };
        for &(character, _) in clear {
            let Some(place) =
                SPELLINGS.step(state.spelling, loosely(character, state.spelling == ROOT))
            else {
                continue;
            };
            if !SPELLINGS.children(place).is_empty() {
                visit(
                    character,
                    State {
                        spelling: place,
                        ..state
                    },
                    paid,
                );
            }
            for listed in SPELLINGS.value(place) {
                let step = |cursor, c| self.automaton(state).step(cursor, self.lexicon.symbol(c)?);
                if let Some(cursor) = listed.text.chars().try_fold(state.cursor, step) {
                    let cost = match (listed.by_sound, state.by_sound) {
                        (false, _) => VARIANT * f32::from(1 + listed.rank),
                        (true, false) => FIRST_BY_SOUND,
                        (true, true) => FURTHER_BY_SOUND,
                    };
                    let depth = state.depth + listed.text.chars().count() as u8;
                    let by_sound = state.by_sound || listed.by_sound;
                    visit(
                        character,
                        State {
                            cursor,
                            depth,
                            by_sound,
                            respelled: state.respelled
                                || !listed.text.bytes().all(|it| it.is_ascii_uppercase()),
                            spelling: ROOT,
                            ..state
                        },
                        paid + cost - VARIANT,
                    );
                }
            }
        }
    }

    fn depart(
        &self,
        state: State,
        clear: &[(char, f32)],
        literal: Literal,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let with = |departure| State { departure, ..state };
        let is_hiragana =
            |c: &char| matches!(Script::of(*c), Script::Hiragana | Script::SmallHiragana);
        let kana = clear.iter().map(|c| c.0).filter(is_hiragana);
        match state.departure {
            Departure::None => {
                let goes_on = self.automaton(state).remaining(state.cursor) > 1;
                for &(character, _) in clear.iter().take(1) {
                    let cost = SLIP + literal.0.log_probability(None, character);
                    visit(
                        character,
                        with(Departure::Closed(Cause::Slip(Slip::Extra), state.depth)),
                        cost,
                    );
                    if goes_on {
                        visit(
                            character,
                            with(Departure::Open(Cause::Slip(Slip::Wrong))),
                            cost,
                        );
                    }
                }
                if goes_on && self.lexicon.has_readings() {
                    kana.for_each(|c| {
                        visit(c, with(Departure::Open(Cause::Sound)), UNLISTED_SOUND)
                    });
                }
                self.pass_one(state, Cause::Slip(Slip::Omitted), SLIP, clear, visit);
            }
            Departure::Open(cause) => {
                if cause == Cause::Sound {
                    kana.for_each(|c| visit(c, state, FURTHER_KANA));
                }
                self.pass_one(state, cause, 0.0, clear, visit);
            }
            Departure::Closed(..) => {}
        }
    }

    /// Steps over any one character of the name, and then over a written one.
    fn pass_one(
        &self,
        state: State,
        cause: Cause,
        score: f32,
        clear: &[(char, f32)],
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let (automaton, departure) = (self.automaton(state), Departure::Closed(cause, state.depth));
        for &(character, _) in clear {
            let Some(symbol) = self.lexicon.symbol(character) else {
                continue;
            };
            automaton.for_each_second(state.cursor, symbol, |cursor| {
                let depth = state.depth + 2;
                visit(
                    character,
                    State {
                        cursor,
                        depth,
                        departure,
                        ..state
                    },
                    score,
                );
            });
        }
    }
}

fn clear(likely: &[(char, f32)]) -> &[(char, f32)] {
    let is_clear = |it: &&(char, f32)| it.1 > likely[0].1 - CLEAR_DEPTH;
    &likely[..likely.iter().take(MOST_CLEAR).take_while(is_clear).count()]
}

impl Grammar for Entries<'_> {
    type State = State;

    fn start(&self) -> State {
        let cursor = self.lexicon.automaton(Part::Prefix).root();
        State {
            cursor,
            part: Part::Prefix,
            unit: 0,
            depth: 0,
            spelling: ROOT,
            by_sound: false,
            respelled: false,
            departure: Departure::None,
        }
    }

    #[inline]
    fn lengths(&self, state: State) -> Lengths {
        let remaining = self.automaton(state).remaining(state.cursor);
        let longer_than_shortest = remaining ^ remaining.wrapping_neg();
        match state.part {
            Part::Prefix => longer_than_shortest,
            _ if self.has_suffixes => remaining | longer_than_shortest,
            _ => remaining,
        }
    }

    #[inline]
    fn follow(
        &self,
        state: State,
        _: usize,
        _: &[(char, f32)],
        mut visit: impl FnMut(char, State, f32),
    ) {
        self.for_each_open(state, |state, score| {
            self.follow_listed(state, |character, next| visit(character, next, score));
        });
    }

    fn finish(&self, state: State) -> Option<f32> {
        (state.part != Part::Prefix && self.is_complete(state)).then_some(0.0)
    }

    #[inline]
    fn most_gain(&self, state: State, _: usize) -> f32 {
        let mut most = f32::NEG_INFINITY;
        self.for_each_open(state, |_, score| {
            most = if score > most { score } else { most }
        });
        most
    }
}
