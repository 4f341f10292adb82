//! Turns a compiled lexicon back into rows, so that it can merge with other sources.

use super::fault::Parsed;
use super::sink::Sink;
use crate::lexicon::row::Row;
use crate::lexicon::{EntryId, Lexicon, Part};

pub(super) fn read(lexicon: &Lexicon, sink: &mut Sink) -> Parsed<()> {
    if lexicon.context().is_some() {
        sink.warn(
            "dropped-context",
            "its document types and problems were left out",
        );
    }
    let table = &lexicon.table;
    for part in Part::ALL {
        for id in 0..lexicon.automaton(part).len() as EntryId {
            let key = lexicon.key(part, id);
            for stored in table.meanings(lexicon.row(part, id)) {
                let entry = table.entry(stored, &key);
                let mut row = Row {
                    standard: entry.standard.map(Into::into),
                    reading: entry.reading.map(Into::into),
                    needs_modifier: entry.needs_modifier,
                    mined: table.is_mined(stored),
                    order: table.order(stored),
                    prior: table.prior(stored),
                    ..Row::new(part, &entry.text)
                };
                for (system, code) in &entry.codes {
                    sink.set_code(&mut row, system, code);
                }
                sink.take(row, None)?;
            }
        }
    }
    Ok(())
}
