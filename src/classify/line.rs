//! The line network. It reads a run of strokes without cuts, and says at each frame whether a
//! character is named there, as in CTC, and whether one begins there.

use super::frames::{Frame, FEATURES};
use super::network::LARGEST_ACTIVATION;
use super::{Embedding, Scratch};
use crate::nn::{nearest, take_count, Axis, Convolution, Extent, Plan};
use crate::probability::largest;
use std::sync::Arc;

/// Names a character of the alphabet, or any other.
pub type Class = u16;
pub const OTHER: Class = 1;

/// Empty frames stand before and after a line. Every dilation divides their number.
const PADDING: usize = 8;
// These bound the memory and the time that a damaged file can ask for.
const MOST_CHANNELS: usize = 512;
const MOST_LAYERS: usize = 32;
/// A class this far below a frame's best is left out.
const NEGLIGIBLE: f32 = 8.0;

pub struct LineNetwork {
    /// Names its weights, which a part of a writer's profile is tied to.
    pub identity: u32,
    /// In the order of their classes.
    characters: Vec<char>,
    first: Convolution,
    /// Each with its dilation. It adds its output to its input.
    layers: Vec<(usize, Convolution)>,
    output: Convolution,
}

/// What the network says at one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameScores {
    /// The probability that no character is named.
    pub blank: f32,
    /// The probability of each class that may be.
    pub classes: Vec<(Class, f32)>,
    /// The log odds that a character begins here.
    pub cut: f32,
    /// The last hidden layer.
    hidden: Vec<i16>,
}

/// The last line that was read, from which the next goes on where their frames differ.
#[derive(Default)]
pub struct LastLine {
    padded: Vec<Frame>,
    scores: Vec<Arc<FrameScores>>,
    /// How many frames have been computed, in all.
    pub computed: usize,
}

