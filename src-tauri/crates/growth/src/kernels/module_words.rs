//! A [`Module`] as the vector kernels see it: five groups of four 32-bit words, with its small integers packed into the
//! last group. `module.wgsl` names the words alike.

use std::mem::offset_of;

use ecotone_world::{Module, Socket};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

const GROUP_BYTES: usize = size_of::<[f32; 4]>();

/// `base_m` and `length_m`.
pub const PLACEMENT: usize = offset_of!(Module, base_m) / GROUP_BYTES;
pub const ROTATION: usize = offset_of!(Module, rotation) / GROUP_BYTES;
/// `development`, `path_m`, `resistance` and `diameter_m`.
pub const SIZE: usize = offset_of!(Module, development) / GROUP_BYTES;
/// `light`, `vigour`, `leaf_area_m2` and `balance`.
pub const PHYSIOLOGY: usize = offset_of!(Module, light) / GROUP_BYTES;
/// The words `links`, `kind`, `counters` and `key_and_growth`, which hold the fields below.
pub const INTEGERS: usize = offset_of!(Module, parent) / GROUP_BYTES;

// In `links`.
pub const PARENT: BitField = BitField::at(offset_of!(Module, parent), u16::BITS);
pub const TIPS: BitField = BitField::at(offset_of!(Module, tips), u16::BITS);
// In `kind`.
const SOCKET: BitField = BitField::at(offset_of!(Module, socket), u8::BITS);
// In `counters`.
pub const SHADED_YEARS: BitField = BitField::at(offset_of!(Module, shaded_years), u8::BITS);
pub const STARVED_YEARS: BitField = BitField::at(offset_of!(Module, starved_years), u8::BITS);
pub const MATURE_YEARS: BitField = BitField::at(offset_of!(Module, mature_years), u8::BITS);
pub const TERMINAL_COUNT: BitField = BitField::at(offset_of!(Module, terminal_count), u8::BITS);
// In `key_and_growth`.
pub const KEY: BitField = BitField::at(offset_of!(Module, key), u16::BITS);
pub const GROWTH: BitField = BitField::at(offset_of!(Module, growth), u16::BITS);

/// Where a small integer lies in its little-endian word.
#[derive(Clone, Copy)]
pub struct BitField {
    shift: u32,
    mask: u32,
}

impl BitField {
    const fn at(byte_offset: usize, bits: u32) -> Self {
        Self { shift: (byte_offset % size_of::<u32>()) as u32 * u8::BITS, mask: (1 << bits) - 1 }
    }

    /// The field of each word.
    #[inline(always)]
    pub fn unpack<S: Simd>(self, words: f32x16<S>) -> u32x16<S> {
        (words.bitcast::<u32x16<S>>() >> self.shift) & self.mask
    }

    /// Values that fit the field, moved into its place.
    #[inline(always)]
    pub fn pack<S: Simd>(self, values: u32x16<S>) -> u32x16<S> {
        values << self.shift
    }
}

/// [`Module::is_lateral`].
#[inline(always)]
pub fn is_lateral<S: Simd>(kind: f32x16<S>) -> mask32x16<S> {
    SOCKET.unpack(kind).simd_eq(Socket::Lateral as u32)
}
