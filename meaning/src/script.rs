//! What www/lib/meaning.ts calls. Only numbers cross, so the script needs no glue: a text is pushed
//! one code point at a time, and the next call takes it.

use crate::lab::Remark;
use crate::order::Parts;
use crate::pattern::{Limits, Pattern, Source};
use crate::statement::Statement;
use std::cell::RefCell;

thread_local! {
    static TEXT: RefCell<String> = const { RefCell::new(String::new()) };
    static PATTERN: RefCell<Option<String>> = const { RefCell::new(None) };
    static VALUES: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

#[no_mangle]
extern "C" fn push(code_point: u32) {
    let character = char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER);
    if !crate::fold::is_invisible(character) {
        TEXT.with_borrow_mut(|text| text.push(character));
    }
}

/// A byte of the remarks, one of those that are mentioned, and one for whether a cue stands at an end.
#[no_mangle]
extern "C" fn read_statement() -> u32 {
    let text = TEXT.take();
    let Statement {
        core,
        remarks,
        mentioned,
    } = Statement::of(&text);
    let is_at_an_end = core.len() < text.chars().count();
    u32::from_le_bytes([remarks.0, mentioned.0, is_at_an_end.into(), 0])
}

/// For the next check.
#[no_mangle]
extern "C" fn take_pattern() {
    PATTERN.set(Some(TEXT.take()));
}

/// A byte with a bit for each fault, one for the kind of any lab remark, and one for which it is. A
/// bound is given as the value. NaN is no limit, and no text has the form of a faulty pattern.
#[no_mangle]
extern "C" fn check_number(min: f64, max: f64, step: f64) -> u32 {
    let [min, max, step] = [min, max, step].map(|it| it.is_finite().then_some(it));
    let pattern = Pattern::parse(PATTERN.take().as_deref());
    let is_faulty = pattern.is_err();
    let found =
        (pattern.unwrap_or_default()).check(&TEXT.take(), Source::Typed, Limits { min, max, step });
    let (kind, which, values) = match found.remark {
        None => (0, 0, found.values),
        Some(Remark::Bound(which, bound)) => (1, which, vec![bound]),
        Some(Remark::Grade(which)) => (2, which, found.values),
        Some(Remark::Arrow(arrow)) => (3, usize::from(arrow == '↓'), found.values),
    };
    VALUES.set(values);
    let faults = [
        found.is_off_pattern || is_faulty,
        found.is_below_min,
        found.is_above_max,
        found.is_off_step,
    ];
    let faults = (faults.iter().rev()).fold(0, |bits, &it| (bits << 1) | u8::from(it));
    u32::from_le_bytes([faults, kind, which as u8, 0])
}

/// Both have a bit for each part of an order.
#[no_mangle]
extern "C" fn open_parts(given: u32) -> u32 {
    Parts(given).open().0
}

/// One of the last check's numbers, or NaN past their end.
#[no_mangle]
extern "C" fn value(index: usize) -> f64 {
    VALUES.with_borrow(|values| values.get(index).copied().unwrap_or(f64::NAN))
}
