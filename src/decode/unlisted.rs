//! Reads ink without a lexicon: as one character, or as any run of them.

use super::answer;
use super::confidence::SURE;
use super::literal::Literal;
use super::pen::Pen;
use super::search::{search, Beam};
use crate::classify::Scores;
use crate::probability::{keep_best, log_sum};
use crate::{Character, Model, Recognition, Verdict};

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
    let mut seen = Vec::new();
    paths.retain(|path| {
        !seen.contains(&path.text()) && {
            seen.push(path.text());
            true
        }
    });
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
    }
}

/// Look-alikes follow each other, and share their shape's probability by how common they are.
pub fn character(scores: &Scores, strokes: &[usize], model: &Model, top: usize) -> Recognition {
    let mut shapes: Vec<_> = (0..model.network.outputs() as u16 - 1).collect();
    if top <= scores.likely.len() {
        shapes.clone_from(&scores.likely);
    } else {
        keep_best(&mut shapes, top, |&shape| scores.log_probability(shape));
        shapes.retain(|shape| !scores.likely.contains(shape));
        shapes.splice(..0, scores.likely.iter().copied());
    }
    let mut candidates = Vec::new();
    let mut ceiling = 1f32;
    for shape in shapes {
        let commonness = |character| (character, Literal(model).log_probability(None, character));
        let mut members: Vec<_> = model
            .characters
            .of_shape(shape)
            .map(|p| commonness(p.character))
            .collect();
        members.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total = log_sum(members.iter().map(|member| member.1));
        for (character, share) in members.into_iter().take(top - candidates.len()) {
            ceiling = ceiling.min((scores.log_probability(shape) + share - total).exp());
            candidates.push(answer::free(
                vec![Character {
                    text: character.into(),
                    strokes: strokes.to_vec(),
                }],
                ceiling,
            ));
        }
    }
    let is_sure = candidates[0].confidence >= f64::from(SURE) && scores.whole > -0.5;
    Recognition {
        verdict: if is_sure {
            Verdict::Sure
        } else {
            Verdict::Unsure
        },
        candidates,
    }
}
