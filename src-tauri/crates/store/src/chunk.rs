//! Chunks: arrays of records, named by their hash and compressed.

use std::borrow::Cow;

use bytemuck::Pod;
use serde::{Deserialize, Serialize};
use zstd::zstd_safe::{CCtx, CParameter, DCtx};

use crate::error::Fault;

const _: () = assert!(cfg!(target_endian = "little"), "records are stored as they lie in little-endian memory");
/// The fastest regular level, since an artist waits for a save.
const ZSTD_LEVEL: i32 = 1;
/// A lower level misses much of what a chunk shares with its base.
const DIFFERENCE_LEVEL: i32 = 5;
/// A difference is kept only if it is this many times smaller than its base, since reading it takes both.
const MIN_DIFFERENCE_GAIN: usize = 3;
/// zstd's smallest window, and the largest that its decoder accepts by default, as powers of two.
const MIN_WINDOW_LOG: u32 = 10;
const MAX_WINDOW_LOG: u32 = 27;
/// Far above any real chunk. It stops a damaged header from asking for all memory.
const MAX_BYTES: u64 = 1 << 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Hash(pub [u8; 32]);

impl From<Hash> for String {
    fn from(hash: Hash) -> Self {
        blake3::Hash::from(hash.0).to_string()
    }
}

impl TryFrom<String> for Hash {
    type Error = blake3::HexError;

    fn try_from(hex: String) -> Result<Self, Self::Error> {
        Ok(Self(blake3::Hash::from_hex(hex)?.into()))
    }
}

/// A chunk on its way into the file.
pub struct Chunk<'a> {
    pub hash: Hash,
    pub record_bytes: usize,
    bytes: Cow<'a, [u8]>,
}

impl<'a> Chunk<'a> {
    pub fn borrowed<T: Pod>(records: &'a [T]) -> Self {
        Self::new(Cow::Borrowed(bytemuck::cast_slice(records)), size_of::<T>())
    }

    pub fn owned<T: Pod>(records: &[T]) -> Self {
        Self::new(Cow::Owned(bytemuck::cast_slice(records).to_vec()), size_of::<T>())
    }

    fn new(bytes: Cow<'a, [u8]>, record_bytes: usize) -> Self {
        Self { hash: Hash(blake3::hash(&bytes).into()), record_bytes, bytes }
    }

    pub fn compress(&self) -> Result<Vec<u8>, Fault> {
        Ok(zstd::bulk::compress(&transpose(&self.bytes, self.record_bytes), ZSTD_LEVEL)?)
    }

    /// The chunk as its difference from another, if that is much smaller than the other.
    pub fn compress_against(&self, base: &StoredChunk) -> Option<Vec<u8>> {
        // A base that is damaged must not take this chunk with it.
        let prefix = base.planes(None).ok().filter(|planes| base.verified(planes).is_ok())?;
        let planes = transpose(&self.bytes, self.record_bytes);
        let window_log =
            (prefix.len() + planes.len()).next_power_of_two().ilog2().clamp(MIN_WINDOW_LOG, MAX_WINDOW_LOG);
        let mut context = CCtx::create();
        for parameter in [
            CParameter::CompressionLevel(DIFFERENCE_LEVEL),
            CParameter::WindowLog(window_log),
            CParameter::EnableLongDistanceMatching(true),
        ] {
            context.set_parameter(parameter).ok()?;
        }
        context.ref_prefix(&prefix).ok()?;
        let mut data = Vec::with_capacity(zstd::zstd_safe::compress_bound(planes.len()));
        context.compress2(&mut data, &planes).ok()?;
        (MIN_DIFFERENCE_GAIN * data.len() < base.data.len()).then_some(data)
    }
}

/// A chunk as the file holds it.
pub struct StoredChunk {
    pub hash: Hash,
    pub record_bytes: usize,
    pub data: Vec<u8>,
    /// The chunk against which it is compressed.
    pub base: Option<Hash>,
}

impl StoredChunk {
    /// The records, verified against their hash.
    pub fn records<T: Pod>(&self, base: Option<&Self>) -> Result<Vec<T>, Fault> {
        let bytes = self.verified(&self.planes(base)?)?;
        if bytes.len() % size_of::<T>() != 0 {
            return Err(self.corrupt());
        }
        Ok(bytemuck::pod_collect_to_vec(&bytes))
    }

    fn planes(&self, base: Option<&Self>) -> Result<Vec<u8>, Fault> {
        let prefix = base.map(|base| base.planes(None)).transpose()?.unwrap_or_default();
        let size = zstd::zstd_safe::get_frame_content_size(&self.data).ok().flatten().filter(|size| *size <= MAX_BYTES);
        let mut planes = Vec::with_capacity(size.ok_or_else(|| self.corrupt())? as usize);
        let mut context = DCtx::create();
        context
            .ref_prefix(&prefix)
            .and_then(|_| context.decompress(&mut planes, &self.data))
            .map_err(|_| self.corrupt())?;
        Ok(planes)
    }

    fn verified(&self, planes: &[u8]) -> Result<Vec<u8>, Fault> {
        if self.record_bytes == 0 || !planes.len().is_multiple_of(self.record_bytes) {
            return Err(self.corrupt());
        }
        Some(transpose(planes, planes.len() / self.record_bytes))
            .filter(|bytes| blake3::hash(bytes) == self.hash.0)
            .ok_or_else(|| self.corrupt())
    }

    fn corrupt(&self) -> Fault {
        Fault::damaged(format!("chunk {:.12} does not match its hash", String::from(self.hash)))
    }
}

/// Transposes a matrix of bytes with rows of `width`. Like bytes of neighbouring records then lie together.
fn transpose(bytes: &[u8], width: usize) -> Vec<u8> {
    /// This many rows at a time stay in the cache while each of their columns is copied.
    const BLOCK_ROWS: usize = 64;
    let height = bytes.len() / width.max(1);
    let mut transposed = vec![0; bytes.len()];
    for first_row in (0..height).step_by(BLOCK_ROWS) {
        let rows = first_row..(first_row + BLOCK_ROWS).min(height);
        for column in 0..width {
            let out = &mut transposed[column * height..][rows.clone()];
            for (out, byte) in out.iter_mut().zip(bytes[first_row * width + column..].iter().step_by(width)) {
                *out = *byte;
            }
        }
    }
    transposed
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn records_come_back_as_they_were_or_not_at_all(records in prop::collection::vec(any::<[u32; 3]>(), 0..200), at: prop::sample::Index, flip in 1..=255_u8) {
            let chunk = Chunk::borrowed(&records);
            let mut stored = StoredChunk { hash: chunk.hash, record_bytes: chunk.record_bytes, data: chunk.compress().unwrap(), base: None };
            prop_assert_eq!(&stored.records::<[u32; 3]>(None).unwrap(), &records);
            *at.get_mut(&mut stored.data) ^= flip;
            prop_assert!(stored.records::<[u32; 3]>(None).ok().is_none_or(|read| read == records));
        }
    }
}
