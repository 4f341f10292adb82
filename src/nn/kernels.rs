//! Products of 16-bit activations with 8-bit weights: a scalar kernel and its vector twins.
//!
//! Most activations are zero, so a kernel is given only the others. All kernels give the same
//! integers, so an answer does not depend on the device.

/// Outputs that share a vector of weights.
pub const BLOCK: usize = 16;
const LANES: usize = BLOCK / 2;
/// Makes the weight in the low byte of a lane unsigned.
const OFFSET: i32 = 128;

pub type Sums = [i32; BLOCK];

/// The weights of one block for one input. Lane n has output n's in its low byte, and output
/// n + 8's in its high byte, so a vector kernel need not widen them.
#[derive(Clone, Copy)]
pub struct Weights([i16; LANES]);

impl Weights {
    pub fn new(weights: [i8; BLOCK]) -> Self {
        let lane =
            |at: usize| i32::from(weights[LANES + at]) * 256 + i32::from(weights[at]) + OFFSET;
        Self(std::array::from_fn(|at| lane(at) as i16))
    }

    #[inline]
    pub fn get(&self, output: usize) -> i8 {
        let [low, high] = self.0[output % LANES].to_le_bytes();
        if output < LANES {
            (i32::from(low) - OFFSET) as i8
        } else {
            high as i8
        }
    }
}

/// Some inputs that are not zero, two at a time.
#[derive(Clone, Copy, Default)]
pub struct Run<'a> {
    /// With `shift` added, the row of each among the weights.
    pub places: &'a [[u32; 2]],
    pub shift: u32,
    pub inputs: &'a [[i16; 2]],
    /// The sum of the inputs.
    pub total: i32,
}

impl<'a> Run<'a> {
    /// The two rows of each pair of inputs, and the inputs with the first in the low half. Checking
    /// the places here would cost a browser a twentieth of the network's time.
    #[inline]
    unsafe fn rows<Row>(self, weights: &'a [Row]) -> impl Iterator<Item = ([&'a Row; 2], i32)> {
        let row = move |at: u32| {
            let at = at.wrapping_add(self.shift) as usize;
            debug_assert!(at < weights.len());
            weights.get_unchecked(at)
        };
        self.places
            .iter()
            .zip(self.inputs)
            .map(move |(at, &[first, second])| {
                (
                    [row(at[0]), row(at[1])],
                    i32::from(first as u16) | i32::from(second) << 16,
                )
            })
    }
}

/// Multiplies inputs with some blocks of weights, which has a row for each input.
///
/// # Safety
/// Every place of every run, once shifted, must be one of those rows. The same holds for each kernel.
#[inline]
pub unsafe fn multiply<const BLOCKS: usize>(
    runs: &[Run],
    weights: &[[Weights; BLOCKS]],
) -> [Sums; BLOCKS] {
    let mut blocks = vector(runs, weights).unwrap_or_else(|| scalar(runs, weights));
    let total = runs.iter().fold(0i32, |sum, it| sum.wrapping_add(it.total));
    // A kernel gives the products with whole lanes, and then those with their high bytes.
    for sums in &mut blocks {
        for at in 0..LANES {
            let above = sums[LANES + at]
                .wrapping_mul(256)
                .wrapping_add(total.wrapping_mul(OFFSET));
            sums[at] = sums[at].wrapping_sub(above);
        }
    }
    blocks
}

unsafe fn scalar<const BLOCKS: usize>(
    runs: &[Run],
    weights: &[[Weights; BLOCKS]],
) -> [Sums; BLOCKS] {
    std::array::from_fn(|block| {
        let mut sums = [0i32; BLOCK];
        for run in runs {
            for ([first, second], inputs) in run.rows(weights) {
                let (low, high) = (i32::from(inputs as i16), inputs >> 16);
                for at in 0..LANES {
                    let [a, b] = [first, second].map(|it| i32::from(it[block].0[at]));
                    sums[at] = sums[at].wrapping_add((low * a).wrapping_add(high * b));
                    sums[LANES + at] =
                        sums[LANES + at].wrapping_add(low * (a >> 8) + high * (b >> 8));
                }
            }
        }
        sums
    })
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline]
unsafe fn vector<const BLOCKS: usize>(
    runs: &[Run],
    weights: &[[Weights; BLOCKS]],
) -> Option<[Sums; BLOCKS]> {
    use std::arch::wasm32::*;
    let mut sums = [[i32x4_splat(0); 4]; BLOCKS];
    for run in runs {
        for ([first, second], inputs) in run.rows(weights) {
            let inputs = i32x4_splat(inputs);
            for ((sums, first), second) in sums.iter_mut().zip(first).zip(second) {
                let [a, b] = [first, second].map(|it| v128_load(it.0.as_ptr().cast()));
                let halves = [
                    i16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(a, b),
                    i16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(a, b),
                ];
                for (at, lanes) in halves.into_iter().enumerate() {
                    sums[at] = i32x4_add(sums[at], i32x4_dot_i16x8(lanes, inputs));
                    sums[2 + at] =
                        i32x4_add(sums[2 + at], i32x4_dot_i16x8(i16x8_shr(lanes, 8), inputs));
                }
            }
        }
    }
    Some(sums.map(|sum| std::mem::transmute::<[v128; 4], Sums>(sum)))
}

