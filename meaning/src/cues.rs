//! The one table of the words that say something of a name.

use crate::fold::usual;
use std::sync::LazyLock;

/// lexicons/README.md tells what its rows hold.
const TABLE: &str = include_str!("../../lexicons/cues.tsv");

/// What a cue says of a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remark {
    Denied,
    /// Denied after it was considered.
    RuledOut,
    Past,
    Family,
    Prevention,
    Suspected,
}

/// A set of remarks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Remarks(pub(crate) u8);

impl Remarks {
    pub fn has(self, remark: Remark) -> bool {
        self.0 & (1 << remark as u8) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, remark: Remark) -> Self {
        Self(self.0 | (1 << remark as u8))
    }

    pub fn without(self, remark: Remark) -> Self {
        Self(self.0 & !(1 << remark as u8))
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn less(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// A family's history is not the patient's past.
    pub(crate) fn settled(self) -> Self {
        match self.has(Remark::Family) {
            true => self.without(Remark::Past),
            false => self,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Cue(Remark, Side),
    Relative,
    /// It affirms the name, or looks like a denial and is none.
    Open,
    /// It only happens to hold a cue's characters.
    Plain,
    /// It is part of a name, and denies a finding or a complication there.
    Inner,
    Link,
    List,
}

pub struct Word {
    /// As the table spells it.
    pub text: &'static str,
    pub(crate) plain: Vec<char>,
    pub role: Role,
    /// It is a word only at the end of a clause, as the - of インフルエンザ- is.
    pub is_last: bool,
}

impl Word {
    /// Whether it is a word where this character follows it.
    pub(crate) fn may_precede(&self, next: Option<&char>) -> bool {
        !self.is_last || next.is_none_or(|&it| "\n、。,".contains(it))
    }
}

/// Sorted by their plain spelling. A word with several roles stands once for each.
pub static WORDS: LazyLock<Vec<Word>> = LazyLock::new(|| {
    let mut words: Vec<Word> = Vec::new();
    for (name, row) in rows().filter(|it| !it.0.starts_with("note-")) {
        for text in row.split('\t') {
            let plain = Vec::from_iter(text.chars().map(plain));
            let (at, role) = (words.partition_point(|it| it.plain <= plain), role(name));
            let is_last = name.ends_with("-last");
            words.insert(
                at,
                Word {
                    text,
                    plain,
                    role,
                    is_last,
                },
            );
        }
    }
    words
});

fn rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    TABLE.lines().filter_map(|line| line.split_once('\t'))
}

/// The words of a `note-` row, with tabs between. Only the reader of a typed note knows them.
pub fn row(name: &str) -> &'static str {
    rows().find(|it| it.0 == name).map_or("", |it| it.1)
}

fn role(name: &str) -> Role {
    let (name, side) = match name.rsplit_once('-') {
        Some((name, "before")) => (name, Side::Before),
        Some((name, _)) => (name, Side::After),
        None => (name, Side::After),
    };
    match name {
        "denied" => Role::Cue(Remark::Denied, side),
        "ruled-out" => Role::Cue(Remark::RuledOut, side),
        "past" => Role::Cue(Remark::Past, side),
        "family" => Role::Cue(Remark::Family, side),
        "prevention" => Role::Cue(Remark::Prevention, side),
        "suspected" => Role::Cue(Remark::Suspected, side),
        "relative" => Role::Relative,
        "plain" => Role::Plain,
        "inner" => Role::Inner,
        "link" => Role::Link,
        "list" => Role::List,
        _ => Role::Open,
    }
}

/// Folds width and case one for one, so that places in the text hold.
pub(crate) fn plain(character: char) -> char {
    match character {
        '！'..='～' => char::from((character as u32 - 0xFEE0) as u8).to_ascii_lowercase(),
        '\u{3000}' | '\t' | '\r' => ' ',
        _ => usual(character).to_ascii_lowercase(),
    }
}

pub(crate) fn is_hiragana(character: char) -> bool {
    matches!(character, 'ぁ'..='ゖ')
}

pub(crate) fn is_kanji(character: char) -> bool {
    character >= '\u{3400}' || character == '々'
}

/// Whether a text is just one cue.
pub fn is_cue(text: &str) -> bool {
    let order = |it: &Word| it.plain.iter().copied().cmp(text.chars().map(plain));
    let from = WORDS.partition_point(|it| order(it).is_lt());
    let mut same = WORDS[from..].iter().take_while(|it| order(it).is_eq());
    same.any(|it| matches!(it.role, Role::Cue(..) | Role::Relative))
}
