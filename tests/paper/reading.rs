use crate::copies::Scanning;
use crate::support::{blank, open, paint, read, scanned, ASKEW, TEMPLATES};
use image::imageops::{crop_imm, overlay};
use karute_ink::paper::{FieldVerdict, FormReader, LatinModel, Page, Template};
use karute_ink::{Lexicon, Model};
use std::sync::Arc;

#[test]
fn the_sample_is_read_upside_down() {
    let page = scanned(
        &open("forms/filled-sample.jpg"),
        Scanning {
            degrees: 178.0,
            ..ASKEW
        },
    );
    let fields = read(&page, &TEMPLATES);
    let written = fields
        .values()
        .filter(|field| field.verdict != FieldVerdict::Empty && field.checked.is_none());
    assert_eq!(
        Vec::from_iter(written.map(|field| (&*field.name, &*field.text))),
        [
            ("diagnosis", "うっ血性心不全"),
            ("history", "高血圧症\n糖尿病"),
            ("secondDiagnosis", "急性胃炎")
        ]
    );
    assert_eq!(
        [fields["noAllergy"].checked, fields["drugAllergy"].checked],
        [Some(true), Some(false)]
    );
}

#[test]
fn without_a_file_of_fields_the_writing_chooses_the_lexicon() {
    let templates = [Template::new("cells", blank("first-visit"), None).unwrap()];
    let mut filled = open("forms/filled-sample.jpg");
    overlay(
        &mut filled,
        &open("tests/fixtures/scans/patient-has-a-cough.png"),
        180,
        1440,
    );
    let fields = read(&Page::new(filled).unwrap(), &templates);
    let texts = Vec::from_iter(fields.values().map(|field| field.text.to_lowercase()));
    assert!(
        texts.iter().any(|text| text == "うっ血性心不全"),
        "{texts:?}"
    );
    assert!(texts.iter().any(|text| text.contains("cough")), "{texts:?}");
}

#[test]
fn doubtful_fields_are_left_to_a_person() {
    let mut filled = blank("first-visit");
    paint(&mut filled, [572, 817, 26, 26], 30);
    paint(&mut filled, [400, 450, 3, 40], 30);
    let short = crop_imm(&filled, 0, 0, 1240, 1500).to_image();
    let fields = read(
        &scanned(
            &short,
            Scanning {
                degrees: 0.0,
                ..ASKEW
            },
        ),
        &TEMPLATES,
    );
    assert_eq!(
        fields["drugAllergy"].verdict,
        FieldVerdict::Unsure,
        "a blacked-out box"
    );
    assert!(
        fields["complaint"].verdict > FieldVerdict::Sure,
        "a stray stroke"
    );
    assert_eq!(fields["plan"].verdict, FieldVerdict::Unreadable, "cut off");
}

#[test]
fn a_field_chooses_its_document_type_and_a_tick_the_problem() {
    let mut filled = blank("ambulance-report");
    let words = open("tests/fixtures/scans/patient-has-a-cough.png");
    overlay(&mut filled, &words, 470, 400);
    overlay(&mut filled, &words, 470, 820);
    let mut ticked = filled.clone();
    paint(&mut ticked, [133, 441, 5, 22], 30);
    let built = karute_ink::ContextBuilder::new()
        .words(1)
        .document_type(Some("complaint"), "a.txt", b"patient has a cough")
        .problem(
            None,
            "b.tsv",
            b"cardiac\tpatient had pain\nother\tpatient has a cough",
        );
    let lexicon = Arc::new(Lexicon::from_bytes(built.build().unwrap().bytes).unwrap());
    let (model, latin) = (Model::bundled().unwrap(), LatinModel::bundled().unwrap());
    let reader = FormReader::new(model.into(), latin.into(), lexicon.clone(), lexicon);
    for (image, problem) in [(filled, "other"), (ticked, "cardiac")] {
        let page = Page::new(image).unwrap();
        let fields = Vec::from_iter(reader.read(page.identify(&*TEMPLATES).unwrap()));
        let field = |name| fields.iter().find(|it| it.name == name).unwrap();
        let narrowing = field("complaint").words[0].narrowing.as_ref();
        assert_eq!(narrowing.unwrap().problems[0], problem);
        let reason = field("history").reason.as_ref().unwrap();
        assert!(reason.starts_with("unknown document type \"history\""));
    }
}

#[test]
fn a_file_of_fields_from_the_first_release_reads_as_it_did() {
    let fields = std::fs::read("tests/fixtures/paper/first-visit-released.json").unwrap();
    let templates = [Template::new("old", blank("first-visit"), Some(&fields)).unwrap()];
    let fields = read(
        &Page::new(open("forms/filled-sample.jpg")).unwrap(),
        &templates,
    );
    assert_eq!(
        (fields.len(), &*fields["diagnosis"].text),
        (14, "うっ血性心不全")
    );
    assert_eq!(
        (fields["noAllergy"].checked, fields["noAllergy"].verdict),
        (Some(true), FieldVerdict::Sure)
    );
}

#[test]
fn a_fax_and_the_pages_of_a_pdf_are_read() {
    let pdf = std::fs::read("tests/fixtures/paper/two-pages.pdf").unwrap();
    let mut pages = karute_ink::paper::decode_pages(&pdf)
        .unwrap()
        .map(Result::unwrap);
    for image in [open("tests/fixtures/paper/fax.tif"), pages.next().unwrap()] {
        let fields = read(&Page::new(image).unwrap(), &TEMPLATES);
        assert_eq!(fields["diagnosis"].text, "うっ血性心不全");
        let ticks = ["noAllergy", "drugAllergy"].map(|it| (fields[it].checked, fields[it].verdict));
        assert_eq!(
            ticks,
            [true, false].map(|it| (Some(it), FieldVerdict::Sure))
        );
    }
    let second = Page::new(pages.next().unwrap()).unwrap();
    assert_eq!(
        (crate::support::form_of(&second), pages.len()),
        (Some("referral"), 0)
    );
}
