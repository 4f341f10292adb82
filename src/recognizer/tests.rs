//! The whole path from ink to verdict. All but the first test use a fake classifier.

use super::fake::Page;
use crate::*;
use std::sync::Arc;

#[test]
fn a_new_stroke_scores_only_what_it_touches_and_undo_scores_nothing() {
    let fixture = include_str!("../../tests/fixtures/ink.jsonl")
        .lines()
        .next()
        .unwrap();
    let strokes = serde_json::from_str::<serde_json::Value>(fixture).unwrap()["strokes"].take();
    let strokes: Vec<Vec<[f64; 2]>> = serde_json::from_value(strokes).unwrap();
    let strokes: Vec<Vec<Point>> = strokes
        .iter()
        .map(|s| s.iter().map(|&[x, y]| Point { x, y }).collect())
        .collect();
    let mut recognizer = Recognizer::new(
        Model::bundled().unwrap().into(),
        Lexicon::bundled().unwrap().into(),
    );
    let mut newly_scored = |count: usize| {
        let ink = Ink::new(strokes[..count].to_vec()).unwrap();
        recognizer.recognize(&ink, &Options::default()).unwrap();
        std::mem::take(&mut recognizer.cache.classified)
    };
    let (most, last_stroke) = (newly_scored(strokes.len() - 1), newly_scored(strokes.len()));
    assert!(
        last_stroke > 0 && 3 * last_stroke <= most,
        "{last_stroke} after {most}"
    );
    assert_eq!(newly_scored(strokes.len() - 1), 0);
}

const DRUGS: &str = "name\tyakka\nレボレード錠25mg\tA25\nレボレード錠12.5mg\tA12\nラシックス錠10mg\tB10\nラシックス錠70mg\tB70";
const MODIFIERS: &str =
    "name\tposition\n右\tprefix\n両側\tprefix\n悪性\tprefix\n食道\tprefix\nの疑い\tsuffix";
const NAMES: &str =
    "name\ticd10\n神経鞘腫\tD361\n悪性腫瘍\tC809\n中耳炎\tH669\n難聴\tH919\n両側性感音難聴\tH903";

fn clear(text: &str) -> Page {
    Page::default().clear(text)
}

fn read(page: &Page, lists: &[&str]) -> Recognition {
    page.recognizer(lists)
        .recognize(&page.ink(), &Options::default())
        .unwrap()
}

fn texts(result: &Recognition) -> Vec<&str> {
    result
        .candidates
        .iter()
        .map(|it| it.text.as_str())
        .collect()
}

#[test]
fn a_listed_strength_is_sure() {
    for name in ["レボレード錠25mg", "レボレード錠12.5mg"] {
        let result = read(&clear(name), &[DRUGS]);
        assert_eq!((result.verdict, texts(&result)[0]), (Verdict::Sure, name));
    }
}

#[test]
fn an_unlisted_strength_comes_first_without_codes_and_the_listed_ones_follow() {
    for strength in ["2.5mg", "250mg", "5mg", "125mg", "26mg", "25g"] {
        let written = format!("レボレード錠{strength}");
        let result = read(&clear(&written), &[DRUGS]);
        let first = &result.candidates[0];
        assert_eq!(
            (
                result.verdict,
                &first.text,
                first.codes.len(),
                &first.flags[..],
                first.unread.len()
            ),
            (
                Verdict::Unknown,
                &written,
                0,
                &[Flag::UnlistedNumber][..],
                0
            )
        );
        let mut listed = texts(&result)[1..3].to_vec();
        listed.sort_unstable();
        assert_eq!(listed, ["レボレード錠12.5mg", "レボレード錠25mg"]);
        let is_marked =
            |it: &Candidate| it.match_kind == Match::Corrected && !it.differences.is_empty();
        assert!(result.candidates[1..3].iter().all(is_marked), "{written}");
    }
}

#[test]
fn a_doubtful_digit_is_offered_both_ways_and_is_not_sure() {
    for (seven, expected) in [(-1.0, ["10", "70"]), (1.0, ["70", "10"])] {
        let page = clear("ラシックス錠")
            .like(&[('1', 0.0), ('7', seven)])
            .clear("0mg");
        let result = read(&page, &[DRUGS]);
        assert_eq!(
            texts(&result)[..2],
            expected.map(|it| format!("ラシックス錠{it}mg"))
        );
        assert_eq!(result.verdict, Verdict::Unsure);
        assert!(result.candidates[..2]
            .iter()
            .all(|it| it.flags == [Flag::NumberInDoubt]));
    }
    // The list has only one of the two, and that does not settle it.
    let page = clear("レボレード錠2")
        .like(&[('5', 0.0), ('6', -2.5)])
        .clear("mg");
    let result = read(&page, &[DRUGS]);
    assert_eq!(
        texts(&result)[..2],
        ["レボレード錠25mg", "レボレード錠26mg"]
    );
    assert_eq!(result.verdict, Verdict::Unsure);
}

