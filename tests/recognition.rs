//! Recognition through the public interface, on the project's own synthetic ink.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::{ErrorKind, Ink, Match, Mode, Options, Pin, Point, Position, Slip, Verdict};
use writing::*;

#[test]
fn reads_listed_names_surely() {
    for name in [
        "うっ血性心不全",
        "急性胃炎",
        "高血圧症",
        "洞頻脈",
        "洞徐脈",
        "S状結腸癌",
        "うっ血肝",
        "インフルエンザ",
    ] {
        let result = read(&mut bundled(), &sample(name));
        let first = &result.candidates[0];
        assert_eq!(
            (first.text.as_str(), first.match_kind, result.verdict),
            (name, Match::Exact, Verdict::Sure)
        );
        let mut strokes: Vec<usize> = first
            .characters
            .iter()
            .flat_map(|c| c.strokes.clone())
            .collect();
        strokes.sort();
        assert_eq!(strokes, Vec::from_iter(0..sample(name).len()));
        assert!(result
            .candidates
            .is_sorted_by(|a, b| a.confidence >= b.confidence));
        assert!(result.candidates.iter().map(|c| c.confidence).sum::<f64>() <= 1.001);
    }
    for name in ["18常染色体異常", "2型糖尿病", "B型肝炎"] {
        assert_eq!(best(&mut bundled(), &sample(name)), name);
    }
}

#[test]
fn keeps_the_lists_spelling_and_codes() {
    let result = read(
        &mut listing("name\ticd10\nＢ型肝炎\tB169\nＣ型肝炎\tB182"),
        &sample("B型肝炎"),
    );
    assert_eq!(result.candidates[0].text, "Ｂ型肝炎");
    assert_eq!(result.candidates[0].codes["icd10"], "B169");
}

#[test]
fn geometry_tells_small_kana_from_large() {
    let mut recognizer = listing("name\nうっ血肝\nうつ血肝");
    let mut characters = characters("うっ血肝");
    characters[1] = character('つ');
    let large = line_of(&characters);
    characters[1] = map(&character('つ'), |x, y| (x * 0.5, y * 0.5 + 55.0));
    assert_eq!(best(&mut recognizer, &line_of(&characters)), "うっ血肝");
    assert_eq!(best(&mut recognizer, &large), "うつ血肝");
}

#[test]
fn a_full_sized_tsu_is_still_the_listed_spelling() {
    let first = read(&mut bundled(), &compose("うつ血性心不全"))
        .candidates
        .remove(0);
    assert_eq!(
        (first.text.as_str(), first.characters[1].text.as_str()),
        ("うっ血性心不全", "っ")
    );
}

#[test]
fn context_tells_look_alikes_apart() {
    // The same ink stands in both names of each pair.
    let with = |name: &str, at: usize, twin: char| {
        let mut characters = characters(name);
        characters[at] = character(twin);
        line_of(&characters)
    };
    for (name, at, twin) in [
        ("筋力低下", 1, 'カ'),
        ("カルシウム", 0, '力'),
        ("一過性脳虚血発作", 0, 'ー'),
        ("アレルギー性鼻炎", 4, '一'),
    ] {
        let ink = with(name, at, twin);
        assert_eq!(
            best(
                &mut listing("name\n筋力低下\nカルシウム\n一過性脳虚血発作\nアレルギー性鼻炎"),
                &ink
            ),
            name
        );
    }
    let literal = bundled()
        .recognize(&ink(&with("カルシウム", 0, '力')), &options(Mode::Text))
        .unwrap();
    assert_eq!(literal.candidates[0].text, "カルシウム");
}

#[test]
fn a_character_that_the_model_lacks_is_matched_from_its_neighbours() {
    assert!(!model().knows('㬰') && model().knows('胃'));
    let result = read(
        &mut listing("name\n急性㬰炎\n高血圧症"),
        &sample("急性胃炎"),
    );
    assert_eq!(
        (result.candidates[0].text.as_str(), result.verdict),
        ("急性㬰炎", Verdict::Unsure)
    );
}