impl LineNetwork {
    /// Reads what training/line/network.py exports, or nothing if it is unsound.
    ///
    /// All is little-endian: the alphabet's length (u32) and UTF-8, the number of channels and of
    /// inner layers (u32), and then each layer as [`Convolution::parse`] has it, an inner one after
    /// its dilation (u32).
    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        let (identity, bytes) = (crc32fast::hash(bytes), &mut bytes);
        let length = take_count(bytes).filter(|&it| it < usize::from(Class::MAX - OTHER))?;
        let letters = std::str::from_utf8(bytes.split_off(..length)?).ok()?;
        let characters = Vec::from_iter(letters.chars());
        let channels = take_count(bytes).filter(|it| (1..=MOST_CHANNELS).contains(it))?;
        let count = take_count(bytes).filter(|&it| it <= MOST_LAYERS)?;
        let layer = |bytes: &mut &[u8], inputs, outputs, kernel| {
            let [down, across] = [kernel, 1].map(|kernel| Axis {
                kernel,
                stride: 1,
                padding: kernel / 2,
            });
            let plan = Plan {
                inputs,
                outputs,
                down,
                across,
            };
            Convolution::parse(bytes, plan)
        };
        let first = layer(bytes, FEATURES, channels, 3)?;
        let inner = (0..count).map(|_| {
            let dilation = take_count(bytes).filter(|&it| PADDING.checked_rem(it) == Some(0))?;
            Some((dilation, layer(bytes, channels, channels, 3)?))
        });
        let layers = inner.collect::<Option<_>>()?;
        let output = layer(bytes, channels, characters.len() + 3, 1)?;
        bytes.is_empty().then_some(Self {
            identity,
            characters,
            first,
            layers,
            output,
        })
    }

    /// Whether a class is a Latin letter, and whether it is any ASCII character.
    pub fn is_western(&self, class: Class) -> [bool; 2] {
        let character = self.character_of(class).unwrap_or('\u{80}');
        [character.is_ascii_alphabetic(), character.is_ascii()]
    }

    pub fn character_of(&self, class: Class) -> Option<char> {
        self.characters
            .get(usize::from(class.checked_sub(OTHER + 1)?))
            .copied()
    }

    /// The scores of each frame. They do not depend on `last`, which only saves work.
    pub fn read<'a>(
        &self,
        frames: &[Frame],
        last: &'a mut LastLine,
        scratch: &mut Scratch,
    ) -> &'a [Arc<FrameScores>] {
        let mut padded =
            vec![[0; FEATURES]; (frames.len() + 2 * PADDING).next_multiple_of(PADDING)];
        padded[PADDING..][..frames.len()].copy_from_slice(frames);
        if padded != last.padded {
            let reach = 1 + self.layers.iter().map(|it| it.0).sum::<usize>();
            let same = padded
                .iter()
                .zip(&last.padded)
                .take_while(|it| it.0 == it.1);
            let kept = same.count().saturating_sub(reach);
            let start = kept.saturating_sub(reach) / PADDING * PADDING;
            last.scores.truncate(kept);
            self.run(&padded[start..], kept - start, &mut last.scores, scratch);
            last.computed += padded.len() - start;
            last.padded = padded;
        }
        &last.scores[PADDING..][..frames.len()]
    }

    /// Adds the scores of all frames but the first `skipped`.
    fn run(
        &self,
        frames: &[Frame],
        skipped: usize,
        scores: &mut Vec<Arc<FrameScores>>,
        scratch: &mut Scratch,
    ) {
        let Scratch {
            activations,
            buffers,
            values,
        } = scratch;
        // Laid out in so many columns, frames that are that far apart stand above each other.
        let in_columns = |columns: usize, frames: usize| Extent {
            rows: frames / columns,
            columns,
        };
        let input = (frames.as_flattened(), in_columns(1, frames.len()));
        self.first.apply(input, 1.0, buffers, values);
        activations.clear();
        activations.extend(
            values
                .iter()
                .map(|&it| nearest(it, 0.0, LARGEST_ACTIVATION)),
        );
        for (dilation, layer) in &self.layers {
            layer.apply(
                (activations, in_columns(*dilation, frames.len())),
                1.0,
                buffers,
                values,
            );
            for (activation, value) in activations.iter_mut().zip(&*values) {
                *activation = nearest(value + f32::from(*activation), 0.0, LARGEST_ACTIVATION);
            }
        }
        let wanted = &activations[skipped * self.first.plan.outputs..];
        self.output.apply(
            (wanted, in_columns(1, frames.len() - skipped)),
            1.0,
            buffers,
            values,
        );
        let outputs = values.chunks_exact(self.output.plan.outputs);
        let each = outputs.zip(wanted.chunks_exact(self.first.plan.outputs));
        scores.extend(each.map(|it| Arc::new(FrameScores::new(it.0, it.1))));
    }
}

impl FrameScores {
    /// From the logits of the blank and of each class, and the log odds of a cut.
    fn new(outputs: &[f32], hidden: &[i16]) -> Self {
        let (logits, cut) = (&outputs[..outputs.len() - 1], outputs[outputs.len() - 1]);
        let top = largest(logits);
        let near = (0..)
            .zip(logits)
            .skip(1)
            .filter(|it| *it.1 > top - NEGLIGIBLE);
        let mut classes = Vec::from_iter(near.map(|(class, logit)| (class, (logit - top).exp())));
        let blank = (logits[0] - top).max(-NEGLIGIBLE).exp();
        let total = blank + classes.iter().map(|it| it.1).sum::<f32>();
        classes.iter_mut().for_each(|it| it.1 /= total);
        Self {
            blank: blank / total,
            classes,
            cut,
            hidden: hidden.to_vec(),
        }
    }
}

/// Where a run of frames lies in the last hidden layer.
pub fn embedding(frames: &[Arc<FrameScores>]) -> Embedding {
    let mut sums = vec![0.0; frames.first().map_or(0, |it| it.hidden.len())];
    for frame in frames {
        (sums.iter_mut().zip(&frame.hidden)).for_each(|(sum, &it)| *sum += f32::from(it));
    }
    Embedding::toward(sums.into_iter())
}

