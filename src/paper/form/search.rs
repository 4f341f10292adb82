//! Proposes how a template's grid may lie on a page's: a scale and a shift along each axis.
//!
//! Every pair of a template line and a page line votes for the shift that would join them. The
//! axis with more lines is settled first; along the other, only rules that then meet may vote.

use super::grid::{Grid, Rule};
use super::transform::Transform;

/// The form's size on the page against its size in the template, both at the working size.
const SCALES: [f32; 2] = [0.45, 2.2];
/// Half a step moves the form's edge by less than a bin.
const SCALE_STEP: f32 = 1.006;
/// How far the axes' scales may differ, as from a fax, a sheet feeder or another paper size.
const STRETCH: f32 = 1.16;
/// In the template's working pixels.
const BIN: f32 = 2.0;
const BINS: usize = 1024;
const BLOCK: usize = 16;
const MAX_LINES: usize = 48;
/// Of the template's lines, only the longest vote.
const VOTING_LINES: usize = 24;
const MAX_VOTES: usize = 600;
const PROPOSALS: usize = 5;
/// In bins. Rules this near are one line, since their votes would fall together.
const SAME_LINE: f32 = 1.5;
/// Two fits are compared this far from the middle, about where a form's outer rules lie.
const FORM_EDGE: f32 = 400.0;
/// Fits that differ less than this there would be refined to the same map.
const SAME_FIT: f32 = 8.0;
/// A vote counts this much for the bins beside its own, as paper is not exact to a bin.
const NEIGHBOUR_BIN: f32 = 0.7;
/// Rules that share less of their joint length are not the same rule, even a broken one.
const LEAST_OVERLAP: f32 = 0.2;
/// In bins. Rules this near under the first fit are taken for the same, so their ends vote.
const MATCHED_RULE: f32 = 2.5;
/// An end votes less than a rule, because ends fade in a copy.
const END_WEIGHT: f32 = 0.3;

/// A place on the template, the place on the page that it may be, and how much that counts.
type Vote = (f32, f32, f32);

/// `page = (template + shift) * scale`
#[derive(Clone, Copy)]
struct Fit {
    scale: f32,
    shift: f32,
    votes: f32,
}

impl Fit {
    fn apply(&self, place: f32) -> f32 {
        (place + self.shift) * self.scale
    }
}

/// Maps from the template's grid to the page's that are worth a closer look.
pub(super) fn propose(template: &Grid, page: &Grid) -> Vec<Transform> {
    let richness = |axis: usize| {
        lines(&template.0[axis])
            .iter()
            .map(|line| line.1.sqrt())
            .sum::<f32>()
    };
    let first = usize::from(richness(1) >= richness(0));
    let mut proposals = Vec::new();
    for fit in fit_lines(&lines(&template.0[first]), &lines(&page.0[first])) {
        let votes = crossing_votes(template, page, first, fit);
        let stretched = scales([fit.scale / STRETCH, fit.scale * STRETCH]).map(|scale| {
            let other = best_shift(scale, votes.iter().copied());
            // Where the lines leave it open, the form is not stretched.
            let doubt = (scale / fit.scale).ln().abs();
            Fit {
                votes: other.votes * (1.0 - doubt),
                ..other
            }
        });
        if let Some(other) = stretched.max_by(|a, b| a.votes.total_cmp(&b.votes)) {
            let fits = if first == 0 {
                [fit, other]
            } else {
                [other, fit]
            };
            proposals.push(Transform::scaling(
                fits.map(|it| it.scale),
                fits.map(|it| it.apply(0.0)),
            ));
        }
    }
    proposals
}

fn scales([least, most]: [f32; 2]) -> impl Iterator<Item = f32> {
    std::iter::successors(Some(least), |scale| Some(scale * SCALE_STEP))
        .take_while(move |&scale| scale <= most)
}

/// The places at which rules lie, each with the rules' total length; the longest first.
pub(super) fn lines(rules: &[Rule]) -> Vec<(f32, f32)> {
    let mut lines: Vec<(f32, f32)> = Vec::new();
    for rule in rules {
        match lines
            .iter_mut()
            .find(|line| (line.0 - rule.place).abs() < SAME_LINE * BIN)
        {
            Some(line) => line.1 += rule.length(),
            None => lines.push((rule.place, rule.length())),
        }
    }
    lines.sort_by(|a, b| b.1.total_cmp(&a.1));
    lines.truncate(MAX_LINES);
    lines
}

