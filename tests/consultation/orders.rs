use crate::writing::{ink, model, options};
use crate::{lexicon, written};
use karute_ink::{Candidate, ErrorKind, Flag, Lexicon, Mode, Recognition, Recognizer, Verdict};
use serde_json::{json, Value};
use std::sync::{Arc, LazyLock};

const DRUGS: &str = "薬品名,receipt
カロナール錠２００　２００ｍｇ,600000001
カロナール錠３００　３００ｍｇ,600000002
カロナール坐剤２００　２００ｍｇ,600000003
カロナールシロップ２％,600000004
アムロジピンベシル酸塩５ｍｇ錠,600000005
アムロジピンベシル酸塩５ｍｇ口腔内崩壊錠,600000006
アムロジピン錠５ｍｇ「サクラ」,600000007
アムロジピン錠２．５ｍｇ「サクラ」,600000008
アムロジピン・アトルバスタチン配合錠,600000009
ワーファリン錠１ｍｇ,600000010
ケトプロフェンテープ２０ｍｇ　７ｃｍ×１０ｃｍ,600000011
ヘパリン類似物質クリーム０．３％,600000012
ランソプラゾールカプセル１５ｍｇ,600000013
サクラ葛根湯エキス顆粒（医療用）,600000014
ニフェジピンＣＲ錠２０ｍｇ,600000015
【般】アムロジピン錠５ｍｇ,
";

static LEXICON: LazyLock<Arc<Lexicon>> = LazyLock::new(|| Arc::new(lexicon(&[DRUGS])));

fn typed(text: &str) -> Vec<Candidate> {
    LEXICON.code_order(text, 5).unwrap().candidates
}

fn by_pen(text: &str) -> Recognition {
    let mut recognizer = Recognizer::new(model(), LEXICON.clone());
    recognizer
        .recognize(&ink(&written(text)), &options(Mode::Order))
        .unwrap()
}

/// The last two digits of its code, and its order.
fn told(candidate: &Candidate) -> (&str, Value) {
    let code = candidate.codes.get("receipt").map_or("", |it| &it[7..]);
    (code, serde_json::to_value(&candidate.order).unwrap())
}

fn regular(dose: f64, times: u32, unit: &str, timing: Option<&str>, days: u32) -> Value {
    let mut order = json!({ "dose": dose, "times": times, "daily": dose * f64::from(times), "unit": unit, "days": days });
    timing.inspect(|it| order["timing"] = json!(it));
    order
}

#[test]
fn a_written_line_gives_the_drug_and_its_order() {
    for text in [
        "カロナール200 6T 分3 毎食後 5日分",
        "Rp) カロナール(200) 6錠 3×\n毎食後 5TD",
    ] {
        let found = by_pen(text);
        assert_eq!(
            told(&found.candidates[0]),
            ("01", regular(2.0, 3, "錠", Some("毎食後"), 5)),
            "{text}"
        );
        assert_eq!(found.candidates[0].flags, []);
    }
    assert_eq!(
        by_pen("カロナール200 6T 分3 毎食後 5日分").verdict,
        Verdict::Sure
    );
}

#[test]
fn written_numbers_that_touch_are_not_sure() {
    let found = by_pen("カロナール200 6T 分35日分");
    assert_eq!(
        (told(&found.candidates[0]).1, found.verdict),
        (regular(2.0, 3, "錠", None, 5), Verdict::Unsure)
    );
}

#[test]
fn a_written_strength_is_never_changed_to_a_listed_one() {
    let found = by_pen("カロナール250 3T 分3 5日分");
    assert_eq!(
        (told(&found.candidates[0]).0, found.verdict),
        ("", Verdict::Unsure)
    );
    assert!(found.candidates[0].flags.contains(&Flag::UnlistedNumber));
}

#[test]
fn reads_the_usual_ways_to_write_a_regular_medicine() {
    for (text, code, order) in [
        (
            "カロナール200 3T 分3 5日分",
            "01",
            regular(1.0, 3, "錠", None, 5),
        ),
        (
            "カロナール錠300mg 1回1錠 1日2回 朝夕食後 2週間",
            "02",
            regular(1.0, 2, "錠", Some("朝夕食後"), 14),
        ),
        (
            "ワーファリン1 1/2T 1x 夕食後 14TD",
            "10",
            regular(0.5, 1, "錠", Some("夕食後"), 14),
        ),
        (
            "ﾜｰﾌｧﾘﾝ １錠半 朝食後 ７日分",
            "10",
            regular(1.5, 1, "錠", Some("朝食後"), 7),
        ),
        (
            "らんそぷらぞーる15 1c 1x vdS 28td",
            "13",
            regular(1.0, 1, "カプセル", Some("就寝前"), 28),
        ),
        (
            "カロナール 9mL 分3 4日分",
            "04",
            regular(3.0, 3, "mL", None, 4),
        ),
        (
            "サクラ葛根湯 7.5g 分3 食間 7日分",
            "14",
            regular(2.5, 3, "g", Some("食間"), 7),
        ),
        (
            "①カロナール200 朝夕各1錠 7日分",
            "01",
            regular(1.0, 2, "錠", Some("朝夕"), 7),
        ),
        (
            "サクラ葛根湯 2包 2× 7日分",
            "14",
            regular(1.0, 2, "包", None, 7),
        ),
    ] {
        let first = &typed(text)[0];
        assert_eq!(
            (told(first), &first.flags[..]),
            ((code, order), &[][..]),
            "{text}"
        );
    }
}

