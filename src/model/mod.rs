//! Everything that is learned: the network, character profiles and the parameters of a line.

mod characters;
mod file;

use crate::classify::Network;
use crate::decode::confidence::Signals;
use crate::decode::context::Spreads;
use crate::decode::pen::Terms;
use crate::segment::cuts::CutModel;
use crate::Result;
pub use characters::{Characters, Profile, Script, FORM_STEP, RARITY_STEP, SCRIPTS};
pub use file::Contents;
use serde::{Deserialize, Serialize};
use std::fmt;

#[cfg(not(target_arch = "wasm32"))]
const BUNDLED: &[u8] = include_bytes!("../../models/ink.model");

/// The trained weights. Immutable, and shared between recognizers.
pub struct Model {
    pub(crate) network: Network,
    pub(crate) characters: Characters,
    pub(crate) parameters: Parameters,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Parameters {
    pub cuts: CutModel,
    pub spreads: Spreads,
    /// The weight of each term of the path score.
    pub weights: Terms,
    /// The log probability of each script after each script and, in the last row, at the start.
    pub scripts: [[f32; SCRIPTS]; SCRIPTS + 1],
    /// The weight of each signal in the log odds that the first candidate is right.
    pub calibration: Signals,
}

impl Parameters {
    fn is_sound(&self) -> bool {
        let numbers = self
            .weights
            .iter()
            .chain(self.scripts.as_flattened())
            .chain(&self.calibration);
        self.cuts.is_sound()
            && numbers
                .chain(self.spreads.numbers())
                .all(|number| number.abs() < 1e4)
    }
}

impl Model {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let Contents {
            network,
            profiles,
            parameters,
        } = Contents::read(bytes)?;
        let network = Network::parse(network)
            .filter(|n| n.outputs() > 1)
            .ok_or_else(file::damaged)?;
        let characters = Characters::new(profiles, network.outputs() - 1);
        let characters = characters
            .filter(|_| parameters.is_sound())
            .ok_or_else(file::damaged)?;
        Ok(Self {
            network,
            characters,
            parameters,
        })
    }

    /// The model that ships with the crate.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn bundled() -> Result<Self> {
        Self::from_bytes(BUNDLED)
    }

    /// Whether the classifier can read a [folded](crate::fold) character. One that it cannot is
    /// still matched, weakly, from its neighbours in an entry.
    pub fn knows(&self, character: char) -> bool {
        self.characters.get(character).is_some()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").finish_non_exhaustive()
    }
}
