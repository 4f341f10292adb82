//! Reads ink as any run of characters.

use super::vitals;
use crate::coding::caveats;
use crate::evidence::pen::Pen;
use crate::grammar::literal::Literal;
use crate::read::answer;
use crate::read::proposal::Proposal;
use crate::read::rank::Reader;
use crate::read::setting::Setting;
use crate::search::{search, Beam};
use crate::verdict::{Finding, Veto};
use crate::Candidate;

/// It holds enough texts to tell how far the first one leads.
const LEAST_BEAM: Beam = Beam::new(12, 14.0, 12);

/// Best first, each text once.
pub fn proposals(pen: &Pen, top: usize) -> Vec<Proposal> {
    let width = top.max(LEAST_BEAM.width);
    let beam = Beam {
        width,
        per_state: width,
        ..LEAST_BEAM
    };
    Proposal::distinct(&search(pen, &Literal(pen.eye.model), &[beam]))
}

pub fn read(pen: &Pen, top: usize) -> Finding {
    let proposals = proposals(pen, top);
    let candidate = |(Proposal { readings, .. }, confidence): (&Proposal, f32)| {
        let mut candidate = answer::as_written(&Setting::new(pen, readings), readings, confidence);
        flag_if_one_clause(&mut candidate);
        candidate.vitals = vitals::find(&candidate.text);
        candidate
    };
    let confident = proposals
        .iter()
        .zip(Reader::Plain.confidences(pen, &proposals));
    Finding::of(confident.take(top).map(candidate).collect()).vetoed(Veto::Unchecked)
}

/// A note says many things, and only its mentions have flags. A text of one clause may be filed whole.
pub fn flag_if_one_clause(candidate: &mut Candidate) {
    let text = candidate.text.trim_end_matches(['。', '.']);
    if !text.contains(['。', '、', ',', '\n']) {
        caveats::flag(candidate, "");
    }
}
