//! Finds the vital signs that a text states. A chart takes them unread, so whatever may be a target, a
//! past value or another measurement is left out.

use crate::numbers::{number_length, quantities};
use crate::script::Script;
use crate::{Vital, VitalSign};
use std::ops::RangeInclusive;

struct Form {
    sign: VitalSign,
    labels: &'static [&'static str],
    /// The longest first. With no label, a number counts only if one of the first `telling` follows it.
    units: &'static [&'static str],
    telling: usize,
    /// Of its first number.
    range: RangeInclusive<f64>,
}

const RATES: &[&str] = &["回/min", "回/分", "/min", "/分", "bpm", "回", "/m"];
const FORMS: [Form; 6] = [
    Form {
        sign: VitalSign::Temperature,
        labels: &["BT", "KT", "T", "Temp", "体温"],
        units: &["℃", "°C", "°", "度", "C"],
        telling: 2,
        range: 32.0..=43.0,
    },
    Form {
        sign: VitalSign::Pressure,
        labels: &["BP", "NIBP", "BD", "血圧"],
        units: &["mmHg"],
        telling: 1,
        range: 50.0..=300.0,
    },
    Form {
        sign: VitalSign::Pulse,
        labels: &[
            "P",
            "PR",
            "HR",
            "Pulse",
            "脈",
            "脈拍",
            "脈拍数",
            "心拍",
            "心拍数",
        ],
        units: RATES,
        telling: 0,
        range: 25.0..=250.0,
    },
    Form {
        sign: VitalSign::Breathing,
        labels: &["RR", "R", "Resp", "呼吸", "呼吸数", "呼吸回数"],
        units: RATES,
        telling: 0,
        range: 5.0..=70.0,
    },
    Form {
        sign: VitalSign::Saturation,
        labels: &["SpO2", "Sp02", "Sat", "酸素飽和度"],
        units: &["%"],
        telling: 0,
        range: 50.0..=100.0,
    },
    Form {
        sign: VitalSign::Weight,
        labels: &["BW", "Wt", "体重"],
        units: &["kg"],
        telling: 0,
        range: 1.0..=300.0,
    },
];

/// Between a label and its number.
const LINKS: [char; 5] = [' ', ':', '=', 'は', 'が'];
/// Anywhere before a sign in its sentence, these make it other than the patient's as it is now.
const ELSEWHEN: &str = "目標 指示 基準 前回 昨 先週 先月 先日 去年 以前 普段 平常 ふだん いつも 日前 週前 \
    週間前 月前 年前 入院時 初診時 発症時 発作時 健診 検診 前医 近医 家庭 自宅 家で 今朝 朝は 夜間 父 母 \
    標準 理想 出生 推定 胎児 最高 最低 平均 基礎 室温 気温 湯 心電図 ecg target goal home last \
    yesterday previous max if";
/// After one of those, these come back to the present.
const NOW: &str = "本日 今日 今回 現在 来院時 受診時 診察時 today now o)";
/// After a sign in its clause, these make it a limit, a change or a wish.
const QUALIFIERS: &str = "以上 以下 以内 未満 目標 目安 目指 台 代 まで から より 前後 程度 くらい ぐらい 位 \
    超 越 切 割 下回 上回 増 減 なら 場合 時は 時に 維持 保 キープ あった 出た だった でした 推移 コール 報告 \
    ~ 〜 → < > ? keep call";
/// Before a number without a label, these make it the last sign's again.
const AGAIN: &str = "再検 再測 再度 回目 recheck repeat";
/// In a sentence with one of these, PR is an interval of the electrocardiogram.
const INTERVALS: &str = "qrs qt qtc ms msec 間隔 洞調律";
/// Straight after a number, these make it a count of something else.
const COUNTERS: &str = "日週月年時分秒錠包歳才点単回度型番号個ヶケかカ%";

/// In small letters.
fn lowered(text: &[char]) -> String {
    text.iter().map(char::to_ascii_lowercase).collect()
}

