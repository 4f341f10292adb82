//! Marks that are not characters: strikes, additions, rings, underlines and sketches.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::{LanguagePack, Mode, Pin, Recognition, Verdict};
use std::f64::consts::TAU;
use std::ops::Range;
use writing::*;

const NAMES: &str = "name\ticd10\n急性胃炎\tK291\n糖尿病\tE14\n高血圧症\tI10\n急性中耳炎\tH669";
const SIDES: &str = "modifier\tposition\n左\tprefix\n右\tprefix";

fn curve(at: impl Fn(f64) -> (f64, f64)) -> Vec<(f64, f64)> {
    (0..=40).map(|step| at(f64::from(step) / 40.0)).collect()
}

fn across(strokes: &Strokes) -> Range<f64> {
    let xs = || strokes.iter().flatten().map(|it| it.0);
    xs().fold(f64::MAX, f64::min)..xs().fold(f64::MIN, f64::max)
}

/// A slightly rising line over a stretch, and a little past its ends.
fn level(over: &Range<f64>, y: f64) -> Vec<(f64, f64)> {
    curve(|t| {
        (
            over.start - 10.0 + (over.end - over.start + 20.0) * t,
            y - 5.0 * t,
        )
    })
}

fn ring((x, y): (f64, f64), (width, height): (f64, f64)) -> Vec<(f64, f64)> {
    curve(|t| {
        (
            x + width * (1.04 * TAU * t).sin(),
            y - height * (1.04 * TAU * t).cos(),
        )
    })
}

fn circled(inner: &Strokes) -> Strokes {
    let own = across(inner);
    let small = map(inner, |x, y| {
        (
            58.0 + 0.65 * (x - (own.start + own.end) / 2.0),
            65.0 + 0.65 * (y - 65.0),
        )
    });
    [small, vec![ring((58.0, 65.0), (58.0, 58.0))]].concat()
}

fn spelled(text: &str) -> Vec<Strokes> {
    text.chars().map(character).collect()
}

fn as_mode(mode: Mode, strokes: &Strokes) -> Recognition {
    let mut recognizer = merging(&[NAMES, SIDES]);
    recognizer.set_pack(LanguagePack::bundled().unwrap().into());
    recognizer.recognize(&ink(strokes), &options(mode)).unwrap()
}

/// The text with some of its characters struck out, at once or at the end, and the strokes that this takes out.
fn struck(text: &str, gone: Range<usize>, heights: &[f64], is_late: bool) -> (Strokes, Vec<usize>) {
    let characters = placed(&spelled(text), 20.0);
    let before = |at: usize| characters[..at].concat().len();
    let over = across(&characters[gone.clone()].concat());
    let mut strokes = characters.concat();
    let at = if is_late {
        strokes.len()
    } else {
        before(gone.end)
    };
    strokes.splice(at..at, heights.iter().map(|&y| level(&over, y)));
    (
        strokes,
        (before(gone.start)..before(gone.end))
            .chain(at..at + heights.len())
            .collect(),
    )
}

#[test]
fn what_is_struck_out_is_left_out_and_reported_and_the_rest_is_never_sure() {
    let (one, two) = (&[67.0][..], &[56.0, 78.0][..]);
    let cases = [
        ("左右急性中耳炎", 0..1, two, "右急性中耳炎"),
        ("右左急性中耳炎", 0..1, two, "左急性中耳炎"),
        ("糖尿病高血圧症", 0..3, two, "高血圧症"),
        ("糖尿病高血圧症", 0..3, one, "高血圧症"),
        ("糖尿病高血圧症", 3..7, one, "糖尿病"),
        ("急性中耳胃炎", 2..4, two, "急性胃炎"),
    ];
    for (text, gone, heights, meant) in cases {
        for is_late in [false, true] {
            let (strokes, gone) = struck(text, gone.clone(), heights, is_late);
            let Recognition {
                verdict,
                candidates,
                ..
            } = as_mode(Mode::Lexicon, &strokes);
            let first = &candidates[0];
            assert_eq!(
                (&*first.text, &first.struck, &first.unread),
                (meant, &gone, &gone),
                "{text} {is_late}"
            );
            assert_eq!(verdict, Verdict::Unsure);
        }
    }
}

#[test]
fn one_line_through_a_side_never_leaves_that_side_sure() {
    for (text, is_late) in [
        ("左急性中耳炎", false),
        ("左急性中耳炎", true),
        ("左右急性中耳炎", false),
    ] {
        let result = as_mode(Mode::Lexicon, &struck(text, 0..1, &[67.0], is_late).0);
        assert_ne!(result.verdict, Verdict::Sure, "{text}");
    }
}

#[test]
fn opposite_sides_together_are_never_sure() {
    assert_eq!(
        as_mode(Mode::Lexicon, &compose("右急性中耳炎")).verdict,
        Verdict::Sure
    );
    assert_ne!(
        as_mode(Mode::Lexicon, &compose("左右急性中耳炎")).verdict,
        Verdict::Sure
    );
}

