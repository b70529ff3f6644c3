//! Recognising, opening and creating the SQLite file.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ecotone_world::{Progress, refuse};
use sqlx::sqlite::{SqliteAutoVacuum, SqliteConnectOptions, SqliteSynchronous};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use crate::error::Fault;

/// "Ecot".
const APPLICATION_ID: u32 = 0x4563_6f74;
/// Migration N turns format N - 1 into format N. A released one never changes.
pub const MIGRATIONS: [&str; 3] = [
    include_str!("../migrations/0001_initial.sql"),
    include_str!("../migrations/0002_notes_and_differences.sql"),
    include_str!("../migrations/0003_morphology_and_images.sql"),
];
pub const FORMAT_VERSION: u32 = MIGRATIONS.len() as u32;

/// Four times SQLite's default, since most rows are large blobs.
const PAGE_BYTES: u32 = 16_384;
/// How long another program's save is waited for.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);

/// Views in memory that show format 1 as the present one, so that it is read without being migrated.
const READ_FORMAT_1: &str = "PRAGMA temp_store = MEMORY;
    CREATE TEMP VIEW chunks AS SELECT *, NULL AS base FROM main.chunks;
    CREATE TEMP TABLE labels (state INTEGER, note TEXT, automatic INTEGER, thumbnail BLOB);";

/// Makes an empty project in an empty or absent file.
pub async fn create(path: &Path) -> Result<SqliteConnection, Fault> {
    let options =
        options(path)?.create_if_missing(true).auto_vacuum(SqliteAutoVacuum::Incremental).page_size(PAGE_BYTES);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    let pragmas = format!("PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};");
    sqlx::raw_sql(AssertSqlSafe(format!("BEGIN; {} {pragmas} COMMIT;", MIGRATIONS.join("\n"))))
        .execute(&mut connection)
        .await?;
    Ok(connection)
}

/// Opens a project without writing to it, except to undo a save that was interrupted.
pub async fn open(path: &Path) -> Result<SqliteConnection, Fault> {
    check_header(path)?;
    let mut connection = connect(path).await?;
    if version(&mut connection).await? == 1 {
        sqlx::raw_sql(READ_FORMAT_1).execute(&mut connection).await?;
    }
    Ok(connection)
}

pub async fn version(connection: &mut SqliteConnection) -> Result<u32, Fault> {
    Ok(sqlx::query_scalar("PRAGMA user_version").fetch_one(connection).await?)
}

/// Checks SQLite's own structures.
pub async fn check(connection: &mut SqliteConnection) -> Result<(), Fault> {
    let _span = tracing::debug_span!("check database").entered();
    let verdict: String = sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(connection).await?;
    if verdict == "ok" { Ok(()) } else { Err(Fault::damaged(verdict.replace('\n', " "))) }
}

/// Writes a compact copy into an empty or absent file, by its [`name`].
pub async fn copy(
    connection: &mut SqliteConnection,
    name: String,
    progress: &Arc<dyn Progress + Send>,
) -> Result<(), Fault> {
    const INSTRUCTIONS_PER_CANCEL_CHECK: i32 = 100;
    let _span = tracing::debug_span!("copy database").entered();
    let watcher = Arc::clone(progress);
    connection.lock_handle().await?.set_progress_handler(INSTRUCTIONS_PER_CANCEL_CHECK, move || !watcher.cancelled());
    let copied = sqlx::query("VACUUM INTO ?").bind(name).execute(&mut *connection).await;
    connection.lock_handle().await?.remove_progress_handler();
    Ok(copied.map(drop)?)
}

/// Where SQLite keeps the pages that undo an interrupted save.
pub fn journal(path: &Path) -> PathBuf {
    let mut name = path.canonicalize().unwrap_or_else(|_| path.to_owned()).into_os_string();
    name.push("-journal");
    name.into()
}

/// The path as SQLite is given it. An absolute one cannot be taken for a special name, such as `:memory:`.
pub fn name(path: &Path) -> Result<String, Fault> {
    match std::path::absolute(path)?.into_os_string().into_string() {
        Ok(name) => Ok(name),
        Err(_) => refuse!("the path is not valid Unicode: rename the file or its folder"),
    }
}

/// Opens a file whose header needs no check.
pub async fn connect(path: &Path) -> Result<SqliteConnection, Fault> {
    Ok(SqliteConnection::connect_with(&options(path)?).await?)
}

fn options(path: &Path) -> Result<SqliteConnectOptions, Fault> {
    Ok(SqliteConnectOptions::new()
        .filename(name(path)?)
        .synchronous(SqliteSynchronous::Full)
        .pragma("trusted_schema", "OFF")
        .busy_timeout(BUSY_TIMEOUT))
}

/// Reads SQLite's header ourselves, so that a file which is not ours is never touched and its fault has a name.
fn check_header(path: &Path) -> Result<(), Fault> {
    const MAGIC: &[u8] = b"SQLite format 3\0";
    const HEADER_BYTES: u64 = 100;
    let file = std::fs::File::open(path)?;
    let found = file.metadata()?.len();
    let mut header = Vec::new();
    file.take(HEADER_BYTES).read_to_end(&mut header)?;
    if !header.iter().zip(MAGIC).all(|(found, expected)| found == expected) {
        return Err(Fault::Foreign);
    }
    if found < HEADER_BYTES {
        return Err(Fault::Truncated { found, expected: HEADER_BYTES });
    }
    let number =
        |at: usize, bytes: usize| header[at..at + bytes].iter().fold(0, |value, &byte| value << 8 | u32::from(byte));
    // The offsets are those of SQLite's file format.
    let (page_bytes, pages, version, application) = (number(16, 2), number(28, 4), number(60, 4), number(68, 4));
    if application != APPLICATION_ID {
        return Err(Fault::Foreign);
    }
    if version > FORMAT_VERSION {
        return Err(Fault::Newer(version));
    }
    // With a journal beside it the file is in the middle of a save, and SQLite will sort that out.
    let expected = u64::from(page_bytes) * u64::from(pages);
    if found < expected && !journal(path).exists() {
        return Err(Fault::Truncated { found, expected });
    }
    Ok(())
}
