//! A summary for people.

use super::summary::{Figures, Summary, Times};
use super::Case;
use crate::output::{name_of, percent};

pub(super) fn describe(summary: &Summary<'_>) -> Vec<String> {
    let Summary {
        file, figures, top, ..
    } = summary;
    let mut lines = vec![format!(
        "{file}: {} records, mode {}",
        figures.count,
        name_of(summary.mode)
    )];
    if !summary.errors.is_empty() {
        lines.push(format!(
            "  not measured, for errors: {}",
            summary.errors.len()
        ));
    }
    if figures.count == 0 {
        return lines;
    }
    let Times {
        mean,
        p50,
        p95,
        max,
    } = summary.milliseconds;
    let mut add = |name: &str, value: String| lines.push(format!("  {name:<16} {value}"));
    add(
        "first candidate",
        format!(
            "{}  ({} of {})",
            percent(figures.accuracy),
            figures.correct,
            figures.count
        ),
    );
    add(&format!("in the top {top}"), percent(figures.top_accuracy));
    let edits = format!(
        "{} edits in {}",
        figures.character_errors, figures.characters
    );
    add(
        "characters",
        format!("{}  ({edits})", percent(figures.character_accuracy)),
    );
    let [sure, unsure, unknown] = [figures.sure, figures.unsure, figures.unknown].map(percent);
    add(
        "verdicts",
        format!("sure {sure}, unsure {unsure}, unknown {unknown}"),
    );
    add("wrong and sure", figures.wrong_and_sure.to_string());
    add("number changed", percent(figures.number_changed));
    add(
        "milliseconds",
        format!("mean {mean:.2}, p50 {p50:.2}, p95 {p95:.2}, max {max:.2}"),
    );

    if !summary.groups.is_empty() {
        let headings = [
            "records",
            "first",
            "in top",
            "sure",
            "unknown",
            "wrong+sure",
        ];
        lines.extend([String::new(), row("group", headings.map(String::from))]);
        lines.extend(
            summary
                .groups
                .iter()
                .map(|(name, figures)| group_row(name, figures)),
        );
    }
    let headings = ["records", "mean", "right"];
    lines.extend([String::new(), row("confidence", headings.map(String::from))]);
    for band in summary.calibration.iter().filter(|band| band.count > 0) {
        let cells = [
            band.count.to_string(),
            percent(band.confidence),
            percent(band.accuracy),
        ];
        lines.push(row(&format!("{} to {}", band.from, band.to), cells));
    }
    if !summary.worst.is_empty() {
        lines.extend([String::new(), "  worst cases".into()]);
        lines.extend(summary.worst.iter().copied().map(describe_case));
    }
    lines.push(String::new());
    lines
}

fn row<const N: usize>(name: &str, cells: [String; N]) -> String {
    format!(
        "  {name:<16}{}",
        cells.map(|cell| format!("{cell:>11}")).concat()
    )
}

fn group_row(name: &str, figures: &Figures) -> String {
    let cells = [
        figures.count.to_string(),
        percent(figures.accuracy),
        percent(figures.top_accuracy),
        percent(figures.sure),
        percent(figures.unknown),
        figures.wrong_and_sure.to_string(),
    ];
    row(name, cells)
}

fn describe_case(case: &Case) -> String {
    let Case {
        line, label, text, ..
    } = case;
    let text = if text.is_empty() { "nothing" } else { text };
    let rank = case
        .rank
        .map_or("not listed".into(), |rank| format!("candidate {rank}"));
    let (verdict, confidence) = (name_of(case.verdict), percent(case.confidence));
    format!("  line {line}: {label} read as {text} ({verdict}, {confidence}; the label is {rank})")
}
