//! What a stretch of text may stand for: kanji for its kana, the rest of a word, or a set phrase.

use super::typed;
use crate::coding::names_at;
use crate::coding::sounds::{self, Sounded};
use crate::language::dictionary::{Cursor, Dictionary};
use crate::language::trie::{character, unit, DIGIT};
use crate::script::Script;
use crate::{LanguagePack, Lexicon};
use std::ops::Range;

/// In characters. One begins too many words.
pub const LEAST_WRITTEN: usize = 2;
/// The log probability of the rarest word that is offered, and of a name that only the lexicon has.
const RAREST: f32 = -12.5;
/// A text may be this much less likely than the one that was written, in log probability.
const MARGIN: f32 = -1.5;
/// A completion, and whatever stands for only two characters, must be likelier by this much, because
/// so many fit by chance.
const STRICT_MARGIN: f32 = 2.5;
/// The same for a first guess, which takes the new word without its neighbours.
const ROUGH_MARGIN: f32 = -5.0;
/// So many of the best guesses in a clause are weighed in full, each with so many characters around it.
const MOST_WEIGHED: usize = 8;
const AROUND: usize = 5;

/// Another text for a stretch.
#[derive(Debug, Clone)]
pub struct Respelling {
    pub place: Range<usize>,
    pub text: Vec<char>,
    /// Only its beginning was written.
    pub completes: bool,
}

fn is_hiragana(character: char) -> bool {
    matches!(
        Script::of(character),
        Script::Hiragana | Script::SmallHiragana
    )
}

/// A text, with the kanji that may be meant at each place.
pub struct Spoken<'a> {
    text: &'a [char],
    kanji: Vec<Vec<Sounded>>,
}

impl<'a> Spoken<'a> {
    pub fn of(text: &'a [char]) -> Self {
        let kanji = (0..text.len()).map(|at| sounds::kanji_for(&text[at..]));
        Self {
            text,
            kanji: kanji.collect(),
        }
    }

    /// If all of the text from a place on begins a phrase, whether more of the phrase is left.
    pub fn begins(&self, start: usize, phrase: &[char]) -> Option<bool> {
        let (mut places, mut found) = (vec![start], None);
        for (index, &wanted) in phrase.iter().enumerate() {
            let mut next = Vec::new();
            for at in places.into_iter().filter(|&at| at < self.text.len()) {
                next.extend((self.text[at] == wanted).then_some(at + 1));
                let own = &self.kanji[at][self.kanji[at].partition_point(|it| it.kanji < wanted)..];
                let own = own.iter().take_while(|it| it.kanji == wanted);
                next.extend(
                    own.filter(|it| index > 0 || !it.is_voiced)
                        .map(|it| at + it.length),
                );
            }
            next.sort_unstable();
            next.dedup();
            match next.last() {
                None => break,
                Some(&end) if end == self.text.len() => found = Some(index + 1 < phrase.len()),
                Some(_) => {}
            }
            places = next;
        }
        found
    }
}

/// Follows a text through the pack's words.
struct Walk<'a> {
    spoken: &'a Spoken<'a>,
    pack: &'a LanguagePack,
    may_complete: bool,
    start: usize,
    spelled: Vec<char>,
    /// Each with the log probability of its word.
    found: Vec<(Respelling, f32)>,
}