/// The best few fits that differ from one another.
fn fit_lines(template: &[(f32, f32)], page: &[(f32, f32)]) -> Vec<Fit> {
    let pairs = template
        .iter()
        .take(VOTING_LINES)
        .flat_map(|own| page.iter().map(move |other| (own, other)));
    let pairs: Vec<_> = pairs
        .map(|(own, other)| (own.0, other.0, own.1.sqrt(), other.1 / own.1))
        .collect();
    let mut fits: Vec<Fit> = scales(SCALES)
        .map(|scale| {
            // Lines of like length are more likely to be the same line.
            let votes = pairs.iter().map(|&(own, other, weight, ratio)| {
                (own, other, weight * ratio.min(scale) / ratio.max(scale))
            });
            best_shift(scale, votes)
        })
        .filter(|fit| fit.votes > 0.0)
        .collect();
    fits.sort_by(|a, b| b.votes.total_cmp(&a.votes));
    let mut distinct: Vec<Fit> = Vec::new();
    for fit in fits {
        let is_like = |kept: &Fit| {
            [-FORM_EDGE, FORM_EDGE]
                .iter()
                .all(|&at| (kept.apply(at) - fit.apply(at)).abs() < SAME_FIT * fit.scale)
        };
        if distinct.len() < PROPOSALS && !distinct.iter().any(is_like) {
            distinct.push(fit);
        }
    }
    distinct
}

fn best_shift(scale: f32, votes: impl Iterator<Item = Vote>) -> Fit {
    let mut bins = [0.0f32; BINS];
    let (origin, inverse) = (BINS as f32 / 2.0, 1.0 / scale);
    for (template, page, weight) in votes {
        let index = ((page * inverse - template) / BIN + origin + 0.5) as i32;
        if let Some(bin) = bins.get_mut(index as usize) {
            *bin += weight;
        }
    }
    // Testing a block at once lets the compiler use vector instructions.
    let mut best = Fit {
        scale,
        shift: 0.0,
        votes: 0.0,
    };
    for start in (0..BINS - BLOCK).step_by(BLOCK) {
        let block = &bins[start..start + BLOCK + 2];
        let sums: [f32; BLOCK] =
            std::array::from_fn(|at| block[at + 1] + NEIGHBOUR_BIN * (block[at] + block[at + 2]));
        if sums
            .iter()
            .fold(false, |any, &votes| any | (votes > best.votes))
        {
            for (at, votes) in sums.into_iter().enumerate() {
                if votes > best.votes {
                    best = Fit {
                        scale,
                        shift: ((start + at + 1) as f32 - origin) * BIN,
                        votes,
                    };
                }
            }
        }
    }
    best
}

/// Votes along the other axis, once `fit` has settled the first.
fn crossing_votes(template: &Grid, page: &Grid, first: usize, fit: Fit) -> Vec<Vote> {
    let mut votes = Vec::new();
    for own in &template.0[1 - first] {
        let [start, end] = own.span.map(|along| fit.apply(along));
        for other in &page.0[1 - first] {
            let shared = (end.min(other.span[1]) - start.max(other.span[0]))
                / (end.max(other.span[1]) - start.min(other.span[0]));
            if shared > LEAST_OVERLAP {
                votes.push((own.place, other.place, own.length().sqrt() * shared));
            }
        }
    }
    // The ends of rules vote too, since a form may have no rules across them.
    for own in &template.0[first] {
        for other in &page.0[first] {
            if (fit.apply(own.place) - other.place).abs() < MATCHED_RULE * BIN * fit.scale {
                let weight = END_WEIGHT * own.length().min(other.length() / fit.scale).sqrt();
                votes.extend([0, 1].map(|end| (own.span[end], other.span[end], weight)));
            }
        }
    }
    if votes.len() > MAX_VOTES {
        votes.select_nth_unstable_by(MAX_VOTES, |a, b| b.2.total_cmp(&a.2));
        votes.truncate(MAX_VOTES);
    }
    votes
}
