use serde_json::Value;
use std::path::Path;
use std::process::Command;

const FOLDER: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/text-command");

/// The lines printed. `@` stands for the fixtures' folder.
fn run(arguments: &str) -> Vec<Value> {
    std::fs::create_dir_all(FOLDER).unwrap();
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/");
    let arguments = arguments.split(' ').map(|it| it.replace('@', fixtures));
    let mut command = Command::new(env!("CARGO_BIN_EXE_karute-ink"));
    let output = command
        .arg("--json")
        .args(arguments)
        .current_dir(FOLDER)
        .output()
        .unwrap();
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| line.parse().unwrap())
        .collect()
}

#[test]
fn text_mode_uses_the_bundled_pack() {
    let first = &run("recognize --mode text @notes.jsonl")[0]["candidates"][0];
    assert_eq!(first["text"], crate::SENTENCE);
    assert_eq!(first["words"][2]["text"], "腹痛");
    assert_eq!(first["diagnoses"][0]["name"], "腹痛");
}

#[test]
fn offers_the_phrases_of_a_file() {
    let (saved, ..) = encoding_rs::SHIFT_JIS.encode("\r\n処方を継続する\r\n 転倒に注意する \r\n");
    std::fs::create_dir_all(FOLDER).unwrap();
    std::fs::write(Path::new(FOLDER).join("phrases.txt"), saved).unwrap();
    let read = run("recognize --mode text --phrases phrases.txt @short-forms.jsonl");
    assert_eq!(read[9]["candidates"][1]["text"], "転倒に注意する");
    let unused = run("recognize --phrases phrases.txt @short-forms.jsonl");
    assert_eq!(unused[0]["error"]["kind"], "invalid-options");
}

#[test]
fn builds_adapts_and_reads_with_a_pack() {
    assert_eq!(
        run("pack build --ipadic @ipadic -o own.pack")[0]["words"],
        18
    );
    std::fs::write(Path::new(FOLDER).join("words.txt"), "中止した\n").unwrap();
    let adapted = &run("pack build --pack own.pack --words words.txt -o own.pack words.txt")[0];
    assert_eq!(
        (&adapted["words"], &adapted["lines"]),
        (&19.into(), &1.into())
    );
    let read = run("recognize --mode text --pack own.pack @notes.jsonl");
    assert_eq!(read[9]["candidates"][0]["words"][2]["text"], "中止した");
    assert_eq!(
        run("pack build words.txt -o words.txt")[0]["error"]["kind"],
        "invalid-options"
    );
}

#[test]
fn refuses_a_pack_that_is_none_or_would_go_unused() {
    for (arguments, kind) in [
        (
            "recognize --mode text --pack @version-1.lexicon @notes.jsonl",
            "invalid-pack",
        ),
        (
            "recognize --pack @version-1.pack @notes.jsonl",
            "invalid-options",
        ),
        ("pack build --ipadic missing -o none.pack", "io"),
    ] {
        assert_eq!(run(arguments)[0]["error"]["kind"], kind);
    }
}