/// The length of a word that a text begins with. Ink seldom tells the case of a letter, and a wide gap
/// may put a space between two.
pub fn begins(text: &[char], word: &str) -> Option<usize> {
    word.chars().try_fold(0, |at, wanted| {
        let at = at + usize::from(at > 0 && text.get(at) == Some(&' '));
        text.get(at)?
            .eq_ignore_ascii_case(&wanted)
            .then_some(at + 1)
    })
}

/// Where the last of some words stands. A Latin word must stand whole.
fn last_of(words: &str, text: &str) -> Option<usize> {
    let is_letter = |it: char| it.is_ascii_alphabetic();
    let is_whole = |&(at, word): &(usize, &str)| {
        !word.starts_with(is_letter)
            || !(text[..at].ends_with(is_letter) || text[at + word.len()..].starts_with(is_letter))
    };
    let places = words.split(' ').flat_map(|word| text.match_indices(word));
    places.filter(is_whole).map(|it| it.0).max()
}

pub fn count(text: &[char], is: impl Fn(&char) -> bool) -> usize {
    text.iter().take_while(|it| is(it)).count()
}

impl Form {
    fn values(&self, number: &str) -> Option<Vec<f64>> {
        let has_decimals = matches!(self.sign, VitalSign::Temperature | VitalSign::Weight);
        let value = |it: &str| {
            let is_plain = !it.starts_with('0') && (has_decimals || !it.contains('.'));
            it.parse().ok().filter(|_| is_plain)
        };
        let values: Vec<f64> = number.split('/').map(value).collect::<Option<_>>()?;
        let is_shaped = match (self.sign, &values[..]) {
            (VitalSign::Pressure, &[upper, lower]) => (20.0..upper).contains(&lower),
            (VitalSign::Pressure, _) => false,
            (_, values) => values.len() == 1,
        };
        (is_shaped && self.range.contains(&values[0])).then_some(values)
    }

    /// The sign that begins at a place in a sentence, and where its unit ends.
    fn at(&self, sentence: &[char], at: usize) -> Option<(Vital, usize)> {
        let labels = self.labels.iter();
        let label = labels.filter_map(|it| begins(&sentence[at..], it)).max();
        let mut index = at + label.unwrap_or(0);
        index += label.map_or(0, |_| count(&sentence[index..], |it| LINKS.contains(it)));
        let end = index + number_length(&sentence[index..]);
        let text = String::from_iter(&sentence[index..end]);
        let values = self.values(&text)?;
        let from = end + count(&sentence[end..], |&it| it == ' ');
        let unit = (self.units.iter().enumerate()).find_map(|(rank, unit)| {
            let end = from + begins(&sentence[from..], unit)?;
            // The C of CRP is no unit.
            let runs_on =
                unit.len() == 1 && sentence.get(end).is_some_and(char::is_ascii_alphabetic);
            (!runs_on || *unit == "%").then_some((rank, end))
        });
        let is_told = unit.is_some_and(|it| it.0 < self.telling);
        let rest = &sentence[unit.map_or(end, |it| it.1)..];
        let is_another_thing = match (unit, rest.first()) {
            (_, None) => false,
            // As in 36度8分, 20回分 and 36.5℃-37.2℃.
            (Some(_), Some(next)) => {
                next.is_ascii_digit() || *next == '分' || matches!(rest, ['-', '0'..='9', ..])
            }
            (None, Some(&next)) => {
                let word = &sentence[from..];
                let is_unit = ["mg", "ml", "ms", "cm", "g", "lb", "l"].iter().any(|it| {
                    begins(word, it)
                        .is_some_and(|end| !word.get(end).is_some_and(char::is_ascii_alphabetic))
                });
                let is_drug_unit =
                    next.is_ascii_alphabetic() && !rest.iter().any(char::is_ascii_digit);
                // A gap may have parted one number, as in 6 2.5kg.
                let is_parted =
                    !text.contains(['.', '/']) && word.first().is_some_and(char::is_ascii_digit);
                is_parted || COUNTERS.contains(next) || next == '/' || is_unit || is_drug_unit
            }
        };
        let end = sentence.len() - rest.len();
        let vital = Vital {
            sign: self.sign,
            text,
            index,
            values,
        };
        ((label.is_some() || is_told) && !is_another_thing).then_some((vital, end))
    }
}

