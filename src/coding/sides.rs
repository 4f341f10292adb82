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

pub const KANJI: [char; 3] = ['両', '左', '右'];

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

/// The kanji of the side that a word is.
pub fn side(word: &str) -> Option<&'static str> {
    SIDES.iter().find(|it| it.is(word)).map(|it| it.kanji)
}

/// The side in the brackets that begin a text, and what follows them.
pub fn bracketed(text: &str) -> Option<(&'static str, &str)> {
    let (word, rest) = text.strip_prefix('(')?.split_once(')')?;
    Some((side(word)?, rest))
}

/// The side and the rest of Rt 肺炎, R) 肺炎, (右)肺炎 or 肺炎(右).
pub fn split(name: &str) -> Option<(&'static str, &str)> {
    let (first, rest) = name.split_at(name.find(|it: char| !it.is_ascii_alphabetic())?);
    let bare = rest.trim_start_matches([')', ' ']);
    let may_be_initial =
        first != "B" && bare != rest && !bare.starts_with(|it: char| it.is_ascii());
    for Side { kanji, short, .. } in SIDES {
        if first == short || first == short.to_lowercase() {
            return Some((kanji, rest));
        } else if may_be_initial && first == &short[..1] {
            return Some((kanji, bare));
        }
    }
    // In capitals it may be an abbreviation of its own, as RT is of radiotherapy.
    if ["(RT)", "(LT)", "(BIL)"].iter().any(|it| name.contains(it)) {
        return None;
    }
    bracketed(name).or_else(|| {
        let (before, last) = name.split_at(name.rfind('(')?);
        let (side, after) = bracketed(last)?;
        after.is_empty().then_some((side, before))
    })
}