impl Walk<'_> {
    fn note(&mut self, (text, end): (Vec<char>, usize), completes: bool, cursor: Cursor) {
        let (place, pack) = (self.start..end, self.pack);
        let words = pack.dictionary.ended(cursor);
        let odds = words
            .map(|it| pack.statistics.alone(&pack.dictionary, it))
            .fold(0.0, f32::max);
        if odds.ln() > RAREST
            && place.len() >= LEAST_WRITTEN
            && text != self.spoken.text[place.clone()]
        {
            let respelling = Respelling {
                place,
                text,
                completes,
            };
            self.found.push((respelling, odds.ln()));
        }
    }

    /// `is_whole` is false if the last kanji's reading was only begun.
    fn go(&mut self, cursor: Cursor, at: usize, is_whole: bool) {
        let (pack, spoken) = (self.pack, self.spoken);
        if is_whole {
            self.note((self.spelled.clone(), at), false, cursor);
        }
        let Some(&own) = spoken.text.get(at) else {
            return self.complete(cursor, is_whole);
        };
        let is_first = at == self.start;
        let kanji = spoken.kanji[at]
            .iter()
            .filter(|it| !(is_first && it.is_voiced));
        let kanji = kanji.map(|it| (it.kanji, it.length, it.is_whole));
        for (next, length, is_whole) in kanji.chain([(own, 1, true)]) {
            self.spelled.push(next);
            pack.dictionary.step(cursor, unit(next), |cursor| {
                if pack.statistics.outlook(cursor) > RAREST {
                    self.go(cursor, at + length, is_whole);
                }
            });
            self.spelled.pop();
        }
    }

    /// Goes on to the likeliest word that begins so. It never adds a digit, which the pack does not know.
    fn complete(&mut self, mut cursor: Cursor, is_whole: bool) {
        let LanguagePack {
            dictionary,
            statistics,
            ..
        } = self.pack;
        let mut text = self.spelled.clone();
        while self.may_complete && matches!(cursor, Cursor::Stem(_)) {
            let likeliest = statistics.outlook(cursor);
            let mut onward = dictionary.longer_stems(cursor);
            match onward.find(|it| statistics.outlook(it.1) >= likeliest) {
                Some((DIGIT, _)) => return,
                Some((next, longer)) => {
                    text.push(character(next));
                    cursor = longer;
                }
                // An inflection is quicker written than picked.
                None if is_whole
                    && text[self.spelled.len()..]
                        .iter()
                        .all(|&it| is_hiragana(it) || it == 'ー') =>
                {
                    return
                }
                None if text.len() <= LEAST_WRITTEN => return,
                None => return self.note((text, self.spoken.text.len()), true, cursor),
            }
        }
    }
}

/// The respellings that leave a clause about as likely as it was or likelier, the best first. Only the
/// last clause of a text is completed.
pub fn of_clause(
    (text, is_last): (&[char], bool),
    pack: &LanguagePack,
    lexicon: Option<&Lexicon>,
) -> Vec<Respelling> {
    if !is_last && !text.iter().any(|&it| is_hiragana(it)) {
        return Vec::new();
    }
    // The log probability of each character, as an even share of its word's.
    let words = typed::words(text, pack).into_iter();
    let shares = Vec::from_iter(
        words.flat_map(|(place, score)| vec![score / place.len() as f32; place.len()]),
    );
    let mut walk = Walk {
        spoken: &Spoken::of(text),
        pack,
        may_complete: is_last,
        start: 0,
        spelled: Vec::new(),
        found: Vec::new(),
    };
    for start in 0..text.len() {
        walk.start = start;
        walk.go(Dictionary::START, start, true);
        let Some((length, names)) = lexicon.and_then(|it| names_at(text, start, it)) else {
            continue;
        };
        let name = |name: String| Respelling {
            place: start..start + length,
            text: name.chars().collect(),
            completes: false,
        };
        let names = names
            .into_iter()
            .map(name)
            .filter(|it| it.text != text[it.place.clone()]);
        walk.found.extend(names.map(|it| (it, RAREST)));
    }
    let mut found = walk.found;
    let keep_best = |found: &mut Vec<(Respelling, f32)>, least: f32| {
        found.retain(|it| it.1 > least);
        found.sort_by(|a, b| b.1.total_cmp(&a.1));
    };
    for (respelling, gain) in &mut found {
        *gain -= shares[respelling.place.clone()].iter().sum::<f32>();
    }
    keep_best(&mut found, ROUGH_MARGIN);
    found.truncate(MOST_WEIGHED);
    let score = |text: &[char]| typed::words(text, pack).iter().map(|it| it.1).sum::<f32>();
    for (
        Respelling {
            place, text: new, ..
        },
        gain,
    ) in &mut found
    {
        let (from, to) = (
            place.start.saturating_sub(AROUND),
            text.len().min(place.end + AROUND),
        );
        let changed = [&text[from..place.start], new, &text[place.end..to]].concat();
        *gain = score(&changed) - score(&text[from..to]);
    }
    // Beside the best for a stretch, one that is far less likely or leaves kana is only noise.
    let (all, has_kana) = (found.clone(), |it: &Respelling| {
        it.text.iter().any(|&it| is_hiragana(it))
    });
    found.retain(|(own, gain)| {
        let outdoes = |(other, better): &(Respelling, f32)| {
            let overlaps = other.place.start < own.place.end && own.place.start < other.place.end;
            let spells_more =
                other.place == own.place && has_kana(own) && !has_kana(other) && better > gain;
            overlaps && (better + ROUGH_MARGIN > *gain || spells_more)
        };
        !all.iter().any(outdoes)
    });
    found.retain(|(it, gain)| {
        *gain > STRICT_MARGIN || !(it.completes || it.place.len() == LEAST_WRITTEN)
    });
    keep_best(&mut found, MARGIN);
    found.into_iter().map(|it| it.0).collect()
}
