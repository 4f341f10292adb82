//! Measures how building and loading a lexicon grow with its size, on synthetic lists.
//!
//! The peer, in the same run, is the least that any FST build must do: sort the names and put
//! them in an `fst::Set`.

use fastrand::Rng;
use karute_ink::{Lexicon, LexiconBuilder};
use karute_ink_training::Outcome;
use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::UNIX_EPOCH;

const SIZES: [usize; 3] = [25_000, 250_000, 400_000];
const RUNS: usize = 3;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct CountingAllocator;

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            HELD.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        System.alloc(layout)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        System.dealloc(pointer, layout);
    }
}

/// It serves the other measures too, where two additions are lost in the cost of an allocation.
#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// This thread's time on the processor where Linux tells it, since other work on the machine does
/// not count in that; elsewhere the time of day.
fn milliseconds() -> f64 {
    // The count is brought up to date only when the scheduler runs.
    std::thread::yield_now();
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    match statistics.split(' ').next().map(str::parse::<f64>) {
        Some(Ok(nanoseconds)) if nanoseconds > 0.0 => nanoseconds / 1e6,
        _ => UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64() * 1e3,
    }
}

struct Measured<T> {
    result: T,
    milliseconds: f64,
    peak_megabytes: f64,
    held_megabytes: f64,
}

/// The quickest of several runs, and the heap that the work adds.
fn measure<T>(mut work: impl FnMut() -> T) -> Measured<T> {
    let runs = (0..RUNS).map(|_| {
        let before = HELD.load(Relaxed);
        PEAK.store(before, Relaxed);
        let start = milliseconds();
        let result = work();
        Measured {
            result,
            milliseconds: milliseconds() - start,
            peak_megabytes: (PEAK.load(Relaxed) - before) as f64 / 1e6,
            held_megabytes: (HELD.load(Relaxed) - before) as f64 / 1e6,
        }
    });
    runs.min_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds))
        .expect("RUNS is not 0")
}

/// Names are two to four words from a skewed vocabulary. Each has a reading, and either two
/// codes or, for a third of them, a standard name.
fn synthetic_table(size: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let word = |_| -> (String, String) {
        let kanji = (0..rng.usize(1..4))
            .map(|_| rng.char('\u{4E00}'..'\u{55D0}'))
            .collect();
        (
            kanji,
            (0..rng.usize(2..6))
                .map(|_| rng.char('ア'..='ン'))
                .collect(),
        )
    };
    let vocabulary: Vec<_> = (0..5000).map(word).collect();
    let mut table = String::from("name\treading\ticd10\treceipt\tstandard\n");
    let (mut seen, mut standards) = (HashSet::new(), Vec::<String>::new());
    while seen.len() < size {
        let words =
            (0..rng.usize(2..5)).map(|_| &vocabulary[(rng.f64().powi(3) * 5000.0) as usize]);
        let (name, reading): (String, String) = words.cloned().unzip();
        if !seen.insert(name.clone()) {
            continue;
        }
        if seen.len() % 3 == 0 {
            let standard = &standards[rng.usize(..standards.len())];
            table += &format!("{name}\t{reading}\t\t\t{standard}\n");
        } else {
            let (chapter, number) = (rng.uppercase(), rng.u32(100..400));
            table += &format!(
                "{name}\t{reading}\t{chapter}{number}\t{}\t\n",
                8_000_000 + seen.len()
            );
            standards.push(name);
        }
    }
    table
}

pub fn print_table() -> Outcome<()> {
    println!("| entries | build ms | µs an entry | times the peer | peak MB | bytes an entry | file MB | load ms | loaded MB |");
    println!("|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for size in SIZES {
        let table = synthetic_table(size);
        let peer = measure(|| {
            let rows = table.lines().skip(1);
            let mut names: Vec<&str> = rows.filter_map(|row| row.split('\t').next()).collect();
            names.sort_unstable();
            fst::Set::from_iter(names).expect("the names are sorted")
        });
        let build = measure(|| {
            let builder = LexiconBuilder::new().source("synthetic.tsv", table.as_bytes());
            builder.build().map(|built| built.bytes)
        });
        let bytes = build.result?;
        let load = measure(|| Lexicon::from_bytes(bytes.clone()));
        assert_eq!(load.result?.len(), peer.result.len());
        println!(
            "| {size} | {:.0} | {:.1} | {:.1} | {:.0} | {:.0} | {:.1} | {:.0} | {:.1} |",
            build.milliseconds,
            build.milliseconds * 1e3 / size as f64,
            build.milliseconds / peer.milliseconds,
            build.peak_megabytes,
            build.peak_megabytes * 1e6 / size as f64,
            bytes.len() as f64 / 1e6,
            load.milliseconds,
            load.held_megabytes,
        );
    }
    Ok(())
}
