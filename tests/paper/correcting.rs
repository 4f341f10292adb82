use crate::support::{QUESTIONNAIRE, READER, TEMPLATES};
use karute_ink::paper::{CheckedField, Correction, Template};
use karute_ink::{Candidate, ErrorKind, Flag, Result};
use serde_json::{json, Value};

fn check(template: &Template, corrections: Value) -> Result<Vec<CheckedField>> {
    READER.check(
        template,
        &Correction::from_json(corrections.to_string().as_bytes())?,
    )
}

/// Words on one line of a field of any bundled form.
fn typed(name: &str, texts: &[&str]) -> CheckedField {
    let has_it = |it: &&Template| it.fields().iter().any(|it| it.name == name);
    let words = Vec::from_iter(
        texts
            .iter()
            .map(|it| json!({ "text": it, "suggest": true })),
    );
    let corrections = json!([{ "name": name, "words": words }]);
    check(TEMPLATES.iter().find(has_it).unwrap(), corrections)
        .unwrap()
        .remove(0)
}

fn entry(name: &str, text: &str) -> Candidate {
    typed(name, &[text]).words.remove(0).entry
}

#[test]
fn an_exact_name_gets_its_codes_and_anything_else_only_suggestions() {
    for text in ["胃癌", " 胃癌　"] {
        let found = entry("diagnosis", text);
        assert_eq!((&*found.codes["icd10"], found.flags), ("C169", vec![]));
    }
    let modified = entry("diagnosis", "右肺炎の疑い");
    assert_eq!(
        (&*modified.codes["icd10"], modified.modifiers.len()),
        ("J189", 2)
    );
    let begun = typed("diagnosis", &["慢性胃"]).words.remove(0);
    assert!(begun.entry.codes.is_empty());
    assert!(begun.suggestions.iter().any(|it| it.text == "慢性胃炎"));
    assert!(entry("plan", "胃癌").codes.is_empty());
    assert_eq!(entry("objective", "cough").name.as_deref(), Some("Cough"));
}

#[test]
fn a_typed_name_has_the_flags_of_its_heading_and_of_the_words_around_it() {
    let family = typed("familyHistory", &["胃癌"]).words.remove(0);
    assert_eq!(family.entry.flags, [Flag::Family]);
    assert!(family
        .suggestions
        .iter()
        .all(|it| it.flags.contains(&Flag::Family)));
    assert_eq!(entry("diagnosis", "糖尿病なし").flags, [Flag::Denied]);
    assert_eq!(entry("diagnosis", "胃癌の既往").flags, [Flag::Past]);
    assert_eq!(
        typed("diagnosis", &["糖尿病", "なし"]).words[0].entry.flags,
        [Flag::Denied]
    );
    assert_eq!(
        typed("diagnosis", &["肺炎", "疑い"]).words[0].entry.text,
        "肺炎の疑い"
    );
}

#[test]
fn a_typed_date_gives_its_day_and_a_number_is_held_to_its_limits() {
    for text in ["令和7年10月7日", "２０２５／１０／７", "r7.10.7"] {
        assert_eq!(
            typed("born", &[text]).date.as_deref(),
            Some("2025-10-07"),
            "{text}"
        );
    }
    for text in ["13月45日", "2025/2/30", "不明"] {
        let found = typed("born", &[text]);
        assert_eq!(
            (&found.words[0].entry.flags[..], &found.date),
            (&[Flag::OffPattern][..], &None)
        );
    }
    assert_eq!(entry("oxygen", "900").flags, [Flag::AboveMax]);
    let fine = entry("oxygen", "９８％");
    assert_eq!((fine.values, fine.flags), (vec![98.0], vec![]));
    assert!(typed("oxygen", &["98", "95"]).conflict && !typed("oxygen", &["", "95"]).conflict);
}

#[test]
fn choices_that_exclude_each_other_conflict() {
    let conflicts = |template, corrections| {
        Vec::from_iter(
            check(template, corrections)
                .unwrap()
                .iter()
                .map(|it| it.conflict),
        )
    };
    for none in [true, false] {
        let boxes = json!([
            { "name": "noAllergy", "checked": none },
            { "name": "drugAllergy", "checked": true },
            { "name": "foodAllergy" },
        ]);
        assert_eq!(conflicts(&TEMPLATES[0], boxes), [none, none, false]);
    }
    let choices = json!([
        { "name": "sex", "chosen": ["男", "女"] },
        { "name": "symptoms", "chosen": ["発熱", "せき"] },
    ]);
    assert_eq!(conflicts(&QUESTIONNAIRE.1, choices), [true, false]);
}

#[test]
fn bad_corrections_are_refused_and_any_text_is_answered() {
    for corrections in [
        json!({}),
        json!([{ "name": "nowhere" }]),
        json!([{ "name": "sex", "chosen": ["他"] }]),
        json!([{ "name": "history", "words": [{ "text": "あ".repeat(20_001) }] }]),
    ] {
        let error = check(&QUESTIONNAIRE.1, corrections).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOptions);
    }
    let mut random = fastrand::Rng::with_seed(6);
    let parts = [
        "胃癌", "の", "疑い", "なし", "父", " ", "\n", "令和", "7", "/", "(-)", "𠮷", "ｶﾞ",
    ];
    for _ in 0..150 {
        let mut text = || {
            String::from_iter((0..random.usize(..5)).map(|_| parts[random.usize(..parts.len())]))
        };
        let texts = [text(), text()];
        for name in ["history", "born"] {
            assert_eq!(typed(name, &[&texts[0], &texts[1]]).words.len(), 2);
        }
    }
}
