//! The grammar of any run of characters. It knows how common each is, and which script follows which.

use super::search::Grammar;
use crate::model::{Model, Script, RARITY_STEP, SCRIPTS};

/// The rarity of a character that the model lacks.
const UNKNOWN_RARITY: f32 = 12.0;

#[derive(Clone, Copy)]
pub struct Literal<'a>(pub &'a Model);

impl Literal<'_> {
    /// The log probability of a character after one of a script, or at the start.
    pub fn log_probability(&self, previous: Option<Script>, character: char) -> f32 {
        let row = &self.0.parameters.scripts[previous.map_or(SCRIPTS, |script| script as usize)];
        let rarity = self
            .0
            .characters
            .get(character)
            .map_or(UNKNOWN_RARITY, |p| f32::from(p.rarity) * RARITY_STEP);
        row[Script::of(character) as usize] - rarity
    }
}

impl Grammar for Literal<'_> {
    type State = Option<Script>;
    const NEVER_GAINS: bool = true;

    fn start(&self) -> Self::State {
        None
    }

    fn follow(
        &self,
        state: Self::State,
        likely: &[(char, f32)],
        mut visit: impl FnMut(char, Self::State, f32),
    ) {
        for &(character, _) in likely {
            visit(
                character,
                Some(Script::of(character)),
                self.log_probability(state, character),
            );
        }
    }

    fn finish(&self, state: Self::State) -> Option<f32> {
        state.map(|_| 0.0)
    }
}
