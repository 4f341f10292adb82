//! A stack of convolutions with 8-bit weights. A dense layer is one whose kernel covers its input.

use super::features::{Features, GRID, ORIENTATIONS};
use super::kernels::{multiply, Pairs, Sums, BLOCK};

/// Keeps the sums of the widest layer within 32 bits.
const LARGEST_ACTIVATION: f32 = 4_095.0;
const MOST_OUTPUTS: usize = 1 << 15;
const MOST_ACTIVATIONS: usize = 1 << 20;
/// Positions computed together.
const TILE: usize = 4;

pub struct Network {
    layers: Vec<Layer>,
}

struct Layer {
    input_side: usize,
    inputs: usize,
    side: usize,
    outputs: usize,
    kernel: usize,
    stride: usize,
    padding: usize,
    rectified: bool,
    scales: Vec<[f32; BLOCK]>,
    biases: Vec<[f32; BLOCK]>,
    weights: Vec<Pairs>,
}

/// Buffers that one run leaves for the next.
#[derive(Default)]
pub struct Scratch {
    activations: Vec<i16>,
    patches: Vec<i16>,
    values: Vec<f32>,
}

impl Network {
    /// Reads what training/network.py exports, or nothing if the layers do not fit together.
    ///
    /// All is little-endian: the number of layers, then for each its outputs, kernel side, stride,
    /// padding and whether it is rectified (u32), a scale and a bias for each output (f32), and a
    /// row of weights for each output (i8).
    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        let count = word(&mut bytes)?;
        let mut layers: Vec<Layer> = Vec::new();
        for _ in 0..count {
            let input = layers
                .last()
                .map_or((GRID, ORIENTATIONS), |l| (l.side, l.outputs));
            layers.push(Layer::parse(&mut bytes, input)?);
        }
        let (last, inner) = layers.split_last()?;
        let fits = last.side == 1 && inner.iter().all(|layer| layer.outputs % BLOCK == 0);
        (fits && bytes.is_empty()).then_some(Self { layers })
    }

    pub fn outputs(&self) -> usize {
        self.layers.last().map_or(0, |layer| layer.outputs)
    }

    pub fn run<'a>(&self, features: &Features, scratch: &'a mut Scratch) -> &'a [f32] {
        let Scratch {
            activations,
            patches,
            values,
        } = scratch;
        activations.clear();
        activations.extend(features.iter().map(|&ink| i16::from(ink)));
        for (index, layer) in self.layers.iter().enumerate() {
            layer.gather(activations, patches);
            layer.apply(patches, values);
            if index + 1 < self.layers.len() {
                let floor = if layer.rectified {
                    0.0
                } else {
                    -LARGEST_ACTIVATION
                };
                activations.clear();
                activations.extend(
                    values
                        .iter()
                        .map(|&v| nearest(v, floor, LARGEST_ACTIVATION)),
                );
            }
        }
        &values[..self.outputs()]
    }
}

/// Clamps and rounds in a way that compilers turn into vector instructions.
#[inline]
pub(super) fn nearest(value: f32, floor: f32, ceiling: f32) -> i16 {
    let value = if value > floor { value } else { floor };
    let value = if value < ceiling { value } else { ceiling };
    // Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
    (value + 12_582_912.0).to_bits() as i16
}

impl Layer {
    fn parse(bytes: &mut &[u8], (input_side, inputs): (usize, usize)) -> Option<Self> {
        let (outputs, kernel, stride) = (word(bytes)?, word(bytes)?, word(bytes)?);
        let (padding, rectified) = (word(bytes)?, word(bytes)? == 1);
        if !(1..=MOST_OUTPUTS).contains(&outputs) || kernel > input_side || padding >= kernel {
            return None;
        }
        let side = (input_side + 2 * padding - kernel).checked_div(stride)? + 1;
        let width = kernel * kernel * inputs;
        if side > input_side || width.max(outputs) > MOST_ACTIVATIONS / (side * side) {
            return None;
        }
        let (scales, biases) = (floats(bytes, outputs)?, floats(bytes, outputs)?);
        let rows = bytes.split_off(..outputs.checked_mul(width)?)?;
        let mut weights = vec![[0; 2 * BLOCK]; scales.len() * width / 2];
        for (output, row) in rows.chunks_exact(width).enumerate() {
            let block = &mut weights[output / BLOCK * (width / 2)..];
            for (pairs, pair) in block.iter_mut().zip(row.chunks_exact(2)) {
                pairs[output % BLOCK * 2..][..2].copy_from_slice(&[pair[0] as i8, pair[1] as i8]);
            }
        }
        Some(Self {
            input_side,
            inputs,
            side,
            outputs,
            kernel,
            stride,
            padding,
            rectified,
            scales,
            biases,
            weights,
        })
    }

    fn width(&self) -> usize {
        self.kernel * self.kernel * self.inputs
    }

    /// Lays out, for each output position, the inputs under the kernel as one row.
    fn gather(&self, activations: &[i16], patches: &mut Vec<i16>) {
        patches.clear();
        patches.resize(self.side * self.side * self.width(), 0);
        let inside = |position: usize| {
            let start = position * self.stride;
            let end = (start + self.kernel).min(self.input_side + self.padding);
            (start, start.max(self.padding)..end)
        };
        for (position, patch) in patches.chunks_exact_mut(self.width()).enumerate() {
            let ((top, rows), (left, columns)) =
                (inside(position / self.side), inside(position % self.side));
            let run = columns.len() * self.inputs;
            for row in rows {
                let from = (row - self.padding) * self.input_side + columns.start - self.padding;
                let to = (row - top) * self.kernel + columns.start - left;
                patch[to * self.inputs..][..run]
                    .copy_from_slice(&activations[from * self.inputs..][..run]);
            }
        }
    }

