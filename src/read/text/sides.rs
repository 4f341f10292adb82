//! The side that is written beside a name in a note, as in Rt 肺炎 or 肺炎(右).

use super::terms::{is_joined, modifiers};
use crate::coding::{caveats, sides};
use crate::lexicon::Part;
use crate::{Flag, Lexicon, Mention, Modifier, Position, Word};

/// The modifier for a side's kanji. It has no codes if the list lacks it.
fn modifier(side: &str, lexicon: &Lexicon) -> Modifier {
    let unlisted = || Modifier {
        text: side.into(),
        position: Position::Prefix,
        codes: Default::default(),
    };
    let listed = lexicon.find(Part::Prefix, side);
    listed.map_or_else(unlisted, |id| lexicon.modifier(Part::Prefix, id))
}

fn is_sided(text: &str) -> bool {
    text.starts_with(sides::KANJI) && !text.starts_with("両親")
}

fn has_side(mention: &Mention) -> bool {
    is_sided(&mention.name) || mention.modifiers.iter().any(|it| is_sided(&it.text))
}

/// Takes the side of 肺炎(右), and gives the end of the name with it.
pub fn add_side_after(
    mention: &mut Mention,
    text: &[char],
    end: usize,
    lexicon: &Lexicon,
) -> usize {
    let after = String::from_iter(text[end..].iter().take(2 + "bilateral".len()));
    let Some((side, rest)) = sides::bracketed(&after) else {
        return end;
    };
    if !has_side(mention) {
        mention.modifiers.insert(0, modifier(side, lexicon));
    }
    end + after.chars().count() - rest.chars().count()
}

/// Takes the side of Rt 肺炎, (右)肺炎 and 右下腿の蜂窩織炎, and gives the first word of all that.
pub fn add_side_before(
    mention: &mut Mention,
    words: &[Word],
    start: usize,
    lexicon: &Lexicon,
) -> usize {
    let before = |at: usize| at.checked_sub(1).map_or("", |at| words[at].text.as_str());
    let is_linked = matches!(before(start), "の" | "に");
    let last = start - usize::from(is_linked || matches!(before(start), ")" | "."));
    let Some(first) = (0..last).rev().find(|&at| !is_joined(words, at)) else {
        return start;
    };
    let term = String::from_iter(words[first..last].iter().map(|it| it.text.as_str()));
    let is_bracketed = before(start) == ")";
    // A side in brackets after another name is that name's.
    let is_own = !is_bracketed
        || (before(first) == "(" && !before(first - 1).ends_with(char::is_alphabetic));
    if has_side(mention) || !is_own {
        return start;
    }
    if let Some(side) = sides::side(&term) {
        mention.modifiers.insert(0, modifier(side, lexicon));
        return first - usize::from(is_bracketed);
    }
    if is_linked && is_sided(&term) {
        let (site, covered) = modifiers(&words[..last], last..last, lexicon);
        if covered.start == first {
            let site = site
                .into_iter()
                .map(|(part, id)| lexicon.modifier(part, id));
            mention.modifiers.splice(..0, site);
            return first;
        }
        // The side of 右片麻痺の脳梗塞 is not the name's, and nothing here can tell.
        caveats::add_flags(&mut mention.flags, [Flag::ChangesMeaning]);
    }
    start
}