/// Every site with every finding and course, but for one name.
fn family(without: &str) -> String {
    let mut names = vec!["name".to_owned()];
    for course in ["", "急性", "慢性", "再発性"] {
        for site in ["中耳", "外耳", "結膜", "胸膜", "心膜", "腹膜"] {
            names.extend(["", "滲出性", "化膿性"].map(|kind| format!("{course}{kind}{site}炎")));
        }
    }
    names.retain(|name| name != without);
    names.join("\n")
}

#[test]
fn a_plausible_term_comes_first_as_written_and_a_slip_is_corrected() {
    let list = family("急性滲出性中耳炎");
    let result = read(&clear("急性滲出性中耳炎"), &[&list]);
    assert_eq!(
        (result.verdict, texts(&result)[0]),
        (Verdict::Unknown, "急性滲出性中耳炎")
    );
    let neighbour = result
        .candidates
        .iter()
        .find(|it| it.text == "慢性滲出性中耳炎");
    let [difference] = &neighbour.unwrap().differences[..] else {
        panic!("{neighbour:?}");
    };
    assert_eq!(
        (
            difference.index,
            &*difference.written,
            &*difference.expected
        ),
        (0, "急", "慢")
    );

    let result = read(&clear("慢性滲山性中耳炎"), &[&list]);
    assert_eq!(
        (result.verdict, texts(&result)[0]),
        (Verdict::Unsure, "慢性滲出性中耳炎")
    );
}

#[test]
fn only_a_modifier_that_leaves_the_code_true_is_sure() {
    for (written, is_sure) in [
        ("右中耳炎の疑い", true),
        ("両側中耳炎", true),
        ("両側難聴", false),
        ("悪性神経鞘腫", false),
        ("食道悪性腫瘍", false),
    ] {
        let result = read(&clear(written), &[NAMES, MODIFIERS]);
        let (verdict, flags) = match is_sure {
            true => (Verdict::Sure, vec![]),
            false => (Verdict::Unsure, vec![Flag::HeadWordCode]),
        };
        assert_eq!(
            (
                texts(&result)[0],
                result.verdict,
                &result.candidates[0].flags
            ),
            (written, verdict, &flags)
        );
    }
}

#[test]
fn a_character_close_to_its_opposite_is_not_sure() {
    for (left, verdict) in [(-5.0, Verdict::Unsure), (-12.0, Verdict::Sure)] {
        let page = Page::default()
            .like(&[('右', 0.0), ('左', left)])
            .clear("中耳炎");
        assert_eq!(read(&page, &["name\n右中耳炎"]).verdict, verdict);
    }
}

fn number(page: &Page, set: impl Fn(&mut Options)) -> Result<Recognition> {
    let mut options = Options {
        mode: Mode::Number,
        ..Options::default()
    };
    set(&mut options);
    page.recognizer(&[NAMES]).recognize(&page.ink(), &options)
}

#[test]
fn a_number_out_of_range_is_flagged_and_not_bent() {
    let temperature =
        |it: &mut Options| (it.min, it.max, it.step) = (Some(34.0), Some(43.0), Some(0.1));
    for (written, value, flags) in [
        ("39.2", 39.2, vec![]),
        ("392", 392.0, vec![Flag::AboveMax]),
        ("-5", -5.0, vec![Flag::BelowMin]),
        ("36.55", 36.55, vec![Flag::OffStep]),
    ] {
        let result = number(&clear(written), temperature).unwrap();
        let first = &result.candidates[0];
        assert_eq!(
            (&*first.text, &first.values[..], &first.flags),
            (written, &[value][..], &flags)
        );
        assert_eq!(
            result.verdict == Verdict::Sure,
            flags.is_empty(),
            "{written}"
        );
    }
    // Only the less likely digit is in range.
    let page = Page::default().like(&[('8', 0.0), ('3', -1.0)]).clear("6");
    assert_eq!(
        texts(&number(&page, temperature).unwrap())[..2],
        ["86", "36"]
    );
}