#[cfg(target_arch = "x86_64")]
#[inline]
unsafe fn vector<const BLOCKS: usize>(
    runs: &[Run],
    weights: &[[Weights; BLOCKS]],
) -> Option<[Sums; BLOCKS]> {
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2")]
    unsafe fn avx2<const BLOCKS: usize>(
        runs: &[Run],
        weights: &[[Weights; BLOCKS]],
    ) -> [Sums; BLOCKS] {
        let mut sums = [[_mm256_setzero_si256(); 2]; BLOCKS];
        for run in runs {
            for ([first, second], inputs) in run.rows(weights) {
                let inputs = _mm256_set1_epi32(inputs);
                for (([whole, high], first), second) in sums.iter_mut().zip(first).zip(second) {
                    let a = _mm_loadu_si128(first.0.as_ptr().cast());
                    let b = _mm_loadu_si128(second.0.as_ptr().cast());
                    let lanes =
                        _mm256_set_m128i(_mm_unpackhi_epi16(a, b), _mm_unpacklo_epi16(a, b));
                    *whole = _mm256_add_epi32(*whole, _mm256_madd_epi16(inputs, lanes));
                    *high = _mm256_add_epi32(
                        *high,
                        _mm256_madd_epi16(inputs, _mm256_srai_epi16(lanes, 8)),
                    );
                }
            }
        }
        std::mem::transmute_copy(&sums)
    }

    is_x86_feature_detected!("avx2").then(|| avx2(runs, weights))
}

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
unsafe fn vector<const BLOCKS: usize>(
    _: &[Run],
    _: &[[Weights; BLOCKS]],
) -> Option<[Sums; BLOCKS]> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    #[test]
    fn every_kernel_gives_the_plain_sums_of_products() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 1, 2, 7, 32, 1_024] {
            let mut weight = || [-128, 127, random.i8(..), random.i8(..)][random.usize(..4)];
            let plain = Vec::from_iter(
                (0..count).map(|_| [(); 2].map(|()| [(); BLOCK].map(|()| weight()))),
            );
            let weights = Vec::from_iter(plain.iter().map(|row| row.map(Weights::new)));
            let places = Vec::from_iter((0..2 * count).map(|_| random.u32(..count)));
            let mut input = |_| [0, 4_095, -4_095, random.i16(..)][random.usize(..4)];
            let inputs = Vec::from_iter(places.iter().map(&mut input));
            let sum = |block: usize, output: usize| {
                let product = |(&at, &input): (&u32, &i16)| {
                    let weight = plain[at as usize][block][output];
                    assert_eq!(weights[at as usize][block].get(output), weight);
                    i32::from(input) * i32::from(weight)
                };
                places
                    .iter()
                    .zip(&inputs)
                    .map(product)
                    .fold(0, i32::wrapping_add)
            };
            let total = inputs.iter().map(|&it| i32::from(it)).sum();
            let active = &[Run {
                places: places.as_chunks().0,
                shift: 0,
                inputs: inputs.as_chunks().0,
                total,
            }];
            let sums: [Sums; 2] = [0, 1].map(|block| std::array::from_fn(|it| sum(block, it)));
            // SAFETY: every place is below `count`.
            let (fastest, vector, scalar) = unsafe {
                (
                    multiply(active, &weights),
                    vector(active, &weights),
                    scalar(active, &weights),
                )
            };
            assert_eq!(fastest, sums);
            assert!(vector.is_none_or(|it| it == scalar));
            #[cfg(target_arch = "wasm32")]
            assert_eq!(vector.is_some(), cfg!(target_feature = "simd128"));
        }
    }
}
