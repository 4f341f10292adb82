//! Files whose checksum is right and whose content is not. These also run in the browser, where
//! `usize` has 32 bits.

use super::{keys, read, seal, HEADER_BYTES};
use crate::date::Date;
use crate::{ErrorKind, LexiconBuilder};
use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const VERSION_1: &[u8] = include_bytes!("../../../tests/fixtures/version-1.lexicon");

const TODAY: Date = Date(20_250_101);

fn compile(source: &[u8]) -> crate::Result<Vec<u8>> {
    Ok(LexiconBuilder::new()
        .source("source", source)
        .build()?
        .bytes)
}

fn damage(rng: &mut Rng, body: &mut Vec<u8>) {
    let at = rng.usize(..body.len() - 4);
    match rng.u8(..8) {
        0 => body.insert(at, rng.u8(..)),
        1 => drop(body.remove(at)),
        2 => body[at..at + 4].copy_from_slice(&(u32::MAX >> rng.u32(..16)).to_le_bytes()),
        3..=5 => body[at] ^= 1 << rng.u8(..8),
        _ => body[at] = rng.u8(..),
    }
}

#[test]
fn random_damage_is_refused_or_harmless() {
    let mut rng = Rng::with_seed(3);
    // Enough characters for two-byte symbols, and for nodes with an index.
    let name = |_| {
        [(); 3]
            .map(|()| rng.char('\u{6000}'..'\u{6140}'))
            .into_iter()
            .chain(['\n'])
    };
    let wide = compile(String::from_iter((0..150).flat_map(name)).as_bytes()).unwrap();
    let dated =
        "病名,傷病名コード,廃止日,移行先\n胃炎,8800001,2999-03-31,\n旧称,8800002,2020-03-31,胃炎\n";
    let dated = compile(dated.as_bytes()).unwrap();
    let (mut refused, mut opened) = (0, 0);
    for round in 0..6000 {
        let original = [&wide, VERSION_1, &dated][round % 3];
        let mut body = original[HEADER_BYTES..].to_vec();
        for _ in 0..rng.usize(1..3) {
            damage(&mut rng, &mut body);
        }
        let bytes = seal(original[8].into(), &body).unwrap();
        match read(&bytes, TODAY) {
            Ok(lexicon) => {
                lexicon.search("e", usize::MAX);
                lexicon.withdrawal("旧称");
                // Compiling it again reads every row of every part.
                if let Ok(again) = compile(&bytes) {
                    read(&again, TODAY).unwrap();
                }
                opened += 1;
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InvalidLexicon);
                refused += 1;
            }
        }
    }
    assert!(
        refused > 1000 && opened > 100,
        "{refused} refused, {opened} opened"
    );
}

#[test]
fn every_cut_body_is_refused() {
    for end in HEADER_BYTES..VERSION_1.len() {
        let error = read(
            &seal(super::FIRST_VERSION, &VERSION_1[HEADER_BYTES..end]).unwrap(),
            TODAY,
        )
        .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidLexicon);
    }
}

#[test]
fn a_well_formed_set_of_unfit_keys_is_refused() {
    let unpacks =
        |set: &[&[u8]]| keys::unpack(&keys::pack(set.iter().copied()), set.len(), 200).is_some();
    assert!(unpacks(&[&[0; 63], &[192, 7]]));
    assert!(!unpacks(&[&[0; 64]]), "too long");
    assert!(!unpacks(&[&[0; 5000]]), "too deep to recurse into");
    assert!(
        !unpacks(&[&[0; 63], &[[1].as_slice(), &[0; 63]].concat()]),
        "too long through a shared state"
    );
    assert!(!unpacks(&[&[], &[0]]), "empty");
    assert!(!unpacks(&[&[192]]), "half a symbol");
    assert!(!unpacks(&[&[192, 8]]), "outside the alphabet");
}