#[test]
fn reads_modifiers_with_their_own_codes() {
    let names = "name\ticd10\n中耳炎\tH669\n胃炎\tK297";
    let modifiers = "name\tposition\treceipt\n右\tprefix\t2056\n左\tprefix\t2049\n急性\tprefix\t4012\nの疑い\tsuffix\t8002";
    let ink = sample("右急性中耳炎の疑い");
    let first = read(&mut merging(&[names, modifiers]), &ink)
        .candidates
        .remove(0);
    assert_eq!(
        (first.text.as_str(), first.name.as_deref()),
        ("右急性中耳炎の疑い", Some("中耳炎"))
    );
    assert_eq!(first.codes["icd10"], "H669");
    let parts: Vec<_> = first
        .modifiers
        .iter()
        .map(|m| (m.text.as_str(), m.position, m.codes["receipt"].as_str()))
        .collect();
    assert_eq!(
        parts,
        [
            ("右", Position::Prefix, "2056"),
            ("急性", Position::Prefix, "4012"),
            ("の疑い", Position::Suffix, "8002")
        ]
    );

    let whole = read(
        &mut merging(&[names, modifiers, "name\ticd10\n急性中耳炎\tH660"]),
        &ink,
    );
    assert_eq!(whole.candidates[0].name.as_deref(), Some("急性中耳炎"));
    assert_eq!(
        whole
            .candidates
            .iter()
            .filter(|c| c.text == "右急性中耳炎の疑い")
            .count(),
        1
    );

    let without = read(&mut listing(names), &ink);
    assert!(
        without.verdict != Verdict::Sure
            && without.candidates.iter().all(|c| c.modifiers.is_empty())
    );
}

#[test]
fn corrects_one_slip_and_shows_it() {
    for (written, kind, index, seen, expected) in [
        ("気管喘息", Slip::Omitted, 2, "", "支"),
        ("管支喘息", Slip::Omitted, 0, "", "気"),
        ("気管線喘息", Slip::Wrong, 2, "線", "支"),
        ("線管支喘息", Slip::Wrong, 0, "線", "気"),
        ("気管支喘線", Slip::Wrong, 4, "線", "息"),
        ("気管支線喘息", Slip::Extra, 3, "線", ""),
        ("線気管支喘息", Slip::Extra, 0, "線", ""),
    ] {
        let result = read(
            &mut listing("name\n気管支喘息\n気管支炎\n喘鳴\n高血圧症"),
            &compose(written),
        );
        let first = &result.candidates[0];
        assert_eq!(
            (first.text.as_str(), first.match_kind, result.verdict),
            ("気管支喘息", Match::Corrected, Verdict::Unsure),
            "{written}"
        );
        let difference = first.difference.as_ref().unwrap();
        assert_eq!(
            (
                difference.kind,
                difference.index,
                difference.written.as_str(),
                difference.expected.as_str()
            ),
            (kind, index, seen, expected)
        );
    }
}

#[test]
fn reads_variant_forms_and_kana_for_a_kanji() {
    for (written, listed) in [
        ("頚椎症", "頸椎症"),
        ("胃がん", "胃癌"),
        ("とう尿病", "糖尿病"),
        ("うっ血肝", "鬱血肝"),
    ] {
        let result = read(
            &mut listing(&format!("name\n{listed}\n高血圧症")),
            &sample(written),
        );
        assert_eq!(
            (
                result.candidates[0].text.as_str(),
                result.candidates[0].match_kind
            ),
            (listed, Match::Exact)
        );
    }
}

#[test]
fn kana_for_a_rare_kanji_needs_the_entrys_own_reading() {
    let ink = sample("とう尿病");
    let reads_the_kana = |reading: &str| {
        let mut recognizer = listing(&format!("name\treading\n鐺尿病\t{reading}"));
        let result = read(&mut recognizer, &ink);
        assert_ne!(result.verdict, Verdict::Sure);
        let first = &result.candidates[0];
        let written = first.characters.iter().map(|it| it.text.as_str());
        (first.text == "鐺尿病" && first.match_kind == Match::Exact)
            && written.eq(["と", "う", "尿", "病"])
    };
    assert!(reads_the_kana("トウニョウビョウ"));
    assert!(!reads_the_kana("ソウニョウビョウ"));
}

