use crate::copies::Scanning;
use crate::support::{black_pixels, blank, field, paint, scanned, ASKEW, FORMS, TEMPLATES};
use image::imageops::crop_imm;

#[test]
fn nothing_of_a_blank_forms_print_is_left_in_its_fields() {
    for (name, scale) in FORMS.into_iter().zip([1.0, 0.7, 1.33, 2.0]) {
        let page = scanned(&blank(name), Scanning { scale, ..ASKEW });
        let found = page.identify(&*TEMPLATES).unwrap();
        for field in found.template().fields() {
            assert_eq!(found.cut(field).cover, 0.0, "{name}: {}", field.name);
        }
    }
}

#[test]
fn a_stroke_over_a_rule_stays_whole_and_in_its_own_field() {
    let mut filled = blank("first-visit");
    // The rule between the first two diagnoses is at y = 1040.
    paint(&mut filled, [500, 980, 3, 76], 40);
    for degrees in [-3.0, 94.0] {
        let scanning = Scanning { degrees, ..ASKEW };
        let page = scanned(&filled, scanning);
        let found = page.identify(&*TEMPLATES).unwrap();
        assert_eq!(found.cut(field("secondDiagnosis")).cover, 0.0);

        let cutout = found.cut(field("diagnosis"));
        let ink = black_pixels(&cutout.image);
        let (top, bottom) = (ink[0], ink[ink.len() - 1]);
        assert!((top.1..bottom.1).all(|y| ink.iter().any(|pixel| pixel.1 == y)));
        assert!(ink.iter().all(|pixel| pixel.0.abs_diff(top.0) < 10));
        let ends = [(top, 980.0), (bottom, 1056.0)];
        for ((x, y), expected) in ends {
            let [x, y] =
                scanning.source(&filled)(cutout.outline([x as f32, y as f32, 1.0, 1.0])[0]);
            assert!((x - 501.0).hypot(y - expected) < 4.0, "{x}, {y}");
        }
    }
}

#[test]
fn a_dot_beyond_the_rule_goes_with_its_character() {
    let mut filled = blank("first-visit");
    paint(&mut filled, [500, 980, 3, 57], 40);
    paint(&mut filled, [503, 1046, 8, 5], 40);
    let page = scanned(&filled, ASKEW);
    let found = page.identify(&*TEMPLATES).unwrap();
    assert_eq!(found.cut(field("secondDiagnosis")).cover, 0.0);
    let ink = black_pixels(&found.cut(field("diagnosis")).image);
    assert!(ink[ink.len() - 1].1 - ink[0].1 > 92);
}

#[test]
fn a_faint_copy_is_cut_out() {
    let mut filled = blank("first-visit");
    for index in 0..6 {
        paint(&mut filled, [320 + 30 * index, 600, 3, 60], 205);
    }
    let page = scanned(&filled, ASKEW);
    let cover = page
        .identify(&*TEMPLATES)
        .unwrap()
        .cut(field("history"))
        .cover;
    let written = 6.0 * 3.0 * 60.0 / (890.0 * 230.0);
    assert!(
        (0.8..1.6).contains(&(cover / written)),
        "{cover} for {written}"
    );
}

#[test]
fn a_field_beyond_the_edge_of_the_scan_is_not_whole() {
    let short = crop_imm(&blank("first-visit"), 0, 0, 1240, 1500).to_image();
    let page = scanned(
        &short,
        Scanning {
            degrees: 0.0,
            ..ASKEW
        },
    );
    let found = page.identify(&*TEMPLATES).unwrap();
    assert!(found.cut(field("diagnosis")).is_whole);
    assert!(!found.cut(field("plan")).is_whole);
}
