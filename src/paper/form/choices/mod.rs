//! Reads tick boxes and printed choices. Each is lined up with the blank on its own, and a network
//! that sees the two side by side proposes what was done to it.

mod drift;
mod marking;
pub(crate) mod model;
pub(crate) mod sheet;
pub(crate) mod target;

use super::field::{conflicts, Content, Field};
use super::identify::Placement;
use super::page::Page;
use super::transform::size_of;
use super::view::{seen, to_cut};
use crate::geometry::{vec2, Bounds};
pub use marking::{Doubt, Mark, Marking};
use sheet::Sheet;
use target::Place;

/// How far past the blank's edge the scan is looked at, in the cut's pixels.
const MARGIN: f32 = 32.0;

/// For each field of the template, a marking for its box or for each of its options.
pub fn read(placement: &Placement) -> Vec<Vec<Marking>> {
    let (blank, fields) = (&placement.template.blank, placement.template.fields());
    let all = fields
        .iter()
        .flat_map(Field::targets)
        .map(|it| to_cut(blank, it));
    let all = Bounds::around(all);
    if all == Bounds::EMPTY {
        return vec![Vec::new(); fields.len()];
    }
    let area = surroundings(all, blank);
    let in_area = |bounds| {
        let Bounds { min, max } = to_cut(blank, bounds);
        Bounds::of(&[min - area.min, max - area.min])
    };
    let places = fields.iter().flat_map(|field| {
        field.targets().into_iter().map(|it| Place {
            area: in_area(it),
            is_box: field.content == Content::Mark,
        })
    });
    let written = fields.iter().filter(|it| !it.content.is_marked());
    let written = Vec::from_iter(written.map(|it| in_area(it.bounds)));
    let form = seen(blank, None, area);
    let copy = seen(placement.page, Some(placement.map), area);
    let sheet = Sheet::new(&form, &Vec::from_iter(places), &written);

    let views = (0..sheet.targets.len()).map(sheet.beside(&copy));
    let mut markings = views.map(|view| {
        let marking = model::propose(&view.values);
        let doubt = view.shift.has_rival.then_some(Doubt::PoorScan);
        Marking {
            doubt: doubt.or(marking.doubt),
            ..marking
        }
    });
    let of_field = |field: &Field| markings.by_ref().take(field.targets().len()).collect();
    let mut markings: Vec<Vec<Marking>> = fields.iter().map(of_field).collect();
    note_conflicts(fields, &mut markings);
    markings
}

/// The part of the blank that has a say on choices within an area.
fn surroundings(area: Bounds, blank: &Page) -> Bounds {
    let [width, height] = size_of(&blank.image);
    let Bounds { min, max } = to_cut(blank, [0.0, 0.0, width, height]).grown(MARGIN);
    let reach = vec2(target::FURTHEST_WORDS, drift::CONTEXT);
    let corners = [area.min - reach, area.max + reach];
    Bounds::of(&corners.map(|it| vec2(it.x.max(min.x).min(max.x), it.y.max(min.y).min(max.y))))
        .whole()
}

fn note_conflicts(fields: &[Field], markings: &mut [Vec<Marking>]) {
    let count = |all: &Vec<Marking>| all.iter().filter(|it| it.is_chosen()).count();
    let conflicts = conflicts(fields, &Vec::from_iter(markings.iter().map(count)));
    let in_conflict = markings.iter_mut().zip(conflicts).filter(|it| it.1);
    for marking in in_conflict.flat_map(|it| it.0) {
        marking.doubt = Some(Doubt::Conflict);
    }
}