#[test]
fn reads_drugs_that_are_taken_as_needed_or_applied() {
    for (text, code, order) in [
        (
            "カロナール200 2T 頓用 発熱時 10回分",
            "01",
            json!({ "dose": 2.0, "unit": "錠", "asNeeded": true, "timing": "発熱時", "count": 10 }),
        ),
        (
            "カロナール坐剤200 1個 疼痛時 ×5",
            "03",
            json!({ "dose": 1.0, "unit": "個", "asNeeded": true, "timing": "疼痛時", "count": 5 }),
        ),
        (
            "ケトプロフェンテープ 14枚 1日1回 腰",
            "11",
            json!({ "total": 14.0, "totalUnit": "枚", "times": 1, "site": "腰" }),
        ),
        (
            "ヘパリン類似物質クリーム 25g 1日2回 患部に塗布",
            "12",
            json!({ "total": 25.0, "totalUnit": "g", "times": 2, "site": "患部", "method": "塗布" }),
        ),
    ] {
        let first = &typed(text)[0];
        assert_eq!(
            (told(first), &first.flags[..]),
            ((code, order), &[][..]),
            "{text}"
        );
    }
}

#[test]
fn a_generic_name_gives_the_generic_entry_and_no_maker_is_guessed() {
    let found = typed("Rp) アムロジピン(5) 1T 1x 朝食後 28TD");
    assert_eq!(
        told(&found[0]),
        ("05", regular(1.0, 1, "錠", Some("朝食後"), 28))
    );
    assert_eq!(found[0].flags, [Flag::SeveralProducts]);
    assert!(found.iter().any(|it| told(it).0 == "06"));
    assert_eq!(told(&typed("アムロジピンOD5 1T 分1 7日分")[0]).0, "06");
    assert_eq!(told(&typed("アムロジピン5 サクラ 1T 分1 7日分")[0]).0, "07");
    for open in [
        "アムロジピン2.5 1T 分1 7日分",
        "葛根湯 3包 分3 7日分",
        "カロナール 3T 分3 5日分",
    ] {
        let found = typed(open);
        assert!(
            found[0].codes.is_empty() && !found[1].codes.is_empty(),
            "{open}"
        );
        assert!(found[0].flags.contains(&Flag::SeveralProducts));
    }
}

#[test]
fn an_amount_that_may_be_a_dose_or_a_days_is_offered_both_ways() {
    for text in ["カロナール200 3T ×3 5日分", "カロナール200 3T 1日3回 5日分"] {
        let found = typed(text);
        let orders = Vec::from_iter(found.iter().take(2).map(|it| told(it).1));
        assert_eq!(
            orders,
            [
                regular(1.0, 3, "錠", None, 5),
                regular(3.0, 3, "錠", None, 5)
            ]
        );
        assert!(found[..2].iter().all(|it| it.flags == [Flag::DoseOrDaily]));
    }
    assert_eq!(
        told(&typed("カロナール200 1T×3 5日分")[0]).1,
        regular(1.0, 3, "錠", None, 5)
    );
    assert_eq!(by_pen("カロナール200 3T ×3 5日分").verdict, Verdict::Unsure);
}

