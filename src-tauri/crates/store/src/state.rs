//! One state's rows: a world written as chunks, and read back.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use ecotone_world::{Progress, Unwatched, World};
use rayon::prelude::*;
use sqlx::SqliteConnection;

use crate::chunk::{Chunk, Hash, StoredChunk};
use crate::error::Fault;
use crate::manifest::{self, Manifest};

/// The id of the working state.
pub const WORKING: i64 = 0;
/// Chunks are compressed this many at a time, which bounds the memory that a save takes.
const CHUNKS_PER_BATCH: usize = 64;

/// What an open project carries from one reading or writing to the next.
pub struct Access {
    pub progress: Arc<dyn Progress + Send>,
    /// The chunks of the last state that was read or written whole. Any other may be damaged.
    pub verified: HashSet<Hash>,
}

impl Access {
    pub fn new() -> Self {
        Self { progress: Arc::new(Unwatched), verified: HashSet::new() }
    }

    /// Fails if the work has been cancelled.
    fn report(&self, done: u64, total: usize) -> Result<(), Fault> {
        self.progress.report(done, total as u64);
        if self.progress.cancelled() { Err(Fault::Cancelled) } else { Ok(()) }
    }
}

pub async fn manifest_of(connection: &mut SqliteConnection, id: i64) -> Result<Option<Vec<u8>>, Fault> {
    Ok(sqlx::query_scalar("SELECT manifest FROM states WHERE id = ?").bind(id).fetch_optional(connection).await?)
}

pub async fn read(connection: &mut SqliteConnection, id: i64, access: &mut Access) -> Result<World, Fault> {
    let _span = tracing::debug_span!("read state").entered();
    let manifest = hash_from(manifest_of(connection, id).await?.ok_or_else(|| Fault::damaged("it holds no state"))?)?;
    let needed = "SELECT hash FROM state_chunks WHERE state = ?1
        UNION SELECT base FROM state_chunks JOIN chunks USING (hash) WHERE state = ?1 AND base IS NOT NULL";
    let needed = hashes(connection, needed, id).await?;
    let mut chunks = HashMap::new();
    for (done, batch) in (0..).step_by(CHUNKS_PER_BATCH).zip(needed.chunks(CHUNKS_PER_BATCH)) {
        // Unpacking takes as long again.
        access.report(done, 2 * needed.len())?;
        chunks.extend(fetch(connection, batch).await?.into_iter().map(|chunk| (chunk.hash, chunk)));
    }
    let world = tracing::debug_span!("decompress")
        .in_scope(|| manifest::from_chunks(manifest, &chunks, access.progress.as_ref()))?;
    access.verified = needed.into_iter().collect();
    access.report(1, 1).map(|()| world)
}

/// Writes a world as a state, new or old. What differs little from the state `similar` is stored as a difference.
pub async fn write(
    connection: &mut SqliteConnection,
    id: i64,
    similar: i64,
    world: &World,
    access: &mut Access,
) -> Result<(), Fault> {
    let _span = tracing::debug_span!("write state").entered();
    let (manifest, chunks) = tracing::debug_span!("hash").in_scope(|| manifest::to_chunks(world));
    let manifest_hash = chunks.last().expect("the manifest is a chunk").hash;
    let mut predecessors = HashMap::new();
    // An earlier state that is damaged is no reason to refuse this one.
    if let Ok((hash, earlier)) = read_manifest(connection, similar).await {
        predecessors.extend(manifest.predecessors(&earlier).into_iter().chain([(manifest_hash, hash)]));
    }

    let upsert = "INSERT INTO states (id, year, plants, saved_unix_s, manifest) VALUES (?1, ?2, ?3, unixepoch(), ?4)
        ON CONFLICT (id) DO UPDATE SET year = ?2, plants = ?3, saved_unix_s = unixepoch(), manifest = ?4";
    let plants = world.plants.living().count() as i64;
    sqlx::query(upsert)
        .bind(id)
        .bind(world.year)
        .bind(plants)
        .bind(&manifest_hash.0[..])
        .execute(&mut *connection)
        .await?;
    sqlx::query("DELETE FROM state_chunks WHERE state = ?").bind(id).execute(&mut *connection).await?;
    let all: Vec<Hash> = chunks.iter().map(|chunk| chunk.hash).collect();
    let link = "INSERT OR IGNORE INTO state_chunks SELECT ?, unhex(value) FROM json_each(?)";
    sqlx::query(link).bind(id).bind(json(&all)).execute(&mut *connection).await?;

    let missing = "SELECT hash FROM state_chunks WHERE state = ? AND hash NOT IN (SELECT hash FROM chunks)";
    let mut missing: HashSet<Hash> = hashes(connection, missing, id).await?.into_iter().collect();
    let mut seen = HashSet::new();
    let is_unverified = |chunk: &&Chunk| !missing.contains(&chunk.hash) && !access.verified.contains(&chunk.hash);
    let unverified: Vec<&Chunk> = chunks.iter().filter(is_unverified).filter(|chunk| seen.insert(chunk.hash)).collect();
    for (done, batch) in (0..).step_by(CHUNKS_PER_BATCH).zip(unverified.chunks(CHUNKS_PER_BATCH)) {
        access.report(done, unverified.len())?;
        repair(connection, batch).await?;
    }
    let new: Vec<&Chunk> = chunks.iter().filter(|chunk| missing.remove(&chunk.hash)).collect();
    for (done, batch) in (0..).step_by(CHUNKS_PER_BATCH).zip(new.chunks(CHUNKS_PER_BATCH)) {
        access.report(done, new.len())?;
        let mut work = Vec::new();
        for &chunk in batch {
            work.push((chunk, base_for(connection, predecessors.get(&chunk.hash)).await?));
        }
        let pack = |(chunk, base): &(&Chunk, Option<StoredChunk>)| {
            let difference = base.as_ref().and_then(|base| Some((chunk.compress_against(base)?, Some(base.hash))));
            difference.map_or_else(|| Ok((chunk.compress()?, None)), Ok)
        };
        let packed: Vec<(Vec<u8>, Option<Hash>)> =
            tracing::debug_span!("compress").in_scope(|| work.par_iter().map(pack).collect::<Result<_, Fault>>())?;
        let _span = tracing::debug_span!("insert chunks").entered();
        for (chunk, (data, base)) in batch.iter().zip(packed) {
            let insert = sqlx::query("INSERT INTO chunks VALUES (?, ?, ?, ?)").bind(&chunk.hash.0[..]);
            let insert = insert.bind(chunk.record_bytes as u32).bind(data).bind(base.map(|base| base.0.to_vec()));
            insert.execute(&mut *connection).await?;
        }
    }
    access.verified = all.into_iter().collect();
    Ok(())
}

