//! Who reads: the model, and what has been learned of the writer.

use crate::classify::Scores;
use crate::model::Spreads;
use crate::writer::{Leaning, Writer};
use crate::Model;

#[derive(Clone, Copy)]
pub struct Eye<'a> {
    pub model: &'a Model,
    pub writer: Option<&'a Writer>,
}

impl<'a> From<&'a Model> for Eye<'a> {
    fn from(model: &'a Model) -> Self {
        Self {
            model,
            writer: None,
        }
    }
}

impl Eye<'_> {
    pub fn leaning(self, scores: &Scores) -> Leaning {
        self.writer
            .map(|writer| writer.leaning(scores, self.model))
            .unwrap_or_default()
    }

    pub fn spreads(self) -> Spreads {
        let mut spreads = self.model.parameters.spreads.clone();
        spreads.space += self.writer.map_or(0.0, Writer::extra_space);
        spreads
    }
}
