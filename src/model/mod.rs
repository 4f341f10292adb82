//! Everything that is learned: the network, character profiles and the parameters of a line.

mod characters;
mod file;
mod form;
mod weights;

use crate::classify::line::LineNetwork;
use crate::classify::{Classifier, Network};
use crate::script::{Script, SCRIPTS};
use crate::segment::cuts::CutModel;
use crate::Result;
pub use characters::{Characters, Profile, FORM_STEP, RARITY_STEP};
pub use file::Contents;
#[cfg(feature = "training")]
pub use file::Later;
pub use form::{Measures, Spreads};
use serde::{Deserialize, Serialize};
use std::fmt;
pub(crate) use weights::named_numbers;
pub use weights::{Signals, Terms};

#[cfg(not(target_arch = "wasm32"))]
pub(crate) const BUNDLED: &[u8] = include_bytes!("../../models/ink.model");

/// The rarity of a character that the model lacks.
const UNKNOWN_RARITY: f32 = 12.0;
/// No sound file has a larger one.
const LARGEST_PARAMETER: f32 = 1e4;

/// The trained weights. Immutable, and shared between recognizers.
pub struct Model {
    pub(crate) classifier: Box<dyn Classifier>,
    /// A model of an earlier release has none.
    pub(crate) line_network: Option<LineNetwork>,
    /// Names the classifier's embedding, which a writer's profile is tied to.
    pub(crate) identity: u32,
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
        let (weights, calibration) = (self.weights.to_array(), self.calibration.to_array());
        let numbers = (weights.iter().chain(&calibration)).chain(self.scripts.as_flattened());
        self.cuts.is_sound()
            && numbers
                .chain(self.spreads.numbers())
                .all(|number| number.abs() < LARGEST_PARAMETER)
    }
}

impl Model {
    /// Opens a model file. All of it is checked here, so no later call can fail.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let contents = Contents::read(bytes)?;
        let identity = contents.identity();
        let Contents {
            channels,
            network,
            profiles,
            parameters,
            later,
        } = contents;
        let line_network =
            later.map(|it| LineNetwork::parse(it.line_network).ok_or_else(file::damaged));
        let network = Network::parse(network, channels)
            .filter(|n| n.shapes() > 0)
            .ok_or_else(file::damaged)?;
        let characters = Characters::new(profiles, network.shapes());
        let characters = characters
            .filter(|_| parameters.is_sound())
            .ok_or_else(file::damaged)?;
        Ok(Self {
            classifier: Box::new(network),
            line_network: line_network.transpose()?,
            identity,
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

    #[cfg(feature = "training")]
    pub fn classifier(&self) -> &dyn Classifier {
        &*self.classifier
    }

    /// The log probability of a character after one of a script, or at the start.
    #[doc(hidden)]
    pub fn log_probability(&self, previous: Option<Script>, character: char) -> f32 {
        let row = &self.parameters.scripts[previous.map_or(SCRIPTS, |script| script as usize)];
        let profile = self.characters.get(character);
        let rarity = profile.map_or(UNKNOWN_RARITY, |it| f32::from(it.rarity) * RARITY_STEP);
        row[Script::of(character) as usize] - rarity
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").finish_non_exhaustive()
    }
}
