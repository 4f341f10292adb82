//! A typed note, read for its vital signs and its problem list.

use crate::*;
use karute_ink::{ErrorKind, Verdict};

fn typed(text: &str) -> Candidate {
    let mut found = LEXICON.code_note(text, &PACK).unwrap();
    assert_eq!(found.verdict, Verdict::Unsure, "{text}");
    found.candidates.remove(0)
}

/// Its vital signs, then its numbered names with their modifiers and flags.
fn stated(note: &Candidate) -> String {
    let items = note.diagnoses.iter().filter(|it| it.numbered).map(|it| {
        let modifiers = String::from_iter(it.modifiers.iter().map(|it| it.text.as_str()));
        let flags = String::from_iter(it.flags.iter().map(|it| format!("{it:?}")));
        format!("{}{modifiers}{flags}", it.name)
    });
    Vec::from_iter(note.vitals.iter().map(|it| it.text.clone()).chain(items)).join(" ")
}

#[test]
fn it_states_what_the_same_note_does_in_ink() {
    for label in [
        "#1 右肺炎 #2 脱水症",
        "#22型糖尿病",
        "BP 134/82 P 68",
        "体温38.5℃",
    ] {
        let found = recognizer(PACK.clone()).recognize(&note(label), &text_mode());
        let written = found.unwrap().candidates.remove(0);
        assert_ne!(stated(&written), "");
        assert_eq!(stated(&typed(&written.text)), stated(&written));
    }
}

#[test]
fn it_is_read_as_a_keyboard_gives_it() {
    for (text, expected) in [
        ("ＢＴ　３７．２℃\r\n＃１\t高血圧症", "37.2 高血圧症"),
        ("①肺炎の疑い②２型糖尿病", "肺炎の疑い 2型糖尿病"),
        ("体温36.5〜37.2", ""),
        ("#1 気管支喘息 なし", "気管支喘息Denied"),
        ("#1 肺炎球菌ワクチン", ""),
        ("#1 糖尿病と言われたことはない", ""),
        ("#1 糖尿病 著変なし", "糖尿病"),
        ("BT 37.2 r/o #1 肺炎\n#2 高血圧症", "37.2 高血圧症"),
    ] {
        assert_eq!(stated(&typed(text)), expected, "{text}");
    }
}

#[test]
fn a_vital_sign_that_may_have_lost_its_decimals_is_left_out() {
    for text in ["ＢＴ　３８。９", "BT 38､9", "BT 38･9", "BW 65． 5kg"] {
        assert_eq!(stated(&typed(&format!("{text} P 72"))), "72", "{text}");
    }
}

#[test]
fn a_name_is_numbered_only_if_the_rest_of_its_item_is_understood() {
    for text in [
        "#2 胃癌 母も",
        "#1 胃癌 父が",
        "#1 胃癌 母方",
        "#1 胃癌 father 60",
        "#1 胃癌 心配",
        "#1 胃癌 ×",
        "#1 胃癌の既往 母も",
        "#1 胃癌 screening",
        "#1 インフルエンザ ワクチン接種",
        "#1 糖尿病 予備軍",
        "#1 高血圧症、糖尿病 予備軍",
        "#1 肺炎の可能性は低い",
    ] {
        assert_eq!(stated(&typed(text)), "", "{text}");
    }
    for (text, expected) in [
        ("#1 高血圧症 #2 胃癌 母も", "高血圧症"),
        ("#1 胃癌 母も\n#2 高血圧症", "高血圧症"),
        ("#1 高血圧症、右肺炎", "高血圧症 肺炎右"),
        ("#1 高血圧症 2型糖尿病", "高血圧症 2型糖尿病"),
        ("#1 肺炎(Rt) → 改善傾向", "肺炎右"),
        ("#1 肺炎 s/o", "肺炎の疑い"),
        ("#1 糖尿病 HbA1c 6.5% 治療中", "糖尿病"),
        ("A) #1 肺炎 P) 抗菌薬", "肺炎"),
    ] {
        assert_eq!(
            stated(&typed(text)).replace("HeadWordCode", ""),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_heading_about_a_relative_or_the_past_holds_until_a_blank_line_or_a_soap_heading() {
    const OWN: &str = "BP 128/76\n#1 高血圧症";
    for before in [
        "母 ",
        "兄 ",
        "家族歴\n",
        "家族歴：\n父 胃癌\n",
        "既往歴\n",
        "【既往歴】\n",
        "O) 既往歴\n",
        "既往歴 #1 胃癌\n",
        "既往歴: 胃癌\n",
        "既往歴 喘息なし\n",
        "家族歴\n母と同居\n",
        "母の既往\n",
        "母は #1 胃癌\n",
        "FH\n",
    ] {
        assert_eq!(stated(&typed(&format!("{before}{OWN}"))), "", "{before}");
    }
    for before in [
        "嘔吐なし\n",
        "現病歴\n",
        "母と来院\n",
        "母同伴\n",
        "既往歴なし\n",
        "家族歴：特記事項なし\n",
        "手術歴 なし\n",
        "喘息の既往あり\n",
        "5年前に手術\n",
        "O) 母と来院\n",
        "家族歴\n父 胃癌\n \n",
        "S)父 胃癌\nO)",
        "S)父 胃癌 O)",
    ] {
        let found = stated(&typed(&format!("{before}{OWN}")));
        assert_eq!(found, "128/76 高血圧症", "{before}");
    }
    let found = stated(&typed("#1 胃癌の既往\n#2 高血圧症"));
    assert!(found.ends_with("Past 高血圧症"), "{found}");
}

#[test]
fn an_empty_note_has_no_candidate_and_an_overlong_one_is_refused() {
    assert_eq!(LEXICON.code_note(" \n", &PACK).unwrap().candidates, []);
    let longest = "#1 肺炎。咳あり\n".repeat(1_000);
    let items = typed(&longest)
        .diagnoses
        .into_iter()
        .filter(|it| it.numbered);
    assert_eq!(items.count(), 1_000);
    let refused = LEXICON.code_note(&(longest + "。"), &PACK).unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::EntryTooLong);
}

#[test]
fn any_text_gives_only_what_stands_in_it_and_nothing_sure() {
    let parts = "肺炎|右|の|(|)|#|1|①|S)|O:|BP|128/76|３７℃|母|なし| |\n|\r|ｶﾞ|𠮷|😀|\u{AD}|O5|㍻";
    let (parts, mut random) = (
        Vec::from_iter(parts.split('|')),
        fastrand::Rng::with_seed(5),
    );
    let mut found = 0;
    for _ in 0..1_000 {
        let text = String::from_iter((0..8).map(|_| parts[random.usize(..parts.len())]));
        for note in LEXICON.code_note(&text, &PACK).unwrap().candidates {
            let vitals = note.vitals.iter().map(|it| (it.index, &it.text));
            for (index, own) in vitals.chain(note.diagnoses.iter().map(|it| (it.index, &it.text))) {
                let rest = String::from_iter(note.text.chars().skip(index));
                assert!(rest.starts_with(own), "{text}");
                found += 1;
            }
            assert!(note.diagnoses.iter().all(|it| it.verdict != Verdict::Sure));
        }
    }
    assert!(found > 100);
}
