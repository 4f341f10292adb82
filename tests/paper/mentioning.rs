use crate::pen::{bounds, Hand, Pen};
use crate::support::{blank, fixture, pen_ink, read, scan, scanned, ASKEW, TEMPLATES};
use image::imageops::overlay;
use karute_ink::paper::{FieldVerdict, Page, ScanOptions, Template, Word};
use karute_ink::{Flag, Lexicon, LexiconBuilder, Verdict};

const PEN: Pen = Pen {
    width: 3.0,
    grey: 40,
};

fn diseases(image: &karute_ink::paper::GrayImage) -> Vec<Word> {
    scan(
        image,
        Some(Lexicon::bundled().unwrap()),
        &ScanOptions::default(),
    )
}

/// The flags of the first name in the words, be it a candidate or within a text.
fn flags_of<'a>(words: &'a [Word], name: &str) -> &'a [Flag] {
    let firsts = || words.iter().map(|word| &word.candidates[0]);
    let listed = firsts()
        .find(|it| it.name.as_deref() == Some(name))
        .map(|it| &it.flags);
    let mentioned = firsts()
        .flat_map(|it| &it.diagnoses)
        .find(|it| it.name == name);
    listed.or(mentioned.map(|it| &it.flags)).unwrap()
}

#[test]
fn a_problem_list_gives_each_of_its_names() {
    for pieces in [
        &["#1", "高血圧症", "#2", "2型糖尿病"][..],
        &["高血圧症、", "2型糖尿病"],
    ] {
        let mut strokes = pen_ink(pieces[0], [30.0, 30.0]);
        for piece in &pieces[1..] {
            let left = strokes.iter().flatten().map(|it| it[0]).fold(0.0, f32::max);
            strokes.extend(pen_ink(piece, [left + 60.0, 30.0]));
        }
        let words = diseases(&PEN.image(&strokes));
        let names = words[0].candidates[0]
            .diagnoses
            .iter()
            .map(|it| it.name.as_str());
        assert_eq!(
            (words.len(), Vec::from_iter(names)),
            (1, vec!["高血圧症", "2型糖尿病"]),
            "{pieces:?}"
        );
    }
}

#[test]
fn a_denied_past_or_family_name_is_marked_and_never_sure() {
    for (file, name, flag) in [
        ("denied.png", "糖尿病", Flag::Denied),
        ("denied-unspaced.png", "糖尿病", Flag::Denied),
        ("family.png", "胃癌", Flag::Family),
        ("past.png", "胃癌", Flag::Past),
    ] {
        let words = diseases(&fixture(file));
        assert!(flags_of(&words, name).contains(&flag), "{file}");
        assert!(words.iter().all(|it| it.verdict != Verdict::Sure), "{file}");
    }
    let both = diseases(&fixture("two-names.png"));
    assert_eq!(
        Vec::from_iter(both.iter().map(|it| it.verdict)),
        [Verdict::Sure; 2]
    );
}

#[test]
fn a_sign_after_a_name_is_a_cue_on_paper_too() {
    let first = |label| {
        diseases(&PEN.image(&pen_ink(label, [0.0; 2])))
            .remove(0)
            .candidates
            .remove(0)
    };
    assert_eq!(first("圧痛(-)").flags, [Flag::Denied]);
    let suspected = first("気管支喘息?");
    assert_eq!(
        (&*suspected.text, suspected.modifiers.len()),
        ("気管支喘息の疑い", 1)
    );
}

#[test]
fn english_is_denied_by_a_word_that_the_list_lacks_and_with_one_candidate() {
    let built = LexiconBuilder::new()
        .source("list.tsv", b"name\nfever\ncough\n")
        .build();
    let mut options = ScanOptions::default();
    options.top = 1;
    let lexicon = Lexicon::from_bytes(built.unwrap().bytes).unwrap();
    let words = scan(&fixture("no-fever.png"), Some(lexicon), &options);
    assert_eq!(flags_of(&words, "fever"), [Flag::Denied]);
    assert_eq!(
        (words[1].verdict, words[1].candidates.len()),
        (Verdict::Unsure, 1)
    );
}

