//! Joined letters, rows of digits, signs and a poor pen, in the project's own synthetic ink.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::{LanguagePack, Lexicon, Mode, Model, Recognition, Recognizer, Verdict};
use writing::*;

fn first(recognizer: &mut Recognizer, mode: Mode, strokes: &Strokes) -> String {
    recognizer.set_pack(LanguagePack::bundled().unwrap().into());
    let mut result = recognizer.recognize(&ink(strokes), &options(mode)).unwrap();
    result.candidates.remove(0).text
}

/// With the released model that has no line network.
fn without_the_line_network() -> Recognizer {
    let model = Model::from_bytes(include_bytes!("fixtures/version-2.model")).unwrap();
    Recognizer::new(model.into(), Lexicon::bundled().unwrap().into())
}

/// Upright strokes side by side, as in a Roman numeral without its bars.
fn stems(count: u8) -> Strokes {
    let stem = |at: u8| {
        Vec::from_iter((0..=8).map(|step| (30.0 * f64::from(at), 20.0 + 11.0 * f64::from(step))))
    };
    (0..count).map(stem).collect()
}

#[test]
fn a_word_in_one_stroke_is_read_as_an_entry() {
    let words = ["pneumonia", "fever", "asthma", "headache"];
    let mut recognizer = listing(&format!(
        "name\n{}\nanemia\nliver\nheartache\n肺炎",
        words.join("\n")
    ));
    assert_eq!(words.map(|it| best(&mut recognizer, &sample(it))), words);
}

#[test]
fn a_joined_word_is_read_as_free_text_only_with_the_line_network() {
    let word = sample("headache");
    assert_eq!(first(&mut bundled(), Mode::Text, &word), "headache");
    assert!(!first(&mut without_the_line_network(), Mode::Text, &word).contains("head"));
}

#[test]
fn digits_that_touch_or_are_joined_are_read_in_their_row() {
    for number in ["1234", "100", "170"] {
        assert_eq!(first(&mut bundled(), Mode::Number, &sample(number)), number);
    }
}

#[test]
fn signs_and_the_kanji_of_family_names_are_characters() {
    for sign in "ⅡⅣⅥⅦⅨⅫ△※〒≧≦⇒♂♀髙﨑濵栁".chars() {
        assert_eq!(
            first(&mut bundled(), Mode::Char, &character(sign)),
            sign.to_string()
        );
    }
    assert_eq!(first(&mut bundled(), Mode::Char, &character('高')), "高");
    assert!("Ⅰ○德".chars().all(|it| model().knows(it)));
}

#[test]
fn a_short_form_is_read_as_its_kanji() {
    for (short, full) in [('㐧', "第"), ('门', "門")] {
        assert_eq!(first(&mut bundled(), Mode::Char, &character(short)), full);
    }
    let name = best(&mut listing("name\n第2型\n門脈\n洞脈"), &compose("门脈"));
    assert_eq!(name, "門脈");
}

#[test]
fn a_roman_numeral_finds_its_digit_with_bars_or_without_and_is_not_sure_of_it() {
    let mut recognizer = listing("name\n1型糖尿病\n2型糖尿病\n3型糖尿病\n4型糖尿病");
    for (numeral, digit) in [
        (character('Ⅱ'), 2),
        (stems(2), 2),
        (stems(3), 3),
        (character('Ⅳ'), 4),
    ] {
        let strokes =
            line_of(&[vec![numeral], "型糖尿病".chars().map(character).collect()].concat());
        let Recognition {
            verdict,
            candidates,
            ..
        } = read(&mut recognizer, &strokes);
        assert_eq!(
            (&candidates[0].text, verdict),
            (&format!("{digit}型糖尿病"), Verdict::Unsure)
        );
    }
}

#[test]
fn two_stems_in_a_number_are_eleven() {
    assert_eq!(
        first(
            &mut bundled(),
            Mode::Number,
            &line_of(&[stems(2), character('8')])
        ),
        "118"
    );
}

#[test]
fn coarse_pixels_trembling_and_hooks_change_no_name() {
    let mut random = fastrand::Rng::with_seed(3);
    for name in ["うっ血性心不全", "インフルエンザ", "2型糖尿病"] {
        let strokes = sample(name);
        let mut near = |(x, y): (f64, f64), reach: f64| {
            let (sin, cos) = (std::f64::consts::TAU * random.f64()).sin_cos();
            (x + reach * cos, y + reach * sin)
        };
        let mut before = |count: usize, reach: f64| -> Strokes {
            let led = |it: &Vec<(f64, f64)>| {
                [(0..count).map(|_| near(it[0], reach)).collect(), it.clone()].concat()
            };
            strokes.iter().map(led).collect()
        };
        let pixels = map(&strokes, |x, y| ((x / 6.0).round(), (y / 6.0).round()));
        for (at, troubled) in [pixels, before(30, 2.5), before(1, 9.0)].iter().enumerate() {
            let result = read(&mut bundled(), troubled);
            assert_eq!(
                (
                    &*result.candidates[0].text,
                    result.candidates[0].unread.len()
                ),
                (name, 0),
                "{at}"
            );
        }
    }
}
