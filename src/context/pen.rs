//! Context for strokes, be they a pen's or traced from paper.

use super::{Focus, Matches, Outcome, Pairs};
use crate::classify::Cache;
use crate::decode::diagnosis::{self, LITERAL_BEAM};
use crate::decode::literal::Literal;
use crate::decode::pen::Pen;
use crate::decode::proposal::Proposal;
use crate::decode::search::{search, Reading};
use crate::ink::check_size;
use crate::segment::Arrangement;
use crate::{Ink, Lexicon, Match, Model, Neighbour, Options, Recognition, Result};

/// An entry whose ink scores further below the literal reading's fits badly.
const WORST_FIT: f32 = 1.5;

struct Found<'a> {
    pen: &'a Pen<'a>,
    model: &'a Model,
    proposals: Vec<Proposal>,
    misfit: f32,
}

impl Matches for Found<'_> {
    fn proposals(&mut self) -> &mut Vec<Proposal> {
        &mut self.proposals
    }

    fn fits(&self) -> bool {
        let first = self.proposals.first();
        first.is_some_and(|first| first.kind == Match::Exact) && self.misfit <= WORST_FIT
    }

    fn recognition(&self, lexicon: &Lexicon, top: usize) -> Recognition {
        diagnosis::judge(self.pen, self.model, lexicon, &self.proposals, top)
    }
}

/// Reads the ink as one entry.
pub fn recognize(pen: &Pen, model: &Model, focus: &Focus, top: usize) -> Outcome {
    let find = |shortlist: Option<&[_]>| {
        let (proposals, misfit) = diagnosis::among(pen, model, focus.lexicon, shortlist, top);
        Found {
            pen,
            model,
            proposals,
            misfit,
        }
    };
    focus.read(top, find)
}

/// The lexicon as the options have it. Fails if they do not suit it, or are past a limit.
pub fn focus<'a>(
    lexicon: &'a Lexicon,
    options: &Options,
    model: &Model,
    cache: &mut Cache,
) -> Result<Focus<'a>> {
    let (document_type, problem) = (&options.document_type, &options.problem);
    let mut focus = Focus::new(lexicon, document_type.as_deref(), problem.as_deref())?;
    let texts = options.neighbours.iter().map(|neighbour| match neighbour {
        Neighbour::Text(text) => text.as_str(),
        Neighbour::Ink(_) => "",
    });
    let inks = options.neighbours.iter().filter_map(|it| match it {
        Neighbour::Text(_) => None,
        Neighbour::Ink(ink) => Some(ink),
    });
    Focus::check_neighbours(texts.clone().map(|text| text.chars().count()))?;
    let strokes = inks.clone().flat_map(Ink::strokes);
    check_size(strokes.clone().count(), strokes.map(Vec::len).sum())?;
    if options.mode == crate::Mode::Lexicon {
        focus.infer(|pairs| {
            texts.for_each(|text| pairs.add_text(text));
            inks.for_each(|ink| add_pairs(pairs, ink, model, cache));
        });
    }
    Ok(focus)
}

/// Reads the ink without a lexicon.
pub fn add_pairs(pairs: &mut Pairs, ink: &Ink, model: &Model, cache: &mut Cache) {
    let Some(arrangement) = Arrangement::of(ink, &[]) else {
        return;
    };
    let pen = Pen::for_entry(ink, arrangement, model, cache);
    if let Some(path) = search(&pen, &Literal(model), LITERAL_BEAM).first() {
        let rated = |reading: Reading| (reading.character, pen.shape(reading).exp());
        pairs.add(path.readings().map(rated));
    }
}