#[test]
fn what_a_line_leaves_open_is_absent_and_flagged() {
    for (text, order) in [
        (
            "ワーファリン1 2T 分1",
            json!({ "dose": 2.0, "daily": 2.0, "unit": "錠", "times": 1 }),
        ),
        (
            "ワーファリン1mg 分1 7日分",
            json!({ "times": 1, "days": 7 }),
        ),
        (
            "ワーファリン1 5T 分3 7日分",
            json!({ "daily": 5.0, "unit": "錠", "times": 3, "days": 7 }),
        ),
        (
            "ワーファリン1 3T 分2 (2-1) 7日分",
            json!({ "daily": 3.0, "unit": "錠", "times": 2, "days": 7, "remark": "(2-1)" }),
        ),
        (
            "ワーファリン1 朝2T 夕1T 7日分",
            json!({ "daily": 3.0, "unit": "錠", "times": 2, "days": 7, "remark": "朝2T夕1T" }),
        ),
        (
            "ワーファリン1 4T (2-1-1) 毎食後 7日分",
            json!({ "daily": 4.0, "unit": "錠", "times": 3, "timing": "毎食後", "days": 7, "remark": "(2-1-1)" }),
        ),
        (
            "ワーファリン1 1T 分1 (土)",
            json!({ "dose": 1.0, "unit": "錠", "timing": "(土)", "intermittent": true }),
        ),
        (
            "ワーファリン1 1T 分1 4週分",
            json!({ "dose": 1.0, "daily": 1.0, "unit": "錠", "times": 1, "remark": "4週分" }),
        ),
        (
            "カロナールシロップ 40mg/kg 分3 4日分",
            json!({ "times": 3, "days": 4, "remark": "40mg/kg" }),
        ),
        (
            "ケトプロフェンテープ 7枚×3 腰",
            json!({ "site": "腰", "remark": "7枚 ×3" }),
        ),
        ("ワーファリン1 do", json!({ "asBefore": true })),
        ("Rp) do 28日分", json!({ "asBefore": true, "days": 28 })),
    ] {
        let first = &typed(text)[0];
        assert_eq!(told(first).1, order, "{text}");
        assert!(first.flags.contains(&Flag::IncompleteOrder), "{text}");
    }
}

#[test]
fn a_weight_after_the_name_is_its_strength_if_it_can_be_and_else_the_amount() {
    for text in ["カロナール200mg 分3 5日分", "未収載薬60mg 分3 5日分"] {
        let first = &typed(text)[0];
        assert_eq!(told(first).1, json!({ "times": 3, "days": 5 }), "{text}");
        assert!(first.flags.contains(&Flag::IncompleteOrder), "{text}");
    }
    let first = &typed("カロナール 1200mg 分3 5日分")[0];
    assert_eq!(told(first).1["daily"], 1200.0);
}

#[test]
fn a_weekly_or_monthly_order_is_not_offered_as_a_daily_one() {
    for timing in ["週1回", "週2回", "月1回", "隔日", "(土)"] {
        let text = format!("ワーファリン1 2T {timing} 朝食後 4日分");
        for candidate in typed(&text) {
            assert_eq!(
                told(&candidate).1["intermittent"],
                true,
                "{text}: {}",
                candidate.text
            );
        }
    }
}

#[test]
fn a_drug_that_is_not_taken_every_day_is_complete_without_a_days_amount_and_never_sure() {
    for timing in ["週1回", "(土)"] {
        let first = &typed(&format!("ワーファリン1 1T 分1 {timing} 4日分"))[0];
        let order =
            json!({ "dose": 1.0, "unit": "錠", "timing": timing, "intermittent": true, "days": 4 });
        assert_eq!((told(first).1, &first.flags[..]), (order, &[][..]));
    }
    let found = by_pen("カロナール200 1T 分1 2日毎 5日分");
    assert_eq!(
        (&found.candidates[0].flags[..], found.verdict),
        (&[][..], Verdict::Unsure)
    );
}

#[test]
fn what_may_change_an_order_is_flagged() {
    for (text, flag) in [
        ("ワーファリン1 1T 分1 7日分 中止", Flag::Denied),
        ("ワーファリン1 1T 分1 7日分 採血のあと", Flag::UnknownWords),
        ("ニフェジピン20 1T 分1 7日分", Flag::ChangesMeaning),
    ] {
        assert_eq!(typed(text)[0].flags, [flag], "{text}");
    }
    assert_eq!(typed("ニフェジピンCR20 1T 分1 7日分")[0].flags, []);
}

#[test]
fn what_is_handed_out_is_kept_apart_from_a_dose() {
    let patches = json!({ "total": 14.0, "totalUnit": "枚", "dose": 1.0, "daily": 1.0, "unit": "枚", "times": 1 });
    assert_eq!(
        told(&typed("ケトプロフェンテープ 14枚 1日1回 1枚")[0]).1,
        patches
    );
    assert_eq!(
        told(&typed("ケトプロフェンテープ 7枚×2袋 1日1回 1枚")[0]).1,
        patches
    );
}

#[test]
fn the_amount_of_a_weekly_drug_is_first_its_dose_and_the_larger_of_two_its_total() {
    let tablet = json!({ "dose": 1.0, "unit": "錠", "timing": "週1回", "intermittent": true });
    assert_eq!(told(&typed("ワーファリン1 1T 週1回")[0]).1, tablet);
    let patch = json!({ "dose": 1.0, "unit": "枚", "total": 4.0, "totalUnit": "枚", "timing": "週1回", "intermittent": true });
    for usage in ["1枚 週1回 4枚", "4枚 週1回 1枚"] {
        let first = &typed(&format!("ケトプロフェンテープ20 {usage}"))[0];
        assert_eq!(told(first).1, patch, "{usage}");
        assert!(!first.flags.contains(&Flag::InconsistentOrder), "{usage}");
    }
}

