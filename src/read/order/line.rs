//! A path through the grammar of orders, as the drug and the phrases that were written.

use crate::grammar::order::{Orders, State, Token};
use crate::grammar::usage::{Phrase, Role};
use crate::lexicon::products::{Detail, Part};
use crate::search::{Path, Reading};

pub struct Said {
    pub phrase: Phrase,
    /// As it was written.
    pub text: String,
    /// Its first number, where 半 adds a half.
    pub number: Option<f64>,
    /// Whether that has a form that people do not write, such as 03 or 5/10.
    pub is_odd: bool,
}

pub struct Line<'a> {
    /// All that names the drug, as it was written.
    pub drug: String,
    pub family: Option<&'a Detail>,
    pub parts: Vec<Part>,
    pub usage: Vec<Said>,
    /// Whether it has words that no phrase has. They are among the remarks.
    pub has_free_words: bool,
    /// All but those of what opens the line.
    pub readings: Vec<Reading>,
    /// Those of `readings` that begin a token.
    pub beginnings: Vec<usize>,
}

impl<'a> Line<'a> {
    pub fn of(path: &Path<State>, grammar: &Orders<'a>) -> Self {
        let mut line = Self {
            drug: String::new(),
            family: grammar.family(path.last_state()),
            parts: Vec::new(),
            usage: Vec::new(),
            has_free_words: false,
            readings: Vec::new(),
            beginnings: Vec::new(),
        };
        for steps in path.steps.chunk_by(|_, next| !next.1.begins) {
            let (text, last) = (
                String::from_iter(steps.iter().map(|it| it.0.character)),
                steps[steps.len() - 1].1,
            );
            match Orders::phrase(last) {
                Some(Phrase {
                    role: Role::Lead, ..
                }) => continue,
                Some(Phrase {
                    role: Role::Strength,
                    ..
                }) => {
                    line.parts.extend(Part::strength(&text));
                    line.add_to_drug(&text);
                }
                Some(phrase) => {
                    let is_number =
                        |it: &&(Reading, State)| matches!(it.1.token, Token::Phrase(_, _, Some(_)));
                    let number = steps
                        .iter()
                        .skip_while(|it| !is_number(it))
                        .take_while(is_number);
                    line.usage.push(Said::new(
                        phrase,
                        text,
                        &String::from_iter(number.map(|it| it.0.character)),
                    ));
                }
                None if matches!(last.token, Token::Free(_)) => {
                    let is_occasion =
                        text.ends_with('時') && !text.contains(|it: char| it.is_ascii_digit());
                    let role = if is_occasion {
                        Role::Occasion
                    } else {
                        Role::Remark
                    };
                    line.has_free_words = true;
                    line.usage.push(Said::new(
                        Phrase {
                            role,
                            rarity: 0.0,
                            unit: None,
                            meaning: None,
                        },
                        text,
                        "",
                    ));
                }
                None => {
                    line.parts.extend(grammar.part(last).cloned());
                    line.add_to_drug(&text);
                }
            }
            line.beginnings.push(line.readings.len());
            line.readings.extend(steps.iter().map(|it| it.0));
        }
        line
    }

    fn add_to_drug(&mut self, text: &str) {
        let is_digit = |it: char| it.is_ascii_digit();
        if self.drug.ends_with(is_digit) && text.starts_with(is_digit) {
            self.drug.push(' ');
        }
        self.drug += text;
    }
}

impl Said {
    fn new(phrase: Phrase, text: String, digits: &str) -> Self {
        /// A tablet is halved or quartered. Any other pair, such as 5/10, may be two strengths.
        const FRACTIONS: [(&str, f64); 4] =
            [("1/2", 0.5), ("1/4", 0.25), ("3/4", 0.75), ("1/3", 0.3333)];
        let fraction = FRACTIONS.iter().find(|it| it.0 == digits).map(|it| it.1);
        let number = fraction.or(digits.parse().ok());
        let is_padded = digits.starts_with('0') && !digits.starts_with("0.");
        let half = (phrase.unit.is_some() && text.contains('半')).then_some(0.5);
        Self {
            phrase,
            is_odd: !digits.is_empty() && (is_padded || number.is_none_or(|it| it == 0.0)),
            number: number.into_iter().chain(half).reduce(|a, b| a + b),
            text,
        }
    }
}
