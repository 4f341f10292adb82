//! The trained classifier: a stack of convolutions over the feature maps.

use super::features::{self, Features, CHANNELS, GRID};
use super::{Classifier, Embedding, Order, Scores, Scratch, Shape};
use crate::geometry::Vec2;
use crate::nn::{nearest, take_count, Axis, Convolution, Extent, Plan};

/// Keeps the sums of the widest layer within 32 bits.
pub const LARGEST_ACTIVATION: f32 = 4_095.0;
// These bound the memory that a damaged file can ask for.
const MOST_OUTPUTS: usize = 1 << 15;
const MOST_ACTIVATIONS: usize = 1 << 20;
const INPUT: Extent = Extent {
    rows: GRID,
    columns: GRID,
};

pub struct Network {
    layers: Vec<Layer>,
}

struct Layer {
    input: Extent,
    convolution: Convolution,
    rectified: bool,
}

impl Classifier for Network {
    fn shapes(&self) -> usize {
        self.outputs().saturating_sub(1)
    }

    fn classify(&self, strokes: &[Vec<Vec2>], order: Order, scratch: &mut Scratch) -> Scores {
        let outputs = self.run(&features::extract(strokes, order), scratch);
        let (logits, whole) = outputs.split_at(self.shapes());
        let scores = Scores::new(logits, whole[0]);
        // The last layer's input is still there.
        let embedding = Embedding::toward(scratch.activations.iter().map(|&it| f32::from(it)));
        Scores {
            embedding,
            ..scores
        }
    }

    fn direction(&self, shape: Shape) -> Embedding {
        let last = &self.layers[self.layers.len() - 1].convolution;
        Embedding::toward(last.row(shape.into()).map(f32::from))
    }
}

impl Network {
    /// Reads what training/network.py exports, or nothing if the layers do not fit together.
    ///
    /// All is little-endian: the number of layers, then for each its outputs, kernel side, stride,
    /// padding and whether it is rectified (u32), a scale and a bias for each output (f32), and a
    /// row of weights for each output (i8).
    ///
    /// The network sees the first `channels` of each cell of the features.
    pub fn parse(mut bytes: &[u8], channels: usize) -> Option<Self> {
        let mut layers: Vec<Layer> = Vec::new();
        let (mut extent, mut inputs) = (INPUT, channels);
        for _ in 0..take_count(&mut bytes)? {
            let layer = Layer::parse(&mut bytes, extent, inputs)?;
            let plan = layer.convolution.plan;
            (extent, inputs) = (plan.output(extent), plan.outputs);
            layers.push(layer);
        }
        (extent.rows == 1 && bytes.is_empty()).then_some(Self { layers })
    }

    fn outputs(&self) -> usize {
        (self.layers.last()).map_or(0, |layer| layer.convolution.plan.outputs)
    }

    fn run<'a>(&self, features: &Features, scratch: &'a mut Scratch) -> &'a [f32] {
        let Scratch {
            activations,
            buffers,
            values,
        } = scratch;
        activations.clear();
        match self.layers[0].convolution.plan.inputs {
            CHANNELS => activations.extend_from_slice(features),
            seen => activations.extend(features.chunks(CHANNELS).flat_map(|cell| &cell[..seen])),
        }
        for (index, layer) in self.layers.iter().enumerate() {
            (layer.convolution).apply((activations, layer.input), 1.0, buffers, values);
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
        values
    }
}

impl Layer {
    fn parse(bytes: &mut &[u8], input: Extent, inputs: usize) -> Option<Self> {
        let outputs = take_count(bytes).filter(|it| (1..=MOST_OUTPUTS).contains(it))?;
        let kernel = take_count(bytes).filter(|&kernel| kernel <= input.rows)?;
        let axis = Axis {
            kernel,
            stride: take_count(bytes).filter(|&stride| stride > 0)?,
            padding: take_count(bytes).filter(|&padding| padding < kernel)?,
        };
        let rectified = take_count(bytes)? == 1;
        let plan = Plan {
            inputs,
            outputs,
            down: axis,
            across: axis,
        };
        let side = axis.output(input.rows);
        if side > input.rows || plan.width().max(outputs) > MOST_ACTIVATIONS / (side * side) {
            return None;
        }
        Some(Self {
            input,
            convolution: Convolution::parse(bytes, plan)?,
            rectified,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classify::features::FEATURE_COUNT;

    /// Outputs, kernel side, stride and padding.
    const SHAPES: [[usize; 4]; 3] = [[8, 4, 4, 1], [16, 3, 3, 1], [5, 3, 1, 0]];
    const SCALE: f32 = 0.002;

    fn random_network(random: &mut fastrand::Rng) -> (Vec<u8>, Vec<Vec<i8>>) {
        let (mut bytes, mut all, mut inputs) = (3u32.to_le_bytes().to_vec(), Vec::new(), CHANNELS);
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
        let features: Features = [0; FEATURE_COUNT].map(|_| random.i16(0..256));
        let (mut values, mut side, mut inputs) = (features.map(f32::from).to_vec(), GRID, CHANNELS);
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
            Network::parse(&bytes, CHANNELS)
                .unwrap()
                .run(&features, &mut Scratch::default()),
            values
        );
    }

    #[test]
    fn damaged_layers_are_refused_or_still_run() {
        let mut random = fastrand::Rng::with_seed(3);
        let (bytes, _) = random_network(&mut random);
        assert!((0..bytes.len()).all(|end| Network::parse(&bytes[..end], CHANNELS).is_none()));
        for _ in 0..2_000 {
            let mut damaged = bytes.clone();
            damaged[random.usize(..28)] = [random.u8(..9), random.u8(..)][random.usize(..2)];
            if let Some(network) = Network::parse(&damaged, CHANNELS) {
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
