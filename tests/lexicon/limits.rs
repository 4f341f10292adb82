use crate::support::*;
use karute_ink::{MAX_ENTRIES, MAX_ENTRY_CHARS, MAX_SOURCE_BYTES};

#[test]
fn an_entry_may_have_63_characters() {
    let longest = "痛".repeat(MAX_ENTRY_CHARS);
    assert_eq!(import(&longest).facts(&longest), "");
    assert_refused(
        format!("胃炎\n{longest}み"),
        "entry-too-long",
        "list, row 2",
    );
    assert_refused("a".repeat(5000), "entry-too-long", "4096 characters");
}

#[test]
fn too_many_entries_are_refused_at_the_first_one_over() {
    assert_refused(
        "a\n".repeat(MAX_ENTRIES + 9),
        "too-many-entries",
        "row 600001",
    );
}

#[test]
fn an_oversized_file_is_refused_unread() {
    assert_refused(vec![0; MAX_SOURCE_BYTES + 1], "source-too-large", "128 MiB");
}

#[test]
fn too_many_columns_and_characters_are_refused() {
    let table = |columns: usize| {
        let cells = |prefix| {
            (0..columns)
                .map(|n| format!(",{prefix}{n}x"))
                .collect::<String>()
        };
        format!("name{}\n胃炎{}", cells("column"), cells("value"))
    };
    assert_eq!(
        import(table(64)).lexicon.search("胃炎", 1)[0].codes.len(),
        64
    );
    assert_refused(table(65), "source-too-large", "65 code columns");
    assert_refused(table(300), "source-too-large", "256 columns");

    let kanji = |count| {
        ('\u{4E00}'..)
            .take(count)
            .flat_map(|c| ['炎', c, '\n'])
            .collect::<String>()
    };
    assert_eq!(import(kanji(16_576)).lexicon.alphabet().len(), 16_576);
    assert_refused(kanji(16_577), "source-too-large", "different characters");
}

#[test]
fn warnings_past_a_hundred_are_only_counted() {
    let rows: String = (0..130)
        .map(|n| format!("病{n},K10\n病{n},K20\n"))
        .collect();
    let report = import(rows).report;
    assert_eq!(
        (
            report.conflicts,
            report.warnings.len(),
            report.warnings_omitted
        ),
        (130, 100, 30)
    );
}
