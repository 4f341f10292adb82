//! The short forms of a chart, and what is offered for them.

use crate::*;
use karute_ink::limits::{MAX_PHRASES, MAX_PHRASE_CHARS};
use karute_ink::{ErrorKind, Match, Verdict, VitalSign};

fn candidates(label: &str, options: &Options) -> Vec<Candidate> {
    let found = recognizer(PACK.clone()).recognize(&note(label), options);
    found.unwrap().candidates
}

fn read(label: &str) -> Candidate {
    candidates(label, &text_mode()).remove(0)
}

fn with_phrases(phrases: &[&str]) -> Options {
    let mut options = text_mode();
    options.phrases = phrases.iter().map(|it| it.to_string()).collect();
    options
}

#[test]
fn amounts_and_names_come_as_written() {
    for label in ["CEZ 2g", "O2 3L/分", "山本 花子", "P)\n内服を継続する"] {
        assert_eq!(read(label).text, label);
    }
}

#[test]
fn a_problem_list_gives_numbered_names_with_their_sides() {
    let items = |label| {
        let item = |it: karute_ink::Mention| {
            let modifiers = String::from_iter(it.modifiers.into_iter().map(|it| it.text));
            it.numbered.then(|| modifiers + &it.name)
        };
        Vec::from_iter(read(label).diagnoses.into_iter().filter_map(item))
    };
    assert_eq!(items("#1 右肺炎 #2 脱水症"), ["右肺炎", "脱水症"]);
    assert_eq!(items("#22型糖尿病"), ["2型糖尿病"]);
    assert_eq!(read("#22型糖尿病").text, "#2 2型糖尿病");
}

#[test]
fn a_note_states_its_vital_signs_and_their_labels_are_no_diseases() {
    let note = read("BP 134/82 P 68");
    let vitals = Vec::from_iter(note.vitals.iter().map(|it| (it.sign, &it.values[..])));
    assert_eq!(
        vitals,
        [
            (VitalSign::Pressure, &[134.0, 82.0][..]),
            (VitalSign::Pulse, &[68.0])
        ]
    );
    assert_eq!(note.diagnoses, []);
    assert_eq!(
        serde_json::to_string(&read("体温38.5℃").vitals).unwrap(),
        r#"[{"sign":"temperature","text":"38.5","index":2,"values":[38.5]}]"#
    );
}

#[test]
fn what_was_written_stays_first_and_an_offer_follows() {
    let mut options = with_phrases(&["転倒に注意するよう説明した"]);
    options.top = 3;
    for (label, kind, written, expected) in [
        ("じょくそう", Match::Corrected, "じょくそう", "褥瘡"),
        ("誤えん性肺炎", Match::Corrected, "えん", "嚥"),
        ("P) 経過か", Match::Completion, "か", "観察"),
        ("転倒に", Match::Completion, "", "注意するよう説明した"),
    ] {
        let found = candidates(label, &options);
        let (first, offer) = (&found[0], &found[1]);
        assert_eq!(
            (first.text.replace(' ', ""), first.match_kind),
            (label.replace(' ', ""), Match::Free)
        );
        let differences = Vec::from_iter(
            offer
                .differences
                .iter()
                .map(|it| (&*it.written, &*it.expected)),
        );
        assert_eq!(
            (offer.match_kind, differences),
            (kind, vec![(written, expected)])
        );
        assert_eq!(offer.characters, first.characters);
        assert!(offer.diagnoses.iter().all(|it| it.verdict != Verdict::Sure));
    }
    assert_eq!(
        candidates("じょくそう", &options)[1].diagnoses[0].codes["icd10"],
        "L899"
    );
    options.partial = true;
    assert_eq!(candidates("じょくそう", &options).len(), 1);
}

#[test]
fn kana_give_the_name_in_lexicon_mode_too() {
    for (label, name) in [("じょくそう", "褥瘡"), ("誤えん性肺炎", "誤嚥性肺炎")]
    {
        assert_eq!(candidates(label, &Options::default())[0].text, name);
    }
}

#[test]
fn phrases_need_no_pack_and_may_change_between_calls() {
    let mut recognizer = Recognizer::new(MODEL.clone(), LEXICON.clone());
    for phrase in ["転倒に注意", "転倒による打撲"] {
        let found = recognizer.recognize(&note("転倒に"), &with_phrases(&[phrase]));
        let offers = found
            .unwrap()
            .candidates
            .into_iter()
            .filter(|it| it.match_kind != Match::Free);
        assert_eq!(Vec::from_iter(offers.map(|it| it.text)), [phrase]);
    }
}

#[test]
fn phrases_past_a_limit_are_refused() {
    let longest = "𠮷".repeat(MAX_PHRASE_CHARS);
    let refusal = |phrases: &[&str]| {
        let found = recognizer(PACK.clone()).recognize(&note("転倒に"), &with_phrases(phrases));
        found.err().map(|it| it.kind())
    };
    assert_eq!(refusal(&vec![&*longest; MAX_PHRASES]), None);
    assert_eq!(
        refusal(&vec!["再診"; MAX_PHRASES + 1]),
        Some(ErrorKind::InvalidOptions)
    );
    assert_eq!(
        refusal(&[&(longest + "。")]),
        Some(ErrorKind::InvalidOptions)
    );
}
