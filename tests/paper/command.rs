//! `karute-ink form`, as a user runs it.

use crate::support::paper;
use serde_json::{json, Value};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const SAMPLE: &str = "forms/filled-sample.jpg";

/// The exit status, standard output and standard error.
fn form(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_karute-ink"));
    let ran = command.arg("form").args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        ran.status.code().unwrap(),
        text(ran.stdout),
        text(ran.stderr),
    )
}

fn objects(stdout: &str) -> Vec<Value> {
    stdout.lines().map(|line| line.parse().unwrap()).collect()
}

fn folder(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("form-{name}"));
    let _ = fs::remove_dir_all(&path);
    fs::create_dir_all(&path).unwrap();
    path
}

#[test]
fn each_file_is_answered_in_order_whatever_the_others_are() {
    let bare = folder("order").join("bare.png");
    paper(300, 400).save(&bare).unwrap();
    let files = ["Cargo.toml", SAMPLE, "missing.png", bare.to_str().unwrap()];
    let (status, stdout, stderr) = form(
        &[
            &["identify", "--json", "--templates", "forms/templates"][..],
            &files,
        ]
        .concat(),
    );
    let answers = objects(&stdout);
    assert_eq!((status, answers.len()), (1, 4));
    assert_eq!(answers[0]["error"]["kind"], "invalid-image");
    assert_eq!(answers[1]["form"], "first-visit");
    assert!((answers[1]["angle"].as_f64().unwrap() - 2.5).abs() < 0.1);
    assert_eq!(answers[2]["error"]["kind"], "io");
    assert_eq!(answers[3].get("form"), Some(&Value::Null));
    assert!(stderr.contains("[2/4]"), "{stderr}");
}

#[test]
fn fields_are_read_against_the_given_lexicon() {
    let list = folder("lexicon").join("list.tsv");
    fs::write(&list, "name\tward\n急性胃炎\tW1\n").unwrap();
    let arguments = ["read", "--templates", "forms/templates", SAMPLE];
    let (status, stdout, _) = form(
        &[
            &arguments[..],
            &["--json", "--lexicon", list.to_str().unwrap()],
        ]
        .concat(),
    );
    let answer = &objects(&stdout)[0];
    let field = |name| {
        answer["fields"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["name"] == name)
            .unwrap()
    };
    assert_eq!(status, 0);
    assert_eq!(
        field("secondDiagnosis")["words"][0]["candidates"][0]["codes"],
        json!({ "ward": "W1" })
    );
    assert_ne!(field("diagnosis")["verdict"], "sure");

    let (_, text, _) = form(&arguments);
    assert!(text.contains("うっ血性心不全  icd10=I500"), "{text}");
    assert!(text.contains("noAllergy  sure  ticked"), "{text}");
}

#[test]
fn a_bad_template_is_reported_and_the_others_still_serve() {
    let templates = folder("templates");
    let arguments = [
        "identify",
        "--json",
        "--templates",
        templates.to_str().unwrap(),
        SAMPLE,
    ];
    fs::write(templates.join("broken.png"), "no image").unwrap();
    assert_eq!(
        objects(&form(&arguments).1)[0]["error"]["kind"],
        "invalid-template"
    );

    fs::copy(
        "forms/templates/first-visit.png",
        templates.join("初診.PNG"),
    )
    .unwrap();
    fs::write(templates.join("._初診.PNG"), "from macOS").unwrap();
    let (status, stdout, stderr) = form(&arguments);
    assert_eq!((status, &objects(&stdout)[0]["form"]), (1, &json!("初診")));
    assert!(
        stderr.contains("broken.png") && !stderr.contains("._"),
        "{stderr}"
    );
}

#[test]
fn a_blank_becomes_a_template_whose_corrections_can_be_checked() {
    let folder = folder("propose");
    let templates = ["--json", "--templates", folder.to_str().unwrap()];
    let run = |arguments: &[&str]| form(&[arguments, &templates].concat());
    let (status, stdout, stderr) = run(&["propose", SAMPLE]);
    assert_eq!(status, 0, "{stderr}");
    assert!(stderr.contains("seems to have been filled in"), "{stderr}");
    let blank = objects(&stdout).remove(0);
    let mut fields = blank["fields"].as_array().unwrap().iter();
    let diagnosis = &fields.find(|it| it["heading"] == "主病名").unwrap()["field"]["name"];
    assert!(run(&["propose", SAMPLE]).2.contains("exists already"));
    assert!(run(&["identify", SAMPLE])
        .2
        .contains("seems to have been filled in"));

    let typed = folder.join("typed.txt");
    let corrections = json!([{ "name": diagnosis, "words": [{ "text": "胃癌" }] }]);
    fs::write(&typed, format!("\u{FEFF}{corrections}")).unwrap();
    let (_, stdout, _) = run(&["check", "filled-sample", typed.to_str().unwrap()]);
    assert_eq!(
        objects(&stdout)[0]["words"][0]["entry"]["codes"]["icd10"],
        "C169"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_page_that_is_too_big_for_the_memory_is_an_error() {
    let big = folder("memory").join("big.png");
    paper(6000, 6000).save(&big).unwrap();
    let program = env!("CARGO_BIN_EXE_karute-ink");
    let small = "tests/fixtures/paper/bold.png";
    // In MiB. The first has no room to decode the page, and the second none to read it.
    for limit in [200, 500] {
        let script = format!("ulimit -v {}; exec \"$@\"", limit << 10);
        let arguments = [
            "-c",
            &script,
            "sh",
            program,
            "scan",
            "--json",
            big.to_str().unwrap(),
            small,
        ];
        let ran = Command::new("sh").args(arguments).output().unwrap();
        let answers = objects(&String::from_utf8(ran.stdout).unwrap());
        assert_eq!(answers[0]["error"]["kind"], "image-too-large", "{limit}");
        assert_eq!(answers[1]["words"][0]["candidates"][0]["text"], "METRO");
    }
}