#[test]
fn a_struck_digit_leaves_no_gap_in_its_number() {
    let first = as_mode(Mode::Number, &struck("1286", 2..3, &[56.0, 78.0], true).0)
        .candidates
        .remove(0);
    assert_eq!((&*first.text, &first.values[..]), ("126", &[126.0][..]));
}

#[test]
fn ink_that_is_all_struck_out_is_nothing() {
    for mode in [Mode::Lexicon, Mode::Text, Mode::Number] {
        let result = as_mode(mode, &struck("糖尿病", 0..3, &[56.0, 78.0], false).0);
        assert_eq!(
            (result.verdict, result.candidates.len()),
            (Verdict::Unknown, 0)
        );
    }
}

#[test]
fn a_characters_own_bar_strikes_nothing() {
    for own in "母も女子".chars() {
        let first = as_mode(Mode::Text, &compose(&format!("糖{own}病")))
            .candidates
            .remove(0);
        assert_eq!(
            (first.characters.len(), first.struck),
            (3, Vec::new()),
            "{own}"
        );
    }
}

#[test]
fn a_line_drawn_out_and_back_counts_as_two() {
    let (mut strokes, gone) = struck("左右急性中耳炎", 0..1, &[56.0, 76.0], true);
    let back = strokes.pop().unwrap().into_iter().rev();
    strokes.last_mut().unwrap().extend(back);
    let first = as_mode(Mode::Lexicon, &strokes).candidates.remove(0);
    assert_eq!(
        (&*first.text, &first.struck[..]),
        ("右急性中耳炎", &gone[..gone.len() - 1])
    );
}

#[test]
fn two_lines_through_any_character_leave_no_name_sure() {
    for name in ["急性胃炎", "高血圧症", "急性中耳炎"] {
        for (at, is_late) in (0..name.chars().count()).flat_map(|at| [(at, false), (at, true)]) {
            let result = as_mode(
                Mode::Lexicon,
                &struck(name, at..at + 1, &[56.0, 78.0], is_late).0,
            );
            assert_ne!(result.verdict, Verdict::Sure, "{name} {at}");
        }
    }
}

#[test]
fn a_number_sign_is_no_strike() {
    let stem = |x: f64| curve(|t| (x - 12.0 * t, 15.0 + 100.0 * t));
    let sign = vec![
        stem(40.0),
        stem(70.0),
        level(&(15.0..85.0), 50.0),
        level(&(10.0..80.0), 85.0),
    ];
    let line = line_of(&[vec![sign], spelled("3糖尿病")].concat());
    assert_eq!(as_mode(Mode::Text, &line).candidates[0].text, "#3糖尿病");
}

#[test]
fn a_number_with_a_point_or_a_digit_added_is_not_sure() {
    let digits = placed(&spelled("36"), 20.0);
    let (gap, end) = (across(&digits[0]).end + 10.0, across(&digits[1]).end);
    let point = vec![
        vec![(gap - 15.0, 150.0), (gap, 115.0), (gap + 15.0, 150.0)],
        vec![(gap, 0.0)],
    ];
    let raised = map(&character('0'), |x, y| (end + 0.5 * x, 0.5 * y - 45.0));
    for added in [point, raised] {
        assert_ne!(
            as_mode(Mode::Number, &[digits.concat(), added].concat()).verdict,
            Verdict::Sure
        );
    }
}

#[test]
fn a_pin_keeps_what_a_line_runs_through() {
    let (strokes, gone) = struck("左急性中耳炎", 0..1, &[56.0, 78.0], false);
    let mut options = options(Mode::Lexicon);
    options.pins = vec![Pin {
        text: "左".into(),
        strokes: gone,
    }];
    let result = merging(&[NAMES, SIDES])
        .recognize(&ink(&strokes), &options)
        .unwrap();
    assert_eq!(result.candidates[0].text, "左急性中耳炎");
}

#[test]
fn a_character_added_above_the_line_is_read_in_its_place() {
    let line = placed(&spelled("高圧症"), 20.0);
    let gap = across(&line[0]).end + 10.0;
    let added = map(&character('血'), |x, y| {
        (gap - 35.0 + 0.7 * x, 0.7 * y - 95.0)
    });
    let wedge =
        |tip: f64, ends: f64| vec![vec![(gap - 18.0, ends), (gap, tip), (gap + 18.0, ends)]];
    for caret in [Vec::new(), wedge(25.0, -8.0), wedge(105.0, 140.0)] {
        for late in [
            [caret.clone(), added.clone()],
            [added.clone(), caret.clone()],
        ] {
            let result = as_mode(Mode::Text, &[line.concat(), late.concat()].concat());
            let first = &result.candidates[0];
            assert_eq!(
                (&*first.text, first.unread.len()),
                ("高血圧症", caret.len())
            );
            assert_eq!(first.diagnoses[0].verdict, Verdict::Unsure);
        }
    }
}

