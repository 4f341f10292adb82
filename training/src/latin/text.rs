//! What the synthetic writers write. Much of it is no word, so that the network learns letters and
//! leaves spelling to the lexicon.

use crate::synth::cursive::LIFT;
use crate::synth::random::Random;

const LETTERS: &[u8] = b"aaaabbccddeeeeffgghhiiijkklllmmnnnoooppqrrrssstttuuvvwwxxyyzz";
const LONGEST: usize = 11;

pub fn sample(words: &[&str], random: &mut Random) -> String {
    if random.chance(0.8) {
        return token(words, LONGEST, random);
    }
    let between = random.pick(&[
        " ", " ", " ", " ", " ", " ", " ", " ", ", ", ". ", "-", "-", "/",
    ]);
    let (first, second) = (1 + random.below(6), 1 + random.below(6));
    token(words, first, random) + between + &token(words, second, random)
}

/// The words of a line of prose, with the gaps that some writers leave within words.
pub fn line(words: &[&str], random: &mut Random) -> Vec<String> {
    let count = if random.chance(0.45) {
        *random.pick(&[1, 1, 1, 2, 3])
    } else {
        4 + random.below(11)
    };
    let lifting = *random.pick(&[0.0, 0.05, 0.15, 0.3]);
    let loose = LIFT.to_string().repeat(random.below(4));
    let next = |_| {
        let longest = if count > 1 && random.chance(0.4) {
            1 + random.below(3)
        } else {
            LONGEST
        };
        let mut plain = token(words, longest, random);
        if count > 1 && random.chance(0.6) {
            plain.make_ascii_lowercase();
        }
        let mut text = String::new();
        for character in plain.chars() {
            if !text.is_empty() && random.chance(lifting) {
                text.push(LIFT);
            }
            text.push(character);
        }
        match random.below(40) {
            0..=4 => format!(
                "{text}{loose}{}",
                random.pick(&[",", ",", ",", ".", ".", ".~.~."])
            ),
            5 => format!("{}{LIFT}'{loose}{text}", word(words, 1, random)),
            6 => format!("{text}{LIFT}-{LIFT}{}", word(words, 6, random)),
            _ => text,
        }
    };
    (0..count).map(next).collect()
}

fn token(words: &[&str], longest: usize, random: &mut Random) -> String {
    let text = if random.chance(0.11) {
        number(random)
    } else {
        word(words, longest, random)
    };
    match random.below(60) {
        0 => format!("({text})"),
        1..=3 => text + *random.pick(&[".", ".", ",", ",", ":", "'s", "+"]),
        _ => text,
    }
}

fn word(words: &[&str], longest: usize, random: &mut Random) -> String {
    let word = random.pick(words).as_bytes();
    let length = word
        .len()
        .min(longest)
        .min(1 + random.below(12) + random.below(5));
    let start = if random.chance(0.6) {
        0
    } else {
        word.len() - length
    };
    let scrambled = *random.pick(&[0.0, 0.0, 0.15, 0.3, 1.0]);
    let mut text: String = (word[start..][..length].iter())
        .map(|letter| {
            *if random.chance(scrambled) {
                random.pick(LETTERS)
            } else {
                letter
            } as char
        })
        .collect();
    match random.below(100) {
        0..=9 => text.make_ascii_uppercase(),
        10..=49 => text[..1].make_ascii_uppercase(),
        // Some writers mix the cases.
        50..=53 => {
            let either = |letter: char| *random.pick(&[letter, letter.to_ascii_uppercase()]);
            text = text.chars().map(either).collect();
        }
        _ => {}
    }
    text
}

pub fn number(random: &mut Random) -> String {
    let digits = |random: &mut Random| -> String {
        (0..1 + random.below(3))
            .map(|_| *random.pick(b"001123456789") as char)
            .collect()
    };
    let first = digits(random);
    match random.below(7) {
        5 | 6 => {
            let (era, mark) = (
                random.pick(&["", "", "R", "H", "S"]),
                random.pick(&["/", "/", ".", "-"]),
            );
            let years = if era.is_empty() { 1900..2100 } else { 1..65 };
            let year = years.start + random.below(years.len());
            let [month, day] = [12, 31].map(|most| 1 + random.below(most));
            let width = 1 + random.below(2);
            format!("{era}{year}{mark}{month:0width$}{mark}{day:0width$}")
        }
        0 => first,
        1 => first + *random.pick(&["mg", "ml", "%", "%", "g", "kg", "cm", "x", "h"]),
        2 => format!(
            "{}{first}",
            random.pick(LETTERS).to_ascii_uppercase() as char
        ),
        _ => first + *random.pick(&[".", "/", "/", "-", ":", "+", "", ""]) + &digits(random),
    }
}
