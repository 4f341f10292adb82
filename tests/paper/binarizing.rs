use crate::support::{black_pixels, paint, paper};
use fastrand::Rng;
use image::Luma;
use karute_ink::paper::{binarize, GrayImage};

/// Paper that darkens to the right, with grain and, where `writing` is black, a faint mark.
fn carbon_copy(writing: &GrayImage) -> GrayImage {
    let mut random = Rng::with_seed(3);
    GrayImage::from_fn(writing.width(), writing.height(), |x, y| {
        let lit = 235.0 - 0.2 * x as f32;
        let ink = if writing.get_pixel(x, y)[0] == 0 {
            0.82
        } else {
            1.0
        };
        Luma([(lit * ink + 24.0 * (random.f32() - random.f32())) as u8])
    })
}

#[test]
fn faint_strokes_are_found_though_lighter_than_the_paper_elsewhere() {
    let mut writing = paper(400, 100);
    for index in 0..9 {
        paint(&mut writing, [25 + 40 * index, 25, 4, 50], 0);
    }
    let found = black_pixels(&binarize(&carbon_copy(&writing)));
    let hits = found
        .iter()
        .filter(|&&(x, y)| writing.get_pixel(x, y)[0] == 0)
        .count();
    assert!(hits > 9 * 200 * 8 / 10, "{hits} of 1800");
    assert!(
        found.len() - hits < 1800 / 2,
        "{} stray",
        found.len() - hits
    );
}

#[test]
fn grain_alone_is_not_writing() {
    assert_eq!(black_pixels(&binarize(&carbon_copy(&paper(400, 100)))), []);
}

#[test]
fn clean_writing_is_unchanged_and_any_size_is_taken() {
    let mut writing = paper(60, 60);
    paint(&mut writing, [10, 10, 3, 40], 0);
    assert_eq!(binarize(&writing), writing);
    for (width, height) in [(0, 0), (0, 5), (1, 1), (1, 50), (50, 1)] {
        assert_eq!(binarize(&paper(width, height)), paper(width, height));
    }
}
