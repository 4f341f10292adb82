//! Answers for each page of many image files, with progress on standard error.

use crate::failure::{Failure, Outcome, Within};
use crate::input::read_at_most;
use crate::output::{printable, Output};
use karute_ink::paper::{decode_pages, GrayImage, MAX_IMAGE_BYTES};
use serde::Serialize;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

#[derive(Serialize)]
struct Answer<'a, T> {
    file: &'a str,
    /// From 1, in a file of several pages.
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    #[serde(flatten)]
    result: Option<&'a T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Failure>,
}

/// Prints each answer as soon as it is known. A file or page that fails gets an error in its place.
pub fn answer_each<T: Serialize>(
    files: &[PathBuf],
    output: &mut Output,
    mut read: impl FnMut(GrayImage) -> Outcome<T>,
    describe: impl Fn(&str, &T) -> Vec<String>,
) -> Outcome<()> {
    for (index, path) in files.iter().enumerate() {
        let file = &*path.to_string_lossy();
        let place =
            |page: Option<usize>| page.map_or(file.into(), |page| format!("{file}, page {page}"));
        let mut report = |page, result: Outcome<T>| {
            let error = result.as_ref().err();
            error.inspect(|failure| output.warn(failure));
            let answer = Answer {
                file,
                page,
                result: result.as_ref().ok(),
                error,
            };
            output.print(&answer, || {
                answer
                    .result
                    .map_or_else(Vec::new, |it| describe(&place(page), it))
            })
        };
        let bytes = read_at_most(path, MAX_IMAGE_BYTES);
        match bytes
            .as_ref()
            .map_err(Failure::clone)
            .and_then(|bytes| decode_pages(bytes).within(file))
        {
            Err(failure) => report(None, Err(failure))?,
            Ok(pages) => {
                let count = pages.len();
                for (page, image) in (1..).zip(pages) {
                    let page = (count > 1).then_some(page);
                    let progress = (files.len() > 1 || count > 1)
                        .then(|| Progress::show(index, files.len(), &place(page)));
                    let result = image
                        .map_err(Failure::from)
                        .and_then(&mut read)
                        .within(place(page));
                    drop(progress);
                    report(page, result)?;
                }
            }
        };
    }
    Ok(())
}

/// A line in a log; on a terminal it is erased again.
struct Progress;

impl Progress {
    fn show(index: usize, total: usize, place: &str) -> Self {
        let end = if io::stderr().is_terminal() { "" } else { "\n" };
        let _ = write!(
            io::stderr(),
            "[{}/{total}] {}{end}",
            index + 1,
            printable(place)
        );
        Self
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
