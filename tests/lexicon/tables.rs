//! A clinic's own lists.

use crate::support::*;
use fastrand::Rng;

const TABLE: &str = "name,icd10\n急性胃炎,K291\n高血圧症,I10\n頭痛,\n";

#[test]
fn the_same_table_in_many_forms_gives_the_same_bytes() {
    let expected = import(TABLE).bytes;
    for form in [
        "病名\tＩＣＤ－１０\r\n急性胃炎\tＫ２９１\r\n高血圧症\ti10\r\n頭痛\t-1",
        "ICD10コード;傷病名\rK291;急性胃炎\rI10;高血圧症\rなし;頭痛\r",
        "院内の病名一覧,\n作成日,2026/4/1\n,\n病名（必須）,ICD_10\n\n 急性胃炎　, \"K291\" \n,,\n高血圧症,I10,,\n頭痛\n合計,3\n",
        "sep=|\n\"Name\"|\"icd10\"\n# 消化器\n急性胃炎|K291\nName|icd10\n高血圧症|=\"I10\"\n頭痛|NULL\n",
        ",標準病名,ICD\n0,急性胃炎,K291\n1,高血圧症,I10\n2,頭痛,\n",
        "病名，ICD10\n急性胃炎，K291\n高血圧症，I10\n頭痛\n",
        "よく使う病名\n急性胃炎,K291\n高血圧症,I10\n頭痛,\n",
        "K291\t急性胃炎\nI10\t高血圧症\n\t頭痛\n",
    ] {
        assert!(import(form).bytes == expected, "{form}");
    }
}

#[test]
fn a_plain_list_in_many_forms_gives_the_same_bytes() {
    let expected = import("急性胃炎\n頭痛\nビタミン B12").bytes;
    for form in [
        "\n　急性胃炎 \r\n\r\n頭痛\r\nビタミン B12\r\n",
        "当院用\n名称\n急性胃炎\n頭痛\nビタミン B12",
        "病名一覧\n# comment\n-----\n\"急性胃炎\"\n頭痛\nビタミン B12",
        ",name,\n,\"急性胃炎\",\n,頭痛,\n,ビタミン B12,\n",
    ] {
        let list = import(form);
        assert!(list.bytes == expected, "{form}");
        assert_eq!(list.counts().0, "list");
    }
    let commas = import("胃炎\n47,XXY症候群\n\"A\"型肝炎\n#1糖尿病");
    for name in ["47,XXY症候群", "\"A\"型肝炎", "#1糖尿病"] {
        assert_eq!(commas.facts(name), "");
    }
}

#[test]
fn a_first_row_that_may_be_a_title_is_reported() {
    assert_eq!(
        import("頭痛,-1\n急性胃炎,K291\n高血圧症,I10").counts(),
        ("table", 3, 0, 0)
    );
    assert_eq!(
        import("頭痛,\n急性胃炎,K291\n高血圧症,I10").warnings(),
        ["skipped-row"]
    );
}

#[test]
fn own_columns_are_kept_as_codes() {
    let drugs = import("name\tyakka_code\t剤形\nガスト錠\t0012F\t内用薬\n");
    assert_eq!(drugs.facts("ガスト錠"), "yakka_code=0012F 剤形=内用薬");
    let two = import("病名,ICD10,ICD10,名称\n糖尿病性腎症,E11.2†,N08.3*; N18,腎\n");
    assert_eq!(two.facts("糖尿病性腎症"), "icd10=E11.2,N08.3,N18 名称=腎");
}

#[test]
fn synonyms_come_from_a_standard_column_or_a_synonyms_column() {
    let list =
        import("No,病名,ICD10,標準病名,略語\n1,糖尿,,糖尿病,\n2,糖尿病,E14,糖尿病,DM; 糖尿症\n");
    assert_eq!(list.facts("糖尿"), "No=1 icd10=E14 ->糖尿病");
    assert_eq!(list.facts("DM"), "No=2 icd10=E14 ->糖尿病");
    assert_eq!(
        (list.counts().1, list.report.names, list.report.synonyms),
        (2, 4, 3)
    );
}

#[test]
fn retired_rows_are_counted_and_left_out() {
    let list =
        import("name,廃止日\n胃炎,\n肺炎,99999999\n腸炎,9999-12-31\n旧称,2020/3/31\n古称,1\n,0\n");
    assert_eq!(list.counts(), ("table", 3, 2, 1));
    assert!(list.lexicon.search("称", 9).is_empty());
}

#[test]
fn what_spreadsheets_do_to_codes_is_undone_or_reported() {
    let list = import("病名,傷病名コード,JAN\n胃炎,91001,4.98712E+12\n肺炎,8800002.0,\n腸炎,\"8,800,003\",\n頭痛,12,\n");
    let facts = ["胃炎", "肺炎", "腸炎", "頭痛"].map(|name| list.facts(name));
    assert_eq!(
        facts,
        [
            "receipt=0091001",
            "receipt=8800002",
            "receipt=8800003",
            "receipt=12"
        ]
    );
    assert_eq!(
        list.warnings(),
        ["restored-zeros", "damaged-code", "doubtful-code"]
    );
    assert!(list.report.warnings[0]
        .message
        .starts_with("list, row 2: receipt 91001"));
}

