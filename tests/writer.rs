//! A writer's profile, on the project's own synthetic ink.
#![cfg(not(target_arch = "wasm32"))]

mod writing;

use karute_ink::{
    ErrorKind, Flag, Ink, InkReader, LanguagePack, Mode, Model, Recognizer, Verdict, Writer,
};
use writing::*;

/// Sixty clauses of one quick synthetic writer, from `karute-ink-training writer 3 60`.
const QUICK: &[u8] = include_bytes!("fixtures/quick-writer.jsonl");

fn teach(writer: &mut Writer, recognizer: &mut Recognizer, strokes: &Strokes, text: &str) -> usize {
    let lesson = recognizer.lesson(&ink(strokes), text, Some(text)).unwrap();
    writer.learn(&lesson).unwrap();
    lesson.characters()
}

fn using(mut recognizer: Recognizer, writer: &Writer) -> Recognizer {
    let reopened = Writer::from_bytes(&writer.to_bytes()).unwrap();
    recognizer.set_writer(Some(reopened.into())).unwrap();
    recognizer
}

fn quick_lines() -> Vec<(Ink, String)> {
    let records = InkReader::new(QUICK).unwrap().map(Result::unwrap);
    Vec::from_iter(records.map(|it| (it.ink.unwrap(), it.label.unwrap())))
}

/// How many characters of the lines are not read.
fn missed(recognizer: &mut Recognizer, lines: &[(Ink, String)]) -> usize {
    recognizer.set_pack(LanguagePack::bundled().unwrap().into());
    let in_line = |(ink, text): &(Ink, String)| {
        let read = recognizer.recognize(ink, &options(Mode::Text)).unwrap();
        text.chars()
            .filter(|&it| !read.candidates[0].text.contains(it))
            .count()
    };
    lines.iter().map(in_line).sum()
}

#[test]
fn a_quick_writer_is_read_better_and_a_colleague_no_worse() {
    let lines = quick_lines();
    let (taught, unseen) = lines.split_at(40);
    let (mut writer, mut recognizer) = (Writer::new(&model()), bundled());
    for (ink, text) in taught {
        writer
            .learn(&recognizer.lesson(ink, text, None).unwrap())
            .unwrap();
    }
    let mut taught = using(bundled(), &writer);
    let (before, after) = (missed(&mut recognizer, unseen), missed(&mut taught, unseen));
    assert!(4 * after <= 3 * before && before > 0, "{before} {after}");

    for name in ["うっ血性心不全", "急性胃炎", "洞頻脈", "インフルエンザ"] {
        let result = read(&mut taught, &sample(name));
        assert_eq!(
            (result.verdict, &*result.candidates[0].text),
            (Verdict::Sure, name)
        );
    }
}

/// The runs stand last in the file, and version 1 had none.
#[test]
fn the_line_networks_view_is_kept_unlearned_and_added_to_a_released_profile() {
    let released: &[u8] = include_bytes!("fixtures/version-1.writer");
    let mut writer = Writer::from_bytes(released).unwrap();
    let converted = writer.to_bytes();
    assert_eq!(converted[8], 2);
    assert_eq!(converted[16..], [&released[16..], &[0, 0]].concat());

    let (ink, text) = &quick_lines()[0];
    let lesson = bundled().lesson(ink, text, None).unwrap();
    writer.learn(&lesson).unwrap();
    let taught = writer.to_bytes();
    assert!(taught.len() > converted.len() + 100 * lesson.characters());
    assert_eq!(Writer::from_bytes(&taught).as_ref(), Ok(&writer));
    writer.unlearn(&lesson).unwrap();
    assert!(writer.to_bytes().len() < converted.len() + 100);
}

#[test]
fn ink_that_is_unlike_its_text_teaches_no_character() {
    let (mut writer, mut recognizer) = (Writer::new(&model()), bundled());
    for text in ["高血圧症", "急", "", "急性胃炎急性胃炎急性胃炎"] {
        assert_eq!(
            teach(&mut writer, &mut recognizer, &sample("急性胃炎"), text),
            0,
            "{text}"
        );
    }
    assert_eq!(
        teach(
            &mut writer,
            &mut recognizer,
            &sample("急性胃炎"),
            "急性胃炎"
        ),
        4
    );
    let long = recognizer.lesson(&ink(&sample("急性胃炎")), &"あ".repeat(1_001), None);
    assert_eq!(long.unwrap_err().kind(), ErrorKind::InvalidOptions);
}

#[test]
fn an_undone_choice_is_unlearned() {
    let (mut writer, mut recognizer) = (Writer::new(&model()), bundled());
    teach(&mut writer, &mut recognizer, &sample("糖尿病"), "糖尿病");
    let before = writer.summary(&model());
    let lesson = recognizer
        .lesson(&ink(&sample("2型糖尿病")), "2型糖尿病", Some("2型糖尿病"))
        .unwrap();
    writer.learn(&lesson).unwrap();
    assert_eq!(writer.summary(&model()).picks, 2);
    writer.unlearn(&lesson).unwrap();
    assert_eq!(writer.summary(&model()), before);
}

