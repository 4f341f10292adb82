//! Unpacks zip files within a budget.

use super::charset::Charset;
use super::fault::{Fault, Parsed};
use crate::lexicon::limits::MAX_UNZIPPED_BYTES;
use crate::message::message;
use miniz_oxide::inflate::decompress_slice_iter_to_slice;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// Also true of any other file of the old Office, and of one with a password.
pub(super) fn is_xls(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
}

/// The bytes that one source may still unpack to, the workbooks inside it included.
pub(super) struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(MAX_UNZIPPED_BYTES)
    }

    pub fn spend(&mut self, bytes: u64) -> Parsed<usize> {
        let granted = usize::try_from(bytes).ok().filter(|&bytes| bytes <= self.0);
        let granted = granted.ok_or_else(|| {
            let limit = MAX_UNZIPPED_BYTES >> 20;
            Fault::too_large(message!(
                "unzips to more than the limit of {limit} MiB",
                "展開すると上限の {limit} MiB を超えます"
            ))
        })?;
        self.0 -= granted;
        Ok(granted)
    }
}

pub(super) struct Member {
    pub path: String,
    method: CompressionMethod,
    is_encrypted: bool,
    checksum: u32,
    wayfinder: ZipArchiveEntryWayfinder,
}

pub(super) struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    /// Sorted by path, without folders.
    pub members: Vec<Member>,
}

fn damaged() -> Fault {
    Fault::invalid(message!(
        "the file is damaged or cut off, so it cannot be unzipped",
        "ファイルが壊れているか途切れているため、展開できません"
    ))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Parsed<Self> {
        let zip = ZipArchive::from_slice(bytes).map_err(|_| damaged())?;
        let (mut members, mut listed) = (Vec::new(), 0);
        for entry in zip.entries() {
            let entry = entry.map_err(|_| damaged())?;
            listed += 1;
            if !entry.is_dir() {
                members.push(Member {
                    path: decode_path(entry.file_path().as_bytes()),
                    method: entry.compression_method(),
                    is_encrypted: entry.flags().is_encrypted(),
                    checksum: entry.crc32(),
                    wayfinder: entry.wayfinder(),
                });
            }
        }
        if listed < zip.entries_hint() {
            return Err(damaged());
        }
        members.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        Ok(Self { zip, members })
    }

    pub fn member(&self, path: &str) -> Option<&Member> {
        self.members
            .iter()
            .find(|member| member.path.eq_ignore_ascii_case(path))
    }

    /// Never unpacks more than the member declares, so a zip bomb is refused before any work.
    pub fn unpack(&self, member: &Member, budget: &mut Budget) -> Parsed<Vec<u8>> {
        if member.is_encrypted {
            return Err(Fault::invalid(message!(
                "the zip file has a password; unzip it first",
                "zip にパスワードが付いています。先に展開してください"
            )));
        }
        let size = budget.spend(member.wayfinder.uncompressed_size_hint())?;
        let entry = self
            .zip
            .get_entry(member.wayfinder)
            .map_err(|_| damaged())?;
        let bytes = match member.method {
            CompressionMethod::STORE => entry.data().to_vec(),
            CompressionMethod::DEFLATE => {
                let mut bytes = vec![0; size];
                let packed = std::iter::once(entry.data());
                let written = decompress_slice_iter_to_slice(&mut bytes, packed, false, true);
                bytes.truncate(written.map_err(|_| damaged())?);
                bytes
            }
            _ => {
                return Err(Fault::invalid(message!(
                    "the zip file uses a method other than deflate; unzip it first",
                    "この zip の圧縮方式には対応していません。先に展開してください"
                )))
            }
        };
        if bytes.len() != size || crc32fast::hash(&bytes) != member.checksum {
            return Err(damaged());
        }
        Ok(bytes)
    }
}

/// Japanese Windows writes the paths in CP932.
fn decode_path(bytes: &[u8]) -> String {
    let path = Charset::Utf8
        .decode(bytes)
        .or_else(|_| Charset::Cp932.decode(bytes));
    let path = path.unwrap_or_else(|_| String::from_utf8_lossy(bytes));
    path.replace('\\', "/")
}
