//! One name, set down in the ways that hurried writers do.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::Verdict;
use writing::*;

const NAME: &str = "うっ血性心不全";

#[track_caller]
fn assert_read(strokes: &Strokes, name: &str) {
    let first = read(&mut bundled(), strokes).candidates.remove(0);
    assert_eq!(
        (first.text.as_str(), first.match_kind),
        (name, karute_ink::Match::Exact)
    );
}

#[test]
fn scale_offset_and_sampling_rate_change_nothing() {
    let strokes = sample(NAME);
    let plain = read(&mut bundled(), &strokes);
    let denser = |stroke: &Vec<(f64, f64)>| {
        let between = |pair: &[(f64, f64)]| {
            [
                pair[0],
                pair[0],
                ((pair[0].0 + pair[1].0) / 2.0, (pair[0].1 + pair[1].1) / 2.0),
            ]
        };
        stroke
            .windows(2)
            .flat_map(between)
            .chain(stroke.last().copied())
            .collect()
    };
    let sparser = |stroke: &Vec<(f64, f64)>| {
        stroke
            .iter()
            .step_by(3)
            .chain(stroke.last())
            .copied()
            .collect()
    };
    for changed in [
        map(&strokes, |x, y| (x * 1e-200, y * 1e-200)),
        map(&strokes, |x, y| (x * 37.0 - 1e12, y * 37.0 + 1e9)),
        strokes.iter().map(denser).collect(),
        strokes.iter().map(sparser).collect(),
    ] {
        let result = read(&mut bundled(), &changed);
        assert_eq!(
            (result.verdict, &result.candidates[0].characters),
            (Verdict::Sure, &plain.candidates[0].characters)
        );
        assert!((result.candidates[0].confidence - plain.candidates[0].confidence).abs() < 0.005);
    }
}

#[test]
fn any_stroke_may_be_added_last() {
    for late in 0..sample(NAME).len() {
        let mut strokes = sample(NAME);
        let stroke = strokes.remove(late);
        strokes.push(stroke);
        assert_eq!(best(&mut bundled(), &strokes), NAME, "stroke {late}");
    }
}

#[test]
fn a_character_may_be_rewritten_in_its_place() {
    let mut characters = placed(&characters(NAME), 20.0);
    characters[3..].rotate_left(1);
    assert_read(&characters.concat(), NAME);
}

#[test]
fn characters_may_overlap() {
    assert_read(
        &placed(&characters("気管支喘息"), -12.0).concat(),
        "気管支喘息",
    );
}

#[test]
fn a_stroke_may_run_into_the_next_character() {
    let mut characters = placed(&characters("高血圧症"), 25.0);
    let first_of_next = characters[2].remove(0);
    characters[1].last_mut().unwrap().extend(first_of_next);
    let shared = characters[0].len() + characters[1].len() - 1;
    let first = read(&mut bundled(), &characters.concat())
        .candidates
        .remove(0);
    assert_eq!(first.text, "高血圧症");
    assert!(
        first.characters[1].strokes.contains(&shared)
            && first.characters[2].strokes.contains(&shared)
    );
}

#[test]
fn stray_taps_are_passed_over() {
    for tap in [
        (-900.0, -700.0),
        (5_000.0, 60.0),
        (300.0, 400.0),
        (-15.0, 80.0),
        (420.0, 10.0),
    ] {
        for at in [0, 9, sample(NAME).len()] {
            let mut strokes = sample(NAME);
            strokes.insert(at, vec![tap]);
            assert_read(&strokes, NAME);
        }
    }
}

#[test]
fn a_line_may_slope() {
    for angle in [-0.35f64, 0.3] {
        assert_read(
            &map(&sample(NAME), |x, y| {
                (
                    x * angle.cos() - y * angle.sin(),
                    x * angle.sin() + y * angle.cos(),
                )
            }),
            NAME,
        );
        let steps = placed(&characters(NAME), 20.0).into_iter().zip(0..);
        assert_read(
            &steps
                .flat_map(|(c, at)| map(&c, |x, y| (x, y + f64::from(at) * 80.0 * angle)))
                .collect(),
            NAME,
        );
    }
}

#[test]
fn a_name_may_wrap_or_be_squeezed() {
    let characters = characters(NAME);
    for (split, indent) in [(4, 0.0), (6, 0.0), (5, 250.0)] {
        let second = map(&line_of(&characters[split..]), |x, y| {
            (x + indent, y + 140.0)
        });
        assert_read(&[line_of(&characters[..split]), second].concat(), NAME);
    }
    let squeezed = characters
        .iter()
        .enumerate()
        .map(|(at, c)| map(c, |x, y| (if at > 3 { x * 0.55 } else { x }, y)));
    assert_read(&placed(&squeezed.collect::<Vec<_>>(), 6.0).concat(), NAME);
}

#[test]
fn rows_of_two_characters_are_no_column() {
    for name in [
        "急性胃炎",
        "心不全",
        "糖尿病",
        "高血圧症",
        "気管支喘息",
        "洞頻脈",
    ] {
        for leading in [135.0, 160.0] {
            let characters = Vec::from_iter(name.chars().map(character));
            let rows = characters
                .chunks(2)
                .zip(0..)
                .flat_map(|(row, at)| map(&line_of(row), |x, y| (x, y + f64::from(at) * leading)));
            assert_read(&rows.collect(), name);
        }
    }
}

#[test]
fn writing_may_be_vertical() {
    let column = |text: &str, x0: f64| -> Strokes {
        let place = |(character, at): (char, u32)| {
            let upright = writing::character(character);
            let shape = if character == 'ー' {
                map(&upright, |x, y| (120.0 - y, x + 10.0))
            } else {
                upright
            };
            map(&shape, |x, y| (x + x0, y + f64::from(at) * 125.0))
        };
        text.chars().zip(0..).flat_map(place).collect()
    };
    assert_read(&column("急性胃炎", 0.0), "急性胃炎");
    assert_read(
        &[column("アレルギー", 150.0), column("性鼻炎", 0.0)].concat(),
        "アレルギー性鼻炎",
    );
}

#[test]
fn the_answer_does_not_depend_on_earlier_recognitions() {
    let strokes = sample("右急性中耳炎の疑い");
    let mut recognizer = bundled();
    let mut check = |strokes: Strokes| {
        assert_eq!(
            read(&mut recognizer, &strokes),
            read(&mut bundled(), &strokes)
        )
    };
    for count in (1..=strokes.len()).chain([30, 20, 21]) {
        check(strokes[..count].to_vec());
    }
    check(strokes[5..].to_vec());
    check([&strokes[..9], &strokes[12..]].concat());
}
