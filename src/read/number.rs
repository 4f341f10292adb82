//! Reads ink as a number. A field's limits flag a value, and have no say in how it is read.

use super::entry::LITERAL_BEAM;
use super::proposal::Proposal;
use super::verdict::SURE;
use super::{answer, confidence, quantities, text};
use crate::evidence::Witness;
use crate::grammar::literal::Literal;
use crate::grammar::number::{chart_values, Pattern, EACH_CHARACTER};
use crate::probability::log_sum;
use crate::search::{search, Beam};
use crate::{Error, ErrorKind, Flag, Model, Options, Recognition, Result, Verdict};

const BEAM: Beam = Beam {
    width: 48,
    margin: 22.0,
    per_state: 6,
};
/// The log odds that a writer puts something else in a field for a number.
const NO_NUMBER: f32 = -5.0;
/// A path's score tempers the classifier, to leave a language its say. A number has no language, so
/// its confidence takes the classifier at about its own word.
const SHARPNESS: f32 = 1.3;
/// A reading with less confidence is not worth offering.
const NEGLIGIBLE: f32 = 1e-4;
/// A 2 may look more like a Z, but a digit this far below the classifier's choice is not `sure`.
const UNLIKE_A_DIGIT: f32 = 5.0;
/// The share of a step that is put down to binary fractions.
const STEP_TOLERANCE: f64 = 1e-6;

/// What a field asks of its number.
pub struct Expected {
    pattern: Pattern,
    min: Option<f64>,
    max: Option<f64>,
    step: Option<f64>,
}

impl Expected {
    pub fn of(options: &Options) -> Result<Self> {
        let Options { min, max, step, .. } = *options;
        let cause = if [min, max, step].iter().flatten().any(|it| !it.is_finite()) {
            "min, max and step must be finite numbers"
        } else if step.is_some_and(|step| step <= 0.0) {
            "step must be above zero"
        } else if min.zip(max).is_some_and(|(min, max)| min > max) {
            "min must not be above max"
        } else {
            let pattern = Pattern::parse(options.pattern.as_deref())?;
            return Ok(Self {
                pattern,
                min,
                max,
                step,
            });
        };
        Err(Error::new(ErrorKind::InvalidOptions, cause))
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

    /// The values of a folded text, and what is wrong with it.
    pub fn check(&self, text: &str) -> (Vec<f64>, Vec<Flag>) {
        let matched = self.pattern.values(text);
        let is_off_pattern = matched.is_none();
        let values = matched.or_else(|| chart_values(text)).unwrap_or_default();
        let is_off_step = |value: &f64, step: f64| {
            let steps = (value - self.min.unwrap_or(0.0)) / step;
            (steps - steps.round()).abs() > STEP_TOLERANCE
        };
        let any = |limit: Option<f64>, breaks: &dyn Fn(&f64, f64) -> bool| {
            limit.is_some_and(|limit| values.iter().any(|value| breaks(value, limit)))
        };
        let flags = [
            (is_off_pattern, Flag::OffPattern),
            (any(self.min, &|&value, min| value < min), Flag::BelowMin),
            (any(self.max, &|&value, max| value > max), Flag::AboveMax),
            (any(self.step, &is_off_step), Flag::OffStep),
        ];
        (
            values,
            flags.iter().filter(|it| it.0).map(|it| it.1).collect(),
        )
    }
}

pub fn read(pen: &impl Witness, model: &Model, expected: &Expected, top: usize) -> Recognition {
    let numbers = search(pen, &expected.pattern, BEAM);
    let others = search(pen, &Literal(model), LITERAL_BEAM);
    let numbers = numbers.iter().map(|path| Proposal::literal(path, 0.0));
    let mut proposals: Vec<Proposal> = Vec::new();
    let offer = |found: Proposal, proposals: &mut Vec<Proposal>| {
        if !proposals.iter().any(|it| it.spells_the_same(&found)) {
            proposals.push(found);
        }
    };
    for found in
        numbers.chain(others.iter().map(|path| {
            Proposal::literal(path, NO_NUMBER + EACH_CHARACTER * path.steps.len() as f32)
        }))
    {
        offer(found, &mut proposals);
    }
    Proposal::sort(&mut proposals);
    let Some(first) = proposals.first().cloned() else {
        return Recognition::nothing();
    };
    let text_of = |proposal: &Proposal| String::from_iter(proposal.written());
    let has_form = |proposal: &Proposal| expected.pattern.values(&text_of(proposal)).is_some();
    // A reading of another form leaves no doubt about one that has the field's own.
    let may_rival = |rival: &Proposal| has_form(rival) || !has_form(&first);
    for rival in quantities::rivals(pen, &first)
        .into_iter()
        .filter(may_rival)
    {
        offer(rival, &mut proposals);
    }
    Proposal::sort(&mut proposals);
    let mut rivals = quantities::in_doubt(pen, &proposals);
    rivals.retain(|&at| may_rival(&proposals[at]));

    let total = log_sum(proposals.iter().map(|it| it.score * SHARPNESS));
    let share = |at: usize| {
        (proposals[at].score * SHARPNESS - total)
            .exp()
            .min(confidence::SUREST)
    };
    let rest = (1..proposals.len()).filter(|at| !rivals.contains(at) && share(*at) > NEGLIGIBLE);
    let mut ceiling = 1f32;
    let candidate = |at: usize| {
        ceiling = ceiling.min(share(at));
        let mut characters = answer::characters(pen, &proposals[at].readings);
        text::join_degrees(&mut characters);
        let mut candidate = answer::free(characters, ceiling);
        (candidate.values, candidate.flags) = expected.check(&text_of(&proposals[at]));
        if rivals.contains(&at) || (at == 0 && !rivals.is_empty()) {
            candidate.flags.push(Flag::NumberInDoubt);
        }
        candidate
    };
    let order = [0].into_iter().chain(rivals.iter().copied()).chain(rest);
    let candidates = Vec::from_iter(order.take(top).map(candidate));
    let is_clear = first
        .readings
        .iter()
        .all(|&it| pen.doubt(it) < UNLIKE_A_DIGIT);
    let verdict = match &candidates[0] {
        best if best.values.is_empty() => Verdict::Unknown,
        best if best.flags.is_empty() && share(0) >= SURE && is_clear => Verdict::Sure,
        _ => Verdict::Unsure,
    };
    Recognition::new(verdict, candidates)
}
