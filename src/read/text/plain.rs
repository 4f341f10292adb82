//! Reads ink as any run of characters.

use super::vitals;
use crate::coding::caveats;
use crate::evidence::pen::Pen;
use crate::grammar::literal::Literal;
use crate::read::setting::Setting;
use crate::read::{answer, rank};
use crate::search::{search, Beam, Path};
use crate::verdict::{Finding, Veto};
use crate::Candidate;
use std::collections::BTreeSet;

/// It holds enough texts for their shares to serve as confidences.
const LEAST_BEAM: Beam = Beam::new(12, 14.0, 12);

pub fn read(pen: &Pen, top: usize) -> Finding {
    let width = top.max(LEAST_BEAM.width);
    let paths = search(
        pen,
        &Literal(pen.eye.model),
        &[Beam {
            width,
            per_state: width,
            ..LEAST_BEAM
        }],
    );
    let (shares, mut seen) = (
        rank::shares(paths.iter().map(|it| it.score)),
        BTreeSet::new(),
    );
    let candidate = |(path, share): (&Path<_>, f32)| {
        let readings = Vec::from_iter(path.readings());
        let mut candidate = answer::as_written(&Setting::new(pen, &readings), &readings, share);
        flag_if_one_clause(&mut candidate);
        candidate.vitals = vitals::find(&candidate.text);
        candidate
    };
    let texts = paths
        .iter()
        .zip(shares)
        .filter(|it| seen.insert(it.0.text()));
    Finding::of(texts.take(top).map(candidate).collect()).vetoed(Veto::Unchecked)
}

/// A note says many things, and only its mentions have flags. A text of one clause may be filed whole.
pub fn flag_if_one_clause(candidate: &mut Candidate) {
    let text = candidate.text.trim_end_matches(['。', '.']);
    if !text.contains(['。', '、', ',', '\n']) {
        caveats::flag(candidate, "");
    }
}
