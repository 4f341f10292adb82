//! Masters that are cut off, stray, old or given again. The rows are made up.

use crate::support::*;
use karute_ink::Lexicon;

/// Compiled by the last release that wrote version 3, from `release(0..40, "20240101")`, then
/// `release(0..25, "20240601")` as b_20240601.txt, the update that renames 病1 to 新病1, a drug
/// master of アルファ錠, and a clinic's synonym 略30 for 病30. It must never be rebuilt.
const VERSION_3: &[u8] = include_bytes!("../fixtures/version-3.lexicon");

fn release(numbers: std::ops::Range<usize>, date: &str) -> String {
    let row = |n: usize| {
        let unclaimable = if n == 2 { "1" } else { "0" };
        let cells = [
            (16, "K297"),
            (20, unclaimable),
            (22, if n == 0 { date } else { "20200101" }),
        ];
        disease_row(&format!("88{n:05}"), &format!("病{n}"), &cells)
    };
    numbers.map(row).collect()
}

fn stored() -> Vec<u8> {
    let ours = "病名,標準病名\n略90,病90\n";
    import_all(&[
        ("b_20240101.txt", release(0..100, "20240101").as_bytes()),
        ("ours", ours.as_bytes()),
    ])
    .bytes
}

#[test]
fn a_release_that_lacks_over_a_tenth_is_refused() {
    let (stored, old) = (stored(), release(0..100, "20240101"));
    for older in [("stored", &stored[..]), ("b_20240101.txt", old.as_bytes())] {
        let with = |name, rows: &str| build(&[older, (name, rows.as_bytes())]);
        let whole = with("b_20240601.txt", &release(0..90, "20240601")).unwrap();
        assert_eq!(whole.report.masters[0].withdrawn.count, 10);
        let cut = release(0..89, "20240601");
        for name in ["b_20240601.txt", "renamed.txt"] {
            assert_error(
                with(name, &cut).unwrap_err(),
                "partial-master",
                "lacks 11 of the 100",
            );
        }
        // As many rows, but of other codes; and a piece without the release's newest rows.
        for rows in [
            release(0..1, "20240601") + &release(50..150, ""),
            release(1..20, ""),
        ] {
            assert_error(
                with("b_20240601.txt", &rows).unwrap_err(),
                "partial-master",
                "b_20240601.txt",
            );
        }
    }
    let same_date = release(0..60, "20240101");
    let error = build(&[
        ("stored", &stored),
        ("b_20240101.txt", same_date.as_bytes()),
    ])
    .unwrap_err();
    assert_error(error, "partial-master", "lacks 40");
}

#[test]
fn a_master_is_held_to_the_lexicon_that_it_replaces_and_takes_nothing_from_it() {
    let replacing =
        |old: &[u8], name, rows: String| builder(&[(name, rows.as_bytes())]).replacing(old).build();
    let (stored, cut) = (stored(), || release(0..60, "20240601"));
    // The name of the file has no bearing on whose fault it is.
    for name in ["b_20240601.txt", "the old lexicon.txt"] {
        assert_error(
            replacing(&stored, name, cut()).unwrap_err(),
            "partial-master",
            name,
        );
    }
    let whole = replacing(&stored, "b_20240601.txt", release(0..95, "20240601"));
    assert_eq!(whole.unwrap().report.names, 95);

    let short = build(&[("b_20240601.txt", cut().as_bytes())])
        .unwrap()
        .bytes;
    let repair = replacing(&short, "b_20240101.txt", release(0..100, "20240101")).unwrap();
    assert_eq!(
        (repair.report.names, repair.report.warnings.len()),
        (100, 0)
    );
    for unsound in [&stored[..stored.len() / 2], b"name\n"] {
        assert!(replacing(unsound, "b_20240601.txt", cut()).is_ok());
    }
}

#[test]
fn a_release_in_two_files_or_after_announced_withdrawals_is_whole() {
    let stored = stored();
    let (first, second) = (
        release(0..50, "20240601"),
        release(0..1, "20240601") + &release(50..100, ""),
    );
    let parts = import_all(&[
        ("stored", &stored),
        ("b_20240601_1.txt", first.as_bytes()),
        ("b_20240601_2.txt", second.as_bytes()),
    ]);
    assert_eq!(parts.lexicon.len(), 101);

    let withdrawal = |n| {
        master_row(
            46,
            &[
                (1, "9"),
                (2, "B"),
                (3, &format!("88{n:05}")),
                (24, "20240531"),
            ],
        )
    };
    let update = String::from_iter((50..100).map(withdrawal));
    let shrunk = import_all(&[
        ("stored", &stored),
        ("b_20240501.txt", update.as_bytes()),
        ("b_20240601.txt", first.as_bytes()),
    ]);
    assert_eq!(shrunk.lexicon.len(), 50);
}

#[test]
fn a_cut_release_can_be_forced_and_the_whole_one_repairs_it() {
    let (stored, cut, whole) = (
        stored(),
        release(0..60, "20240601"),
        release(0..100, "20240601"),
    );
    let forced = import_with(
        builder(&[("stored", &stored), ("b_20240601.txt", cut.as_bytes())]).force(true),
        TODAY,
    );
    assert_eq!(forced.lexicon.len(), 60);
    assert_eq!(forced.report.warning_groups[0].kind, "partial-master");
    assert!(forced.lexicon.withdrawal("略90").is_some());

    let zipped = zip(&[("b_20240601.txt", whole.as_bytes())]);
    let repaired = import_all(&[("forced", &forced.bytes), ("b_20240601.zip", &zipped)]);
    assert_eq!((repaired.lexicon.len(), repaired.warnings()), (101, vec![]));
    assert_eq!(repaired.report.masters[0].added.count, 40);
    assert_eq!(repaired.facts("略90"), "icd10=K297 receipt=8800090 ->病90");
    assert!(
        repaired.bytes == import_all(&[("stored", &stored), ("b_20240601.zip", &zipped)]).bytes
    );
}

