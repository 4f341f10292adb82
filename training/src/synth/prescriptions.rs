//! Lines of a prescription, made up. How often each form and each fault occurs is our estimate.

use super::random::Random;
use crate::Outcome;

const PRODUCTS: &str = "training/clinical/drugs.tsv";
const TIMINGS: [&[&str]; 3] = [
    &[
        "朝食後",
        "朝食後",
        "夕食後",
        "眠前",
        "就寝前",
        "起床時",
        "朝",
    ],
    &["朝夕食後", "朝夕食後", "朝夕", "朝昼食後", "朝夕食前"],
    &["毎食後", "毎食後", "毎食後", "毎食前", "毎食間", "ndE"],
];
const DAYS: [u32; 12] = [3, 4, 5, 7, 7, 10, 14, 14, 28, 30, 56, 90];

pub struct Product {
    stem: String,
    form: String,
    /// With its unit.
    strength: String,
}

impl Product {
    pub fn name(&self) -> String {
        format!("{}{}{}", self.stem, self.form, self.strength)
    }
}

/// A row of the file has a stem, a form, and then each strength.
pub fn products() -> Outcome<Vec<Product>> {
    let mut products = Vec::new();
    for row in std::fs::read_to_string(PRODUCTS)?.lines() {
        let [stem, form, ref strengths @ ..] = Vec::from_iter(row.split('\t'))[..] else {
            return Err(format!("{PRODUCTS}: not a drug: {row}").into());
        };
        products.extend(strengths.iter().map(|&strength| Product {
            stem: stem.into(),
            form: form.into(),
            strength: strength.into(),
        }));
    }
    Ok(products)
}

pub fn line(product: &Product, random: &mut Random) -> String {
    let mut phrases = usage(&product.form, random);
    if random.chance(0.12) {
        phrases.remove(random.below(phrases.len()));
    }
    let lead = if random.chance(0.1) { "Rp) " } else { "" };
    format!("{lead}{} {}", drug(product, random), phrases.join(" "))
}

/// Now and then it has a strength that no product has.
fn drug(
    Product {
        stem,
        form,
        strength,
    }: &Product,
    random: &mut Random,
) -> String {
    let number = strength.trim_end_matches(|it: char| !it.is_ascii_digit());
    let unit = &strength[number.len()..];
    let number = match random.chance(0.03) {
        true => (1 + random.below(90)).to_string(),
        false => number.into(),
    };
    match random.below(10) {
        0..=2 => format!("{stem}{number}"),
        3 | 4 => format!("{stem}({number})"),
        5 | 6 => format!("{stem}{number}{unit}"),
        7 | 8 => format!("{stem}{form}{number}{unit}"),
        _ => stem.clone(),
    }
}

fn usage(form: &str, random: &mut Random) -> Vec<String> {
    let unit = *random.pick(match form {
        "カプセル" => &["C", "C", "Cap", "カプセル"][..],
        "細粒" | "顆粒" => &["包", "g"],
        _ => &["T", "T", "錠"],
    });
    let times = *random.pick(&[1, 1, 1, 2, 2, 3, 3, 3]);
    let dose = *random.pick(&[1, 1, 1, 1, 1, 2, 2, 3]);
    let daily = match random.below(100) {
        0 | 1 => (1 + random.below(20)).to_string(),
        2..=4 => (0.5 * times as f32).to_string(),
        _ => (dose * times).to_string(),
    };
    let timings = if random.chance(0.015) {
        random.below(3)
    } else {
        times - 1
    };
    let timing = random.pick(TIMINGS[timings]).to_string();
    let days = format!(
        "{}{}",
        random.pick(&DAYS),
        random.pick(&["日分", "日分", "TD"])
    );
    let amount = format!("{daily}{unit}");
    match random.below(100) {
        0..=39 => vec![amount, format!("分{times}"), timing, days],
        40..=69 => vec![
            amount,
            format!("{times}{}", random.pick(&["×", "x"])),
            timing,
            days,
        ],
        70..=86 => vec![
            format!("1回{dose}{unit}"),
            format!("1日{times}回"),
            timing,
            days,
        ],
        87..=96 => {
            let occasion = random.pick(&["疼痛時", "発熱時", "不眠時", "便秘時", "頓用"]);
            vec![
                format!("{dose}{unit}"),
                occasion.to_string(),
                format!("{}回分", random.pick(&[3, 5, 10])),
            ]
        }
        _ => {
            let schedule = random.pick(&["隔日", "週1回", "月水金", "日曜", "水曜", "透析日"]);
            vec![
                amount,
                format!("分{times}"),
                schedule.to_string(),
                timing,
                days,
            ]
        }
    }
}
