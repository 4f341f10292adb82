use crate::writing::{compose, line_of, merging, read, sample};
use crate::{circled, lexicon, written};
use karute_ink::{Candidate, Flag, Recognition, Verdict};

const NAMES: &str =
    "name,icd10\n高血圧症,I10\n2型糖尿病,E11\n糖尿病,E14\n急性胃炎,K291\n気管支喘息,J459\n\
    糖尿病胃炎,E143\n胃炎,K297\n変形性膝関節症,M179\n皮膚筋炎,M339\n";
const MODIFIERS: &str = "name,position\n右,prefix\nの疑い,suffix\n";

fn names(candidate: &Candidate) -> Vec<&str> {
    candidate
        .diagnoses
        .iter()
        .map(|it| it.name.as_str())
        .collect()
}

fn by_pen(text: &str) -> Recognition {
    read(&mut merging(&[NAMES, MODIFIERS]), &written(text))
}

fn typed(text: &str) -> Candidate {
    lexicon(&[NAMES, MODIFIERS])
        .code(text, 5)
        .unwrap()
        .candidates
        .remove(0)
}

#[test]
fn each_way_to_part_names_gives_one_mention_for_each() {
    for text in [
        "高血圧症 2型糖尿病",
        "高血圧症、2型糖尿病",
        "高血圧症\n2型糖尿病",
        "#1 高血圧症 #2 2型糖尿病",
    ] {
        let found = by_pen(text);
        assert_eq!(found.verdict, Verdict::Unsure, "{text}");
        for first in [&found.candidates[0], &typed(text)] {
            assert_eq!(names(first), ["高血圧症", "2型糖尿病"], "{text}");
            assert!(first.codes.is_empty() && first.flags.contains(&Flag::SeveralNames));
            assert_eq!(first.diagnoses[1].codes["icd10"], "E11");
            assert_eq!(first.diagnoses[1].numbered, text.starts_with('#'));
        }
    }
}

#[test]
fn a_plus_or_an_and_parts_typed_names() {
    for text in ["高血圧症+糖尿病", "高血圧症と糖尿病", "高血圧症 & 糖尿病"] {
        assert_eq!(names(&typed(text)), ["高血圧症", "糖尿病"], "{text}");
    }
}

#[test]
fn circled_numbers_part_names() {
    let strokes = line_of(&[
        circled('1'),
        compose("高血圧症"),
        circled('2'),
        compose("2型糖尿病"),
    ]);
    let first = &read(&mut merging(&[NAMES]), &strokes).candidates[0];
    assert_eq!(names(first), ["高血圧症", "2型糖尿病"]);
    assert_eq!(names(&typed("①高血圧症②2型糖尿病")), names(first));
}

#[test]
fn one_numbered_name_is_its_entry() {
    assert_eq!(by_pen("#2 2型糖尿病").candidates[0].codes["icd10"], "E11");
    for text in [
        "#2 2型糖尿病",
        "#2型糖尿病",
        "#22型糖尿病",
        "#. 2型糖尿病",
        "＃２．２型糖尿病",
        "②2型糖尿病",
    ] {
        assert_eq!(typed(text).text, "2型糖尿病", "{text}");
    }
}

#[test]
fn a_name_that_is_spaced_like_two_is_not_sure_and_both_are_offered() {
    assert_eq!(by_pen("糖尿病胃炎").verdict, Verdict::Sure);
    let found = by_pen("糖尿病 胃炎");
    assert_eq!(found.verdict, Verdict::Unsure);
    assert!(found.candidates.iter().any(|it| it.text == "糖尿病胃炎"));
    assert!(found
        .candidates
        .iter()
        .any(|it| names(it) == ["糖尿病", "胃炎"]));
    let spaced_out = read(&mut merging(&[NAMES]), &sample("急性胃炎"));
    assert_eq!(
        by_pen("急性 胃炎").candidates[0].text,
        spaced_out.candidates[0].text
    );
}

