//! Document types and lexicon reduction, on synthetic ink.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::{
    BuiltContext, ContextBuilder, ErrorKind, Lexicon, LexiconBuilder, Match, Neighbour, Options,
    Recognition, Recognizer, Verdict,
};
use std::sync::{Arc, LazyLock};
use writing::{character, compose, ink, line_of, sample, Strokes};

const LIST: &str = "name\ticd10\n洞頻脈\tR000\n洞徐脈\tR001\n急性胃炎\tK291\n急性中耳炎\tH669\n\
    高血圧症\tI10\n糖尿病\tE14\n糖尿病性腎症\tE142\n気管支喘息\tJ459\nアレルギー性鼻炎\tJ304\n";
const PROBLEMS: &str = "problem\ttext\n\
    heart\t洞頻脈と高血圧症がある。動悸がする。\nheart\t高血圧症、洞頻脈。胸が苦しい。\n\
    allergy\t気管支喘息とアレルギー性鼻炎。くしゃみが出る。\nallergy\tアレルギー性鼻炎、気管支喘息。目がかゆい。\n";

fn builder() -> ContextBuilder<'static> {
    ContextBuilder::new().lexicon("list.tsv", LIST.as_bytes())
}

static LEXICON: LazyLock<Arc<Lexicon>> = LazyLock::new(|| {
    let [fast, slow] = ["洞頻脈。急性胃炎。\n", "洞徐脈。急性中耳炎。\n"].map(|it| it.repeat(300));
    let built = builder()
        .document_type(Some("fast"), "a.txt", fast.as_bytes())
        .document_type(Some("slow"), "b.txt", slow.as_bytes())
        .problem(None, "problems.tsv", PROBLEMS.as_bytes())
        .coverage(0.55);
    Arc::new(open(built.build().unwrap()))
});

fn open(built: BuiltContext) -> Lexicon {
    Lexicon::from_bytes(built.bytes).unwrap()
}

fn try_read(strokes: &Strokes, set: impl FnOnce(&mut Options)) -> karute_ink::Result<Recognition> {
    let mut options = Options::default();
    set(&mut options);
    Recognizer::new(writing::model(), LEXICON.clone()).recognize(&ink(strokes), &options)
}

fn as_type(strokes: &Strokes, name: &str) -> Recognition {
    try_read(strokes, |it| it.document_type = Some(name.into())).unwrap()
}

fn with_problem(strokes: &Strokes, name: &str) -> Recognition {
    try_read(strokes, |it| it.problem = Some(name.into())).unwrap()
}

fn first(recognition: &Recognition) -> (&str, Verdict) {
    (&recognition.candidates[0].text, recognition.verdict)
}

#[test]
fn the_type_settles_what_the_ink_leaves_open_but_is_not_sure() {
    let open = compose("洞脈");
    assert_eq!(first(&as_type(&open, "fast")), ("洞頻脈", Verdict::Unsure));
    assert_eq!(first(&as_type(&open, "slow")), ("洞徐脈", Verdict::Unsure));
}

#[test]
fn clear_ink_beats_the_type() {
    let found = as_type(&sample("洞徐脈"), "fast");
    assert_eq!(first(&found), ("洞徐脈", Verdict::Sure));
    assert_eq!(found.candidates[0].codes["icd10"], "R001");
}

#[test]
fn a_name_that_is_common_in_the_type_completes_a_beginning_first() {
    // More rivals than a pass completes by itself, all of them earlier in the list.
    let rivals: String = ('一'..).take(40).map(|c| format!("急性{c}症\n")).collect();
    let (list, text) = (
        format!("name\n{rivals}急性中耳炎\n"),
        "急性中耳炎\n".repeat(9),
    );
    let builder = ContextBuilder::new().lexicon("list.tsv", list.as_bytes());
    let lexicon = open(
        builder
            .document_type(Some("ear"), "a.txt", text.as_bytes())
            .build()
            .unwrap(),
    );
    let mut recognizer = Recognizer::new(writing::model(), lexicon.into());
    let best = writing::read(&mut recognizer, &compose("急性"))
        .candidates
        .remove(0);
    assert_eq!(
        (&*best.text, best.match_kind),
        ("急性中耳炎", Match::Completion)
    );
}

#[test]
fn a_problem_narrows_and_a_name_outside_it_falls_back() {
    let shortlist = LEXICON.shortlist("allergy").unwrap();
    assert!(shortlist.contains(&"気管支喘息".into()) && !shortlist.contains(&"糖尿病".into()));
    for (name, fell_back) in [("気管支喘息", false), ("糖尿病", true)] {
        let found = with_problem(&sample(name), "allergy");
        assert_eq!(first(&found), (name, Verdict::Sure));
        let narrowing = found.narrowing.unwrap();
        assert_eq!(narrowing.problems, ["allergy"]);
        assert_eq!(
            (narrowing.entries, narrowing.fell_back),
            (shortlist.len(), fell_back)
        );
    }
}

