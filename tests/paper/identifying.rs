use crate::copies::Scanning;
use crate::support::{blank, form_of, paint, paper, scanned, ASKEW, FORMS, TEMPLATES};
use fastrand::Rng;
use image::imageops::{crop_imm, flip_horizontal, overlay};
use image::Luma;
use karute_ink::paper::{GrayImage, Page, Template};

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
    let photo = GrayImage::from_fn(1400, 1900, |x, y| {
        let (x, y) = (x as f32 - 700.0, y as f32 - 950.0);
        let depth = 1.0 + 6e-5 * y;
        let seen = blank.get_pixel_checked(
            (x / depth + 620.0) as i32 as u32,
            (y / depth + 877.0) as i32 as u32,
        );
        Luma([seen.map_or(60.0, |pixel| f32::from(pixel[0]) * (0.7 + x / 4000.0)) as u8])
    });
    assert_eq!(form_of(&scanned(&photo, ASKEW)), Some("first-visit"));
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
