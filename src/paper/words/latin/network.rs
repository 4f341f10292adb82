//! Convolutions with 8-bit weights over an image of fixed height and any width.

use crate::classify::kernels::{multiply, Pairs, BLOCK};

/// Keeps the sums of the widest layer within 32 bits.
const LARGEST_ACTIVATION: f32 = 2_047.0;
const LARGEST_VALUE: f32 = 1e6;
const MOST_OUTPUTS: usize = 512;
const LONGEST_KERNEL: usize = 4;
const MOST_LAYERS: usize = 16;
/// Positions computed together.
const TILE: usize = 4;

/// Row by row, with the channels innermost.
pub struct Grid {
    pub columns: usize,
    pub values: Vec<f32>,
}

pub struct Network {
    layers: Vec<Layer>,
}

/// A convolution along one axis.
#[derive(Clone, Copy)]
struct Axis {
    kernel: usize,
    stride: usize,
    padding: usize,
}

impl Axis {
    fn output(self, input: usize) -> usize {
        (input + 2 * self.padding).saturating_sub(self.kernel) / self.stride + 1
    }

    /// Each step of the kernel that lies inside the input, and where.
    fn reads(self, output: usize, input: usize) -> impl Iterator<Item = (usize, usize)> {
        let at = move |step: usize| (output * self.stride + step).checked_sub(self.padding);
        (0..self.kernel).filter_map(move |step| Some((step, at(step).filter(|&at| at < input)?)))
    }
}

struct Layer {
    rows: usize,
    inputs: usize,
    outputs: usize,
    down: Axis,
    across: Axis,
    /// The input is added to the rectified output.
    residual: bool,
    scales: Vec<f32>,
    biases: Vec<f32>,
    weights: Vec<Pairs>,
}

impl Network {
    /// Reads what training/latin/network.py exports, or nothing unless the layers lead from the
    /// input's rows and channels to one row of `outputs`.
    ///
    /// All is little-endian: the number of layers, then for each its outputs, its kernel, stride
    /// and padding as rows and columns, and whether it is residual (u32), a scale and a bias for
    /// each output (f32), and a row of weights for each output (i8).
    pub fn parse(bytes: &mut &[u8], mut shape: (usize, usize), outputs: usize) -> Option<Self> {
        let mut layers = Vec::new();
        for _ in 0..word(bytes).filter(|count| (1..=MOST_LAYERS).contains(count))? {
            let layer = Layer::parse(bytes, shape)?;
            shape = (layer.down.output(layer.rows), layer.outputs);
            layers.push(layer);
        }
        (shape == (1, outputs)).then_some(Self { layers })
    }

    pub fn run(&self, mut grid: Grid) -> Vec<f32> {
        for (index, layer) in self.layers.iter().enumerate() {
            let mut next = layer.apply(&grid);
            let floor = if index + 1 < self.layers.len() {
                0.0
            } else {
                -LARGEST_VALUE
            };
            next.values
                .iter_mut()
                .for_each(|value| *value = value.clamp(floor, LARGEST_VALUE));
            if layer.residual {
                next.values
                    .iter_mut()
                    .zip(&grid.values)
                    .for_each(|(value, input)| *value += input);
            }
            grid = next;
        }
        grid.values
    }
}

impl Layer {
    fn parse(bytes: &mut &[u8], (rows, inputs): (usize, usize)) -> Option<Self> {
        let outputs = word(bytes).filter(|outputs| (1..=MOST_OUTPUTS).contains(outputs))?;
        let mut small = || word(bytes).filter(|&size| size <= LONGEST_KERNEL);
        let sizes = [small()?, small()?, small()?, small()?, small()?, small()?];
        let axis = |at: usize| {
            let axis = Axis {
                kernel: sizes[at],
                stride: sizes[at + 2],
                padding: sizes[at + 4],
            };
            (axis.stride > 0 && 2 * axis.padding < axis.kernel).then_some(axis)
        };
        let (down, across, residual) = (axis(0)?, axis(1)?, word(bytes)? == 1);
        let width = down.kernel * across.kernel * inputs;
        let (scales, biases) = (floats(bytes, outputs)?, floats(bytes, outputs)?);
        let stored = bytes
            .split_off(..outputs * width)
            .filter(|_| width % 2 == 0)?;
        let mut weights = vec![[0; 2 * BLOCK]; outputs.div_ceil(BLOCK) * width / 2];
        for (at, &weight) in stored.iter().enumerate() {
            let (output, input) = (at / width, at % width);
            weights[(output / BLOCK * width + input) / 2][output % BLOCK * 2 + input % 2] =
                weight as i8;
        }
        Some(Self {
            rows,
            inputs,
            outputs,
            down,
            across,
            residual,
            scales,
            biases,
            weights,
        })
    }

