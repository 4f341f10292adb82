//! Measures how far a template's rules lie from a page's, and moves them closer.

use super::grid::Grid;
use super::page::WORKING_SIDE;
use super::transform::{Point, Transform};

/// A rule further than this from where it should be, in working pixels, is missing.
const MISSING: f32 = 5.0;
/// Paper bends by this much.
const PLAY: f32 = 0.8;
const PROBE_STEP: f32 = 40.0;
const STRIP: f32 = 8.0;
/// This much of a rule's length counts for nothing, since a printed letter has strokes as long.
const LETTER_LENGTH: f32 = 16.0;
/// Each round of refining ignores rules further off than this, from a rough proposal's error down to
/// the paper's.
const TOLERANCES: [f32; 6] = [14.0, 10.0, 8.0, 6.0, 5.0, 4.0];
/// Small beside the probes' total weight of 1, so that it decides only what no rule does.
const DAMPING: f32 = 5e-4;

/// A point on one of a template's rules.
pub(super) struct Probe {
    axis: usize,
    point: Point,
    /// All of a template's add up to 1.
    weight: f32,
}

/// A rule weighs as the root of its length, so that a form's small boxes count beside its frame.
pub(super) fn probes(grid: &Grid) -> Vec<Probe> {
    let mut probes = Vec::new();
    for (axis, rule) in grid.rules() {
        let points = rule.points(axis, PROBE_STEP);
        let weight = rule.firmness * (rule.length() - LETTER_LENGTH).sqrt() / points.len() as f32;
        probes.extend(points.map(|point| Probe {
            axis,
            point,
            weight,
        }));
    }
    let total: f32 = probes.iter().map(|probe| probe.weight).sum();
    probes.iter_mut().for_each(|probe| probe.weight /= total);
    probes
}

/// For each axis and each narrow strip of a page, the places of the rules that cross it, in order.
pub(super) struct RuleIndex([Vec<Vec<f32>>; 2]);

impl RuleIndex {
    pub fn new(grid: &Grid) -> Self {
        Self(grid.0.each_ref().map(|rules| {
            let mut strips = vec![Vec::new(); strip_of(WORKING_SIDE) + 1];
            for rule in rules {
                let crossed = strips
                    .iter_mut()
                    .enumerate()
                    .take(strip_of(rule.span[1]) + 1);
                for (index, strip) in crossed.skip(strip_of(rule.span[0])) {
                    strip.push(rule.place_at((index as f32 + 0.5) * STRIP - WORKING_SIDE));
                }
            }
            strips
                .iter_mut()
                .for_each(|strip| strip.sort_by(f32::total_cmp));
            strips
        }))
    }

    /// The way along `axis` to the nearest rule; infinite if there is none.
    fn gap(&self, axis: usize, point: Point) -> f32 {
        let strip = self.0[axis]
            .get(strip_of(point[1 - axis]))
            .map_or(&[][..], Vec::as_slice);
        let next = strip.partition_point(|&place| place < point[axis]);
        let gap = |index: usize| {
            strip
                .get(index)
                .map_or(f32::INFINITY, |place| place - point[axis])
        };
        let (before, after) = (gap(next.wrapping_sub(1)), gap(next));
        if before.abs() < after {
            before
        } else {
            after
        }
    }

    /// Sas and Pejcz's dissimilarity: the weighted distance from each of the template's rules to
    /// the page's nearest. Here it is taken along the rules and capped, and runs from 0 to 1.
    pub fn dissimilarity(&self, probes: &[Probe], map: &Transform, slack: f32) -> f32 {
        let unit = slack * map.scale_at([0.0; 2]);
        let distances = probes.iter().map(|probe| {
            let gap = self.gap(probe.axis, map.apply(probe.point));
            probe.weight * ((gap.abs() / unit - PLAY) / (MISSING - PLAY)).clamp(0.0, 1.0)
        });
        distances.sum()
    }

    /// Lets the map lean and converge so that the rules meet, trusting ever nearer ones.
    pub fn refine(&self, probes: &[Probe], mut map: Transform) -> Transform {
        // Coordinates in this unit are near 1, which keeps the equations well conditioned.
        let unit = WORKING_SIDE / 2.0;
        let scale = map.scale_at([0.0; 2]);
        for tolerance in TOLERANCES {
            let mut equations = Equations::damped();
            for probe in probes {
                let point = map.apply(probe.point);
                let gap = self.gap(probe.axis, point);
                let error = gap / (tolerance * scale);
                if error.abs() < 1.0 {
                    let [x, y] = point.map(|value| value / unit);
                    let row = match probe.axis {
                        0 => [x, y, 1.0, 0.0, 0.0, 0.0, -x * x, -x * y],
                        _ => [0.0, 0.0, 0.0, x, y, 1.0, -x * y, -y * y],
                    };
                    equations.add(
                        row,
                        gap / unit,
                        probe.weight * (1.0 - error * error).powi(2),
                    );
                }
            }
            let [a, b, c, d, e, f, g, h] = equations.solve();
            map = map.then(Transform([
                [1.0 + a, b, c * unit],
                [d, 1.0 + e, f * unit],
                [g / unit, h / unit, 1.0],
            ]));
        }
        map
    }
}

fn strip_of(along: f32) -> usize {
    ((along + WORKING_SIDE) / STRIP) as usize
}

/// The normal equations of a least-squares fit, each row ending in its right-hand side.
struct Equations([[f32; 9]; 8]);

impl Equations {
    /// Damping holds still whatever the rules leave open, and keeps every pivot positive.
    fn damped() -> Self {
        Self(std::array::from_fn(|i| {
            std::array::from_fn(|j| if i == j { DAMPING } else { 0.0 })
        }))
    }

    fn add(&mut self, row: [f32; 8], target: f32, weight: f32) {
        for (equation, factor) in self.0.iter_mut().zip(row) {
            for (sum, term) in equation.iter_mut().zip(row) {
                *sum += weight * factor * term;
            }
            equation[8] += weight * factor * target;
        }
    }

    fn solve(mut self) -> [f32; 8] {
        for column in 0..8 {
            let pivot = self.0[column].map(|term| term / self.0[column][column]);
            for equation in &mut self.0 {
                let factor = equation[column];
                for (term, step) in equation.iter_mut().zip(pivot) {
                    *term -= factor * step;
                }
            }
            self.0[column] = pivot;
        }
        self.0.map(|equation| equation[8])
    }
}
