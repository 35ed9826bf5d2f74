//! Sums of products, which are most of the work: directly where one side is short, and otherwise by FFT.

use std::cell::RefCell;

use pulp::{Arch, Simd, WithSimd};
use realfft::RealFftPlanner;

/// From this many weights on, the FFT is quicker.
const FFT_FROM: usize = 400;
/// The error of an FFT, as a share of the largest value.
const FFT_NOISE: f64 = 1e-15;
/// This many sums stay in registers.
const BLOCK: usize = 32;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// How finely chances are resolved.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The chance that may be cut from each end of a distribution.
    pub tail: f64,
}

impl Precision {
    /// For costs per unit of which the largest is `contrast` times the smallest. The dearer a shortage, the rarer the
    /// demands that count.
    pub fn for_contrast(contrast: f64) -> Self {
        Self { tail: (1e-11 / contrast).clamp(1e-30, 1e-12) }
    }

    /// An FFT's errors are shares of the largest value, and would drown the rare events that a great contrast needs.
    pub fn allows_fft(self) -> bool {
        self.tail >= 1e-17
    }

    /// What a convolution with this many weights cannot tell from zero, as a share of the largest value.
    pub fn noise(self, weights: usize) -> f64 {
        if self.uses_fft(weights) { FFT_NOISE } else { 0.0 }
    }

    fn uses_fft(self, weights: usize) -> bool {
        weights >= FFT_FROM && self.allows_fft()
    }

    /// With m weights, entry i is the sum over j of `weights[j] × values[i + m − 1 − j]`, wherever all those exist.
    pub fn convolve(self, values: &[f64], weights: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; values.len() + 1 - weights.len()];
        if self.uses_fft(weights.len()) && sums.len() >= FFT_FROM {
            by_fft(values, weights, &mut sums);
        } else {
            Arch::new().dispatch(Directly { values, weights, sums: &mut sums });
        }
        sums
    }
}

/// [`directly`], as compiled for the vector instructions of the CPU that runs it.
struct Directly<'a> {
    values: &'a [f64],
    weights: &'a [f64],
    sums: &'a mut [f64],
}

impl WithSimd for Directly<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        directly(self.values, self.weights, self.sums);
    }
}

/// Each sum takes its terms in one order and without fused operations, so every CPU gives the same bits.
#[inline(always)]
fn directly(values: &[f64], weights: &[f64], sums: &mut [f64]) {
    let Some(last_block) = sums.len().checked_sub(BLOCK) else {
        for (sum, window) in sums.iter_mut().zip(values.windows(weights.len())) {
            *sum = window.iter().zip(weights.iter().rev()).map(|(value, weight)| value * weight).sum();
        }
        return;
    };
    for start in (0..last_block).step_by(BLOCK).chain([last_block]) {
        let mut block = [0.0; BLOCK];
        for (window, weight) in values[start..].windows(BLOCK).zip(weights.iter().rev()) {
            for lane in 0..BLOCK {
                block[lane] += window[lane] * weight;
            }
        }
        sums[start..start + BLOCK].copy_from_slice(&block);
    }
}

/// Overlap-save.
fn by_fft(values: &[f64], weights: &[f64], sums: &mut [f64]) {
    let size = values.len().min(3 * weights.len()).next_power_of_two();
    let (forward, inverse) =
        PLANNER.with_borrow_mut(|planner| (planner.plan_fft_forward(size), planner.plan_fft_inverse(size)));
    let spectrum = |signal: &[f64]| {
        let (mut padded, mut spectrum) = (signal.to_vec(), forward.make_output_vec());
        padded.resize(size, 0.0);
        forward.process(&mut padded, &mut spectrum).expect("the lengths fit");
        spectrum
    };
    let (response, overlap, mut block) = (spectrum(weights), weights.len() - 1, inverse.make_output_vec());
    for (index, sums) in sums.chunks_mut(size - overlap).enumerate() {
        let mut product = spectrum(&values[index * (size - overlap)..][..sums.len() + overlap]);
        product.iter_mut().zip(&response).for_each(|(value, weight)| *value *= weight / size as f64);
        inverse.process(&mut product, &mut block).expect("the lengths fit, and the signals are real");
        sums.copy_from_slice(&block[overlap..][..sums.len()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_give_the_sums_of_the_definition() {
        for (count, length) in [(1, 1), (3, 20), (7, 38), (7, 39), (50, 300), (400, 799), (513, 9000)] {
            let values: Vec<f64> = (0..length).map(|index| f64::from(index * 37 % 101)).collect();
            let weights: Vec<f64> = (0..count).map(|index| f64::from(index * 13 % 17 + 1)).collect();
            for contrast in [1.0, 1e9] {
                let sums = Precision::for_contrast(contrast).convolve(&values, &weights);
                assert_eq!(sums.len(), values.len() - weights.len() + 1);
                for (index, sum) in sums.iter().enumerate() {
                    let terms = weights.iter().enumerate().map(|(j, w)| w * values[index + weights.len() - 1 - j]);
                    assert!((sum - terms.sum::<f64>()).abs() < 1e-8, "{count} weights, sum {index}");
                }
            }
        }
    }
}