#[test]
fn no_teaching_changes_a_clear_number_or_an_opposite() {
    let list = "name\n洞頻脈\n洞徐脈\nレボレード錠25mg\n1型糖尿病\n2型糖尿病";
    let (mut writer, mut recognizer) = (Writer::new(&model()), listing(list));
    let wrong = [
        ("洞頻脈", "洞徐脈"),
        ("2型糖尿病", "1型糖尿病"),
        ("レボレード錠2.5mg", "レボレード錠25mg"),
    ];
    for (written, taught) in wrong.repeat(12) {
        teach(&mut writer, &mut recognizer, &sample(written), taught);
    }
    let mut recognizer = using(recognizer, &writer);
    for (written, _) in wrong {
        assert_eq!(best(&mut recognizer, &sample(written)), written);
    }
}

#[test]
fn what_is_picked_often_settles_a_tie_and_one_pick_does_not() {
    let list = "name\n洞頻脈\n洞徐脈";
    let usual = best(&mut listing(list), &compose("洞脈"));
    let other = if usual == "洞頻脈" {
        "洞徐脈"
    } else {
        "洞頻脈"
    };
    let (mut writer, mut recognizer) = (Writer::new(&model()), listing(list));
    let pick = recognizer
        .lesson(&ink(&Vec::new()), "", Some(other))
        .unwrap();
    for expected in [&*usual, other] {
        writer.learn(&pick).unwrap();
        assert_eq!(
            best(&mut using(listing(list), &writer), &compose("洞脈")),
            expected
        );
    }
}

#[test]
fn a_sign_offers_its_entry_and_is_never_sure() {
    let (mut writer, mut recognizer) = (Writer::new(&model()), bundled());
    let sign = compose("とう");
    writer
        .learn(&recognizer.sign(&ink(&sign), "糖尿病").unwrap())
        .unwrap();
    let again = map(&sign, |x, y| (1.08 * x + 0.05 * y, y));
    let result = read(&mut using(bundled(), &writer), &again);
    let first = &result.candidates[0];
    assert_eq!(
        (
            result.verdict,
            &*first.text,
            &*first.codes["icd10"],
            &first.flags[..]
        ),
        (Verdict::Unsure, "糖尿病", "E14", &[Flag::TaughtSign][..])
    );
    assert_ne!(
        best(&mut using(bundled(), &writer), &compose("左右")),
        "糖尿病"
    );
    assert!(writer.forget_sign("糖尿病"));
    assert_ne!(best(&mut using(bundled(), &writer), &again), "糖尿病");
    assert_eq!(
        recognizer.sign(&ink(&sign), "ない名前").unwrap_err().kind(),
        ErrorKind::InvalidOptions
    );
}

#[test]
fn a_profile_holds_no_text_and_no_order() {
    let bytes = |names: [&str; 2]| {
        let (mut writer, mut recognizer) = (Writer::new(&model()), bundled());
        for name in names {
            teach(&mut writer, &mut recognizer, &sample(name), name);
        }
        (writer.summary(&model()), writer.to_bytes())
    };
    let (summary, file) = bytes(["急性胃炎", "高血圧症"]);
    assert_eq!(summary, bytes(["高血圧症", "急性胃炎"]).0);
    assert!(!file.windows(3).any(|it| it == "胃".as_bytes()));
}

#[test]
fn a_profile_of_another_model_is_refused_until_it_is_migrated() {
    let older =
        std::sync::Arc::new(Model::from_bytes(include_bytes!("fixtures/version-1.model")).unwrap());
    let lexicon = karute_ink::Lexicon::bundled().unwrap();
    let mut writer = Writer::new(&older);
    teach(
        &mut writer,
        &mut Recognizer::new(older, lexicon.into()),
        &sample("急性胃炎"),
        "急性胃炎",
    );
    let refusal = bundled()
        .set_writer(Some(writer.clone().into()))
        .unwrap_err();
    assert!(refusal.kind() == ErrorKind::OutdatedWriter && writer.summary(&model()).outdated);
    let summary = writer.migrated(&model()).summary(&model());
    assert_eq!(
        (summary.outdated, summary.picks, summary.samples),
        (false, 1, 0)
    );
}

/// `writer learn` of the release with profile 1 and pen model 2 wrote it, from the first 40 lines of
/// the quick writer and from とう as a sign for 糖尿病.
#[test]
fn a_released_profile_keeps_its_characters_its_sign_and_its_gain() {
    let writer = Writer::from_bytes(include_bytes!("fixtures/version-1.writer")).unwrap();
    let released = Model::from_bytes(include_bytes!("fixtures/version-2.model")).unwrap();
    let summary = writer.summary(&model());
    assert_eq!(summary, writer.summary(&released));
    assert!(!summary.outdated && summary.characters.chars().count() > 100);
    assert_eq!(
        best(&mut using(bundled(), &writer), &compose("とう")),
        "糖尿病"
    );

    let unseen = &quick_lines()[40..];
    let (before, after) = (
        missed(&mut bundled(), unseen),
        missed(&mut using(bundled(), &writer), unseen),
    );
    assert!(4 * after <= 3 * before && before > 0, "{before} {after}");
}
