//! What each reader of a Latin word gives the ranker, for fitting its weights.

use super::letters::Letters;
use super::{literal, read, LatinModel, LatinWord, DIGIT_ALLOWANCE};
use crate::model::Signals;
use crate::paper::words::mask::Mask;
use crate::read::focus::Focus;
use crate::read::number::{self, Expected};
use crate::read::proposal::Proposal;
use crate::read::rank::{self, Weights};
use crate::Model;

/// The proposals, best first, and the signals of the first. Nothing if there is none.
type Tried = Option<(Vec<Proposal>, Signals)>;

pub struct Trial<'a>(LatinWord, &'a LatinModel);

impl<'a> Trial<'a> {
    pub fn new(word: &Mask, model: &'a LatinModel) -> Self {
        let blobs = Vec::from_iter(word.blobs());
        let word = LatinWord {
            frames: super::frames_of(blobs.iter(), model),
            blobs,
            odds: 0.0,
            others: Default::default(),
        };
        Self(word, model)
    }

    pub fn as_entry(&self, focus: &Focus) -> Tried {
        let views = &|| self.0.other_views(self.1);
        let seen = read::Seen::new(&self.0.frames, views);
        let proposals = seen.proposals(focus, 5);
        let signals = seen.signals(&proposals)?;
        Some((proposals, signals))
    }

    pub fn as_number(&self, model: &Model, field: &Expected, weights: &Weights) -> Tried {
        let letters = Letters::new(&self.0.frames).allowing(DIGIT_ALLOWANCE);
        let found = number::find(&letters, model, field, weights)?;
        let signals = found.signals(&letters, field);
        Some((found.proposals, signals))
    }

    pub fn as_written(&self) -> Tried {
        let letters = Letters::new(&self.0.frames);
        let proposals = literal::spellings(&letters, 5);
        let signals = proposals
            .first()
            .map(|_| rank::signals(&letters, &proposals))?;
        Some((proposals, signals))
    }
}
