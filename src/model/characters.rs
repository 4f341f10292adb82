//! What the model knows of each character besides its shape.

use crate::classify::Shape;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Profile {
    pub character: char,
    pub shape: Shape,
    /// The mean of each of its [measures](super::Measures), in steps of [`FORM_STEP`].
    pub form: [i8; 5],
    /// Minus its log probability among its script, in steps of [`RARITY_STEP`].
    pub rarity: u8,
    /// The log of how much oftener than the rarest the network saw its shape, in the same steps.
    pub exposure: u8,
}

pub const FORM_STEP: f32 = 0.02;
pub const RARITY_STEP: f32 = 0.1;

/// Profiles by character and by shape.
pub struct Characters {
    /// Sorted by shape; within one, the likeliest first.
    profiles: Vec<Profile>,
    /// For each code point of the basic plane, its index in `profiles`.
    indices: Vec<u16>,
}

impl Characters {
    /// Nothing unless the profiles are sorted, and name every shape and no other.
    pub fn new(profiles: Vec<Profile>, shapes: usize) -> Option<Self> {
        let runs = profiles.chunk_by(|a, b| a.shape == b.shape);
        if !runs.map(|run| usize::from(run[0].shape)).eq(0..shapes) {
            return None;
        }
        let mut indices = vec![u16::MAX; 1 << 16];
        for (index, profile) in profiles.iter().enumerate() {
            *indices.get_mut(profile.character as usize)? = u16::try_from(index).ok()?;
        }
        Some(Self { profiles, indices })
    }

    #[inline]
    pub fn get(&self, character: char) -> Option<&Profile> {
        self.profiles
            .get(usize::from(*self.indices.get(character as usize)?))
    }

    pub fn of_shape(&self, shape: Shape) -> impl Iterator<Item = &Profile> {
        let first = self
            .profiles
            .partition_point(|profile| profile.shape < shape);
        self.profiles[first..]
            .iter()
            .take_while(move |profile| profile.shape == shape)
    }
}
