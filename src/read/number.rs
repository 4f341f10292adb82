//! Reads ink as a number. A field's limits flag a value, and have no say in how it is read.

use super::features::Features;
use super::proposal::Proposal;
use super::rank::{self, Reader, Weights, CONTENDING};
use super::setting::Setting;
use super::{answer, quantities};
use crate::evidence::Witness;
use crate::fold::numbers_apart;
use crate::grammar::literal::{Literal, LITERAL_BEAM};
use crate::grammar::number::Numbers;
use crate::message::message;
use crate::model::Signals;
use crate::search::{search, Beam, Reading};
use crate::verdict::{Finding, Veto};
use crate::{fold, Candidate, Comparator, Error, ErrorKind, Flag, Model, Options, Result};
use karute_ink_meaning::lab::{Remark, GRADES};
use karute_ink_meaning::pattern::{Limits, Pattern, Source};

const BEAM: Beam = Beam::new(48, 22.0, 6);
/// A 2 may look more like a Z, but a digit this far below the classifier's choice is not `sure`.
const UNLIKE_A_DIGIT: f32 = 5.0;
/// A gap between digits leaves a doubt if it is within these shares of one that parts two numbers.
pub const DOUBTFUL_GAPS: [f32; 2] = [0.85, 1.5];

/// In the order of [`karute_ink_meaning::lab::COMPARATORS`].
const COMPARATORS: [Comparator; 4] = [
    Comparator::Below,
    Comparator::AtMost,
    Comparator::Above,
    Comparator::AtLeast,
];

/// What a field asks of its number.
pub struct Expected {
    pattern: Pattern,
    limits: Limits,
}

impl Expected {
    pub fn of(options: &Options) -> Result<Self> {
        let Options { min, max, step, .. } = *options;
        let invalid = |cause| Error::new(ErrorKind::InvalidOptions, cause);
        if [min, max, step].iter().flatten().any(|it| !it.is_finite()) {
            return Err(invalid(message!("option.not-finite")));
        } else if step.is_some_and(|step| step <= 0.0) {
            return Err(invalid(message!("option.step")));
        } else if min.zip(max).is_some_and(|(min, max)| min > max) {
            return Err(invalid(message!("option.range")));
        }
        let pattern = Pattern::parse(options.pattern.as_deref().map(fold).as_deref());
        Ok(Self {
            pattern: pattern.map_err(|cause| invalid(message!("option.pattern", cause)))?,
            limits: Limits { min, max, step },
        })
    }

    /// Any number of a chart.
    #[cfg(feature = "paper")]
    pub fn any() -> Self {
        Self::of(&Options::default()).expect("the default options are valid")
    }

    #[cfg(feature = "paper")]
    pub fn has_pattern(&self) -> bool {
        self.pattern.has_forms()
    }

    pub fn takes(&self, text: &str) -> bool {
        self.pattern.values(text, Source::Ink).is_some()
    }

    /// Gives a candidate the values of its text, and the flags for what is wrong with it.
    pub fn check(&self, candidate: &mut Candidate, source: Source) {
        let found = (self.pattern).check(&numbers_apart(&candidate.text), source, self.limits);
        let flags = [
            (found.is_off_pattern, Flag::OffPattern),
            (found.is_below_min, Flag::BelowMin),
            (found.is_above_max, Flag::AboveMax),
            (found.is_off_step, Flag::OffStep),
        ];
        candidate.values = found.values;
        candidate.flags = flags.iter().filter(|it| it.0).map(|it| it.1).collect();
        candidate.flags.extend(found.remark.map(|it| match it {
            Remark::Bound(which, bound) => {
                (candidate.comparator, candidate.bound) = (Some(COMPARATORS[which]), Some(bound));
                Flag::Comparator
            }
            Remark::Grade(which) => {
                candidate.grade = Some(GRADES[which][0]);
                Flag::Grade
            }
            Remark::Arrow(arrow) => {
                candidate.arrow = Some(arrow);
                Flag::Arrow
            }
        }));
    }
}

/// What the search finds in the ink of a number.
pub struct Found {
    /// Best first, and not empty.
    pub proposals: Vec<Proposal>,
    /// Those of them that leave a real doubt about the first.
    rivals: Vec<usize>,
}

