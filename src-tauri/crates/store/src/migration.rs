//! Bringing an older project to the present format: a copy is migrated, checked and changed, and then swapped in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_world::Progress;
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};
use tempfile::TempPath;

use crate::database::{self, FORMAT_VERSION, MIGRATIONS};
use crate::error::Fault;

pub struct Migration {
    path: PathBuf,
    /// It holds the original locked, so that no other program saves meanwhile.
    original: SqliteConnection,
    copy: TempPath,
}

impl Migration {
    /// Returns a connection to the migrated copy too.
    pub async fn begin(path: &Path, progress: &Arc<dyn Progress + Send>) -> Result<(Self, SqliteConnection), Fault> {
        let _span = tracing::debug_span!("migrate").entered();
        let path = path.canonicalize()?;
        if path.metadata()?.permissions().readonly() {
            return Err(Fault::ReadOnly);
        }
        let mut original = database::connect(&path).await?;
        // In this mode the lock of the empty transaction is kept.
        sqlx::raw_sql("PRAGMA locking_mode = EXCLUSIVE; BEGIN IMMEDIATE; COMMIT").execute(&mut original).await?;
        let version = database::version(&mut original).await?;
        let pending = MIGRATIONS.get(version as usize..).ok_or(Fault::Changed)?;
        tracing::info!("migrating {} from format {version} to {FORMAT_VERSION}", path.display());
        let copy = empty_copy(&path).map_err(Fault::writing)?;
        database::copy(&mut original, database::name(&copy)?, progress).await?;

        let mut migrated = database::connect(&copy).await?;
        let script = format!("BEGIN; {} PRAGMA user_version = {FORMAT_VERSION}; COMMIT;", pending.join("\n"));
        sqlx::raw_sql(AssertSqlSafe(script)).execute(&mut migrated).await?;
        database::check(&mut migrated).await?;
        if inventory(&mut migrated).await? != inventory(&mut original).await? {
            return Err(Fault::damaged("its copy in the new format is not whole"));
        }
        Ok((Self { path, original, copy }, migrated))
    }

    /// Puts the copy, which must be closed, in the original's place, or else drops it.
    pub async fn end(self, keep_copy: bool) -> Result<(), Fault> {
        let Self { path, original, copy } = self;
        // Windows cannot replace an open file. Elsewhere the lock lasts until the copy's name is free again.
        let original = if cfg!(windows) { original.close().await.map(|()| None)? } else { Some(original) };
        if keep_copy {
            std::fs::OpenOptions::new().write(true).open(&copy)?.sync_all()?;
            std::fs::set_permissions(&copy, path.metadata()?.permissions())?;
            copy.persist(&path).map_err(|error| error.error)?;
            // The new name must reach the disk too. Not every system can open a folder to ask for that.
            path.parent().map(|folder| std::fs::File::open(folder)?.sync_all());
            tracing::info!("migrated {}", path.display());
        } else {
            drop(copy);
            tracing::warn!("{} keeps its old format, since the change to it failed", path.display());
        }
        if let Some(original) = original {
            original.close().await?;
        }
        Ok(())
    }
}

/// Its name is the same each time, so that what a crash has left is cleared away. The caller holds the project locked.
fn empty_copy(path: &Path) -> std::io::Result<TempPath> {
    let name = blake3::hash(path.file_name().unwrap_or_default().as_encoded_bytes()).to_hex();
    let copy = path.with_file_name(format!(".ecotone-{}", &name[..12]));
    for stale in [&database::journal(&copy), &copy] {
        std::fs::remove_file(stale).ok();
    }
    std::fs::File::create_new(&copy)?;
    TempPath::try_from_path(copy)
}

async fn inventory(connection: &mut SqliteConnection) -> Result<(i64, i64, i64), Fault> {
    let totals = "SELECT (SELECT count(*) FROM states), (SELECT count(*) FROM state_chunks),
        (SELECT ifnull(sum(length(data)), 0) FROM chunks)";
    Ok(sqlx::query_as(totals).fetch_one(connection).await?)
}
