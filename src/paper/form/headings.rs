//! Tells whether something has been added to the print that says what a field is for.

use super::field::Field;
use super::printed::{sheet_of, TITLE_SHARE};
use super::template::Template;
use super::view::to_cut;
use crate::geometry::Bounds;
use crate::paper::words::mask::shared;

/// In heights of a heading: what stands this near to it, across and down, may belong to it.
const BESIDE: (f32, f32) = (2.5, 1.0);
/// The words of a title are at least this share as high as the highest of them.
const TITLE_HEIGHT: f32 = 0.8;

/// Whether any of these areas of a copy stands in or right beside the heading of the field's row,
/// that of its column, or the form's title.
pub(super) fn is_added_to(template: &Template, field: &Field, added: &[Bounds]) -> bool {
    let is_beside = |heading: Bounds, area: Bounds| {
        let (common, height) = (shared(heading, area), heading.height());
        common.x > -BESIDE.0 * height && common.y > -BESIDE.1 * height
    };
    !added.is_empty()
        && (headings_of(template, field).into_iter())
            .any(|heading| added.iter().any(|&it| is_beside(heading, it)))
}

fn headings_of(template: &Template, field: &Field) -> Vec<Bounds> {
    let (blank, printed) = (&template.blank, template.printed());
    let (own, sheet) = (to_cut(blank, field.bounds), sheet_of(blank));
    // Print within a field, and the words of a tick box, head no other field.
    let taken = Vec::from_iter(template.fields().iter().flat_map(|it| {
        let area = to_cut(blank, it.bounds);
        let label = printed.label_of(area).filter(|_| it.content.is_marked());
        label.into_iter().chain([area])
    }));
    let phrases = printed.phrases.iter().map(|it| it.bounds);
    let free = Vec::from_iter(phrases.filter(|it| !taken.iter().any(|a| a.contains(it.centre()))));
    let free = || free.iter().copied();

    let before = || free().filter(|&it| shared(it, own).y > 0.0 && it.min.x < own.min.x);
    let above = || free().filter(|&it| shared(it, own).x > 0.0 && it.min.y < own.min.y);
    let top = sheet.min.y + TITLE_SHARE * sheet.height();
    let at_top = || free().filter(|it| it.max.y < top && it.min.y < own.max.y);
    let last = before().max_by(|a, b| a.max.x.total_cmp(&b.max.x));
    let lowest = above().max_by(|a, b| a.max.y.total_cmp(&b.max.y));
    let highest = at_top().map(|it| it.height()).fold(0.0, f32::max);
    // A heading may have several lines, or several words.
    let row =
        before().filter(|&it| last.is_some_and(|last| shared(it, last).x > -2.0 * it.height()));
    let column = above().filter(|&it| lowest.is_some_and(|lowest| shared(it, lowest).y > 0.0));
    let title = at_top().filter(|it| it.height() >= TITLE_HEIGHT * highest);
    row.chain(column).chain(title).collect()
}
