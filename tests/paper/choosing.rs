use crate::pen::{Hand, Pen, Stroke};
use crate::photos::{small_boxes, spaced_boxes, Photo};
use crate::support::{blank, field, read, scanned, ASKEW, QUESTIONNAIRE, TEMPLATES};
use karute_ink::paper::{Doubt, FieldReading, FieldVerdict, Mark, Page, Template};
use std::collections::BTreeMap;

const PEN: Pen = Pen {
    width: 2.5,
    grey: 40,
};
const DARK_AND_BLURRED: Photo = Photo {
    zoom: 2.0,
    thickened: true,
    blur: 1.5,
    brightness: [0.5; 2],
    curl: 0.0,
    degrees: 0.0,
    noise: 0.0,
    quality: 95,
};
/// On the first-visit form, each box with its words.
const NO_ALLERGY: [f32; 4] = [300.0, 815.0, 198.0, 30.0];
const FOOD_ALLERGY: [f32; 4] = [840.0, 815.0, 198.0, 30.0];

fn hand() -> Hand {
    Hand(fastrand::Rng::with_seed(3))
}

fn first_visit(marks: &[Vec<Stroke>]) -> [(bool, Option<Mark>, Option<Doubt>); 3] {
    let mut filled = blank("first-visit");
    PEN.draw(&mut filled, &marks.concat());
    let fields = read(&scanned(&filled, ASKEW), &TEMPLATES);
    ["noAllergy", "drugAllergy", "foodAllergy"].map(|name| {
        let FieldReading {
            checked,
            mark,
            doubt,
            verdict,
            ..
        } = fields[name];
        assert_eq!(verdict == FieldVerdict::Sure, doubt.is_none());
        (checked.unwrap(), mark, doubt)
    })
}

fn questionnaire(
    mark: impl FnOnce(&dyn Fn(&str, usize) -> [f32; 4]) -> Vec<Vec<Stroke>>,
) -> BTreeMap<String, FieldReading> {
    let (blank, template) = &*QUESTIONNAIRE;
    let option = |name: &str, at: usize| {
        let field = template.fields().iter().find(|it| it.name == name);
        field.unwrap().options[at].bounds
    };
    let mut filled = blank.clone();
    PEN.draw(&mut filled, &mark(&option).concat());
    read(&scanned(&filled, ASKEW), std::slice::from_ref(template))
}

#[test]
fn a_tick_that_is_struck_out_gives_way_to_the_circles_after_it() {
    let mut hand = hand();
    let marks = [
        hand.tick(field("noAllergy").bounds),
        hand.double_line(NO_ALLERGY),
        hand.circle(field("drugAllergy").bounds),
        hand.circle(FOOD_ALLERGY),
    ];
    let circled = (true, Some(Mark::Circle), None);
    assert_eq!(
        first_visit(&marks),
        [(false, Some(Mark::Cancelled), None), circled, circled]
    );
}

#[test]
fn crosses_and_fills_choose_and_a_fill_is_left_to_a_person() {
    let mut hand = hand();
    let marks = [
        hand.cross(field("drugAllergy").bounds),
        hand.fill(field("foodAllergy").bounds),
    ];
    assert_eq!(
        first_visit(&marks),
        [
            (false, None, None),
            (true, Some(Mark::Cross), None),
            (true, Some(Mark::Fill), Some(Doubt::UnclearMark))
        ]
    );
}

#[test]
fn boxes_that_exclude_each_other_are_not_both_sure() {
    let mut hand = hand();
    let marks = ["noAllergy", "foodAllergy"].map(|name| hand.tick(field(name).bounds));
    let both = (true, Some(Mark::Tick), Some(Doubt::Conflict));
    assert_eq!(first_visit(&marks), [both, (false, None, None), both]);
}

#[test]
fn ink_beside_a_choice_that_is_no_mark_puts_it_in_doubt() {
    let underline = vec![vec![[612.0, 850.0], [770.0, 851.0]]];
    let beside = hand().tick([802.0, 815.0, 26.0, 30.0]);
    let stray = (false, None, Some(Doubt::StrayInk));
    assert_eq!(
        first_visit(&[underline, beside]),
        [(false, None, None), stray, stray]
    );
}

#[test]
fn printed_choices_are_circled_and_corrected() {
    let mut hand = hand();
    let fields = questionnaire(|option| {
        vec![
            hand.circle(option("sex", 1)),
            hand.circle(option("medicine", 0)),
            hand.circle(option("smoking", 0)),
            hand.double_line(option("smoking", 0)),
            hand.circle(option("smoking", 1)),
            hand.circle(option("pregnancy", 0)),
            hand.circle(option("pregnancy", 1)),
            hand.circle(option("symptoms", 0)),
            hand.circle(option("symptoms", 3)),
        ]
    });
    let answer = |name: &str| (fields[name].text.as_str(), fields[name].verdict);
    assert_eq!(answer("sex"), ("女", FieldVerdict::Sure));
    assert_eq!(answer("medicine"), ("はい", FieldVerdict::Sure));
    assert_eq!(answer("operation"), ("", FieldVerdict::Empty));
    assert_eq!(answer("symptoms"), ("発熱 腹痛", FieldVerdict::Sure));
    assert_eq!(answer("smoking").0, "いいえ");
    assert_eq!(fields["smoking"].options[0].mark, Some(Mark::Cancelled));
    assert_eq!(answer("pregnancy").1, FieldVerdict::Unsure);
    assert_eq!(fields["pregnancy"].doubt, Some(Doubt::Conflict));
}

