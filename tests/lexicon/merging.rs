use crate::support::*;
use fastrand::Rng;
use karute_ink::{BuildStage, LexiconBuilder};

fn merged(lists: &[&str]) -> Imported {
    let sources: Vec<Source> = ["a", "b", "c"]
        .into_iter()
        .zip(lists.iter().map(|list| list.as_bytes()))
        .collect();
    import_all(&sources)
}

#[test]
fn rows_that_agree_pool_their_codes() {
    let all = merged(&[
        "name,icd10\nB型肝炎,B16.9",
        "name,icd10,receipt\nＢ型肝炎,B169,8800001",
        "B型　肝炎",
    ]);
    assert_eq!(all.facts("Ｂ型肝炎"), "icd10=B169 receipt=8800001");
    assert_eq!(
        (
            all.report.names,
            all.report.duplicates,
            all.warnings().len()
        ),
        (1, 2, 0)
    );
}

#[test]
fn rows_that_conflict_stay_apart_and_are_reported() {
    let both = merged(&["name,icd10\nMS,G35", "name,icd10\n胃炎,K297\nMS,I050"]);
    assert_eq!(both.facts("MS"), "icd10=G35 | icd10=I050");
    assert_eq!(
        (both.report.conflicts, both.warnings()),
        (1, vec!["conflicting-codes"])
    );
    assert!(both.report.warnings[0]
        .message
        .contains("G35 (a, row 2) but also icd10 I050 (b, row 3)"));
}

#[test]
fn a_synonym_finds_its_standard_name_in_any_source_and_through_a_chain() {
    let all = merged(&[
        "name,standard\nHB,B肝\nB肝,B型肝炎\n甲,乙\n乙,甲\n丙,丁",
        "name,icd10\nＢ型肝炎,B169\nHB,",
    ]);
    assert_eq!(all.facts("HB"), "icd10=B169 ->Ｂ型肝炎");
    assert_eq!([all.facts("甲"), all.facts("丙")], ["->乙", "->丁"]);
    assert_eq!(all.warnings(), ["unknown-standard"; 3]);
}

#[test]
fn a_synonym_with_a_code_of_its_own_takes_none_from_a_different_standard() {
    let list = import("name,icd10,receipt,standard\n糖尿病,E14,8800001,\nT2DM,E11,,糖尿病");
    assert_eq!(list.facts("T2DM"), "icd10=E11 ->糖尿病");
    assert_eq!(list.warnings(), ["synonym-codes-differ"]);
}

#[test]
fn a_name_overrules_a_synonym_and_a_master_overrules_manbyo() {
    let list = import("name,icd10,standard\n胃炎,K297,\n急性胃炎,K291,\n胃炎,,急性胃炎");
    assert_eq!(
        (list.facts("胃炎"), list.warnings()),
        ("icd10=K297".into(), vec!["overruled-codes"])
    );

    let master = disease_row("8800001", "心房細動", &[(16, "I489")]);
    let both = merged(&["心房細動,I48,心房細動\nAf,I48,心房細動", &master]);
    assert_eq!(both.facts("心房細動"), "icd10=I489 receipt=8800001");
    assert_eq!(both.facts("Af"), "icd10=I489 receipt=8800001 ->心房細動");
    assert_eq!(both.warnings(), ["overruled-codes"]);
}

#[test]
fn the_order_of_sources_changes_nothing_and_no_code_is_made_up() {
    let mut rng = Rng::with_seed(17);
    let names = ["A型", "Ａ型", "胃炎", "胃　炎", "肺炎", "頭痛"];
    for _ in 0..150 {
        let mut list = || {
            let mut text = String::from("name,icd10,id,standard,reading,count,needsModifier\n");
            for _ in 0..rng.usize(1..6) {
                let name = rng.choice(names).unwrap();
                let choices = [
                    ["", "K10", "K1.0", "K10,K20", "K30"],
                    ["", "", "", "1", "2"],
                    ["", "", "", "肺炎", "A型"],
                    ["", "あ", "い", "", ""],
                    ["", "1", "9", "", ""],
                    ["", "", "", "", "1"],
                ];
                let cells = choices.map(|cells| format!("\"{}\"", rng.choice(cells).unwrap()));
                text += &format!("{name},{}\n", cells.join(","));
            }
            text
        };
        let (a, b, c) = (list(), list(), list());
        let all = merged(&[&a, &b, &c]);
        assert!(
            all.bytes == merged(&[&c, &a, &b]).bytes && all.bytes == merged(&[&b, &a, &c]).bytes,
            "{a}{b}{c}"
        );
        for entry in all
            .lexicon
            .search("頭痛", 99)
            .iter()
            .filter(|entry| entry.standard.is_none())
        {
            let mut rows = [&a, &b, &c].into_iter().flat_map(|list| list.lines());
            let is_listed = |code| rows.any(|row| row.starts_with(&format!("頭痛,\"{code}\"")));
            assert!(entry.codes.get("icd10").is_none_or(is_listed), "{a}{b}{c}");
        }
    }
}

#[test]
fn a_compiled_lexicon_merges_as_its_source_does() {
    let (names, synonyms) = (
        "name,icd10\n糖尿病,E14\nMS,G35\nMS,I050",
        "name,standard\nDM,糖尿病",
    );
    let both = import_all(&[
        ("ours", synonyms.as_bytes()),
        ("stored", &import(names).bytes),
    ]);
    assert_eq!(both.bytes, merged(&[names, synonyms]).bytes);
}

#[test]
fn the_report_lists_what_the_model_lacks_and_progress_only_rises() {
    let long: String = (0..10_000).map(|n| format!("第{n}病\n")).collect();
    let mut steps = Vec::new();
    let built = LexiconBuilder::new()
        .source("a", long.as_bytes())
        .source("b", "顖門\n大顖門\n顖痤".as_bytes())
        .known_characters(|c| !"痤顖".contains(c))
        .on_progress(|p| {
            steps.push((
                p.stage == BuildStage::Compiling,
                p.done,
                p.total,
                p.file.map(str::to_owned),
            ))
        })
        .build();
    assert_eq!(built.unwrap().report.missing_characters, ['顖', '痤']);
    assert!(steps.is_sorted());
    assert!(
        steps
            .iter()
            .filter(|step| step.3.as_deref() == Some("a"))
            .count()
            > 3
    );
    for is_compiling in [false, true] {
        let last = steps.iter().rfind(|step| step.0 == is_compiling).unwrap();
        assert_eq!(last.1, last.2);
    }
}