#[test]
fn each_name_keeps_its_own_side_suspicion_and_denial() {
    let list = typed("#1 Rt 膝OA #2 s/o 胃炎 #3 糖尿病なし #4 高血圧");
    assert_eq!(
        names(&list),
        ["変形性膝関節症", "胃炎", "糖尿病", "高血圧症"]
    );
    let said = |at: usize| {
        Vec::from_iter(
            list.diagnoses[at]
                .modifiers
                .iter()
                .map(|it| it.text.as_str()),
        )
    };
    assert_eq!(
        [0, 1, 2, 3].map(said),
        [vec!["右"], vec!["の疑い"], vec![], vec![]]
    );
    let denied = Vec::from_iter(
        list.diagnoses
            .iter()
            .map(|it| it.flags.contains(&Flag::Denied)),
    );
    assert_eq!(denied, [false, false, true, false]);
    let one = typed("高血圧症あり、糖尿病なし");
    assert_eq!(
        (names(&one), &one.diagnoses[0].flags[..]),
        (vec!["高血圧症", "糖尿病"], &[][..])
    );
    let both = typed("糖尿病、高血圧症なし");
    assert!(both
        .diagnoses
        .iter()
        .all(|it| it.flags.contains(&Flag::Denied)));
}

#[test]
fn each_way_to_type_a_side_gives_its_modifier() {
    for text in [
        "Rt 胃炎",
        "rt. 胃炎",
        "R) 胃炎",
        "（右）胃炎",
        "胃炎(右)",
        "胃炎(Rt)",
    ] {
        let first = typed(text);
        assert_eq!(
            (first.text.as_str(), &first.flags[..]),
            ("右胃炎", &[][..]),
            "{text}"
        );
    }
    assert!(!typed("胃炎(RT)").text.contains('右'));
}

#[test]
fn an_item_that_is_no_entry_is_kept_without_codes() {
    let list = typed("高血圧症、新幹線");
    assert_eq!(names(&list), ["高血圧症", "新幹線"]);
    assert!(list.diagnoses[1].codes.is_empty());
}

#[test]
fn an_abbreviation_is_read_with_a_list_that_lacks_it() {
    for (text, expected) in [
        ("HT", "高血圧症"),
        ("DM", "糖尿病"),
        ("2型DM", "2型糖尿病"),
        ("右膝OA", "右変形性膝関節症"),
    ] {
        assert_eq!(by_pen(text).candidates[0].text, expected);
        assert_eq!(typed(text).text, expected);
    }
    let doubtful = by_pen("DM");
    assert_eq!(
        (doubtful.verdict, doubtful.candidates[1].text.as_str()),
        (Verdict::Unsure, "皮膚筋炎")
    );
    assert_eq!(
        names(&by_pen("HT DM").candidates[0]),
        ["高血圧症", "糖尿病"]
    );
}

#[test]
fn the_mentions_of_any_list_stand_in_its_text_in_order() {
    let (lexicon, mut random, mut lists) =
        (lexicon(&[NAMES, MODIFIERS]), fastrand::Rng::with_seed(2), 0);
    let pieces = [
        "胃炎",
        "糖尿病",
        "高血圧症",
        "#",
        "1",
        "②",
        " ",
        "、",
        "\n",
        "s/o",
        "なし",
        ")",
        "(",
        ".",
        "右",
        "𠮟",
    ];
    for _ in 0..1_500 {
        let text =
            String::from_iter((0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]));
        for candidate in lexicon.code(&text, 3).unwrap().candidates {
            let mut end = 0;
            for mention in &candidate.diagnoses {
                let rest = String::from_iter(candidate.text.chars().skip(mention.index));
                assert!(
                    mention.index >= end && rest.starts_with(&mention.text),
                    "{text}"
                );
                end = mention.index + mention.text.chars().count();
            }
            lists += usize::from(end > 0);
        }
    }
    assert!(lists > 50);
}
