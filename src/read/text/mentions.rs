//! Finds the lexicon's names in a text that was read.

use super::problems;
use super::sides::{add_side_after, add_side_before};
use super::terms::{end, entries, is_joined, modifiers, prefix_before};
use crate::coding::{self, caveats, neutral::may_move_the_code, sides::side};
use crate::lexicon::{EntryId, Part};
use crate::numbers::quantities;
use crate::read::answer::rounded;
use crate::recognition::NEAR;
use crate::script::Script;
use crate::sorted::Sorted;
use crate::verdict::{decide, Veto};
use crate::{fold, Candidate, Flag, Lexicon, Mention, Verdict, Word};
use karute_ink_meaning::{around, cues};
use std::collections::BTreeMap;
use std::ops::Range;

/// In characters. Nearly every shorter abbreviation has several meanings in a note. In a problem
/// list, where it must be a disease, one less will do.
const SHORTEST_RESTATED: usize = 3;
/// A term that is read with less confidence is not looked up. Such terms are new with every stroke.
const LEAST_READ: f64 = 0.01;

/// Before a name these make it another thing, as in 非小細胞肺癌.
const NEGATING: [char; 5] = ['非', '抗', '偽', '無', '不'];
/// Besides the cues, the words that are joined to a name and leave it the name of that disease.
const BEFORE: [&str; 8] = ["診断", "主訴", "所見", "現在", "今回", "本日", "再度", "頃"];
pub const AFTER: [&str; 17] = [
    "合併", "併発", "発症", "再発", "再燃", "増悪", "悪化", "改善", "軽快", "治療", "加療", "患者",
    "出現", "持続", "消失", "有", "等",
];

/// The name that each term of a field's text says in other words. Finding it is slow, and most terms
/// come again with every stroke.
#[derive(Default)]
pub struct Restatements(BTreeMap<(String, bool), Option<Candidate>>);

impl Restatements {
    /// An item of a problem list is a diagnosis, so the codes of its head word will do.
    fn of(&mut self, (term, is_item): (&str, bool), lexicon: &Lexicon) -> Option<Candidate> {
        /// More than the longest note has.
        const MOST_KEPT: usize = 2_000;
        if self.0.len() >= MOST_KEPT {
            self.0.clear();
        }
        let find = || match is_item {
            true => coding::named(term, lexicon),
            false => coding::restatements(term, lexicon).into_iter().next(),
        };
        self.0
            .entry((term.into(), is_item))
            .or_insert_with(find)
            .clone()
    }
}

fn stands_before(word: &str) -> bool {
    BEFORE.contains(&word) || cues::is_cue(word)
}

fn stands_after(word: &str) -> bool {
    AFTER.contains(&stem(word)) || cues::is_cue(word) || cues::is_cue(stem(word))
}

