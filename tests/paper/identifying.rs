use crate::copies::Scanning;
use crate::pen::Pen;
use crate::support::{
    blank, fixture, form_of, open, paint, paper, pen_ink, read, scanned, ASKEW, FORMS, TEMPLATES,
};
use fastrand::Rng;
use image::imageops::{crop_imm, flip_horizontal, overlay};
use image::Luma;
use karute_ink::paper::{Caution, FieldVerdict, GrayImage, Identity, Page, Template};

#[test]
fn each_form_is_found_in_any_turn_and_not_taken_for_another() {
    let mut random = Rng::with_seed(11);
    for (name, turn) in FORMS
        .into_iter()
        .cycle()
        .zip([0.0, 90.0, 180.0, -90.0, 180.0, 0.0, -90.0, 90.0])
    {
        let mut scanning = Scanning::random(&mut random);
        scanning.degrees += turn;
        let blank = blank(name);
        let page = scanned(&blank, scanning);
        let found = page.identify(&*TEMPLATES).expect(name);
        assert_eq!(found.template().name(), name);
        let error = (found.angle() - scanning.degrees + 540.0) % 360.0 - 180.0;
        assert!(
            error.abs() < 0.2,
            "{name}: {} for {scanning:?}",
            found.angle()
        );
        assert!((found.scale() / scanning.scale - 1.0).abs() < 0.005);
        for point in [[90.0, 200.0], [1150.0, 1600.0]] {
            let [x, y] = scanning.source(&blank)(found.locate(point));
            assert!((x - point[0]).hypot(y - point[1]) < 3.0, "{name}: {x}, {y}");
        }
        assert!(page
            .identify(TEMPLATES.iter().filter(|it| it.name() != name))
            .is_none());
    }
}

#[test]
fn resolution_and_margins_do_not_matter() {
    let blank = blank("referral");
    let mut on_a3 = paper(2480, 1754);
    overlay(&mut on_a3, &blank, 1100, 0);
    let cropped = crop_imm(&blank, 70, 80, 1100, 1550).to_image();
    for (image, scale) in [(&blank, 0.5), (&blank, 2.0), (&on_a3, 1.0), (&cropped, 1.0)] {
        let page = scanned(
            image,
            Scanning {
                scale,
                degrees: 0.5,
                ..ASKEW
            },
        );
        assert_eq!(
            form_of(&page),
            Some("referral"),
            "{:?} at {scale}",
            image.dimensions()
        );
    }
}

#[test]
fn a_photo_with_converging_rules_and_a_shadow_is_found() {
    let blank = blank("first-visit");
    for tilt in [6e-5, 1.4e-4] {
        let photo = GrayImage::from_fn(1400, 1900, |x, y| {
            let (x, y) = (x as f32 - 700.0, y as f32 - 950.0);
            let depth = 1.0 + tilt * y;
            let seen = blank.get_pixel_checked(
                (x / depth + 620.0) as i32 as u32,
                (y / depth + 877.0) as i32 as u32,
            );
            Luma([seen.map_or(60.0, |pixel| f32::from(pixel[0]) * (0.7 + x / 4000.0)) as u8])
        });
        assert_eq!(form_of(&scanned(&photo, ASKEW)), Some("first-visit"));
    }
}

#[test]
fn a_form_of_underlines_alone_is_placed_by_their_ends() {
    let mut blank = paper(1240, 1754);
    for [left, top, width] in [
        [200, 300, 800],
        [350, 430, 750],
        [200, 640, 500],
        [600, 1400, 500],
    ] {
        paint(&mut blank, [left, top, width, 3], 0);
    }
    let mut moved = paper(1240, 1754);
    overlay(&mut moved, &blank, -60, -30);
    let (templates, page) = (
        [Template::new("lined", blank, None).unwrap()],
        Page::new(moved).unwrap(),
    );
    let [x, y] = page.identify(&templates).unwrap().locate([200.0, 300.0]);
    assert!((x - 140.0).hypot(y - 270.0) < 8.0, "{x}, {y}");
}

