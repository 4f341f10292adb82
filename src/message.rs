//! What a person is told, in English and in Japanese.

/// One statement in both languages.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Message {
    pub english: String,
    pub japanese: String,
    /// The English before its values are filled in, which like messages share.
    pub pattern: &'static str,
}

impl Message {
    /// Puts a place, such as a file and a row, in front.
    pub fn at(self, place: &Self) -> Self {
        Self {
            english: format!("{}: {}", place.english, self.english),
            japanese: format!("{}：{}", place.japanese, self.japanese),
            ..self
        }
    }

    /// A file and one of its rows, counted from 1; or for 0, the file as a whole.
    pub fn place(file: &str, row: u32) -> Self {
        match row {
            0 => message!("{file}", "{file}"),
            row => message!("{file}, row {row}", "{file} の {row} 行目"),
        }
    }
}

/// Makes a [`Message`] of two format strings, which take their values from the scope.
macro_rules! message {
    ($english:literal, $japanese:literal $(,)?) => {
        $crate::message::Message {
            english: format!($english),
            japanese: format!($japanese),
            pattern: $english,
        }
    };
}

pub(crate) use message;
