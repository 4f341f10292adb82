use crate::pen::{bounds, placed, Hand, Pen};
use crate::support::{
    blank, fixture, paint, pen_ink, read, scanned, ASKEW, QUESTIONNAIRE, TEMPLATES,
};
use image::imageops::overlay;
use karute_ink::paper::{Caution, FieldReading, FieldVerdict, GrayImage, Template};

const PEN: Pen = Pen {
    width: 3.0,
    grey: 40,
};

fn notes(image: &GrayImage, templates: &[Template]) -> Vec<FieldReading> {
    let fields = read(&scanned(image, ASKEW), templates).into_values();
    Vec::from_iter(fields.filter(|it| it.cautions.contains(&Caution::OutsideFields)))
}

#[test]
fn writing_in_the_margin_or_beside_a_box_is_a_field_to_check() {
    let mut filled = blank("first-visit");
    overlay(&mut filled, &fixture("penicillin.png"), 820, 90);
    overlay(&mut filled, &fixture("egg.png"), 1060, 812);
    let tick = Hand(fastrand::Rng::with_seed(1)).tick([840.0, 815.0, 30.0, 30.0]);
    PEN.draw(&mut filled, &tick);
    PEN.draw(
        &mut filled,
        &placed(&pen_ink("高血圧症", [0.0; 2]), [600.0, 1645.0], 45.0),
    );
    let notes = notes(&filled, &TEMPLATES);
    assert_eq!(
        Vec::from_iter(notes.iter().map(|it| (&*it.name, &*it.text))),
        [
            ("outside-1", "ペニシリン禁"),
            ("outside-2", "卵"),
            ("outside-3", "高血圧症")
        ]
    );
    assert!(notes.iter().all(|it| it.verdict > FieldVerdict::Sure));
}

#[test]
fn marks_on_choices_holes_staples_and_folds_are_no_writing() {
    let (mut hand, mut filled) = (
        Hand(fastrand::Rng::with_seed(2)),
        fixture("questionnaire.png"),
    );
    let symptoms = QUESTIONNAIRE
        .1
        .fields()
        .iter()
        .find(|it| it.name == "symptoms");
    for option in symptoms.unwrap().options.iter().step_by(2) {
        PEN.draw(&mut filled, &hand.circle(option.bounds));
    }
    let hole = Pen {
        width: 36.0,
        grey: 20,
    };
    hole.draw(&mut filled, &[vec![[45.0, 640.0]], vec![[45.0, 1110.0]]]);
    PEN.draw(&mut filled, &[vec![[40.0, 110.0], [90.0, 60.0]]]);
    paint(&mut filled, [0, 1600, 1240, 2], 190);
    assert_eq!(notes(&filled, std::slice::from_ref(&QUESTIONNAIRE.1)), []);
}

#[test]
fn a_name_that_runs_on_out_of_its_field_is_not_sure() {
    let file = br#"{"version": 1, "fields": [{"name": "own", "box": [260, 910, 300, 130]}]}"#;
    let narrow = [Template::new("narrow", blank("first-visit"), Some(file)).unwrap()];
    let (mut filled, name) = (blank("first-visit"), pen_ink("高血圧症", [0.0; 2]));
    PEN.draw(
        &mut filled,
        &pen_ink("高血圧症", [555.0 - bounds(&name)[2], 940.0]),
    );
    assert_eq!(
        read(&scanned(&filled, ASKEW), &narrow)["own"].verdict,
        FieldVerdict::Sure
    );
    overlay(&mut filled, &fixture("penicillin.png"), 580, 950);
    let own = &read(&scanned(&filled, ASKEW), &narrow)["own"];
    assert_eq!(
        (own.verdict, &own.cautions[..]),
        (FieldVerdict::Unsure, &[Caution::RunsOn][..])
    );
}

#[test]
fn words_added_to_a_heading_or_the_title_keep_its_fields_from_being_sure() {
    let diagnosis = |added: [f32; 2]| {
        let mut filled = blank("first-visit");
        PEN.draw(&mut filled, &pen_ink("高血圧症", [300.0, 940.0]));
        PEN.draw(
            &mut filled,
            &placed(&pen_ink("高血圧症", [0.0; 2]), added, 28.0),
        );
        let fields = read(&scanned(&filled, ASKEW), &TEMPLATES);
        assert!(fields.contains_key("outside-1"), "{added:?}");
        let mut marked = fields.values().filter(|it| it.checked.is_some());
        assert!(marked.all(|it| it.cautions.is_empty()), "{added:?}");
        (
            fields["diagnosis"].verdict,
            fields["diagnosis"].cautions.clone(),
        )
    };
    for added in [[110.0, 998.0], [740.0, 118.0]] {
        let expected = (FieldVerdict::Unsure, vec![Caution::OtherPrint]);
        assert_eq!(diagnosis(added), expected, "{added:?}");
    }
    // Beside another field's heading, and in the margin.
    for added in [[110.0, 1258.0], [600.0, 1660.0]] {
        assert_eq!(diagnosis(added), (FieldVerdict::Sure, vec![]), "{added:?}");
    }
}