#[test]
fn what_is_ambiguous_is_refused_with_its_row_and_cause() {
    for (list, words) in [
        (
            "胃炎,12\n肺炎,13",
            "list, row 1: cannot tell what the columns \"胃炎\", \"12\" hold",
        ),
        (
            "\nname,病名\na,b",
            "row 2: the columns \"name\" and \"病名\"",
        ),
        (
            "name,icd10\n\n\"多\n行\",R69",
            "row 3: the name \"多 行\" runs over several lines",
        ),
        (
            "name,備考\n胃炎,\"多\n行\"\n47,XXY,Q980",
            "row 4: \"Q980\" is in a column without a header",
        ),
        ("name,position\n右,left", "row 2: the position \"left\""),
        ("修飾語\n右", "row 2: a modifier needs"),
        ("name,retired\n胃炎,maybe", "row 2: \"maybe\" is neither"),
        (
            "胃炎\n肺炎\n腸炎,K529",
            "row 3: the row \"腸炎,K529\" has more than one column",
        ),
        ("胃炎 K297\n肺炎　J189", "row 1: spaces seem to part"),
        (
            "icd10\nK297\nJ189",
            "row 2: the list has codes and no names",
        ),
        ("8830052\n4860030", "row 1: the list has codes and no names"),
    ] {
        assert_refused(list, "ambiguous-source", words);
    }
}

#[test]
fn a_frequency_is_read_with_either_mark_and_a_doubtful_one_is_reported() {
    let table = |delimiter: &str, frequency: &str| {
        let rows =
            format!("name|frequency\n胃炎|900\n肺炎|\"{frequency}\"").replace('|', delimiter);
        import_all(&[("list", rows.as_bytes())])
    };
    for (delimiter, written, clean, is_doubtful) in [
        (";", "1.300", "1300", true),
        (";", "1,300", "1300", true),
        (";", "2.000件", "2000", true),
        (";", "1.300,5", "1300.5", false),
        (";", "0.125", "0.125", false),
        (";", "12,5", "12.5", false),
        ("\t", "1.300.000", "1300000", false),
        (",", "1,300", "1300", false),
        (",", "1.300", "1.3", false),
    ] {
        let found = table(delimiter, written);
        assert!(found.bytes == table(",", clean).bytes, "{written}");
        let warnings = found.report.warnings.iter();
        let named = warnings.filter(|it| it.message.contains("thousands or a fraction"));
        assert_eq!(named.count(), usize::from(is_doubtful), "{written}");
    }
    assert!(table(",", "1.3").bytes != table(",", "1300").bytes);
}

#[test]
fn what_is_no_list_is_refused() {
    for (list, words) in [
        ("", "list: it has no entries"),
        ("name,icd10\n\n", "no entries"),
        (
            "name,icd10\n\"胃炎,K297\n肺炎,J189\n\"腸炎\",K529",
            "row 2: a quotation mark is not closed",
        ),
        (
            "name,icd10\r\n\r\n胃炎,K297\r\n肺炎, \"J189",
            "row 4: a quot",
        ),
        ("name,icd10\r胃炎,K297\r\"肺炎\"\",J189\r", "row 3: a quot"),
        ("name,frequency\n胃炎,-3", "row 2: the frequency \"-3\""),
        ("name,frequency\n胃炎,inf", "row 2: the frequency"),
        ("{ \"strokes\": [] }", "JSON"),
        ("<!doctype html>", "markup"),
        ("%PDF-1.7", "PDF"),
        ("ab\0\0", "control character"),
    ] {
        assert_refused(list, "invalid-source", words);
    }
    assert_error(build(&[]).unwrap_err(), "invalid-source", "no source");
}

#[test]
fn any_cell_survives_quoting_and_stray_space() {
    let mut rng = Rng::with_seed(11);
    let characters: Vec<char> = "a胃\",;，\t\n| ".chars().collect();
    for _ in 0..200 {
        let delimiter = *rng.choice(&[',', '\t', ';', '，']).unwrap();
        let line_end = *rng.choice(&["\n", "\r\n", "\r", "\n\n"]).unwrap();
        let mut text = format!("name{delimiter}note{line_end}");
        let mut notes = Vec::new();
        for row in 0..rng.usize(1..6) {
            let middle: String = (0..rng.usize(..50))
                .map(|_| *rng.choice(&characters).unwrap())
                .collect();
            let (space, quoted) = (" ".repeat(rng.usize(..2)), middle.replace('"', "\"\""));
            text +=
                &format!("{space}病{row}{space}{delimiter}{space}\"x{quoted}x\"{space}{line_end}");
            notes.push(format!("note=x{middle}x"));
        }
        let list = import(&text);
        for (row, note) in notes.iter().enumerate() {
            assert_eq!(list.facts(&format!("病{row}")), *note, "{text}");
        }
    }
}

#[test]
fn damaged_tables_never_panic() {
    let tables = [
        include_str!("../fixtures/version-1.tsv"),
        TABLE,
        "胃痛,R101,胃痛\n胃の痛み,R101,胃痛\n",
        "胃炎\n肺炎\n",
    ];
    assert_survives(1500, |rng| {
        let table = rng.choice(tables).unwrap();
        match rng.bool() {
            true => mutated(rng, &cp932(table)),
            false => mutated(rng, table.as_bytes()),
        }
    });
}
