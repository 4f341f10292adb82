//! Compares ways to weigh a list's frequencies, on synthetic ink.

use karute_ink::internals::classify::Cache;
use karute_ink::internals::evidence::pen::Pen;
use karute_ink::internals::read::{answer, entry, rank};
use karute_ink::internals::segment::Arrangement;
use karute_ink_training::corpus::{compile, Corpus, STARTER_LIST};
use karute_ink_training::synth::lines::Troubles;
use karute_ink_training::synth::random::{running_totals, Random};
use karute_ink_training::{text, Outcome, CACHE};
use std::path::Path;

const LINES: usize = 3_000;
/// Values of alpha in Sas and Pejcz's equation 4; zero is no prior.
const ALPHAS: [f32; 4] = [0.0, 1.0, 10.0, 100.0];

/// Names are written as often as Zipf's law says of their rank in the bundled list.
pub fn print_table() -> Outcome<()> {
    let corpus = Corpus::load(Path::new(CACHE), STARTER_LIST)?;
    let model = text::model()?;
    let share = |rank: usize| 1.0 / (rank + 1) as f32;
    let totals = running_totals((0..corpus.names.len()).map(share));
    let counted: Vec<_> = corpus
        .names
        .iter()
        .enumerate()
        .map(|(rank, name)| format!("{name}\t{}", (share(rank) * 1e6) as u32))
        .collect();
    let counted = compile(&format!("name\tfrequency\n{}", counted.join("\n")))?;
    // Sorted, so that row order gives nothing away.
    let mut sorted = corpus.names.clone();
    sorted.sort();
    let plain = compile(&format!("name\n{}", sorted.join("\n")))?;

    let (random, mut cache) = (&mut Random::new(7), Cache::default());
    let (mut paper_errors, mut own_errors) = ([0; ALPHAS.len()], 0);
    for _ in 0..LINES {
        let name = &corpus.names[random.weighted(&totals)];
        let ink = corpus.write(name, Troubles::default(), random).ink;
        let Some(arrangement) = Arrangement::of(&ink, &[]) else {
            continue;
        };
        let pen = Pen::new(&ink, arrangement, &model, &mut cache);
        let read = |lexicon| -> Vec<(String, f32)> {
            let proposals = entry::gather(&pen, &mut Default::default(), (lexicon, &[]), 5).0;
            let proposals = entry::ranked(proposals, rank::Reader::Entry.weights(), &pen, lexicon);
            let entries = proposals
                .iter()
                .filter(|proposal| proposal.name().is_some());
            entries
                .map(|p| {
                    (
                        answer::candidates(p, 1.0, None, &pen, lexicon)
                            .remove(0)
                            .text,
                        p.score,
                    )
                })
                .collect()
        };
        own_errors += usize::from(read(&counted).first().is_none_or(|first| first.0 != *name));
        let rank = |text: &String| corpus.names.iter().position(|name| name == text);
        let unweighted: Vec<_> = read(&plain)
            .into_iter()
            .map(|(text, score)| (rank(&text).map_or(0.0, share), text, score))
            .collect();
        for (alpha, errors) in ALPHAS.iter().zip(&mut paper_errors) {
            let weighted =
                |(share, _, score): &(f32, String, f32)| score + (alpha * share.exp_m1()).ln_1p();
            let first = unweighted
                .iter()
                .max_by(|a, b| weighted(a).total_cmp(&weighted(b)));
            *errors += usize::from(first.is_none_or(|first| first.1 != *name));
        }
        cache.end_round();
    }
    println!("errors in {LINES} synthetic names");
    ALPHAS
        .iter()
        .zip(paper_errors)
        .for_each(|(alpha, errors)| println!("equation 4, alpha {alpha}: {errors}"));
    println!("bounded log prior: {own_errors}");
    Ok(())
}