#[test]
fn a_pattern_settles_a_doubt_and_flags_clear_ink_of_another_form() {
    let pair = |it: &mut Options| it.pattern = Some("#/#".into());
    let doubtful = clear("106").like(&[('1', 0.0), ('/', -1.0)]).clear("79");
    assert_eq!(
        number(&doubtful, pair).unwrap().candidates[0].values,
        [106.0, 79.0]
    );
    let result = number(&clear("10679"), pair).unwrap();
    assert_eq!(
        (texts(&result)[0], &result.candidates[0].flags[..]),
        ("10679", &[Flag::OffPattern][..])
    );

    let open = number(
        &clear("9").like(&[('1', 0.0), ('/', -1.0)]).clear("6"),
        |_| (),
    )
    .unwrap();
    let mut both = texts(&open)[..2].to_vec();
    both.sort_unstable();
    assert_eq!((open.verdict, both), (Verdict::Unsure, vec!["9/6", "916"]));
}

#[test]
fn a_unit_is_kept_and_a_word_is_no_number() {
    assert_eq!(texts(&number(&clear("2.5mg"), |_| ()).unwrap())[0], "2.5mg");
    assert_eq!(texts(&number(&clear("37°C"), |_| ()).unwrap())[0], "37℃");
    let result = number(&clear("中耳炎"), |_| ()).unwrap();
    assert_eq!(
        (result.verdict, texts(&result)[0]),
        (Verdict::Unknown, "中耳炎")
    );
}

#[test]
fn limits_that_make_no_sense_are_refused() {
    let faults: [fn(&mut Options); 4] = [
        |it| (it.min, it.max) = (Some(2.0), Some(1.0)),
        |it| it.step = Some(0.0),
        |it| it.max = Some(f64::NAN),
        |it| it.pattern = Some("mg".into()),
    ];
    for fault in faults {
        assert_eq!(
            number(&clear("1"), fault).unwrap_err().kind(),
            ErrorKind::InvalidOptions
        );
    }
}

/// Reads with a pack that has been taught one line many times over.
fn prose(page: &Page, lists: &[&str], taught: &str) -> Recognition {
    let matrix = include_bytes!("../../tests/fixtures/ipadic/matrix.def");
    let words = include_bytes!("../../tests/fixtures/ipadic/words.csv");
    let mut builder = PackBuilder::from_ipadic(matrix, &[("words.csv", &words[..])]).unwrap();
    builder
        .clinical_text("text", format!("{taught}\n").repeat(2_000).as_bytes())
        .unwrap();
    builder.word_list("words", taught.as_bytes()).unwrap();
    let mut recognizer = page.recognizer(lists);
    recognizer.set_pack(Arc::new(
        LanguagePack::from_bytes(&builder.build().unwrap().bytes).unwrap(),
    ));
    let options = Options {
        mode: Mode::Text,
        ..Options::default()
    };
    recognizer.recognize(&page.ink(), &options).unwrap()
}

#[test]
fn no_language_merges_two_digits_or_drops_a_point() {
    let page = clear("BP").pair(['1', '2'], 'は').clear("0/80");
    assert_eq!(texts(&prose(&page, &[NAMES], "BPは0/80"))[0], "BP120/80");
    assert_eq!(
        texts(&prose(&clear("体温39.2"), &[NAMES], "体温392"))[0],
        "体温39.2"
    );
}

#[test]
fn a_doubtful_number_in_a_text_is_flagged_and_its_word_less_trusted() {
    let page = clear("脈拍").like(&[('7', 0.0), ('1', -0.5)]).clear("2");
    let result = prose(&page, &[NAMES], "脈拍");
    assert_eq!(texts(&result)[..2], ["脈拍72", "脈拍12"]);
    assert!(result.candidates[..2]
        .iter()
        .all(|it| it.flags == [Flag::NumberInDoubt]));
    let [word, number] = [0, 1].map(|at| result.candidates[0].words[at].confidence);
    assert!(word > 0.8 && number < 0.8, "{word} {number}");
}

#[test]
fn a_mention_follows_the_rules_of_an_entry() {
    let mention = |text: &str, taught: &str| {
        let first = prose(&clear(text), &[NAMES, MODIFIERS], taught)
            .candidates
            .remove(0);
        Vec::from_iter(
            first
                .diagnoses
                .into_iter()
                .map(|it| (it.name, it.verdict, it.flags)),
        )
    };
    assert_eq!(
        mention("悪性神経鞘腫", "悪性\n神経鞘腫"),
        [("神経鞘腫".into(), Verdict::Unsure, vec![Flag::HeadWordCode])]
    );
    assert_eq!(
        mention("中耳炎なし", "中耳炎\nなし"),
        [("中耳炎".into(), Verdict::Unsure, vec![Flag::Denied])]
    );
}

