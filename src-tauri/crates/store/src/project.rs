//! An open project file.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use ecotone_world::{Invalid, World, refuse};
use rayon::prelude::*;
use sqlx::{Connection, SqliteConnection};
use tokio::runtime::Runtime;

use crate::chunk::{Chunk, Hash, Stored};
use crate::error::Fault;
use crate::{StoreError, database, manifest};

/// The id of the working state.
const WORKING: i64 = 0;
const MAX_NAME_CHARS: usize = 200;
/// Chunks are compressed this many at a time, which bounds the memory that a save takes.
const CHUNKS_PER_BATCH: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Snapshot {
    pub name: String,
    /// The snapshot that was last saved or restored before this one.
    pub parent: Option<String>,
    pub year: u32,
    pub plants: u64,
    pub saved_unix_s: i64,
}

/// The calls block. Do not make them on an async runtime's thread.
pub struct Project {
    path: PathBuf,
    runtime: Runtime,
    /// Taken only to close it.
    connection: Option<SqliteConnection>,
    /// The working state's manifest when it was last read or written, to notice another program's save.
    known_manifest: Option<Vec<u8>>,
}

impl Project {
    /// Writes a new project into an empty or absent file.
    pub fn create(path: &Path, world: &World) -> Result<Self, StoreError> {
        let mut project = Self::connect(path, database::create)?;
        project.save(world)?;
        Ok(project)
    }

    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let mut project = Self::connect(path, database::open)?;
        project.known_manifest = project.run(async |connection| manifest_of(connection, WORKING).await)?;
        Ok(project)
    }

    fn connect(
        path: &Path,
        connect: impl AsyncFnOnce(&Path) -> Result<SqliteConnection, Fault>,
    ) -> Result<Self, StoreError> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_time()
            .build()
            .map_err(|error| Fault::from(error).at(path))?;
        let connection = runtime.block_on(connect(path)).map_err(|fault| fault.at(path))?;
        Ok(Self { path: path.to_owned(), runtime, connection: Some(connection), known_manifest: None })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn run<T>(&mut self, work: impl AsyncFnOnce(&mut SqliteConnection) -> Result<T, Fault>) -> Result<T, StoreError> {
        let connection = self.connection.as_mut().expect("the connection is open until the project is dropped");
        self.runtime.block_on(work(connection)).map_err(|fault| fault.at(&self.path))
    }

    /// Makes a change in one transaction, and gives back the space of what it leaves unused.
    fn change<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut SqliteConnection) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        let known_manifest = self.known_manifest.clone();
        let (result, manifest) = self.run(async |connection| {
            let mut transaction = connection.begin_with("BEGIN IMMEDIATE").await?;
            if manifest_of(&mut transaction, WORKING).await? != known_manifest {
                return Err(Fault::Changed);
            }
            let result = work(&mut transaction).await?;
            let tidy =
                "DELETE FROM chunks WHERE hash NOT IN (SELECT hash FROM state_chunks); PRAGMA incremental_vacuum";
            sqlx::raw_sql(tidy).execute(&mut *transaction).await?;
            let manifest = manifest_of(&mut transaction, WORKING).await?;
            transaction.commit().await?;
            Ok((result, manifest))
        })?;
        self.known_manifest = manifest;
        Ok(result)
    }

    pub fn load(&mut self) -> Result<World, StoreError> {
        let (world, manifest) = self.run(async |connection| {
            let mut transaction = connection.begin().await?;
            Ok((read_state(&mut transaction, WORKING).await?, manifest_of(&mut transaction, WORKING).await?))
        })?;
        self.known_manifest = manifest;
        Ok(world)
    }

    pub fn load_snapshot(&mut self, name: &str) -> Result<World, StoreError> {
        self.run(async |connection| {
            let mut transaction = connection.begin().await?;
            let id = snapshot_id(&mut transaction, name).await?;
            read_state(&mut transaction, id).await
        })
    }

    pub fn save(&mut self, world: &World) -> Result<(), StoreError> {
        self.change(async |connection| write_working_state(connection, world).await)
    }

    /// Saves the world, and keeps it under a name as the child of the snapshot that it came from.
    pub fn save_snapshot(&mut self, name: &str, world: &World) -> Result<(), StoreError> {
        self.change(async |connection| {
            if name.trim().is_empty() || name.chars().count() > MAX_NAME_CHARS || name.contains(char::is_control) {
                refuse!("a snapshot cannot be named {name:?}: give one line of 1 to {MAX_NAME_CHARS} characters");
            }
            if snapshot_id(connection, name).await.is_ok() {
                refuse!("there is a snapshot named {name:?} already: choose another name, or delete that one first");
            }
            write_working_state(connection, world).await?;
            let copy = "INSERT INTO states (name, parent, year, plants, saved_unix_s, manifest)
                SELECT ?, parent, year, plants, saved_unix_s, manifest FROM states WHERE id = ?";
            let id = sqlx::query(copy).bind(name).bind(WORKING).execute(&mut *connection).await?.last_insert_rowid();
            let share = "INSERT INTO state_chunks SELECT ?, hash FROM state_chunks WHERE state = ?";
            sqlx::query(share).bind(id).bind(WORKING).execute(&mut *connection).await?;
            set_parent(connection, id).await
        })
    }

    /// Makes a snapshot the working state. Later snapshots branch from it.
    pub fn restore_snapshot(&mut self, name: &str) -> Result<World, StoreError> {
        self.change(async |connection| {
            let id = snapshot_id(connection, name).await?;
            let world = read_state(connection, id).await?;
            write_working_state(connection, &world).await?;
            set_parent(connection, id).await?;
            Ok(world)
        })
    }

    /// Its children pass to its parent.
    pub fn delete_snapshot(&mut self, name: &str) -> Result<(), StoreError> {
        self.change(async |connection| {
            let id = snapshot_id(connection, name).await?;
            let adopt = "UPDATE states SET parent = (SELECT parent FROM states WHERE id = ?1) WHERE parent = ?1";
            sqlx::query(adopt).bind(id).execute(&mut *connection).await?;
            sqlx::query("DELETE FROM states WHERE id = ?").bind(id).execute(connection).await?;
            Ok(())
        })
    }

    /// Oldest first.
    pub fn snapshots(&mut self) -> Result<Vec<Snapshot>, StoreError> {
        self.run(async |connection| {
            let list = "SELECT own.name, parent.name, own.year, own.plants, own.saved_unix_s FROM states AS own
                LEFT JOIN states AS parent ON parent.id = own.parent WHERE own.name IS NOT NULL ORDER BY own.id";
            let rows = sqlx::query_as(list).fetch_all(connection).await?;
            Ok(rows
                .into_iter()
                .map(|(name, parent, year, plants, saved_unix_s)| Snapshot { name, parent, year, plants, saved_unix_s })
                .collect())
        })
    }

    /// Checks SQLite's own structures. Loading a state checks all of that state.
    pub fn check_database(&mut self) -> Result<(), StoreError> {
        self.run(async |connection| {
            let verdict: String = sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(connection).await?;
            if verdict == "ok" { Ok(()) } else { Err(Fault::damaged(verdict.replace('\n', " "))) }
        })
    }

    /// Copies the project, with its snapshots, into an empty or absent file.
    pub fn copy_to(&mut self, path: &Path) -> Result<Self, StoreError> {
        let name = database::name(path).map_err(|fault| fault.at(path))?;
        self.run(async |connection| Ok(sqlx::query("VACUUM INTO ?").bind(name).execute(connection).await?))?;
        Self::open(path)
    }

    /// Readies a path for another project's file, into which the journal of an interrupted save must not be played.
    pub fn vacate(path: &Path) -> Result<(), StoreError> {
        // Opening the old project, if there is one, leaves it whole should it not be replaced after all.
        drop(Self::open(path));
        match std::fs::remove_file(database::journal(path)) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(Fault::from(error).at(path)),
            _ => Ok(()),
        }
    }
}

