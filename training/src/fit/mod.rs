//! Fits everything of the model but the network, on synthetic lines.

mod adam;
mod cuts;
pub mod logistic;
mod profiles;
pub mod ranker;
pub mod script;
pub mod strikes;
mod weights;

use crate::corpus::{compile, Corpus};
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::features::CHANNELS;
use karute_ink::internals::model::{Contents, Later, Parameters, Profile};
use karute_ink::Model;
use std::collections::BTreeSet;

/// The model file for a trained network, still without its confidence. It takes the line network of the
/// `last` model and, if its character network is the same, its identity.
pub fn model(network: &[u8], last: &[u8], corpus: &Corpus) -> Outcome<Vec<u8>> {
    let (profiles, scripts) = profiles::fit(corpus, &mut Random::new(1));
    let parameters = Parameters {
        spreads: profiles::spreads(corpus, &profiles, &mut Random::new(2)),
        cuts: cuts::fit(corpus, &mut Random::new(3)),
        weights: weights::START,
        scripts,
        calibration: Default::default(),
    };
    let mut contents = Contents {
        channels: CHANNELS,
        network,
        profiles,
        parameters,
        later: None,
    };
    let lexicon = compile(&format!("name\n{}", corpus.names.join("\n")))?;
    weights::fit(&mut contents, corpus, &lexicon, &mut Random::new(4))?;
    let (last, identity) = (Contents::read(last)?, contents.identity());
    contents.later = last.later.map(|it| Later {
        identity: if last.network == network {
            it.identity
        } else {
            identity
        },
        ..it
    });
    Ok(contents.to_bytes())
}

/// Fits the ranker of entries for a model, and writes the model with their confidence.
pub fn rank(model: &[u8], corpus: &Corpus) -> Outcome<()> {
    let (mut contents, random) = (Contents::read(model)?, &mut Random::new(5));
    contents.parameters.calibration =
        ranker::entries::fit(&Model::from_bytes(model)?, corpus, random)?;
    Ok(std::fs::write(crate::MODEL, contents.to_bytes())?)
}

/// The same model with a network that has gained outputs. Only the new characters' profiles are fitted.
pub fn extended(model: &[u8], network: &[u8], corpus: &Corpus) -> Outcome<Vec<u8>> {
    let mut contents = Contents::read(model)?;
    if contents.later.is_none() {
        return Err("the model needs a line network first, or it would lose its identity".into());
    }
    let known = BTreeSet::from_iter(contents.profiles.iter().map(|it| it.character));
    let all = profiles::fit(corpus, &mut Random::new(1)).0;
    let shapes = contents.profiles.last().map(|it| it.shape);
    // additions.py has taken a new shape's exposure out of its bias.
    let new = |it: Profile| Profile {
        exposure: it.exposure * u8::from(Some(it.shape) <= shapes),
        ..it
    };
    contents.profiles.extend(
        all.into_iter()
            .filter(|it| !known.contains(&it.character))
            .map(new),
    );
    contents.profiles.sort_by_key(|it| it.shape);
    contents.network = network;
    Ok(contents.to_bytes())
}