#[test]
fn the_problem_is_inferred_from_neighbouring_text_or_ink() {
    let inferred = |neighbour| {
        let found = try_read(&sample("糖尿病"), |it| it.neighbours = vec![neighbour]).unwrap();
        found.narrowing.map(|it| it.problems[0].clone())
    };
    let (text, written) = (
        |it: &str| Neighbour::Text(it.into()),
        |it| Neighbour::Ink(ink(&sample(it))),
    );
    assert_eq!(inferred(text("動悸がして胸が苦しい")).unwrap(), "heart");
    assert_eq!(inferred(text("くしゃみ、目がかゆい")).unwrap(), "allergy");
    assert_eq!(inferred(written("高血圧症")).unwrap(), "heart");
    assert_eq!(inferred(written("アレルギー性鼻炎")).unwrap(), "allergy");
    assert_eq!(inferred(text("xyz")), None);
}

#[test]
fn no_context_makes_an_answer_sure() {
    let mut plain = writing::listing(LIST);
    let mut random = fastrand::Rng::with_seed(3);
    let (mut sure, mut doubtful) = (0, 0);
    for round in 0..36 {
        let tremor = 4.0 * f64::from(round / 3);
        let mut middle = character(['頻', '徐'][round as usize % 2]);
        for stroke in &mut middle {
            let [dx, dy] = [(); 2].map(|()| tremor * (2.0 * random.f64() - 1.0));
            stroke
                .iter_mut()
                .for_each(|it| *it = (it.0 + dx, it.1 + dy));
        }
        let strokes = line_of(&[character('洞'), middle, character('脈')]);
        let without = writing::read(&mut plain, &strokes);
        let is_sure = without.verdict == Verdict::Sure;
        *if is_sure { &mut sure } else { &mut doubtful } += 1;
        for with in [with_problem(&strokes, "heart"), as_type(&strokes, "fast")] {
            if with.verdict == Verdict::Sure {
                assert_eq!(first(&with), first(&without));
            } else {
                assert!(with.candidates[0].confidence < 0.99);
            }
        }
    }
    assert!(sure > 3 && doubtful > 3, "{sure} sure, {doubtful} not");
}

#[test]
fn unknown_names_and_too_many_neighbours_are_errors() {
    let refusal = |set: fn(&mut Options)| {
        let error = try_read(&Vec::new(), set).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOptions);
        error.to_string()
    };
    assert_eq!(
        refusal(|it| it.document_type = Some("x".into())),
        "unknown document type \"x\": the lexicon has fast, slow"
    );
    assert!(refusal(|it| it.problem = Some("fast".into())).contains("allergy, heart"));
    assert!(refusal(|it| it.neighbours = vec![Neighbour::Text("a".into()); 101]).contains("100"));
    assert!(
        refusal(|it| it.neighbours = vec![Neighbour::Text("a".repeat(10_001))]).contains("10000")
    );
    let error = Lexicon::bundled()
        .unwrap()
        .check_context(Some("fast"), None)
        .unwrap_err();
    assert!(error.to_string().contains("context build"));
}

#[test]
fn mentions_are_whole_words_and_longest_names() {
    let mentions = |list: &str, text: &str| {
        let list = format!("name\nend\n{list}");
        let text = format!("{text} end");
        let builder = ContextBuilder::new().lexicon("list.tsv", list.as_bytes());
        let built = builder
            .problem(Some("p"), "a.txt", text.as_bytes())
            .coverage(1.0)
            .build();
        let mut names = open(built.unwrap()).shortlist("p").unwrap();
        names.retain(|name| name != "end");
        names.sort();
        names.join(",")
    };
    assert_eq!(
        mentions("糖尿病\n糖尿病性腎症\n腎症", "糖尿病性腎症あり"),
        "糖尿病性腎症"
    );
    assert_eq!(
        mentions("B型肝炎\n肝炎\nガン", "Ｂ型肝炎、ガンマ線"),
        "B型肝炎"
    );
    assert_eq!(
        mentions("pain\napart\nAS\nit", "painful, a part as it's"),
        ""
    );
    assert_eq!(
        mentions("Chest pain\npain\nfever", "FEVER; chest pain."),
        "Chest pain,fever,pain"
    );
}

