//! Vector instructions that are chosen at run time.

use pulp::bytemuck::{bytes_of, cast_slice, pod_read_unaligned};
use pulp::{Arch, Simd};

/// Runs a closure, which must be `#[inline(always)]`, as compiled for these instructions.
///
/// Given to `dispatch` directly, a closure is called through a shim that the compiler leaves without them.
#[inline(always)]
pub fn vectorised<Output>(arch: Arch, work: impl FnOnce() -> Output) -> Output {
    arch.dispatch(work)
}

#[inline(always)]
pub fn load<S: Simd>(values: &[f64], start: usize) -> S::f64s {
    pod_read_unaligned(cast_slice(&values[start..start + S::F64_LANES]))
}

/// The minimum in one instruction, for inner loops. [`f64::min`] spends three more on NaN; this gives `second` if
/// either is.
#[inline(always)]
pub fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

#[inline(always)]
pub fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// [`lesser`] in each lane.
#[inline(always)]
pub fn min<S: Simd>(simd: S, first: S::f64s, second: S::f64s) -> S::f64s {
    if S::F64_LANES == 1 {
        simd.select_f64s(simd.less_than_f64s(first, second), first, second)
    } else {
        simd.min_f64s(first, second)
    }
}

/// One bit for each lane. A mask is either that already, or a full word for each lane.
#[inline(always)]
#[allow(unsafe_code)]
pub fn bits<S: Simd>(_: S, mask: S::m64s) -> u32 {
    match bytes_of(&mask) {
        &[bits] => bits.into(),
        // The compiler makes twenty instructions of the portable form.
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a mask of this size comes from AVX registers, and a `Simd` exists only if the CPU has its instructions.
        words if words.len() == 32 => unsafe {
            std::arch::x86_64::_mm256_movemask_pd(pod_read_unaligned(words)) as u32
        },
        words => {
            let words = words.chunks_exact(8).map(pod_read_unaligned::<i64>);
            words.enumerate().fold(0, |bits, (lane, word)| bits | u32::from(word < 0) << lane)
        }
    }
}

/// Asks the CPU to fetch the cache line of `values[index]`. Its own prefetcher is late on a backward walk.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub fn prefetch(values: &[f64], index: isize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint that cannot fault, whatever the address, and every x86-64 CPU has it.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(values.as_ptr().wrapping_offset(index).cast());
    }
}