#[test]
fn the_words_tell_which_way_up_a_symmetric_grid_is_and_whose_it_is() {
    let grid_under = |form| {
        let mut image = paper(1240, 1754);
        for y in [300, 500, 876, 1252, 1452] {
            paint(&mut image, [100, y, 1040, 2], 0);
        }
        for x in [100, 619, 1138] {
            paint(&mut image, [x, 300, 2, 1154], 0);
        }
        overlay(
            &mut image,
            &crop_imm(&blank(form), 80, 90, 740, 68).to_image(),
            100,
            150,
        );
        image
    };
    let templates = [Template::new("grid", grid_under("ambulance-report"), None).unwrap()];
    for degrees in [2.0, 178.0] {
        let page = scanned(
            &grid_under("ambulance-report"),
            Scanning { degrees, ..ASKEW },
        );
        assert!((page.identify(&templates).unwrap().angle() - degrees).abs() < 0.2);
    }
    assert!(scanned(&grid_under("referral"), ASKEW)
        .identify(&templates)
        .is_none());
}

#[test]
fn other_pages_are_none_of_the_forms() {
    let mut random = Rng::with_seed(2);
    let noise = GrayImage::from_fn(900, 1300, |_, _| Luma([random.u8(..)]));
    let squared = GrayImage::from_fn(900, 1300, |x, y| {
        Luma([if x % 12 == 0 || y % 12 == 0 { 0 } else { 255 }])
    });
    let mirrored = flip_horizontal(&blank("first-visit"));
    for image in [
        noise,
        squared,
        mirrored,
        paper(900, 1300),
        GrayImage::new(50, 50),
        paper(1, 1),
        paper(60_000, 1),
    ] {
        let size = image.dimensions();
        assert_eq!(form_of(&Page::new(image).unwrap()), None, "{size:?}");
    }
    assert!(Page::new(paper(0, 0)).is_err());
}

/// The first visit's form with other headings in the cells at these heights.
fn with_headings(heading: &str, tops: &[u32]) -> GrayImage {
    let (mut image, heading) = (blank("first-visit"), fixture(heading));
    for &top in tops {
        paint(&mut image, [96, top + 20, 158, 70], 238);
        for (x, y, pixel) in heading.enumerate_pixels() {
            let at = (175 - heading.width() / 2 + x, top + 54 + y);
            image[at] = Luma([pixel[0].min(238)]);
        }
    }
    image
}

const PEN: Pen = Pen {
    width: 3.0,
    grey: 40,
};

#[test]
fn the_same_ruling_under_other_headings_is_another_form() {
    let other = with_headings("heading-father.png", &[420, 620, 910, 1040, 1170]);
    assert_eq!(form_of(&scanned(&other, ASKEW)), None);
}

#[test]
fn one_other_heading_keeps_the_fields_from_there_on_from_being_sure() {
    for heading in ["heading-father.png", "heading-second.png"] {
        let other = with_headings(heading, &[910]);
        let mut filled = other.clone();
        PEN.draw(&mut filled, &pen_ink("高血圧症", [300.0, 940.0]));
        PEN.draw(&mut filled, &pen_ink("高血圧症", [300.0, 620.0]));
        let page = scanned(&filled, ASKEW);
        let identity = Identity::from(page.identify(&*TEMPLATES).unwrap());
        assert_eq!(identity.other_print.len(), 1, "{heading}");
        let fields = read(&page, &TEMPLATES);
        let [above, under] = ["history", "diagnosis"].map(|it| &fields[it]);
        assert_eq!(above.verdict, FieldVerdict::Sure);
        assert_eq!(under.verdict, FieldVerdict::Unsure);
        assert_eq!(under.cautions, [Caution::OtherPrint]);

        let edition = Template::new("edition", other, None).unwrap();
        let found = page.identify(TEMPLATES.iter().chain([&edition])).unwrap();
        assert_eq!(found.template().name(), "edition");
    }
}

#[test]
fn careless_copies_and_a_fax_have_their_own_print_and_no_writing_outside_their_fields() {
    let (mut random, sample) = (Rng::with_seed(4), open("forms/filled-sample.jpg"));
    let copies = (0..4).map(|_| {
        let mut scanning = Scanning::random(&mut random);
        scanning.degrees /= 4.0;
        scanned(&sample, scanning)
    });
    for page in copies.chain([Page::new(fixture("fax.tif")).unwrap()]) {
        for field in read(&page, &TEMPLATES).values() {
            assert_eq!(field.cautions, [], "{}", field.name);
        }
    }
}
