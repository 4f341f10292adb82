//! Who reads: the model, and what has been learned of the writer.

use crate::classify::{Embedding, Scores};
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
    /// For ink that stands in no line.
    pub fn leaning(self, scores: &Scores) -> Leaning {
        self.leaning_in_line(scores, Embedding::default)
    }

    /// `run` gives the line network's view of the same ink.
    pub fn leaning_in_line(self, scores: &Scores, run: impl FnOnce() -> Embedding) -> Leaning {
        self.writer
            .map(|writer| writer.leaning(scores, &run(), self.model))
            .unwrap_or_default()
    }

    pub fn spreads(self) -> Spreads {
        let mut spreads = self.model.parameters.spreads.clone();
        spreads.space += self.writer.map_or(0.0, Writer::extra_space);
        spreads
    }
}