#[test]
fn a_capsule_is_not_halved() {
    let first = &typed("ランソプラゾール15 3C 分2 週1回 4日分")[0];
    let order = json!({ "unit": "カプセル", "timing": "週1回", "intermittent": true, "days": 4, "remark": "1日2回 1日3カプセル" });
    assert_eq!(told(first).1, order);
    assert!(first.flags.contains(&Flag::InconsistentOrder));
    assert_eq!(
        told(&typed("ランソプラゾール15 1C 1日2回 7日分")[0]).1,
        regular(1.0, 2, "カプセル", None, 7)
    );
    assert_eq!(
        told(&typed("ワーファリン1 3T 分2 7日分")[0]).1,
        regular(1.5, 2, "錠", None, 7)
    );
}

#[test]
fn a_line_that_contradicts_itself_is_flagged() {
    for text in [
        "ワーファリン1 2T 分2 毎食後 7日分",
        "ワーファリン1 1回2錠 1日3回 (1日3錠) 7日分",
        "ワーファリン1 3mL 分3 7日分",
        "ワーファリン1 5T 分3 7日分",
        "ケトプロフェンテープ 1回4枚 週1回 全1枚",
        "ケトプロフェンテープ 1日2枚 全1枚",
        "ケトプロフェンテープ 1回0.5枚 1日1回 全7枚",
        "ランソプラゾール15 0.5C 分1 7日分",
    ] {
        assert!(
            typed(text)[0].flags.contains(&Flag::InconsistentOrder),
            "{text}"
        );
    }
}

#[test]
fn an_unlisted_drug_keeps_its_order_and_gets_no_code_and_no_disease() {
    let found = Lexicon::bundled()
        .unwrap()
        .code_order("アスピリン100 1T 分1 28日分", 5)
        .unwrap();
    assert_eq!(
        (found.verdict, found.candidates.len()),
        (Verdict::Unknown, 1)
    );
    assert_eq!(found.candidates[0].name.as_deref(), Some("アスピリン100"));
    assert_eq!(
        told(&found.candidates[0]),
        ("", regular(1.0, 1, "錠", None, 28))
    );
    let slip = typed("カロナーレ200 3T 分3 5日分");
    assert!(slip[0].codes.is_empty() && slip[1].flags.contains(&Flag::ChangesMeaning));
}

#[test]
fn empty_and_overlong_texts_are_no_orders() {
    assert_eq!(
        LEXICON.code_order(" ", 5).unwrap().verdict,
        Verdict::Unknown
    );
    let refused = LEXICON.code_order(&"1".repeat(201), 5).unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::EntryTooLong);
}

#[test]
fn a_complete_order_adds_up_and_reads_back_from_its_text() {
    let mut random = fastrand::Rng::with_seed(4);
    let slots: [&[&str]; 6] = [
        &["", "Rp)", "①"],
        &[
            "カロナール200",
            "ワーファリン",
            "アムロジピン(5)",
            "ケトプロフェンテープ20",
            "サクラ葛根湯",
            "錠",
            "(",
        ],
        &[
            "1T",
            "6錠",
            "1/2T",
            "半錠",
            "7枚",
            "3g",
            "1回2錠",
            "1日3包",
            "0T",
            "99999999999T",
            "",
        ],
        &["分3", "1x", "×2", "1日2回", "分0", "頓用", "分1.5", ""],
        &[
            "毎食後",
            "朝食後",
            "疼痛時",
            "隔日",
            "0時間毎",
            "なるべく",
            "",
        ],
        &["5日分", "28TD", "10回分", "4294967295週間", "do", ""],
    ];
    let mut complete = 0;
    for _ in 0..4_000 {
        let text = slots.map(|it| it[random.usize(..it.len())]).join(" ");
        let is_whole = |it: &&Candidate| {
            !it.codes.is_empty() && it.flags.iter().all(|&it| it == Flag::DoseOrDaily)
        };
        for candidate in typed(&text).iter().filter(is_whole) {
            let order = candidate.order.as_ref().unwrap();
            if let (Some(dose), Some(times), Some(daily)) = (order.dose, order.times, order.daily) {
                assert!((dose * f64::from(times) - daily).abs() < 1e-3, "{text}");
            }
            assert_eq!(told(&typed(&candidate.text)[0]), told(candidate), "{text}");
            complete += 1;
        }
    }
    assert!(complete > 30);
}