#[test]
fn two_lines_cancel_a_circled_word_though_blurred_print_hides_all_but_their_ends() {
    let (blank, template) = &*QUESTIONNAIRE;
    let (mut filled, mut hand) = (blank.clone(), hand());
    let choices = || template.fields().iter().filter(|it| it.options.len() > 1);
    for field in choices() {
        let [wrong, right] = [0, 1].map(|at| field.options[at].bounds);
        let marks = [
            hand.circle(wrong),
            hand.double_line(wrong),
            hand.circle(right),
        ];
        PEN.draw(&mut filled, &marks.concat());
    }
    let photo = Photo {
        zoom: 1.4,
        ..DARK_AND_BLURRED
    };
    let page = Page::new(photo.of(&filled, &mut hand)).unwrap();
    let readings = read(&page, std::slice::from_ref(template));
    for field in choices() {
        let marks = [0, 1].map(|at| readings[&field.name].options[at].mark);
        assert_eq!(
            marks,
            [Mark::Cancelled, Mark::Circle].map(Some),
            "{}",
            field.name
        );
    }
}

#[test]
fn small_boxes_keep_their_state_in_a_dark_thick_and_blurred_photo() {
    let (mut page, fields) = small_boxes();
    let template = Template::new("small", page.clone(), Some(fields.as_bytes())).unwrap();
    let mut hand = hand();
    for field in template.fields().iter().step_by(3) {
        Pen { width: 1.5, ..PEN }.draw(&mut page, &hand.cross(field.bounds));
    }
    let page = Page::new(DARK_AND_BLURRED.of(&page, &mut hand)).unwrap();
    let readings = read(&page, std::slice::from_ref(&template));
    for (at, field) in template.fields().iter().enumerate() {
        let reading = &readings[&field.name];
        assert_eq!(reading.checked, Some(at % 3 == 0), "{}", field.name);
        assert!(
            at % 3 == 0 || reading.verdict == FieldVerdict::Sure,
            "{}",
            field.name
        );
    }
}

#[test]
fn a_box_that_the_scan_does_not_show_is_not_sure_to_be_clear() {
    let mut covered = blank("first-visit");
    crate::support::paint(&mut covered, [560, 800, 230, 60], 255);
    let fields = read(&scanned(&covered, ASKEW), &TEMPLATES);
    assert_eq!(fields["drugAllergy"].doubt, Some(Doubt::PoorScan));
}

#[test]
fn in_a_grid_on_bent_paper_a_tick_chooses_only_its_own_box() {
    let (mut page, fields) = spaced_boxes([[20.0, 10.0]; 3]);
    let template = Template::new("grid", page.clone(), Some(fields.as_bytes())).unwrap();
    let mut hand = hand();
    for field in template.fields().iter().step_by(7) {
        Pen { width: 1.3, ..PEN }.draw(&mut page, &hand.tick(field.bounds));
    }
    let bent = Photo {
        thickened: false,
        blur: 0.8,
        curl: 4.0,
        ..DARK_AND_BLURRED
    };
    let page = Page::new(bent.of(&page, &mut hand)).unwrap();
    let readings = read(&page, std::slice::from_ref(&template));
    for (at, field) in template.fields().iter().enumerate() {
        let checked = readings[&field.name].checked;
        assert_eq!(checked, Some(at % 7 == 0), "{}", field.name);
    }
    let sure = readings
        .values()
        .filter(|it| it.verdict == FieldVerdict::Sure);
    assert!(sure.count() >= 65);
}

#[test]
fn writing_in_the_next_field_is_no_stray_ink() {
    let doubt = |more: &str| {
        let fields = r#"{"name": "box", "box": [840, 815, 30, 30], "content": "mark"}"#;
        let fields = format!(r#"{{"version": 1, "fields": [{fields}{more}]}}"#);
        let mut page = blank("first-visit");
        let template = Template::new("two", page.clone(), Some(fields.as_bytes())).unwrap();
        PEN.draw(&mut page, &hand().cross([865.0, 850.0, 26.0, 26.0]));
        read(&scanned(&page, ASKEW), &[template])["box"].doubt
    };
    let note = r#", {"name": "note", "box": [820, 847, 260, 45], "content": "text"}"#;
    assert_eq!([doubt(""), doubt(note)], [Some(Doubt::StrayInk), None]);
}

#[test]
fn an_empty_box_of_any_size_and_at_any_edge_is_not_sure_to_be_chosen() {
    let page = blank("first-visit");
    let [width, height] = [page.width(), page.height()];
    let boxes = [
        [0, 0, 2, 2],
        [width - 2, height - 2, 2, 2],
        [0, 800, width, 2],
        [600, 0, 2, height],
        [0, 0, width, height],
    ];
    for area in boxes {
        let field = format!(r#"{{"name": "box", "box": {area:?}, "content": "mark"}}"#);
        let fields = format!(r#"{{"version": 1, "fields": [{field}]}}"#);
        let template = Template::new("odd", page.clone(), Some(fields.as_bytes())).unwrap();
        let reading = &read(&Page::new(page.clone()).unwrap(), &[template])["box"];
        let answer = (reading.checked.unwrap(), reading.verdict);
        assert_ne!(answer, (true, FieldVerdict::Sure), "{area:?}");
    }
}
