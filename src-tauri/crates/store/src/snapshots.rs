//! The tree of snapshots in a project.

use ecotone_world::{Invalid, World, refuse};
use sqlx::{Connection, SqliteConnection};

use crate::error::Fault;
use crate::state::{self, Access, WORKING};
use crate::{Project, StoreError};

const MAX_NAME_CHARS: usize = 200;
const MAX_NOTE_CHARS: usize = 10_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Snapshot {
    pub name: String,
    /// The snapshot that was last saved or restored before this one.
    pub parent: Option<String>,
    pub year: u32,
    pub plants: u64,
    pub saved_unix_s: i64,
}

/// The name, note and picture that are stored with a snapshot.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Label {
    pub name: String,
    pub note: String,
    /// It was taken on a schedule while the world grew.
    pub automatic: bool,
    /// A JPEG, or empty.
    pub thumbnail: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listing {
    pub snapshot: Snapshot,
    pub note: String,
    pub automatic: bool,
    /// The bytes that no other snapshot needs, and that deleting this one would free.
    pub own_bytes: u64,
}

impl Label {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }
}

impl Project {
    pub fn load_snapshot(&mut self, name: &str) -> Result<World, StoreError> {
        self.run(async |connection, access| {
            let mut transaction = connection.begin().await?;
            let id = id_of(&mut transaction, name).await?;
            state::read(&mut transaction, id, access).await
        })
    }

    /// Saves the world, and keeps it under a name as the child of the snapshot that it came from.
    pub fn save_snapshot(&mut self, name: &str, world: &World) -> Result<(), StoreError> {
        let parent = self.parent()?;
        self.save_labelled_snapshot(&Label::named(name), parent.as_deref(), world)
    }

    /// [`Self::add_snapshot`], and a save of the same world.
    pub fn save_labelled_snapshot(
        &mut self,
        label: &Label,
        parent: Option<&str>,
        world: &World,
    ) -> Result<(), StoreError> {
        self.change(async |connection, access| {
            let id = add(connection, label, parent, world, access).await?;
            state::write(connection, WORKING, WORKING, world, access).await?;
            set_parent(connection, WORKING, Some(id)).await
        })
    }

    /// Keeps a world as the child of a snapshot, and leaves the working state as it was saved.
    pub fn add_snapshot(&mut self, label: &Label, parent: Option<&str>, world: &World) -> Result<(), StoreError> {
        self.change(async |connection, access| add(connection, label, parent, world, access).await.map(drop))
    }

    /// Saves the world as one that has come from a snapshot.
    pub fn save_from(&mut self, parent: Option<&str>, world: &World) -> Result<(), StoreError> {
        self.change(async |connection, access| {
            let parent = find(connection, parent).await?;
            state::write(connection, WORKING, parent.unwrap_or(WORKING), world, access).await?;
            set_parent(connection, WORKING, parent).await
        })
    }

    /// The snapshot that the saved working state has come from.
    pub fn parent(&mut self) -> Result<Option<String>, StoreError> {
        let select = "SELECT name FROM states WHERE id = (SELECT parent FROM states WHERE id = ?)";
        self.run(async |connection, _| Ok(sqlx::query_scalar(select).bind(WORKING).fetch_optional(connection).await?))
    }

    /// Whether the saved working state is the same as that snapshot.
    pub fn is_at_parent(&mut self) -> Result<bool, StoreError> {
        let select = "SELECT count(*) FROM states AS state JOIN states AS parent ON parent.id = state.parent
            WHERE state.id = ? AND state.manifest = parent.manifest";
        self.run(async |connection, _| Ok(sqlx::query_scalar(select).bind(WORKING).fetch_one(connection).await?))
    }

    /// Makes a snapshot the working state. Later snapshots branch from it.
    pub fn restore_snapshot(&mut self, name: &str) -> Result<World, StoreError> {
        self.change(async |connection, access| {
            let id = id_of(connection, name).await?;
            let world = state::read(connection, id, access).await?;
            state::write(connection, WORKING, id, &world, access).await?;
            set_parent(connection, WORKING, Some(id)).await?;
            Ok(world)
        })
    }

    /// Gives a snapshot another name and note.
    pub fn relabel_snapshot(&mut self, name: &str, new_name: &str, note: &str) -> Result<(), StoreError> {
        self.change(async |connection, _| {
            let id = id_of(connection, name).await?;
            check_label(connection, new_name, note, Some(id)).await?;
            let rename = "UPDATE states SET name = ? WHERE id = ?";
            sqlx::query(rename).bind(new_name).bind(id).execute(&mut *connection).await?;
            let annotate =
                "INSERT INTO labels VALUES (?1, ?2, 0, x'') ON CONFLICT DO UPDATE SET note = ?2, automatic = 0";
            sqlx::query(annotate).bind(id).bind(note).execute(connection).await?;
            Ok(())
        })
    }

    /// Its children pass to its parent.
    pub fn delete_snapshot(&mut self, name: &str) -> Result<(), StoreError> {
        self.change(async |connection, _| {
            let id = id_of(connection, name).await?;
            let reparent = "UPDATE states SET parent = (SELECT parent FROM states WHERE id = ?1) WHERE parent = ?1";
            sqlx::query(reparent).bind(id).execute(&mut *connection).await?;
            sqlx::query("DELETE FROM states WHERE id = ?").bind(id).execute(connection).await?;
            Ok(())
        })
    }

