//! What the models, the language pack and a writer's profile begin with: a signature, the format's version, and a
//! CRC-32 of the rest. The numbers are 32-bit and little-endian.

use crate::message::{message, Message};
use crate::{Error, ErrorKind, Result};

pub struct Envelope {
    pub signature: &'static [u8; 8],
    /// The newest, which is written. Every earlier one is read too.
    pub version: u32,
    /// The key of what messages call the file.
    pub noun: &'static str,
    /// The kind of every error but that of another version.
    pub invalid: ErrorKind,
}

impl Envelope {
    #[cfg(feature = "paper")]
    pub fn open<'a>(&self, file: &'a [u8]) -> Result<&'a [u8]> {
        self.open_with_version(file).map(|opened| opened.1)
    }

    pub fn open_with_version<'a>(&self, file: &'a [u8]) -> Result<(u32, &'a [u8])> {
        let (noun, version) = (Message::new(self.noun, &[]), self.version);
        let foreign = || Error::new(self.invalid, message!("file.foreign", noun));
        let rest = file.strip_prefix(self.signature).ok_or_else(foreign)?;
        let (found, rest) = rest.split_first_chunk().ok_or_else(|| self.damaged())?;
        let found = u32::from_le_bytes(*found);
        if !(1..=version).contains(&found) {
            let message = message!("file.version", noun, found, version);
            return Err(Error::new(ErrorKind::UnsupportedVersion, message));
        }
        let (checksum, body) = rest.split_first_chunk().ok_or_else(|| self.damaged())?;
        let is_whole = u32::from_le_bytes(*checksum) == crc32fast::hash(body);
        is_whole
            .then_some((found, body))
            .ok_or_else(|| self.damaged())
    }

    pub fn seal(&self, body: &[u8]) -> Vec<u8> {
        let [version, checksum] = [self.version, crc32fast::hash(body)].map(u32::to_le_bytes);
        [&self.signature[..], &version, &checksum, body].concat()
    }

    pub fn damaged(&self) -> Error {
        let message = message!("file.damaged", noun = Message::new(self.noun, &[]));
        Error::new(self.invalid, message)
    }
}