impl Drop for Project {
    /// Waits until the file is closed, so that it can be moved at once. Every change is committed by now.
    fn drop(&mut self) {
        if let Some(connection) = self.connection.take() {
            self.runtime.block_on(connection.close()).ok();
        }
    }
}

async fn manifest_of(connection: &mut SqliteConnection, id: i64) -> Result<Option<Vec<u8>>, Fault> {
    Ok(sqlx::query_scalar("SELECT manifest FROM states WHERE id = ?").bind(id).fetch_optional(connection).await?)
}

async fn snapshot_id(connection: &mut SqliteConnection, name: &str) -> Result<i64, Fault> {
    let named: Vec<(i64, String)> =
        sqlx::query_as("SELECT id, name FROM states WHERE name IS NOT NULL ORDER BY id").fetch_all(connection).await?;
    if let Some((id, _)) = named.iter().find(|(_, known)| known == name) {
        return Ok(*id);
    }
    let names: Vec<String> = named.iter().map(|(_, name)| format!("{name:?}")).collect();
    let mend = if names.is_empty() { "save one first".to_owned() } else { format!("use one of {}", names.join(", ")) };
    Err(Invalid(format!("there is no snapshot {name:?}: {mend}")).into())
}

async fn set_parent(connection: &mut SqliteConnection, parent: i64) -> Result<(), Fault> {
    sqlx::query("UPDATE states SET parent = ? WHERE id = ?").bind(parent).bind(WORKING).execute(connection).await?;
    Ok(())
}

