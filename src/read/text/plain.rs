//! Reads ink as any run of characters.

use crate::evidence::pen::Pen;
use crate::grammar::literal::Literal;
use crate::probability::log_sum;
use crate::read::answer;
use crate::search::{search, Beam};
use crate::{Model, Recognition, Verdict};
use std::collections::BTreeSet;

/// The beam holds enough texts for their shares to serve as confidences.
const LEAST_WIDTH: usize = 12;
const MARGIN: f32 = 14.0;

/// With nothing to check it against, a literal reading is never `sure`.
pub fn read(pen: &Pen, model: &Model, top: usize) -> Recognition {
    let width = top.max(LEAST_WIDTH);
    let mut paths = search(
        pen,
        &Literal(model),
        Beam {
            width,
            margin: MARGIN,
            per_state: width,
        },
    );
    let total = log_sum(paths.iter().map(|path| path.score));
    let mut seen = BTreeSet::new();
    paths.retain(|path| seen.insert(path.text()));
    let candidates: Vec<_> = (paths.iter().take(top))
        .map(|path| {
            answer::free(
                answer::characters(pen, &path.readings().collect::<Vec<_>>()),
                (path.score - total).exp(),
            )
        })
        .collect();
    Recognition {
        verdict: if candidates.is_empty() {
            Verdict::Unknown
        } else {
            Verdict::Unsure
        },
        candidates,
        narrowing: None,
    }
}
