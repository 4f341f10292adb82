use encoding_rs::SHIFT_JIS;
use fastrand::Rng;
use karute_ink::{BuildReport, BuiltLexicon, Entry, Error, Lexicon, LexiconBuilder, Result};
use std::io::Write;

pub type Source<'a> = (&'a str, &'a [u8]);

/// The tests' own day, so that none depends on the clock.
pub const TODAY: &str = "2025-01-15";

pub fn builder<'a>(sources: &[Source<'a>]) -> LexiconBuilder<'a> {
    let empty = LexiconBuilder::new().today(TODAY);
    sources
        .iter()
        .fold(empty, |b, (name, bytes)| b.source(name, bytes))
}

pub fn build(sources: &[Source]) -> Result<BuiltLexicon> {
    builder(sources).build()
}

pub struct Imported {
    pub bytes: Vec<u8>,
    pub lexicon: Lexicon,
    pub report: BuildReport,
}

impl Imported {
    /// Every meaning of a name, as `system=code ... ->standard`.
    pub fn facts(&self, name: &str) -> String {
        let found = self.lexicon.search(name, 100);
        let meanings: Vec<_> = found
            .iter()
            .filter(|entry| entry.text == name)
            .map(facts)
            .collect();
        assert!(!meanings.is_empty(), "{name} is missing");
        meanings.join(" | ")
    }

    pub fn warnings(&self) -> Vec<&str> {
        self.report
            .warnings
            .iter()
            .map(|warning| warning.kind)
            .collect()
    }

    /// The format of the first list, and its rows taken, retired and skipped.
    pub fn counts(&self) -> (&str, usize, usize, usize) {
        let source = &self.report.sources[0];
        (source.format, source.rows, source.retired, source.skipped)
    }
}

pub fn facts(entry: &Entry) -> String {
    let codes = entry
        .codes
        .iter()
        .map(|(system, code)| format!("{system}={code}"));
    let standard = entry.standard.iter().map(|name| format!("->{name}"));
    codes.chain(standard).collect::<Vec<_>>().join(" ")
}

pub fn import_all(sources: &[Source]) -> Imported {
    import_on(TODAY, sources)
}

pub fn import_on(day: &str, sources: &[Source]) -> Imported {
    import_with(builder(sources), day)
}

pub fn import_with<'a>(builder: LexiconBuilder<'a>, day: &'a str) -> Imported {
    let BuiltLexicon { bytes, report, .. } = builder.today(day).build().unwrap();
    let lexicon = Lexicon::from_bytes_on(bytes.clone(), day).unwrap();
    report
        .warnings
        .iter()
        .for_each(|warning| assert_is_japanese(&warning.japanese));
    Imported {
        bytes,
        lexicon,
        report,
    }
}

pub fn import(bytes: impl AsRef<[u8]>) -> Imported {
    import_all(&[("list", bytes.as_ref())])
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, kind: &str, words: &str) {
    assert_error(build(&[("list", bytes.as_ref())]).unwrap_err(), kind, words);
}

#[track_caller]
pub fn assert_error(error: Error, kind: &str, words: &str) {
    assert_eq!(error.kind().as_str(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    assert_is_japanese(error.japanese().unwrap_or(""));
}

#[track_caller]
pub fn assert_is_japanese(message: &str) {
    assert!(
        message.contains(|c| matches!(c, 'ぁ'..='ん')),
        "not Japanese: {message}"
    );
}

pub fn cp932(text: &str) -> Vec<u8> {
    SHIFT_JIS.encode(text).0.into_owned()
}

/// A row as the masters write it, from its columns counted from 1.
pub fn master_row(width: usize, cells: &[(usize, &str)]) -> String {
    let cell = |column| {
        cells
            .iter()
            .rfind(|cell| cell.0 == column)
            .map_or("", |cell| cell.1)
    };
    let quoted: Vec<String> = (1..=width)
        .map(|column| format!("\"{}\"", cell(column)))
        .collect();
    quoted.join(",") + "\r\n"
}

pub fn disease_row(receipt: &str, name: &str, more: &[(usize, &str)]) -> String {
    let cells = [
        (1, "0"),
        (2, "B"),
        (3, receipt),
        (6, name),
        (19, "00"),
        (24, "99999999"),
    ];
    master_row(46, &[&cells, more].concat())
}

pub fn zip(members: &[Source]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for &(path, content) in members {
        let file = archive
            .new_file(path)
            .compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut measured = config.wrap(std::io::sink());
        measured.write_all(content).unwrap();
        entry
            .write_all(&miniz_oxide::deflate::compress_to_vec(content, 1))
            .unwrap();
        entry.finish(measured.finish().unwrap().1).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// Changes, inserts or removes a few bytes.
pub fn mutated(rng: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..8) {
            0 => drop(bytes.remove(at)),
            1 => bytes.insert(at, rng.u8(..)),
            2 => bytes[at] = *rng.choice(b"\0\xFF\",\t\n<>/019").unwrap(),
            3 | 4 => bytes[at] ^= 1 << rng.u8(..8),
            _ => bytes[at] = rng.u8(..),
        }
    }
    bytes
}

/// Damaged sources must give an error that names the file, or else a lexicon that opens.
pub fn assert_survives(rounds: usize, mut damaged: impl FnMut(&mut Rng) -> Vec<u8>) {
    let mut rng = Rng::with_seed(7);
    let mut refused = 0;
    for _ in 0..rounds {
        match build(&[("list", &damaged(&mut rng))]) {
            Ok(built) => assert_eq!(
                Lexicon::from_bytes(built.bytes).unwrap().len(),
                built.report.names
            ),
            Err(error) => {
                assert!(error.to_string().starts_with("list"), "{error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0);
}
