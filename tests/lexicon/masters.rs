//! The published masters are not bundled, so these rows are made up in their layouts.

use crate::support::*;

fn diseases() -> String {
    [
        disease_row("0000999", "＊＊　未コード化傷病名　＊＊", &[]),
        disease_row(
            "0091001",
            "急性胃炎",
            &[
                (10, "キュウセイイエン"),
                (11, "20000001"),
                (13, "AB12"),
                (16, "K291"),
            ],
        ),
        disease_row(
            "8800002",
            "糖尿病性腎症",
            &[(1, "5"), (13, "CD34"), (16, "E142"), (17, "N083")],
        ),
        disease_row("8800003", "骨折", &[(16, "T10-1"), (19, "01")]),
        disease_row("8800004", "旧病名", &[(24, "20200331")]),
        disease_row("8800005", "廃止病名", &[(1, "9")]),
        disease_row("8800006", "Ｂ－１型肝炎", &[]),
    ]
    .concat()
}

fn modifiers() -> String {
    let row =
        |code, name, end| master_row(19, &[(1, "0"), (2, "Z"), (3, code), (7, name), (16, end)]);
    [
        row("2056", "右", "99999999"),
        row("8002", "の疑い", "99999999"),
        row("3001", "旧", "20100331"),
    ]
    .concat()
}

fn medis_names(width: usize) -> String {
    let row = |change, key, name, exchange, icd10, receipt| {
        master_row(
            width,
            &[
                (1, change),
                (2, key),
                (3, name),
                (6, exchange),
                (7, icd10),
                (11, receipt),
            ],
        )
    };
    [
        row("0", "20000001", "急性胃炎", "AB12", "K291", "0091001"),
        row("0", "20000002", "糖尿病性腎症", "CD34", "E142", "8800002"),
        row("1", "20000003", "旧病名", "EF56", "R69", ""),
    ]
    .concat()
}

fn medis_modifiers() -> String {
    let row = |key, name, exchange, place, receipt| {
        master_row(
            10,
            &[
                (1, "0"),
                (2, key),
                (3, name),
                (5, exchange),
                (6, place),
                (9, receipt),
            ],
        )
    };
    [
        row("27000001", "右", "5194", "30", "2056"),
        row("27000002", "の疑い", "0111", "02", ""),
    ]
    .concat()
}

fn medis_index() -> String {
    let row = |(term, code)| master_row(9, &[(1, term), (2, code), (3, "1"), (4, "1")]);
    [
        ("急性胃炎", "AB12"),
        ("胃カタル", "AB12"),
        ("腎症", "AB12"),
        ("腎症", "CD34"),
        ("旧称", "EF56"),
        ("右側", "5194"),
    ]
    .map(row)
    .concat()
}

/// The same entries as a table, which shows what the search cannot: the modifiers.
fn assert_adds_nothing(imported: &Imported, table: &str) {
    let both = import_all(&[("compiled", &imported.bytes), ("table", table.as_bytes())]);
    assert_eq!(both.report.modifiers, imported.report.modifiers);
    assert_eq!(both.report.conflicts, imported.report.conflicts);
}

#[test]
fn the_disease_master_gives_every_code() {
    let master = import(cp932(&diseases()));
    assert_eq!(master.counts(), ("disease-master", 4, 2, 1));
    assert_eq!(master.report.sources[0].encoding, Some("CP932"));
    assert_eq!(
        master.facts("急性胃炎"),
        "exchange=AB12 icd10=K291 keyNumber=20000001 receipt=0091001"
    );
    assert_eq!(
        master.facts("糖尿病性腎症"),
        "exchange=CD34 icd10=E142,N083 receipt=8800002"
    );
    assert_eq!(master.facts("骨折"), "icd10=T10-1 receipt=8800003");
    assert!(master.lexicon.search("骨折", 1)[0].needs_modifier);
    let by_reading = &master.lexicon.search("きゅうせい", 1)[0];
    assert_eq!(
        (&*by_reading.text, by_reading.needs_modifier),
        ("急性胃炎", false)
    );
    assert_eq!(master.lexicon.search("B−1型", 1)[0].text, "Ｂ－１型肝炎");
    assert_eq!((master.report.modifiers, master.warnings().len()), (0, 0));
}

