//! Offers what a text may stand for, after the text as it was written.

use super::respell::{self, Respelling, Spoken, LEAST_WRITTEN};
use super::typed;
use crate::message::message;
use crate::options::{MAX_PHRASES, MAX_PHRASE_CHARS};
use crate::{
    fold, Candidate, Difference, Error, ErrorKind, LanguagePack, Lexicon, Match, Result, Slip, Word,
};
use std::collections::BTreeMap;

const MOST_OFFERS: usize = 8;
/// These end a clause.
const STOPS: [char; 5] = ['。', '、', ',', '\n', ' '];

/// Fails if set phrases of these lengths are too many or too long.
pub fn check_phrases(mut lengths: impl ExactSizeIterator<Item = usize>) -> Result<()> {
    let message = if lengths.len() > MAX_PHRASES {
        message!("option.phrases", limit = MAX_PHRASES)
    } else if let Some(at) = lengths.position(|it| it > MAX_PHRASE_CHARS) {
        message!(
            "option.phrase-length",
            number = at + 1,
            limit = MAX_PHRASE_CHARS
        )
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::InvalidOptions, message))
}

/// What one field keeps for its offers. Most clauses, and all phrases, come again with every stroke.
#[derive(Default)]
pub struct Offers {
    clauses: BTreeMap<(Vec<char>, bool), Vec<Respelling>>,
    /// Each as it was given, and folded.
    phrases: Vec<(String, Vec<char>)>,
}

impl Offers {
    /// The texts to offer for a reading, the best first. They have no confidence yet.
    pub fn of(
        &mut self,
        written: &Candidate,
        phrases: &[String],
        (pack, lexicon): (Option<&LanguagePack>, Option<&Lexicon>),
    ) -> Vec<Candidate> {
        let text = Vec::from_iter(written.text.chars());
        let mut changes = Vec::from_iter(
            self.phrases(written, &text, phrases)
                .into_iter()
                .map(|it| vec![it]),
        );
        let found = pack.map_or_else(Vec::new, |pack| self.respellings(&text, pack, lexicon));
        // Each comes with the best of all the others that leave it room, so one pick mends a whole note.
        let with_others = |first: &Respelling| {
            let mut all = vec![first.clone()];
            for other in found.iter().filter(|it| !it.completes) {
                let is_apart = |it: &Respelling| {
                    it.place.end <= other.place.start || other.place.end <= it.place.start
                };
                if all.iter().all(is_apart) {
                    all.push(other.clone());
                }
            }
            all.sort_by_key(|it| it.place.start);
            all
        };
        changes.extend(found.iter().take(2 * MOST_OFFERS).map(with_others));
        let mut offers: Vec<Candidate> = Vec::new();
        for changes in changes {
            if offers.len() < MOST_OFFERS {
                let offer = changes.iter().fold(unchanged(written), |it, change| {
                    changed(it, written, change, pack)
                });
                let is_new =
                    offer.text != written.text && offers.iter().all(|it| it.text != offer.text);
                offers.extend(is_new.then_some(offer));
            }
        }
        offers
    }

    /// Those of the last clause come first.
    fn respellings(
        &mut self,
        text: &[char],
        pack: &LanguagePack,
        lexicon: Option<&Lexicon>,
    ) -> Vec<Respelling> {
        let (mut earlier, mut found, mut end) =
            (std::mem::take(&mut self.clauses), Vec::new(), text.len());
        for clause in text.rsplit(|it| STOPS.contains(it)) {
            let (start, is_last) = (end - clause.len(), end == text.len());
            if clause.len() >= LEAST_WRITTEN {
                let own = self
                    .clauses
                    .entry((clause.to_vec(), is_last))
                    .or_insert_with_key(|key| {
                        let find = || respell::of_clause((clause, is_last), pack, lexicon);
                        earlier.remove(key).unwrap_or_else(find)
                    });
                found.extend(own.iter().map(|it| Respelling {
                    place: start + it.place.start..start + it.place.end,
                    ..it.clone()
                }));
            }
            end = start.saturating_sub(1);
        }
        found
    }

