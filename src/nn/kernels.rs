//! Products of 16-bit activations with 8-bit weights: a scalar kernel and its vector twins.
//!
//! All of them give the same integers, so an answer does not depend on the device.

/// Outputs computed together.
pub const BLOCK: usize = 8;
/// The weights of one block for two neighbouring inputs: output 0's pair, output 1's, and so on.
pub type Pairs = [i8; 2 * BLOCK];
pub type Sums = [i32; BLOCK];

/// Multiplies each row with one block of weights. A row has two inputs for each of `weights`.
#[inline]
pub fn multiply<const ROWS: usize>(rows: [&[i16]; ROWS], weights: &[Pairs]) -> [Sums; ROWS] {
    // The vector kernels rely on this for their unchecked reads.
    assert!(rows.iter().all(|row| row.len() == 2 * weights.len()));
    vector(rows, weights).unwrap_or_else(|| scalar(rows, weights))
}

fn scalar<const ROWS: usize>(rows: [&[i16]; ROWS], weights: &[Pairs]) -> [Sums; ROWS] {
    rows.map(|row| {
        let mut sums = [0i32; BLOCK];
        // Most activations are zero.
        for (inputs, pairs) in row
            .chunks_exact(2)
            .zip(weights)
            .filter(|(i, _)| i[0] | i[1] != 0)
        {
            let (first, second) = (i32::from(inputs[0]), i32::from(inputs[1]));
            for (sum, pair) in sums.iter_mut().zip(pairs.chunks_exact(2)) {
                *sum = sum.wrapping_add(first * i32::from(pair[0]) + second * i32::from(pair[1]));
            }
        }
        sums
    })
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline]
fn vector<const ROWS: usize>(rows: [&[i16]; ROWS], weights: &[Pairs]) -> Option<[Sums; ROWS]> {
    use std::arch::wasm32::*;
    let mut sums = [[i32x4_splat(0); 2]; ROWS];
    for (step, pairs) in weights.iter().enumerate() {
        // SAFETY: `pairs` has 16 bytes, each row has two inputs a step, and loads may be unaligned.
        unsafe {
            let low = i16x8_load_extend_i8x8(pairs.as_ptr());
            let high = i16x8_load_extend_i8x8(pairs.as_ptr().add(BLOCK));
            for (sum, row) in sums.iter_mut().zip(rows) {
                let inputs = v128_load32_splat(row.as_ptr().add(2 * step).cast());
                sum[0] = i32x4_add(sum[0], i32x4_dot_i16x8(inputs, low));
                sum[1] = i32x4_add(sum[1], i32x4_dot_i16x8(inputs, high));
            }
        }
    }
    // SAFETY: two vectors are eight 32-bit integers.
    Some(sums.map(|sum| unsafe { std::mem::transmute::<[v128; 2], Sums>(sum) }))
}

#[cfg(target_arch = "x86_64")]
#[inline]
fn vector<const ROWS: usize>(rows: [&[i16]; ROWS], weights: &[Pairs]) -> Option<[Sums; ROWS]> {
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2")]
    unsafe fn avx2<const ROWS: usize>(rows: [&[i16]; ROWS], weights: &[Pairs]) -> [Sums; ROWS] {
        let mut sums = [_mm256_setzero_si256(); ROWS];
        for (step, pairs) in weights.iter().enumerate() {
            let wide = _mm256_cvtepi8_epi16(_mm_loadu_si128(pairs.as_ptr().cast()));
            for (sum, row) in sums.iter_mut().zip(rows) {
                let inputs = row.as_ptr().add(2 * step).cast::<i32>().read_unaligned();
                *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(_mm256_set1_epi32(inputs), wide));
            }
        }
        std::mem::transmute_copy(&sums)
    }

    // SAFETY: the processor has AVX2, and each row has two inputs a step.
    is_x86_feature_detected!("avx2").then(|| unsafe { avx2(rows, weights) })
}

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
fn vector<const ROWS: usize>(_: [&[i16]; ROWS], _: &[Pairs]) -> Option<[Sums; ROWS]> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    #[test]
    fn the_scalar_kernel_multiplies() {
        let pairs: Pairs = std::array::from_fn(|i| i as i8 - 3);
        assert_eq!(
            scalar([&[10, -1]], &[pairs]),
            [[-28, -10, 8, 26, 44, 62, 80, 98]]
        );
    }

    #[test]
    fn the_vector_kernel_equals_its_scalar_twin() {
        let mut random = fastrand::Rng::with_seed(1);
        for steps in [0, 1, 2, 7, 32, 1_024] {
            let weights: Vec<Pairs> = (0..steps)
                .map(|_| std::array::from_fn(|_| random.i8(..)))
                .collect();
            let inputs: Vec<i16> = (0..2 * steps + 3)
                .map(|_| [0, 0, 4_095, -4_095, random.i16(..)][random.usize(..5)])
                .collect();
            // Odd offsets make the loads unaligned.
            let rows: [&[i16]; 4] = std::array::from_fn(|i| &inputs[i..i + 2 * steps]);
            assert_eq!(multiply(rows, &weights), scalar(rows, &weights));
            assert_eq!(multiply([rows[1]], &weights), scalar([rows[1]], &weights));
            #[cfg(target_arch = "wasm32")]
            assert_eq!(
                vector(rows, &weights).is_some(),
                cfg!(target_feature = "simd128")
            );
        }
    }
}