#[test]
fn a_name_under_the_heading_of_family_history_is_a_relatives() {
    let mut filled = blank("referral");
    PEN.draw(&mut filled, &pen_ink("高血圧症", [680.0, 960.0]));
    PEN.draw(&mut filled, &pen_ink("高血圧症", [200.0, 680.0]));
    let fields = read(&scanned(&filled, ASKEW), &TEMPLATES);
    let [family, own] = ["familyHistory", "diagnosis"].map(|name| &fields[name]);
    assert_eq!(
        (family.verdict, own.verdict),
        (FieldVerdict::Unsure, FieldVerdict::Sure)
    );
    assert_eq!(family.words[0].candidates[0].flags, [Flag::Family]);
}

#[test]
fn a_struck_out_name_is_reported_and_left_out_of_its_fields_text() {
    let mut hand = Hand(fastrand::Rng::with_seed(1));
    let wrong = pen_ink("急性胃炎", [300.0, 940.0]);
    let [left, _, width, _] = bounds(&wrong);
    let lines = hand.double_line(bounds(&wrong));
    for lines in [&lines[..], &lines[..1]] {
        let mut filled = blank("first-visit");
        PEN.draw(
            &mut filled,
            &[
                &wrong,
                lines,
                &pen_ink("高血圧症", [left + width + 45.0, 940.0]),
            ]
            .concat(),
        );
        overlay(&mut filled, &fixture("denied.png"), 300, 600);
        let fields = read(&scanned(&filled, ASKEW), &TEMPLATES);
        let diagnosis = &fields["diagnosis"];
        assert_eq!((&*diagnosis.text, diagnosis.words.len()), ("高血圧症", 2));
        assert!(diagnosis.words[0].candidates[0]
            .flags
            .contains(&Flag::StruckOut));
        assert_ne!(diagnosis.words[0].verdict, Verdict::Sure);
        assert!(fields["history"].verdict > FieldVerdict::Sure);
    }
}

#[test]
fn a_large_cross_strikes_a_name_out_and_leaves_the_next_one() {
    let mut hand = Hand(fastrand::Rng::with_seed(2));
    let mut missed = Vec::new();
    for label in ["急性胃炎", "高血圧症", "うっ血性心不全"] {
        let wrong = pen_ink(label, [0.0; 2]);
        let [_, _, width, height] = bounds(&wrong);
        let over_the_middle = [width / 2.0 - 55.0, -20.0, 110.0, height + 40.0];
        for area in [[0.0, -5.0, width, height + 10.0], over_the_middle].repeat(3) {
            let right = pen_ink("高血圧症", [1.3 * width + 70.0, 0.0]);
            let words = diseases(&PEN.image(&[&wrong[..], &hand.cross(area), &right].concat()));
            let standing = words.iter().filter(|it| !it.is_struck_out());
            let standing = Vec::from_iter(standing.map(|it| it.candidates[0].text.clone()));
            // The small う stands a whole character apart, and is a word of its own.
            if standing
                .iter()
                .filter(|it| it.chars().count() > 2)
                .ne(["高血圧症"])
            {
                missed.push((label, area, standing));
            }
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn the_bars_of_a_kanji_strike_nothing_out() {
    let own = [Template::new("own", fixture("own-form.png"), None).unwrap()];
    let fields = read(&Page::new(fixture("own-form-filled.png")).unwrap(), &own);
    assert_eq!(fields["cell-4"].text, "胃癌");
}

#[test]
fn an_underline_strikes_nothing_out() {
    let name = pen_ink("急性胃炎", [0.0; 2]);
    let [_, _, width, height] = bounds(&name);
    let lines = [2.0, 10.0].map(|below| vec![[0.0, height + below], [width, height + below]]);
    let words = diseases(&PEN.image(&[&name[..], &lines].concat()));
    assert!(!words.is_empty() && !words.iter().any(Word::is_struck_out));
}