/// The longest names, from the left. Part of a longer term is none: 肺炎球菌 is not 肺炎, nor is
/// 肺高血圧症 高血圧症, nor is 5mg part of 2.5mg. `veto` says what the ink has against all of the text.
pub fn find(
    candidate: &Candidate,
    lexicon: &Lexicon,
    restatements: &mut Restatements,
    veto: &dyn Fn() -> Option<Veto>,
) -> Vec<Mention> {
    let Candidate { text, words, .. } = candidate;
    let letters = Vec::from_iter(text.chars());
    let numbers = quantities(&letters);
    let parts_a_number = |at: usize| numbers.iter().any(|it| it.start < at && at < it.end);
    // A name can be sure only if it is all that the text says, and is usable as it stands.
    let (mut mentions, mut is_all) = (Vec::new(), false);
    let mut start = 0;
    while start < words.len() {
        let stands_alone = |&(count, _): &(usize, EntryId)| {
            may_precede(words, start, lexicon)
                && may_follow(words, start + count, lexicon)
                && !parts_a_number(words[start].index)
                && !parts_a_number(end(&words[start + count - 1]))
        };
        let Some((count, id)) = entries(&words[start..], Part::Name, lexicon)
            .pop()
            .filter(stands_alone)
        else {
            start += 1;
            continue;
        };
        let named = &words[start..start + count];
        let (entry, index) = (lexicon.entry(Part::Name, id), named[0].index);
        let (around, covered) = modifiers(words, start..start + count, lexicon);
        let moves = may_move_the_code(&[&around[..], &[(Part::Name, id)]].concat(), lexicon);
        is_all = covered == (0..words.len())
            && lexicon.senses(Part::Name, id).is_empty()
            && entry.near.is_none()
            && entry.withdrawn.is_none()
            && (!entry.needs_modifier || !around.is_empty());
        let mention = Mention {
            verdict: Verdict::Unknown,
            flags: Vec::from_iter(moves.then_some(Flag::HeadWordCode)),
            text: text
                .chars()
                .take(end(&named[count - 1]))
                .skip(index)
                .collect(),
            index,
            confidence: rounded(named.iter().map(|word| word.confidence as f32).product()),
            name: entry.text,
            codes: entry.codes,
            standard: entry.standard,
            match_name: entry.near.map(|_| NEAR),
            differences: Vec::new(),
            modifiers: around
                .iter()
                .map(|&(part, id)| lexicon.modifier(part, id))
                .collect(),
            numbered: false,
            needs_modifier: entry.needs_modifier && around.is_empty(),
            unclaimable: entry.unclaimable,
        };
        mentions.push((mention, covered));
        start += count;
    }
    mentions.extend(restated(
        (words, &letters),
        &mentions,
        lexicon,
        restatements,
    ));
    mentions.order_by_key(|mention| mention.0.index);
    let (is_all, confidence) = (
        is_all && mentions.len() == 1,
        words.iter().map(|it| it.confidence).product(),
    );
    // Where the last name ended, if it was an item of a problem list.
    let mut item_end = None;
    for (mention, covered) in &mut mentions {
        let own_end = mention.index + mention.text.chars().count();
        let bracket_end = add_side_after(mention, &letters, own_end, lexicon);
        let start = words[add_side_before(mention, words, covered.start, lexicon)].index;
        let goes_on = |from: usize| {
            from <= start && letters[from..start].iter().all(|it| "、,・ ".contains(*it))
        };
        mention.numbered =
            problems::heads_an_item(&letters, start) || item_end.is_some_and(goes_on);
        item_end = mention
            .numbered
            .then(|| bracket_end.max(end(&words[covered.end - 1])));
        mention.needs_modifier &= mention.modifiers.is_empty();
        let place = start..bracket_end;
        let remarks = around::remarks(text, place.clone());
        caveats::add_flags(&mut mention.flags, caveats::flags_of(remarks));
        if let Some(suspicion) = coding::suspicion(remarks, lexicon) {
            // The list may have 疑い beside の疑い.
            mention
                .modifiers
                .retain(|it| !suspicion.text.contains(&it.text));
            mention.modifiers.push(suspicion);
        }
        let is_plain = is_all && !around::is_in_doubt(text, place);
        let veto = if is_plain {
            veto()
        } else {
            Some(Veto::Context)
        };
        mention.verdict = decide(confidence, &mention.flags, veto.as_slice());
    }
    // Letters before a number are the name of a measurement, as BP is, whatever else they stand for.
    let is_measured = |it: &Mention| {
        let after = letters[it.index + it.text.chars().count()..].iter();
        let next = after.take(3).find(|it| !" :=".contains(**it));
        it.text.is_ascii() && !it.numbered && next.is_some_and(char::is_ascii_digit)
    };
    let mentions = mentions.into_iter().map(|it| it.0);
    mentions.filter(|it| !is_measured(it)).collect()
}