#[test]
fn words_of_the_texts_join_the_list_from_a_count_on() {
    let text = b"Dizzy and dizzy. COPD, COPD, Smith 1947 1947 cholera cholera";
    let builder = ContextBuilder::new().lexicon("list.tsv", b"name\ticd10\nCholera\tA009");
    let lexicon = open(
        builder
            .words(2)
            .problem(Some("p"), "a.txt", text)
            .coverage(1.0)
            .build()
            .unwrap(),
    );
    let mut names = lexicon.shortlist("p").unwrap();
    names.sort();
    assert_eq!(
        (names.join(",").as_str(), lexicon.len()),
        ("COPD,Cholera,dizzy", 3)
    );
}

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    let bytes = |table: &[u8]| {
        builder()
            .problem(None, "t.tsv", table)
            .build()
            .unwrap()
            .bytes
    };
    let windows = PROBLEMS.replace('\n', "\r\n");
    let utf16 = format!("\u{FEFF}{windows}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let others: [Vec<u8>; 6] = [
        PROBLEMS
            .replacen("\nheart\t高", "\nＨＥＡＲＴ\t高", 1)
            .into(),
        Vec::from_iter(
            PROBLEMS
                .lines()
                .map(|row| Vec::from_iter(row.rsplit('\t')).join("\t")),
        )
        .join("\n")
        .into(),
        encoding_rs::SHIFT_JIS.encode(&windows).0.into(),
        utf16,
        PROBLEMS.replace('\n', "\r").into(),
        PROBLEMS.replace("problem\ttext", "\u{FEFF}").into(),
    ];
    let expected = bytes(PROBLEMS.as_bytes());
    assert!(others.iter().all(|table| bytes(table) == expected));
}

#[test]
fn bad_texts_are_named() {
    let many: String = (0..257).map(|at| format!("{at}\t糖尿病\n")).collect();
    for (table, kind, part) in [
        ("", "invalid-source", "t.tsv: it holds no text"),
        ("type\ttext\n", "invalid-source", "no text"),
        ("a\t糖尿病\r\n\r\n糖尿病", "invalid-source", "t.tsv, line 3"),
        ("\t糖尿病", "invalid-source", "a name must"),
        (
            "a\t糖尿病\nb\tnothing",
            "invalid-source",
            "document type \"b\"",
        ),
        (
            "id\ttype\ttext\n1\ta\t糖尿病",
            "invalid-source",
            "two columns",
        ),
        ("%PDF-1.7", "invalid-source", "PDF"),
        (&many, "source-too-large", "line 257"),
    ] {
        let error = builder()
            .document_type(None, "t.tsv", table.as_bytes())
            .build()
            .unwrap_err();
        assert_eq!(error.kind().as_str(), kind);
        assert!(error.to_string().contains(part), "{error}");
    }
    assert_eq!(
        builder().build().unwrap_err().kind(),
        ErrorKind::InvalidSource
    );
    let error = builder().coverage(f32::NAN).build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOptions);
}

#[test]
fn any_table_builds_or_is_refused() {
    let mut random = fastrand::Rng::with_seed(5);
    let pieces = [
        "a\t",
        "b\t",
        "糖尿病",
        "\n",
        "\r",
        "\t",
        "\"",
        "'",
        " ",
        "é",
        "ﬁ",
        "it",
        "ガ",
        "1",
    ];
    let mut built = 0;
    for _ in 0..60 {
        let noise: String = (0..8)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let table = format!("a\t{noise}");
        if let Ok(context) = builder()
            .words(1)
            .problem(None, "t.tsv", table.as_bytes())
            .build()
        {
            assert_eq!(
                context.problems.len(),
                open(context.clone()).problems().len()
            );
            built += 1;
        }
    }
    assert!(built > 5, "{built}");
}

/// Compiled from `LIST` and `PROBLEMS` by the release that introduced version 2. Never rebuild it.
const VERSION_2: &[u8] = include_bytes!("fixtures/version-2.lexicon");

#[test]
fn version_2_opens_whole_and_not_when_damaged() {
    let lexicon = Lexicon::from_bytes(VERSION_2.to_vec()).unwrap();
    assert!(lexicon.document_types().eq(["fast", "slow"]));
    let mut options = Options::default();
    options.neighbours = vec![Neighbour::Text("くしゃみ、目がかゆい".into())];
    let found = Recognizer::new(writing::model(), lexicon.into())
        .recognize(&ink(&sample("糖尿病")), &options);
    assert_eq!(found.unwrap().narrowing.unwrap().problems[0], "allergy");
    for at in 0..VERSION_2.len() {
        let mut bytes = VERSION_2.to_vec();
        bytes[at] ^= 0x03;
        assert!(Lexicon::from_bytes(bytes).is_err());
        assert!(Lexicon::from_bytes(VERSION_2[..at].to_vec()).is_err());
    }
}

#[test]
fn compiling_again_keeps_the_context_and_merging_tells_of_its_loss() {
    let builder = || LexiconBuilder::new().source("ours.lexicon", VERSION_2);
    let alone = builder().build().unwrap();
    assert!(alone.bytes == VERSION_2 && alone.report.warnings.is_empty());
    let merged = builder()
        .source("more.txt", "痛風".as_bytes())
        .build()
        .unwrap();
    assert_eq!(merged.report.warnings[0].kind, "dropped-context");
    assert_eq!(
        Lexicon::from_bytes(merged.bytes).unwrap().problems().len(),
        0
    );
}
