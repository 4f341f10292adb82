//! Fits everything of the model but the network, on synthetic lines.

mod adam;
pub mod calibration;
mod cuts;
pub mod logistic;
mod profiles;
pub mod script;
mod weights;

use crate::corpus::{compile, Corpus};
use crate::synth::random::Random;
use crate::Outcome;
use karute_ink::internals::classify::features::CHANNELS;
use karute_ink::internals::model::{Contents, Parameters};
use karute_ink::Model;

/// The model file for a trained network.
pub fn model(network: &[u8], corpus: &Corpus) -> Outcome<Vec<u8>> {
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
    };
    let lexicon = compile(&format!("name\n{}", corpus.names.join("\n")))?;
    weights::fit(&mut contents, corpus, &lexicon, &mut Random::new(4))?;
    let model = Model::from_bytes(&contents.to_bytes())?;
    contents.parameters.calibration = calibration::fit(&model, corpus, &mut Random::new(5))?;
    Ok(contents.to_bytes())
}
