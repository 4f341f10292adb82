//! Calendar days, as the masters and a clinic's lists write them.

use crate::message::message;
use crate::{fold, Error, ErrorKind, Result};
use chrono::{Datelike, NaiveDate};
use karute_ink_meaning::calendar::{is_day, Era};
use std::fmt;

const SECONDS_A_DAY: u64 = 24 * 60 * 60;
/// The masters' days begin at midnight in Japan.
const JAPAN_OFFSET_SECONDS: u64 = 9 * 60 * 60;
/// The number that a spreadsheet gives to 1970-01-01.
const SERIAL_OF_1970: u32 = 25_569;

/// A day as the number YYYYMMDD, so that days sort as numbers do.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Date(pub u32);

impl Date {
    /// Stands for a day that is past and that no list names.
    pub const LONG_AGO: Self = Self(1);
    /// What the masters write for an end that is not planned.
    pub const NEVER: Self = Self(99_999_999);

    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        is_day(year, month, day).then(|| Self(year * 10_000 + month * 100 + day))
    }

    /// Reads 20250331, 2025-03-31, 2025/3/31, 2025年3月31日, R7.3.31, 令和7年3月31日 and a
    /// spreadsheet's day number. An order such as 3/4/2025 has two meanings, so it is not read.
    pub fn parse(text: &str) -> Option<Self> {
        let day = text.split_once(':').map_or(text, |(before, _)| {
            before.rsplit_once([' ', 'T']).map_or(before, |it| it.0)
        });
        let day = fold(day).replace(',', "").replace("元年", "1年");
        let day = day.strip_suffix(".0").unwrap_or(&day);
        let era = Era::beginning(day);
        let digits: Vec<&str> = (day.split(|c: char| !c.is_ascii_digit()))
            .filter(|digits| !digits.is_empty())
            .collect();
        let number = |at: usize| digits[at].parse::<u32>().ok();
        match (digits.len(), digits.first()?.len(), era) {
            (3, 1 | 2, Some(era)) => Self::new(era.zero + number(0)?, number(1)?, number(2)?),
            (3, 4, None) => Self::new(number(0)?, number(1)?, number(2)?),
            (1, 8, None) => number(0).and_then(|n| Self::new(n / 10_000, n / 100 % 100, n % 100)),
            (1, 5, None) => number(0)?.checked_sub(SERIAL_OF_1970).map(Self::after_1970),
            _ => None,
        }
    }

    /// The same for a day that a person wrote. A list may count an era on past its end, but in
    /// handwriting such a year is more likely misread.
    #[cfg(feature = "paper")]
    pub fn parse_written(text: &str) -> Option<Self> {
        let day = Self::parse(text)?;
        let is_within = Era::beginning(text).is_none_or(|era| {
            era.western((day.0 / 10_000).saturating_sub(era.zero))
                .is_some()
        });
        is_within.then_some(day)
    }

    /// The day that a caller gave, or else today in Japan.
    pub fn given_or_today(given: Option<&str>) -> Result<Self> {
        let Some(text) = given else {
            let days = (seconds_since_1970() + JAPAN_OFFSET_SECONDS) / SECONDS_A_DAY;
            return Ok(Self::after_1970(days as u32));
        };
        Self::parse(text).ok_or_else(|| {
            let cause = message!("option.day", text);
            Error::new(ErrorKind::InvalidOptions, cause)
        })
    }

    fn of(day: Option<NaiveDate>) -> Self {
        let day = day.and_then(|it| Self::new(it.year() as u32, it.month(), it.day()));
        day.unwrap_or(Self::LONG_AGO)
    }

    fn after_1970(days: u32) -> Self {
        Self::of(NaiveDate::from_epoch_days(days as i32))
    }

    /// The day before.
    pub fn eve(self) -> Self {
        let day =
            NaiveDate::from_ymd_opt((self.0 / 10_000) as i32, self.0 / 100 % 100, self.0 % 100);
        Self::of(day.and_then(|it| it.pred_opt()))
    }

    /// As YYYY-MM-DD, unless it only stands for a day.
    pub fn shown(self) -> Option<String> {
        (self != Self::LONG_AGO && self != Self::NEVER).then(|| self.to_string())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = (self.0 / 10_000, self.0 / 100 % 100, self.0 % 100);
        write!(formatter, "{year:04}-{month:02}-{day:02}")
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn seconds_since_1970() -> u64 {
    let elapsed = std::time::UNIX_EPOCH.elapsed();
    elapsed.map_or(0, |elapsed| elapsed.as_secs())
}

#[cfg(target_arch = "wasm32")]
fn seconds_since_1970() -> u64 {
    (js_sys::Date::now() / 1000.0) as u64
}

#[cfg(test)]
mod tests {
    use super::Date;

    #[test]
    fn a_day_is_read_in_every_form_that_lists_use() {
        for text in [
            "20250331",
            "20,250,331",
            "20250331.0",
            "2025-03-31",
            "２０２５／３／３１",
            "2025/3/31 0:00",
            "2025-03-31T09:30:00",
            "2025年3月31日",
            "R7.3.31まで",
            "令和7年3月31日",
            "45747",
        ] {
            assert_eq!(Date::parse(text), Some(Date(20_250_331)), "{text}");
        }
        assert_eq!(Date::parse("令和元年5月1日"), Some(Date(20_190_501)));
        for text in ["", "0", "99999999", "2025-02-29", "3/4/2025", "25/3/31"] {
            assert_eq!(Date::parse(text), None, "{text}");
        }
    }

    #[test]
    fn any_day_comes_back_from_its_text_and_follows_the_day_before() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            let days = rng.u32(..60_000);
            let day = Date::after_1970(days);
            assert_eq!(Date::parse(&day.to_string()), Some(day));
            assert_eq!(Date::after_1970(days + 1).eve(), day);
        }
    }
}
