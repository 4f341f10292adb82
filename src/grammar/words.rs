//! The grammar of running text: any word after any word, each as likely as the pack makes it.

use crate::language::dictionary::{Cursor, Dictionary, Kind, WordId, BOUNDARY};
use crate::language::statistics::Links;
use crate::language::trie::{self, unit, Unit, DIGIT};
use crate::numbers::Digits;
use crate::search::Grammar;
use crate::LanguagePack;

/// Inside a word with at most this many ways on, all are tried, however little the ink suggests them.
const FEW_BRANCHES: usize = 16;
/// The log probability that the writing stops inside a word.
const UNFINISHED: f32 = -7.0;
/// Many write these for the Japanese stops. The language takes them as such, at this log probability.
const WESTERN_STOPS: [(char, char); 2] = [('.', '。'), (',', '、')];
const WESTERN: f32 = -1.2;
/// Notes have these far oftener than the pack's sentences do. One may stand between any two words,
/// at this log probability, and leaves them as likely after each other as they were.
const ASIDES: &str = "()「」:→";
const ASIDE: f32 = -5.0;
/// From Ⅰ on, as the pack spells them.
const ROMAN: [&str; 5] = ["I", "II", "III", "IV", "V"];
/// A Roman numeral has few places, as after Stage. Where the last word makes it less likely than the
/// first of these, it is the second times as likely again.
const NUMERAL_OUT_OF_PLACE: (f32, f32) = (0.02, 0.01);

/// How the language counts against the ink. `karute-ink-training text fit` tries others.
#[derive(Debug, Clone, Copy)]
pub struct Balance {
    /// Of every log probability.
    pub weight: f32,
    /// Added for each character.
    pub bonus: f32,
}

impl Balance {
    pub const FITTED: Self = Self {
        weight: 0.65,
        bonus: -2.5,
    };
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum State {
    After(WordId),
    /// In a dictionary word, for which its outlook has been paid.
    Within {
        previous: WordId,
        cursor: Cursor,
    },
    /// With the word that it will count as.
    Number(Digits, WordId),
    /// In any other unknown word.
    Spelling {
        kind: Kind,
        last: Unit,
    },
}

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub pack: &'a LanguagePack,
    pub links: Links,
    pub balance: Balance,
}

impl<'a> Words<'a> {
    pub fn new(pack: &'a LanguagePack) -> Self {
        Self {
            pack,
            links: Links::BOTH,
            balance: Balance::FITTED,
        }
    }

    /// The score of one word after another.
    pub fn link(&self, previous: WordId, word: WordId) -> f32 {
        self.balance.weight * self.probability(previous, word).ln()
    }

    #[inline]
    fn probability(&self, previous: WordId, word: WordId) -> f32 {
        self.pack
            .statistics
            .probability(&self.pack.dictionary, previous, word, self.links)
    }

    #[inline]
    fn in_dictionary(
        &self,
        previous: WordId,
        from: Cursor,
        character: char,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let LanguagePack {
            dictionary,
            statistics,
            ..
        } = self.pack;
        let paid = if from == Dictionary::START {
            0.0
        } else {
            statistics.outlook(from)
        };
        // A word has any digit where it has one, but O5 would only be a way to misread 05.
        if matches!(character, '0' | '1' | '3'..='9') && dictionary.last_unit(from) == unit('O') {
            return;
        }
        let mut arrive = |cursor| {
            for word in dictionary.ended(cursor) {
                let probability = self.probability(previous, word);
                let probability = probability * placing(character, probability);
                visit(character, State::After(word), probability.ln() - paid);
            }
            if dictionary.goes_on(cursor) {
                visit(
                    character,
                    State::Within { previous, cursor },
                    statistics.outlook(cursor) - paid,
                );
            }
        };
        match ROMAN.get((character as usize).wrapping_sub('Ⅰ' as usize)) {
            Some(letters) => {
                let step = |cursors: Vec<_>, it| dictionary.step_all(&cursors, unit(it));
                letters
                    .chars()
                    .fold(vec![from], step)
                    .into_iter()
                    .for_each(arrive);
            }
            None => dictionary.step(from, unit(character), &mut arrive),
        }
    }