#[test]
fn the_same_release_again_mends_an_edited_row_and_keeps_the_updates() {
    let whole = release(0..20, "20240601");
    let edited = whole.replacen("K297", "K290", 4);
    // Neither row has a date of its own.
    let update = master_row(46, &[(1, "5"), (2, "B"), (3, "8800010"), (16, "K295")])
        + &master_row(46, &[(1, "9"), (2, "B"), (3, "8800011")]);
    let stored = import_all(&[
        ("b_20240601.txt", edited.as_bytes()),
        ("update", update.as_bytes()),
    ]);
    let again = import_all(&[
        ("stored", &stored.bytes),
        ("b_20240601.txt", whole.as_bytes()),
    ]);
    assert_eq!(again.facts("病3"), "icd10=K297 receipt=8800003");
    assert_eq!(again.facts("病10"), "icd10=K295 receipt=8800010");
    assert_eq!((again.lexicon.len(), again.report.conflicts), (19, 0));
}

#[test]
fn version_3_opens_whole_and_its_masters_given_again_repair_it() {
    let lexicon = Lexicon::from_bytes_on(VERSION_3.to_vec(), TODAY).unwrap();
    assert_eq!(lexicon.len(), 26);
    assert_eq!(
        serde_json::to_string(&lexicon.search("新病1", 1)).unwrap(),
        r#"[{"text":"新病1","codes":{"icd10":"K297","receipt":"8800001"},"kind":"disease"}]"#
    );
    assert_eq!(
        lexicon.withdrawal("略30").unwrap().date.as_deref(),
        Some("2024-05-31")
    );

    let whole = release(0..40, "20240601");
    let drug = [
        (1, "0"),
        (2, "Y"),
        (3, "610000001"),
        (5, "アルファ錠"),
        (30, "20240401"),
        (31, "99999999"),
        (34, "20250331"),
    ];
    let drugs = master_row(42, &drug);
    let repaired = import_all(&[
        ("stored", VERSION_3),
        ("b_20240601.txt", whole.as_bytes()),
        ("y_ALL20240321.csv", drugs.as_bytes()),
    ]);
    assert_eq!(repaired.lexicon.len(), 42);
    assert_eq!(repaired.facts("略30"), "icd10=K297 receipt=8800030 ->病30");
    assert_eq!(repaired.facts("新病1"), "icd10=K297 receipt=8800001");
    assert!(repaired.lexicon.search("病2", 1)[0].unclaimable);
    assert_eq!(
        repaired.lexicon.search("アルファ錠", 1)[0].until.as_deref(),
        Some("2025-03-31")
    );
}

#[test]
fn a_whole_compiled_copy_of_the_release_repairs_too() {
    let rename = master_row(
        46,
        &[
            (1, "5"),
            (2, "B"),
            (3, "8800001"),
            (6, "新病1"),
            (23, "20240701"),
        ],
    );
    let whole = release(0..40, "20240601");
    let copy = import_all(&[
        ("b_20240601.txt", whole.as_bytes()),
        ("b_20240701.txt", rename.as_bytes()),
    ]);
    let both = import_with(builder(&[("cut", VERSION_3), ("copy", &copy.bytes)]), TODAY);
    assert_eq!((both.lexicon.len(), both.report.conflicts), (42, 0));
    assert_eq!(both.facts("略30"), "icd10=K297 receipt=8800030 ->病30");
    assert!(both.lexicon.search("病2", 1)[0].unclaimable);
}

#[test]
fn an_older_release_changes_nothing_and_says_so() {
    let old = release(0..100, "20230601").replace("K297", "K290");
    let both = import_all(&[("stored", &stored()), ("b_20230601.txt", old.as_bytes())]);
    assert_eq!(both.warnings(), ["outdated-release"]);
    assert!(both.bytes == stored());
}

#[test]
fn a_file_that_is_only_named_as_a_master_is_refused() {
    let denied = &b"Access denied\r\n"[..];
    let zipped = zip(&[("b_20240601.txt", denied)]);
    for source in [
        ("b_20240601.txt", denied),
        ("downloads/B_20240601 (1).zip", denied),
        ("y_ALL20240321.csv", denied),
        ("z_20250601.txt", denied),
        ("nmain515.txt", denied),
        ("masters.zip", &zipped),
    ] {
        for sources in [&[source][..], &[("stored", &stored()), source]] {
            assert_error(
                build(sources).unwrap_err(),
                "not-a-master",
                "\"Access denied\"",
            );
        }
        assert_eq!(
            import_with(builder(&[source]).force(true), TODAY).warnings(),
            ["not-a-master"]
        );
    }
    for (name, list) in [
        ("b_20240601/ours.txt", "胃炎\n"),
        ("index.txt", "胃炎\n"),
        ("b_20240601.csv", "病名\n胃炎\n"),
    ] {
        assert!(
            import_all(&[(name, list.as_bytes())]).warnings().is_empty(),
            "{name}"
        );
    }
}

#[test]
fn a_file_of_sentences_is_warned_of() {
    for (text, is_warned) in [
        ("このフォルダーの説明です。\n", true),
        ("Please read this first.\n", true),
        ("胃炎\nb.i.d.\n", false),
    ] {
        let warnings = import_all(&[("notes.txt", text.as_bytes())])
            .report
            .warnings;
        assert_eq!(
            warnings.iter().any(|it| it.kind == "doubtful-name"),
            is_warned,
            "{text}"
        );
    }
}