pub fn read(
    (pen, reader): (&impl Witness, Reader),
    model: &Model,
    expected: &Expected,
    top: usize,
) -> Finding {
    let Some(found) = find(pen, model, expected, reader.weights()) else {
        return Finding::default();
    };
    let confidence = reader.confidence(found.signals(pen, expected));
    found.offer(pen, expected, &confidence.of_all(&found.proposals), top)
}

pub fn find(
    pen: &impl Witness,
    model: &Model,
    expected: &Expected,
    weights: &Weights,
) -> Option<Found> {
    let grammar = Numbers(&expected.pattern, Literal(model));
    let text_of = |proposal: &Proposal| String::from_iter(proposal.written());
    let has_form = |proposal: &Proposal| expected.takes(&text_of(proposal));
    let featured = |proposal: Proposal| Proposal {
        features: Features {
            shape: proposal.readings.iter().map(|&it| pen.shape(it)).sum(),
            length: proposal.readings.len() as f32,
            off_pattern: (expected.pattern.has_forms() && !has_form(&proposal)).into(),
            ..Features::default()
        },
        ..proposal
    };
    let paths = search(pen, &grammar, &[BEAM, LITERAL_BEAM]);
    let mut proposals = Vec::from_iter(Proposal::distinct(&paths).into_iter().map(featured));
    let best = proposals
        .iter()
        .min_by(|a, b| weights.weighed(b).total_cmp(&weights.weighed(a)));
    let first = best?.clone();
    // A reading of another form leaves no doubt about one that has the field's own.
    let may_rival = |rival: &Proposal| has_form(rival) || !has_form(&first);
    for rival in quantities::rivals(pen, &first) {
        if may_rival(&rival) && !proposals.iter().any(|it| it.spells_the_same(&rival)) {
            proposals.push(featured(rival));
        }
    }
    // Whoever writes 39,2 means 39.2, so it is no rival of that. But 3,500 is one of 3.500.
    let is_a_twin =
        |it: &Proposal| !has_form(it) && text_of(it).replace([',', '・'], ".") == text_of(&first);
    if has_form(&first) && !expected.pattern.has_forms() {
        proposals.retain(|it| !is_a_twin(it));
    }
    weights.rank(&mut proposals);
    let above = as_above(pen, &proposals[0]).filter(|_| !expected.pattern.has_forms());
    if let Some(above) = &above {
        proposals.retain(|it| !it.spells_the_same(above));
        proposals.insert(0, above.clone());
    }
    let mut rivals = quantities::in_doubt(pen, &proposals);
    rivals.extend(above.map(|_| 1).filter(|it| !rivals.contains(it)));
    rivals.retain(|&at| may_rival(&proposals[at]));
    Some(Found { proposals, rivals })
}

impl Found {
    pub fn signals(&self, pen: &impl Witness, expected: &Expected) -> Signals {
        rank::signals_of_finding(&self.proposals, |it| self.offer(pen, expected, it, 0))
    }

