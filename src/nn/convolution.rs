//! A convolution of 16-bit activations with 8-bit weights. A dense layer is one whose kernel
//! covers its input.

use super::kernels::{multiply, Run, Weights, BLOCK};
use super::take_count;
use std::ops::Range;

/// Blocks computed together. With more, a browser runs out of vector registers.
const GROUP: usize = 2;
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
    /// Group by group, and within one a row for each input.
    weights: Vec<Weights>,
}

/// What one run of a convolution leaves for the next.
#[derive(Default)]
pub struct Buffers {
    /// The image's inputs that are not zero, row by row. A zero makes up an odd number in a pixel.
    inputs: Vec<i16>,
    /// The place of each in its row.
    places: Vec<u32>,
    /// For each pixel and one more, how many pairs of them lie before it, and their sum.
    starts: Vec<(usize, i32)>,
}

impl Convolution {
    /// Takes a scale and then a bias for each output (little-endian f32), and a row of weights for
    /// each output (i8). Gives nothing if they are cut off or unsound.
    pub fn parse(bytes: &mut &[u8], plan: Plan) -> Option<Self> {
        let width = Some(plan.width()).filter(|&width| width > 0)?;
        let (scales, biases) = (floats(bytes, plan.outputs)?, floats(bytes, plan.outputs)?);
        let rows = bytes.split_off(..plan.outputs.checked_mul(width)?)?;
        let mut weights = Vec::with_capacity(scales.len() * width);
        for group in rows.chunks(GROUP * BLOCK * width) {
            for input in 0..width {
                weights.extend(group.chunks(BLOCK * width).map(|block| {
                    let weight =
                        |output| block.get(output * width + input).map_or(0, |&it| it as i8);
                    Weights::new(std::array::from_fn(weight))
                }));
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
        let (block, width) = (output / BLOCK, self.plan.width());
        let first = block - block % GROUP;
        let blocks = GROUP.min(self.scales.len() - first);
        (0..width).map(move |at| {
            self.weights[first * width + at * blocks + block % GROUP].get(output % BLOCK)
        })
    }

    /// Fills `values` with the outputs for an image whose integers are each worth `unit`.
    pub fn apply(
        &self,
        (image, extent): (&[i16], Extent),
        unit: f32,
        buffers: &mut Buffers,
        values: &mut Vec<f32>,
    ) {
        let Extent { rows, columns } = self.plan.output(extent);
        let outputs = self.plan.outputs;
        buffers.take(image, self.plan.inputs, extent.columns);
        // The last block of each position may spill into the next, which is written after it.
        values.resize(rows * columns * outputs + BLOCK, 0.0);
        let patch = &mut Vec::with_capacity(self.plan.down.kernel);
        for at in 0..rows * columns {
            patch.clear();
            patch.extend(buffers.patch(self.plan, extent, (at / columns, at % columns)));
            for first in (0..self.scales.len()).step_by(GROUP) {
                let values = &mut values[at * outputs + first * BLOCK..];
                match self.scales.len() - first {
                    1 => self.group::<1>(first, patch, unit, values),
                    _ => self.group::<GROUP>(first, patch, unit, values),
                }
            }
        }
        values.truncate(rows * columns * outputs);
    }

    #[inline]
    fn group<const BLOCKS: usize>(
        &self,
        first: usize,
        patch: &[Run],
        unit: f32,
        values: &mut [f32],
    ) {
        let width = self.plan.width();
        let weights = self.weights[first * width..][..BLOCKS * width].as_chunks::<BLOCKS>();
        // SAFETY: a patch has only inputs under the kernel, each shifted to its place there.
        let blocks = unsafe { multiply(patch, weights.0) }
            .into_iter()
            .zip(first..);
        for ((sums, block), values) in blocks.zip(values.as_chunks_mut::<BLOCK>().0) {
            let (scales, biases) = (&self.scales[block], &self.biases[block]);
            *values = std::array::from_fn(|i| sums[i] as f32 * unit * scales[i] + biases[i]);
        }
    }
}

impl Buffers {
    fn take(&mut self, image: &[i16], channels: usize, columns: usize) {
        let room = image.len() + image.len() / channels + 1;
        self.inputs.resize(self.inputs.len().max(room), 0);
        self.places.resize(self.inputs.len(), 0);
        self.starts.clear();
        let (mut count, mut total) = (0, 0i32);
        for row in image.chunks_exact((channels * columns).max(1)) {
            for (column, pixel) in row.chunks_exact(channels).enumerate() {
                self.starts.push((count / 2, total));
                if pixel.iter().fold(0, |any, &it| any | it) == 0 {
                    continue;
                }
                let places = &mut self.places[count..][..=channels];
                let inputs = &mut self.inputs[count..][..places.len()];
                let mut own = 0;
                // Written in any case and counted or not, as a branch here could not be foreseen.
                for (place, &input) in (column * channels..).zip(pixel) {
                    (places[own], inputs[own]) = (place as u32, input);
                    own += usize::from(input != 0);
                    total = total.wrapping_add(input.into());
                }
                (places[own], inputs[own]) = (places[0], 0);
                count += own.next_multiple_of(2);
            }
        }
        self.starts.push((count / 2, total));
    }

    /// The inputs under each row of the kernel, at a position of the output.
    #[inline]
    fn patch(
        &self,
        plan: Plan,
        extent: Extent,
        (row, column): (usize, usize),
    ) -> impl Iterator<Item = Run<'_>> {
        let (top, rows) = plan.down.covers(row, extent.rows);
        let (left, columns) = plan.across.covers(column, extent.columns);
        rows.enumerate().map(move |(step, row)| {
            let start = |column: usize| self.starts[row * extent.columns + column];
            let (from, to) = (start(columns.start), start(columns.end));
            let pixels = ((top + step) * plan.across.kernel + left).wrapping_sub(columns.start);
            Run {
                places: &self.places.as_chunks().0[from.0..to.0],
                shift: pixels.wrapping_mul(plan.inputs) as u32,
                inputs: &self.inputs.as_chunks().0[from.0..to.0],
                total: to.1.wrapping_sub(from.1),
            }
        })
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
