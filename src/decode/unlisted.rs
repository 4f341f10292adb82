//! Reads ink as any run of characters.

use super::answer;
use super::literal::Literal;
use super::pen::Pen;
use super::search::{search, Beam};
use crate::probability::log_sum;
use crate::{Model, Recognition, Verdict};
use std::collections::BTreeSet;

/// With nothing to check it against, a literal reading is never `sure`.
pub fn text(pen: &Pen, model: &Model, top: usize) -> Recognition {
    let width = top.max(12);
    let mut paths = search(
        pen,
        &Literal(model),
        Beam {
            width,
            margin: 14.0,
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