fn hash_from(bytes: Vec<u8>) -> Result<Hash, Fault> {
    bytes.try_into().map(Hash).map_err(|_| Fault::damaged("a hash has the wrong length"))
}

async fn read_state(connection: &mut SqliteConnection, id: i64) -> Result<World, Fault> {
    let manifest = hash_from(manifest_of(connection, id).await?.ok_or_else(|| Fault::damaged("it holds no state"))?)?;
    let needed = "SELECT hash, record_bytes, data FROM state_chunks JOIN chunks USING (hash) WHERE state = ?";
    let rows: Vec<(Vec<u8>, u32, Vec<u8>)> = sqlx::query_as(needed).bind(id).fetch_all(connection).await?;
    let mut chunks = HashMap::new();
    for (hash, record_bytes, data) in rows {
        let hash = hash_from(hash)?;
        chunks.insert(hash, Stored { hash, record_bytes: record_bytes as usize, data });
    }
    manifest::from_chunks(manifest, &chunks)
}

async fn write_working_state(connection: &mut SqliteConnection, world: &World) -> Result<(), Fault> {
    let chunks = manifest::to_chunks(world);
    let upsert = "INSERT INTO states (id, year, plants, saved_unix_s, manifest) VALUES (?1, ?2, ?3, unixepoch(), ?4)
        ON CONFLICT (id) DO UPDATE SET year = ?2, plants = ?3, saved_unix_s = unixepoch(), manifest = ?4";
    let (plants, manifest) = (world.plants.living().count() as i64, chunks.last().map(|manifest| &manifest.hash.0[..]));
    sqlx::query(upsert).bind(WORKING).bind(world.year).bind(plants).bind(manifest).execute(&mut *connection).await?;

    let hashes: Vec<Hash> = chunks.iter().map(|chunk| chunk.hash).collect();
    sqlx::query("DELETE FROM state_chunks WHERE state = ?").bind(WORKING).execute(&mut *connection).await?;
    let link = "INSERT OR IGNORE INTO state_chunks SELECT ?, unhex(value) FROM json_each(?)";
    sqlx::query(link)
        .bind(WORKING)
        .bind(serde_json::to_string(&hashes).map_err(Fault::damaged)?)
        .execute(&mut *connection)
        .await?;

    let lacking = "SELECT hash FROM state_chunks WHERE state = ? AND hash NOT IN (SELECT hash FROM chunks)";
    let lacking: Vec<Vec<u8>> = sqlx::query_scalar(lacking).bind(WORKING).fetch_all(&mut *connection).await?;
    let mut lacking: HashSet<Hash> = lacking.into_iter().map(hash_from).collect::<Result<_, _>>()?;
    let new: Vec<&Chunk> = chunks.iter().filter(|chunk| lacking.remove(&chunk.hash)).collect();
    for batch in new.chunks(CHUNKS_PER_BATCH) {
        let compressed: Vec<Vec<u8>> = batch.par_iter().map(|chunk| chunk.compress()).collect::<Result<_, _>>()?;
        for (chunk, data) in batch.iter().zip(compressed) {
            let insert = sqlx::query("INSERT INTO chunks VALUES (?, ?, ?)").bind(&chunk.hash.0[..]);
            insert.bind(chunk.record_bytes as u32).bind(data).execute(&mut *connection).await?;
        }
    }
    Ok(())
}
