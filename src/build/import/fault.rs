//! What is wrong with a source, as known before the name of its file is added.

use crate::{Error, ErrorKind};

pub(super) type Parsed<T> = Result<T, Fault>;

#[derive(Debug, Clone)]
pub(super) struct Fault {
    pub kind: ErrorKind,
    /// Counted from 1; 0 for the file as a whole.
    line: u32,
    cause: String,
}

impl Fault {
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self {
            kind,
            line: 0,
            cause: cause.into(),
        }
    }

    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidSource, cause)
    }

    pub fn ambiguous(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::AmbiguousSource, cause)
    }

    pub fn too_large(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::SourceTooLarge, cause)
    }

    pub fn at(self, line: u32) -> Self {
        Self { line, ..self }
    }

    pub fn in_file(&self, file: &str) -> Error {
        let message = match self.line {
            0 => format!("{file}: {}", self.cause),
            line => format!("{file}, row {line}: {}", self.cause),
        };
        Error::new(self.kind, message)
    }
}

/// A cell as a message shows it: quoted, on one line and short.
pub(super) fn quote(text: &str) -> String {
    const SHOWN: usize = 30;
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = printable.take(SHOWN).collect();
    let more = if text.chars().nth(SHOWN).is_some() {
        "…"
    } else {
        ""
    };
    format!("\"{shown}{more}\"")
}