    /// Oldest first.
    pub fn snapshots(&mut self) -> Result<Vec<Snapshot>, StoreError> {
        self.run(async |connection, _| {
            let list =
                "SELECT state.name, parent.name, state.year, state.plants, state.saved_unix_s FROM states AS state
                LEFT JOIN states AS parent ON parent.id = state.parent WHERE state.name IS NOT NULL ORDER BY state.id";
            let snapshot =
                |(name, parent, year, plants, saved_unix_s)| Snapshot { name, parent, year, plants, saved_unix_s };
            Ok(sqlx::query_as(list).fetch_all(connection).await?.into_iter().map(snapshot).collect())
        })
    }

    /// The snapshots with their notes and costs, oldest first.
    pub fn listings(&mut self) -> Result<Vec<Listing>, StoreError> {
        let list = "WITH needs AS (SELECT state, hash FROM state_chunks WHERE state != 0
                UNION SELECT state, base FROM state_chunks JOIN chunks USING (hash) WHERE state != 0 AND base NOT NULL),
            sole AS (SELECT min(state) AS state, hash FROM needs GROUP BY hash HAVING count(*) = 1),
            costs AS (SELECT state, sum(length(data)) AS bytes FROM sole JOIN chunks USING (hash) GROUP BY state)
            SELECT ifnull(note, ''), ifnull(automatic, 0), ifnull(bytes, 0) + ifnull(length(thumbnail), 0) FROM states
            LEFT JOIN labels ON labels.state = id LEFT JOIN costs ON costs.state = id WHERE name NOT NULL ORDER BY id";
        let rows = self.run(async |connection, _| Ok(sqlx::query_as(list).fetch_all(connection).await?))?;
        let listing = |(snapshot, (note, automatic, own_bytes))| Listing { snapshot, note, automatic, own_bytes };
        Ok(self.snapshots()?.into_iter().zip(rows).map(listing).collect())
    }

    /// A snapshot's JPEG, or nothing if it was kept without one.
    pub fn thumbnail(&mut self, name: &str) -> Result<Vec<u8>, StoreError> {
        let select = "SELECT thumbnail FROM labels JOIN states ON id = state WHERE name = ?";
        self.run(async |connection, _| {
            Ok(sqlx::query_scalar(select).bind(name).fetch_optional(connection).await?.unwrap_or_default())
        })
    }
}

async fn add(
    connection: &mut SqliteConnection,
    label: &Label,
    parent: Option<&str>,
    world: &World,
    access: &mut Access,
) -> Result<i64, Fault> {
    check_label(connection, &label.name, &label.note, None).await?;
    let parent = find(connection, parent).await?;
    let id: i64 = sqlx::query_scalar("SELECT ifnull(max(id), 0) + 1 FROM states").fetch_one(&mut *connection).await?;
    state::write(connection, id, parent.unwrap_or(WORKING), world, access).await?;
    let name = sqlx::query("UPDATE states SET name = ?, parent = ? WHERE id = ?").bind(&label.name);
    name.bind(parent).bind(id).execute(&mut *connection).await?;
    let insert = sqlx::query("INSERT INTO labels VALUES (?, ?, ?, ?)").bind(id).bind(&label.note);
    insert.bind(label.automatic).bind(&label.thumbnail).execute(connection).await?;
    Ok(id)
}

async fn check_label(
    connection: &mut SqliteConnection,
    name: &str,
    note: &str,
    renamed: Option<i64>,
) -> Result<(), Fault> {
    if name.trim().is_empty() || name.chars().count() > MAX_NAME_CHARS || name.contains(char::is_control) {
        refuse!("a snapshot cannot be named {name:?}: give one line of 1 to {MAX_NAME_CHARS} characters");
    }
    if note.chars().count() > MAX_NOTE_CHARS {
        refuse!("the note is too long: keep it to {MAX_NOTE_CHARS} characters");
    }
    if find(connection, Some(name)).await?.is_some_and(|id| Some(id) != renamed) {
        refuse!("there is a snapshot named {name:?} already: choose another name, or delete that one first");
    }
    Ok(())
}

async fn find(connection: &mut SqliteConnection, name: Option<&str>) -> Result<Option<i64>, Fault> {
    Ok(sqlx::query_scalar("SELECT id FROM states WHERE name = ?").bind(name).fetch_optional(connection).await?)
}

async fn id_of(connection: &mut SqliteConnection, name: &str) -> Result<i64, Fault> {
    if let Some(id) = find(connection, Some(name)).await? {
        return Ok(id);
    }
    let names: Vec<String> =
        sqlx::query_scalar("SELECT name FROM states WHERE name IS NOT NULL ORDER BY id").fetch_all(connection).await?;
    let names: Vec<String> = names.iter().map(|name| format!("{name:?}")).collect();
    let advice =
        if names.is_empty() { "save one first".to_owned() } else { format!("use one of {}", names.join(", ")) };
    Err(Invalid(format!("there is no snapshot {name:?}: {advice}")).into())
}

async fn set_parent(connection: &mut SqliteConnection, id: i64, parent: Option<i64>) -> Result<(), Fault> {
    sqlx::query("UPDATE states SET parent = ? WHERE id = ?").bind(parent).bind(id).execute(connection).await?;
    Ok(())
}