    /// The phrases that the text ends with the beginning of. The more is written of one, the earlier it comes.
    fn phrases(
        &mut self,
        written: &Candidate,
        text: &[char],
        phrases: &[String],
    ) -> Vec<Respelling> {
        if !self.phrases.iter().map(|it| &it.0).eq(phrases) {
            let folded = |it: &String| (it.clone(), fold(it).chars().collect());
            self.phrases = phrases.iter().map(folded).collect();
        }
        let recent = text.len().saturating_sub(MAX_PHRASE_CHARS)..text.len();
        let recent = recent.filter(|&at| !phrases.is_empty() && !text[at].is_whitespace());
        let (mut places, mut letters) = (Vec::new(), Vec::new());
        for at in recent {
            letters.extend(fold(&text[at].to_string()).chars());
            places.resize(letters.len(), at);
        }
        let (spoken, mut found) = (Spoken::of(&letters), Vec::new());
        let is_start =
            |at: usize| written.words.is_empty() || written.words.iter().any(|it| it.index == at);
        let starts = (0..(letters.len() + 1).saturating_sub(LEAST_WRITTEN))
            .filter(|&it| is_start(places[it]));
        let mut left = Vec::from_iter(&self.phrases);
        for start in starts {
            left.retain(|(phrase, folded)| {
                let completes = spoken.begins(start, folded);
                found.extend(
                    completes
                        .filter(|_| letters[start..] != *folded)
                        .map(|completes| Respelling {
                            place: places[start]..text.len(),
                            text: phrase.trim().chars().collect(),
                            completes,
                        }),
                );
                completes.is_none()
            });
        }
        found
    }
}

fn unchanged(written: &Candidate) -> Candidate {
    Candidate {
        characters: written.characters.clone(),
        words: written.words.clone(),
        ..Candidate::free(written.text.clone(), 0.0)
    }
}

/// An offer with one more change of what was written. Changes must come in the order of the text.
fn changed(
    mut offer: Candidate,
    written: &Candidate,
    change: &Respelling,
    pack: Option<&LanguagePack>,
) -> Candidate {
    let mut text = Vec::from_iter(offer.text.chars());
    let start = text.len() + change.place.start - written.text.chars().count();
    let end = start + change.place.len();
    let old = Vec::from_iter(text.splice(start..end, change.text.iter().copied()));
    offer
        .differences
        .extend(difference(&old, &change.text, start));
    offer.set_match(if change.completes {
        Match::Completion
    } else {
        Match::Corrected
    });
    offer.difference = offer
        .differences
        .first()
        .filter(|_| !change.completes)
        .cloned();
    offer.text = String::from_iter(&text);

    // The words that it touches are cut anew, and the first of the new ones has all their ink.
    let end_of = |word: &Word| word.index + word.text.chars().count();
    let first = offer.words.partition_point(|it| end_of(it) <= start);
    let mut later = offer
        .words
        .split_off(offer.words.partition_point(|it| it.index < end));
    let touched = offer.words.split_off(first);
    let Some((pack, last)) = pack.zip(touched.last()) else {
        return offer;
    };
    let moved = |index: usize| index + change.text.len() - old.len();
    later.iter_mut().for_each(|it| it.index = moved(it.index));
    let (mut index, confidence) = (
        touched[0].index,
        touched.iter().map(|it| it.confidence).fold(1.0, f64::min),
    );
    let mut characters = Vec::from_iter(touched.iter().flat_map(|it| it.characters.clone()));
    for run in text[index..moved(end_of(last))].split(|it| it.is_whitespace()) {
        for (place, _) in typed::words(run, pack)
            .into_iter()
            .filter(|it| !it.0.is_empty())
        {
            offer.words.push(Word {
                index: index + place.start,
                text: String::from_iter(&run[place]),
                confidence,
                characters: std::mem::take(&mut characters),
                alternatives: Vec::new(),
            });
        }
        index += run.len() + 1;
    }
    offer.words.append(&mut later);
    offer
}