/// What a run of frames is, if it is one character.
#[derive(Debug, Clone, Default)]
pub struct Naming {
    /// The probability that it names a class once and nothing else, for each that it may.
    pub classes: Vec<(Class, f32)>,
    /// The probability that it names nothing.
    pub nothing: f32,
}

impl Naming {
    /// Sums the CTC alignments of each class.
    pub fn of(frames: &[Arc<FrameScores>]) -> Self {
        // For each class, the alignments so far that are within its run, and past it.
        let (mut nothing, mut classes) = (1.0, Vec::<(Class, f32, f32)>::new());
        for frame in frames {
            for &(class, _) in &frame.classes {
                if classes.iter().all(|it| it.0 != class) {
                    classes.push((class, 0.0, 0.0));
                }
            }
            for (class, within, past) in &mut classes {
                let here = frame.classes.iter().find(|it| it.0 == *class);
                *past = (*past + *within) * frame.blank;
                *within = (*within + nothing) * here.map_or(0.0, |it| it.1);
            }
            nothing *= frame.blank;
        }
        Self {
            classes: classes.iter().map(|it| (it.0, it.1 + it.2)).collect(),
            nothing,
        }
    }

    /// The probability that it is one character.
    pub fn once(&self) -> f32 {
        self.classes.iter().map(|it| it.1).sum()
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::model::{Contents, BUNDLED};

    fn bytes() -> &'static [u8] {
        Contents::read(BUNDLED).unwrap().later.unwrap().line_network
    }

    #[test]
    fn a_class_is_named_by_one_run_of_frames() {
        let frame = |named: f32| {
            Arc::new(FrameScores {
                blank: 1.0 - named,
                classes: vec![(7, named)],
                cut: 0.0,
                hidden: Vec::new(),
            })
        };
        // Of the eight alignments, one names nothing and one names it twice.
        let naming = Naming::of(&[frame(0.5), frame(0.5), frame(0.5)]);
        assert_eq!((naming.classes, naming.nothing), (vec![(7, 0.75)], 0.125));
    }

    #[test]
    fn going_on_from_the_last_line_gives_a_fresh_readings_scores() {
        let network = LineNetwork::parse(bytes()).unwrap();
        let (mut random, scratch) = (fastrand::Rng::with_seed(1), &mut Scratch::default());
        let (mut frames, mut kept, mut anew) = (Vec::new(), LastLine::default(), 0);
        for _ in 0..30 {
            frames.truncate(frames.len().saturating_sub(random.usize(..12)));
            frames.extend(
                (0..random.usize(1..30)).map(|_| [(); FEATURES].map(|()| random.i16(-60..90))),
            );
            let fresh = &mut LastLine::default();
            assert_eq!(
                network.read(&frames, &mut kept, scratch),
                network.read(&frames, fresh, scratch)
            );
            anew += fresh.computed;
        }
        assert!(3 * kept.computed < 2 * anew, "{} of {anew}", kept.computed);
    }

    #[test]
    fn a_damaged_network_is_refused_or_still_runs() {
        let mut random = fastrand::Rng::with_seed(2);
        let header = 4 + usize::from(u16::from_le_bytes([bytes()[0], bytes()[1]]));
        for _ in 0..60 {
            assert!(LineNetwork::parse(&bytes()[..random.usize(..bytes().len())]).is_none());
            let mut damaged = bytes().to_vec();
            damaged[[0, header][random.usize(..2)] + random.usize(..16)] = random.u8(..);
            if let Some(network) = LineNetwork::parse(&damaged) {
                let last = &mut LastLine::default();
                assert_eq!(
                    network
                        .read(&[[9; FEATURES]; 3], last, &mut Scratch::default())
                        .len(),
                    3
                );
            }
        }
    }
}
