//! The file of a profile: an envelope around the [`Writer`] in postcard's encoding.

use super::signs::MOST_SIGNS;
use super::{Prototype, Runs, Writer, MOST_DIMENSIONS, MOST_SHAPES};
use crate::envelope::Envelope;
use crate::message::message;
use crate::{Error, ErrorKind, Result};

/// No profile is larger, however long it has been used.
pub const MAX_WRITER_BYTES: usize = 1_000_000;

const ENVELOPE: Envelope = Envelope {
    signature: b"KINKWRIT",
    version: 2,
    noun: "noun.profile",
    invalid: ErrorKind::InvalidWriter,
};

impl Writer {
    /// Opens a profile. All of it is checked here, so no later call can fail on it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.len() > MAX_WRITER_BYTES {
            let message = message!("writer.too-large", max_writer_bytes = MAX_WRITER_BYTES);
            return Err(Error::new(ErrorKind::InvalidWriter, message));
        }
        let (version, body) = ENVELOPE.open_with_version(bytes)?;
        let mut body = body.to_vec();
        if version == 1 {
            body.extend(encoded(&Runs::default()));
        }
        match postcard::take_from_bytes::<Self>(&body) {
            Ok((writer, [])) if writer.is_sound() => Ok(writer),
            _ => Err(ENVELOPE.damaged()),
        }
    }

    /// The file to keep, or to take to another device.
    pub fn to_bytes(&self) -> Vec<u8> {
        ENVELOPE.seal(&encoded(self))
    }

    fn is_sound(&self) -> bool {
        let is_sound = |it: &Prototype| {
            it.form.count > 0
                && it.form.is_sound()
                && it.length.is_finite()
                && it.embedding.dimensions().max(it.pull.dimensions()) <= MOST_DIMENSIONS
        };
        self.shapes.len() <= MOST_SHAPES
            && self.shapes.is_sorted_by(|a, b| a.shape < b.shape)
            && self.shapes.iter().all(is_sound)
            && self.scripts.iter().all(|it| it.is_sound())
            && self.space.is_sound()
            && self.picks.is_sound()
            && self.runs.is_sound()
            && self.signs.len() <= MOST_SIGNS
            && self.signs.is_sorted_by(|a, b| a.entry < b.entry)
            && self
                .signs
                .iter()
                .all(|it| it.is_sound() && it.embedding.dimensions() <= MOST_DIMENSIONS)
    }
}

fn encoded(data: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(data).expect("plain data always encodes")
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::classify::Embedding;
    use crate::writer::{Lesson, Sample, Sign};
    use crate::{Model, MAX_ENTRY_CHARS};

    /// A profile that has been taught more than it can hold, with the largest numbers.
    fn full(model: &Model, shapes: u16, signs: u32) -> Writer {
        let embedding = || Embedding::toward(std::iter::repeat_n(-1.0, MOST_DIMENSIONS));
        let sample = |shape| Sample {
            character: '胃',
            shape,
            embedding: embedding(),
            run: embedding(),
            pull: embedding(),
            form: [9.0; 5],
        };
        let line_network = model.line_network.as_ref().unwrap().identity;
        let (mut writer, model) = (Writer::new(model), model.identity);
        let samples = (0..shapes).map(sample).collect();
        writer
            .learn(&Lesson {
                model,
                line_network,
                samples,
                ..Lesson::default()
            })
            .unwrap();
        for index in 0..signs {
            let entry =
                String::from_iter([char::from_u32(0x20000 + index).unwrap(); MAX_ENTRY_CHARS]);
            let sign = Some(Sign {
                entry,
                embedding: embedding(),
                proportion: 0.0,
                count: 1,
            });
            let learned = writer.learn(&Lesson {
                model,
                sign,
                ..Lesson::default()
            });
            assert_eq!(learned.is_ok(), (index as usize) < MOST_SIGNS);
        }
        writer
    }

    #[test]
    fn the_fullest_profile_is_within_the_limit_and_opens_whole() {
        let writer = full(&Model::bundled().unwrap(), 6_000, 210);
        assert_eq!(Writer::from_bytes(&writer.to_bytes()), Ok(writer));
    }

    #[test]
    fn a_damaged_file_is_refused_and_a_changed_one_is_refused_or_still_works() {
        let model = Model::bundled().unwrap();
        let bytes = full(&model, 3, 1).to_bytes();
        let kind = |bytes: &[u8]| Writer::from_bytes(bytes).unwrap_err().kind();
        assert!((0..bytes.len())
            .step_by(7)
            .all(|end| kind(&bytes[..end]) == ErrorKind::InvalidWriter));
        assert_eq!(kind(b"KINKWRIT\x03\0\0\0"), ErrorKind::UnsupportedVersion);
        assert_eq!(
            kind(&vec![0; MAX_WRITER_BYTES + 1]),
            ErrorKind::InvalidWriter
        );

        let stroke = vec![
            crate::geometry::vec2(0.0, 0.0),
            crate::geometry::vec2(1.0, 0.1),
        ];
        let scores = model.classifier.classify(
            &[stroke],
            crate::classify::Order::Written,
            &mut Default::default(),
        );
        let (mut random, mut opened) = (fastrand::Rng::with_seed(8), 0);
        for _ in 0..500 {
            let mut body = ENVELOPE.open_with_version(&bytes).unwrap().1.to_vec();
            // The shapes stand first, and the runs last.
            let at = [random.usize(..1_900), body.len() - random.usize(1..800)];
            body[at[random.usize(..2)]] = random.u8(..);
            if let Ok(writer) = Writer::from_bytes(&ENVELOPE.seal(&body)) {
                assert!(writer
                    .leaning(&scores, &scores.embedding, &model)
                    .toward('一', None)
                    .is_finite());
                opened += 1;
            }
        }
        assert!(opened > 50);
    }
}
