//! The ways to write a side.

/// A side, with its abbreviation and its other names in their loose spelling.
pub struct Side {
    pub kanji: &'static str,
    pub short: &'static str,
    pub names: [&'static str; 2],
}

impl Side {
    /// Whether a word is this side and no more.
    pub fn is(&self, word: &str) -> bool {
        let word = word.trim_end_matches(['.', '側']);
        let mut forms = self.names.iter().chain([&self.kanji, &self.short]);
        forms.any(|it| it.eq_ignore_ascii_case(word))
    }
}

pub const SIDES: [Side; 3] = [
    Side {
        kanji: "両",
        short: "Bil",
        names: ["左右", "bilateral"],
    },
    Side {
        kanji: "左",
        short: "Lt",
        names: ["ヒダリ", "left"],
    },
    Side {
        kanji: "右",
        short: "Rt",
        names: ["ミギ", "right"],
    },
];
