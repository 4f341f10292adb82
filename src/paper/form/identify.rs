//! Decides which form a page is, if any.

use super::align::RuleIndex;
use super::grid::Grid;
use super::page::Page;
use super::search::propose;
use super::template::Template;
use super::transform::{size_of, Transform};
use super::wording::compare;
use crate::geometry::Bounds;
use std::f32::consts::FRAC_PI_2;

/// A page further than this from every template is none of them.
const MAX_DISSIMILARITY: f32 = 0.45;
/// Words that differ more than this belong to another form on the same grid.
const MAX_UNLIKE_WORDS: f32 = 0.42;
/// How many of a template's proposals are refined. A symmetric grid fits in all four turns.
const REFINED: usize = 4;
/// A proposal has no lean yet, so its rules may lie this many times as far off.
const UNREFINED_SLACK: f32 = 2.0;
/// Copying loses rules but never adds them, so a missing rule counts less than a stray one.
const MISSING_WEIGHT: f32 = 0.7;

/// A template, and how it lies on a page.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub(super) template: &'a Template,
    pub(super) page: &'a Page,
    /// From the template's grid to the page's.
    pub(super) map: Transform,
    dissimilarity: f32,
    has_other_print: bool,
}

impl<'a> Placement<'a> {
    /// The form that the page is a copy of.
    pub fn template(&self) -> &'a Template {
        self.template
    }

    /// From 0 for the blank itself to 1 for nothing in common.
    pub fn dissimilarity(&self) -> f32 {
        self.dissimilarity
    }

    /// How far the page is turned from the blank: degrees anticlockwise, from -180 to 180.
    pub fn angle(&self) -> f32 {
        let [across, down] = self.to_scan().steps_at(self.middle());
        (down[0] - across[1])
            .atan2(across[0] + down[1])
            .to_degrees()
    }

    /// The scan's pixels for each of the blank's.
    pub fn scale(&self) -> f32 {
        self.to_scan().scale_at(self.middle())
    }

    /// Where a point of the blank image lies in the scan.
    pub fn locate(&self, point: [f32; 2]) -> [f32; 2] {
        self.to_scan().apply(point)
    }

    /// The print of the blank that the page does not show, in the cut's pixels.
    pub(super) fn other_print(&self) -> Vec<Bounds> {
        let Self { template, page, .. } = *self;
        match self.has_other_print {
            true => compare(template, page, self.map).differing,
            false => Vec::new(),
        }
    }

    /// Also weighs the print, character by character. `None` if it is another form's.
    fn by_its_print(self) -> Option<Self> {
        let Self { template, page, .. } = self;
        let found = compare(template, page, self.map);
        // Any other print must outweigh the chance differences between two editions' rules.
        let weight = found.share.sqrt();
        (!found.is_another_form).then_some(Self {
            dissimilarity: self.dissimilarity + weight * (MAX_DISSIMILARITY - self.dissimilarity),
            has_other_print: !found.differing.is_empty(),
            ..self
        })
    }

    fn to_scan(self) -> Transform {
        self.template
            .blank
            .to_image
            .inverse()
            .then(self.map)
            .then(self.page.to_image)
    }

    fn middle(&self) -> [f32; 2] {
        size_of(&self.template.blank.image).map(|side| side / 2.0)
    }
}

/// The page's grid after some clockwise quarter turns.
struct Turn {
    grid: Grid,
    index: RuleIndex,
    undo: Transform,
}

impl Page {
    /// The template that this page is a copy of, or `None` if it is none of these.
    pub fn identify<'a>(
        &'a self,
        templates: impl IntoIterator<Item = &'a Template>,
    ) -> Option<Placement<'a>> {
        let grids = std::iter::successors(Some(self.grid.clone()), |grid| Some(grid.turned()));
        let turns: Vec<Turn> = (0..4u8)
            .zip(grids)
            .map(|(quarters, grid)| Turn {
                index: RuleIndex::new(&grid),
                grid,
                undo: Transform::rotation(-f32::from(quarters) * FRAC_PI_2),
            })
            .collect();
        let nearer = |a: &Placement, b: &Placement| a.dissimilarity.total_cmp(&b.dissimilarity);
        let placements = templates.into_iter().filter_map(|template| {
            let nearest = self.place(template, &turns).into_iter().min_by(nearer);
            nearest
                .filter(|it| it.dissimilarity <= MAX_DISSIMILARITY)?
                .by_its_print()
        });
        placements.min_by(nearer)
    }

    fn place<'a>(&'a self, template: &'a Template, turns: &[Turn]) -> Vec<Placement<'a>> {
        let mut proposals = Vec::new();
        for turn in turns {
            for map in propose(&template.blank.grid, &turn.grid) {
                proposals.push((
                    turn.index
                        .dissimilarity(&template.probes, &map, UNREFINED_SLACK),
                    turn,
                    map,
                ));
            }
        }
        proposals.sort_by(|a, b| a.0.total_cmp(&b.0));
        let refined = proposals
            .into_iter()
            .take(REFINED)
            .filter_map(|(_, turn, map)| {
                let turned = turn.index.refine(&template.probes, map);
                let map = turned.then(turn.undo);
                let missing = turn.index.dissimilarity(&template.probes, &turned, 1.0);
                let stray = template.print.stray_share(&self.grid, &map.inverse());
                let agreement = (1.0 - MISSING_WEIGHT * missing) * (1.0 - stray);
                // The words take longest to compare, and cannot save a page whose rules disagree.
                if agreement < 1.0 - MAX_DISSIMILARITY {
                    return None;
                }
                let unlike = 1.0 - template.print.likeness(self, map).unwrap_or(1.0);
                let dissimilarity = (1.0 - agreement * (1.0 - unlike * unlike)).max(0.0);
                (unlike <= MAX_UNLIKE_WORDS).then_some(Placement {
                    template,
                    page: self,
                    map,
                    dissimilarity,
                    has_other_print: false,
                })
            });
        refined.collect()
    }
}
