use crate::writing::{bundled, character, compose, ink, line_of, map, options, Strokes};
use karute_ink::{Comparator, Flag, Mode, Recognition, Verdict};

fn read(strokes: &Strokes, pattern: Option<&str>) -> Recognition {
    let mut options = options(Mode::Number);
    options.pattern = pattern.map(Into::into);
    bundled().recognize(&ink(strokes), &options).unwrap()
}

#[test]
fn a_comparator_has_a_bound_and_no_value() {
    let found = read(&compose("<0.1"), None);
    let first = &found.candidates[0];
    assert_eq!(
        (first.text.as_str(), found.verdict),
        ("<0.1", Verdict::Unsure)
    );
    assert_eq!(
        (first.comparator, first.bound),
        (Some(Comparator::Below), Some(0.1))
    );
    assert_eq!(
        (&first.values[..], &first.flags[..]),
        (&[][..], &[Flag::Comparator][..])
    );
    let json = serde_json::to_value(first).unwrap();
    assert_eq!(
        (&json["comparator"], json.get("values")),
        (&"<".into(), None)
    );
}

#[test]
fn a_field_with_a_pattern_flags_a_comparator_and_does_not_read_it_as_a_digit() {
    let first = &read(&compose("<0.1"), Some("#")).candidates[0];
    assert_eq!(first.flags, [Flag::OffPattern, Flag::Comparator]);
}

#[test]
fn a_grade_has_no_value() {
    for (text, grade) in [("2+", "2+"), ("(-)", "-"), ("(±)", "±"), ("(+)", "+")] {
        let first = &read(&compose(text), None).candidates[0];
        assert_eq!((first.text.as_str(), first.grade), (text, Some(grade)));
        assert!(first.values.is_empty() && first.flags.contains(&Flag::Grade));
    }
}

#[test]
fn an_arrow_leaves_the_value() {
    for pattern in [None, Some("#")] {
        let first = &read(&compose("7.2↑"), pattern).candidates[0];
        assert_eq!((&first.values[..], first.arrow), (&[7.2][..], Some('↑')));
        assert_eq!(first.flags, [Flag::Arrow]);
    }
}

#[test]
fn a_small_seven_that_floats_is_offered_both_ways() {
    let floating = map(&character('7'), |x, y| (0.6 * x, 55.0 + 0.6 * (y - 65.0)));
    let found = read(&line_of(&[floating, character('2'), character('0')]), None);
    let texts = Vec::from_iter(found.candidates.iter().take(2).map(|it| it.text.as_str()));
    assert_eq!(
        (texts, found.verdict),
        (vec![">20", "720"], Verdict::Unsure)
    );
    assert_eq!(read(&compose("720"), None).candidates[0].text, "720");
}
