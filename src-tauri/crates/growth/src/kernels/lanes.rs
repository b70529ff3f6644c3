//! Records in batches of sixteen.
//!
//! Records lie in memory one after another, but a vector kernel wants one vector for each field, with a record in each
//! lane. These functions transpose between the two, a *group* of four 32-bit words at a time.

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, mask32x16, u32x16};

/// The same on every instruction set, so that sums keep their order and runs their result.
pub const LANES: usize = 16;

/// A group of four words of each record, as a vector for each word.
#[inline(always)]
pub fn load_group<S: Simd, T: Pod>(simd: S, batch: &[T; LANES], group: usize) -> [f32x16<S>; 4] {
    transpose(simd, |lane| bytemuck::cast_slice::<T, [f32; 4]>(&batch[lane..=lane])[group])
}

/// The reverse of [`load_group`].
#[inline(always)]
pub fn store_group<S: Simd, T: Pod>(batch: &mut [T; LANES], group: usize, words: [f32x16<S>; 4]) {
    for (lane, words) in untranspose(words).iter().enumerate() {
        bytemuck::cast_slice_mut::<T, [f32; 4]>(&mut batch[lane..=lane])[group] = *words;
    }
}

/// Turns four words for each lane into a vector for each word.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, words: impl Fn(usize) -> [f32; 4]) -> [f32x16<S>; 4] {
    let (xz, yw) = four_records(simd, &words, 0).deinterleave(four_records(simd, &words, 4));
    let (more_xz, more_yw) = four_records(simd, &words, 8).deinterleave(four_records(simd, &words, 12));
    let ((x, z), (y, w)) = (xz.deinterleave(more_xz), yw.deinterleave(more_yw));
    [x, y, z, w]
}

#[inline(always)]
fn four_records<S: Simd>(simd: S, words: &impl Fn(usize) -> [f32; 4], first: usize) -> f32x16<S> {
    let low = f32x4::simd_from(simd, words(first)).combine(f32x4::simd_from(simd, words(first + 1)));
    low.combine(f32x4::simd_from(simd, words(first + 2)).combine(f32x4::simd_from(simd, words(first + 3))))
}

/// The reverse of [`transpose`].
#[inline(always)]
pub fn untranspose<S: Simd>([x, y, z, w]: [f32x16<S>; 4]) -> [[f32; 4]; LANES] {
    let ((xz, more_xz), (yw, more_yw)) = (x.interleave(z), y.interleave(w));
    let ((first, second), (third, fourth)) = (xz.interleave(yw), more_xz.interleave(more_yw));
    bytemuck::cast([*first, *second, *third, *fourth])
}

/// Adds the chosen lanes to a list.
#[inline(always)]
pub fn append<S: Simd>(list: &mut Vec<u32>, values: u32x16<S>, chosen: mask32x16<S>) {
    let end = list.len() + chosen.to_bitmask().count_ones() as usize;
    list.extend(*values.compress(chosen));
    list.truncate(end);
}

/// Some items in batches. The last is padded with copies of its first item.
pub struct Batches<'a, T> {
    whole: &'a [[T; LANES]],
    last: Option<[T; LANES]>,
}

impl<'a, T: Copy> Batches<'a, T> {
    #[inline(always)]
    pub fn of(items: &'a [T]) -> Self {
        let (whole, rest) = items.as_chunks();
        Self { whole, last: padded(rest) }
    }

    /// Each with the index of its first item.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[T; LANES])> {
        self.whole.iter().chain(&self.last).enumerate().map(|(index, batch)| (index * LANES, batch))
    }
}

#[inline(always)]
fn padded<T: Copy>(rest: &[T]) -> Option<[T; LANES]> {
    let mut batch = [*rest.first()?; LANES];
    batch[..rest.len()].copy_from_slice(rest);
    Some(batch)
}

/// [`Batches`] of items that change.
#[inline(always)]
pub fn for_each_batch_mut<T: Copy>(items: &mut [T], mut visit: impl FnMut(usize, &mut [T; LANES])) {
    let (whole, rest) = items.as_chunks_mut();
    let mut last = padded(rest);
    for (index, batch) in whole.iter_mut().chain(&mut last).enumerate() {
        visit(index * LANES, batch);
    }
    last.iter().for_each(|last| rest.copy_from_slice(&last[..rest.len()]));
}

/// The index of each module's plant, padded to whole batches, from the range of each plant's modules.
pub fn plant_indices(plants: impl Iterator<Item = std::ops::Range<usize>>, modules: usize) -> Vec<u32> {
    let mut plant_indices = vec![0; modules.next_multiple_of(LANES) + 1];
    for (index, range) in (0..).zip(plants).filter(|(_, range)| !range.is_empty()) {
        plant_indices[range.start] = index;
    }
    let mut last = 0;
    for plant_index in &mut plant_indices {
        last = last.max(*plant_index);
        *plant_index = last;
    }
    plant_indices
}

/// Has the processor fetch a later batch, so that the first pass over a patch does not wait for memory.
#[inline(always)]
pub fn prefetch<T>(batch: &[T; LANES]) {
    /// Far enough for the memory to arrive before it is needed.
    const BATCHES_AHEAD: usize = 4;
    const CACHE_LINE_BYTES: usize = 64;
    let ahead = std::ptr::from_ref(batch).wrapping_add(BATCHES_AHEAD).cast::<i8>();
    for _line in (0..size_of_val(batch)).step_by(CACHE_LINE_BYTES).map(|offset| ahead.wrapping_add(offset)) {
        #[cfg(target_arch = "x86_64")]
        #[expect(unsafe_code)]
        // SAFETY: every x86-64 has SSE, and a prefetch of any address is only a hint.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_line);
        }
    }
}
