use super::ContextBuilder;
use crate::lexicon::context::counts::Counts;
use crate::lexicon::context::pairs::Pairs;
use crate::lexicon::context::Context;
use crate::lexicon::EntryId;
use crate::Lexicon;

fn section() -> (Vec<u8>, Lexicon) {
    let built = ContextBuilder::new()
        .words(1)
        .document_type(Some("plan"), "a.txt", b"rest and fluids")
        .problem(None, "b.tsv", b"flu\tfever and cough\ngout\tsore toe")
        .build();
    let lexicon = Lexicon::from_bytes(built.unwrap().bytes).unwrap();
    let section = postcard::to_allocvec(lexicon.context().unwrap()).unwrap();
    (section, lexicon)
}

fn pairs_of(reading: &[(char, f32)]) -> Vec<u64> {
    let mut pairs = Pairs::default();
    pairs.add(reading.iter().copied());
    pairs.distinct()
}

#[test]
fn a_doubtful_character_only_keeps_its_place() {
    let with = |middle| pairs_of(&[('c', 0.9), middle, ('t', 0.9)]);
    let (clear, doubtful) = (with(('a', 0.9)), with(('a', 0.2)));
    assert_eq!(doubtful, with(('o', 0.3)));
    assert_eq!((clear.len(), doubtful.len()), (9, 5));
    assert!(doubtful.iter().all(|pair| clear.contains(pair)));
    assert_ne!(doubtful, pairs_of(&[('c', 0.9), ('t', 0.9)]));
}

#[test]
fn no_pair_spans_two_words() {
    let mut apart = Pairs::default();
    apart.add_text("ＡＢ cd");
    assert_eq!(
        apart.distinct(),
        pairs_of(&['c', 'd', ',', 'a', 'b'].map(|c| (c, 1.0)))
    );
}

#[test]
fn probabilities_sum_to_one() {
    let (_, lexicon) = section();
    let context = lexicon.context().unwrap();
    for group in context.document_types.iter().chain(&context.problems) {
        let of = |id| {
            group
                .counts
                .probability(id, context.probability(&lexicon, id))
        };
        let ids = 0..lexicon.len() as EntryId;
        assert!(ids.clone().all(|id| of(id) > 0.0));
        assert!((ids.map(of).sum::<f32>() - 1.0).abs() < 1e-4);
    }
}

#[test]
fn parts_that_do_not_fit_are_refused() {
    let (bytes, lexicon) = section();
    let changes: [fn(&mut Context); 8] = [
        |it| it.pooled.total += 1,
        |it| it.pooled.seen.swap(0, 1),
        |it| it.document_types[0].counts = Counts::default(),
        |it| it.problems[0].shortlist.push(1000),
        |it| it.problems[1].name = "flu".into(),
        |it| it.problems.truncate(1),
        |it| it.classifier.step = f32::NAN,
        |it| it.classifier.pairs.reverse(),
    ];
    for change in changes {
        let mut context = Context::read(&bytes, lexicon.len()).unwrap();
        change(&mut context);
        let changed = postcard::to_allocvec(&context).unwrap();
        assert!(Context::read(&changed, lexicon.len()).is_none());
    }
    assert!(Context::read(&bytes, lexicon.len() - 1).is_none());
}

#[test]
fn whatever_damage_passes_the_checks_is_safe_to_use() {
    let (bytes, lexicon) = section();
    let mut random = fastrand::Rng::with_seed(7);
    assert!((0..bytes.len()).all(|end| Context::read(&bytes[..end], lexicon.len()).is_none()));
    for _ in 0..3000 {
        let mut damaged = bytes.clone();
        let at = random.usize(..bytes.len());
        damaged[at] = random.u8(..);
        if let Some(context) = Context::read(&damaged, lexicon.len()) {
            let mut pairs = Pairs::default();
            pairs.add_text("fever and cough");
            let total: f32 = context.classifier.probabilities(pairs).iter().sum();
            assert!((total - 1.0).abs() < 0.1, "{total} after byte {at}");
            assert!(context.probability(&lexicon, 0) > 0.0);
        }
    }
}
