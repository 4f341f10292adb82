//! A convolution of 16-bit activations with 8-bit weights. A dense layer is one whose kernel
//! covers its input.

use super::kernels::{multiply, Pairs, Sums, BLOCK};
use super::take_count;
use std::ops::Range;

/// Positions computed together.
const TILE: usize = 4;
/// No sound file has a larger scale or bias.
const LARGEST_NUMBER: f32 = 1e9;

/// How a kernel moves along one axis.
#[derive(Clone, Copy)]
pub struct Axis {
    pub kernel: usize,
    pub stride: usize,
    pub padding: usize,
}

impl Axis {
    /// The length of the output for an input of this length. The stride must not be zero.
    pub fn output(self, input: usize) -> usize {
        (input + 2 * self.padding).saturating_sub(self.kernel) / self.stride + 1
    }

    /// The first step of the kernel that lies inside the input, and the inputs that it covers.
    #[inline]
    fn covers(self, output: usize, input: usize) -> (usize, Range<usize>) {
        let start = output * self.stride;
        let first = start.saturating_sub(self.padding).min(input);
        let end = (start + self.kernel)
            .saturating_sub(self.padding)
            .min(input);
        (self.padding.saturating_sub(start), first..end)
    }
}

/// The size of an image, which is stored row by row with its channels innermost.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    pub rows: usize,
    pub columns: usize,
}

/// All of a convolution but its numbers.
#[derive(Clone, Copy)]
pub struct Plan {
    pub inputs: usize,
    pub outputs: usize,
    pub down: Axis,
    pub across: Axis,
}

impl Plan {
    /// How many inputs lie under the kernel.
    pub fn width(self) -> usize {
        self.down.kernel * self.across.kernel * self.inputs
    }

    pub fn output(self, input: Extent) -> Extent {
        Extent {
            rows: self.down.output(input.rows),
            columns: self.across.output(input.columns),
        }
    }
}

pub struct Convolution {
    pub plan: Plan,
    scales: Vec<[f32; BLOCK]>,
    biases: Vec<[f32; BLOCK]>,
    weights: Vec<Pairs>,
}

impl Convolution {
    /// Takes a scale and then a bias for each output (little-endian f32), and a row of weights for
    /// each output (i8). Gives nothing if they are cut off or unsound.
    pub fn parse(bytes: &mut &[u8], plan: Plan) -> Option<Self> {
        let width = Some(plan.width()).filter(|&width| width > 0 && width % 2 == 0)?;
        let (scales, biases) = (floats(bytes, plan.outputs)?, floats(bytes, plan.outputs)?);
        let rows = bytes.split_off(..plan.outputs.checked_mul(width)?)?;
        let mut weights = vec![[0; 2 * BLOCK]; scales.len() * width / 2];
        for (output, row) in rows.chunks_exact(width).enumerate() {
            let block = &mut weights[output / BLOCK * (width / 2)..];
            for (pairs, pair) in block.iter_mut().zip(row.chunks_exact(2)) {
                pairs[output % BLOCK * 2..][..2].copy_from_slice(&[pair[0] as i8, pair[1] as i8]);
            }
        }
        Some(Self {
            plan,
            scales,
            biases,
            weights,
        })
    }

    /// The weights of one output.
    pub fn row(&self, output: usize) -> impl Iterator<Item = i8> + Clone + '_ {
        let pairs = self.plan.width() / 2;
        let block = &self.weights[output / BLOCK * pairs..][..pairs];
        block
            .iter()
            .flat_map(move |it| [0, 1].map(|at| it[output % BLOCK * 2 + at]))
    }

    /// Fills `values` with the outputs for an image whose integers are each worth `unit`.
    /// `patches` is a buffer.
    pub fn apply(
        &self,
        (image, extent): (&[i16], Extent),
        unit: f32,
        patches: &mut Vec<i16>,
        values: &mut Vec<f32>,
    ) {
        let Extent { rows, columns } = self.plan.output(extent);
        let (width, outputs) = (self.plan.width(), self.plan.outputs);
        // The last block of each position may spill into the next, which is written after it.
        values.resize(rows * columns * outputs + BLOCK, 0.0);
        for first in (0..rows * columns).step_by(TILE) {
            let count = TILE.min(rows * columns - first);
            patches.clear();
            patches.resize(count * width, 0);
            for (at, patch) in (first..).zip(patches.chunks_exact_mut(width)) {
                self.gather(image, extent, (at / columns, at % columns), patch);
            }
            let patch = |at: usize| &patches[at * width..][..width];
            for (block, weights) in self.weights.chunks_exact(width / 2).enumerate().rev() {
                let (scales, biases) = (self.scales[block], self.biases[block]);
                let mut store = |at: usize, sums: Sums| {
                    let scaled: [f32; BLOCK] =
                        std::array::from_fn(|i| sums[i] as f32 * unit * scales[i] + biases[i]);
                    values[(first + at) * outputs + block * BLOCK..][..BLOCK]
                        .copy_from_slice(&scaled);
                };
                if count == TILE {
                    let sums = multiply::<TILE>(std::array::from_fn(patch), weights);
                    (0..TILE).for_each(|at| store(at, sums[at]));
                } else {
                    (0..count).for_each(|at| store(at, multiply([patch(at)], weights)[0]));
                }
            }
        }
        values.truncate(rows * columns * outputs);
    }

    /// Lays out the inputs under the kernel as one row, which holds zeros.
    #[inline]
    fn gather(&self, image: &[i16], extent: Extent, at: (usize, usize), patch: &mut [i16]) {
        let Plan { inputs, across, .. } = self.plan;
        let (top, rows) = self.plan.down.covers(at.0, extent.rows);
        let (left, columns) = across.covers(at.1, extent.columns);
        let run = columns.len() * inputs;
        for (step, row) in (top..).zip(rows) {
            let from = (row * extent.columns + columns.start) * inputs;
            patch[(step * across.kernel + left) * inputs..][..run]
                .copy_from_slice(&image[from..][..run]);
        }
    }
}

/// Padded with zeros to whole blocks.
fn floats(bytes: &mut &[u8], count: usize) -> Option<Vec<[f32; BLOCK]>> {
    let mut blocks = vec![[0.0; BLOCK]; count.div_ceil(BLOCK)];
    for value in blocks.as_flattened_mut().iter_mut().take(count) {
        *value = Some(f32::from_bits(take_count(bytes)? as u32))
            .filter(|value| value.abs() < LARGEST_NUMBER)?;
    }
    Some(blocks)
}
