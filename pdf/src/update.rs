//! Puts mended JPEGs in the place of a file's own, by an incremental update (ISO 32000-1, 7.5.6).
//! Where a dictionary has a key twice, the library takes the later value.

use hayro::hayro_syntax::object::{Dict, FromBytes, ObjectIdentifier, Stream};
use karute_ink_jpeg::Mended;

pub struct Replacement {
    id: ObjectIdentifier,
    object: Vec<u8>,
}

/// A dictionary's text with more entries.
fn extended(dict: &Dict, entries: &str) -> Vec<u8> {
    let own = dict.data().strip_suffix(b">>").unwrap_or(b"<<");
    [own, b"\n", entries.as_bytes(), b" >>\n"].concat()
}

impl Replacement {
    /// `None` for an inline image, which is no object.
    pub fn new(image: &Stream, Mended { bytes, height }: Mended) -> Option<Self> {
        let dict = image.dict();
        let parameters = dict.get::<Dict>("DecodeParms");
        let transform = parameters.and_then(|it| it.get::<u8>("ColorTransform"));
        // The first filter says that this stream is not encrypted, though the file may be.
        let entries = format!(
            "/Filter [/Crypt /DCTDecode] /DecodeParms [<< >> << /ColorTransform {} >>] \
             /Height {height} /Length {}",
            transform.unwrap_or(1),
            bytes.len()
        );
        let head = extended(dict, &entries);
        Some(Self {
            id: dict.obj_id()?,
            object: [&head[..], b"stream\n", &bytes, b"\nendstream"].concat(),
        })
    }
}

/// Where the file's last table of objects begins, and its trailer.
fn last_table(file: &[u8]) -> Option<(usize, Dict<'_>)> {
    const KEYWORD: &[u8] = b"startxref";
    let after = file.windows(KEYWORD.len()).rposition(|it| it == KEYWORD)? + KEYWORD.len();
    let start = usize::from_bytes(file[after..].trim_ascii_start())?;
    let table = file.get(start..)?;
    let trailer = table.windows(2).position(|it| it == b"<<")?;
    Some((start, Dict::from_bytes(&table[trailer..])?))
}

pub fn updated(original: &[u8], replacements: &[Replacement]) -> Vec<u8> {
    let (mut file, mut table) = ([original, b"\n"].concat(), String::from("xref\n"));
    for Replacement { id, object } in replacements {
        let (number, generation) = (id.obj_number, id.gen_number);
        table += &format!("{number} 1\n{:010} {generation:05} n \n", file.len());
        file.extend(format!("{number} {generation} obj\n").bytes());
        file.extend(object);
        file.extend(b"\nendobj\n");
    }
    // Without a sound table the library looks for the objects itself, and takes the later of two.
    if let Some((before, trailer)) = last_table(original) {
        let start = file.len();
        file.extend(table.bytes().chain(*b"trailer\n"));
        file.extend(extended(&trailer, &format!("/Prev {before}")));
        file.extend(format!("startxref\n{start}\n%%EOF\n").bytes());
    }
    file
}
