use crate::*;
use karute_ink::{Pin, Point, Recognition, Verdict};

const TWO_LINES: &str = "高血圧症と糖尿病で通院中\n胸部に異常を認めない";

fn recognize(ink: &Ink, options: &Options) -> Recognition {
    recognizer(PACK.clone()).recognize(ink, options).unwrap()
}

fn read(label: &str) -> Candidate {
    recognize(&note(label), &text_mode()).candidates.remove(0)
}

#[test]
fn reads_prose_word_by_word() {
    assert_eq!(
        words(&read(SENTENCE)),
        ["昨夜", "から", "腹痛", "と", "下痢", "が", "続い", "て", "いる"]
    );
}

#[test]
fn numbers_units_dates_abbreviations_and_unknown_words_come_as_written() {
    for label in [
        "体温38.5℃",
        "BP 120/80",
        "アムロジピン5mgを開始",
        "HbA1cは7.2%",
        "2025年3月14日に再診",
        "ゾルバキセンを中止した",
    ] {
        assert_eq!(read(label).text, label);
    }
}

#[test]
fn no_word_changes_a_clear_digit() {
    assert_eq!(read("4型糖尿病").text, "4型糖尿病");
    // Everything that this pack knows speaks for another digit, or for a look-alike of the 4.
    for taught in ["2型糖尿病\n", "チ型糖尿病\n", "千型糖尿病\n", "A型糖尿病\n"] {
        let mut builder = miniature();
        builder
            .clinical_text("text", taught.repeat(2_000).as_bytes())
            .unwrap();
        builder.word_list("list", taught.as_bytes()).unwrap();
        let mut recognizer = recognizer(Arc::new(
            LanguagePack::from_bytes(&builder.build().unwrap().bytes).unwrap(),
        ));
        let candidates = recognizer
            .recognize(&note("4型糖尿病"), &text_mode())
            .unwrap()
            .candidates;
        assert_eq!(candidates[0].text, "4型糖尿病");
        assert!(
            candidates.iter().all(|it| it.text.starts_with('4')),
            "{taught}"
        );
    }
}

#[test]
fn no_word_merges_two_clear_digits_into_a_kana() {
    for taught in ["BPは0/80\n", "BPに0/80\n"] {
        let mut builder = miniature();
        let text = taught.repeat(2_000);
        builder.clinical_text("text", text.as_bytes()).unwrap();
        let pack = LanguagePack::from_bytes(&builder.build().unwrap().bytes).unwrap();
        let found = recognizer(Arc::new(pack)).recognize(&note("BP 120/80"), &text_mode());
        let text = found.unwrap().candidates.remove(0).text;
        assert_eq!(text, "BP 120/80");
    }
}

#[test]
fn keeps_lines_apart_and_marks_disease_names() {
    let note = read(TWO_LINES);
    assert_eq!(note.text, TWO_LINES);
    let marked: Vec<_> = note
        .diagnoses
        .iter()
        .map(|it| (it.text.as_str(), it.index, it.codes["icd10"].as_str()))
        .collect();
    assert_eq!(marked, [("高血圧症", 0, "I10"), ("糖尿病", 5, "E14")]);
}

#[test]
fn part_of_a_longer_term_is_not_marked() {
    for label in ["肺炎球菌ワクチンを接種", "4型糖尿病"] {
        let note = read(label);
        assert_eq!((note.text.as_str(), note.diagnoses), (label, vec![]));
    }
}

#[test]
fn an_alternative_is_chosen_by_pinning_its_characters() {
    let first = read(SENTENCE);
    let word = first
        .words
        .iter()
        .find(|word| !word.alternatives.is_empty())
        .unwrap();
    let other = &word.alternatives[0];
    assert!(other.text != word.text && other.confidence <= word.confidence);
    let mut options = text_mode();
    options.pins = other
        .characters
        .iter()
        .map(|it| Pin {
            text: it.text.clone(),
            strokes: it.strokes.clone(),
        })
        .collect();
    let chosen = recognize(&note(SENTENCE), &options).candidates.remove(0);
    assert!(chosen
        .text
        .chars()
        .skip(word.index)
        .collect::<String>()
        .starts_with(&other.text));
}

#[test]
fn any_ink_gets_a_consistent_answer() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut inks = vec![note(TWO_LINES), note("BP 120/80"), note("体温38.5℃")];
    for _ in 0..20 {
        // Strokes left out, and a tap added.
        let mut strokes = note(SENTENCE).strokes()[..random.usize(1..40)].to_vec();
        strokes.retain(|_| random.u8(..4) > 0);
        strokes.push(vec![Point {
            x: random.f64() * 400.0,
            y: random.f64() * 150.0,
        }]);
        inks.push(Ink::new(strokes).unwrap());
    }
    for ink in inks {
        let Recognition {
            verdict,
            candidates,
            ..
        } = recognize(&ink, &text_mode());
        assert_eq!(verdict, Verdict::Unsure);
        assert!(candidates.is_sorted_by(|a, b| a.confidence >= b.confidence));
        assert!(candidates.iter().map(|it| it.confidence).sum::<f64>() <= 1.001);
        for (rank, candidate) in candidates.iter().enumerate() {
            assert!(candidates[..rank]
                .iter()
                .all(|other| other.text != candidate.text));
            for word in &candidate.words {
                assert!(candidate
                    .text
                    .chars()
                    .skip(word.index)
                    .collect::<String>()
                    .starts_with(&word.text));
            }
            assert!(candidate
                .words
                .iter()
                .flat_map(|word| &word.characters)
                .eq(&candidate.characters));
        }
    }
}

#[test]
fn a_pack_changes_no_other_mode() {
    let ink = note("4型糖尿病");
    let without =
        Recognizer::new(MODEL.clone(), LEXICON.clone()).recognize(&ink, &Options::default());
    assert_eq!(recognize(&ink, &Options::default()), without.unwrap());
}
