//! How a drug is to be taken.

use serde::Serialize;

/// What a line of a prescription gives or implies. A part that it leaves open is absent.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Order {
    /// The amount of one day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub daily: Option<f64>,
    /// The amount that is taken at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dose: Option<f64>,
    /// Of `daily` and `dose`: 錠, カプセル, 包, 枚, 個, 滴, 吸入, 単位, mg, g or mL.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// The amount that is handed out, as for an ointment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total: Option<f64>,
    /// Of `total`: one of those, or 本.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_unit: Option<&'static str>,
    /// How many times a day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times: Option<u32>,
    /// When it is taken, such as 毎食後, or the occasion if it is taken as needed, such as 疼痛時. A
    /// drug that is not taken every day has its days here, and no `times` or `daily`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timing: Option<String>,
    /// For how many days.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
    /// It is taken only as needed (頓用).
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub as_needed: bool,
    /// For how many occasions, as in 10回分.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    /// How it is applied, such as 塗布 or 点眼.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<String>,
    /// Where it is applied, such as 腰 or 両眼.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<String>,
    /// The line says `do`: as it was last prescribed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub as_before: bool,
    /// All else that the line says, such as 一包化.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

impl Order {
    /// A line that says all of it after a drug's name, and that reads back as the same order.
    pub(crate) fn spelled(&self, name: &str) -> String {
        let (unit, total_unit) = (self.unit.unwrap_or(""), self.total_unit.unwrap_or(""));
        let words = [
            Some(name.to_owned()),
            self.dose.map(|it| format!("1回{it}{unit}")),
            self.times.map(|it| format!("1日{it}回")),
            self.daily.map(|it| format!("(1日{it}{unit})")),
            self.as_needed.then(|| "頓用".into()),
            self.timing.clone(),
            self.site.clone(),
            self.method.clone(),
            self.count.map(|it| format!("{it}回分")),
            self.days.map(|it| format!("{it}日分")),
            self.total.map(|it| format!("全{it}{total_unit}")),
            self.as_before.then(|| "do".into()),
            self.remark.clone(),
        ];
        Vec::from_iter(words.into_iter().flatten().filter(|it| !it.is_empty())).join(" ")
    }
}