    fn apply(&self, input: &Grid) -> Grid {
        // Each image has its own scale, which spares the model a calibration.
        let unit = input
            .values
            .iter()
            .fold(1e-6, |peak: f32, v| peak.max(v.abs()))
            / LARGEST_ACTIVATION;
        let whole: Vec<i16> = input
            .values
            .iter()
            .map(|v| (v / unit + 0.5f32.copysign(*v)) as i16)
            .collect();
        let columns = self.across.output(input.columns);
        let positions = self.down.output(self.rows) * columns;
        let width = self.down.kernel * self.across.kernel * self.inputs;
        let mut values = vec![0.0; positions.next_multiple_of(TILE) * self.outputs];
        let mut patches = vec![0; TILE * width];
        for (tile, values) in values.chunks_exact_mut(TILE * self.outputs).enumerate() {
            patches.fill(0);
            for (position, patch) in (tile * TILE..).zip(patches.chunks_exact_mut(width)) {
                for (down, row) in self.down.reads(position / columns, self.rows) {
                    for (across, column) in self.across.reads(position % columns, input.columns) {
                        let cell =
                            &whole[(row * input.columns + column) * self.inputs..][..self.inputs];
                        patch[(down * self.across.kernel + across) * self.inputs..][..self.inputs]
                            .copy_from_slice(cell);
                    }
                }
            }
            let rows: [&[i16]; TILE] = std::array::from_fn(|at| &patches[at * width..][..width]);
            for (first, weights) in (0..)
                .step_by(BLOCK)
                .zip(self.weights.chunks_exact(width / 2))
            {
                for (sums, values) in multiply(rows, weights)
                    .iter()
                    .zip(values.chunks_exact_mut(self.outputs))
                {
                    for (output, &sum) in (first..self.outputs).zip(sums) {
                        values[output] =
                            sum as f32 * unit * self.scales[output] + self.biases[output];
                    }
                }
            }
        }
        values.truncate(positions * self.outputs);
        Grid { columns, values }
    }
}

pub fn word(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
}

fn floats(bytes: &mut &[u8], count: usize) -> Option<Vec<f32>> {
    let float = |_| Some(f32::from_bits(word(bytes)? as u32)).filter(|v| v.abs() < LARGEST_VALUE);
    (0..count).map(float).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pads_strides_rectifies_and_adds_the_input() {
        let layer = |sizes: [u32; 8], bias: f32, weights: &[i8]| -> Vec<u8> {
            let floats = [0.5, bias].map(|value| value.to_le_bytes().repeat(sizes[0] as usize));
            let weights = weights.iter().map(|&weight| weight as u8);
            sizes
                .iter()
                .flat_map(|size| size.to_le_bytes())
                .chain(floats.concat())
                .chain(weights)
                .collect()
        };
        // The first adds max(0, left neighbour's second channel - 3) to the first channel.
        let first = layer(
            [2, 1, 3, 1, 1, 0, 1, 1],
            -3.0,
            &[0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        );
        let second = layer([1, 1, 1, 1, 2, 0, 0, 0], 0.0, &[2, -4]);
        let bytes = [2u32.to_le_bytes().to_vec(), first, second].concat();
        let network = Network::parse(&mut &bytes[..], (1, 2), 1).unwrap();
        let output = network.run(Grid {
            columns: 3,
            values: vec![1.0, 2.0, 3.0, 8.0, 5.0, 1.0],
        });
        let rounded: Vec<f32> = output
            .iter()
            .map(|value| (value * 10.0).round() / 10.0)
            .collect();
        assert_eq!(rounded, [-3.0, 8.0]);
    }
}