    fn in_number(
        &self,
        (digits, word): (Digits, WordId),
        character: char,
        before: f32,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        if let Some((digits, own)) = digits.then(character) {
            visit(character, State::Number(digits, word), (before * own).ln());
            if let Some(end) = digits.end() {
                visit(character, State::After(word), (before * own * end).ln());
            }
        }
    }

    #[inline]
    fn in_unknown(
        &self,
        kind: Kind,
        character: char,
        probability: f32,
        visit: &mut impl FnMut(char, State, f32),
    ) {
        let last = unit(character);
        if kind != Kind::Sign {
            visit(character, State::Spelling { kind, last }, probability.ln());
        }
        let ended = probability * self.pack.spelling.end(kind, last);
        visit(character, State::After(kind.word()), ended.ln());
    }
}

/// What the probability of a word with a character in it is multiplied by.
#[inline]
fn placing(character: char, probability: f32) -> f32 {
    let (least, factor) = NUMERAL_OUT_OF_PLACE;
    match character {
        'Ⅱ'..='Ⅻ' if probability < least => factor,
        _ => 1.0,
    }
}

impl Grammar for Words<'_> {
    type State = State;

    fn start(&self) -> State {
        State::After(BOUNDARY)
    }

    fn follow(
        &self,
        state: State,
        _: usize,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, State, f32),
    ) {
        let Balance { weight, bonus } = self.balance;
        let visit =
            &mut |character, state, score: f32| visit(character, state, weight * score + bonus);
        let characters = likely.iter().map(|candidate| candidate.0);
        let spelling = &self.pack.spelling;
        match state {
            State::After(previous) => {
                let mut unknown = [None; Kind::ALL.len()];
                for character in characters {
                    self.in_dictionary(previous, Dictionary::START, character, visit);
                    if let Some(&(_, stop)) = WESTERN_STOPS.iter().find(|it| it.0 == character) {
                        let visit = &mut |_, state, score| visit(character, state, score + WESTERN);
                        self.in_dictionary(previous, Dictionary::START, stop, visit);
                    }
                    if ASIDES.contains(character) {
                        visit(character, state, ASIDE);
                    }
                    let kind = Kind::of(unit(character));
                    let of_kind = unknown[kind as usize]
                        .get_or_insert_with(|| self.probability(previous, kind.word()));
                    let probability =
                        *of_kind * spelling.first(unit(character)) * placing(character, 0.0);
                    if kind == Kind::Number {
                        let word = self.pack.statistics.number_after(previous);
                        self.in_number((Digits::default(), word), character, probability, visit);
                    } else {
                        self.in_unknown(kind, character, probability, visit);
                    }
                }
            }
            State::Within { previous, cursor } => {
                let branches = self.pack.dictionary.next_units(cursor);
                let few = if branches.len() <= FEW_BRANCHES {
                    branches
                } else {
                    &[]
                };
                let others = few
                    .iter()
                    .filter(|&&unit| unit != DIGIT)
                    .map(|&unit| trie::character(unit));
                let unsuggested =
                    others.filter(|&other| likely.iter().all(|candidate| candidate.0 != other));
                for character in characters.chain(unsuggested) {
                    self.in_dictionary(previous, cursor, character, visit);
                }
            }
            State::Number(digits, word) => {
                characters.for_each(|it| self.in_number((digits, word), it, 1.0, visit))
            }
            State::Spelling { kind, last } => {
                for character in characters {
                    if let Some(probability) = spelling.next(last, unit(character)) {
                        let probability = probability * placing(character, 0.0);
                        self.in_unknown(kind, character, probability, visit);
                    }
                }
            }
        }
    }

    fn finish(&self, state: State) -> Option<f32> {
        let LanguagePack {
            dictionary,
            statistics,
            ..
        } = self.pack;
        let score = match state {
            State::After(last) => statistics.ending(dictionary, last, self.links).ln(),
            State::Within { .. } => UNFINISHED,
            _ => return None,
        };
        Some(self.balance.weight * score)
    }

    fn most_gain(&self, state: State, _: usize) -> f32 {
        let paid = match state {
            State::Within { cursor, .. } => self.pack.statistics.outlook(cursor),
            _ => 0.0,
        };
        self.balance.bonus - self.balance.weight * paid
    }

    fn forgets(&self, state: State) -> bool {
        matches!(state, State::After(_))
    }
}