/// The headings of a note, each with its place.
pub fn headings(text: &[char]) -> Vec<(usize, char)> {
    let heading = |(at, pair): (usize, &[char])| {
        let before = text[..at].last().copied().unwrap_or('\n');
        let is_closed = matches!(pair[1], ')' | '>') || (pair[1] == ':' && before == '\n');
        let is_heading = is_closed && "SOAP".contains(pair[0]) && !before.is_ascii_alphanumeric();
        is_heading.then_some((at, pair[0]))
    };
    text.windows(2).enumerate().filter_map(heading).collect()
}

/// Whether a place is in the plan, or among the patient's words. In a note without O), those end with their line.
fn is_told_or_planned(text: &[char], at: usize) -> bool {
    let headings = headings(text);
    match headings.iter().rfind(|it| it.0 < at) {
        Some((_, 'P')) => true,
        Some(&(from, 'S')) => {
            !text[from..at].contains(&'\n') || headings.iter().any(|it| it.0 > at && it.1 == 'O')
        }
        _ => false,
    }
}

/// Whether the rest of a sentence has a sign's second measurement, as in BP 150/90 再検 132/80.
fn is_taken_again(form: &Form, rest: &[char]) -> bool {
    quantities(rest).into_iter().any(|place| {
        let number = &rest[place.start..place.start + number_length(&rest[place.start..])];
        let between = lowered(&rest[..place.start]);
        let is_again = form.sign == VitalSign::Pressure || last_of(AGAIN, &between).is_some();
        is_again
            && last_of(ELSEWHEN, &between).is_none()
            && form.values(&String::from_iter(number)).is_some()
    })
}

/// Whether what follows a sign takes it back. That ends with its clause, or at another number.
fn is_qualified(after: &[char]) -> bool {
    let clause = &after[..count(after, |it| !matches!(it, '、' | ',' | '0'..='9'))];
    let is_cut = after.get(clause.len()).is_some_and(char::is_ascii_digit);
    let clause = lowered(clause);
    let (own, aside) = clause.split_once('(').unwrap_or((&clause, ""));
    // In 60kg(前回62kg) the brackets speak of their own number.
    let aside = aside.split_once(')').map_or("", |it| it.0);
    let is_elsewhen = |text| last_of(ELSEWHEN, text).is_some();
    last_of(QUALIFIERS, own).is_some() || is_elsewhen(aside) || (!is_cut && is_elsewhen(own))
}

/// `start` is where the sentence begins in its line.
fn in_sentence(line: &[char], start: usize) -> Vec<Vital> {
    /// In characters. Nothing further back counts, which bounds the time for a long line.
    const REACH: usize = 80;
    let (mut found, mut at, mut last_end) = (Vec::new(), start, start);
    while at < line.len() {
        // The P of CRP is no label, nor is the 36 of 136 a number, or the 脈 of 大動脈 a pulse.
        let is_inside = at > last_end
            && match (line[at - 1], line[at]) {
                (before, 'A'..='Z' | 'a'..='z') => {
                    before.is_ascii_alphabetic() || "-/".contains(before)
                }
                (before, '0'..='9') => before.is_ascii_digit() || "./,-~〜→<>".contains(before),
                (before, '脈') => Script::of(before) == Script::Kanji,
                _ => false,
            };
        let mut forms = FORMS.iter().filter(|_| !is_inside);
        let Some((form, (vital, end))) = forms.find_map(|it| Some((it, it.at(line, at)?))) else {
            at += 1;
            continue;
        };
        let before = lowered(&line[start.max(at.saturating_sub(REACH))..at]);
        // What stood in brackets is over.
        let mut parts = before.split('(');
        let first = parts.next();
        let rest = parts.map(|it| it.split_once(')').map_or(it, |it| it.1));
        let before = String::from_iter(first.into_iter().chain(rest));
        let rest = &line[end..line.len().min(end + REACH)];
        let is_interval = || last_of(INTERVALS, &format!("{before} {}", lowered(rest))).is_some();
        let is_doubtful = last_of(ELSEWHEN, &before) > last_of(NOW, &before)
            || (begins(&line[at..], "PR").is_some() && is_interval())
            || is_qualified(rest)
            || is_taken_again(form, rest);
        found.extend((!is_doubtful).then_some(vital));
        (at, last_end) = (end, end);
    }
    found
}

