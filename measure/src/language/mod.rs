//! The free-text paper's six experiments, and the disease-name paper's table 1.

mod rivals;

use crate::files::labelled_ink;
use karute_ink::internals::grammar::words::{Balance, Words};
use karute_ink::internals::language::statistics::Links;
use karute_ink::{LanguagePack, Lexicon, LexiconBuilder, Mode, Options, Recognizer};
use karute_ink_training::corpus::clinical_lines;
use karute_ink_training::text::scoring::{Accuracy, Classified};
use karute_ink_training::text::{model, GENERAL_PACK, GENERAL_TEXT};
use karute_ink_training::Outcome;
use rivals::{CharacterBigram, Uniform};
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub fn print_tables(data: &Path) -> Outcome<()> {
    six_ways(data)?;
    table_1(data)
}

fn six_ways(data: &Path) -> Outcome<()> {
    let model = &model()?;
    let pack = LanguagePack::bundled()?;
    let words = |grammar, bigram| Words {
        links: Links { grammar, bigram },
        ..Words::new(&pack)
    };
    let mut clinical = clinical_lines()?;
    for list in ["training/clinical/terms.tsv", "lexicons/diseases.tsv"] {
        let list = fs::read_to_string(list)?;
        clinical.extend(
            list.lines()
                .filter_map(|line| line.split('\t').next())
                .map(String::from),
        );
    }
    let characters = CharacterBigram::new(
        [&fs::read_to_string(GENERAL_TEXT)?, &clinical.join("\n")],
        Balance::FITTED,
    );
    for set in ["phrases", "lines-real"] {
        let ink = Classified::new(
            &labelled_ink(&data.join(format!("ink/{set}.jsonl")))?,
            model,
            &pack,
        );
        println!("\n{set}: characters, whole texts");
        for (name, accuracy) in [
            ("no language model", ink.read(&Uniform(Balance::FITTED))),
            ("words", ink.read(&words(false, false))),
            ("words, grammar", ink.read(&words(true, false))),
            ("words, word bigram", ink.read(&words(false, true))),
            ("words, grammar, word bigram", ink.read(&words(true, true))),
            ("character bigram", ink.read(&characters)),
        ] {
            println!("  {name:28} {accuracy}");
        }
    }
    Ok(())
}

/// The modes take turns on each name, so that a busy spell of the machine slows both.
fn table_1(data: &Path) -> Outcome<()> {
    let list = fs::read(data.join("lexicon/diseases.tsv"))?;
    let lexicon = Lexicon::from_bytes(
        LexiconBuilder::new()
            .source("diseases.tsv", &list)
            .build()?
            .bytes,
    )?;
    let mut recognizer = Recognizer::new(Arc::new(model()?), Arc::new(lexicon));
    recognizer.set_pack(Arc::new(LanguagePack::from_bytes(&fs::read(
        GENERAL_PACK,
    )?)?));
    for set in ["names", "names-hurried", "names-scrawled"] {
        let mut rows =
            [Mode::Lexicon, Mode::Text].map(|mode| (mode, Accuracy::default(), Duration::ZERO));
        let names = labelled_ink(&data.join(format!("ink/{set}.jsonl")))?;
        for (label, ink) in &names {
            for (mode, accuracy, time) in &mut rows {
                let mut options = Options::default();
                options.mode = *mode;
                recognizer.clear_cache();
                let start = Instant::now();
                let candidates = recognizer.recognize(ink, &options)?.candidates;
                *time += start.elapsed();
                accuracy.add(candidates.first().map_or("", |it| &it.text), label);
            }
        }
        println!("\n{set}: characters, whole names, time a name, against lexicon mode");
        for (mode, accuracy, time) in &rows {
            let (each, ratio) = (*time / names.len() as u32, time.div_duration_f64(rows[0].2));
            println!(
                "  {:8} {accuracy} {each:8.2?} {ratio:5.2}",
                format!("{mode:?}")
            );
        }
    }
    Ok(())
}
