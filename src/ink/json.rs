//! Ink in JSON. The limits are checked point by point, so oversized ink is never built.

use super::{check_size, Ink, InkRecord, Point};
use crate::message::message;
use crate::{Error, ErrorKind, Result};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::Deserialize;
use std::fmt;

/// In characters. Serde quotes the offending string, however long.
const LONGEST_CAUSE: usize = 200;

/// Reads `{"strokes": ink, ...}` or a bare ink that begins on this line of its file.
pub(super) fn parse_record(text: &str, line: usize) -> InkRecord {
    let mut tally = Tally::default();
    let mut json = serde_json::Deserializer::from_str(text);
    let parsed = json
        .deserialize_any(RecordVisitor(&mut tally))
        .and_then(|record| json.end().map(|()| record));
    match (parsed, tally.refusal) {
        (Ok(record), _) => InkRecord { line, ..record },
        (Err(_), Some(refusal)) => InkRecord::new(line, Err(refusal.on_line(line))),
        (Err(error), None) => InkRecord::new(line, Err(describe(&error, line))),
    }
}

/// Restates serde's error with the line counted from the start of the file.
pub(super) fn describe(error: &serde_json::Error, first_line: usize) -> Error {
    let full = error.to_string();
    let cause = match full.rsplit_once(" at line ") {
        _ if error.is_eof() => "the JSON is cut off",
        Some((cause, _)) => cause,
        None => &full,
    };
    let cause: String = cause.chars().take(LONGEST_CAUSE).collect();
    let line = first_line + error.line().saturating_sub(1);
    let message = message!("ink.json", line, column = error.column(), cause);
    Error::new(ErrorKind::InvalidInk, message)
}

/// The size so far, and the error of ours that serde's own type cannot carry.
#[derive(Default)]
struct Tally {
    strokes: usize,
    points: usize,
    refusal: Option<Error>,
}

impl Tally {
    fn pass<T, E: de::Error>(&mut self, result: Result<T>) -> std::result::Result<T, E> {
        result.map_err(|refusal| E::custom(self.refusal.insert(refusal)))
    }

    fn check<E: de::Error>(&mut self) -> std::result::Result<(), E> {
        self.pass(check_size(self.strokes, self.points))
    }
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Key {
    Strokes,
    Label,
    Kind,
    Slip,
    Icd10,
    X,
    Y,
    #[serde(other)]
    Other,
}

type Parsed<T, E> = std::result::Result<T, E>;

struct RecordVisitor<'a>(&'a mut Tally);

impl<'de> Visitor<'de> for RecordVisitor<'_> {
    type Value = InkRecord;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object with \"strokes\", or a list of strokes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, strokes: A) -> Parsed<InkRecord, A::Error> {
        let ink = InkVisitor(self.0).visit_seq(strokes)?;
        Ok(InkRecord::new(0, Ok(ink)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Parsed<InkRecord, A::Error> {
        let (mut ink, mut label, mut group, mut icd10) = (None, None, None, None);
        while let Some(key) = map.next_key()? {
            match key {
                Key::Strokes if ink.is_some() => return Err(de::Error::duplicate_field("strokes")),
                Key::Strokes => ink = Some(map.next_value_seed(InkVisitor(self.0))?),
                Key::Label => label = text_of(map.next_value()?),
                Key::Kind | Key::Slip => group = text_of(map.next_value()?).or(group),
                Key::Icd10 => icd10 = text_of(map.next_value()?),
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        let ink = ink.ok_or_else(|| de::Error::custom("the record has no \"strokes\""))?;
        Ok(InkRecord {
            label,
            group,
            icd10,
            ..InkRecord::new(0, Ok(ink))
        })
    }
}

/// Tools that guess types write the label of a digit as a number.
fn text_of(value: serde_json::Value) -> Option<String> {
    match value {
        serde_json::Value::String(text) => Some(text),
        serde_json::Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

struct InkVisitor<'a>(&'a mut Tally);

impl<'de> DeserializeSeed<'de> for InkVisitor<'_> {
    type Value = Ink;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Parsed<Ink, D::Error> {
        json.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for InkVisitor<'_> {
    type Value = Ink;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of strokes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Parsed<Ink, A::Error> {
        let mut strokes = Vec::new();
        while let Some(stroke) = list.next_element_seed(StrokeVisitor(self.0))? {
            strokes.push(stroke);
            self.0.strokes += 1;
            self.0.check()?;
        }
        self.0.pass(Ink::new(strokes))
    }
}

struct StrokeVisitor<'a>(&'a mut Tally);

impl<'de> DeserializeSeed<'de> for StrokeVisitor<'_> {
    type Value = Vec<Point>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Parsed<Vec<Point>, D::Error> {
        json.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for StrokeVisitor<'_> {
    type Value = Vec<Point>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a stroke: a list of points")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Parsed<Vec<Point>, A::Error> {
        let mut points = Vec::new();
        while let Some(point) = list.next_element_seed(PointVisitor)? {
            points.push(point);
            self.0.points += 1;
            self.0.check()?;
        }
        Ok(points)
    }
}

struct PointVisitor;

impl<'de> DeserializeSeed<'de> for PointVisitor {
    type Value = Point;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Parsed<Point, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for PointVisitor {
    type Value = Point;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a point: [x, y], [x, y, t] or {x, y}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Parsed<Point, A::Error> {
        let (x, y) = (list.next_element()?, list.next_element()?);
        while list.next_element::<IgnoredAny>()?.is_some() {}
        point_of(x, y)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Parsed<Point, A::Error> {
        let (mut x, mut y) = (None, None);
        while let Some(key) = map.next_key()? {
            match key {
                Key::X => x = Some(map.next_value()?),
                Key::Y => y = Some(map.next_value()?),
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        point_of(x, y)
    }
}

/// `JSON.stringify` writes NaN as null.
fn point_of<E: de::Error>(x: Option<Option<f64>>, y: Option<Option<f64>>) -> Parsed<Point, E> {
    match (x.flatten(), y.flatten()) {
        (Some(x), Some(y)) => Ok(Point { x, y }),
        _ => Err(E::custom("a point needs an x and a y that are numbers")),
    }
}