    fn offer(
        &self,
        pen: &impl Witness,
        expected: &Expected,
        confidences: &[f32],
        top: usize,
    ) -> Finding {
        let (Self { proposals, rivals }, first) = (self, &self.proposals[0]);
        let rest = (1..proposals.len())
            .filter(|at| !rivals.contains(at) && proposals[*at].score > first.score - CONTENDING);
        let spell = |at: usize, strictness: f32, confidence: f32| {
            let readings = &proposals[at].readings;
            let setting = Setting::new(pen, readings).parting_numbers_by(strictness);
            let mut candidate = answer::as_written(&setting, readings, confidence);
            expected.check(&mut candidate, Source::Ink);
            candidate
        };
        let mut candidates = vec![spell(0, 1.0, confidences[0])];
        for strictness in DOUBTFUL_GAPS {
            let respaced = spell(0, strictness, confidences[0] / 2.0);
            // Nor does a gap that is too narrow to part two numbers, in a field that has no room for two.
            let is_off = |it: &Candidate| it.flags.contains(&Flag::OffPattern);
            let is_idle =
                expected.pattern.has_forms() && is_off(&respaced) && candidates[0].flags.is_empty();
            if !is_idle && candidates.iter().all(|it| it.text != respaced.text) {
                candidates[0].confidence = respaced.confidence;
                candidates.push(respaced);
            }
        }
        candidates.extend(rivals.iter().map(|&at| spell(at, 1.0, confidences[at])));
        if candidates.len() > 1 {
            let doubt = |it: &mut Candidate| it.flags.push(Flag::NumberInDoubt);
            candidates.iter_mut().for_each(doubt);
        }
        candidates.extend(rest.take(top).map(|at| spell(at, 1.0, confidences[at])));
        let mut finding = Finding {
            is_foreign: candidates[0].values.is_empty()
                && candidates[0].bound.is_none()
                && candidates[0].grade.is_none(),
            ..Finding::of(candidates)
        };
        finding.veto_if(
            pen.knows_order() && is_touched_up(pen, &first.readings),
            Veto::Revised,
        );
        let is_unclear = pen.worst_doubt(&first.readings) >= UNLIKE_A_DIGIT;
        let is_open = may_have_a_sign(pen, &first.readings);
        finding.veto_if(is_open || is_unclear, Veto::Ink);
        finding
    }
}

/// A > is often drawn just like a 7, but lower than the digits. Gives how far its foot stands above
/// theirs, in their height.
fn low_seven(pen: &impl Witness, readings: &[Reading]) -> Option<f32> {
    const LOW: f32 = 0.8;
    let [first, next, ..] = readings else {
        return None;
    };
    let (own, digit) = (pen.place(first.edge)?.1, pen.place(next.edge)?.1);
    let is_low = first.character == '7'
        && next.character.is_ascii_digit()
        && own.height() < LOW * digit.height();
    is_low.then(|| (digit.max.y - own.max.y) / digit.height())
}

/// The same with > for such a 7, if that floats above the line. It is then the likelier reading.
fn as_above(pen: &impl Witness, first: &Proposal) -> Option<Proposal> {
    const FLOATING: f32 = 0.1;
    low_seven(pen, &first.readings).filter(|&it| it > FLOATING)?;
    let mut above = Proposal::free(first.readings.clone(), first.score + 1.0);
    above.readings[0].character = '>';
    Some(above)
}

/// Whether a first or last digit may be a comparator, a grade or an arrow, as 7400 may be >400.
fn may_have_a_sign(pen: &impl Witness, readings: &[Reading]) -> bool {
    /// In log probability.
    const NEAR: f32 = 7.0;
    let is_near = |(&end, signs): (&Reading, &str)| {
        let is_near = |character| pen.shape(Reading { character, ..end }) > pen.shape(end) - NEAR;
        end.character.is_ascii_digit() && signs.chars().any(is_near)
    };
    let ends = readings.first().into_iter().chain(readings.last());
    low_seven(pen, readings).is_some() || ends.zip(["<>", "+↑↓"]).any(is_near)
}

/// Whether ink was added to a digit after the next was written, is a third stroke, or stands above its neighbour. It may
/// be a caret, a point or a strike that was taken for part of a digit.
fn is_touched_up(pen: &impl Witness, readings: &[Reading]) -> bool {
    let is_odd = |pair: &[Reading]| {
        let [first, second] = [0, 1].map(|at| pen.strokes(pair[at].edge));
        let boxes = pen.place(pair[0].edge).zip(pen.place(pair[1].edge));
        let are_digits = pair.iter().all(|it| it.character.is_ascii_digit());
        let is_raised = boxes
            .filter(|it| are_digits && it.0 .0 == it.1 .0)
            .is_some_and(|((_, a), (_, b))| {
                a.min.y - b.min.y > a.height() / 2.0 || b.min.y - a.min.y > 0.7 * a.height()
            });
        (!second.is_empty() && first.last() > second.first()) || is_raised
    };
    let is_crowded = |it: &Reading| it.character.is_ascii_digit() && pen.strokes(it.edge).len() > 2;
    readings.windows(2).any(is_odd) || readings.iter().any(is_crowded)
}
