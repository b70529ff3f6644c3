//! An open project file, and its working state.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_world::{Progress, World};
use sqlx::{Connection, SqliteConnection};
use tokio::runtime::Runtime;

use crate::error::Fault;
use crate::migration::Migration;
use crate::state::{self, Access, WORKING};
use crate::{FORMAT_VERSION, StoreError, database};

/// The calls block. Do not make them on an async runtime's thread.
pub struct Project {
    path: PathBuf,
    runtime: Runtime,
    /// Absent only once it has been closed, for a migration or for good.
    connection: Option<SqliteConnection>,
    /// The working state's manifest when it was last read or written, to notice another program's save.
    known_manifest: Option<Vec<u8>>,
    access: Access,
}

impl Project {
    /// Writes a new project into an empty or absent file.
    pub fn create(path: &Path, world: &World) -> Result<Self, StoreError> {
        let mut project = Self::create_empty(path)?;
        project.save(world)?;
        Ok(project)
    }

    /// Makes a project that holds no state yet.
    pub fn create_empty(path: &Path) -> Result<Self, StoreError> {
        let _span = tracing::debug_span!("create project", path = %path.display()).entered();
        Self::connect(path, database::create)
    }

    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let _span = tracing::debug_span!("open project", path = %path.display()).entered();
        let mut project = Self::connect(path, database::open)?;
        project.known_manifest = project.run(async |connection, _| state::manifest_of(connection, WORKING).await)?;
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
        let connection = Some(runtime.block_on(connect(path)).map_err(|fault| fault.at(path))?);
        Ok(Self { path: path.to_owned(), runtime, connection, known_manifest: None, access: Access::new() })
    }

    /// Reports all later reading and writing, and lets it be cancelled.
    pub fn watched_by(mut self, progress: Arc<dyn Progress + Send>) -> Self {
        self.access.progress = progress;
        self
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Identifies the saved working state, as it was last read or written.
    pub fn revision(&self) -> &[u8] {
        self.known_manifest.as_deref().unwrap_or_default()
    }

    pub(crate) fn run<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut SqliteConnection, &mut Access) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        let work = async {
            let connection = match self.connection.take() {
                Some(connection) => connection,
                None => database::open(&self.path).await?,
            };
            work(self.connection.insert(connection), &mut self.access).await
        };
        self.runtime.block_on(work).map_err(|fault| fault.at(&self.path))
    }

    /// Makes a change in one transaction, and gives back the space of what it leaves unused.
    pub(crate) fn change<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut SqliteConnection, &mut Access) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        let _span = tracing::debug_span!("save project").entered();
        let mut migration = None;
        if self.run(async |connection, _| database::version(connection).await)? < FORMAT_VERSION {
            self.close();
            let (begun, copy) = self
                .runtime
                .block_on(Migration::begin(&self.path, &self.access.progress))
                .map_err(|fault| fault.at(&self.path))?;
            (migration, self.connection) = (Some(begun), Some(copy));
        }
        let known_manifest = self.known_manifest.clone();
        let changed = self.run(async |connection, access| {
            let mut transaction = connection.begin_with("BEGIN IMMEDIATE").await?;
            if state::manifest_of(&mut transaction, WORKING).await? != known_manifest {
                return Err(Fault::Changed);
            }
            let result = work(&mut transaction, access).await?;
            state::delete_unused_chunks(&mut transaction).await?;
            let manifest = state::manifest_of(&mut transaction, WORKING).await?;
            let _span = tracing::debug_span!("commit").entered();
            transaction.commit().await?;
            Ok((result, manifest))
        });
        if let Some(migration) = migration {
            self.close();
            self.runtime.block_on(migration.end(changed.is_ok())).map_err(|fault| fault.at(&self.path))?;
        }
        // The rollback has also undone any repair of a chunk.
        let (result, manifest) = changed.inspect_err(|_| self.access.verified.clear())?;
        self.known_manifest = manifest;
        Ok(result)
    }

    pub fn load(&mut self) -> Result<World, StoreError> {
        let (world, manifest) = self.run(async |connection, access| {
            let mut transaction = connection.begin().await?;
            let world = state::read(&mut transaction, WORKING, access).await?;
            Ok((world, state::manifest_of(&mut transaction, WORKING).await?))
        })?;
        self.known_manifest = manifest;
        Ok(world)
    }

    pub fn save(&mut self, world: &World) -> Result<(), StoreError> {
        self.change(async |connection, access| state::write(connection, WORKING, WORKING, world, access).await)
    }

    /// Refuses a project that no save could reach, before long work is spent on it.
    pub fn check_writable(&self) -> Result<(), StoreError> {
        let journal = database::journal(&self.path);
        let opened = std::fs::OpenOptions::new().write(true).open(&self.path);
        let beside = opened.and_then(|_| journal.parent().map(tempfile::tempfile_in).transpose());
        beside.map(drop).map_err(|error| Fault::writing(error).at(&self.path))
    }

    /// Checks SQLite's own structures. Loading a state checks all of that state.
    pub fn check_database(&mut self) -> Result<(), StoreError> {
        self.run(async |connection, _| database::check(connection).await)
    }

    /// Copies the project, with its snapshots, into an empty or absent file.
    pub fn copy_to(&mut self, path: &Path) -> Result<Self, StoreError> {
        let name = database::name(path).map_err(|fault| fault.at(path))?;
        self.run(async |connection, access| database::copy(connection, name, &access.progress).await)?;
        Ok(Self::open(path)?.watched_by(Arc::clone(&self.access.progress)))
    }

    /// Readies a path for another project's file, into which the journal of an interrupted save must not be played.
    pub fn prepare_to_replace(path: &Path) -> Result<(), StoreError> {
        // Opening the old project, if there is one, leaves it whole should it not be replaced after all.
        drop(Self::open(path));
        match std::fs::remove_file(database::journal(path)) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(Fault::from(error).at(path)),
            _ => Ok(()),
        }
    }

    /// Waits until the file is closed, so that it can be moved at once. Every change is committed by now.
    fn close(&mut self) {
        if let Some(connection) = self.connection.take() {
            self.runtime.block_on(connection.close()).ok();
        }
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        self.close();
    }
}