    fn apply(&self, patches: &[i16], values: &mut Vec<f32>) {
        let (width, positions, blocks) = (self.width(), self.side * self.side, self.scales.len());
        values.clear();
        values.resize(positions * blocks * BLOCK, 0.0);
        let row = |position: usize| &patches[position * width..][..width];
        for (block, weights) in self.weights.chunks_exact(width / 2).enumerate() {
            let (scales, biases) = (self.scales[block], self.biases[block]);
            let mut store = |position: usize, sums: Sums| {
                let scaled: [f32; BLOCK] =
                    std::array::from_fn(|i| sums[i] as f32 * scales[i] + biases[i]);
                values[(position * blocks + block) * BLOCK..][..BLOCK].copy_from_slice(&scaled);
            };
            let tiled = positions - positions % TILE;
            for first in (0..tiled).step_by(TILE) {
                let sums = multiply::<TILE>(std::array::from_fn(|i| row(first + i)), weights);
                (0..TILE).for_each(|i| store(first + i, sums[i]));
            }
            for position in tiled..positions {
                store(position, multiply([row(position)], weights)[0]);
            }
        }
    }
}

fn four_bytes(bytes: &mut &[u8]) -> Option<[u8; 4]> {
    bytes.split_off(..4)?.try_into().ok()
}

fn word(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(four_bytes(bytes)?) as usize)
}

/// Padded with zeros to whole blocks.
fn floats(bytes: &mut &[u8], count: usize) -> Option<Vec<[f32; BLOCK]>> {
    let mut blocks = vec![[0.0; BLOCK]; count.div_ceil(BLOCK)];
    for value in blocks.as_flattened_mut().iter_mut().take(count) {
        *value = Some(f32::from_le_bytes(four_bytes(bytes)?)).filter(|v| v.abs() < 1e9)?;
    }
    Some(blocks)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classify::features::FEATURE_COUNT;

    /// Outputs, kernel side, stride and padding.
    const SHAPES: [[usize; 4]; 3] = [[8, 4, 4, 1], [16, 3, 3, 1], [5, 3, 1, 0]];
    const SCALE: f32 = 0.002;

    fn random_network(random: &mut fastrand::Rng) -> (Vec<u8>, Vec<Vec<i8>>) {
        let (mut bytes, mut all, mut inputs) =
            (3u32.to_le_bytes().to_vec(), Vec::new(), ORIENTATIONS);
        for [outputs, kernel, stride, padding] in SHAPES {
            bytes.extend(
                [outputs, kernel, stride, padding, 1]
                    .iter()
                    .flat_map(|&n| (n as u32).to_le_bytes()),
            );
            bytes.extend(
                [SCALE, 1.0]
                    .iter()
                    .flat_map(|value| value.to_le_bytes().repeat(outputs)),
            );
            let weights: Vec<i8> = (0..outputs * kernel * kernel * inputs)
                .map(|_| random.i8(..))
                .collect();
            bytes.extend(weights.iter().map(|&weight| weight as u8));
            all.push(weights);
            inputs = outputs;
        }
        (bytes, all)
    }

    #[test]
    fn equals_a_plain_convolution() {
        let mut random = fastrand::Rng::with_seed(2);
        let (bytes, weights) = random_network(&mut random);
        let features: Features = [0; FEATURE_COUNT].map(|_| random.u8(..));
        let (mut values, mut side, mut inputs) =
            (features.map(f32::from).to_vec(), GRID, ORIENTATIONS);
        for ([outputs, kernel, stride, padding], weights) in SHAPES.into_iter().zip(weights) {
            let next_side = (side + 2 * padding - kernel) / stride + 1;
            let width = kernel * kernel * inputs;
            let output = |at: usize| {
                let (position, output) = (at / outputs, at % outputs);
                let product = |i: usize| {
                    let row = (position / next_side * stride + i / inputs / kernel)
                        .checked_sub(padding)?;
                    let column = (position % next_side * stride + i / inputs % kernel)
                        .checked_sub(padding)?;
                    let input = (row < side && column < side)
                        .then(|| values[(row * side + column) * inputs + i % inputs])?;
                    Some(input.max(0.0).round_ties_even() * f32::from(weights[output * width + i]))
                };
                (0..width).filter_map(product).sum::<f32>() * SCALE + 1.0
            };
            values = (0..next_side * next_side * outputs).map(output).collect();
            (side, inputs) = (next_side, outputs);
        }
        assert_eq!(
            Network::parse(&bytes)
                .unwrap()
                .run(&features, &mut Scratch::default()),
            values
        );
    }

    #[test]
    fn damaged_layers_are_refused_or_still_run() {
        let mut random = fastrand::Rng::with_seed(3);
        let (bytes, _) = random_network(&mut random);
        assert!((0..bytes.len()).all(|end| Network::parse(&bytes[..end]).is_none()));
        for _ in 0..2_000 {
            let mut damaged = bytes.clone();
            damaged[random.usize(..28)] = [random.u8(..9), random.u8(..)][random.usize(..2)];
            if let Some(network) = Network::parse(&damaged) {
                assert_eq!(
                    network
                        .run(&[9; FEATURE_COUNT], &mut Scratch::default())
                        .len(),
                    5
                );
            }
        }
    }
}