#[test]
fn a_correction_above_a_struck_character_takes_its_place() {
    let (mut strokes, gone) = struck("左急性中耳炎", 0..1, &[56.0, 78.0], true);
    strokes.extend(map(&character('右'), |x, y| {
        (10.0 + 0.8 * x, 0.8 * y - 90.0)
    }));
    let first = as_mode(Mode::Lexicon, &strokes).candidates.remove(0);
    assert_eq!((&*first.text, first.struck), ("右急性中耳炎", gone));
}

#[test]
fn an_underline_a_ring_and_a_sketch_are_set_aside_and_reported() {
    for name in ["糖尿病", "急性中耳炎"] {
        let writing = compose(name);
        let own = across(&writing);
        let beside = own.end + 300.0;
        let marks = [
            vec![level(&own, 135.0)],
            vec![level(&own, 135.0), level(&own, 150.0)],
            vec![curve(|t| (own.end * t, 135.0 + 9.0 * (40.0 * t).sin()))],
            vec![ring((own.end / 2.0, 65.0), (0.62 * own.end, 100.0))],
            vec![
                ring((beside, 60.0), (140.0, 190.0)),
                curve(|t| (beside + 20.0 * t, 90.0 * t)),
            ],
        ];
        for (at, mark) in marks.into_iter().enumerate() {
            let strokes = [writing.clone(), mark].concat();
            let result = as_mode(Mode::Lexicon, &strokes);
            let (first, aside) = (
                &result.candidates[0],
                Vec::from_iter(writing.len()..strokes.len()),
            );
            assert_eq!(
                (&*first.text, &first.unread, result.verdict),
                (name, &aside, Verdict::Unsure),
                "{at}"
            );
        }
    }
}

#[test]
fn a_circled_side_is_that_side() {
    for side in ['右', '左'] {
        let strokes = line_of(&[vec![circled(&character(side))], spelled("急性中耳炎")].concat());
        let result = as_mode(Mode::Lexicon, &strokes);
        let first = &result.candidates[0];
        assert_eq!(
            (&first.text, first.unread.len()),
            (&format!("{side}急性中耳炎"), 0)
        );
    }
}

#[test]
fn a_circled_number_is_one_character_but_in_a_field_for_a_number() {
    let narrow = |digit: char| map(&character(digit), |x, y| (0.8 * x, y));
    let ten = placed(&[narrow('1'), narrow('0')], 12.0).concat();
    for (inner, numeral, value) in [
        (character('1'), "①", 1.0),
        (character('3'), "③", 3.0),
        (ten, "⑩", 10.0),
    ] {
        let alone = circled(&inner);
        assert_eq!(as_mode(Mode::Char, &alone).candidates[0].text, numeral);
        assert_eq!(as_mode(Mode::Number, &alone).candidates[0].values, [value]);
        let line = line_of(&[vec![alone], spelled("糖尿病")].concat());
        assert_eq!(
            as_mode(Mode::Text, &line).candidates[0].text,
            format!("{numeral}糖尿病")
        );
    }
}

#[test]
fn no_marks_in_any_place_lose_a_stroke_or_break_the_reading() {
    let (mut random, mut recognizer) = (fastrand::Rng::with_seed(22), listing(NAMES));
    for _ in 0..120 {
        let mut strokes = compose(["糖尿病", "右", "12"][random.usize(..3)]);
        for _ in 0..random.usize(1..5) {
            let [x, y, width, height] =
                [400.0, 300.0, 300.0, 200.0].map(|most| most * random.f64());
            let (x, y) = (x - 50.0, y - 120.0);
            let mark = match random.u8(..4) {
                0 => vec![level(&(x..x + width), y)],
                1 => vec![ring((x, y), (width, height))],
                2 => vec![vec![(x - 15.0, y), (x, y + 30.0), (x + 15.0, y)]],
                _ => map(&character('右'), |u, v| (x + 0.7 * u, y + 0.7 * v)),
            };
            let at = random.usize(..=strokes.len());
            strokes.splice(at..at, mark);
        }
        let mode = [Mode::Lexicon, Mode::Text, Mode::Number, Mode::Char][random.usize(..4)];
        for candidate in recognizer
            .recognize(&ink(&strokes), &options(mode))
            .unwrap()
            .candidates
        {
            let read = candidate.characters.iter().flat_map(|it| &it.strokes);
            let all = std::collections::BTreeSet::from_iter(read.chain(&candidate.unread).copied());
            assert!(all.into_iter().eq(0..strokes.len()));
            assert!(candidate
                .struck
                .iter()
                .all(|it| candidate.unread.contains(it)));
        }
    }
}
