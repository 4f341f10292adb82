//! What went wrong, and where.

use serde::Serialize;
use std::fmt::Display;
use std::io;

pub type Outcome<T> = Result<T, Failure>;

#[derive(Debug, Clone, Serialize)]
pub struct Failure {
    pub kind: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub japanese: Option<String>,
    #[serde(skip)]
    pub closed_pipe: bool,
}

impl Failure {
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            japanese: None,
            closed_pipe: false,
        }
    }

    pub fn invalid_options(message: impl Into<String>) -> Self {
        Self::new("invalid-options", message)
    }

    pub fn within(self, place: impl Display) -> Self {
        self.within_each(&place, &place)
    }

    /// For an opening that differs between the two languages.
    pub fn within_each(mut self, english: impl Display, japanese: impl Display) -> Self {
        self.message = format!("{english}: {}", self.message);
        self.japanese = (self.japanese).map(|message| format!("{japanese}: {message}"));
        self
    }
}

impl From<karute_ink::Error> for Failure {
    fn from(error: karute_ink::Error) -> Self {
        Self {
            japanese: error.japanese().map(str::to_owned),
            ..Self::new(error.kind().as_str(), error.to_string())
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self {
            closed_pipe: error.kind() == io::ErrorKind::BrokenPipe,
            ..Self::new("io", error.to_string())
        }
    }
}

pub trait Within<T> {
    /// Names the file in which it failed.
    fn within(self, place: impl Display) -> Outcome<T>;
}

impl<T, E: Into<Failure>> Within<T> for Result<T, E> {
    fn within(self, place: impl Display) -> Outcome<T> {
        self.map_err(|error| error.into().within(place))
    }
}
