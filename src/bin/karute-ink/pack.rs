//! `--pack`, `--phrases` and `karute-ink pack build`.

use crate::failure::{Failure, Outcome, Within};
use crate::input::read_bounded;
use crate::lexicon::{self, read_sources, replace_file};
use crate::output::Output;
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
        // Through a link, the file that it leads to is the one to replace.
        let target = fs::canonicalize(&self.output).unwrap_or_else(|_| self.output.clone());
        let mut sources = [
            &self.clinical,
            &self.general,
            &self.frequencies,
            &self.words,
            &self.lexicon,
        ]
        .into_iter()
        .flatten();
        if let Some(source) =
            sources.find(|path| fs::canonicalize(path).is_ok_and(|it| it == target))
        {
            let failure = Failure::new("invalid-options", "the output would overwrite this source");
            return Err(failure.within(source.display()));
        }
        let built = self.builder()?.build()?;
        replace_file(&target, &built.bytes).within(self.output.display())?;

        let (file, bytes, report) = (
            &self.output.to_string_lossy(),
            built.bytes.len(),
            &built.report,
        );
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
                columns: Vec::new(),
                today: None,
                force: false,
                encoding: self.encoding.clone(),
                model: None,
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
    let files: Vec<_> = files
        .iter()
        .map(|(name, bytes)| (name.as_str(), &bytes[..]))
        .collect();
    Ok(PackBuilder::from_ipadic(
        &read_bounded(&folder.join("matrix.def"))?,
        &files,
    )?)
}
