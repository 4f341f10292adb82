//! `--pack`, `--phrases` and `karute-ink pack build`.

use crate::failure::{Outcome, Within};
use crate::input::read_bounded;
use crate::lexicon::{self, read_sources};
use crate::output::{save, spare, Output};
use crate::Settings;
use clap::{Args, Subcommand};
use karute_ink::lists::read_phrases;
use karute_ink::{LanguagePack, PackBuilder, PackReport};
use serde::Serialize;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Subcommand)]
pub enum PackCommand {
    /// Adapt a language pack with your own text, or build one from IPADIC
    Build(Build),
}

#[derive(Args)]
pub struct Build {
    /// Plain text like what will be written, such as a clinic's notes; - is standard input
    #[arg(value_name = "TEXT", required_unless_present_any = ["general", "frequencies", "words", "lexicon", "ipadic"])]
    clinical: Vec<PathBuf>,
    /// Everyday text, which is trusted less; may be repeated
    #[arg(long, value_name = "FILE")]
    general: Vec<PathBuf>,
    /// A CSV, TSV or Excel table of words, and how often each occurs in a million; may be repeated
    #[arg(long, value_name = "FILE")]
    frequencies: Vec<PathBuf>,
    /// One word a line, and after a tab perhaps its part of speech; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    /// A compiled lexicon or a source list whose names become words; may be repeated
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// The pack to start from [default: the bundled pack]
    #[arg(long, value_name = "FILE", conflicts_with = "ipadic")]
    pack: Option<PathBuf>,
    /// Start afresh from this folder of IPADIC's CSV files and matrix.def
    #[arg(long, value_name = "DIR")]
    ipadic: Option<PathBuf>,
    /// The encoding of texts and lists without a byte-order mark, such as cp932 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn load(path: Option<&Path>) -> Outcome<LanguagePack> {
    match path {
        Some(path) => LanguagePack::from_bytes(&read_bounded(path)?).within(path.display()),
        None => Ok(LanguagePack::bundled()?),
    }
}

pub fn phrases(paths: &[PathBuf], encoding: Option<&str>) -> Outcome<Vec<String>> {
    let mut phrases = Vec::new();
    for (name, bytes) in read_sources(paths)? {
        phrases.extend(read_phrases(&name, &bytes, encoding)?);
    }
    Ok(phrases)
}

#[derive(Serialize)]
struct Built<'a> {
    file: &'a str,
    bytes: usize,
    #[serde(flatten)]
    report: &'a PackReport,
}

impl Build {
    pub fn run(&self, output: &Output) -> Outcome<()> {
        let texts = [&self.clinical, &self.general];
        let lists = [&self.frequencies, &self.words, &self.lexicon];
        spare(texts.into_iter().chain(lists).flatten(), &self.output)?;
        let built = self.builder()?.build()?;
        save(&self.output, &built.bytes)?;

        let file = &self.output.to_string_lossy();
        let (bytes, report) = (built.bytes.len(), &built.report);
        output.print(&Built { file, bytes, report }, || {
            vec![
                format!("{} lines counted, {} words added", report.lines, report.added_words),
                format!(
                    "{file}: {} words from {} stems, {} general and {} clinical word pairs, {bytes} bytes",
                    report.words, report.stems, report.general_pairs, report.clinical_pairs
                ),
            ]
        })
    }

    fn builder(&self) -> Outcome<PackBuilder> {
        let mut builder = match (&self.ipadic, &self.pack) {
            (Some(folder), _) => from_ipadic(folder)?,
            (None, Some(path)) => {
                PackBuilder::from_pack(&read_bounded(path)?).within(path.display())?
            }
            (None, None) => PackBuilder::from_bundled()?,
        };
        if let Some(encoding) = &self.encoding {
            builder.encoding(encoding);
        }
        for (name, bytes) in read_sources(&self.clinical)? {
            builder.clinical_text(&name, &bytes)?;
        }
        for (name, bytes) in read_sources(&self.frequencies)? {
            builder.word_frequencies(&name, &bytes)?;
        }
        for (name, bytes) in read_sources(&self.general)? {
            builder.general_text(&name, &bytes)?;
        }
        for (name, bytes) in read_sources(&self.words)? {
            builder.word_list(&name, &bytes)?;
        }
        if !self.lexicon.is_empty() {
            let settings = Settings {
                encoding: self.encoding.clone(),
                ..Settings::default()
            };
            builder.lexicon(&lexicon::load(&self.lexicon, &settings)?);
        }
        Ok(builder)
    }
}

fn from_ipadic(folder: &Path) -> Outcome<PackBuilder> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.within(folder.display())?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "csv"));
    paths.sort();
    let files = read_sources(&paths)?;
    let files = Vec::from_iter(files.iter().map(|it| (it.0.as_str(), &it.1[..])));
    let matrix = read_bounded(&folder.join("matrix.def"))?;
    Ok(PackBuilder::from_ipadic(&matrix, &files)?)
}