/// The terms that hold no listed name and say one in other words, such as 腸管壊死 and CLL. A note
/// has many terms that are no disease, so a name that is merely like a term is not offered.
fn restated(
    (words, letters): (&[Word], &[char]),
    listed: &[(Mention, Range<usize>)],
    lexicon: &Lexicon,
    restatements: &mut Restatements,
) -> Vec<(Mention, Range<usize>)> {
    let starts = (0..words.len()).filter(|&at| !is_joined(words, at));
    let starts = Vec::from_iter(starts.chain([words.len()]));
    let mention = |bounds: &[usize]| {
        let (mut term, mut first) = (&words[bounds[0]..bounds[1]], bounds[0]);
        while term.len() > 1 && stands_before(&term[0].text) {
            (term, first) = (&term[1..], first + 1);
        }
        while term.len() > 1 && stands_after(&term[term.len() - 1].text) {
            term = &term[..term.len() - 1];
        }
        let (index, last) = (term[0].index, end(&term[term.len() - 1]));
        let text = String::from_iter(term.iter().map(|word| word.text.as_str()));
        let overlaps =
            |(it, _): &(Mention, _)| it.index < last && index < it.index + it.text.chars().count();
        // Digits make no terms, so a word beside one may be only half of a name such as 2型糖尿病.
        let is_item = problems::follows_number(letters, index);
        let touches_digit = |word: &Word| {
            ((end(word) == index && !is_item) || word.index == last)
                && word.text.contains(|c: char| c.is_ascii_digit())
        };
        let beside = &words[first.saturating_sub(1)..words.len().min(first + term.len() + 1)];
        let is_term = text.chars().count() + usize::from(is_item) >= SHORTEST_RESTATED
            && !text.contains(|c| Script::of(c) == Script::Hiragana);
        if !is_term || listed.iter().any(overlaps) || beside.iter().any(touches_digit) {
            return None;
        }
        let read: f64 = term.iter().map(|word| word.confidence).product();
        if read < LEAST_READ && !is_item {
            return None;
        }
        let near = restatements.of((&text, is_item), lexicon)?;
        let mention = Mention {
            text,
            index,
            confidence: rounded((read * near.confidence) as f32),
            match_name: near.is_near().then_some(NEAR),
            codes: lexicon
                .entry(
                    Part::Name,
                    lexicon.find(Part::Name, &fold(near.name.as_ref()?))?,
                )
                .codes,
            name: near.name?,
            standard: near.standard,
            differences: near.differences,
            modifiers: near.modifiers,
            numbered: false,
            needs_modifier: near.needs_modifier,
            unclaimable: near.unclaimable,
            verdict: Verdict::Unknown,
            flags: near.flags,
        };
        Some((mention, first..first + term.len()))
    };
    starts.windows(2).filter_map(mention).collect()
}

/// A word without the kana that inflect it.
fn stem(word: &str) -> &str {
    word.trim_end_matches(|c| Script::of(c) == Script::Hiragana)
}

fn may_precede(words: &[Word], start: usize, lexicon: &Lexicon) -> bool {
    if !is_joined(words, start) {
        return true;
    }
    let before = words[start - 1].text.as_str();
    !before.ends_with(NEGATING)
        && (stands_before(before)
            || side(before).is_some()
            || prefix_before(words, start, lexicon).is_some())
}

