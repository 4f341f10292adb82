//! The phrases of a prescription beside its drug, from `lexicons/usage.tsv`.

use crate::trie::Trie;
use std::sync::LazyLock;

/// In a form, it stands for a number.
pub const NUMBER: char = '#';
/// And this for one of the units.
const UNIT: char = '@';
/// Each unit with the ways to write it, and the log probability of each.
const UNITS: [(&str, &[(&str, f32)]); 12] = [
    (
        "錠",
        &[
            ("錠", 0.0),
            ("T", 0.0),
            ("t", -2.0),
            ("Tab", -2.0),
            ("tab", -2.0),
        ],
    ),
    (
        "カプセル",
        &[
            ("C", -1.0),
            ("カプセル", -2.0),
            ("Cap", -2.0),
            ("cap", -2.0),
            ("c", -3.0),
        ],
    ),
    ("包", &[("包", -1.0), ("P", -2.0), ("袋", -3.0)]),
    ("g", &[("g", -1.0)]),
    ("mg", &[("mg", -2.0)]),
    ("mL", &[("mL", -2.0), ("ml", -2.0), ("cc", -3.0)]),
    ("枚", &[("枚", -1.0)]),
    ("個", &[("個", -2.0), ("コ", -3.0), ("ケ", -3.0)]),
    ("本", &[("本", -2.0), ("瓶", -3.0), ("キット", -3.0)]),
    ("滴", &[("滴", -2.0)]),
    ("吸入", &[("吸入", -2.0), ("噴霧", -3.0), ("パフ", -3.0)]),
    ("単位", &[("単位", -2.0), ("U", -3.0)]),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// What opens the line, such as Rp).
    Lead,
    /// One that the drug's family does not list.
    Strength,
    /// The other phrases say of what it is the amount.
    Amount,
    Dose,
    Daily,
    Total,
    /// 分3 and 3× divide a day's amount.
    Divided,
    /// ×3 is written for that, and for a dose that is repeated.
    Repeated,
    Times,
    /// 3回 is the times a day, or the count of a drug that is taken as needed.
    Occasions,
    Count,
    Days,
    Weeks,
    Timing,
    /// It is not taken every day.
    Schedule,
    AsNeeded,
    Occasion,
    Method,
    Site,
    AsBefore,
    /// The doses of a day differ.
    Uneven,
    Remark,
    Joint,
}

const ROLES: [(&str, Role); 23] = [
    ("lead", Role::Lead),
    ("strength", Role::Strength),
    ("amount", Role::Amount),
    ("dose", Role::Dose),
    ("daily", Role::Daily),
    ("total", Role::Total),
    ("divided", Role::Divided),
    ("repeated", Role::Repeated),
    ("times", Role::Times),
    ("occasions", Role::Occasions),
    ("count", Role::Count),
    ("days", Role::Days),
    ("weeks", Role::Weeks),
    ("timing", Role::Timing),
    ("schedule", Role::Schedule),
    ("as-needed", Role::AsNeeded),
    ("occasion", Role::Occasion),
    ("method", Role::Method),
    ("site", Role::Site),
    ("as-before", Role::AsBefore),
    ("uneven", Role::Uneven),
    ("remark", Role::Remark),
    ("joint", Role::Joint),
];

#[derive(Debug, Clone, Copy)]
pub struct Phrase {
    pub role: Role,
    /// Its log probability against the usual phrases.
    pub rarity: f32,
    pub unit: Option<&'static str>,
    /// What it says, where that is not how it is written.
    pub meaning: Option<&'static str>,
}

pub type Phrases = Trie<Option<Phrase>>;

/// Those that may stand before the drug, those that are part of it, and those after it.
pub static PHRASES: LazyLock<[Phrases; 3]> = LazyLock::new(|| {
    let mut phrases: [Phrases; 3] = Default::default();
    for line in include_str!("../../lexicons/usage.tsv").lines() {
        let cells = Vec::from_iter(line.split('\t'));
        let role = ROLES
            .iter()
            .find(|it| it.0 == cells[0])
            .expect("the table has known roles")
            .1;
        let rarity: f32 = cells[1].parse().expect("each row has its log probability");
        for cell in &cells[2..] {
            let (form, meaning) = cell
                .split_once('=')
                .map_or((*cell, None), |it| (it.0, Some(it.1)));
            let mut add = |form: &str, unit, more: f32| {
                let phrase = Phrase {
                    role,
                    rarity: rarity + more,
                    unit,
                    meaning,
                };
                phrases[(role as usize).min(2)]
                    .entry(form.chars())
                    .get_or_insert(phrase);
            };
            if !form.contains(UNIT) {
                add(form, None, 0.0);
            }
            for (unit, spellings) in UNITS.into_iter().filter(|_| form.contains(UNIT)) {
                (spellings.iter()).for_each(|it| add(&form.replace(UNIT, it.0), Some(unit), it.1));
            }
        }
    }
    phrases
});
