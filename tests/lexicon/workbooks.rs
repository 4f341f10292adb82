//! Workbooks and tables as people make them.

use crate::archives::workbook;
use crate::support::*;
use karute_ink::{EntryKind, Wordings};

/// Written with xlwt: a header over two rows, a code merged downward and padded by its format, a
/// struck-out row, a date, and enough strings to run over several records.
const XLS: &[u8] = include_bytes!("../fixtures/clinic.xls");

/// A sheet from lines of cells. A cell that begins with `~` is struck out, and with `@` is a date.
fn sheet(lines: &str, merged: &[&str]) -> String {
    let cell = |cell: &str| match (cell.strip_prefix('~'), cell.strip_prefix('@')) {
        (Some(text), _) => format!(r#"<c s="2" t="str"><v>{text}</v></c>"#),
        (_, Some(day)) => format!(r#"<c s="3"><v>{day}</v></c>"#),
        _ => format!(r#"<c t="str"><v>{cell}</v></c>"#),
    };
    let rows = lines.lines().map(|line| {
        format!(
            "<row>{}</row>",
            String::from_iter(line.split(',').map(cell))
        )
    });
    let merged = merged
        .iter()
        .map(|area| format!(r#"<mergeCell ref="{area}"/>"#));
    format!(
        "{}<mergeCells>{}</mergeCells>",
        String::from_iter(rows),
        String::from_iter(merged)
    )
}

fn import_sheet(lines: &str, merged: &[&str]) -> Imported {
    import(workbook(&[("visible", &sheet(lines, merged))]))
}

#[test]
fn a_cell_merged_downward_serves_each_of_its_rows() {
    let book = import_sheet(
        "病名,ICD10\n急性胃炎,K291\n胃カタル,\n\n胃の炎症,X99\n頭痛,",
        &["B2:B5"],
    );
    let facts = ["急性胃炎", "胃カタル", "胃の炎症", "頭痛"].map(|name| book.facts(name));
    assert_eq!(facts, ["icd10=K291", "icd10=K291", "icd10=K291", ""]);
}

#[test]
fn a_header_may_take_two_rows() {
    let expected = import("病名,ICD10,傷病名コード\n胃炎,K297,8800001").bytes;
    for (header, merged) in [
        ("病名,コード,\n,ICD10,レセ電算", &["A1:A2", "B1:C1"][..]),
        ("病名,ICD10,傷病名コード\n,,", &["A1:A2", "B1:B2", "C1:C2"]),
        ("病名,ICD10,傷病名\n,,コード", &["A1:A2", "B1:B2"]),
        ("病名,コード,\n,ICD10,レセ電算病名コード", &[]),
    ] {
        let book = import_sheet(&format!("{header}\n胃炎,K297,8800001"), merged);
        assert!(book.bytes == expected, "{header}");
    }
    let own = import_sheet(
        "病名,外来,,入院,\n,棚,点,棚,点\n胃炎,a,b,c,d",
        &["A1:A2", "B1:C1", "D1:E1"],
    );
    assert_eq!(own.facts("胃炎"), "入院棚=c 入院点=d 外来棚=a 外来点=b");
}

#[test]
fn headings_and_totals_are_no_names() {
    let rows = "【消化器】\n胃炎\n小計\n■循環器\n高血圧症\n＜その他＞\n【般】甲錠【院内】\n循環器 小計（1件）\n（以下余白）";
    let numbered = String::from_iter(
        rows.lines()
            .zip(1..)
            .map(|(name, n)| format!("{n},{name},\n")),
    );
    for list in [
        rows.into(),
        format!("No,病名,ICD10\n{numbered}10,,\n11,,\n12,,\n13,,"),
    ] {
        let list = import(list);
        assert_eq!(list.lexicon.len(), 3);
        assert_eq!(list.warnings(), ["skipped-row"; 3]);
        assert!(list.facts("【般】甲錠【院内】").len() < 5);
    }
    assert_eq!(import("胃炎\n体温計\n時計遺伝子異常").lexicon.len(), 3);
}

#[test]
fn a_loose_code_column_is_read_by_the_form_of_its_cells() {
    let list = import("病名,病名コード\n胃炎,8800001\n肺炎,J18.9\n頭痛,12345");
    let facts = ["胃炎", "肺炎", "頭痛"].map(|name| list.facts(name));
    assert_eq!(
        facts,
        ["receipt=8800001", "icd10=J18.9", "病名コード=12345"]
    );
    let both = import("病名,病名コード,傷病名コード\n胃炎,1234567,8800001");
    assert_eq!(both.facts("胃炎"), "receipt=8800001 病名コード=1234567");
}

#[test]
fn marks_and_strokes_retire_a_row() {
    let marked = import("病名,廃止\n胃炎,×\n旧称,◯\n古称,✓\n肺炎,");
    assert_eq!(
        (marked.counts(), marked.warnings().len()),
        (("table", 2, 2, 0), 0)
    );
    assert_eq!(
        import("病名,廃止\n胃炎,×\n肺炎,").warnings(),
        ["doubtful-mark"]
    );

    let undated = import("病名,廃止日\n胃炎,\n肺炎,3/4/2099");
    assert_eq!(
        (undated.lexicon.len(), undated.warnings()),
        (1, vec!["doubtful-mark"])
    );

    let book = import_sheet(
        "病名,ICD10,廃止日\n~旧称,~R69\n胃炎,~K291\n肺炎,J189,@45747\n古称,R69,@43921",
        &[],
    );
    assert_eq!(
        (book.counts(), book.warnings()),
        (("table", 2, 2, 0), vec!["struck-out"; 2])
    );
    assert_eq!(book.facts("胃炎"), "");
    assert_eq!(
        book.lexicon.search("肺炎", 1)[0].until.as_deref(),
        Some("2025-03-31")
    );
    assert!(book.lexicon.withdrawal("旧称").is_some());
}

#[test]
fn only_codes_pass_as_codes() {
    let list = import("病名,ICD10,傷病名コード\n甲,〃,\n白内障,E14.3† H28.0*,8800001\n乙,〃,同上\n丙,E14.3†H28.0*,\n丁,要確認,未定");
    assert_eq!(list.facts("甲"), "");
    assert_eq!(list.facts("白内障"), "icd10=E14.3,H28.0 receipt=8800001");
    assert_eq!(list.facts("乙"), list.facts("白内障"));
    assert_eq!(list.facts("丙"), "icd10=E14.3,H28.0");
    assert_eq!(
        (list.facts("丁"), list.warnings()),
        (String::new(), vec!["damaged-code"; 2])
    );
}

#[test]
fn like_warnings_are_gathered_behind_the_one_that_matters() {
    let rows = String::from_iter((0..70).map(|n| format!("病{n},{}\n", 91000 + n)));
    let report = import(format!(
        "病名,傷病名コード\n{rows}胃炎,8800001\n胃炎,8800002"
    ))
    .report;
    let groups = report
        .warning_groups
        .iter()
        .map(|it| (it.kind, it.count, it.examples.len()));
    assert_eq!(
        Vec::from_iter(groups),
        [("conflicting-codes", 1, 1), ("restored-zeros", 70, 3)]
    );
}

const STRANGE: &str = "区分,記載,番号\n内,甲錠,610000001\n内,乙錠,610000002\n外,丙軟膏,610000003";
const MOSTLY_BLANK: &str = "区分,品名,,メーカー\n内,局,甲錠,あ社\n内,,乙錠,い社\n内,,丙錠,う社";

#[test]
fn a_file_that_is_mostly_left_out_is_refused_with_its_headers() {
    assert_refused(
        MOSTLY_BLANK,
        "ambiguous-source",
        r#"2 of its 3 rows have no usable name in column 2, and the headers seen are ["区分", "品名", "メーカー"]"#,
    );
    let [strange, blank, small] =
        [STRANGE, MOSTLY_BLANK, "品名,棚\n丁錠,A"].map(|lines| sheet(lines, &[]));
    let book = workbook(&[("visible", &strange), ("visible", &small)]);
    assert_refused(
        book,
        "ambiguous-source",
        r#"[表0], row 1: cannot tell what the columns "区分", "記載", "番号" hold"#,
    );

    let generic = sheet(
        &STRANGE
            .replace("記載", "一般名処方の標準的な記載")
            .replace("甲", "【般】甲"),
        &[],
    );
    let read = import(workbook(&[("visible", &generic), ("visible", &blank)]));
    assert_eq!(
        (read.lexicon.len(), read.warnings()),
        (3, vec!["ignored-list"])
    );
    assert_eq!(
        read.lexicon.search("【般】甲錠", 1)[0].kind,
        EntryKind::Drug
    );
}

#[test]
fn the_caller_can_name_the_columns() {
    let named = |list: &str, columns: &[(&str, &str)]| {
        let sources = [("list", list.as_bytes())];
        let builder = columns.iter().fold(builder(&sources), |b, (role, column)| {
            b.column(role, column)
        });
        import_with(builder, TODAY)
    };
    let by_header = named(
        STRANGE,
        &[("name", "記載"), ("receipt", "番号"), ("ignore", "区分")],
    );
    assert_eq!(
        (by_header.lexicon.len(), &*by_header.facts("乙錠")),
        (3, "receipt=610000002")
    );
    let (_, headerless) = STRANGE.split_once('\n').unwrap();
    assert!(named(headerless, &[("name", "2"), ("receipt", "3")]).bytes == by_header.bytes);
    assert_eq!(
        named(MOSTLY_BLANK, &[("name", "3")]).facts("甲錠"),
        "メーカー=あ社 区分=内 品名=局"
    );

    let refused = |role, column| {
        builder(&[("list", "病名,棚\n胃炎,A".as_bytes())])
            .column(role, column)
            .build()
            .unwrap_err()
    };
    assert_error(
        refused("icd10", "分類"),
        "invalid-options",
        r#"no list has a column "分類"; the headers seen are ["病名", "棚"]"#,
    );
    assert_error(
        refused("colour", "棚"),
        "invalid-options",
        "it can be name, icd10",
    );
}

#[test]
fn a_preview_shows_the_top_of_each_list() {
    let master = disease_row("8800001", "胃炎", &[]);
    let sources: [Source; 3] = [
        ("a", STRANGE.as_bytes()),
        ("b", master.as_bytes()),
        ("c", "一覧\n棚,病名\nA,胃炎".as_bytes()),
    ];
    let [strange, known] = &builder(&sources).preview().unwrap()[..] else {
        panic!("two lists are expected")
    };
    assert_eq!(
        (strange.header, strange.rows.len(), &*strange.rows[1][1]),
        (None, 4, "甲錠")
    );
    assert_eq!(
        (known.header, &known.roles[..]),
        (Some(1), &[None, Some("name")][..])
    );
}

#[test]
fn an_entry_knows_what_it_is() {
    for (list, kind) in [
        ("薬品名,医薬品コード\n甲,610000001", EntryKind::Drug),
        ("名称,レセ電算コード\n甲,610000001", EntryKind::Drug),
        ("薬品名,ICD10\n甲,I10", EntryKind::Drug),
        ("薬剤名\n甲", EntryKind::Drug),
        ("病名\n甲", EntryKind::Disease),
        ("名称,レセ電算コード\n甲,8800001", EntryKind::Disease),
        ("name,icd10\n甲,\n乙,I10", EntryKind::Disease),
        ("名称,レセ電算コード\n甲,160000310", EntryKind::Other),
        ("甲\n乙", EntryKind::Other),
    ] {
        assert_eq!(import(list).lexicon.search("甲", 1)[0].kind, kind, "{list}");
    }
}

#[test]
fn an_xls_file_is_read_as_an_xlsx_file_is() {
    for file in [XLS.to_vec(), zip(&[("ours.xls", XLS)])] {
        let book = import(file);
        assert_eq!(
            (book.counts(), book.warnings()),
            (("table", 8, 1, 0), vec!["struck-out"])
        );
        assert_eq!(book.facts("胃カタル"), "icd10=K291 院内=00042");
        assert_eq!(
            book.lexicon.search("肺炎", 1)[0].until.as_deref(),
            Some("2025-03-31")
        );
    }
    assert_survives(400, |rng| mutated(rng, XLS));
}

#[test]
fn an_xls_file_that_repeats_a_long_string_past_the_limit_is_refused() {
    use std::io::Write;
    let record = |kind: u16, data: &[u8]| {
        [
            &kind.to_le_bytes(),
            &(data.len() as u16).to_le_bytes(),
            data,
        ]
        .concat()
    };
    let strings = record(
        0xFC,
        &[&[0; 8][..], &8000_u16.to_le_bytes(), &[0], &[b'a'; 8000]].concat(),
    );
    let start = (strings.len() + 16) as u32;
    let sheet = record(0x85, &[start.to_le_bytes(), [0; 4]].concat());
    let stream = [
        strings,
        sheet,
        record(0x0A, &[]),
        record(0xFD, &[0; 10]).repeat(20_000),
    ]
    .concat();
    let mut file = cfb::CompoundFile::create(std::io::Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook")
        .unwrap()
        .write_all(&stream)
        .unwrap();
    assert_refused(
        file.into_inner().into_inner(),
        "source-too-large",
        "256 MiB",
    );
}

#[test]
fn a_column_of_wordings_is_found_by_header_or_number() {
    let read = |table: &str, column| Wordings::read("list", table.as_bytes(), column, None);
    let cells = |table, column| {
        let read = read(table, column).unwrap();
        Vec::from_iter(
            read.rows
                .iter()
                .map(|row| (row.0, row.1[read.column].clone())),
        )
    };
    let expected = |first: usize| vec![(first, "右肺炎".to_owned()), (first + 1, String::new())];
    assert_eq!(cells("患者;病名\n1;右肺炎\n2", None), expected(2));
    assert_eq!(
        cells("一覧\n患者,所見\n1,右肺炎\n2,", Some("所見")),
        expected(3)
    );
    assert_eq!(cells("1,右肺炎\n2,", Some("2")), expected(1));
    assert_eq!(cells("右肺炎\n", None), expected(1)[..1]);
    assert_error(
        read("患者,所見\n1,右肺炎", None).unwrap_err(),
        "ambiguous-source",
        r#""患者", "所見""#,
    );
    assert_error(
        read("患者,所見\n1,右肺炎", Some("3")).unwrap_err(),
        "invalid-options",
        r#"no column "3""#,
    );
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let damaged = mutated(&mut rng, "患者,病名\n1,\"右肺炎\"\n2,胃炎\n".as_bytes());
        if let Ok(read) = Wordings::read("list", &damaged, None, None) {
            assert!(read.rows.iter().all(|row| read.column < row.1.len()));
        }
    }
}