#[test]
fn a_master_that_a_spreadsheet_has_saved_gives_the_same_lexicon() {
    let saved = diseases()
        .replace("\"00", "\"")
        .replace("\"01\"", "1")
        .replace('"', "");
    assert!(saved.contains(",91001,"));
    let expected = import(cp932(&diseases())).bytes;
    assert_eq!(import(&saved).bytes, expected);
    assert_eq!(
        import(format!(
            "傷病名マスター\n変更区分,種別,傷病名コード,,,傷病名\n{saved}"
        ))
        .bytes,
        expected
    );
    assert_eq!(import(saved.replace(',', "\t")).bytes, expected);
    assert_eq!(
        import(saved.replace("99999999", "\"99,999,999\"")).bytes,
        expected
    );
    assert_eq!(import(cp932(&(diseases() + "\x1A"))).bytes, expected);
}

#[test]
fn a_cut_or_mixed_master_is_refused_at_its_row() {
    let text = diseases();
    assert_refused(
        text.replacen("\"0\"", "\"x\"", 1),
        "invalid-source",
        "row 1: the row is cut off",
    );
    assert_refused(
        &text[..text.len() - 3],
        "invalid-source",
        "list, row 7: a quotation mark",
    );
    assert_refused(
        text.clone() + "\"0\",\"B\",\"8800007\",,,\"胃",
        "invalid-source",
        "row 8",
    );
    assert_refused(
        text + &modifiers(),
        "invalid-source",
        "row 8: the row is cut off, or is not in the disease-master",
    );
    assert_refused(
        disease_row("8800004", "旧病名", &[(24, "20200331")]),
        "invalid-source",
        "no row is a current entry",
    );
}

#[test]
fn the_modifier_master_needs_names_and_is_split_by_its_codes() {
    assert_refused(cp932(&modifiers()), "invalid-source", "only modifiers");
    let both = import_all(&[("z", &cp932(&modifiers())), ("b", &cp932(&diseases()))]);
    assert_eq!(both.counts(), ("modifier-master", 2, 1, 0));
    assert_adds_nothing(
        &both,
        "name,position,receipt\n右,prefix,2056\nの疑い,suffix,8002",
    );
}

#[test]
fn the_drug_master_is_read_in_both_widths() {
    for width in [40, 42] {
        let row = |code, name, end| {
            master_row(
                width,
                &[
                    (1, "0"),
                    (2, "Y"),
                    (3, code),
                    (5, name),
                    (7, "ｶﾞｽﾄｼﾞｮｳ"),
                    (31, end),
                    (32, "2325003F1024"),
                ],
            )
        };
        let drugs = import(cp932(
            &(row("610000001", "ガスト錠１０ｍｇ", "99999999")
                + &row("610000002", "旧薬", "20190331")),
        ));
        assert_eq!(drugs.counts(), ("drug-master", 1, 1, 0));
        assert_eq!(
            drugs.facts("ガスト錠１０ｍｇ"),
            "receipt=610000001 yakka=2325003F1024"
        );
        assert_eq!(
            drugs.lexicon.search("がすとじょう", 1)[0]
                .reading
                .as_deref(),
            Some("ガストジョウ")
        );
    }
}

