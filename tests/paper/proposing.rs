use crate::copies::Scanning;
use crate::pen::Pen;
use crate::support::{
    blank, fixture, open, pen_ink, read, scanned, ASKEW, FORMS, QUESTIONNAIRE, READER, TEMPLATES,
};
use karute_ink::paper::{Blank, Caution, Content, FieldVerdict, GrayImage, Mentions, Template};

const PEN: Pen = Pen {
    width: 3.0,
    grey: 40,
};

fn proposed(image: GrayImage) -> Blank {
    READER.propose(image, &[]).unwrap()
}

fn is_within([x, y, width, height]: [f32; 4], outer: [f32; 4]) -> bool {
    (outer[0]..outer[0] + outer[2]).contains(&(x + width / 2.0))
        && (outer[1]..outer[1] + outer[3]).contains(&(y + height / 2.0))
}

#[test]
fn the_fields_of_each_bundled_form_are_proposed_and_its_headings_are_not() {
    let forms = FORMS.map(blank).into_iter().zip(TEMPLATES.iter());
    for (image, template) in forms.chain([(QUESTIONNAIRE.0.clone(), &QUESTIONNAIRE.1)]) {
        let found = Template::new("found", image, None).unwrap();
        let name = template.name();
        assert!(found.filled_in().is_empty(), "{name}");
        for field in template.fields() {
            let is_it = |it: &&karute_ink::paper::Field| {
                is_within(field.bounds, it.bounds)
                    && it.options.len() == field.options.len()
                    && (it.content == Content::Mark) == (field.content == Content::Mark)
            };
            let count = found.fields().iter().filter(is_it).count();
            assert_eq!(count, 1, "{name}: {}", field.name);
        }
        // A rule under a title may pass for an underline.
        let boxed = found
            .fields()
            .iter()
            .filter(|it| !it.name.starts_with("line-"));
        for field in boxed {
            let mut own = template.fields().iter();
            assert!(
                own.any(|it| is_within(it.bounds, field.bounds)),
                "{name}: {field:?}"
            );
        }
    }
}

#[test]
fn a_scanned_blank_is_straightened_and_its_headings_are_read() {
    let own = fixture("own-form.png");
    for image in [scanned(&own, ASKEW).image().clone(), own] {
        let blank = proposed(image);
        let summary = blank.fields.iter().map(|it| {
            let kind = it.field.name.split('-').next().unwrap();
            (kind, it.heading.as_deref().unwrap_or(""), it.field.content)
        });
        let expected = [
            ("line", "氏名", Content::Text),
            ("line", "記入日", Content::Date),
            ("cell", "診断名", Content::Entries),
            ("cell", "家族歴", Content::Entries),
            ("cell", "体温", Content::Number),
            ("box", "なし", Content::Mark),
            ("box", "あり", Content::Mark),
            ("line", "備考", Content::Text),
        ];
        assert_eq!(Vec::from_iter(summary), expected);
        let [own, family] = [2, 3].map(|at| &blank.fields[at].field);
        assert_eq!(
            [own.mentions, family.mentions],
            [None, Some(Mentions::Family)]
        );
        assert!((own.bounds[3] - 130.0).abs() < 5.0, "{own:?}");
        assert!(blank.filled_in.is_empty() && family.is_unnamed());
    }
}

#[test]
fn printed_choices_are_proposed_with_their_words() {
    let blank = proposed(QUESTIONNAIRE.0.clone());
    let values = |heading: &str| {
        let mut fields = blank.fields.iter();
        let found = fields.find(|it| it.heading.as_deref() == Some(heading));
        Vec::from_iter(found.unwrap().field.options.iter().map(|it| &*it.value))
    };
    assert_eq!(values("性別"), ["男", "女"]);
    assert_eq!(values("お酒を飲みますか"), ["はい", "いいえ"]);
}

#[test]
fn a_blank_that_has_been_filled_in_is_noticed_and_keeps_its_fields() {
    let mut filled = fixture("own-form.png");
    PEN.draw(&mut filled, &pen_ink("高血圧症", [590.0, 375.0]));
    let found = proposed(filled);
    assert_eq!(found.fields.len(), 8);
    assert!(!found.filled_in.is_empty());
    assert!((found.filled_in.iter()).all(|&it| is_within(it, [590.0, 375.0, 300.0, 60.0])));

    // Beside its true blank, the tick is noticed too.
    let sample = READER
        .propose(open("forms/filled-sample.jpg"), &TEMPLATES)
        .unwrap();
    assert_eq!(sample.resembles.as_deref(), Some("first-visit"));
    assert_eq!(sample.filled_in.len(), 4);
}

#[test]
fn a_field_that_nobody_has_named_is_never_sure() {
    let mut filled = fixture("own-form.png");
    PEN.draw(&mut filled, &pen_ink("高血圧症", [350.0, 500.0]));
    let page = scanned(
        &filled,
        Scanning {
            noise: 2.0,
            ..ASKEW
        },
    );
    let found = [Template::new("own", fixture("own-form.png"), None).unwrap()];
    let fields = read(&page, &found);
    let written = fields.values().find(|it| it.text == "高血圧症").unwrap();
    assert_eq!(written.cautions, [Caution::Unnamed]);
    assert!(fields.values().all(|it| it.verdict != FieldVerdict::Sure));

    for (label, verdict) in [("", FieldVerdict::Unsure), ("病名", FieldVerdict::Sure)] {
        let field =
            format!(r#"{{"name": "cell-4", "label": "{label}", "box": [300, 470, 840, 130]}}"#);
        let file = format!(r#"{{"version": 1, "fields": [{field}]}}"#);
        let own = Template::new("own", fixture("own-form.png"), Some(file.as_bytes()));
        assert_eq!(read(&page, &[own.unwrap()])["cell-4"].verdict, verdict);
    }
}