fn may_follow(words: &[Word], end: usize, lexicon: &Lexicon) -> bool {
    !is_joined(words, end)
        || stands_after(&words[end].text)
        || !entries(&words[end..], Part::Suffix, lexicon).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LexiconBuilder;

    /// The mentions in a note whose words are parted by bars.
    fn found(note: &str) -> Vec<Mention> {
        let names =
            "name,icd10\n腸壊死,K550\n慢性リンパ性白血病,C911\n高血圧症,I10\n肺炎,J189\n糖尿病,E14\n2型糖尿病,E11";
        let modifiers =
            "name,position\n右,prefix\n急性,prefix\n下葉,prefix\nの疑い,suffix\n疑い,suffix";
        let built = LexiconBuilder::new()
            .source("names", names.as_bytes())
            .source("modifiers", modifiers.as_bytes())
            .build();
        let lexicon = Lexicon::from_bytes(built.unwrap().bytes).unwrap();
        let mut candidate = Candidate::free(note.replace('|', ""), 1.0);
        for spaced in note.split('|') {
            let text = spaced.trim_start();
            let index = candidate.words.last().map_or(0, end) + spaced.len() - text.len();
            let (characters, alternatives) = (Vec::new(), Vec::new());
            candidate.words.push(Word {
                text: text.into(),
                index,
                confidence: 1.0,
                characters,
                alternatives,
            });
        }
        find(&candidate, &lexicon, &mut Restatements::default(), &|| None)
    }

    fn mentions(note: &str) -> Vec<String> {
        let show = |it: Mention| {
            let flags = String::from_iter(it.flags.iter().map(|it| format!("{it:?}")));
            format!(
                "{} {} {} {:?} {:?}{flags}",
                it.index, it.text, it.codes["icd10"], it.match_name, it.verdict
            )
        };
        found(note).into_iter().map(show).collect()
    }

    #[test]
    fn a_term_that_restates_a_name_is_a_near_mention() {
        assert_eq!(
            mentions("既往|CLL|と|肺炎|、|腸管|壊死|疑い"),
            [
                r#"2 CLL C911 Some("near") UnsurePast"#,
                "6 肺炎 J189 None UnsurePast",
                r#"9 腸管壊死 K550 Some("near") UnsurePast"#
            ]
        );
        assert_eq!(
            mentions("腸管|壊死"),
            [r#"0 腸管壊死 K550 Some("near") Unsure"#]
        );
    }

    #[test]
    fn a_denied_past_or_family_name_is_flagged_and_not_sure() {
        for (note, flag) in [
            ("糖尿病|なし", "Denied"),
            ("糖尿病|陰性", "Denied"),
            ("糖尿病|既往", "Past"),
            ("父|糖尿病", "Family"),
        ] {
            let found = mentions(note).concat();
            assert!(
                found.ends_with(&format!("糖尿病 E14 None Unsure{flag}")),
                "{found}"
            );
        }
        assert_eq!(mentions("糖尿病"), ["0 糖尿病 E14 None Sure"]);
        let further_off = mentions("糖尿病|と|言わ|れ|た|こと|は|ない");
        assert_eq!(further_off, ["0 糖尿病 E14 None Unsure"]);
    }

    #[test]
    fn a_suspected_name_has_the_modifier() {
        for (note, expected) in [
            ("肺炎|の|疑い", true),
            ("r/o|:|肺炎", true),
            ("肺炎|あり", false),
        ] {
            let modifiers = &found(note)[0].modifiers;
            assert_eq!(
                modifiers.iter().any(|it| it.text == "の疑い"),
                expected,
                "{note}"
            );
        }
    }

    #[test]
    fn a_name_keeps_its_side_and_its_other_modifiers() {
        for (note, expected) in [
            ("右|肺炎", "右"),
            ("右|急性|肺炎|の|疑い", "右 急性 の疑い"),
            ("肺炎|疑い", "の疑い"),
            ("右| 肺炎", "右"),
            ("右|の|肺炎", "右"),
            ("右|下葉|に|肺炎", "右 下葉"),
            ("Lt|肺炎", "左"),
            ("Rt|.|肺炎", "右"),
            ("(|右|)|肺炎", "右"),
            ("肺炎|(|両側|)|疑い", "両 の疑い"),
            ("r/o| 右|肺炎", "右 の疑い"),
            ("右|腸管|壊死", "右"),
            ("胸水|(|右|)|肺炎", ""),
            ("右|麻痺|の|肺炎", "ChangesMeaning"),
            ("父|右|肺炎", "右 Family"),
        ] {
            let Mention {
                modifiers, flags, ..
            } = found(note).remove(0);
            let flags = flags.iter().filter(|&&it| it != Flag::HeadWordCode);
            let said = modifiers
                .into_iter()
                .map(|it| it.text)
                .chain(flags.map(|it| format!("{it:?}")));
            assert_eq!(Vec::from_iter(said).join(" "), expected, "{note}");
        }
    }

    #[test]
    fn the_items_of_a_problem_list_are_numbered() {
        for (note, expected) in [
            ("#|1|高血圧|症|#|2| 2|型|糖尿|病", "高血圧症 2型糖尿病"),
            ("#|2|型|糖尿|病", "2型糖尿病"),
            ("①|右|肺炎|②|CLL", "肺炎 慢性リンパ性白血病"),
            ("#|1|腸管|壊死|、|肺炎", "腸壊死 肺炎"),
            ("#|1|肺炎|に|よる|腸|壊死|\n糖尿|病", "肺炎"),
            ("肺炎", ""),
        ] {
            let items = found(note).into_iter().filter(|it| it.numbered);
            assert_eq!(
                Vec::from_iter(items.map(|it| it.name)).join(" "),
                expected,
                "{note}"
            );
        }
    }

    #[test]
    fn any_words_give_mentions_that_stand_in_the_text() {
        let parts = Vec::from_iter("肺炎,右,の,(,),#,1,①,., 肺炎, 右,Rt,疑い,CLL".split(','));
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..300 {
            let note = Vec::from_iter((0..5).map(|_| parts[random.usize(..parts.len())])).join("|");
            for mention in found(&note) {
                let rest = String::from_iter(note.replace('|', "").chars().skip(mention.index));
                assert!(rest.starts_with(&mention.text), "{note}");
                assert!(!mention.numbered || note.contains(['#', '①']), "{note}");
            }
        }
    }

    #[test]
    fn a_term_that_is_only_like_a_name_is_none() {
        for note in [
            "肺|高血圧|症",
            "肺炎|球菌",
            "腸管|浮腫",
            "4|型|糖尿|病",
            "DM",
        ] {
            assert_eq!(mentions(note), [""; 0], "{note}");
        }
    }
}