#[test]
fn the_medis_index_leads_to_names_and_modifiers() {
    for width in [18, 20] {
        let files = [medis_index(), medis_modifiers(), medis_names(width)].map(|text| cp932(&text));
        let medis = import_all(&[
            ("index", &files[0]),
            ("mdfy", &files[1]),
            ("nmain", &files[2]),
        ]);
        let formats: Vec<_> = medis
            .report
            .sources
            .iter()
            .map(|s| (s.format, s.rows, s.retired, s.skipped))
            .collect();
        assert_eq!(
            formats,
            [
                ("medis-index", 5, 0, 1),
                ("medis-modifiers", 2, 0, 0),
                ("medis-names", 2, 1, 0)
            ]
        );
        let gastritis = "exchange=AB12 icd10=K291 keyNumber=20000001 receipt=0091001";
        assert_eq!(medis.facts("急性胃炎"), gastritis);
        assert_eq!(medis.facts("胃カタル"), format!("{gastritis} ->急性胃炎"));
        assert_eq!(medis.facts("腎症").split(" | ").count(), 2);
        assert_eq!(medis.warnings(), ["unknown-standard", "conflicting-codes"]);
        assert_adds_nothing(
            &medis,
            "name,position,exchange,standard\n右側,prefix,5194,右\nの疑い,suffix,0111,",
        );
    }
    assert_refused(
        cp932(&medis_index()),
        "invalid-source",
        "add the nmain file",
    );
}

#[test]
fn the_two_disease_masters_agree() {
    let both = import_all(&[
        ("nmain", &cp932(&medis_names(20))),
        ("b", &cp932(&diseases())),
    ]);
    assert_eq!(
        both.facts("糖尿病性腎症"),
        "exchange=CD34 icd10=E142,N083 keyNumber=20000002 receipt=8800002"
    );
    assert_eq!((both.report.duplicates, both.warnings().len()), (2, 0));
}

#[test]
fn a_medis_release_is_read_without_its_other_files() {
    let release = import(zip(&[
        ("byomei/main/nmain999.txt", &cp932(&medis_names(20))),
        (
            "byomei/option/ttl_main.txt",
            &cp932("変更区分,病名管理番号,病名表記\r\n"),
        ),
        (
            "byomei/option/changes.txt",
            &cp932("病名,内容\r\n旧病名,削除\r\n"),
        ),
    ]));
    assert_eq!(release.lexicon.len(), 2);
    assert_eq!(release.warnings(), ["ignored-list"; 2]);
}

#[test]
fn manbyo_is_read_with_and_without_its_header() {
    let long = "痛".repeat(64);
    let full = import(format!(
        "出現形,出現形よみ,ICDコード,標準病名,信頼度レベル,頻度レベル\n\
         胃の痛み,いのいたみ,R101,胃痛,A,5-10%\n胃痛,いつう,R101,胃痛,S,95-100%\n\
         嘔気頭痛,,R11;R51;-1,嘔気，頭痛，−１,C,\n問題なし,,-1,-1,F,\n{long},,R529,疼痛,F,\n"
    ));
    assert_eq!(full.counts(), ("manbyo", 4, 0, 1));
    assert_eq!(full.facts("胃の痛み"), "icd10=R101 ->胃痛");
    assert_eq!(full.facts("嘔気頭痛"), "icd10=R11,R51 ->嘔気，頭痛");
    assert_eq!(full.facts("問題なし"), "");

    assert_refused(
        "胃痛,R101,胃痛\n胃痛,R101,胃の痛み\n",
        "ambiguous-source",
        "add a header",
    );
    let extract = import("問題なし,-1,-1\n胃痛,R101,胃痛\n胃の痛み,\"R101,-1\",胃痛\n");
    assert_eq!(extract.counts(), ("manbyo", 3, 0, 0));
    assert_eq!(extract.facts("胃の痛み"), "icd10=R101 ->胃痛");
    assert_refused(
        "胃痛,R101,いつう\n頭痛,R51,ずつう\n",
        "ambiguous-source",
        "add a header",
    );
}

#[test]
fn damaged_masters_never_panic() {
    let files = [
        diseases(),
        modifiers(),
        medis_names(20),
        medis_modifiers(),
        medis_index(),
    ]
    .map(|text| cp932(&text));
    assert_survives(1000, |rng| {
        let file = rng.choice(&files).unwrap();
        mutated(rng, file)
    });
}
