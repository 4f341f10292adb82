use crate::pen::{paragraph, Pen};
use crate::support::{
    blank, fixture, pen_ink, read, scan, scanned, ASKEW, QUESTIONNAIRE, TEMPLATES,
};
use image::imageops::{crop_imm, overlay, resize, FilterType};
use karute_ink::paper::{FieldVerdict, GrayImage, ScanOptions};
use karute_ink::{Flag, Lexicon, LexiconBuilder, Verdict};

/// Read without a lexicon, and in whatever script they seem to be.
fn lines_of(image: &GrayImage) -> Vec<String> {
    let words = scan(image, None, &ScanOptions::default());
    let lines = words.chunk_by(|a, b| a.line == b.line);
    Vec::from_iter(lines.map(|line| line.iter().map(|it| &*it.candidates[0].text).collect()))
}

#[test]
fn close_rows_that_are_turned_and_columns_are_read_in_order() {
    for file in ["three-lines.png", "columns.png"] {
        let expected = [
            "三日前から発熱がある",
            "食欲は低下している",
            "高血圧症で通院中",
        ];
        assert_eq!(lines_of(&fixture(file)), expected, "{file}");
    }
    let names = ["高血圧症", "急性胃炎", "高血圧症"];
    let inks = names.map(|name| pen_ink(name, [0.0; 2]));
    for degrees in [-2.0, 2.0, 5.0] {
        let strokes = paragraph(&inks.each_ref().map(Vec::as_slice), 1.15, degrees);
        assert_eq!(
            lines_of(
                &Pen {
                    width: 3.0,
                    grey: 40
                }
                .image(&strokes)
            ),
            names
        );
    }
}

#[test]
fn bold_writing_is_read_however_tightly_it_is_cropped_and_however_large() {
    let bold = fixture("bold.png");
    for zoom in [1, 12] {
        let image = resize(
            &bold,
            bold.width() * zoom,
            bold.height() * zoom,
            FilterType::Triangle,
        );
        assert_eq!(lines_of(&image), ["METRO"], "{zoom}");
    }
}

#[test]
fn upright_letters_are_not_taken_for_rules_in_a_tight_crop() {
    let built = LexiconBuilder::new()
        .source("list.tsv", b"name\ninsulin\nnsun\nsun\n")
        .build();
    let lexicon = Lexicon::from_bytes(built.unwrap().bytes).unwrap();
    let words = scan(&fixture("thin.png"), Some(lexicon), &ScanOptions::default());
    let texts = Vec::from_iter(words.iter().map(|it| &*it.candidates[0].text));
    assert_eq!(texts, ["insulin"]);
}

#[test]
fn a_date_field_gives_the_day_by_either_calendar() {
    let day = Some("2025-10-07");
    for (file, text, day) in [
        ("western-date.png", "2025/10/7", day),
        ("era-date.png", "令和7年10月7日", day),
        ("short-era-date.png", "R7.10.7", day),
        ("era-year.png", "令和7年", None),
    ] {
        let mut filled = blank("first-visit");
        overlay(&mut filled, &fixture(file), 810, 296);
        overlay(&mut filled, &fixture("no-day.png"), 280, 296);
        let fields = read(&scanned(&filled, ASKEW), &TEMPLATES);
        let (date, born) = (&fields["date"], &fields["born"]);
        assert_eq!((&*date.text, date.date.as_deref()), (text, day));
        assert_eq!((&*born.text, &born.date), ("2025/2/30", &None));
        assert!(born.verdict > FieldVerdict::Sure);
    }
}

#[test]
fn a_number_keeps_its_point_and_is_flagged_beyond_its_limits() {
    let (blank, template) = &*QUESTIONNAIRE;
    let number = fixture("temperature.png");
    let first_digit = crop_imm(&number, 0, 0, 34, number.height()).to_image();
    for (image, text, flags) in [
        (&number, "36.8", &[][..]),
        (&first_digit, "3", &[Flag::BelowMin]),
    ] {
        let mut filled = blank.clone();
        overlay(&mut filled, image, 930, 305);
        let field = &read(&scanned(&filled, ASKEW), std::slice::from_ref(template))["temperature"];
        assert_eq!(
            (&*field.text, &field.words[0].candidates[0].flags[..]),
            (text, flags)
        );
        assert_eq!(field.verdict == FieldVerdict::Sure, flags.is_empty());
    }
}

#[test]
fn numbers_that_stand_apart_are_never_sure_to_be_one() {
    let number = fixture("temperature.png");
    let digit = crop_imm(&number, 0, 0, 34, number.height()).to_image();
    let mut apart = crate::support::paper(300, number.height());
    [0, 100, 200]
        .into_iter()
        .for_each(|x| overlay(&mut apart, &digit, x, 0));
    let mut options = ScanOptions::default();
    for pattern in ["#", "date"] {
        options.pattern = Some(pattern.into());
        let words = scan(&apart, None, &options);
        assert_ne!(words[0].verdict, Verdict::Sure);
        assert_eq!(words[0].candidates[0].text == "3/3/3", pattern == "date");
    }
}
