use crate::support::{blank, paint, paper, TEMPLATES};
use karute_ink::paper::{Content, Language, Template};
use karute_ink::{ErrorKind, Result};

const FILE: &str = r#"{"version": 1, "title": "票", "fields": [
  {"name": "a", "label": "病名", "box": [10, 10, 80, 40], "language": "ja", "documentType": "history"},
  {"name": "b", "box": [10, 50, 80, 40], "content": "mark"}]}"#;

fn template(fields: &[u8]) -> Result<Template> {
    let mut image = paper(100, 100);
    for y in [10, 50, 90] {
        paint(&mut image, [10, y, 80, 1], 0);
    }
    Template::new("small", image, Some(fields))
}

#[test]
fn fields_are_read_however_an_editor_saved_them() {
    let utf16: Vec<u8> = format!("\u{FEFF}{FILE}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows = format!("\u{FEFF}{}", FILE.replace('\n', "\r\n"));
    for bytes in [FILE.as_bytes(), windows.as_bytes(), &utf16] {
        let template = template(bytes).unwrap();
        let [first, second] = template.fields() else {
            panic!("two fields were given")
        };
        assert_eq!(template.title(), Some("票"));
        assert_eq!(first.label.as_deref(), Some("病名"));
        assert_eq!(first.bounds, [10.0, 10.0, 80.0, 40.0]);
        assert_eq!(first.language, Some(Language::Japanese));
        assert_eq!(first.document_type.as_deref(), Some("history"));
        assert_eq!(
            [first.content, second.content],
            [Content::Entries, Content::Mark]
        );
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    for (from, to, cause) in [
        ("\"version\": 1,", "", "needs \"version\": 1"),
        ("\"b\"", "\"a\"", "two fields are named \"a\""),
        ("\"b\"", "\" \"", "empty name"),
        ("10, 50, 80, 40", "10, 50, 80, 51", "field \"b\""),
        ("10, 50, 80, 40", "0.1, 0.5, 0.8, 0.4", "in pixels"),
        ("10, 50, 80, 40", "-1, 50, 1e30, 40", "field \"b\""),
        (
            "10, 50, 80, 40",
            "10, 50, 1e39, 40",
            "out of range at line 3",
        ),
        ("documentType", "doctype", "unknown field `doctype`"),
        ("mark", "tick", "line 3"),
        ("\"mark\"", "\"choice\"", "a choice needs options"),
        (
            "\"mark\"",
            r#""mark", "excludes": ["a"]"#,
            "\"a\", which is no other tick box",
        ),
        (
            "\"mark\"",
            r#""date", "max": 3"#,
            "need \"content\": \"number\"",
        ),
        (
            "\"mark\"",
            r#""number", "min": 3, "max": 2"#,
            "min must not be above max",
        ),
        (
            "\"mark\"",
            r#""choice", "options": [{"value": "x", "box": [0, 0, 500, 9]}]"#,
            "field \"b\": the box",
        ),
    ] {
        let error = template(FILE.replace(from, to).as_bytes()).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::InvalidTemplate);
        assert!(error.to_string().contains(cause), "{error}");
    }
    let shift_jis = encoding_rs::SHIFT_JIS.encode(FILE).0;
    assert!(template(&shift_jis)
        .err()
        .unwrap()
        .to_string()
        .contains("UTF-8"));
    let later = template(br#"{"version": 2, "pages": []}"#).err().unwrap();
    assert_eq!(later.kind(), ErrorKind::UnsupportedVersion);
}

#[test]
fn a_damaged_file_never_gives_a_box_off_the_page() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..100 {
        let mut bytes = FILE.as_bytes().to_vec();
        bytes[random.usize(..FILE.len())] = random.choice(*b"9-e[]\",\xFF").unwrap();
        for field in template(&bytes).iter().flat_map(Template::fields) {
            let [x, y, width, height] = field.bounds;
            assert!(x.min(y) >= 0.0 && (x + width).max(y + height) <= 100.0);
        }
    }
}

#[test]
fn a_page_without_rules_is_no_template() {
    let error = Template::new("bare", paper(600, 800), None).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::InvalidTemplate);
    assert!(error.to_string().contains("ruled lines"));
}

#[test]
fn without_a_file_the_ruled_cells_that_are_no_headings_are_the_fields() {
    let found = Template::new("notes", blank("progress-notes"), None).unwrap();
    assert_eq!(found.fields().len(), 1 + 3 * 7);
    for (cell, field) in found.fields()[1..].iter().zip(&TEMPLATES[1].fields()[1..]) {
        let apart = cell
            .bounds
            .iter()
            .zip(field.bounds)
            .map(|(a, b)| (a - b).abs());
        assert!(apart.fold(0.0, f32::max) <= 4.0, "{cell:?} for {field:?}");
    }
}