#[test]
fn completes_a_beginning_likeliest_first() {
    for (frequencies, expected) in [([900, 5], "気管支喘息"), ([5, 900], "気管支拡張症")]
    {
        let list = format!(
            "name\tfrequency\n気管支喘息\t{}\n気管支拡張症\t{}\n高血圧症\t9",
            frequencies[0], frequencies[1]
        );
        let result = read(&mut listing(&list), &compose("気管"));
        assert_eq!(
            (
                result.candidates[0].text.as_str(),
                result.candidates[0].match_kind
            ),
            (expected, Match::Completion)
        );
        assert_eq!(
            (result.candidates[1].match_kind, result.verdict),
            (Match::Completion, Verdict::Unsure)
        );
    }
}

#[test]
fn a_prior_settles_a_tie_and_never_overrides_clear_ink() {
    assert_eq!(
        best(
            &mut listing("name\tfrequency\n洞徐脈\t1000000000\n洞頻脈\t1"),
            &sample("洞頻脈")
        ),
        "洞頻脈"
    );
    for (list, expected) in [
        ("name\tfrequency\n洞徐脈\t99\n洞頻脈\t1", "洞徐脈"),
        ("name\tfrequency\n洞徐脈\t1\n洞頻脈\t99", "洞頻脈"),
    ] {
        assert_eq!(best(&mut listing(list), &compose("洞脈")), expected);
    }
}

#[test]
fn an_opposite_is_never_sure() {
    assert_ne!(
        read(&mut listing("name\n洞徐脈"), &sample("洞頻脈")).verdict,
        Verdict::Sure
    );
    // Both sides written over each other: a close call, though the list has only one of them.
    let mut characters = characters("右急性中耳炎の疑い");
    characters[0].extend(character('左').into_iter().skip(2));
    for side in ["左", "右"] {
        let result = read(
            &mut listing(&format!("name\n{side}急性中耳炎の疑い")),
            &line_of(&characters),
        );
        assert_eq!(result.verdict, Verdict::Unsure, "{side}");
    }
}

#[test]
fn conflicting_codes_are_offered_side_by_side() {
    let result = read(
        &mut listing("name\ticd10\n急性胃炎\tK291\n急性胃炎\tK290"),
        &sample("急性胃炎"),
    );
    let mut codes = [0, 1].map(|at| result.candidates[at].codes["icd10"].as_str());
    codes.sort();
    assert_eq!((result.verdict, codes), (Verdict::Unsure, ["K290", "K291"]));
}

#[test]
fn an_everyday_word_is_unknown_and_read_literally() {
    for word in ["新幹線", "ありがとう"] {
        let result = read(&mut bundled(), &sample(word));
        let first = &result.candidates[0];
        assert_eq!(
            (result.verdict, first.text.as_str(), first.match_kind),
            (Verdict::Unknown, word, Match::Free)
        );
        assert!(first.codes.is_empty());
    }
}

#[test]
fn a_pin_overrules_the_ink() {
    let strokes = sample("洞頻脈");
    let mut recognizer = bundled();
    let held = read(&mut recognizer, &strokes).candidates[0].characters[1]
        .strokes
        .clone();
    let mut options = Options::default();
    options.pins = vec![Pin {
        text: "徐".into(),
        strokes: held,
    }];
    assert_eq!(
        recognizer
            .recognize(&ink(&strokes), &options)
            .unwrap()
            .candidates[0]
            .text,
        "洞徐脈"
    );
    for (text, held) in [
        ("徐脈", vec![0]),
        ("徐", vec![]),
        ("徐", vec![999]),
        ("徐", vec![1, 1]),
    ] {
        options.pins = vec![Pin {
            text: text.into(),
            strokes: held,
        }];
        assert_eq!(
            recognizer
                .recognize(&ink(&strokes), &options)
                .unwrap_err()
                .kind(),
            ErrorKind::InvalidOptions
        );
    }
}