#[test]
fn an_opposite_that_the_ink_favours_comes_first_though_the_list_lacks_it() {
    let page = Page::default()
        .like(&[('右', 0.0), ('左', -4.0)])
        .clear("中耳炎");
    assert_eq!(
        texts(&read(&page, &["name\n左中耳炎"]))[..2],
        ["右中耳炎", "左中耳炎"]
    );
}

#[test]
fn an_unlisted_wording_stays_first_and_the_entry_that_it_means_follows() {
    let names = "name\ticd10\n高血圧性心疾患\tI119\n高血圧症\tI10";
    let result = read(&clear("高血圧性心臓病"), &[names]);
    assert_eq!(
        (result.verdict, &texts(&result)[..2]),
        (Verdict::Unknown, &["高血圧性心臓病", "高血圧性心疾患"][..])
    );
    let [written, meant] = [0, 1].map(|at| &result.candidates[at]);
    assert!(written.codes.is_empty() && meant.is_near() && meant.characters == written.characters);
    assert_eq!(
        (
            &*meant.differences[0].written,
            &*meant.differences[0].expected
        ),
        ("臓病", "疾患")
    );
    assert_eq!(serde_json::to_value(meant).unwrap()["match"], "near");
}

#[test]
fn a_withdrawn_name_is_no_slip_for_another_and_is_followed_by_its_successor() {
    let names = "病名,ICD10,廃止日,移行先\n旧式胃炎,K297,2020-03-31,胃の炎症\n新式胃炎,K295,,\n胃の炎症,K297,,";
    let page = clear("旧式胃炎");
    let compiled = LexiconBuilder::new()
        .source("names", names.as_bytes())
        .today("2020-01-01")
        .build();
    let ended_since = Lexicon::from_bytes(compiled.unwrap().bytes).unwrap();
    let mut stale = page.recognizer(&[names]);
    stale.lexicon = Arc::new(ended_since);
    for mut recognizer in [page.recognizer(&[names]), stale] {
        let result = recognizer
            .recognize(&page.ink(), &Options::default())
            .unwrap();
        assert_eq!(texts(&result)[..2], ["旧式胃炎", "胃の炎症"]);
        let first = &result.candidates[0];
        assert!(
            first.withdrawn.is_some() && first.codes.is_empty() && result.verdict != Verdict::Sure
        );
    }
}

#[test]
fn a_restatement_comes_before_a_head_word_of_another_category() {
    let modifiers = "name\tposition\n紫斑病性\tprefix";
    for (head_word, expected) in [
        ("N289", ["紫斑病腎炎", "紫斑病性腎炎"]),
        ("D699", ["紫斑病性腎炎", "紫斑病腎炎"]),
    ] {
        let names = format!("name\ticd10\n腎炎\t{head_word}\n紫斑病腎炎\tD690");
        let result = read(&clear("紫斑病性腎炎"), &[&names, modifiers]);
        assert_eq!(
            (result.verdict, &texts(&result)[..2]),
            (Verdict::Unsure, &expected[..])
        );
    }
}

#[test]
fn what_begins_a_name_and_ends_as_names_do_is_also_coded() {
    let names = "name\n梅毒\n梅毒感染母体より出生した児\n創部感染";
    for (written, is_coded) in [("梅毒感染", true), ("梅毒感染母", false)] {
        let result = read(&clear(written), &[names]);
        assert_eq!(result.candidates[0].match_kind, Match::Completion);
        let is_near = |it: &Candidate| it.is_near() && it.text == "梅毒";
        assert_eq!(result.candidates.iter().any(is_near), is_coded, "{written}");
    }
}

#[test]
fn a_long_list_of_modifiers_makes_no_side_rarer() {
    let page = Page::default()
        .like(&[('石', 0.0), ('右', -4.0)])
        .clear("尿管癌");
    let [short, long] = [149, 2_999].map(|count| {
        let others = ('亜'..).take(count).map(|it| format!("\n{it}性\tprefix"));
        let modifiers = format!("name\tposition\n右\tprefix{}", String::from_iter(others));
        let first = read(&page, &["name\n尿管癌", &modifiers])
            .candidates
            .remove(0);
        (first.text, first.confidence)
    });
    assert_eq!([&*short.0, &*long.0], ["右尿管癌"; 2]);
    assert!((short.1 - long.1).abs() < 0.05, "{short:?} {long:?}");
}
