//! The model file: an envelope around the contents in postcard's encoding.
//!
//! The network of version 1 sees only the maps of ink. That of version 2 also sees the pen's direction.
//! Version 3 goes on with the line network.

use super::{Parameters, Profile};
use crate::classify::features::{CHANNELS, ORIENTATIONS};
use crate::envelope::Envelope;
use crate::{Error, ErrorKind, Result};
use serde::{Deserialize, Serialize};

const ENVELOPE: Envelope = Envelope {
    signature: b"KINKMODL",
    version: 3,
    noun: "noun.model",
    invalid: ErrorKind::InvalidModel,
};

#[derive(Serialize, Deserialize)]
pub struct Contents<'a> {
    /// How many channels of the features the network sees, which the format's version decides.
    #[serde(skip)]
    pub channels: usize,
    pub network: &'a [u8],
    pub profiles: Vec<Profile>,
    pub parameters: Parameters,
    #[serde(skip)]
    pub later: Option<Later<'a>>,
}

/// What follows from version 3 on.
#[derive(Serialize, Deserialize)]
pub struct Later<'a> {
    /// Names the character network's hidden layers. It is the checksum of the first network that had
    /// them, so that a network which only gains outputs keeps it, and with it its writers' profiles.
    pub identity: u32,
    pub line_network: &'a [u8],
}

pub fn damaged() -> Error {
    ENVELOPE.damaged()
}

impl<'a> Contents<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let (version, body) = ENVELOPE.open_with_version(bytes)?;
        let (contents, rest) = postcard::take_from_bytes(body).map_err(|_| damaged())?;
        let later = (version >= 3).then(|| postcard::from_bytes(rest).map_err(|_| damaged()));
        Ok(Self {
            channels: if version == 1 { ORIENTATIONS } else { CHANNELS },
            later: later.transpose()?,
            ..contents
        })
    }

    /// What a writer's profile is tied to.
    pub fn identity(&self) -> u32 {
        let stated = self.later.as_ref().map(|it| it.identity);
        stated.unwrap_or_else(|| crc32fast::hash(self.network))
    }

    #[cfg(any(all(test, not(target_arch = "wasm32")), feature = "training"))]
    pub fn to_bytes(&self) -> Vec<u8> {
        let (version, body) = match &self.later {
            Some(later) => (ENVELOPE.version, postcard::to_allocvec(&(self, later))),
            None if self.channels == ORIENTATIONS => (1, postcard::to_allocvec(self)),
            None => (2, postcard::to_allocvec(self)),
        };
        Envelope {
            version,
            ..ENVELOPE
        }
        .seal(&body.expect("plain data always encodes"))
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::model::BUNDLED;
    use crate::Model;

    fn kind(bytes: &[u8]) -> Option<ErrorKind> {
        Model::from_bytes(bytes).err().map(|error| error.kind())
    }

    #[test]
    fn round_trips() {
        assert!(Contents::read(BUNDLED).unwrap().to_bytes() == BUNDLED);
    }

    #[test]
    fn refuses_cut_damaged_foreign_and_newer_files() {
        let mut random = fastrand::Rng::with_seed(4);
        for end in (0..20).chain((0..30).map(|_| random.usize(..BUNDLED.len()))) {
            assert_eq!(kind(&BUNDLED[..end]), Some(ErrorKind::InvalidModel));
        }
        for _ in 0..30 {
            let mut bytes = BUNDLED.to_vec();
            bytes[random.usize(12..BUNDLED.len())] ^= random.u8(1..);
            assert_eq!(kind(&bytes), Some(ErrorKind::InvalidModel));
        }
        assert_eq!(kind(b"<!doctype html>"), Some(ErrorKind::InvalidModel));
        assert_eq!(
            kind(b"KINKMODL\x04\0\0\0"),
            Some(ErrorKind::UnsupportedVersion)
        );
    }

    #[test]
    fn refuses_parts_that_do_not_fit_under_a_right_checksum() {
        let changes: [fn(&mut Contents); 5] = [
            |contents| contents.later.as_mut().unwrap().line_network = b"cut",
            |contents| contents.profiles[9].shape = u16::MAX,
            |contents| contents.parameters.cuts.first.truncate(3),
            |contents| contents.parameters.weights.shape = f32::NAN,
            |contents| contents.network = &contents.network[1..],
        ];
        for change in changes {
            let mut contents = Contents::read(BUNDLED).unwrap();
            change(&mut contents);
            assert_eq!(kind(&contents.to_bytes()), Some(ErrorKind::InvalidModel));
        }
    }
}
