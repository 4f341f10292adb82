//! The numbers of a chart, made up: vitals, doses, dates, ranges and results.

use super::random::Random;

/// In a form, `d` is any digit, `n` a digit but zero, and `u` a unit.
const FORMS: [&str; 30] = [
    "n.d",
    "nd.d",
    "0.d",
    "0.dn",
    "n.dn",
    "1dd/nd",
    "nd/nd",
    "n/n",
    "n/1d",
    "1d/2d",
    "202d/n/1d",
    "202d.1d.n",
    "nd",
    "1dd",
    "n,d00",
    "nd,000",
    "n-n",
    "nd~nd",
    "-n.d",
    "+n",
    "n.du",
    "ndu",
    "nd0u",
    "0.n5u",
    "n~nu",
    "1日n回",
    "1回n錠",
    "1日n回nd日分",
    "n月1d日",
    "1d:d0",
];
const UNITS: [&str; 14] = [
    "mg", "mg", "mg", "g", "ml", "mL", "μg", "%", "kg", "cm", "mmHg", "°C", "単位", "/分",
];
const BEFORE: [&str; 16] = [
    "体温",
    "血圧",
    "脈拍",
    "体重",
    "身長",
    "血糖",
    "尿酸",
    "BP",
    "BT",
    "HR",
    "SpO2",
    "CRP",
    "Hb",
    "HbA1c",
    "アムロジピン錠",
    "次回",
];

/// The forms of a laboratory's results.
const RESULTS: [&str; 14] = [
    "<0.n", "<nd", ">nd0", ">n.d", "≦n.d", "≧nd", "n+", "(-)", "(+)", "(±)", "(n+)", "n.d↑", "nd↓",
    "nd→nd",
];

/// A number alone, perhaps with its unit.
pub fn number(random: &mut Random) -> String {
    filled(random.pick::<&str>(&FORMS), random)
}

/// A result with a comparator, a grade or an arrow.
pub fn result(random: &mut Random) -> String {
    filled(random.pick::<&str>(&RESULTS), random)
}

fn filled(form: &str, random: &mut Random) -> String {
    let fill = |character| match character {
        'd' => random.below(10).to_string(),
        'n' => (1 + random.below(9)).to_string(),
        'u' => random.pick(&UNITS).to_string(),
        other => other.to_string(),
    };
    form.chars().map(fill).collect()
}

/// A number, more often than not after what it measures.
pub fn entry(random: &mut Random) -> String {
    let before = if random.chance(0.6) {
        *random.pick(&BEFORE)
    } else {
        ""
    };
    format!("{before}{}", number(random))
}