/// The one stretch in which two texts differ, which begin at `index`.
fn difference(mut old: &[char], mut new: &[char], index: usize) -> Option<Difference> {
    let same = old.iter().zip(new).take_while(|it| it.0 == it.1).count();
    (old, new) = (&old[same..], &new[same..]);
    while !old.is_empty() && old.last() == new.last() {
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
    }
    let kind = match (old, new) {
        ([], []) => return None,
        ([], _) => Slip::Omitted,
        (_, []) => Slip::Extra,
        _ => Slip::Wrong,
    };
    Some(Difference {
        kind,
        index: index + same,
        written: String::from_iter(old),
        expected: String::from_iter(new),
    })
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use std::sync::LazyLock;

    static PACK: LazyLock<LanguagePack> = LazyLock::new(|| LanguagePack::bundled().unwrap());
    static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| Lexicon::bundled().unwrap());

    fn offers(text: &str, phrases: &[&str]) -> Vec<Candidate> {
        let whole = Respelling {
            place: 0..1,
            text: text.chars().collect(),
            completes: false,
        };
        // The text in words, as if it had been read.
        let mut seed = Candidate::free("?".into(), 1.0);
        seed.words.push(Word {
            text: "?".into(),
            index: 0,
            confidence: 1.0,
            characters: Vec::new(),
            alternatives: Vec::new(),
        });
        let written = changed(unchanged(&seed), &seed, &whole, Some(&PACK));
        let phrases = Vec::from_iter(phrases.iter().map(|it| it.to_string()));
        Offers::default().of(&written, &phrases, (Some(&PACK), Some(&LEXICON)))
    }

    fn first(text: &str, phrases: &[&str]) -> String {
        let show = |it: &Candidate| format!("{} {}", it.text, it.match_name());
        offers(text, phrases).first().map(show).unwrap_or_default()
    }

    #[test]
    fn kana_are_offered_as_kanji() {
        for (written, meant) in [
            ("じょくそう", "褥瘡"),
            ("誤えん性肺炎", "誤嚥性肺炎"),
            ("仙骨部にじょくそうあり", "仙骨部に褥瘡あり"),
            ("かくたんが多い。えん下は良好", "喀痰が多い。嚥下は良好"),
            ("とうにょうびょう", "糖尿病"),
            ("次回さいけつ", "次回採血"),
        ] {
            assert_eq!(first(written, &[]), format!("{meant} corrected"));
        }
    }

    #[test]
    fn a_begun_word_is_completed() {
        for (written, meant) in [
            ("経過か", "経過観察"),
            ("P) 対症りょ", "P) 対症療法"),
            ("本日からアムロジ", "本日からアムロジピン"),
        ] {
            assert_eq!(first(written, &[]), format!("{meant} completion"));
        }
    }

    #[test]
    fn finished_writing_gets_no_offer() {
        for text in [
            "咳は少しずつよくなっている",
            "痛みはないとのこと",
            "BP 120/80",
            "腹痛",
            "しばらく休む",
        ] {
            assert_eq!(first(text, &[]), "", "{text}");
        }
    }

    #[test]
    fn a_set_phrase_is_offered_when_its_beginning_is_written() {
        let phrases = [
            "本日の処置は終了",
            "転倒に注意するよう説明した。",
            "ＢＰ 手帳を確認",
            "2週間後に再診",
        ];
        for (written, expected) in [
            ("転倒に", "転倒に注意するよう説明した。 completion"),
            (
                "歩行は安定。てんと",
                "歩行は安定。転倒に注意するよう説明した。 completion",
            ),
            ("BP手", "ＢＰ 手帳を確認 completion"),
            ("2週間後にさいしん", "2週間後に再診 corrected"),
            ("2週間後に再診", ""),
            ("4週間", ""),
            ("12週間", ""),
            ("本", ""),
        ] {
            assert_eq!(first(written, &phrases), expected, "{written}");
        }
    }

    #[test]
    fn undoing_the_differences_of_any_offer_gives_what_was_written() {
        let parts =
            Vec::from_iter("じょくそう|誤えん|経過か|に|なし|。|\n| |2|mg|てん|(|℃|①".split('|'));
        let (mut random, mut count) = (fastrand::Rng::with_seed(5), 0);
        for _ in 0..300 {
            let written = String::from_iter((0..5).map(|_| parts[random.usize(..parts.len())]));
            for offer in offers(
                &written,
                &["転倒 なし\n#1 肺炎", "", " ", "2mgに減量", "°C(1)"],
            ) {
                let mut text = Vec::from_iter(offer.text.chars());
                for word in &offer.words {
                    assert!(
                        String::from_iter(&text[word.index..]).starts_with(&word.text),
                        "{written}"
                    );
                }
                for it in offer.differences.iter().rev() {
                    text.splice(
                        it.index..it.index + it.expected.chars().count(),
                        it.written.chars(),
                    );
                }
                assert_eq!(String::from_iter(text), written);
                count += 1;
            }
        }
        assert!(count > 100);
    }
}