/// Writes again those of some stored chunks that are damaged. Growing a damaged state again gives the very same ones.
async fn repair(connection: &mut SqliteConnection, chunks: &[&Chunk<'_>]) -> Result<(), Fault> {
    let _span = tracing::debug_span!("verify chunks").entered();
    let mut stored = fetch(connection, &chunks.iter().map(|chunk| chunk.hash).collect::<Vec<_>>()).await?;
    stored.extend(fetch(connection, &stored.iter().filter_map(|chunk| chunk.base).collect::<Vec<_>>()).await?);
    let stored: HashMap<Hash, StoredChunk> = stored.into_iter().map(|chunk| (chunk.hash, chunk)).collect();
    let is_damaged = |chunk: &&&Chunk| manifest::records::<u8>(&stored, &chunk.hash).is_err();
    for chunk in chunks.par_iter().filter(is_damaged).collect::<Vec<_>>() {
        tracing::warn!("chunk {:.12} was damaged, and is written again", String::from(chunk.hash));
        let update = sqlx::query("UPDATE chunks SET record_bytes = ?, data = ?, base = NULL WHERE hash = ?");
        let update = update.bind(chunk.record_bytes as u32).bind(chunk.compress()?).bind(&chunk.hash.0[..]);
        update.execute(&mut *connection).await?;
    }
    Ok(())
}

/// Deletes the chunks that no state needs, and gives their space back.
pub async fn delete_unused_chunks(connection: &mut SqliteConnection) -> Result<(), Fault> {
    let _span = tracing::debug_span!("delete unused chunks").entered();
    // Differences go first, since they keep their bases.
    let script = "DELETE FROM chunks WHERE base IS NOT NULL AND hash NOT IN (SELECT hash FROM state_chunks);
        DELETE FROM chunks WHERE hash NOT IN (SELECT hash FROM state_chunks)
            AND hash NOT IN (SELECT base FROM chunks WHERE base IS NOT NULL);
        PRAGMA incremental_vacuum";
    sqlx::raw_sql(script).execute(connection).await?;
    Ok(())
}

async fn read_manifest(connection: &mut SqliteConnection, id: i64) -> Result<(Hash, Manifest), Fault> {
    let hash = hash_from(manifest_of(connection, id).await?.unwrap_or_default())?;
    let chunk = fetch(connection, &[hash]).await?.pop().ok_or_else(|| Fault::damaged("a chunk is missing"))?;
    let base = fetch(connection, chunk.base.as_slice()).await?.pop();
    Ok((hash, Manifest::read(&chunk, base.as_ref())?))
}

/// A predecessor, or its own base if it is a difference, so that no chunk needs more than one other.
async fn base_for(connection: &mut SqliteConnection, predecessor: Option<&Hash>) -> Result<Option<StoredChunk>, Fault> {
    let Some(&hash) = predecessor else { return Ok(None) };
    match fetch(connection, &[hash]).await?.pop() {
        Some(StoredChunk { base: Some(base), .. }) => Ok(fetch(connection, &[base]).await?.pop()),
        whole => Ok(whole),
    }
}

async fn fetch(connection: &mut SqliteConnection, hashes: &[Hash]) -> Result<Vec<StoredChunk>, Fault> {
    let select =
        "SELECT hash, record_bytes, data, base FROM chunks WHERE hash IN (SELECT unhex(value) FROM json_each(?))";
    let stored = |(hash, record_bytes, data, base): (Vec<u8>, u32, Vec<u8>, Option<Vec<u8>>)| {
        let base = base.map(hash_from).transpose()?;
        Ok(StoredChunk { hash: hash_from(hash)?, record_bytes: record_bytes as usize, data, base })
    };
    sqlx::query_as(select).bind(json(hashes)).fetch_all(connection).await?.into_iter().map(stored).collect()
}

async fn hashes(connection: &mut SqliteConnection, query: &'static str, id: i64) -> Result<Vec<Hash>, Fault> {
    sqlx::query_scalar(query).bind(id).fetch_all(connection).await?.into_iter().map(hash_from).collect()
}

fn json(hashes: &[Hash]) -> String {
    serde_json::to_string(hashes).expect("a hash is plain text")
}

fn hash_from(bytes: Vec<u8>) -> Result<Hash, Fault> {
    bytes.try_into().map(Hash).map_err(|_| Fault::damaged("a hash has the wrong length"))
}
