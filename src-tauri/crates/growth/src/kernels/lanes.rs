//! Records sixteen at a time, with a vector for each of their words.

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, mask32x16, u32x16};

/// The same on every instruction set, so that sums keep their order and runs their result.
pub const LANES: usize = 16;

/// Words `4 * quad` to `4 * quad + 3` of each record.
#[inline(always)]
pub fn quad<S: Simd, T: Pod>(simd: S, batch: &[T; LANES], quad: usize) -> [f32x16<S>; 4] {
    load(simd, |lane| bytemuck::cast_slice::<T, [f32; 4]>(&batch[lane..=lane])[quad])
}

/// The reverse of [`quad`].
#[inline(always)]
pub fn store<S: Simd, T: Pod>(batch: &mut [T; LANES], quad: usize, words: [f32x16<S>; 4]) {
    for (lane, words) in unload(words).iter().enumerate() {
        bytemuck::cast_slice_mut::<T, [f32; 4]>(&mut batch[lane..=lane])[quad] = *words;
    }
}

/// Turns four words for each lane into a vector for each word.
#[inline(always)]
pub fn load<S: Simd>(simd: S, words: impl Fn(usize) -> [f32; 4]) -> [f32x16<S>; 4] {
    let (xz, yw) = four(simd, &words, 0).deinterleave(four(simd, &words, 4));
    let (more_xz, more_yw) = four(simd, &words, 8).deinterleave(four(simd, &words, 12));
    let ((x, z), (y, w)) = (xz.deinterleave(more_xz), yw.deinterleave(more_yw));
    [x, y, z, w]
}

#[inline(always)]
fn four<S: Simd>(simd: S, words: &impl Fn(usize) -> [f32; 4], first: usize) -> f32x16<S> {
    let low = f32x4::simd_from(simd, words(first)).combine(f32x4::simd_from(simd, words(first + 1)));
    low.combine(f32x4::simd_from(simd, words(first + 2)).combine(f32x4::simd_from(simd, words(first + 3))))
}

/// The reverse of [`load`].
#[inline(always)]
pub fn unload<S: Simd>([x, y, z, w]: [f32x16<S>; 4]) -> [[f32; 4]; LANES] {
    let ((xz, more_xz), (yw, more_yw)) = (x.interleave(z), y.interleave(w));
    let ((first, second), (third, fourth)) = (xz.interleave(yw), more_xz.interleave(more_yw));
    bytemuck::cast([*first, *second, *third, *fourth])
}

/// So many bits of each word, from a bit on.
#[inline(always)]
pub fn bits<S: Simd>(words: f32x16<S>, first: u32, count: u32) -> u32x16<S> {
    (words.bitcast::<u32x16<S>>() >> first) & ((1 << count) - 1)
}

/// Adds the chosen lanes to a list.
#[inline(always)]
pub fn append<S: Simd>(list: &mut Vec<u32>, values: u32x16<S>, chosen: mask32x16<S>) {
    let end = list.len() + chosen.to_bitmask().count_ones() as usize;
    list.extend(*values.compress(chosen));
    list.truncate(end);
}

/// Some items in batches. The last is filled up with copies of its own first item.
pub struct Batches<'a, T> {
    whole: &'a [[T; LANES]],
    last: Option<[T; LANES]>,
}

impl<'a, T: Copy> Batches<'a, T> {
    #[inline(always)]
    pub fn of(items: &'a [T]) -> Self {
        let (whole, rest) = items.as_chunks();
        Self { whole, last: filled_up(rest) }
    }

    /// Each with the place of its first item.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[T; LANES])> {
        self.whole.iter().chain(&self.last).enumerate().map(|(index, batch)| (index * LANES, batch))
    }
}

#[inline(always)]
fn filled_up<T: Copy>(rest: &[T]) -> Option<[T; LANES]> {
    let mut batch = [*rest.first()?; LANES];
    batch[..rest.len()].copy_from_slice(rest);
    Some(batch)
}

/// [`Batches`] of items that change.
#[inline(always)]
pub fn batches_mut<T: Copy>(items: &mut [T], mut visit: impl FnMut(usize, &mut [T; LANES])) {
    let (whole, rest) = items.as_chunks_mut();
    let mut last = filled_up(rest);
    for (index, batch) in whole.iter_mut().chain(&mut last).enumerate() {
        visit(index * LANES, batch);
    }
    last.iter().for_each(|last| rest.copy_from_slice(&last[..rest.len()]));
}

/// For each module of a patch, and on to the end of its batch, the place of its plant. Each plant gives its modules.
pub fn owners(plants: impl Iterator<Item = std::ops::Range<usize>>, modules: usize) -> Vec<u32> {
    let mut owners = vec![0; modules.next_multiple_of(LANES) + 1];
    for (place, range) in (0..).zip(plants).filter(|(_, range)| !range.is_empty()) {
        owners[range.start] = place;
    }
    let mut last = 0;
    for owner in &mut owners {
        last = last.max(*owner);
        *owner = last;
    }
    owners
}

/// Asks for the batch that a first pass over some items will need after a few more. Memory is then read meanwhile.
#[inline(always)]
pub fn read_ahead<T>(batch: &[T; LANES]) {
    const BATCHES_AHEAD: usize = 4;
    const LINE_BYTES: usize = 64;
    let ahead = std::ptr::from_ref(batch).wrapping_add(BATCHES_AHEAD).cast::<i8>();
    for _line in (0..size_of_val(batch)).step_by(LINE_BYTES).map(|offset| ahead.wrapping_add(offset)) {
        #[cfg(target_arch = "x86_64")]
        #[expect(unsafe_code)]
        // SAFETY: every x86-64 has SSE, and a prefetch of any address is only a hint.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_line);
        }
    }
}
