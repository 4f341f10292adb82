//! The ways to write a cue before a name or after it, such as 父, ? or (-).

use crate::trie::{Place, Trie, ROOT};
use karute_ink_meaning::cues::{Remark, Role, Side, WORDS};
use std::sync::LazyLock;

/// The log probability of any one cue, against writing the name alone.
pub const CUE: f32 = -6.5;

/// Those of one side, with whether one ends at each place.
type Forms = Trie<bool>;

static FORMS: LazyLock<[Forms; 2]> = LazyLock::new(|| {
    let [mut before, mut after] = [Forms::default(), Forms::default()];
    // A pen shows no space. A bare - is too like any stray stroke to be looked for.
    for word in (WORDS.iter()).filter(|it| !it.text.contains(' ') && !it.is_last) {
        let add = |forms: &mut Forms, frames: &[(&str, &str)]| {
            for (lead, trail) in frames {
                *forms.entry([lead, word.text, trail].concat().chars()) = true;
            }
        };
        let is_japanese = !word.text.is_ascii() && !word.text.starts_with('(');
        match word.role {
            Role::Relative => {
                add(&mut before, &[("", ""), ("", ":"), ("", "が"), ("", "に")]);
                add(&mut after, &[("(", ")")]);
            }
            Role::Cue(_, Side::Before) => add(&mut before, &[("", ""), ("", ":")]),
            Role::Cue(_, Side::After) if !is_japanese => add(&mut after, &[("", "")]),
            Role::Cue(Remark::Denied | Remark::RuledOut, _) => {
                add(&mut after, &[("", ""), ("", "。"), ("は", ""), ("を", "")]);
            }
            Role::Cue(..) => {
                let trails = ["", "あり", "なし"].map(|trail| [("", trail), ("の", trail)]);
                add(&mut after, trails.as_flattened());
                add(&mut after, &[("(", ")")]);
            }
            _ => {}
        }
    }
    [before, after]
});

/// How much of a cue has been read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cue(Place);

impl Cue {
    pub const BEGUN: Self = Self(ROOT);

    /// [`CUE`] is paid on the way in, so that the beginnings of cues do not crowd the beam.
    pub fn follow(self, side: Side, mut visit: impl FnMut(char, Self, f32)) {
        let score = if self == Self::BEGUN { CUE } else { 0.0 };
        for &(character, place) in FORMS[side as usize].children(self.0) {
            visit(character, Self(place), score);
        }
    }

    pub fn is_whole(self, side: Side) -> bool {
        *FORMS[side as usize].value(self.0)
    }
}