/// Whether a whole number may go on after a slip of the key or the pen, as in 38。9, 37. 2 and 38度 9分.
fn may_have_lost_decimals(vital: &Vital, text: &[char]) -> bool {
    let rest = &text[vital.index + vital.text.len()..];
    let is_gap = |it: &char| match it {
        '\n' => rest[0] == '.',
        '(' | '#' | '℃' => false,
        _ => !it.is_alphanumeric() || "度点ー".contains(*it),
    };
    let next = &rest[count(rest, is_gap)..];
    let number = &next[..number_length(next)];
    matches!(vital.sign, VitalSign::Temperature | VitalSign::Weight)
        && !vital.text.contains('.')
        && next
            .first()
            .is_some_and(|&it| it.is_ascii_digit() || it == '半')
        && !number.iter().any(|it| matches!(it, '.' | '/'))
}

/// A sign that is stated twice counts once, and not at all if the two differ.
pub fn find(text: &str) -> Vec<Vital> {
    let (text, mut found, mut offset) = (Vec::from_iter(text.chars()), Vec::new(), 0);
    for line in text.split(|&it| it == '\n') {
        let mut start = 0;
        for sentence in line.split(|&it| it == '。') {
            if sentence.iter().any(char::is_ascii_digit) {
                let own = in_sentence(&line[..start + sentence.len()], start).into_iter();
                found.extend(own.map(|it| Vital {
                    index: offset + it.index,
                    ..it
                }));
            }
            start += sentence.len() + 1;
        }
        offset += line.len() + 1;
    }
    found.retain(|it| !is_told_or_planned(&text, it.index));
    let is_kept = |vital: &&Vital| {
        let mut same = found.iter().filter(|it| it.sign == vital.sign);
        same.all(|it| it.values == vital.values && it.index >= vital.index)
            && !may_have_lost_decimals(vital, &text)
    };
    found.iter().filter(is_kept).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stated(text: &str) -> String {
        let show = |it: Vital| format!("{:?} {}", it.sign, it.text);
        Vec::from_iter(find(text).into_iter().map(show)).join(", ")
    }

    #[test]
    fn each_sign_is_found_by_its_labels_and_units() {
        for (text, expected) in [
            ("BP 128/76 P 72", "Pressure 128/76, Pulse 72"),
            ("O) BP128/76mmHgP72整", "Pressure 128/76, Pulse 72"),
            ("血圧は128/76、脈拍72回/分", "Pressure 128/76, Pulse 72"),
            ("B P 128/76", "Pressure 128/76"),
            ("BT 36.8 CRP 45", "Temperature 36.8"),
            (
                "KT:37.2℃ HR 88bpm RR 16",
                "Temperature 37.2, Pulse 88, Breathing 16",
            ),
            ("体温38度、咳あり", "Temperature 38"),
            ("36.8℃ 128/76mmHg", "Temperature 36.8, Pressure 128/76"),
            ("SpO298%(RA)", "Saturation 98"),
            ("spo2 94% O2 2L/分", "Saturation 94"),
            ("BW 60.5kg(前回62kg) P 64", "Weight 60.5, Pulse 64"),
            ("前回 BP 150/90、本日 BP 132/80", "Pressure 132/80"),
            (
                "S) 昨日から頭痛\nBP 150/90\nP) 目標 BP 130/80",
                "Pressure 150/90",
            ),
            ("BP 132/80(前回150/90)", "Pressure 132/80"),
            ("S) 頭痛 O) 体温36.5", "Temperature 36.5"),
            ("体重60kg。体重60kg", "Weight 60"),
            ("BT 38、128/76mmHg", "Temperature 38, Pressure 128/76"),
            ("BT 38.5。3日目", "Temperature 38.5"),
            ("BT 38\n1. 肺炎", "Temperature 38"),
            ("BT 38 #1 肺炎", "Temperature 38"),
        ] {
            assert_eq!(stated(text), expected, "{text}");
        }
    }

    #[test]
    fn nothing_doubtful_is_taken() {
        for text in [
            "目標 BP 130/80",
            "BP 130/80未満",
            "BP 130/80 目標",
            "BP 130/80(家庭)",
            "家庭血圧135/85",
            "昨夜は体温38.5℃",
            "38.5℃以上でカロナール",
            "体温38度台",
            "体温36度8分",
            "BT 38.5→36.8℃",
            "36.5℃-37.2℃",
            "P) 30日分",
            "P) BP 130/80",
            "P: 28日分",
            "P: 30",
            "S) 体温39℃",
            "CRP 72",
            "ALP 120",
            "P 3.5",
            "PR 160ms",
            "大動脈 45",
            "体重3kg減",
            "出生体重3.1kg",
            "体重 250g",
            "SpO2 90%以下なら酸素",
            "SpO2 92-95%",
            "BP 1/8/68",
            "BP 76/128",
            "BT 368",
            "BP 150/90 再検 132/80",
            "BP 150/90(再検132/80)",
            "BT 37.8、再検で36.9",
            "PR 160 QRS 90",
            "S) 熱は\n38.5℃\nO) 咽頭発赤",
            "P)\nBP 130/80",
            "BW 6 2.5kg",
            "BT 38。9",
            "BT 38、9",
            "BT 38・9",
            "BT 38 .9",
            "BT 37. 2",
            "BT 37..2",
            "BT 37,2",
            "BT 37.\n2",
            "BT 38度 9分",
            "BT 37度半",
            "BW 65. 5kg",
            "室温36℃",
            "BP 150/90\nBP 132/80",
        ] {
            assert_eq!(stated(text), "", "{text}");
        }
    }

    #[test]
    fn any_text_gives_only_numbers_that_stand_in_it() {
        let parts = Vec::from_iter(
            "BP|P|体温|SpO2|BW|128/76|72|36.8|98|%|℃| |\n|。|(|)|/|.|目標|咳".split('|'),
        );
        let (mut random, mut found) = (fastrand::Rng::with_seed(3), 0);
        for _ in 0..5_000 {
            let text = String::from_iter((0..7).map(|_| parts[random.usize(..parts.len())]));
            let vitals = find(&text);
            for (rank, vital) in vitals.iter().enumerate() {
                let rest = String::from_iter(text.chars().skip(vital.index));
                let after = rest.strip_prefix(&vital.text).expect(&text);
                assert!(!after.starts_with(|it: char| it.is_ascii_digit()), "{text}");
                let values = vital.text.split('/').map(|it| it.parse::<f64>().unwrap());
                assert!(values.eq(vital.values.iter().copied()), "{text}");
                assert!(vitals[..rank]
                    .iter()
                    .all(|it| it.sign != vital.sign && it.index < vital.index));
            }
            assert_eq!(
                find(&format!("目標 {}", text.replace(['\n', '。'], " "))),
                [],
                "{text}"
            );
            found += vitals.len();
        }
        assert!(found > 100);
    }
}