#[test]
fn reads_one_character_in_any_stroke_order_and_direction() {
    let reversed: Strokes = character('糖')
        .into_iter()
        .rev()
        .map(|s| s.into_iter().rev().collect())
        .collect();
    let mut options = options(Mode::Char);
    options.top = 30;
    let result = bundled().recognize(&ink(&reversed), &options).unwrap();
    assert_eq!(
        (result.candidates[0].text.as_str(), result.candidates.len()),
        ("糖", 30)
    );
    options.top = 0;
    assert_eq!(
        bundled()
            .recognize(&ink(&reversed), &options)
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidOptions
    );
}

#[test]
fn degenerate_ink_has_a_defined_answer() {
    for mode in [Mode::Lexicon, Mode::Text, Mode::Char] {
        let answer =
            |strokes: Strokes| bundled().recognize(&ink(&strokes), &options(mode)).unwrap();
        for empty in [vec![], vec![vec![]]] {
            let result = answer(empty);
            assert_eq!(
                (result.verdict, result.candidates.len()),
                (Verdict::Unknown, 0)
            );
        }
        for dot in [
            vec![vec![(5.0, 5.0)]],
            vec![vec![(5.0, 5.0); 500]],
            vec![vec![(5.0, 5.0)]; 3],
        ] {
            let result = answer(dot);
            assert!(
                result.verdict != Verdict::Sure && result.candidates[0].match_kind == Match::Free,
                "{mode:?}"
            );
        }
    }
    let point = |x| Point { x, y: 0.0 };
    assert_eq!(
        Ink::new(vec![vec![point(f64::NAN)]]).unwrap_err().kind(),
        ErrorKind::InvalidInk
    );
    assert_eq!(
        Ink::new(vec![vec![point(0.0)]; karute_ink::MAX_STROKES + 1])
            .unwrap_err()
            .kind(),
        ErrorKind::InkTooLarge
    );
}

#[test]
fn scribbles_of_any_size_get_a_sound_answer_that_is_not_sure() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut recognizer = bundled();
    for round in 0..120 {
        let scale = [1.0, 1e-310, 1e307, 1e-9][round % 4];
        let (across, down) = (
            [0.0, 1.0, 9.0][random.usize(..3)],
            [0.0, 1.0, 9.0][random.usize(..3)],
        );
        let stroke = |_| {
            let (x, y, reach) = (
                random.f64() * across,
                random.f64() * down,
                [0.0, 1e-6, 1.0, 1.0][random.usize(..4)],
            );
            (0..random.usize(..6))
                .map(|_| {
                    (
                        (x + random.f64() * reach) * scale,
                        (y - random.f64() * reach) * scale,
                    )
                })
                .collect()
        };
        let strokes: Strokes = (0..if round == 0 {
            karute_ink::MAX_STROKES
        } else {
            round / 3
        })
            .map(stroke)
            .collect();
        let result = read(&mut recognizer, &strokes);
        assert_ne!(result.verdict, Verdict::Sure, "round {round}");
        assert!(
            result
                .candidates
                .iter()
                .all(|c| (0.0..=1.0).contains(&c.confidence) && !c.text.is_empty()),
            "round {round}"
        );
    }
}

#[test]
fn a_model_of_format_1_still_reads() {
    let model = karute_ink::Model::from_bytes(include_bytes!("fixtures/version-1.model")).unwrap();
    let lexicon = karute_ink::Lexicon::bundled().unwrap();
    let mut recognizer = karute_ink::Recognizer::new(model.into(), lexicon.into());
    let result = read(&mut recognizer, &sample("うっ血性心不全"));
    assert_eq!(
        (result.verdict, &*result.candidates[0].text),
        (Verdict::Sure, "うっ血性心不全")
    );
}
